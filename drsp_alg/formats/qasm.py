"""The protocol as an OpenQASM 3 program, in the part of the language that Cirq and Qiskit load."""

from drsp_alg.protocol.circuits.program import Gate, Program
from drsp_alg.protocol.prepare import Preparation, program, sender


def render_qasm(preparation: Preparation) -> str:
    """The circuit, under a comment that says where the state ends and when it is there."""
    circuit, scheme = program(preparation), sender(preparation).scheme
    remarks = [
        f"Remote state preparation. Bell pairs: {preparation.bell_pairs}. "
        f"Classical bits: {preparation.classical_bits}.",
        f"The state ends on bob[0..{scheme.qubits - 1}], qubit 0 least significant, unmeasured.",
    ]
    if not scheme.plan.is_certain:
        successes = len(scheme.plan.places)
        remarks.append(f"The run has failed, and is discarded, if outcome >= {successes}.")
    lines = [
        "OPENQASM 3.0;",
        *(f"// {remark}" for remark in remarks),
        'include "stdgates.inc";',
        *(f"bit[{size}] {name};" for name, size in circuit.registers.items()),
        f"qubit[{len(circuit.alice)}] alice;",
        f"qubit[{len(circuit.bob)}] bob;",
        *(_statement(gate, circuit) for gate in circuit.gates),
    ]
    return "\n".join(lines) + "\n"


def _statement(gate: Gate, circuit: Program) -> str:
    qubits = ", ".join(
        f"alice[{qubit}]" if qubit in circuit.alice else f"bob[{qubit - len(circuit.alice)}]"
        for qubit in gate.qubits
    )
    if gate.bit:
        return f"{gate.bit[0]}[{gate.bit[1]}] = measure {qubits};"
    angles = f"({', '.join(repr(float(angle)) for angle in gate.angles)})" if gate.angles else ""
    condition = f"if ({gate.when[0]} == {gate.when[1]}) " if gate.when else ""
    return f"{condition}{gate.name}{angles} {qubits};"

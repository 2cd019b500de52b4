"""A circuit as a plain list of gates, which is counted, written out or handed to Qiskit."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from qiskit import QuantumCircuit

_SELF_INVERSE = {"x", "y", "z", "h", "cx", "cz"}


class Gate(NamedTuple):
    """A gate of OpenQASM's ``stdgates.inc``, or ``measure`` into the `bit` of a register.

    It acts only `when` a register has a value, if that is given. A test of a whole register is
    the one kind of condition that both Cirq and Qiskit load.
    """

    name: str
    qubits: tuple[int, ...]
    angles: tuple[float, ...] = ()
    when: tuple[str, int] | None = None
    bit: tuple[str, int] | None = None


def ones(mask: int) -> list[int]:
    """The qubits whose bit is set."""
    return [qubit for qubit in range(mask.bit_length()) if mask >> qubit & 1]


def two_qubit_gates(gates: Iterable[Gate]) -> int:
    """How many of these gates act on two qubits, whatever their conditions."""
    return sum(len(gate.qubits) == 2 for gate in gates)


def pauli_gates(label: str) -> list[Gate]:
    """A Pauli string, with qubit 0 on the right."""
    letters = enumerate(reversed(label.lower()))
    return [Gate(letter, (qubit,)) for qubit, letter in letters if letter != "i"]


class Program:
    """Gates on Alice's qubits and then Bob's. Two that undo each other are dropped on arrival."""

    def __init__(self, hers: int, his: int) -> None:
        self.alice, self.bob = range(hers), range(hers, hers + his)
        self.registers: dict[str, int] = {}
        self._gates: dict[int, Gate] = {}
        self._history: dict[int, list[int]] = defaultdict(list)
        self._added = 0

    @property
    def gates(self) -> list[Gate]:
        """The gates in order."""
        return list(self._gates.values())

    def add(
        self, gates: Iterable[Gate], on: Sequence[int], when: tuple[str, int] | None = None
    ) -> None:
        """Append gates whose qubit q stands for ``on[q]``."""
        for gate in gates:
            qubits = [on[qubit] for qubit in gate.qubits]
            if gate.name == "cz":
                qubits.sort()
            self._append(gate._replace(qubits=tuple(qubits), when=when or gate.when))

    def measure(self, qubits: Sequence[int], register: str) -> None:
        """Measure into a new register, whose bit 0 is the first qubit."""
        self.registers[register] = len(qubits)
        for place, qubit in enumerate(qubits):
            self._append(Gate("measure", (qubit,), bit=(register, place)))

    def _append(self, gate: Gate) -> None:
        histories = [self._history[qubit] for qubit in gate.qubits]
        latest = {history[-1] if history else -1 for history in histories}
        if gate.name in _SELF_INVERSE and len(latest) == 1 and self._gates.get(min(latest)) == gate:
            del self._gates[min(latest)]
            for history in histories:
                history.pop()
            return
        self._gates[self._added] = gate
        for history in histories:
            history.append(self._added)
        self._added += 1

    def counts(self) -> dict[str, int]:
        """The two-qubit gates and the depth, with every conditional gate counted.

        As in Qiskit, a measurement takes a layer, and a conditional gate occupies its register.
        """
        levels: dict[object, int] = defaultdict(int)
        for gate in self.gates:
            wires: list[object] = [*gate.qubits]
            if gate.bit:
                wires.append(gate.bit)
            if gate.when:
                wires += [(gate.when[0], place) for place in range(self.registers[gate.when[0]])]
            level = 1 + max(levels[wire] for wire in wires)
            levels.update(dict.fromkeys(wires, level))
        depth = max(levels.values(), default=0)
        return {"two_qubit_gates": two_qubit_gates(self.gates), "depth": depth}

    def to_qiskit(self) -> QuantumCircuit:
        """The same gates, on the registers ``alice`` and ``bob``."""
        from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
        from qiskit.circuit.library import get_standard_gate_name_mapping

        standard = get_standard_gate_name_mapping()
        bits = {name: ClassicalRegister(size, name) for name, size in self.registers.items()}
        hers, his = QuantumRegister(len(self.alice), "alice"), QuantumRegister(len(self.bob), "bob")
        circuit = QuantumCircuit(hers, his, *bits.values())
        for gate in self.gates:
            operation = standard[gate.name].base_class(*gate.angles)
            if gate.bit:
                circuit.append(operation, gate.qubits, [bits[gate.bit[0]][gate.bit[1]]])
            elif gate.when:
                with circuit.if_test((bits[gate.when[0]], gate.when[1])):
                    circuit.append(operation, gate.qubits)
            else:
                circuit.append(operation, gate.qubits)
        return circuit

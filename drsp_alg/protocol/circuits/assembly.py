"""The whole circuit of a scheme: the Bell pairs, then each party on its own qubits alone."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from drsp_alg.errors import InputError
from drsp_alg.protocol.circuits.alignment import prepare_state
from drsp_alg.protocol.circuits.diagonals import shift_phases, shift_phases_by_outcome
from drsp_alg.protocol.circuits.measurement import general_basis, structured_basis
from drsp_alg.protocol.circuits.program import Gate, Program, ones, pauli_gates
from drsp_alg.protocol.circuits.relabelling import move_states
from drsp_alg.protocol.plan import Plan, Reals
from drsp_alg.protocol.scheme import BELL_CORRECTIONS
from drsp_alg.protocol.simulate import Alice

MAX_DENSE_PAIRS = 7
"""A basis without the structure of the Hurwitz-Radon tables takes about 4^pairs gates."""
MAX_RELABELLED_BITS = 2**17
"""Relabelling takes about one two-qubit gate for each bit of each member of the family."""

# The circuit that teleports the state, which is built next for comparison, often has the same.
_relabelling = lru_cache(maxsize=1)(move_states)


def assemble(alice: Alice) -> Program:
    """The circuit. Bob's gates come from the scheme alone, never from Alice's amplitudes."""
    scheme = alice.scheme
    pairs, low = scheme.pairs, scheme.plan.pairs
    bits = len(scheme.family) * scheme.qubits
    if scheme.relabels and bits > MAX_RELABELLED_BITS:
        raise InputError(
            f"the circuit is too large to build: Bob must relabel {len(scheme.family)} basis "
            f"states of {scheme.qubits} qubits, and the limit for that product is "
            f"{MAX_RELABELLED_BITS}"
        )
    relabelling, signs = _relabelling(scheme.slots, scheme.family)
    # Alice knows which signs Bob's relabelling will change, and changes them beforehand.
    alice = replace(alice, weights=alice.weights * signs)

    # OpenQASM has no empty register, so Alice keeps an idle qubit when nothing is shared.
    own = pairs if scheme.copies else scheme.spare
    program = Program(max(pairs + own, 1), max(pairs, scheme.qubits))
    halves, extra = program.alice[:pairs], program.alice[pairs : pairs + own]
    _on_each(program, "h", halves)
    _on_each(program, "cx", halves, program.bob[:pairs])
    if scheme.secret == "phases":
        _send_phases(program, alice)
    elif scheme.copies:
        _send_with_copy(program, alice, halves, extra)
    else:
        spare_state, units = alice.blocks()
        program.add(prepare_state(spare_state), extra)
        _measure_table(program, scheme.plan, units, [*halves[:low], *extra])
        for place, spare in enumerate(extra):
            _teleport(program, spare, low + place, f"bell{place}")
    if scheme.public_phases is not None:
        program.add(shift_phases(scheme.slots, scheme.public_phases), program.bob)
    program.add(relabelling, program.bob)
    return program


def _on_each(program: Program, name: str, *registers: Sequence[int]) -> None:
    for qubits in zip(*registers, strict=True):
        program.add([Gate(name, tuple(range(len(qubits))))], qubits)


def _measure_table(
    program: Program, plan: Plan, units: Reals, qubits: Sequence[int], copy: Sequence[int] = ()
) -> None:
    """Alice measures by the table, and Bob corrects. Her copy, if any, moves with his qubits."""
    if not plan.pairs:
        return
    gates = structured_basis(plan, units)
    if gates is None and plan.pairs > MAX_DENSE_PAIRS:
        raise InputError(
            f"the circuit is too large to build: this basis on {plan.pairs} Bell pairs takes about "
            f"{4**plan.pairs} gates, and the limit is {MAX_DENSE_PAIRS} pairs"
        )
    program.add(general_basis(plan, units) if gates is None else gates, qubits)
    program.measure(qubits[: plan.pairs], "outcome")
    signs = plan.signs.astype(np.int64)
    for outcome, places in enumerate(plan.places):
        flips = places ^ plan.places[0]
        if (flips == flips[0]).all():
            moves = [Gate("x", (qubit,)) for qubit in ones(int(flips[0]))]
        else:
            moves, changed = move_states(places.tolist(), plan.slots)
            # With a copy the same signs are changed twice, which leaves them as they were.
            signs[outcome] *= 1 if copy else changed
        if copy:
            program.add(moves, copy, ("outcome", outcome))
        correction = moves if plan.paulis is None else pauli_gates(plan.paulis[outcome])
        program.add(correction, program.bob, ("outcome", outcome))
    if plan.paulis is None:
        program.add(
            shift_phases_by_outcome(plan.slots, np.pi * (signs < 0), "outcome"), program.bob
        )


def _send_with_copy(
    program: Program, alice: Alice, halves: Sequence[int], copy: Sequence[int]
) -> None:
    _on_each(program, "cx", halves, copy)
    _measure_table(program, alice.plan, abs(alice.weights[None]), halves, copy)
    program.add(shift_phases(alice.scheme.slots, np.angle(alice.amplitudes())), copy)
    _on_each(program, "h", copy)
    program.measure(copy, "second")
    for outcome in range(1 << len(copy)):
        gates = [Gate("z", (qubit,)) for qubit in ones(outcome)]
        program.add(gates, program.bob, ("second", outcome))


def _send_phases(program: Program, alice: Alice) -> None:
    halves = program.alice[: alice.scheme.pairs]
    program.add(shift_phases(alice.scheme.slots, np.angle(alice.amplitudes())), halves)
    _on_each(program, "h", halves)
    for qubit, half in enumerate(halves):
        program.measure([half], f"outcome{qubit}")
        program.add([Gate("z", (qubit,))], program.bob, (f"outcome{qubit}", 1))


def _teleport(program: Program, spare: int, pair: int, register: str) -> None:
    half = program.alice[pair]
    program.add([Gate("cx", (0, 1)), Gate("h", (0,))], [spare, half])
    program.measure([half, spare], register)
    for outcome, label in enumerate(BELL_CORRECTIONS):
        program.add(pauli_gates(label), [program.bob[pair]], (register, outcome))

"""Gates that give phases to the occupied basis states. The other states may gain any phase."""

from collections.abc import Callable, Sequence

import numpy as np

from drsp_alg.protocol.circuits.parities import (
    NEGLIGIBLE,
    Terms,
    in_gray_order,
    polynomial,
    z_strings,
)
from drsp_alg.protocol.circuits.program import Gate, ones
from drsp_alg.protocol.plan import Reals


def shift_phases(states: Sequence[int], angles: Reals) -> list[Gate]:
    """Multiply ``|states[j]>`` by ``exp(i * angles[j])``, up to a global phase."""
    monomials = polynomial(states, angles / np.pi)
    signs = [m for m, c in monomials.items() if m.bit_count() == 2 and 1 - abs(c) < NEGLIGIBLE]
    if any(mask.bit_count() > 2 for mask in monomials):
        signs = []  # the parities of two qubits are visited anyway
    rest = {mask: value for mask, value in monomials.items() if mask not in signs}
    gates = [Gate("cz", tuple(ones(mask))) for mask in signs]
    return gates + _on_parities(rest, lambda qubit, turns: _phase_gate(qubit, float(turns)))


def shift_phases_by_outcome(states: Sequence[int], angles: Reals, register: str) -> list[Gate]:
    """The same, with the row of `angles` that the register names.

    Only gates on one qubit are conditional, so all the outcomes share the two-qubit gates.
    """

    def branches(qubit: int, turns: Reals) -> list[Gate]:
        return [
            gate._replace(when=(register, outcome))
            for outcome, turn in enumerate(turns.tolist())
            for gate in _phase_gate(qubit, turn)
        ]

    return _on_parities(polynomial(states, angles.T / np.pi), branches)


def _on_parities(monomials: Terms, shift: Callable[[int, Reals], list[Gate]]) -> list[Gate]:
    """Gather each parity on its highest qubit, shift its phase there, and restore the qubit."""
    strings = z_strings(monomials)
    gates: list[Gate] = []
    for target in range(max(strings, default=0).bit_length()):
        gathered = 1 << target
        for mask in in_gray_order((mask for mask in strings if mask >> target == 1), gathered):
            gates += [Gate("cx", (qubit, target)) for qubit in ones(gathered ^ mask)]
            gates += shift(target, -2 * strings[mask])
            gathered = mask
        gates += [Gate("cx", (qubit, target)) for qubit in ones(gathered ^ 1 << target)]
    return gates


def _phase_gate(qubit: int, half_turns: float) -> list[Gate]:
    half_turns = 1 - (1 - half_turns) % 2
    if abs(half_turns) < NEGLIGIBLE:
        return []
    named = {1.0: "z", 0.5: "s", -0.5: "sdg", 0.25: "t", -0.25: "tdg"}
    if half_turns in named:
        return [Gate(named[half_turns], (qubit,))]
    return [Gate("p", (qubit,), (np.pi * half_turns,))]

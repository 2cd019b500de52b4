"""The gates of a_0 + i H, where H is a real sum of anticommuting Pauli strings, for every block.

Some gates W turn H into h Z on one qubit. Then a_0 + i H is W, a turn about Z, and W undone.
The coefficients depend on the block, which the spare qubits above Alice's halves number.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from drsp_alg.matrices.matrix import IntArray
from drsp_alg.protocol.circuits import frames
from drsp_alg.protocol.circuits.alignment import (
    PAULIS,
    Local,
    Step,
    align,
    fused,
    rotated,
    turn,
    undone,
)
from drsp_alg.protocol.circuits.parities import in_gray_order, spectrum
from drsp_alg.protocol.circuits.program import Gate, ones
from drsp_alg.protocol.plan import Reals, qubits_for

_CYCLE = (np.eye(2) - 1j * PAULIS.sum(axis=0)) / 2
"""A third of a turn about X + Y + Z, which takes X to Y, Y to Z and Z to X."""


def pauli_sum(
    strings: Sequence[int], coefficients: Reals, scalars: Reals, pairs: int
) -> list[Gate]:
    """In block y, a_0 is ``scalars[y]`` and string j has the coefficient ``coefficients[y, j]``."""
    total = _Sum(np.array(strings), coefficients, pairs)
    route = frames.cheapest_route(tuple(strings), pairs, len(scalars))
    total.merge(route.least)
    for move in route.moves:
        total.move(move)
        total.merge(route.least)
    qubit = total.align_last()
    middle = _turn_about_z(-2 * np.arctan2(total.coefficients[:, 0], scalars), qubit, pairs)
    return list(fused([*total.steps, *middle, *undone(total.steps)]))


class _Sum:
    """H as it is after the `steps` so far."""

    def __init__(self, strings: IntArray, coefficients: Reals, pairs: int) -> None:
        self.strings, self.coefficients, self.pairs = strings, coefficients, pairs
        self.steps: list[Step] = []

    def move(self, move: frames.Move) -> None:
        """Cycle the axes of two qubits, and apply CZ."""
        for qubit, turns in zip(*move, strict=True):
            self._cycle(qubit, turns)
        self.strings, signs = frames.joined(self.strings, *move.qubits)
        self.coefficients = self.coefficients * signs
        self.steps.append(Gate("cz", move.qubits))

    def merge(self, least: int) -> None:
        """Merge the strings that differ on one qubit alone, as long as enough of them do."""
        while found := frames.merging(self.strings, self.pairs, least):
            qubit, places = found
            turns, left = frames.merged(self.strings, qubit, places)
            self._cycle(qubit, turns)
            letters = frames.letter(self.strings, qubit)
            axes = np.zeros((len(self.coefficients), 3))
            axes[:, letters[places] - 1] = self.coefficients[:, places]
            spares = range(self.pairs, self.pairs + qubits_for(len(axes)))
            steps, matrices = align(axes, qubit, spares)
            self.steps += steps
            # Any other string has I there, or else Y while the axes lie in the plane of X and Z.
            y_signs = rotated(matrices, np.array([[0.0, 1.0, 0.0]]))[:, 1:2]
            changed = self.coefficients * np.where(letters == frames.Y, y_signs, 1)
            changed[:, places] = rotated(matrices, axes)[:, 2:]
            self.coefficients = changed[:, np.isin(self.strings, left)]
            self.strings = left

    def align_last(self) -> int:
        """Make the one string that is left a Z. Returns its qubit."""
        qubit = (int(self.strings[0]).bit_length() - 1) // 2
        self._cycle(qubit, frames.Z - int(frames.letter(self.strings, qubit)[0]))
        return qubit

    def _cycle(self, qubit: int, turns: int) -> None:
        self.strings = frames.cycled(self.strings, qubit, turns)
        self.steps.append(Local(qubit, np.linalg.matrix_power(_CYCLE, turns)))


def _turn_about_z(angles: Reals, qubit: int, pairs: int) -> Iterator[Step]:
    """Turn by ``angles[y]`` in block y."""
    strings, gathered = spectrum(angles), 0
    for mask in in_gray_order(strings):
        yield from (Gate("cx", (pairs + spare, qubit)) for spare in ones(gathered ^ mask))
        yield Local(qubit, turn(2, strings[mask]))
        gathered = mask
    yield from (Gate("cx", (pairs + spare, qubit)) for spare in ones(gathered))

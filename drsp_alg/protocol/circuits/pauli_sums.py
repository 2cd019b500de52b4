"""The gates of a_0 + i H, where H is a real sum of anticommuting Pauli strings, for every block.

Some gates W turn H into h Z on one qubit. Then a_0 + i H is W, a turn about Z, and W undone.
The coefficients depend on the block, which the spare qubits above Alice's halves number.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from qiskit.synthesis import OneQubitEulerDecomposer

from drsp_alg.matrices.matrix import IntArray
from drsp_alg.protocol.circuits import frames
from drsp_alg.protocol.circuits.parities import NEGLIGIBLE, in_gray_order, spectrum
from drsp_alg.protocol.circuits.program import Gate, ones
from drsp_alg.protocol.plan import Complexes, Reals, qubits_for

_PAULIS = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
_CYCLE = (np.eye(2) - 1j * _PAULIS.sum(axis=0)) / 2
"""A third of a turn about X + Y + Z, which takes X to Y, Y to Z and Z to X."""


class _Local(NamedTuple):
    qubit: int
    matrix: Complexes


Step = Gate | _Local
"""A gate that is its own inverse, or any gate on one qubit."""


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
    turn = _turn_about_z(-2 * np.arctan2(total.coefficients[:, 0], scalars), qubit, pairs)
    undone = [
        step if isinstance(step, Gate) else _Local(step.qubit, step.matrix.conj().T)
        for step in reversed(total.steps)
    ]
    return list(_fused([*total.steps, *turn, *undone]))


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
            rotations = self._align(axes, qubit, list(range(qubits_for(len(axes)))))
            # Any other string has I there, or else Y while the axes lie in the plane of X and Z.
            changed = self.coefficients * np.where(letters == frames.Y, rotations[:, 1, 1:2], 1)
            changed[:, places] = _rotated(rotations, axes)[:, 2:]
            self.coefficients = changed[:, np.isin(self.strings, left)]
            self.strings = left

    def align_last(self) -> int:
        """Make the one string that is left a Z. Returns its qubit."""
        qubit = (int(self.strings[0]).bit_length() - 1) // 2
        self._cycle(qubit, frames.Z - int(frames.letter(self.strings, qubit)[0]))
        return qubit

    def _cycle(self, qubit: int, turns: int) -> None:
        self.strings = frames.cycled(self.strings, qubit, turns)
        self.steps.append(_Local(qubit, np.linalg.matrix_power(_CYCLE, turns)))

    def _align(self, axes: Reals, qubit: int, controls: list[int]) -> Reals:
        """Turn the axis of each block to plus or minus Z, with one CZ fewer than there are blocks.

        Two axes are made mirror images about Z, by turning their bisector there. A CZ that tells
        their blocks apart then makes them one. Returns each block's rotation of space.
        """
        if not controls:
            self.steps.append(_Local(qubit, _to_z(axes[0])))
            return _in_space(_to_z(axes[0]))[None]
        lengths = np.linalg.norm(axes, axis=1, keepdims=True)
        low, high = np.split(np.where(lengths > 0, axes, [0, 0, 1]) / (lengths + (lengths == 0)), 2)
        high = high * np.where((low * high).sum(axis=1, keepdims=True) < 0, -1, 1)
        first = self._align(low + high, qubit, controls[:-1])
        self.steps.append(Gate("cz", (self.pairs + controls[-1], qubit)))
        second = self._align(_rotated(first, low), qubit, controls[:-1])
        return np.concatenate([second @ first, second @ np.diag([-1, -1, 1]) @ first])


def _rotated(rotations: Reals, axes: Reals) -> Reals:
    return (rotations @ axes[:, :, None])[:, :, 0]


def _to_z(axis: Reals) -> Complexes:
    """A gate that turns an axis to Z. For one in the plane of X and Z, it is a turn about Y."""
    x, y, z = axis
    side = -1 if x < 0 else 1
    azimuth = np.arctan2(side * y, abs(x)) if y else 0.0
    return _turn(1, -np.arctan2(side * np.hypot(x, y), z)) @ _turn(2, -azimuth)


def _turn(axis: int, angle: float) -> Complexes:
    gate: Complexes = np.cos(angle / 2) * np.eye(2) - 1j * np.sin(angle / 2) * _PAULIS[axis]
    return gate


def _in_space(gate: Complexes) -> Reals:
    """The rotation of the Bloch sphere that a gate makes."""
    rotation: Reals = np.einsum("iab,jba->ij", _PAULIS, gate @ _PAULIS @ gate.conj().T).real / 2
    return rotation


def _turn_about_z(angles: Reals, qubit: int, pairs: int) -> Iterator[Step]:
    """Turn by ``angles[y]`` in block y."""
    strings, gathered = spectrum(angles), 0
    for mask in in_gray_order(strings):
        yield from (Gate("cx", (pairs + spare, qubit)) for spare in ones(gathered ^ mask))
        yield _Local(qubit, _turn(2, strings[mask]))
        gathered = mask
    yield from (Gate("cx", (pairs + spare, qubit)) for spare in ones(gathered))


def _fused(steps: Iterable[Step]) -> Iterator[Gate]:
    """The steps as gates, with each run on one qubit multiplied out into one."""
    decomposer = OneQubitEulerDecomposer("U3")
    waiting: dict[int, Complexes] = {}

    def flushed(qubits: Iterable[int]) -> Iterator[Gate]:
        for qubit in qubits:
            matrix = waiting.pop(qubit, np.eye(2, dtype=complex))
            if abs(matrix - matrix[0, 0] * np.eye(2)).max() > NEGLIGIBLE:
                yield Gate("u3", (qubit,), tuple(decomposer.angles(matrix)))

    for step in steps:
        if isinstance(step, Gate):
            yield from flushed(step.qubits)
            yield step
        else:
            waiting[step.qubit] = step.matrix @ waiting.get(step.qubit, np.eye(2))
    yield from flushed(sorted(waiting))

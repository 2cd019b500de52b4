"""Gates that turn a qubit's axis to Z, where that axis depends on other qubits.

Two axes are made mirror images about Z by turning their bisector there. A CZ gate from the qubit
that tells them apart then makes them one. So k axes take k - 1 two-qubit gates.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from qiskit.synthesis import OneQubitEulerDecomposer

from drsp_alg.protocol.circuits.parities import NEGLIGIBLE
from drsp_alg.protocol.circuits.program import Gate
from drsp_alg.protocol.plan import Complexes, Reals, qubits_for

PAULIS = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])

_OPPOSITE = 1e-8
"""Below this length, the sum of two unit vectors has lost half its digits to rounding."""


class Local(NamedTuple):
    """Any gate on one qubit."""

    qubit: int
    matrix: Complexes


Step = Gate | Local
"""A `Gate` among these is its own inverse."""


def align(axes: Reals, qubit: int, controls: Sequence[int]) -> tuple[list[Step], Complexes]:
    """The steps that turn ``axes[y]`` to Z where the controls are y, and each y's matrix.

    An axis of length 0 may go anywhere. If all lie in the plane of X and Z, Y goes to Y or -Y.
    """
    if not controls:
        return [Local(qubit, _to_z(axes[0]))], _to_z(axes[0])[None]
    lengths = np.linalg.norm(axes, axis=1, keepdims=True)
    low, high = np.split(axes / np.where(lengths, lengths, 1), 2)
    low = np.where(low.any(axis=1, keepdims=True), low, high)
    high = np.where(high.any(axis=1, keepdims=True), high, low)
    if abs(low - high).max() < NEGLIGIBLE:
        steps, matrices = align(low, qubit, controls[:-1])
        return steps, np.concatenate([matrices, matrices])
    opening, first = align(_bisectors(low, high), qubit, controls[:-1])
    closing, second = align(rotated(first, low), qubit, controls[:-1])
    steps = [*opening, Gate("cz", (controls[-1], qubit)), *closing]
    return steps, np.concatenate([second @ first, second @ PAULIS[2] @ first])


def prepare_state(amplitudes: Complexes) -> list[Gate]:
    """Take ``|0...0>`` to a unit vector, up to its phase, in at most 2^n - n - 1 two-qubit gates.

    Qiskit's StatePreparation takes as many, but can be far off if some amplitudes are tiny.
    """
    qubits = qubits_for(len(amplitudes))
    steps: list[Step] = []
    for qubit in range(qubits):
        spinors = amplitudes.reshape(-1, 2)
        axes = np.einsum("ya,iab,yb->yi", spinors.conj(), PAULIS, spinors).real
        clearing, matrices = align(axes, qubit, range(qubit + 1, qubits))
        steps += clearing
        amplitudes = (matrices[:, 0] * spinors).sum(axis=1)
    return list(fused(undone(steps)))


def rotated(matrices: Complexes, axes: Reals) -> Reals:
    """Where each gate takes its axis of the Bloch sphere."""
    turned = matrices @ np.tensordot(axes, PAULIS, 1) @ matrices.conj().transpose(0, 2, 1)
    return np.asarray(np.einsum("iab,yba->yi", PAULIS, turned).real / 2)


def turn(axis: int, angle: float) -> Complexes:
    """The rotation about X, Y or Z, which are axes 0, 1 and 2."""
    return np.asarray(np.cos(angle / 2) * np.eye(2) - 1j * np.sin(angle / 2) * PAULIS[axis])


def undone(steps: Sequence[Step]) -> list[Step]:
    """The inverse steps, last first."""
    return [
        step if isinstance(step, Gate) else Local(step.qubit, step.matrix.conj().T)
        for step in reversed(steps)
    ]


def fused(steps: Iterable[Step]) -> Iterator[Gate]:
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


def _bisectors(first: Reals, second: Reals) -> Reals:
    """Between opposite axes, any axis at right angles will do. We take one with no Y."""
    x, _, z = first.T
    across = np.stack(
        [np.where(np.hypot(x, z) > 0, z, np.linalg.norm(first, axis=1)), 0 * x, -x], 1
    )
    sums = first + second
    return np.where(np.linalg.norm(sums, axis=1, keepdims=True) < _OPPOSITE, across, sums)


def _to_z(axis: Reals) -> Complexes:
    """A gate that turns an axis to Z. For one in the plane of X and Z, it is a turn about Y."""
    x, y, z = axis
    side = -1 if x < 0 else 1
    azimuth = np.arctan2(side * y, abs(x)) if y else 0.0
    return turn(1, -np.arctan2(side * np.hypot(x, y), z)) @ turn(2, -azimuth)

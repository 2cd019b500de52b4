"""A scheme checked for all amplitudes at once, in integers.

Every step is linear in the amplitudes, and its coefficients are 0, 1 or -1 times a common factor.
So it is enough to follow each symbol through each stage by itself.
"""

import numpy as np

from drsp_alg.errors import InternalError
from drsp_alg.matrices.matrix import ZERO
from drsp_alg.matrices.orthogonality import is_orthogonal
from drsp_alg.protocol.plan import Plan, pauli_masks, z_signs
from drsp_alg.protocol.scheme import BELL_CORRECTIONS, Scheme
from drsp_alg.protocol.simulate import BELL_BASIS

_X_BASIS = np.array([[1, 1], [1, -1]])


def check_exactly(scheme: Scheme) -> None:
    """Raise InternalError unless each stage restores every state of the family."""
    if not _is_basis(scheme.plan):
        raise InternalError("Alice's vectors are not orthonormal for all amplitudes")
    if not _paulis_restore(scheme.plan):
        raise InternalError("a Pauli string does not restore all amplitudes")
    if scheme.copies or scheme.secret == "phases":
        # A qubit in step with Bob's, measured in the X basis, leaves him a diagonal matrix.
        for vector, label in zip(_X_BASIS, "IZ", strict=True):
            _check_undone(np.diag(vector), label)
    if scheme.spare:
        for vector, label in zip(BELL_BASIS, BELL_CORRECTIONS, strict=True):
            _check_undone(vector.T, label)


def _is_basis(plan: Plan) -> bool:
    """Does each vector hold each symbol once, and is each inner product the zero polynomial?"""
    outcomes, count = plan.places.shape
    symbols = np.full((1 << plan.pairs, outcomes), ZERO, np.int32)
    signs = np.ones(symbols.shape, np.int8)
    cells = plan.places, np.arange(outcomes)[:, None]
    symbols[cells], signs[cells] = np.arange(count), plan.signs
    is_complete = bool(((symbols != ZERO).sum(axis=0) == count).all())
    return is_complete and is_orthogonal(symbols, signs)


def _paulis_restore(plan: Plan) -> bool:
    """Does each string take every symbol to its slot, all with one sign?

    Without Pauli strings, the correction is by definition the inverse of its row of the table.
    """
    for label, places, signs in zip(plan.paulis or (), plan.places, plan.signs, strict=False):
        flips, phases = pauli_masks(label)
        restored = signs * z_signs(phases, places ^ flips)
        if (places ^ flips != plan.slots).any() or (restored != restored[0]).any():
            return False
    return True


def _check_undone(received: np.ndarray, label: str) -> None:
    """The Pauli gate times the map from Alice's qubit to Bob's must be plus or minus one."""
    flips, phases = pauli_masks(label)
    rows = np.arange(2)
    product = z_signs(phases, rows)[:, None] * received[rows ^ flips]
    if (product * product[0, 0] != np.eye(2, dtype=int)).any():
        raise InternalError(f"{label} does not undo the measurement of one qubit")

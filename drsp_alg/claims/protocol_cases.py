"""What `prepare` tells Alice and Bob to do, as plain tables for the protocol claims.

A table has a row for each outcome. In Alice's, the entry +-(j + 1) is plus or minus amplitude j.
In Bob's, entry j is +-(x + 1) if he moves basis state x to amplitude j's place, with that sign.
"""

from collections.abc import Iterable, Sequence
from functools import cache, reduce
from typing import NamedTuple

import numpy as np

from drsp_alg.claims.model import Case
from drsp_alg.matrices.state import bits
from drsp_alg.protocol.plan import Complexes, Reals, qubits_for
from drsp_alg.protocol.prepare import Preparation, prepare, sender

Table = tuple[tuple[int, ...], ...]

_PAULIS = {
    "I": np.array([[1, 0], [0, 1]]),
    "X": np.array([[0, 1], [1, 0]]),
    "Z": np.array([[1, 0], [0, -1]]),
    "Y": np.array([[0, -1], [1, 0]]),  # up to the global phase i
}


class Spares(NamedTuple):
    """The state of Alice's spare qubits, and the matrix that each of their values controls."""

    lengths: Reals
    matrices: Reals


def vectors(alice: Table, amplitudes: Reals) -> Reals:
    """Alice's table with these amplitudes filled in."""
    filled: Reals = np.sign(alice) * np.array([0, *amplitudes])[np.abs(alice)]
    return filled


def unsigned(table: Table) -> Table:
    """The same table with no minus sign."""
    return _table(np.abs(table))


def basis_case(
    psi: Reals | Complexes, family: Iterable[int], order: int, probabilistic: bool
) -> Case:
    """The amplitudes, Alice's table, and Bob's for each measurement."""
    labels = [bits(member, qubits_for(order)) for member in family]
    plan = sender(prepare(dict(zip(labels, psi, strict=True)), probabilistic=probabilistic)).plan
    alice = np.zeros((len(plan.places), 1 << plan.pairs), int)
    np.put_along_axis(alice, plan.places, plan.signs * np.arange(1, len(psi) + 1), axis=1)
    other = _for_another_state(tuple(labels), np.iscomplexobj(psi), "basis", probabilistic)
    later = (_pauli_table(stage.paulis or (), plan.slots) for stage in other.stages[1:])
    return psi, _table(alice), _first_corrections(other), *later


def hybrid_case(psi: Reals) -> Case:
    """The amplitudes by slot, Alice's steps, Bob's table, and his gates for a teleported qubit."""
    labels = tuple(bits(member, qubits_for(len(psi))) for member in range(len(psi)))
    other = _for_another_state(labels, False, "hybrid", False)
    members = np.argsort(sender(other).scheme.slots)
    state = {labels[member]: amplitude for member, amplitude in zip(members, psi, strict=True)}
    alice = sender(prepare(state, scheme="hybrid", support=labels))
    lengths, units = alice.blocks()
    spares = Spares(lengths.real, np.array([alice.plan.basis(unit) for unit in units]))
    bell = tuple(_PAULIS[label] for stage in other.stages[1:2] for label in stage.paulis or ())
    return psi, spares, _first_corrections(other), bell


@cache
def _for_another_state(
    family: tuple[str, ...], is_complex: bool, scheme: str, probabilistic: bool
) -> Preparation:
    """The scheme for a fixed state of the family, which no draw gives."""
    state = {label: np.sqrt(j + 1) + 1j * is_complex for j, label in enumerate(family)}
    return prepare(state, scheme=scheme, probabilistic=probabilistic, normalize=True)


def _first_corrections(preparation: Preparation) -> Table:
    """From the Pauli strings that `prepare` prints, where it prints any."""
    plan = sender(preparation).plan
    if plan.paulis is None:
        return _table(plan.signs * (plan.places + 1))
    return _pauli_table(plan.paulis, plan.slots)


def _pauli_table(labels: Sequence[str], slots: list[int]) -> Table:
    matrices = np.array([_pauli_matrix(label) for label in labels])
    return _table(matrices[:, slots] @ np.arange(1, matrices.shape[1] + 1))


@cache
def _pauli_matrix(label: str) -> np.ndarray:
    return reduce(np.kron, (_PAULIS[letter] for letter in label))


def _table(array: np.ndarray) -> Table:
    return tuple(map(tuple, array.tolist()))

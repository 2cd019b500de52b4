"""The table of signed permutations that gives Alice's basis and Bob's corrections."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drsp_alg.linalg.bitrows import Echelon
from drsp_alg.matrices.matrix import ZERO, IntArray, Matrix, SignArray
from drsp_alg.signing.hurwitz_radon import column_design, radon, symbol_design

Reals = NDArray[np.floating[Any]]
Complexes = NDArray[np.complex128]

_FLIPS, _PHASES = str.maketrans("IXZY", "0101"), str.maketrans("IXZY", "0011")


def qubits_for(states: int) -> int:
    """The fewest qubits that have this many basis states."""
    return (states - 1).bit_length()


def pairs_for(symbols: int) -> int:
    """The fewest Bell pairs on which a whole basis of signed permutations has this many symbols.

    >>> [pairs_for(symbols) for symbols in (8, 9, 10, 16, 32)]
    [3, 4, 5, 7, 15]
    """
    pairs = qubits_for(symbols)
    while radon(1 << pairs) < symbols:
        pairs += 1
    return pairs


def pauli_label(flips: int, phases: int, width: int) -> str:
    """Z^phases X^flips up to a global phase, with qubit 0 on the right.

    >>> pauli_label(0b0011, 0b0110, 4)
    'IZYX'
    """
    return "".join("IXZY"[(flips >> q & 1) + 2 * (phases >> q & 1)] for q in reversed(range(width)))


def pauli_masks(label: str) -> tuple[int, int]:
    """The flips and the phases from which `pauli_label` makes this label."""
    return int("0" + label.translate(_FLIPS), 2), int("0" + label.translate(_PHASES), 2)


def z_signs(masks: IntArray | int, states: IntArray) -> IntArray:
    """The sign that Z on the qubits of a mask gives to a basis state. The two are broadcast."""
    return np.where(np.bitwise_count(masks & states) & 1, -1, 1)


@dataclass(frozen=True, eq=False)
class Plan:
    """One table that gives both Alice's basis and Bob's corrections.

    With a_j the value of ``names[j]``, Alice's vector for outcome r is the sum of
    ``signs[r, j] * a_j |places[r, j]>``. Bob then holds that same vector, and takes
    ``|places[r, j]>`` to ``signs[r, j] |slots[j]>``. An outcome past the last row is a failure.
    """

    names: tuple[str, ...]
    pairs: int
    places: IntArray
    signs: SignArray

    @classmethod
    def from_rows(cls, matrix: Matrix, symbols: Sequence[int]) -> Plan:
        """The plan with the rows of `matrix` as its basis and ``symbols[j]`` standing for a_j."""
        rows, columns = np.nonzero(matrix.symbols != ZERO)
        places = np.zeros((matrix.shape[0], len(matrix.names)), np.int64)
        places[rows, matrix.symbols[rows, columns]] = columns
        places = places[:, list(symbols)]
        signs = np.take_along_axis(matrix.signs, places, axis=1)
        places.flags.writeable = signs.flags.writeable = False
        names = tuple(matrix.names[symbol] for symbol in symbols)
        return cls(names, qubits_for(matrix.shape[1]), places, signs)

    @property
    def slots(self) -> list[int]:
        """Where each symbol sits on Bob's halves of the pairs once he has corrected them."""
        return [int(place) for place in self.places[0]]

    @property
    def is_certain(self) -> bool:
        """Does every outcome have a correction?"""
        return len(self.places) == 1 << self.pairs

    @cached_property
    def paulis(self) -> tuple[str, ...] | None:
        """The corrections as Pauli strings, up to a global phase, if every one of them is one."""
        labels = []
        for places, signs in zip(self.places, self.signs, strict=True):
            flips = np.unique(places ^ self.places[0])
            phases = parity_mask((places ^ places[0]).tolist(), (signs != signs[0]).tolist())
            if len(flips) > 1 or phases is None:
                return None
            labels.append(pauli_label(int(flips[0]), phases, self.pairs))
        return tuple(labels)

    def vectors(self, values: Reals) -> Reals:
        """The rows of the table as vectors, with these values for the symbols."""
        vectors = np.zeros((len(self.places), 1 << self.pairs))
        np.put_along_axis(vectors, self.places, self.signs * values, axis=1)
        return vectors

    def basis(self, values: Reals) -> Reals:
        """Alice's measurement, a vector a row. Rows past the table's complete the basis."""
        vectors = self.vectors(values)
        if self.is_certain:
            return vectors
        completion = np.linalg.qr(vectors.T, mode="complete").Q.T[len(vectors) :]
        return np.concatenate([vectors, completion])


def parity_mask(states: list[int], parities: list[bool]) -> int | None:
    """A mask that meets each state in an odd number of bits just where its parity is true."""
    system = Echelon(state << 1 | parity for state, parity in zip(states, parities, strict=True))
    return None if system.conflict else system.solution()


def pauli_plan(pairs: int, symbols: Sequence[int]) -> Plan:
    """The plan whose vectors are Pauli strings applied to the state; other symbols count as zero.

    It has radon(2^pairs) rows, so it can fail on more than three pairs.
    """
    order = 1 << pairs
    return Plan.from_rows(column_design(order, radon(order)).transpose(), symbols)


def certain_plan(symbols: int) -> Plan:
    """The plan for this many symbols that never fails, on the fewest Bell pairs."""
    pairs = pairs_for(symbols)
    if symbols <= 8:
        return pauli_plan(pairs, range(symbols))
    return Plan.from_rows(symbol_design(1 << pairs, symbols).transpose(), range(symbols))

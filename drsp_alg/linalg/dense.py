"""Linear systems over GF(2), decided by galois. It is slow to import, so that is put off."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from drsp_alg.errors import InputError
from drsp_alg.matrices.matrix import IntArray

if TYPE_CHECKING:
    import galois

Bits = NDArray[np.uint8]


def over_gf2(bits: ArrayLike) -> galois.FieldArray:
    import galois

    return galois.GF2(np.asarray(bits))


def augmented_matrix(equations: IntArray, constants: IntArray, unknowns: int) -> galois.FieldArray:
    """``[A | b]`` for the equations ``xor(x[equations[e]]) == constants[e]``."""
    bits = np.zeros((len(equations), unknowns + 1), np.uint8)
    bits[np.arange(len(equations))[:, None], equations] = 1
    bits[:, -1] = constants
    return over_gf2(bits)


@dataclass(frozen=True, eq=False)
class SolutionSpace:
    """All solutions of ``A x = b``: `particular`, or None, plus any sum of rows of `basis`.

    >>> space = SolutionSpace.from_augmented([[1, 1, 1]])
    >>> space.rank, space.count, [x.tolist() for x in space]
    (1, 2, [[1, 0], [0, 1]])
    """

    rank: int
    augmented_rank: int
    particular: Bits | None
    basis: Bits

    @classmethod
    def from_augmented(cls, augmented: ArrayLike) -> SolutionSpace:
        """Row-reduce ``[A | b]``; the particular solution has every free unknown zero."""
        bits = np.asarray(augmented)
        if bits.ndim != 2 or not bits.shape[1] or ((bits != 0) & (bits != 1)).any():
            raise InputError("augmented must be a matrix of 0 and 1 with a column of constants")
        unknowns = bits.shape[1] - 1
        reduced = bits.astype(np.uint8)
        if len(reduced):
            reduced = np.asarray(over_gf2(reduced).row_reduce())
        reduced = reduced[reduced.any(axis=1)]
        augmented_rank = len(reduced)
        reduced = reduced[reduced[:, :-1].any(axis=1)]
        pivots = reduced.argmax(axis=1)
        free = np.setdiff1d(np.arange(unknowns), pivots)
        basis = np.zeros((len(free), unknowns), np.uint8)
        basis[np.arange(len(free)), free] = 1
        basis[:, pivots] = reduced[:, free].T
        particular = np.zeros(unknowns, np.uint8)
        particular[pivots] = reduced[:, -1]
        solvable = len(pivots) == augmented_rank
        return cls(len(pivots), augmented_rank, particular if solvable else None, basis)

    @property
    def count(self) -> int:
        """The number of solutions."""
        return 0 if self.particular is None else 1 << len(self.basis)

    def __iter__(self) -> Iterator[Bits]:
        if self.particular is not None:
            yield from map(self._solution, product((0, 1), repeat=len(self.basis)))

    def sample(self, seed: int) -> Bits:
        """A uniformly random solution, the same for the same seed."""
        return self._solution(np.random.default_rng(seed).integers(2, size=len(self.basis)))

    def _solution(self, choice: ArrayLike) -> Bits:
        if self.particular is None:
            raise InputError("the system has no solution")
        chosen = self.basis[np.asarray(choice, dtype=bool)]
        solution: Bits = self.particular ^ np.bitwise_xor.reduce(chosen, axis=0)
        return solution

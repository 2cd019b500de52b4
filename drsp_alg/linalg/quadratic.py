"""Quadratic forms over GF(2), and the bound that one of them puts on a number of columns.

K orthogonal columns give K - 1 operators that anticommute and square to -1. A product of w of them
squares to (-1)^q with q = w(w + 1)/2 mod 2. The products that fix a signed row form a subspace on
which q vanishes, so with v the largest dimension of one, 2^(K - 1 - v) divides the number of rows.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from drsp_alg.errors import InputError, InternalError
from drsp_alg.linalg.dense import Bits, over_gf2

if TYPE_CHECKING:
    from galois import FieldArray

MAX_COLUMNS = 1024


class WittDecomposition(NamedTuple):
    """A basis of the whole space, as rows, in four parts.

    Row k of `left` and row k of `right` span a hyperbolic plane: q is 0 on each and 1 on their sum.
    q is 1 on every non-zero sum of the rows `anisotropic`, and the rows `radical` never affect it.
    The planes and the other two parts are orthogonal to each other.
    """

    left: Bits
    right: Bits
    anisotropic: Bits
    radical: Bits


@dataclass(frozen=True, eq=False)
class QuadraticForm:
    """q(x) = x C x^T over GF(2), where C is `coefficients`.

    >>> q = QuadraticForm.from_operators(3)
    >>> q.value([1, 1, 0]), q.singular_subspace().tolist()
    (1, [[1, 1, 1]])
    """

    coefficients: FieldArray

    @classmethod
    def from_operators(cls, count: int) -> QuadraticForm:
        """The form for which the product of the operators chosen by x squares to (-1)^q(x).

        Each operator gives one sign when it is squared, and each pair one when they change places.
        """
        if not 0 <= count < MAX_COLUMNS:
            raise InputError(f"count must be from 0 to {MAX_COLUMNS - 1}, got {count}")
        return cls(over_gf2(np.triu(np.ones((count, count), np.uint8))))

    def value(self, vector: ArrayLike) -> int:
        """q of one vector of 0s and 1s."""
        x, size = np.asarray(vector), len(self.coefficients)
        if x.shape != (size,) or ((x != 0) & (x != 1)).any():
            raise InputError(f"vector must be {size} values, each 0 or 1")
        return int(self.coefficients[np.ix_(x == 1, x == 1)].sum()) if x.any() else 0

    def singular_subspace(self) -> Bits:
        """A basis, as rows, of a largest subspace on which q vanishes."""
        parts = self.witt_decomposition()
        return np.concatenate([parts.left, parts.radical])

    def witt_decomposition(self) -> WittDecomposition:
        """Split off one hyperbolic plane after another, and check the outcome."""
        size = len(self.coefficients)
        polar = self.coefficients + self.coefficients.T
        rest = over_gf2(np.eye(size, dtype=np.uint8))
        left, right, radical = [], [], []
        while (place := self._make_singular(rest)) is not None:
            u, rest = rest[place], _without(rest, place)
            meets_u = _apply(rest, _apply(polar, u))
            if not meets_u.any():
                radical.append(u)
                continue
            place = int(np.flatnonzero(meets_u)[0])
            w = rest[place] + u if self.value(rest[place]) else rest[place]
            rest, meets_u = _without(rest, place), _without(meets_u, place)
            meets_w = _apply(rest, _apply(polar, w))
            rest[meets_u != 0] += w
            rest[meets_w != 0] += u
            left.append(u)
            right.append(w)
        rows = (left, right, rest, radical)
        parts = WittDecomposition(*(np.array(it, np.uint8).reshape(len(it), size) for it in rows))
        if size and not self._is_witt_decomposition(parts):
            raise InternalError("a Witt decomposition failed its re-check")
        return parts

    def _make_singular(self, basis: FieldArray) -> int | None:
        """Change one row so that q vanishes on it. The span of any three rows has such a vector."""
        for choice in product((False, True), repeat=min(len(basis), 3)):
            chosen = np.flatnonzero(choice)
            if len(chosen) and not self.value(vector := basis[chosen].sum(axis=0)):
                basis[chosen[0]] = vector
                return int(chosen[0])
        return None

    def _is_witt_decomposition(self, parts: WittDecomposition) -> bool:
        """In the new basis q must be x0 y0 + x1 y1 + ..., plus nothing, z^2 or z^2 + z t + t^2."""
        basis = over_gf2(np.concatenate(parts))
        size, planes, extra = len(self.coefficients), len(parts.left), len(parts.anisotropic)
        expected = np.zeros((size, size), np.uint8)
        expected[range(planes), range(planes, 2 * planes)] = 1
        corner = slice(2 * planes, 2 * planes + extra)
        expected[corner, corner] = np.triu(np.ones((extra, extra), np.uint8))
        difference = basis @ self.coefficients @ basis.T + over_gf2(expected)
        is_same_form = (difference == difference.T).all() and not difference.diagonal().any()
        return bool(extra <= 2 and is_same_form and np.linalg.matrix_rank(basis) == size)


def _without(rows: FieldArray, place: int) -> FieldArray:
    others: FieldArray = rows[np.arange(len(rows)) != place]
    return others


def _apply(matrix: FieldArray, vector: FieldArray) -> FieldArray:
    """The product, as parities: galois's `@` would copy the matrix to floats at every step."""
    return over_gf2(np.bitwise_xor.reduce(np.asarray(matrix) & np.asarray(vector), axis=1))


def least_order(columns: int) -> int:
    """The number that divides every order with this many orthogonal signed permutations.

    >>> [least_order(columns) for columns in range(1, 11)]
    [1, 2, 4, 4, 8, 8, 8, 8, 16, 32]
    """
    if not 1 <= columns <= MAX_COLUMNS:
        raise InputError(f"columns must be from 1 to {MAX_COLUMNS}, got {columns}")
    return 1 << (columns - 1 - len(QuadraticForm.from_operators(columns - 1).singular_subspace()))

"""Matrices such as Fourier's, in which every entry is zero or one number times a root of unity.

Apart from that number, an inner product is a sum x of n-th roots of unity. Putting the k-th power
of each root in its place, for every k prime to n, gives the algebraic conjugates of x. Their
product is an integer, which is zero only if x is. So x is zero exactly when all of them are less
than 1 in size, and floating point can tell that: its error in a sum of R terms is about R^2 / 2^53.
"""

from __future__ import annotations

import cmath
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm

import numpy as np
from numpy.typing import NDArray

from drsp_alg.matrices.algebra.polynomials import root_of_unity
from drsp_alg.matrices.expression import Expression
from drsp_alg.matrices.matrix import BoolArray, Matrix

MAX_ORDER = 1000
MAX_STEPS = 2**39

_MAX_SIDE = 4096


@dataclass(frozen=True)
class Butson:
    """Entry number x of `matrix` is its entry number 0 times exp(2 pi i powers[x] / order)."""

    matrix: Matrix
    order: int
    powers: list[int]

    @classmethod
    def from_matrix(cls, matrix: Matrix) -> Butson | None:
        """None unless the matrix is of this kind, and within the limits."""
        entries = matrix.expressions or ()
        if not 0 < len(entries) <= MAX_ORDER or max(matrix.shape) > _MAX_SIDE:
            return None
        if any(entry.names or entry.denominator.size > 1 for entry in entries):
            return None
        first = entries[0].evaluate({})
        if not first or not cmath.isfinite(first):
            return None
        turns, order = [], 1
        for entry in entries:
            angle = cmath.phase(entry.evaluate({})) - cmath.phase(first)
            turn = Fraction(angle / cmath.tau).limit_denominator(MAX_ORDER) % 1
            order = lcm(order, turn.denominator)
            if order > MAX_ORDER or entries[0] * Expression(root_of_unity(turn)) != entry:
                return None
            turns.append(turn)
        found = cls(matrix, order, [int(turn * order) for turn in turns])
        return found if found.steps <= MAX_STEPS else None

    @property
    def _multipliers(self) -> list[int]:
        """Of k and -k, which give complex conjugates, one is enough."""
        return [k for k in range(1, self.order // 2 + 2) if gcd(k, self.order) == 1]

    @property
    def steps(self) -> int:
        """The work, in multiplications by BLAS."""
        rows, columns = self.matrix.shape
        return 4 * len(self._multipliers) * rows * columns * (columns + 256)

    def inner_products(self, k: int = 1) -> NDArray[np.complex128]:
        """All the inner products, rounded, with the k-th power of each root in its place."""
        turns = k * np.array(self.powers) % self.order / self.order
        cells = np.append(np.exp(2j * np.pi * turns), 0)[self.matrix.symbols] * self.matrix.signs
        products: NDArray[np.complex128] = cells.conj().T @ cells
        return products

    def nonzero(self) -> BoolArray:
        """Which inner products are not zero, exactly."""
        found = np.zeros((self.matrix.shape[1],) * 2, bool)
        for k in self._multipliers:
            found |= np.abs(self.inner_products(k)) > 1 / 2
        return found

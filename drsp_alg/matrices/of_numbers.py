"""Matrices of numbers: exact products of fractions, and defects that are only rounding."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import gcd, lcm, sqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drsp_alg.matrices.expression import Expression
from drsp_alg.matrices.matrix import IntArray, Matrix

MAX_BITS = 2**16
"""For the common denominator of the entries."""

MAX_WORD_PRODUCTS = 2**31
MAX_WORDS = 2**21

_SINGLE_DIGITS = 9
_SINGLE_NOISE, _DOUBLE_NOISE = 2e-6, 1e-12
_MAX_ROUNDING = 0.02


def is_numeric(matrix: Matrix) -> bool:
    """Is every entry a number? A lone symbol named 1, as in a Hadamard matrix, counts as one."""
    if matrix.expressions is None:
        return matrix.names == ("1",)
    return not any(value.names for value in matrix.expressions)


def has_integer_names(matrix: Matrix) -> bool:
    """Is it a matrix of signed symbols, of which some are named by integers?"""
    return matrix.expressions is None and any(map(str.isdecimal, matrix.names))


def signed_cells(matrix: Matrix, values: Sequence[Expression]) -> tuple[list[Expression], IntArray]:
    """The arguments of `Matrix.from_values` that put `values` in place of the matrix's names."""
    signed = [each for size in (Expression(), *values) for each in (size, -size)]
    return signed, 2 * (matrix.symbols + 1) + (matrix.signs < 0)


def with_numbers(matrix: Matrix) -> Matrix:
    """The matrix in which a symbol that is named by an integer stands for that integer."""
    if not has_integer_names(matrix):
        return matrix
    values = [
        Expression.number(int(name)) if name.isdecimal() else Expression.symbol(name)
        for name in matrix.names
    ]
    return Matrix.from_values(*signed_cells(matrix, values))


def _parts(value: Expression) -> tuple[Fraction | None, Fraction | None]:
    if (rational := value.rational) is not None:
        return rational, Fraction(0)
    if value.names:
        return None, None
    return value.real_part().rational, value.imaginary_part().rational


@dataclass(frozen=True)
class ScaledIntegers:
    """A matrix of complex fractions, times the one number that makes them coprime integers."""

    matrix: Matrix
    real: list[int]
    imaginary: list[int]

    @classmethod
    def from_matrix(cls, matrix: Matrix) -> ScaledIntegers | None:
        """None if an entry is no such fraction, or if the integers are too long to multiply."""
        if matrix.expressions is None:
            return cls(matrix, [1], [0]) if is_numeric(matrix) else None
        fractions: list[Fraction] = []
        denominator = 1
        for value in matrix.expressions:
            real, imaginary = _parts(value)
            if real is None or imaginary is None or denominator.bit_length() > MAX_BITS:
                return None
            fractions += real, imaginary
            denominator = lcm(denominator, real.denominator, imaginary.denominator)
        if len(matrix.names) * (denominator.bit_length() // 64) > MAX_WORDS:
            return None
        integers = [it.numerator * (denominator // it.denominator) for it in fractions]
        common = gcd(*integers) or 1
        integers = [it // common for it in integers]
        scaled = cls(matrix, integers[::2], integers[1::2])
        return scaled if scaled.steps is not None else None

    @property
    def _largest(self) -> int:
        return max(map(abs, [*self.real, *self.imaginary]))

    @property
    def _float_type(self) -> type[np.floating[Any]] | None:
        """The shortest floating-point type that holds every partial sum of products exactly."""
        bound = self.matrix.shape[0] * self._largest**2
        return np.float32 if bound <= 2**24 else np.float64 if bound <= 2**53 else None

    @property
    def steps(self) -> int | None:
        """The work, in multiplications by BLAS; None past the limits."""
        rows, columns = self.matrix.shape
        if self._float_type:
            return rows * columns * (columns + 256) * (4 if any(self.imaginary) else 1)
        words = self._largest.bit_length() // 64 + 1
        products = rows * columns**2 * words**2 * (4 if any(self.imaginary) else 1)
        within = products <= MAX_WORD_PRODUCTS and rows * columns * words <= MAX_WORDS
        return 64 * products + 2**16 * rows * columns if within else None

    def _cells(self, values: list[int]) -> NDArray[Any]:
        cells: NDArray[Any] = np.array([*values, 0], self._float_type or object)
        cells = cells[self.matrix.symbols]
        cells *= self.matrix.signs
        return cells

    def inner_products(self) -> tuple[NDArray[Any], NDArray[Any]]:
        """The real and the imaginary parts of all the inner products, as exact integers."""
        x = self._cells(self.real)
        real = _exact_product(x, x)
        if not any(self.imaginary):
            return real, np.zeros(real.shape, np.int8)
        y = self._cells(self.imaginary)
        mixed = _exact_product(x, y)
        return real + _exact_product(y, y), mixed - mixed.T


def _exact_product(x: NDArray[Any], y: NDArray[Any]) -> NDArray[Any]:
    """The transpose of x, times y."""
    if x.dtype != object:
        counts: NDArray[Any] = (x.T @ y).astype(np.int64)
        return counts
    from flint import fmpz_mat

    product = fmpz_mat(x.T.tolist()) * fmpz_mat(y.tolist())
    return np.array([int(it) for it in product.entries()], object).reshape(x.shape[1], -1)


def _decimals(matrix: Matrix) -> list[Decimal]:
    """The coefficients of the entries that are finite decimals, but not whole numbers."""
    sizes = {abs(size) for value in matrix.expressions or () for _, size in value.terms}
    return [
        (Decimal(size.numerator) / size.denominator).normalize()
        for size in sizes
        if size.denominator > 1 and pow(10, size.denominator.bit_length(), size.denominator) == 0
    ]


def has_decimals(matrix: Matrix) -> bool:
    """Does an entry look as if it could have been rounded?"""
    return any(len(it.as_tuple().digits) > 1 for it in _decimals(matrix))


def is_rounding(matrix: Matrix, deviation: float) -> bool:
    """Could a defect of this size come from no more than rounding the entries as they stand?"""
    decimals = _decimals(matrix) if deviation <= _MAX_ROUNDING else []
    if not decimals:
        return False
    if deviation <= _DOUBLE_NOISE:
        return True
    digits = max(len(it.as_tuple().digits) for it in decimals)
    is_single = digits <= _SINGLE_DIGITS or all(
        float(np.float32(it)) == float(it) for it in decimals
    )
    sizes = np.array([*(abs(value.evaluate({})) for value in matrix.expressions or ()), 0])
    norm = float((sizes**2)[matrix.symbols].sum(axis=0).max())
    if digits < 2 or deviation * norm >= sizes.max() ** 2:  # as much as a wrong sign can cause
        return False
    last_place = 10.0 ** (max(decimals).adjusted() + 1 - digits)
    # Each column moves by at most sqrt(rows) half places, and two norms can move apart.
    from_digits = 2 * last_place * sqrt(matrix.shape[0] / norm)
    return deviation <= max(from_digits, _SINGLE_NOISE if is_single else 0)

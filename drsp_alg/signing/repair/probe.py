"""A matrix at one allowed point, in floating point, to tell where a repair can lie.

A repair holds at every point, so what fails here by more than rounding is ruled out. What passes
is only a candidate, and is then multiplied out exactly.
"""

from collections.abc import Sequence
from functools import cached_property
from random import Random
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from drsp_alg.errors import UndecidedError
from drsp_alg.matrices.expression import Expression
from drsp_alg.matrices.gram import Gram
from drsp_alg.matrices.matrix import BoolArray, IntArray, Matrix

Numbers = NDArray[Any]
"""Real or complex floating-point numbers."""

_ROUNDING = 2.0**-50
"""A generous bound on the relative error that each row adds to an inner product."""

_LEAST_ROWS = 256
_ROUNDED_POINT = 1e-9
"""A sample meets its equations only up to rounding, which the entries can magnify."""


def codes_of(matrix: Matrix, cells: Any = ...) -> IntArray:
    """Cells as codes: 0 for zero, and 2 k + 1 and 2 k + 2 for entry k and its negative."""
    codes: IntArray = np.maximum(2 * matrix.symbols[cells] + 1 + (matrix.signs[cells] < 0), 0)
    return codes


def scatter(random: Random, count: int) -> Numbers:
    """Random numbers between 1 and 2."""
    return np.array([1 + random.random() for _ in range(count)])


class Targets(NamedTuple):
    """For each row, what its cell must become to mend a column alone, if that is `possible`.

    The value must lie within `radius` of `centre`, and have the squared modulus `square`.
    """

    possible: BoolArray
    centre: Numbers
    radius: Numbers
    square: Numbers


class Probe:
    """The `cells` at one point, scaled to at most 1, and the value of each code as `choices`.

    The codes go on past the matrix's own entries to the `extra` ones. An inner product of at
    most `slack` may be zero, or within the tolerance.
    """

    def __init__(
        self, gram: Gram, extra: Sequence[Expression], tolerance: float, seed: int
    ) -> None:
        matrix = gram.matrix
        self.point: dict[str, complex] = {}
        if gram.is_plain:
            values = scatter(Random(seed), len(matrix.names))
        else:
            self.point = gram.domain.sample(seed)
            values = np.array([self._evaluate(value) for value in (*matrix.values(), *extra)])
            values = values if values.imag.any() else values.real
        self.scale = float(np.abs(values).max())
        if not 0 < self.scale < np.inf:
            raise UndecidedError("the entries are out of the range of floating point")
        values = values / self.scale
        self.choices: Numbers = np.append(0, np.stack([values, -values], axis=1))
        self.cells: Numbers = self.choices[codes_of(matrix)]
        self.squares: Numbers = np.abs(self.cells) ** 2
        self.norms: Numbers = self.squares.sum(axis=0)
        noise = max(len(self.cells), _LEAST_ROWS) * _ROUNDING
        noise += _ROUNDED_POINT if gram.equations else 0
        median = np.sort(self.norms)[len(self.norms) // 2]
        self.slack = float(noise * self.norms.max() + 2 * tolerance * median)

    @cached_property
    def _choice_squares(self) -> Numbers:
        squares: Numbers = np.abs(self.choices) ** 2
        return squares

    def _evaluate(self, expression: Expression) -> complex:
        return expression.evaluate({name: self.point[name] for name in expression.names})

    def value(self, expression: Expression) -> complex:
        """An expression at this point, on the scale of the cells."""
        return self._evaluate(expression) / self.scale

    def products(self, column: int) -> Numbers:
        """The inner product of each column with this one."""
        products: Numbers = (self.cells[:, column].conj() @ self.cells).conj()
        return products

    def targets(self, column: int, others: BoolArray) -> Targets:
        """How one cell can make a column orthogonal to the `others`, and of their norm.

        Adding x to the cell adds x times the conjugate of its row to the inner products, so
        least squares gives the only x that can cancel them.
        """
        excess, old = self.products(column) * others, self.cells[:, column]
        weight, overlap = self.squares @ others.astype(float), self.cells @ excess
        divisor = np.where(weight > 0, weight, 1)
        total, allowed = float(np.vdot(excess, excess).real), self.slack**2 * len(others)
        left_over = total - np.abs(overlap) ** 2 / divisor
        centre = old - overlap / divisor
        radius = np.where(weight > 0, np.sqrt(allowed / divisor), np.inf)
        square = self.norms[others.argmax()] - self.norms[column] + self.squares[:, column]
        gap = np.abs(np.abs(centre) - np.sqrt(np.maximum(square, 0)))
        possible = left_over <= allowed + total * len(others) * _ROUNDING * 4
        possible &= gap <= radius + self._spread(square)
        if not self.point:  # Otherwise the square may be positive elsewhere, and have a root there.
            possible &= square >= -self.slack
        return Targets(possible, centre, radius, square)

    def _spread(self, square: Numbers) -> Numbers:
        """How far a modulus can be from the root of `square`, if its square is within the slack."""
        spread: Numbers = self.slack / np.sqrt(np.maximum(square, self.slack))
        return spread

    def meets(self, targets: Targets, row: int) -> BoolArray:
        """Which choices meet the target of a row."""
        near: BoolArray = np.abs(self.choices - targets.centre[row]) <= targets.radius[row]
        near &= np.abs(self._choice_squares - targets.square[row]) <= self.slack
        return near

    def passes(self, changes: Sequence[tuple[int, int, int]]) -> bool:
        """Do the changed columns pass, with each (row, column, code) put in?"""
        cells = self.cells.copy()
        for row, column, code in changes:
            cells[row, column] = self.choices[code]
        changed = [column for _, column, _ in changes]
        products = cells[:, changed].conj().T @ cells
        products[range(len(changed)), changed] -= np.vdot(cells[:, 0], cells[:, 0])
        return bool(np.abs(products).max() <= 2 * self.slack)

"""A multiplication table as a matrix, whose defects are those of its sums-of-squares formula."""

from dataclasses import replace

import numpy as np

from drsp_alg.errors import InputError
from drsp_alg.matrices.defects import Defects, find_defects
from drsp_alg.matrices.expression import Expression
from drsp_alg.matrices.gram import Gram
from drsp_alg.matrices.matrix import ZERO, Matrix
from drsp_alg.matrices.orthogonality import formula_design

MAX_FLAWED_CELLS = 2**16
"""Cells of a table that has a zero, or a symbol twice in a column."""


def flawed_columns(table: Matrix) -> list[int]:
    """The columns with a zero or a repeated symbol. Their part of |z|^2 is never |x|^2 y_c^2."""
    ordered = np.sort(table.symbols, axis=0)
    flawed = (ordered[0] == ZERO) | (ordered[1:] == ordered[:-1]).any(axis=0)
    columns: list[int] = np.flatnonzero(flawed).tolist()
    return columns


def table_design(table: Matrix) -> Matrix:
    """`formula_design` for any table: a symbol twice in a column gives a sum of two terms."""
    names = [f"x{row}" for row in range(table.shape[0])]
    if not flawed_columns(table):
        return Matrix(*formula_design(table.symbols, table.signs), tuple(names))
    height = len(table.names)
    if max(table.symbols.size, height * table.shape[1] // 16) > MAX_FLAWED_CELLS:
        raise InputError(
            "a table with a zero or a repeated symbol is no formula, and this one is past the "
            f"limit of {MAX_FLAWED_CELLS} cells for listing its defects"
        )
    sums: dict[tuple[int, int], list[Expression]] = {}
    for row, column in np.argwhere(table.symbols != ZERO).tolist():
        term = Expression.symbol(names[row])
        cell = int(table.symbols[row, column]), column
        sums.setdefault(cell, []).append(term if table.signs[row, column] > 0 else -term)
    codes = np.zeros((height, table.shape[1]), np.int32)
    codes[tuple(np.array(list(sums)).T)] = np.arange(1, len(sums) + 1)
    return Matrix.from_values([Expression(), *map(Expression.sum, sums.values())], codes)


def table_defects(table: Matrix, design: Gram) -> Defects:
    """The defects of a table's design. Its norms must all be |x|^2, and not merely equal."""
    flawed = flawed_columns(table)
    usual = min(set(range(table.shape[1])).difference(flawed), default=0)
    return replace(find_defects(design), norms=flawed, usual=usual)

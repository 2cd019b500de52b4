"""Reducing a semi-orthogonal matrix to the ordered type (Proposition 8, repaired)."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import isqrt
from operator import index

import numpy as np

from drsp_alg.errors import InputError, InternalError
from drsp_alg.matrices.blocks import Obstruction, norm_obstruction, zero_or_repeat
from drsp_alg.matrices.matrix import MAX_CELLS, IntArray
from drsp_alg.matrices.orthogonality import repeated_symbol

_CHUNK = 2**14
"""Cells compared at a time: few enough to stay in the processor's cache."""


@dataclass(frozen=True)
class Reduction:
    """Orders under which ``table[rows[i]][columns[j]]`` depends only on ``i xor j``."""

    rows: list[int]
    columns: list[int]


def ordered_type(order: int) -> IntArray:
    """The table with symbol ``i xor j`` in cell (i, j); `order` is a power of two."""
    order = index(order)
    if order < 1 or order.bit_count() != 1 or order**2 > MAX_CELLS:
        raise InputError(f"order must be a power of two up to {isqrt(MAX_CELLS)}, got {order}")
    indices = np.arange(order, dtype=np.int32)
    return indices[:, None] ^ indices


def find_reduction(table: IntArray) -> Reduction | None:
    """Reduce a square table of any integers, or return None if it is not semi-orthogonal.

    Generators are chosen greedily, so they are independent, and the columns are sorted last.
    Every cell is compared with the ordered type before the answer is returned.
    """
    order = len(table)
    left = table[:, 0].tolist()
    row_of = dict(zip(left, range(order), strict=True))
    column_of = dict(zip(table[0].tolist(), range(order), strict=True))
    if len(row_of) < order or row_of.keys() != column_of.keys():
        return None
    rows, reached = [0], {0}
    for row in range(order):
        if row not in reached:
            generator = table[:, column_of[left[row]]]
            rows += [row_of.get(symbol, 0) for symbol in generator.take(rows).tolist()]
            reached.update(rows)
            if len(reached) < len(rows):
                return None
    columns = [column_of[left[row]] for row in rows]
    row_order = np.array(rows)
    if not _is_xor_table(table, table[row_order, 0], row_order.argsort(), np.argsort(columns)):
        return None
    return Reduction(rows, columns)


def _is_xor_table(table: IntArray, symbols: IntArray, down: IntArray, across: IntArray) -> bool:
    """Is ``table[r, c] == symbols[down[r] ^ across[c]]`` in every cell?"""
    if abs(table.strides[0]) < abs(table.strides[1]):
        table, down, across = table.T, across, down
    step = max(1, _CHUNK // len(table))
    return all(
        (symbols.take(down[top : top + step, None] ^ across) == table[top : top + step]).all()
        for top in range(0, len(table), step)
    )


def why_not_semi_orthogonal(symbols: IntArray) -> Obstruction:
    """Where a square pattern breaks Definition 2."""
    if obstruction := zero_or_repeat(symbols) or norm_obstruction(symbols):
        return obstruction
    if repeat := repeated_symbol(symbols.T):
        return Obstruction("product", repeat[2:], repeat[:2])
    row_of = np.empty(int(symbols.max()) + 1, np.int32)
    everywhere = np.arange(len(symbols))
    for c in _generator_columns(symbols):
        row_of[symbols[:, c]] = everywhere
        unmatched = symbols[row_of[symbols], everywhere] != symbols[:, c, None]
        if unmatched.any():
            d, r = divmod(int(unmatched.T.argmax()), len(symbols))
            return Obstruction("product", (r,), (min(c, d), max(c, d)))
    raise InternalError("a pattern could be neither reduced nor faulted")


def _generator_columns(symbols: IntArray) -> Iterator[int]:
    """Column 0, then columns whose operators carry row 0 everywhere.

    If these fit all columns then all columns fit each other, because a transitive abelian
    group contains every permutation that commutes with it. So a fault shows in one of them.
    """
    yield 0
    reached = symbols[:1, 0]
    for c in range(len(symbols)):
        if symbols[0, c] not in reached:
            yield c
            reached = np.union1d(reached, symbols[np.isin(symbols[:, 0], reached), c])

"""Orthogonality of real signed symbols, decided by multiplying the columns out.

Everything here holds identically in the symbols, and works on the two arrays of a `Matrix`.
"""

from collections.abc import Iterator

import numpy as np

from drsp_alg.errors import InputError
from drsp_alg.matrices.matrix import MAX_CELLS, ZERO, IntArray, SignArray

_AT_ONCE = 2**20
"""About how many products are held in memory together."""


def products(symbols: IntArray) -> Iterator[tuple[int, IntArray, IntArray]]:
    """For each column c, the cells (r, d), d > c, whose product with cell (r, c) is not zero.

    A long column comes several times, each time with all its products for some of the d.
    """
    filled, columns = symbols != ZERO, symbols.shape[1]
    counts = filled.sum(axis=1, keepdims=True)
    # Each row's filled columns packed to the left, so that zeros cost nothing.
    packed = np.full((len(symbols), int(counts.max())), -1, np.int32)
    numbers = np.broadcast_to(np.arange(columns, dtype=np.int32), symbols.shape)
    packed[np.arange(packed.shape[1]) < counts] = numbers[filled]
    for c in range(columns - 1):
        rows = np.flatnonzero(filled[:, c])
        others = packed[rows]
        step = max(columns // (others.size // _AT_ONCE + 1), 1)
        for start in range(c + 1, columns, step):
            later = (others >= start) & (others < start + step)
            yield c, np.repeat(rows, later.sum(axis=1)), others[later].astype(np.intp)


def failing_pairs(symbols: IntArray, signs: SignArray) -> Iterator[tuple[int, int]]:
    """Every pair of columns c < d whose inner product is not the zero polynomial."""
    base = int(symbols.max()) + 1
    for c, r, d in products(symbols):
        x, y = symbols[r, c].astype(np.int64), symbols[r, d].astype(np.int64)
        monomials = (d * base + np.minimum(x, y)) * base + np.maximum(x, y)
        terms = np.sort(2 * monomials + (signs[r, c] != signs[r, d]))
        starts = np.flatnonzero(np.diff(terms >> 1, prepend=-1))
        coefficients = np.add.reduceat(1 - 2 * (terms & 1), starts)
        for column in dict.fromkeys(((terms[starts[coefficients != 0]] >> 1) // base**2).tolist()):
            yield c, column


def unequal_norms(symbols: IntArray) -> list[int]:
    """The columns whose sum of squares differs from that of column 0."""
    ordered = np.sort(symbols, axis=0)
    return [int(c) for c in np.flatnonzero((ordered != ordered[:, :1]).any(axis=0))]


def is_orthogonal(symbols: IntArray, signs: SignArray) -> bool:
    """Are the columns pairwise orthogonal and of equal, non-zero norm?"""
    if (symbols == ZERO).all() or unequal_norms(symbols):
        return False
    return next(failing_pairs(symbols, signs), None) is None


def repeated_symbol(symbols: IntArray) -> tuple[int, int, int] | None:
    """Rows r < s and a column c with one symbol at both (r, c) and (s, c), if there are any."""
    ordered = np.sort(symbols.T, axis=1)
    repeats = (ordered[:, 1:] == ordered[:, :-1]) & (ordered[:, 1:] != ZERO)
    if not repeats.any():
        return None
    c, place = divmod(int(repeats.argmax()), repeats.shape[1])
    r, s = np.flatnonzero(symbols[:, c] == ordered[c, place])[:2].tolist()
    return r, s, c


def has_permutation_columns(symbols: IntArray) -> bool:
    """Does every column hold the same symbols, once each, and no zero?"""
    return not ((symbols == ZERO).any() or unequal_norms(symbols) or repeated_symbol(symbols))


def is_semi_orthogonal(symbols: IntArray) -> bool:
    """Definition 2: square, and any two columns differ by exchanging all rows in pairs."""
    order = len(symbols)
    if symbols.shape != (order, order) or not has_permutation_columns(symbols):
        return False
    columns = symbols.T.tolist()
    for c, first in enumerate(columns):
        for second in columns[:c]:
            facing = dict(zip(first, second, strict=True))
            if any(x == y or facing[y] != x for x, y in facing.items()):
                return False
    return True


def formula_design(symbols: IntArray, signs: SignArray) -> tuple[IntArray, SignArray]:
    """Turn a multiplication table into the matrix that is orthogonal exactly when it is valid.

    A table with +-z_k at (r, c) defines z_k as a sum of terms +-x_r y_c. So z = B y, where
    B has +-x_r at (k, c), and |z| = |x| |y| says that the columns of B are orthogonal with
    norm |x|. The table must have no zero, and no symbol twice in a column.
    """
    shape = int(symbols.max()) + 1, symbols.shape[1]
    if shape[0] * shape[1] > MAX_CELLS:
        raise InputError(
            f"the table has {shape[0]} symbols and {shape[1]} columns; "
            f"their product may be at most {MAX_CELLS}"
        )
    rows, columns = np.indices(symbols.shape)
    design, design_signs = np.full(shape, ZERO, np.int32), np.ones(shape, np.int8)
    design[symbols, columns] = rows
    design_signs[symbols, columns] = signs
    return design, design_signs


def is_formula(symbols: IntArray, signs: SignArray) -> bool:
    """Is this the table of a sums-of-squares formula, a signed intercalate matrix?"""
    if (symbols == ZERO).any() or repeated_symbol(symbols):
        return False
    return is_orthogonal(*formula_design(symbols, signs))

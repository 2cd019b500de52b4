"""All the inner products of a matrix with few distinct entries, as integer matrix products.

Write the matrix as the sum of x S_x over its distinct entries x, where S_x holds 0, 1 and -1.
The coefficient of conj(x) y in the inner product of columns c and d is then (S_x^T S_y)[c, d].
Each row adds 0, 1 or -1 to such a count, and there are at most 2^24 rows. So every partial sum
is an integer that single precision holds, and BLAS is exact in whatever order it adds.
"""

from collections import defaultdict
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from drsp_alg.matrices.expression import Expression
from drsp_alg.matrices.matrix import IntArray, Matrix

MAX_ENTRIES = 64
"""Distinct entries, up to sign."""

MAX_STEPS = 2**39

_MAX_COLUMNS = 4096
_STEPS_TO_START = 2**20

Counts = NDArray[np.float32]


def count_steps(matrix: Matrix) -> int | None:
    """The multiplications that this method takes, with its overhead; None past its limits."""
    (rows, columns), entries = matrix.shape, len(matrix.names)
    steps = entries**2 * (rows * columns * (columns + 256) + _STEPS_TO_START)
    within = entries <= MAX_ENTRIES and columns <= _MAX_COLUMNS and steps <= MAX_STEPS
    return steps if within else None


def _layer(matrix: Matrix, entry: int) -> Counts:
    return np.asarray((matrix.symbols == entry) * matrix.signs, np.float32)


def failing_symbol_pairs(matrix: Matrix) -> IntArray:
    """The pairs of columns c < d of real signed symbols whose inner product is not zero."""
    failing = np.zeros((matrix.shape[1],) * 2, bool)
    for x in range(len(matrix.names)):
        layer = _layer(matrix, x)
        failing |= layer.T @ layer != 0
        for y in range(x):
            counts = layer.T @ _layer(matrix, y)
            failing |= counts != -counts.T  # x y and y x are one monomial
    return np.argwhere(np.triu(failing, 1))


def label_inner_products(matrix: Matrix, product: Callable[[int, int], Expression]) -> IntArray:
    """A label at [c, d], c <= d, that only equal inner products share. Label 0 is for zero.

    `product(x, y)` is the conjugate of entry number x times entry number y.
    """
    entries, (rows, columns) = len(matrix.names), matrix.shape
    # For each product, up to sign: where among the pairs (x, y) it arises, and with which sign.
    sources: defaultdict[Expression, Counts]
    sources = defaultdict(lambda: np.zeros((entries, entries + 1), np.float32))
    for x, y in np.ndindex(entries, entries):
        sign, size = product(x, y).split_sign()
        sources[size][x, y] = sign
    labels = np.zeros((columns, columns), np.int64)
    for signs in sources.values():
        counts = np.zeros((columns, columns), np.float32)
        for x in np.flatnonzero(signs.any(axis=1)).tolist():
            counts += _layer(matrix, x).T @ (signs[x][matrix.symbols] * matrix.signs)
        occurs = np.triu(counts != 0)
        refined = labels[occurs] * (2 * rows + 1) + counts[occurs].astype(np.int64)
        labels[occurs] = labels.max() + 1 + np.unique(refined, return_inverse=True)[1]
    return labels

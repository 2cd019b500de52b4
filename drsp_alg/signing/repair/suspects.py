"""Where to look in a matrix of signed symbols, when no repair says so."""

import numpy as np

from drsp_alg.matrices.defects import Defects
from drsp_alg.matrices.matrix import ZERO, Matrix

_MAX_PAIRS = 2**12
_MAX_PRODUCTS = 2**21


def suspect_cells(matrix: Matrix, defects: Defects) -> list[tuple[int, int]]:
    """The cells most of whose products fail to cancel, if they are few."""
    most_pairs = min(_MAX_PAIRS, _MAX_PRODUCTS // matrix.shape[0])
    if matrix.expressions is not None or len(defects.pairs) > most_pairs:
        return []
    symbols, signs = matrix.symbols, matrix.signs
    blame = np.zeros(matrix.shape, np.int32)
    for c, d in defects.pairs.tolist():
        x, y = np.sort(symbols[:, [c, d]], axis=1).T.astype(np.int64)
        _, monomial = np.unique(x * len(matrix.names) + y, return_inverse=True)
        sums = np.bincount(monomial, signs[:, c] * signs[:, d] * (x != ZERO))
        blame[:, [c, d]] += ((sums[monomial] != 0) & (x != ZERO))[:, None]
    products = np.maximum((symbols != ZERO).sum(axis=1, keepdims=True) - 1, 0)
    cells = np.argwhere(3 * blame > 2 * products)
    return [(r, c) for r, c in cells.tolist()] if len(cells) <= max(matrix.shape) else []

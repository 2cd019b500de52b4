"""Random small tables of signed integers, and the definitions evaluated at random integers.

In a table, k is the symbol named k, -k its negative, and 0 the number zero. The oracles take a
stack of tables, so that brute force stays quick. Nothing here uses the package.
"""

from itertools import product

import numpy as np

from tests.designs import cayley_dickson, shuffled

POINTS = np.random.default_rng(0).integers(1000, 100_000, (2, 32))
POINTS[:, 0] = 0
FACTORS = np.random.default_rng(1).integers(100, 5000, (2, 16))

DESIGNS = [
    cayley_dickson(2),
    cayley_dickson(4)[:, :2],
    cayley_dickson(4)[:, :3],
    np.eye(3, dtype=int),
    np.array([[1, 1], [1, -1]]),
    np.array([[1, 0], [0, 1], [2, 0], [0, 2]]),
    np.array([[1, 2, 0], [-2, 1, 0], [0, 0, 1], [0, 0, 2]]),
    np.array([[1, 1, 2], [1, -1, 2], [2, 2, -1], [2, -2, -1]]),
    np.array([[1, 1, 1], [1, -1, 1], [1, 1, -1], [1, -1, -1]]),
    np.array([[1, 2], [-2, 1], [0, 0]]),
    np.array([[1], [2], [1]]),
]
FORMULAS = [
    *(cayley_dickson(4)[:rows, :columns] for rows in (1, 2, 3) for columns in (1, 2, 3, 4)),
    np.array([[1, 2], [3, 4]]),
    np.array([[1, 2, 3], [-2, 1, 4]]),
]


def draw(rng, seeds):
    """One of the seeds with up to three slips, or else noise. Either may be transposed."""
    if rng.random() < 0.25:
        top = rng.integers(1, 4)
        table = rng.integers(-top, top + 1, rng.integers(1, [5, 4]))
    else:
        table = shuffled(seeds[rng.integers(len(seeds))], rng.integers(2**32))
        for cell in rng.integers(table.size, size=rng.integers(4)):
            table.flat[cell] = -table.flat[cell] if rng.random() < 0.6 else rng.integers(-4, 5)
    if not table.any():
        table[0, 0] = 1
    return table.T.copy() if rng.random() < 0.3 else table


def grams(tables):
    """The inner products along the longer side, at each point: [point, ..., c, d]."""
    values = np.sign(tables) * POINTS[:, np.abs(tables)]
    if tables.shape[-1] > tables.shape[-2]:
        values = values.swapaxes(-1, -2)
    return values.swapaxes(-1, -2) @ values


def orthogonal(tables):
    gram = grams(tables)
    norm = gram[..., :1, :1]
    return ((gram == norm * np.eye(gram.shape[-1], dtype=int)) & (norm != 0)).all(axis=(0, -1, -2))


def composes(tables):
    """Does |x|^2 |y|^2 = |z|^2? A zero drops its term."""
    x, y = FACTORS[0, : tables.shape[-2]], FACTORS[1, : tables.shape[-1]]
    terms = np.sign(tables) * np.outer(x, y)
    sums = [(terms * (np.abs(tables) == k)).sum(axis=(-1, -2)) for k in np.unique(np.abs(tables))]
    return sum(z * z for z in sums) == (x @ x) * (y @ y)


def signings(table):
    """The table under every choice of signs for its non-zero cells."""
    filled = np.flatnonzero(table)
    bits = np.arange(2 ** len(filled))[:, None] >> np.arange(len(filled)) & 1
    stack = np.tile(table.ravel(), (len(bits), 1))
    stack[:, filled] *= 1 - 2 * bits
    return stack.reshape(-1, *table.shape)


def neighbours(table, values):
    """The table with any one or two cells set to any of the values."""
    cells, new = np.array(list(product(range(table.size), values))).T
    first, second = np.triu_indices(len(cells))
    wanted = (cells[first] != cells[second]) | (first == second)
    wanted &= (new[first] != table.flat[cells[first]]) & (new[second] != table.flat[cells[second]])
    stack = np.tile(table.ravel(), (wanted.sum(), 1))
    for moves in first[wanted], second[wanted]:
        stack[np.arange(len(stack)), cells[moves]] = new[moves]
    return stack.reshape(-1, *table.shape)

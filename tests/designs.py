"""Orthogonal matrices for the tests, as signed integers, built without the package."""

import numpy as np


def cayley_dickson(order):
    """The multiplication table of the algebra of this dimension, with unit e_k written k + 1."""

    def sign(i, j, size):
        half = size // 2
        if size == 1:
            return 1
        if i < half:
            return sign(i, j, half) if j < half else sign(j - half, i, half)
        conjugate = 1 if j % half == 0 else -1
        if j < half:
            return conjugate * sign(i - half, j, half)
        return -conjugate * sign(j - half, i - half, half)

    return np.array(
        [[sign(i, j, order) * ((i ^ j) + 1) for j in range(order)] for i in range(order)]
    )


def shuffled(table, seed):
    """Rows, columns and symbols permuted and negated at random."""
    rng = np.random.default_rng(seed)
    rows, columns, count = *table.shape, np.abs(table).max()
    symbols = np.append(0, (rng.permutation(count) + 1) * rng.choice([1, -1], count))
    mixed = (np.sign(table) * symbols[np.abs(table)])[rng.permutation(rows)]
    signs = np.outer(rng.choice([1, -1], rows), rng.choice([1, -1], columns))
    return mixed[:, rng.permutation(columns)] * signs


def numerically_orthogonal(table):
    """Is M^T M scalar at a fixed, generic integer point?"""
    point = np.append(0, np.random.default_rng(0).integers(10**5, 10**7, np.abs(table).max()))
    matrix = np.sign(table) * point[np.abs(table)]
    gram = matrix.T @ matrix
    return bool(gram[0, 0] and (gram == gram[0, 0] * np.eye(len(gram), dtype=int)).all())


def composes(table):
    """Does |x|^2 |y|^2 = |z|^2 hold at a fixed, generic integer point?"""
    rng = np.random.default_rng(0)
    x, y = (rng.integers(100, 5000, size) for size in table.shape)
    z = np.zeros(np.abs(table).max() + 1, np.int64)
    np.add.at(z, np.abs(table), np.sign(table) * np.outer(x, y))
    return bool(z @ z == (x @ x) * (y @ y))


def as_text(table, separator=" ", stem="a"):
    def entry(k):
        return f"{'-' * (k < 0)}{stem}{abs(k)}" if k else "0"

    return "".join(separator.join(map(entry, row)) + "\n" for row in table.tolist())


def sylvester(order):
    """The Hadamard matrix with the parity of i & j for its signs."""
    i = np.arange(order)
    return 1 - 2 * (np.bitwise_count(i[:, None] & i).astype(int) % 2)

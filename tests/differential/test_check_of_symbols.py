"""`check` on signed symbols, against evaluation at random integers and brute force."""

from collections import Counter
from itertools import combinations

import numpy as np
import pytest

from drsp_alg import Matrix, check
from tests.designs import cayley_dickson, shuffled
from tests.differential.signed_integers import (
    DESIGNS,
    FORMULAS,
    composes,
    draw,
    grams,
    neighbours,
    orthogonal,
    signings,
)


def mended(table, cells):
    result = table.copy()
    for row, column, entry in cells:
        assert result[row, column] != int(entry)
        result[row, column] = int(entry)
    return result


def assert_defects(table, report):
    gram = grams(table)
    pairs = combinations(range(gram.shape[-1]), 2)
    assert report.failing_pairs == [[c, d] for c, d in pairs if gram[:, c, d].any()]
    norms = gram[0].diagonal().tolist()
    usual = Counter(filter(None, norms)).most_common(1)[0][0]
    assert report.unequal_norms == [c for c, norm in enumerate(norms) if norm != usual]
    assert report.orthogonal == orthogonal(table)


def assert_repair(table, report, holds, values):
    """The repair and its ties hold, and claim no more than brute force finds. Returns the kind."""
    resigned = signings(table)
    signable = holds(resigned)
    assert not (report.unsignable and signable.any())
    nearby = neighbours(table, values)
    right = np.concatenate([nearby[holds(nearby)], resigned[signable]])
    if not len(right):
        assert report.repair is None
        return "none"
    distances = (right != table).sum(axis=(1, 2))
    nearest = right[distances == distances.min()]
    repair = report.repair
    listed = [mended(table, cells) for cells in (repair.cells, *repair.others)]
    assert all(map(holds, listed)) and len(repair.cells) == distances.min()
    assert len({it.tobytes() for it in listed}) == len(listed) == repair.ties

    def without_new_symbols(tables):
        return {np.where(np.isin(abs(it), abs(table)), it, 99).tobytes() for it in tables}

    assert without_new_symbols(listed) == without_new_symbols(nearest)
    assert not repair.unique or (repair.ties == 1 and repair.minimal)
    return len(repair.cells), repair.minimal


@pytest.mark.parametrize("seed", range(4))
def test_matrices_with_zeros_and_repeats_tall_or_wide(seed):
    rng, seen = np.random.default_rng(seed), set()
    for case in range(400):
        table = draw(rng, DESIGNS)
        report = check(Matrix.from_numpy(table))
        assert_defects(table, report)
        assert report.valid_as_table == (not report.orthogonal and composes(table))
        if report.orthogonal:
            seen.add("yes")
        elif case % 2:
            values = np.unique([0, *table.flat, *-table.ravel()])
            seen.add(assert_repair(table, report, orthogonal, values))
    assert seen >= {"yes", "none", (1, True), (2, True)}


@pytest.mark.parametrize("seed", range(4))
def test_multiplication_tables(seed):
    rng, seen = np.random.default_rng(seed), set()
    for case in range(250):
        table = draw(rng, FORMULAS)
        report = check(Matrix.from_numpy(table), as_table=True)
        assert report.orthogonal == composes(table)
        assert report.orthogonal == (not report.failing_pairs and not report.unequal_norms)
        if report.orthogonal:
            seen.add("yes")
        elif case % 2:
            values = np.unique([*table.flat, *-table.ravel(), 11, -11, 12])
            seen.add(assert_repair(table, report, composes, values[values != 0]))
    assert seen >= {"yes", "none", (1, True), (2, True)}


@pytest.mark.parametrize("seed", range(40))
def test_large_designs_with_few_symbols(seed):
    """These go through BLAS."""
    rng = np.random.default_rng(seed)
    hadamard = np.sign(cayley_dickson(8))
    table = shuffled(np.kron(np.kron(hadamard, hadamard), DESIGNS[seed % len(DESIGNS)]), seed)
    slips = seed % 3
    table.flat[rng.integers(table.size, size=slips)] = rng.integers(-2, 3, slips)
    report = check(Matrix.from_numpy(table))
    assert_defects(table, report)
    if not report.orthogonal:
        assert len(report.repair.cells) <= slips and orthogonal(mended(table, report.repair.cells))

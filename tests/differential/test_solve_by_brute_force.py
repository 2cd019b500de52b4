"""`solve`, against trying every choice of signs at random integers."""

import numpy as np
import pytest

from drsp_alg import Matrix, UndecidedError, solve
from drsp_alg.signing.solve import solve_by_paper
from tests.designs import cayley_dickson, shuffled
from tests.differential.signed_integers import (
    DESIGNS,
    FORMULAS,
    composes,
    draw,
    orthogonal,
    signings,
)
from tests.oracles import refutes, sat_signable


def assert_answer(table, answer, holds):
    assert answer.solvable == holds(signings(table)).any()
    if answer.solvable:
        assert holds(np.abs(table) * answer.signs)
    elif answer.refutation:
        assert refutes(np.abs(table), answer.refutation)
    else:
        assert answer.obstruction.cells()


def has_repeat(table):
    lines = table if table.shape[1] > table.shape[0] else table.T
    return any(len(set(abs(line[line != 0]))) < np.count_nonzero(line) for line in lines)


@pytest.mark.parametrize("seed", range(2))
def test_patterns(seed):
    rng, seen = np.random.default_rng(seed), set()
    for _ in range(600):
        table = draw(rng, DESIGNS)
        try:
            answer = solve(Matrix.from_numpy(table))
        except UndecidedError:
            assert has_repeat(table)
            continue
        assert_answer(table, answer, orthogonal)
        seen.add(answer.solvable)
    assert seen == {True, False}


@pytest.mark.parametrize("seed", range(2))
def test_tables(seed):
    rng, seen = np.random.default_rng(seed), set()
    for _ in range(400):
        table = draw(rng, FORMULAS)
        answer = solve(Matrix.from_numpy(table), as_table=True)
        assert_answer(table, answer, composes)
        seen.add(answer.solvable)
    assert seen == {True, False}


def test_the_method_of_the_paper():
    rng, seen = np.random.default_rng(0), set()
    for case in range(120):
        order = int(rng.choice([1, 2, 3, 4], p=[0.2, 0.3, 0.35, 0.15]))
        table = np.stack([rng.permutation(order) + 1 for _ in range(order)], axis=1)
        if order != 3 and case % 2:
            table = shuffled(cayley_dickson(order), case)
        answer, _ = solve_by_paper(Matrix.from_numpy(table))
        assert_answer(table, answer, orthogonal)
        seen.add((order, answer.solvable))
    assert seen >= {(1, True), (2, True), (2, False), (3, False), (4, True), (4, False)}


def test_patterns_past_brute_force_against_a_sat_solver():
    """No pattern small enough for brute force needs a refutation; these often do."""
    rng, seen = np.random.default_rng(0), set()
    for case in range(150):
        columns = rng.choice(16, rng.integers(5, 10), replace=False)
        table = shuffled(cayley_dickson(16)[:, columns], case)
        answer = solve(Matrix.from_numpy(table))
        assert answer.solvable == sat_signable(np.abs(table))
        if answer.solvable:
            assert orthogonal(np.abs(table) * answer.signs)
        else:
            assert refutes(np.abs(table), answer.refutation)
        seen.add(answer.solvable)
    assert seen == {True, False}

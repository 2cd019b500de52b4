from itertools import product

import numpy as np
import pytest

from drsp_alg import InputError, InternalError, radon
from drsp_alg.linalg import QuadraticForm, least_order
from drsp_alg.linalg.dense import over_gf2


def largest_singular_dimension(coefficients):
    """Grow every subspace on which the form vanishes, one dimension at a time."""
    vectors = np.array(list(product((0, 1), repeat=len(coefficients))))
    zeros = {k for k, x in enumerate(vectors) if x @ coefficients @ x % 2 == 0}
    spaces, dimension = {frozenset([0])}, -1
    while spaces:
        larger = {space | {x ^ v for x in space} for space in spaces for v in zeros - space}
        spaces, dimension = {space for space in larger if space <= zeros}, dimension + 1
    return dimension


def test_the_subspace_is_a_largest_one_for_any_form():
    random = np.random.default_rng(0)
    for _ in range(120):
        size = random.integers(1, 6)
        coefficients = (random.random((size, size)) < random.random()).astype(np.uint8)
        basis = QuadraticForm(over_gf2(coefficients)).singular_subspace().astype(int)
        assert len(basis) == largest_singular_dimension(coefficients)
        span = {tuple(np.dot(c, basis) % 2) for c in product((0, 1), repeat=len(basis)) if c}
        assert len(span) == (2 ** len(basis) if len(basis) else 0)
        assert not any(np.array(x) @ coefficients @ x % 2 for x in span)


def test_the_form_counts_the_signs_of_a_square():
    form = QuadraticForm.from_operators(6)
    for x in product((0, 1), repeat=6):
        assert form.value(x) == sum(x) * (sum(x) + 1) // 2 % 2


@pytest.mark.parametrize("columns", [*range(1, 27), 70, 129])
def test_the_least_order_inverts_the_radon_function(columns):
    order = least_order(columns)
    assert radon(order) >= columns
    assert order == 1 or radon(order // 2) < columns


def test_a_decomposition_that_stops_early_is_caught(monkeypatch):
    monkeypatch.setattr(QuadraticForm, "_make_singular", lambda *arguments: None)
    with pytest.raises(InternalError):
        least_order(4)


@pytest.mark.parametrize("columns", [0, 1025])
def test_the_limit(columns):
    with pytest.raises(InputError, match="from 1 to 1024"):
        least_order(columns)


@pytest.mark.parametrize("vector", [[], [1], [1, 1, 1, 1], [2, 0, 0], [[1, 0, 0]], list("101")])
def test_what_is_not_a_vector_of_the_space_is_refused(vector):
    with pytest.raises(InputError, match="3 values, each 0 or 1"):
        QuadraticForm.from_operators(3).value(vector)


@pytest.mark.parametrize("kind", [bool, float])
def test_a_vector_may_be_of_a_type_that_galois_refuses(kind):
    form = QuadraticForm.from_operators(3)
    assert [form.value(np.array(x, kind)) for x in ([1, 0, 1], [1, 1, 1])] == [1, 0]

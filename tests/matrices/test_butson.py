from fractions import Fraction
from random import Random

import numpy as np
import pytest

from drsp_alg import Matrix, check
from drsp_alg.matrices.butson import Butson
from drsp_alg.matrices.expression import IMAGINARY_UNIT, PI, Expression


def of_powers(powers, order):
    """The matrix with these powers of a root of unity over sqrt(7), and zero for -1."""
    scale = Expression.number(Fraction(1, 7)).sqrt()
    turns = (IMAGINARY_UNIT * PI * Expression.number(Fraction(2 * k, order)) for k in range(order))
    return Matrix.from_values([Expression(), *(scale * it.exp() for it in turns)], powers + 1)


def fourier(order):
    return np.outer(range(order), range(order)) % order


@pytest.mark.parametrize("order", [9, 10, 12, 15, 16, 21])
def test_the_defects_are_those_that_numpy_finds(order):
    random = Random(order)
    for faults in range(4):
        powers = fourier(order)
        for _ in range(faults):
            powers[random.randrange(order), random.randrange(order)] = random.randrange(-1, order)
        matrix = of_powers(powers, order)
        assert Butson.from_matrix(matrix)
        cells = np.exp(2j * np.pi * powers / order) * (powers >= 0)
        products = cells.conj().T @ cells
        report = check(matrix)
        assert report.failing_pairs == np.argwhere(np.triu(abs(products) > 1e-9, 1)).tolist()
        assert report.unequal_norms == np.flatnonzero((powers < 0).any(axis=0)).tolist()
        assert report.deviation == pytest.approx(
            abs(products - order * np.eye(order)).max() / order, abs=1e-12
        )


def test_a_sum_that_is_small_is_not_taken_for_zero():
    powers = fourier(128)
    assert check(of_powers(powers, 128)).orthogonal
    powers[3, 5] += 1
    report = check(of_powers(powers, 128))
    assert len(report.failing_pairs) == 127 and report.deviation < 1e-3
    assert report.suspects == ((3, 5),)


def test_entries_of_two_sizes_are_left_to_other_methods():
    values = [Expression.number(2).sqrt(), IMAGINARY_UNIT]
    assert Butson.from_matrix(Matrix.from_values(values, [[0, 1], [1, 0]])) is None

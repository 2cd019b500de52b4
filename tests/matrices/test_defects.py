from fractions import Fraction

import numpy as np
import pytest

from drsp_alg import InputError, Matrix, parse
from drsp_alg.matrices import blas, defects
from drsp_alg.matrices.defects import find_defects
from drsp_alg.matrices.expression import IMAGINARY_UNIT, ONE, PI, Expression
from drsp_alg.matrices.gram import LONGEST_SUM, Gram
from tests.designs import sylvester


def of_numbers(rows):
    values = [Expression.number(Fraction(x)) for row in rows for x in row]
    return Matrix.from_values(values, np.arange(len(values)).reshape(len(rows), -1))


def fourier(order):
    turn = IMAGINARY_UNIT * PI * Expression.number(Fraction(2, order))
    roots = [(turn * Expression.number(k)).exp() for k in range(order)]
    return roots, np.outer(range(order), range(order)) % order


@pytest.mark.parametrize("bits", [5, 11, 12, 13, 25, 26, 27, 40, 200])
def test_a_defect_of_one_is_seen_on_both_sides_of_each_floating_point_type(bits):
    n = 2**bits
    assert not find_defects(Gram(of_numbers([[n + 1, n], [-n, n + 1]])))
    found = find_defects(Gram(of_numbers([[n + 1, n - 1], [-n, n]])))
    assert (found.pairs.tolist(), found.norms) == ([[0, 1]], [1])
    assert found.deviation == pytest.approx(4 * n / ((n + 1) ** 2 + n**2))


def test_a_defect_too_small_for_floating_point_is_still_a_defect():
    found = find_defects(Gram(of_numbers([[1, Fraction(1, 10**400)], [0, 1]])))
    assert found.pairs.tolist() == [[0, 1]] and found.deviation > 0


@pytest.mark.parametrize("order", [45, 47, 48])
def test_a_fourier_matrix_with_two_entries_exchanged(order):
    roots, table = fourier(order)
    assert not find_defects(Gram(Matrix.from_values(roots, table)))
    table[[1, 2], 7] = table[[2, 1], 7]
    values = np.exp(2j * np.pi * table / order)
    excess = np.abs(np.triu(values.conj().T @ values, 1))
    found = find_defects(Gram(Matrix.from_values(roots, table)))
    assert found.pairs.tolist() == np.argwhere(excess > 1e-9).tolist() and not found.norms
    assert found.deviation == pytest.approx(excess.max() / order)


@pytest.mark.parametrize("seed", range(20))
def test_a_label_is_shared_only_by_equal_inner_products(seed):
    rng = np.random.default_rng(seed)
    z, a = Expression.symbol("z", is_complex=True), Expression.symbol("a")
    values = [Expression(), z, -z, z.conjugate(), a, -a, IMAGINARY_UNIT * a, a + z]
    gram = Gram(Matrix.from_values(values, rng.integers(len(values), size=(2, 12))))
    labels = blas.label_inner_products(gram.matrix, lambda x, y: gram.conjugate(x) * gram.value(y))
    meanings = {0: Expression()}
    for c, d in zip(*np.triu_indices(12), strict=True):
        assert meanings.setdefault(labels[c, d], gram.entry(c, d)) == gram.entry(c, d)


def test_a_large_hadamard_matrix_with_an_irrational_factor():
    size = ONE / Expression.number(512).sqrt()
    table = (sylvester(512) < 0).astype(int)
    assert not find_defects(Gram(Matrix.from_values([size, -size], table)))
    table[5, 9] ^= 1
    found = find_defects(Gram(Matrix.from_values([size, -size], table)))
    assert len(found.pairs) == 511 and (found.pairs == 9).any(axis=1).all()


def long_entries():
    return [Expression.sum(map(Expression.symbol, names)) ** 7 for names in ("abcd", "cdef")]


def test_a_point_settles_what_would_be_long_to_multiply_out(monkeypatch):
    x, y = long_entries()
    monkeypatch.setattr(defects, "MAX_TERM_PRODUCTS", 0)
    gram = Gram(Matrix.from_values([x, y, x + y], [[0, 1], [1, 2]]))
    found = find_defects(gram)
    assert (found.pairs.tolist(), found.norms) == ([[0, 1]], [1])
    assert gram.brief(0, 1).startswith("too long to show")
    with pytest.raises(InputError, match="products of terms; the limit is 0"):
        find_defects(Gram(Matrix.from_values([x, y, -y], [[0, 1], [2, 0]])))


def test_what_a_point_cannot_settle_is_multiplied_out():
    x, y = long_entries()
    assert not find_defects(Gram(Matrix.from_values([x, y, -y], [[0, 1], [2, 0]])))


@pytest.mark.parametrize(
    "matrix",
    [
        of_numbers([[Fraction(1, 10**8 + 2 * k + c) for c in (0, 1)] for k in range(700)]),
        Matrix.from_numpy(np.arange(1, 2001).reshape(-1, 2)),
        parse("(a+b+c)^4 (a+b+d)^4\n1 0"),
    ],
    ids=["fractions", "symbols", "powers"],
)
def test_a_long_inner_product_is_shown_in_brief(matrix):
    assert len(Gram(matrix).brief(0, 1)) < LONGEST_SUM + 20 < len(Gram(matrix).spell(0, 1))

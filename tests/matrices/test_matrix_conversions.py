import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from drsp_alg import check
from drsp_alg.errors import InputError
from drsp_alg.matrices.matrix import Matrix
from drsp_alg.matrices.symbolic import from_sympy, to_sympy
from tests.designs import cayley_dickson

a, t = sympy.symbols("a t", real=True)
z = sympy.Symbol("z")
ATOMS = [
    a,
    z,
    sympy.conjugate(z),
    sympy.exp(sympy.I * t),
    sympy.I,
    sympy.sqrt(6),
    1 / sympy.sqrt(2),
]
TERMS = st.lists(st.sampled_from([*ATOMS, -1, 3]), max_size=3).map(lambda it: sympy.Mul(*it))
SUMS = st.lists(TERMS, max_size=3).map(lambda it: sympy.Add(*it))


@given(SUMS, SUMS)
def test_arithmetic_agrees_with_sympy(x, y):
    first, second, _ = from_sympy(sympy.Matrix([[x, y, sympy.conjugate(z)]]))[0]
    product = first.conjugate() * second - first
    expected = sympy.expand(sympy.conjugate(x) * y - x)
    assert sympy.expand(to_sympy(product).rewrite(sympy.exp) - expected) == 0
    assert bool(product) == (expected != 0)
    if second:
        assert not first * second / second - first


def test_numpy_round_trip():
    table = cayley_dickson(8) * (np.abs(cayley_dickson(8)) < 8)
    assert (Matrix.from_numpy(table).to_numpy() == table).all()
    assert Matrix.from_numpy(np.array([[-128, 0]], np.int8)).entries() == [["-128", "0"]]


def test_sympy_round_trip():
    exact = sympy.Matrix([[a, z / sympy.sqrt(2)], [-sympy.conjugate(z), 0]])
    assert Matrix.from_sympy(exact).to_sympy() == exact
    plain = Matrix.from_sympy(sympy.Matrix([[a, z], [-z, a]]))
    assert plain.expressions is None and plain.entries() == [["a", "z"], ["-z", "a"]]


@pytest.mark.parametrize("entry", [sympy.Float(0.5), sympy.log(a), sympy.cbrt(a), sympy.E**a**a])
def test_inexact_sympy_entries_are_refused(entry):
    with pytest.raises(InputError, match=r"not an exact polynomial|exponent"):
        Matrix.from_sympy(sympy.Matrix([[entry]]))


def test_expressions_do_not_convert_to_integers():
    with pytest.raises(InputError, match="to_sympy"):
        Matrix.from_sympy(sympy.Matrix([[2 * a]])).to_numpy()


def test_equality_ignores_spelling_and_nothing_else():
    table = [[0, 1], [1, -1]]
    matrix = Matrix.from_symbols(table, ["α₁", "b"])
    assert matrix == Matrix.from_symbols([[1, 0], [0, -1]], ["b", r"\alpha_{1}"])
    assert matrix != Matrix.from_symbols(table, ["α₀₁", "b"])
    assert matrix != matrix.with_signs([[1, -1], [1, 1]])
    assert matrix != Matrix.from_symbols([[0, 1]], ["α₁", "b"])


def test_jupyter_shows_latex_in_which_names_stay_text():
    shown = Matrix.from_symbols([[0, 1]], ["a10", r"$\input{x}"])._repr_latex_()
    assert shown.startswith(r"$\begin{pmatrix}a_{10} & \text{")
    assert r"\input" not in shown and shown.count("$") == 2
    assert Matrix.from_numpy(np.ones((99, 99), int))._repr_latex_().count(r"\cdots") == 32


def test_quotients_roots_and_cosines_make_the_round_trip():
    exact = sympy.Matrix([[t / a, sympy.sqrt(1 - a**2)], [sympy.cos(sympy.pi / 7), sympy.sin(t)]])
    assert Matrix.from_sympy(exact).to_sympy() == exact


@pytest.mark.parametrize(
    ("assumptions", "orthogonal"),
    [
        ({}, True),
        ({"real": True}, True),
        ({"positive": True}, True),
        ({"integer": True}, True),
        ({"zero": True}, True),
        ({"imaginary": True}, False),
        ({"complex": True}, False),
        ({"real": False}, False),
    ],
)
def test_assumptions_on_a_symbol_are_honoured(assumptions, orthogonal):
    b = sympy.Symbol("b", **assumptions)
    matrix = sympy.Matrix([[a, b], [-b, a]])
    if assumptions:
        assert (sympy.expand((matrix.H * matrix)[0, 1]) == 0) == orthogonal
    assert check(Matrix.from_sympy(matrix)).orthogonal == orthogonal


def test_an_imaginary_symbol_can_make_a_matrix_orthogonal():
    b = sympy.Symbol("b", imaginary=True)
    assert check(Matrix.from_sympy(sympy.Matrix([[a, b], [b, a]]))).orthogonal


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        (sympy.Symbol("A", commutative=False), "commutative=False"),
        (sympy.Symbol("x", finite=False), "finite"),
        (sympy.MatrixSymbol("M", 2, 2)[0, 0], "not a plain sympy symbol"),
        (sympy.cos(sympy.pi * sympy.Symbol("k", integer=True) / 2), "k is integer"),
        (sympy.Abs(1 + sympy.Symbol("u", positive=True) * a), "u is nonnegative"),
    ],
)
def test_assumptions_that_cannot_be_honoured_are_refused(entry, message):
    with pytest.raises(InputError, match=message):
        Matrix.from_sympy(sympy.Matrix([[entry]]))

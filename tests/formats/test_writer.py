import csv
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from drsp_alg.errors import InputError
from drsp_alg.formats.writer import STYLES, render
from drsp_alg.matrices.matrix import Matrix
from drsp_alg.reading import parse
from tests.designs import cayley_dickson

NAMES = [
    ("a0", "a1", "a10"),
    ("1", "2", "3"),
    ("i", "j", "e"),
    (r"\alpha_{011}", "α₀", "s[0]"),
    ("one", "x(2)", "a[-3]"),
]


@given(
    arrays(np.int8, array_shapes(min_dims=2, max_dims=2, max_side=4), elements=st.integers(-3, 3)),
    st.sampled_from(NAMES),
)
def test_signed_symbols_read_back(table, names):
    matrix = Matrix(np.abs(table) - 1, np.where(table < 0, -1, 1), names)
    for style in STYLES:
        again = parse(render(matrix, style))
        assert again == matrix
        assert style == "latex" or again.entries() == matrix.entries()


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(
    ("text", "choices"),
    [
        ("0 1\n1 -0", {}),
        ("0 1\n-1 0", {"zero": "symbol"}),
        ("0 1\n1 0", {"zero": "number"}),
        ("0", {"zero": "symbol"}),
        ("a w\nw* -a", {"real": ("a",)}),
        ("1 i\ni 1", {"imaginary": "i"}),
        ("i/2, (a-b*)*b/sqrt(2)\n-a*exp(j*t), 3", {"imaginary": "j"}),
    ],
)
def test_ambiguous_and_exact_entries_read_back(style, text, choices):
    matrix = parse(text, **choices)
    assert parse(render(matrix, style)) == matrix


def test_other_tools_can_read_the_output():
    matrix = Matrix.from_numpy(cayley_dickson(4))
    assert np.array(json.loads(render(matrix, "json")), int).tolist() == cayley_dickson(4).tolist()
    rows = list(csv.reader(render(matrix, "csv").splitlines()))
    assert np.array(rows, int).tolist() == cayley_dickson(4).tolist()


def test_latex_sets_indices_as_subscripts_and_wide_matrices_as_arrays():
    assert "a_{10} & \\alpha_{0}" in render(parse("a10 α₀\n-α₀ a10"), "latex").replace("  ", " ")
    assert "{array}" in render(Matrix.from_numpy(cayley_dickson(16)), "latex")


def test_no_csv_cell_is_a_formula():
    cells = [
        cell for row in csv.reader(render(parse("a b\n-b a"), "csv").split("\n")) for cell in row
    ]
    assert " -b" in cells and not any(cell[0] in "=+-@" for cell in cells)


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("name", ["=cmd()", r"\input{x}", "a & b", ""])
def test_a_name_that_is_not_one_is_never_written(style, name):
    with pytest.raises(InputError, match="cannot be written"):
        render(Matrix.from_symbols([[0, 1], [1, 0]], [name, "y"]), style)


@pytest.mark.parametrize("style", STYLES)
def test_a_symbol_i_among_integers_reads_back_as_a_symbol(style):
    matrix = Matrix.from_symbols([[0, 1, 2], [1, 2, 0], [2, 0, 1]], ["1", "2", "i"])
    again = parse(render(matrix, style))
    assert again.expressions is None and again.entries() == matrix.entries()

import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from drsp_alg.errors import InputError
from drsp_alg.formats.writer import render
from drsp_alg.reading import parse
from tests.reading.test_reader import ROTATIONS

DEBRIS = [
    *"[](){}&;,|$%#\"'*^_-+/=.:\\\n\t 019aeij∗α²",
    *(r"\\", r"\frac", r"\sqrt", r"\bar", r"\begin{array}", r"\end{array}", r"\rangle", "conj("),
]
EDITS = st.lists(
    st.tuples(st.integers(0, 120), st.integers(0, 3), st.sampled_from(["", *DEBRIS])), max_size=4
)


@settings(max_examples=600)
@given(st.sampled_from(ROTATIONS), EDITS, st.sampled_from(["text", "latex", "csv", "json"]))
def test_mangled_text_is_refused_or_reads_as_a_matrix_that_can_be_written(text, edits, style):
    for position, cut, debris in edits:
        position %= len(text) + 1
        text = text[:position] + debris + text[position + cut :]
    matrix = None
    with contextlib.suppress(InputError):
        matrix = parse(text)
    assert matrix is None or parse(render(matrix, style)) == matrix


def in_a_matrix(entry):
    return f"a, b\n-b, {entry}"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[" * 10**5, "nested deeper than the limit of 20"),
        ('{"a":' * 10**5, "nested deeper than the limit of 20"),
        (r"\begin{pmatrix}" * 10**4, "too many matrix environments"),
        ("a\n" * (2**18 + 1), "more than 262144 lines"),
        (" ".join(f"a{k}" for k in range(2**17 + 1)), "more than 131072 distinct entries"),
        (in_a_matrix("+".join("a" * 300)), "longer than the limit of 400"),
        (in_a_matrix("a^999999999"), "at most 16"),
        (in_a_matrix("(((9^16)^16)^16)^16"), "too large"),
        (in_a_matrix("(a+b+c+d+f+g)^16"), "at most 256 terms"),
        (in_a_matrix("1e+999999999"), "at most 60 digits"),
        (in_a_matrix(f"sqrt({10**40 + 1})"), "under a square root"),
    ],
    ids=range(11),
)
def test_limits(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)

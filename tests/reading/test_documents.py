"""Finding products, and several matrices in one script, paper or notebook."""

import json

import pytest

from drsp_alg.errors import InputError
from drsp_alg.reading import ReadOptions, parse, read, read_all, read_text

REAL, IMAGINARY = "a*c - b*d", "a*d + b*c"


@pytest.mark.parametrize(
    "form",
    [
        "@1\n@2",
        "[@1, @2]",
        "[[@1], [@2]]",
        "z = [@1;\n     @2];",
        "x = @1\ny = @2",
        "x, y = @1, @2",
        "def f(a, b, c, d):\n    return np.array([@1,\n        @2], dtype=float)",
        "Z mul(Z p) {\n  const float x = @1; // real\n  const float y = @2;\n  return Z(x, y);\n}",
        "function f(p) {\n  return new Z(\n    @1,\n    @2\n  );\n}",
        "fn mul(p: Z) -> Z {\n    Z {\n        x: @1,\n        y: @2,\n    }\n}",
        "local function f(p) -- multiplies\n  return @1,\n    @2\nend",
        "function f(p)\n    Z(@1, @2, norm=n)\nend",
        "x = a*c\n  - b*d;\ny = a*d +\n  b*c;",
        "t = a*c; u = b*d;\nx = t - u;\ny = @2;",
        "a = cos(t); b = sin(t);\nx = @1;\ny = @2;",
        "// (@1)\n// + (@2) i",
        "/* x = @1\n * y = @2 */\nvoid f();",
        "(a^2+b^2)(c^2+d^2) = (ac-bd)^2 + (ad+bc)^2",
        r"\begin{align} x &= ac - bd, \\ y &= ad \\ &\quad + b\,c. \end{align}",
        r"\begin{pmatrix} ac - bd \\ ad + bc \end{pmatrix}",
    ],
)
def test_ways_to_write_a_product(form):
    text = form.replace("@1", REAL).replace("@2", IMAGINARY)
    assert parse(text).entries() == [["a", "-b"], ["b", "a"]]


@pytest.mark.parametrize("form", ["{0} {1}\n{1} {0}", "{0};{1}\n{1};{0}", "[{0}, {1}; {1}, {0}]"])
def test_a_matrix_of_such_sums_is_no_product(form):
    assert (
        parse(form.format(REAL, IMAGINARY)).names
        == parse(f"{REAL},{IMAGINARY}", shape=(1, 2)).names
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"a = {REAL};\nb = {IMAGINARY};", 'uses "a" after line 1 has changed it'),
        ("x = a*d + b*e + c*f\ny = a*e - b*d\nz = dot(p, q)", "2 formulas for 3 components"),
        ("[a*a + 1; b*c; d]", "single row or column of formulas"),
        ("|u> = a|0> + b|1>\n|v> = b|0>;\n- a|1>", "could belong to the formula before it"),
    ],
)
def test_what_only_looks_like_a_product_or_a_basis(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


def test_a_single_column_is_read_if_it_is_plain_or_its_shape_is_given():
    assert parse("[a; -b; 1]").shape == (3, 1)
    assert parse(f"[{REAL}; {IMAGINARY}]", shape=(2, 1)).shape == (2, 1)


PAPER = r"""\documentclass{article}
\begin{document}
On [0,1) we have $A = \begin{pmatrix} a & b \\ -b & a \end{pmatrix}$, in 50\% of all cases.
% \begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}
\[ \begin{pmatrix} c & \cdots \\ d & c \end{pmatrix} \begin{pmatrix} x \\ y \end{pmatrix} \]
\begin{align} |u\rangle &= e|0\rangle + f|1\rangle, \\ |v\rangle &= f|0\rangle - e|1\rangle.
\end{align}
\begin{tabular}{ll} Name & Verdict \\ first & good \\ second & bad \end{tabular}
\end{document}
"""
SCRIPT = '''import numpy as np
def f(a, b):
    """Not [[1, 2], [3, 4]]."""
    return np.array([[a, b], [-b, a]])
gates = {"x": abs(np.array([[c, d], [d, c]])),
         "y": np.array([[e, f], [f, -e]]) / 2}
'''
MARKDOWN = """| a | b |
|---|---|
| -b | a |

| c | d |
|---|---|
| d | ? |

$$\\begin{pmatrix} e & f \\\\ f & -e \\end{pmatrix}$$
"""
NOTEBOOK = json.dumps(
    {
        "cells": [
            {"cell_type": "markdown", "source": [r"$\begin{pmatrix}a&b\\-b&a\end{pmatrix}$"]},
            {"cell_type": "code", "source": ["import sympy\n", "c = 1\n", "c += d"]},
            {"cell_type": "code", "source": "M = [[c, d], [d, c]]", "outputs": []},
            {
                "cell_type": "code",
                "source": ["N"],
                "outputs": [{"data": {"text/plain": ["Matrix([\n", "[e, f],\n", "[f, -e]])"]}}],
            },
        ]
    },
    indent=1,
)


@pytest.mark.parametrize(
    ("text", "marks"),
    [
        (PAPER, ["$A =", "cdots", "align"]),
        (SCRIPT, ["return", "gates", '"y"']),
        (MARKDOWN, ["| a", "| c", "$$"]),
        (NOTEBOOK, ["pmatrix", "M =", "Matrix(["]),
        ("First one\na b\n-b a\nSecond one\nc d\nd ?\nThird one\ne f\nf -e", ["a b", "c d", "e f"]),
    ],
    ids=["paper", "script", "markdown", "notebook", "text"],
)
def test_every_matrix_is_found_with_its_line(tmp_path, text, marks):
    (path := tmp_path / "document").write_text(text)
    first, unread, last = found = read_all(path, ReadOptions())
    assert [it.line for it in found] == [text.count("\n", 0, text.index(m)) + 1 for m in marks]
    assert first.reading.matrix.entries() == [["a", "b"], ["-b", "a"]]
    assert unread.reading is None and isinstance(unread.refusal, InputError)
    assert last.reading.matrix.entries() == [["e", "f"], ["f", "-e"]]
    assert read(path, pick=2) == parse(text, pick=2) == last.reading.matrix
    with pytest.raises(InputError, match=r"holds 3 matrices.*--pick"):
        read(path)
    with pytest.raises(InputError, match="--pick 3 is too large"):
        read(path, pick=3)


@pytest.mark.parametrize(
    "text",
    [
        "% G = [a b;\n%  -b a]\ny = f(x);",
        "/*\n * The table:\n *   a  b\n *  -b  a\n */\nint main() { return 0; }",
        'def f():\n    """Returns\n\n    [[a, b],\n     [-b, a]]\n    """',
        'import x\nshow("\\\\begin{pmatrix} a & b \\\\\\\\ -b & a \\\\end{pmatrix}")',
    ],
)
def test_a_comment_or_a_string_is_read_if_there_is_nothing_else(text):
    reading = read_text(text, ReadOptions())
    assert reading.matrix.entries() == [["a", "b"], ["-b", "a"]]
    assert "it stands in a comment or a string" in reading.summary
    assert parse(f"{text}\nM = [[c, d], [d, -c]];").names == ("c", "d")


def test_zeros_and_ones_among_other_matrices_are_numbers():
    assert parse("X = [0 1; 1 0]\nZ = [1 0; 0 -1]", pick=0).names == ("1",)


def test_python_never_drops_a_fault_or_a_constraint_silently():
    with pytest.raises(InputError, match="bilinear"):
        parse(f"x = {REAL}\ny = {IMAGINARY} + a*b")
    with pytest.warns(UserWarning, match="without the equations beside it"):
        parse("[a b; -b a]\na^2 + b^2 = 1")


def test_a_call_in_the_first_row_is_no_header():
    with pytest.raises(InputError, match="row 0, column 0"):
        parse("R = [[cos(wrap(foo(t))), 1], [1, 0]]")


@pytest.mark.parametrize("command", ["check", "solve", "reduce"])
def test_every_command_picks(drsp, command):
    text = "A = [a b c; b a c; c a b]\nB = [p q; q -p]"
    assert drsp(command, "-", stdin=text).code == 2
    result = drsp(command, "-", "--pick", "1", stdin=text)
    assert result.code == 0 and "2 real symbols p, q" in result.out


def test_only_check_takes_a_product_that_is_not_bilinear(drsp):
    text = f"x = {REAL}\ny = {IMAGINARY} + a*b"
    assert (drsp("check", "-", stdin=text).code, drsp("solve", "-", stdin=text).code) == (1, 2)

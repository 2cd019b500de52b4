"""Definitions applied to entries, bases of kets, and names that go to LaTeX and back."""

import shutil
import subprocess
from itertools import pairwise

import pytest
import sympy
from sympy import I, cos, sin

from drsp_alg.errors import InputError
from drsp_alg.formats.writer import render
from drsp_alg.matrices.matrix import Matrix
from drsp_alg.reading import ReadOptions, parse, read_text
from drsp_alg.reading.scope import Scope, parse_rows

a, b, p, q, t = sympy.symbols("a b p q t", real=True)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("h = t/2\nc = cos(h)\nM = [c 1; 2*h a]", [[cos(t / 2), 1], [t, a]]),
        ("cos = math.cos(t)\nM = [[cos, a * cos], [b, 1]]", [[cos(t), a * cos(t)], [b, 1]]),
        ("s = a + b\nM = [2*s, s^2; -s, a]", [[2 * (a + b), (a + b) ** 2], [-a - b, a]]),
        ("z = a + 1i*b\nM = [z, p; p, conj(z)]", [[a + I * b, p], [p, a - I * b]]),
        ("w = exp(pi*i/2)\nM = [w^0, w^25; conj(w), a]", [[1, I], [-I, a]]),
        ("x = [p, q]\nM = [x(1), x(2); -x(2), x(1)]", [[p, q], [-q, p]]),
        ("x = [p, q]\nM = [[x[0], x[1]], [-x[1], x[0]]]", [[p, q], [-q, p]]),
        ("self.a = 2*a\nM = [[self.a, a], [b, self.a]]", [[2 * a, a], [b, 2 * a]]),
        (
            r"s_k = \sin(kt) \quad \begin{pmatrix} s_1 & s_2 \\ s_{10} & a \end{pmatrix}",
            [[sin(t), sin(2 * t)], [sin(10 * t), a]],
        ),
    ],
)
def test_definitions_are_applied(text, rows):
    reading = read_text(text, ReadOptions())
    assert sympy.expand(reading.matrix.to_sympy() - sympy.Matrix(rows)).is_zero_matrix
    assert "applied the definition" in reading.summary


@pytest.mark.parametrize("value", ["rand", "randn(1)", "rng.normal()", "input('a')", "foo(p + q)"])
def test_names_with_the_same_unreadable_value_stay_apart(value):
    reading = read_text(f"a = {value}\nb = {value}\nM = [a, b; -b, a]", ReadOptions())
    assert reading.matrix.entries() == [["a", "b"], ["-b", "a"]]
    assert "a stays free" in reading.summary


def test_an_unreadable_vector_leaves_its_components_free():
    reading = read_text("x = randn(2, 1);\nG = [x(1), x(2); -x(2), x(1)];", ReadOptions())
    assert reading.matrix.names == ("x(1)", "x(2)") and "x stays free" in reading.summary


def test_an_equation_beside_the_matrix_is_given():
    text = r"\begin{pmatrix} a & b & 0 \\ -b & a & 0 \\ 0 & 0 & 1 \end{pmatrix}\quad a^2 + b^2 = 1"
    (zero,) = read_text(text, ReadOptions()).given
    assert zero.evaluate({"a": 1, "b": 2}) == 4


def chain(length, value):
    names = ["v" + "x" * k for k in range(length + 1)]
    lines = [f"{new} = {value.replace('v', old)}" for old, new in pairwise(names)]
    return "\n".join([*lines, f"M = [{names[-1]}, a; a, b]"])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (r"\pmatrix{a & b \cr -b & a} \quad a = b + 1, \quad b = 2a", "a -> b -> a"),
        (chain(40, "v + 1"), "more than 32 others"),
        (chain(25, "v + v"), "limit"),
        ("x = [p, q, t]\nM = [[x[1], x[2]], [-x[2], x[1]]]", "unclear which item"),
        (r"\begin{pmatrix} 1 & w \\ w & 1 \end{pmatrix}, \quad w^3 = 1", "which root of unity"),
        (r"\begin{pmatrix} A & B \\ -B^\dagger & A^\dagger \end{pmatrix}", "block"),
        (
            r"\begin{pmatrix} \bm{A} & \bm{B} \\ -\bm{B} & \bm{A} \end{pmatrix}",
            "block",
        ),
        ("{{T(2)*a, b}, {b, a}}", "a number or a symbol"),
        ("M = [a*eye(2), b; -b, a]", "block"),
        ("|u> = a|0> + b|1>\n|v> = b|0> - a|2>\n|w> = |u> + |v>", "itself one of the vectors"),
        ("|u> = a|0> + b|1>/2\n|v> = b|0> - a|1>", "put brackets"),
    ],
    ids=range(11),
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (r"v_\pm = \begin{pmatrix} a \\ \pm b \end{pmatrix}", "a a / b -b"),
        (r"|u> = \frac{1}{\sum_k c_k}(a|0> \pm b|1>)", "a b / a -b"),
        (r"|u_\pm> = a|0> \pm b|1>", "a b / a -b"),
        ("|u> = |00> ± |11>\n|v> = |01> ∓ |10>", "1 0 0 1 / 1 0 0 -1 / 0 1 -1 0 / 0 1 1 0"),
        ("|u> = a(|0> + |1>) + b|2>\n|v> = b|0> - a|1>", "a a b / b -a 0"),
        ("|u> = (a|0> + b|1>)|0>\n|v> = |1>(b|0> - a|1>)", "a b 0 / 0 b -a"),
        ("|u> = a|0> + b|1>\n|v> = b*|0> - a|1>", "a b / b* -a"),
        ("|u> = 2(a|0> + b|1>)\n|v> = -(b|0> - a|1>)", "2*a 2*b / -b a"),
        ("|u> = a|1,11> + b|11,1>\n|v> = b|1,11> - a|11,1>", "a b / b -a"),
    ],
)
def test_bases_of_kets(text, rows):
    assert parse(text).entries() == [row.split() for row in rows.split("/")]


@pytest.mark.parametrize(
    "text",
    [
        "[[2, 2*z], [2, -2]]/4",
        r"\frac12\begin{pmatrix} 1 & z \\ 1 & -1 \end{pmatrix}",
        "(|0> + z|1>)/2\n(|0> - |1>)/2",
    ],
)
def test_rows_in_a_scope_keep_the_factor_beside_them(text):
    rows = parse_rows(text, Scope(complex=["z"]))
    assert [[it.evaluate({"z": 1j}) for it in row] for row in rows] == [[0.5, 0.5j], [0.5, -0.5]]


NAMES = ["ж", "тс_1", "Ё2", r"a_{\alpha b}", "a_{αβ}", "Α", "u_im_x", "q[:,0]", "x̂_1", "one"]


def design(name):
    return Matrix.from_symbols([[0, 1], [1, 0]], [name, "b"]).with_signs([[1, 1], [-1, 1]])


@pytest.mark.parametrize("name", NAMES)
def test_names_survive_latex(name):
    text = render(design(name), "latex")
    assert text.isascii() and parse(text) == design(name)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_names_compile_with_amsmath_alone(tmp_path):
    body = "".join(rf"\[{render(design(name), 'latex')}\]" for name in NAMES)
    page = (
        rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    )
    (tmp_path / "names.tex").write_text(page)
    command = ["pdflatex", "-interaction=nonstopmode", "names.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
    assert (
        done.returncode == 0 and b"Missing character" not in (tmp_path / "names.log").read_bytes()
    )

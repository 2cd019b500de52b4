"""Which assignments define a matrix's names, and matrices that are made of assignments."""

import pytest
import sympy

from drsp_alg.errors import InputError
from drsp_alg.reading import ReadOptions, parse, read_text

t = sympy.Symbol("t", real=True)
ROTATION = sympy.Matrix([[sympy.cos(t), -sympy.sin(t)], [sympy.sin(t), sympy.cos(t)]])
PROSE = "This is a sentence of the paper. " * 10 + "\n\n"


@pytest.mark.parametrize(
    "text",
    [
        "c = cos(t)\ns = sin(t)\nc -s\ns c",
        "c,-s\ns,c\nwhere c = cos(t) and s = sin(t).",
        "[[c, -s], [s, c]], c = cos(t), s = sin(t)",
        "import numpy as np\nc, s = np.cos(t), np.sin(t)\nR = np.array([[c, -s], [s, c]])",
        "import math\nc = 1\nc = math.cos(t)\ns = math.sin(t)\nR = [[c, -s], [s, c]]\nc = 0",
        "def f(u):\n    t = 0\ndef g(t):\n    return [[cos(t), -sin(t)], [sin(t), cos(t)]]",
        "t = 0\ndef g(t):\n    t /= 2\n    return [[cos(t), -sin(t)], [sin(t), cos(t)]]",
        "const double c = cos(t), s = sin(t);\ndouble m[2][2] = {{c, -s}, {s, c}};",
        "#define C cos(t)\ndouble m[2][2] = {{C, -sin(t)}, {sin(t), C}};",
        "function f()\nt = 1;\nfunction g()\nR = [cos(t) -sin(t); sin(t) cos(t)];",
        "c, s = cos(t), sin(t)\nc -s\ns c",
        "[[c, -sin(t)], [sin(t), c]]  (c = cos(t))",
        "c -sin(t)\nsin(t) c\n(c = cos(t))",
        "t = rand(1);\nR = [cos(t) -sin(t); sin(t) cos(t)];\nR = R / sqrt(2);",
        r"\begin{pmatrix}c&-s\\s&c\end{pmatrix} \text{ with } c=\cos t,\quad s \equiv \sin t",
        r"\def\c{\cos t}\newcommand{\f}[2][\sin]{#1 #2}"
        r"\begin{pmatrix}\c&-\f{t}\\\f t&\f[\cos]{t}\end{pmatrix}",
        r"\newcommand{\m}[1]{\begin{pmatrix}#1\end{pmatrix}}"
        r"$\m{\cos t&-\sin t\\\sin t&\cos t}$",
        PROSE + "For $t = 0$ it is plain. Let $c = \\cos t$.\n\n"
        r"\[\begin{pmatrix}c&-\sin t\\\sin t&c\end{pmatrix}\]",
        "r11 = cos(t)\nr12 = -sin(t)\nr21 = sin(t)\nr22 = cos(t)",
        "r11 = cos(t)\nr12 = sin(t)\nr21 = -sin(t)\nr22 = cos(t)\nr11 r21\nr12 r22",
        "m->e[0][0] = cos(t);\nm->e[1][0] = sin(t);\nm->e[0][1] = -m->e[1][0];\n"
        "m->e[1][1] = m->e[0][0];",
        "R(1,1) = cos(t); R(1,2) = -sin(t);\nR(2,1) = sin(t); R(2,2) = cos(t);",
        "R = np.zeros((2, 2))\nR[0, 0], R[0, 1] = cos(t), -sin(t)\n"
        "R[1, 0], R[1, 1] = sin(t), cos(t)",
        "R(2,:) = [sin(t) cos(t)];\nR(1,:) = [cos(t) -sin(t)];",
        "R(:,1) = [cos(t); sin(t)];\nR(:,2) = [-sin(t); cos(t)];",
        "v = [sin(t), cos(t)]\nu = [cos(t), -sin(t)]\nR = np.array([u, v])",
        "R = []\nR.append([cos(t), -sin(t)])\nR.append([sin(t), cos(t)])",
        "Matrix2d R;\nR << cos(t), -sin(t),\n     sin(t), cos(t);",
    ],
)
def test_ways_to_define_a_rotation(text):
    assert parse(text).to_sympy() == ROTATION


@pytest.mark.parametrize(("start", "last"), [("zeros(3)", "0"), ("eye(3)", "1")])
def test_cells_that_are_not_set_keep_their_first_value(start, last):
    matrix = parse(f"R = {start};\nR(1,1) = a; R(1,2) = b;\nR(2,1) = -b; R(2,2) = a;")
    assert matrix.entries() == [["a", "b", "0"], ["-b", "a", "0"], ["0", "0", last]]


def test_a_constraint_beside_a_matrix_is_given():
    reading = read_text(r"\begin{pmatrix}a&b\\-b&a\end{pmatrix}, a^2 + b^2 = 1", ReadOptions())
    (zero,) = reading.given
    assert zero.evaluate({"a": 3, "b": 4}) == 24


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[a, b], [-b, a]]\na = 1\na = 2", "set more than once, on lines 2 and 3"),
        (
            "if (f) {\n  a = 1;\n}\ndouble m[2][2] = {{a, b}, {-b, a}};",
            "under a condition on line 2",
        ),
        ("a = cos(t);\nt = 2*u;\nb = sin(t);\nR = [a b; -b a];", 'before line 2 changes "t"'),
        ("a = 1;\nif flag\na = 2;\nend\nM = [a b; -b a];", "under a condition on line 3"),
        ("a = c;\na += d;\nR = [a b; -b a];", "changed on line 2"),
        ("a = 1;\na++;\nR = [a b; -b a];", "changed on line 2"),
        ("a = 1;\nfor k = 1:2\n  R = [a b; -b a];\n  a = 2;\nend", "set more than once"),
        ("I = eye(2);\nM = [A I; -I A];", "blocks are not read"),
        ("np.block([[A, B], [-B, A]])", "a matrix of blocks"),
        ("m[0][1] = a;\nm[1][0] = b;\nm[1][1] = a;", r"cell \(0, 0\) of \"m\" is missing"),
        ("M[0] = [a, b]\nM[2] = [-b, a]", "is missing"),
        ("M = [[a, b], [-b, a]]\nM[0] *= -1", "line 2: the code goes on"),
        ("M = [[a, b], [-b, a]]\nM.append([c, d])", "line 2: the code goes on"),
        ("M = np.array([[a, b], [-b, a]])\nM = M + np.eye(2)", "line 2: the code goes on"),
        ("m[0][0] = a; m[0][1] = b;\nm[1][0] = b; m[1][1] = a;\nm[1][0] = -b;", "line 3: the code"),
        ("x = a*c - b*d\ny = a*d + b*c\ny += a*c", "line 3: the code goes on"),
        ("\\newcommand{\\a}{\\a\\a}\n\\begin{pmatrix}\\a&1\\\\1&1\\end{pmatrix}", "line 2"),
        ("\\newcommand{\\a}{b\n\\begin{pmatrix}\\a&1\\\\1&1\\end{pmatrix}", "never ends"),
    ],
)
def test_what_is_in_doubt_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


def test_macros_that_double_are_refused_at_a_limit(monkeypatch):
    monkeypatch.setattr("drsp_alg.reading.text.macros.MAX_CALLS", 100)
    chain = "".join(rf"\def\{a}{{\{b}\{b}}}" for a, b in zip("abcdefg", "bcdefgh", strict=True))
    with pytest.raises(InputError, match="limit of 100"):
        parse(chain + r"\begin{pmatrix}\a&1\\1&1\end{pmatrix}")

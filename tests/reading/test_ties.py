"""What a text says about its symbols is applied, or else stands in the way of a wrong verdict."""

import json

import pytest
import sympy

from drsp_alg.cli import run
from drsp_alg.errors import InputError
from drsp_alg.reading import parse

T = sympy.Symbol("t", real=True)
CALLS = "[[c(t), -s(t), 0], [s(t), c(t), 0], [0, 0, 1]]"
NAMES = "[[c, -s, 0], [s, c, 0], [0, 0, 1]]"
WRONG_SIGN = "[[a, b], [b, a]]"
FOURIER = "[[1, 1, 1], [1, w, w**2], [1, w**2, w]]"


@pytest.fixture
def drsp_check(tmp_path, capsys):
    def checked(text, *flags):
        path = tmp_path / "input.txt"
        path.write_text(text, encoding="utf-8")
        code = run(["check", str(path), "--json", *map(str, flags)])
        output = capsys.readouterr()
        return code, output.err if code == 2 else json.loads(output.out)

    return checked


@pytest.mark.parametrize(
    "functions",
    [
        "c = @(x) cos(x); s = @(x) sin(x);",
        "import math\nc = lambda x: math.cos(x)\ndef s(x):\n    return math.sin(x)",
        "import math\nc = math.cos\ns = math.sin",
        "#define c(x) cos(x)\n#define s(x) sin(x)",
        "const c = x => Math.cos(x);\nconst s = (x) => c(x - Math.PI/2);",
        "double c(double x) { return cos(x); }\ndouble s(double x) { return sin(x); }",
        "c(x) = cos(x)\ns(x) = sin(x)",
    ],
)
def test_functions_of_one_line_are_applied(functions):
    difference = parse(f"{functions}\nR = {CALLS};").to_sympy() - sympy.rot_ccw_axis3(T)
    assert difference.subs(T, 0.3).norm().evalf(chop=True) < 1e-12


@pytest.mark.parametrize(
    ("definition", "value"), [("#define f(x) x*x", 2 * T + 1), ("f = @(x) x*x;", (T + 1) ** 2)]
)
def test_a_c_macro_adds_no_brackets(definition, value):
    matrix = parse(f"{definition}\nR = [[f(t+1), 0], [0, 2*t]];")
    assert sympy.expand(matrix.to_sympy()[0, 0] - value) == 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"def c(x):\n    y = cos(x)\n    return y\nR = {CALLS}", "the function c"),
        (f"c = @(x) cos(k*x); s = @(x) sin(k*x);\nR = {CALLS};", "@(x)"),
        (f"float c = lut0(t), s = lut1(t);\nR = {NAMES};", "lut1(t)"),
        (f"c, s = givens(x)\nR = {NAMES}", "givens"),
        (f"// c = cos(t), s = sin(t)\nR = {NAMES};", "cos(t)"),
        (f"% c^2 + s^2 = 1\nR = {NAMES};", "c^2 + s^2 = 1"),
        (f"def rotation(c, s):\n    return {NAMES}\nrotation(cos(t), sin(t))", "cos(t)"),
        ("c = cos(v); s = sin(v);\nR = [c(1) -s(1) 0; s(1) c(1) 0; 0 0 1];", "cos(v)"),
        ("q = q / norm(q);\nR = [q(1) -q(2) 0; q(2) q(1) 0; 0 0 1];", "norm"),
        (f"import cmath\nw = cmath.rect(1, 2*pi/3)\nF = {FOURIER}", "rect"),
        (f"Here w is a cube root of unity.\nF = {FOURIER}", "root of unity"),
        ("[[cosdeg(t), -sindeg(t), 0], [sindeg(t), cosdeg(t), 0], [0, 0, 1]]", "cosdeg"),
        ("[[1, u], [1, -u]]\nwhere u is a phase factor", "phase factor"),
        ("ac ad bc bd\nad -ac bd -bc\nbc bd -ac -ad\nbd -bc -ad ac", "if it is a product"),
        ("cosAcosB -sinA cosAsinB\nsinAcosB cosA sinAsinB\n-sinB 0 cosB", "cosAcosB"),
        ("1 1 1\n1 w w2\n1 w2 w\nw = exp(2*pi*i/3)", "w2"),
        ("u = np.exp(2j*np.pi*np.random.rand())\nG = [[1, u], [1, -u]]", "np.exp"),
        ("t = s.copy()\nG = [[s[0], s[1]], [-t[1], t[0]]]", "s.copy"),
        ("x1 x2\n-x2c x1c\n(c = conjugate)", "conjugate"),
        (r"$\begin{pmatrix} 1 & u_1 \\ 1 & -u_1 \end{pmatrix}$, $|u_k| = 1$", "u_k"),
        ("Hadamard matrix (0 stands for -1)\n1 1\n1 0", "stands for -1"),
        ("def f():\n    d = np.dot(u, v)\n    return [a*c - b*e - d, a*e + b*c]", "np.dot"),
    ],
)
def test_a_tie_that_was_not_applied_prevents_a_no(drsp_check, text, cause):
    code, message = drsp_check(text)
    assert code == 2 and cause in message


@pytest.mark.parametrize(
    "before",
    [
        "a = randn(1, N); b = randn(1, N);",
        "a = data(k); b = data(k+1);",
        "a = q.getW(); b = q.getX();",
        "import numpy as np\na, b = np.asarray(q, dtype=float)",
        "% a^2 + b^2 = 1",
        "a, b = givens(x)",
        "q = q / norm(q);\na = q(1); b = q(2);",
    ],
)
def test_a_wrong_sign_is_still_found(drsp_check, before):
    assert drsp_check(f"{before}\nM = {WRONG_SIGN};")[0] == 1


@pytest.mark.parametrize(
    "before", ["The complex number a + ib is", "For $a + i b \\in \\mathbb{C}$", "a = data(2*i);"]
)
def test_parts_of_a_complex_number_stay_real(drsp_check, before):
    assert drsp_check(f"{before}\n[[a, b], [-b, a]]")[0] == 0


def test_an_angle_from_other_data_is_free(drsp_check):
    assert drsp_check("t = acos(dot(u, v));\nR = [cos(t) sin(t); cos(t) sin(t)];")[0] == 1


def test_a_tie_is_no_obstacle_to_a_yes_or_to_a_given_equation(drsp_check):
    assert drsp_check("c, s = givens(x)\nG = [c s; -s c]")[0] == 0
    text = f"c, s = givens(x)\nR = {NAMES}"
    assert drsp_check(text, "--given", "c^2 + s^2 = 1")[0] == 0
    assert drsp_check(text, "--given", "c^2 + s^2 = 2")[0] == 1
    with pytest.warns(UserWarning, match="givens"):
        parse(text)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("s = randn(2,1) + 1i*randn(2,1);\nG = [s(1) s(2); -s(2) s(1)];", 1),
        (r"Let $a, b \in \mathbb{C}$. $\begin{pmatrix} a & b \\ -b & a \end{pmatrix}$", 1),
        ("[[a, b], [-b, a]]\nwhere a and b are complex numbers", 1),
        ("For real numbers:\n[[a, b], [-b, a]]\nIf a and b are complex, this fails.", 0),
        ("x = randn + 1i*randn;\nx = randn;\nG = [x y; -y x];", 0),
        ("[[a, z], [-conj(z), a]]\nwhere a is real", 0),
        ("a = sp.Symbol('a', real=True)\nU = [[a, z], [-conj(z), a]]", 0),
    ],
)
def test_symbols_are_real_or_complex_as_declared(drsp_check, text, code):
    assert drsp_check(text)[0] == code


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[[A, B], [-B, A]]\nwhere A and B are square matrices", "blocks"),
        ("A = randn(2,2); B = randn(2,2);\nM = [A B; -B A];", "blocks"),
        (r"$\begin{pmatrix} p & q \\ -q & p \end{pmatrix}$, $p, q \in \mathbb{H}$", "quaternion"),
        ("T = np.eye(4)\nT[:2, :2] = [[a, b], [-b, a]]", "only the block"),
        ("x,y\na,b\n-b,a", "--header"),
        ("Q = orth([a b; b a]);", "larger formula"),
        (r"$\mathrm{diag}(1, 2) \begin{pmatrix} a & b \\ -b & a \end{pmatrix}$", "larger formula"),
        ("R = zeros(3);\nR(1,1) = 1;\nR(2,2:3) = [c -s];\nR(3,2) = s;\nR(3,3) = c;", "also sets"),
        ("float m[2][2] = {\n#if A\n{a, b},\n#else\n{b, a},\n#endif\n{-b, a}};", "#else"),
        ("int c = cos(t);\nfloat m[2][2] = {{c, 0}, {0, c}};", "rounded"),
        pytest.param(f"f = @(x) {'x*' * 90}x;\n" + "y = f(a+b);\n" * 999, "limit", id="growth"),
        ("double m[2][2] = {{3/5, 4/5}, {-4/5, 3/5}};", "whole numbers"),
    ],
)
def test_what_is_not_the_matrix_that_it_seems(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)


def test_a_tied_repair_that_fits_the_text_comes_first(drsp_check, tmp_path):
    text = "import numpy as np\nR = np.eye(2)\nR[0, 0] = R[1, 1] = c\nR[0, 1] = s\nR[1, 0] = s\n"
    _, answer = drsp_check(text, "--fix", tmp_path / "fixed.py")
    (cell,) = answer["repair"]["cells"]
    line = f"R[{cell['row']}, {cell['column']}] = "
    assert (tmp_path / "fixed.py").read_text() == text.replace(f"{line}s", f"{line}-s") != text

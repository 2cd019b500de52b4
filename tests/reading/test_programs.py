"""Products and rotations as programs and papers spell them, against sympy's."""

import pytest
import sympy

from drsp_alg import check
from drsp_alg.errors import InputError
from drsp_alg.formats.splice import splice
from drsp_alg.reading import ReadOptions, parse, read_text

T = sympy.Symbol("t", real=True)
ROTATION = sympy.rot_ccw_axis3(T)
ROWS = "{{c, -s, 0}, {s, c, 0}, {0, 0, 1}}"
PMATRIX = r"\begin{pmatrix} c & -s & 0 \\ s & c & 0 \\ 0 & 0 & 1 \end{pmatrix}"


def hamilton(name):
    """Hamilton's four formulas. `name` spells component {1}, the {2}th, of the factor {0}."""
    a, b = (sympy.symbols(f"{letter}0:4") for letter in "ab")
    formulas = []
    for component in (sympy.Quaternion(*a) * sympy.Quaternion(*b)).args:
        terms = [
            f"{'+' if sign > 0 else '-'} {name.format('a', 'wxyz'[i], i)}*"
            + name.format("b", "wxyz"[j], j)
            for i in range(4)
            for j in range(4)
            if (sign := component.coeff(a[i] * b[j]))
        ]
        formulas.append(" ".join(terms)[2:])
    return formulas


def program(line, name="{0}.{1}", before="", after=""):
    lines = map(line.format, "wxyz", hamilton(name), "WXYZ")
    return before + "".join(lines) + after


CROSS_PRODUCT_FIRST = """float cx = a.y*b.z - a.z*b.y;
float cy = a.z*b.x - a.x*b.z;
float cz = a.x*b.y - a.y*b.x;
float dot = a.x*b.x + a.y*b.y + a.z*b.z;
r.w = a.w*b.w - dot;
r.x = a.x*b.w + a.w*b.x + cx;
r.y = a.y*b.w + a.w*b.y + cy;
r.z = a.z*b.w + a.w*b.z + cz;
"""
PRODUCTS = {
    "casts": program("  {0} = (float)({1}),\n", before="return new Q {\n", after="};\n"),
    "wide integers": program("r.{0} = (int64_t){1};\n"),
    "annotations": program("let {0}: f32 = ({1}) as f32;\n"),
    "braces": program("const auto {0}{{{1}}};\n"),
    "setters": program("r.set{2}({1});\n"),
    "pointers": program("r.{0} = {1};\n", "(*{0})[{2}]"),
    "last axis": program("{0} = {1}\n", "{0}[:, :, {2}]", "import numpy\n"),
    "C macro": program("  (r).{0} = {1}; \\\n", "({0}).{1}", "#define MUL do { \\\n", "}\n"),
    "one line": program("r.{0} = {1}; ", before="Q mul(Q a, Q b) { ", after="return r; }\n"),
    "MATLAB": program("{1}; ...\n", "{0}({2})", "function r = mul(a, b)\nr = [", "];\n"),
    "Fortran": program("c%{0} = & ! it's {0}\n  & {1}\n", "{0}%{1}"),
    "stacked": program("{0} = {1}\n", before="import torch\n", after="q = stack((w, x, y, z))\n"),
    "cross product": CROSS_PRODUCT_FIRST,
}


def mended(text):
    reading = read_text(text, ReadOptions())
    repair = check(reading.matrix).repair
    new, is_spliced = splice(reading, repair.matrix, [cell[:2] for cell in repair.cells])
    assert is_spliced
    return new


@pytest.mark.parametrize("text", PRODUCTS.values(), ids=PRODUCTS)
def test_a_product_is_read_and_a_wrong_sign_is_mended_in_place(text):
    a = sympy.symbols("a0:4", real=True)
    matrix = parse(text).to_sympy()
    names = dict(zip(sorted(matrix.free_symbols, key=str), a, strict=True))
    assert matrix.subs(names) == sympy.Quaternion(*a).product_matrix_left
    assert mended(text.replace(" - ", " + ", 1)) == text


def test_a_wrong_field_is_mended_with_the_input_s_own_dot():
    text = PRODUCTS["Fortran"]
    assert mended(text.replace("a%x*b%z", "a%y*b%z")) == text


def test_results_that_are_only_added_up_stay_formulas():
    assert parse(program("{0} = {1};\n", after="sum = w + x + y + z;\n")).shape == (4, 4)


@pytest.mark.parametrize(
    "text",
    [
        f"auto const c{{cos(t)}};\nconst float s(sin(t));\nm = {ROWS};\n",
        f"double s, c;\nsincos(t, &s, &c);\nm = {ROWS};\n",
        f"s, c := math.Sincos(t)\nreturn {ROWS}\n",
        f"const [c, s] = [Math.cos(t), Math.sin(t)];\nconst m = {ROWS};\n",
        "o, z = torch.ones_like(t), torch.zeros_like(t)\nc, s = cos(t), sin(t)\n"
        "m = [[c, -s, z], [s, c, z], [z, z, o]]\n",
        "let (s, c) = t.sin_cos();\n[[c, -s, T::zero()], [s, c.clone(), 0], [0, 0, T::one()]]\n",
        rf"Let $c$ be $\cos t$, and let $s$ denote $\sin t$. Then ${PMATRIX}$.",
        "let (s, c) = Rad::sin_cos(t);\n[[c, -s, T(0)], [s, c, 0], [0, 0, static_cast<T>(1)]]\n",
        "s, c = sincos(t)\nR = [c -s 0; s c 0; 0 0 1]\n",
        "let (s, c) = t.sin_cos();\nlet m = [[c, -s, 0], [s, c, 0], [0, 0, 1]];\n",
        "c = cos(t);\ns = sin(t);\nm = {{c, -s, 0f}, {s, c, 0d}, {0.0F, 0L, 1f}};\n",
        "c = dcos(t)\ns = DSIN(t)\nR = reshape((/c, s, 0.d0, -s, c, 0, 0, 0, 1._dp/), (/3, 3/))\n",
        "Matrix3d R = Matrix3d::Identity();\nR(0,0) = cos(t); R(0,1) = -sin(t);\n"
        "R(1,0) = sin(t); R(1,1) = cos(t);\n",
        f"import math\nt, u = p\nt, u = float(t), float(u)\nc, s = cos(t), sin(t)\nm = {ROWS}\n",
        rf"c &\coloneqq \cos t, & s &\coloneqq \sin t, \\ R &= {PMATRIX}",
        rf"{PMATRIX}, \quad c \stackrel{{\rm def}}{{=}} \cos t, \quad s ≔ \sin t",
        r"\NewDocumentCommand{\f}{m m}{#2 #1} \mqty(\f t\cos & -\sin t & 0 \\"
        r"\sin t & \cos t & 0 \\ 0 & 0 & 1)",
        rf"\iffalse {PMATRIX} \fi $c = \cos t$, $s = \sin t$, ${PMATRIX}$",
    ],
)
def test_rotations(text):
    assert sympy.simplify(parse(text).to_sympy() - ROTATION).is_zero_matrix


def test_in_julia_2f_is_a_product():
    assert parse("function g(f)\n  [2f 1; 1 -2f]\nend\n").to_sympy()[0, 0].free_symbols


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        (r"\newcommand{\m}[1]{\begin{pmatrix}#1\end{pmatrix}} \m{a & b & 0\\-b & a & 0}", "-b"),
        ("import numpy\nw = exp(2j*pi/3)\nF = [[1, 1, 1], [1, w, w**2], [1, w**2, w**4]]\n", "**4"),
    ],
)
def test_a_repair_stays_in_the_language_of_the_input(right, wrong):
    text = right.replace(wrong, {"-b": "-a", "**4": "**2"}[wrong])
    assert mended(text) == right


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            program("{0} = {1}\n", before="import math\n").replace(" + a.z*b.x", "\n+ a.z*b.x"),
            "line 5: this line does not continue",
        ),
        (
            program("{0} = {1}\n", before="function f(a, b)\n", after="end\n").replace(
                " + a.z*b.x", "\n+ a.z*b.x"
            ),
            "line 5: this line does not continue",
        ),
        (program("{0} = {1};\n", after="return Q(w, x, y, y);\n"), "twice, and z never"),
        (program("{0} = {1};\n", after="return Q(w, x, y, 2*z);\n"), "changes some components"),
        (program("{0} = {1}\n", after="return w + 1, x, y, z\n"), "changes some components"),
        (program("{0} = {1};\n", after="q = {w: w, x: x/2, y: y, z: z};\n"), "changes some"),
        ("R = np.zeros((3, 3))\nR[0] = [a, b, 0]\nR[1] = [-b, a, 0]\n", 'row 2 of "R" is missing'),
        (",x,y\nu,0.6,0.8\nv,-0.8,0.6\nKontrolle,1,1\n", "a line of totals"),
        ("id,name,c1,c2\n1,first,a,b\n2,second,-b,a\n", "column holds remarks"),
        ("Basis,Vector,x,y\nB1,v1,0.6,0.8\nB1,v2,-0.8,0.6\n", "a column of labels"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)


@pytest.mark.parametrize(
    "text",
    [
        r"\begin{pmatrix} e^{ikx} & 0 \\ 0 & 1 \end{pmatrix}",
        "ab\\mathrm{i}\tu\n0\tv",
        r"m = {{\alpha, -\beta}, {\beta, \alpha}}",
        "M =\ne_0\t- e_1\ne_1\te_0\n\nSource: notes",
        r"\bordermatrix{ & |0\rangle & |1\rangle \cr \langle 0| & a & b \cr \langle 1| & -b & a}",
        ",x,y\nu,0.6,0.8\nv,-0.8,0.6\nYhteensä,-0.2,1.4\n",
        ",x,y,Toplam\nu,0.6,0.8,1.4\nv,-0.8,0.6,-0.2\n",
        "1, 0\n0, sec(t)*csc(x)",
        '"","x","y"\n"u","3","4"\n"v","-4","3"\n"Toplam","-1","7"\n"Mean","-0.5","3.5"\n',
        ",x,y\n,-,-\nu,0.6,0.8\nv,-0.8,0.6\n總計,-0.2,1.4\n",
        ",x,y,Norm\nu,0.6,0.8,1\nv,-0.8,0.6,1\n",
    ],
)
def test_margins_are_told_from_entries(text):
    assert parse(text).shape == (2, 2)


@pytest.mark.parametrize(
    "text", ["[[a, sqrt(1-|a|^2)], [|a + b|, 1]]", "a, sqrt(1-|a|^2)\n|a + b|, 1"]
)
def test_the_bars_of_a_modulus_are_no_frame(text):
    assert parse(text) == parse("[[a, sqrt(1 - abs(a)^2)], [abs(a + b), 1]]")


@pytest.mark.parametrize(
    "text",
    [
        "re = a*c;\nre -= b*d;\nim = a*d;\nim += b*c;\n",
        "re = a*c + a*d;\nre -= b*d + a*d;\nim = a*d + b*c;\n",
        "def f():\n    r = []\n    r.append(a*c - b*d)\n    r.append(a*d + b*c)\n",
    ],
)
def test_a_product_that_is_built_up(text):
    assert parse(text).entries() == [["a", "-b"], ["b", "a"]]


@pytest.mark.parametrize(
    "text",
    [
        "M =\n\\alpha \\beta\n\\beta \\alpha\n(12)",
        r"\begin{pmatrix} e^{ikx} & u \\ 0 & v \end{pmatrix}",
    ],
)
def test_typeset_rows_are_neither_a_definition_nor_prose(text):
    assert parse(text).shape == (2, 2)


def test_a_list_in_a_program_has_no_header():
    text = "let m = [[cosa, sina, 0.0], [sina, cosa, 0.0], [0.0, 0.0, 1.0]];\n"
    assert parse(text).shape == (3, 3)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("w = sqrt(4) = 3\n[1 w; w -1]", 'passed over "= 3"'),
        ("f(x) = cos(x)\n[f(t) 1; 1 -f(t)]", "applied the function f"),
        ("f(x) = cos(k*x)\n[f(t) 1; 1 -f(t)]", "did not apply the function f"),
    ],
)
def test_notes(text, note):
    assert note in read_text(text, ReadOptions()).summary


def test_every_link_of_a_chain_of_constraints_is_given():
    reading = read_text("[a b 0; -b a 0; 0 0 c]\na^2 + b^2 = c^2 = 1", ReadOptions())
    assert len(reading.given) == 2


@pytest.mark.parametrize("result", ["w, x, y, -z", "Q(w/n, x/n, y/n, z/n)", "w + x*i + y*j + z*k"])
def test_a_result_may_change_signs_or_scale_all_components(result):
    assert check(parse(program("{0} = {1}\n", after=f"return {result}\n"))).orthogonal

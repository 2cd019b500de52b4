import pytest
import sympy
from sympy import I, conjugate, exp, pi, sqrt

from drsp_alg.errors import InputError
from drsp_alg.reading import parse

a, b, t = sympy.symbols("a b t", real=True)
z, w = sympy.symbols("z_1 w")


def value(entry, **choices):
    text = rf"\begin{{pmatrix}} 0 & 0 \\ 0 & {entry} \end{{pmatrix}}"
    return parse(text, **choices).to_sympy()[1, 1]


@pytest.mark.parametrize(
    "entry",
    [
        *("z_1^*", "z_1^{*}", r"z_1^\ast", r"z^{\ast}_1", "z_1*", "z_1'", "z_1∗", r"z_1^\dagger"),
        *("conj(z_1)", "np.conj(z_1)", "z_1.conjugate()", "Conjugate[z_1]", "{z_1}^*"),
        *(r"\bar z_1", r"\bar{z}_1", r"\overline{z_1}", "z\u0304_1"),
    ],
)
def test_conjugates(entry):
    assert value(entry) == conjugate(z)


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        (r"\frac{a}{\sqrt{2}}", a / sqrt(2)),
        (r"-\tfrac12 a", -a / 2),
        (r"\frac{\sqrt3}{\sqrt{12}}(a-b)^2", (a - b) ** 2 / 2),
        (r"\frac{-w-w^*+z_1-z_1^*}{2}", (-w - conjugate(w) + z - conjugate(z)) / 2),
        ("(w*-z_1*)/sqrt(2)", (conjugate(w) - conjugate(z)) / sqrt(2)),
        ("wz_1^*", w * conjugate(z)),
        ("ab^2", a * b**2),
        ("a+jb", a + I * b),
        ("1i*a", I * a),
        ("0.25*a**2", a**2 / 4),
        (r"a\,\mathrm{e}^{-2\mathrm{i}t}", a * exp(-2 * I * t)),
        (r"w^* e^{it}", conjugate(w) * exp(I * t)),
        (r"e^{i\pi/4}", (1 + I) / sqrt(2)),
        (r"e^{2\pi i/3}", exp(2 * pi * I / 3).expand(complex=True)),
        (r"\cos t\sin 2t", sympy.cos(t) * sympy.sin(2 * t)),
        (r"\mathrm{Re}(w)", (w + conjugate(w)) / 2),
        (r"\left(a+b\right)\cdot 2^{-1}", (a + b) / 2),
    ],
)
def test_exact_values(entry, expected):
    assert sympy.expand((value(entry) - expected).rewrite(exp)) == 0


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        ("a/b", a / b),
        (r"\sqrt{1-b^2/a^2}", sqrt(1 - b**2 / a**2)),
        (r"\frac{|w|^2 w^*}{\sqrt{a}}", abs(w) ** 2 * conjugate(w) / sqrt(a)),
        (r"e^{2\pi i/5}", exp(2 * pi * I / 5)),
        ("(-1)^{2/7}", exp(2 * pi * I / 7)),
        ("e^{t}", exp(t)),
        (r"\cos\frac\pi8", sympy.cos(pi / 8)),
        (r"\cos\pi t", sympy.cos(pi * t)),
        (r"\sin^2 t\tan t", sympy.sin(t) ** 2 * sympy.tan(t)),
        (r"\sin 30^\circ", sympy.Rational(1, 2)),
        (r"\cosh t - \sinh(2t)", sympy.cosh(t) - sympy.sinh(2 * t)),
        ("sind(30) + cos(np.radians(t))", 0.5 + sympy.cos(pi * t / 180)),
        ("a.powi(3)*sp.S(1)/2", a**3 / 2),
        ("isin(t)", I * sympy.sin(t)),
        (r"a\,M_SQRT1_2", a / sqrt(2)),
    ],
)
def test_quotients_roots_and_angles(entry, expected):
    difference = (value(entry) - expected).subs({a: 1.3, b: -0.4, t: 0.7, w: 0.2 - 0.9j})
    assert abs(complex(difference)) < 1e-12


def test_one_conjugate_makes_every_symbol_complex_unless_it_is_named():
    assert not parse("a w\nw* -a").to_sympy()[0, 0].is_real
    assert parse("a w\nw* -a", real=("a",)).to_sympy() == sympy.Matrix([[a, w], [conjugate(w), -a]])


def test_integers_are_numbers_on_request_or_beside_expressions():
    assert parse("3 4\n-4 3").expressions is None
    assert parse("3 4\n-4 3", numbers=True).to_sympy() == sympy.Matrix([[3, 4], [-4, 3]])
    assert parse("3 2*a\n-4 3").to_sympy() == sympy.Matrix([[3, 2 * a], [-4, 3]])


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("a/0", "division by zero"),
        (r"\sqrt{w^*}", "only a real expression"),
        (r"\sqrt[3]{2}", "only square roots"),
        ("a/b c", "how much stands under"),
        (r"\cos n\theta", "where the angle ends"),
        (r"\cos\omega t", "where the angle ends"),
        (r"a/2\sqrt{2}", "how much stands under"),
        (r"\cos t/2", "divides the angle"),
        ("e^{i/t}", "an angle must be a polynomial"),
        ("ae−iθ", "lost its exponent"),
        ("a* b", "a conjugate or a product"),
        ("2*-a", "follows a number"),
        ("A^T", "transposed entry"),
        ("x^1", "a superscript is a power"),
        (r"\mi a", "cannot read it"),
        (r"\log t", "cannot read it"),
        ("a+b+", "ends too soon"),
        ("__import__('os')", "cannot read it"),
    ],
)
def test_what_cannot_be_read_exactly_is_refused(entry, message):
    with pytest.raises(InputError, match=message):
        value(entry)


def test_an_exponent_needs_no_sign_among_floats_but_e1_is_a_basis_vector():
    assert parse("[[1e2, 2e2], [2e1, 3]]").to_sympy() == sympy.Matrix([[100, 200], [20, 3]])
    assert parse("[[2e1, e2], [-e2, 2e1]]").entries()[0] == ["2*e1", "e2"]

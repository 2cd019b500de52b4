import cmath
import math

import pytest

from drsp_alg import check, parse
from drsp_alg.errors import InputError, UndecidedError
from drsp_alg.reading import ReadOptions, read_text

POINT = {"t": 0.3, "k": 0.7, "x": 1.1, "wt": 0.4, "j1": 0.9, "q_w": 0.2, "fi(1)": 0.5}


def value(entry):
    is_latex = "\\" in entry
    matrix = parse(rf"1 & 0 \\ 0 & {entry}" if is_latex else f"[[1, 0], [0, {entry}]]")
    return matrix.values()[matrix.symbols[1, 1]].evaluate(POINT) * matrix.signs[1, 1]


@pytest.mark.parametrize(
    ("entry", "angle"),
    [
        (r"e^{i2\pi/3}", 2 * math.pi / 3),
        (r"e^{-j2\pi kx}", -2 * math.pi * 0.7 * 1.1),
        (r"e^{\frac{i2\pi}{5}}", 2 * math.pi / 5),
        (r"e^{i\,2t}", 0.6),
        (r"\exp(j2kx)", 2 * 0.7 * 1.1),
        ("e^(i2pi/3)", 2 * math.pi / 3),
        ("exp(2pii/3)", 2 * math.pi / 3),
        ("exp(j0.5)", 0.5),
        ("exp(j1.0)", 1),
        ("exp(-iwt)", -0.4),
        ("exp(iq.w)", 0.2),
        ("exp(I*j1*t)", 0.27),
        ("exp(j1*t*I)", 0.27),
    ],
)
def test_a_unit_that_runs_into_its_angle_makes_a_phase(entry, angle):
    assert value(entry) == pytest.approx(cmath.exp(1j * angle))


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        ("3+j4", 3 + 4j),
        ("0.5-j0.25", 0.5 - 0.25j),
        ("3+j1*t", 3.27),
        ("cos(fi(1))", math.cos(0.5)),
        ("tanh(t)", math.tanh(0.3)),
        (r"\mathrm{sech}(t)", 1 / math.cosh(0.3)),
        (r"\cosh^2 t", math.cosh(0.3) ** 2),
        (r"\cot t", 1 / math.tan(0.3)),
        ("sec(t)*csc(x)", 1 / math.cos(0.3) / math.sin(1.1)),
        ("*t*", 0.3),
        ("xe^(jt)", 1.1 * cmath.exp(0.3j)),
        ("_t_", 0.3),
    ],
)
def test_values(entry, expected):
    assert value(entry) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("exp(-imbalance)", "could be one name"),
        ("f(t)+f(-t)", "f is a function"),
        ("ln(a*b)", "ln is not a known function"),
        ("arm_cos_f32(t)", "is not a known function"),
    ],
)
def test_refusals(entry, message):
    with pytest.raises(InputError, match=message):
        value(entry)


@pytest.mark.parametrize(("a", "b"), [("x{}(1)", "x{}(2)"), (r"\alpha{}(t)", r"\beta{}(t)")])
def test_a_conjugate_may_stand_before_the_argument(a, b):
    text = f"{a.format('')} & {b.format('')} \\\\ -{b.format('^*')} & {a.format('^*')}"
    assert check(parse(text)).orthogonal


@pytest.mark.parametrize(
    ("entry", "note"),
    [("log(x)", "log(x) is a free symbol"), ("2*f(t)", "f(t) is a free"), ("H_0(-z)", "a product")],
)
def test_the_reading_of_a_call_is_stated(entry, note):
    assert note in read_text(f"a, 0\n0, {entry}", ReadOptions()).summary


@pytest.mark.parametrize("text", ["log(4), 0\n0, 2*log(2)", "sign(x), 0\n0, 1", "ln(x), x\nx, 1"])
def test_no_verdict_rests_on_a_function_being_free_when_it_is_not(text):
    with pytest.raises(UndecidedError, match="function is not known"):
        check(parse(text))


def test_free_calls_have_verdicts():
    assert check(parse("log(4), log(2)\n-log(2), log(4)")).orthogonal
    assert not check(parse("log(x), f(t)\nf(t), log(x)")).orthogonal

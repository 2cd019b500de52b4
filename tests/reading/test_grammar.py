"""The grammar against numerical evaluation, on random formulas in several notations."""

import cmath
from random import Random
from typing import NamedTuple

import numpy as np
import pytest

from drsp_alg import parse
from drsp_alg.errors import InputError
from drsp_alg.reading.meaning.dialect import Dialect, Style
from drsp_alg.reading.meaning.grammar import parse_in_full, parse_plain
from drsp_alg.reading.meaning.tokens import scan
from drsp_alg.reading.scope import Scope, parse_equation, parse_expression, parse_kets

POINT = {"a": 0.83, "b_1": -1.37, "theta": 0.59, "z": 0.4 - 1.1j}
SCOPE = Scope(POINT, complex=["z"])
SUM, PRODUCT, POWER, ATOM = range(4)

# Each notation spells the same things; {0} and {1} are operands.
NOTATIONS = {
    "latex": {
        "a": ["a", r"\mathbf{{a}}"],
        "b_1": ["b_1", "b_{{1}}", "{{b}}_1"],
        "theta": [r"\theta ", "θ"],
        "z": ["z"],
        "i": ["i", r"\mathrm{{i}}"],
        "group": ["({0})", r"\left({0}\right)", r"\bigl[{0}\bigr]"],
        "times": [r"{0}\cdot {1}", r"{0}\times {1}"],
        "beside": [r"{0}\,{1}"],
        "over": [r"\frac{{{0}}}{{{1}}}", r"{{{0}\over {1}}}"],
        "power": ["{0}^{{{1}}}"],
        "conj": [r"\overline{{{0}}}", r"{{({0})^*}}", r"{{({0})^{{\ast}}}}"],
        "sqrt": [r"\sqrt{{{0}}}"],
        "abs": [r"\left(\left|{0}\right|\right)"],
        "cos": [r"\cos({0})"],
        "sin": [r"\sin\left({0}\right)"],
        "phase": ["{{e^{{i({0})}}}}", r"\exp(i({0}))"],
    },
    "python": {
        "a": ["a"],
        "b_1": ["b[1]", "b1"],
        "theta": ["theta"],
        "z": ["z"],
        "i": ["(1j)", "I"],
        "group": ["({0})"],
        "times": ["{0}*{1}", "{0} * {1}"],
        "over": ["(({0})/({1}))"],
        "power": ["{0}**{1}"],
        "conj": ["np.conj({0})", "({0}).conjugate()"],
        "sqrt": ["math.sqrt({0})", "(({0})**0.5)"],
        "abs": ["abs({0})"],
        "cos": ["np.cos({0})"],
        "sin": ["sp.sin({0})"],
        "phase": ["cmath.exp(1j*({0}))"],
    },
    "c": {
        "a": ["a"],
        "b_1": ["b(1)"],
        "theta": ["theta"],
        "z": ["z"],
        "i": ["std::complex<double>(0.0f, 1.0f)"],
        "group": ["({0})"],
        "times": ["{0}*{1}"],
        "over": ["(({0})/({1}))"],
        "power": ["std::pow({0}, {1})"],
        "conj": ["std::conj({0})"],
        "sqrt": ["sqrtf({0})"],
        "abs": ["fabs({0})"],
        "cos": ["cosf({0})"],
        "sin": ["std::sin({0})"],
        "phase": ["std::polar(1.0, {0})"],
    },
}


class Formula(NamedTuple):
    text: str
    value: complex
    binding: int = ATOM


class Writer:
    """Draws a formula and its value together, with brackets only where precedence needs them."""

    def __init__(self, notation, random):
        self.spellings, self.random = NOTATIONS[notation], random

    def spell(self, operation, *operands):
        return self.random.choice(self.spellings[operation]).format(*operands)

    def bound(self, formula, binding):
        return formula.text if formula.binding >= binding else self.spell("group", formula.text)

    def name(self, name):
        return Formula(self.spell(name), POINT.get(name, 1j))

    def angle(self):
        times, parts = self.random.randint(1, 3), self.random.choice([3, 4, 5, 8])
        text = self.spell("times", times, self.spell("theta"))
        text += " + " + self.spell("over", "pi", parts)
        return Formula(text, times * POINT["theta"] + cmath.pi / parts, SUM)

    def leaf(self):
        kind = self.random.choice(["name"] * 4 + ["number", "cos", "sin", "phase", "sqrt"])
        if kind == "name":
            return self.name(self.random.choice(["a", "b_1", "z", "i"]))
        if kind == "number":
            digits = self.random.choice(["2", "3", "0.25", "12"])
            return Formula(digits, float(digits))
        if kind == "sqrt":
            radicand = "2 - " + self.spell("power", "a", 2)
            return Formula(self.spell(kind, radicand), (2 - POINT["a"] ** 2) ** 0.5)
        angle = self.angle()
        function = {"cos": cmath.cos, "sin": cmath.sin, "phase": lambda t: cmath.exp(1j * t)}[kind]
        return Formula(self.spell(kind, angle.text), function(angle.value))

    def formula(self, depth):
        if depth == 0:
            return self.leaf()
        x, y = self.formula(depth - 1), self.formula(self.random.randrange(depth))
        match self.random.choice(["+", "-", "negate", "times", "over", "power", "conj", "abs"]):
            case "+":
                return Formula(f"{x.text} + {self.bound(y, PRODUCT)}", x.value + y.value, SUM)
            case "-":
                return Formula(f"{x.text} - {self.bound(y, PRODUCT)}", x.value - y.value, SUM)
            case "negate":
                return Formula(f"-{self.bound(x, PRODUCT)}", -x.value, SUM)
            case "times":
                left, right = self.bound(x, PRODUCT), self.bound(y, POWER)
                may_omit = "beside" in self.spellings and not right[0].isdigit()
                text = self.spell("beside" if may_omit else "times", left, right)
                return Formula(text, x.value * y.value, PRODUCT)
            case "over" if abs(y.value) > 1e-6:
                return Formula(self.spell("over", x.text, y.text), x.value / y.value)
            case "power":
                return Formula(self.spell("power", self.bound(x, ATOM), 2), x.value**2, POWER)
            case "conj" if x.value.imag:
                return Formula(self.spell("conj", x.text), x.value.conjugate())
            case "abs" if depth == 1:
                return Formula(self.spell("abs", x.text), abs(x.value))
        return x


@pytest.mark.parametrize("notation", NOTATIONS)
def test_random_formulas_have_their_numerical_value(notation):
    writer = Writer(notation, Random(notation))
    for depth in [0, 1, 2, 3] * 60:
        text, value, _ = writer.formula(depth)
        assert parse_expression(text, SCOPE).evaluate(POINT) == pytest.approx(value), text


@pytest.mark.parametrize("notation", NOTATIONS)
def test_random_sums_of_kets_are_their_kronecker_products(notation):
    random = Random(notation)
    writer = Writer(notation, random)

    def state(particles):
        if particles == 0:
            return "", np.ones(1)
        texts, vector = [], np.zeros(3**particles, complex)
        for _ in range(2):
            coefficient, digit = writer.formula(random.randrange(2)), random.randrange(3)
            rest, amplitudes = state(particles - 1)
            ket = (r"\ket{{{}}}" if notation == "latex" else "|{}⟩").format(digit)
            texts.append(f"({coefficient.text}){ket}{rest}")
            vector += coefficient.value * np.kron(np.eye(3)[digit], amplitudes)
        return f"({' + '.join(texts)})", vector

    for particles in [1, 2, 3] * 8:
        text, vector = state(particles)
        found = np.zeros((3,) * particles, complex)
        for digits, value in parse_kets(text, SCOPE, dimension=3).items():
            found[digits] = value.evaluate(POINT)
        assert found.ravel() == pytest.approx(vector), text


def test_the_shortcut_builds_the_tree_that_the_parser_builds():
    random, taken = Random(0), 0
    pieces = ["a", "b1", "2", "pi", "+", "-", "·", "'", "|01>", "|1>_A", "(a - b)", "{ -(2) }"]
    pieces += ["/", "^", "^ 2", "e^{i t}"]
    for _ in range(4000):
        text = " ".join(random.choices(pieces, k=random.randint(1, 7)))
        tokens = Dialect(Style.TEXT).settled(scan(text))
        if tokens and (tree := parse_plain(tokens)):
            taken += 1
            assert tree == parse_in_full(tokens, text), text
    assert taken > 500


def test_a_scope_gives_its_own_spellings_and_kinds():
    scope = Scope(["c_{12}", r"\alpha"], complex=[r"\alpha"])
    (zero,) = parse_equation("c12^2 + |α|^2 == 1", scope)
    assert zero.names == {"c_{12}", r"\alpha"}
    assert zero.evaluate({"c_{12}": 0.6, r"\alpha": 0.8j}) == pytest.approx(0)


def test_declared_letters_multiply_and_are_never_constants():
    value = parse_expression("ab + i + 2j", Scope(["a", "b", "i"]))
    assert value.evaluate({"a": 2, "b": 3, "i": 5}) == 11 + 2j


def test_a_chain_is_several_equations():
    zeros = parse_equation("a = b = 2", Scope())
    assert [zero.evaluate({"a": 7, "b": 3}) for zero in zeros] == [4, 1]


@pytest.mark.parametrize(
    ("text", "choices", "amplitudes"),
    [
        ("|psi> = 3|0,11> - |10>|2>", {"dimension": 12}, {(0, 11): 3, (10, 2): -1}),
        ("|1>_B|0>_A + 2|11>_{AB}", {"on": ["A", "B"]}, {(0, 1): 1, (1, 1): 2}),
        ("|10>_{A_2A_1}", {"on": ["A1", "A2"]}, {(0, 1): 1}),
        (r"2|+>|-> - |0>^{\otimes 2}", {}, {(0, 1): -1, (1, 0): 1, (1, 1): -1}),
        ("-[2, 0, 4]/2", {"dimension": 3}, {(0,): -1, (2,): -2}),
    ],
)
def test_kets(text, choices, amplitudes):
    found = parse_kets(text, Scope(), **choices)
    assert {digits: value.rational for digits, value in found.items()} == amplitudes


@pytest.mark.parametrize(
    ("parse", "text", "cause"),
    [
        (parse_equation, "a^2 + b^2", "needs an ="),
        (parse_equation, "a = ", "it is empty"),
        (parse_expression, "a = 1", "it is an equation"),
        (parse_expression, "(a + b]", r"\] closes a \("),
        (parse_expression, "sqrt(" * 200 + "a" + ")" * 200, "nested deeper"),
        (parse_kets, "|0> + |2>", "string of 0s and 1s"),
        (parse_kets, "|01>_{AB} + |01>_{BA}", "differ in their subscripts"),
        (parse_kets, "[1, 0, 0]", "power of 2"),
        (parse_kets, "a + b", "must be a sum of kets"),
        (parse_kets, "(|0> + |1>)" * 40, "too large"),
    ],
)
def test_refusals_name_the_cause(parse, text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text, Scope())


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("z*-1, 0\n0, -z*", "conj(z)-1, 0\n0, -conj(z)"),
        ("z*-1, 0\n0, 2*z", "-z, 0\n0, 2*z"),
        (r"z^**-a & 0 \\ 0 & 1", r"-a z^* & 0 \\ 0 & 1"),
    ],
)
def test_a_star_before_a_minus_follows_the_rest_of_the_matrix(text, same):
    assert parse(text) == parse(same)

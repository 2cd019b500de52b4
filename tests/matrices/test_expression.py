"""Exact arithmetic against floating point, which shares no code with it."""

import cmath
import math
from fractions import Fraction
from random import Random

import pytest
import sympy

from drsp_alg.errors import InputError
from drsp_alg.matrices.expression import IMAGINARY_UNIT, ONE, PI, Expression
from drsp_alg.matrices.spelling import Speller
from drsp_alg.matrices.symbolic import to_sympy

n, i = Expression.number, IMAGINARY_UNIT
a, b, t, p = map(Expression.symbol, "abtp")
z = Expression.symbol("z", is_complex=True)
MANY = [Expression.symbol(f"x{k}") for k in range(2000)]
POINT = {"a": 0.7, "b": -1.3, "t": 0.4, "p": 2.1, "z": 0.3 - 0.8j}


def atom(random):
    k, order = random.randint(-7, 7), random.choice([1, 2, 3, 4, 5, 7, 8, 9, 12, 16])
    angle = PI * n(Fraction(k, order)), math.pi * k / order
    return random.choice(
        [
            (a, 0.7),
            (b, -1.3),
            (z, 0.3 - 0.8j),
            (i, 1j),
            (PI, math.pi),
            (n(Fraction(k, order)), k / order),
            (n(k).sqrt(), cmath.sqrt(k)),
            ((i * angle[0]).exp(), cmath.exp(1j * angle[1])),
            (angle[0].cos(), math.cos(angle[1])),
            ((t / n(2)).sin(), math.sin(0.2)),
            ((t + p).cos(), math.cos(2.5)),
            ((i * PI * t).exp(), cmath.exp(0.4j * math.pi)),
            (t.exp(), math.exp(0.4)),
            ((ONE - a * a / (b * b)).sqrt(), math.sqrt(1 - 0.49 / 1.69)),
            ((n(2) + n(2).sqrt()).sqrt(), math.sqrt(2 + math.sqrt(2))),
            (abs(b), 1.3),
        ]
    )


def tree(random, depth):
    if not depth:
        return atom(random)
    (x, u), (y, v) = tree(random, depth - 1), tree(random, random.randrange(depth))
    match random.choice("++-**/c"):
        case "+":
            return x + y, u + v
        case "-":
            return x - y, u - v
        case "/" if abs(v) > 1e-6:
            return x / y, u / v
        case "c":
            return Expression.dot([x.conjugate(), y], [y, x]), u.conjugate() * v + u * v
    return x * y, u * v


@pytest.mark.parametrize("seed", range(4))
def test_values_agree_with_floating_point(seed):
    random = Random(seed)
    for _ in range(150):
        exact, number = tree(random, random.randint(0, 3))
        assert exact.evaluate(POINT) == pytest.approx(number, abs=1e-8)
        assert not exact - exact


def test_what_is_printed_has_the_same_value():
    random = Random(5)
    for _ in range(200):
        exact, number = tree(random, random.randint(0, 2))
        names = {**vars(cmath), **POINT, "i": 1j, "conj": lambda it: it.conjugate()}
        text = Speller().spell(exact).replace("^", "**")
        assert eval(text, names) == pytest.approx(number, abs=1e-8), text
        converted = to_sympy(exact)
        at = {symbol: POINT[symbol.name] for symbol in converted.free_symbols}
        assert complex(sympy.N(converted.subs(at))) == pytest.approx(number, abs=1e-8)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (n(Fraction("-0.7071")) * a, "-0.7071*a"),
        (n(Fraction("12.008")) + a * n(Fraction(3, 5)), "12.008 + 3*a/5"),
        (n(Fraction(1, 375)), "1/375"),
        (t.cos(), "cos(t)"),
        (-t.sin() * a, "-a*sin(t)"),
        ((t + p).cos(), "cos(p + t)"),
        (t.cos() * p.sin(), "sin(p)*cos(t)"),
        ((i * p).exp() * (t / n(2)).sin(), "exp(i*p)*sin(t/2)"),
        ((i * t).exp() * t.cos(), "exp(i*t)*cos(t)"),
        (-i * (PI * t / n(2)).sin(), "-i*sin(pi*t/2)"),
        ((PI / n(8)).cos(), "cos(pi/8)"),
        ((PI / n(7)).sin() / n(2).sqrt(), "sqrt(2)*sin(pi/7)/2"),
        ((i * PI * n(Fraction(-2, 5))).exp(), "exp(-2*i*pi/5)"),
        (a / t.sin(), "a/sin(t)"),
        ((a * a + b * b) / (a + i * b), "a - i*b"),
        (ONE / (ONE + n(2).sqrt()), "-1 + sqrt(2)"),
        (a / (a * a + b * b).sqrt(), "a/sqrt(a^2 + b^2)"),
    ],
)
def test_spelling(value, text):
    assert Speller().spell(value) == text


def test_a_number_of_any_length_is_printed():
    assert Speller().spell(n(10**5000)) == "1" + "0" * 5000


@pytest.mark.parametrize("order", [*range(2, 33), 97, 1024])
def test_the_roots_of_unity_add_up_to_zero(order):
    roots = [(i * PI * n(Fraction(2 * k, order))).exp() for k in range(order)]
    assert len(set(roots)) == order
    assert not Expression.sum(roots)
    assert roots[1] ** order == ONE == roots[1] * roots[1].conjugate()


def test_a_sum_of_many_symbols_stays_sparse():
    symbols = [Expression.symbol(f"z{k}", is_complex=True) for k in range(20_000)]
    assert Expression.dot(map(Expression.conjugate, symbols), symbols).size == 20_000


def test_substitution_reaches_phases_roots_and_conditions():
    value = (a * t).cos() + (ONE - a).sqrt() / b
    assert value.substitute({"a": n(-3), "t": PI, "b": n(4)}) == n(Fraction(-1, 2))
    assert (z.conjugate()).substitute({"z": i}) == -i
    for bad, message in (({"b": n(0)}, "division by zero"), ({"a": n(2)}, "negative number")):
        with pytest.raises(InputError, match=message):
            value.substitute(bad)


@pytest.mark.parametrize(
    ("work", "message"),
    [
        (lambda: a / (t.cos() ** 2 + t.sin() ** 2 - ONE), "division by zero"),
        (lambda: a / (n(4) * (PI / n(5)).cos() - ONE - n(5).sqrt()), "division by zero"),
        (z.sqrt, "only a real expression"),
        (z.cos, "an angle must be"),
        ((a / b).cos, "an angle must be"),
        (lambda: Expression.sum(ONE / (x + ONE) for x in MANY[:12]), "limit"),
        ((PI / n(1009)).cos, "limit"),
        (lambda: Expression.sum(MANY) ** 2, "limit"),
    ],
)
def test_refusals(work, message):
    with pytest.raises(InputError, match=message):
        work()


def test_separation_puts_each_factor_with_the_symbols_it_holds():
    root = (ONE - a).sqrt()
    value = b * (i * (t + p)).exp() + root * z + n(3) * root + b
    assert value.separate("at") == {(i * t).exp(): b * (i * p).exp(), root: z + n(3), ONE: b}


@pytest.mark.parametrize(
    ("outside", "inside"),
    [(88397, 12637 * 243672127), (17569, 23899 * 1863062437), (81677, 123433 * 1789951)],
)
def test_a_large_square_leaves_the_root_although_flint_lists_its_prime_twice(outside, inside):
    whole = Expression.number(outside**2 * inside).sqrt()
    assert whole == Expression.number(outside) * Expression.number(inside).sqrt()

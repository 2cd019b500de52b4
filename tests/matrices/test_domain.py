import math
import subprocess
import sys
from fractions import Fraction
from random import Random

import pytest

from drsp_alg.errors import InputError, UndecidedError
from drsp_alg.matrices.domain import Domain
from drsp_alg.matrices.expression import IMAGINARY_UNIT, ONE, PI, Expression

n, i = Expression.number, IMAGINARY_UNIT
a, b, c, t, p = map(Expression.symbol, "abctp")
z, w = (Expression.symbol(name, is_complex=True) for name in "zw")
CIRCLE = a * a + b * b - ONE
SPHERE = z * z.conjugate() + w * w.conjugate() - ONE


@pytest.mark.parametrize(
    ("equations", "value", "vanishes"),
    [
        ([], a.sqrt() * b.sqrt() - (a * b).sqrt(), True),
        ([], (a * a).sqrt() - a, False),
        ([], a.sqrt() * (abs(a) - a), True),
        ([], (n(2) + n(2).sqrt()).sqrt() - n(2) * (PI / n(8)).cos(), True),
        ([], (n(2) - n(2).sqrt()).sqrt() - n(2) * (PI / n(8)).cos(), False),
        ([], n(4) * (PI / n(5)).cos() - ONE - n(5).sqrt(), True),
        ([], n(4) * (PI / n(5)).cos() - ONE + n(5).sqrt(), False),
        ([], (-a * a).sqrt() + a, True),
        ([], (ONE - t.cos() ** 2).sqrt() - abs(t.sin()), True),
        ([], (ONE - t.cos() ** 2).sqrt() - t.sin(), False),
        ([], ONE.cos() - n(Fraction(5403023058681397, 10**16)), False),
        ([CIRCLE], a**4 - b**4 - a * a + b * b, True),
        ([CIRCLE], a * b, False),
        ([CIRCLE], a / (a * a + b * b).sqrt() - a, True),
        ([CIRCLE * CIRCLE], CIRCLE, True),
        ([a * a + b * b], a, True),
        ([a * b], a, False),
        ([a * (a - ONE) * (a - n(1000))], a * (a - ONE), False),
        ([SPHERE], SPHERE * z, True),
        ([SPHERE], z * z + w * w - ONE, False),
        ([z - z.conjugate()], z.imaginary_part(), True),
        ([z.conjugate() - i], z + i, True),
        ([a + i * b], b, True),
        ([t - PI / n(4)], t.cos() - t.sin(), True),
        ([t + p], (i * t).exp() * (i * p).exp() - ONE, True),
        ([a - t.cos(), b - t.sin()], CIRCLE, True),
        ([t.sin()], t.cos() ** 2 - ONE, True),
        ([t.sin()], t.cos() - ONE, False),
        ([t.cos() - ONE], (t / n(2)).cos() - ONE, False),
        ([t * t - ONE], t.sin(), False),
        ([z * z + z + ONE], z**3 - ONE, True),
        ([z * z + z + ONE], z * z.conjugate() - ONE, True),
    ],
)
def test_known_cases(equations, value, vanishes):
    domain = Domain(equations, [value])
    assert domain.vanishes(value) == vanishes
    point = domain.witness(value)
    assert (point is None) == vanishes
    if point is not None:
        assert value.evaluate(point) != 0
        assert all(abs(equation.evaluate(point)) < 1e-6 for equation in equations)


@pytest.mark.parametrize(
    ("equations", "entries"),
    [
        ([ONE], []),
        ([a * a + ONE], []),
        ([a - ONE, a - n(2)], []),
        ([a - i], []),
        ([CIRCLE, a * b - ONE], []),
        ([t.cos() - n(2)], []),
        ([a], [ONE / a]),
        ([a * a + b * b], [ONE / a]),
        ([a + ONE], [a.sqrt()]),
        ([], [(-ONE - a * a).sqrt()]),
        ([], [ONE / (a.sqrt() * b.sqrt() - (a * b).sqrt())]),
    ],
)
def test_contradictions_are_refused(equations, entries):
    with pytest.raises(InputError, match=r"contradictory|no values"):
        Domain(equations, entries)


def test_what_turns_on_transcendental_facts_is_undecided_and_never_a_no():
    with pytest.raises(UndecidedError):
        Domain([t * t - PI * PI]).vanishes(t.sin())


def test_verdicts_on_a_circle_agree_with_its_parametrisation():
    random, domain, verdicts = Random(0), Domain([CIRCLE]), set()

    def polynomial():
        factors = [a, b, c, ONE, n(-2), abs(a), (ONE - b * b).sqrt()]
        terms = [random.choice(factors) * random.choice(factors) for _ in range(2)]
        return terms[0] - terms[1]

    for _ in range(150):
        value = polynomial() * random.choice([CIRCLE, ONE, ONE]) + CIRCLE * polynomial()
        points = [{"a": math.cos(s), "b": math.sin(s), "c": s} for s in (0.5, 2, 4, 5.5)]
        expected = all(abs(value.evaluate(point)) < 1e-9 for point in points)
        assert domain.vanishes(value) == expected
        verdicts.add(expected)
    assert verdicts == {True, False}


def test_samples_are_allowed_and_vary():
    amplitudes = [Expression.symbol(f"x{k}") for k in range(16)]
    equations = [Expression.dot(amplitudes, amplitudes) - ONE, CIRCLE, SPHERE, c - t.cos()]
    domain = Domain(equations, [(ONE - b * b / (a * a)).sqrt(), p.cos()])
    points = [domain.sample(seed) for seed in range(3)]
    for point in points:
        assert all(abs(equation.evaluate(point)) < 1e-12 for equation in equations)
        assert abs(point["b"]) <= abs(point["a"])
    assert all(len({point[name] for point in points}) == 3 for name in points[0])


def test_a_point_is_told_why_it_is_not_allowed():
    domain = Domain([CIRCLE], [(ONE - b * b / (a * a)).sqrt()])
    assert domain.violations({"a": 0.8, "b": 0.6}) == []
    assert domain.violations({"a": 0.5**0.5, "b": 1 / 2**0.5}) == []
    assert domain.violations({"a": 0, "b": 1}) == ["a is 0, and divides"]
    assert "under a root" in domain.violations({"a": 0.6, "b": 0.8})[0]
    assert "a^2 + b^2 = 1 is off by 0.2" in domain.violations({"a": 0.8, "b": 0.4})[0]


def test_orthonormal_rows_make_orthonormal_columns():
    rows = [[Expression.symbol(f"x{r}{c}") for c in range(3)] for r in range(3)]
    equations = [
        Expression.dot(rows[r], rows[s]) - n(r == s) for r in range(3) for s in range(r + 1)
    ]
    columns = list(zip(*rows, strict=True))
    assert Domain(equations).vanishes(Expression.dot(columns[0], columns[1]))


def test_threads_can_ask_at_once():
    """In a process of its own, because z3 crashes the one in which two threads share it."""
    program = """
from concurrent.futures import ThreadPoolExecutor
import flint
from drsp_alg.matrices.domain import Domain
from drsp_alg.matrices.expression import Expression

a, b, c = map(Expression.symbol, "abc")
def ask(k):
    return Domain([a * a + b * b + c * c - Expression.number(k)]).vanishes(a * b - c)
with ThreadPoolExecutor(4) as pool:
    print(list(pool.map(ask, range(12))).count(True), flint.ctx.prec)
"""
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (0, "1 53\n")

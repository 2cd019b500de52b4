from random import Random

import pytest

from drsp_alg.errors import UndecidedError
from drsp_alg.matrices.algebra import patience
from drsp_alg.matrices.algebra.balls import Point
from drsp_alg.matrices.algebra.newton import Surface, derivative
from drsp_alg.matrices.algebra.points import free_values, symbols_of
from drsp_alg.matrices.domain import Domain
from drsp_alg.matrices.expression import IMAGINARY_UNIT, ONE
from drsp_alg.reading.scope import Scope, parse_expression


def read(text):
    return parse_expression(text, Scope(complex=["z", "w"]))


def solutions(*texts):
    equations = list(map(read, texts))
    symbols = symbols_of(equations)
    surface, random = Surface(equations, symbols), Random(0)
    return list(filter(None, (surface.near(free_values(symbols, random)) for _ in range(8))))


@pytest.mark.parametrize(
    "text", ["z^2 conj(z) a", "|z - a|/(1 + a^2)", "z e^{i a^2} sqrt(2 + sqrt(a + |z|))"]
)
def test_derivatives_are_difference_quotients(text):
    value, point, step = read(text), {"z": 0.3 + 0.8j, "a": 0.6}, 1e-7
    for name, direction in ("a", ONE), ("z", ONE), ("z", IMAGINARY_UNIT):
        moved = point | {name: point[name] + step * direction.evaluate({})}
        slope = (value.evaluate(moved) - value.evaluate(point)) / step
        assert derivative(value, name, direction).evaluate(point) == pytest.approx(slope, abs=1e-5)


def test_the_balls_are_small_and_hold_a_solution():
    texts = "z^3 + w^3 + a^3 - 1", "|z| - |w|", "cos(a) - a"
    found = solutions(*texts)
    assert found
    for values in found:
        assert all(Point(values)(read(text)).contains(0) for text in texts)
        assert all(ball.rad() < 1e-80 for ball in values.values())
        assert complex(values["a"]) == pytest.approx(0.7390851332151607)


@pytest.mark.parametrize("texts", [["a^2 + b^2 + 1"], ["a^2 + 1e-110"], ["a b - 1", "a b - 2"]])
def test_nothing_is_found_where_there_is_nothing(texts):
    assert not solutions(*texts)


def test_a_root_of_what_only_the_domain_keeps_real():
    domain = Domain([read("sin(t)")])
    assert not domain.vanishes(read("|cos(t/2)| - 1"))
    assert domain.vanishes(read("|cos(t/2)| + |sin(t/2)| - 1"))


def test_an_expression_is_judged_only_where_it_is_defined():
    assert Domain().vanishes(read("sqrt(-a^2)^2"))


def test_equal_moduli_need_no_search_and_a_hard_question_gets_no_time(monkeypatch):
    monkeypatch.setattr(patience, "_IN_A_HURRY_SECONDS", 0)
    domain = Domain([read("|z| - |w|"), read("z^3 + w^3 - 1")])
    with patience.in_a_hurry():
        assert domain.vanishes(read("z conj(z) - w conj(w)"))
        with pytest.raises(UndecidedError):
            Domain([read("|z|^2 + |w|^2 + a^2 - 1"), read("z w a - 1")])

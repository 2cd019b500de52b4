"""Equations and conditions as formulas over the real numbers, which z3 decides.

A phase becomes a point on the unit circle, and pi a number in a narrow interval. That forgets how
an angle is tied to its phase, so "no solution" is certain, while a solution is only a candidate
until it has been evaluated.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import ceil, lcm
from random import Random
from typing import Any, NamedTuple

import flint
import z3

from drsp_alg.errors import UndecidedError
from drsp_alg.matrices.algebra.balls import Ball, Point, ball, precisely, scatter
from drsp_alg.matrices.algebra.monomials import (
    UNIT,
    Constant,
    Kind,
    Monomial,
    Polynomial,
    Variable,
    of_constants,
)
from drsp_alg.matrices.algebra.patience import thinking
from drsp_alg.matrices.expression import Condition, Expression

_DIGITS = 110
_MAX_POWER = 64
_MAX_TERMS = 20_000
_DECIDING_SECONDS, _TRYING_SECONDS = 20, 2


class _Pair(NamedTuple):
    """The real and the imaginary part of a number, as z3 terms."""

    x: Any
    y: Any

    def times(self, other: _Pair) -> _Pair:
        x = self.x * other.x - self.y * other.y
        y = self.x * other.y + self.y * other.x
        return _Pair(z3.simplify(x), z3.simplify(y))

    def power(self, exponent: int) -> _Pair:
        if exponent > _MAX_POWER:
            raise UndecidedError("cannot decide this: its angles are too finely divided")
        return self if exponent == 1 else self.times(self.power(exponent - 1))


def _real(value: Any) -> _Pair:
    return _Pair(value if z3.is_expr(value) else z3.RealVal(str(value)), z3.RealVal(0))


class RealSystem:
    """The points at which all `equations` are zero and all `conditions` hold."""

    def __init__(self, equations: Sequence[Expression], conditions: Iterable[Condition]) -> None:
        conditions = sorted(conditions)
        expressions = [*equations, *(condition.value for condition in conditions)]
        monomials = [monomial for it in expressions for monomial in it.monomials()]
        if len(monomials) > _MAX_TERMS:
            raise UndecidedError(f"cannot decide this: it has over {_MAX_TERMS} terms")
        self._steps: dict[Monomial, int] = {}
        for angle, times in (pair for monomial in monomials for pair in monomial.phase):
            self._steps[angle] = lcm(self._steps.get(angle, 1), times.denominator)
        self._facts: list[Any] = []
        self._symbols: dict[str, _Pair] = {}
        self._phases: dict[Monomial, _Pair] = {}
        self._others: dict[Constant | Expression, _Pair] = {}
        for equation in equations:
            self._facts += [part == 0 for part in self._sum(equation.terms)]
        for value, under_root in conditions:
            if under_root:
                self._root(value)
            else:
                self._facts.append(z3.Or([part != 0 for part in self._sum(value.terms)]))

    def _sum(self, polynomial: Polynomial) -> _Pair:
        parts = [_real(0), *(self._product(it).times(_real(k)) for it, k in polynomial)]
        return _Pair(z3.Sum([part.x for part in parts]), z3.Sum([part.y for part in parts]))

    def _product(self, monomial: Monomial) -> _Pair:
        result = _real(1)
        for factor in (
            *map(self._variable, monomial.variables),
            *(self._phase(angle, times) for angle, times in monomial.phase),
            *map(self._root, monomial.roots),
            *map(self._constant, monomial.constants),
        ):
            result = result.times(factor)
        return result

    def _variable(self, variable: Variable) -> _Pair:
        if variable.name not in self._symbols:
            imaginary = z3.FreshReal() if variable.is_complex else z3.RealVal(0)
            self._symbols[variable.name] = _Pair(z3.FreshReal(), imaginary)
        x, y = self._symbols[variable.name]
        return _Pair(x, -y if variable.is_conjugate else y)

    def _phase(self, angle: Monomial, times: Fraction) -> _Pair:
        """A point on the circle; for a real exponential, a positive number and its inverse."""
        turns = UNIT in angle.constants
        if angle not in self._phases:
            x, y = self._phases[angle] = _Pair(z3.FreshReal(), z3.FreshReal())
            self._facts += [x * x + y * y == 1] if turns else [x > 0, x * y == 1]
        x, y = self._phases[angle]
        forward, backward = (_Pair(x, y), _Pair(x, -y)) if turns else (_real(x), _real(y))
        return (forward if times > 0 else backward).power(int(abs(times) * self._steps[angle]))

    def _root(self, radicand: Expression) -> _Pair:
        if radicand not in self._others:
            root = self._others[radicand] = _real(z3.FreshReal())
            top, bottom = self._sum(radicand.terms), self._sum(radicand.divisor)
            square = root.times(root).times(bottom)
            self._facts += [root.x >= 0, square.x == top.x, square.y == top.y]
        return self._others[radicand]

    def _constant(self, constant: Constant) -> _Pair:
        if constant == UNIT:
            return _Pair(z3.RealVal(0), z3.RealVal(1))
        if constant not in self._others:
            imaginary = z3.FreshReal() if constant.kind is Kind.UNITY else z3.RealVal(0)
            pair = self._others[constant] = _Pair(z3.FreshReal(), imaginary)
            if constant.kind is Kind.SURD:
                self._facts += [pair.x > 0, pair.x * pair.x == constant.n]
                return pair
            value = Expression(of_constants(constant)).evaluate({})
            for part, near in zip(pair, (value.real, value.imag), strict=True):
                centre = round(near * 10**6)
                self._facts += [part * 10**6 > centre - 2, part * 10**6 < centre + 2]
            if constant.kind is Kind.UNITY:
                whole = pair.power(constant.n)
                self._facts += [whole.x == 1, whole.y == 0]
        return self._others[constant]

    def _model(self, more: Sequence[Any], patience: float) -> Any:
        """A model, None if there is none, or `z3.unknown`."""
        solver = z3.Tactic("qfnra-nlsat").solver()
        solver.add(*self._facts, *more)
        with thinking(patience) as seconds:
            solver.set(timeout=ceil(1000 * seconds) or 1, ctrl_c=False)  # 0 would be no limit
            answer = solver.check()
        return solver.model() if answer == z3.sat else None if answer == z3.unsat else answer

    def solution(self, random: Random | None = None) -> dict[str, Ball] | None:
        """A candidate, or None if there is no solution. With `random`, an unremarkable one."""
        model = self._model([], _DECIDING_SECONDS)
        if isinstance(model, z3.CheckSatResult):
            raise UndecidedError("cannot decide this: the search over the real numbers gave up")
        if model is None:
            return None
        return self._values(model if random is None else self._scatter(model, random))

    def _scatter(self, model: Any, random: Random) -> Any:
        """Move one unknown after another to a random value, as far as the facts allow."""
        pairs = [*self._symbols.values(), *self._phases.values()]
        unknowns = [part for pair in pairs for part in pair if not z3.is_rational_value(part)]
        random.shuffle(unknowns)
        fixed: list[Any] = []
        for unknown in unknowns:
            near = _fraction(model.eval(unknown, model_completion=True), 2).limit_denominator(50)
            spread = Fraction(1.3 / len(unknowns) ** 0.5).limit_denominator(10)
            for centre, reach in ((0, spread), (0, spread / 4), (near, spread), (near, spread / 9)):
                value = centre + reach * scatter(random)
                moved = self._model([*fixed, unknown == _real(value).x], _TRYING_SECONDS)
                if isinstance(moved, z3.ModelRef):
                    model = moved
                    fixed.append(unknown == _real(value).x)
                    break
                if moved is not None:
                    return model
        return model

    def _values(self, model: Any) -> dict[str, Ball]:
        def part(term: Any) -> Any:
            value = model.eval(term, model_completion=True)
            error = 0 if z3.is_rational_value(value) else flint.arb(0, f"1e-{_DIGITS - 1}")
            return ball(_fraction(value, _DIGITS)).real + error

        with precisely():
            values = {name: flint.acb(*map(part, pair)) for name, pair in self._symbols.items()}
            for angle, (x, y) in self._phases.items():
                free = [it.name for it in angle.variables if it.name not in values]
                if free:
                    values |= dict.fromkeys(free, flint.acb(1))
                    exponent = Point(values)(Expression(((angle, Fraction(1)),)))
                    if UNIT in angle.constants:
                        logarithm = flint.acb(0, flint.arb.atan2(part(y), part(x)))
                    else:
                        logarithm = flint.acb(part(x).log())
                    values[free[0]] = flint.acb((logarithm * self._steps[angle] / exponent).real)
        return values


def _fraction(value: Any, digits: int) -> Fraction:
    exact: Fraction = (value if z3.is_rational_value(value) else value.approx(digits)).as_fraction()
    return exact

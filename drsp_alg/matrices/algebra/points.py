"""Points that meet some equations and conditions: random ones, Newton's, or else those of z3."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from random import Random

import flint

from drsp_alg.errors import UndecidedError
from drsp_alg.matrices.algebra.balls import (
    Ball,
    Point,
    Values,
    ball,
    is_nonzero,
    precisely,
    scatter,
)
from drsp_alg.matrices.algebra.newton import Surface
from drsp_alg.matrices.expression import Condition, Expression

_SAMPLES = 3
_STARTS = 20
_SCALES = (1, 1, 1, 3, Fraction(1, 4)) * 8 + (30, Fraction(1, 40)) * 4
_ROUNDING = 1e-45


def symbols_of(expressions: Iterable[Expression]) -> dict[str, bool]:
    """Each symbol's name, in order, and whether it is complex."""
    symbols: dict[str, bool] = {}
    for expression in expressions:
        symbols |= dict.fromkeys(expression.angles, False)
        symbols |= {variable.name: variable.is_complex for variable in expression.variables}
    return dict(sorted(symbols.items()))


def free_values(symbols: Mapping[str, bool], random: Random, scale: Fraction | int = 1) -> Values:
    """A random value for each symbol."""

    def part() -> Ball:
        return ball(scale * scatter(random)).real

    with precisely():
        return {name: flint.acb(part(), part() if kind else 0) for name, kind in symbols.items()}


def _certainly_hold(conditions: Iterable[Condition], point: Point) -> bool:
    return all(
        point(value).real > 0 if under_root else is_nonzero(point(value))
        for value, under_root in conditions
    )


@dataclass
class _Part:
    """Equations and conditions that are tied together by the symbols they share."""

    equations: list[Expression] = field(default_factory=list)
    conditions: list[Condition] = field(default_factory=list)
    symbols: dict[str, bool] = field(default_factory=dict)

    def point(self, random: Random, *, generic: bool = True) -> Values | None:
        """A point of the part, or None if it has none."""
        surface = Surface(self.equations, self.symbols) if self.equations else None
        for scale in _SCALES[:_STARTS] if surface else _SCALES:
            start = free_values(self.symbols, random, scale)
            values = surface.near(start) if surface else start
            if values is not None and _certainly_hold(self.conditions, Point(values)):
                return values
        from drsp_alg.matrices.algebra.reals import RealSystem

        source = random if generic else None
        with precisely():  # It also keeps other threads out: z3 crashes if two of them use it.
            found = RealSystem(self.equations, self.conditions).solution(source)
        if found is None:
            return None
        values = free_values(self.symbols, random) | found
        if not self._confirms(Point(values)):
            raise UndecidedError(
                "cannot decide this: it turns on the exact value of pi, or on how a symbol is "
                "tied to its own cosine or exponential"
            )
        return values

    def _confirms(self, point: Point) -> bool:
        """z3's solution is exact. This catches one that relies on what z3 was not told."""
        divisors = [condition for condition in self.conditions if not condition.under_root]
        radicands = [point(value).real for value, under_root in self.conditions if under_root]
        defects = [point(equation) for equation in self.equations]
        return (
            _certainly_hold(divisors, point)
            and all(value > -_ROUNDING for value in radicands)
            and all(value.contains(0) and abs(value) < _ROUNDING for value in defects)
        )


def _parts(equations: Sequence[Expression], conditions: Iterable[Condition]) -> list[_Part]:
    alone = [_Part([it], [], symbols_of([it])) for it in equations]
    alone += [_Part([], [it], symbols_of([it.value])) for it in sorted(conditions)]
    parts: list[_Part] = []
    for new in alone:
        for old in [part for part in parts if not part.symbols.keys().isdisjoint(new.symbols)]:
            parts = [part for part in parts if part is not old]
            new.equations += old.equations
            new.conditions += old.conditions
            new.symbols |= old.symbols
        parts.append(new)
    return parts


class Points:
    """The points at which all `equations` are zero and all `conditions` hold."""

    def __init__(self, equations: Sequence[Expression], conditions: frozenset[Condition]) -> None:
        self._equations, self._conditions = equations, conditions
        self._samples: dict[int, Values | None] = {}

    def _sample(self, seed: int) -> Values | None:
        if seed not in self._samples:
            random = Random(seed)
            self._samples[seed] = _join(
                part.point(random) for part in _parts(self._equations, self._conditions)
            )
        return self._samples[seed]

    def is_empty(self) -> bool:
        """Is there no such point?"""
        return self._sample(0) is None

    def sample(self, seed: int) -> Values:
        """Values for the symbols that the equations and conditions speak of."""
        return self._sample(seed) or {}

    def where(self, more: frozenset[Condition]) -> Values | None:
        """A point that meets these conditions too, or None if there is none."""
        symbols = symbols_of(condition.value for condition in more)
        for seed in range(_SAMPLES):
            values = free_values(symbols, Random(-1 - seed)) | self.sample(seed)
            if _certainly_hold(more, Point(values)):
                return values
        parts = _parts(self._equations, self._conditions | more)
        touched = [part for part in parts if not more.isdisjoint(part.conditions)]
        found = _join(part.point(Random(0), generic=False) for part in touched)
        return None if found is None else self.sample(0) | found


def _join(points: Iterable[Values | None]) -> Values | None:
    values: Values = {}
    for point in points:
        if point is None:
            return None
        values |= point
    return values

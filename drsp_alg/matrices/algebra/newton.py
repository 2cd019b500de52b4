"""A point on some equations, found by Newton's method and proved to be one by Krawczyk's test.

This is quick wherever the equations are independent and their solutions form a smooth surface.
It finds nothing elsewhere, and it never shows that there is nothing to find.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import flint

from drsp_alg.matrices.algebra.balls import Point, Values, precisely
from drsp_alg.matrices.algebra.monomials import Polynomial
from drsp_alg.matrices.expression import IMAGINARY_UNIT, ONE, Expression

MAX_SLOPES = 4096
"""Real equations times real unknowns."""

_STEPS = 24
_CONVERGED, _RADIUS, _DIVERGED = 1e-100, 1e-90, 1e6

Balls = Any
"""A `flint.arb_mat`."""


def derivative(value: Expression, name: str, direction: Expression) -> Expression:
    """The rate of change as the symbol `name` moves in a direction of the complex plane."""

    def of_sum(polynomial: Polynomial) -> Expression:
        rates = []
        for monomial, coefficient in polynomial:
            variables, term = monomial.variables, Expression(((monomial, coefficient),))
            for place, variable in enumerate(variables):
                if variable.name == name:
                    rest = monomial._replace(variables=variables[:place] + variables[place + 1 :])
                    speed = direction.conjugate() if variable.is_conjugate else direction
                    rates.append(Expression(((rest, coefficient),)) * speed)
            if monomial.phase:
                rates.append(term * of_sum(monomial.phase))
            rates += [term * derivative(it, name, direction) / (it + it) for it in monomial.roots]
        return Expression.sum(rates)

    return (of_sum(value.terms) - value * of_sum(value.divisor)) / value.denominator


class Surface:
    """The equations as real functions of real unknowns: the parts of the `symbols`."""

    def __init__(self, equations: Sequence[Expression], symbols: Mapping[str, bool]) -> None:
        parts = (part for it in equations for part in (it.real_part(), it.imaginary_part()))
        self._functions = list(dict.fromkeys(part.split_sign()[1] for part in parts if part))
        self._unknowns = [(name, ONE) for name in symbols]
        self._unknowns += [(name, IMAGINARY_UNIT) for name, kind in symbols.items() if kind]
        count, dimension = len(self._functions), len(self._unknowns)
        self._slopes = [
            [derivative(function, *unknown) for unknown in self._unknowns]
            for function in self._functions
            if count <= dimension and count * dimension <= MAX_SLOPES
        ]

    def _values(self, position: Balls) -> Values:
        values: Values = {}
        for (name, direction), part in zip(self._unknowns, position.entries(), strict=True):
            move = flint.acb(part) if direction is ONE else flint.acb(0, part)
            values[name] = values.get(name, 0) + move
        return values

    def _at(self, table: Sequence[Sequence[Expression]], position: Balls) -> Balls:
        point = Point(self._values(position))
        return flint.arb_mat([[point(it).real if it else 0 for it in row] for row in table])

    def near(self, start: Values) -> Values | None:
        """Small balls that certainly hold a solution, if the method gets to one from `start`."""
        if not self._slopes:
            return None
        column = [[function] for function in self._functions]
        with precisely():
            parts = (
                start[name].real if it is ONE else start[name].imag for name, it in self._unknowns
            )
            position = flint.arb_mat([[part.mid()] for part in parts])
            for _ in range(_STEPS):
                errors, slopes = self._at(column, position), self._at(self._slopes, position)
                if not _all_below(errors, _DIVERGED):
                    return None
                try:
                    inverse = (slopes.transpose() * (slopes * slopes.transpose()).inv()).mid()
                except ZeroDivisionError:
                    return None
                if _all_below(errors, _CONVERGED):
                    return self._enclosed(position, errors, inverse)
                position = (position - inverse * errors).mid()
        return None

    def _enclosed(self, centre: Balls, errors: Balls, inverse: Balls) -> Values | None:
        """If u - f(centre + inverse u) maps a box of u into itself, f is zero at a fixed point."""
        box = flint.arb_mat([[flint.arb(0, _RADIUS)]] * errors.nrows())
        region = centre + inverse * box
        identity = flint.arb_mat(box.nrows(), box.nrows(), 1)
        image = (identity - self._at(self._slopes, region) * inverse) * box - errors
        return self._values(region) if _all_below(image, _RADIUS / 2) else None


def _all_below(numbers: Balls, bound: float) -> bool:
    return all(abs(number) < bound for number in numbers.entries())

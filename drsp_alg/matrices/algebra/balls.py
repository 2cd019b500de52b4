"""Values at a point, as balls that are certain to contain them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from random import Random
from threading import RLock
from typing import TYPE_CHECKING, Any

import flint

from drsp_alg.errors import InputError
from drsp_alg.matrices.algebra.monomials import Constant, Kind, Monomial, Polynomial

if TYPE_CHECKING:
    from drsp_alg.matrices.expression import Expression

BITS = 400

_ONE_THREAD = RLock()

Ball = Any
"""A `flint.acb`."""

Values = dict[str, Ball]


@contextmanager
def precisely() -> Iterator[None]:
    """FLINT's precision is global, so it is raised only while we compute, one thread at a time."""
    with _ONE_THREAD, flint.ctx.workprec(BITS):
        yield


def ball(value: Any) -> Ball:
    """A Python or NumPy number, or a ball, as a ball."""
    if isinstance(value, flint.acb):
        return value
    with precisely():
        if isinstance(value, Fraction | int):
            return flint.acb(value.numerator) / value.denominator
        return flint.acb(complex(value))


class Point:
    """Values for the symbols. Where an expression is not defined, its ball is not finite."""

    def __init__(self, values: Mapping[str, Any], slack: float = 0) -> None:
        """For rounded values, what lies under a root counts as zero down to minus `slack`."""
        self.slack = slack
        self.values = values

    def __call__(self, expression: Expression) -> Ball:
        with precisely():
            return self._sum(expression.terms) / self._sum(expression.divisor)

    def _sum(self, polynomial: Polynomial) -> Ball:
        products = (self._product(it) * k.numerator / k.denominator for it, k in polynomial)
        return sum(products, flint.acb(0))

    def _product(self, monomial: Monomial) -> Ball:
        result: Ball = flint.acb(1)
        for name, _, is_conjugate in monomial.variables:
            if name not in self.values:
                raise InputError(f"no value is given for {name}")
            value = ball(self.values[name])
            result *= value.conjugate() if is_conjugate else value
        if monomial.phase:
            result *= self._sum(monomial.phase).exp()
        for radicand in monomial.roots:
            value = self(radicand).real
            if value < -self.slack:
                return flint.acb(flint.arb.nan())
            result *= 0 if value < 0 else flint.acb(value).sqrt()
        for constant in monomial.constants:
            result *= _constant(constant)
        return result


def _constant(constant: Constant) -> Ball:
    match constant.kind:
        case Kind.IMAGINARY:
            return flint.acb(0, 1)
        case Kind.SURD:
            return flint.acb(constant.n).sqrt()
        case Kind.UNITY:
            return (flint.acb(2) / constant.n).exp_pi_i()
    return flint.acb.pi()


def is_nonzero(value: Ball) -> bool:
    """Is the value defined, and certainly not zero?"""
    return bool(value.is_finite() and not value.contains(0))


def scatter(random: Random) -> Fraction:
    """A short decimal of either sign, between 0.2 and 1 in size."""
    return Fraction(random.choice((-1, 1)) * random.randint(200, 999), 1000)

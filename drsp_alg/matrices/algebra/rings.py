"""A FLINT polynomial ring over just the factors that some stored polynomials hold."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm
from typing import Any

import flint

from drsp_alg.errors import InputError
from drsp_alg.matrices.algebra.constants import lowering
from drsp_alg.matrices.algebra.monomials import Constant, Monomial, Polynomial, Term, collect

MAX_EXPONENTS = 2**23
"""The terms of one polynomial times the generators of its ring."""

Element = Any
"""A `flint.fmpq_mpoly`."""

Shift = tuple[int, ...]


def _with_earlier(constants: set[Constant]) -> set[Constant]:
    """Add the constants that their relations speak of."""
    waiting = list(constants)
    while waiting:
        _, value = lowering(waiting.pop()) or (0, ())
        earlier = {constant for monomial, _ in value for constant in monomial.constants}
        waiting += earlier - constants
        constants |= earlier
    return constants


class Ring:
    """Lexicographic in roots, then variables, then phases, then constants.

    The generator of an angle is the largest step that all its multiples are made of. Those can
    be negative, so a polynomial is lifted after a *shift*: a phase that clears them.
    """

    def __init__(self, polynomials: Iterable[Polynomial]) -> None:
        monomials = [monomial for polynomial in polynomials for monomial, _ in polynomial]
        self._steps: dict[Monomial, int] = {}
        for angle, times in sorted({pair for monomial in monomials for pair in monomial.phase}):
            self._steps[angle] = lcm(self._steps.get(angle, 1), times.denominator)
        constants = _with_earlier({it for monomial in monomials for it in monomial.constants})
        self._parts: list[list[Any]] = [
            sorted({root for monomial in monomials for root in monomial.roots}),
            sorted({variable for monomial in monomials for variable in monomial.variables}),
            list(self._steps),
            sorted(constants, reverse=True),
        ]
        generators = [generator for part in self._parts for generator in part]
        self._places = {generator: place for place, generator in enumerate(generators)}
        self.context = flint.fmpq_mpoly_ctx.get(("x", max(len(generators), 1)), "lex")
        self.relations = [self._relation(it) for it in self._parts[-1] if lowering(it)]

    def _relation(self, constant: Constant) -> Element:
        power, value = lowering(constant) or (0, ())
        return self.context.gen(self._places[constant]) ** power - self.lift(value)

    def require_room(self, terms: int) -> None:
        """Refuse a polynomial that would fill the memory."""
        if terms * len(self._places) > MAX_EXPONENTS:
            raise InputError(
                f"an expression of {terms} terms in {len(self._places)} symbols is past the "
                "limit on what is multiplied out"
            )

    def shift(self, polynomial: Polynomial) -> Shift:
        """The least exponent of each angle's generator."""
        if not self._steps:
            return ()
        phases = [dict(monomial.phase) for monomial, _ in polynomial] or [{}]
        return tuple(
            int(min(phase.get(angle, 0) for phase in phases) * step)
            for angle, step in self._steps.items()
        )

    def lift(self, polynomial: Polynomial) -> Element:
        """The polynomial divided by its shift."""
        self.require_room(len(polynomial))
        start = [0] * self.context.nvars()
        for angle, least in zip(self._steps, self.shift(polynomial), strict=True):
            start[self._places[angle]] = -least
        terms = {}
        for (variables, phase, roots, constants), coefficient in polynomial:
            exponents = start.copy()
            for factor in (*variables, *roots, *constants):
                exponents[self._places[factor]] += 1
            for angle, times in phase:
                exponents[self._places[angle]] += int(times * self._steps[angle])
            terms[tuple(exponents)] = flint.fmpq(coefficient.numerator, coefficient.denominator)
        return self.context.from_dict(terms)

    def lower(self, element: Element, shift: Shift = ()) -> Polynomial:
        """The stored form of an element, times a shift."""
        self.require_room(len(element))
        shift = shift or (0,) * len(self._steps)
        return collect(self._term(powers, k, shift) for powers, k in element.terms())

    def _term(self, exponents: Sequence[Any], coefficient: Any, shift: Shift) -> Term:
        powers = map(int, exponents)
        roots, variables, angles, constants = (
            list(zip(part, powers, strict=False)) for part in self._parts
        )
        phase = tuple(
            (angle, Fraction(power + least, self._steps[angle]))
            for (angle, power), least in zip(angles, shift, strict=True)
            if power + least
        )
        monomial = Monomial(_listed(variables), phase, _listed(roots), _listed(constants))
        return monomial, Fraction(int(coefficient.p), int(coefficient.q))

    def reduce(self, element: Element, basis: Sequence[Element] = ()) -> Element:
        """What is left after division by `basis` and by the relations of the constants."""
        while True:
            before = element
            for divisor in (*basis, *self.relations):
                element %= divisor
            if not basis or element == before:
                return element

    def exact_quotient(self, dividend: Element, divisor: Element) -> Element | None:
        """The quotient, if division leaves nothing once the constants are reduced."""
        quotient = self.context.constant(0)
        for _ in range(len(dividend) + 1):
            more, rest = divmod(dividend, divisor)
            quotient, dividend = quotient + more, self.reduce(rest)
            if dividend.is_zero():
                return self.reduce(quotient)
            if more.is_zero():
                break
        return None

    def groebner_basis(self, elements: Sequence[Element]) -> list[Element]:
        """Generators of the same ideal: a Groebner basis, unless that grows too large."""
        integers = flint.fmpz_mpoly_ctx.get(("x", self.context.nvars()), "lex")
        cleared = []
        for element in (*elements, *self.relations):
            scale = lcm(*(int(coefficient.q) for coefficient in element.coeffs()))
            cleared.append(integers.from_dict({m: (c * scale).p for m, c in element.terms()}))
        ideal: Any = flint.fmpz_mpoly_vec(cleared, integers)
        basis, complete = ideal.buchberger_naive(limits=(len(cleared) + 150, 400, 1000))
        if not complete:
            return list(elements)
        return [self.context.from_dict(element.to_dict()) for element in basis.autoreduction()]


def _listed(powers: list[tuple[Any, int]]) -> tuple[Any, ...]:
    return tuple(factor for factor, power in powers if power for _ in range(power))

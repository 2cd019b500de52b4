"""An expression as people write it: with cosines and sines where its phases pair up."""

from __future__ import annotations

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import Literal, NamedTuple

from drsp_alg.matrices.algebra import polynomials
from drsp_alg.matrices.algebra.monomials import (
    UNIT,
    UNITY,
    Constant,
    Kind,
    Monomial,
    Polynomial,
    Term,
    Variable,
    collect,
    scaled,
)
from drsp_alg.matrices.expression import IMAGINARY_UNIT, ONE, PI, Expression

_MAX_ANGLES_TRIED = 4096


class Call(NamedTuple):
    """A function of an expression."""

    function: Literal["sqrt", "exp", "cos", "sin"]
    argument: Expression


Factor = Variable | Constant | Call
"""The only constants among factors are i and pi."""


class Product(NamedTuple):
    """A rational number times some factors."""

    coefficient: Fraction
    factors: tuple[Factor, ...]


Wave = tuple[tuple[Call, ...], Expression]
"""Some cosines, sines and exponentials, and what multiplies them."""


def displayed(expression: Expression) -> tuple[list[Product], list[Product]]:
    """The products above the line, and those below it, if there is a line."""
    if expression.divisor == UNITY:
        return _products(expression.terms), []
    top, bottom = expression.numerator, expression.denominator
    if not bottom.names and bottom.imaginary_part():
        top, bottom = top * bottom.conjugate(), bottom * bottom.conjugate()
    first = _products(bottom.terms)[0]
    scale = Expression.number(1 / first.coefficient)
    if UNIT in first.factors:
        scale /= IMAGINARY_UNIT
    top, bottom = top * scale, bottom * scale
    return _products(top.terms), [] if bottom == ONE else _products(bottom.terms)


def _products(polynomial: Polynomial) -> list[Product]:
    groups: defaultdict[Monomial, list[Term]] = defaultdict(list)
    for (variables, phase, roots, constants), coefficient in polynomial:
        rest = Monomial(phase=phase, constants=constants)
        groups[Monomial(variables, roots=roots)].append((rest, coefficient))
    products = []
    for monomial, terms in groups.items():
        symbols: list[Factor] = [*monomial.variables]
        symbols += [Call("sqrt", root) for root in monomial.roots]
        for calls, number in _waves(Expression(collect(terms))):
            for size, factors in _number(number):
                products.append(Product(size, (*factors, *symbols, *calls)))
    return products


def _waves(value: Expression) -> list[Wave]:
    """The shortest of three ways to write a sum of phases. In each, a real one has no phase."""
    phases = {monomial.phase for monomial, _ in value.terms}
    if len(phases) == 1:
        number = Expression(tuple((it._replace(phase=()), k) for it, k in value.terms))
        [phase] = phases
        return [((Call("exp", Expression(phase)),) if phase else (), number)]
    angles = sorted({it for monomial, _ in value.terms for it, _ in monomial.phase})
    ways = [_paired(value, [[angle] for angle in angles]), _paired(value, [angles])]
    middle = polynomials.centre(value.terms)
    if exponent := Expression(middle[0][0].phase):
        centred = _paired(value / Expression(middle), [[angle] for angle in angles])
        ways.append([((Call("exp", exponent), *calls), number) for calls, number in centred])
    return [(_one_exponential(calls), number) for calls, number in min(ways, key=len)]


def _paired(value: Expression, stages: list[list[Monomial]]) -> list[Wave]:
    """Turn opposite phases into a cosine and a sine, in the angles of one stage at a time."""
    if not stages or not value:
        return [((), value)] if value else []
    parts: defaultdict[Polynomial, list[Term]] = defaultdict(list)
    for monomial, coefficient in value.terms:
        inside = tuple(pair for pair in monomial.phase if pair[0] in stages[0])
        rest = tuple(pair for pair in monomial.phase if pair[0] not in stages[0])
        parts[inside].append((monomial._replace(phase=rest), coefficient))
    waves: list[Wave] = []
    for phase in sorted(parts):
        forward, opposite = Expression(collect(parts[phase])), scaled(phase, -1)
        if not phase:
            waves.append(((), forward))
        elif opposite not in parts or any(UNIT not in angle.constants for angle, _ in phase):
            waves.append(((Call("exp", Expression(phase)),), forward))
        elif phase[0][1] > 0:
            backward = Expression(collect(parts[opposite]))
            angle = Expression(phase) / IMAGINARY_UNIT
            waves.append(((Call("cos", angle),), forward + backward))
            waves.append(((Call("sin", angle),), IMAGINARY_UNIT * (forward - backward)))
    return [
        ((*calls, *later), number)
        for calls, factor in waves
        for later, number in _paired(factor, stages[1:])
    ]


def _one_exponential(calls: tuple[Call, ...]) -> tuple[Call, ...]:
    exponent = Expression.sum(call.argument for call in calls if call.function == "exp")
    others = [call for call in calls if call.function != "exp"]
    return (Call("exp", exponent), *others) if exponent else tuple(others)


def _number(value: Expression) -> list[Product]:
    """A constant. Roots of unity that square roots do not spell become a phase or a cosine."""
    orders = {it.n for m, _ in value.terms for it in m.constants if it.kind is Kind.UNITY}
    if not orders:
        return [_plain(monomial.constants, size) for monomial, size in value.terms]
    for call, candidate in _likely_factors(value, math.lcm(24, *orders)):
        square = abs(value.evaluate({}) / candidate.evaluate({})) ** 2
        size = Expression.number(Fraction(square).limit_denominator(10**6)).sqrt()
        for unit in (ONE, -ONE, IMAGINARY_UNIT, -IMAGINARY_UNIT):
            if unit * size * candidate == value:
                return [Product(k, (*factors, call)) for k, factors in _number(unit * size)]
    return _term_by_term(value)


def _plain(constants: tuple[Constant, ...], size: Fraction) -> Product:
    radicand = math.prod(it.n for it in constants if it.kind is Kind.SURD)
    root = [Call("sqrt", Expression.number(radicand))] if radicand > 1 else []
    return Product(size, (*root, *sorted(it for it in constants if it.kind is not Kind.SURD)))


def _likely_factors(value: Expression, order: int) -> Iterator[tuple[Call, Expression]]:
    """A phase, cosine or sine that floating point suggests. The caller confirms it exactly."""
    number = value.evaluate({})
    turn = Fraction(round(cmath.phase(number) / math.tau * order), order)
    if (4 * turn).denominator > 1:
        exponent = IMAGINARY_UNIT * PI * Expression.number(2 * turn)
        yield Call("exp", exponent), exponent.exp()
        return
    for step in range(1, min(order // 4, _MAX_ANGLES_TRIED) + 1):
        angle = PI * Expression.number(Fraction(step, order))
        for function, wave in ((math.cos, Call("cos", angle)), (math.sin, Call("sin", angle))):
            square = abs(number / function(math.pi * step / order)) ** 2
            if math.isclose(square, Fraction(square).limit_denominator(4096), rel_tol=1e-12):
                yield wave, angle.cos() if wave.function == "cos" else angle.sin()


def _term_by_term(value: Expression) -> list[Product]:
    """Each root of unity as a phase; in a real or an imaginary number, as its cosine."""
    is_real, is_imaginary = not value.imaginary_part(), not value.real_part()
    sizes: defaultdict[tuple[Factor, ...], Fraction] = defaultdict(Fraction)
    for monomial, size in value.terms:
        turn = polynomials.turn_of(monomial.constants) - Fraction(is_imaginary, 4)
        real = tuple(it for it in monomial.constants if it.kind in (Kind.SURD, Kind.PI))
        factors = _plain(real + (UNIT,) * is_imaginary, size).factors
        if is_real or is_imaginary:
            turn = min(turn % 1, -turn % 1)
            if turn == Fraction(1, 4):
                continue
            call = Call("cos", PI * Expression.number(2 * turn))
        else:
            call = Call("exp", IMAGINARY_UNIT * PI * Expression.number(2 * turn))
        sizes[(*factors, call) if turn else factors] += size
    return [Product(size, factors) for factors, size in sizes.items() if size]

"""Products, conjugates and common factors of stored polynomials.

Multiplying by a single term mostly just renames terms. All else is done in a FLINT ring, which is
imported only then.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from operator import add, sub
from typing import TYPE_CHECKING

from drsp_alg.errors import InputError
from drsp_alg.matrices.algebra.constants import gauss_sum, primitive_root, split_turn
from drsp_alg.matrices.algebra.monomials import (
    EMPTY,
    UNIT,
    UNITY,
    Constant,
    Kind,
    Monomial,
    Polynomial,
    Term,
    Variable,
    collect,
    of_constants,
    scaled,
)

if TYPE_CHECKING:
    from drsp_alg.matrices.algebra.rings import Ring

MAX_TERM_PAIRS = 2**21
_MAX_GCD_DEGREE = 512


def _ring(*polynomials: Polynomial) -> Ring:
    from drsp_alg.matrices.algebra.rings import Ring

    return Ring(polynomials)


def _product_in_ring(first: Polynomial, second: Polynomial) -> Polynomial:
    ring = _ring(first, second)
    shift = tuple(map(add, ring.shift(first), ring.shift(second)))
    return ring.lower(ring.reduce(ring.lift(first) * ring.lift(second)), shift)


@lru_cache(maxsize=2**14)
def _constant_product(first: tuple[Constant, ...], second: tuple[Constant, ...]) -> Polynomial:
    return _product_in_ring(of_constants(*first), of_constants(*second))


def _times(first: Term, second: Term) -> Iterator[Term]:
    (a, x), (b, y) = first, second
    variables = tuple(sorted(a.variables + b.variables))
    phase = collect(a.phase + b.phase) if a.phase and b.phase else a.phase or b.phase
    roots = tuple(sorted(a.roots + b.roots))
    if a.constants and b.constants:
        for part, factor in _constant_product(a.constants, b.constants):
            yield Monomial(variables, phase, roots, part.constants), x * y * factor
    else:
        yield Monomial(variables, phase, roots, a.constants or b.constants), x * y


def product_terms(first: Polynomial, second: Polynomial) -> Iterable[Term]:
    """Terms that add up to the product. Squares of roots of expressions are left standing."""
    if len(first) * len(second) > MAX_TERM_PAIRS:
        raise InputError(
            f"a product of {len(first)} terms by {len(second)} is past the limit of "
            f"{MAX_TERM_PAIRS} on what is multiplied out"
        )
    if len(first) > 1 and len(second) > 1:
        return _product_in_ring(first, second)
    return [term for a in first for b in second for term in _times(a, b)]


def multiply(first: Polynomial, second: Polynomial) -> Polynomial:
    """The product."""
    if first is UNITY or second is UNITY:
        return second if first is UNITY else first
    return collect(product_terms(first, second))


@lru_cache(maxsize=2**12)
def root_of_unity(turn: Fraction) -> Polynomial:
    """exp(2 pi i turn)."""
    result = UNITY
    for order, exponent in split_turn(turn):
        square = primitive_root(order)
        while exponent:
            result = multiply(result, square) if exponent % 2 else result
            square, exponent = multiply(square, square), exponent // 2
    return result


def turn_of(constants: Iterable[Constant]) -> Fraction:
    """The argument of a product of constants, as a fraction of the circle."""
    orders = [it.n or 4 for it in constants if it.kind in (Kind.UNITY, Kind.IMAGINARY)]
    return sum((Fraction(1, order) for order in orders), Fraction(0)) % 1


@lru_cache(maxsize=2**12)
def _conjugate_constants(constants: tuple[Constant, ...]) -> Polynomial:
    real = of_constants(*(it for it in constants if it.kind in (Kind.SURD, Kind.PI)))
    return multiply(real, root_of_unity(-turn_of(constants) % 1))


def conjugate(polynomial: Polynomial) -> Polynomial:
    """The complex conjugate. What stands under a root is not negative, so the root is real."""
    terms = []
    for (variables, phase, roots, constants), coefficient in polynomial:
        variables = tuple(sorted(map(Variable.conjugate, variables)))
        phase = tuple((angle, -k if UNIT in angle.constants else k) for angle, k in phase)
        for part, factor in _conjugate_constants(constants) if constants else UNITY:
            terms.append((Monomial(variables, phase, roots, part.constants), coefficient * factor))
    return collect(terms)


def merge_surds(polynomial: Polynomial) -> Polynomial:
    """Write sqrt(p) in p-th roots of unity wherever both occur. Then constants have one form."""
    constants = {constant for monomial, _ in polynomial for constant in monomial.constants}
    orders = [it.n for it in constants if it.kind is Kind.UNITY]
    for surd in sorted(it for it in constants if it.kind is Kind.SURD and it.n > 3):
        if any(order % surd.n == 0 for order in orders):
            without = [term for term in polynomial if surd not in term[0].constants]
            cofactor = collect(
                (monomial._replace(constants=tuple(c for c in monomial.constants if c != surd)), k)
                for monomial, k in polynomial
                if surd in monomial.constants
            )
            polynomial = collect([*without, *_product_in_ring(cofactor, gauss_sum(surd.n))])
    return polynomial


def centre(polynomial: Polynomial) -> Polynomial:
    """The phase midway between the least and the greatest multiple of each angle."""
    phases = [dict(monomial.phase) for monomial, _ in polynomial]
    middles = []
    for angle in {angle for phase in phases for angle in phase}:
        multiples = [phase.get(angle, Fraction(0)) for phase in phases]
        middles.append((angle, (min(multiples) + max(multiples)) / 2))
    return ((Monomial(phase=collect(middles)), Fraction(1)),)


def inverse_unit(term: Term) -> Polynomial:
    """One over the part of a term that can be inverted: all but its variables, roots and pi."""
    monomial, coefficient = term
    constants = of_constants(*(it for it in monomial.constants if it.kind is not Kind.PI))
    opposite = conjugate(constants)
    [(_, norm)] = multiply(constants, opposite)
    phase = Monomial(phase=scaled(monomial.phase, -1))
    return multiply(((phase, 1 / (coefficient * norm)),), opposite)


def _rationaliser(divisor: Polynomial) -> Polynomial:
    """What makes a number in i and a few square roots rational; 1 for any other divisor."""
    constants = {constant for monomial, _ in divisor for constant in monomial.constants}
    if any(monomial._replace(constants=()) != EMPTY for monomial, _ in divisor):
        return UNITY
    if len(constants) > 5 or any(constant.kind > Kind.SURD for constant in constants):
        return UNITY
    factors = []
    for constant in sorted(constants):
        factors.append(tuple((m, -k if constant in m.constants else k) for m, k in divisor))
        divisor = multiply(divisor, factors[-1])
    return reduce(multiply, factors, UNITY)


def without_common_factor(first: Polynomial, second: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Two polynomials in the same ratio, less the common factors that FLINT finds."""
    ring = _ring(first, second)
    top, bottom = ring.lift(first), ring.lift(second)
    if max(*top.degrees(), *bottom.degrees()) > _MAX_GCD_DEGREE:
        return first, second
    common = top.gcd(bottom)
    top, bottom = top / common, bottom / common
    if ring.relations and (whole := ring.exact_quotient(top, bottom)) is not None:
        top, bottom = whole, ring.context.constant(1)
    shift = tuple(map(sub, ring.shift(first), ring.shift(second)))
    return ring.lower(top, shift), ring.lower(bottom)


def lowest_terms(top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
    """A fraction with common factors cancelled, and no divisor if that is a number or a phase."""

    def expanded(factor: Polynomial) -> tuple[Polynomial, Polynomial]:
        return multiply(top, factor), multiply(bottom, factor)

    if not top:
        return top, UNITY
    top, bottom = expanded(_rationaliser(bottom))
    top, bottom = expanded(inverse_unit(_leading(bottom)))
    if bottom != UNITY:
        top, bottom = without_common_factor(top, bottom)
        top, bottom = expanded(inverse_unit(_leading(bottom)))
        top, bottom = expanded(inverse_unit(centre(bottom)[0]))
    return top, UNITY if bottom == UNITY else bottom


def _leading(polynomial: Polynomial) -> Term:
    """The term that leads in a ring, where division starts."""
    if len(polynomial) == 1:
        return polynomial[0]
    ring = _ring(polynomial)
    element = ring.lift(polynomial)
    head = ring.context.term(element.leading_coefficient(), element.monomial(0))
    return ring.lower(head, ring.shift(polynomial))[0]


def groebner_basis(equations: Sequence[Polynomial]) -> list[Polynomial]:
    """Polynomials that vanish wherever `equations` do, best suited to `remainder`."""
    ring = _ring(*equations)
    basis = ring.groebner_basis([ring.lift(equation) for equation in equations])
    return [ring.lower(element) for element in basis if not ring.reduce(element).is_zero()]


def remainder(polynomial: Polynomial, basis: Sequence[Polynomial]) -> Polynomial:
    """A polynomial of the same value wherever all of `basis` vanish."""
    ring = _ring(polynomial, *basis)
    rest = ring.reduce(ring.lift(polynomial), [ring.lift(divisor) for divisor in basis])
    return ring.lower(rest, ring.shift(polynomial))

"""Quotients of stored polynomials: their sums, and the one form in which they are kept."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from drsp_alg.errors import InputError
from drsp_alg.matrices.algebra.monomials import UNITY, Polynomial, Term, collect
from drsp_alg.matrices.algebra.polynomials import lowest_terms, multiply, without_common_factor

_MAX_DIVISOR = 2048

Quotient = tuple[Polynomial, Polynomial]


class UndefinedError(InputError):
    """A divisor is zero, or a root that has to be real is not."""


def _has_squared_root(polynomial: Polynomial) -> bool:
    return any(it.roots and len(set(it.roots)) < len(it.roots) for it, _ in polynomial)


def _without_squared_roots(term: Term) -> Quotient:
    monomial, coefficient = term
    counts = Counter(monomial.roots)
    odd = tuple(radicand for radicand, count in counts.items() if count % 2)
    top: Polynomial = ((monomial._replace(roots=odd), coefficient),)
    bottom = UNITY
    for radicand, count in counts.items():
        for _ in range(count // 2):
            top, bottom = stored(multiply(top, radicand.terms), multiply(bottom, radicand.divisor))
    return top, bottom


def stored(top: Polynomial, bottom: Polynomial) -> Quotient:
    """The quotient in lowest terms, with no root twice in a term."""
    if not bottom:
        raise UndefinedError("division by zero")
    if _has_squared_root(top) or _has_squared_root(bottom):
        (a, b), (c, d) = (add_up(map(_without_squared_roots, it)) for it in (top, bottom))
        return stored(multiply(a, d), multiply(b, c))
    return (top, bottom) if bottom is UNITY else lowest_terms(top, bottom)


def add_up(quotients: Iterable[tuple[Iterable[Term], Polynomial]]) -> Quotient:
    """Add what has the same divisor, then bring those sums over their least common one."""
    whole: list[Term] = []
    over: defaultdict[Polynomial, list[Term]] = defaultdict(list)
    for terms, divisor in quotients:
        (whole if divisor is UNITY else over[divisor]).extend(terms)
    top, bottom = collect(whole), UNITY
    for divisor, terms in over.items():
        if numerator := collect(terms):
            old, new = without_common_factor(bottom, divisor)
            top = collect(multiply(top, new) + multiply(numerator, old))
            bottom = multiply(bottom, new)
            if len(bottom) > _MAX_DIVISOR:
                raise InputError(f"a common divisor is past the limit of {_MAX_DIVISOR} terms")
    return stored(top, bottom)

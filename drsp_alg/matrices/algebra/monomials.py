"""How a polynomial is stored: sparsely, as sorted terms.

A column's norm can hold 100,000 symbols, each in one term. The rings of FLINT and of sympy keep
an exponent for every symbol in every term, so a polynomial enters one only to be worked on.
"""

from __future__ import annotations

from collections.abc import Iterable
from enum import IntEnum
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from drsp_alg.matrices.expression import Expression


class Variable(NamedTuple):
    """A real symbol, a complex symbol, or the conjugate of a complex symbol."""

    name: str
    is_complex: bool = False
    is_conjugate: bool = False

    def conjugate(self) -> Variable:
        """The same variable, if it is real."""
        return Variable(self.name, self.is_complex, self.is_complex and not self.is_conjugate)


class Kind(IntEnum):
    """The kinds of constant. Each is a root of a polynomial in the earlier ones, except pi."""

    IMAGINARY = 0
    SURD = 1
    UNITY = 2
    PI = 3


class Constant(NamedTuple):
    """i, the square root of the prime n, exp(2 pi i / n) for a prime power n, or pi."""

    kind: Kind
    n: int = 0


UNIT = Constant(Kind.IMAGINARY)


class Monomial(NamedTuple):
    """A product. A factor that is raised to a power is listed that many times.

    Each pair (angle, k) in `phase` is the factor exp(k * angle), where the angle is a monomial
    that holds i if the factor is a true phase. `roots` lists what stands under square roots.
    The constants are in descending order, and the rest in ascending order.
    """

    variables: tuple[Variable, ...] = ()
    phase: tuple[tuple[Monomial, Fraction], ...] = ()
    roots: tuple[Expression, ...] = ()
    constants: tuple[Constant, ...] = ()


Term = tuple[Monomial, Fraction]
Polynomial = tuple[Term, ...]

EMPTY = Monomial()
UNITY: Polynomial = ((EMPTY, Fraction(1)),)


def collect(terms: Iterable[Term]) -> Polynomial:
    """The sum of `terms`, in order and with like terms added up."""
    total: dict[Monomial, Fraction] = {}
    for monomial, coefficient in terms:
        earlier = total.get(monomial)
        total[monomial] = coefficient if earlier is None else earlier + coefficient
    return tuple(sorted(term for term in total.items() if term[1]))


def scaled(polynomial: Polynomial, factor: Fraction | int) -> Polynomial:
    """The polynomial times a rational number that is not zero."""
    return tuple((monomial, coefficient * factor) for monomial, coefficient in polynomial)


def unpaired(variables: Iterable[Variable]) -> tuple[Variable, ...]:
    """What is left of a product of variables without its squared moduli."""
    left: list[Variable] = []
    for variable in variables:
        if variable.conjugate() in left:
            left.remove(variable.conjugate())
        else:
            left.append(variable)
    return tuple(left)


def is_sum_of_squares(terms: Iterable[Term]) -> bool:
    """Is each term a positive number times squared moduli?"""
    return all(k > 0 and not any(it[1:]) and not unpaired(it.variables) for it, k in terms)


def of_constants(*constants: Constant) -> Polynomial:
    """The product of some constants, as written: no relation between them is applied."""
    return ((Monomial(constants=tuple(sorted(constants, reverse=True))), Fraction(1)),)

"""Exact entries: quotients of polynomials in symbols, phases, square roots and roots of unity.

An expression with no terms is zero. One that has terms may still vanish, as
sqrt(a) sqrt(b) - sqrt(a b) does, or vanish under constraints: a `Domain` decides that.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, reduce
from math import gcd, lcm
from operator import mul
from typing import Any, NamedTuple

from drsp_alg.errors import InputError
from drsp_alg.matrices.algebra import polynomials
from drsp_alg.matrices.algebra.constants import square_root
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
    is_sum_of_squares,
    of_constants,
    scaled,
)
from drsp_alg.matrices.algebra.polynomials import multiply
from drsp_alg.matrices.algebra.quotients import UndefinedError, add_up, stored

__all__ = ["IMAGINARY_UNIT", "MAX_POWER", "ONE", "PI", "Condition", "Expression", "Variable"]

MAX_POWER = 16
"""The largest power of a symbol that input may hold."""

_MAX_EXPONENT = 4096
_PI = Constant(Kind.PI)
_ONE = Fraction(1)


class Condition(NamedTuple):
    """That `value` is not zero, as it divides; or not negative, if it is `under_root`."""

    value: Expression
    under_root: bool = False


Conditions = frozenset[Condition]


@dataclass(frozen=True, order=True)
class Expression:
    """The sum of `terms` over the sum of `divisor`, wherever `conditions` hold.

    >>> a = Expression.symbol("a")
    >>> a.cos() ** 2 + a.sin() ** 2 == (a * a - ONE) / (a - ONE) - a == ONE
    True
    """

    terms: Polynomial = ()
    divisor: Polynomial = UNITY
    conditions: Conditions = field(default=frozenset(), compare=False)

    @classmethod
    def number(cls, value: Fraction | int) -> Expression:
        """A rational number."""
        return cls(((EMPTY, Fraction(value)),) if value else ())

    @classmethod
    def symbol(cls, name: str, *, is_complex: bool = False) -> Expression:
        """One symbol."""
        return _alone(Monomial((Variable(name, is_complex),)))

    @classmethod
    def sum(cls, items: Iterable[Expression]) -> Expression:
        """The sum, in one pass."""
        items = list(items)
        return cls(*add_up((item.terms, item.divisor) for item in items), _assumed(items))

    @classmethod
    def dot(cls, first: Iterable[Expression], second: Iterable[Expression]) -> Expression:
        """The sum of the products, in one pass. Nothing is conjugated."""
        first, second = list(first), list(second)
        products = (
            (polynomials.product_terms(a.terms, b.terms), multiply(a.divisor, b.divisor))
            for a, b in zip(first, second, strict=True)
        )
        return cls(*add_up(products), _assumed(first + second))

    @cached_property
    def _hash(self) -> int:
        return hash((self.terms, self.divisor))

    def __hash__(self) -> int:
        return self._hash

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __neg__(self) -> Expression:
        terms = tuple((monomial, -coefficient) for monomial, coefficient in self.terms)
        return Expression(terms, self.divisor, self.conditions)

    def __add__(self, other: Expression) -> Expression:
        return Expression.sum((self, other))

    def __sub__(self, other: Expression) -> Expression:
        return self + -other

    def __mul__(self, other: Expression) -> Expression:
        top, bottom = multiply(self.terms, other.terms), multiply(self.divisor, other.divisor)
        return _fraction(top, bottom, self.conditions | other.conditions)

    def __truediv__(self, other: Expression) -> Expression:
        top, bottom = multiply(self.terms, other.divisor), multiply(self.divisor, other.terms)
        return _fraction(top, bottom, self.conditions | other.conditions | _as_divisor(other))

    def __pow__(self, exponent: Fraction | int) -> Expression:
        if exponent.denominator > 2 or abs(exponent.numerator) > _MAX_EXPONENT:
            raise InputError(f"an exponent must be whole or a half, and at most {_MAX_EXPONENT}")
        base = self.sqrt() if exponent.denominator == 2 else self
        result = ONE.assuming(base.conditions)
        for digit in f"{abs(exponent.numerator):b}":
            result = result * result * base if digit == "1" else result * result
        return result if exponent >= 0 else ONE / result

    def __abs__(self) -> Expression:
        return (self * self.conjugate())._root(is_square=True)

    def assuming(self, conditions: Iterable[Condition]) -> Expression:
        """The same value under more conditions."""
        return Expression(self.terms, self.divisor, self.conditions.union(conditions))

    def without_conditions(self) -> Expression:
        """The same value, with nothing assumed."""
        return Expression(self.terms, self.divisor)

    @property
    def numerator(self) -> Expression:
        """What is divided, without the conditions."""
        return Expression(self.terms)

    @property
    def denominator(self) -> Expression:
        """What it is divided by: 1 unless that is more than a number or a phase."""
        return Expression(self.divisor)

    @property
    def size(self) -> int:
        """The number of terms, above and below."""
        return len(self.terms) + (self.divisor != UNITY) * len(self.divisor)

    @property
    def degree(self) -> int:
        """The most symbols that one term multiplies, above or below."""
        return max(len(monomial.variables) for monomial, _ in self.terms + self.divisor)

    @property
    def rational(self) -> Fraction | None:
        """The value, if it is written as a rational number."""
        if not self.terms:
            return Fraction(0)
        return self.terms[0][1] if self.size == 1 and self.terms[0][0] == EMPTY else None

    @property
    def variable(self) -> Variable | None:
        """The variable, if the expression is nothing else."""
        if self.size == 1:
            monomial, coefficient = self.terms[0]
            if coefficient == 1 and monomial == Monomial(monomial.variables[:1]):
                return next(iter(monomial.variables), None)
        return None

    def monomials(self) -> Iterator[Monomial]:
        """Every monomial above, below and under a root; angles are not among them."""
        for monomial, _ in self.terms + self.divisor:
            yield monomial
            for radicand in monomial.roots:
                yield from radicand.monomials()

    @property
    def variables(self) -> set[Variable]:
        """Every variable that occurs outside a phase."""
        return {variable for monomial in self.monomials() for variable in monomial.variables}

    @property
    def angles(self) -> set[str]:
        """The real symbols that occur in phases."""
        angles = {angle for monomial in self.monomials() for angle, _ in monomial.phase}
        return {variable.name for angle in angles for variable in angle.variables}

    @property
    def names(self) -> set[str]:
        """The names of all the symbols that occur."""
        return {variable.name for variable in self.variables} | self.angles

    def split_sign(self) -> tuple[int, Expression]:
        """The sign of the first term, and the expression divided by that sign."""
        return (-1, -self) if self and self.terms[0][1] < 0 else (1, self)

    def coefficients(self, names: Iterable[str]) -> dict[tuple[Variable, ...], Expression]:
        """What multiplies each product of these symbols. It may hold them in a root or a phase."""
        chosen = set(names)
        parts: defaultdict[tuple[Variable, ...], list[Term]] = defaultdict(list)
        for monomial, coefficient in self.terms:
            inside = tuple(it for it in monomial.variables if it.name in chosen)
            rest = tuple(it for it in monomial.variables if it.name not in chosen)
            parts[inside].append((monomial._replace(variables=rest), coefficient))
        return {
            product: _fraction(collect(terms), self.divisor, self.conditions)
            for product, terms in parts.items()
        }

    def separate(self, names: Iterable[str]) -> dict[Expression, Expression]:
        """The numerator as a sum of key times value, where no value holds one of these symbols.

        A key is a product of variables, phases and roots, each of which holds one.
        """
        chosen = set(names)
        parts: defaultdict[Monomial, list[Term]] = defaultdict(list)
        for monomial, coefficient in self.terms:
            inside = Monomial(
                tuple(it for it in monomial.variables if it.name in chosen),
                tuple(it for it in monomial.phase if _alone(it[0]).names & chosen),
                tuple(it for it in monomial.roots if it.names & chosen),
            )
            rest: list[Any] = [
                tuple(factor for factor in factors if factor not in taken)
                for factors, taken in zip(monomial, inside, strict=True)
            ]
            parts[inside].append((Monomial(*rest), coefficient))
        return {_alone(key): Expression(collect(terms)) for key, terms in parts.items()}

    def conjugate(self) -> Expression:
        """The complex conjugate."""
        bottom = UNITY if self.divisor is UNITY else polynomials.conjugate(self.divisor)
        return _fraction(polynomials.conjugate(self.terms), bottom, self.conditions)

    def real_part(self) -> Expression:
        """Half the sum of the expression and its conjugate."""
        return (self + self.conjugate()) * Expression.number(Fraction(1, 2))

    def imaginary_part(self) -> Expression:
        """The real part of the expression divided by i."""
        return (-IMAGINARY_UNIT * self).real_part()

    def sqrt(self) -> Expression:
        """The square root of a real expression. One with symbols is assumed not to be negative."""
        return self._root(is_square=False)

    def _root(self, *, is_square: bool) -> Expression:
        if not self:
            return self
        if (value := self.rational) is not None:
            return Expression(square_root(value), UNITY, self.conditions)
        if self.imaginary_part():
            raise InputError("only a real expression may stand under a square root")
        if not self.names and _enclosure(self).real < 0:
            return IMAGINARY_UNIT * (-self).sqrt()
        sizes = [coefficient for _, coefficient in self.terms]
        content = Fraction(gcd(*(k.numerator for k in sizes)), lcm(*(k.denominator for k in sizes)))
        radicand = Expression(scaled(self.terms, 1 / content), self.divisor)
        root = _alone(Monomial(roots=(radicand,))) * Expression(square_root(content))
        assumed = [Condition(self.without_conditions(), under_root=True)]
        is_safe = is_square or not self.names or is_sum_of_squares(radicand.terms + self.divisor)
        return root.assuming(self.conditions.union([] if is_safe else assumed))

    @property
    def is_exponent(self) -> bool:
        """Is it a polynomial in real symbols, pi, i and square roots of numbers?"""
        return self.divisor == UNITY and not any(
            monomial.phase
            or monomial.roots
            or any(variable.is_complex for variable in monomial.variables)
            or any(constant.kind is Kind.UNITY for constant in monomial.constants)
            for monomial, _ in self.terms
        )

    def exp(self) -> Expression:
        """The exponential."""
        if not self.is_exponent:
            raise InputError("an angle must be a polynomial in real symbols and pi")
        result, phase = UNITY, []
        for monomial, times in self.terms:
            if monomial == Monomial(constants=(_PI, UNIT)):
                result = polynomials.root_of_unity(times / 2 % 1)
            else:
                phase.append((monomial, times))
        return Expression(result, UNITY, self.conditions) * _alone(Monomial(phase=tuple(phase)))

    def cos(self) -> Expression:
        """The cosine, held as a sum of two phases."""
        turned = IMAGINARY_UNIT * self
        return (turned.exp() + (-turned).exp()) * Expression.number(Fraction(1, 2))

    def sin(self) -> Expression:
        """The sine, held as a sum of two phases."""
        turned = IMAGINARY_UNIT * self
        return (turned.exp() - (-turned).exp()) / (IMAGINARY_UNIT * Expression.number(2))

    def substitute(self, values: Mapping[str, Expression]) -> Expression:
        """The value with these expressions in place of the symbols of those names."""

        def value(variable: Variable) -> Expression:
            if variable.name not in values:
                return _alone(Monomial((variable,)))
            new = values[variable.name]
            return new.conjugate() if variable.is_conjugate else new

        return self.rebuilt(value)

    def renamed(self, rename: Callable[[str], str]) -> Expression:
        """The same expression with each symbol under its new name."""
        return self.rebuilt(lambda it: _alone(Monomial((it._replace(name=rename(it.name)),))))

    def with_radicands(self, change: Callable[[Expression], Expression]) -> Expression:
        """The numerator, with an equal expression in place of each that stands under a root."""
        return Expression.sum(
            reduce(
                mul,
                [change(radicand)._root(is_square=True) for radicand in monomial.roots],
                Expression(((monomial._replace(roots=()), coefficient),)),
            )
            for monomial, coefficient in self.terms
        )

    def rebuilt(self, value: Callable[[Variable], Expression]) -> Expression:
        """The expression and its conditions, worked out again with a value for each variable."""

        def product(monomial: Monomial, coefficient: Fraction) -> Expression:
            factors = [value(variable) for variable in monomial.variables]
            factors += [root.rebuilt(value)._root(is_square=True) for root in monomial.roots]
            factors += [total(monomial.phase).exp()] if monomial.phase else []
            start = Expression(((Monomial(constants=monomial.constants), coefficient),))
            return reduce(mul, factors, start)

        def total(polynomial: Polynomial) -> Expression:
            return Expression.sum(product(*term) for term in polynomial)

        result = total(self.terms)
        if self.divisor != UNITY:
            result /= total(self.divisor)
        for old, under_root in self.conditions:
            new = old.rebuilt(value)
            if under_root and not new.names and _enclosure(new).real < 0:
                raise UndefinedError("a negative number stands under a root that has to be real")
            result = result.assuming(new.sqrt().conditions if under_root else _as_divisor(new))
        return result

    def evaluate(self, point: Mapping[str, Any]) -> complex:
        """The value, rounded, where each symbol has the number that `point` gives its name."""
        value = _enclosure(self, point)
        if not value.is_finite():
            raise InputError("at these values a divisor is zero, or a root is not real")
        parts = (0.0 if part.contains(0) else float(part) for part in (value.real, value.imag))
        return complex(*parts)


def _alone(monomial: Monomial) -> Expression:
    return Expression(((monomial, _ONE),))


def _enclosure(expression: Expression, point: Mapping[str, Any] | None = None) -> Any:
    from drsp_alg.matrices.algebra.balls import Point

    return Point(point or {}, slack=1e-9 if point else 0)(expression)


def _as_divisor(value: Expression) -> Conditions:
    """What dividing by `value` assumes."""
    top = value.numerator
    if top.size == 1:
        monomial = top.terms[0][0]
        factors = [Expression.symbol(name, is_complex=kind) for name, kind, _ in monomial.variables]
        inner = [_as_divisor(radicand) for radicand in monomial.roots]
        return frozenset(map(Condition, factors)).union(*inner)
    if not top or (not top.names and _enclosure(top).contains(0)):
        raise UndefinedError("division by zero")
    return frozenset([Condition(top.split_sign()[1])] if top.names else [])


def _fraction(top: Polynomial, bottom: Polynomial, conditions: Conditions) -> Expression:
    return Expression(*stored(top, bottom), conditions)


def _assumed(items: Iterable[Expression]) -> Conditions:
    return frozenset(condition for item in items for condition in item.conditions)


ONE = Expression(UNITY)
IMAGINARY_UNIT = Expression(of_constants(UNIT))
PI = Expression(of_constants(_PI))

"""The allowed values of the symbols, and whether an expression vanishes on all of them.

A yes is an identity: the expression reduces to nothing by the equations, or z3 finds that it
cannot be non-zero. A no is a point at which it is not zero. Anything else is undecided.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from random import Random
from typing import TYPE_CHECKING, Any

from drsp_alg.errors import InputError, UndecidedError
from drsp_alg.matrices.algebra import polynomials
from drsp_alg.matrices.algebra.monomials import Kind, Polynomial, Variable
from drsp_alg.matrices.algebra.quotients import UndefinedError
from drsp_alg.matrices.expression import Condition, Expression
from drsp_alg.matrices.spelling import Speller, imaginary_letter

if TYPE_CHECKING:
    from drsp_alg.matrices.algebra.points import Points

_TOLERANCE = 1e-9
_MAX_TERMS_SQUARED = 8


class ContradictionError(InputError):
    """No values of the symbols are allowed."""


class Domain:
    """The values at which each of `equations` is zero and each of `entries` is defined.

    >>> a, b, one = Expression.symbol("a"), Expression.symbol("b"), Expression.number(1)
    >>> circle = Domain([a * a + b * b - one])
    >>> circle.vanishes((one - a * a).sqrt() - abs(b)), circle.vanishes((one - a * a).sqrt() - b)
    (True, False)
    >>> Domain(entries=[(one - a / b).sqrt()]).assumptions
    ('b is not 0', '(-a + b)/b is not negative, so that its root is real')
    """

    def __init__(
        self, equations: Iterable[Expression] = (), entries: Iterable[Expression] = ()
    ) -> None:
        self.equations = tuple(equations)
        self.entries = tuple(entries)
        self._everything = (*self.equations, *self.entries)
        self.conditions = frozenset(it for entry in self._everything for it in entry.conditions)
        self._solved: dict[str, Expression] = {}
        self._simplified: dict[Expression, Expression] = {}
        try:
            self._open = self._solve_linear()
            self._open_conditions = self._apply(Expression().assuming(self.conditions)).conditions
        except UndefinedError:
            raise self._contradiction() from None
        if not self._is_dense and self._points.is_empty():
            raise self._contradiction()

    def _contradiction(self) -> ContradictionError:
        if not self.equations:
            needs = "; ".join(self.assumptions)
            return ContradictionError(f"no values meet what the entries need: {needs}")
        where = " where the entries are defined" if self.conditions else ""
        return ContradictionError(f"the given equations are contradictory{where}")

    def _apply(self, expression: Expression) -> Expression:
        return expression.substitute(self._solved) if self._solved else expression

    def _solve_linear(self) -> list[Expression]:
        """Use up each equation that gives a symbol outright. That reaches into angles too."""
        angles = {name for entry in self._everything for name in entry.angles}
        waiting = [equation.numerator for equation in self.equations]
        while found := next((it for e in waiting for it in _solutions(e, angles)), None):
            name, value = found
            step = {name: value}
            self._solved = {old: it.substitute(step) for old, it in self._solved.items()} | step
            waiting = [equation.substitute(step).numerator for equation in waiting]
            angles |= value.names if name in angles else value.angles
        return [equation for equation in waiting if equation]

    @cached_property
    def _is_dense(self) -> bool:
        """Are almost all values of the symbols that were not solved for allowed?"""
        return not self._open and all(
            not under_root and _is_plainly_nonzero(value)
            for value, under_root in self._open_conditions
        )

    @cached_property
    def _basis(self) -> list[Polynomial]:
        implied = filter(None, [*self._open, *map(_without_roots, self._open)])
        both = {it.terms for e in implied for it in (e, e.conjugate())}
        return polynomials.groebner_basis(sorted(both)) if both else []

    @cached_property
    def _points(self) -> Points:
        from drsp_alg.matrices.algebra.points import Points

        return Points(self._open, self._open_conditions)

    @cached_property
    def _speller(self) -> Speller:
        return Speller(imaginary_letter(self._everything))

    @cached_property
    def assumptions(self) -> tuple[str, ...]:
        """What the quotients and roots take for granted, in words."""
        words = {False: "is not 0", True: "is not negative, so that its root is real"}
        return tuple(f"{self._speller.spell(it)} {words[kind]}" for it, kind in self._in_order())

    def _in_order(self) -> list[Condition]:
        return sorted(self.conditions, key=lambda it: (it.under_root, it.value))

    def violations(self, point: Mapping[str, Any], tolerance: float = _TOLERANCE) -> list[str]:
        """Why a point of rounded numbers is not allowed, in words; empty if it is."""
        spell, found = self._speller.spell, []
        for value, under_root in self._in_order():
            with suppress(InputError):  # an inner condition fails, and is reported itself
                number = value.evaluate(point)
                if number.real < -_TOLERANCE if under_root else abs(number) < _TOLERANCE**2:
                    fault = "negative, under a root" if under_root else "0, and divides"
                    found.append(f"{spell(value)} is {fault}")
        return found or [
            f"{self._speller.equation(equation)} is off by {size:.3g}"
            for equation in self.equations
            if (size := abs(equation.evaluate(point))) > tolerance
        ]

    def simplify(self, expression: Expression) -> Expression:
        """The same value on the domain, reduced by the equations."""
        if not self.equations or not expression:
            return expression
        if expression not in self._simplified:
            try:
                value = self._apply(expression.without_conditions())
            except InputError as error:
                raise UndecidedError(f"cannot apply the given equations: {error}") from None
            if self._basis:
                value = self._reduced(value.numerator) / self._reduced(value.denominator)
            self._simplified[expression] = value.without_conditions()
        return self._simplified[expression].assuming(expression.conditions)

    def _reduced(self, value: Expression) -> Expression:
        if any(monomial.roots for monomial, _ in value.terms):
            # What is real on the domain need not look real once it is reduced.
            value = value.with_radicands(lambda radicand: self.simplify(radicand).real_part())
        return Expression(polynomials.remainder(value.terms, self._basis)) / value.denominator

    def vanishes(self, expression: Expression) -> bool:
        """Is the expression zero at every allowed point where it is defined?"""
        if not expression:
            return True
        is_free = self._is_dense and not self._solved
        has_roots = any(condition.under_root for condition in expression.conditions)
        if is_free and not has_roots and _is_plainly_nonzero(expression):
            return False
        return self._witness(expression) is None

    def witness(self, expression: Expression) -> dict[str, complex] | None:
        """An allowed point, rounded, at which the expression is not zero; None if it vanishes."""
        balls = self.enclosed_witness(expression)
        return None if balls is None else rounded(balls)

    def enclosed_witness(self, expression: Expression) -> dict[str, Any] | None:
        """The point of `witness`, as balls that contain it."""
        values = self._witness(expression)
        return None if values is None else self._completed(values, expression)

    def _witness(self, expression: Expression) -> dict[str, Any] | None:
        top = self.simplify(expression).numerator
        if not polynomials.merge_surds(_without_nested_roots(top).terms):
            return None
        own = self._apply(Expression().assuming(expression.conditions - self.conditions))
        return self._points.where(own.conditions | {Condition(top)})

    def sample(self, seed: int) -> dict[str, complex]:
        """An allowed point, rounded, and as random as the equations let it be."""
        return rounded(self.enclosed_sample(seed))

    def enclosed_sample(self, seed: int) -> dict[str, Any]:
        """The point of `sample`, as balls that contain it."""
        return self._completed(self._points.sample(seed), Expression(), seed)

    def _completed(self, values: dict[str, Any], also: Expression, seed: int = 0) -> dict[str, Any]:
        """Add the symbols that are free or were solved for. A real one has no imaginary part."""
        from drsp_alg.matrices.algebra.balls import Point
        from drsp_alg.matrices.algebra.points import free_values, symbols_of

        assumed = [condition.value for condition in self.conditions | also.conditions]
        symbols = symbols_of([*self._everything, also, *assumed])
        point = free_values(symbols, Random(seed)) | values
        balls = {name: point[name] for name in symbols}
        balls |= {name: Point(point, _TOLERANCE)(value) for name, value in self._solved.items()}
        return {name: it if symbols[name] else type(it)(it.real) for name, it in balls.items()}


def rounded(balls: Mapping[str, Any]) -> dict[str, complex]:
    """The numbers in the middle of some balls. Those that are certainly real are floats."""
    return {name: float(it.real) if it.imag == 0 else complex(it) for name, it in balls.items()}


def _is_plainly_nonzero(expression: Expression) -> bool:
    """Distinct monomials are independent, but for roots, constant angles and Gauss sums."""
    monomials = [monomial for monomial, _ in expression.terms]
    return bool(monomials) and not any(
        monomial.roots
        or any(not angle.variables for angle, _ in monomial.phase)
        or any(constant.kind is Kind.UNITY for constant in monomial.constants)
        for monomial in monomials
    )


def _partner(value: Expression) -> Expression | None:
    """The value with the other sign for an outermost root. Their product is free of that root."""
    roots = {radicand for monomial, _ in value.terms for radicand in monomial.roots}
    if not roots:
        return None
    outer = max(roots, key=lambda radicand: (len(list(radicand.monomials())), radicand))
    return Expression(tuple((m, -k if outer in m.roots else k) for m, k in value.terms))


def _without_nested_roots(value: Expression) -> Expression:
    """Multiply a number such as 2 - sqrt(2 + sqrt(2)) by others, none zero, to clear its roots."""
    while not value.names and (partner := _partner(value)) and partner.evaluate({}):
        value = (value * partner).numerator
    return value


def _without_roots(equation: Expression) -> Expression:
    """An equation that follows from this one, as a^2 = b^2 does from |a| = |b|, if it is short."""
    while equation.size <= _MAX_TERMS_SQUARED and (partner := _partner(equation)):
        equation = (equation * partner).numerator
    return equation


def _solutions(equation: Expression, angles: set[str]) -> Iterator[tuple[str, Expression]]:
    """Each symbol that the equation gives outright, with a value that can stand in its place."""
    for variable in sorted(equation.variables):
        parts = equation.coefficients([variable.name])
        slope, rest = parts.pop((variable,), None), parts.pop((), Expression())
        if slope is None or parts or slope.size > 1 or slope.names or variable.name in rest.names:
            continue
        value = -rest / slope
        if variable.is_conjugate:
            value = value.conjugate()
        if _fits(variable, value, is_angle=variable.name in angles):
            yield variable.name, value


def _fits(variable: Variable, value: Expression, *, is_angle: bool) -> bool:
    if not variable.is_complex and value.imaginary_part():
        return False
    return not is_angle or value.is_exponent

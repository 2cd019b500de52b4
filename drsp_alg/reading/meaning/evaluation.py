"""The value of a syntax tree, exact or in floating point. Nothing here runs text as code."""

import cmath
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import Generic, TypeVar

from drsp_alg.errors import InputError
from drsp_alg.matrices.expression import IMAGINARY_UNIT, MAX_POWER, ONE, PI, Expression
from drsp_alg.reading.meaning.grammar import Node, Rule

MAX_TERMS = 256
MAX_DIGITS = 60
MAX_WORK = 400_000
"""The most products of two terms that one input may take to multiply out."""

_MAX_CONSTANT_POWER = 4096
_LARGEST = 10 ** (2 * MAX_DIGITS)
_ARGUMENTS = {"rational": 2, "pow": 2, "complex": 2, "polar": 2, "hypot": 2}

_RATIOS = {
    "tan": ("sin", "cos"),
    "cot": ("cos", "sin"),
    "sec": (None, "cos"),
    "csc": (None, "sin"),
}
_RATIOS |= {
    f"{name}h": (above and f"{above}h", f"{below}h") for name, (above, below) in _RATIOS.items()
}

ANGLE_FUNCTIONS = "exp", "cis", "cos", "sin", "cosd", "sind", "cosh", "sinh", *_RATIOS

Value = TypeVar("Value", Expression, complex)


class TooLargeError(InputError):
    """A value is past one of the limits."""


def is_phase(node: Node) -> bool:
    """Is it a power of Euler's number? In ``e^2`` the e is a symbol, in ``e^{it}`` it is not."""
    if node.rule is not Rule.POWER:
        return False
    base = node.parts[0].bare()
    return base.rule is Rule.NAME and base.text in ("e", "E") and bool(node.parts[1].names())


class Arithmetic(ABC, Generic[Value]):
    """What each rule of the grammar means, in terms of a few operations on one kind of value."""

    unit: Value
    pi: Value

    @abstractmethod
    def number(self, digits: str) -> Value: ...
    @abstractmethod
    def name(self, name: str) -> Value: ...
    @abstractmethod
    def sum(self, terms: list[Value]) -> Value: ...
    @abstractmethod
    def times(self, a: Value, b: Value) -> Value: ...
    @abstractmethod
    def over(self, a: Value, b: Value) -> Value: ...
    @abstractmethod
    def power(self, base: Value, exponent: Value) -> Value: ...
    @abstractmethod
    def apply(self, function: str, argument: Value) -> Value:
        """One of sqrt, exp, cos, sin, abs, conj, re and im."""

    def value(self, node: Node) -> Value:
        """The value of a tree without kets."""
        parts = node.parts
        match node.rule:
            case Rule.NUMBER:
                return self.number(node.text)
            case Rule.NAME:
                return self.name(node.text)
            case Rule.DEGREES:
                return self._radians(self.number(node.text))
            case Rule.SIGNED:
                return -self.value(parts[0]) if node.text == "-" else self.value(parts[0])
            case Rule.SUM:
                return self.sum([self.value(part) for part in parts])
            case Rule.PRODUCT:
                return self.product(parts)
            case Rule.FRACTION:
                return self.over(self.value(parts[0]), self.value(parts[1]))
            case Rule.POWER if is_phase(node):
                return self.apply("exp", self.value(parts[1]))
            case Rule.POWER:
                return self.power(self.value(parts[0]), self.value(parts[1]))
            case Rule.CALL:
                return self._call(node)
            case Rule.KET | Rule.COPIES:
                raise InputError("a ket stands where a number is needed")
            case Rule.SUBSCRIPTED:
                raise InputError(f"the subscript {node.text} belongs to no name")
        if len(parts) > 1:
            raise InputError("it is a list, not one entry; give one matrix at a time")
        return self.value(parts[0])

    def product(self, factors: Iterable[Node]) -> Value:
        """The product of these factors, of which some may be divisors."""
        result: Value | None = None
        for factor in factors:
            if factor.rule is Rule.INVERSE:
                above = self.number("1") if result is None else result
                result = self.over(above, self.value(factor.parts[0]))
            else:
                value = self.value(factor)
                result = value if result is None else self.times(result, value)
        return self.number("1") if result is None else result

    def _radians(self, degrees: Value) -> Value:
        return self.over(self.times(degrees, self.pi), self.number("180"))

    def _call(self, node: Node) -> Value:
        function, inside = node.text, node.parts[0]
        is_called = inside.text == "(" and node.start < inside.start
        if function == "conj" and not is_called and not inside.names():
            raise InputError("a mark of conjugation follows a number, or stands over one")
        written = inside.parts if inside.rule is Rule.GROUP else (inside,)
        if len(written) != (count := _ARGUMENTS.get(function, 1)):
            raise InputError(f"{function} takes {count} argument{'s' * (count > 1)} here")
        first, last = (values := [self.value(it) for it in written])[0], values[-1]
        match function:
            case "rational":
                return self.over(first, last)
            case "pow":
                return self.power(first, last)
            case "complex":
                return self.sum([first, self.times(self.unit, last)])
            case "polar":
                return self.times(first, self._function("cis", last))
            case "hypot":
                return self.apply("sqrt", self.sum([self.times(it, it) for it in values]))
        return self._function(function, first)

    def _function(self, function: str, first: Value) -> Value:
        """Any function of one argument."""
        if function in _RATIOS:
            above, below = _RATIOS[function]
            top = self._function(above, first) if above else self.number("1")
            return self.over(top, self._function(below, first))
        match function:
            case "cis":
                return self.apply("exp", self.times(self.unit, first))
            case "abs2":
                return self.times(first, self.apply("conj", first))
            case "radians":
                return self._radians(first)
            case "cosd" | "sind":
                return self.apply(function[:3], self._radians(first))
            case "cosh":
                return self.apply("cos", self.times(self.unit, first))
            case "sinh":
                return self.over(self.apply("sin", self.times(self.unit, first)), self.unit)
        return self.apply(function, first)


_EXACT_FUNCTIONS: dict[str, Callable[[Expression], Expression]] = {
    "sqrt": Expression.sqrt,
    "exp": Expression.exp,
    "cos": Expression.cos,
    "sin": Expression.sin,
    "abs": abs,
    "conj": Expression.conjugate,
    "re": Expression.real_part,
    "im": Expression.imaginary_part,
}


@dataclass
class Exact(Arithmetic[Expression]):
    """Exact values, given that of each name, within one budget of work for them all."""

    resolve: Callable[[str], Expression]
    terms: int = MAX_TERMS
    work: int = 0
    unit = IMAGINARY_UNIT
    pi = PI

    def _spend(self, work: int) -> None:
        self.work += work
        if self.work > MAX_WORK:
            raise TooLargeError(f"multiplying out passes the limit of {MAX_WORK} products of terms")

    def _bounded(self, value: Expression) -> Expression:
        if value.size > self.terms:
            raise TooLargeError(f"the limit is at most {self.terms} terms an entry, multiplied out")
        sizes = (max(abs(k.numerator), k.denominator) for _, k in value.terms)
        if value.degree > MAX_POWER or max(sizes, default=0) > _LARGEST:
            raise TooLargeError(f"its degree is past the limit of {MAX_POWER}, or it is too large")
        return value

    def number(self, digits: str) -> Expression:
        mantissa, _, exponent = digits.lower().partition("e")
        if len(mantissa) > MAX_DIGITS or len(exponent) > 9 or abs(int(exponent or 0)) > 400:
            raise InputError(f"a number may have at most {MAX_DIGITS} digits, and be 1e400 at most")
        return Expression.number(Fraction(digits))

    def name(self, name: str) -> Expression:
        return self.resolve(name)

    def sum(self, terms: list[Expression]) -> Expression:
        whole = [term for term in terms if term.denominator == ONE]
        self._spend(sum(term.size for term in whole) // 4)
        quotients = (term for term in terms if term.denominator != ONE)
        return reduce(self._add_quotient, quotients, Expression.sum(whole))

    def _add_quotient(self, total: Expression, quotient: Expression) -> Expression:
        self._spend(total.size * quotient.size)
        return self._bounded(total + quotient)

    def times(self, a: Expression, b: Expression) -> Expression:
        self._spend(a.size * b.size)
        return self._bounded(a * b)

    def over(self, a: Expression, b: Expression) -> Expression:
        self._spend(a.size * b.size)
        return self._bounded(a / b)

    def power(self, base: Expression, exponent: Expression) -> Expression:
        power = exponent.rational
        if base == -ONE and power is not None:
            return (IMAGINARY_UNIT * PI * exponent).exp()
        limit = MAX_POWER if base.variables else _MAX_CONSTANT_POWER
        if power is None or power.denominator > 2 or abs(power) > limit:
            raise InputError(f"an exponent must be a whole number or a half, at most {limit}")
        if power in (0, 1) and base.variable:
            raise InputError("a superscript is a power here: write an index as a subscript")
        base, result = self.apply("sqrt", base) if power.denominator == 2 else base, ONE
        for _ in range(abs(power.numerator)):
            result = self.times(result, base)
        return result if power >= 0 else self.over(ONE, result)

    def apply(self, function: str, argument: Expression) -> Expression:
        self._spend(argument.size**2 if function == "abs" else 4 + argument.size)
        return self._bounded(_EXACT_FUNCTIONS[function](argument))


_FLOATING_FUNCTIONS: dict[str, Callable[[complex], complex]] = {
    # Adding 0j clears the minus zero that negation leaves, which would pick the root -i.
    "sqrt": lambda value: cmath.sqrt(value + 0j),
    "exp": cmath.exp,
    "cos": cmath.cos,
    "sin": cmath.sin,
    "abs": abs,
    "conj": lambda value: value.conjugate(),
    "re": lambda value: value.real,
    "im": lambda value: value.imag,
}
FLOATING_CONSTANTS = {
    **dict.fromkeys(("pi", "\\pi", "π"), cmath.pi),
    **dict.fromkeys(("i", "j", "im"), 1j),
    "e": cmath.e,
}


class Floating(Arithmetic[complex]):
    """Values in double precision, for a state of numbers. Its only names are constants."""

    unit = 1j
    pi = complex(cmath.pi)

    def number(self, digits: str) -> complex:
        return complex(float(digits))

    def name(self, name: str) -> complex:
        return complex(FLOATING_CONSTANTS[name.lower()])

    def sum(self, terms: list[complex]) -> complex:
        return sum(terms)

    def times(self, a: complex, b: complex) -> complex:
        return a * b

    def over(self, a: complex, b: complex) -> complex:
        if not b:
            raise InputError("the expression divides by zero")
        return a * (1 / b)

    def power(self, base: complex, exponent: complex) -> complex:
        try:
            return (base + 0j) ** exponent
        except ZeroDivisionError:
            raise InputError("the expression divides by zero") from None
        except OverflowError:
            raise InputError("a number in the expression is too large") from None

    def apply(self, function: str, argument: complex) -> complex:
        try:
            return complex(_FLOATING_FUNCTIONS[function](argument))
        except (OverflowError, ValueError):
            raise InputError("a number in the expression is too large") from None

"""Expressions to and from sympy. Importing this module imports sympy."""

from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from operator import mul
from typing import Any

import sympy

from drsp_alg.errors import InputError
from drsp_alg.matrices.algebra.display import Call, Factor, Product, displayed
from drsp_alg.matrices.algebra.monomials import UNIT
from drsp_alg.matrices.expression import IMAGINARY_UNIT, MAX_POWER, PI, Expression, Variable


def to_sympy(expression: Expression) -> Any:
    """The same value, with ``real=True`` on the real symbols."""
    top, bottom = displayed(expression)
    return _sum(top) / _sum(bottom) if bottom else _sum(top)


def _sum(products: list[Product]) -> Any:
    return sympy.Add(*(sympy.Rational(k) * sympy.Mul(*map(_factor, it)) for k, it in products))


def _factor(factor: Factor) -> Any:
    if isinstance(factor, Call):
        return getattr(sympy, factor.function)(to_sympy(factor.argument))
    if not isinstance(factor, Variable):
        return sympy.I if factor == UNIT else sympy.pi
    if not factor.is_complex:
        return sympy.Symbol(factor.name, real=True)
    symbol = sympy.Symbol(factor.name)
    return sympy.conjugate(symbol) if factor.is_conjugate else symbol


def from_sympy(matrix: Any) -> list[list[Expression]]:
    """The entries of a sympy matrix, with each assumption on a symbol honoured or refused.

    A symbol with no assumption is real unless a conjugate appears.
    """
    if not isinstance(matrix, sympy.MatrixBase):
        raise InputError(f"matrix must be a sympy matrix, got {type(matrix).__name__}")
    symbols = sorted(matrix.free_symbols, key=str)
    if len({str(symbol) for symbol in symbols}) < len(symbols):
        raise InputError("two different sympy symbols have the same name")
    functions = matrix.atoms(sympy.exp, sympy.cos, sympy.sin, sympy.tan)
    angles = {symbol for function in functions for symbol in function.free_symbols}
    has_conjugate = matrix.has(sympy.conjugate, sympy.re, sympy.im)
    known = {it: _symbol(it, has_conjugate and it not in angles) for it in symbols}
    values = {entry: _convert(entry, known) for entry in set(matrix)}
    return [[values[entry] for entry in row] for row in matrix.tolist()]


def _symbol(symbol: Any, is_complex: bool) -> Expression:
    """The value of a symbol. An imaginary one is i times a real symbol, named for its part."""
    if not symbol.is_Symbol:
        raise InputError(f"{symbol} is not a plain sympy symbol")
    if not symbol.is_commutative:
        raise InputError(f"{symbol} has commutative=False, but all entries here commute")
    if symbol.is_zero:
        return Expression()
    if symbol.is_finite is False or symbol.is_complex is False:
        raise InputError(f"{symbol} is assumed not to be a finite number")
    # A polynomial identity that holds on infinitely many values holds on all, so any other
    # assumption matters only inside a root or an angle: see `_convert`.
    if symbol.is_prime and symbol.is_even:
        return Expression.number(2)
    if symbol.is_imaginary:
        return IMAGINARY_UNIT * Expression.symbol(f"Im({symbol.name})")
    is_complex = not symbol.is_extended_real and (is_complex or bool(symbol.is_complex))
    return Expression.symbol(symbol.name, is_complex=is_complex or symbol.is_real is False)


def _refuse_lost_assumptions(value: Any) -> None:
    """An identity in roots may hold just for positive symbols, and one in angles for integers."""
    is_root = value.is_Pow or value.func is sympy.Abs
    lost = ("nonnegative", "nonpositive", "integer") if is_root else ("integer",)
    for symbol in sorted(value.free_symbols, key=str):
        for assumption in lost:
            if symbol.assumptions0.get(assumption):
                raise InputError(
                    f"that {symbol} is {assumption} may bear on {value}, and cannot be honoured: "
                    "declare the symbol with real=True alone"
                )


_FUNCTIONS: dict[Any, Callable[[Expression], Expression]] = {
    sympy.conjugate: Expression.conjugate,
    sympy.re: Expression.real_part,
    sympy.im: Expression.imaginary_part,
    sympy.Abs: Expression.__abs__,
    sympy.exp: Expression.exp,
    sympy.cos: Expression.cos,
    sympy.sin: Expression.sin,
    sympy.tan: lambda angle: angle.sin() / angle.cos(),
}


def _convert(value: Any, symbols: dict[Any, Expression]) -> Expression:
    if value.is_Symbol:
        return symbols[value]
    if value.is_Rational:
        return Expression.number(Fraction(value.p, value.q))
    if value in (sympy.I, sympy.pi):
        return PI if value == sympy.pi else IMAGINARY_UNIT
    if not (value.is_Add or value.is_Mul or value.is_Pow or value.func in _FUNCTIONS):
        raise InputError(f"{value} is not an exact polynomial, quotient, square root or phase")
    parts = [_convert(part, symbols) for part in value.args]
    if value.is_Add or value.is_Mul:
        return Expression.sum(parts) if value.is_Add else reduce(mul, parts)
    is_polynomial = value.func in (sympy.conjugate, sympy.re, sympy.im)
    if not is_polynomial and not (value.is_Pow and value.exp.is_Integer):
        _refuse_lost_assumptions(value)
    if not value.is_Pow:
        return _FUNCTIONS[value.func](parts[0])
    if value.base == -1:
        return (IMAGINARY_UNIT * PI * parts[1]).exp()
    if parts[1].rational is None or abs(parts[1].rational) > MAX_POWER:
        raise InputError(f"the exponent of {value} must be a number, at most {MAX_POWER}")
    return parts[0] ** parts[1].rational

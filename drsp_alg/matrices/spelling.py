"""Expressions written out, as plain text or as LaTeX."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import groupby

from drsp_alg.matrices.algebra.display import Call, Factor, Product, displayed
from drsp_alg.matrices.algebra.monomials import UNIT, Variable
from drsp_alg.matrices.expression import Expression
from drsp_alg.matrices.names import latex_name


def imaginary_letter(expressions: Iterable[Expression]) -> str:
    """The first of i, j and I that is not taken by a symbol."""
    taken = {name for expression in expressions for name in expression.names}
    return next((letter for letter in "ijI" if letter not in taken), "sqrt(-1)")


def split_shown_sign(expression: Expression) -> tuple[int, Expression]:
    """The sign that the expression is printed with, and the expression divided by that sign."""
    if expression.size <= 1:
        return expression.split_sign()
    return (-1, -expression) if displayed(expression)[0][0].coefficient < 0 else (1, expression)


def _digits(number: int) -> str:
    """`str` refuses an integer of over 4300 digits."""
    return str(Decimal(number))


def _decimal(size: Fraction) -> str | None:
    """The exact digits of a number that has three decimal places or more, as rounded input has."""
    places = size.denominator.bit_length()
    scaled = size * 10**places
    if size.denominator % 125 or scaled.denominator > 1:
        return None
    digits = _digits(scaled.numerator).rjust(places + 1, "0")
    return f"{digits[:-places]}.{digits[-places:]}".rstrip("0")


@dataclass(frozen=True)
class Speller:
    """Writes expressions with `unit` for the imaginary unit.

    >>> z, t = Expression.symbol("z", is_complex=True), Expression.symbol("t")
    >>> Speller().spell(z * z.conjugate() - z * z), Speller(latex=True).spell(z.conjugate())
    ('-z^2 + z*conj(z)', 'z^*')
    >>> Speller().spell(z * t.sin() / t.cos())
    'z*sin(t)/cos(t)'
    """

    unit: str = "i"
    latex: bool = False

    def spell(self, expression: Expression) -> str:
        """A sum of terms, or a quotient of two sums."""
        return self._quotient(*displayed(expression))

    def equation(self, zero: Expression) -> str:
        """That an expression is zero, as in a^2 + b^2 = 1, or as in a = cos(t) with no number."""
        top = zero.numerator
        terms = [Expression((term,)) for term in top.terms]
        left = Expression.sum(term for term in terms if term.names)
        if left == top:
            left = next((it for it in terms if it.split_sign()[1].variable), top)
        sign, shown = split_shown_sign(left)
        return f"{self.spell(shown)} = {self.spell(left - top if sign > 0 else top - left)}"

    def name(self, expression: Expression) -> str:
        """One word that a minus sign can be put before."""
        if variable := expression.variable:
            if self.latex:
                return self._factor(variable, 1)
            return variable.name + "*" * variable.is_conjugate
        top, bottom = displayed(expression)
        text = self._quotient(top, bottom).replace(" + ", "+").replace(" - ", "-")
        return f"({text})" if text.startswith("-") or (len(top) > 1 and not bottom) else text

    def _quotient(self, top: list[Product], bottom: list[Product]) -> str:
        above, below = self._sum(top), self._sum(bottom)
        if not bottom:
            return above
        if self.latex:
            return rf"\frac{{{above}}}{{{below}}}"
        if len(top) > 1 or top[0].coefficient.denominator > 1:
            above = f"({above})"
        if len(bottom) > 1 or len(set(bottom[0].factors)) > 1:
            below = f"({below})"
        return f"{above}/{below}"

    def _sum(self, products: list[Product]) -> str:
        signed = ((" - " if it.coefficient < 0 else " + ") + self._product(it) for it in products)
        text = "".join(signed)
        return text[1].strip("+") + text[3:] if text else "0"

    def _product(self, product: Product) -> str:
        size = abs(product.coefficient)
        factors = [self._factor(it, len(list(run))) for it, run in groupby(product.factors)]
        if decimal := _decimal(size):
            factors, size = [decimal, *factors], Fraction(1)
        elif size.numerator != 1 or not factors:
            factors.insert(0, _digits(size.numerator))
        text = (r"\," if self.latex else "*").join(factors)
        if size.denominator == 1:
            return text
        if self.latex:
            return rf"\frac{{{text}}}{{{_digits(size.denominator)}}}"
        return f"{text}/{_digits(size.denominator)}"

    def _factor(self, factor: Factor, power: int) -> str:
        marks = []
        if isinstance(factor, Call):
            text = self._call(factor)
        elif not isinstance(factor, Variable):
            text = self.unit if factor == UNIT else r"\pi" if self.latex else "pi"
        elif self.latex:
            text, marks = latex_name(factor.name), ["*"] * factor.is_conjugate
        else:
            text = f"conj({factor.name})" if factor.is_conjugate else factor.name
        if not self.latex:
            return text if power == 1 else f"{text}^{power}"
        for mark in marks + [f"{{{power}}}"] * (power > 1):
            text = f"({text})^{mark}" if "^" in text else f"{text}^{mark}"
        return text

    def _call(self, call: Call) -> str:
        argument = self.spell(call.argument)
        if not self.latex:
            return f"{call.function}({argument})"
        forms = {"sqrt": r"\sqrt{%s}", "exp": "e^{%s}", "cos": r"\cos(%s)", "sin": r"\sin(%s)"}
        return forms[call.function] % argument

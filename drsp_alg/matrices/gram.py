"""The inner products of a matrix's columns, exactly, whatever its entries."""

from collections import Counter
from functools import cached_property
from itertools import chain, islice
from math import lcm
from typing import Any

import numpy as np

from drsp_alg.errors import InputError
from drsp_alg.matrices.domain import Domain
from drsp_alg.matrices.expression import ONE, Expression
from drsp_alg.matrices.matrix import ZERO, Matrix
from drsp_alg.matrices.spelling import Speller, imaginary_letter

LONGEST_SUM = 200
"""Characters of an expression that a message shows."""

MAX_SHORT_TERMS = 2**14

_TERMS_TO_CANCEL = 8
_BITS_OF_A_TERM = 2**14
_DIGITS, _ALL_DIGITS = 6, 17
_MAX_TERMS_SPELLED = 64
_MAX_NUMBER_SPELLED = 10**12


def _times(value: Expression, count: int) -> Expression:
    return value if count == 1 else -value if count == -1 else value * Expression.number(count)


def _cut(text: str, terms: int) -> str:
    """The start of a sum, up to the last term that fits."""
    end = max(text.rfind(sign, 0, LONGEST_SUM) for sign in (" + ", " - "))
    return f"{text[: end + 2] if end > 0 else text[:LONGEST_SUM]} ... ({terms} terms)"


def _longest_number(value: Expression) -> int:
    return max(max(abs(it.numerator), it.denominator) for _, it in value.terms + value.divisor)


def _rounded(number: complex, speller: Speller, digits: int) -> str:
    return f"{number if number.imag else number.real:.{digits}g}".replace("j", speller.unit)


def brief(value: Expression, speller: Speller, *, precise: bool = False) -> str:
    """An expression for the screen. A long one is never spelled out only to be cut."""
    is_long = value.size > _MAX_TERMS_SPELLED
    if (is_long or _longest_number(value) > _MAX_NUMBER_SPELLED) and not value.names:
        return "about " + _rounded(value.evaluate({}), speller, _ALL_DIGITS if precise else _DIGITS)
    start = Expression(value.terms[:_MAX_TERMS_SPELLED], value.divisor)
    # Part of a quotient, or of the phases that make up a cosine, would mislead.
    if is_long and (value.denominator != ONE or start.angles):
        return f"an expression of {value.size} terms, too long to show"
    text = speller.spell(start)
    return _cut(text, value.size) if is_long or len(text) > LONGEST_SUM else text


class Gram:
    """The inner products of the columns of one matrix, with the first factor conjugated.

    Without a `domain`, the symbols take all values for which the entries are defined.
    """

    def __init__(self, matrix: Matrix, domain: Domain | None = None) -> None:
        self.matrix = matrix
        self._domain = domain
        self._entries: dict[tuple[int, int], Expression] = {}
        self._conjugates: dict[int, Expression] = {}

    @cached_property
    def domain(self) -> Domain:
        """The allowed values of the symbols."""
        return self._domain or Domain(entries=self.matrix.expressions or ())

    @property
    def equations(self) -> tuple[Expression, ...]:
        """The expressions that are given to be zero."""
        return () if self._domain is None else self._domain.equations

    @property
    def is_plain(self) -> bool:
        """Real signed symbols that nothing relates. These need no algebra."""
        is_restricted = self._domain and (self._domain.equations or self._domain.conditions)
        return self.matrix.expressions is None and not is_restricted

    @cached_property
    def speller(self) -> Speller:
        """Spells with a letter for the imaginary unit that is no symbol of the matrix."""
        return Speller(imaginary_letter(self.matrix.expressions or ()))

    @cached_property
    def sizes(self) -> list[int]:
        """The number of terms in each entry."""
        exact = self.matrix.expressions
        return [value.size for value in exact] if exact else [1] * len(self.matrix.names)

    def value(self, symbol: int) -> Expression:
        """The value of entry number `symbol`."""
        if symbol == ZERO:
            return Expression()
        exact = self.matrix.expressions
        return exact[symbol] if exact else Expression.symbol(self.matrix.names[symbol])

    def cell(self, row: int, column: int) -> Expression:
        """The value of one cell."""
        value = self.value(int(self.matrix.symbols[row, column]))
        return value if self.matrix.signs[row, column] > 0 else -value

    def conjugate(self, symbol: int) -> Expression:
        """The conjugate of entry number `symbol`."""
        if symbol not in self._conjugates:
            self._conjugates[symbol] = self.value(symbol).conjugate()
        return self._conjugates[symbol]

    def _counts(self, c: int, d: int) -> dict[tuple[int, int], int]:
        """How often each pair of entries meets in two columns, with signs, unless that cancels."""
        symbols, signs = self.matrix.symbols, self.matrix.signs
        rows = np.flatnonzero((symbols[:, c] != ZERO) & (symbols[:, d] != ZERO))
        x, y = symbols[rows, c], symbols[rows, d]
        if self.matrix.expressions is None:
            x, y = np.minimum(x, y), np.maximum(x, y)
        counts: Counter[tuple[int, int]] = Counter()
        products = (signs[rows, c] * signs[rows, d]).tolist()
        for first, second, sign in zip(x.tolist(), y.tolist(), products, strict=True):
            counts[first, second] += sign
        return {pair: times for pair, times in counts.items() if times}

    def _sum(self, counts: dict[tuple[int, int], int]) -> Expression:
        firsts = [self.conjugate(x) for x, _ in counts]
        seconds = [_times(self.value(y), times) for (_, y), times in counts.items()]
        return Expression.dot(firsts, seconds)

    def entry(self, c: int, d: int) -> Expression:
        """The inner product of columns c and d."""
        if (c, d) not in self._entries:
            self._entries[c, d] = self._sum(self._counts(c, d))
        return self._entries[c, d]

    @cached_property
    def _denominators(self) -> dict[int, tuple[Expression, int]]:
        """What each entry that is a fraction is divided by: an expression, and a number."""
        every = (
            (value.denominator, lcm(*(size.denominator for _, size in value.terms)))
            for value in self.matrix.expressions or ()
        )
        return {k: below for k, below in enumerate(every) if below != (ONE, 1)}

    def count_terms(self, c: int, d: int) -> int:
        """The products of two terms in an inner product, once equal entries cancel.

        Different denominators add to this, since each of them multiplies all the others.
        """
        counts, sizes = self._counts(c, d), self.sizes
        total = sum(sizes[x] * sizes[y] for x, y in counts)
        if not self._denominators:
            return total
        below = [self._denominators[k] for k in self._denominators.keys() & chain(*counts)]
        divisors = {divisor for divisor, _ in below if divisor.size > 1}
        total += _TERMS_TO_CANCEL * len(divisors) * sum(it.size for it in divisors)
        bits = sum(number.bit_length() for number in {number for _, number in below})
        return total + len(counts) * bits // _BITS_OF_A_TERM

    def short_entry(self, c: int, d: int) -> Expression:
        """The inner product, for a job that is not worth a long wait."""
        if (c, d) not in self._entries and self.count_terms(c, d) > MAX_SHORT_TERMS:
            raise InputError(f"an inner product is past the limit of {MAX_SHORT_TERMS} terms")
        return self.entry(c, d)

    @cached_property
    def has_exact_sample(self) -> bool:
        """Is the domain's first sample, though rounded, certainly an allowed point?"""
        from drsp_alg.matrices.algebra.balls import Point, is_nonzero

        point = Point(self.domain.sample(0))
        return not self.equations and all(
            point(value).real > 0 if under_root else is_nonzero(point(value))
            for value, under_root in self.domain.conditions
        )

    @cached_property
    def enclosures(self) -> Any:
        """The inner products at the domain's first sample, as balls certain to contain them."""
        from flint import acb_mat

        from drsp_alg.matrices.algebra.balls import Point, precisely

        point = Point(self.domain.sample(0))
        with precisely():
            values = np.array([*map(point, self.matrix.values()), 0], object)
            cells = acb_mat((values[self.matrix.symbols] * self.matrix.signs).tolist())
            return cells.conjugate().transpose() * cells

    def simplified(self, c: int, d: int) -> Expression:
        """The inner product, reduced by the given equations if that makes it no longer."""
        value = self.entry(c, d)
        if not self.equations:
            return value
        return min(self.domain.simplify(value), value, key=lambda it: it.size)

    def _bracketed(self, value: Expression) -> Expression:
        if self.matrix.expressions is not None or not any(map(str.isdecimal, value.names)):
            return value
        return value.renamed(lambda name: f"[{name}]" if name.isdecimal() else name)

    def spell(self, c: int, d: int) -> str:
        """The inner product as text. A symbol named by an integer is in brackets."""
        return self.speller.spell(self._bracketed(self.simplified(c, d)))

    def brief(self, c: int, d: int) -> str:
        """The same, short enough for a message."""
        if self.is_plain and len(counts := self._counts(c, d)) > _MAX_TERMS_SPELLED:
            start = self._sum(dict(islice(counts.items(), _MAX_TERMS_SPELLED)))
            return _cut(self.speller.spell(self._bracketed(start)), len(counts))
        try:
            self.short_entry(c, d)
        except InputError:
            value = _rounded(complex(self.enclosures[c, d]), self.speller, _DIGITS)
            return f"too long to show; about {value} at a random point"
        return brief(self._bracketed(self.simplified(c, d)), self.speller, precise=c == d)

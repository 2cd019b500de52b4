"""What a token means where it could mean two things, judged by all the cells of one input."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from itertools import pairwise

from drsp_alg.errors import InputError
from drsp_alg.matrices.calls import UNKNOWN_FUNCTION, function_of
from drsp_alg.matrices.names import LETTERS, PLACE, key, parts
from drsp_alg.reading.meaning.glued import is_engineering, with_units_apart
from drsp_alg.reading.meaning.lexicon import Kind
from drsp_alg.reading.meaning.tokens import Token

_WHOLE_WORDS = {*LETTERS.values(), "Pi", "PI", "im", "cos", "sin"}
_ENDS_OPERAND = {
    *(Kind.NUMBER, Kind.NAME, Kind.PI, Kind.KET, Kind.CLOSE),
    *(Kind.METHOD, Kind.SUBSCRIPT, Kind.DEGREES, Kind.COPIES),
}
_ENDS_TERM = Kind.SIGN, Kind.OVER, Kind.CLOSE, Kind.EQUALS, Kind.COMMA, Kind.STAR
_IMAGINARY_POWER = re.compile(r"\^[({][-+]?[0-9.]*[ijI]")
_EXPONENT = re.compile("[eE][0-9]+")
_OWN = "self_"
_LONGEST_ARGUMENT = 64
_PARTS_OF_A_NUMBER = {"real": "re", "re": "re", "imag": "im", "im": "im"}


class Style(Enum):
    """How adjacent letters and stars are read."""

    TEXT = auto()
    """A word is one name, unless every word is an i or a j joined to a letter."""
    LATEX = auto()
    """Adjacent letters multiply, unless they are set upright."""
    CODE = auto()
    """An identifier is one name, and a star always multiplies."""
    NUMBERS = auto()
    """There are no symbols, so letters are constants and a star always multiplies."""

    @classmethod
    def of(cls, is_latex: bool) -> "Style":
        """The style of a matrix or of kets."""
        return cls.LATEX if is_latex else cls.TEXT


def _times_unit(word: str) -> list[str] | None:
    """The two factors of a word such as ``jx`` or ``bi``."""
    if word[0] in "ij" and (len(word) == 2 or word[1:] in _WHOLE_WORDS):
        return [word[0], word[1:]]
    return list(word) if len(word) == 2 and word[1] in "ij" else None


def _word(token: Token) -> str | None:
    """The Latin letters that a name starts with, if they could be several factors."""
    if token.kind is not Kind.NAME or token.style == "dotted" or not token.text[1:2].isalpha():
        return None
    base = parts(token.text).base
    if token.text.endswith(")") and UNKNOWN_FUNCTION.fullmatch(base):
        return None
    return base if base.isascii() and base.isalpha() and base not in _WHOLE_WORDS else None


def _letters(name: Token) -> list[Token]:
    places = enumerate(name.text, name.start)
    return [name._replace(text=letter, start=place, end=place + 1) for place, letter in places]


def _is_glued(first: Token, second: Token) -> bool:
    return first.end == second.start


def _has_bare_coefficient(tokens: list[Token]) -> bool:
    """Is some ket multiplied by a coefficient with no sign of multiplication?"""
    return any(
        ket.kind is Kind.KET and last.kind in _ENDS_OPERAND and Kind.KET not in (last.kind, it.kind)
        for it, last, ket in zip([*tokens[:1], *tokens], tokens, tokens[1:], strict=False)
        if last.kind is not Kind.SUBSCRIPT
    )


@dataclass
class Dialect:
    """The conventions of one input. `known` has the keys of names that are never cut up."""

    style: Style
    known: Collection[str] = ()
    free_names: set[str] = field(default_factory=set)
    """The names that stand somewhere other than right after a number."""
    products: dict[str, list[str]] = field(default_factory=dict)
    """The factors of each word that is a product."""
    has_exponents: bool = False
    """2e1 is twenty among floating-point numbers, but twice e1 in a table of basis vectors."""
    star_conjugates: bool = False
    """Some star can only be a conjugate, as in ``-z*``."""
    star_conjugates_coefficient: bool = False
    """In ``a*|0> + b|1>`` the star is a conjugate; where every ket has one, it multiplies."""
    functions: set[str] = field(default_factory=set)
    """The f of each symbol such as f(t) or f(2)."""
    is_engineering: bool = False
    """The cells are numbers such as 3+j4."""

    @classmethod
    def of(
        cls, cells: Iterable[list[Token]], style: Style, known: Collection[str] = ()
    ) -> "Dialect":
        """The dialect in which these cells are written."""
        dialect, cells = cls(style, known), list(cells)
        words, upright = set(), set()
        has_floats = style in (Style.CODE, Style.NUMBERS)
        for tokens in cells:
            for before, token in zip([None, *tokens], tokens, strict=False):
                if token.kind is not Kind.NAME:
                    has_floats |= token.kind is Kind.NUMBER and not token.text.isdecimal()
                    continue
                if before and before.kind is Kind.NUMBER and _is_glued(before, token):
                    has_floats |= before.text == "1"
                else:
                    dialect.free_names.add(token.text)
                if (word := _word(token)) and key(token.text) not in known:
                    words.add(word)
                    upright.update([word] * (token.style == "upright"))
            if len(tokens) > 1 and style in (Style.TEXT, Style.LATEX):
                dialect._notice_stars(tokens)
        dialect.has_exponents = has_floats and not any(map(_EXPONENT.fullmatch, dialect.free_names))
        dialect._cut_words(words - upright)
        dialect.functions = set(filter(None, map(function_of, dialect.free_names)))
        dialect.is_engineering = is_engineering(cells, dialect.free_names)
        return dialect

    def _notice_stars(self, tokens: list[Token]) -> None:
        self.star_conjugates_coefficient |= _has_bare_coefficient(tokens)
        self.star_conjugates |= tokens[-1].kind is Kind.STAR or any(
            star.kind is Kind.STAR and after.kind in _ENDS_TERM and after.text != "-"
            for star, after in pairwise(tokens)
        )

    def _cut_words(self, words: set[str]) -> None:
        if self.style is Style.LATEX:
            self.products = {word: _times_unit(word) or list(word) for word in words}
        elif self.style is Style.NUMBERS:
            pieces = {word: re.findall("(?i)pi|[ije]", word) for word in words}
            self.products = {word: it for word, it in pieces.items() if "".join(it) == word}
        elif self.style is Style.TEXT:
            if words != {"id"} and all(map(_times_unit, words)):
                self.products = {word: _times_unit(word) or [] for word in words}
            letters = {"i", "j", *self.known}
            self.products |= {word: list(word) for word in words if letters.issuperset(word)}

    def including(self, tokens: list[Token]) -> "Dialect":
        """This dialect, with the words of one more text that is no cell, such as a definition."""
        own = Dialect.of([tokens], self.style, self.known)
        new = {word: it for word, it in own.products.items() if word not in self.free_names}
        return replace(self, products=self.products | new, has_exponents=own.has_exponents)

    def settled(self, tokens: list[Token]) -> list[Token]:
        """The tokens of one cell, as terminals of the grammar."""
        result: list[Token] = []
        open_bars = 0
        tokens = self._joined(tokens)
        if self.functions:
            tokens = self._with_arguments(tokens)
        for place, token in enumerate(tokens):
            follows_operand = bool(result) and result[-1].kind in _ENDS_OPERAND
            if token.kind is Kind.NAME and self._ends_in_e(tokens, place):
                result += _letters(token)
            elif token.kind is Kind.NAME:
                result += self._names(token)
            elif token.kind is Kind.STAR and follows_operand:
                result.append(self._star(result[-1], token, tokens[place + 1 : place + 3]))
            elif token.kind is Kind.BAR:
                closes = follows_operand and open_bars > 0
                open_bars += -1 if closes else 1
                result.append(token._replace(kind=Kind.CLOSE if closes else Kind.OPEN, text="|"))
            else:
                result.append(token)
        if self.style is Style.CODE:
            return result
        is_latex = self.style is Style.LATEX
        return with_units_apart(
            result, self.known, is_latex=is_latex, everywhere=self.is_engineering
        )

    def _ends_in_e(self, tokens: list[Token], place: int) -> bool:
        """Is this the ``be`` of ``be^{ip}``? No symbol can be raised to an imaginary power."""
        name = tokens[place].text
        if not name.endswith("e") or self.style is not Style.TEXT or key(name) in self.known:
            return False
        factors, after = name[:-1], tokens[place + 1 : place + 5]
        is_product = len(factors) == 1 or (bool(factors) and set(factors) <= set(self.known))
        return is_product and bool(_IMAGINARY_POWER.match("".join(it.text for it in after)))

    def _with_arguments(self, tokens: list[Token]) -> list[Token]:
        """Beside the symbol f(t), f^*(t) is its conjugate, and f(-t) is hardly a product."""
        result = list(tokens)
        for place in reversed(range(len(tokens) - 1)):
            name = result[place]
            if name.kind is not Kind.NAME or name.text not in self.functions:
                continue
            start = place + 1 + (result[place + 1].kind is Kind.METHOD)
            rest = [token.text for token in result[start : start + _LONGEST_ARGUMENT]]
            is_bracketed = rest[:1] == ["("] and ")" in rest
            if not is_bracketed or not _is_glued(result[start - 1], result[start]):
                continue
            length = rest.index(")") + 1
            argument = "".join(rest[:length])
            if start == place + 1 or not re.fullmatch(PLACE, argument):
                raise InputError(
                    f"{name.text} is a function or has an index elsewhere, and this value of it "
                    f"cannot be read: give it a name, or write {name.text}*(...) for a product"
                )
            mark = result[start - 1]._replace(end=result[start + length - 1].end)
            result[place : start + length] = [name._replace(text=name.text + argument), mark]
        return result

    def _joined(self, tokens: list[Token]) -> list[Token]:
        """With the pieces of one identifier, or of one literal, as one token."""
        result: list[Token] = []
        for token in tokens:
            last = result[-1] if result and token.kind is Kind.NAME else None
            text = self._join(last, token, len(tokens)) if last and _is_glued(last, token) else None
            if last and text:
                result[-1] = last._replace(text=text, end=token.end)
            else:
                result.append(token)
        return result

    def _join(self, first: Token, name: Token, length: int) -> str | None:
        both = first.text + name.text
        if first.kind is Kind.NAME:
            is_one_name = self.style is Style.CODE or key(both) in self.known
            return both if is_one_name and both.isidentifier() and both.isascii() else None
        if first.kind is not Kind.NUMBER or name.text in self.free_names:
            return None
        if _EXPONENT.fullmatch(name.text) and "e" not in first.text.lower():
            return both if self.has_exponents else None
        is_float = name.text in ("f", "F") and "." in first.text
        is_suffix = is_float or (name.text == "L" and length <= 3)
        return first.text if is_suffix and (self.style is not Style.LATEX or length <= 3) else None

    def _names(self, token: Token) -> Iterator[Token]:
        """The one name, or the several factors, that a name token stands for."""
        name = token.text
        stem, _, last = name.rpartition("_")
        if token.style == "dotted" and last in _PARTS_OF_A_NUMBER and stem in self.free_names:
            yield token._replace(text=stem)
            yield Token(Kind.METHOD, _PARTS_OF_A_NUMBER[last], token.end, token.end)
            return
        if token.style == "dotted" and name.startswith(_OWN) and self.style is not Style.CODE:
            own = name.removeprefix(_OWN)
            is_taken = own in self.free_names or key(own) in self.known or key(name) in self.known
            name = name if is_taken or not own[0].isalpha() else own
        factors = self._factors(token, name)
        # Letters that are written side by side each keep their own place.
        is_exact = token.end - token.start == len(name)
        start = token.start
        for factor in factors:
            span = (start, start + len(factor)) if is_exact else (token.start, token.end)
            kind = Kind.PI if factor in ("pi", "\\pi", "π", "Pi", "PI") else Kind.NAME
            yield Token(kind, factor, *span, token.style)
            start += len(factor)

    def _factors(self, token: Token, name: str) -> list[str]:
        is_latex = self.style is Style.LATEX and not token.style
        if is_latex and re.fullmatch(r"(?:[A-Za-z]_[A-Za-z]){2,}", name):
            return re.findall("...", name)
        word = _word(token)
        if not word or word not in self.products or key(name) in self.known:
            return [name]
        *first, last = self.products[word]
        if self.style is Style.TEXT and last in "ij" and name != word and first[0] not in "ij":
            return [name]  # The unit has no index, so fi(1) is one name.
        return [*first, last + name[len(word) :]]

    def _star(self, before: Token, star: Token, after: list[Token]) -> Token:
        """A star is a conjugate if it clings to an operand and no factor follows it."""
        may_conjugate = self.style in (Style.TEXT, Style.LATEX) and _is_glued(before, star)
        if may_conjugate and (not after or self._conjugates(before, star, after)):
            return star._replace(kind=Kind.METHOD, text="conj")
        return star._replace(kind=Kind.TIMES)

    def _conjugates(self, before: Token, star: Token, after: list[Token]) -> bool:
        following = after[0]
        is_symbolic = before.kind in (Kind.NAME, Kind.CLOSE)
        if following.text == "-" and _is_glued(star, following):
            if after[-1].kind is Kind.NUMBER or before.kind is Kind.METHOD:
                return is_symbolic and self.star_conjugates
            if self.style is Style.TEXT and is_symbolic and not self.star_conjugates:
                raise InputError("* could be a conjugate or a product: write conj(a)-b or a*(-b)")
            return is_symbolic or self.style is Style.LATEX
        if following.kind is Kind.KET:
            return before.kind is Kind.NAME and self.star_conjugates_coefficient
        if following.kind is Kind.BAR:
            return self.star_conjugates
        if following.kind in _ENDS_TERM:
            return True
        if before.kind is Kind.NAME and not _is_glued(star, following):
            raise InputError("* could be a conjugate or a product: write conj(a)*b or a*b")
        return False

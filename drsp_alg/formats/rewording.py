"""New text for one entry or term, as close to the old text as it can be."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from drsp_alg.matrices.expression import Expression
from drsp_alg.matrices.names import key
from drsp_alg.matrices.spelling import Speller
from drsp_alg.reading.meaning.lexicon import Kind
from drsp_alg.reading.meaning.tokens import Token, scan, without_braces
from drsp_alg.reading.stages import Source, Span

Edit = tuple[Span, str]

_LEAD = re.compile(r"\s*(?:[\"'$`]|\\\()*\s*")
_CALLED = Kind.FUNCTION, Kind.TRIGONOMETRIC
_BEFORE_UNARY_SIGN = Kind.SIGN, Kind.TIMES, Kind.OVER, Kind.POWER
_PARTNERS = {"cos": "sin", "sin": "cos", "Cos": "Sin", "Sin": "Cos"}
_UNITS = "i", "j", "I"


def edited(text: str, edits: Iterable[Edit]) -> str:
    """The text with these changes, which do not overlap."""
    return Source(text).rewritten(sorted(edits)).text


def _signs_of_terms(tokens: list[Token]) -> Iterator[Token]:
    depth = 0
    for before, token in zip([None, *tokens], tokens, strict=False):
        depth += (token.kind is Kind.OPEN) - (token.kind is Kind.CLOSE)
        is_unary = before is not None and before.kind in _BEFORE_UNARY_SIGN
        if token.kind is Kind.SIGN and depth == 0 and not is_unary:
            yield token


@dataclass
class Habits:
    """How an input writes its minus sign, names, functions, conjugates and imaginary unit."""

    minus: str = "-"
    is_latex: bool = False
    is_code: bool = False
    power: str = "^"
    unit: str = "i"
    names: dict[str, str] = field(default_factory=dict)
    """The spelling of each name, by its key."""
    calls: dict[str, str] = field(default_factory=dict)
    """What opens the call of each function, as ``np.cos(`` or ``Cos[``."""
    conjugate_mark: str = ""

    def learn(self, text: str, symbols: set[str]) -> None:
        """Take note of one entry. `symbols` has the keys of the matrix's symbols."""
        tokens = scan(text)
        for before, token, after in zip([None, *tokens], tokens, [*tokens[1:], None], strict=False):
            written = text[token.start : token.end]
            if token.kind is Kind.NAME and token.text in _UNITS and token.text not in symbols:
                is_literal = before and before.kind is Kind.NUMBER and not self.is_latex
                self.unit = "1" * bool(is_literal) + written
            elif token.kind is Kind.NAME and len(scan(written)) == 1:
                self.names.setdefault(key(token.text.removeprefix("self_")), written)
                self.names.setdefault(key(token.text), written)
            elif token.kind in _CALLED and after and after.kind is Kind.OPEN:
                self.calls[token.text] = written + after.text
            elif token.kind is Kind.FUNCTION and token.text == "conj":
                self.calls["conj"] = written + " "
            elif token.text == "conj" or (token.kind is Kind.STAR and not after):
                self.conjugate_mark = written
            elif token.kind is Kind.POWER:
                self.power = written

    def negation(self, text: str, *, plus: bool) -> list[Edit]:
        """The changes that negate `text`. With `plus`, a sign is written even in front."""
        tokens = without_braces(scan(text))
        signs = list(_signs_of_terms(tokens))
        edits = [self._flipped(sign) for sign in signs]
        is_trailing = bool(signs) and signs[-1] is tokens[-1]
        if signs and (signs[0] is tokens[0] or is_trailing):
            if signs[0].text == "-" and not plus and len(tokens) > 1:
                gap = len(text[signs[0].end :]) - len(text[signs[0].end :].lstrip(" "))
                edits[0] = Span(signs[0].start, signs[0].end + gap), ""
            return edits
        lead = _LEAD.match(text)
        front = lead.end() if lead else 0
        return [(Span(front, front), self.minus), *edits]

    def _flipped(self, sign: Token) -> Edit:
        return Span(sign.start, sign.end), "+" if sign.text == "-" else self.minus

    def small_changes(self, text: str) -> Iterator[Edit]:
        """Each way to change one sign, name, small number, function or mark of conjugation."""
        tokens = scan(text)
        for before, token in zip([None, *tokens], tokens, strict=False):
            span, written = Span(token.start, token.end), text[token.start : token.end]
            opens_bracket = before is not None and before.kind is Kind.OPEN
            if token.kind is Kind.SIGN:
                yield (span, "") if opens_bracket and token.text == "-" else self._flipped(token)
            elif opens_bracket:
                yield Span(token.start, token.start), self.minus
            if token.kind is Kind.TRIGONOMETRIC:
                yield span, re.sub("[Cc]os|[Ss]in", lambda it: _PARTNERS[it[0]], written)
            elif token.kind is Kind.NUMBER and token.text.isdecimal():
                yield from ((span, str(number)) for number in range(2, 10))
            elif token.kind is Kind.METHOD or (token.kind is Kind.STAR and token is tokens[-1]):
                yield span, ""
            elif token.kind is Kind.NAME and key(token.text) in self.names:
                if not text.startswith(("^", "**"), token.end):
                    yield span, self._conjugated(written)
                yield from ((span, name) for name in dict.fromkeys(self.names.values()))

    def _conjugated(self, name: str) -> str:
        if self.conjugate_mark or not (self.is_code or "conj" in self.calls):
            return name + (self.conjugate_mark or "^*")
        opening = self._opening("conj")
        return opening + name + _closing(opening)

    def spelled(self, value: Expression) -> str:
        """A value written afresh."""
        if self.is_latex:
            return Speller(self.unit, latex=True).spell(value)
        text = Speller("i" if "i" not in self.names else self.unit).spell(value)
        edits, closers = [], []
        for before, token in pairwise([Token(Kind.LAYOUT, "", 0, 0), *scan(text)]):
            span = Span(token.start, token.end)
            if token.kind is Kind.NAME:
                unit = self.unit if token.text == "i" else token.text
                edits.append((span, self.names.get(key(token.text), unit)))
            elif token.kind is Kind.POWER:
                edits.append((span, self.power))
            elif token.kind is Kind.OPEN:
                opening = self._opening(before.text) if before.kind in _CALLED else token.text
                start = before.start if before.kind in _CALLED else token.start
                edits.append((Span(start, token.end), opening))
                closers.append(_closing(opening))
            elif token.kind is Kind.CLOSE:
                edits.append((span, closers.pop()))
        return edited(text, edits)

    def _opening(self, function: str) -> str:
        """A function that the input never calls is written like one that it does."""
        if function in self.calls or not self.calls:
            return self.calls.get(function, function + "(")
        library, name, bracket = re.split(r"(\w+)(?=\W$)", next(iter(self.calls.values())))
        function = "conjugate" if function == "conj" and (library or name.istitle()) else function
        return library + (function.title() if name.istitle() else function) + bracket


def _closing(opening: str) -> str:
    return {"[": "]", "{": "}", " ": ""}.get(opening[-1], ")")

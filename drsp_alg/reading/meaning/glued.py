"""An imaginary unit that runs into what it multiplies, as in ``e^{i2\\pi/3}`` and ``3+j4``."""

import re
from collections.abc import Collection, Iterator

from drsp_alg.errors import InputError
from drsp_alg.matrices.names import LETTERS, key, parts
from drsp_alg.reading.meaning.lexicon import Kind
from drsp_alg.reading.meaning.tokens import Token

_UNITS = {"i", "j", "I", "im"}
_GLUED = re.compile(r"(?!iota)(?:pi[ij]|[ij](?=[0-9A-Za-z]))")
_UNIT_AND_DIGITS = re.compile("[ij][0-9]*")
_LONGEST_PRODUCT = 3


def _exponents(tokens: list[Token]) -> Iterator[range]:
    """The places inside the brackets of each ``e^{...}`` and ``exp(...)``."""
    for start, token in enumerate(tokens):
        if token.kind is Kind.OPEN and start:
            last = tokens[start - 1].text
            if last == "exp" or (last == "^" and tokens[start - 2].text in ("e", "E")):
                end, depth = start + 1, 1
                while end < len(tokens) and depth:
                    depth += (tokens[end].kind is Kind.OPEN) - (tokens[end].kind is Kind.CLOSE)
                    end += 1
                yield range(start + 1, end)


def _cut(name: Token, head: str, *, is_latex: bool) -> Iterator[Token]:
    """The factors of a name whose `head` is the unit, or pi and the unit."""
    rest = name.text.removeprefix(head)
    letters = parts(rest).base
    if letters.isalpha() and len(letters) > _LONGEST_PRODUCT and letters not in LETTERS.values():
        raise InputError(
            f"{name.text} could be one name or hold the imaginary unit: write {head[-1]}*{rest}, "
            "or give it another name"
        )
    factor = "[0-9]+|pi|[a-zA-Z](?:_.*)?" if is_latex else "[0-9]+|pi(?![a-z]{3})|.+"
    start = name.start
    for text in filter(None, [head[:-1], head[-1], *re.findall(factor, rest)]):
        kind = Kind.NUMBER if text.isdecimal() else Kind.PI if text == "pi" else Kind.NAME
        yield Token(kind, text, start, min(start + len(text), name.end))
        start += len(text)


def is_engineering(cells: list[list[Token]], names: Collection[str]) -> bool:
    """Are these just numbers in the engineer's form, 3+j4?"""
    return all(map(_UNIT_AND_DIGITS.fullmatch, names)) and any(
        number.kind is Kind.NUMBER and sign.kind is Kind.SIGN and name.kind is Kind.NAME
        for tokens in cells
        for number, sign, name in zip(tokens, tokens[1:], tokens[2:], strict=False)
    )


def with_units_apart(
    tokens: list[Token], known: Collection[str], *, is_latex: bool, everywhere: bool
) -> list[Token]:
    """The tokens, with the unit on its own in each exponent. The keys in `known` stay whole.

    Where an exponent has a unit already, as ``exp(I*j1*t)`` has, the other names are left alone.
    """
    stretches = [range(len(tokens))] if everywhere else list(_exponents(tokens))
    if not stretches:
        return tokens
    inside = {place for stretch in stretches for place in stretch}
    lacking = {
        place
        for stretch in stretches
        if everywhere or _UNITS.isdisjoint(tokens[place].text for place in stretch)
        for place in stretch
    }
    result: list[Token] = []
    was_cut = False
    for place, token in enumerate(tokens):
        if was_cut and token.text.startswith(".") and result[-1].end == token.start:
            # The scanner took j0.5 for j0 and .5.
            result[-1] = result[-1]._replace(text=result[-1].text + token.text, end=token.end)
            continue
        may_cut = place in lacking and token.kind is Kind.NAME and key(token.text) not in known
        glued = _GLUED.match(token.text) if may_cut else None
        was_cut = bool(glued)
        for piece in _cut(token, glued[0], is_latex=is_latex) if glued else [token]:
            follows_unit = place in inside and result and result[-1].text in _UNITS
            if follows_unit and piece.kind is Kind.NUMBER:
                result.append(Token(Kind.TIMES, "*", piece.start, piece.start))
            result.append(piece)
    return result

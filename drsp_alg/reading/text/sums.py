"""Telling the formulas of a product by their look. The grammar says if they are bilinear."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

MAX_FORMULAS = 64
MAX_FORMULA = 2**13

Term = list[str]
"""The names that are multiplied in one term."""
Partials = Mapping[str, list[Term]]
"""The terms of each name that stands for part of a formula."""

_INDEX = r"(?:\[[^\[\]]{1,12}\]|\([\w, ]{0,9}\)|_?\{[^{}]{1,12}\}|')"
_FACTOR = re.compile(rf"\\?[^\W\d]\w*+(?:(?:\.|->)\w++|{_INDEX}|_\w++)*+")
_LETTER = re.compile(r"(?:\\[A-Za-z]++|[^\W\d_])'?(?:_?\d++|[₀-₉]++|_\{[^{}]++\}|_\w)?'?")
_TIMES = re.compile(r"\\(?:cdot|times|left|right|[,;! ])|(?<![\w.])\d[\d.]*+f?|[*·×&\n]")
_SIGN = re.compile(r"[-+](?!>)(?![^\[\]{}]*+[\]}])")
# A comparison, a call with two arguments, a power, a fraction or a product of sums.
_NO_SUM = re.compile(r"[<?]|[^-]>|(?<!\\),(?![\w ]*+[\]})])|\^|\*\*|\\frac|\)\s*+\(")
_UNIT = re.compile(r"(?<![A-Za-z\\.])[ijk]\b|\\[ij]math|\be_?\{?\d")
_SQUARED = re.compile(r"\)\s*+(?:\^\s*+\{?2|²|\*\*\s*+2)")
_TERMS_OF_HAMILTON = 16


def _factors(term: str) -> Term:
    """The names in one term. A single word such as ``a1b2`` or ``ac`` is two of them."""
    names = _FACTOR.findall(_TIMES.sub(" ", term))
    if len(names) == 1 and len(letters := _LETTER.findall(names[0])) == 2:
        return letters if "".join(letters) == names[0] else names
    return names


@dataclass(frozen=True)
class Sum:
    """The terms of a formula, and whether it is mostly products of two names."""

    terms: list[Term]
    is_of_products: bool

    @classmethod
    def of(cls, text: str, known: Partials | None = None) -> "Sum":
        """The sum in `text`. A name may be `known` to stand for some of its terms."""
        written = _SIGN.split(text) if len(text) <= MAX_FORMULA else []
        found = ((known or {}).get(term.strip(" ()\n")) or [_factors(term)] for term in written)
        terms = [term for some in found for term in some if term]
        pairs = sum(len(term) == len(set(term)) == 2 for term in terms)
        return cls(terms, pairs >= max(2, len(terms) // 2) and not _NO_SUM.search(text))

    @property
    def names(self) -> set[str]:
        """The names in all its terms."""
        return {name for term in self.terms for name in term}


def is_a_row(text: str) -> bool:
    """Are there several entries in it? Whoever writes one * does not multiply by a space."""
    return bool(re.search(r'[;|&"]', text) or ("*" in text and re.search(r"[\w)\]]\s+[\w(]", text)))


def are_formulas(texts: Sequence[str], known: Partials | None = None) -> bool:
    """Are most of these sums of products of two names? One or two may be garbled."""
    if not 2 <= len(texts) <= MAX_FORMULAS or 2 * sum(map(is_a_row, texts)) >= len(texts):
        return False
    sums = [Sum.of(text, known) for text in texts]
    terms = [term for each in sums for term in each.terms]
    pairs = [term for term in terms if len(term) == 2]
    has_squares = 8 * sum(first == second for first, second in pairs) > len(terms)  # as a rotation
    are_factors = all({"i", "j", "k"} & {*pair} for pair in pairs)  # as a + bi + cj + dk
    needed = 1 if len(terms) == 4 == len(pairs) else len(texts) // 2 + 1
    is_mostly = sum(each.is_of_products for each in sums) >= needed
    return is_mostly and not (has_squares or are_factors)


def is_whole_product(text: str) -> bool:
    """Is this a sum of bracketed formulas, with units or squared, or that multiplied out?"""
    if len(text) > MAX_FORMULA:
        return False
    bracketed = map(Sum.of, re.findall(r"\(((?:[^()]|\(\w*\))*)\)", text))
    units = set(_UNIT.findall(text))
    if sum(each.is_of_products for each in bracketed) > 1:
        return bool(units) or len(_SQUARED.findall(text)) > 1
    return len(units) > 2 and len(_SIGN.split(text)) >= _TERMS_OF_HAMILTON

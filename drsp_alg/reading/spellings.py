"""Which words in a matrix are products of letters, and which spellings are one symbol."""

import re
from collections.abc import Collection

from drsp_alg.matrices.names import LETTERS, key, natural_order

_KNOWN = {
    *LETTERS.values(),
    *("conj", "Conj", "conjugate", "Conjugate", "Re", "Im", "real", "imag", "Rational"),
    *("sqrt", "Sqrt", "exp", "Exp", "cos", "Cos", "sin", "Sin"),
}
# Commands and indices are passed over; what is captured is a word.
_TOKEN = re.compile(
    r"\\[A-Za-z]++|_\{[^{}]*+\}|_[A-Za-z]++|(?<=[A-Za-z])[0-9]++[A-Za-z]++(?![\w^(])|([A-Za-z]{2,}+)"
)
_LISTED = 6


def _times_unit(word: str) -> list[str] | None:
    """The two factors of a word such as ``jx`` or ``bi``."""
    if word[0] in "ij" and (len(word) == 2 or word[1:] in _KNOWN):
        return [word[0], word[1:]]
    return list(word) if len(word) == 2 and word[1] in "ij" else None


class Spellings:
    """The conventions of one matrix.

    LaTeX multiplies adjacent letters. Elsewhere a word is one name, unless every word in the
    matrix is an i or a j joined to a letter.
    """

    def __init__(self, entries: list[str], upright: frozenset[str] | None) -> None:
        self._first: dict[str, str] = {}
        self.merged: list[tuple[str, str]] = []
        longer = (entry for entry in entries if re.search("[A-Za-z]{2}", entry))
        found = {word for entry in longer for word in _TOKEN.findall(entry)} - _KNOWN - {""}
        self._products: dict[str, list[str]] = {}
        if upright is not None:
            self._products = {word: _times_unit(word) or list(word) for word in found - upright}
        elif found != {"id"} and all(map(_times_unit, found)):
            self._products = {word: _times_unit(word) or [] for word in found}

    def spaced(self, entry: str) -> str:
        """The entry with a space between the factors of each word."""
        if not self._products:
            return entry
        return _TOKEN.sub(lambda match: " ".join(self._products.get(match[1], [match[0]])), entry)

    def first(self, name: str) -> str:
        """The spelling under which this symbol first appeared."""
        first = self._first.setdefault(key(name), name)
        if first != name and not self.merged:
            self.merged.append((first, name))
        return first


def listing(names: Collection[str], noun: str) -> str:
    """A count with its names, such as ``8 real symbols a0, a1, ..., a7``."""
    ordered = sorted(names, key=natural_order)
    shown = ordered if len(ordered) <= _LISTED else [*ordered[:2], "...", ordered[-1]]
    return f"{len(names)} {noun}{'s' * (len(names) != 1)} {', '.join(shown)}".rstrip()

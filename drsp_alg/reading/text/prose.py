"""Telling words from mathematics."""

import re

from drsp_alg.matrices.names import LETTERS

FUNCTIONS = frozenset(
    ["conj", "conjugate", "sqrt", "exp", "abs", "subscript", "rational"]
    + [name + end for name in ("cos", "sin", "tan", "cot", "sec", "csc") for end in ("", "h")]
)
_NO_NUMBERS = "null", "none", "nan", "true", "false", "inf", "infinity"
_VOCABULARY = frozenset(
    [*FUNCTIONS, *map(str.lower, LETTERS.values()), *_NO_NUMBERS, "int", "float"]
)
_WORD = re.compile(r"(?<![\\\w.])[^\W\d_]{3,}+(?![_\[])")
_PHRASE = re.compile(r"(?<![\\\w])[^\W\d_]{2,}+,? [^\W\d_]{2,}+,? [^\W\d_]{2,}+\b")
_JUDGED = 200


def words(text: str) -> set[str]:
    """The words near the start of `text` that are not mathematics."""
    return {word for word in _WORD.findall(text, 0, _JUDGED) if word.lower() not in _VOCABULARY}


def is_prose(text: str) -> bool:
    """Does `text` start with what reads as a sentence?"""
    return any(words(phrase) for phrase in _PHRASE.findall(text, 0, _JUDGED))


def has_ink(text: str) -> bool:
    """Is there a letter or a digit?"""
    return any(map(str.isalnum, text))

"""What stands beside a matrix: a name, a factor, a transpose mark, or the rest of a formula."""

import re
from collections.abc import Iterable

from drsp_alg.errors import InputError
from drsp_alg.reading.source import Span, fault, line_of, quote, words

_REACH = 200
_CODE = 2**16
_START = r"=|<-|\$|\\\[|\\begin\{\w+\*?\}|\\\\|&|\\equiv|\\triangleq|\\coloneqq|:"
_END = r"[=$;,\n]|\\\]|\\end\b|\\\\|\\(?:label|tag|nonumber|in|q?quad)\b"
_SPACING = r"\\[,;!: ]|\\(?:q?quad|displaystyle|small|[bB]igg?[lr]?)\b"
_OPENING = rf"(?:{_SPACING}|\\left\s*(?:\\\W|\\\w+|.)|[\w.]*[(\[]|(?<!\w)\{{|\s)"
_CLOSING = rf"(?:{_SPACING}|\\right\s*(?:\\\W|\\\w+|.)|[)\]}}]|\s)"
_COMBINES = r"\\otimes|\\oplus|\\pm\b|[⊗⊕]|\bkron|KroneckerProduct"
_CHANGES = r"abs|real|imag|re|im|sign|sqrtm?|expm?|logm?|inv|inverse|tri[lu]|diag|repmat|tile"
_FUNCTION = rf"(?i)(?:\\(?:{_CHANGES})|\b(?:{_CHANGES})[(\[]){_OPENING}*+$|\.[*/^]\s*$"
_OPERATION = r"\.?\^\s*\{?\s*-?\d|\*\*\s*\(?-?\d|\[[^\]]*:|\.(?:real|imag|inv|I)\b"
_LEFT_OUT = "left out "
_TRANSPOSE = r"\.?'|\.[TH]\b|\.transpose|\^\s*\{?\s*(?:\\\w+\s*\{?\s*)?(?:[TtH]\b|\\top|\\dagger)"
_TRANSPOSE_CALL = r"\b(?:t|[Tt]ranspose)[(\[]"


def describe_surroundings(text: str, span: Span) -> list[str]:
    """Notes on what is left out beside the matrix. What would change it is refused."""
    before = re.split(_START, text[max(0, span.start - _REACH) : span.start])[-1]
    before = before.rstrip().rpartition("\n")[2]
    after = text[span.end : span.end + _REACH]
    after = re.split(
        _END, re.sub(rf"^{_CLOSING}*+(?=[-+^]|\\o)|^(?:(?!\n){_CLOSING})*+", "", after)
    )[0]
    factor = re.sub(rf"{_OPENING}++$", "", before).strip(" *")
    adds = re.search(r"\w.*[-+]$", factor) or re.match(r"\+|-(?!--)", after)
    changes = re.search(_FUNCTION, before) or re.match(_OPERATION, after.lstrip())
    if adds or changes or re.search(_COMBINES, before + after) or factor == "0":
        raise fault(text, span.start, "the matrix is part of a larger formula: work that out first")
    notes = []
    if (mark := re.match(_TRANSPOSE, after)) or re.search(_TRANSPOSE_CALL, before):
        notes.append("did not apply the transpose: rows and columns are as written")
        after = after[mark.end() :] if mark else after
    for part, side in (factor, "before"), (after.strip(" *.}"), "after"):
        if re.search(r"\d|@|\\frac|^-?\\?\w{1,7}$", part) and not words(part):
            notes.append(f"{_LEFT_OUT}{quote(part)} {side} the matrix")
    return notes


def has_factor(notes: Iterable[str]) -> bool:
    """Do these notes say that something beside the matrix was left out?"""
    return any(note.startswith(_LEFT_OUT) for note in notes)


def refuse_later_changes(text: str, span: Span) -> None:
    """Code that goes on to set a cell of the matrix, or to stack it, means another matrix."""
    head = text[max(0, span.start - _REACH) : span.start]
    if named := re.search(r"(\w++) *+(?:=|<-)[^=\n]*+$", head):
        name = named[1]
        sets_cell = rf"(?:^|;) *+{name} *+[(\[][^=\n]{{1,40}}[)\]] *+(?:[-+*]?=(?!=)|<-)"
        stacks = rf"\[ *+{name} *+;|(?:stack|concatenate|[rc]bind|cat)\([(\[]?{name},"
        later = re.compile(f"(?m){sets_cell}|{stacks}").search(text, span.end, span.end + _CODE)
        if later:
            cause = f"the code goes on to change or extend {name}: write the final matrix out"
            raise fault(text, later.end(), cause)


def too_many(text: str, starts: list[int]) -> InputError:
    """The error for an input with several matrices."""
    first, second = (line_of(text, start) for start in starts[:2])
    return InputError(
        f"the input holds {len(starts)} matrices, the first two from lines {first} and {second}: "
        "give one at a time"
    )

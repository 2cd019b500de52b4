"""A basis written as sums of kets. Each vector is a row, and the kets number the columns."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from drsp_alg.errors import InputError
from drsp_alg.matrices.names import natural_order
from drsp_alg.reading.grid import NOWHERE, Grid, trimmed
from drsp_alg.reading.latex import ROW_END, has_matrix
from drsp_alg.reading.source import Span, blank, fault, pieces, quote, words
from drsp_alg.reading.tidy import tidy, upright_words

MAX_KET_CHARACTERS = 2**22
MAX_KETS = 1024

_BRACED = r"\{(?:[^{}\n]|\{[^{}\n]{0,40}\}){0,60}\}"
_KET = re.compile(
    r"(?P<wrapped>\{ *+(?=(?:\\left)?\|[^|=\n]{1,60}?\\rangle *+_ *+(?:\{\w++\}|\w)\}))?"
    r"(?:(?:\\left|\\big)?(?:\||\\l?vert(?![a-z])|\\mid(?![a-z]))(?P<bar>[^|=\n>⟩〉]{1,60}?)"
    rf"(?:\\right|\\big)? *(?:\\rangle|[>⟩〉])|\\[kK]et *(?P<braced>{_BRACED}))"
    rf"(?P<system> *_ *(?:{_BRACED}|\w))?(?(wrapped)\}})"
)
_FRAME = (
    r"\\(?:begin|end)\{\w+\*?\}(?:\{[lcr@{}| ]{1,20}\})?|\\left *\\\{(?=\s*\\begin)"
    r"|\\(?:left|right)\.|\\[\[\]]|[$&]|\\q?quad|\\[,;! ]"
)
_FRACTION = r"\\[dt]?frac\s*+\{$"
_REMARK = r"[\s(]*+(?:\\\w++\{\s*+)?[A-Za-z]{2,}+(?![_^(\d])"
_CLOSE = r"\s*+\}?\s*+(?:\\right|\\[bB]igg?r?)?\s*+(?:[)\]]|\\\})"
_OPEN = r"(?:\\left|\\[bB]igg?l?)?\s*+(?:[(\[]\s*+\{?|\\\{)$"


@dataclass(frozen=True)
class _Vector:
    """The coefficient of each ket, and the factor outside them all."""

    start: int
    terms: dict[str, Span]
    factor: str


def _label(ket: re.Match[str]) -> str:
    return re.sub(r"[\s{},]", "", ket["bar"] or ket["braced"])


def _kets(text: str, span: Span) -> list[tuple[Span, str, str]]:
    """The place, label and subsystem of each ket; |0>|1> is the one ket |01>."""
    found: list[tuple[Span, str, str]] = []
    for ket in _KET.finditer(text, *span):
        place, label, system = Span(*ket.span()), _label(ket), ket["system"] or ""
        if found and text[found[-1][0].end : place.start].strip() in ("", "\\otimes", "⊗"):
            before, first_label, first_system = found.pop()
            place, label = Span(before.start, place.end), first_label + label
            system = first_system + system
        found.append((place, label, re.sub(r"[\s_{},]", "", system)))
    return found


def _open_bracket(head: str) -> int | None:
    """The position after the last bracket that `head` leaves open."""
    opened = []
    for position, character in enumerate(head):
        if character in "([{":
            opened.append(position + 1)
        elif character in ")]}" and opened:
            opened.pop()
    return opened[-1] if opened else None


def _vector(text: str, span: Span) -> _Vector:
    kets = _kets(text, span)
    start, tail, factor = span.start, text[kets[-1][0].end : span.end], ""
    inside = _open_bracket(text[start : kets[0][0].start])
    head = text[start : start + (inside or 0)][-400:]
    if re.search(_FRACTION, head) and (under := re.match(rf"\s*+\}}\s*+{_BRACED}", tail)):
        factor, start, tail = f"{head}1{under[0]}", start + (inside or 0), tail[under.end() :]
    elif inside and re.match(_CLOSE, tail):
        factor = re.sub(_OPEN, "", head).strip()
        start, tail = start + inside, re.sub(rf"^{_CLOSE}(?:_(?:{_BRACED}|\w))?", "", tail)
    tail = re.sub(r"(?<!\w)\(\d+[a-z]?\)$", "", tail.strip()).strip(" ,.;\n")
    if tail.startswith("/"):
        if start == span.start:
            raise fault(text, span.start, f"put brackets around what {quote(tail)} divides")
        factor = f"{factor + '1' * (factor in ('', '-', '+'))}{tail}"
    elif tail and not (words(tail) and re.match(_REMARK, tail)):
        raise fault(text, kets[-1][0].end, f"cannot read {quote(tail)} after the last ket")
    terms: dict[str, Span] = {}
    for ket, label, _ in kets:
        coefficient = trimmed(text, Span(start, ket.start))
        if _open_bracket(text[slice(*coefficient)]):
            raise fault(text, ket.start, "brackets group some of the kets: multiply them out")
        if re.search(r"\\pm|\\mp|[±∓]", text[slice(*coefficient)]):
            raise fault(text, ket.start, "± stands for two vectors: write each on its own line")
        if terms and text[coefficient.start] not in "+-":
            raise fault(text, ket.start, f"a sign is missing before the ket {quote(label)}")
        if label in terms:
            raise fault(text, ket.start, f"the ket {quote(label)} appears twice in one vector")
        terms[label], start = coefficient, ket.end
    return _Vector(span.start, terms, factor)


def _statements(text: str) -> Iterator[Span]:
    """The lines, cut wherever the name of another vector follows a sum."""
    for start, end in pieces(text, Span(0, len(text)), r"\n|[,;](?=[^=,;\n]{1,80}=)"):
        for side in pieces(text, Span(start, end), "=")[1:-1]:
            kets = list(_KET.finditer(text, *side))
            if len(kets) > 1:
                if not re.fullmatch(r"[^-+]*\s", text[kets[-2].end() : kets[-1].start()]):
                    raise fault(text, side.start, "a chain of equations: give each vector once")
                yield Span(start, kets[-1].start())
                start = kets[-1].start()
        yield Span(start, end)


def _is_prose(line: str) -> bool:
    return len(words(line)) > 1 and line.lstrip()[0].isalpha() and not re.search("[-+]", line)


def _sums(text: str) -> list[Span]:
    """The right-hand side of each vector. A line that starts with a sign continues the last."""
    named = "=" in text
    sums: list[Span] = []
    vectors = set()
    for line in _statements(text):
        equals, written = text.rfind("=", *line), text[slice(*line)]
        if equals >= 0:
            sums.append(Span(equals + 1, line.end))
            if _KET.fullmatch(text[line.start : equals].strip()):
                vectors.add(equals + 1)
        elif _KET.search(written) and not (named and _is_prose(written)):
            if named and sums:
                sums[-1] = Span(sums[-1].start, line.end)
            elif not named:
                sums.append(line)
    if empty := [it for it in sums[1:] if it.start in vectors and not _KET.search(text, *it)]:
        raise fault(text, empty[0].start, "this vector has no kets: is the input cut short?")
    return [span for span in sums if _KET.search(text, *span)]


def _columns(text: str, vectors: list[_Vector]) -> list[str]:
    labels = sorted({label for vector in vectors for label in vector.terms}, key=natural_order)
    if all(re.fullmatch("[01]{1,10}", label) for label in labels):
        bits = {len(label) for label in labels}
        if len(bits) > 1:
            raise fault(text, vectors[0].start, "the kets differ in their number of qubits")
        if len(labels) < len(vectors):
            labels = [f"{k:0{min(bits)}b}" for k in range(2 ** min(bits))]
    for place in zip(*labels, strict=False):
        if set(place) & set("+-") and set(place) & set("01"):
            cause = "|+> and |-> are not orthogonal to |0> and |1>: write every ket in one basis"
            raise fault(text, vectors[0].start, cause)
    if len(labels) < len(vectors):
        raise InputError(f"{len(vectors)} vectors in {len(labels)} kets are too many for a basis")
    if len(labels) > MAX_KETS:
        raise InputError(f"there are {len(labels)} different kets; the limit is {MAX_KETS}")
    return labels


def _coefficient(written: str, factor: str) -> str:
    entry = tidy(re.sub(r"(?:\\cdot|\\times|·|(?<= )\*)$", "", written))
    entry += "1" * (entry in ("", "+", "-"))
    factor = tidy(factor)
    return f"({factor + '1' * (factor in ('+', '-'))})·({entry})" if factor else entry


def find_kets(text: str) -> Grid | None:
    """The coefficients of the kets in `text`, or None if it is not sums of kets."""
    if not any(mark in text for mark in ("\\rangle", "\\ket", "\\Ket", "⟩", "〉", ">")):
        return None
    if len(text) > MAX_KET_CHARACTERS or not _KET.search(text) or has_matrix(text):
        return None
    is_latex = "\\" in text
    text = blank(re.sub(ROW_END, lambda match: "\v".ljust(len(match[0])), text), _FRAME)
    lines = text.replace("\v", "\n")
    sums = _sums(lines)
    if not any(len(_kets(lines, span)) > 1 for span in sums):
        return None
    text = text.replace("\v", " ")
    if len({system for span in sums for _, _, system in _kets(text, span)} - {""}) > 1:
        raise fault(text, sums[0].start, "the kets differ in their subscripts")
    vectors = [_vector(text, span) for span in sums]
    if len(vectors) == 1:
        raise fault(text, sums[0].start, "one vector is not a basis: give one vector a line")
    labels = _columns(text, vectors)
    # A star after every coefficient multiplies the ket; after only some, it conjugates.
    written = (text[start:end] for vector in vectors for start, end in vector.terms.values())
    times = all(re.search(r"[^^]\*$|^[-+]?$", coefficient) for coefficient in written)
    common = len({tidy(vector.factor) for vector in vectors}) == 1
    texts = {"0": 0}
    spans: list[Span] = []
    codes = np.zeros((len(vectors), len(labels)), np.int32)
    places = np.full(codes.shape, NOWHERE, np.int32)
    for row, vector in enumerate(vectors):
        for column, label in enumerate(labels):
            if span := vector.terms.get(label):
                coefficient = text[slice(*span)].removesuffix("*" * times)
                entry = _coefficient(coefficient, "" if common else vector.factor)
                codes[row, column] = texts.setdefault(entry, len(texts))
                places[row, column] = len(spans)
                spans.append(span)
    notes = [f"each vector is a row, over the kets {quote(', '.join(labels))}"]
    if common and vectors[0].factor:
        notes.append(f"left out the factor {quote(vectors[0].factor)}")
    upright = frozenset(upright_words(text)) if is_latex else None
    return Grid("kets", text, list(texts), codes, places, spans.__getitem__, tuple(notes), upright)

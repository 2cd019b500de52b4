"""Vectors that are written as sums of kets, and which of them form one basis."""

import re
from collections.abc import Iterator

from drsp_alg.errors import InputError
from drsp_alg.reading.meaning.tokens import KET
from drsp_alg.reading.stages import Cell, Formula, Kets, Site
from drsp_alg.reading.text.document import Document
from drsp_alg.reading.text.prose import is_prose, words
from drsp_alg.reading.text.statements import Statement

MAX_KET_CHARACTERS = 2**22


def has_kets(document: Document) -> bool:
    """Is there a ket anywhere?"""
    text = document.source.text
    if not (">" in text or "⟩" in text or "〉" in text or "\\" in text):
        return False
    is_marked = any(mark in text for mark in ("\\rangle", "\\ket", "\\Ket", "⟩", "〉", ">"))
    return is_marked and len(text) <= MAX_KET_CHARACTERS and bool(KET.search(text))


def _vectors(statement: Statement) -> Iterator[Formula]:
    """The vectors of one statement: a PDF may run several together, as ``|u> = ... |v> = ...``."""
    name = statement.name
    for side in statement.sides[1:-1]:
        kets = list(KET.finditer(side.text))
        if len(kets) < 2:
            continue
        if not re.fullmatch(r"[^-+]*\s", side.text[kets[-2].end() : kets[-1].start()]):
            raise side.fault("a chain of equations: give each vector once")
        yield Formula(name, side.part(0, len(side.text[: kets[-1].start()].rstrip(" \n,"))))
        name = side._replace(start=side.start + kets[-1].start())
    yield Formula(name, statement.value)


def _is_vector(statement: Statement, *, among_named: bool) -> bool:
    value = statement.value.text
    if "\\begin" in statement.cell.text or "\\langle" in value or "\\bra" in value:
        return False
    if statement.name:
        return bool(KET.search(value) or (among_named and KET.fullmatch(statement.name.text)))
    kets = len(KET.findall(value))
    return kets > among_named and not words(KET.sub("", value)[:40])


def _count(run: list[Statement]) -> int:
    """How many vectors these are, at least."""
    doubled = sum(bool(re.search(r"\\pm|\\mp|[±∓]", it.value.text)) for it in run)
    return doubled + sum(max(1, len(it.sides) - 1) for it in run)


def _stem(statement: Statement) -> str:
    return re.sub(r"\d+|[-+]", "", statement.sides[0].text) if statement.name else ""


def _runs(document: Document) -> list[list[Statement]]:
    """The vectors, in groups that prose sets apart. One more vector of a basis stays with it."""
    named = any(KET.search(it.value.text) for it in document.equations)
    runs: list[list[Statement]] = [[]]
    for statement in document.statements:
        if _is_vector(statement, among_named=named):
            if statement.name or not (named and document.is_paper):
                runs[-1].append(statement)
        elif is_prose(statement.cell.text) and runs[-1]:
            runs.append([])
    merged: list[list[Statement]] = []
    for run in filter(None, runs):
        last = merged[-1] if merged else []
        is_new = run[0].sides[0].text not in [it.sides[0].text for it in last]
        is_stray = not document.is_paper and 1 in (_count(run), _count(last))
        if last and is_new and (is_stray or _stem(run[0]) == _stem(last[-1])):
            last += run
        else:
            merged.append(run)
    return merged


def _kets(run: list[Statement]) -> Kets | InputError:
    try:
        vectors = [vector for statement in run for vector in _vectors(statement)]
    except InputError as refusal:
        return refusal
    for vector in vectors:
        if not KET.search(vector.value.text):
            place: Cell = vector.name or vector.value
            return place.fault("this vector has no kets: is the input cut short?")
    return Kets(tuple(vectors))


def find_bases(document: Document) -> list[Site]:
    """Each set of vectors in which some vector is a sum. A single vector is minor."""
    sites = []
    for run in _runs(document) if has_kets(document) else []:
        if not KET.search(run[0].value.text):
            run = run[1:]
        if any(len(KET.findall(statement.value.text)) > 1 for statement in run):
            parts = tuple(statement.cell for statement in run)
            sites.append(Site("kets", parts, _kets(run), minor=_count(run) == 1))
    return sites

"""Which of a document's assignments define the names in one matrix.

Code is read in order: the last assignment before the matrix is in force. Prose has no order, and
goes by nearness. Where neither settles it, the definition carries a doubt.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from drsp_alg.reading.stages import Cell, Definition, Formula, Grid, Product, Site, quote
from drsp_alg.reading.text.assignments import (
    Assignment,
    functions_around,
    mentions,
    spelling,
    stem,
)
from drsp_alg.reading.text.comments import Language
from drsp_alg.reading.text.document import Document
from drsp_alg.reading.text.prose import is_prose
from drsp_alg.reading.ties import Said

_BLOCK = re.compile(r"(?:\w+\.)*(?:eye|identity|kron|hadamard|circulant|toeplitz)\(")
_CALL = re.compile(r"(?i)\b(?:sin|cos)f?\b *[(\\]")
_CONSTANT = re.compile(r"(?:[-+\d\s./{}]|\\(?:pi|[dt]?frac|pm|infty)|pi|π)++")
_SCALE = r"(?:[1-9]|0?\.\d*[1-9]|[\d. ]*+(?:\w+\.)?(?i:(?:M_)?pi))[\d. ]*+"
_CONVERSION = r"(?:\w+\.)*(?:float\d*|double|asarray|(?:to_?)?[rR]adians|deg2rad)"
_RANGE = re.compile(r"\s*+,\s*+(?:\d++\s*+(?:[,$]|\Z)|\\[lc]?dots|\.\.\.|…)")
_SENTENCE_END = re.compile(r"\.(?<!\\right\.)[\s$]|\n\s*\n")
_SUPPOSES = re.compile(r"(?i)\b(?:for|if|when|at|case|setting|taking|example|e\.g)\b")
_LOOP = re.compile(r"(?:for|while|do)\b")
_STEP = re.compile(r"([\w.]+)(?:\+\+|--)|(?:\+\+|--)([\w.]+)|\bswap\(&?([\w.]+), *&?([\w.]+)")


def _differ(versions: list[Assignment]) -> str | None:
    values = {it.value and "".join(it.value.text.split()) for it in versions}
    if len(values) == 1:
        return None
    return f"is set more than once, on lines {versions[0].name.line} and {versions[-1].name.line}"


def _rescales_itself(assignment: Assignment) -> bool:
    """After ``t /= 2`` or ``t = radians(t)``, a name that was free is as free as before."""
    name = re.escape(assignment.name.text)
    same = rf"(?:{name}|{_CONVERSION}\( *{name} *\))"
    starts = {"": rf"(?:{_SCALE}\* *)?{same} *", "*": _SCALE, "/": _SCALE}
    start, value = starts.get(assignment.statement.update), assignment.value
    return bool(start and value and re.fullmatch(rf"{start}(?:[*/] *{_SCALE})*", value.text))


def _in_one_sentence(site: Site, cell: Cell) -> bool:
    between = min(site.extent.end, cell.end), max(site.extent.start, cell.start)
    return not _SENTENCE_END.search(cell.source.text, *between)


class _Scope:
    """The assignments that one site can see, by name."""

    def __init__(self, document: Document, site: Site) -> None:
        self.document, self.site = document, site
        self.start, self.end = site.extent.bounds
        here = document.statement_at(site.extent)
        self.headers = here.headers() if here else []
        self.functions = functions_around(here) if here else []
        self.versions: defaultdict[str, list[Assignment]] = defaultdict(list)
        for assignment in self._visible():
            self.versions[spelling(assignment.name.text)].append(assignment)
        first = self.functions[0].cell.start if self.functions else 0
        steps = _STEP.finditer(document.source.text, first, self.start)
        self.steps = {name: step.span() for step in steps for name in step.groups() if name}

    def _visible(self) -> Iterator[Assignment]:
        """Not the site's own, those of another function, or those that a parameter hides."""
        site = self.site
        parameters = [mentions(head.cell.text.partition("(")[2]) for head in self.functions]
        # The cells of a matrix that is filled one by one may refer to each other.
        parts = () if isinstance(site.body, Grid) else site.parts
        nearest = ((self.document.statement_at(part), part) for part in parts)
        own = {it for it, part in nearest if it and it.cell.overlaps(part)}
        for assignment in self.document.assignments:
            name, function = assignment.name, assignment.function
            is_matrix = name.text == site.name and self.start <= name.start < self.end
            if is_matrix or (function and function not in self.functions):
                continue
            if assignment.statement in own:
                continue
            is_later = name.start > self.end
            inner = self.functions.index(function) + is_later if function else len(parameters)
            if any(spelling(stem(name.text)) in names for names in parameters[:inner]):
                continue
            if not (
                is_later
                and site.name
                and spelling(site.name) in mentions(assignment.statement.value.text)
            ):
                yield assignment

    def _staleness(self, chosen: Assignment) -> str | None:
        """Has anything that it was worked out from been changed since?"""
        name, is_script = chosen.name, self.document.language is Language.SCRIPT
        operands = mentions(chosen.value.text) if chosen.value else set()
        operands |= {spelling(stem(name.text))} - {spelling(name.text)}
        for operand in sorted(operands):
            versions = self.versions.get(operand, [])
            for other in versions if is_script or len(versions) > 1 else ():
                if chosen.statement.cell.end < other.name.start < self.end:
                    return f"is set before line {other.name.line} changes {quote(other.name.text)}"
        if (step := self.steps.get(name.text)) and step[0] > name.start:
            return f"is changed on line {Cell(name.source, *step).line}"
        return None

    def in_code(self, versions: list[Assignment]) -> Assignment | None:
        """The assignment that is in force where the matrix stands."""
        before = [it for it in versions if it.name.start < self.start]
        if before and all(_rescales_itself(it) or not it.value for it in before):
            return None
        chosen = before[-1] if before else versions[0]
        loops = {header for header in self.headers if _LOOP.match(header.cell.text)}
        is_settled = before and self.document.language is Language.SCRIPT
        rivals = [
            it
            for it in versions[len(before) :]
            if not is_settled or it.name.start < self.end or loops & {*it.statement.headers()}
        ]
        doubt = chosen.doubt or _differ([chosen, *rivals]) or self._staleness(chosen)
        if any(it.is_control and it not in self.headers for it in chosen.statement.headers()):
            doubt = f"is set under a condition on line {chosen.name.line}"
        return chosen._replace(doubt=doubt)

    def _is_special_case(self, assignment: Assignment) -> bool:
        """Is it a number that is only supposed, as in "for t = 0 this is the identity"?"""
        if not (assignment.value and _CONSTANT.fullmatch(assignment.value.text)):
            return False
        text, start = assignment.name.source.text, assignment.name.start
        sentence = re.split(r"\.\s(?=[A-Z])", text[max(0, start - 80) : start])[-1]
        is_far = any(map(is_prose, text[self.end : start].split("\n")[:-1]))
        return self.document.is_paper or is_far or bool(_SUPPOSES.search(sentence))

    def in_prose(self, versions: list[Assignment]) -> Assignment | None:
        """The sentence of the matrix decides. Further off, only a plain definition counts."""
        text = self.document.source.text
        versions = [it for it in versions if not _RANGE.match(text, it.statement.cell.end)]
        near = [it for it in versions if _in_one_sentence(self.site, it.statement.cell)]
        chosen = near or [it for it in versions if not self._is_special_case(it)]
        if not chosen or (self.document.is_paper and not near and _differ(chosen)):
            return None
        return chosen[0]._replace(doubt=chosen[0].doubt or _differ(chosen))


def find_definitions(document: Document, site: Site, sites: list[Site]) -> tuple[Definition, ...]:
    """One definition for each name that the document sets where `site`, of all `sites`, sees it."""
    if not document.assignments:
        return ()
    scope = _Scope(document, site)
    is_text = document.language is Language.LATEX or document.is_paper
    matrices = {it.name.split()[-1] for it in sites if it.name and not it.minor}
    is_product = isinstance(site.body, Product)
    definitions = []
    for chosen in map(scope.in_prose if is_text else scope.in_code, scope.versions.values()):
        # A product is bilinear in the names of its factors, whatever angles they come from.
        if chosen and chosen.value and not (is_product and _CALL.search(chosen.value.text)):
            name, doubt = chosen.name, chosen.doubt
            is_whole = re.match(r"(?:const )?(?:int|long|short) ", chosen.statement.cell.text)
            if is_whole and _CALL.match(chosen.value.text):
                doubt = f"is rounded to a whole number on line {name.line}"
            if name.text in matrices or _BLOCK.match(chosen.value.text):
                doubt = "is a matrix, and blocks are not read: write the whole matrix out"
            definitions.append(
                Definition(name, chosen.value, doubt and f"{quote(name.text)} {doubt}")
            )
    return tuple(definitions)


def settings_of(document: Document, site: Site, names: Iterable[str]) -> Iterator[Said]:
    """What the document sets these names to. They are symbols of the matrix, so none is applied."""
    if not document.assignments:
        return
    scope = _Scope(document, site)
    is_code = document.language is Language.SCRIPT
    wanted = {spelling(it) for name in names for it in (name, stem(name), name.partition("_")[0])}
    for name in sorted(wanted & scope.versions.keys()):
        for it in scope.versions[name]:
            sides, update = it.statement.sides, it.statement.update
            left, right = (
                (it.name.text, it.value.text) if it.value else (s.text for s in sides[-2:])
            )
            is_special_case = _CONSTANT.fullmatch(right) and "pm" not in right
            is_free = is_special_case or _rescales_itself(it)
            if not (is_free or (is_code and it.name.start > scope.end)):
                yield Said(left, f"{left} {update} {right}" if update else right, it.name.line)


def find_relations(document: Document, site: Site) -> tuple[Formula, ...]:
    """The constraints beside the matrix. In a paper, they must be in its sentence."""
    beside = (it for it in document.relations if not it.cell.holds(site.parts[0]))
    near = (it for it in beside if not document.is_paper or _in_one_sentence(site, it.cell))
    return tuple(Formula(*sides) for it in near for sides in pairwise(it.sides))

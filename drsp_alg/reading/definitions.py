"""Which of a document's assignments define the names in one matrix, and whether it is changed."""

import re
from collections import defaultdict
from collections.abc import Iterator

from drsp_alg.errors import InputError
from drsp_alg.reading.stages import Cell, Definition, Formula, Grid, Site, quote
from drsp_alg.reading.text.assignments import (
    Assignment,
    functions_around,
    mentions,
    spelling,
    stem,
)
from drsp_alg.reading.text.comments import Language
from drsp_alg.reading.text.document import Document
from drsp_alg.reading.text.statements import Statement

_BLOCK = re.compile(r"(?:\w+\.)*(?:eye|identity|kron|hadamard|circulant|toeplitz)\(")
_CONSTANT = re.compile(r"(?:[-+\d\s./{}]|\\(?:pi|[dt]?frac|pm|infty)|pi|π)++")
_RANGE = re.compile(r"\s*+,\s*+(?:\d++\s*+(?:[,$]|\Z)|\\[lc]?dots|\.\.\.|…)")
_SENTENCE_END = re.compile(r"\.(?<!\\right\.)[\s$]|\n\s*\n")
_SUPPOSES = re.compile(r"(?i)\b(?:for|if|when|at|case|setting|taking|example|e\.g)\b")
_OTHER_BRANCH = re.compile(r"[\s}]*+(?:else|elif|case|default|otherwise)")
_MUTATORS = (
    r"append|extend|insert|pop|push\w*|fill|sort|reverse|resize|put|itemset|set\w*|swap\w*"
    r"|(?:row|col)_(?:swap|del|op)|(?:row|col)\(\w*\)\.swap"
)


def _own(site: Site, statement: Statement) -> bool:
    cell = statement.cell
    return any(part.start < cell.end and cell.start < part.end for part in site.parts)


def _visible(document: Document, site: Site, here: Statement | None) -> Iterator[Assignment]:
    """The assignments that are not local to another function, nor hidden by a parameter."""
    around = functions_around(here) if here else []
    parameters = [mentions(head.cell.text.partition("(")[2]) for head in around]
    is_filled = isinstance(site.body, Grid)
    for assignment in document.assignments:
        function = assignment.function
        if function and function not in around:
            continue
        if _own(site, assignment.statement) and not (
            is_filled and assignment.name.text != site.name
        ):
            continue
        is_later = assignment.name.start > site.extent.end
        inner = around.index(function) + is_later if function else len(around)
        is_hidden = any(spelling(stem(assignment.name.text)) in it for it in parameters[:inner])
        uses_matrix = is_later and spelling(site.name) in mentions(assignment.statement.value.text)
        if not (is_hidden or uses_matrix):
            yield assignment


def _differ(versions: list[Assignment]) -> str | None:
    values = {it.value and "".join(it.value.text.split()) for it in versions}
    lines = versions[0].name.line, versions[-1].name.line
    return "is set more than once, on lines {} and {}".format(*lines) if len(values) > 1 else None


def _in_code(
    document: Document, site: Site, versions: list[Assignment], every: list[Assignment]
) -> tuple[Assignment, str | None]:
    """The assignment that is in force where the matrix stands, and any reason to doubt that."""
    start, end = site.extent.start, site.extent.end
    here = document.statement_at(site.extent)
    headers = here.headers() if here else []
    loops = {it for it in headers if re.match(r"(?:for|while|do)\b", it.cell.text)}
    before = [it for it in versions if it.name.start < start]
    chosen = before[-1] if before else versions[0]
    rivals = [
        it
        for it in versions[len(before) :]
        if it.name.start < end
        or loops.intersection(it.statement.headers())
        or not (before and document.language is Language.SCRIPT)
    ]
    if doubt := chosen.doubt or _differ([chosen, *rivals]):
        return chosen, doubt
    if any(it.is_control and it not in headers for it in chosen.statement.headers()):
        return chosen, f"is set under a condition on line {chosen.name.line}"
    operands = mentions(chosen.value.text) if chosen.value else set()
    operands |= {spelling(stem(chosen.name.text))} - {spelling(chosen.name.text)}
    for other in every:
        is_between = chosen.statement.cell.end < other.name.start < end
        if is_between and spelling(other.name.text) in operands:
            return chosen, f"is set before line {other.name.line} changes {quote(other.name.text)}"
    name = re.escape(chosen.name.text)
    steps = rf"(?<![\w.]){name}(?:\+\+|--)|(?:\+\+|--){name}\b|\bswap\((?:\w+, *)?&?{name}\b"
    if step := re.compile(steps).search(document.source.text, chosen.name.end, end):
        return chosen, f"is changed on line {Cell(document.source, *step.span()).line}"
    return chosen, None


def _in_one_sentence(site: Site, cell: Cell) -> bool:
    extent = site.extent
    between = min(extent.end, cell.end), max(extent.start, cell.start)
    return not _SENTENCE_END.search(cell.source.text, *between)


def _is_special_case(assignment: Assignment) -> bool:
    """Does its sentence only suppose a value, as in "for t = 0 this is the identity"?"""
    text, start = assignment.name.source.text, assignment.name.start
    return bool(_SUPPOSES.search(re.split(r"\.\s(?=[A-Z])", text[max(0, start - 80) : start])[-1]))


def _in_prose(
    document: Document, site: Site, versions: list[Assignment]
) -> tuple[Assignment, str | None] | None:
    """The sentence of the matrix decides. Further off, only what is plainly a definition counts."""
    text = document.source.text
    versions = [it for it in versions if not _RANGE.match(text, it.statement.cell.end)]
    if near := [it for it in versions if _in_one_sentence(site, it.statement.cell)]:
        return near[0], near[0].doubt or _differ(near)
    constants = [it for it in versions if it.value and _CONSTANT.fullmatch(it.value.text)]
    far = [
        it
        for it in versions
        if it not in constants or not (document.is_paper or _is_special_case(it))
    ]
    if not far or (document.is_paper and _differ(far)):
        return None
    return far[0], far[0].doubt or _differ(far)


def find_definitions(document: Document, site: Site, sites: list[Site]) -> tuple[Definition, ...]:
    """One definition for each name that the document sets where the matrix can see it."""
    if not document.assignments:
        return ()
    visible = list(_visible(document, site, document.statement_at(site.extent)))
    by_name: defaultdict[str, list[Assignment]] = defaultdict(list)
    for assignment in visible:
        by_name[spelling(assignment.name.text)].append(assignment)
    is_code = document.language is not Language.LATEX and not document.is_paper
    matrices = {it.name.split()[-1] for it in sites if it.name and not it.minor}
    definitions: dict[str, Definition] = {}
    for name, versions in by_name.items():
        found = (
            _in_code(document, site, versions, visible)
            if is_code
            else _in_prose(document, site, versions)
        )
        if found and (value := found[0].value):
            chosen, doubt = found
            if chosen.name.text in matrices or _BLOCK.match(value.text):
                doubt = "is a matrix, and blocks are not read: write the whole matrix out"
            definitions[name] = Definition(
                chosen.name, value, doubt and f"{quote(chosen.name.text)} {doubt}"
            )
    return tuple(definitions.values())


def find_relations(document: Document, site: Site) -> tuple[Formula, ...]:
    """The constraints beside the matrix. In a paper, they must be in its sentence."""
    return tuple(
        Formula(it.sides[0], it.sides[1])
        for it in document.relations
        if not _own(site, it) and (not document.is_paper or _in_one_sentence(site, it.cell))
    )


def _only_rescales(name: str, statement: Statement) -> bool:
    """Does it give the matrix a common factor, another type, or its transpose?"""
    number = r"(?:[\d.*/() ]|(?:\w+\.)*sqrt)++"
    divisor = rf"(?:{number}|[\w.]++(?:\([^()]*+\))?)"
    value = statement.value.text
    if statement.update:
        return bool(
            re.fullmatch({"*": number, "/": divisor}.get(statement.update[-1], "(?!)"), value)
        )
    same = rf"{name}(?:\.T|\.?'|\.astype\(\w+\))?|[\w.]*(?:array|[mM]atrix|simplify)\({name}\)"
    return bool(
        re.fullmatch(rf"(?:{number})?(?:{same})(?: *\.?\*{number}| *\.?/ *{divisor})?", value)
    )


def later_change(document: Document, site: Site) -> InputError | None:
    """Code that goes on to set a cell of the matrix, or to stack it, means another matrix."""
    here = document.statement_at(site.parts[-1]) if site.name else None
    if here is None or document.language is Language.LATEX:
        return None
    target = next((it.name.text for it in document.assignments if it.statement is here), site.name)
    plain = site.name if isinstance(site.body, Grid) else re.sub(r"(?:\[\w*\])+\Z", "", target)
    name = re.escape(plain)
    mention = re.compile(rf"(?<![\w.]){name}(?!\w)")
    part = re.compile(rf"(?<![\w.]){name} *+[(\[.]")
    change = re.compile(
        rf"\A{name}(?:\[\w*\])*\.(?:{_MUTATORS})\(|(?:fill_diagonal|swap|shuffle|\w!)\(&?{name}\b"
        rf"|\[ *+{name} *+;|(?:stack|concatenate|[rc]bind|cat)\([(\[]?{name},"
    )
    function = functions_around(here)[:1]
    for statement in document.statements[document.statements.index(here) + 1 :]:
        branch = statement.header
        is_apart = branch and branch not in here.headers() and _OTHER_BRANCH.match(branch.cell.text)
        is_elsewhere = function and function[0] not in statement.headers()
        if (is_apart and here.header and here.header.is_control) or is_elsewhere:
            continue
        left = statement.name.text if statement.name else ""
        is_whole = left.split()[-1:] == [plain]
        if is_whole and not (statement.update or mention.search(statement.value.text)):
            if not branch or branch in here.headers():
                return None
        elif (is_whole and not _only_rescales(name, statement)) or (
            part.search(left) or change.search(statement.cell.text)
        ):
            cause = f"the code goes on to change or extend {plain}: write the final matrix out"
            return statement.cell.fault(cause)
    return None

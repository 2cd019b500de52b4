"""Matrices that are filled cell by cell or row by row."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise, product
from math import isqrt
from typing import NamedTuple

from drsp_alg.errors import InputError
from drsp_alg.reading.stages import Cell, Grid, Rows, Site, quote
from drsp_alg.reading.text.assignments import Assignment, functions_around, mentions, spelling
from drsp_alg.reading.text.document import Document
from drsp_alg.reading.text.prose import has_ink, words
from drsp_alg.reading.text.separators import cut, width
from drsp_alg.reading.text.statements import Statement

MAX_ORDER = 256

_CELL = re.compile(
    r"(?P<matrix>.+?)(?:\[(\d+)\]\[(\d+)\]|\[\[?(\d+),(\d+)\]\]?|\((\d+),(\d+)\)"
    r"|(?<!\d)(?P<suffix>_?\{?)(\d)[,_]?(\d)\}?)"
)
_ITEM = re.compile(r"(?P<matrix>[^\[]+)[\[(](\d+)[\])]")
_LINE = re.compile(
    r"(?P<matrix>[^\[(]+)(?:[\[(](?P<row>\d+)(?:,:?)?[\])]|[\[(]:?,(?P<column>\d+)[\])]"
    r"|\.(?:row\((?P<eigen>\d+)\)))"
)
_APPEND = re.compile(r"([\w.]+)\.(?:append|push|push_back)\(")
_BLANK = re.compile(r"(?:\w+[.:]+)*(?P<kind>(?i:zeros?|eye|identity))\((?P<sizes>.*)\)|\{+0?\}+")
_SIZE = re.compile(r"(?<![\w.])\d{1,3}\b")
_SIZE_OF_A_TYPE = re.compile(r"(?i)(?:mat(?:rix)?|(?<=\d)x|\[|<\w+, *|(?<=\d), *)(\d)(?!\d)")


@dataclass
class _Fill:
    """The assignments to the cells of one matrix."""

    matrix: str
    cells: dict[tuple[int, ...], Assignment] = field(default_factory=dict)
    by_suffix: bool = False


def _indices(name: str) -> tuple[re.Match[str], tuple[int, ...]] | None:
    match = _CELL.fullmatch(name) or _ITEM.fullmatch(name)
    numbers = [int(it) for it in match.groups()[1:] if it and it[:4].isdecimal()] if match else []
    return (match, tuple(numbers)) if match and max(numbers) <= MAX_ORDER else None


def _fills(found: list[Assignment]) -> list[_Fill]:
    """A matrix is filled anew when a cell is set again, or in another function."""
    fills: list[_Fill] = []
    latest: dict[tuple[str, int, object], _Fill] = {}
    for assignment in found:
        if assignment.value and (indexed := _indices("".join(assignment.name.text.split()))):
            match, place = indexed
            key = match["matrix"], len(place), assignment.function
            if key not in latest or place in latest[key].cells:
                latest[key] = _Fill(
                    match["matrix"], {}, match.groupdict().get("suffix") is not None
                )
                fills.append(latest[key])
            latest[key].cells[place] = assignment
    return fills


def _as_square(fill: _Fill) -> dict[tuple[int, ...], Assignment]:
    """The cells by row and column. Nine or sixteen items of a list are a square, row by row."""
    places = sorted(fill.cells)
    if len(places[0]) == 2:
        return fill.cells
    if len(places) not in (9, 16) or places[-1][0] - places[0][0] != len(places) - 1:
        return {}
    return {divmod(k, isqrt(len(places))): fill.cells[place] for k, place in enumerate(places)}


class _Blank(NamedTuple):
    """A start such as ``zeros(3, 3)``, and the sizes that it or its type states."""

    statement: Statement
    is_identity: bool
    sizes: list[int]


def _blank(document: Document, matrix: str, first: Cell) -> _Blank | None:
    """How `matrix` starts out, if that is the last thing done to it before `first`."""
    here = document.statement_at(first)
    earlier = [
        it
        for it in document.assignments
        if it.name.start < first.start
        and re.match(rf"{re.escape(matrix)}(?:\Z|[\[(])", it.name.text)
        and here
        and functions_around(it.statement) == functions_around(here)
    ]
    if not (earlier and earlier[-1].value and (start := _BLANK.fullmatch(earlier[-1].value.text))):
        return None
    statement = earlier[-1].statement
    sizes = _SIZE.findall(start["sizes"] or "") or _SIZE_OF_A_TYPE.findall(statement.cell.text)
    is_identity = (start["kind"] or "").lower() in ("eye", "identity")
    return _Blank(statement, is_identity, list(map(int, sizes)))


def _grid(fill: _Fill, cells: dict[tuple[int, ...], Assignment], blank: _Blank | None) -> Grid:
    """The cells in their places. The others are as `blank`, such as ``zeros(3)``, left them."""
    first = min(cells.values(), key=lambda it: it.name.start)
    for assignment in cells.values():
        if assignment.doubt or assignment.statement.header is not first.statement.header:
            cause = assignment.doubt or "is set under another condition than the first cell"
            raise assignment.name.fault(f"{quote(assignment.name.text)} {cause}")
    sizes = blank.sizes if blank else []
    last = [max(place[axis] for place in cells) for axis in (0, 1)]
    origin = min(1, *(min(place) for place in cells))
    if sizes and "[" in first.name.text and last[0] < sizes[0] and last[1] < sizes[-1]:
        origin = 0
    if sizes and last[0] - origin < sizes[0] and last[1] - origin < sizes[-1]:
        last = [sizes[0] + origin - 1, sizes[-1] + origin - 1]
    rows: list[list[Cell | str]] = [[] for _ in range(origin, last[0] + 1)]
    for row, column in product(range(origin, last[0] + 1), range(origin, last[1] + 1)):
        if (row, column) in cells:
            rows[row - origin].append(cells[row, column].value or "")
        elif blank and sizes:
            rows[row - origin].append("1" if row == column and blank.is_identity else "0")
        else:
            cause = (
                f"the cell ({row}, {column}) of {quote(fill.matrix)} is missing: it is never set"
            )
            raise first.name.fault(cause)
    return Grid.of(rows)


def _refuse_other_writes(document: Document, matrix: str, parts: list[Cell]) -> None:
    """A cell that seems to keep its starting value may be set by a slice, a loop or a call."""
    name = re.escape(matrix)
    writes = re.compile(rf"{name} *[\[(.]|(?!print|disp|assert)[\w.]+\(&?{name}[,)]")
    for cell in (statement.cell for statement in document.statements):
        is_between = parts[0].start < cell.start < parts[-1].start
        if is_between and writes.match(cell.text) and cell not in parts:
            raise cell.fault(f"this also sets cells of {matrix}: set each cell by its indices")


def _is_used(fill: _Fill, document: Document, others: list[Site]) -> bool:
    """Are these names for the entries of a matrix that is written out elsewhere?"""
    names = {spelling(it.name.text) for it in fill.cells.values()}
    texts = [site.extent.text for site in others if not site.minor]
    texts += [it.cell.text for it in document.statements if not (it.name or words(it.cell.text))]
    return any(len(names & mentions(text[: 2**14])) > 1 for text in texts)


def find_cell_fills(document: Document, others: list[Site]) -> Iterator[Site]:
    """The matrices whose cells are assigned one by one, as ``m[0][1]``, ``M(1,2)`` or ``r12``."""
    found = document.assignments
    lists = {site.name for site in others}
    for fill in _fills([it for it in found if it.name.text not in lists]):
        cells = _as_square(fill)
        members = sorted(cells.values(), key=lambda it: it.name.start)
        if not cells:
            continue
        blank = _blank(document, fill.matrix, members[0].name)
        rows, columns = (len({place[axis] for place in cells}) for axis in (0, 1))
        is_dense = min(rows, columns) > 1 and 2 * len(cells) > rows * columns and len(cells) > 2
        is_meant = is_dense or (not fill.by_suffix and (len(cells) > 2 or blank))
        if not is_meant or _is_used(fill, document, others):
            continue
        parts = [it.statement.cell for it in (blank, *members) if it]
        try:
            if blank:
                _refuse_other_writes(document, fill.matrix, parts)
            body: Grid | InputError = _grid(fill, cells, blank)
        except InputError as refusal:
            body = refusal
        notes = (f"filled {quote(fill.matrix)} cell by cell",)
        name = "" if fill.by_suffix else fill.matrix
        yield Site("assignments", tuple(dict.fromkeys(parts)), body, name, notes=notes)


def _entries(site: Site) -> list[Cell]:
    """The entries of a list, in one row or one column."""
    if not isinstance(site.body, Rows):
        return []
    cells = [cell for line in site.body.lines for cell in cut(line, site.body.separator)]
    return [cell for cell in cells if cell.text]


def _stacked(lists: list[Site], whole: Site | None, name: str, *, columns: bool = False) -> Site:
    """The matrix of these lists, which `whole` may name."""
    rows = list(map(_entries, lists))
    body: Grid | InputError = Grid.of([[""]])
    for site, row in zip(lists, rows, strict=True):
        if isinstance(site.body, InputError):
            body = site.body
        elif len(row) != len(rows[0]):
            cause = f"{quote(site.name)} has {len(row)} entries where the first has {len(rows[0])}"
            body = site.extent.fault(cause)
        elif site.factor != lists[0].factor:
            body = site.extent.fault("the rows differ in their factors: multiply those in")
    if isinstance(body, Grid):
        body = Grid.of(list(zip(*rows, strict=True)) if columns else rows)
    every = sorted({*(site.extent for site in lists), *(whole.parts if whole else ())}, key=_start)
    names = quote(" ".join(site.name for site in lists), 24)
    notes = [f"took the {'columns' if columns else 'rows'} {names}", *lists[0].notes]
    factors = [site.factor for site in (lists[0], whole) if site and site.factor]
    notes += whole.notes if whole else ()
    return Site(lists[0].notation, tuple(every), body, name, "*".join(factors), tuple(notes))


def _start(cell: Cell) -> int:
    return cell.start


def _last_word(site: Site) -> str:
    return (site.name.split() or [""])[-1]


def _by_name(lists: list[Site]) -> Iterator[Site]:
    """A list of the names of other lists, as in ``array([u, v])`` or ``[u; v]``."""
    known: dict[str, list[Site]] = {}
    for site in lists:
        names = [cell.text for cell in _entries(site)]
        if len(names) > 1 and all(name in known for name in names):
            rows = [known[name][-1] for name in names]
            columns = "column_stack" in site.extent.text or "cbind" in site.extent.text
            stands = all(isinstance(it.body, Rows) and ";" in it.extent.text for it in rows)
            yield _stacked(rows, site, site.name, columns=columns or stands)
        known.setdefault(_last_word(site), []).append(site)


def _by_index(document: Document, lists: list[Site]) -> Iterator[Site]:
    """Assignments such as ``M[0] = [...]`` and ``M(:,1) = [...]``."""
    matrices: list[tuple[str, bool, dict[int, Site]]] = []
    for site in lists:
        if match := _LINE.fullmatch("".join(site.name.split())):
            index = int(match["row"] or match["column"] or match["eigen"])
            kind = match["matrix"], match["column"] is not None
            if not matrices or matrices[-1][:2] != kind or index in matrices[-1][2]:
                matrices.append((*kind, {}))
            matrices[-1][2][index] = site
    for name, columns, lines in matrices:
        if len(lines) < 2:
            continue
        site = _stacked([lines[k] for k in sorted(lines)], None, name, columns=columns)
        blank, origin = _blank(document, name, site.extent), min(1, *lines)
        size = blank.sizes[-1 if columns else 0] if blank and blank.sizes else 0
        if missing := set(range(origin, max(*lines, origin + size))) - set(lines):
            line = "column" if columns else "row"
            cause = f"{line} {min(missing)} of {quote(name)} is missing: it is never set as a whole"
            site = Site(site.notation, site.parts, site.extent.fault(cause))
        yield site


def _appended(lists: list[Site]) -> Iterator[Site]:
    """Calls such as ``M.append([...])``, one after another."""
    runs: dict[str, list[Site]] = {}
    for site in lists:
        if call := _APPEND.match(site.extent.text):
            runs.setdefault(call[1], []).append(replace(site, name=call[1], notes=()))
    for name, run in runs.items():
        between = (a.extent.source.text[a.extent.end : b.extent.start] for a, b in pairwise(run))
        if len(run) > 1 and not has_ink("".join(between)):
            yield _stacked(run, None, name)


def _in_turn(lists: list[Site]) -> Iterator[Site]:
    """Named lists one after another, as in ``v1 = (a, b)``."""
    runs: list[list[Site]] = []
    for site in lists:
        last = runs[-1][-1] if runs else None
        gap = site.extent.source.text[last.extent.end : site.extent.start] if last else ""
        if (
            last
            and not words(gap)
            and "=" not in gap
            and site.name not in [it.name for it in runs[-1]]
        ):
            runs[-1].append(site)
        else:
            runs.append([site])
    for run in runs:
        if len(run) > 1 and all(width(site.name) for site in run):
            yield _stacked(run, None, "")


def find_row_fills(document: Document, minor: list[Site], *, in_turn: bool) -> list[Site]:
    """The matrices that single lists make up; with `in_turn`, also by just following each other."""
    lists = [site for site in minor if not isinstance(site.body, Rows) or len(_entries(site)) > 1]
    sites = [*_by_name(lists), *_by_index(document, lists), *_appended(lists)]
    return sites or (list(_in_turn([site for site in lists if site.name])) if in_turn else [])

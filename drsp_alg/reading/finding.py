"""Finding the matrices or the state in an input, and making a candidate of each."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from drsp_alg.errors import InputError
from drsp_alg.reading.account import refuse_stray_rows, refuse_stray_terms, settle
from drsp_alg.reading.changes import refuse_later_changes
from drsp_alg.reading.containers import binary_pages, text_pages
from drsp_alg.reading.cutting.tabulate import array_grid, reshaped, tabulate
from drsp_alg.reading.cutting.vectors import amplitudes
from drsp_alg.reading.definitions import find_definitions, find_relations
from drsp_alg.reading.opening import UndecodableError, decode, read_bytes
from drsp_alg.reading.options import ReadOptions
from drsp_alg.reading.sites.environments import ROW_END, environment_body
from drsp_alg.reading.sites.formulas import as_product
from drsp_alg.reading.sites.literals import STACK
from drsp_alg.reading.sites.search import Place, find_matrices
from drsp_alg.reading.sites.state_search import find_states
from drsp_alg.reading.sites.tables import table_rows
from drsp_alg.reading.stages import (
    Amplitudes,
    Candidate,
    Cell,
    Grid,
    Kets,
    Page,
    Product,
    Rows,
)
from drsp_alg.reading.text.brackets import Group
from drsp_alg.reading.text.comments import Language
from drsp_alg.reading.text.document import Document
from drsp_alg.reading.text.separators import cell_spans, cut, pieces

MAX_STATE_CHARACTERS = 2**20

_REPETITION = re.compile(r"\d+ *\* *\(1\)|\(1\) *\* *\d+")
_Result = TypeVar("_Result")


def with_pages(
    data: str | bytes, encoding: str | None, work: Callable[[list[Page]], _Result]
) -> _Result:
    """Do `work` on the pages of a text or of a file's content."""
    if not isinstance(data, bytes):
        return work(text_pages(data))
    if (pages := binary_pages(data)) is not None:
        return work(pages)
    try:
        text = decode(data, encoding)
    except UndecodableError as error:
        if encoding is not None or b"\0" in data:
            raise
        # The code page does not matter if it only affects a title or a comment.
        try:
            return work(text_pages(data.decode("utf-8-sig", "replace")))
        except InputError:
            raise error from None
    return work(text_pages(text))


@dataclass(frozen=True)
class Finding:
    """A candidate, the place where it was found, and notes on how it was cut out of that."""

    candidate: Candidate
    place: Place = field(repr=False)
    notes: tuple[str, ...]


def _several(places: list[Place], things: str) -> str:
    lines = [place.site.extent.line for place in places[:2]]
    if places[0].site.notation == STACK:
        return f"line {lines[0]}: each item of this list is a matrix, not one entry"
    where = f", the first two from lines {lines[0]} and {lines[1]}" * (max(lines) > 1)
    return f"the input holds {len(places)} {things}{where}"


def locate(pages: list[Page], options: ReadOptions) -> list[Place]:
    """Where the matrices are. There is at least one."""
    places = find_matrices(pages, keep_names=options.labels is False)
    if not places:
        raise InputError("the input holds no entries: no matrix, table or product was found in it")
    return places


def picked(places: list[Place], pick: int | None) -> Place:
    """The only place, or the one that `pick` names."""
    if pick is None and len(places) > 1:
        advice = "choose one with --pick K, counting from 0, or use check --all"
        raise InputError(f"{_several(places, 'matrices')}: {advice}")
    if pick is not None and pick >= len(places):
        count = "1 matrix" if len(places) == 1 else f"{len(places)} matrices"
        raise InputError(f"--pick {pick} is too large: the input holds {count}, counted from 0")
    return places[pick or 0]


def _finding(
    place: Place, body: Grid | Product | Kets | Amplitudes | NDArray[Any], notes: list[str]
) -> Finding:
    site, document, sites = place
    refuse_later_changes(document, site)
    is_typeset = document.language is Language.LATEX and isinstance(body, Product | Kets)
    candidate = Candidate(
        site.notation,
        body,
        is_latex=site.notation == "LaTeX" or is_typeset,
        definitions=find_definitions(document, site, sites),
        relations=find_relations(document, site),
        factor=site.factor,
    )
    return Finding(candidate, place, tuple(notes))


def cut_matrix(place: Place, options: ReadOptions, *, as_table: bool = False) -> Finding:
    """The candidate at one place."""
    site, notes = place.site, list(place.site.notes)
    body = site.body
    if isinstance(body, InputError):
        raise body
    if isinstance(body, Rows):
        body, cutting = tabulate(body, site.notation, options, as_table=as_table)
        notes += cutting
    elif isinstance(body, np.ndarray):
        body = array_grid(body, options.shape)
    elif isinstance(body, Grid):
        body = reshaped(body, options.shape)
    elif isinstance(body, Product) and options.shape and len(body.formulas) > 1:
        body = reshaped(Grid.of([[formula.value for formula in body.formulas]]), options.shape)
    if isinstance(body, Grid):
        refuse_stray_rows(place.document, site, place.sites, body.codes.shape[1])
        body = body if options.shape else as_product(body) or body
    else:
        refuse_stray_terms(place.document, site)
    return _finding(place, body, notes)


def find_matrix(text: str, options: ReadOptions) -> tuple[Candidate, list[str]]:
    """The one matrix in `text`, and notes on how it was cut out."""
    finding = cut_matrix(picked(locate(text_pages(text), options), options.pick), options)
    return finding.candidate, list(finding.notes)


def _cut_state(pages: list[Page]) -> Finding:
    if any(len(page.source.text) > MAX_STATE_CHARACTERS for page in pages):
        raise InputError(f"the state is too long: the limit is {MAX_STATE_CHARACTERS} characters")
    places = find_states(pages)
    if len(places) != 1:
        raise InputError(
            f"{_several(places, 'states')}: give one" if places else "the state is empty"
        )
    site = places[0].site
    if isinstance(site.body, InputError):
        raise InputError(str(site.body).replace("the matrix", "the list, from amplitude 0 on,"))
    if _REPETITION.fullmatch(site.factor) and "array" not in site.extent.text:
        raise InputError("amplitude 0 is unclear: in Python, 2*[...] is the list written twice")
    if isinstance(site.body, Rows):
        return _finding(places[0], *amplitudes(site.body))
    if isinstance(site.body, Grid | Product):
        raise InputError("the amplitudes must be one row or one column")
    return _finding(places[0], site.body, [])


def find_state(data: str | bytes, encoding: str | None = None) -> Finding:
    """The one state in a text or in a file's content. Its notes are sentences."""
    return with_pages(data, encoding, _cut_state)


def state_notes(finding: Finding, used: list[Cell]) -> list[str]:
    """Sentences on all that is neither in the state nor among the `used` values, but comments."""
    site, document, _ = finding.place
    account = settle(document, replace(site, parts=(*site.parts, *document.asides)), used, ())
    remarks = [note for note in (*site.notes, *account.notes) if not note.startswith('left out "')]
    return [*finding.notes, *(f"{note[0].upper()}{note[1:]}." for note in remarks)]


def _tabular(group: Group) -> list[list[Cell]]:
    """The cells of an environment, with any matrix inside one of them left whole."""
    body = environment_body(group)
    rows = pieces(body, ROW_END, group.mask(body))
    return [[row.part(*it).stripped() for it in cell_spans(group.mask(row), "&")] for row in rows]


def _cells(pages: list[Page]) -> list[tuple[int, list[str]]]:
    tables: list[list[list[Cell]]] = []
    for page in pages:
        document = Document.of(page)
        environments = [group for group in document.tree.walk() if group.is_environment]
        tabulars = [group for group in environments if "tab" in group.opener] or environments[:1]
        tables += map(_tabular, tabulars)
        lined = [site.body for site in page.sites if isinstance(site.body, Rows)]
        if document.lines and not (lined or tabulars):
            lined = [table_rows(document.lines)[1]]
        tables += [[cut(line, rows.separator) for line in rows.lines] for rows in lined]
    if len(tables) != 1:
        raise InputError(f"the file must hold one table, and holds {len(tables)}")
    return [(row[0].line, [cell.text for cell in row]) for row in tables[0]]


def read_cells(path: str | os.PathLike[str]) -> list[tuple[int, list[str]]]:
    """The line and the cells of each row of the one table in a file, with nothing dropped."""
    return with_pages(read_bytes(path), None, _cells)

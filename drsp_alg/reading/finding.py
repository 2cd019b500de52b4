"""Finding the matrices in an input, and making a candidate of each."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drsp_alg.errors import InputError
from drsp_alg.reading.account import refuse_stray_rows, refuse_stray_terms, refuse_what_c_changes
from drsp_alg.reading.changes import refuse_later_changes
from drsp_alg.reading.containers import text_pages
from drsp_alg.reading.cutting.tabulate import array_grid, reshaped, tabulate
from drsp_alg.reading.definitions import find_definitions, find_relations
from drsp_alg.reading.options import ReadOptions
from drsp_alg.reading.sites.matrix_search import Place, find_matrices
from drsp_alg.reading.stages import (
    NOWHERE,
    STACK,
    Amplitudes,
    Candidate,
    Formula,
    Grid,
    Kets,
    Page,
    Product,
    Rows,
)
from drsp_alg.reading.text.comments import Language
from drsp_alg.reading.text.sums import MAX_FORMULAS, are_formulas


@dataclass(frozen=True)
class Finding:
    """A candidate, the place where it was found, and notes on how it was cut out of that."""

    candidate: Candidate
    place: Place = field(repr=False)
    notes: tuple[str, ...]


def several(places: list[Place], things: str) -> str:
    """The start of the message for an input that holds more than one."""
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
        raise InputError(f"{several(places, 'matrices')}: {advice}")
    if pick is not None and pick >= len(places):
        count = "1 matrix" if len(places) == 1 else f"{len(places)} matrices"
        raise InputError(f"--pick {pick} is too large: the input holds {count}, counted from 0")
    return places[pick or 0]


def with_definitions(
    place: Place, body: Grid | Product | Kets | Amplitudes | NDArray[Any], notes: list[str]
) -> Finding:
    """The candidate of these cells, with all that their document says beside them."""
    site, document, sites = place
    refuse_later_changes(document, site)
    refuse_what_c_changes(document, site)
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


def _formulas_in(grid: Grid) -> Product | None:
    """The product that one row or one column of formulas is."""
    if 1 not in grid.codes.shape or grid.codes.size > MAX_FORMULAS or NOWHERE in grid.places:
        return None
    cells = list(map(grid.cell, grid.places.ravel().tolist()))
    is_product = are_formulas([cell.text for cell in cells])
    return Product(tuple(Formula(None, cell) for cell in cells)) if is_product else None


def cut_matrix(place: Place, options: ReadOptions, *, as_table: bool = False) -> Finding:
    """The candidate at one place."""
    site, notes = place.site, list(place.site.notes)
    body = site.body
    if isinstance(body, InputError):
        raise body
    if isinstance(body, Rows):
        is_code = place.document.language is Language.SCRIPT and body.enclosed
        if is_code and not (
            options.header or options.labels or re.search("[\"']", site.extent.head)
        ):
            options = replace(options, header=False, labels=False)  # Only strings can head a list.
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
        body = body if options.shape else _formulas_in(body) or body
    else:
        refuse_stray_terms(place.document, site)
    return with_definitions(place, body, notes)


def find_matrix(text: str, options: ReadOptions) -> tuple[Candidate, list[str]]:
    """The one matrix in `text`, and notes on how it was cut out."""
    finding = cut_matrix(picked(locate(text_pages(text), options), options.pick), options)
    return finding.candidate, list(finding.notes)

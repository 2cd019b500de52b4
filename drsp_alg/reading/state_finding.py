"""Finding the one state in an input, and making a candidate of it."""

import re
from dataclasses import replace

from drsp_alg.errors import InputError
from drsp_alg.reading.account import settle
from drsp_alg.reading.containers import with_pages
from drsp_alg.reading.cutting.vectors import amplitudes
from drsp_alg.reading.finding import Finding, several, with_definitions
from drsp_alg.reading.sites.matrix_search import Place
from drsp_alg.reading.sites.state_search import find_states
from drsp_alg.reading.sites.surroundings import CALL_LEFT_OUT, FACTOR_LEFT_OUT, NOT_CONJUGATED
from drsp_alg.reading.stages import Cell, Grid, Page, Product, Rows, Site

MAX_CHARACTERS = 2**20

_STATE = re.compile(r"(?i)\w*(?:psi|phi|state|ket|ψ)\w*")
_REPETITION = re.compile(r"\d+ *\* *\(1\)|\(1\) *\* *\d+")


def _refuse_what_is_left_out(site: Site) -> None:
    """What cannot spoil a matrix's orthogonality can still change a state."""
    if _REPETITION.fullmatch(site.factor) and "array" not in site.extent.text:
        raise InputError("amplitude 0 is unclear: in Python, 2*[...] is the list written twice")
    is_conjugated = NOT_CONJUGATED in site.notes and re.search(
        r"[ijI]\b|\^", site.extent.text[1:-2]
    )
    if is_conjugated or any(note.startswith(CALL_LEFT_OUT) for note in site.notes):
        raise site.extent.fault("the list is conjugated or passed to a function: work that out")


def _refuse_an_ingredient(place: Place) -> None:
    """In ``psi = amplitudes * phases``, the list of amplitudes is not the state."""
    site, document, _ = place
    name = re.escape(site.name)
    for later in document.assignments if site.name else ():
        value = later.statement.value.text
        is_state = later.name.start > site.extent.end and _STATE.fullmatch(later.name.text)
        if is_state and re.search(rf"[*@] *{name}\b|\b{name} *\.?[*@](?!\*)", value):
            raise later.name.fault(f"the state is worked out from {site.name}: write it out")


def _cut_state(pages: list[Page]) -> Finding:
    if any(len(page.source.text) > MAX_CHARACTERS for page in pages):
        raise InputError(f"the state is too long: the limit is {MAX_CHARACTERS} characters")
    places = find_states(pages)
    if not places:
        raise InputError("the state is empty: no list of amplitudes or sum of kets was found")
    if len(places) > 1:
        raise InputError(f"{several(places, 'states')}: give one")
    place = places[0]
    body = place.site.body
    if isinstance(body, InputError):
        raise InputError(str(body).replace("the matrix", "the list, from amplitude 0 on,"))
    if isinstance(body, Grid | Product):
        raise InputError("the amplitudes must be one row or one column")
    _refuse_what_is_left_out(place.site)
    _refuse_an_ingredient(place)
    if isinstance(body, Rows):
        return with_definitions(place, *amplitudes(body))
    return with_definitions(place, body, [])


def find_state(data: str | bytes, encoding: str | None = None) -> Finding:
    """The one state in a text or in a file's content. Its notes are sentences."""
    return with_pages(data, encoding, _cut_state)


def state_notes(finding: Finding, used: list[Cell]) -> list[str]:
    """Sentences on all that is neither in the state nor among the `used` values, but comments."""
    site, document, _ = finding.place
    account = settle(document, replace(site, parts=(*site.parts, *document.asides)), used, ())
    # A state takes its factor, and is the same as a row or as a column.
    notes = [
        it for it in site.notes if not it.startswith(FACTOR_LEFT_OUT) and "transpose" not in it
    ]
    sentences = (f"{note[0].upper()}{note[1:]}." for note in (*notes, *account.notes))
    return [*finding.notes, *sentences]

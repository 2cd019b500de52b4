"""Which of the things on a page are its matrices.

The order of preference: what is clearly a matrix; a matrix in a comment or a string; a single
list; all the lines as one table.
"""

import re
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from drsp_alg.errors import InputError
from drsp_alg.reading.sites.tables import (
    has_loose_lines,
    may_be_several,
    separate_tables,
    whole_table,
)
from drsp_alg.reading.stages import LITERAL, Page, Rows, Site
from drsp_alg.reading.text.comments import Language, uncommented
from drsp_alg.reading.text.document import Document
from drsp_alg.reading.text.prose import words
from drsp_alg.reading.text.separators import cell_texts, width

MAX_ASIDES = 4096


class Place(NamedTuple):
    """A site, the document that it is in, and all the sites there."""

    site: Site
    document: Document
    sites: list[Site]


def places(page: Page, document: Document, chosen: list[Site], sites: list[Site]) -> list[Place]:
    """The `chosen` ones of a page's `sites`, with what the page has to say about them."""
    noted = [replace(site, notes=(*page.notes, *site.notes)) for site in chosen]
    named = [replace(site, notation=page.notation or site.notation) for site in noted]
    return [Place(site, document, sites) for site in named]


def _marked_sites(document: Document) -> list[Site]:
    if not any(mark in document.source.text for mark in "([{=<>\\⟩〉≡*"):
        return []
    # Deferred: these take longer to load than a plain table takes to check.
    from drsp_alg.reading.sites.marked import marked_sites

    return marked_sites(document)


def _is_of_words(site: Site) -> bool:
    """Is it a table of text, a paper's table of results, or a list of strings?"""
    if not isinstance(site.body, Rows):
        return False
    header = cell_texts(site.body.lines[0].head, "&") if site.body.lines else []
    if "tabular" in site.extent.head and 2 * sum(bool(words(it)) for it in header) > len(header):
        return True
    rows = (cell_texts(line.text, site.body.separator) for line in site.body.lines[-8:])
    cells = [cell for row in rows for cell in row[len(row) > 2 :][-8:] if cell.strip()]
    wordy = [cell for cell in cells if words(cell) and not re.search(r"[-+*/]|\((?!\))", cell)]
    return 2 * len(wordy) >= len(cells)


def _clear_matrices(document: Document, sites: list[Site], *, is_embedded: bool) -> list[Site]:
    """The sites that are not minor, and the tables that stand apart from the rest."""
    is_code = document.language is Language.SCRIPT
    matrices = [site for site in sites if not site.minor]
    # Otherwise one table is the whole document, with its titles and headers.
    is_inset = bool(matrices) or is_code or is_embedded or document.is_paper
    if not (matrices and is_code) and (is_inset or may_be_several(document)):
        tables = separate_tables(document, sites if is_code else matrices)
        matrices += tables if is_inset or len(tables) > 1 else []
    if len(matrices) > 1 or is_embedded:
        return [site for site in matrices if not _is_of_words(site)]
    return matrices


def _search(page: Page, *, is_embedded: bool) -> tuple[Document, list[Site], list[Place]]:
    document = Document.of(page)
    sites = [*page.sites, *_marked_sites(document)]
    matrices = _clear_matrices(document, sites, is_embedded=is_embedded)
    return (
        document,
        sites,
        places(page, document, matrices, [*matrices, *(site for site in sites if site.minor)]),
    )


def _in_asides(document: Document) -> list[Place]:
    """The matrices in comments and strings, unless there are live lines that could be one."""
    is_bare_latex = "&" in document.source.text and "\\begin" not in document.source.text
    may_be_table = document.language is Language.PLAIN or is_bare_latex
    if not document.asides or (may_be_table and has_loose_lines(document, [])):
        return []
    found = []
    if len(document.asides) > MAX_ASIDES:
        raise InputError(f"there are more comments to search than the limit of {MAX_ASIDES}")
    for aside in document.asides:
        if re.search(r"[\n\[({&>]", aside.text):
            page = Page(uncommented(aside), notes=("it stands in a comment or a string",))
            with suppress(InputError):
                found += _search(page, is_embedded=True)[2]
    return found


def _lesser(document: Document, sites: list[Site], *, keep_names: bool) -> list[Site]:
    """The single lists and vectors if they are all there is, or else the lines as one table."""
    if document.language is Language.SCRIPT:
        are_rows = all(
            width(it.value.text) > 1 and not words(it.cell.text) for it in document.statements
        )
        if sites or not (are_rows or has_loose_lines(document, [])):
            return sites
    are_marked = any(site.notation != LITERAL for site in sites)
    if are_marked or (len(sites) == 1 and not has_loose_lines(document, sites)):
        return sites
    table = whole_table(document, keep_names=keep_names)
    return [table] if table else []


def find_matrices(pages: list[Page], *, keep_names: bool = False) -> list[Place]:
    """The matrices of one input, in order. With `keep_names`, rows are not taken to have names."""
    found: list[Place] = []
    in_asides: list[Place] = []
    lesser: list[Place] = []
    for page in pages:
        is_embedded = len(pages) > 1 and not page.notation
        try:
            document, sites, clear = _search(page, is_embedded=is_embedded)
        except InputError as refusal:
            if len(pages) == 1:
                raise
            unread = Site("text", (page.source.whole(),), refusal)
            found.append(Place(unread, Document(page.source, Language.PLAIN, [], []), []))
            continue
        found += clear
        if not clear and (page.notation or not found):
            chosen = sites if is_embedded else _lesser(document, sites, keep_names=keep_names)
            (found if page.notation else lesser).extend(places(page, document, chosen, sites))
            in_asides += _in_asides(document)
    # Sheets and arrays have a text each, and are in order already.
    is_one_text = len({id(page.source.original) for page in pages}) == 1
    return sorted(found or in_asides or lesser, key=lambda it: is_one_text and it.site.extent.span)

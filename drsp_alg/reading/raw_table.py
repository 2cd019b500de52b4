"""The cells of a table as they are written, for a caller that reads no matrix from them."""

import os

from drsp_alg.errors import InputError
from drsp_alg.reading.containers import with_pages
from drsp_alg.reading.opening import read_bytes
from drsp_alg.reading.sites.environments import environment_body
from drsp_alg.reading.stages import Cell, Page, Rows
from drsp_alg.reading.text.brackets import Group
from drsp_alg.reading.text.document import Document
from drsp_alg.reading.text.layouts import table_rows
from drsp_alg.reading.text.separators import ROW_END, cell_spans, cut, pieces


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

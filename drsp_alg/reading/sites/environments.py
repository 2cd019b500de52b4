"""LaTeX's matrices, arrays and tabulars."""

import re

from drsp_alg.errors import InputError
from drsp_alg.reading.sites.surroundings import in_its_surroundings
from drsp_alg.reading.stages import Cell, Rows, Site
from drsp_alg.reading.text.brackets import Group
from drsp_alg.reading.text.document import BRACED, Document
from drsp_alg.reading.text.separators import latex_rows

MAX_ENVIRONMENTS = 2000

_PLAIN_TEX = re.compile(r"\\(?:[pb]|k?border)?matrix|\\s?[pb]?mqty")
_TWO_ENTRIES = re.compile(r"[\w}*](?:\s++\\\s++[-\w\\]|\s++-[\w\\])|(?<![\\\w])\w\s++\w(?!\w)")


def environment_body(group: Group) -> Cell:
    """The inside, after the options, the column specification and any caption."""
    name = group.opener
    count = 2 if name in ("tabularx", "tabular*") else 1 if "matrix" not in name.lower() else 0
    count *= group.is_environment
    options, caption = r"(?:\s*\[[a-z|* ]{1,40}\])?", rf"(?:\s*\\caption{BRACED}\s*(?:\\\\)?)?"
    arguments = re.compile(rf"{options}(?:\s*{BRACED}){{0,{count}}}{caption}")
    match = arguments.match(group.inside.source.text, *group.inside.bounds)
    return group.inside._replace(start=match.end()) if match else group.inside


def _rows(group: Group, *, holds_matrices: bool) -> Rows | InputError:
    if not group.is_closed:
        opening = group.outer._replace(end=group.inside.start)
        return opening.fault(f"{opening.text} has no \\end")
    if holds_matrices:
        return group.outer.fault("a matrix of blocks: write it out as one matrix")
    rows = latex_rows(environment_body(group))
    if len(rows) == 1 and re.search(r"\s\\\s|\n[^&]*&", rows[0].text.partition("&")[2]):
        return rows[0].fault("one row or column only: an & or a \\\\ is missing")
    if "&" not in group.inside.text:
        for row in rows:
            if _TWO_ENTRIES.search(row.text) and not re.search(r"\s[-+]\s", row.text):
                return row.fault("one row or column only: an & or a \\\\ is missing")
    return Rows(rows, "&")


def _sites(document: Document, parent: Group) -> list[Site]:
    found = []
    for group in parent.children:
        inner = _sites(document, group)
        is_matrix = group.is_environment or _PLAIN_TEX.fullmatch(group.callee)
        only_lays_out = inner and (
            "tab" in group.opener or "=" in group.masked or "&" not in group.masked
        )
        if not is_matrix or only_lays_out:
            found += inner
            continue
        rows = _rows(group, holds_matrices=bool(inner))
        is_vector = "&" not in group.inside.text or (isinstance(rows, Rows) and len(rows.lines) < 2)
        site = Site("LaTeX", (group.outer,), rows, minor=is_vector and group.is_closed)
        found.append(in_its_surroundings(document, site, parent))
        if len(found) > MAX_ENVIRONMENTS:
            raise group.outer.fault(
                f"too many matrix environments: the limit is {MAX_ENVIRONMENTS}"
            )
    return found


def find_environments(document: Document) -> list[Site]:
    """The innermost environments. One of a single row or column is minor."""
    return _sites(document, document.tree) if "\\" in document.source.text else []

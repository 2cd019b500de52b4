"""The sites that brackets, environments, kets or equals signs mark out, and which prevails."""

from drsp_alg.reading.sites.bases import find_bases
from drsp_alg.reading.sites.environments import find_environments
from drsp_alg.reading.sites.fills import find_cell_fills, find_row_fills
from drsp_alg.reading.sites.formulas import find_formulas
from drsp_alg.reading.sites.literals import find_literals
from drsp_alg.reading.stages import Product, Rows, Site
from drsp_alg.reading.text.comments import Language
from drsp_alg.reading.text.document import Document


def _outside(sites: list[Site], better: list[Site]) -> list[Site]:
    """The sites that have no text in common with a `better` one."""
    parts = [part for site in better for part in site.parts]

    def is_apart(site: Site) -> bool:
        return not any(map(site.extent.overlaps, parts))

    return list(filter(is_apart, sites))


def _are_entries(formulas: Site, matrices: list[Site]) -> bool:
    """Do these formulas stand in a matrix? A list with one formula a line only looks like one."""
    count = len(formulas.body.formulas) if isinstance(formulas.body, Product) else 0

    def is_same_list(rows: object) -> bool:
        is_spaced = isinstance(rows, Rows) and rows.enclosed and rows.separator != ","
        return isinstance(rows, Rows) and is_spaced and len(rows.lines) == count

    return not _outside([formulas], [site for site in matrices if not is_same_list(site.body)])


def marked_sites(document: Document) -> list[Site]:
    """Every one, but for those that another is made of."""
    if document.tree.flaw:
        raise document.tree.flaw
    bases = find_bases(document)
    written = find_environments(document)
    written += _outside(find_literals(document), [*written, *bases])
    fills = list(find_cell_fills(document, written))
    matrices = [*bases, *fills, *(site for site in written if not site.minor)]
    formulas = [it for it in find_formulas(document, matrices) if not _are_entries(it, matrices)]
    lists = _outside([site for site in written if site.minor], [*fills, *formulas])
    # In a script, lists that follow each other are rows only if they are all there is.
    are_alone = document.language is not Language.SCRIPT or len(lists) == len(document.equations)
    stacked = find_row_fills(
        document, lists, in_turn=are_alone and all(it.minor for it in matrices)
    )
    composed = [*fills, *formulas, *stacked]
    return [*bases, *composed, *_outside(written, composed)]

"""Which of the things on a page is its state: a sum of kets, a list, or the lines themselves."""

import re

from drsp_alg.reading.meaning.tokens import KET
from drsp_alg.reading.sites.bases import has_kets
from drsp_alg.reading.sites.environments import find_environments
from drsp_alg.reading.sites.literals import find_literals
from drsp_alg.reading.sites.matrix_search import Place, places
from drsp_alg.reading.sites.tables import has_loose_lines, vector_lines
from drsp_alg.reading.stages import Formula, Kets, Page, Site
from drsp_alg.reading.text.comments import Language
from drsp_alg.reading.text.document import Document
from drsp_alg.reading.text.prose import is_prose, words

# Kets side by side in a row, or at the start of two lines with no sign after them.
_LABELS = re.compile(
    r'(?m)\0"?[,;\t] *"?\0|(?:^ *"?\0"?(?: *[,;:\t]| +[\d.])[^\n\0]*+(?:\n|\Z)){2}'
)
_END_OF_A_FORMULA = re.compile(r"\$|\\\]|\\end|(?<![\\\w])[A-Za-z]{3}")


def _sums_of_kets(document: Document) -> list[Site]:
    """Each named sum, or else all the lines as one. A line of mathematics goes on with the sum."""
    text = document.source.text
    if "=" not in text and _LABELS.search(KET.sub("\0", text)):
        return []  # The kets label the amplitudes of a list.
    sums: list[Formula] = []
    for statement in document.statements:
        name, value = statement.name, statement.value
        has_ket = bool(KET.search(value.text)) and "\\begin" not in value.text
        is_remark = is_prose(value.text) or words(KET.sub("", value.text)[:20])
        if name and has_ket:
            sums.append(Formula(name, value))
        elif name or (is_remark and (sums or document.equations or not has_ket)):
            continue
        elif sums and not _END_OF_A_FORMULA.search(text, sums[-1].value.end, value.start):
            if not re.fullmatch(r"\(\d+\)", value.text):
                sums[-1] = Formula(sums[-1].name, sums[-1].value.up_to(value))
        elif has_ket or not (sums or document.equations):
            sums.append(Formula(None, value))
    named = [formula for formula in sums if formula.name]
    return [Site("kets", tuple(filter(None, it)), Kets((it,))) for it in named or sums]


def _sites(document: Document) -> list[Site]:
    if has_kets(document) and (sums := _sums_of_kets(document)):
        return sums
    if document.tree.flaw:
        raise document.tree.flaw
    lists = find_environments(document) or find_literals(document)
    if lists and (document.language is not Language.PLAIN or not has_loose_lines(document, lists)):
        return lists
    lines = vector_lines(document)
    return [lines] if lines else []


def find_states(pages: list[Page]) -> list[Place]:
    """The states of one input. Beside a single row or column, a matrix is not taken for one."""
    found = []
    for page in pages:
        document = Document.of(page)
        sites = list(page.sites) or _sites(document)
        found += places(page, document, sites, sites)
    return [place for place in found if place.site.minor] or found

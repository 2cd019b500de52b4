"""Three small markups: MediaWiki's tables, Word's linear equations and Matrix Market files."""

import html
import re
from collections.abc import Iterator

from drsp_alg.errors import InputError
from drsp_alg.reading.containers.html_tables import CELL_MARK, table_site
from drsp_alg.reading.stages import Cell, Grid, Page, Site, Source, Span, quote
from drsp_alg.reading.text.separators import UNARY, cut, lines_of

MAX_MARKET_CELLS = 2**20

_WIKI_TABLE = re.compile(r"(?ms)^ *\{\|.*?(?:^ *\|\}|\Z)")
_WIKI_MARKS = re.compile(
    r"(?m)(?P<row>^ *(?:\{\||\|-|\|\}).*|^ *\|\+)"
    r"|(?P<cell>(?:^ *[|!]|\|\||!!)(?: *(?:[\w-]+ *= *(?:\"[^\"\n]*\"|[^\s|]+) *)+\|(?!\|))?)"
    r"|(?P<open><su[bp]>)|(?P<close></su[bp]>)|(?P<entity>&#?\w+;)"
    r"|\r?\n|'{2,}|</?(?:math|span|b|i)\b[^<>]*>"
    r"|\{\{(?:math|mvar)\|(?:1=)?(?=[^{}]*\}\})|(?<!\})\}\}(?= *(?:$|\|\||!!))"
)
_WORD_MATRIX = re.compile(
    r"(?:[■⒨ⓢⓈ]|\\[pb]?matrix) ?\(((?:[^()]|\((?:[^()]|\([^()]*+\))*+\))*+)\)"
)
_MIRRORS = {"general": None, "symmetric": "{}", "skew-symmetric": "-({})"}


def _wiki_text(mark: re.Match[str]) -> str:
    replacements = {
        "row": "\n",
        "cell": CELL_MARK,
        "open": "_{" if "b" in mark[0] else "^{",
        "close": "}",
    }
    return html.unescape(mark[0]) if mark["entity"] else replacements.get(mark.lastgroup or "", "")


def _wiki(source: Source) -> Page:
    edits: list[tuple[Span, str]] = []
    tables, growth = [], 0
    for table in _WIKI_TABLE.finditer(source.text):
        start = table.start() + growth
        for mark in _WIKI_MARKS.finditer(source.text, *table.span()):
            edits.append((Span(*mark.span()), _wiki_text(mark)))
            growth += len(edits[-1][1]) - len(mark[0])
        tables.append(Span(start, table.end() + growth))
    shown = source.rewritten(edits)
    return Page(shown, tuple(table_site("wiki markup", Cell(shown, *table)) for table in tables))


def _word_edits(text: str) -> Iterator[tuple[Span, str]]:
    """Word's ``■(a&b@c&d)`` as the LaTeX that it imitates."""
    for matrix in _WORD_MATRIX.finditer(text):
        yield Span(matrix.start(), matrix.start(1)), r"\begin{matrix}"
        for row_end in re.compile("@").finditer(text, *matrix.span(1)):
            yield Span(*row_end.span()), r"\\ "
        yield Span(matrix.end(1), matrix.end()), r"\end{matrix}"


def _market_grid(banner: list[str], lines: list[list[Cell]]) -> Grid:
    _, _, layout, field, symmetry = banner
    rows, columns, *count = (int(cell.text) for cell in lines[0])
    mirror = _MIRRORS[symmetry]
    if field not in ("real", "integer", "double") or not 0 < rows * columns <= MAX_MARKET_CELLS:
        raise ValueError
    if layout == "array":
        below = {None: -columns, "{}": 0}.get(mirror, 1)
        places = [(r, c) for c in range(columns) for r in range(max(0, c + below), rows)]
    else:
        places = [(int(row.text) - 1, int(column.text) - 1) for row, column, _ in lines[1:]]
    if (
        count not in ([], [len(places)])
        or len(set(places)) < len(places)
        or min(map(min, places)) < 0
    ):
        raise ValueError
    cells: list[list[Cell | str]] = [["0"] * columns for _ in range(rows)]
    for (row, column), line in zip(places, lines[1:], strict=True):
        if mirror:
            value = line[-1].text
            cells[column][row] = value if mirror == "{}" else f"-{value}".replace("--", "")
        cells[row][column] = line[-1]
    return Grid.of(cells)


def _matrix_market(source: Source) -> Page:
    banner, *lines = lines_of(source.whole())
    data = [line for line in lines if not line.text.lstrip().startswith("%")]
    try:
        grid = _market_grid(banner.text.lower().split(), [cut(line, UNARY) for line in data])
    except (ValueError, LookupError):
        raise InputError(
            f"cannot read this Matrix Market file, {quote(banner.text[15:])}: it must be whole, "
            f"real, and of at most {MAX_MARKET_CELLS} cells"
        ) from None
    site = Site("a Matrix Market file", (banner, data[0].up_to(data[-1])), grid)
    return Page(source.only([]), (site,))


def markup_page(source: Source) -> Page:
    """The page of a text that may be in one of these markups."""
    if source.text[:20].lstrip("\ufeff").startswith("%%Matrix"):
        return _matrix_market(source)
    if _WIKI_TABLE.search(source.text):
        return _wiki(source)
    return Page(source.rewritten(_word_edits(source.text)))

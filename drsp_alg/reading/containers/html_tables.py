"""HTML: its tables are sites, and its text, with any LaTeX in it, is a page."""

import re
from html.parser import HTMLParser
from itertools import accumulate

from drsp_alg.errors import InputError
from drsp_alg.reading.stages import Cell, Page, Rows, Site, Source, Span
from drsp_alg.reading.text.document import unified
from drsp_alg.reading.text.separators import lines_of

CELL_MARK = "\x1f"
"""What separates the cells of a table that has been rewritten as lines."""

_OPENINGS = {
    "sub": "_{",
    "sup": "^{",
    "tr": "\n",
    "td": CELL_MARK,
    "th": CELL_MARK,
    "caption": "\n",
}
_CLOSINGS = {"sub": "}", "sup": "}"}
_PARAGRAPHS = {"p", "div", "br", "pre", "li", "table", "h1", "h2", "h3", "h4", "title"}
_UNSEEN = {"script", "style"}


class _Rewriter(HTMLParser):
    """Collects what to put in place of each tag and each stretch of text."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.lines = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
        self.parts: list[tuple[int, str]] = []
        self.tables: list[list[int]] = []
        self.size = self.depth = 0
        self.is_unseen = False
        self.spans: list[str] = []

    def put(self, text: str) -> None:
        line, column = self.getpos()
        self.parts.append((self.lines[line - 1] + column, text))
        self.size += len(text)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "mtable" or (self.depth and tag in ("mi", "mn", "img", "table")):
            what = {"img": "a picture in it", "table": "a table in it"}.get(tag, "MathML")
            raise InputError(f"line {self.getpos()[0]}: the table has {what}: give it as text")
        if tag == "table" or (tag == "tr" and not self.depth):
            self.tables.append([self.size, -1])
            self.depth = 1
        style = dict(attrs).get("style") or ""
        if tag == "span":
            self.spans.append("}" * ("overline" in style))
        mark = _OPENINGS.get(tag, "\\overline{" * (tag == "span" and "overline" in style))
        self.is_unseen = tag in _UNSEEN
        self.put(mark or (" " if self.depth else "\n") * (tag in _PARAGRAPHS))

    def handle_endtag(self, tag: str) -> None:
        self.is_unseen = False
        if tag == "table" and self.depth:
            self.tables[-1][1], self.depth = self.size + 1, 0
        mark = self.spans.pop() if tag == "span" and self.spans else _CLOSINGS.get(tag, "")
        self.put(mark or (" " if self.depth else "\n") * (tag in _PARAGRAPHS))

    def handle_data(self, data: str) -> None:
        self.put("" if self.is_unseen else re.sub(r"\s", " ", data) if self.depth else data)

    def handle_comment(self, data: str) -> None:
        self.put("")


def table_site(notation: str, table: Cell) -> Site:
    """The site of a table whose cells each start with `CELL_MARK`."""
    table = table._replace(source=unified(table.source))
    lines = []
    for line in lines_of(table):
        before, mark, _ = line.text.partition(CELL_MARK)
        lines.append(
            line if before.strip() else line._replace(start=line.start + len(before + mark))
        )
    return Site(notation, (table,), Rows(lines, CELL_MARK, flat=len(lines) == 1))


def html_page(source: Source) -> Page:
    """The text that a browser would show, and the tables in it."""
    rewriter = _Rewriter(source.text)
    try:
        rewriter.feed(source.text)
        rewriter.close()
    except AssertionError:  # how html.parser rejects a stray <![
        raise InputError(f"line {rewriter.getpos()[0]}: the HTML is malformed") from None
    ends = [*(start for start, _ in rewriter.parts[1:]), len(source.text)]
    shown = source.rewritten(
        (Span(start if index else 0, end), text)
        for index, ((start, text), end) in enumerate(zip(rewriter.parts, ends, strict=False))
    )
    tables = [
        Cell(shown, start, len(shown.text) if end < 0 else end) for start, end in rewriter.tables
    ]
    return Page(shown, tuple(table_site("HTML", table) for table in tables))

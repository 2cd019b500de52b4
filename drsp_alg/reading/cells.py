"""Cutting one row into its cells."""

import re
from dataclasses import dataclass, field

from drsp_alg.reading.source import Span

BINARY, UNARY, BARE = "a - b is one entry", "a - b is two entries", "a - b is three entries"
"""Separators that mean white space or commas, and differ in what a lone sign is."""

_OPERATORS = frozenset(["+", "-", "*", "/", "^", "·"])
_NESTING = r'"[^"\n]{0,400}"|[(\[{]|[)\]}]'
_SHORT_GROUP = re.compile(r"(?<=\w)(?:\[\w++\]|\{\w++\}|\(\w++\))")


@dataclass(frozen=True)
class Layout:
    """Where the rows are in `text`, and how their cells are separated.

    A `flat` layout is one list of entries; `shape` is what the input declares for it, with -1
    for a size it leaves open. The rows of a `transposed` layout are the matrix's columns.
    """

    notation: str
    text: str
    rows: list[Span]
    separator: str
    notes: list[str] = field(default_factory=list)
    flat: bool = False
    shape: tuple[int, int] | None = None
    transposed: bool = False


def _cut(row: str, separator: str) -> list[Span]:
    """The parts between separators that are outside all brackets and quotes."""
    found, start, depth = [], 0, 0
    for match in re.finditer(f"({separator})|{_NESTING}", row):
        if match[1] is None:
            depth = max(0, depth + (match[0] in "([{") - (match[0] in ")]}"))
        elif depth == 0:
            found.append(Span(start, match.start()))
            start = match.end()
    return [*found, Span(start, len(row))]


def _join_operators(row: str, tokens: list[Span], separator: str) -> list[Span]:
    cells: list[Span] = []
    waiting = False
    for token in tokens:
        word = row[token.start : token.end]
        is_sign = word in ("+", "-")
        follows = bool(cells) and "," not in row[cells[-1].end : token.start]
        binary = word in _OPERATORS and (separator == BINARY or not is_sign)
        if follows and (waiting or binary):
            cells[-1] = Span(cells[-1].start, token.end)
        else:
            cells.append(token)
        waiting = is_sign or (binary and follows)
    return cells


def cell_spans(row: str, separator: str) -> list[Span]:
    """Where each cell of `row` is."""
    if separator == "":
        return [Span(*match.span()) for match in re.finditer(r"\S", row)]
    if len(separator) == 1:
        return _cut(row, re.escape(separator))
    tokens = [token for token in _cut(row, r"[\s,]++") if token.end > token.start]
    return tokens if separator == BARE else _join_operators(row, tokens, separator)


def cell_texts(row: str, separator: str) -> list[str]:
    """The text at each of `cell_spans`; a plain row is cut at the speed of `str.split`."""
    bare = _SHORT_GROUP.sub("", row) if any(mark in row for mark in "([{") else row
    if separator and not any(mark in bare for mark in "([{"):
        if len(separator) == 1:
            cells = row.split(separator)
            quotes = row.count('"')
            if not quotes or (quotes, row.count('"' + separator)) == (
                2 * len(cells),
                len(cells) - 1,
            ):
                return cells
        elif '"' not in row:
            cells = row.replace(",", " ").split()
            if _OPERATORS.isdisjoint(cells):
                return cells
    return [row[start:end] for start, end in cell_spans(row, separator)]


def spaced_separator(rows: list[str]) -> str:
    """The reading of lone signs under which these rows, cut at white space, are equally long."""
    sample = " ".join(rows)
    order = [BINARY, UNARY] if re.search(r"\s\+\s|[(/]", sample) else [UNARY, BINARY]
    if re.fullmatch(r"[-+01\s]*", sample):
        order.insert(0, BARE)
    for first in 0, 1:  # A header may lack its corner.
        for separator in order:
            if len({len(cell_texts(row, separator)) for row in rows[first:]}) == 1:
                return separator
    return order[-1] if BARE in order else order[0]

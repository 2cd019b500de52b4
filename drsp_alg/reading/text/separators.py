"""Cutting one row into its cells."""

import re

from drsp_alg.reading.stages import Cell, Source, Span
from drsp_alg.reading.text.prose import words

BINARY, UNARY, BARE = "a - b is one entry", "a - b is two entries", "a - b is three entries"
"""Separators that mean white space or commas, and differ in what a lone sign is."""

ROW_END = r"\\\\|\\(?:cr|tabularnewline)(?![A-Za-z])"
EACH_CHARACTER = ""
PADDED = "a +bj is one entry"
"""NumPy pads the real parts of complex numbers, but never the longest."""

_DECIMAL = r"(?<![0-9])[0-9]++\.[0-9]*+(?:e[-+][0-9]++)?"
_NUMPY_COMPLEX = re.compile(rf"-?{_DECIMAL}( *+)[-+]{_DECIMAL}j")
_PUNCTUATION = re.compile(r"[.,;](?<![\\.].)(?<!\\right.)\Z")
_BARS = re.compile(r"\|(?:[^\s|,;]++(?: [-+*/] [^\s|,;]++)*+\|(?![\w-]*+\||\w))?")
_LINE = re.compile(".+")
_OPERATORS = frozenset(["+", "-", "*", "/", "^", "·"])
_NESTING = r'"[^"\n]{0,400}"|[(\[{]|[)\]}]'
_SHORT_GROUP = re.compile(r"(?<=\w)(?:\[\w++\]|\{\w++\}|\(\w++\))|\([-+.\de]++j\)")
_SAMPLE_ROWS = 256
_SAMPLE_CHARACTERS = 2**17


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
    if separator == EACH_CHARACTER:
        return [Span(*match.span()) for match in re.finditer(r"\S", row)]
    if separator == PADDED and not _NUMPY_COMPLEX.sub("", row).strip():
        return [Span(*match.span()) for match in _NUMPY_COMPLEX.finditer(row)]
    if len(separator) == 1:
        # In LaTeX, \& is a character and \, a space.
        return _cut(row, rf"(?<!\\){re.escape(separator)}")
    tokens = [token for token in _cut(row, r"[\s,]++") if token.end > token.start]
    return tokens if separator == BARE else _join_operators(row, tokens, separator)


def cut(row: Cell, separator: str) -> list[Cell]:
    """The cells of `row`, without the white space around them."""
    source, position, cells = row.source, row.start, []
    for written in cell_texts(row.text, separator):
        text = written.strip()
        # Only white space and one separator stand between a cell and the next.
        start = source.text.index(text, position) if text else position
        cells.append(Cell(source, start, start + len(text)))
        position = position + len(written) + 1 if len(separator) == 1 else start + len(text)
    return cells


def cell_texts(row: str, separator: str) -> list[str]:
    """The text at each of `cell_spans`; a plain row is cut at the speed of `str.split`."""
    bare = _SHORT_GROUP.sub("", row) if "(" in row or "[" in row or "{" in row else row
    if separator not in (EACH_CHARACTER, PADDED) and not (
        "(" in bare or "[" in bare or "{" in bare
    ):
        if len(separator) == 1 and "\\" + separator not in row:
            cells = row.split(separator)
            quotes = row.count('"')
            each_quoted = quotes == 2 * len(cells) and row.count('"' + separator) == len(cells) - 1
            if not quotes or each_quoted:
                return cells
        elif len(separator) > 1 and '"' not in row:
            cells = row.replace(",", " ").split()
            if _OPERATORS.isdisjoint(cells):
                return cells
    return [row[start:end] for start, end in cell_spans(row, separator)]


def width(row: str, separator: str = BINARY) -> int:
    """How many cells of `row` are not empty."""
    return sum(1 for cell in cell_texts(row, separator) if cell.strip())


def pieces(whole: Cell, separator: str, masked: str | None = None) -> list[Cell]:
    """The parts of `whole` between the matches of `separator`, less the blank ones.

    The matches are sought in `masked`, if that is given in place of the text.
    """
    marks = [match.span() for match in re.finditer(separator, masked or whole.text)]
    starts = [0, *(end for _, end in marks)]
    ends = [*(start for start, _ in marks), whole.end - whole.start]
    parts = map(whole.part, starts, ends)
    return [part for part in parts if part.text.strip()]


def without_bars(source: Source) -> Source:
    """The text without the bars that frame or group entries. Those of a modulus stay."""
    return source.blanked(bar.span() for bar in _BARS.finditer(source.text) if bar[0] == "|")


def latex_rows(body: Cell) -> list[Cell]:
    """The rows of `body`, less the punctuation of the sentence that they stand in."""
    rows = [row.stripped() for row in pieces(body, ROW_END)]
    return [row._replace(end=row.end - bool(_PUNCTUATION.search(row.text[-8:]))) for row in rows]


def lines_of(whole: Cell) -> list[Cell]:
    """The lines that are not blank."""
    lines = _LINE.finditer(whole.source.text, whole.start, whole.end)
    return [Cell(whole.source, *line.span()) for line in lines if not line[0].isspace()]


def sample(rows: list[Cell]) -> list[str]:
    """The text of the first rows that hold entries rather than prose."""
    lines, size = [], 0
    for row in rows[:_SAMPLE_ROWS]:
        lines.append(row.text)
        size += row.end - row.start
        if size > _SAMPLE_CHARACTERS and len(lines) > 2:
            break
    return [line for line in lines if not words(line) and line.rstrip()[-1:] != "="] or lines


def is_padded(text: str) -> bool:
    """Is this nothing but complex numbers as NumPy prints them?"""
    if "j" not in text or _NUMPY_COMPLEX.sub("", text).strip():
        return False
    return not all(_NUMPY_COMPLEX.findall(text))


def spaced_separator(rows: list[str]) -> str:
    """The reading of lone signs under which these rows, cut at white space, are equally long."""
    joined = " ".join(rows)
    if is_padded(joined):
        return PADDED
    order = [BINARY, UNARY] if re.search(r"\s\+\s|[(/]", joined) else [UNARY, BINARY]
    if re.fullmatch(r"[-+01\s]*", joined):
        order.insert(0, BARE)
    for first in 0, 1:  # A header may lack its corner.
        for separator in order:
            if len({len(cell_texts(row, separator)) for row in rows[first:]}) == 1:
                return separator
    return order[-1] if BARE in order else order[0]

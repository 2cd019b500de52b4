"""From rows of text to a rectangle of cells."""

import re
from array import array
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import accumulate, count, pairwise
from math import isqrt

import numpy as np

from drsp_alg.errors import InputError
from drsp_alg.matrices.matrix import MAX_CELLS, IntArray
from drsp_alg.reading.cells import Layout, cell_spans, cell_texts
from drsp_alg.reading.source import Span, fault, quote, words
from drsp_alg.reading.tidy import has_font, tidy, upright_words

MAX_DISTINCT = 2**17
MAX_ROW_CHARACTERS = 2**24
NOWHERE = -1
"""The place of a cell that the input does not write."""


@dataclass(frozen=True)
class Grid:
    """Cell (r, c) reads ``texts[codes[r, c]]`` and stands at ``span(places[r, c])`` in `text`.

    `upright` lists the words that are names in LaTeX. It is None in every other notation.
    """

    notation: str
    text: str
    texts: list[str]
    codes: IntArray
    places: IntArray
    span: Callable[[int], Span]
    notes: tuple[str, ...] = ()
    upright: frozenset[str] | None = None

    def select(self, rows: slice, columns: slice | IntArray, *notes: str) -> "Grid":
        """Part of the grid."""
        codes, places = self.codes[rows, columns], self.places[rows, columns]
        return replace(self, codes=codes, places=places, notes=(*self.notes, *notes))

    def used(self) -> list[int]:
        """The codes that occur, in order of first appearance in the input."""
        seen = np.zeros(len(self.texts), bool)
        seen[self.codes] = True
        return [int(code) for code in np.flatnonzero(seen)]

    def fault(self, code: int, cause: str) -> InputError:
        """An error that names the first cell with this code."""
        row, column = divmod(int((self.codes == code).argmax()), self.codes.shape[1])
        start, end = self.span(int(self.places[row, column]))
        entry = f"the entry {quote(self.text[start:end])}" if self.texts[code] else "the entry"
        return fault(self.text, start, f"{entry} in row {row}, column {column}: {cause}")


def trimmed(text: str, span: Span) -> Span:
    """`span` without the white space at its ends."""
    part = text[span.start : span.end]
    start = span.end - len(part.lstrip())
    return Span(start, start + len(part.strip()))


def _scan(layout: Layout) -> tuple[list[str], IntArray, list[int]]:
    """The distinct cell texts, the code of every cell in turn, and the length of each row."""
    codes: defaultdict[str, int] = defaultdict(count().__next__)
    flat, lengths = array("i"), []
    for start, end in layout.rows:
        if end - start > MAX_ROW_CHARACTERS:
            raise fault(
                layout.text, start, f"a row may have {MAX_ROW_CHARACTERS} characters at most"
            )
        cells = cell_texts(layout.text[start:end], layout.separator)
        while cells and cells[-1].strip() in ("", '""'):
            cells.pop()
        flat.fromlist(list(map(codes.__getitem__, cells)))
        lengths.append(len(cells))
        # A header and row labels come on top of the matrix.
        if len(flat) > MAX_CELLS + 2**14:
            raise InputError("the matrix has more cells than the limit of 4096 x 4096")
        if len(codes) > MAX_DISTINCT:
            raise InputError(f"the matrix has more than {MAX_DISTINCT} distinct entries, the limit")
    return list(codes), np.asarray(flat), lengths


def _is_caption(line: str, cells: list[str], body: list[str], width: int, *, last: bool) -> bool:
    """Is this line a title or a footnote, rather than a row with an entry too few or too many?

    Prose as long as a row is left at the top for the test of headers.
    """
    entries = {cell.strip("+-") for cell in body}
    shared = sum(cell.strip("+-") in entries and not cell.isdecimal() for cell in cells)
    if re.search(r"=$|^\(?\d+ ?[x×] ?\d+\b|^\(\d+\)$", line.strip(' ,;"\t')):
        return True
    if words(" ".join(cells[:3])) - words(" ".join(entries)) and not any(map(words, body[1:width])):
        if len(cells) != width:
            return 2 * shared <= len(cells)
        return last and shared == 0 and len(words(line)) > 1
    if len(cells) != 1 or width <= 2:
        return False
    start = cells[0].strip("+-")
    # A file that is cut short may end in part of an entry.
    return not any(entry.startswith(start) if last else entry == start for entry in entries)


def _shape(total: int, sizes: tuple[int, int] | None) -> tuple[int, int]:
    if sizes is None:
        if isqrt(total) ** 2 != total:
            raise InputError(
                f"a flat list of {total} entries is not square: give its shape with --shape RxC"
            )
        return isqrt(total), isqrt(total)
    rows, columns = (size if size >= 0 else total // max(1, *sizes) for size in sizes)
    if rows * columns != total:
        raise InputError(f"{total} entries do not fill a matrix of {rows} x {columns}")
    return rows, columns


def ragged(text: str, span: Span, row: int, length: int, width: int) -> InputError:
    """The error for a row of the wrong length."""
    return fault(
        text,
        span.start,
        f"row {row} has {length} {'entry' if length == 1 else 'entries'} where others have "
        f"{width}: {quote(text[span.start : span.end])}. "
        "Look for a missing or extra separator, or an empty cell",
    )


class _Rows:
    """The rows of a layout that are not blank, with their cells numbered through."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        raw, flat, self.lengths = _scan(layout)
        self.offsets = [0, *accumulate(self.lengths)]
        codes = {"": 0}
        merged = [codes.setdefault(tidy(text), len(codes)) for text in raw]
        self.flat = np.array(merged, np.int32)[flat]
        self.texts = list(codes)
        self.upright = frozenset(word for text in raw for word in upright_words(text))
        fonts = {(code, has_font(text)) for code, text in zip(merged, raw, strict=True)}
        self.mixes_fonts = len(fonts) > len(set(merged))
        self.kept = [row for row, length in enumerate(self.lengths) if length]

    def span(self, place: int) -> Span:
        row = bisect_right(self.offsets, place) - 1
        text, (start, end) = self.layout.text, self.layout.rows[row]
        cell = cell_spans(text[start:end], self.layout.separator)[place - self.offsets[row]]
        return trimmed(text, Span(start + cell.start, start + cell.end))

    def line(self, row: int) -> Span:
        return trimmed(self.layout.text, self.layout.rows[row])

    def cells(self, row: int) -> list[str]:
        codes = self.flat[self.offsets[row] : self.offsets[row + 1]][:8192].tolist()
        return [self.texts[code] for code in codes if code]

    def drop_captions(self) -> list[str]:
        """Leave out the prose above and below the matrix, and say so."""
        plain = [row for row in self.kept[:64] if not words(" ".join(self.cells(row)[1:40]))]
        plain = [
            row for row in plain if self.lengths[row] > 1 or not words("".join(self.cells(row)))
        ]
        middle = (plain or self.kept)[len(plain or self.kept) // 2]
        body = self.cells(middle)
        notes: list[str] = []
        width = len(body)
        nearby = [row for row in plain if self.lengths[row] == self.lengths[middle]]
        body += [cell for row in nearby[:16] for cell in self.cells(row)]
        for end, kind in (0, "title"), (-1, "last line"):
            while self.kept[end] != middle and len(notes) < 32:
                line = self.layout.text[slice(*self.line(self.kept[end]))][:400]
                cells, height = self.cells(self.kept[end]), len(self.kept) - 1
                sizes = [[str(height), str(width)], [str(height)] * (height == width)]
                is_size = end == 0 and width > 3 and cells in sizes
                if not is_size and not _is_caption(line, cells, body, width, last=end < 0):
                    break
                self.kept.pop(end)
                notes.append(f"dropped the {kind} {quote(line.strip(' ,;'))}")
        return notes

    def has_gap(self) -> bool:
        """Are the rows in groups, with blank lines between?"""
        text, spans = self.layout.text, [self.layout.rows[row] for row in self.kept]
        return len({text.count("\n", a.end, b.start) > 1 for a, b in pairwise(spans)}) > 1

    def places(self, rows: list[int]) -> IntArray:
        """The cells of these rows in turn; the rows between them are empty."""
        return np.arange(self.offsets[rows[0]], self.offsets[rows[-1] + 1], dtype=np.int32)

    def rectangle(self) -> IntArray:
        """The place of each cell. A first row one short gets an empty corner."""
        lengths = [self.lengths[row] for row in self.kept]
        width = max(Counter(lengths).items(), key=lambda item: item[::-1])[0]
        cornerless = lengths[0] == width - 1 and len(lengths) > 2
        for index, (row, length) in enumerate(zip(self.kept, lengths, strict=True)):
            if length != width and not (index == 0 and cornerless):
                raise ragged(self.layout.text, self.line(row), index, length, width)
        places = self.places(self.kept)
        return (np.insert(places, 0, NOWHERE) if cornerless else places).reshape(-1, width)


def build_grid(layout: Layout, shape: tuple[int, int] | None) -> Grid:
    """The cells of a layout, in `shape` if that is given."""
    rows = _Rows(layout)
    if not rows.flat.any():
        raise InputError("the input holds no entries")
    by_line = layout.notation not in ("a literal", "JSON")
    notes = [*layout.notes, *(rows.drop_captions() if by_line else [])]
    lengths = {rows.lengths[row] for row in rows.kept}
    listed = lengths == {1} and layout.notation in ("text", "CSV")
    if shape or listed or (layout.flat and (layout.shape or len(rows.kept) == 1)):
        places = rows.places(rows.kept)
        height, width = _shape(len(places), shape or layout.shape)
        if len(rows.kept) > 1 and len(lengths) == 1 and not (listed or layout.shape):
            if (height, width) != (len(rows.kept), *lengths):
                notes.append(f"reshaped from {len(rows.kept)} x {min(lengths)}")
        elif len(places) > 1 and not layout.transposed:
            notes.append(f"took a list of {len(places)} entries row by row (--shape)")
        places = places.reshape((width, height) if layout.transposed else (height, width))
    else:
        places = rows.rectangle()
    places = places.T if layout.transposed else places
    codes = rows.flat[places]
    if places[0, 0] == NOWHERE:
        codes[0, 0] = 0
    upright = rows.upright if layout.notation == "LaTeX" else None
    grid = Grid(layout.notation, layout.text, rows.texts, codes, places, rows.span, (), upright)
    notes += ["a letter is one symbol in every font"] * rows.mixes_fonts
    if by_line and rows.has_gap() and len(codes) >= 2 * codes.shape[1]:
        notes.append("the rows on both sides of a blank line are one matrix")
    filled = np.flatnonzero(codes.any(axis=0))
    if not by_line or len(filled) in (0, codes.shape[1]):
        return replace(grid, notes=tuple(notes))
    notes += ["dropped the empty columns"] * bool(np.ptp(filled) >= len(filled))
    return grid.select(slice(None), filled, *notes)

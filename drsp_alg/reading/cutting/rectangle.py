"""From rows of text to a rectangle of cells."""

import re
from array import array
from bisect import bisect_right
from collections import Counter, defaultdict
from itertools import accumulate, count, pairwise
from math import isqrt

import numpy as np

from drsp_alg.errors import InputError
from drsp_alg.matrices.matrix import MAX_CELLS, IntArray
from drsp_alg.reading.cutting.number_blocks import Block, blocks, cut_numbers
from drsp_alg.reading.meaning.tokens import tidy
from drsp_alg.reading.stages import NOWHERE, Cell, Grid, Rows, quote
from drsp_alg.reading.text.prose import words
from drsp_alg.reading.text.separators import cell_spans, cell_texts

MAX_DISTINCT = 2**17
MAX_ROW_CHARACTERS = 2**24

_MARGIN_CELLS = 2**14
_SPELLINGS = 3  # x, +x and -x count as one entry
_NO_CONTENT = ' \t\n"${}~'
_CELLS_JUDGED = 256
_MAX_CAPTIONS = 32


def ragged(line: Cell, row: int, length: int, width: int) -> InputError:
    """The error for a row of the wrong length."""
    return line.stripped().fault(
        f"row {row} has {length} {'entry' if length == 1 else 'entries'} where others have "
        f"{width}: {quote(line.text)}. Look for a missing or extra separator, or an empty cell"
    )


def refuse_excess(cells: int, distinct: int) -> None:
    """Refuse a matrix that is past a limit. A header and row labels come on top of it."""
    if cells > MAX_CELLS + _MARGIN_CELLS:
        raise InputError("the matrix has more cells than the limit of 4096 x 4096")
    if distinct > MAX_DISTINCT:
        raise InputError(f"the matrix has more than {MAX_DISTINCT} distinct entries, the limit")


def _cut_texts(lines: list[Cell], separator: str) -> Block:
    codes: defaultdict[str, int] = defaultdict(count().__next__)
    flat, lengths = array("i"), []
    for line in lines:
        cells = cell_texts(line.text, separator)
        while cells and not cells[-1].strip(_NO_CONTENT):
            cells.pop()
        flat.fromlist(list(map(codes.__getitem__, cells)))
        lengths.append(len(cells))
    return Block(list(codes), np.asarray(flat), lengths)


def _scan(rows: Rows) -> Block:
    """All the rows as one block. Its texts are stripped, and code 0 is the empty one."""
    codes = {"": 0}
    unsigned = {""}
    parts, lengths = [np.zeros(0, np.int32)], []
    cells = 0
    for lines in blocks(rows.lines):
        if lines[-1].end - lines[-1].start > MAX_ROW_CHARACTERS:
            raise lines[-1].fault(f"a row may have {MAX_ROW_CHARACTERS} characters at most")
        block = cut_numbers(lines, rows.separator) or _cut_texts(lines, rows.separator)
        texts = [text.strip() if text.strip(_NO_CONTENT) else "" for text in block.texts]
        merged = [codes.setdefault(text, len(codes)) for text in texts]
        parts.append(np.array(merged, np.int32)[block.codes])
        lengths += block.lengths
        cells += len(block.codes)
        unsigned.update(text.lstrip('"+- ') for text in texts)
        refuse_excess(cells, max(len(unsigned) - 1, len(codes) // _SPELLINGS))
    return Block(list(codes), np.concatenate(parts), lengths)


class _Table:
    """Rows with their cells numbered through. `kept` lists those that belong to the matrix."""

    def __init__(self, rows: Rows) -> None:
        self.rows = rows
        self.texts, self.flat, self.lengths = _scan(rows)
        self.offsets = [0, *accumulate(self.lengths)]
        self.kept = [row for row, length in enumerate(self.lengths) if length]

    def cell(self, place: int) -> Cell:
        row = bisect_right(self.offsets, place) - 1
        line = self.rows.lines[row]
        return line.part(
            *cell_spans(line.text, self.rows.separator)[place - self.offsets[row]]
        ).stripped()

    def entries(self, row: int, limit: int | None = None) -> list[str]:
        codes = self.flat[self.offsets[row] : self.offsets[row + 1]][:limit].tolist()
        return [tidy(self.texts[code]) for code in codes if code]

    def has_gap(self) -> bool:
        """Are the rows in groups, with blank lines between?"""
        lines = [self.rows.lines[row] for row in self.kept]
        text = lines[0].source.text
        return len({text.count("\n", a.end, b.start) > 1 for a, b in pairwise(lines)}) > 1

    def places(self) -> IntArray:
        """The kept cells in turn; the rows between the kept ones are empty."""
        return np.arange(
            self.offsets[self.kept[0]], self.offsets[self.kept[-1] + 1], dtype=np.int32
        )

    def rectangle(self) -> IntArray:
        """The place of each cell. A first row one short gets an empty corner."""
        lengths = [self.lengths[row] for row in self.kept]
        width = max(Counter(lengths).items(), key=lambda item: item[::-1])[0]
        cornerless = lengths[0] == width - 1 and len(lengths) > 2
        for index, (row, length) in enumerate(zip(self.kept, lengths, strict=True)):
            if length != width and not (index == 0 and cornerless):
                raise ragged(self.rows.lines[row], index, length, width)
        places = self.places()
        return (np.insert(places, 0, NOWHERE) if cornerless else places).reshape(-1, width)


def _is_caption(line: str, cells: list[str], body: list[str], width: int, *, last: bool) -> bool:
    """Is this line a title or a footnote, rather than a row with an entry too few or too many?

    Prose as long as a row is left at the top for the test of headers.
    """
    entries = {cell.strip("+-") for cell in body}
    shared = sum(cell.strip("+-") in entries and not cell.isdecimal() for cell in cells)
    if re.search(r"#\S*[?!/,;]", line):
        return False  # A spreadsheet's error stands where an entry did.
    if re.search(r"=$|^\(?\d+ ?[x×] ?\d+\b|^\(\d+\)$", line.strip(' ,;"\t')):
        return True
    if words(" ".join(cells[:3])) - words(" ".join(entries)) and not any(map(words, body[1:width])):
        if len(cells) != width:
            # A whole row with a word or two before it is still a row.
            rest = [cell for cell in cells if not words(cell)]
            are_entries = all(it.strip("+-") in entries or it[-1:].isdigit() for it in rest)
            is_row = shared and are_entries and len(rest) >= width > len(cells) - len(rest)
            return 2 * shared <= len(cells) and not is_row
        return last and shared == 0 and len(words(line)) > 1
    if len(cells) != 1 or width <= 2 or len(entries & set(re.findall(r"[^\W\d]\w*", line))) > 1:
        return False
    start = cells[0].strip("+-")
    # A file that is cut short may end in part of an entry.
    return not any(entry.startswith(start) if last else entry == start for entry in entries)


def _drop_captions(table: _Table) -> list[str]:
    """Leave out the prose above and below the matrix, and say so."""
    kept, lengths = table.kept, table.lengths
    # A row may start with a label or two.
    unlabelled = (table.entries(row, 40)[(lengths[row] > 1) + (lengths[row] > 3) :] for row in kept)
    plain = [
        row for row, cells in zip(kept[:64], unlabelled, strict=False) if not words(" ".join(cells))
    ]
    middle = (plain or kept)[len(plain or kept) // 2]
    width = int(np.count_nonzero(table.flat[table.offsets[middle] : table.offsets[middle + 1]]))
    alike = [middle, *(row for row in plain if lengths[row] == lengths[middle])][:17]
    notes: list[str] = []
    for end, kind in (0, "title"), (-1, "last line"):
        while kept[end] != middle and len(notes) < _MAX_CAPTIONS:
            line = table.rows.lines[kept[end]].text[:400].strip()
            if lengths[kept[end]] == lengths[middle] > 1 and not (words(line) or "=" in line):
                break
            body = [entry for row in alike for entry in table.entries(row, _CELLS_JUDGED)]
            cells, height = table.entries(kept[end]), len(kept) - 1
            if end == 0 and 1 < len(cells) == width - 1 and not table.flat[table.offsets[kept[0]]]:
                break  # It is a header with an empty corner.
            sizes = [[str(height), str(width)], [str(height)] * (height == width)]
            is_size = end == 0 and width > 3 and cells in sizes
            if not is_size and not _is_caption(line, cells, body, width, last=end < 0):
                break
            kept.pop(end)
            notes.append(f"dropped the {kind} {quote(line.strip(' ,;'))}")
    return notes


def sizes_for(total: int, sizes: tuple[int, int] | None) -> tuple[int, int]:
    """The rows and columns that `total` entries fill: a square, unless `sizes` says otherwise."""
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


def _folded(
    table: _Table, shape: tuple[int, int] | None, *, is_list: bool
) -> tuple[IntArray, list[str]]:
    """The places of the cells when they are taken one after another."""
    rows, places = table.rows, table.places()
    height, width = sizes_for(len(places), shape or rows.shape)
    lengths = {table.lengths[row] for row in table.kept}
    notes = []
    if len(table.kept) > 1 and len(lengths) == 1 and not (is_list or rows.shape):
        if (height, width) != (len(table.kept), *lengths):
            notes.append(f"reshaped from {len(table.kept)} x {min(lengths)}")
    elif len(places) > 1 and not rows.transposed:
        notes.append(f"took a list of {len(places)} entries row by row (--shape)")
    return places.reshape((width, height) if rows.transposed else (height, width)), notes


def cut_rows(rows: Rows, shape: tuple[int, int] | None) -> tuple[Grid, list[str]]:
    """The cells of these rows, in `shape` if that is given, and notes on what was done."""
    table = _Table(rows)
    if not table.flat.any():
        raise InputError("the input holds no entries")
    notes = [] if rows.enclosed else _drop_captions(table)
    is_column = all(table.lengths[row] == 1 for row in table.kept)
    is_list = is_column and not rows.enclosed and rows.separator not in ("&", "|", "\t")
    if shape or is_list or (rows.flat and (rows.shape or len(table.kept) == 1)):
        places, more = _folded(table, shape, is_list=is_list)
        notes += more
    else:
        places = table.rectangle()
    places = places.T if rows.transposed else places
    codes = table.flat[places]
    if places[0, 0] == NOWHERE:
        codes[0, 0] = 0
    grid = Grid(table.texts, codes, places, table.cell)
    if rows.enclosed:
        return grid, notes
    if len(codes) >= 2 * codes.shape[1] and table.has_gap():
        notes.append("the rows on both sides of a blank line are one matrix")
    filled = np.flatnonzero(codes.any(axis=0))
    if len(filled) in (0, codes.shape[1]):
        return grid, notes
    notes += ["dropped the empty columns"] * bool(np.ptp(filled) >= len(filled))
    return grid.select(slice(None), filled), notes

"""Telling a header row and row labels from entries."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from drsp_alg.errors import InputError
from drsp_alg.matrices.matrix import IntArray
from drsp_alg.matrices.names import factors, key, split_names
from drsp_alg.reading.cutting.rectangle import ragged
from drsp_alg.reading.meaning.tokens import tidy
from drsp_alg.reading.options import ReadOptions
from drsp_alg.reading.stages import NOWHERE, Grid, quote
from drsp_alg.reading.text.prose import words

_ALL, _REST = slice(None), slice(1, None)
_SIZE_JUDGED = 64
_MARGINS = {"header": ("row", "a header"), "labels": ("column", "row labels")}
# What is worked out, as 0.6 and cos(t) are, cannot head anything.
_VALUE = re.compile(r"\.\d*[1-9]|\d/|/\d|√|\w\+\w|\b(?:sqrt|cos|sin|exp|frac)(?![a-z])")
_FORMULA = re.compile(r"[^\W\d]\(|[*^√\\]|\w/[\d(]|[^\W\d]\.[^\W\d]")
_LABEL = r"[^:]+[:=]|\d+[.)]|\|.*>|\\(?:langle|bra).*"
_tidy = lru_cache(maxsize=2**17)(tidy)  # Each margin asks about the same cells.


@lru_cache(maxsize=2**17)
def _symbols(text: str) -> frozenset[tuple[str, str]]:
    """The names in a cell; a whole number counts as a name with no letter."""
    number = re.fullmatch(r"[-+]? *(\d+)(?:\.0*(?:e\+00)?)?[-+]?", text)
    return frozenset([("", number[1])] if number else factors(text[:400]))


def _family(symbol: tuple[str, str]) -> str:
    letter, index = symbol
    return letter if index or len(letter) > 1 else "upper" if letter.isupper() else "lower"


@dataclass
class _Margin:
    """A first row or column, with ``body[:, k]`` the cells that its cell k would head."""

    texts: list[str]
    codes: IntArray
    body: IntArray

    @cached_property
    def cells(self) -> list[str]:
        return [_tidy(self.texts[code]) for code in self.codes[:_SIZE_JUDGED].tolist()]

    @cached_property
    def body_texts(self) -> list[str]:
        seen = np.zeros(len(self.texts), bool)
        seen[self.body[:, :_SIZE_JUDGED]] = True
        seen[self.body[:_SIZE_JUDGED]] = True
        return [_tidy(self.texts[code]) for code in np.flatnonzero(seen).tolist()]

    @cached_property
    def body_symbols(self) -> set[tuple[str, str]]:
        return set().union(*map(_symbols, self.body_texts))

    def is_foreign(self, cell: str) -> bool:
        return _symbols(cell).isdisjoint(self.body_symbols)

    @property
    def is_listing(self) -> bool:
        """Distinct and unsigned, as headings are."""
        unsigned = not any(cell.startswith("-") or cell.endswith("-") for cell in self.cells)
        return unsigned and all(self.cells) and len(set(self.cells)) == len(self.cells)

    @property
    def counts_up(self) -> bool:
        size = len(self.cells)
        return any(self.cells == [str(first + k) for k in range(size)] for first in (0, 1))

    @property
    def cannot_be_entries(self) -> bool:
        """Are these words, or symbols of another kind than all the others?"""
        if all(re.fullmatch(_LABEL, cell) for cell in self.cells):
            return self.is_listing and all(not c.endswith(".") for c in self.body_texts)
        is_square = len(self.body) + 1 == len(self.codes)
        written = (self.texts[code].strip("*") for code in self.codes[:_SIZE_JUDGED].tolist())
        if is_square and any(map(_FORMULA.search, written)):
            return False
        if any(map(words, self.cells)):
            known = set().union(*map(words, self.body_texts))
            prose = [cell for cell in self.cells if words(cell) - known]
            rest = [cell for cell in self.cells if cell not in prose and not cell.isdecimal()]
            has_entries = any(cell[:1] == "-" or _VALUE.search(cell) for cell in rest)
            if not known and prose and not has_entries and all(map(self.is_foreign, rest)):
                return bool(rest) or (2 * len(prose) >= len(self.cells) and self.cells[0] in prose)
        if not self.is_listing or len(self.body) < 2 or len(self.cells) < 2:
            return False
        if self.counts_up and len(self.cells) > 2:
            return not any(("", str(k)) in self.body_symbols for k in range(2, 10)) and any(
                letter for letter, _ in self.body_symbols
            )
        families = {_family(symbol) for cell in self.cells for symbol in _symbols(cell)}
        if not families or ("" in families and not self.counts_up):
            return False
        # The next line nearly always settles it, which spares a large matrix the rest.
        nearest = {
            it for code in self.body[0, :_SIZE_JUDGED] for it in _symbols(_tidy(self.texts[code]))
        }
        if not families.isdisjoint(map(_family, nearest)):
            return False
        reused = 2 * len(self.body_symbols) <= self.body.size
        return reused and families.isdisjoint(map(_family, self.body_symbols))

    @property
    def is_surplus(self) -> bool:
        """Do the lines already hold these symbols, or do without them altogether?"""
        if not self.is_listing or min(self.body.shape) < 2:
            return False
        misses = 0
        for k, cell in enumerate(self.cells):
            line = [_tidy(self.texts[code]) for code in set(self.body[:, k].tolist())]
            wanted = _symbols(cell)
            hints = [index or letter for letter, index in wanted]
            close = (text for text in line if len(line) < 300 or any(h in text for h in hints))
            if not any(_symbols(text) == wanted for text in close) and not self.is_foreign(cell):
                misses += 1
                if 4 * misses >= len(self.cells):
                    return False
        return True

    def excerpt(self) -> str:
        return quote(" ".join(self.cells), 24)


def _margin(grid: Grid, kind: str, *, past_corner: bool = False) -> _Margin:
    codes = grid.codes if kind == "header" else grid.codes.T
    codes = codes[:, 1:] if past_corner else codes
    return _Margin(grid.texts, codes[0], codes[1:])


def _unclear(margin: _Margin, kind: str) -> InputError:
    line, role = _MARGINS[kind]
    return InputError(
        f"the first {line}, {margin.excerpt()}, could be {role} or entries: "
        f"say which with --{kind} or --no-{kind}"
    )


def _has_both(grid: Grid, *, as_table: bool) -> bool:
    """Is there a header and a column of labels, meeting in a corner?"""
    if min(grid.codes.shape) < 3:
        return False
    top, side = (_margin(grid, kind, past_corner=True) for kind in _MARGINS)
    if not (top.is_listing and side.is_listing):
        return False
    corner = _tidy(grid.texts[grid.codes[0, 0]])
    doubtful = [margin for margin in (top, side) if not margin.cannot_be_entries]
    if not doubtful:
        return True
    if any(map(_VALUE.search, (corner, *doubtful[0].cells))):
        return False
    if corner and len(doubtful) == 1 and not doubtful[0].is_surplus:
        return False
    alike = [key(cell) for cell in top.cells] == [key(c.rstrip(": ")) for c in side.cells]
    if not (alike or all(margin.counts_up for margin in doubtful)):
        return False
    surplus = len(doubtful) == 1 or (top.is_surplus and (alike or not corner or side.is_surplus))
    if grid.places[0, 0] == NOWHERE:
        return surplus or (alike and as_table) or (top.counts_up and side.cells[0] == "0")
    bare = corner.strip("+-'. ")
    if words(corner) or not (len(split_names(bare)) == 1 or bare.isdecimal()):
        return not corner or top.is_foreign(corner) or surplus or "·" in corner
    foreign = top.is_foreign(corner) and corner not in top.cells
    if surplus and (len(top.cells) > 3 or (foreign and corner in "xXo")):
        return True
    if foreign and corner in "xX":
        raise InputError(
            f"the corner {quote(corner)} could be an entry or head a table: "
            "say which with --header --labels or with --no-header --no-labels"
        )
    return False


def _is_margin(grid: Grid, kind: str) -> bool:
    margin = _margin(grid, kind)
    depth, length = margin.body.shape
    if depth == 0 or length < 2:
        return False
    if margin.cannot_be_entries:
        return True
    is_apart = all(len(it) == 1 and it.isalpha() and margin.is_foreign(it) for it in margin.cells)
    if depth == length == 2 == len(margin.body_symbols) and is_apart and margin.is_listing:
        raise _unclear(margin, kind)
    if depth + 1 == length or not (margin.counts_up or depth == length > 2):
        return False
    if not margin.is_surplus or (length == 2 and depth > 2):
        return False
    if margin.counts_up and depth == length > 2:
        return True
    if 2 * len(margin.body_symbols) > margin.body.size:
        return False
    raise _unclear(margin, kind)


def _drop(grid: Grid, kind: str) -> tuple[Grid, str]:
    margin = _margin(grid, kind)
    if len(margin.body) == 0:
        raise InputError(f"nothing is left of the matrix after --{kind}")
    if kind == "header":
        return grid.select(_REST, _ALL), f"dropped the header {margin.excerpt()} (--no-header)"
    return grid.select(_ALL, _REST), f"dropped the row labels {margin.excerpt()} (--no-labels)"


def _has_more_labels(grid: Grid) -> bool:
    """After one column of labels, is the next one words too, or a count that leaves a square?"""
    rows, columns = grid.codes.shape
    margin = _margin(grid, "labels")
    if columns < 3 or not (columns == rows + 1 or all(map(words, margin.cells))):
        return False
    return margin.cannot_be_entries or (margin.counts_up and rows > 2)


def drop_margins(grid: Grid, options: ReadOptions, *, as_table: bool) -> tuple[Grid, list[str]]:
    """The grid without its header and row labels, and a note for each that it had."""
    wanted = {"header": options.header, "labels": options.labels}
    notes = []
    rows, columns = grid.codes.shape
    if columns == rows + 1 > 3 and not grid.codes[0, :2].any() and False not in wanted.values():
        notes.append(f"dropped an outer column of labels {_margin(grid, 'labels').excerpt()}")
        grid = grid.select(_ALL, _REST)
    empty_corner = not grid.texts[grid.codes[0, 0]]
    if None in wanted.values() and False not in wanted.values():
        told = True in wanted.values()
        if (told and empty_corner) or _has_both(grid, as_table=as_table):
            wanted = dict.fromkeys(wanted, True)
    if grid.places[0, 0] == NOWHERE and empty_corner and not all(wanted.values()):
        width = grid.codes.shape[1]
        first, last = (grid.cell(int(grid.places[0, k])) for k in (1, -1))
        error = ragged(first.up_to(last), 0, width - 1, width)
        raise InputError(f"{error}; if it is a header over labelled rows, say --header --labels")
    for kind in [kind for kind in wanted if wanted[kind]]:
        grid, note = _drop(grid, kind)
        notes.append(note)
    for kind in "header", "labels", "header":
        if wanted[kind] is None and _is_margin(grid, kind):
            (grid, note), wanted[kind] = _drop(grid, kind), True
            notes.append(note)
    if wanted["labels"] and _has_more_labels(grid):
        notes.append(f"dropped a second column of labels {_margin(grid, 'labels').excerpt()}")
        grid = grid.select(_ALL, _REST)
    return grid, notes

"""The values that one stage of the reader hands to the next.

A container yields `Page`s of text. Each place on a page that holds a matrix is a `Site`. A site
that is cut into `Cell`s, with the `Definition`s beside it, is a `Candidate`, and the grammar turns
that into `Entries`. Every cell knows, through its `Source`, where the user wrote it.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate, starmap
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from drsp_alg.errors import InputError
from drsp_alg.matrices.matrix import IntArray, Matrix

if TYPE_CHECKING:
    from drsp_alg.matrices.expression import Expression

NOWHERE = -1
"""The place of a cell that the input does not write."""

LITERAL, STACK, FORMULAS = "a literal", "a list of matrices", "formulas"
"""The notations that later stages tell apart."""


def quote(text: str, limit: int = 40) -> str:
    """A short, printable excerpt for a message."""
    short = " ".join(text[: 4 * limit].split())
    short = short if len(short) <= limit else short[: limit - 3] + "..."
    return '"' + "".join(c if c.isprintable() else ascii(c)[1:-1] for c in short) + '"'


class Span(NamedTuple):
    """The characters from `start` up to `end`."""

    start: int
    end: int


def _blank(text: str) -> str:
    return "\n".join([" " * len(line) for line in text.split("\n")])


def gaps(spans: Iterable[tuple[int, int]], end: int) -> Iterator[Span]:
    """The stretches from 0 up to `end` that none of `spans` covers."""
    done = 0
    for start, stop in [*sorted(spans), (end, end)]:
        if start > done:
            yield Span(done, start)
        done = max(done, stop)


@dataclass(frozen=True, eq=False)
class Source:
    """A text that knows where each of its parts stands in the text that the user wrote.

    It is `parent`, with the stretch `new` in place of `old` for each ``(new, old)`` in `moves`.
    """

    text: str = field(repr=False)
    parent: Source | None = None
    moves: tuple[tuple[Span, Span], ...] = ()

    @property
    def original(self) -> str:
        """What the user wrote."""
        return self.parent.original if self.parent else self.text

    def rewritten(self, edits: Iterable[tuple[Span, str]]) -> Source:
        """This source with new text at each span. The spans are in order and do not overlap."""
        parts: list[str] = []
        moves = []
        done = shift = 0
        for old, text in edits:
            parts += self.text[done : old.start], text
            done = old.end
            if growth := len(text) - (old.end - old.start):
                moves.append((Span(old.start + shift, old.end + shift + growth), old))
                shift += growth
        return Source("".join(parts) + self.text[done:], self, tuple(moves)) if parts else self

    def locate(self, span: Span) -> Span:
        """The least stretch of the original that `span` of this text comes from."""
        start, end = span
        if count := bisect_right(self.moves, start, key=lambda move: move[0].start):
            new, old = self.moves[count - 1]
            start = old.start if start < new.end else start - new.end + old.end
        if count := bisect_left(self.moves, end, key=lambda move: move[0].start):
            new, old = self.moves[count - 1]
            end = old.end + max(0, end - new.end)
        moved = Span(start, max(start, end))
        return self.parent.locate(moved) if self.parent else moved

    def line_at(self, position: int) -> int:
        """The line that holds this position of the original."""
        return self.parent.line_at(position) if self.parent else bisect_right(self._lines, position)

    @cached_property
    def _lines(self) -> list[int]:
        lines = self.text.split("\n" if "\n" in self.text else "\r")
        return [0, *accumulate(len(line) + 1 for line in lines)]

    def blanked(self, spans: Iterable[tuple[int, int]]) -> Source:
        """This source with spaces in place of all but the line ends at each span."""
        return self.rewritten((it, _blank(self.text[slice(*it)])) for it in starmap(Span, spans))

    def only(self, spans: Sequence[tuple[int, int]]) -> Source:
        """This source with all but these spans blanked."""
        return self.blanked(gaps(spans, len(self.text)))

    def without(self, pattern: str) -> Source:
        """This source with every match of `pattern` blanked."""
        return Source(re.sub(pattern, lambda match: _blank(match[0]), self.text), self)

    def has(self, mark: str) -> bool:
        """Is `mark` in the text? One character is ruled out much faster than several."""
        return mark[0] in self.text and mark in self.text

    def whole(self) -> Cell:
        """All of the text."""
        return Cell(self, 0, len(self.text))


class Cell(NamedTuple):
    """A stretch of a source: one entry, one formula or one name."""

    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        """What the stretch says, with comments and layout blanked out and macros expanded."""
        return self.source.text[self.start : self.end]

    @property
    def head(self) -> str:
        """The start of its text, which is enough to judge a long line by."""
        return self.source.text[self.start : min(self.end, self.start + 200)]

    @property
    def bounds(self) -> Span:
        """Where it stands in its source."""
        return Span(self.start, self.end)

    @property
    def span(self) -> Span:
        """Where it stands in the original."""
        return self.source.locate(self.bounds)

    @property
    def line(self) -> int:
        """The line of the original on which it starts, counted from 1 as editors do."""
        return self.source.line_at(self.span.start)

    def part(self, start: int, end: int) -> Cell:
        """The cell that says ``self.text[start:end]``."""
        return Cell(self.source, self.start + start, self.start + end)

    def stripped(self) -> Cell:
        """Without the white space at its ends."""
        text = self.text
        start = len(text) - len(text.lstrip())
        return self.part(start, start + len(text.strip()))

    def holds(self, other: Cell) -> bool:
        """Does `other` lie within this stretch?"""
        return self.start <= other.start and other.end <= self.end

    def overlaps(self, other: Cell) -> bool:
        """Have the two stretches any text in common?"""
        return self.start < other.end and other.start < self.end

    def up_to(self, last: Cell) -> Cell:
        """The stretch from the start of this cell to the end of `last`."""
        return Cell(self.source, self.start, last.end)

    def fault(self, cause: str) -> InputError:
        """An error that names the line."""
        return InputError(f"line {self.line}: {cause}")


class Formula(NamedTuple):
    """``name = value``, or a value with no name."""

    name: Cell | None
    value: Cell


class Definition(NamedTuple):
    """``name = value`` beside a matrix. No two definitions of a candidate have the same name.

    A `doubt` says why the value cannot be relied on, as when the name is set twice. An entry
    that depends on such a name is refused with it.
    """

    name: Cell
    value: Cell
    doubt: str | None = None


@dataclass(frozen=True)
class Grid:
    """Cell (r, c) reads ``texts[codes[r, c]]`` and stands at ``cell(places[r, c])``.

    The texts are distinct, and are as written but for the white space at their ends.
    """

    texts: list[str]
    codes: IntArray
    places: IntArray
    cell: Callable[[int], Cell]

    @classmethod
    def of(cls, rows: Sequence[Sequence[Cell | str]]) -> Grid:
        """The grid of equally long rows. A string stands for a cell that is not written."""
        cells = [cell for row in rows for cell in row]
        written = [cell for cell in cells if isinstance(cell, Cell)]
        texts = {"": 0}
        spelled = (cell.text.strip() if isinstance(cell, Cell) else cell for cell in cells)
        codes = np.array([texts.setdefault(text, len(texts)) for text in spelled], np.int32)
        is_written = np.array([isinstance(cell, Cell) for cell in cells])
        places = np.where(is_written, is_written.cumsum() - 1, NOWHERE)
        shape = len(rows), -1
        return cls(list(texts), codes.reshape(shape), places.reshape(shape), written.__getitem__)

    def select(self, rows: slice, columns: slice | IntArray) -> Grid:
        """Part of the grid."""
        return replace(self, codes=self.codes[rows, columns], places=self.places[rows, columns])

    def used(self) -> list[int]:
        """The codes that occur, in order of first appearance in the input."""
        seen = np.zeros(len(self.texts), bool)
        seen[self.codes] = True
        return [int(code) for code in np.flatnonzero(seen)]

    def fault(self, code: int, cause: str) -> InputError:
        """An error that names the first cell with this code."""
        row, column = divmod(int((self.codes == code).argmax()), self.codes.shape[1])
        place = int(self.places[row, column])
        if place == NOWHERE:
            return InputError(f"the entry in row {row}, column {column}: {cause}")
        cell = self.cell(place)
        entry = f"the entry {quote(cell.text)}" if self.texts[code] else "the entry"
        return cell.fault(f"{entry} in row {row}, column {column}: {cause}")


@dataclass(frozen=True)
class Product:
    """The formulas for the components of a product, or one sum over units or of squares."""

    formulas: tuple[Formula, ...]


@dataclass(frozen=True)
class Kets:
    """Vectors, each a sum of kets."""

    vectors: tuple[Formula, ...]


@dataclass(frozen=True)
class Amplitudes:
    """A state as a list."""

    cells: tuple[Cell, ...]


@dataclass(frozen=True)
class Rows:
    """Rows that are not yet cut into cells, and what separates those.

    `flat` rows are one list of entries; `shape` is what the input declares for it, with -1 for a
    size that it leaves open. `transposed` rows are the matrix's columns. `enclosed` rows are
    between brackets, so that none of them can be a title.
    """

    lines: list[Cell]
    separator: str
    flat: bool = False
    shape: tuple[int, int] | None = None
    transposed: bool = False
    enclosed: bool = False


@dataclass(frozen=True)
class Site:
    """A place that holds a matrix or a state, or the reason why the one there cannot be read.

    `parts` is all the text that it accounts for, in order. `name` is what the input calls it. A
    `minor` site, such as one list, counts only where there is nothing better.
    """

    notation: str
    parts: tuple[Cell, ...]
    body: Rows | Grid | Product | Kets | NDArray[Any] | InputError
    name: str = ""
    factor: str = ""
    notes: tuple[str, ...] = ()
    minor: bool = False

    @property
    def extent(self) -> Cell:
        """The text from its first part to its last."""
        return self.parts[0].up_to(self.parts[-1])


@dataclass(frozen=True)
class Page:
    """Text in one language, with the sites that its container has already found in it.

    Any `notation` and `notes` are for everything that is read from it.
    """

    source: Source
    sites: tuple[Site, ...] = ()
    notation: str = ""
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Candidate:
    """One matrix or state, cut into cells, with all that the input says beside it.

    `relations` are the equations beside it whose left side is not a name. `factor` is what
    multiplies a grid or a list, as one expression such as ``(1/2)*1/sqrt(3)``, or else empty.
    """

    notation: str
    body: Grid | Product | Kets | Amplitudes | NDArray[Any]
    is_latex: bool = False
    definitions: tuple[Definition, ...] = ()
    relations: tuple[Formula, ...] = ()
    factor: str = ""


@dataclass(frozen=True)
class Entries:
    """What the grammar makes of a candidate: the matrix, and where each entry is written.

    `used` has the value of each definition and relation that the matrix rests on, or that a note
    speaks of. `given` has the relations, each as an expression that is zero. `faults` names the
    terms of a product that are not bilinear. `value` reads one more text as the entries were read.
    A product has the components of its second factor in `columns`, and each row's `terms`.
    """

    matrix: Matrix
    grid: Grid
    notes: tuple[str, ...] = ()
    used: tuple[Cell, ...] = ()
    given: tuple[Expression, ...] = ()
    faults: tuple[str, ...] = ()
    value: Callable[[str], Expression] | None = None
    columns: tuple[str, ...] = ()
    terms: tuple[tuple[Cell, ...], ...] = ()

"""The values that one stage of the reader hands to the next.

A `Source` is the text of an input. A container finds `Candidate`s in it, each made of `Cell`s,
with the `Definition`s that stand beside it. The grammar turns a candidate into `Entries`.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from drsp_alg.errors import InputError
from drsp_alg.matrices.matrix import IntArray, Matrix

if TYPE_CHECKING:
    from drsp_alg.matrices.expression import Expression

NOWHERE = -1
"""The place of a cell that the input does not write."""


def quote(text: str, limit: int = 40) -> str:
    """A short, printable excerpt for a message."""
    short = " ".join(text[: 4 * limit].split())
    short = short if len(short) <= limit else short[: limit - 3] + "..."
    return '"' + "".join(c if c.isprintable() else ascii(c)[1:-1] for c in short) + '"'


class Span(NamedTuple):
    """The characters from `start` up to `end`."""

    start: int
    end: int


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
    def span(self) -> Span:
        """Where it stands in the original."""
        return self.source.locate(Span(self.start, self.end))

    @property
    def line(self) -> int:
        """The line of the original on which it starts, counted from 1 as editors do."""
        before = self.source.original[: self.span.start]
        return (before.count("\n") or before.count("\r")) + 1

    def part(self, start: int, end: int) -> Cell:
        """The cell that says ``self.text[start:end]``."""
        return Cell(self.source, self.start + start, self.start + end)

    def stripped(self) -> Cell:
        """Without the white space at its ends."""
        text = self.text
        start = len(text) - len(text.lstrip())
        return self.part(start, start + len(text.strip()))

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
    `columns` has the components of a product's second factor.
    """

    matrix: Matrix
    grid: Grid
    notes: tuple[str, ...] = ()
    used: tuple[Cell, ...] = ()
    given: tuple[Expression, ...] = ()
    faults: tuple[str, ...] = ()
    value: Callable[[str], Expression] | None = None
    columns: tuple[str, ...] = ()

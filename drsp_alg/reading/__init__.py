"""The one reader of matrices.

Text goes: clean -> find the rows -> cut into cells -> drop the margins -> read the entries.
"""

import os
import re
from dataclasses import dataclass, field, replace
from typing import Literal, TypedDict, Unpack

from drsp_alg.errors import InputError
from drsp_alg.matrices.matrix import Matrix
from drsp_alg.reading.brackets import find_brackets
from drsp_alg.reading.entries import read_entries
from drsp_alg.reading.grid import Grid, build_grid
from drsp_alg.reading.headers import drop_margins
from drsp_alg.reading.kets import find_kets
from drsp_alg.reading.latex import find_latex, without_furniture
from drsp_alg.reading.lines import find_lines, without_r_indices, without_row_names
from drsp_alg.reading.objects import find_object
from drsp_alg.reading.opening import MAX_BYTES, UndecodableError, decode, read_bytes
from drsp_alg.reading.options import ReadOptions
from drsp_alg.reading.source import clean

__all__ = ["ReadOptions", "Reading", "decode", "parse", "read", "read_file", "read_text"]


@dataclass(frozen=True)
class Reading:
    """A matrix, how it was read, and what is needed to write it back as it came."""

    matrix: Matrix
    summary: str
    text: str = field(repr=False)
    grid: Grid = field(repr=False)
    options: ReadOptions
    as_table: bool = False
    line: int = 1
    given: tuple[()] = ()
    faults: tuple[str, ...] = ()

    def again(self, options: ReadOptions) -> "Reading":
        """The same input under other options."""
        return read_text(self.text, options, as_table=self.as_table)

    def edited(self, text: str) -> "Reading":
        """The matrix at the same place in an edited copy of the text."""
        return read_text(text, self.options, as_table=self.as_table)


@dataclass(frozen=True)
class Found:
    """One of the matrices in a file: its reading, or else why it was not read."""

    line: int
    reading: Reading | None = None
    refusal: InputError | None = None


class _Choices(TypedDict, total=False):
    zero: Literal["symbol", "number"]
    numbers: bool
    header: bool
    labels: bool
    shape: tuple[int, int]
    real: tuple[str, ...]
    imaginary: str


def _find_grid(original: str, options: ReadOptions, *, as_table: bool) -> Grid:
    layout = find_object(original.replace("\ufeff", " "))
    if layout is None:
        text, notes = without_r_indices(without_furniture(clean(original)))
        # A PDF paste puts the subscript of a conjugate on the next line.
        if "∗" in text:
            text = re.sub(r"(?<=[^\W\d]∗) ?\n(?=\d)", lambda gap: "\u2060" * len(gap[0]), text)
        if kets := find_kets(text):
            return kets
        layout = find_latex(text)
        if layout is None:
            text, names = (text, []) if options.labels is False else without_row_names(text)
            options = replace(options, labels=False) if names else options
            layout = find_brackets(text) or find_lines(text)
            notes += names
        layout.notes.extend(notes)
    return drop_margins(build_grid(layout, options.shape), options, as_table=as_table)


def read_text(text: str, options: ReadOptions, *, as_table: bool = False) -> Reading:
    """Read the one matrix in `text`. A multiplication table is never expected to hold zeros."""
    if not isinstance(text, str):
        raise InputError(f"text must be a string, got {type(text).__name__}")
    if len(text) > MAX_BYTES:
        raise InputError(f"the text is too large: the limit is {MAX_BYTES} characters")
    options = options.with_directive(text)
    grid = _find_grid(text, options, as_table=as_table)
    if grid.notation == "kets" and options.zero is None:
        options = replace(options, zero="number", numbers=True)
    matrix, notes = read_entries(grid, options, as_table=as_table)
    rows, columns = matrix.shape
    summary = f"Read {rows} x {columns} from {grid.notation}: {'; '.join([*notes, *grid.notes])}."
    return Reading(matrix, summary, text, grid, options, as_table)


def read_file(
    path: str | os.PathLike[str], options: ReadOptions, *, as_table: bool = False
) -> Reading:
    """Read the one matrix in a file, or in standard input for ``-``."""
    data = read_bytes(path)
    try:
        text = decode(data, options.encoding)
    except UndecodableError as error:
        if options.encoding is not None or b"\0" in data:
            raise
        # The code page does not matter if it only affects a title or a comment.
        try:
            return read_text(data.decode("utf-8-sig", "replace"), options, as_table=as_table)
        except InputError:
            raise error from None
    del data
    return read_text(text, options, as_table=as_table)


def read_all(
    path: str | os.PathLike[str], options: ReadOptions, *, as_table: bool = False
) -> list[Found]:
    """Every matrix in a file, in order."""
    reading = read_file(path, options, as_table=as_table)
    return [Found(reading.line, reading)]


def parse(text: str, **choices: Unpack[_Choices]) -> Matrix:
    """The matrix in `text`, in any notation of docs/reading.md.

    The keywords are the command line's flags, and settle what would otherwise be inferred:
    `zero`, `numbers`, `header`, `labels`, `shape`, `real` and `imaginary`.

    >>> parse("[a b; -b a]").entries()
    [['a', 'b'], ['-b', 'a']]
    """
    return read_text(text, ReadOptions(**choices)).matrix


def read(
    path: str | os.PathLike[str], *, encoding: str | None = None, **choices: Unpack[_Choices]
) -> Matrix:
    """The matrix in a file. The keywords are those of `parse`, and `encoding`."""
    return read_file(path, ReadOptions(encoding=encoding, **choices)).matrix

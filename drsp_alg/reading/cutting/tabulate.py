"""The steps from a site's rows to the grid of a matrix, and what only looks like one."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drsp_alg.errors import InputError
from drsp_alg.reading.cutting.margins import drop_margins
from drsp_alg.reading.cutting.rectangle import cut_rows, refuse_excess, sizes_for
from drsp_alg.reading.cutting.spreadsheets import as_typed, drop_totals_and_units, refuse_errors
from drsp_alg.reading.meaning.tokens import tidy
from drsp_alg.reading.options import ReadOptions
from drsp_alg.reading.stages import NOWHERE, Cell, Grid, Rows, Source
from drsp_alg.reading.text.prose import words

_FEW = 4096


def _spelled(value: Any) -> str:
    """A number in the fewest digits that tell it from every other of its type."""
    if isinstance(value, np.complexfloating):
        real, imaginary = _spelled(value.real), _spelled(value.imag)
        return f"{real}+{imaginary}*i".replace("+-", "-") if value.imag else real
    return str(value + 0 if isinstance(value, np.number) else value)


def array_grid(array: NDArray[Any], shape: tuple[int, int] | None) -> Grid:
    """The entries of a NumPy array, spelled as a text file would have them."""
    if array.dtype.kind not in "iufcU" or not array.size:
        raise InputError(f"the array must hold numbers or names, got {array.size} of {array.dtype}")
    if array.ndim != 2 and not (shape or array.ndim == 1):
        raise InputError(f"the array must have two dimensions, got the shape {array.shape}")
    refuse_excess(array.size, 0)
    if shape or array.ndim == 1:
        array = array.reshape(sizes_for(array.size, shape))
    values = np.unique(array)
    refuse_excess(array.size, len(values))
    codes = np.minimum(np.searchsorted(values, array), len(values) - 1).astype(np.int32) + 1
    texts = ["", *map(_spelled, values)]
    places = np.broadcast_to(np.int32(NOWHERE), codes.shape)
    return Grid(texts, codes, places, lambda _: Cell(Source(""), 0, 0))


def reshaped(grid: Grid, shape: tuple[int, int] | None) -> Grid:
    """The same cells, row by row, in `shape` if that is given."""
    sizes = sizes_for(grid.codes.size, shape or grid.codes.shape)
    return replace(grid, codes=grid.codes.reshape(sizes), places=grid.places.reshape(sizes))


def _refuse_lookalikes(grid: Grid, notation: str) -> None:
    """Grids that would read as a matrix, but not as the one that was meant."""
    if notation == "text" and grid.codes.shape[1] % 2 == 0 and grid.codes.size > 4:
        letters, digits = (
            {grid.texts[k] for k in grid.codes[:8, first::2].flat} for first in (0, 1)
        )
        if all(map(str.isdecimal, digits)) and all(
            tidy(it).strip("+-'").isalpha() for it in letters
        ):
            raise grid.fault(int(grid.codes[0, 1]), "join each subscript to its letter, as in x1")
    top = grid.select(slice(_FEW // grid.codes.shape[1] + 2), slice(None))
    used = top.used()
    names = [code for code in used if not re.search(r"[(*^]", grid.texts[code])]
    wordy = [code for code in names if words(grid.texts[code]) and words(tidy(grid.texts[code]))]
    if wordy and len(used) == grid.codes.size and not any("-" in text for text in grid.texts):
        raise grid.fault(wordy[0], "this looks like prose; if it is a matrix, give its --shape")
    is_word = np.isin(top.codes, wordy)
    is_square = len(grid.codes) == grid.codes.shape[1]
    for column in np.flatnonzero(is_word.all(axis=0)).tolist():
        is_last = column == grid.codes.shape[1] - 1
        if not is_word.any(axis=0).all() and (is_last or not is_square):
            which = "the last" if is_last else "this"
            raise grid.fault(int(grid.codes[0, column]), f"{which} column holds remarks: remove it")


def _refuse_more_margins(grid: Grid, *, has_header: bool) -> None:
    """Beside a header and a square of numbers, a line without a number is no line of entries."""
    is_tall = len(grid.codes) > grid.codes.shape[1]
    codes, what = (
        (grid.codes, "a row of units") if is_tall else (grid.codes.T, "a column of labels")
    )
    extra = len(codes) - codes.shape[1]
    suspect = (2 - has_header,) if is_tall else (1, 2) * has_header
    if extra not in suspect or codes.shape[1] < 2:
        return
    above, below = ({grid.texts[k] for k in it.flat} for it in np.split(codes[:9], [extra]))
    are_numbers = all(re.fullmatch(r"[-+]?[\d.]+(?:[eE][-+]?\d+)?", text) for text in below)
    if (
        are_numbers
        and len(below) > 2
        and not any(re.search(r"(?<![\w^])\d|^-\w", it) for it in above)
    ):
        raise grid.fault(int(codes[extra - 1, 0]), f"this looks like {what}: remove it")


def tabulate(
    rows: Rows, notation: str, options: ReadOptions, *, as_table: bool
) -> tuple[Grid, list[str]]:
    """The entries of these rows, and notes on everything that was dropped from them."""
    grid, notes = cut_rows(rows, options.shape)
    refuse_errors(grid)
    grid, extras = drop_totals_and_units(grid)
    grid, respellings = as_typed(grid)
    grid, margins = drop_margins(grid, options, as_table=as_table)
    if options.shape is None:
        _refuse_lookalikes(grid, notation)
        _refuse_more_margins(grid, has_header=any("header" in note for note in margins))
    return grid, [*notes, *margins, *extras, *respellings]

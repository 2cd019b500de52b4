"""The amplitudes of a state: one row or one column, under any header and beside any labels."""

import re

from drsp_alg.errors import InputError
from drsp_alg.reading.cutting.spreadsheets import ERROR_CAUSE, is_error
from drsp_alg.reading.stages import Amplitudes, Cell, Rows, quote
from drsp_alg.reading.text.prose import is_prose, words
from drsp_alg.reading.text.separators import BINARY, PADDED, cut, is_padded

_LONE_IMAGINARY = re.compile(r"\s[-+][0-9.]+(?:e[-+]?[0-9]+)?[ij]", re.IGNORECASE)
_ONLY_A_FACTOR = re.compile(r"\\?(?:sqrt|cos|sin|exp|cdot|times)|√|.+[-+*/^]|[*/^].+")
_PARTS = re.compile(r"(?i)(?:re|real|mag\w*|abs|modulus)\b.* (?:im|imag\w*|phase|arg)\b.*")
_HEADING = re.compile(
    r"(?!(?:[ijIe]|pi|nan|inf)\Z)[^\W\d][\w .]*+(?:[\[(]\w*[\])])?", re.IGNORECASE
)


def _spaced(line: Cell) -> list[Cell]:
    """Spaces separate amplitudes only where each word is one: not in 1 + i, nor in 0.6 +0.8i."""
    text = line.text
    if is_padded(text):
        return cut(line, PADDED)
    cells = cut(line, BINARY)
    has_factors = any(_ONLY_A_FACTOR.fullmatch(cell.text) for cell in cells)
    return [line.stripped()] if has_factors or _LONE_IMAGINARY.search(text) else cells


def _fields(line: Cell, separator: str | None) -> list[Cell]:
    """The cells of one line. One separator at its end leaves no empty cell."""
    marks = separator or (";\t," if re.search(r"\d,\d+\t", line.text) else ";,\t")
    for mark in marks:
        if len(cells := cut(line, mark)) > 1:
            return cells[: len(cells) - (not cells[-1].text)]
    return [line.stripped()] if separator else _spaced(line)


def _bare(cell: Cell) -> str:
    return cell.text.strip("\"'$ ")


def _are_labels(cells: list[Cell], *, counting: bool) -> bool:
    """Do these name the basis states in their order, by their bits or else by a count?"""
    labels = [re.sub(r"\\(?:ket|rangle)|[|>⟩{}:]", "", _bare(cell)).strip() for cell in cells]
    bits = (len(cells) - 1).bit_length()
    is_marked = bits > 1 or labels != [_bare(cell) for cell in cells]
    if is_marked and labels == [f"{k:0{bits}b}" for k in range(len(cells))]:
        return True
    counts = ([str(k + first) for k in range(len(cells))] for first in (0, 1))
    return counting and labels in counts


def _is_header(row: list[Cell], below: list[list[Cell]]) -> bool:
    filled = [cell for cell in row if _bare(cell)]
    if any(is_error(cell.text) for cell in row):
        return False
    if len(row) == 1 and (len(below) + 1).bit_count() == 1 and not words(row[0].text):
        return False  # With it, the column has as many amplitudes as a state does.
    if words(row[0].text) and not words(below[-1][-1].text) and "(" not in row[0].text:
        return not any(re.search(r"\A-|\d\.\d", cell.text) for cell in row)
    if any(_HEADING.fullmatch(_bare(cell)) for cell in below[0][-1:]):
        return False
    if all(_HEADING.fullmatch(_bare(cell)) or is_prose(cell.text) for cell in filled):
        return True
    if len(filled) == 1 < len(row) and _bare(filled[0]) == "0" and len(below) > 1:
        return _are_labels([line[0] for line in below], counting=True)  # as pandas writes a column
    return len(below) == 1 and len(filled) > 1 and _are_labels(filled, counting=len(filled) > 2)


def _without_margins(rows: list[list[Cell]]) -> tuple[list[list[Cell]], list[str]]:
    notes = []
    widest = max(map(len, rows))
    filled = [k for k in range(widest) if any(k < len(row) and _bare(row[k]) for row in rows)]
    if len(rows) > 1 and filled:
        rows = [[row[k] for k in filled if k < len(row)] or row[:1] for row in rows]
    while len(rows) > 1 and _is_header(rows[0], rows[1:]):
        if _PARTS.fullmatch(" ".join(map(_bare, rows[0]))):
            raise InputError("the columns are parts of numbers: write each amplitude as 0.6+0.8i")
        notes.append(f"Dropped the header {quote(' '.join(cell.text for cell in rows[0]))}.")
        rows = rows[1:]
    while len(rows) > 1 and is_prose(rows[-1][0].up_to(rows[-1][-1]).text):
        notes.append(f"Dropped the last line {quote(rows[-1][0].up_to(rows[-1][-1]).text)}.")
        rows = rows[:-1]
    labels = [row[0] for row in rows]
    is_labelled = len(rows) > 1 and all(len(row) == 2 for row in rows)
    if is_labelled and _are_labels(labels, counting=bool(notes)):
        notes.append(f"Dropped the labels {quote(' '.join(cell.text for cell in labels))}.")
        rows = [row[1:] for row in rows]
    return rows, notes


def _lines(rows: Rows) -> list[Cell]:
    """A line that ends in a comma goes on in the next, as does any line of a printed list."""
    lines = [line for line in rows.lines if line.text.strip(",; \t\"'|")]
    if not lines or rows.separator in ("&", "|"):
        return lines
    whole = lines[0].up_to(lines[-1])
    has_row_ends = len(lines) > 1 and lines[0].source.text[lines[0].end] != "\n"
    if rows.enclosed and not has_row_ends and "," not in whole.text:
        return [whole]
    is_wrapped = all(re.search(r"[^,\s],\s*\Z", line.text) for line in lines[:-1])
    return [whole] if is_wrapped and not words(lines[0].text) and lines[0].text[0] != "," else lines


def amplitudes(rows: Rows) -> tuple[Amplitudes, list[str]]:
    """The cells of one row or one column. A table could be read in several ways."""
    lines = _lines(rows)
    if not lines:
        raise InputError("the state is empty")
    separator = rows.separator if rows.separator in ("&", "|") else None
    table, notes = _without_margins([_fields(line, separator) or [line] for line in lines])
    cells = [cell for row in table for cell in row]
    for place, cell in enumerate(cells):
        if is_error(cell.text):
            raise InputError(f"amplitude {place}, {cell.text!r}: it is {ERROR_CAUSE}")
    if len(table) > 1 and (wide := next((row for row in table if len(row) > 1), None)):
        raise InputError(
            f"amplitude {table.index(wide)} is {len(wide)} values, from {wide[0].text!r:.40}, "
            "but the amplitudes must be one row or one column. Write decimals with a point, and a "
            "complex number as 0.6+0.8i"
        )
    for place, cell in enumerate(cells):
        if re.fullmatch(r"[-+]?\d+,\d+", _bare(cell)):
            raise InputError(f"amplitude {place} has a decimal comma: write decimals with a point")
    original = lines[0].source.original[slice(*cells[0].up_to(cells[-1]).span)]
    if len(table) > 1 and re.search(r'\n[ \t",;]*+\r?\n', original):
        notes.append("Blank lines were skipped, not read as zeros.")
    return Amplitudes(tuple(cells)), notes

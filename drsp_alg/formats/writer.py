"""Matrices as text that reads back the same."""

import csv
import io
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from drsp_alg.errors import InputError
from drsp_alg.matrices.matrix import Matrix
from drsp_alg.matrices.names import key
from drsp_alg.matrices.spelling import imaginary_letter
from drsp_alg.reading import ReadOptions, read_text

STYLES = ("text", "latex", "csv", "json")

_AMSMATH_COLUMNS = 10
_MAX_CELLS_READ_BACK = 2**14
_PLAIN = re.compile("a(0|[1-9][0-9]*)")
"""The names in our own designs. They leave the reader nothing to infer."""


def _aligned(rows: list[list[str]], separator: str) -> list[str]:
    widths = [max(len(row[place]) for row in rows) for place in range(len(rows[0]))]
    return [separator.join(map(str.rjust, row, widths)) for row in rows]


def _latex(rows: list[list[str]]) -> str:
    body = " \\\\\n".join(_aligned(rows, " & "))
    if len(rows[0]) <= _AMSMATH_COLUMNS:
        return f"\\begin{{pmatrix}}\n{body}\n\\end{{pmatrix}}\n"
    columns = f"*{{{len(rows[0])}}}{{r}}"
    return f"\\left(\\begin{{array}}{{{columns}}}\n{body}\n\\end{{array}}\\right)\n"


def _as_spreadsheet_text(cell: str) -> str:
    """A leading space keeps a spreadsheet from taking -a1 for a formula, or -0 for 0."""
    is_number = cell[1:].isdecimal() and cell[1] != "0"
    return " " + cell if cell[0] in "=+-@" and not is_number else cell


def _csv(rows: list[list[str]]) -> str:
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows(map(_as_spreadsheet_text, r) for r in rows)
    return stream.getvalue()


def _write(rows: list[list[str]], style: str, directive: str) -> str:
    if style == "json":
        body = "[" + ",\n ".join(json.dumps(row, ensure_ascii=False) for row in rows) + "]"
        return (f'{{"drsp": "{directive}", "matrix":\n{body}}}' if directive else body) + "\n"
    comment = f"{'%' if style == 'latex' else '#'} drsp: {directive}\n" if directive else ""
    if style == "text":
        return comment + "\n".join(_aligned(rows, "  ")) + "\n"
    return comment + (_latex(rows) if style == "latex" else _csv(rows))


def _directives(matrix: Matrix) -> Iterator[str]:
    """First none; then the settings that leave the reader nothing to infer."""
    yield ""
    options = ReadOptions(header=False, labels=False, shape=matrix.shape)
    if matrix.expressions is None:
        options = replace(options, zero="symbol" if "0" in matrix.names else "number")
        yield options.directive()
        yield replace(options, imaginary="none").directive()
        return
    unit = imaginary_letter(matrix.expressions)
    options = replace(options, numbers=True, imaginary=unit if len(unit) == 1 else "none")
    variables = {variable for value in matrix.expressions for variable in value.variables}
    if any(variable.is_complex for variable in variables):
        real = sorted(key(variable.name) for variable in variables if not variable.is_complex)
        options = replace(options, real=tuple(real))
    yield options.directive()


def render(matrix: Matrix, style: str) -> str:
    """The matrix as "text", "latex", "csv" or "json", ending in a newline.

    Where the reader would infer something else, a first line ``drsp: ...`` settles it.

    >>> print(render(Matrix.from_numpy([[1, 2], [-2, 1]]), "text"), end="")
     1  2
    -2  1
    """
    if style not in STYLES:
        raise InputError(f"style must be one of {', '.join(STYLES)}, got {style!r}")
    rows = matrix.entries(matrix.latex_names() if style == "latex" else None)
    if "0" in matrix.names and (matrix.signs < 0).any():
        rows = [["+0" if cell == "0" else cell for cell in row] for row in rows]
    if matrix.symbols.size > _MAX_CELLS_READ_BACK and all(map(_PLAIN.fullmatch, matrix.names)):
        return _write(rows, style, "")
    for directive in _directives(matrix) if all(matrix.names) else ():
        text = _write(rows, style, directive)
        with suppress(InputError):
            if read_text(text, ReadOptions()).matrix == matrix:
                return text
    raise InputError(
        "the matrix cannot be written so that it reads back the same: "
        "give its symbols names such as a, x1 or \\alpha_{01}"
    )

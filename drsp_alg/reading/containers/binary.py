"""Files that are not text: NumPy's .npy and .npz, Excel's .xlsx and MATLAB's .mat."""

import io
import re
import textwrap
import zipfile
from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element, iterparse

import numpy as np

from drsp_alg.errors import InputError
from drsp_alg.matrices.matrix import MAX_CELLS
from drsp_alg.reading.cutting.spreadsheets import ERROR_CAUSE
from drsp_alg.reading.opening import MAX_BYTES
from drsp_alg.reading.stages import Page, Site, Source, quote

_REFERENCE = re.compile(r"([A-Za-z]{1,3})[0-9]+")
_SIGNED_NAME = re.compile(r"[-+]\w*[A-Za-z]\w*")


def _array_pages(notation: str, arrays: Mapping[str, Any]) -> list[Page]:
    """A page for each array, and for each matrix of a stack. Single numbers are left out."""
    pages = []
    for name, array in arrays.items():
        stack = array if array.ndim == 3 and 1 < len(array) <= 4096 else [array]
        for index, item in enumerate(stack if array.size > 1 or len(arrays) == 1 else []):
            notes = [f"the array is {quote(name)}"] * bool(name)
            notes += [f"it is matrix {index} of a stack"] * (len(stack) > 1)
            others = " ".join(other for other in arrays if other != name)
            notes += [f"passed over the arrays {quote(others)}"] * bool(others)
            source = Source("")
            is_vector = max(item.shape, default=1) == item.size
            site = Site(
                notation, (source.whole(),), item, name, notes=tuple(notes), minor=is_vector
            )
            pages.append(Page(source, (site,)))
    return pages


def _numpy(data: bytes, suffix: str) -> list[Page]:
    try:
        loaded = np.load(io.BytesIO(data), allow_pickle=False)
        arrays = {"": loaded} if suffix == ".npy" else {name: loaded[name] for name in loaded.files}
        if not all(isinstance(array, np.ndarray) for array in arrays.values()):
            raise ValueError("a member that is not an array comes back as its bytes")
    except Exception:  # NumPy lets errors of many types out of a damaged header.
        raise InputError(
            f"the {suffix} file is damaged, or holds objects and not numbers"
        ) from None
    return _array_pages(f"a {suffix} file", arrays)


def _matlab(data: bytes) -> list[Page]:
    refusal = "the input is a MATLAB .mat file {}: export the matrix with writematrix"
    try:
        from scipy.io import loadmat, whosmat
    except ImportError:
        raise InputError(refusal.format("and SciPy is not installed")) from None
    try:
        listed = whosmat(io.BytesIO(data))
        names = [name for name, shape, _ in listed if np.prod(shape, dtype=float) <= MAX_CELLS]
        variables = loadmat(io.BytesIO(data), variable_names=names)
    except Exception:  # So does SciPy.
        raise InputError(refusal.format("that is damaged, or of version 7.3")) from None
    arrays = {name: variables[name] for name in names if isinstance(variables[name], np.ndarray)}
    arrays = {name: array for name, array in arrays.items() if array.dtype.kind in "iufc"}
    if not arrays:
        raise InputError(refusal.format("with no full array of numbers within the size limit"))
    return _array_pages("a MATLAB file", arrays)


def _filled_cells(sheet: bytes) -> Iterator[tuple[int, int, Element]]:
    """The row and column, from 1, of each cell with content. Either may be left to its place."""
    row = 0
    for _, line in iterparse(io.BytesIO(sheet)):
        if line.tag.rpartition("}")[2] != "row":
            continue
        row, column = int(line.get("r", row + 1)), 0
        for cell in line:
            reference = _REFERENCE.fullmatch(cell.get("r", ""))
            column = _column_number(reference[1].upper()) if reference else column + 1
            if len(cell):
                yield row, column, cell
        line.clear()


@cache
def _column_number(letters: str) -> int:
    return 26 * _column_number(letters[:-1]) + ord(letters[-1]) - ord("A") + 1 if letters else 0


def _count_formulas(sheet: bytes) -> int:
    """Refuse what calamine hides: it gives an error as an empty cell, a formula as its value."""
    formulas = rows = columns = 0
    for row, column, cell in _filled_cells(sheet):
        rows, columns = max(rows, row), max(columns, column)
        if rows * columns > 2 * MAX_CELLS:
            raise InputError("the sheet has more cells than the limit of 4096 x 4096")
        parts = {part.tag.rpartition("}")[2]: part.text or "" for part in cell}
        formula = parts.get("f")
        formulas += formula is not None
        if cell.get("t") == "e":
            cause = ERROR_CAUSE
        elif formula is not None and (_SIGNED_NAME.fullmatch(formula) or not parts.get("v")):
            cause = f"the spreadsheet formula ={formula[:40]}: enter it as text"
        else:
            continue
        place = cell.get("r") or f"{column} in row {row}"
        raise InputError(f"cell {place} of the workbook is {cause}")
    return formulas


def _written(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(Decimal(repr(value))))  # int(1e23) is not 10^23
    # A date is what a spreadsheet makes of 1/2, and must not be worked out as a difference.
    is_plain = isinstance(value, str | int | float)
    return " ".join(str(value).split()) if is_plain else f"<a date: {value}>"


def _workbook(data: bytes, archive: zipfile.ZipFile) -> list[Page]:
    from python_calamine import CalamineWorkbook

    sheets = (
        name for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)
    )
    formulas = sum(_count_formulas(archive.read(name)) for name in sheets)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        tables = {
            it: book.get_sheet_by_name(it).to_python(skip_empty_area=False)
            for it in book.sheet_names
        }
    except (KeyboardInterrupt, MemoryError):
        raise
    except BaseException:  # A panic in calamine's Rust code is no Exception.
        raise InputError("the .xlsx workbook is damaged") from None
    pages = []
    for name, table in tables.items():
        lines = ("\t".join(map(_written, row)) + "\n" for row in table)
        source = Source(textwrap.dedent("".join(lines)))
        notes = [f"the sheet is {quote(name)}"] * (len(tables) > 1)
        notes += ["formulas count as the values that were saved with them"] * bool(formulas)
        pages.append(Page(source, (), "a workbook", tuple(notes)))
    return pages


def unpack(data: bytes) -> list[Page]:
    """A page for each array or sheet."""
    if data.startswith(b"\x93NUMPY"):
        return _numpy(data, ".npy")
    if data.startswith(b"MATLAB"):
        return _matlab(data)
    if not data.startswith(b"PK"):
        kind = "an HDF5 file" if b"HDF" in data[:4] else "an old Excel or Word file"
        raise InputError(f"the input is {kind}: save the matrix as .xlsx, .npy or CSV")
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            raise InputError(f"the archive unpacks to more than the limit of {MAX_BYTES >> 20} MiB")
        names = archive.namelist()
        if "xl/workbook.xml" in names:
            return _workbook(data, archive)
    except (InputError, MemoryError):
        raise
    except Exception:  # zipfile and the XML parser report damage with errors of many types.
        raise InputError("the workbook or archive is damaged or encrypted") from None
    if names and all(name.endswith(".npy") for name in names):
        return _numpy(data, ".npz")
    if "word/document.xml" in names:
        raise InputError("the input is a Word document: copy its equation or table as text")
    raise InputError("the input is an archive, or a workbook that is not .xlsx: export it as CSV")

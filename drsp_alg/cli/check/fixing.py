"""``--fix``: the input with its repair, written only once it has been read back and checked."""

from dataclasses import replace
from pathlib import Path

from drsp_alg.cli.check.judging import Case
from drsp_alg.errors import InputError, InternalError
from drsp_alg.formats.files import write_text
from drsp_alg.formats.splice import splice
from drsp_alg.reading import ReadOptions, read_text

_TIES_TRIED = 8


def fitted(case: Case) -> Case:
    """Of equally small repairs of signs, put first one that has a place in the text."""
    reading, repair = case.reading, case.report.repair
    if repair is None or not repair.others or not reading.text:
        return case
    matrix, tied = reading.matrix, [repair.cells, *repair.others[:_TIES_TRIED]]
    for cells in tied:
        places = tuple((cell.row, cell.column) for cell in cells)
        signs = matrix.signs.copy()
        signs[tuple(zip(*places, strict=True))] *= -1
        mended = repair.matrix if cells is repair.cells else matrix.with_signs(signs)
        is_it = all(mended.entry(row, column) == entry for row, column, entry in cells)
        if is_it and splice(reading, mended, places, as_table=case.request.as_table)[1]:
            others = tuple(it for it in (repair.cells, *repair.others) if it is not cells)
            repair = replace(repair, cells=cells, matrix=mended, others=others)
            return replace(case, report=replace(case.report, repair=repair, suspects=places))
    return case


def save(path: Path, case: Case) -> tuple[bool, str]:
    """Whether a file was written, and a sentence that says what was done."""
    reading, request, report = case.reading, case.request, case.report
    if report.orthogonal:
        write_text(path, splice(reading, reading.matrix, [], as_table=request.as_table)[0])
        return True, f"Wrote {path}: there was nothing to mend."
    if report.repair is None:
        return False, f"Did not write {path}: there is no repair."
    as_table = request.as_table
    text, in_place = splice(reading, report.repair.matrix, report.suspects, as_table=as_table)
    try:
        if in_place:
            again = reading.edited(text)
        else:  # The bare matrix has lost the equations that stood beside it.
            again = read_text(text, ReadOptions(), as_table=as_table)
            request = replace(request, given=(*request.given, *reading.given))
        passes = request.passes(again)
    except InputError as error:
        return False, f"Did not write {path}: the mended text could not be checked: {error}."
    if again.faults:
        return False, f"Did not write {path}: the repair leaves a part of the formulas wrong."
    if not passes:
        raise InternalError("the mended text failed its re-check")
    write_text(path, text)
    how = "" if in_place else " as the bare matrix"
    return True, f"Wrote {path}{how}; it was read back and passes the check."

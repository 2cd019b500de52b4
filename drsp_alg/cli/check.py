"""``drsp check``: is this signed matrix orthogonal? If not, which cell is wrong?"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from textwrap import shorten

import click

from drsp_alg.cli.output import json_option, output_option, print_json, say
from drsp_alg.cli.picture import draw, explain_refutation
from drsp_alg.cli.source import Reading, ReadOptions, load, reads_matrix, table_option
from drsp_alg.errors import InputError, InternalError
from drsp_alg.formats.files import check_outputs, write_text
from drsp_alg.matrices.matrix import Matrix
from drsp_alg.reading import read_text
from drsp_alg.signing.check import Report, check, is_orthogonal
from drsp_alg.signing.repair import Repair

_LISTED = 12
_NORMS_LISTED = 3
_LONGEST_SUM = 200
_CELLS_REREAD = 256


@click.command()
@click.argument("file")
@table_option
@output_option("--fix", "Save the mended matrix, written as FILE is.")
@json_option
@reads_matrix
def command(file: str, table: bool, fix: Path | None, json: bool, reader: ReadOptions) -> bool:
    """Is this matrix orthogonal? If not, which cell is wrong?

    FILE holds a signed matrix; - is standard input. The exit code is the verdict on FILE,
    with or without --fix.
    """
    check_outputs([fix], [file])
    reading = load(file, reader, as_table=table)
    report = check(reading.matrix, as_table=table)
    saved = None if fix is None else _save(fix, reading, report, table)
    caveats = [] if table else _caveats(reading, report.orthogonal)
    if json:
        fixed = str(fix) if fix and (report.orthogonal or report.repair) else None
        read_as = " ".join([reading.summary, *caveats])
        print_json({**_as_json(report), "fixed": fixed, "read_as": read_as})
        return report.orthogonal
    for paragraph in reading.summary, *caveats:
        say(paragraph)
    if report.judged_by == "rows":
        say("It is wider than tall, so it is judged by its rows.")
    print()
    if report.orthogonal:
        say(_approval(report, reading.matrix, table))
    else:
        _print_failure(report, reading.matrix, table)
    if saved:
        say(saved)
    return report.orthogonal


def _other_readings(reading: Reading) -> Iterator[tuple[ReadOptions, str]]:
    """What else the input may mean, where no flag has settled it."""
    matrix, options = reading.matrix, reading.options
    variables = {v for value in matrix.expressions or () for v in value.variables}
    conjugated = {variable.name for variable in variables if variable.is_conjugate}
    names = sorted({variable.name for variable in variables if variable.is_complex} - conjugated)
    if names and options.real is None:
        yield replace(options, real=tuple(names)), f"for real {', '.join(names)} (--real)"
    if matrix.expressions is not None or matrix.symbols.size > _CELLS_REREAD:
        return
    letters = [name for name in matrix.names if not name.isdecimal()]
    if letters in (["i"], ["j"], ["I"]) and options.imaginary is None:
        unit = letters[0]
        yield replace(options, imaginary=unit), f"if {unit} is imaginary (--imaginary {unit})"
    elif len(letters) < len(matrix.names) > 1 and options.numbers is None:
        yield replace(options, numbers=True), "if integers are numbers (--numbers)"


def _caveats(reading: Reading, orthogonal: bool) -> list[str]:
    """A warning for each other reading that would reverse the verdict."""
    caveats = []
    for options, meaning in _other_readings(reading):
        # A value for a real symbol cannot spoil an identity; only an imaginary one can.
        if orthogonal and options.imaginary == reading.options.imaginary:
            continue
        with suppress(InputError):
            if is_orthogonal(read_text(reading.text, options).matrix) != orthogonal:
                verdict = "not orthogonal" if orthogonal else "orthogonal"
                caveats.append(f"The verdict depends on this reading: it is {verdict} {meaning}.")
    return caveats


def _save(path: Path, reading: Reading, report: Report, table: bool) -> str:
    """Write the mended matrix once it has been read back and checked, and say what was done."""
    if report.orthogonal:
        write_text(path, reading.text)
        return f"Wrote {path}: there was nothing to mend."
    if report.repair is None:
        return f"Did not write {path}: there is no repair."
    from drsp_alg.formats.splice import splice

    text, in_place = splice(reading, report.repair.matrix, report.suspects, as_table=table)
    options = replace(reading.options if in_place else ReadOptions(), encoding=None)
    if not is_orthogonal(read_text(text, options, as_table=table).matrix, as_table=table):
        raise InternalError("the mended text failed its re-check")
    write_text(path, text)
    how = "" if in_place else " as the bare matrix"
    return f"Wrote {path}{how}; it was read back and passes the check."


def _as_json(report: Report) -> dict[str, object]:
    repair = report.repair and {
        "cells": [cell._asdict() for cell in report.repair.cells],
        "minimal": report.repair.minimal,
        "unique": report.repair.unique,
    }
    return {
        "orthogonal": report.orthogonal,
        "special": report.special,
        "rows": report.rows,
        "columns": report.columns,
        "judged_by": report.judged_by,
        "failing_pairs": report.failing_pairs,
        "unequal_norms": report.unequal_norms,
        "repair": repair,
        "unsignable": report.unsignable,
        "refutation": report.refutation,
        "valid_as_table": report.valid_as_table,
    }


def _formula_size(matrix: Matrix) -> str:
    return f"[{matrix.shape[0]}, {matrix.shape[1]}, {len(matrix.names)}]"


def _approval(report: Report, matrix: Matrix, table: bool) -> str:
    if table:
        text = f"Valid: the table is a sums-of-squares formula of size {_formula_size(matrix)}."
    else:
        text = (
            f"Orthogonal: the {report.judged_by} are pairwise orthogonal and of equal norm, "
            "for all values of the symbols."
        )
    return text + " It is special orthogonal (Definition 1)." * report.special


def _print_list(lines: list[str], total: int) -> None:
    for line in lines:
        say(line, indent=2, hang=2)
    if total > len(lines):
        say(f"and {total - len(lines)} more (--json lists them all)", indent=2)


def _print_defects(report: Report, table: bool) -> None:
    lines, pairs, norms = report.judged_by, report.failing_pairs, report.unequal_norms

    def product(c: int, d: int) -> str:
        return shorten(report.inner_product(c, d), _LONGEST_SUM, placeholder=" ...")

    if pairs:
        key = " (x<r> stands for row r)" if table else ""
        say(f"Inner products that are not zero{key}:")
        _print_list([f"{lines} {c}, {d}: {product(c, d)}" for c, d in pairs[:_LISTED]], len(pairs))
    if norms:
        count = report.rows if lines == "rows" else report.columns
        usual = sorted(set(range(count)) - set(norms))[:1]
        say("Squared norms that differ:" if usual else "Squared norms that lack a term:")
        listed = [f"{lines[:-1]} {c}: {product(c, c)}" for c in norms[:_NORMS_LISTED]]
        _print_list(listed, len(norms))
        _print_list([f"the usual, as in {lines[:-1]} {c}: {product(c, c)}" for c in usual], 0)


def _print_repair(repair: Repair, matrix: Matrix) -> None:
    count = len(repair.cells)
    size = "one cell" if count == 1 else f"{count} changes of sign"
    if not repair.minimal:
        rank = "fewer may do"
    elif repair.unique:
        rank = "no other single cell will do" if count == 1 else "the fewest, and no others tie"
    elif repair.ties > 1:
        rank = f"{'the fewest, but ' * (count > 1)}{repair.ties} such repairs were found to tie"
    else:
        rank = f"{'the fewest, but ' * (count > 1)}others may tie"
    say(f"Repair, {size} ({rank}):")
    changes = [
        f"row {row}, column {column}: {matrix.entry(row, column)} should be {entry}"
        for row, column, entry in repair.cells[: 2 * _LISTED]
    ]
    _print_list(changes, count)


def _print_failure(report: Report, matrix: Matrix, table: bool) -> None:
    say("Not a sums-of-squares formula." if table else "Not orthogonal.")
    if report.valid_as_table:
        size = _formula_size(matrix)
        say(f"It is valid as a multiplication table, a formula of size {size}: see --table.")
    print()
    if not report.refutation:
        draw(matrix, () if report.valid_as_table else set(report.suspects))
        print()
    _print_defects(report, table)
    print()
    if report.repair:
        _print_repair(report.repair, matrix)
    elif report.unsignable:
        say(f"No choice of signs can help: {report.unsignable}.")
        if report.refutation:
            print()
            explain_refutation(matrix, report.refutation)
        else:
            say("No change to one cell was found to mend it either.")
    else:
        say("No repair was found in one cell or in a few signs. A larger one may exist.")

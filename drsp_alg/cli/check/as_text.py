"""The answers of ``drsp check`` in words."""

import shlex
from collections.abc import Sequence
from math import ceil, log10

import numpy as np

from drsp_alg.cli.check.judging import Case, Entry
from drsp_alg.cli.output import say
from drsp_alg.cli.picture import draw, explain_refutation, shortened
from drsp_alg.matrices.matrix import Matrix
from drsp_alg.matrices.of_numbers import has_decimals
from drsp_alg.signing.check import Report
from drsp_alg.signing.repair import Cell, Repair

_LISTED = 12
_NORMS_LISTED = 3
_LONGEST_ENTRY = 160
_CELLS_IN_A_TIE = 4


def _print_list(lines: Sequence[str], total: int = 0) -> None:
    for line in lines:
        say(line, indent=2, hang=2)
    if total > len(lines):
        say(f"and {total - len(lines)} more (--json lists them all)", indent=2)


def _print_conditions(title: str, conditions: Sequence[str]) -> None:
    if conditions:
        say(title)
        shown = [shortened(it, _LONGEST_ENTRY) for it in conditions[:_LISTED]]
        _print_list(shown, len(conditions))


def _formula_size(matrix: Matrix) -> str:
    return f"[{matrix.shape[0]}, {matrix.shape[1]}, {len(np.unique(matrix.symbols))}]"


def _approval(case: Case) -> str:
    report, matrix = case.report, case.reading.matrix
    claim = f"the {report.judged_by} are pairwise orthogonal and of equal norm"
    if case.request.as_table:
        text = f"Valid: the table is a sums-of-squares formula of size {_formula_size(matrix)}."
    elif report.tolerance and report.deviation:
        text = (
            f"Orthogonal within the tolerance {report.tolerance:g}, but not exactly: the largest "
            f"defect is {report.deviation:.3g} of the squared norm."
        )
    elif report.given or report.assumptions:
        text = f"Orthogonal: {claim}, for all values of the symbols that meet the conditions below."
    elif report.deviation is None:
        text = f"Orthogonal: {claim}, for all values of the symbols."
    else:
        text = f"Orthogonal: {claim}, exactly."
    return text + " It is special orthogonal (Definition 1)." * report.special


def _denial(case: Case) -> str:
    report = case.report
    if case.request.as_table:
        return "Not a sums-of-squares formula."
    if report.tolerance:
        return f"Not orthogonal, even within the tolerance {report.tolerance:g}."
    return "Not orthogonal, even under the conditions below." if report.given else "Not orthogonal."


def _print_deviation(report: Report) -> None:
    if not report.deviation:
        return
    size = f"The largest defect is {report.deviation:.3g} of the squared norm."
    if report.rounding:
        enough = 10.0 ** ceil(log10(report.deviation * 1.001))
        size += (
            " That is only what rounding the entries would cause. Decimals are taken as exact; "
            f"with --tolerance {enough:g} the matrix passes."
        )
    say(size)


def _print_defects(report: Report, as_table: bool) -> None:
    lines, pairs, norms = report.judged_by, report.failing_pairs, report.unequal_norms
    key = " (x<r> stands for row r)" if as_table else ""
    if pairs:
        say(f"Inner products that {'are too large' if report.tolerance else 'are not zero'}{key}:")
        listed = [f"{lines} {c}, {d}: {report.brief(c, d)}" for c, d in pairs[:_LISTED]]
        _print_list(listed, len(pairs))
    if norms:
        usual = report.usual
        say(f"Squared norms that {'are not the sum of all x<r>^2' if as_table else 'differ'}:")
        listed = [f"{lines[:-1]} {c}: {report.brief(c, c)}" for c in norms[:_NORMS_LISTED]]
        _print_list(listed, len(norms))
        if usual not in norms:
            _print_list([f"the usual, as in {lines[:-1]} {usual}: {report.brief(usual, usual)}"])


def _change(cell: Cell, matrix: Matrix) -> str:
    row, column, entry = cell
    old, new = (shortened(it, _LONGEST_ENTRY) for it in (matrix.entry(row, column), entry))
    return f"row {row}, column {column}: {old} should be {new}"


def _rank(repair: Repair) -> str:
    """What was established about other repairs."""
    several = len(repair.cells) > 1
    if not repair.minimal:
        return "fewer may do"
    if repair.unique:
        return "the fewest, and no others tie" if several else "no other single cell will do"
    ties = f"{repair.ties} such repairs were found to tie" if repair.ties > 1 else "others may tie"
    return "the fewest, but " * several + ties


def _tie(cells: Sequence[Cell], matrix: Matrix) -> str:
    if len(cells) <= _CELLS_IN_A_TIE:
        return "; ".join(_change(cell, matrix) for cell in cells)
    places = " ".join(f"({row},{column})" for row, column, _ in cells[: 2 * _LISTED])
    return f"the signs at {places}" + " ..." * (len(cells) > 2 * _LISTED)


def _print_repair(case: Case, repair: Repair) -> None:
    matrix, count = case.reading.matrix, len(repair.cells)
    only_signs = all(
        it.entry.lstrip("-") == matrix.entry(*it[:2]).lstrip("-") for it in repair.cells
    )
    size = "one cell" if count == 1 else f"{count} changes of sign" if only_signs else "two cells"
    say(f"Repair, {size} ({_rank(repair)}):")
    _print_list([_change(cell, matrix) for cell in repair.cells[: 2 * _LISTED]], count)
    _print_conditions("The new entry also assumes that:", repair.assumptions)
    for number, before, after in case.mended_lines[:_LISTED]:
        print(f"Line {number}:\n  is         {before.strip()}\n  should be  {after.strip()}")
    if repair.others:
        say("Or else:")
        _print_list([_tie(cells, matrix) for cells in repair.others[:_LISTED]])
    if (more := repair.ties - 1 - min(len(repair.others), _LISTED)) > 0:
        say(f"and {more} more (--json lists {len(repair.others) + 1} in all)", indent=2)


def _print_remedies(case: Case) -> None:
    report = case.report
    if report.repair:
        _print_repair(case, report.repair)
    elif report.deviation and report.tolerance is None and has_decimals(case.reading.matrix):
        say(
            "No exact repair was found. If the entries are rounded, give a --tolerance, and a "
            "repair need only hold within it."
        )
    elif report.unsignable:
        has_sums = any(value.size > 1 for value in case.reading.matrix.expressions or ())
        signs = "signs for whole entries" if has_sums else "signs"
        say(f"No choice of {signs} can help: {report.unsignable}.")
        if report.refutation:
            print()
            explain_refutation(case.reading.matrix, report.refutation)
        else:
            say("No change to one or two cells was found to mend it either.")
    else:
        say("No repair was found in one or two cells, or in a few signs. A larger one may exist.")


def _print_failure(case: Case) -> None:
    report, matrix = case.report, case.reading.matrix
    _print_conditions("These parts of the formulas are wrong:", case.reading.faults)
    _print_deviation(report)
    if report.holds_given:
        _print_conditions("It is orthogonal if the symbols meet:", report.holds_given)
        flags = " ".join(f"--given {shlex.quote(it)}" for it in report.holds_given)
        if len(flags) <= _LONGEST_ENTRY:
            print(f"To assume that, add: {flags}")
    if report.valid_as_table:
        size = _formula_size(matrix)
        say(f"It is valid as a multiplication table, a formula of size {size}: see --table.")
    if not (report.failing_pairs or report.unequal_norms):
        say("Apart from those, the matrix of the product is orthogonal.")
        return
    print()
    if not report.refutation:
        has_other_cure = report.valid_as_table or (report.holds_given and not report.repair)
        draw(matrix, () if has_other_cure else set(report.suspects))
        print()
    _print_defects(report, case.request.as_table)
    if report.repair or not (report.holds_given or report.rounding):
        print()
        _print_remedies(case)


def print_case(case: Case) -> None:
    """How one matrix was read, the verdict, and the evidence for a no."""
    report = case.report
    for paragraph in case.reading.summary, *case.caveats:
        say(paragraph)
    if report.judged_by == "rows":
        say("It is wider than tall, so it is judged by its rows.")
    print()
    say(_approval(case) if report.orthogonal else _denial(case))
    _print_conditions("Given:", report.given)
    _print_conditions("Assumed:", report.assumptions)
    if not report.orthogonal:
        _print_failure(case)


def print_survey(survey: list[Entry]) -> None:
    """Every matrix of a file under the number that ``--pick`` takes, and then a tally."""
    verdicts = []
    for number, (line, outcome) in enumerate(survey):
        print(f"--- Matrix {number}, at line {line} ---")
        if isinstance(outcome, Case):
            print_case(outcome)
            verdicts.append(outcome.report.orthogonal)
        else:
            say(f"No verdict: {outcome}.")
        print()
    counts = {
        "passed": sum(verdicts),
        "failed": len(verdicts) - sum(verdicts),
        "had no verdict": len(survey) - len(verdicts),
    }
    tally = ", ".join(f"{count} {what}" for what, count in counts.items() if count)
    say(f"Of {len(survey)} {'matrix' if len(survey) == 1 else 'matrices'}, {tally}.")

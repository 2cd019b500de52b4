"""The answers of ``drsp check`` as JSON objects. docs/check.md lists the keys."""

from collections.abc import Iterable
from pathlib import Path

from drsp_alg.cli.check.judging import Case, Entry
from drsp_alg.signing.repair import Cell


def _cells(cells: Iterable[Cell]) -> list[dict[str, object]]:
    return [cell._asdict() for cell in cells]


def case_json(case: Case, fixed: Path | None = None) -> dict[str, object]:
    """The answer for one matrix."""
    report, repair = case.report, case.report.repair
    return {
        "orthogonal": report.orthogonal,
        "special": report.special,
        "rows": report.rows,
        "columns": report.columns,
        "judged_by": report.judged_by,
        "failing_pairs": report.failing_pairs,
        "unequal_norms": report.unequal_norms,
        "not_bilinear": case.reading.faults,
        "given": report.given,
        "assumptions": report.assumptions,
        "holds_given": report.holds_given,
        "tolerance": report.tolerance,
        "deviation": report.deviation,
        "rounding": report.rounding,
        "repair": repair
        and {"cells": _cells(repair.cells), "minimal": repair.minimal, "unique": repair.unique},
        "ties": [_cells(cells) for cells in (repair.cells, *repair.others)] if repair else [],
        "repair_assumptions": repair.assumptions if repair else [],
        "mended_lines": [line._asdict() for line in case.mended_lines],
        "unsignable": report.unsignable,
        "refutation": report.refutation,
        "valid_as_table": report.valid_as_table,
        "fixed": fixed and str(fixed),
        "read_as": " ".join([case.reading.summary, *case.caveats]),
    }


def survey_json(survey: list[Entry]) -> dict[str, object]:
    """The answer for ``--all``. A matrix without a verdict has an `error` instead."""
    matrices = [
        {"line": line, **case_json(outcome)}
        if isinstance(outcome, Case)
        else {"line": line, "orthogonal": None, "error": str(outcome)}
        for line, outcome in survey
    ]
    return {"matrices": matrices}

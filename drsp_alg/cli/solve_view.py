"""What ``drsp solve`` prints."""

from drsp_alg.cli.output import print_as_file, say
from drsp_alg.cli.picture import draw, explain_refutation
from drsp_alg.matrices.matrix import is_wide
from drsp_alg.signing.questions import Outcome


def _how_read(outcome: Outcome, read_as: str | None) -> str | None:
    pattern = outcome.found.pattern
    if read_as and pattern is not None and is_wide(pattern) and not outcome.as_table:
        return f"{read_as} It is wider than tall, so it is judged by its rows."
    return read_as


def as_json(outcome: Outcome, read_as: str | None) -> dict[str, object]:
    """The object of ``--json``."""
    answer = outcome.found.answer
    return {
        "solvable": answer.solvable,
        "matrix": answer.matrix and answer.matrix.entries(),
        "refutation": answer.refutation,
        "reason": answer.reason,
        "cells": answer.obstruction and answer.obstruction.cells(),
        "rests_on": outcome.found.rests_on,
        "system": outcome.system,
        "read_as": _how_read(outcome, read_as),
    }


def print_outcome(outcome: Outcome, read_as: str | None, solution: str, style: str) -> None:
    """A yes with its `solution`, already written in that style; or a no with its evidence."""
    answer, pattern = outcome.found.answer, outcome.found.pattern
    notes = [note] if (note := _how_read(outcome, read_as)) else []
    if system := outcome.system:
        notes.append(
            f"Algorithm 1: the augmented matrix is {system['equations']} x "
            f"{system['unknowns'] + 1}; rank {system['rank']}, augmented rank "
            f"{system['augmented_rank']}."
        )
    if answer.matrix is not None:
        print_as_file()
        # Prose is a comment or an aside, so that the output reads back as the matrix.
        for note in [*notes, f"Yes: {answer.reason}."]:
            say(note, prefix="# " if style == "text" else "", aside=style != "text")
        print(solution, end="")
        return
    for note in [*notes, f"{outcome.denial}: {answer.reason}."]:
        say(note)
    if pattern is not None:
        print()
        if answer.refutation:
            explain_refutation(pattern, answer.refutation)
        elif answer.obstruction:
            draw(pattern, answer.obstruction.cells())

"""Writing certificates. `check_certificate.py` reads them, and shares no code with this."""

import json

import numpy as np

from drsp_alg.errors import InputError, InternalError
from drsp_alg.formats.check_certificate import judge
from drsp_alg.matrices.matrix import Matrix, is_wide
from drsp_alg.signing.answer import Answer
from drsp_alg.signing.existence import is_power_of_two
from drsp_alg.signing.questions import Outcome

VERSION = 1

_MAX_CELLS_RECHECKED = 2**16
"""Every answer was re-checked by `solve`. The checker, in plain Python, reads small ones again."""


def outcome_certificate(outcome: Outcome) -> str:
    """The certificate of an answer of ``drsp solve``, if it has one."""
    answer, pattern = outcome.found.answer, outcome.found.pattern
    if outcome.whole_order and not answer.solvable:
        return order_certificate(outcome.whole_order, answer)
    if pattern is None:
        raise InputError(f"the answer is no, but it has no certificate: {answer.reason}")
    return pattern_certificate(pattern, answer, as_table=outcome.as_table)


def pattern_certificate(pattern: Matrix, answer: Answer, *, as_table: bool = False) -> str:
    """The certificate of an answer about one pattern."""
    evidence: dict[str, object]
    if answer.signs is not None:
        evidence = {"signs": answer.signs.tolist()}
    elif answer.obstruction is not None:
        evidence = {"pair": [answer.obstruction.columns[0], answer.obstruction.columns[-1]]}
    else:
        evidence = {"refutation": answer.refutation}
    reading = "table" if as_table else "rows" if is_wide(pattern) else "columns"
    cells = np.array([*pattern.names, None], dtype=object)[pattern.symbols].tolist()
    text = _document(answer.solvable, reading, pattern.shape, cells, evidence)
    return _rechecked(text) if pattern.symbols.size <= _MAX_CELLS_RECHECKED else text


def order_certificate(order: int, answer: Answer) -> str:
    """The certificate of a "no" for a whole order, without building a matrix of that order."""
    shape = order, order
    if not is_power_of_two(order):
        odd_factor = order // (order & -order)
        return _rechecked(_document(False, "columns", shape, "any", {"odd_factor": odd_factor}))
    if answer.refutation is None:
        raise InputError("this answer has no refutation to save")
    evidence = {"refutation": answer.refutation}
    return _rechecked(_document(False, "columns", shape, "ordered-type", evidence))


def _document(
    solvable: bool, reading: str, shape: tuple[int, int], pattern: object, evidence: object
) -> str:
    claim = {
        "solvable": solvable,
        "reading": reading,
        "rows": shape[0],
        "columns": shape[1],
        "pattern": pattern,
    }
    parts = {"format": "drsp-certificate", "version": VERSION, "claim": claim, "evidence": evidence}
    lines = (f'"{key}": {json.dumps(part, separators=(",", ":"))}' for key, part in parts.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _rechecked(text: str) -> str:
    valid, reason = judge(text)
    if not valid:
        raise InternalError(f"a certificate failed its re-check. {reason}")
    return text

"""`check`'s treatment of a bad basis: the wrong cell, or the proof that no signs can work."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from drsp_alg.errors import InputError
from drsp_alg.matrices.domain import Domain
from drsp_alg.matrices.expression import ONE, Expression
from drsp_alg.matrices.matrix import ZERO, Matrix
from drsp_alg.protocol.referee.protocol_parts import MAX_DENSE, Digits, Ket, names_in
from drsp_alg.signing.check import Report, check_over

HYBRID = (
    "Past three qubits, no complete basis consists of signed permutations of the amplitudes "
    "(Theorem 1 of arXiv:2309.14363). The hybrid scheme works at every size: see "
    "drsp prepare --scheme hybrid."
)
_CELLS_NAMED = 8
_LARGEST_SIGNABLE = 8


def examine(
    vectors: Sequence[Ket], states: Sequence[Digits], domain: Domain
) -> tuple[Matrix, Report] | None:
    """The matrix whose columns are the vectors, and the report on it, if that is in reach."""
    if len(states) > MAX_DENSE:
        return None
    zero = Expression.number(0)
    values = [vector.get(digits, zero) for digits in states for vector in vectors]
    cells = np.arange(len(values)).reshape(len(states), -1)
    try:
        matrix = Matrix.from_values(values, cells)
        if _is_scale_free(values, domain):
            # What no signs can mend at real amplitudes and zero phases, no signs can mend at all.
            plain = Matrix.from_values(_without_phases(values), cells)
            report = check_over(plain, Domain((), plain.values()))
            if report.refutation:
                return plain, report
            report = check_over(matrix, Domain((), matrix.values()))
        else:
            report = check_over(matrix, domain)
        if report.repair and not _has_unit_norms(report.repair.matrix, domain):
            report = replace(report, repair=None)
        return matrix, report
    except InputError:
        return None


def _has_unit_norms(mended: Matrix, domain: Domain) -> bool:
    """`check` makes the norms equal, and a basis needs them to be 1."""
    values = mended.values()
    column = [values[symbol] for symbol in mended.symbols[:, 0].tolist() if symbol != ZERO]
    return domain.vanishes(Expression.dot(column, [entry.conjugate() for entry in column]) - ONE)


def _is_scale_free(values: Sequence[Expression], domain: Domain) -> bool:
    """Are the entries linear in some amplitudes, of which nothing but the norm is given?

    Their inner products are then homogeneous, so they vanish on that sphere only if they vanish
    identically, and the equation makes no difference to orthogonality.
    """
    distinct = set(values)
    amplitudes = {variable for value in distinct for variable in value.variables}
    is_linear = all(
        value.denominator == ONE
        and all(len(term.variables) == 1 and not term.roots for term, _ in value.terms)
        for value in distinct
    )
    names = names_in(distinct)
    constraints = [it for it in domain.equations if it.names & names]
    if not is_linear or len(constraints) != 1:
        return False
    symbols = [
        Expression.symbol(it.name, is_complex=it.is_complex) for it in constraints[0].variables
    ]
    sphere = Expression.sum({it * it.conjugate() for it in symbols}) - ONE
    angles = {angle for value in distinct for angle in value.angles}
    point, others = domain.sample(0), [it for it in domain.equations if it is not constraints[0]]
    return (
        constraints[0] in (sphere, -sphere)
        and {it.name for it in amplitudes} <= sphere.names
        and sphere.names.isdisjoint(angles | names_in(others))
        and all(abs(it.value.evaluate(point)) > 1e-9 for it in domain.conditions)
    )


def _without_phases(values: Sequence[Expression]) -> list[Expression]:
    """The entries where each angle is 0 and each complex symbol is real."""
    distinct = set(values)
    real = {name: Expression.symbol(name) for name in names_in(distinct)}
    real |= {angle: Expression.number(0) for value in distinct for angle in value.angles}
    plain = {value: value.substitute(real) for value in distinct}
    return [plain[value] for value in values]


def advice(matrix: Matrix, report: Report, cells: Mapping[tuple[int, int], str]) -> list[str]:
    """The repair or the refutation in sentences, given the words for each cell."""
    if report.holds_given:
        return [f"The vectors are orthogonal given {' and '.join(report.holds_given)}."]
    if report.repair:
        changes = [
            f"{cells[row, column]} should be {entry}, not {matrix.entry(row, column)}"
            for row, column, entry in report.repair.cells
        ]
        more = [f"and {len(changes) - _CELLS_NAMED} more"] * (len(changes) > _CELLS_NAMED)
        lead = "The repair" if report.repair.unique else "One repair"
        return [f"{lead}: {'; '.join(changes[:_CELLS_NAMED] + more)}."]
    if not report.unsignable or not report.failing_pairs:
        return []
    is_past_theorem = report.refutation and min(matrix.shape) > _LARGEST_SIGNABLE
    return [f"No choice of signs can help: {report.unsignable}.", *[HYBRID] * bool(is_past_theorem)]

"""Mending one cell, with a value of any form: the inner products leave at most one to try."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil, log10, sqrt

import numpy as np

from drsp_alg.errors import InputError
from drsp_alg.matrices.domain import ContradictionError, Domain
from drsp_alg.matrices.expression import IMAGINARY_UNIT, ONE, Condition, Expression
from drsp_alg.matrices.gram import Gram
from drsp_alg.signing.repair.probe import Targets
from drsp_alg.signing.repair.trials import Change, Findings, Search, common_columns

_PARTNERS_TRIED = 4
_MAX_TERMS_SOLVED = 256
_MAX_TERMS_EDITED = 16
_MAX_VARIABLES_SWAPPED = 32
_SOLVING_STEPS = 2**28


def _suspect_columns(search: Search) -> list[int]:
    width, defects = search.matrix.shape[1], search.defects
    columns = common_columns(defects.pairs, width)
    if defects.norms and width > 2:  # The other columns must agree already.
        return [c for c in columns if [c] == defects.norms]
    return columns


def _afresh(value: Expression) -> Expression:
    """The value with only the conditions that it would bring if it were written down."""
    return (value.numerator / value.denominator).assuming(
        it for monomial in value.monomials() for root in monomial.roots for it in _under(root)
    )


def _under(radicand: Expression) -> frozenset[Condition]:
    return (radicand.numerator / radicand.denominator).sqrt().conditions


def _quotients(gram: Gram, row: int, column: int, partners: list[int]) -> Iterator[Expression]:
    """The value that cancels the inner product with a partner, in each form that we know."""
    for other in partners[:_PARTNERS_TRIED]:
        divisor = gram.cell(row, other).conjugate()
        if not divisor:
            return
        excesses = gram.short_entry(other, column), gram.simplified(other, column)
        for excess in dict.fromkeys(excesses):
            value = gram.cell(row, column) - excess / divisor
            yield from dict.fromkeys([value, gram.domain.simplify(value)])


def _slips(gram: Gram, old: Expression) -> Iterator[Expression]:
    """The entry with one term negated or conjugated, or with one symbol of a term replaced.

    Under given equations a quotient need not cancel, and these may be the same value in short.
    """
    variables = sorted({it for value in gram.matrix.values() for it in value.variables})
    for monomial, coefficient in old.terms[:_MAX_TERMS_EDITED]:
        term = Expression(((monomial, coefficient),)) / old.denominator
        yield from (old - term - term, old - term + term.conjugate())
        for place in range(len(monomial.variables)):
            for variable in variables[:_MAX_VARIABLES_SWAPPED]:
                factors = [*monomial.variables[:place], variable, *monomial.variables[place + 1 :]]
                swapped = monomial._replace(variables=tuple(sorted(factors)))
                yield old - term + Expression(((swapped, coefficient),)) / old.denominator


def _decimal(search: Search, targets: Targets, row: int) -> Expression:
    """The target as a decimal, with a place more than the tolerance needs."""
    probe = search.probes[0]
    is_forced = targets.radius[row] < np.inf
    value = complex(targets.centre[row] if is_forced else sqrt(max(targets.square[row], 0)))
    length = sqrt(probe.norms.min() or 1) * probe.scale
    places = 1 + ceil(-log10(search.tolerance) - log10(length))
    real, imaginary = (
        Expression.number(round(Fraction(part * probe.scale), places))
        for part in (value.real, value.imag)
    )
    return real + IMAGINARY_UNIT * imaginary


def _solutions(search: Search, row: int, column: int, targets: Targets) -> list[Expression]:
    """The values that the cell could take, beyond the entries that the matrix has."""
    if search.tolerance:
        return [_decimal(search, targets, row)]
    gram, pairs, old = search.gram, search.defects.pairs, search.gram.cell(row, column)
    partners = (pairs[:_PARTNERS_TRIED].sum(axis=1) - column).tolist()
    if not partners:  # Only the norm is wrong, so only the modulus is fixed.
        other = int(column == 0)
        shortfall = gram.short_entry(other, other) - gram.short_entry(column, column)
        square = shortfall + old.conjugate() * old
        root = _afresh(gram.domain.simplify(square)).sqrt()
        return list(dict.fromkeys([root, -root]))
    if gram.short_entry(partners[0], column).size > _MAX_TERMS_SOLVED:
        raise InputError("the inner product is too long to solve")
    forms = list(_quotients(gram, row, column, partners))
    if gram.equations:
        probe, centre, radius = search.probes[0], targets.centre[row], targets.radius[row]
        forms[:0] = [it for it in _slips(gram, old) if abs(probe.value(it) - centre) <= radius]
    forms.sort(key=lambda it: (it.denominator != ONE, it.size))
    return [_afresh(value) for value in forms[:1]]


def _narrows(gram: Gram, value: Expression) -> bool:
    """Would this entry be undefined at some values that are allowed now?"""
    for assumed, under_root in value.conditions - gram.domain.conditions:
        entries = gram.matrix.values()
        try:
            if under_root:
                Domain(gram.equations, [*entries, ONE / (-assumed).sqrt()])
            else:
                Domain([*gram.equations, assumed], entries)
        except ContradictionError:
            continue
        return True
    return False


def _try_entries(search: Search, row: int, column: int, codes: list[int], found: Findings) -> bool:
    """Try entries of the matrix. Of those that are the same value here, one is enough."""
    negation = search.negation(row, column).value
    kept: list[int] = []
    for code in sorted(codes, key=lambda it: it != negation):
        is_new = all(search.differ(code, other) for other in kept)
        if is_new and search.confirm([Change(row, column, code)], found):
            kept.append(code)
    return bool(kept)


def _try_solving(
    search: Search, row: int, column: int, targets: Targets, found: Findings, narrowing: Findings
) -> None:
    before = len(found.mendings)
    try:
        for value in _solutions(search, row, column, targets):
            findings = narrowing if _narrows(search.gram, value) else found
            search.confirm([Change(row, column, value)], findings)
    except InputError:  # past a limit, or undecided
        found.complete = False
    domain = search.gram.domain
    is_restricted = domain.equations or any(it.under_root for it in domain.conditions)
    if is_restricted and len(found.mendings) == before:
        found.complete = False  # The value may have a form that we did not find.


def mend_one_cell(search: Search, *, solving: bool) -> tuple[Findings, Findings]:
    """The repairs of one cell; and apart from them, those that exclude some allowed values.

    Without `solving`, only the entries that the matrix has are tried.
    """
    found, narrowing = Findings(), Findings(complete=False)
    for column in _suspect_columns(search):
        others = np.arange(search.matrix.shape[1]) != column
        for row, codes, targets in search.fitting(column, others, found):
            if _try_entries(search, row, column, codes.tolist(), found):
                continue
            if solving and found.can_afford(steps=_SOLVING_STEPS):
                _try_solving(search, row, column, targets, found, narrowing)
            else:
                found.complete = False
    return found, narrowing

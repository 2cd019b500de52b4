"""Appendix B: matrices with a phase on each column."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import combinations
from typing import Any

from drsp_alg.claims import search
from drsp_alg.claims.all_orders.proofs import phase_proofs
from drsp_alg.claims.cases import extended, ordered_matrix
from drsp_alg.claims.columns import Column, orthogonal, signable
from drsp_alg.claims.model import Case, Cases, Control, Erratum, check, claim
from drsp_alg.claims.paper.special_matrices import COLUMN_PAIRS


@cache
def _phased(entry: int, phase: str) -> Any:
    import sympy

    amplitude, angle = sympy.symbols([f"a{abs(entry)}", phase], real=True)
    return entry // abs(entry) * amplitude * sympy.exp(sympy.I * angle)


@cache
def _term(x: int, phi: str, y: int, psi: str) -> Any:
    return (_phased(x, phi).conjugate() * _phased(y, psi)).expand()


def orthogonal_with_phases(u: Column, v: Column, phases: Sequence[str]) -> bool:
    """Is the Hermitian product zero, with the phase phi on u and ``phases[r]`` on row r of v?"""
    return bool(sum(_term(x, "phi", y, psi) for x, y, psi in zip(u, v, phases, strict=True)) == 0)


def _phase_per_row(*case: Any) -> Case:
    return *case[:-1], tuple(f"psi{r}" for r in range(len(case[-1])))


PHASE_PER_ROW = Control("a different phase in each row", alter=_phase_per_row)


@claim(
    "lemma-b1",
    "lemmaB",
    extended(
        replace(COLUMN_PAIRS, orders=(2, 4), samples=20), lambda u, v: (u, v, ("psi",) * len(u))
    ),
    control=PHASE_PER_ROW,
    goal=phase_proofs.LEMMA_B1,
    proof=phase_proofs.lemma_b1,
)
def phases_do_not_matter(u: Column, v: Column, phases: Sequence[str]) -> bool:
    """Two columns, each multiplied by a phase of its own, are orthogonal iff they are without."""
    return orthogonal_with_phases(u, v, phases) == orthogonal(u, v)


ORDERS = Cases("orders", lambda N: [(N, ("psi",) * N)], (2, 4, 8, 16))


@cache
def _can_cancel(psi_r: str, psi_s: str, signs_differ: bool) -> bool:
    """Are there phases at which the terms of one monomial in rows r and s add up to zero?"""
    total = _term(1, "phi", 2, psi_r) + _term(2, "phi", -1 if signs_differ else 1, psi_s)
    coefficient = total.subs({a: 1 for a in total.free_symbols if a.name in ("a1", "a2")})
    return coefficient.is_zero is not False


def may_exist_with_phases(N: int, phases: Sequence[str]) -> bool:
    """False if no signs and no values of the phases make the ordered type orthogonal.

    The phases touch no monomial, so the pattern must still be semi-orthogonal, and by Proposition
    8 it is enough to try the ordered type.
    """
    return signable(
        ordered_matrix(N), lambda r, s, differ: _can_cancel(phases[r], phases[s], differ)
    )


@cache
def _exists_with_phases(N: int, phases: Sequence[str]) -> bool:
    if not may_exist_with_phases(N, phases):
        return False
    signed = next(search.signings(ordered_matrix(N)))
    return all(orthogonal_with_phases(u, v, phases) for u, v in combinations(signed, 2))


@check(ORDERS)
def _none_from_16_on(N: int, phases: Sequence[str]) -> bool:
    """With a phase on each column, such matrices exist at the orders 2, 4 and 8 but not at 16."""
    return _exists_with_phases(N, phases) == (N < 16)


@claim(
    "appendix-b.existence",
    "secB",
    ORDERS,
    depends="lemma-b1 theorem-1",
    control=PHASE_PER_ROW,
    erratum=Erratum(
        "false-as-printed",
        "The closing sentence has N <= 16 for N >= 16, as its own first half and section 5.5 "
        "show. As meant, it follows from Lemma B.1 and Theorem 1.",
        _none_from_16_on,
        misprint=True,
        summary="N <= 16 should be N >= 16",
    ),
)
def none_up_to_16(N: int, phases: Sequence[str]) -> bool:
    """With a phase on each column, no such matrix exists when N <= 16."""
    return not _exists_with_phases(N, phases)

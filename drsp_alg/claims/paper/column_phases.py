"""Appendix B: matrices with a phase on each column."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import combinations
from typing import Any

from drsp_alg.claims import search
from drsp_alg.claims.all_orders import identities
from drsp_alg.claims.cases import extended
from drsp_alg.claims.columns import Column, Columns, orthogonal, signable
from drsp_alg.claims.model import Case, Cases, Control, Erratum, check, claim
from drsp_alg.claims.paper.special_matrices import COLUMN_PAIRS
from drsp_alg.groups.reduction import ordered_type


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
    proof=identities.lemma_b1,
)
def phases_do_not_matter(u: Column, v: Column, phases: Sequence[str]) -> bool:
    """Two columns, each multiplied by a phase of its own, are orthogonal iff they are without."""
    return orthogonal_with_phases(u, v, phases) == orthogonal(u, v)


ORDERS = Cases("orders", lambda N: [(N, ("psi",) * N)], (2, 4, 8, 16))


def _exists_with_phases(N: int, phases: Sequence[str]) -> bool:
    """By Lemma B.1 and Proposition 9, it is enough to try the ordered type."""
    S = Columns.from_table(ordered_type(N))
    pairs = combinations(next(search.signings(S)), 2) if signable(S) else None
    return pairs is not None and all(orthogonal_with_phases(u, v, phases) for u, v in pairs)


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
        "The closing sentence has N <= 16 for N >= 16. As meant, it follows from Lemma B.1 and "
        "Theorem 1.",
        _none_from_16_on,
        misprint=True,
    ),
)
def none_up_to_16(N: int, phases: Sequence[str]) -> bool:
    """With a phase on each column, no such matrix exists when N <= 16."""
    return not _exists_with_phases(N, phases)

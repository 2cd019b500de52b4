"""Every claim, in the order of the paper, and selection by ID."""

from collections.abc import Iterable
from difflib import get_close_matches
from types import ModuleType

from drsp_alg.claims.model import Claim
from drsp_alg.claims.paper import (
    bijections,
    column_phases,
    complete_sets,
    cooperation,
    earlier_schemes,
    infeasibility,
    matching,
    matching_equations,
    problems,
    radon_bound,
    remote_preparation,
    simplification,
    special_matrices,
    subroutines,
    table_ordering,
    xor_systems,
)
from drsp_alg.errors import InputError


def _declared_in(*modules: ModuleType) -> tuple[Claim, ...]:
    values = (value for module in modules for value in vars(module).values())
    return tuple(value for value in values if isinstance(value, Claim))


PARTS = {
    "2 Earlier schemes": _declared_in(earlier_schemes),
    "3 Orthogonal columns": _declared_in(special_matrices),
    "4.1 Matching operators": _declared_in(matching),
    "4.2 Cooperation": _declared_in(cooperation),
    "4.3 Matching equations": _declared_in(matching_equations),
    "5.1 The group": _declared_in(complete_sets, problems),
    "5.2 Similarity": _declared_in(bijections),
    "5.3 Mapping tables": _declared_in(table_ordering),
    "5.4 The ordered type": _declared_in(simplification),
    "5.5 Theorem 1": _declared_in(infeasibility),
    "A Elimination": _declared_in(xor_systems, subroutines),
    "B Phases": _declared_in(column_phases),
    "The most columns": _declared_in(radon_bound),
    "Protocols": _declared_in(remote_preparation),
}
"""The claims of each part of the paper, under its number and subject."""

CLAIMS = tuple(claim for claims in PARTS.values() for claim in claims)

ERRATA = tuple(claim.id for claim in CLAIMS if claim.erratum)
"""The IDs of the claims that have an erratum."""


def with_id(id: str) -> Claim:
    """The one claim with exactly this ID, without its parts."""
    return next(claim for claim in CLAIMS if claim.id == id)


def select(ids: Iterable[str] = ()) -> list[Claim]:
    """The claims with these IDs and their parts; all of them for no IDs."""
    known = {name for claim in CLAIMS for name in (claim.id, claim.id.partition(".")[0])}
    wanted = [name.lower() for name in ids]
    for name in wanted:
        if name not in known:
            labelled = [claim.id for claim in CLAIMS if name and claim.label.lower() == name]
            nearest = ", ".join(labelled or get_close_matches(name, sorted(known), cutoff=0))
            raise InputError(f"no claim has the ID {name!r}; the nearest are {nearest}")
    return [c for c in CLAIMS if not wanted or {c.id, c.id.partition(".")[0]} & set(wanted)]


def dependencies(claim: Claim) -> list[Claim]:
    """The claims that this one's argument uses. An ID such as lemma-5 stands for its parts."""
    own = {other.id: [other] for other in CLAIMS}
    return [other for id in claim.depends for other in own.get(id) or select([id])]

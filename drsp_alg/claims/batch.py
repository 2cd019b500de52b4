"""Verifying many claims at once, on several cores."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from drsp_alg.claims import runner
from drsp_alg.claims.model import Claim
from drsp_alg.claims.registry import select, with_id
from drsp_alg.claims.runner import Result
from drsp_alg.claims.workers import in_parallel
from drsp_alg.errors import InputError


def _outcome(id: str, *, deep: bool) -> dict[str, Any]:
    """A result without its claim, whose functions cannot be sent between processes."""
    fields = vars(runner.run_claim(with_id(id), deep=deep))
    return {name: value for name, value in fields.items() if name != "claim"}


def as_finished(claims: Sequence[Claim], *, deep: bool, jobs: int) -> Iterator[tuple[str, Result]]:
    """The ID and the result of each of these registered claims, as soon as it is ready."""
    by_id = {claim.id: claim for claim in claims}
    for id, outcome in in_parallel(partial(_outcome, deep=deep), list(by_id), jobs):
        yield id, Result(by_id[id], **outcome)


def verify(*ids: str, deep: bool = False, jobs: int = 1) -> list[Result]:
    """Run the claims with these IDs, or all of them, as ``drsp verify`` does.

    The results come in the order of the paper, and are the same for any number of `jobs`.

    >>> [(result.id, result.verdict) for result in verify("equation-a4")]
    [('equation-a4', 'false-as-printed')]
    """
    if not all(isinstance(id, str) for id in ids):
        raise InputError(f"each ID must be a string of its own, as in verify('prop-5'), got {ids}")
    if jobs < 1:
        raise InputError(f"jobs must be at least 1, got {jobs}")
    claims = select(ids)
    results = dict(as_finished(claims, deep=deep, jobs=jobs))
    return [results[claim.id] for claim in claims]

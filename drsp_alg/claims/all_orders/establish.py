"""The one way in which a claim comes to be `proved`."""

from dataclasses import replace

import z3

from drsp_alg.claims.all_orders.agreement import require_agreement, trials
from drsp_alg.claims.all_orders.goal import Goal
from drsp_alg.claims.all_orders.identity import Identity, expand
from drsp_alg.claims.all_orders.outline import require_substance
from drsp_alg.claims.all_orders.prover import Proof, Prover
from drsp_alg.claims.all_orders.syntax import ProofError
from drsp_alg.claims.model import Claim, ViolationError
from drsp_alg.claims.registry import CLAIMS
from drsp_alg.errors import InputError

_MISFITS = (
    ArithmeticError,
    AttributeError,
    InputError,
    LookupError,
    StopIteration,
    TypeError,
    ValueError,
    ViolationError,
    z3.Z3Exception,
)
"""What a goal, its model or its proof raises when it does not fit the claim."""


def prove(claim: Claim, *, deep: bool = False) -> Proof | None:
    """Run a claim's proof, and hold its goal against its checker; None if it has neither.

    A refusal or a misfit becomes the record's problem, and the claim is then not proved.
    """
    if claim.goal is None and claim.proof is None:
        return None
    record = _blank(claim.goal)
    try:
        steps = _steps(claim, deep)
    except ProofError as error:
        return replace(record, problems=(str(error),))
    except _MISFITS as error:
        return replace(record, problems=(f"the goal or its proof broke down: {error!r}",))
    return replace(record, steps=steps, goal=record.goal or steps)


def _steps(claim: Claim, deep: bool) -> tuple[str, ...]:
    for other in CLAIMS:  # small cases cannot tell apart two statements that are equivalent
        if other.id != claim.id and _ask_the_same(other.goal, claim.goal):
            raise ProofError(f"the goal is that of {other.id}")
    if isinstance(claim.goal, Identity) and claim.proof is None:
        return expand(claim.goal, trials(claim, deep=deep))
    if not isinstance(claim.goal, Goal) or claim.proof is None:
        raise ProofError("a claim needs a goal with a proof of it, or else an identity alone")
    prover = Prover(claim.goal)
    steps = prover.steps_to(claim.proof(prover))
    require_agreement(claim.goal, trials(claim, deep=deep))
    require_substance(claim.goal)
    return steps + tuple(f"by example, {exhibit.text}" for exhibit in claim.goal.exhibits)


def _ask_the_same(first: Goal | Identity | None, second: Goal | Identity | None) -> bool:
    if isinstance(first, Goal) and isinstance(second, Goal):
        return first.conclusions == second.conclusions
    return first is not None and first is second


def _blank(goal: Goal | Identity | None) -> Proof:
    """What the goal itself says, before any step is taken."""
    if goal is None:
        return Proof("z3", (), (), (), ())
    outside, uses = tuple(goal.outside), tuple(goal.uses)
    if isinstance(goal, Identity):
        return Proof("exact algebra", tuple(goal.setting), (), outside, (), (), uses)
    definitions = (f"(definition) {definition.text}" for definition in goal.definitions)
    axioms = (*definitions, *(hypothesis.text for hypothesis in goal.hypotheses))
    asked = tuple(statement.text for statement in (*goal.conclusions, *goal.exhibits))
    return Proof("z3", axioms, (), outside, (), asked, uses)

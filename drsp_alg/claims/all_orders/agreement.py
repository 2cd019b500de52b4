"""The tie between a goal and its claim: on small cases it must say what the checker says."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from random import Random

from drsp_alg.claims.all_orders.finite import Evaluator, implications
from drsp_alg.claims.all_orders.goal import Goal
from drsp_alg.claims.all_orders.syntax import Node, ProofError, tree
from drsp_alg.claims.model import Case, Cases, Claim

_DEEP = 10
_SCANNED = 200
_CONTROLS = 2


@dataclass(frozen=True)
class Trials:
    """Cases that meet a claim's hypothesis, and its control's, each with the checker's answer."""

    true: list[tuple[Case, bool]]
    control: list[tuple[Case, bool]]


def _share(order: int) -> int:
    """How many cases to try at an order."""
    return 6 if order <= 4 else 2 if order <= 8 else 1


def _spread(cases: Iterable[Case], count: int) -> Iterator[Case]:
    """The cases at places 0, 1, 4, 9, ..., since neighbours tend to be alike."""
    places = [k * k for k in range(count)]
    return (case for k, case in enumerate(islice(cases, places[-1] + 1)) if k in places)


def _drawn(cases: Cases, order: int) -> Iterator[Case]:
    random = Random(f"goal {order}")
    return (cases.draw(order, random) for _ in range(cases.samples) if cases.draw)


def _true_cases(claim: Claim, effort: int) -> Iterator[Case]:
    cases, hypothesis = claim.true_form.cases, claim.true_form.hypothesis
    for order in cases.orders:
        first = islice(cases.every(order) if cases.every else (), _SCANNED * effort**2)
        yield from _spread((c for c in first if hypothesis(*c)), _share(order) * effort)
    for order in cases.sampled:
        drawn = (case for case in _drawn(cases, order) if hypothesis(*case))
        yield from islice(drawn, _share(order) * effort)


def _control_trials(claim: Claim, effort: int) -> Iterator[tuple[Case, bool]]:
    """The first cases of each order, up to and with the first few that refute the checker."""
    control, check = claim.control, claim.true_form
    cases = control.cases or check.cases
    sweeps = chain(
        (cases.every(order) for order in cases.orders if cases.every),
        (_drawn(cases, order) for order in cases.sampled),
    )
    for sweep in sweeps:
        altered = (control.alter(*case) if control.alter else case for case in sweep)
        judged = ((case, check.violation(case) is None) for case in altered)
        for place, (case, passed) in enumerate(judged):
            if not passed:
                yield case, passed
                refuting = (trial for trial in islice(judged, _SCANNED) if not trial[1])
                yield from islice(refuting, _CONTROLS * effort)
                return
            if place < _CONTROLS * effort:
                yield case, passed


def trials(claim: Claim, *, deep: bool = False) -> Trials:
    """A few cases of each order of the claim, and a few of its control. They never vary."""
    effort, check = _DEEP if deep else 1, claim.true_form
    true = [(case, check.violation(case) is None) for case in _true_cases(claim, effort)]
    control = list(_control_trials(claim, effort))
    if not true:
        raise ProofError("no case shows that the goal's hypotheses can be met")
    if all(passed for _, passed in control):
        raise ProofError("no case of the control shows that the goal can be false")
    return Trials(true, control)


def require_same(goal_holds: bool, passed: bool, case: Case) -> None:
    """The goal and the checker must give one answer on a case."""
    if goal_holds != passed:
        said = "holds where the checker fails" if goal_holds else "fails where the checker passes"
        raise ProofError(f"the goal {said}, at {', '.join(map(str, case))}")


def require_agreement(goal: Goal, tried: Trials) -> None:
    """The goal covers the claim's cases, is not empty on them, and fails where the checker does."""
    evaluator = Evaluator(goal)
    _require_met(goal, evaluator, tried.true)
    for case, passed in tried.control:
        evaluator.enter(goal.model(*case))
        require_same(all(map(evaluator.holds, goal.conclusions)), passed, case)
        if not passed and all(map(evaluator.holds, goal.hypotheses)):
            raise ProofError("a case of the control meets the hypotheses and refutes the goal")


def _require_met(goal: Goal, evaluator: Evaluator, true: list[tuple[Case, bool]]) -> None:
    """Every case meets the hypotheses, which shows them consistent, and some case each premise."""
    met: set[Node] = set()
    missing, consistent = list(goal.exhibits), False
    for case, passed in true:
        evaluator.enter(goal.model(*case))
        for hypothesis in goal.hypotheses:
            if not evaluator.holds(hypothesis):
                raise ProofError(f"a hypothesis is false on a case of the claim: {hypothesis.text}")
        consistent = consistent or evaluator.is_exact
        evaluator.met.clear()
        require_same(all(map(evaluator.holds, goal.conclusions)), passed, case)
        met |= evaluator.met
        missing = [each for each in missing if not (evaluator.holds(each) and evaluator.is_exact)]
    if not consistent:
        raise ProofError("the hypotheses are met only up to rounding, in every case")
    if missing:
        raise ProofError(f"no case shows that {missing[0].text}")
    for conclusion in goal.conclusions:
        if not met.issuperset(implications(tree(conclusion.formula))):
            raise ProofError(f"no case meets a premise of: {conclusion.text}")

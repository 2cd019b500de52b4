"""Running claims: enumeration, sampling, controls and proofs, written once."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from random import Random
from typing import Literal

from drsp_alg.claims.all_orders.establish import prove
from drsp_alg.claims.all_orders.prover import Proof
from drsp_alg.claims.model import Case, Cases, Check, Claim, Control, Verdict, ViolationError
from drsp_alg.errors import InputError, InternalError

Evidence = Literal["proved", "exhaustive", "sampled"]

SEED = 0
_DEEP_SAMPLES = 10


@dataclass(frozen=True)
class Run:
    """One check over its cases. The counts are of cases that met the hypothesis."""

    statement: str
    scope: str
    enumerated: int
    sampled: int
    failures: int
    counterexample: str | None
    vacuous: bool
    proof: Proof | None = None

    @property
    def cases(self) -> int:
        """How many cases met the hypothesis."""
        return self.enumerated + self.sampled

    @property
    def evidence(self) -> Evidence:
        """The strongest kind of evidence obtained."""
        if self.proof and self.proof.is_complete and not self.failures:
            return "proved"
        return "exhaustive" if self.enumerated else "sampled"


@dataclass(frozen=True)
class Result:
    """How one claim came out. `problems` lists each way in which that is not as recorded."""

    claim: Claim
    printed: Run
    faults: tuple[Run, ...]
    repaired: Run | None
    control_failure: str | None

    @property
    def id(self) -> str:
        """The claim's printed number."""
        return self.claim.id

    @property
    def verdict(self) -> Verdict:
        """Computed from the runs, never copied from the record."""
        if self.printed.failures:
            return "false-as-printed"
        return "proof-gap" if any(run.failures for run in self.faults) else "holds"

    @property
    def evidence(self) -> Evidence:
        """The evidence on the statement as printed."""
        return self.printed.evidence

    @property
    def true_form(self) -> Run:
        """The run of the statement as printed or, if that is false, of its repair."""
        return self.repaired if self.printed.failures and self.repaired else self.printed

    @property
    def cases(self) -> int:
        """How many cases met the hypothesis of the statement as printed."""
        return self.printed.cases

    @property
    def counterexample(self) -> str | None:
        """The first case against the statement or, for a gap, against the step of its proof."""
        return next((r.counterexample for r in (self.printed, *self.faults) if r.failures), None)

    @property
    def proof(self) -> Proof | None:
        """The proof for every order, of the statement or of its repair."""
        return self.printed.proof or (self.repaired.proof if self.repaired else None)

    @property
    def problems(self) -> list[str]:
        """Empty when all came out as recorded."""
        runs = [self.printed, *self.faults, *([self.repaired] if self.repaired else [])]
        problems = []
        if self.verdict != self.claim.recorded:
            problems.append(f"recorded as {self.claim.recorded}, came out as {self.verdict}")
        if any(run.vacuous for run in runs):
            problems.append("no case met the hypothesis")
        if not all(run.failures for run in self.faults):
            problems.append("a recorded fault did not show")
        if self.repaired and self.repaired.failures:
            problems.append(f"the repair fails at {self.repaired.counterexample}")
        if self.control_failure is None:
            problems.append("the negative control did not fail")
        return problems + (list(self.proof.problems) if self.proof else [])


def _enumerated(cases: Cases) -> Iterator[Case]:
    for order in cases.orders:
        yield from cases.every(order) if cases.every else ()


@lru_cache(maxsize=64)
def _drawn(draw: Callable[[int, Random], Case], order: int, samples: int) -> list[Case]:
    """The same seeded cases for each claim that shares this way to draw them."""
    random = Random(f"{SEED} {order}")
    return [draw(order, random) for _ in range(samples)]


def _sampled(cases: Cases) -> Iterator[Case]:
    for order in cases.sampled:
        yield from _drawn(cases.draw, order, cases.samples) if cases.draw else ()


def _scope(cases: Cases) -> str:
    def listed(orders: tuple[int, ...]) -> str:
        return ("order " if len(orders) == 1 else "orders ") + ", ".join(map(str, orders))

    parts = [f"all of {listed(cases.orders)}"] if cases.orders else []
    if cases.note:
        parts[0] += f" ({cases.note})"
    if cases.sampled:
        each = " each" if len(cases.sampled) > 1 else ""
        parts.append(f"{cases.samples} seeded samples{each} of {listed(cases.sampled)}")
    return f"{cases.noun}: {'; '.join(parts)}"


def _holds(check: Check, case: Case) -> bool:
    try:
        return bool(check.conclusion(*case))
    except ViolationError:
        return False


def run_check(check: Check, *, deep: bool = False) -> Run:
    """Try every case, smallest order first, so that the first failure is a smallest one."""
    cases = check.cases
    if deep:
        cases = replace(cases.deep or cases, samples=cases.samples * _DEEP_SAMPLES)
    counts, failures, first = [0, 0], 0, None
    for kind, sweep in enumerate([_enumerated(cases), _sampled(cases)]):
        for case in sweep:
            if check.hypothesis(*case):
                counts[kind] += 1
                if not _holds(check, case):
                    failures += 1
                    first = first or check.violation(case)
    enumerated, sampled = counts
    missed = (cases.orders and not enumerated) or (cases.sampled and not sampled)
    vacuous = bool(missed) or not any(counts)
    return Run(check.statement, _scope(cases), enumerated, sampled, failures, first, vacuous)


def _run_control(check: Check, control: Control) -> str | None:
    cases = control.cases or check.cases
    for sweep in _enumerated(cases), _sampled(cases):
        for case in sweep:
            if violation := check.violation(control.alter(*case) if control.alter else case):
                return violation
    return None


def run_claim(claim: Claim, *, deep: bool = False) -> Result:
    """Run the statement as printed, its faults and repair, its control and its proof."""

    def run(check: Check) -> Run:
        proof = prove(claim, deep=deep) if check is claim.true_form else None
        return replace(run_check(check, deep=deep), proof=proof)

    erratum = claim.erratum
    try:
        return Result(
            claim,
            run(claim.printed),
            tuple(map(run, erratum.faults if erratum else ())),
            run(erratum.repaired) if erratum else None,
            _run_control(claim.true_form, claim.control),
        )
    except InputError as error:
        raise InternalError(f"the checker of {claim.id} built a bad input") from error

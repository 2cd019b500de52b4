"""Every fault of a protocol: in its bases, in who knows what, in its table and in its success."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from drsp_alg.errors import UndecidedError
from drsp_alg.matrices.domain import Domain
from drsp_alg.matrices.expression import Expression
from drsp_alg.protocol.referee.branches import Branch
from drsp_alg.protocol.referee.error_places import located, quoted
from drsp_alg.protocol.referee.phrases import Phrases, outcome_text
from drsp_alg.protocol.referee.progress_hook import Track
from drsp_alg.protocol.referee.protocol_parts import (
    MAX_DENSE,
    Factor,
    Protocol,
    Recovery,
    Row,
    Target,
    entries_of,
    names_in,
)
from drsp_alg.protocol.referee.recovering.obstacles import Obstacle
from drsp_alg.protocol.referee.recovering.recovery_search import Finding, RecoverySearch
from drsp_alg.protocol.referee.recovering.success_proof import SuccessProver
from drsp_alg.protocol.referee.ruling import Fault, Outcome, Ruling, Status
from drsp_alg.protocol.referee.sparse_kets import merge

_ABANDONED = Obstacle('the step that ends it has rest = "fail"')


@dataclass(frozen=True)
class _Case:
    """A branch, how it ends, and the finding for each target if it occurs."""

    branch: Branch[Factor]
    outcome: Outcome
    findings: dict[Target, Finding]


class FaultFinder:
    """The refereeing of one protocol."""

    def __init__(self, protocol: Protocol, track: Track) -> None:
        self.protocol, self.track = protocol, track
        self.domain = protocol.domain
        self.prover = SuccessProver(protocol, self.domain)
        self.phrases = Phrases(protocol)
        self.notes: list[str] = []
        self.targets: dict[tuple[str, ...], list[Target]] = defaultdict(list)
        for target in protocol.targets:
            self.targets[protocol.holders(target.state.on)].append(target)
        self.searches = {it: RecoverySearch(protocol, it, self.prover) for it in self.targets}
        self._together = cache(merge)
        self._obstacle_text = cache(self.phrases.obstacle)

    def rule(self) -> Ruling:
        """Check everything, and give the verdict."""
        faults = list(self._basis_faults())
        can_run = not faults
        faults += self._knowledge_faults()
        outcomes, success = [], None
        if can_run:
            start = self.protocol.start()
            branches = self.prover.states.follow(self.protocol.steps, start, self.track)
            cases = list(map(self._follow_up, self.track(branches, "finding the recoveries")))
            outcomes = [case.outcome for case in cases]
            for target in self.protocol.targets:
                faults += self._table_faults(target, cases)
            success = self._success(outcomes, faults)
            self._note_exceptions(outcomes)
        return Ruling(
            faults=faults,
            outcomes=outcomes,
            success_probability=success,
            classical_bits=self.protocol.classical_bits,
            assumptions=self._assumptions(),
            notes=self.notes,
            protocol=self.protocol,
        )

    def _assumptions(self) -> list[str]:
        """What the formulas take for granted, beyond the inequalities that the author gave."""
        stated = Domain((), self.protocol.inequalities).assumptions
        return [sentence for sentence in self.domain.assumptions if sentence not in stated]

    def _basis_faults(self) -> Iterator[Fault]:
        states = {f"channel[{k}]": state for k, state in enumerate(self.protocol.channels)}
        states |= {target.place: target.state for target in self.protocol.targets}
        for place, state in states.items():
            with located(place):
                yield from self.prover.checker.state_faults(place, state)
        for step in self.track(self.protocol.steps, "checking the steps"):
            with located(step.place):
                yield from self.prover.checker.step_faults(step)

    def _knowledge_faults(self) -> Iterator[Fault]:
        for step in self.protocol.steps:
            yield from self._holding(step.place, step.on, "acts on them together")
            if complaint := self._ignorance(step.on, step.entries):
                used = "operation" if step.outcome is None else "basis"
                yield Fault("knowledge", f"{step.place}: the {used} {complaint}.")
        for target in self.protocol.targets:
            yield from self._holding(target.place, target.state.on, "can end with this state")

    def _holding(self, place: str, on: Sequence[str], deed: str) -> Iterator[Fault]:
        holder = self.protocol.holder
        shares = [
            f"{party} holds {', '.join(it for it in on if holder[it] == party)}"
            for party in self.protocol.holders(on)
        ]
        if len(shares) > 1:
            yield Fault("knowledge", f"{place}: {' and '.join(shares)}, so no one party {deed}.")

    def _ignorance(self, on: Sequence[str], entries: Iterable[Expression]) -> str | None:
        parties = self.protocol.holders(on)
        unknown = names_in(entries) - self.protocol.known_to(parties)
        listed = ", ".join(name for name in self.protocol.symbols if name in unknown)
        return f"uses {listed}, which {' or '.join(parties)} does not know" if unknown else None

    def _follow_up(self, branch: Branch[Factor]) -> _Case:
        findings: dict[Target, Finding] = {}
        with located(f"outcome {outcome_text(branch.outcomes, branch.outcomes)}".strip()):
            if self.prover.occurs(branch.factors):
                for parties, targets in self.targets.items():
                    findings |= self._settle(self.searches[parties], targets, branch)
        found = [findings[target] for target in self.protocol.targets if findings]
        obstacle = next((it for it in found if isinstance(it, Obstacle)), None)
        status: Status = "succeeds" if found else "never occurs"
        if obstacle or None in found:
            status = "fails" if obstacle else "undecided"
        recoveries = dict.fromkeys(it for it in found if isinstance(it, Recovery))
        proved = tuple(recoveries) if status == "succeeds" else ()
        exact = self.prover.states.probability(branch.factors)
        exact = exact if found else Expression.number(0)
        named = {
            it: branch.outcomes[it] for it in self.protocol.outcome_names if it in branch.outcomes
        }
        outcome = Outcome(
            outcome=list(named.values()),
            named=named,
            probability=self.phrases.formula(exact),
            status=status,
            recovery=" ⊗ ".join(map(self.phrases.recovery, proved)) or None,
            reason=self._obstacle_text(obstacle) if obstacle else None,
            exact=exact,
            recoveries=proved,
            obstacle=obstacle,
        )
        return _Case(branch, outcome, findings)

    def _settle(
        self, search: RecoverySearch, targets: Sequence[Target], branch: Branch[Factor]
    ) -> dict[Target, Finding]:
        """Each of a receiver's targets by itself; and all at once, if that leaves it undecided."""
        if branch.abandoned:
            return dict.fromkeys(targets, _ABANDONED)
        findings = {}
        for target in targets:
            row = (target.table or {}).get(target.key(branch.outcomes))
            offer = row.operation if row else None
            borrow = len(targets) == 1
            findings[target] = search.settle(branch.factors, target.state, offer, borrow=borrow)
        fails = any(isinstance(finding, Obstacle) for finding in findings.values())
        if len(targets) == 1 or fails or all(findings.values()):
            return findings
        joint = search.settle(branch.factors, self._together(tuple(it.state for it in targets)))
        if isinstance(joint, Recovery):
            return dict.fromkeys(targets, joint)
        return {target: finding or joint for target, finding in findings.items()}

    def _table_faults(self, target: Target, cases: Sequence[_Case]) -> Iterator[Fault]:
        if target.table is None:
            return
        covered: dict[tuple[int, ...], list[_Case]] = defaultdict(list)
        for case in cases:
            if case.findings:
                covered[target.key(case.branch.outcomes)].append(case)
        missing = []
        for key, group in self.track(list(covered.items()), "checking the table"):
            if key in target.table:
                with located(target.table[key].place):
                    fault = self._row_fault(target, target.table[key], group)
                yield from filter(None, [fault])
            elif any(case.outcome.status == "succeeds" for case in group):
                missing.append(outcome_text(group[0].branch.outcomes, target.keyed_by))
        if missing:
            self.notes.append(
                f"The table of {target.place} has no row for {len(missing)} of the outcomes that "
                f"succeed; the first is {missing[0] or 'the only one'}."
            )

    def _row_fault(self, target: Target, row: Row, group: Sequence[_Case]) -> Fault | None:
        """A row that covers several branches is held to those in which a recovery may exist."""
        label = outcome_text(group[0].branch.outcomes, target.keyed_by) or "the only outcome"
        heading = f"{row.place}: for {label}, the table has {quoted(row.text)}"
        key = list(target.key(group[0].branch.outcomes))
        if row.operation is None:
            for case in group:
                if case.outcome.status == "succeeds":
                    return self._correction(f"{heading}, yet it succeeds", key, target, case)
            return None
        entries = entries_of(row.operation)
        if complaint := self._ignorance(target.state.on, entries):
            return Fault("knowledge", f"{heading}; that {complaint}.", key)
        hopeful = [case for case in group if not isinstance(case.findings[target], Obstacle)]
        if not hopeful:
            return self._correction(heading, key, target, group[0])
        if not self.prover.is_defined(entries):
            heading += ", which is not defined for all allowed values"
            return self._correction(heading, key, target, hopeful[0])
        if self.prover.checker.non_unitary(row.operation, target.state.on):
            return self._correction(f"{heading}, which is not unitary", key, target, hopeful[0])
        for case in hopeful:
            if self.prover.miss(row.operation, case.branch.factors, target.state) is not None:
                if len(group) > 1:
                    whole = outcome_text(case.branch.outcomes, self.protocol.outcome_names)
                    heading += f", which is wrong when {whole}"
                return self._correction(heading, key, target, case)
        return None

    def _correction(self, heading: str, key: list[int], target: Target, case: _Case) -> Fault:
        finding = case.findings[target]
        if isinstance(finding, Recovery):
            right = self.phrases.recovery(finding)
            wider = f" on {', '.join(finding.on)}" * (finding.on != target.state.on)
            return Fault("recovery", f"{heading}; it should be {right}{wider}.", key, right)
        if finding is None:
            return Fault("recovery", f"{heading}; that does not give the target.", key)
        reason = self._obstacle_text(finding)
        return Fault("recovery", f"{heading}, but no recovery exists: {reason}.", key)

    def _success(self, outcomes: Sequence[Outcome], faults: list[Fault]) -> str | None:
        """The success probability as text. A wrong claim is added to `faults`."""
        if undecided := [it for it in outcomes if it.status == "undecided"]:
            first = outcome_text(undecided[0].named, self.protocol.outcome_names)
            more = f" and {len(undecided) - 1} more" * (len(undecided) > 1)
            problem = (
                f"for {first or 'the only outcome'}{more}, no recovery was proved and no evidence "
                f"was found against one{self._past_limit()}; if you know the recovery, put it in "
                "the table"
            )
            if not faults:
                raise UndecidedError(f"undecided: {problem}")
            self.notes.append(f"The success probability is undecided: {problem}.")
            return None
        counts = Counter(it.exact for it in outcomes if it.status == "succeeds")
        total = Expression.dot(counts, map(Expression.number, counts.values()))
        total, claimed = self.prover.states.shortest(total), self.protocol.success
        with located("success"):
            is_right = self.prover.is_defined([claimed]) and self.domain.vanishes(total - claimed)
        if is_right and claimed.conditions <= self.domain.conditions:
            return self.phrases.formula(min(claimed, total, key=lambda form: form.size))
        if not is_right:
            faults.append(Fault("success", self._wrong_success(total, outcomes)))
        return self.phrases.formula(total)

    def _past_limit(self) -> str:
        if all(self.protocol.order(it.state.on) <= MAX_DENSE for it in self.protocol.targets):
            return ""
        return f" (past the limit of {MAX_DENSE} x {MAX_DENSE}, only Pauli strings are derived)"

    def _wrong_success(self, total: Expression, outcomes: Sequence[Outcome]) -> str:
        claimed = self.phrases.brief(self.protocol.success)
        message = f"success: the probability is {self.phrases.brief(total)}, not {claimed}."
        failing = [it for it in outcomes if it.status == "fails"]
        if not failing:
            return f"{message} No outcome fails."
        first = outcome_text(failing[0].named, self.protocol.outcome_names)
        if not first:
            return f"{message} There is no recovery: {failing[0].reason}."
        count = f"{len(failing)} of the {len(outcomes)} outcomes"
        return f"{message} There is no recovery for {count}. For {first}: {failing[0].reason}."

    def _note_exceptions(self, outcomes: Sequence[Outcome]) -> None:
        recoveries = dict.fromkeys(recovery for it in outcomes for recovery in it.recoveries)
        own = {target.state.on for target in self.protocol.targets}
        for on in dict.fromkeys(it.on for it in recoveries if it.on not in own):
            self.notes.append(f"Some recoveries act on the particles {', '.join(on)} together.")
        for divisor in dict.fromkeys(divisor for it in recoveries for divisor, _ in it.exceptions):
            self.notes.append(
                f"Where {self.phrases.brief(divisor)} is 0, the formula of a recovery is not "
                "defined; another unitary has been proved to serve there."
            )

"""The rules of inference. Only a prover makes facts, and it takes no reasons but its own.

Every fact follows from the goal's hypotheses and from definitions. The symbols that these
mention are *constrained*. Any other constant is arbitrary, so a fact holds whatever its value,
and only such a constant may be generalised over. Rows, columns and symbols are uninterpreted
sorts, so what is proved holds at every order.
"""

import weakref
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import z3

from drsp_alg.claims.all_orders.goal import Definition, Goal, Statement, for_all
from drsp_alg.claims.all_orders.syntax import ProofError, Term, names_of, tree

WORK_LIMIT = 3_000_000
"""For one question, in z3's own units of work, which do not depend on the machine or its load."""


@dataclass(frozen=True)
class Proof:
    """The record of an attempt: what was asked, assumed and shown, and what went wrong."""

    tool: str
    axioms: tuple[str, ...]
    steps: tuple[str, ...]
    outside: tuple[str, ...]
    problems: tuple[str, ...]
    goal: tuple[str, ...] = ()
    uses: tuple[str, ...] = ()

    @property
    def is_complete(self) -> bool:
        """Did the proof reach its claim's goal, and that goal agree with the checker?"""
        return bool(self.steps) and not self.problems


@dataclass(frozen=True, eq=False)
class Fact:
    """A ticket for an entry in a prover's ledger. One that is made by hand has no entry."""

    prover: "Prover"

    def at(self, *terms: Term) -> "Fact":
        """One instance, which spares z3 the search for it. An ``...`` leaves a variable general."""
        return self.prover.instance(self, terms)


class Prover:
    """Works towards one goal. A rule that does not apply raises `ProofError`."""

    def __init__(self, goal: Goal) -> None:
        self._goal = goal
        self._context = z3.Context()  # or z3's search would depend on the proofs run before
        self._ledger: dict[Fact, tuple[Sequence[Term], Term]] = {}
        self._constrained: set[str] = set()
        self._steps: list[str] = []
        self._end: Fact | None = None
        self._definitions: dict[Definition, Fact] = {}
        self._given: dict[Statement | Definition, Fact] = {}
        for definition in goal.definitions:
            self._given[definition] = self.define(definition)
        for statement in (*goal.hypotheses, *goal.conclusions):
            names_of(statement.variables)  # which refuses anything but different constants
            self._constrained |= tree(statement.formula).symbols
        for hypothesis in goal.hypotheses:
            self._given[hypothesis] = self._record(hypothesis.variables, hypothesis.body)

    def given(self, hypothesis: Statement) -> Fact:
        """One of the goal's hypotheses."""
        if hypothesis not in self._given:
            raise ProofError(f"not a hypothesis of the goal: {hypothesis.text}")
        return self._given[hypothesis]

    def define(self, definition: Definition) -> Fact:
        """The equations of a definition, which is the goal's or else must be of a new function."""
        if definition not in self._definitions:
            self._require_new(definition.name)
            _require_well_sorted(definition)
            _require_well_founded(definition)
            self._constrained |= tree(for_all(definition.variables, definition.equations)).symbols
            self._definitions[definition] = self._record(definition.variables, definition.equations)
        return self._definitions[definition]

    def choose(
        self, name: str, variables: Sequence[Term], member: Term, body: Term
    ) -> tuple[Any, Fact]:
        """A new function of `variables` that picks a `member` with `body`, if there is one.

        The fact is about ``(*variables, member)``: if `body` holds, it holds of the pick.
        """
        self._constrained |= tree(for_all([*variables, member], body)).symbols
        self._require_new(name)
        if name in names_of([*variables, member]):
            raise ProofError(f"{name} is the name of a variable")
        self._constrained.add(name)
        pick = z3.Function(name, *(variable.sort() for variable in variables), member.sort())
        picked = z3.substitute(body, (member, pick(*variables)))
        return pick, self._record([*variables, member], z3.Implies(body, picked))

    def instance(self, fact: Fact, terms: Sequence[Term]) -> Fact:
        """What holds for all values holds for these."""
        variables, body = self._entry(fact)
        if len(terms) != len(variables):
            raise ProofError(f"the fact is about {list(variables)}, got {list(terms)}")
        pairs = list(zip(variables, terms, strict=True))
        general = [variable for variable, term in pairs if term is ...]
        return self._record(general, _substituted(body, (p for p in pairs if p[1] is not ...)))

    def show(self, text: str, variables: Sequence[Term], body: Term, *by: Fact) -> Fact:
        """`body` for all values of `variables`, if z3 derives it from the facts `by` alone."""
        self._require_arbitrary(variables)
        self._require_entailed(text, self._formulas(by), body)
        return self._step(text, variables, body)

    def induct(
        self,
        text: str,
        variables: Sequence[Term],
        body: Term,
        *by: Fact,
        also_at: Sequence[Sequence[Term]] = (),
    ) -> Fact:
        """`body` for all values of `variables`, by induction on the first, k = 0, 1, 2, ...

        To reach k + 1, z3 may assume `body` at k: for the other variables as they are, and for
        each list of values of them in `also_at`.
        """
        self._require_arbitrary(variables)
        k, *others = variables
        if not z3.is_int(k):
            raise ProofError(f"induction is over an integer, got {k}")
        reasons = self._formulas(by)
        start = z3.substitute(body, (k, z3.IntVal(0)))
        self._require_entailed(f"{text} (at 0)", reasons, start)
        earlier = [_substituted(body, zip(others, values, strict=True)) for values in also_at]
        assumed = [k >= 0, body, *earlier]
        following = z3.substitute(body, (k, k + 1))
        self._require_entailed(f"{text} (from {k} to {k} + 1)", reasons + assumed, following)
        return self._step(f"by induction, {text}", variables, z3.Implies(k >= 0, body))

    def conclude(self, *by: Fact) -> Fact:
        """The goal's conclusions, from the facts `by`. A proof must end in this."""
        reasons = self._formulas(by)
        for conclusion in self._goal.conclusions:
            arbitrary = not names_of(conclusion.variables) & self._constrained
            wanted = conclusion.body if arbitrary else conclusion.formula
            self._require_entailed(conclusion.text, reasons, wanted)
            self._steps.append(conclusion.text)
        self._end = self._record([], z3.And(*(c.formula for c in self._goal.conclusions)))
        return self._end

    def everything_given(self) -> list[Fact]:
        """The goal's definitions and hypotheses."""
        return list(self._given.values())

    def steps_to(self, end: object) -> tuple[str, ...]:
        """The steps taken, provided that `end` is the goal."""
        if self._end is None or end is not self._end:
            raise ProofError("the proof does not end in the claim's goal")
        return tuple(self._steps)

    def _record(self, variables: Sequence[Term], body: Term) -> Fact:
        fact = Fact(weakref.proxy(self))  # so that z3's memory is freed as soon as a proof ends
        self._ledger[fact] = tuple(variables), body
        return fact

    def _step(self, text: str, variables: Sequence[Term], body: Term) -> Fact:
        self._steps.append(text)
        return self._record(variables, body)

    def _entry(self, fact: Fact) -> tuple[Sequence[Term], Term]:
        if type(fact) is not Fact or fact not in self._ledger:
            raise ProofError("a reason must be a fact that this prover has made")
        return self._ledger[fact]

    def _formulas(self, facts: Sequence[Fact]) -> list[Term]:
        return [for_all(*self._entry(fact)) for fact in facts]

    def _require_new(self, name: str) -> None:
        if name in self._constrained:
            raise ProofError(f"{name} has a meaning already, and cannot be defined")

    def _require_arbitrary(self, variables: Sequence[Term]) -> None:
        if fixed := sorted(names_of(variables) & self._constrained):
            raise ProofError(f"cannot generalise over {fixed[0]}, which is constrained")

    def _require_entailed(self, text: str, reasons: Sequence[Term], wanted: Term) -> None:
        tree(wanted)  # which refuses what is outside the language
        solver = z3.SimpleSolver(ctx=self._context)  # it has no tactic that watches the clock
        solver.set(rlimit=WORK_LIMIT, ctrl_c=False)  # or Ctrl-C would read as "unknown"
        solver.add(z3.And(*reasons, z3.Not(wanted)).translate(self._context))
        if (answer := solver.check()) != z3.unsat:
            raise ProofError(f"z3 answered {answer} instead of proving: {text}")


def _substituted(body: Term, pairs: Iterable[tuple[Term, Term]]) -> Term:
    values = [(v, t if z3.is_expr(t) else v.sort().cast(t)) for v, t in pairs]
    for _, value in values:
        tree(value)  # which refuses what is outside the language
    return z3.substitute(body, *values)


def _require_well_sorted(definition: Definition) -> None:
    """z3 would convert between sorts unasked, and an integer function that is 1/2 is absurd."""
    head = tree(definition(*definition.variables))
    if head.operator != "symbol" or head.children != tuple(map(tree, definition.variables)):
        raise ProofError(f"{definition.name} is not a function of just these variables")
    for side in definition.value, definition.step:
        if side is not None and tree(side).sort != head.sort:
            raise ProofError(f"{definition.name} has values in {head.sort}, got {side}")


def _require_well_founded(definition: Definition) -> None:
    """A function may be defined by its own values only in the step from k to k + 1, and at k."""
    name, value = definition.name, tree(definition.value)
    if name in names_of(definition.variables) | value.symbols:
        raise ProofError(f"the definition of {name} is circular")
    if definition.step is None:
        return
    counter = tree(definition.variables[0])
    if counter.sort != "Int" or counter.label in value.symbols:
        raise ProofError(f"the recursion for {name} must start from the integer 0")
    for node in tree(definition.step).walk():
        if node.operator == "symbol" and node.label == name and node.children[:1] != (counter,):
            raise ProofError(f"the recursion for {name} does not go down to {counter.label}")


Script = Callable[[Prover], Fact]
"""A proof: it applies the prover's rules, and returns what `Prover.conclude` gives."""


def directly(prover: Prover) -> Fact:
    """The proof of a goal that z3 reaches unaided."""
    return prover.conclude(*prover.everything_given())

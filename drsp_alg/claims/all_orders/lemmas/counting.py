"""Finite sorts: numbering their members, sums over them, and the pigeonhole principle.

The lemmas here are no rules of inference. Each is proved afresh, by induction, in the proof
that asks for it. Their own variables have names that begin with "#".
"""

from collections.abc import Callable, Sequence

import z3
from z3 import And, Exists, ForAll, If, Implies, Not

from drsp_alg.claims.all_orders.goal import Definition, Model, Statement, define, recursion
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import Term

_k, _i, _j = z3.Ints("#k #i #j")


class Numbering:
    """A sort whose members are ``member(0)`` to ``member(count - 1)``; `number` is the inverse."""

    def __init__(self, noun: str) -> None:
        self.noun = noun
        self.sort = z3.DeclareSort(noun.capitalize())
        self.count = z3.Int(f"{noun}s")
        self.member = z3.Function(f"{noun}_at", z3.IntSort(), self.sort)
        self.number = z3.Function(f"{noun}_number", self.sort, z3.IntSort())
        x = self.variable("x")
        has_number = And(self.in_range(self.number(x)), self.member(self.number(x)) == x)
        has_member = Implies(self.in_range(_k), self.number(self.member(_k)) == _k)
        self.each = Statement(f"every {noun} has a number, counted from 0", [x], has_number)
        self.once = Statement(f"the {noun}s are numbered without a gap", [_k], has_member)
        self.hypotheses = (self.each, self.once)

    def variable(self, name: str) -> Term:
        """A variable of this sort that clashes with none of the caller's."""
        return z3.Const(f"#{self.noun} {name}", self.sort)

    def in_range(self, k: Term) -> Term:
        """Is k the number of a member?"""
        return And(k >= 0, k < self.count)

    def facts(self, prover: Prover) -> list[Fact]:
        """Both hypotheses."""
        return [prover.given(hypothesis) for hypothesis in self.hypotheses]

    def model(self, count: int) -> Model:
        """The members are the numbers 0 to count - 1."""
        names = self.sort.name(), str(self.count), self.member.name(), self.number.name()
        return dict(zip(names, (range(count), count, int, int), strict=True))


ROWS, COLUMNS = Numbering("row"), Numbering("column")


class Sum:
    """``name(*variables)``: the sum of ``summand(x)`` over the members x of a numbered sort.

    `definition` is the recursion for the sum of the first k terms.
    """

    def __init__(
        self,
        text: str,
        name: str,
        variables: Sequence[Term],
        over: Numbering,
        summand: Callable[[Term], Term],
    ) -> None:
        self.name, self.variables, self.over, self.summand = name, tuple(variables), over, summand
        term = summand(over.member(_k))
        self.definition = recursion(
            text,
            name,
            [_k, *variables],
            term.sort().cast(0),
            lambda previous: previous(*variables) + term,
        )

    def __call__(self, *arguments: Term) -> Term:
        return self.definition(self.over.count, *arguments)

    def collapse(self, prover: Prover, terms: int) -> Fact:
        """About ``(*variables, x_1, ..., x_terms)``: if the summand is 0 at every other member,
        the sum is that over these, each taken once."""
        over = self.over
        xs, other = [over.variable(str(place)) for place in range(terms)], over.variable("other")
        rest = ForAll([other], Implies(And(*(other != x for x in xs)), self.summand(other) == 0))
        listed = [
            If(And(*(x != y for y in xs[:place])), self.summand(x), 0) for place, x in enumerate(xs)
        ]
        so_far = z3.Sum([If(over.number(x) < _k, t, 0) for x, t in zip(xs, listed, strict=True)])
        numbered = [prover.given(over.each).at(x) for x in xs]
        partial = prover.induct(
            f"a partial sum for {self.name} is unchanged by leaving out the terms that are 0",
            [_k, *self.variables, *xs],
            Implies(And(_k <= over.count, rest), self.definition(_k, *self.variables) == so_far),
            prover.define(self.definition).at(_k, *self.variables),
            prover.given(over.once).at(_k),
            *numbered,
        )
        return prover.show(
            f"so {self.name} is the sum of its non-zero terms, if there are at most {terms}",
            [*self.variables, *xs],
            Implies(rest, self(*self.variables) == z3.Sum(listed)),
            partial.at(over.count, *self.variables, *xs),
            *numbered,
        )


def pigeonhole(
    prover: Prover, name: str, variables: Sequence[Term], hole: Callable[[Term], Term], n: Term
) -> tuple[Definition, Fact]:
    """Pigeons 0 to n do not fit into holes 0 to n - 1, one in each.

    Returns the function ``name(i, *variables) = hole(i)`` and that fact, about `variables`.
    """
    placed = define("the hole of a pigeon", name, [_i, *variables], hole(_i))

    def apart(where: Callable[[Term], Term], holes: Term) -> Term:
        pigeons = And(_i >= 0, _i <= holes, _j >= 0, _j <= holes)
        alone = Implies(where(_i) == where(_j), _i == _j)
        return Implies(pigeons, And(where(_i) >= 0, where(_i) < holes, alone))

    fits = And(n >= 0, ForAll([_i, _j], apart(lambda i: placed(i, *variables), n)))

    def rehoused(previous: Callable[..., Term]) -> Term:
        here, vacated = previous(_i, *variables), previous(n - _k, *variables)
        return If(here == n - _k - 1, vacated, here)

    after = recursion(
        "the last pigeon leaves, and the pigeon in the last hole takes its place",
        f"{name} after",
        [_k, _i, *variables],
        placed(_i, *variables),
        rehoused,
    )
    prover.define(placed)
    last = n - _k
    shrinks = prover.induct(
        "pigeons that fit still do so with k pigeons and k holes fewer",
        [_k, _i, _j, *variables],
        Implies(fits, apart(lambda i: after(_k, i, *variables), last)),
        prover.define(after).at(_k, _i, *variables),
        prover.define(after).at(_k, _j, *variables),
        also_at=[(*pair, *variables) for pair in [(_i, last), (_j, last), (last, _i)]],
    )
    crowded = prover.show(
        "so n + 1 pigeons do not fit into n holes",
        variables,
        Not(fits),
        shrinks.at(n, 0, 0, *variables),
    )
    return placed, crowded


def onto(
    prover: Prover,
    name: str,
    variables: Sequence[Term],
    source: Numbering,
    target: Numbering,
    image: Callable[[Term], Term],
) -> Fact:
    """About ``(*variables, y)``: between sorts of one size, a one-to-one map reaches y."""
    x, other, y = source.variable("x"), source.variable("other"), target.variable("y")
    placed, crowded = pigeonhole(
        prover,
        name,
        [*variables, y],
        lambda i: target.number(If(i < source.count, image(source.member(i)), y)),
        source.count,
    )
    one_to_one = ForAll([x, other], Implies(image(x) == image(other), x == other))
    return prover.show(
        f"so a one-to-one map from the {source.noun}s to as many {target.noun}s reaches them all",
        [*variables, y],
        Implies(And(source.count == target.count, one_to_one), Exists([x], image(x) == y)),
        crowded.at(*variables, y),
        prover.define(placed).at(..., *variables, y),
        prover.given(source.once),
        prover.given(target.each),
        prover.given(target.each).at(y),
    )


def equal_classes(
    prover: Prover,
    leaders: Sum,
    leader: Callable[[Term], Term],
    members: Callable[[Term], Sequence[Term]],
    premise: Term,
    *by: Fact,
) -> Fact:
    """About the variables of `leaders`: given `premise`, the sort has m members for each leader.

    `leaders` sums 1 for each x that is its own `leader`. The facts `by` must show that the
    m `members` of such an x differ, and are just those with that leader. The proof counts the
    pairs of a member and its leader in two ways.
    """
    over, variables, name = leaders.over, leaders.variables, leaders.name
    x, N = over.variable("leader"), over.count
    m = len(members(x))
    size = Sum(
        "", f"the size of a class of {m}", [x, *variables], over, lambda y: If(leader(y) == x, 1, 0)
    )
    covered = Sum(
        "",
        f"the total of the classes of {m}",
        [_j, *variables],
        over,
        lambda y: size.definition(_j, y, *variables),
    )
    sizes, totals = prover.define(size.definition), prover.define(covered.definition)

    def total(classes: Term, counted: Term) -> Term:
        return covered.definition(classes, counted, *variables)

    next_leader = leader(over.member(_j))
    one_more = total(_k, _j + 1) == total(_k, _j) + If(over.number(next_leader) < _k, 1, 0)
    grows = prover.induct(
        f"one more {over.noun} adds 1 to the first k classes if its leader is among them",
        [_k, _j, *variables],
        Implies(And(_k <= N, _j >= 0), And(total(_k, z3.IntVal(0)) == 0, one_more)),
        *(totals.at(_k, counted, *variables) for counted in (0, _j, _j + 1)),
        sizes.at(_j, over.member(_k), *variables),
        *(prover.given(over.once).at(_k), prover.given(over.each).at(next_leader)),
    )
    all_once = prover.induct(
        f"the classes together hold each {over.noun} once",
        [_j, *variables],
        total(N, _j) == _j,
        *(grows.at(N, counted, *variables) for counted in (0, _j)),
        prover.given(over.each).at(next_leader),
    )
    each_size = prover.show(
        f"a leader's class has {m} {over.noun}s",
        [x, *variables],
        Implies(premise, size(x, *variables) == m * leaders.summand(x)),
        size.collapse(prover, m).at(x, *variables, *members(x)),
        *by,
    )
    by_leaders = prover.induct(
        f"the first k classes hold {m} {over.noun}s for each leader",
        [_k, *variables],
        Implies(premise, total(_k, N) == m * leaders.definition(_k, *variables)),
        totals.at(_k, N, *variables),
        prover.define(leaders.definition).at(_k, *variables),
        each_size.at(over.member(_k), *variables),
    )
    return prover.show(
        f"so {m} times {name} is the number of {over.noun}s",
        variables,
        Implies(premise, m * leaders(*variables) == N),
        *(by_leaders.at(N, *variables), all_once.at(N, *variables)),
        prover.given(over.each).at(x),
    )

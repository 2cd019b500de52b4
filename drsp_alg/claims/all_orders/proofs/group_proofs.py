"""Remark 5, Lemma 6 and Proposition 5, for complete semi-cooperative sets of every order."""

from collections.abc import Sequence

import z3
from z3 import And, Exists, ForAll, Implies

from drsp_alg.claims.all_orders.goal import Goal, Model, Statement
from drsp_alg.claims.all_orders.lemmas.counting import ROWS, Numbering, onto
from drsp_alg.claims.all_orders.lemmas.tuple_lemmas import Laws
from drsp_alg.claims.all_orders.proofs.operator_proofs import SEMI_COOPERATION
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.groups.operators import Scattered

MEMBERS = Numbering("member")
Row, Member = ROWS.sort, MEMBERS.sort
act = z3.Function("act", Member, Row, Row)
identity, zero = z3.Const("identity", Member), ROWS.member(0)
g, h, e = z3.Consts("g h e", Member)
i, j = z3.Consts("i j", Row)

FIXES = Statement("I fixes every row", [i], act(identity, i) == i)
EXCHANGES = Statement(
    "every other member exchanges the rows in pairs",
    [g, i],
    Implies(g != identity, And(act(g, i) != i, act(g, act(g, i)) == i)),
)
SEMI_COOPERATES = Statement(
    "the product of two different members exchanges the rows in pairs",
    [g, h, i],
    Implies(g != h, And(act(g, act(h, i)) != i, act(g, act(h, act(g, act(h, i)))) == i)),
)
COMPLETE = Statement("there are as many members as rows", [], MEMBERS.count == ROWS.count)
COMPLETE_SET = (*ROWS.hypotheses, *MEMBERS.hypotheses, FIXES, EXCHANGES, SEMI_COOPERATES, COMPLETE)
"""Definition 12."""
GROUP = (*SEMI_COOPERATION, "prop-5")
"""What a goal `uses` when it builds subgroups of such a set by adding one coset at a time."""


def model(G: Sequence[Scattered]) -> Model:
    """A set of operators without signs, I among them."""
    return {
        **ROWS.model(G[0].order),
        **MEMBERS.model(len(G)),
        "act": lambda member, row: G[member](row),
        "identity": G.index(Scattered.identity(G[0].order)),
    }


def laws(prover: Prover) -> Laws:
    """The first consequences of `COMPLETE_SET`."""
    fixes, exchanges, products = map(prover.given, (FIXES, EXCHANGES, SEMI_COOPERATES))
    undo = prover.show(
        "each member is its own inverse", [g, i], act(g, act(g, i)) == i, fixes, exchanges.at(g, i)
    )
    there = act(g, act(h, i))
    commute = prover.show(
        "members commute",
        [g, h, i],
        there == act(h, act(g, i)),
        *(products.at(g, h, i), undo.at(g, act(h, there)), undo.at(h, there)),
    )
    apart = prover.show(
        "two members never agree on a row",
        [g, h, i],
        Implies(act(g, i) == act(h, i), g == h),
        *(products.at(g, h, i), undo.at(g, i)),
    )
    counted = onto(prover, "image", [i], MEMBERS, ROWS, lambda member: act(member, i))
    reach = prover.show(
        "some member sends any row to any row",
        [i, j],
        Exists([g], act(g, i) == j),
        *(counted.at(i, j), apart.at(..., ..., i), prover.given(COMPLETE)),
    )
    return Laws(undo, commute, apart, reach)


def _goal(*conclusions: Statement) -> Goal:
    return Goal(COMPLETE_SET, conclusions, model, uses=SEMI_COOPERATION)


REMARK_5 = _goal(
    Statement("any two rows are a couple of some member", [i, j], Exists([g], act(g, i) == j)),
    Statement("no two members share a couple", [g, h, i], Implies(act(g, i) == act(h, i), g == h)),
)


def remark_5(prover: Prover) -> Fact:
    known = laws(prover)
    return prover.conclude(known.reach.at(i, j), known.apart.at(g, h, i))


LEMMA_6 = _goal(
    Statement("some member M^(i) sends row 0 to row i", [i], Exists([g], act(g, zero) == i)),
    Statement(
        "M^(i) sends j where M^(j) sends i", [g, h], act(g, act(h, zero)) == act(h, act(g, zero))
    ),
)


def lemma_6(prover: Prover) -> Fact:
    known = laws(prover)
    return prover.conclude(known.reach.at(zero, i), known.commute.at(g, h, zero))


PROP_5 = _goal(
    Statement(
        "the product of two members is a member",
        [g, h],
        Exists([e], ForAll([i], act(e, i) == act(g, act(h, i)))),
    ),
    Statement("members commute", [g, h, i], act(g, act(h, i)) == act(h, act(g, i))),
    Statement(
        "I is the unit, and each member is its own inverse",
        [g, i],
        And(act(identity, act(g, i)) == act(g, i), act(g, act(g, i)) == act(identity, i)),
    ),
)


def prop_5(prover: Prover) -> Fact:
    undo, commute, _, reach = laws(prover)
    M, chosen = prover.choose("M", [i], g, act(g, zero) == i)
    complete = prover.show(
        "M^(i) sends row 0 to row i",
        [i],
        act(M(i), zero) == i,
        reach.at(zero, i),
        chosen.at(i, ...),
    )
    product = M(act(g, act(h, zero)))
    closed = prover.show(
        "g h is the member M^(c), where c is the image of row 0 under g h",
        [g, h, i],
        act(product, i) == act(g, act(h, i)),
        *(complete.at(i), complete.at(act(g, act(h, zero)))),
        *(commute.at(product, M(i), zero), commute.at(h, M(i), zero)),
        commute.at(g, M(i), act(h, zero)),
    )
    return prover.conclude(
        closed.at(g, h, ...), commute.at(g, h, i), undo.at(g, i), prover.given(FIXES)
    )

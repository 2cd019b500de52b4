"""Bijections and similarity, with Lemmas 7(i) and 8 for every order.

A tuple is named by any of its rows, and its size 2^k by the level k.
"""

from collections.abc import Sequence

from z3 import And, BoolVal, ForAll, Implies, Not

from drsp_alg.claims.all_orders.goal import (
    Goal,
    Model,
    Statement,
    define,
    recursion,
)
from drsp_alg.claims.all_orders.lemmas.binary_digits import k, m
from drsp_alg.claims.all_orders.lemmas.operator_products import level, listed, n, r, s, t
from drsp_alg.claims.all_orders.lemmas.tuple_lemmas import GeneratedSet
from drsp_alg.claims.all_orders.proofs.group_proofs import act, g, h, identity
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import Term
from drsp_alg.groups.operators import Scattered
from drsp_alg.groups.similarity import Chain

GENERATED = GeneratedSet(act, identity)
together, position = GENERATED.list.together, GENERATED.list.position


def _onto_tuple(k: Term, g: Term, r: Term, s: Term) -> Term:
    """For all s, this says that g sends the tuple of r onto that of its image."""
    return together(k, r, s) == together(k, act(g, r), act(g, s))


bijection = recursion(
    "an operator is a 1-bijection on each row, and a 2^(k+1)-bijection on a tuple if it sends it "
    "onto a tuple and is a 2^k-bijection on its halves",
    "bijection",
    [k, g, r],
    BoolVal(True),
    lambda previous: ForAll(
        [s], And(_onto_tuple(k + 1, g, r, s), Implies(together(k + 1, r, s), previous(g, s)))
    ),
)
alike = define(
    "two operators are alike on a tuple if neither is a bijection on it, or both are, onto one "
    "and the same tuple",
    "alike",
    [k, g, h, r],
    And(
        bijection(k, g, r) == bijection(k, h, r),
        Implies(bijection(k, g, r), together(k, act(g, r), act(h, r))),
    ),
)
similar = define(
    "they are 2^k-similar if they are alike on every 2^k-tuple",
    "similar",
    [k, g, h],
    ForAll([r], alike(k, g, h, r)),
)

# Lemmas 7(i) and 8 are about any operators, on any tuples that lie within one another.

_SINGLE_ROWS = Statement("the 1-tuples are the single rows", [r, s], together(0, r, s) == (r == s))
REFLEXIVE = Statement("a row lies in its own tuple", [k, r], Implies(level(k), together(k, r, r)))
DISJOINT = Statement(
    "tuples of one size that overlap are equal",
    [k, r, s],
    Implies(And(level(k), together(k, r, s)), ForAll([t], together(k, r, t) == together(k, s, t))),
)
_NESTED = Statement(
    "each 2^k-tuple lies within a 2^(k+1)-tuple",
    [k, r, s],
    Implies(And(listed(k), together(k, r, s)), together(k + 1, r, s)),
)
_UNDOES = Statement(
    "each operator exchanges the rows in pairs, or is I", [g, r], act(g, act(g, r)) == r
)
_ON_TUPLES = (_SINGLE_ROWS, REFLEXIVE, DISJOINT, _NESTED, _UNDOES)
_SUCH_TUPLES = ("section-5.nesting",)
"""The claim by which the tuples of a generator set meet these hypotheses."""


def _tuples_model(tuples: Chain | Sequence[Scattered], *operators: Scattered) -> Model:
    chain = tuples if isinstance(tuples, Chain) else Chain.from_generators(tuples)
    tuple_of = [{row: rows for rows in level for row in rows} for level in chain.levels]
    return {
        "Row": range(operators[0].order),
        "Member": range(len(operators)),
        "n": len(chain.levels) - 1,
        "act": lambda member, row: operators[member](row),
        together.name: lambda level, row, other: other in tuple_of[level][row],
    }


def _overlap(prover: Prover) -> Fact:
    """About k, r, s, t: `DISJOINT`, with no quantifier left inside."""
    equal = And(together(k, s, r), together(k, r, t) == together(k, s, t))
    return prover.show(
        "so two rows of a tuple name it equally well",
        [k, r, s, t],
        Implies(And(level(k), together(k, r, s)), equal),
        *(prover.given(DISJOINT).at(k, r, s), prover.given(REFLEXIVE).at(k, r)),
    )


def _onto(prover: Prover) -> Fact:
    """About k, g, r, s."""
    undo, single = prover.given(_UNDOES), prover.given(_SINGLE_ROWS)
    return prover.induct(
        "a bijection of any size sends its tuple onto a tuple",
        [k, g, r, s],
        Implies(bijection(k, g, r), _onto_tuple(k, g, r, s)),
        prover.define(bijection).at(k, g, r),
        *(single.at(r, s), single.at(act(g, r), act(g, s)), undo.at(g, r), undo.at(g, s)),
    )


LEMMA_7_I = Goal(
    _ON_TUPLES,
    [
        Statement(
            "two bijections of one operator that share a tuple, as image or as preimage, are "
            "between the same two tuples",
            [k, g, r, s],
            Implies(
                And(level(k), bijection(k, g, r), bijection(k, g, s)),
                And(
                    together(k, r, s) == together(k, act(g, r), act(g, s)),
                    together(k, r, act(g, s)) == together(k, act(g, r), s),
                ),
            ),
        )
    ],
    _tuples_model,
    definitions=[bijection],
    uses=_SUCH_TUPLES,
)


def lemma_7_i(prover: Prover) -> Fact:
    onto = _onto(prover)
    return prover.conclude(
        onto.at(k, g, r, s), onto.at(k, g, r, act(g, s)), prover.given(_UNDOES).at(g, s)
    )


def _similar_upwards(prover: Prover) -> Fact:
    """About m, k, g, h."""
    overlap, onto = _overlap(prover), _onto(prover)
    nested, undo, halves = prover.given(_NESTED), prover.given(_UNDOES), prover.define(bijection)
    gr, hr, gs, hs = act(g, r), act(h, r), act(g, s), act(h, s)
    on_half = And(bijection(k, g, s), bijection(k, h, s), together(k, gs, hs))
    inherited = prover.show(
        "where one of two 2^k-similar operators is a 2^(k+1)-bijection, both send each half onto "
        "the same tuple",
        [k, g, h, r, s],
        Implies(
            And(listed(k), similar(k, g, h), bijection(k + 1, g, r), together(k + 1, r, s)),
            And(on_half, together(k + 1, gs, hs)),
        ),
        *(halves.at(k, g, r), prover.define(similar).at(k, g, h)),
        *(prover.define(alike).at(k, g, h, s), nested.at(k, gs, hs)),
    )
    source = act(g, hs)  # the row that g sends where h sends s
    same_target = prover.show(
        "so the other sends that tuple onto the same tuple",
        [k, g, h, r, s],
        Implies(
            And(listed(k), similar(k, g, h), bijection(k + 1, g, r)),
            And(_onto_tuple(k + 1, h, r, s), together(k + 1, gr, hr)),
        ),
        *(inherited.at(k, g, h, r, row) for row in (r, s, source)),
        *(onto.at(k + 1, g, r, s), onto.at(k + 1, g, r, source), onto.at(k, h, source, s)),
        *(overlap.at(k + 1, gr, hr, hs), overlap.at(k + 1, gr, gs, hs)),
        *(overlap.at(k + 1, r, source, s), overlap.at(k, hs, act(h, source), hs)),
        *(nested.at(k, source, s), undo.at(g, hs), prover.given(REFLEXIVE).at(k + 1, r)),
    )
    shared = prover.show(
        "so it is a 2^(k+1)-bijection there too",
        [k, g, h, r],
        Implies(
            And(listed(k), similar(k, g, h), bijection(k + 1, g, r)),
            And(bijection(k + 1, h, r), together(k + 1, gr, hr)),
        ),
        *(halves.at(k, h, r), same_target.at(k, g, h, r, ...), inherited.at(k, g, h, r, ...)),
        same_target.at(k, g, h, r, r),
    )
    mutual = prover.show(
        "being alike is symmetric",
        [k, g, h, r],
        Implies(And(level(k), alike(k, g, h, r)), alike(k, h, g, r)),
        *(prover.define(alike).at(k, g, h, r), prover.define(alike).at(k, h, g, r)),
        overlap.at(k, gr, hr, r),
    )
    symmetric = prover.show(
        "and so is similarity",
        [k, g, h],
        Implies(And(level(k), similar(k, g, h)), similar(k, h, g)),
        *(prover.define(similar).at(k, g, h), prover.define(similar).at(k, h, g)),
        mutual.at(k, g, h, ...),
    )
    one_up = prover.show(
        "so 2^k-similar operators are alike on each 2^(k+1)-tuple",
        [k, g, h, r],
        Implies(And(listed(k), similar(k, g, h)), alike(k + 1, g, h, r)),
        *(shared.at(k, g, h, r), shared.at(k, h, g, r), symmetric.at(k, g, h)),
        prover.define(alike).at(k + 1, g, h, r),
    )
    return prover.induct(
        "they are similar at every size from 2^k on",
        [m, k, g, h],
        Implies(And(k >= 0, k <= m, m <= n, similar(k, g, h)), similar(m, g, h)),
        *(one_up.at(m, g, h, ...), prover.define(similar).at(m + 1, g, h)),
    )


def _between_sizes(text: str, premise: Term, conclusion: Term) -> Goal:
    statement = Statement(
        text, [m, k, g, h], Implies(And(level(m), k >= 0, k <= m, premise), conclusion)
    )
    return Goal(
        _ON_TUPLES,
        [statement],
        _tuples_model,
        definitions=[bijection, alike, similar],
        uses=_SUCH_TUPLES,
    )


LEMMA_8_I = _between_sizes(
    "2^k-similar operators are 2^m-similar for every m from k to n",
    similar(k, g, h),
    similar(m, g, h),
)
LEMMA_8_II = _between_sizes(
    "operators that are not 2^m-similar are not 2^k-similar for any k up to m",
    Not(similar(m, g, h)),
    Not(similar(k, g, h)),
)


def lemma_8(prover: Prover) -> Fact:
    return prover.conclude(_similar_upwards(prover).at(m, k, g, h))

"""Section 5.2 for every order: Remark 6(iv), Lemmas 7 and 8, and Proposition 6.

A tuple is named by any of its rows, and its size 2^k by the level k.
"""

from collections.abc import Sequence

from z3 import And, BoolVal, Exists, ForAll, If, Implies, Not, substitute

from drsp_alg.claims.all_orders import group_proofs
from drsp_alg.claims.all_orders.binary_digits import below, j, k, m, power, u, v
from drsp_alg.claims.all_orders.counting import Sum, pigeonhole
from drsp_alg.claims.all_orders.generated_groups import GeneratedSet, Tuples
from drsp_alg.claims.all_orders.generator_lists import LENGTH, level, listed, n, r, s, t
from drsp_alg.claims.all_orders.goal import (
    Definition,
    Goal,
    Model,
    Statement,
    define,
    recursion,
)
from drsp_alg.claims.all_orders.group_proofs import COMPLETE_SET, FIXES, act, g, h, identity
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import Term
from drsp_alg.groups.operators import Scattered, generated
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
_REFLEXIVE = Statement("a row lies in its own tuple", [k, r], Implies(level(k), together(k, r, r)))
_DISJOINT = Statement(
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
_ON_TUPLES = (_SINGLE_ROWS, _REFLEXIVE, _DISJOINT, _NESTED, _UNDOES)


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
    """About k, r, s, t: `_DISJOINT`, with no quantifier left inside."""
    equal = And(together(k, s, r), together(k, r, t) == together(k, s, t))
    return prover.show(
        "so two rows of a tuple name it equally well",
        [k, r, s, t],
        Implies(And(level(k), together(k, r, s)), equal),
        *(prover.given(_DISJOINT).at(k, r, s), prover.given(_REFLEXIVE).at(k, r)),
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
        *(nested.at(k, source, s), undo.at(g, hs), prover.given(_REFLEXIVE).at(k + 1, r)),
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
    return Goal(_ON_TUPLES, [statement], _tuples_model, definitions=[bijection, alike, similar])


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


# The rest is about a complete set, on the tuples of independent members of it.


def _set_model(generators: Sequence[Scattered], G: Sequence[Scattered] = ()) -> Model:
    """The set G or, if none is given, all products of the generators."""
    members = G or list(dict.fromkeys(generated(generators, generators[0].order)))
    return {
        **group_proofs.model(members),
        "n": len(generators),
        "generator": lambda place: members.index(generators[place]),
    }


def _in_complete_set(
    conclusions: Sequence[Statement],
    definitions: Sequence[Definition] = (),
    hypotheses: Sequence[Statement] = (),
) -> Goal:
    return Goal(
        [*COMPLETE_SET, LENGTH, GENERATED.independent, *hypotheses],
        conclusions,
        _set_model,
        definitions=[GENERATED.is_product, GENERATED.generated, together, bijection, *definitions],
    )


def set_tuples(prover: Prover) -> Tuples:
    """The lemmas on tuples, for a goal about `COMPLETE_SET`."""
    return Tuples(prover, GENERATED, group_proofs.laws(prover), prover.given(FIXES))


def _bijections(tuples: Tuples) -> Fact:
    """About k, g, r."""
    prover = tuples.prover
    everywhere = prover.induct(
        "a member that sends all tuples onto tuples is a bijection on all",
        [k, g],
        ForAll([r], bijection(k, g, r)),
        *(prover.define(bijection).at(k, g, ...), tuples.invariant.at(k + 1, g, ..., ...)),
    )
    return prover.show(
        "so every member is a bijection on each tuple",
        [k, g, r],
        Implies(k >= 0, bijection(k, g, r)),
        everywhere.at(k, g),
    )


_BIJECTIONS = Statement(
    "every member is a 2^k-bijection on each 2^k-tuple",
    [k, g, r],
    Implies(level(k), bijection(k, g, r)),
)

_other_way = And(together(k + 1, act(g, r), act(h, r)), Not(together(k, act(g, r), act(h, r))))
REMARK_6_IV = _in_complete_set(
    [
        _BIJECTIONS,
        Statement(
            "whichever member sends a tuple onto another, a second member does so with the two "
            "halves of the image exchanged",
            [k, g, r],
            Implies(listed(k), Exists([h], _other_way)),
        ),
    ]
)


def remark_6_iv(prover: Prover) -> Fact:
    tuples = set_tuples(prover)
    image = act(g, r)
    beside = tuples.M(k, image)
    return prover.conclude(
        _bijections(tuples).at(k, g, r),
        *(tuples.laws.reach.at(r, beside), tuples.moves_off.at(k, k, image)),
        *(tuples.meaning.at(k, image, beside), tuples.reflexive.at(k, beside)),
    )


def _of_class(member: Term) -> Term:
    """It has a bijection from the 2^k-tuple of r onto that of s."""
    return And(together(k, s, act(member, r)), bijection(k, member, r))


_NUMBERED = group_proofs.MEMBERS
_class_size = Sum(
    "the members with a bijection from r's 2^k-tuple onto s's are counted one by one",
    "size of the class",
    [k, r, s],
    _NUMBERED,
    lambda member: If(_of_class(member), 1, 0),
)
LEMMA_7_II = _in_complete_set(
    [
        Statement(
            "at most 2^k members have a 2^k-bijection of any one class",
            [k, r, s],
            Implies(level(k), _class_size(k, r, s) <= power(k)),
        )
    ],
    definitions=[power, _class_size.definition],
)


def _class_members(prover: Prover) -> tuple[Term, Fact]:
    """Member number u of a class, and a fact about u, k, r, s by which these members differ."""
    so_far = _class_size.definition
    latest = recursion(
        "the last member that has u of the class before it",
        "latest",
        [j, u, k, r, s],
        identity,
        lambda previous: If(so_far(j, k, r, s) == u, _NUMBERED.member(j), previous(u, k, r, s)),
    )
    found = latest(j, u, k, r, s)
    counted = prover.induct(
        "for each u below the size of a class, some member of it has u others before it",
        [j, u, k, r, s],
        Implies(
            And(j <= _NUMBERED.count, u >= 0, u < so_far(j, k, r, s)),
            And(_of_class(found), so_far(_NUMBERED.number(found), k, r, s) == u),
        ),
        *(prover.define(so_far).at(j, k, r, s), prover.define(latest).at(j, u, k, r, s)),
        prover.given(_NUMBERED.once).at(j),
    )
    return latest(_NUMBERED.count, u, k, r, s), counted.at(_NUMBERED.count, ..., ..., ..., ...)


def _different_positions(tuples: Tuples) -> Fact:
    """About k, r, s, t."""
    places, beside = tuples.prover.define(position), tuples.M(k, r)
    both = And(together(k, r, s), together(k, r, t))
    return tuples.prover.induct(
        "different rows of a tuple have different positions",
        [k, r, s, t],
        Implies(And(both, position(k, r, s) == position(k, r, t)), s == t),
        *(fact.at(k, r, row) for fact in (places, tuples.meaning) for row in (s, t)),
        *(tuples.numbered.at(k, first, row) for first in (r, beside) for row in (s, t)),
        also_at=[[beside, s, t]],
    )


def lemma_7_ii(prover: Prover) -> Fact:
    tuples = set_tuples(prover)
    different = _different_positions(tuples)
    member, counted = _class_members(prover)

    def image(number: Term) -> Term:
        return act(substitute(member, (u, number)), r)

    hole, crowded = pigeonhole(
        prover, "hole", [k, r, s], lambda number: position(k, s, image(number)), power(k)
    )
    too_many = And(k >= 0, _class_size(k, r, s) > power(k))
    in_range = And(u >= 0, u <= power(k), v >= 0, v <= power(k))
    apart = prover.show(
        "the members of a class send r to different rows of one tuple, so to different positions",
        [u, v, k, r, s],
        Implies(
            And(too_many, in_range),
            And(below(k, hole(u, k, r, s)), Implies(hole(u, k, r, s) == hole(v, k, r, s), u == v)),
        ),
        *(fact.at(x, k, r, s) for fact in (counted, prover.define(hole)) for x in (u, v)),
        *(different.at(k, s, image(u), image(v)), tuples.numbered.at(k, s, image(u))),
        tuples.laws.apart.at(member, substitute(member, (u, v)), r),
        prover.given(_NUMBERED.each).at(identity),
    )
    return prover.conclude(
        crowded.at(k, r, s), apart.at(..., ..., k, r, s), tuples.numbered.at(k, r, r)
    )


PROP_6_I = _in_complete_set(
    [
        _BIJECTIONS,
        Statement(
            "any two operators that M_1 to M_k generate are 2^k-similar",
            [k, g, h],
            Implies(
                And(level(k), GENERATED.generated(k, g), GENERATED.generated(k, h)),
                similar(k, g, h),
            ),
        ),
    ],
    definitions=[alike, similar],
)


def prop_6_i(prover: Prover) -> Fact:
    tuples = set_tuples(prover)
    bijections = _bijections(tuples)
    in_place = prover.show(
        "so two operators that M_1 to M_k generate are alike on each 2^k-tuple: both keep it",
        [k, g, h, r],
        Implies(
            And(k >= 0, GENERATED.generated(k, g), GENERATED.generated(k, h)), alike(k, g, h, r)
        ),
        *(fact.at(k, member, r) for fact in (tuples.orbits, bijections) for member in (g, h)),
        *(tuples.symmetric.at(k, r, act(g, r)), tuples.transitive.at(k, act(g, r), r, act(h, r))),
        prover.define(alike).at(k, g, h, r),
    )
    return prover.conclude(
        bijections.at(k, g, r), in_place.at(k, g, h, ...), prover.define(similar).at(k, g, h)
    )


_PERFORMS = Statement(
    "for j >= k, M_(j+1) is a bijection from each 2^k-tuple onto another one",
    [j, k, r],
    Implies(
        And(listed(j), k >= 0, k <= j),
        And(bijection(k, GENERATED.generator(j), r), Not(together(k, r, GENERATED.list.M(j, r)))),
    ),
)
PROP_6_II = _in_complete_set([_PERFORMS])


def _performing(tuples: Tuples) -> list[Fact]:
    return [_bijections(tuples).at(k, GENERATED.generator(j), r), tuples.moves_off.at(k, j, r)]


def prop_6_ii(prover: Prover) -> Fact:
    return prover.conclude(*_performing(set_tuples(prover)))


NESTING = _in_complete_set(
    [
        _PERFORMS,
        _REFLEXIVE,
        _DISJOINT,
        Statement("the last tuple holds every row", [r, s], together(n, r, s)),
    ],
    hypotheses=[GENERATED.generating],
)


def nesting(prover: Prover) -> Fact:
    tuples = set_tuples(prover)
    return prover.conclude(
        *_performing(tuples),
        *(tuples.reflexive.at(k, r), tuples.symmetric.at(k, r, s), tuples.single.at(r, s)),
        *(tuples.transitive.at(k, r, s, ...), tuples.transitive.at(k, s, r, ...)),
    )

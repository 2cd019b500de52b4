"""A complete set on the tuples of its generators: Remark 6(iv), Lemma 7(ii) and Proposition 6."""

from collections.abc import Sequence

from z3 import And, Exists, ForAll, If, Implies, Not, substitute

from drsp_alg.claims.all_orders.goal import (
    Definition,
    Goal,
    Model,
    Statement,
    recursion,
)
from drsp_alg.claims.all_orders.lemmas.binary_digits import below, j, k, power, u, v
from drsp_alg.claims.all_orders.lemmas.counting import Sum, pigeonhole
from drsp_alg.claims.all_orders.lemmas.operator_products import LENGTH, level, listed, n, r, s, t
from drsp_alg.claims.all_orders.lemmas.tuple_lemmas import Tuples
from drsp_alg.claims.all_orders.proofs import group_proofs
from drsp_alg.claims.all_orders.proofs.group_proofs import (
    COMPLETE_SET,
    FIXES,
    GROUP,
    act,
    g,
    h,
    identity,
)
from drsp_alg.claims.all_orders.proofs.similarity_proofs import (
    DISJOINT,
    GENERATED,
    REFLEXIVE,
    alike,
    bijection,
    position,
    similar,
    together,
)
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import Term
from drsp_alg.groups.operators import Scattered, generated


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
        uses=GROUP,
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


SECTION_5_NESTING = _in_complete_set(
    [
        _PERFORMS,
        REFLEXIVE,
        DISJOINT,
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

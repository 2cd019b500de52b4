"""Every complete set has n independent generators, and its order is 2^n.

The generators are chosen as `search.independent` does: each member in turn is taken unless those
taken before it generate it.
"""

import z3
from z3 import And, If, Implies, Not

from drsp_alg.claims.all_orders.goal import Goal, Statement, define, recursion
from drsp_alg.claims.all_orders.lemmas.binary_digits import j, k, m, power
from drsp_alg.claims.all_orders.lemmas.counting import ROWS, pigeonhole
from drsp_alg.claims.all_orders.lemmas.operator_products import LENGTH, listed, n
from drsp_alg.claims.all_orders.lemmas.tuple_lemmas import Tuples
from drsp_alg.claims.all_orders.proofs import group_proofs
from drsp_alg.claims.all_orders.proofs.group_proofs import (
    COMPLETE,
    COMPLETE_SET,
    FIXES,
    g,
    identity,
    zero,
)
from drsp_alg.claims.all_orders.proofs.similarity_proofs import GENERATED
from drsp_alg.claims.all_orders.proofs.subgroup_proofs import set_tuples
from drsp_alg.claims.all_orders.prover import Fact, Prover

member, size = group_proofs.MEMBERS.member, group_proofs.MEMBERS.count
generator, generated = GENERATED.generator, GENERATED.generated

made = recursion(
    "member j is taken unless the members taken before it generate it",
    "made",
    [j, g],
    g == identity,
    lambda previous: If(previous(member(j)), previous(g), GENERATED.extended(previous, member(j))),
)
taken = recursion(
    "the members that are taken are counted",
    "taken",
    [j],
    z3.IntVal(0),
    lambda previous: previous() + If(made(j, member(j)), 0, 1),
)
latest = recursion(
    "the one taken after k others is the last member that has k taken before it",
    "latest",
    [j, k],
    identity,
    lambda previous: If(taken(j) == k, member(j), previous(k)),
)
_COUNT = define("n members are taken in all", "n", [], taken(size))
_GENERATOR = define("they are M_1 to M_n", "generator", [k], latest(size, k))

_CLOSED = Statement(
    "they generate nothing but members",
    [k, g],
    Implies(
        listed(k), z3.Exists([GENERATED.e], GENERATED.is_product(GENERATED.e, generator(k), g))
    ),
)
_ORDER = Statement("the order is 2^n, for an n from 0 on", [], And(LENGTH.body, size == power(n)))

SECTION_5_GENERATORS = Goal(
    COMPLETE_SET,
    [GENERATED.independent, GENERATED.generating, _CLOSED, _ORDER],
    group_proofs.model,
    definitions=[power, GENERATED.is_product, made, taken, latest, _COUNT, _GENERATOR, generated],
    uses=group_proofs.GROUP,
)


def _choice(tuples: Tuples) -> None:
    """Gives `tuples` the facts that the members taken are independent and generate the set."""
    prover, h = tuples.prover, GENERATED.h
    making, counting, count = map(prover.define, (made, taken, _COUNT))
    natural = prover.induct("the count is never negative", [j], taken(j) >= 0, counting.at(j))
    positive = prover.show(
        "the set has a member",
        [],
        size > 0,
        prover.given(group_proofs.MEMBERS.each).at(identity),
    )
    is_taken = And(j >= 0, Not(made(j, member(j))))
    stays = prover.induct(
        "a member that is taken keeps its number",
        [m, j],
        Implies(And(is_taken, j < m), And(taken(m) > taken(j), latest(m, taken(j)) == member(j))),
        *(counting.at(m), prover.define(latest).at(m, taken(j))),
    )
    named = prover.show(
        "so it is the next of the generators",
        [j],
        Implies(And(is_taken, j < size), generator(taken(j)) == member(j)),
        *(stays.at(size, j), prover.define(_GENERATOR).at(taken(j))),
    )
    same = prover.induct(
        "the members taken so far generate what that many generators do",
        [j],
        Implies(j <= size, z3.ForAll([g], made(j, g) == generated(taken(j), g))),
        *(making.at(j, ...), prover.define(generated).at(taken(j), ...)),
        *(counting.at(j), named.at(j), natural.at(j)),
    )
    new = prover.induct(
        "each of them was new when it was taken",
        [j, k],
        Implies(And(j <= size, k >= 0, k < taken(j)), Not(generated(k, generator(k)))),
        *(counting.at(j), named.at(j), same.at(j)),
    )
    unit = prover.induct("I is always generated", [j], made(j, identity), making.at(j, identity))
    itself = prover.show(
        "a member is its own product with I",
        [h],
        GENERATED.is_product(h, h, identity),
        *(prover.define(GENERATED.is_product).at(h, h, identity), prover.given(FIXES)),
    )
    covered = prover.induct(
        "a member is generated once its turn has passed",
        [j, m],
        Implies(And(m >= 0, m < j), made(j, member(m))),
        *(making.at(j, member(m)), unit.at(j), itself.at(member(j))),
    )
    tuples.length = prover.show(LENGTH.text, [], LENGTH.body, count, natural.at(size), positive)
    tuples.independent = prover.show(
        "so the generators are independent",
        [k],
        GENERATED.independent.body,
        *(new.at(size, k), count, positive),
    )
    tuples.generating = prover.show(
        "and they generate the set",
        [g],
        GENERATED.generating.body,
        *(covered.at(size, group_proofs.MEMBERS.number(g)), same.at(size), count),
        prover.given(group_proofs.MEMBERS.each).at(g),
    )


def _order(tuples: Tuples) -> Fact:
    """The products of the generators send row 0 to each row once, so there are 2^n rows."""
    prover, generators = tuples.prover, GENERATED.list
    distinct, located = tuples.distinct.at(..., ..., zero), tuples.located.at(n, zero, ...)
    image, too_few = pigeonhole(
        prover, "row reached", [], lambda u: ROWS.number(generators.product(n, u, zero)), ROWS.count
    )
    at_least = prover.show(
        "so there are at least 2^n rows",
        [],
        ROWS.count >= power(n),
        *(too_few, prover.define(image), distinct),
        *(prover.given(ROWS.each), prover.given(ROWS.each).at(zero)),
    )
    number, too_many = pigeonhole(
        prover, "place of row", [], lambda u: generators.position(n, zero, ROWS.member(u)), power(n)
    )
    return prover.show(
        "each row has its own position below 2^n, so there are exactly 2^n rows",
        [],
        ROWS.count == power(n),
        *(at_least, too_many, prover.define(number), prover.given(ROWS.once), tuples.length),
        *(tuples.numbered.at(n, zero, ...), located),
        *(tuples.single.at(zero, ...), tuples.products.digits.positive.at(n)),
    )


def generators(prover: Prover) -> Fact:
    tuples = set_tuples(prover)
    _choice(tuples)
    times, closed = tuples.multiplication
    return prover.conclude(
        *(tuples.independent.at(k), tuples.generating.at(g), _order(tuples), tuples.length),
        prover.define(GENERATED.is_product).at(times(generator(k), g), generator(k), g),
        *(closed.at(generator(k), g, ...), prover.given(COMPLETE)),
    )

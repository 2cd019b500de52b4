"""What the goals define by recursion is what it is called, on more inputs than a claim tries.

A goal and its checker could agree that a statement is true while meaning different things by
its words. So each word is compared by itself, where it is false as well as where it is true.
"""

from itertools import product
from random import Random

import pytest
import z3

from drsp_alg.claims import draws, search
from drsp_alg.claims.all_orders.finite import Evaluator
from drsp_alg.claims.all_orders.goal import Goal, Statement
from drsp_alg.claims.all_orders.lemmas import binary_digits
from drsp_alg.claims.all_orders.lemmas.binary_digits import k, u, v
from drsp_alg.claims.all_orders.lemmas.operator_products import r, s
from drsp_alg.claims.all_orders.proofs import radon_proofs, similarity_proofs, subgroup_proofs
from drsp_alg.claims.all_orders.proofs.group_proofs import g, h
from drsp_alg.claims.all_orders.proofs.rearranging_proofs import PROP_8_II
from drsp_alg.claims.columns import Columns
from drsp_alg.claims.paper.radon_bound import least_orbit
from drsp_alg.groups.operators import generated
from drsp_alg.groups.similarity import Chain
from drsp_alg.signing.hurwitz_radon import column_design


def meaning(goal: Goal, model, term, *variables):
    """The term as a Python predicate of its variables, by the goal's definitions."""
    evaluator, statement = Evaluator(goal), Statement("", [], term)

    def holds(*values):
        evaluator.enter({**model, **dict(zip(map(str, variables), values, strict=True))})
        return evaluator.holds(statement)

    return holds


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        (binary_digits.power(k), lambda k, u, v: 2**k),
        (binary_digits.flip(k, u), lambda k, u, v: u ^ 2**k),
        (binary_digits.start(k, u), lambda k, u, v: u - u % 2**k),
        (binary_digits.xor(k, u, v), lambda k, u, v: u % 2**k ^ v),
    ],
    ids=["power", "flip", "start", "xor"],
)
def test_numbers(term, expected):
    value = z3.Int("value")
    equals = meaning(PROP_8_II, {}, term == value, k, u, v, value)
    for numbers in product(range(5), range(16), range(16)):
        assert equals(*numbers, expected(*numbers))


def test_bijections_and_similarity_are_those_of_the_library():
    random, goal, answers = Random(0), similarity_proofs.LEMMA_8_I, set()
    operators = search.semi_matching_operators(8)
    for _ in range(60):
        generators = draws.generator_set(8, random)
        A, B = (random.choice(random.choice([operators, generated(generators, 8)])) for _ in "AB")
        chain, model = Chain.from_generators(generators), goal.model(generators, A, B)
        similar = meaning(goal, model, similarity_proofs.similar(k, g, h), k, g, h)
        bijection = meaning(goal, model, similarity_proofs.bijection(k, g, r), k, g, r)
        for level, tuples in enumerate(chain.levels):
            answers.add(chain.similar(A, B, level))
            assert similar(level, 0, 1) == chain.similar(A, B, level)
            for rows in tuples:
                assert bijection(level, 0, min(rows)) == chain.is_bijection(A, rows)
    assert answers == {True, False}


def test_tuples_and_subgroups_are_those_of_the_library():
    goal, generators = subgroup_proofs.PROP_6_I, draws.generator_set(8, Random(1))
    model = goal.model(generators)
    together = meaning(goal, model, similarity_proofs.together(k, r, s), k, r, s)
    spanned = meaning(goal, model, similarity_proofs.GENERATED.generated(k, g), k, g)
    for level, tuples in enumerate(Chain.from_generators(generators).levels):
        for row, other in product(range(8), repeat=2):
            assert together(level, row, other) == any({row, other} <= rows for rows in tuples)
        assert [spanned(level, member) for member in range(8)] == [i < 2**level for i in range(8)]


def test_signed_products_are_matrix_products():
    design = column_design(8, 5)
    S, goal = Columns.from_table(design.symbols, design.signs), radon_proofs.RADON_BOUND
    sends = meaning(goal, goal.model(S), radon_proofs.product(4, u, r) == s, u, r, s)
    negates = meaning(goal, goal.model(S), radon_proofs.negates(4, u, r), u, r)
    for (number, P), row in product(enumerate(generated(S.operators()[1:], 8)), range(8)):
        assert sends(number, row, P(row))
        assert negates(number, row) == P.lengths[row]


def test_the_least_orbits_are_the_dimensions_of_the_real_clifford_modules():
    assert [least_orbit(n) for n in range(10)] == [1, 2, 4, 4, 8, 8, 8, 8, 16, 32]

"""Section 4.2: when two matching operators cooperate."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, product
from random import Random

import numpy as np

from drsp_alg.claims import draws, search
from drsp_alg.claims.all_orders.proofs import column_proofs, matrix_proofs, operator_proofs
from drsp_alg.claims.all_orders.prover import directly
from drsp_alg.claims.cases import (
    MATCHING_PAIRS,
    SCATTERED_PAIRS,
    SPECIAL,
    extended,
)
from drsp_alg.claims.columns import Column, apply, orthogonal, plain, special
from drsp_alg.claims.model import Case, Cases, Control, claim
from drsp_alg.groups.operators import Scattered, cooperate, is_matching, path_length
from drsp_alg.matrices.matrix import IntArray


def form_4_tuples(A: Scattered, B: Scattered) -> bool:
    """B sends each couple of A onto another couple of A."""
    return all(A(B(i)) == B(j) and B(i) not in (i, j) for i, j in enumerate(A.images))


def _one_symbol(M: Scattered) -> Column:
    return Column([1] * M.order)


@claim(
    "remark-3.i",
    "rem4.2",
    extended(MATCHING_PAIRS, lambda A, B: (A, B, plain(A.order))),
    depends="prop-1",
    control=Control("a column of equal entries", alter=lambda A, B, _: (A, B, _one_symbol(A))),
    goal=column_proofs.REMARK_3_I,
    proof=column_proofs.remark_3_i,
)
def meaning_of_cooperation(A: Scattered, B: Scattered, a: Column) -> bool:
    """For matching operators, A a is orthogonal to B a iff A and B cooperate."""
    return orthogonal(apply(A, a), apply(B, a)) == cooperate(A, B)


def _draw_operators(order: int, random: Random) -> Case:
    _, *operators = draws.special_matrix(order, random).operators()
    if random.randrange(2):
        first, *rest = operators[0].division()
        operators[0] = Scattered.from_division([first.barred(), *rest])
    return (tuple(operators),)


@claim(
    "remark-3.ii",
    "rem4.2",
    Cases(
        "lists of N - 1 matching operators",
        lambda N: ((Ms,) for Ms in product(search.matching_operators(N), repeat=N - 1)),
        (2, 4),
        _draw_operators,
        (8,),
    ),
    depends="remark-3.i",
    control=Control("operators without signs", alter=lambda Ms: ([M.unsigned() for M in Ms],)),
    goal=column_proofs.REMARK_3_II,
    proof=column_proofs.remark_3_ii,
)
def special_iff_cooperative(operators: Sequence[Scattered]) -> bool:
    """The columns s, M_1 s, ..., M_(N-1) s form a special orthogonal matrix iff the matching
    operators cooperate pairwise."""
    S = search.matrix_of([Scattered.identity(len(operators) + 1), *operators])
    return special(S) == all(cooperate(A, B) for A, B in combinations(operators, 2))


def _antisymmetric_pairs(order: int) -> Iterator[Case]:
    matrices = []
    for entries in product((0, 1, -1), repeat=order * (order - 1) // 2):
        X = np.zeros((order, order), int)
        X[np.triu_indices(order, 1)] = entries
        matrices.append(X - X.T)
    return product(matrices, repeat=2)


_ANTISYMMETRIC = Cases(
    "pairs of antisymmetric matrices",
    _antisymmetric_pairs,
    (2, 3),
    lambda N, random: tuple(M.matrix() for M in draws.matching_pair(N + N % 2, random)),
    (4, 8),
    note="entries 0, 1 and -1",
)


@claim(
    "lemma-3",
    "lemma4.3",
    replace(_ANTISYMMETRIC, deep=replace(_ANTISYMMETRIC, orders=(2, 3, 4))),
    control=Control("A = I, which is symmetric", alter=lambda A, B: (np.eye(len(A), dtype=int), B)),
    goal=matrix_proofs.LEMMA_3,
    proof=matrix_proofs.lemma_3,
)
def antisymmetric_product(A: IntArray, B: IntArray) -> bool:
    """For antisymmetric A and B, the product A B is antisymmetric iff A B = -B A."""
    return np.array_equal((A @ B).T, -A @ B) == np.array_equal(A @ B, -B @ A)


NOT_MATCHING = Control("scattered matrices that are not matching", SCATTERED_PAIRS)


@claim(
    "lemma-4.i",
    "lemma4.4",
    MATCHING_PAIRS,
    depends="prop-2 lemma-3",
    control=NOT_MATCHING,
    goal=operator_proofs.LEMMA_4_I,
    proof=directly,
)
def product_is_matching(A: Scattered, B: Scattered) -> bool:
    """Matching operators cooperate iff A B is a matching operator, and iff B A is."""
    return cooperate(A, B) == is_matching(A @ B) == is_matching(B @ A)


@claim(
    "lemma-4.ii",
    "lemma4.4",
    MATCHING_PAIRS,
    given=cooperate,
    depends="lemma-4.i prop-2.ii",
    control=Control("operators that do not cooperate"),
    goal=operator_proofs.LEMMA_4_II,
    proof=directly,
)
def no_shared_couple(A: Scattered, B: Scattered) -> bool:
    """Cooperating operators have no two couples on the same rows."""
    return not A.pairs() & B.pairs()


@claim(
    "lemma-4.iii",
    "lemma4.4",
    extended(SPECIAL, lambda S: (S.operators()[1:],)),
    given=lambda operators: all(cooperate(A, B) for A, B in combinations(operators, 2)),
    depends="lemma-4.ii",
    control=Control("a set with both M and -M", alter=lambda Ms: ((*Ms, -Ms[0]),)),
    goal=operator_proofs.LEMMA_4_III,
    proof=directly,
)
def no_shared_couple_in_a_set(operators: Sequence[Scattered]) -> bool:
    """No pair of rows is a couple of two members of a cooperative set."""
    pairs = [pair for M in operators for pair in M.pairs()]
    return len(pairs) == len(set(pairs))


@claim(
    "prop-3",
    "prop4.2",
    MATCHING_PAIRS,
    depends="lemma-2 lemma-4 prop-2 equation-13",
    control=NOT_MATCHING,
    goal=operator_proofs.PROP_3,
    proof=directly,
)
def condition_for_cooperation(A: Scattered, B: Scattered) -> bool:
    """Matching operators cooperate iff B pairs the couples of A into 4-tuples and every row's
    path under B A B A has length 1."""
    lengths = (path_length(i, [A, B, A, B]) for i in range(A.order))
    return cooperate(A, B) == (form_4_tuples(A, B) and all(lengths))


@claim(
    "equation-13",
    "eq10",
    MATCHING_PAIRS,
    given=form_4_tuples,
    depends="remark-2.i",
    control=Control("operators that form no 4-tuples"),
    goal=operator_proofs.EQUATION_13,
    proof=directly,
)
def one_equation_for_each_4_tuple(A: Scattered, B: Scattered) -> bool:
    """The four rows of a 4-tuple have paths of equal length under B A B A."""
    length = [path_length(i, [A, B, A, B]) for i in range(A.order)]
    return all(length[i] == length[A(i)] == length[B(i)] for i in range(A.order))

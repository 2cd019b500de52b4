"""Section 5.1: semi-matching operators, and the group that a complete set forms."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, product

import numpy as np

from drsp_alg.claims.all_orders.proofs import generator_proofs, group_proofs, operator_proofs
from drsp_alg.claims.all_orders.prover import directly
from drsp_alg.claims.cases import (
    COMPLETE_SETS,
    MATCHING,
    MATCHING_PAIRS,
    SCATTERED_PAIRING,
    SEMI_MATCHING,
    SEMI_MATCHING_PAIRS,
    each,
    ordered_matrix,
)
from drsp_alg.claims.columns import is_own_transpose
from drsp_alg.claims.model import Case, Control, Erratum, check, claim
from drsp_alg.claims.paper.cooperation import form_4_tuples
from drsp_alg.claims.search import Operators, independent
from drsp_alg.groups.group import SemiCooperativeGroup
from drsp_alg.groups.operators import (
    Scattered,
    generated,
    is_complete_set,
    is_semi_matching,
    semi_cooperate,
)

SIGNED = Control("matching operators, which have signs", MATCHING)
SIGNED_PAIRS = Control("matching operators, which have signs", MATCHING_PAIRS)


@claim(
    "lemma-5.i",
    "lemma5.1",
    SEMI_MATCHING,
    given=is_semi_matching,
    control=SIGNED,
    goal=operator_proofs.LEMMA_5_I,
    proof=directly,
)
def own_inverse(M: Scattered) -> bool:
    """A semi-matching operator is its own inverse."""
    return np.array_equal(M.matrix() @ M.matrix(), np.eye(M.order))


@claim(
    "lemma-5.ii",
    "lemma5.1",
    SEMI_MATCHING,
    given=is_semi_matching,
    control=SIGNED,
    goal=operator_proofs.LEMMA_5_II,
    proof=directly,
)
def symmetric(M: Scattered) -> bool:
    """A semi-matching operator is symmetric, with a zero diagonal."""
    return np.array_equal(M.matrix().T, M.matrix()) and not M.matrix().diagonal().any()


def _hollow_and_symmetric_or_own_inverse(M: Scattered) -> bool:
    hollow = all(row != i for i, row in enumerate(M.images))
    return hollow and (is_own_transpose(M, 1) or M.inverse() == M)


@check(SCATTERED_PAIRING, lambda M: not any(M.lengths) and _hollow_and_symmetric_or_own_inverse(M))
def _without_minus_signs(M: Scattered) -> bool:
    """A scattered matrix with no entry -1 and a zero diagonal that is symmetric, or its own
    inverse, is a semi-matching operator."""
    return is_semi_matching(M)


@claim(
    "lemma-5.iii",
    "lemma5.1",
    SCATTERED_PAIRING,
    given=_hollow_and_symmetric_or_own_inverse,
    depends="lemma-2",
    control=Control("any scattered matrix"),
    goal=operator_proofs.LEMMA_5_III,
    proof=directly,
    erratum=Erratum(
        "false-as-printed",
        "Definition 6 lets a scattered matrix have entries -1, and a semi-matching operator has "
        "none. Section 5.1 opens by setting the signs aside, so the repaired form is very likely "
        "what was meant, and it is all that the paper needs.",
        _without_minus_signs,
        summary="true only for matrices without minus signs",
    ),
)
def recognising_semi_matching(M: Scattered) -> bool:
    """A scattered matrix with a zero diagonal that is symmetric, or its own inverse, is a
    semi-matching operator."""
    return is_semi_matching(M)


@check(
    replace(SEMI_MATCHING_PAIRS, orders=(4, 8), sampled=()),
    given=lambda A, B: A != B and A @ B == B @ A,
)
def _distinct_and_commuting(A: Scattered, B: Scattered) -> bool:
    """Two different semi-matching operators that commute also semi-cooperate."""
    return semi_cooperate(A, B)


@check(SEMI_MATCHING_PAIRS)
def _commute_without_a_shared_couple(A: Scattered, B: Scattered) -> bool:
    """Semi-matching operators semi-cooperate iff A B is semi-matching, iff B A is, and iff they
    commute and share no couple."""
    AB, BA = A @ B, B @ A
    commute_apart = AB == BA and not A.pairs() & B.pairs()
    return semi_cooperate(A, B) == is_semi_matching(AB) == is_semi_matching(BA) == commute_apart


@claim(
    "lemma-5.iv",
    "lemma5.1",
    SEMI_MATCHING_PAIRS,
    depends="lemma-5.i lemma-5.iii",
    control=SIGNED_PAIRS,
    goal=operator_proofs.LEMMA_5_IV,
    proof=directly,
    erratum=Erratum(
        "false-as-printed",
        "Operators that share a couple can commute, but their product fixes that couple's rows. "
        "The smallest case has A = B, which the authors may have meant to exclude; the second "
        "shows that this does not suffice. The paper goes on to use only the true direction: "
        "semi-cooperating operators commute.",
        _commute_without_a_shared_couple,
        (_distinct_and_commuting,),
        summary="commuting operators must also share no couple",
    ),
)
def semi_cooperation_and_products(A: Scattered, B: Scattered) -> bool:
    """Semi-matching operators semi-cooperate iff A B is semi-matching, iff B A is, and iff
    A B = B A."""
    AB, BA = A @ B, B @ A
    return semi_cooperate(A, B) == is_semi_matching(AB) == is_semi_matching(BA) == (AB == BA)


@claim(
    "lemma-5.v",
    "lemma5.1",
    SEMI_MATCHING_PAIRS,
    given=semi_cooperate,
    depends="lemma-5.ii",
    control=Control("operators that do not semi-cooperate"),
    goal=operator_proofs.LEMMA_5_V,
    proof=directly,
)
def no_shared_couple(A: Scattered, B: Scattered) -> bool:
    """Semi-cooperating operators share no couple."""
    return A.pairs().isdisjoint(B.pairs())


@claim(
    "lemma-5.vi",
    "lemma5.1",
    SEMI_MATCHING_PAIRS,
    depends="lemma-5.iv lemma-5.v",
    control=SIGNED_PAIRS,
    goal=operator_proofs.LEMMA_5_VI,
    proof=directly,
)
def four_tuples(A: Scattered, B: Scattered) -> bool:
    """Semi-matching operators semi-cooperate iff B pairs the couples of A into 4-tuples."""
    return semi_cooperate(A, B) == form_4_tuples(A, B)


def _with_a_stranger(G: Sequence[Scattered]) -> Case:
    """The last member is replaced by one that exchanges other rows, apart from row 0."""
    N = len(G)
    pairs = [(0, N - 1), *((i, i + 1) for i in range(1, N - 1, 2))]
    return ((*G[:-1], Scattered.from_pairs(pairs)),)


STRANGER = Control("a set with one member replaced", alter=_with_a_stranger)


def _round_robin(order: int) -> list[Operators]:
    """Each pair of rows is a couple once, as in the rounds of a tournament."""
    last = order - 1
    rounds = (
        [(k, last), *(((k + d) % last, (k - d) % last) for d in range(1, order // 2))]
        for k in range(last)
    )
    return [(Scattered.identity(order), *map(Scattered.from_pairs, rounds))]


def _lines_of_a_plane(order: int) -> list[Operators]:
    """Rows 1 to 9 are the points of the plane over GF(3). Member p exchanges 0 with p, and the
    other two points of each line through p. Remark 5 and Lemma 6 hold of this set."""
    points = {point: row for row, point in enumerate(product(range(3), repeat=2), 1)}

    def member(x: int, y: int) -> Scattered:
        third = [points[(-x - a) % 3, (-y - b) % 3] for a, b in points]
        p = points[x, y]
        return Scattered.from_permutation([p, *(0 if row == p else row for row in third)])

    return [(Scattered.identity(order), *(member(*point) for point in points))]


def _near_groups(order: int) -> list[Operators]:
    """Half a complete set is a group, and three quarters of it commute but are not closed."""
    flips = ordered_matrix(4).operators()
    return [flips[:2], *_lines_of_a_plane(order), flips[:3]]


@claim(
    "lemma-6",
    "lemma5.2",
    COMPLETE_SETS,
    given=is_complete_set,
    depends="lemma-5.vi remark-5",
    control=Control(
        "a set that has each couple once but does not semi-cooperate",
        each("sets", _round_robin, (6,)),
    ),
    goal=group_proofs.LEMMA_6,
    proof=group_proofs.lemma_6,
)
def symmetry_of_a_complete_set(G: Sequence[Scattered]) -> bool:
    """In a complete semi-cooperative set, let M^(i) be the member that sends row 0 to row i.
    Then M^(i) sends j where M^(j) sends i."""
    M = {member(0): member for member in G}
    return all(M[i](j) == M[j](i) for i, j in product(range(len(G)), repeat=2))


@claim(
    "remark-5",
    "subsec5.1",
    COMPLETE_SETS,
    given=is_complete_set,
    depends="lemma-5.v",
    control=STRANGER,
    goal=group_proofs.REMARK_5,
    proof=group_proofs.remark_5,
)
def every_pair_once(G: Sequence[Scattered]) -> bool:
    """Each pair of rows is a couple of exactly one member of a complete semi-cooperative set."""
    return sorted(pair for M in G for pair in M.pairs()) == list(combinations(range(len(G)), 2))


@claim(
    "prop-5",
    "prop5.1",
    COMPLETE_SETS,
    given=is_complete_set,
    depends="lemma-5.i lemma-5.iv lemma-6",
    control=Control(
        "a set that obeys Lemma 6 but does not semi-cooperate",
        each("sets", _near_groups, (10,)),
    ),
    goal=group_proofs.PROP_5,
    proof=group_proofs.prop_5,
)
def abelian_group(G: Sequence[Scattered]) -> bool:
    """A complete semi-cooperative set is an abelian group under matrix multiplication."""
    members = set(G)
    closed = all(A @ B in members for A in G for B in G)
    commutative = all(A @ B == B @ A for A in G for B in G)
    inverses = all(A.inverse() in members for A in G)
    return closed and commutative and inverses and Scattered.identity(G[0].order) in members


@claim(
    "section-5.generators",
    "subsec5.1",
    COMPLETE_SETS,
    given=is_complete_set,
    depends="prop-5",
    control=STRANGER,
    goal=generator_proofs.SECTION_5_GENERATORS,
    proof=generator_proofs.generators,
)
def n_generators(G: Sequence[Scattered]) -> bool:
    """A complete set of order N = 2^n is generated by n independent members; it is (Z2)^n."""
    generators = independent(G)
    if 2 ** len(generators) != len(G) or set(generated(generators, len(G))) != set(G):
        return False
    return bool(SemiCooperativeGroup.from_operators(G).group.order() == len(G))

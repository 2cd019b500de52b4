"""Section 5.4: every semi-orthogonal matrix simplifies to the ordered type."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations, product
from random import Random

import numpy as np

from drsp_alg.claims import draws, search
from drsp_alg.claims.all_orders.proofs import (
    conjugation_proofs,
    ordered_type_proofs,
    rearranging_proofs,
)
from drsp_alg.claims.cases import (
    SEMI_ORTHOGONAL,
    each,
    with_row_negated,
)
from drsp_alg.claims.columns import Columns, apply
from drsp_alg.claims.model import Case, Cases, Control, Erratum, ViolationError, check, claim
from drsp_alg.errors import InputError
from drsp_alg.groups.mapping import is_ordered, ordered_table
from drsp_alg.groups.operators import Scattered, generated, is_complete_set, is_semi_matching
from drsp_alg.groups.reduction import find_reduction
from drsp_alg.matrices.orthogonality import is_semi_orthogonal


def _column_generators(S: Columns) -> tuple[Scattered, ...]:
    """The operators of columns 1, 2, 4, ..."""
    operators = S.operators()
    return tuple(operators[1 << k] for k in range(len(S).bit_length() - 1))


def is_ordered_type(S: Columns) -> bool:
    """Definition 18: column i has the operator M^(i), and 0, 1, 2, ... is an n-ordered mapping
    table of the operators of columns 1, 2, 4, ..."""
    T, generators = range(len(S)), _column_generators(S)
    if [M(0) for M in S.operators()] != list(T) or not is_semi_orthogonal(S.table()):
        return False
    try:
        return is_ordered(T, generators, len(generators))
    except InputError:
        return False


def rearranged(S: Columns) -> Columns:
    """A witness for "some order of the rows and columns", to be judged by the definitions."""
    reduction = find_reduction(S.table())
    if reduction is None:
        raise ViolationError("no reduction was found")
    return S.part(reduction.rows, reduction.columns)


def _by_algorithm_2(S: Columns) -> Columns:
    T = ordered_table(search.independent(S.operators()))
    top = [column[T[0]] for column in S]
    return S.part(T, [top.index(S[0][row]) for row in T])


def _cyclic(order: int) -> list[Columns]:
    return [Columns.from_table(np.add.outer(range(order), range(order)) % order)]


CYCLIC = Control("a cyclic Latin square", each("Latin squares", _cyclic, (4, 8)))

_EQUATION_16 = {
    4: "0123 1032 2301 3210",
    8: "01234567 10325476 23016745 32107654 45670123 54761032 67452301 76543210",
}


@claim(
    "equation-16",
    "eq12",
    each(
        "the printed matrices",
        lambda N: [Columns.from_table([list(map(int, row)) for row in _EQUATION_16[N].split()])],
        (4, 8),
    ),
    control=CYCLIC,
)
def printed_examples(S: Columns) -> bool:
    """The two example matrices are semi-orthogonal, and are ordered types."""
    return is_ordered_type(S)


def _with_permutations(order: int) -> Iterator[Case]:
    rows = map(Scattered.from_permutation, permutations(range(order)))
    return product(map(search.matrix_of, search.complete_sets(order)), rows)


def _draw_permutation(order: int, random: Random) -> Scattered:
    return Scattered.from_permutation(draws.shuffled(order, random))


SIGNED_E = Control("a matrix E with an entry -1", alter=lambda S, E: (S, with_row_negated(E)))


@claim(
    "lemma-10.i",
    "lemma5.6",
    Cases(
        "semi-orthogonal matrices with a permutation",
        _with_permutations,
        (2, 4),
        lambda N, random: (draws.semi_orthogonal_matrix(N, random), _draw_permutation(N, random)),
        (8, 16),
        note="up to the order of the columns and the names of the symbols",
    ),
    control=SIGNED_E,
    goal=conjugation_proofs.LEMMA_10_I,
    proof=conjugation_proofs.lemma_10_i,
)
def permuting_rows(S: Columns, E: Scattered) -> bool:
    """Permuting the rows by E turns the complete set of operators M into that of E M E^T."""
    conjugates = tuple(E @ M @ Scattered.from_matrix(E.matrix().T) for M in S.operators())
    permuted = Columns(apply(E, column) for column in S)
    return permuted.operators() == conjugates and is_complete_set(conjugates)


@claim(
    "lemma-10.ii",
    "lemma5.6",
    Cases(
        "semi-matching operators with a permutation",
        lambda N: product(
            search.semi_matching_operators(N),
            map(Scattered.from_permutation, permutations(range(N))),
        ),
        (2, 4, 6),
        lambda N, random: (draws.semi_matching_operator(N, random), _draw_permutation(N, random)),
        (8, 16),
    ),
    control=SIGNED_E,
    goal=conjugation_proofs.LEMMA_10_II,
    proof=conjugation_proofs.lemma_10_ii,
)
def permuting_couples(M: Scattered, E: Scattered) -> bool:
    """If E permutes the rows by pi, E M E^T has a couple <pi(i), pi(j)> for each <i, j> of M."""
    conjugate = E @ M @ E.inverse()
    return is_semi_matching(conjugate) and all(conjugate(E(i)) == E(j) for i, j in M.pairs())


MOSTLY_ORDERED = replace(
    SEMI_ORTHOGONAL,
    draw=lambda N, random: (_by_algorithm_2(draws.semi_orthogonal_matrix(N, random)),),
    sampled=(16,),
)
UNORDERED = Control("matrices that are not ordered types")


@claim(
    "prop-8.i",
    "prop5.4",
    MOSTLY_ORDERED,
    given=is_ordered_type,
    depends="remark-7 prop-5",
    control=UNORDERED,
    goal=ordered_type_proofs.PROP_8_I,
    proof=ordered_type_proofs.prop_8_i,
)
def unique_ordered_type(S: Columns) -> bool:
    """Column 0 determines the ordered type: its entry in row i xor j stands in cell (i, j)."""
    return all(S[j][i] == S[0][i ^ j] for i, j in product(range(len(S)), repeat=2))


SORTED_SQUARES = each(
    "semi-orthogonal matrices with sorted first row and column",
    lambda N: map(search.matrix_of, search.complete_sets(N)),
    (2, 4, 8),
)


def _independent_columns(S: Columns) -> bool:
    return len(search.independent(_column_generators(S))) == len(_column_generators(S))


@check(SORTED_SQUARES)
def _are_generators(S: Columns) -> bool:
    """Once the columns are sorted, the operators of columns 1, 2, 4, ... are independent."""
    return _independent_columns(S)


@check(SORTED_SQUARES, given=_independent_columns)
def _columns_stay_sorted(S: Columns) -> bool:
    """Where they are, permuting the rows by one of their n-ordered tables gives the ordered
    type."""
    N, products = len(S), generated(_column_generators(S), len(S))
    tables = ([M(start) for M in products] for start in range(N))
    return any(is_ordered_type(S.part(T, range(N))) for T in tables)


@check(SEMI_ORTHOGONAL)
def _greedy_recipe(S: Columns) -> bool:
    """Choose independent generators one by one, permute the rows by their n-ordered table, and
    sort the columns last: that gives the ordered type of the permuted column 0."""
    return is_ordered_type(_by_algorithm_2(S))


@claim(
    "prop-8.ii",
    "prop5.4",
    SEMI_ORTHOGONAL,
    depends="prop-5 prop-7 lemma-10 prop-8.i",
    control=CYCLIC,
    erratum=Erratum(
        "proof-gap",
        "The proof sorts the columns first and takes those at 1, 2, 4, ... as generators. They "
        "need not be independent, and when they are, permuting the rows can unsort the columns. "
        "Neither happens below order 8. Our proof: take as the next generator any operator that "
        "the earlier ones do not generate, until none is left. Let P_i be the product of the "
        "generators that the bits of i select, so that P_i P_j = P_(i xor j). These are all the "
        "operators, and no two agree on a row. List the rows as P_0(0), P_1(0), ..., and only then "
        "put the column of P_j in place j. Its operator sends row i of the list to row i xor j, "
        "which is the ordered type.",
        _greedy_recipe,
        (_are_generators, _columns_stay_sorted),
        summary="the recipe can fail from order 8 on",
    ),
    goal=rearranging_proofs.PROP_8_II,
    proof=rearranging_proofs.prop_8_ii,
)
def reducible(S: Columns) -> bool:
    """Permuting its rows and columns turns any semi-orthogonal matrix into an ordered type."""
    return is_ordered_type(rearranged(S))


@claim(
    "prop-8.iii",
    "prop5.4",
    MOSTLY_ORDERED,
    given=is_ordered_type,
    depends="prop-6.i prop-8.i",
    control=UNORDERED,
    goal=ordered_type_proofs.PROP_8_III,
    proof=ordered_type_proofs.prop_8_iii,
)
def corners(S: Columns) -> bool:
    """Each top left corner of order 2^m of an ordered type is semi-orthogonal."""
    return all(is_semi_orthogonal(S.table()[: 2**m, : 2**m]) for m in range(len(S).bit_length()))

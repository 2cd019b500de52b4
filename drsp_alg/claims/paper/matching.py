"""Section 4.1: couples, scattered matrices and matching operators."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, reduce
from itertools import permutations, product

import numpy as np

from drsp_alg.claims.all_orders.proofs import couple_proofs, matrix_proofs, operator_proofs
from drsp_alg.claims.all_orders.prover import directly
from drsp_alg.claims.cases import (
    DIVISIONS,
    EVEN,
    MATCHING,
    SCATTERED,
    SCATTERED_PAIRING,
    SCATTERED_PAIRS,
    WITHOUT_NEGATION,
    extended,
)
from drsp_alg.claims.columns import is_own_transpose
from drsp_alg.claims.model import Cases, Control, claim
from drsp_alg.groups.operators import Couple, Scattered, is_matching
from drsp_alg.matrices.matrix import IntArray


@cache
def E(N: int, couple: Couple) -> IntArray:
    """The elementary matrix that exchanges the couple's rows."""
    rows = list(range(N))
    rows[couple.i], rows[couple.j] = couple.j, couple.i
    return np.eye(N, dtype=int)[rows]


@cache
def E_minus(N: int, couple: Couple) -> IntArray:
    """The elementary matrix that negates the row the couple points to."""
    return np.diag([-1 if row == couple[couple.value] else 1 for row in range(N)])


@cache
def acting(N: int, couple: Couple) -> IntArray:
    """Definition 4: exchange, then negate."""
    return E_minus(N, couple) @ E(N, couple)


def times(matrices: Iterable[IntArray]) -> IntArray:
    return reduce(np.matmul, matrices)


def is_scattered(A: IntArray) -> bool:
    """Definition 6."""
    rows = abs(A).tolist()
    return all(sum(line) == 1 for line in (*rows, *zip(*rows, strict=True)))


COUPLES = Cases(
    "couples",
    lambda N: ((N, Couple(*rows, v)) for rows, v in product(permutations(range(N), 2), (0, 1))),
    EVEN,
)
ONE_ROW = Control("a couple of a row with itself", alter=lambda N, c: (N, c._replace(j=c.i)))


@claim(
    "remark-2.i",
    "rem4.1",
    COUPLES,
    control=ONE_ROW,
    goal=couple_proofs.REMARK_2_I,
    proof=directly,
)
def pointing(N: int, couple: Couple) -> bool:
    """The couple <i,j> = v sends e_i to (-1)^v e_j, and is the same operation as
    <j,i> = v xor 1."""
    e, C = np.eye(N, dtype=int), acting(N, couple)
    sent = np.array_equal(C @ e[couple.i], (-1) ** couple.value * e[couple.j])
    return sent and np.array_equal(C, acting(N, couple.reversed()))


@claim(
    "remark-2.ii",
    "rem4.1",
    COUPLES,
    control=ONE_ROW,
    goal=couple_proofs.REMARK_2_II,
    proof=directly,
)
def barred(N: int, couple: Couple) -> bool:
    """The barred couple negates the other row, and so is not the operation <j,i>."""
    rows, bar = list(couple[:2]), acting(N, couple.barred())
    opposite = np.array_equal(bar[rows], -acting(N, couple)[rows])
    return opposite and not np.array_equal(bar, acting(N, couple.reversed()))


@claim(
    "remark-2.iii",
    "rem4.1",
    COUPLES,
    control=ONE_ROW,
    goal=couple_proofs.REMARK_2_III,
    proof=directly,
)
def two_couples(N: int, couple: Couple) -> bool:
    """Exactly two couples exchange a given pair of rows, and without signs they are alike."""
    ways = [acting(N, c) for c in (couple, couple.reversed(), couple.barred())]
    ways.append(acting(N, couple.reversed().barred()))
    alike = all(np.array_equal(abs(C), E(N, couple)) for C in ways)
    return alike and len({C.tobytes() for C in ways}) == 2


@claim(
    "remark-2.iv",
    "rem4.1",
    extended(DIVISIONS, lambda D: (Scattered.from_division(D), D)),
    control=Control("couples that overlap", alter=lambda M, D: (M, (*D, D[0]))),
    goal=couple_proofs.REMARK_2_IV,
    proof=couple_proofs.remark_2_iv,
)
def operator_as_product(M: Scattered, D: Sequence[Couple]) -> bool:
    """Equation 7: a matching operator is the product of its couples' matrices, or equally of
    all negations times all exchanges; and it determines its division."""
    N = M.order
    by_couples = times(acting(N, c) for c in D)
    by_kind = times(E_minus(N, c) for c in D) @ times(E(N, c) for c in D)
    recovered = set(M.division()) == {min(c, c.reversed()) for c in D}
    return bool((M.matrix() == by_couples).all() and (by_couples == by_kind).all()) and recovered


ELEMENTARY = extended(COUPLES, lambda N, c: (E(N, c), E_minus(N, c), E_minus(N, c.barred())))
CYCLED = Control("a cycle in place of the exchange", alter=lambda X, *D: (np.roll(X, 1, 0), *D))


@claim(
    "lemma-1.i",
    "lemma4.1",
    ELEMENTARY,
    control=CYCLED,
    goal=couple_proofs.LEMMA_1_I,
    proof=directly,
)
def elementary_squares(exchange: IntArray, negate: IntArray, negate_other: IntArray) -> bool:
    """An exchange of two rows, and a negation of one, each square to I."""
    return all(np.array_equal(X @ X, np.eye(len(X))) for X in (exchange, negate, negate_other))


@claim(
    "lemma-1.ii",
    "lemma4.1",
    ELEMENTARY,
    control=CYCLED,
    goal=couple_proofs.LEMMA_1_II,
    proof=directly,
)
def negation_past_exchange(exchange: IntArray, negate: IntArray, negate_other: IntArray) -> bool:
    """Moved past a couple's exchange, its negation becomes that of the other row."""
    return np.array_equal(exchange @ negate, negate_other @ exchange)


@claim(
    "lemma-1.iii",
    "lemma4.1",
    extended(DIVISIONS, lambda D: (2 * len(D), D)),
    control=Control("a division that misses two rows", alter=lambda N, D: (N + 2, D)),
    goal=couple_proofs.LEMMA_1_III,
    proof=couple_proofs.lemma_1_iii,
)
def all_negations(N: int, D: Sequence[Couple]) -> bool:
    """The negations of a division's couples, times those of the barred couples, give -I."""
    both = times(E_minus(N, c) for c in D) @ times(E_minus(N, c.barred()) for c in D)
    return np.array_equal(both, -np.eye(N))


def _as_matrices(cases: Cases) -> Cases:
    return extended(cases, lambda *operators: tuple(M.matrix() for M in operators))


@claim(
    "lemma-2.i",
    "lemma4.2",
    _as_matrices(replace(SCATTERED_PAIRS, orders=(2, 3), deep=SCATTERED_PAIRS)),
    given=lambda A, B: is_scattered(A) and is_scattered(B),
    control=Control("a matrix with a full row", alter=lambda A, B: (A, np.cumsum(B, axis=0))),
    goal=matrix_proofs.LEMMA_2_I,
    proof=matrix_proofs.lemma_2_i,
)
def scattered_product(A: IntArray, B: IntArray) -> bool:
    """A product of scattered matrices is scattered: it composes their signed permutations."""
    read = Scattered.from_matrix
    return is_scattered(A @ B) and read(A @ B) == read(A) @ read(B)


@claim(
    "lemma-2.ii",
    "lemma4.2",
    _as_matrices(SCATTERED),
    given=is_scattered,
    control=Control("a matrix with a full row", alter=lambda A: (np.cumsum(A, axis=0),)),
    goal=matrix_proofs.LEMMA_2_II,
    proof=matrix_proofs.lemma_2_ii,
)
def scattered_is_orthogonal(A: IntArray) -> bool:
    """A scattered matrix is orthogonal."""
    return np.array_equal(A.T @ A, np.eye(len(A)))


@claim(
    "prop-2.i",
    "prop4.1",
    MATCHING,
    given=is_matching,
    depends="lemma-1 remark-2.iv",
    control=WITHOUT_NEGATION,
    goal=operator_proofs.PROP_2_I,
    proof=directly,
)
def inverse_is_negative(M: Scattered) -> bool:
    """The inverse of a matching operator M is -M."""
    return np.array_equal(M.matrix() @ -M.matrix(), np.eye(M.order))


@claim(
    "prop-2.ii",
    "prop4.1",
    MATCHING,
    given=is_matching,
    depends="lemma-2 prop-2.i",
    control=WITHOUT_NEGATION,
    goal=operator_proofs.PROP_2_II,
    proof=directly,
)
def antisymmetric(M: Scattered) -> bool:
    """A matching operator is antisymmetric, with a zero diagonal."""
    return np.array_equal(M.matrix().T, -M.matrix()) and not M.matrix().diagonal().any()


@claim(
    "prop-2.iii",
    "prop4.1",
    MATCHING,
    given=is_matching,
    depends="lemma-1",
    control=WITHOUT_NEGATION,
    goal=operator_proofs.PROP_2_III,
    proof=directly,
)
def negative_is_matching(M: Scattered) -> bool:
    """The negative of a matching operator is the matching operator of the barred couples."""
    negative = Scattered.from_matrix(-M.matrix())
    return is_matching(negative) and negative.division() == tuple(c.barred() for c in M.division())


def _antisymmetric_or_root_of_minus_one(A: Scattered) -> bool:
    return is_own_transpose(A, -1) or A.inverse() == -A


@claim(
    "prop-2.iv",
    "prop4.1",
    SCATTERED_PAIRING,
    given=_antisymmetric_or_root_of_minus_one,
    depends="lemma-2 prop-2.iii",
    control=Control("any scattered matrix"),
    goal=operator_proofs.PROP_2_IV,
    proof=directly,
)
def recognising_matching(A: Scattered) -> bool:
    """A scattered matrix that is antisymmetric, or whose inverse is its negative, is a matching
    operator."""
    return is_matching(A)

"""Appendix A, parts 2 and 3: Algorithms 3 to 6, which make up Algorithm 1, and their cost."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, permutations
from random import Random

from drsp_alg.claims import draws, printed, search
from drsp_alg.claims.cases import SEMI_ORTHOGONAL, SPECIAL, WRONG_SIGN, each, ordered_matrix
from drsp_alg.claims.columns import Columns, orthogonal, signable, special
from drsp_alg.claims.model import Cases, Control, Erratum, ViolationError, check, claim
from drsp_alg.claims.paper.xor_systems import SYSTEMS, solutions
from drsp_alg.groups.operators import Scattered
from drsp_alg.matrices.matrix import IntArray


def _finds_divisions(S: Columns, repaired: bool) -> bool:
    divisions = [list(M.division()) for M in S.operators()[1:]]
    T = printed.algorithm_3(S, repaired=repaired)
    return divisions == T and search.matrix_of(list(map(Scattered.from_division, T)), S[0]) == S[1:]


@check(SPECIAL, given=special)
def _indexed_by_column_0(S: Columns) -> bool:
    """With H[S[i][0]] in line 2, Algorithm 3 stores the division of each column's operator."""
    return _finds_divisions(S, repaired=True)


@claim(
    "algorithm-3",
    "algoA1",
    SPECIAL,
    given=special,
    control=WRONG_SIGN,
    erratum=Erratum(
        "false-as-printed",
        "This is the first algorithm of Appendix A. Its line 2 indexes column 1, though columns "
        "count from 0 and the operators start from column 0.",
        _indexed_by_column_0,
        misprint=True,
        summary="line 2 should index column 0, not column 1",
    ),
)
def algorithm_3(S: Columns) -> bool:
    """Algorithm 3 stores the division of each column's matching operator."""
    return _finds_divisions(S, repaired=False)


def _valued(order: int) -> Iterator[Columns]:
    operators = search.matching_operators(order)
    for chosen in permutations(operators, order - 1):
        if len({M.unsigned() for M in chosen}) == order - 1:
            yield search.matrix_of([Scattered.identity(order), *chosen])


def _draw_valued(order: int, random: Random) -> Columns:
    S = draws.semi_orthogonal_matrix(order, random)
    valued = [
        Scattered.from_division(c._replace(value=random.randrange(2)) for c in M.division())
        for M in S.operators()[1:]
    ]
    return Columns([S[0], *search.matrix_of(valued, S[0])])


VALUED = each(
    "semi-orthogonal matrices with a value for each couple",
    _valued,
    (2, 4),
    _draw_valued,
    (8, 16),
    samples=5,
    note="column 0 sorted",
)


def _couples(S: Columns) -> tuple[printed.Divisions, list[int]]:
    T = [list(M.division()) for M in S.operators()[1:]]
    return T, [couple.value for division in T for couple in division]


@claim("algorithm-4", "algoA2", VALUED, depends="prop-3 remark-4", control=WRONG_SIGN)
def algorithm_4(S: Columns) -> bool:
    """Algorithm 4 writes N/4 rows for each two operators, and the couples' values satisfy
    those rows iff the two columns are orthogonal."""
    T, X = _couples(S)
    broken = (printed.algorithm_4(T) @ [*X, 1] % 2).tolist()
    step, pairs = len(S) // 4, enumerate(combinations(S[1:], 2))
    return all(any(broken[k * step : (k + 1) * step]) != orthogonal(u, v) for k, (u, v) in pairs)


def _solves(system: IntArray, repaired: bool, substitute_back: bool = True) -> bool:
    X, _ = printed.algorithm_5(system, repaired=repaired, substitute_back=substitute_back)
    if X is not None and X not in solutions(system):
        raise ViolationError(f"it returns X = {X}, which is no solution")
    return X is not None or not solutions(system)


@check(SYSTEMS)
def _with_break_and_empty_case(system: IntArray, substitute_back: bool = True) -> bool:
    """With a Break after each row's first non-zero entry in the back substitution, and TRUE
    with X = 0 when k = 0, Algorithm 5 solves every solvable system and rejects the others."""
    return _solves(system, repaired=True, substitute_back=substitute_back)


@check(replace(SEMI_ORTHOGONAL, orders=(2,), sampled=()))
def _without_equations(S: Columns) -> bool:
    """Algorithm 5 accepts the system of order 2, which has no equations."""
    return printed.algorithm_1(S, mend_algorithm_5=False) is not None


@check(replace(SEMI_ORTHOGONAL, orders=(4, 8), sampled=()), given=signable)
def _inside_algorithm_1(S: Columns) -> bool:
    """The solution from Algorithm 5 makes a signable matrix orthogonal."""
    signed = printed.algorithm_1(S, mend_algorithm_5=False)
    if signed is not None and not special(signed):
        raise ViolationError(f"it gives {signed}")
    return signed is not None


@claim(
    "algorithm-5",
    "algoA3",
    SYSTEMS,
    given=lambda system: system.any(),
    depends="lemma-a1 appendix-a.read-off",
    control=Control("no back substitution at all", alter=lambda system: (system, False)),
    erratum=Erratum(
        "false-as-printed",
        "This is the third algorithm of Appendix A, the elimination. Its back substitution goes on "
        "past each row's pivot and undoes its own work, so the matrix is not left fully reduced, "
        "and a solution read off as Appendix A describes can be wrong; one found by substituting "
        "back afresh would be right. The smallest case is a general XOR system, and the next is "
        "one of matching equations, for which the algorithm is meant. TRUE or FALSE is decided by "
        "a row that the fault does not touch, so the paper's results at orders 4, 8 and 16 are "
        "unaffected. At order 2 the final test reads row -1.",
        _with_break_and_empty_case,
        (_inside_algorithm_1, _without_equations),
        summary="a Break is missing, and order 2 reads row -1",
    ),
)
def algorithm_5(system: IntArray) -> bool:
    """Algorithm 5 returns a solution of a non-zero XOR system that has one, and otherwise FALSE."""
    return _solves(system, repaired=False)


@claim("algorithm-6", "algoA4", VALUED, depends="remark-2.i", control=WRONG_SIGN)
def algorithm_6(S: Columns) -> bool:
    """Algorithm 6 writes the matrix whose operators have the given couples and values."""
    return printed.algorithm_6(S.unsigned(), *_couples(S)) == S


@claim(
    "appendix-a.cost",
    "secA",
    Cases("ordered types", lambda N: [(N, 9, 5)], (4, 8, 16, 32)),
    depends="algorithm-5 remark-4",
    control=Control("the exponents 4 and 3", alter=lambda N, *_: (N, 4, 3)),
)
def cost(N: int, time: int, space: int) -> bool:
    """On these ordered types, the elimination stays within N^9 bit operations and N^5 bits. That
    agrees with the stated O(N^9) and O(N^5), which no finite run can establish."""
    system = printed.algorithm_4(_couples(ordered_matrix(N))[0])
    return bool(printed.algorithm_5(system)[1] <= N**time and system.size <= N**space)

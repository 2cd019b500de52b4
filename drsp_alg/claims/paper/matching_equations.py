"""Section 4.3: the system of matching equations, and Algorithm 1."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import combinations

import numpy as np

from drsp_alg.claims import printed, search
from drsp_alg.claims.all_orders.proofs import equation_proofs, size_proofs
from drsp_alg.claims.cases import POWERS, SEMI_ORTHOGONAL, each, extended, ordered_matrix
from drsp_alg.claims.columns import Columns, signable, special
from drsp_alg.claims.model import Case, Cases, Control, ViolationError, claim
from drsp_alg.linalg import MatchingSystem, SolutionSpace
from drsp_alg.matrices.matrix import IntArray


@lru_cache(maxsize=256)
def _matching_system(S: Columns) -> MatchingSystem:
    return MatchingSystem.from_table(S.table())


def _with_system(S: Columns) -> Case:
    return S, np.asarray(_matching_system(S).augmented)


def _with_wrong_constants(order: int) -> Iterator[Case]:
    """At order 4, one wrong constant leaves no solution, and two leave only wrong ones."""
    for wrong in 1, 2:
        S, system = _with_system(ordered_matrix(order))
        changed = system.copy()
        changed[:wrong, -1] ^= 1
        yield S, changed


SYSTEMS = extended(SEMI_ORTHOGONAL, _with_system)


@claim(
    "prop-4",
    "prop4.3",
    SYSTEMS,
    depends="prop-3 remark-3.ii equation-13",
    control=Control(
        "one equation with the wrong constant", Cases("systems", _with_wrong_constants, (4,))
    ),
    goal=equation_proofs.PROP_4,
    proof=equation_proofs.prop_4,
)
def signable_iff_solvable(S: Columns, system: IntArray) -> bool:
    """A semi-orthogonal matrix can be signed iff its matching equations have a solution, and
    a solution gives the signs."""
    solution = SolutionSpace.from_augmented(system).particular
    if solution is None:
        return not signable(S)
    signs = _matching_system(S).signs(solution)
    return signable(S) and special(Columns.from_table(S.table(), signs))


@claim(
    "section-4.signings",
    "subsec4.3",
    extended(each("ordered types", lambda N: [ordered_matrix(N)], POWERS), _with_system),
    depends="prop-4",
    control=Control(
        "only the equations in which the first operator takes part",
        alter=lambda S, system: (S, system[system[:, : len(S) // 2].any(axis=1)]),
    ),
)
def solutions_are_the_signings(S: Columns, system: IntArray) -> bool:
    """The solutions of the matching equations give every signing with column 0 positive, and
    each of them once."""
    space, table = SolutionSpace.from_augmented(system), S.table()
    found = set(search.signings(S))
    if space.count != len(found):
        raise ViolationError(f"there are {space.count} solutions and {len(found)} signings")
    return {Columns.from_table(table, _matching_system(S).signs(X)) for X in space} == found


def _with_an_equation_twice(S: Columns, system: IntArray) -> Case:
    changed = system.copy()
    if len(S) >= 8:
        changed[1] = changed[0]
    return S, changed


def _equations_by_operators(N: int, system: IntArray) -> list[list[int]]:
    """The left sides, grouped by the operators that their unknowns belong to."""
    groups = defaultdict(list)
    coefficients = system[:, :-1]
    involved = coefficients.reshape(len(system), N - 1, N // 2).max(axis=2)
    for operators, row in zip(involved, printed.as_numbers(coefficients), strict=True):
        groups[operators.tobytes()].append(row)
    return list(groups.values())


@claim(
    "remark-4",
    "rem4.3",
    SYSTEMS,
    depends="prop-4",
    reading="Remark 4",
    control=Control("one equation in place of its neighbour", alter=_with_an_equation_twice),
    goal=size_proofs.REMARK_4,
    proof=size_proofs.remark_4,
)
def size_of_the_system(S: Columns, system: IntArray) -> bool:
    """Every two operators have N/4 independent equations, one for each 4-tuple. With an unknown
    for each couple, the augmented matrix has N (N-1) (N-2) / 8 rows and N (N-1) / 2 + 1 columns."""
    N, (_, *operators) = len(S), S.operators()
    pairs = list(combinations(operators, 2))
    tuples = sum(len({frozenset((i, A(i), B(i), A(B(i)))) for i in range(N)}) for A, B in pairs)
    couples = sum(len(M.pairs()) for M in operators)
    printed_shape = N * (N - 1) * (N - 2) // 8, N * (N - 1) // 2 + 1
    if not (tuples, couples + 1) == system.shape == printed_shape:
        return False
    ranks = [search.rank(equations) for equations in _equations_by_operators(N, system)]
    return ranks == [N // 4] * len(pairs)


@claim(
    "algorithm-1",
    "algo1",
    SEMI_ORTHOGONAL,
    depends="prop-4 algorithm-3 algorithm-4 algorithm-5 algorithm-6",
    control=Control(
        "Algorithm 5 left as printed",
        replace(SEMI_ORTHOGONAL, orders=(4, 8)),
        lambda S: (S, False),
    ),
)
def algorithm_1(S: Columns, mend_algorithm_5: bool = True) -> bool:
    """With Algorithms 3 and 5 repaired, Algorithm 1 signs a semi-orthogonal matrix whenever
    that is possible, and otherwise returns FALSE."""
    signed = printed.algorithm_1(S, mend_algorithm_5=mend_algorithm_5)
    return not signable(S) if signed is None else special(signed) and signed.unsigned() == S

"""Section 4.3: the system of matching equations, and Algorithm 1."""

from itertools import combinations

import numpy as np

from drsp_alg.claims import printed
from drsp_alg.claims.cases import (
    SEMI_ORTHOGONAL,
    extended,
)
from drsp_alg.claims.columns import Columns, signable, special
from drsp_alg.claims.model import Case, Control, claim
from drsp_alg.linalg import MatchingSystem, SolutionSpace
from drsp_alg.matrices.matrix import IntArray


def _with_system(S: Columns) -> Case:
    return S, np.asarray(MatchingSystem.from_table(S.table()).augmented)


def _with_wrong_constant(S: Columns, system: IntArray) -> Case:
    changed = system.copy()
    changed[:1, -1] ^= 1
    return S, changed


SYSTEMS = extended(SEMI_ORTHOGONAL, _with_system)


@claim(
    "prop-4",
    "prop4.3",
    SYSTEMS,
    depends="prop-3 remark-3.ii equation-13",
    control=Control("one equation with the wrong constant", alter=_with_wrong_constant),
)
def signable_iff_solvable(S: Columns, system: IntArray) -> bool:
    """A semi-orthogonal matrix can be signed iff its matching equations have a solution, and
    a solution gives the signs."""
    solution = SolutionSpace.from_augmented(system).particular
    if solution is None:
        return not signable(S)
    signs = MatchingSystem.from_table(S.table()).signs(solution)
    return signable(S) and special(Columns.from_table(S.table(), signs))


@claim(
    "remark-4",
    "rem4.3",
    SYSTEMS,
    depends="prop-4",
    control=Control("a system that lacks an equation", alter=lambda S, system: (S, system[1:])),
)
def size_of_the_system(S: Columns, system: IntArray) -> bool:
    """With an equation for each 4-tuple and an unknown for each couple, the augmented matrix has
    N (N-1) (N-2) / 8 rows and N (N-1) / 2 + 1 columns."""
    N, (_, *operators) = len(S), S.operators()
    tuples = sum(
        len({frozenset((i, A(i), B(i), A(B(i)))) for i in range(N)})
        for A, B in combinations(operators, 2)
    )
    couples = sum(len(M.pairs()) for M in operators)
    printed_shape = N * (N - 1) * (N - 2) // 8, N * (N - 1) // 2 + 1
    return (tuples, couples + 1) == system.shape == printed_shape


def _with_twin_columns(S: Columns) -> Case:
    return (Columns([*S[:-1], S[1]]),)


@claim(
    "algorithm-1",
    "algo1",
    SEMI_ORTHOGONAL,
    depends="prop-4 algorithm-3 algorithm-4 algorithm-5 algorithm-6",
    control=Control("a matrix with two equal columns", alter=_with_twin_columns),
)
def algorithm_1(S: Columns) -> bool:
    """With Algorithms 3 and 5 repaired, Algorithm 1 signs a semi-orthogonal matrix whenever
    that is possible, and otherwise returns FALSE."""
    signed = printed.algorithm_1(S)
    return not signable(S) if signed is None else special(signed) and signed.unsigned() == S

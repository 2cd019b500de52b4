"""The paper's pseudocode, line for line, with each repair behind a switch.

This exists to be tested. The solver never calls it.
"""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from drsp_alg.claims.columns import Column, Columns
from drsp_alg.claims.model import ViolationError
from drsp_alg.groups.mapping import exchange_halves, paired_tuples
from drsp_alg.groups.operators import Couple, Scattered
from drsp_alg.matrices.matrix import IntArray

Divisions = list[list[Couple]]


def algorithm_2(
    generators: Sequence[Scattered], *, mend_line_15: bool = False, mend_loop: bool = False
) -> list[int]:
    """An n-ordered mapping table. Tuples keep their order where line 4 leaves it open."""
    T = list(range(generators[0].order))
    for m, M in enumerate(generators, 1):
        pairs, T = paired_tuples(T, M, 2 ** (m - 1)), []
        for first, second in pairs:
            j = M(first[0])
            k = len(second) if j != second[0] else 1
            for _ in range(len(second)):  # the step bound: k can be halved only m - 1 times
                if k == 1:
                    break
                in_second_half = j in second[k // 2 : k]
                size = k if mend_line_15 else 2**k
                if in_second_half and size <= len(second):
                    second = exchange_halves(second, size)
                if in_second_half or mend_loop:
                    k //= 2
            if k > 1:
                raise ViolationError(f"the WHILE loop never ends, at m = {m} and k = {k}")
            T += first + second
    return T


def algorithm_3(S: Columns, *, repaired: bool = False) -> Divisions:
    """The division of each column's operator."""
    N = len(S)
    H = {abs(S[0 if repaired else 1][i]): i for i in range(N)}
    T: Divisions = []
    for j in range(1, N):
        T.append([])
        for i in range(N):
            if not any(i in couple[:2] for couple in T[-1]):
                t = H[abs(S[j][i])]
                T[-1].append(Couple(i, t, int(S[j][t] == -S[0][i])))
        if len(T[-1]) > N // 2:
            stored = ", ".join(f"<{i},{t}>" for i, t, _ in T[-1])
            raise ViolationError(f"it stores {stored} in a row with room for {N // 2}")
    return T


def algorithm_4(T: Divisions) -> IntArray:
    """The augmented matrix of the matching equations."""
    N = len(T) + 1
    A = np.zeros(((N - 1) * (N - 2) * N // 8, N * (N - 1) // 2 + 1), np.uint8)
    query = [{x: (num, c) for num, c in enumerate(division) for x in c[:2]} for division in T]
    count = 0
    for a, b in combinations(range(N - 1), 2):
        traversed: set[int] = set()
        for i in range(N):
            if i in traversed:
                continue
            if count == len(A):
                raise ViolationError(f"it needs more than R = {len(A)} rows")
            c, x = 1, i
            for m in a, b, a, b:
                num, stored = query[m][x]
                c ^= x == stored.j
                A[count, m * N // 2 + num] = 1
                traversed.add(x)
                x = stored.i + stored.j - x
            A[count, -1] = c
            count += 1
    return A


def as_numbers(matrix: IntArray) -> list[int]:
    """Each row of a Boolean matrix as a number whose bit j is the entry in column j."""
    packed = np.packbits(matrix, axis=1, bitorder="little")
    return [int.from_bytes(row, "little") for row in packed.tolist()]


def read_off(A: Sequence[int], unknowns: int) -> list[int]:
    """Each row's first unknown takes the row's constant; the other unknowns are 0."""
    X = [0] * unknowns
    for row in filter(None, A):
        first = next((j for j in range(unknowns) if row >> j & 1), None)
        if first is not None:
            X[first] = row >> unknowns
    return X


def algorithm_5(
    system: IntArray, *, repaired: bool = False, substitute_back: bool = True
) -> tuple[list[int] | None, int]:
    """A solution or None, and the number of bits XORed on the way."""
    R, C = system.shape
    A = as_numbers(system)
    k = row_xors = 0

    def clear(rows: range, j: int, pivot: int) -> int:
        column = 1 << j
        hit = [m for m in rows if A[m] & column]
        for m in hit:
            A[m] ^= A[pivot]
        return len(hit)

    for j in range(C):
        for i in range(k, R):
            if A[i] >> j & 1:
                A[i], A[k] = A[k], A[i]
                row_xors += clear(range(k + 1, R), j, k)
                k += 1
                break
    for i in reversed(range(k if substitute_back else 0)):
        for j in range(C):
            if A[i] >> j & 1:
                row_xors += clear(range(i), j, i)
                if repaired:
                    break
    if k == 0 and not repaired:
        raise ViolationError("the final test reads row k - 1 = -1")
    solvable = k == 0 or any(A[k - 1] >> j & 1 for j in range(C - 1))
    return read_off(A, C - 1) if solvable else None, row_xors * C


def algorithm_6(S: Columns, T: Divisions, X: Sequence[int]) -> Columns:
    """The signed matrix in which the couples have the values X."""
    columns, values = [list(column) for column in S], iter(X)
    for j, division in enumerate(T, 1):
        for x, y, _ in division:
            value = next(values)
            columns[j][x] = (-1) ** (value ^ 1) * S[0][y]
            columns[j][y] = (-1) ** value * S[0][x]
    return Columns(map(Column, columns))


def algorithm_1(S: Columns, *, mend_algorithm_5: bool = True) -> Columns | None:
    """A solution of a semi-orthogonal matrix or None, from Algorithms 3 (repaired) to 6."""
    T = algorithm_3(S, repaired=True)
    X, _ = algorithm_5(algorithm_4(T), repaired=mend_algorithm_5)
    return None if X is None else algorithm_6(S, T, X)

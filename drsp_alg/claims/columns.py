"""Columns of signed symbols in plain Python: the definitions that the checkers appeal to.

Nothing here shares code with the solver, so the two can be held against each other.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import combinations

import numpy as np

from drsp_alg.errors import InternalError
from drsp_alg.groups.operators import Scattered
from drsp_alg.matrices.matrix import IntArray


def _name(entry: int) -> str:
    return f"{'-' if entry < 0 else ''}a{abs(entry) - 1}"


class Column(tuple[int, ...]):
    """Entry k + 1 stands for a_k, and -(k + 1) for -a_k."""

    __slots__ = ()

    def __str__(self) -> str:
        return "(" + " ".join(map(_name, self)) + ")"


class Columns(tuple[Column, ...]):
    """A matrix as the tuple of its columns. It prints row by row."""

    __slots__ = ()

    @classmethod
    def from_table(cls, table: Iterable[Iterable[int]], signs: IntArray | int = 1) -> Columns:
        """The matrix with a_k for each k in the rows of `table`."""
        return cls(map(Column, ((np.array(table) + 1) * signs).T.tolist()))

    def table(self) -> IntArray:
        """The subscripts, as an array of rows."""
        subscripts: IntArray = np.abs(self).T - 1
        return subscripts

    def unsigned(self) -> Columns:
        """|S|."""
        return Columns(Column(map(abs, column)) for column in self)

    def part(self, rows: Sequence[int], columns: Sequence[int]) -> Columns:
        """These rows and columns, in this order."""
        return Columns(Column(self[c][r] for r in rows) for c in columns)

    def operators(self) -> tuple[Scattered, ...]:
        """For each column, the scattered matrix that turns column 0 into it."""
        return tuple(operator_between(self[0], column) for column in self)

    def __str__(self) -> str:
        return "[" + "; ".join(" ".join(map(_name, row)) for row in zip(*self, strict=True)) + "]"


def plain(order: int) -> Column:
    """(a_0, ..., a_(N-1))."""
    return Column(range(1, order + 1))


def apply(operator: Scattered, column: Column) -> Column:
    """The matrix times the column."""
    result = [0] * len(column)
    for entry, row, length in zip(column, operator.images, operator.lengths, strict=True):
        result[row] = -entry if length else entry
    return Column(result)


def entries(operator: Scattered) -> dict[tuple[int, int], int]:
    """The matrix's non-zero entries, by row and column."""
    lengths = operator.lengths
    return {(row, i): -1 if lengths[i] else 1 for i, row in enumerate(operator.images)}


def is_own_transpose(operator: Scattered, sign: int) -> bool:
    """Is the transpose equal to the matrix times this sign?"""
    X = entries(operator)
    return all(X.get((j, i)) == sign * entry for (i, j), entry in X.items())


@lru_cache(maxsize=2**14)
def operator_between(u: Column, v: Column) -> Scattered:
    """The scattered matrix that turns u into v."""
    row_of = {abs(y): row for row, y in enumerate(v)}
    images = tuple([row_of[abs(x)] for x in u])
    return Scattered(images, tuple([int(v[row] != x) for row, x in zip(images, u, strict=True)]))


@lru_cache(maxsize=2**14)
def orthogonal(u: Column, v: Column) -> bool:
    """Is the inner product the zero polynomial?"""
    coefficients: defaultdict[tuple[int, int], int] = defaultdict(int)
    for x, y in zip(u, v, strict=True):
        p, q = abs(x), abs(y)
        coefficients[(p, q) if p < q else (q, p)] += 1 if x * y > 0 else -1
    return not any(coefficients.values())


def pairwise_orthogonal(columns: Iterable[Column]) -> bool:
    """Is each of these orthogonal to each other one?"""
    return all(orthogonal(u, v) for u, v in combinations(columns, 2))


@lru_cache(maxsize=2**13)
def special(S: Columns) -> bool:
    """Definition 1: N orthogonal columns, each a signed permutation of the same N symbols."""
    symbols = sorted(set(map(abs, S[0])))
    permuted = all(sorted(map(abs, column)) == symbols for column in S)
    return len(symbols) == len(S) and permuted and pairwise_orthogonal(S)


@lru_cache(maxsize=2**13)
def semi_orthogonal(S: Columns) -> bool:
    """Definition 2: N columns, each a permutation of the same N symbols, and any two of them
    differ by exchanging all their entries in pairs."""
    symbols = sorted(set(S[0]))
    if len(symbols) != len(S) or any(sorted(column) != symbols for column in S):
        return False
    for u, v in combinations(S, 2):
        facing = set(zip(u, v, strict=True))
        if any(x == y or (y, x) not in facing for x, y in facing):
            return False
    return True


Cancels = Callable[[int, int, bool], bool]
"""Can one monomial's terms in rows r and s add up to zero, if their signs differ or agree?"""


def _real_terms_cancel(r: int, s: int, signs_differ: bool) -> bool:
    return signs_differ


@lru_cache(maxsize=4096)
def signable(S: Columns, cancels: Cancels = _real_terms_cancel) -> bool:
    """Can signs make every coefficient of every inner product zero? z3's SAT core decides."""
    import z3

    cells = [[f"s{r}_{c}" for r in range(len(column))] for c, column in enumerate(S)]
    script = [f"(declare-const {cell} Bool)" for column in cells for cell in column]
    for c, d in combinations(range(len(S)), 2):
        rows_of_monomial = defaultdict(list)
        for r, (x, y) in enumerate(zip(S[c], S[d], strict=True)):
            rows_of_monomial[frozenset((abs(x), abs(y)))].append(r)
        for rows in rows_of_monomial.values():
            if len(rows) > 2:
                raise InternalError("a monomial occurs more than twice")
            if len(rows) == 1:
                return False
            r, s = rows
            differ = f"(xor (xor {cells[c][r]} {cells[d][r]}) (xor {cells[c][s]} {cells[d][s]}))"
            if not cancels(r, s, False):
                script.append(f"(assert {differ})")
            if not cancels(r, s, True):
                script.append(f"(assert (not {differ}))")
    solver = z3.SolverFor("QF_FD")
    solver.set(ctrl_c=False)
    solver.from_string("\n".join(script))
    if (result := solver.check()) == z3.unknown:
        raise InternalError(f"z3 gave no answer: {solver.reason_unknown()}")
    return bool(result == z3.sat)

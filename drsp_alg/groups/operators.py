"""Scattered matrices, couples, matching operators and cooperation (Definitions 3 to 12).

Each predicate follows its definition and leans on no result of the paper, so the results can
be tested against them.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from operator import xor
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from drsp_alg.errors import InputError
from drsp_alg.matrices.matrix import IntArray, integer_table


class Couple(NamedTuple):
    """``<i, j> = value``: exchange rows i and j, then negate row i (value 0) or j (value 1)."""

    i: int
    j: int
    value: int = 0

    def reversed(self) -> Couple:
        """The same operation, written ``<j, i>``."""
        return Couple(self.j, self.i, self.value ^ 1)

    def barred(self) -> Couple:
        """The couple that negates the other row."""
        return Couple(self.i, self.j, self.value ^ 1)

    def __str__(self) -> str:
        return f"<{self.i},{self.j}>={self.value}"


@dataclass(frozen=True, slots=True)
class Scattered:
    """A signed permutation matrix: it sends e_i to ``(-1) ** lengths[i]`` times e_(images[i]).

    ``A @ B`` is the matrix product, so B acts first. Build one with a ``from_*`` method.

    >>> a = Scattered.from_division([Couple(0, 1, 0)])
    >>> a.matrix().tolist(), a @ a == -Scattered.identity(2)
    ([[0, -1], [1, 0]], True)
    """

    images: tuple[int, ...]
    lengths: tuple[int, ...]

    @classmethod
    def identity(cls, order: int) -> Scattered:
        """I."""
        return cls(tuple(range(order)), (0,) * order)

    @classmethod
    def from_permutation(cls, images: Iterable[int]) -> Scattered:
        """The matrix without minus signs that sends e_i to e_(images[i])."""
        targets = list(images)
        if set(targets) != set(range(len(targets))):
            raise InputError(f"images must be a permutation of 0, 1, ..., got {targets}")
        return cls(tuple(map(int, targets)), (0,) * len(targets))

    @classmethod
    def from_pairs(cls, pairs: Iterable[Sequence[int]]) -> Scattered:
        """The semi-matching operator that exchanges these pairs of rows."""
        return cls.from_division(Couple(i, j) for i, j in pairs).unsigned()

    @classmethod
    def from_division(cls, division: Iterable[Couple]) -> Scattered:
        """The matching operator made of these couples."""
        couples = list(division)
        order = 2 * len(couples)
        images, lengths = [-1] * order, [0] * order
        for i, j, value in couples:
            if 0 <= i < order and 0 <= j < order and value in (0, 1):
                images[i], images[j] = j, i
                lengths[i], lengths[j] = value, value ^ 1
        if -1 in images:
            raise InputError(f"a division must use rows 0 to {order - 1} once each, got {couples}")
        return cls(tuple(images), tuple(lengths))

    @classmethod
    def from_matrix(cls, matrix: ArrayLike) -> Scattered:
        """Definition 6: one entry +1 or -1 in every row and every column, and zeros elsewhere."""
        array = integer_table(matrix, "matrix")
        if (abs(array).sum(axis=0) != 1).any() or (abs(array).sum(axis=1) != 1).any():
            raise InputError(f"matrix needs one +-1 in each row and column, got {array.tolist()}")
        lengths = (array.sum(axis=0) < 0).astype(int)
        return cls(tuple(abs(array).argmax(axis=0).tolist()), tuple(lengths.tolist()))

    @property
    def order(self) -> int:
        """The number of rows."""
        return len(self.images)

    def matrix(self) -> IntArray:
        """The matrix, written out."""
        array = np.zeros((self.order, self.order), int)
        array[self.images, range(self.order)] = [1 - 2 * length for length in self.lengths]
        return array

    def division(self) -> tuple[Couple, ...]:
        """The couples ``<i, j>``, i < j, of a matching or semi-matching operator."""
        return tuple(Couple(i, j, self.lengths[i]) for i, j in sorted(self.pairs()))

    def pairs(self) -> set[tuple[int, int]]:
        """The couples without their values."""
        if any(self.images[j] != i for i, j in enumerate(self.images)):
            raise InputError(f"only an exchange of rows in pairs has couples, got {self}")
        return {(i, j) for i, j in enumerate(self.images) if i < j}

    def unsigned(self) -> Scattered:
        """The same matrix without its minus signs."""
        return Scattered(self.images, (0,) * self.order)

    def inverse(self) -> Scattered:
        """The operation that undoes this one."""
        sources = sorted(range(self.order), key=self.images.__getitem__)
        return Scattered(tuple(sources), tuple([self.lengths[i] for i in sources]))

    def __call__(self, row: int) -> int:
        return self.images[row]

    def __neg__(self) -> Scattered:
        return Scattered(self.images, tuple([length ^ 1 for length in self.lengths]))

    def __matmul__(self, first: Scattered) -> Scattered:
        images, lengths = self.images, self.lengths
        if len(images) != len(first.images):
            raise InputError(f"cannot multiply orders {self.order} and {first.order}")
        moved = tuple([images[j] for j in first.images])
        if not any(lengths):
            return Scattered(moved, first.lengths)
        met = map(lengths.__getitem__, first.images)
        return Scattered(moved, tuple(map(xor, first.lengths, met)))

    def __str__(self) -> str:
        if self == Scattered.identity(self.order):
            return "I"
        if is_semi_matching(self):
            return "".join(f"<{i},{j}>" for i, j in sorted(self.pairs()))
        if is_matching(self):
            return "{" + " ".join(map(str, self.division())) + "}"
        return str(self.matrix().tolist())


def _exchanges_pairs(images: tuple[int, ...]) -> bool:
    for i, j in enumerate(images):  # noqa: SIM110, as all() takes twice as long
        if i == j or images[j] != i:
            return False
    return True


def is_matching(operator: Scattered) -> bool:
    """Definition 3: it exchanges the rows in pairs, and negates one row of each pair."""
    images, lengths = operator.images, operator.lengths
    return _exchanges_pairs(images) and all(lengths[i] != lengths[j] for i, j in enumerate(images))


def is_semi_matching(operator: Scattered) -> bool:
    """Definition 10: it exchanges the rows in pairs, and negates none."""
    return _exchanges_pairs(operator.images) and not any(operator.lengths)


def cooperate(a: Scattered, b: Scattered) -> bool:
    """Definition 7, for matching operators: B = C A for some matching operator C."""
    return is_matching(b @ a.inverse())


def semi_cooperate(a: Scattered, b: Scattered) -> bool:
    """Definition 11, for semi-matching operators: B = C A for some semi-matching C."""
    return is_semi_matching(b @ a.inverse())


def is_complete_set(operators: Sequence[Scattered]) -> bool:
    """Definition 12: I and N - 1 semi-matching operators of order N that semi-cooperate."""
    if not operators or any(operator.order != len(operators) for operator in operators):
        return False
    others = [operator for operator in operators if operator != Scattered.identity(len(operators))]
    return (
        len(others) == len(operators) - 1
        and all(map(is_semi_matching, others))
        and all(semi_cooperate(a, b) for a, b in combinations(others, 2))
    )


def path_length(row: int, path: Iterable[Scattered]) -> int:
    """Definition 9: the XOR of the couples that `row` meets as the operators act in turn."""
    length = 0
    for operator in path:
        length ^= operator.lengths[row]
        row = operator(row)
    return length


def generated(generators: Sequence[Scattered], order: int) -> list[Scattered]:
    """All 2^m products: entry v multiplies the generators M_(k+1) for which v has bit k."""
    products = [Scattered.identity(order)]
    for generator in generators:
        products += [generator @ product for product in products]
    return products

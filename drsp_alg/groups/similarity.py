"""n-tuples, n-bijections and n-similarity (Definitions 13 to 15), made precise.

The paper leaves open which sets of rows count as tuples. Here a list of generators fixes
them: the 1-tuples are the single rows, and each 2^k-tuple is a 2^(k-1)-tuple joined with its
image under M_k. Sizes are given by their exponent, the *level* k.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from drsp_alg.errors import InputError
from drsp_alg.groups.operators import Scattered

Rows = frozenset[int]


def image(operator: Scattered, rows: Rows) -> Rows:
    """Where the operator sends a set of rows."""
    return frozenset([operator.images[row] for row in rows])


@lru_cache(maxsize=8)
def _single_rows(order: int) -> frozenset[Rows]:
    return frozenset(frozenset([row]) for row in range(order))


@lru_cache(maxsize=128)
def _joined(tuples: frozenset[Rows], generator: Scattered) -> frozenset[Rows] | None:
    """Each tuple joined with its image, or None unless the generator exchanges them in pairs."""
    moves = {rows: image(generator, rows) for rows in tuples}
    if any(target == rows or moves.get(target) != rows for rows, target in moves.items()):
        return None
    return frozenset(rows | target for rows, target in moves.items())


@dataclass(frozen=True)
class Chain:
    """The tuples of every level: ``levels[k]`` is a partition of the rows into 2^k-tuples.

    >>> x1, x2, x3 = (Scattered.from_permutation(i ^ v for i in range(4)) for v in (1, 2, 3))
    >>> chain = Chain.from_generators([x1, x2])
    >>> chain.similar(x2, x3, 1), chain.similar(x1, x2, 1), chain.similar(x1, x2, 2)
    (True, False, True)
    """

    levels: tuple[frozenset[Rows], ...]

    @classmethod
    def from_generators(cls, generators: Sequence[Scattered]) -> Chain:
        """The chain of M_1, M_2, ...; each must exchange the tuples so far in pairs."""
        if not generators:
            raise InputError("generators must not be empty")
        levels = [_single_rows(generators[0].order)]
        for k, generator in enumerate(generators, 1):
            joined = _joined(levels[-1], generator)
            if joined is None:
                raise InputError(
                    f"M_{k} must send each {2 ** (k - 1)}-tuple onto another, got {generator}"
                )
            levels.append(joined)
        return cls(tuple(levels))

    def halves(self, rows: Rows) -> list[Rows]:
        """The tuples of the level below that lie in this tuple."""
        return [half for half in self.levels[len(rows).bit_length() - 2] if half <= rows]

    def is_bijection(self, operator: Scattered, rows: Rows) -> bool:
        """Definition 14: it maps this tuple onto a tuple, and likewise both halves."""
        tuples = self.levels[len(rows).bit_length() - 1]
        if rows not in tuples:
            raise InputError(f"rows must be one of the tuples, got {sorted(rows)}")
        return len(rows) == 1 or (
            image(operator, rows) in tuples
            and all(self.is_bijection(operator, half) for half in self.halves(rows))
        )

    def signature(self, operator: Scattered, level: int) -> frozenset[frozenset[Rows]]:
        """The classes {T, A(T)} of the operator's 2^level-bijections."""
        return frozenset(
            frozenset([rows, image(operator, rows)])
            for rows in self.levels[level]
            if self.is_bijection(operator, rows)
        )

    def similar(self, a: Scattered, b: Scattered, level: int) -> bool:
        """Definition 15: the two have the same classes of 2^level-bijections."""
        return self.signature(a, level) == self.signature(b, level)

    def performs_on(self, operator: Scattered, level: int) -> bool:
        """Is it a bijection on every 2^level-tuple, mapping none to itself?"""
        return all(
            self.is_bijection(operator, rows) and image(operator, rows) != rows
            for rows in self.levels[level]
        )

"""The objects that claims range over, found by searching the definitions.

`groups.enumeration` is far quicker, but it rests on the very results under test.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import permutations, product
from random import Random
from typing import TypeVar

from drsp_alg.claims.columns import Column, Columns, apply, orthogonal, plain
from drsp_alg.groups.operators import Couple, Scattered, generated

__all__ = ["complete_sets", "generator_sets", "matching_operators", "semi_matching_operators"]

T = TypeVar("T")
Operators = tuple[Scattered, ...]

_product = lru_cache(maxsize=2**12)(Scattered.__matmul__)


def _rotated(options: Sequence[T], random: Random | None) -> list[T]:
    start = random.randrange(len(options)) if random and options else 0
    return [*options[start:], *options[:start]]


def pairings(rows: Sequence[int]) -> Iterator[list[tuple[int, int]]]:
    """Every way to split these rows into pairs."""
    if not rows:
        yield []
    for partner in rows[1:]:
        for rest in pairings([row for row in rows[1:] if row != partner]):
            yield [(rows[0], partner), *rest]


def divisions(order: int) -> Iterator[tuple[Couple, ...]]:
    """Every division into couples, with every choice of their values."""
    for pairs, values in product(pairings(range(order)), product((0, 1), repeat=order // 2)):
        yield tuple(Couple(i, j, value) for (i, j), value in zip(pairs, values, strict=True))


@cache
def matching_operators(order: int) -> Operators:
    """Every matching operator."""
    return tuple(map(Scattered.from_division, divisions(order)))


@cache
def semi_matching_operators(order: int) -> Operators:
    """Every semi-matching operator."""
    return tuple(map(Scattered.from_pairs, pairings(range(order))))


def scattered_matrices(order: int) -> Iterator[Scattered]:
    """Every signed permutation matrix."""
    for images, lengths in product(permutations(range(order)), product((0, 1), repeat=order)):
        yield Scattered(images, lengths)


def complete_sets(order: int, random: Random | None = None) -> Iterator[Operators]:
    """Every complete semi-cooperative set, by backtracking; member c sends row 0 to row c."""

    def extend(table: list[list[int]], facts: list[tuple[int, int, int]]) -> Iterator[Operators]:
        if not _exchange(table, facts):
            return
        c = next((c for c, images in enumerate(table) if -1 in images), None)
        if c is None:
            yield tuple(map(Scattered.from_permutation, table))
            return
        i, *others = (row for row in range(order) if table[c][row] < 0)
        for j in _rotated(others, random):
            yield from extend([images[:] for images in table], [(c, i, j)])

    blank = [list(range(order)), *([-1] * order for _ in range(order - 1))]
    return extend(blank, [(c, 0, c) for c in range(1, order)])


def _exchange(table: list[list[int]], facts: list[tuple[int, int, int]]) -> bool:
    """Record facts "operator c exchanges rows i and j" and what follows; False on a clash.

    B A must be a semi-matching operator: it fixes no row, and B A B A fixes all.
    """
    while facts:
        c, i, j = facts.pop()
        mine = table[c]
        if mine[i] == j:
            continue
        if mine[i] >= 0 or mine[j] >= 0 or any(other[i] == j for other in table):
            return False
        mine[i], mine[j] = j, i
        for d, other in enumerate(table):
            if other[i] >= 0 and other[j] >= 0:
                facts.append((c, other[i], other[j]))
            for x, y in (i, j), (j, i):
                if other[x] >= 0 and mine[other[x]] >= 0:
                    facts.append((d, y, mine[other[x]]))
    return True


@lru_cache(maxsize=2**13)
def products(generators: Operators) -> Operators:
    """All 2^m products of m >= 1 operators, in the order of `generated`."""
    *earlier, last = generators
    before = products(tuple(earlier)) if earlier else (Scattered.identity(last.order),)
    return *before, *(_product(last, M) for M in before)


@cache
def generator_sets(order: int) -> list[Operators]:
    """Every ordered list of n members of a complete set whose products make up the set."""
    return [
        generators
        for members in complete_sets(order)
        for generators in permutations(members[1:], order.bit_length() - 1)
        if len(set(products(generators))) == order
    ]


def independent(members: Sequence[Scattered]) -> Operators:
    """Each member that is no product of those taken before it."""
    chosen: list[Scattered] = []
    for member in members:
        if member not in generated(chosen, member.order):
            chosen.append(member)
    return tuple(chosen)


def rank(vectors: Iterable[int]) -> int:
    """The rank over GF(2) of vectors written as binary numbers, by listing all their sums."""
    sums = {0}
    for vector in vectors:
        sums |= {vector ^ earlier for earlier in sums}
    return len(sums).bit_length() - 1


def matrix_of(operators: Sequence[Scattered], first: Column | None = None) -> Columns:
    """The columns M s, where s is `first` or else (a_0, ..., a_(N-1))."""
    return Columns(apply(M, first or plain(M.order)) for M in operators)


def signings(S: Columns, random: Random | None = None) -> Iterator[Columns]:
    """Every special orthogonal matrix with this pattern and this column 0, by backtracking."""

    def extend(chosen: list[Column], options: list[list[Column]]) -> Iterator[Columns]:
        remaining = [[v for v in column if orthogonal(chosen[-1], v)] for column in options]
        if not remaining:
            yield Columns(chosen)
        elif all(remaining):
            for v in _rotated(remaining[0], random):
                yield from extend([*chosen, v], remaining[1:])

    return extend([S[0]], [list(map(Column, product(*((x, -x) for x in v)))) for v in S[1:]])

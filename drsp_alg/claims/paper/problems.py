"""Problems 3 and 4: the lists that `groups.enumeration` gives, held against a search."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import permutations
from math import factorial
from typing import Any

from drsp_alg.claims import search
from drsp_alg.claims.cases import POWERS
from drsp_alg.claims.columns import Column, Columns, plain, semi_orthogonal
from drsp_alg.claims.model import Cases, Control, ViolationError, claim
from drsp_alg.groups import enumeration
from drsp_alg.groups.enumeration import Family, Table

_SEEDS = range(5)


def _lists_each_once(family: Family[Any], found: Iterable[Any]) -> bool:
    """Are the family's members, its count and its samples those of the objects found?"""
    wanted = Counter(found)
    if family.count != len(wanted):
        raise ViolationError(f"{family.count} are counted, and the search finds {len(wanted)}")
    return Counter(family) == wanted and all(family.sample(seed) in wanted for seed in _SEEDS)


@cache
def _exchanged(first: Column) -> list[Column]:
    """Every column that is `first` with all its entries exchanged in pairs."""
    return list(search.matrix_of(search.semi_matching_operators(len(first)), first))


def _by_definition_2(N: int) -> Iterator[Table]:
    for first in map(Column, permutations(plain(N))):
        for others in permutations(_exchanged(first), N - 1):
            S = Columns([first, *others])
            if semi_orthogonal(S):
                yield tuple(map(tuple, S.table().tolist()))


def _with_one_left_out(N: int, family: Family[Any]) -> tuple[int, Family[Any]]:
    """The last member gives way to a second copy of the first, so the count stays right."""
    members = list(family)
    return N, Family(family.count, lambda: iter([*members[:-1], members[0]]), lambda _: members[0])


ONE_LEFT_OUT = Control("a list with one member twice and one left out", alter=_with_one_left_out)


@claim(
    "problem-3",
    "pro3",
    Cases("orders", lambda N: [(N, enumeration.complete_sets(N))], POWERS),
    depends="definition-2 problem-4",
    control=ONE_LEFT_OUT,
)
def all_semi_orthogonal_matrices(N: int, complete_sets: Family[search.Operators]) -> bool:
    """The package lists each complete set once, and counts them rightly. With any column 0 and
    any order of the other columns, these give the semi-orthogonal matrices, which it lists once
    each too. At order 8 the matrices are only counted and sampled."""
    found = list(search.complete_sets(N))
    if not _lists_each_once(complete_sets, found):
        return False
    matrices = enumeration.semi_orthogonal_matrices(N)
    if N <= 4:
        return _lists_each_once(matrices, _by_definition_2(N))
    samples = (Columns.from_table(matrices.sample(seed)) for seed in _SEEDS)
    arrangements = factorial(N) * factorial(N - 1)
    return matrices.count == arrangements * len(found) and all(map(semi_orthogonal, samples))


@claim(
    "problem-4",
    "pro4",
    Cases("orders", lambda N: [(N, enumeration.generator_sets(N))], POWERS),
    depends="section-5.generators",
    control=ONE_LEFT_OUT,
)
def all_generator_sets(N: int, generator_sets: Family[search.Operators]) -> bool:
    """The package lists each ordered generator set once, and there are (N - 1)! of them."""
    found = search.generator_sets(N)
    return _lists_each_once(generator_sets, found) and len(found) == factorial(N - 1)

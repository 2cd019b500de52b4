"""The ranges of cases that several claims share, and the ways in which controls break them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache
from itertools import permutations, product
from random import Random
from typing import Any

from drsp_alg.claims import draws, search
from drsp_alg.claims.columns import Column, Columns
from drsp_alg.claims.model import Case, Cases, Control
from drsp_alg.groups.operators import Scattered


def each(
    noun: str,
    every: Callable[[int], Iterable[object]],
    orders: tuple[int, ...],
    draw: Callable[[int, Random], object] | None = None,
    sampled: tuple[int, ...] = (),
    **options: Any,
) -> Cases:
    """Cases that are a single object each."""
    return Cases(
        noun,
        lambda order: ((value,) for value in every(order)),
        orders,
        None if draw is None else lambda order, random: (draw(order, random),),
        sampled,
        **options,
    )


def extended(cases: Cases, more: Callable[..., Case]) -> Cases:
    """The same cases, each rebuilt by `more`."""
    every, draw = cases.every, cases.draw
    return replace(
        cases,
        every=None if every is None else lambda order: (more(*case) for case in every(order)),
        draw=None if draw is None else lambda order, random: more(*draw(order, random)),
        deep=cases.deep and extended(cases.deep, more),
    )


def with_row_negated(operator: Scattered) -> Scattered:
    """The operator with one sign changed."""
    return Scattered(operator.images, (operator.lengths[0] ^ 1, *operator.lengths[1:]))


def with_entry(S: Columns, change: Callable[[int], int]) -> Columns:
    """The matrix with its last entry changed."""
    return Columns([*S[:-1], Column([*S[-1][:-1], change(S[-1][-1])])])


def _pairing_scattered(order: int) -> Iterable[Scattered]:
    if order < 6:
        return search.scattered_matrices(order)
    signs = list(product((0, 1), repeat=order))
    return (Scattered(M.images, s) for M in search.semi_matching_operators(order) for s in signs)


def _draw_pairing_scattered(order: int, random: Random) -> Scattered:
    M = draws.matching_operator(order + order % 2, random)
    symmetric = tuple(M.lengths[min(i, j)] for i, j in enumerate(M.images))
    signs = [M.unsigned().lengths, M.lengths, symmetric, draws.bits(M.order, random)]
    return Scattered(M.images, random.choice(signs))


def _matching_pairs(order: int) -> Iterator[Case]:
    operators = search.matching_operators(order)
    return product(operators if order < 8 else operators[:1], operators)


@cache
def _complete_sets(order: int) -> list[search.Operators]:
    return list(search.complete_sets(order))


@cache
def _semi_orthogonal(order: int) -> list[Columns]:
    if order > 4:
        return list(map(search.matrix_of, _complete_sets(order)))
    return [
        search.matrix_of([identity, *rest], Column(first))
        for identity, *others in _complete_sets(order)
        for first, rest in product(permutations(range(1, order + 1)), permutations(others))
    ]


@cache
def _special(order: int) -> list[Columns]:
    return [signed for S in _semi_orthogonal(order) for signed in search.signings(S)]


EVEN = (2, 4, 6, 8)
POWERS = (2, 4, 8)

DIVISIONS = each("divisions", search.divisions, EVEN, draws.division, (16,))
MATCHING = each(
    "matching operators", search.matching_operators, EVEN, draws.matching_operator, (16,)
)
SEMI_MATCHING = each(
    "semi-matching operators",
    search.semi_matching_operators,
    EVEN,
    draws.semi_matching_operator,
    (16,),
)
SCATTERED = each(
    "scattered matrices", search.scattered_matrices, (1, 2, 3, 4, 5), draws.scattered_matrix, (8,)
)
SCATTERED_PAIRING = each(
    "scattered matrices",
    _pairing_scattered,
    (2, 3, 4, 5, 6, 8),
    _draw_pairing_scattered,
    (16,),
    note="from order 6 on, only those that exchange the rows in pairs, as the hypothesis forces",
)
SCATTERED_PAIRS = Cases(
    "pairs of scattered matrices",
    lambda order: product(search.scattered_matrices(order), repeat=2),
    (2, 3, 4),
    lambda order, random: tuple(draws.scattered_matrix(order, random) for _ in "AB"),
    (8,),
)
_ALL_MATCHING_PAIRS = Cases(
    "pairs of matching operators",
    lambda order: product(search.matching_operators(order), repeat=2),
    EVEN,
    draws.matching_pair,
    (12, 16),
)
MATCHING_PAIRS = replace(
    _ALL_MATCHING_PAIRS,
    every=_matching_pairs,
    note="at order 8 the first is fixed, since renumbering the rows turns it into any other",
    deep=_ALL_MATCHING_PAIRS,
)
SEMI_MATCHING_PAIRS = Cases(
    "pairs of semi-matching operators",
    lambda order: product(search.semi_matching_operators(order), repeat=2),
    EVEN,
    lambda order, random: tuple(M.unsigned() for M in draws.matching_pair(order, random)),
    (12, 16),
)
COMPLETE_SETS = each("complete sets", _complete_sets, POWERS, draws.complete_set, (16,), samples=10)
GENERATOR_SETS = each(
    "generator sets", search.generator_sets, POWERS, draws.generator_set, (16,), samples=10
)
SEMI_ORTHOGONAL = each(
    "semi-orthogonal matrices",
    _semi_orthogonal,
    POWERS,
    draws.semi_orthogonal_matrix,
    (8, 16),
    samples=3,
    note="at order 8, the 30 whose first row and column are sorted",
)
_SPECIAL = each(
    "special orthogonal matrices",
    _special,
    (2, 4),
    draws.special_matrix,
    (8,),
    samples=10,
    note="column 0 positive",
)
SPECIAL = replace(
    _SPECIAL,
    deep=replace(
        _SPECIAL, orders=POWERS, note="column 0 positive; at order 8, first row and column sorted"
    ),
)


@cache
def ordered_matrix(order: int) -> Columns:
    """Equation 18: a_(i xor j) in cell (i, j)."""
    return Columns.from_table([[i ^ j for j in range(order)] for i in range(order)])


WRONG_SIGN = Control("a wrong sign", alter=lambda S: (with_entry(S, lambda x: -x),))
WITHOUT_NEGATION = Control("exchanges without negation", SEMI_MATCHING)

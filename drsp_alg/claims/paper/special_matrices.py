"""Section 3: when two columns are orthogonal."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations_with_replacement, permutations, product
from operator import mul
from random import Random

import numpy as np

from drsp_alg.claims import draws, search
from drsp_alg.claims.all_orders.proofs import column_proofs
from drsp_alg.claims.cases import (
    MATCHING,
    SPECIAL,
    WITHOUT_NEGATION,
    WRONG_SIGN,
    each,
    ordered_matrix,
    with_entry,
    with_row_negated,
)
from drsp_alg.claims.columns import (
    Column,
    Columns,
    apply,
    orthogonal,
    pairwise_orthogonal,
    plain,
    semi_orthogonal,
    signable,
    special,
)
from drsp_alg.claims.model import Case, Cases, Control, Erratum, check, claim
from drsp_alg.groups.operators import Scattered, is_complete_set, is_matching
from drsp_alg.matrices.orthogonality import failing_pairs, is_semi_orthogonal


def _any_two_columns(order: int) -> Iterator[Case]:
    """The rows of two columns, as a multiset, with the first column positive."""
    symbols = range(1, min(order, 3) + 1)
    rows = [(x, sign * y) for x, y, sign in product(symbols, symbols, (1, -1))]
    for chosen in combinations_with_replacement(rows, order):
        yield tuple(map(Column, zip(*chosen, strict=True)))


def _draw_column_pair(order: int, random: Random) -> Case:
    u = apply(draws.scattered_matrix(order, random), plain(order))
    M = draws.matching_operator(order, random)
    steps = [M, with_row_negated(M), draws.scattered_matrix(order, random)]
    return u, apply(random.choice(steps), u)


def _draw_any_two_columns(order: int, random: Random) -> Case:
    if order % 2 == 0 and random.randrange(2):
        return _draw_column_pair(order, random)
    return tuple(Column(random.choice([1, -1, 2, -2, 3]) for _ in range(order)) for _ in "uv")


def _values(column: Column, base: int) -> list[int]:
    """The column at a_k = base^(2^k). If the base exceeds every coefficient, the monomials of an
    inner product fall on different digits, so it is zero here only if it is the zero polynomial."""
    return [(1 if x > 0 else -1) * base ** (2 ** (abs(x) - 1)) for x in column]


@claim(
    "definition-1",
    "subsec3.1",
    Cases(
        "pairs of columns of signed symbols, which may repeat",
        _any_two_columns,
        (2, 3),
        _draw_any_two_columns,
        (4, 8),
        samples=50,
        note="up to the order and the signs of the rows",
    ),
    reading="Definition 1",
    control=Control("every a_k equal to 1", alter=lambda u, v: (u, v, 1)),
)
def orthogonal_for_all_values(u: Column, v: Column, base: int = 16) -> bool:
    """The package finds two columns orthogonal iff their inner product is zero for all values of
    the symbols."""
    vanishes = sum(map(mul, _values(u, base), _values(v, base))) == 0
    S = Columns([u, v])
    failing = list(failing_pairs(S.table(), np.sign(S).T.astype(np.int8)))
    return vanishes == orthogonal(u, v) == (not failing)


def _permutation_squares(order: int) -> Iterator[Columns]:
    columns = map(Column, permutations(plain(order)))
    for others in combinations_with_replacement(columns, order - 1):
        yield Columns([plain(order), *others])


def _draw_square(order: int, random: Random) -> Columns:
    """Mostly a semi-orthogonal matrix, half the time with one block x y / y x turned over."""
    if order.bit_count() > 1 or random.randrange(4) == 3:
        return Columns(Column(k + 1 for k in draws.shuffled(order, random)) for _ in range(order))
    first, second, *rest = draws.semi_orthogonal_matrix(order, random)
    if random.randrange(2):
        swap = {first[0]: second[0], second[0]: first[0]}
        first, second = (Column(swap.get(x, x) for x in column) for column in (first, second))
    return Columns([first, second, *rest])


def _latin(S: Columns) -> bool:
    return all(len(set(row)) == len(S) for row in zip(*S, strict=True))


@claim(
    "definition-2",
    "subsec3.2",
    each(
        "squares whose columns are permutations",
        _permutation_squares,
        (2, 3, 4),
        _draw_square,
        (8,),
        note="up to the order of the columns and the names of the symbols",
    ),
    control=Control("any Latin square accepted", alter=lambda S: (S, False)),
)
def semi_orthogonal_iff_complete(S: Columns, exchanges: bool = True) -> bool:
    """The package finds a matrix semi-orthogonal iff it meets Definition 2, and iff the operators
    of its columns form a complete semi-cooperative set."""
    meets = semi_orthogonal(S) if exchanges else _latin(S)
    return meets == is_semi_orthogonal(S.table()) == is_complete_set(S.operators())


def _column_pairs(order: int) -> Iterator[Case]:
    columns = (apply(M, plain(order)) for M in search.scattered_matrices(order))
    return product(columns, repeat=2) if order == 2 else ((plain(order), v) for v in columns)


COLUMN_PAIRS = Cases(
    "pairs of signed columns",
    _column_pairs,
    (2, 4, 6),
    _draw_column_pair,
    (8, 16),
    samples=200,
    note="from order 4 on the first is fixed, since renaming symbols turns it into any other",
)


@claim(
    "prop-1",
    "prop3.1",
    COLUMN_PAIRS,
    control=Control(
        "columns that repeat a symbol",
        alter=lambda u, v: (Column([1] * len(u)), Column(x // abs(x) for x in v)),
    ),
    goal=column_proofs.PROP_1,
    proof=column_proofs.prop_1,
)
def orthogonal_columns(u: Column, v: Column) -> bool:
    """Two signed permutations of the symbols are orthogonal iff one is the other with its
    entries exchanged in pairs and one entry of each pair negated."""
    rows = range(len(u))
    exchanged = all(abs(u[k]) != abs(v[k]) for k in rows) and all(
        abs(u[m]) == abs(v[k]) and (u[k] * v[k] < 0) != (u[m] * v[m] < 0)
        for k in rows
        for m in rows
        if abs(u[k]) == abs(v[m])
    )
    return orthogonal(u, v) == exchanged


@claim(
    "remark-1.i",
    "rem3.1",
    MATCHING,
    given=is_matching,
    depends="prop-1",
    control=WITHOUT_NEGATION,
    goal=column_proofs.REMARK_1_I,
    proof=column_proofs.remark_1_i,
)
def recipe(M: Scattered) -> bool:
    """Exchanging a column's entries in pairs, and negating one of each, gives a column
    orthogonal to it."""
    return orthogonal(plain(M.order), apply(M, plain(M.order)))


@cache
def _several_or_none() -> bool:
    """The witnesses: two semi-orthogonal matrices, of orders 4 and 16."""
    four, sixteen = ordered_matrix(4), ordered_matrix(16)
    several = len(set(search.signings(four))) > 1
    return semi_orthogonal(four) and several and semi_orthogonal(sixteen) and not signable(sixteen)


@claim(
    "remark-1.ii",
    "rem3.1",
    SPECIAL,
    given=special,
    depends="prop-1",
    control=Control("a wrong symbol", alter=lambda S: (with_entry(S, lambda x: abs(x) % 2 + 1),)),
    goal=column_proofs.REMARK_1_II,
    proof=column_proofs.remark_1_ii,
)
def without_signs(S: Columns) -> bool:
    """A special orthogonal matrix without its signs is semi-orthogonal. A semi-orthogonal matrix
    may have several signings, or none."""
    return semi_orthogonal(S.unsigned()) and _several_or_none()


ORDERED_SIGNINGS = each(
    "signings of the ordered type",
    lambda order: search.signings(ordered_matrix(order)),
    (2, 4, 8),
    note="column 0 positive",
)


@check(ORDERED_SIGNINGS, given=special)
def _half_size_blocks(S: Columns) -> bool:
    """A signed ordered type of order 2^n is made of four orthogonal blocks of order 2^(n-1)."""
    halves = range(len(S) // 2), range(len(S) // 2, len(S))
    return all(pairwise_orthogonal(S.part(*block)) for block in product(halves, repeat=2))


@claim(
    "remark-1.iii",
    "rem3.1",
    Cases("exponents", lambda order: [(order.bit_length() - 1,)], (2, 4, 8, 16)),
    control=WRONG_SIGN,
    goal=column_proofs.REMARK_1_III,
    proof=column_proofs.remark_1_iii,
    erratum=Erratum(
        "false-as-printed",
        "The blocks have half the order, 2^(n-1); that equals 2^(n/2) only at n = 2.",
        _half_size_blocks,
        misprint=True,
        summary="the blocks have order 2^(n-1), not 2^(n/2)",
    ),
)
def block_size(n: int) -> bool:
    """Four blocks of order 2^(n/2) make up a matrix of order 2^n."""
    return bool(4 * 2**n == (2**n) ** 2)

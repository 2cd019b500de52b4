"""Section 3: when two columns are orthogonal."""

from collections.abc import Iterator
from itertools import product
from random import Random

from drsp_alg.claims import draws, search
from drsp_alg.claims.cases import (
    MATCHING,
    SPECIAL,
    WITHOUT_NEGATION,
    WRONG_SIGN,
    each,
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
    special,
)
from drsp_alg.claims.model import Case, Cases, Control, Erratum, check, claim
from drsp_alg.groups.operators import Scattered, is_matching
from drsp_alg.groups.reduction import ordered_type
from drsp_alg.matrices.orthogonality import is_semi_orthogonal


def _column_pairs(order: int) -> Iterator[Case]:
    columns = [apply(M, plain(order)) for M in search.scattered_matrices(order)]
    return product(columns if order == 2 else columns[:1], columns)


def _draw_column_pair(order: int, random: Random) -> Case:
    u = apply(draws.scattered_matrix(order, random), plain(order))
    M = draws.matching_operator(order, random)
    steps = [M, with_row_negated(M), draws.scattered_matrix(order, random)]
    return u, apply(random.choice(steps), u)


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
)
def recipe(M: Scattered) -> bool:
    """Exchanging a column's entries in pairs, and negating one of each, gives a column
    orthogonal to it."""
    return orthogonal(plain(M.order), apply(M, plain(M.order)))


@claim(
    "remark-1.ii",
    "rem3.1",
    SPECIAL,
    given=special,
    depends="prop-1",
    control=Control("a wrong symbol", alter=lambda S: (with_entry(S, lambda x: abs(x) % 2 + 1),)),
)
def without_signs(S: Columns) -> bool:
    """A special orthogonal matrix without its signs is semi-orthogonal, and other signings may
    share that pattern."""
    other = Columns([*S[:-1], Column(-x for x in S[-1])])
    return is_semi_orthogonal(S.table()) and special(other)


ORDERED_SIGNINGS = each(
    "signings of the ordered type",
    lambda order: search.signings(Columns.from_table(ordered_type(order))),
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
    erratum=Erratum(
        "false-as-printed",
        "The blocks have half the order, 2^(n-1); that equals 2^(n/2) only at n = 2.",
        _half_size_blocks,
        misprint=True,
    ),
)
def block_size(n: int) -> bool:
    """Four blocks of order 2^(n/2) make up a matrix of order 2^n."""
    return bool(4 * 2**n == (2**n) ** 2)

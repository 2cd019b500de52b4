"""Propositions 8 and 9 for every order: the ordered type is unique, and is always reached.

A matrix is rearranged without being moved: ``table(u)`` is the row that comes at place u, and
``place(c)`` is where column c comes.
"""

from typing import NamedTuple

import z3
from z3 import And, Exists, ForAll, Implies

from drsp_alg.claims import search
from drsp_alg.claims.all_orders import column_moves, inner_product
from drsp_alg.claims.all_orders.binary_digits import (
    below,
    flip,
    k,
    m,
    power,
    run,
    shifted,
    start,
    u,
    v,
    xor,
)
from drsp_alg.claims.all_orders.column_moves import (
    MOVES,
    SQUARE_MATRIX,
    column_laws,
    complete,
    left,
    move,
    top,
)
from drsp_alg.claims.all_orders.counting import COLUMNS, ROWS
from drsp_alg.claims.all_orders.generated_groups import GeneratedSet, Tuples
from drsp_alg.claims.all_orders.generator_lists import LENGTH, level, listed, n
from drsp_alg.claims.all_orders.goal import Definition, Goal, Model, Statement, define
from drsp_alg.claims.all_orders.inner_product import (
    PAIRWISE_ORTHOGONAL,
    PERMUTED,
    SEMI_ORTHOGONAL,
    c,
    d,
    odd,
    permutes,
    r,
    s,
    symbol,
)
from drsp_alg.claims.all_orders.mapping_proofs import EVERY_ROW, Ordering, Tables, table
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import Term
from drsp_alg.claims.columns import Columns

OPERATORS = GeneratedSet(move, left)
ORDERING = Ordering(OPERATORS.list)
product, together = OPERATORS.list.product, OPERATORS.list.together
place = z3.Function("place", COLUMNS.sort, z3.IntSort())

_NUMBERS = (power, run, shifted)

# Definition 18, and what follows from it.

_SORTED = Statement(
    "the column at place j has the operator M^(j), which sends row 0 of the table to row j",
    [c],
    And(below(n, place(c)), table(place(c)) == move(c, table(0))),
)
_ORDERED = Statement(
    "the table is n-ordered for the generators M_1 to M_n", [], ORDERING.ordered(n)
)
_XOR_TABLE = Statement(
    "the cell in row i and column j has the symbol of column 0 in row i xor j",
    [u, c],
    Implies(below(n, u), symbol(table(u), c) == symbol(table(xor(n, u, place(c))), left)),
)


def _block_in_corner(text: str, *more: Term) -> Definition:
    """About m, u, c, d: some row v below 2^m completes a block, of which `more` holds."""
    here, there = table(u), table(v)
    crosswise = [symbol(here, c) == symbol(there, d), symbol(there, c) == symbol(here, d)]
    block = Exists([v], And(below(m, v), *crosswise, v != u, *more))
    return define(text, "block", [m, u, c, d], block)


_BLOCK = _block_in_corner(
    "a row is in a block of two columns if another row of the corner has its two symbols exchanged"
)
_ODD_BLOCK = _block_in_corner(
    "a row is in an odd block of two columns if another row of the corner has its two symbols "
    "exchanged, and the four cells hold an odd number of minus signs",
    odd(table(u), table(v), c, d),
)
_IN_CORNER = And(below(m, u), below(m, place(c)), below(m, place(d)), c != d)


def _corners(text: str, sizes: Term, block: Definition) -> Statement:
    everywhere = ForAll([u, c, d], Implies(_IN_CORNER, block(m, u, c, d)))
    return Statement(text, [m], Implies(sizes, everywhere))


class _Arranged(NamedTuple):
    """A matrix whose rows are listed by the products of its generators, and sorted columns."""

    tuples: Tuples
    rows: Fact  # u: for u below 2^n, table(u) is product(n, u, top)
    columns: Fact  # c: `_SORTED`


def _tuples(prover: Prover, crossed: Fact) -> Tuples:
    known = column_laws(prover, crossed)
    return Tuples(prover, OPERATORS, complete(prover, known), known.still)


def _moves(matrix: _Arranged) -> Fact:
    """About u, c."""
    tuples, rows, columns = matrix
    prover, products, digits = tuples.prover, tuples.products, tuples.products.digits
    passes = prover.induct(
        "the operator of any column commutes with every product of the generators",
        [k, c, u, r],
        product(k, u, move(c, r)) == move(c, product(k, u, r)),
        *(products.meaning.at(k, u, r), products.meaning.at(k, u, move(c, r))),
        tuples.laws.commute.at(OPERATORS.generator(k), c, product(k, u, r)),
    )
    target = xor(n, u, place(c))
    return prover.show(
        "so the operator of column j sends row i of the table to row i xor j",
        [u, c],
        Implies(below(n, u), And(below(n, target), move(c, table(u)) == table(target))),
        *(rows.at(number) for number in (u, 0, place(c), target)),
        *(columns.at(c), passes.at(n, c, u, top), products.composes.at(n, u, place(c), top)),
        *(products.empty.at(n, top), digits.xor_below.at(n, n, u, place(c)), tuples.length),
    )


def _cells(prover: Prover, moves: Fact) -> list[Fact]:
    """The reasons for `_XOR_TABLE`."""
    return [moves.at(u, c), prover.given(MOVES).at(table(u), c)]


def _blocks(tuples: Tuples, moves: Fact, crossed: Fact, block: Definition) -> Fact:
    """About m, u, c, d. The fact `crossed` is about c, d, r, s."""
    prover, digits = tuples.prover, tuples.products.digits
    halfway = xor(n, u, place(c))
    partner = xor(n, halfway, place(d))
    return prover.show(
        "in a corner, row i of column j is in a block with row i xor j xor l of column l",
        [m, u, c, d],
        Implies(And(level(m), _IN_CORNER), block(m, u, c, d)),
        prover.define(block).at(m, u, c, d),
        *(moves.at(u, c), moves.at(halfway, d), tuples.laws.undo.at(d, table(halfway))),
        *(digits.xor_below.at(n, m, u, place(c)), digits.xor_below.at(n, m, halfway, place(d))),
        *(digits.no_high_bit.at(n, m, u), crossed.at(c, d, table(u), table(partner))),
        *(prover.given(MOVES).at(table(u), c), prover.given(MOVES).at(table(partner), d)),
    )


# Propositions 8(i) and 8(iii) are about a matrix that is an ordered type as it stands.

_AS_IT_STANDS = (
    define("the table is 0, 1, 2, ...", "table", [u], ROWS.member(u)),
    define("the columns keep their places", "place", [c], COLUMNS.number(c)),
    define("M_(k+1) is the operator of column 2^k", "generator", [k], COLUMNS.member(power(k))),
)
_ORDER = Statement("the order is 2^n", [], ROWS.count == power(n))


def _of_ordered_type(conclusion: Statement, *definitions: Definition) -> Goal:
    return Goal(
        [*SQUARE_MATRIX, SEMI_ORTHOGONAL, LENGTH, _ORDER, _SORTED, _ORDERED],
        [conclusion],
        lambda S: {**column_moves.model(S), "n": len(S).bit_length() - 1},
        definitions=[permutes, *_NUMBERS, xor, *_AS_IT_STANDS, *ORDERING.definitions, *definitions],
    )


def _ordered_type(prover: Prover) -> _Arranged:
    tuples = _tuples(prover, prover.given(SEMI_ORTHOGONAL))
    digits = tuples.products.digits
    rows = prover.show(
        "so row u is where product u of all the generators sends row 0",
        [u],
        Implies(below(n, u), table(u) == product(n, u, top)),
        Tables(ORDERING, tuples.products).from_leftmost.at(n, n, u),
        *(digits.first_run.at(n, u), digits.starts.at(n, 0), tuples.length),
        *(prover.given(_ORDERED), prover.define(_AS_IT_STANDS[0]).at(0)),
    )
    return _Arranged(tuples, rows, prover.given(_SORTED))


PROP_8_I = _of_ordered_type(_XOR_TABLE)


def prop_8_i(prover: Prover) -> Fact:
    return prover.conclude(*_cells(prover, _moves(_ordered_type(prover))))


PROP_8_III = _of_ordered_type(
    _corners(
        "in each top left corner of order 2^m, each row is in a block of any two columns",
        level(m),
        _BLOCK,
    ),
    _BLOCK,
)


def prop_8_iii(prover: Prover) -> Fact:
    matrix = _ordered_type(prover)
    blocks = _blocks(matrix.tuples, _moves(matrix), prover.given(SEMI_ORTHOGONAL), _BLOCK)
    return prover.conclude(blocks.at(m, ..., ..., ...))


# Propositions 8(ii) and 9 rearrange any matrix, by generators that are chosen one by one.

_TABLE = define(
    "row u of the table is where product u of the generators sends row 0",
    "table",
    [u],
    product(n, u, top),
)
_PLACE = define(
    "a column's place is the position of the row to which its operator sends row 0",
    "place",
    [c],
    OPERATORS.list.position(n, top, move(c, top)),
)
_RECIPE = (
    *_NUMBERS,
    xor,
    OPERATORS.is_product,
    OPERATORS.generated,
    together,
    OPERATORS.list.position,
    product,
    _TABLE,
    _PLACE,
    *ORDERING.definitions,
)
_GENERATORS = (LENGTH, OPERATORS.independent, OPERATORS.generating)

_IS_ORDERED_TYPE = (
    EVERY_ROW,
    Statement(
        "no row is in the table twice",
        [u, v],
        Implies(And(below(n, u), below(n, v), table(u) == table(v)), u == v),
    ),
    Statement("each place has a column", [u], Implies(below(n, u), Exists([c], place(c) == u))),
    Statement("no place has two columns", [c, d], Implies(place(c) == place(d), c == d)),
    _SORTED,
    Statement(
        "the column of M_(k+1) comes at place 2^k",
        [k],
        Implies(listed(k), place(OPERATORS.generator(k)) == power(k)),
    ),
    Statement(
        "the table is a mapping table: its runs of 2^k rows are the 2^k-tuples",
        [k, u, v],
        Implies(
            And(level(k), below(n, u), below(n, v)),
            together(k, table(u), table(v)) == (run(k, u) == run(k, v)),
        ),
    ),
    _ORDERED,
    _XOR_TABLE,
)


def _with_generators(S: Columns) -> Model:
    operators = S.unsigned().operators()
    generators = [operators.index(M) for M in search.independent(operators)]
    return {**column_moves.model(S), "n": len(generators), "generator": generators.__getitem__}


def _rearranged(prover: Prover, crossed: Fact) -> _Arranged:
    tuples = _tuples(prover, crossed)
    rows, image = prover.define(_TABLE), move(c, top)
    columns = prover.show(
        _SORTED.text,
        _SORTED.variables,
        _SORTED.body,
        *(prover.define(_PLACE).at(c), rows.at(place(c)), rows.at(0), tuples.length),
        *(tuples.numbered.at(n, top, image), tuples.located.at(n, top, image)),
        *(tuples.single.at(top, image), tuples.products.empty.at(n, top)),
    )
    return _Arranged(tuples, rows, columns)


def _listings(matrix: _Arranged) -> tuple[Fact, Fact, Fact, Fact]:
    """The first four statements of `_IS_ORDERED_TYPE`."""
    tuples, rows, columns = matrix
    prover = tuples.prover
    where = OPERATORS.list.position(n, top, r)
    every_row, no_row_twice, every_place, no_place_twice = _IS_ORDERED_TYPE[:4]
    reached = _shown(
        prover,
        every_row,
        *(tuples.numbered.at(n, top, r), tuples.located.at(n, top, r), tuples.single.at(top, r)),
        *(rows.at(where), tuples.length),
    )
    once = _shown(prover, no_row_twice, tuples.distinct.at(u, v, top), rows.at(u), rows.at(v))
    filled = _shown(
        prover, every_place, tuples.laws.reach.at(table(0), table(u)), columns, once.at(u, ...)
    )
    alone = _shown(
        prover, no_place_twice, columns.at(c), columns.at(d), tuples.laws.apart.at(c, d, table(0))
    )
    return reached, once, filled, alone


def _shown(prover: Prover, statement: Statement, *by: Fact) -> Fact:
    return prover.show(statement.text, statement.variables, statement.body, *by)


def _is_ordered_type(matrix: _Arranged, moves: Fact) -> list[Fact]:
    """The reasons for all of `_IS_ORDERED_TYPE`."""
    tuples, rows, columns = matrix
    prover, digits = tuples.prover, tuples.products.digits
    reached, once, filled, alone = _listings(matrix)
    flips = prover.show(
        "M_(k+1) sends row u of the table to row u xor 2^k",
        [k, u],
        Implies(And(listed(k), below(n, u)), And(below(n, flip(k, u)), ORDERING.flips(k, u))),
        *(rows.at(u), rows.at(flip(k, u)), tuples.products.toggles.at(n, k, u, top)),
        digits.flip_in_run.at(n, k, u),
    )
    newest = OPERATORS.generator(k)
    generator_places = _shown(
        prover,
        _IS_ORDERED_TYPE[5],
        *(flips.at(k, 0), columns.at(newest), once.at(place(newest), power(k))),
        *(digits.first_run.at(k, 0), digits.positive.at(k), digits.positive.at(n)),
    )
    runs = prover.induct(
        "the runs of 2^k rows in the table are the 2^k-tuples",
        [k, u, v],
        _IS_ORDERED_TYPE[6].body,
        *(tuples.meaning.at(k, table(u), table(v)), once.at(u, v), flips.at(k, u)),
        *(digits.run.at(k, u), digits.run.at(k, v), digits.other_half.at(k, u)),
        also_at=[[flip(k, u), v]],
    )
    joins = prover.show(
        "so the generators join the halves of all their runs",
        [k, u],
        Implies(And(listed(k), below(n, u)), ORDERING.joins(k, u)),
        *(Tables(ORDERING, tuples.products).joining.at(k, u), flips.at(k, start(k + 1, u))),
    )
    ordered = _shown(prover, _ORDERED, joins, prover.define(ORDERING.ordered).at(n))
    return [
        *(reached.at(r), once.at(u, v), filled.at(u), alone.at(c, d), columns.at(c)),
        *(generator_places.at(k), runs.at(k, u, v), ordered, *_cells(prover, moves)),
    ]


_CHOICE = ("section-5.generators",)

PROP_8_II = Goal(
    [*SQUARE_MATRIX, SEMI_ORTHOGONAL, *_GENERATORS],
    _IS_ORDERED_TYPE,
    _with_generators,
    definitions=[permutes, *_RECIPE],
    uses=_CHOICE,
)


def prop_8_ii(prover: Prover) -> Fact:
    matrix = _rearranged(prover, prover.given(SEMI_ORTHOGONAL))
    return prover.conclude(*_is_ordered_type(matrix, _moves(matrix)))


def _of_special_matrix(signs: Statement) -> Goal:
    return Goal(
        [*SQUARE_MATRIX, PAIRWISE_ORTHOGONAL, *_GENERATORS],
        [*_IS_ORDERED_TYPE, signs],
        _with_generators,
        definitions=[*inner_product.DEFINITIONS, *_RECIPE, _ODD_BLOCK],
        uses=(*_CHOICE, "prop-1"),
    )


PROP_9_I = _of_special_matrix(
    _corners(
        "its signs solve that ordered type: each row is in an odd block of any two columns",
        And(m >= n, m <= n),
        _ODD_BLOCK,
    )
)
PROP_9_II = _of_special_matrix(
    _corners(
        "its signs solve each smaller top left corner of that ordered type: there too, each row "
        "is in an odd block of any two columns",
        And(m >= 0, m < n),
        _ODD_BLOCK,
    )
)


def prop_9(prover: Prover) -> Fact:
    permuted = prover.given(PERMUTED)
    block = prover.show(
        "so it is in any two columns",
        [c, d, r, s],
        Implies(c != d, inner_product.block(r, s, c, d)),
        inner_product.criterion(prover, inner_product.places(prover)).necessary.at(r, s, c, d),
        *(prover.given(PAIRWISE_ORTHOGONAL).at(c, d), permuted.at(c), permuted.at(d)),
    )
    matrix = _rearranged(prover, block)
    moves = _moves(matrix)
    blocks = _blocks(matrix.tuples, moves, block, _ODD_BLOCK)
    reasons = _is_ordered_type(matrix, moves)
    return prover.conclude(*reasons, blocks.at(m, ..., ..., ...), matrix.tuples.length)

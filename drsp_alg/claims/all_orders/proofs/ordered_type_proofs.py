"""Propositions 8(i) and 8(iii) for every order: the ordered type is the table of xor.

A matrix is arranged without being moved: ``table(u)`` is the row that comes at place u, and
``place(c)`` is where column c comes.
"""

from typing import NamedTuple

import z3
from z3 import And, Exists, ForAll, Implies

from drsp_alg.claims.all_orders.goal import Definition, Goal, Statement, define
from drsp_alg.claims.all_orders.lemmas import moves
from drsp_alg.claims.all_orders.lemmas.binary_digits import (
    below,
    k,
    m,
    power,
    run,
    shifted,
    u,
    v,
    xor,
)
from drsp_alg.claims.all_orders.lemmas.counting import COLUMNS, ROWS
from drsp_alg.claims.all_orders.lemmas.inner_product import (
    c,
    d,
    odd,
    permutes,
    places,
    r,
    symbol,
)
from drsp_alg.claims.all_orders.lemmas.moves import SEMI_ORTHOGONAL, Moves, left, move
from drsp_alg.claims.all_orders.lemmas.operator_products import LENGTH, Products, level, n
from drsp_alg.claims.all_orders.lemmas.tuple_lemmas import GeneratedSet
from drsp_alg.claims.all_orders.proofs.mapping_proofs import Ordering, Tables, table
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import Term

top = ROWS.member(0)
OPERATORS = GeneratedSet(move, left)
ORDERING = Ordering(OPERATORS.list)
product, together = OPERATORS.list.product, OPERATORS.list.together
place = z3.Function("place", COLUMNS.sort, z3.IntSort())

NUMBERS = (power, run, shifted)

# Definition 18, and what follows from it.

SORTED = Statement(
    "the column at place j has the operator M^(j), which sends row 0 of the table to row j",
    [c],
    And(below(n, place(c)), table(place(c)) == move(c, table(0))),
)
ORDERED = Statement("the table is n-ordered for the generators M_1 to M_n", [], ORDERING.ordered(n))
XOR_TABLE = Statement(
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
ODD_BLOCK = _block_in_corner(
    "a row is in an odd block of two columns if another row of the corner has its two symbols "
    "exchanged, and the four cells hold an odd number of minus signs",
    odd(table(u), table(v), c, d),
)
_IN_CORNER = And(below(m, u), below(m, place(c)), below(m, place(d)), c != d)


def corners(text: str, sizes: Term, block: Definition) -> Statement:
    everywhere = ForAll([u, c, d], Implies(_IN_CORNER, block(m, u, c, d)))
    return Statement(text, [m], Implies(sizes, everywhere))


class Arranged(NamedTuple):
    """A matrix whose rows are listed by the products of its generators, with sorted columns."""

    known: Moves
    products: Products
    rows: Fact  # u: for u below 2^n, table(u) is product(n, u, top)
    columns: Fact  # c: `SORTED`


def acts_by_xor(matrix: Arranged) -> Fact:
    """About u, c."""
    known, products, rows, columns = matrix
    prover, digits = products.prover, products.digits
    passes = prover.induct(
        "the operator of any column commutes with every product of the generators",
        [k, c, u, r],
        product(k, u, move(c, r)) == move(c, product(k, u, r)),
        *(products.meaning.at(k, u, r), products.meaning.at(k, u, move(c, r))),
        known.commute.at(OPERATORS.generator(k), c, product(k, u, r)),
    )
    target = xor(n, u, place(c))
    cell = symbol(table(u), c) == symbol(table(target), left)
    return prover.show(
        "so the operator of column j sends row i of the table to row i xor j",
        [u, c],
        Implies(below(n, u), And(below(n, target), move(c, table(u)) == table(target), cell)),
        *(rows.at(number) for number in (u, 0, place(c), target)),
        *(columns.at(c), passes.at(n, c, u, top), products.composes.at(n, u, place(c), top)),
        *(products.empty.at(n, top), digits.xor_below.at(n, n, u, place(c))),
        *(known.cell.at(table(u), c), prover.given(LENGTH)),
    )


def blocks(matrix: Arranged, by_xor: Fact, block: Definition, *signs: Fact) -> Fact:
    """About m, u, c, d. The facts about `signs`, if the block needs any, are about r, s, c, d."""
    known, prover, digits = matrix.known, matrix.products.prover, matrix.products.digits
    halfway = xor(n, u, place(c))
    here, there = table(u), table(xor(n, halfway, place(d)))
    return prover.show(
        "in a corner, row i of column j is in a block with row i xor j xor l of column l",
        [m, u, c, d],
        Implies(And(level(m), _IN_CORNER), block(m, u, c, d)),
        prover.define(block).at(m, u, c, d),
        *(by_xor.at(u, c), by_xor.at(halfway, d), digits.no_high_bit.at(n, m, u)),
        *(digits.xor_below.at(n, m, u, place(c)), digits.xor_below.at(n, m, halfway, place(d))),
        *(known.cell.at(row, column) for row in (here, there) for column in (c, d)),
        *(known.undo.at(d, move(c, here)), known.undo.at(c, move(d, here))),
        *(known.commute.at(c, d, here), known.faithful.at(c, d, here)),
        *(fact.at(here, there, c, d) for fact in signs),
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
        [*SEMI_ORTHOGONAL, LENGTH, _ORDER, SORTED, ORDERED],
        [conclusion],
        lambda S: {**moves.model(S), "n": len(S).bit_length() - 1},
        definitions=[
            permutes,
            move,
            *NUMBERS,
            xor,
            *_AS_IT_STANDS,
            *ORDERING.definitions,
            *definitions,
        ],
    )


def _ordered_type(prover: Prover) -> Arranged:
    known = moves.laws_of_definition_2(prover, places(prover))
    products = OPERATORS.products(prover, known.undo, known.commute)
    digits = products.digits
    rows = prover.show(
        "so row u is where product u of all the generators sends row 0",
        [u],
        Implies(below(n, u), table(u) == product(n, u, top)),
        Tables(ORDERING, products).from_leftmost.at(n, n, u),
        *(digits.first_run.at(n, u), digits.starts.at(n, 0), prover.given(LENGTH)),
        *(prover.given(ORDERED), prover.define(_AS_IT_STANDS[0]).at(0)),
    )
    return Arranged(known, products, rows, prover.given(SORTED))


PROP_8_I = _of_ordered_type(XOR_TABLE)


def prop_8_i(prover: Prover) -> Fact:
    return prover.conclude(acts_by_xor(_ordered_type(prover)).at(u, c))


PROP_8_III = _of_ordered_type(
    corners(
        "in each top left corner of order 2^m, each row is in a block of any two columns",
        level(m),
        _BLOCK,
    ),
    _BLOCK,
)


def prop_8_iii(prover: Prover) -> Fact:
    matrix = _ordered_type(prover)
    found = blocks(matrix, acts_by_xor(matrix), _BLOCK)
    return prover.conclude(found.at(m, ..., ..., ...))

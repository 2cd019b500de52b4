"""The operators of a semi-orthogonal matrix, without their signs, and the laws that they obey.

Column c moves row r to ``move(c, r)``, the row where the left column has the symbol of (r, c).
"""

from collections.abc import Callable
from typing import NamedTuple

import z3
from z3 import And, If, Implies

from drsp_alg.claims.all_orders.goal import Model, Statement, define
from drsp_alg.claims.all_orders.lemmas import inner_product
from drsp_alg.claims.all_orders.lemmas.counting import COLUMNS, ROWS
from drsp_alg.claims.all_orders.lemmas.inner_product import (
    PERMUTED,
    SQUARE,
    Column,
    Places,
    Row,
    c,
    crossed,
    d,
    r,
    s,
    symbol,
)
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import Term
from drsp_alg.claims.columns import Columns

left = COLUMNS.member(0)
Show = Callable[..., Fact]
"""`Prover.show`, or a variant that puts a supposition in front of each step."""


class Moves(NamedTuple):
    """The laws, with the variables of each fact."""

    cell: Fact  # r, c: symbol(r, c) == symbol(move(c, r), left)
    once: Fact  # r, s: the left column has no symbol twice
    still: Fact  # r: the left column moves no row
    undo: Fact  # c, r
    commute: Fact  # c, d, r
    faithful: Fact  # c, d, r: columns that move a row alike are equal


def laws(
    prover: Prover,
    show: Show,
    where: Places,
    move: Callable[[Term, Term], Term],
    cell: Fact,
    blocks: Fact,
) -> Moves:
    """From `cell`, and from `blocks`, which gives ``crossed(r, s, c, d)`` for c other than d."""
    once = show(
        "the left column has no symbol twice",
        [r, s],
        Implies(symbol(r, left) == symbol(s, left), r == s),
        *(where.once.at(r, s, left), prover.given(PERMUTED).at(left)),
    )
    still = show(
        "the left column moves no row",
        [r],
        move(left, r) == r,
        *(cell.at(r, left), once.at(r, move(left, r))),
    )
    undo = show(
        "a move made twice is undone",
        [c, r],
        move(c, move(c, r)) == r,
        *(blocks.at(r, move(c, r), c, left), cell.at(r, c), cell.at(move(c, r), c)),
        *(once.at(r, move(c, move(c, r))), still.at(r)),
    )
    t = move(d, move(c, r))
    commute = show(
        "moves commute",
        [c, d, r],
        move(c, move(d, r)) == t,
        *(blocks.at(r, t, c, d), cell.at(r, c), cell.at(t, d), cell.at(r, d), cell.at(t, c)),
        *(undo.at(d, move(c, r)), undo.at(c, t), once.at(move(d, r), move(c, t))),
    )
    faithful = show(
        "columns that move a row alike are equal",
        [c, d, r],
        Implies(move(c, r) == move(d, r), c == d),
        *(blocks.at(r, r, c, d), cell.at(r, c), cell.at(r, d)),
    )
    return Moves(cell, once, still, undo, commute, faithful)


partner = z3.Function("partner", Column, Column, Row, Row)
_other = partner(c, d, r)
PAIRED = Statement(
    "for two columns, each row has a partner with which it exchanges its two symbols",
    [c, d, r],
    Implies(
        c != d,
        And(_other != r, symbol(_other, d) == symbol(r, c), symbol(_other, c) == symbol(r, d)),
    ),
)
SEMI_ORTHOGONAL = (*ROWS.hypotheses, *COLUMNS.hypotheses, SQUARE, PERMUTED, PAIRED)
"""Definition 2."""
move = define(
    "a column's couples are the partners between it and the left column",
    "move",
    [c, r],
    If(c == left, r, partner(c, left, r)),
)


def model(S: Columns) -> Model:
    """A semi-orthogonal matrix, with or without signs."""
    rows = [{abs(entry): row for row, entry in enumerate(column)} for column in S]
    return {**inner_product.model(S), "partner": lambda u, v, row: rows[v][abs(S[u][row])]}


def laws_of_definition_2(prover: Prover, where: Places) -> Moves:
    """The laws for `move`, in a goal that has the hypotheses `SEMI_ORTHOGONAL`."""
    paired = prover.given(PAIRED)
    blocks = prover.show(
        "two cells with one symbol are corners of a block x y / y x",
        [r, s, c, d],
        Implies(c != d, crossed(r, s, c, d)),
        *(paired.at(c, d, r), where.once.at(s, _other, d), prover.given(PERMUTED).at(d)),
    )
    cell = prover.show(
        "each column c moves row r to the row where the left column has the symbol of (r, c)",
        [r, c],
        symbol(r, c) == symbol(move(c, r), left),
        *(prover.define(move).at(c, r), paired.at(c, left, r)),
    )
    return laws(prover, prover.show, where, move, cell, blocks)

"""Theorem 1 for every order: a special orthogonal matrix has at most eight columns.

The proof starts from Definition 1 alone, and takes no other result of the paper for granted.
"""

from functools import reduce
from itertools import combinations
from typing import Any, NamedTuple

import z3
from z3 import And, Exists, If, Implies, Not

from drsp_alg.claims.all_orders.goal import Goal, Model, Statement, define
from drsp_alg.claims.all_orders.lemmas import inner_product
from drsp_alg.claims.all_orders.lemmas.counting import COLUMNS, ROWS, onto, pigeonhole
from drsp_alg.claims.all_orders.lemmas.inner_product import (
    PERMUTED,
    SQUARE,
    Column,
    c,
    d,
    r,
    s,
    succeeds,
    symbol,
)
from drsp_alg.claims.all_orders.lemmas.moves import Show, laws, left
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import Term
from drsp_alg.claims.columns import Columns
from drsp_alg.signing.ordered import corner_refutation
from drsp_alg.signing.solve import solve


def _model(S: Columns) -> Model:
    """The pattern with the solver's signs, if it finds any. The goal multiplies them out."""
    signs = solve(S.table()).signs
    return inner_product.model(S if signs is None else Columns.from_table(S.table(), signs))


THEOREM_1 = Goal(
    [*ROWS.hypotheses, *COLUMNS.hypotheses, PERMUTED, SQUARE],
    [
        Statement(
            "if the signs succeed, the order is at most 8", [], Implies(succeeds(), ROWS.count <= 8)
        )
    ],
    _model,
    definitions=[*inner_product.DEFINITIONS, succeeds],
    exhibits=[
        Statement(f"signs can succeed at order {order}", [], And(succeeds(), ROWS.count == order))
        for order in (2, 4, 8)
    ],
)

top = ROWS.member(0)
GENERATORS = z3.Consts("g1 g2 g3 g4", Column)


class _Group(NamedTuple):
    """Column c moves row r to ``move(c, r)``, where the left column has the symbol of (r, c).

    ``times(c, d)`` is the column that moves the top row as d and then c do.
    """

    move: Any
    times: Any
    block: Fact
    cell: Fact
    still: Fact
    undo: Fact
    commute: Fact
    faithful: Fact
    closed: Fact


def _group(prover: Prover, show: Show) -> _Group:
    """The rule of signs, the cells in terms of moves, and the laws that moves obey."""
    permuted, where = prover.given(PERMUTED), inner_product.places(prover)
    block = show(
        "from here on let the signs succeed, so that this holds in any two columns",
        [r, s, c, d],
        Implies(c != d, inner_product.block(r, s, c, d)),
        inner_product.criterion(prover, where).necessary.at(r, s, c, d),
        *(prover.define(succeeds), permuted),
    )
    move = define("the move of a column", "move", [c, r], where.row_of(left, symbol(r, c)))
    cell = show(
        "each column c moves row r to the row where the left column has the symbol of (r, c)",
        [r, c],
        symbol(r, c) == symbol(move(c, r), left),
        *(prover.define(move).at(c, r), where.found.at(left, symbol(r, c)), permuted.at(left)),
    )
    _, _, still, undo, commute, faithful = laws(prover, show, where, move, cell, block)
    counted = onto(prover, "image", [], COLUMNS, ROWS, lambda column: move(column, top))
    column_to, chosen = prover.choose("column_to", [r], c, move(c, top) == r)
    reach = show(
        "some column moves the top row to any given row",
        [r],
        move(column_to(r), top) == r,
        *(counted.at(r), chosen.at(r, ...), faithful.at(..., ..., top), prover.given(SQUARE)),
    )

    def times(c: Term, d: Term) -> Term:
        return column_to(move(c, move(d, top)))

    e = column_to(r)
    closed = show(
        "the column c d that moves the top row as d and then c do, moves every row so",
        [c, d, r],
        move(times(c, d), r) == move(c, move(d, r)),
        *(reach.at(r), reach.at(move(c, move(d, top)))),
        *(commute.at(times(c, d), e, top), commute.at(d, e, top), commute.at(c, e, move(d, top))),
    )
    return _Group(move, times, block, cell, still, undo, commute, faithful, closed)


def _factors(v: int, generators: list[Term]) -> list[Term]:
    """The generators that the bits of v select."""
    return [g for k, g in enumerate(generators) if v >> k & 1]


def _products(group: _Group, generators: list[Term]) -> list[Term]:
    """The columns of the ordered type on these generators."""
    selections = (_factors(v, generators) for v in range(1, 1 << len(generators)))
    return [left, *(reduce(group.times, factors) for factors in selections)]


def _no_four_independent(group: _Group, show: Show) -> Fact:
    """Four independent columns would span the ordered type of order 16, which has no signs."""
    move, columns = group.move, _products(group, GENERATORS)
    rows = [reduce(lambda row, g: move(g, row), _factors(v, GENERATORS), top) for v in range(16)]
    earlier = [(g, v) for k, g in enumerate(GENERATORS) for v in range(1 << k)]

    def step(text: str, body: Term, *by: Fact) -> Fact:
        return show(text, GENERATORS, body, *by).at(*GENERATORS)

    flips = step(
        "any columns g1 to g4 move the 16 rows that they reach from the top as bit flips do",
        And(*(move(columns[b], rows[u]) == rows[u ^ b] for b in (1, 2, 4, 8) for u in range(16))),
        *(group.undo.at(g, row) for g in GENERATORS for row in rows),
        *(group.commute.at(g, h, row) for g, h in combinations(GENERATORS, 2) for row in rows),
    )
    ordered = step(
        "so their 16 products and those rows form the ordered type",
        And(*(move(columns[a], rows[u]) == rows[u ^ a] for a in range(16) for u in range(16))),
        flips,
        group.still,
        *(group.closed.at(columns[v], g, ...) for g, v in earlier if v),
    )
    independent = And(*(g != columns[v] for g, v in earlier))
    distinct = step(
        "if no g is a product of earlier ones, the 16 products differ",
        Implies(independent, z3.Distinct(*columns)),
        ordered,
        *(group.faithful.at(g, columns[v], top) for g, v in earlier),
    )
    blocks = corner_refutation()
    corners = [corner for u, v, a, b in blocks for corner in [(u, a), (v, b)]]
    return show(
        f"then {len(blocks)} blocks contradict each other, so some g is a product of earlier ones",
        GENERATORS,
        Not(independent),
        *(ordered, distinct),
        *(group.block.at(rows[u], rows[v], columns[a], columns[b]) for u, v, a, b in blocks),
        *(group.cell.at(rows[u], columns[a]) for u, a in corners),
    )


def _ninth_column(prover: Prover) -> tuple[Any, Fact]:
    """A function of eight columns that gives another, if there are more than eight."""
    listed = z3.Consts("c0 c1 c2 c3 c4 c5 c6 c7", Column)

    def place_in_list(number: Term) -> Term:
        place = z3.IntVal(8)
        for k, column in enumerate(listed):
            place = If(COLUMNS.member(number) == column, k, place)
        return place

    place, crowded = pigeonhole(prover, "place", listed, place_in_list, z3.IntVal(8))
    unlisted = And(*(c != column for column in listed))
    exists = prover.show(
        "among nine columns or more, one lies outside any list of eight",
        listed,
        Implies(COLUMNS.count > 8, Exists([c], unlisted)),
        *(crowded.at(*listed), prover.define(place).at(..., *listed), prover.given(COLUMNS.once)),
    )
    ninth, chosen = prover.choose("ninth", listed, c, unlisted)
    return ninth, prover.show(
        "so such a column can be chosen",
        listed,
        Implies(COLUMNS.count > 8, And(*(ninth(*listed) != column for column in listed))),
        *(exists.at(*listed), chosen.at(*listed, ...)),
    )


def theorem_1(prover: Prover) -> Fact:
    def show(text: str, variables: list[Term], body: Term, *by: Fact) -> Fact:
        """A step on the supposition that the signs succeed."""
        return prover.show(text, variables, Implies(succeeds(), body), *by)

    group = _group(prover, show)
    dependent = _no_four_independent(group, show)
    ninth, outside = _ninth_column(prover)
    generators: list[Term] = []
    independence = []
    for _ in GENERATORS:
        products = (_products(group, generators) * 8)[:8]
        generators.append(ninth(*products))
        independence.append(outside.at(*products))
    return prover.conclude(dependent.at(*generators), *independence, prover.given(SQUARE))

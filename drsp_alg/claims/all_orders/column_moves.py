"""The operators of the columns of a semi-orthogonal matrix, and Lemma 10 on permuting its rows."""

from collections.abc import Sequence
from typing import NamedTuple

import z3
from z3 import And, Exists, Implies, Xor

from drsp_alg.claims.all_orders import inner_product
from drsp_alg.claims.all_orders.counting import COLUMNS, ROWS, onto
from drsp_alg.claims.all_orders.goal import Goal, Model, Statement
from drsp_alg.claims.all_orders.group_proofs import Laws
from drsp_alg.claims.all_orders.inner_product import (
    PERMUTED,
    SEMI_ORTHOGONAL,
    SQUARE,
    Column,
    Row,
    c,
    d,
    permutes,
    r,
    s,
    symbol,
)
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.signed_maps import (
    IDENTITY,
    NOTATION,
    Operator,
    equal,
    inverse_of,
    operator_model,
    semi_matching,
    unknown,
    unsigned,
)
from drsp_alg.claims.all_orders.syntax import Term
from drsp_alg.groups.operators import Scattered

top, left = ROWS.member(0), COLUMNS.member(0)
move = z3.Function("move", Column, Row, Row)

MOVES = Statement(
    "(notation) the operator of column c sends row r to the row where column 0 has the symbol of "
    "cell (r, c)",
    [r, c],
    symbol(r, c) == symbol(move(c, r), left),
)
SQUARE_MATRIX = (*ROWS.hypotheses, *COLUMNS.hypotheses, SQUARE, PERMUTED, MOVES)


def model(S: Sequence[Sequence[int]]) -> Model:
    """These columns, with their operators."""
    row_of = {abs(entry): row for row, entry in enumerate(S[0])}
    return {**inner_product.model(S), "move": lambda column, row: row_of[abs(S[column][row])]}


class ColumnLaws(NamedTuple):
    """What the operators of the columns obey, with the variables of each fact."""

    still: Fact  # r: column 0 moves no row
    undo: Fact  # c, r
    commute: Fact  # c, d, r
    apart: Fact  # c, d, r: columns that move a row alike are equal


def column_laws(prover: Prover, crossed: Fact) -> ColumnLaws:
    """The consequences of the fact `crossed`, which says what `SEMI_ORTHOGONAL` does."""
    cell = prover.given(MOVES)
    once = prover.show(
        "column 0 has no symbol twice",
        [r, s],
        Implies(symbol(r, left) == symbol(s, left), r == s),
        *(prover.define(permutes).at(left), prover.given(PERMUTED).at(left)),
    )
    still = prover.show(
        "the operator of column 0 is I",
        [r],
        move(left, r) == r,
        *(cell.at(r, left), once.at(r, move(left, r))),
    )
    there = move(c, r)
    undo = prover.show(
        "each operator is its own inverse",
        [c, r],
        move(c, there) == r,
        *(crossed.at(c, left, r, there), cell.at(r, c), cell.at(there, c)),
        *(once.at(r, move(c, there)), still.at(r)),
    )
    both = move(d, there)
    commute = prover.show(
        "the operators commute",
        [c, d, r],
        move(c, move(d, r)) == both,
        *(cell.at(row, column) for row in (r, both) for column in (c, d)),
        *(crossed.at(c, d, r, both), undo.at(d, there), undo.at(c, both)),
        once.at(move(d, r), move(c, both)),
    )
    apart = prover.show(
        "the operators of two columns never agree on a row",
        [c, d, r],
        Implies(there == move(d, r), c == d),
        *(crossed.at(c, d, r, r), cell.at(r, c), cell.at(r, d)),
    )
    return ColumnLaws(still, undo, commute, apart)


def complete(prover: Prover, known: ColumnLaws) -> Laws:
    """There are as many columns as rows, so their operators are a complete set."""
    counted = onto(prover, "image", [r], COLUMNS, ROWS, lambda column: move(column, r))
    reach = prover.show(
        "the operator of some column sends any row to any row",
        [r, s],
        Exists([c], move(c, r) == s),
        *(counted.at(r, s), known.apart.at(..., ..., r), prover.given(SQUARE)),
    )
    return Laws(known.undo, known.commute, known.apart, reach)


E, E_T = unknown("E"), unknown("E'")
_PERMUTATION = Statement(
    "E is a permutation matrix, and its transpose undoes it",
    [],
    And(inverse_of(E, E_T), unsigned(E)),
)
_TRANSPOSE = (*NOTATION, "lemma-2.ii")


def _conjugate(column: Term) -> Operator:
    return E @ Operator(lambda row: move(column, row), IDENTITY.negates) @ E_T


def _permuted_symbol(row: Term, column: Term) -> Term:
    return symbol(E_T.to(row), column)


_image = _conjugate(c).to(r)
LEMMA_10_I = Goal(
    [PERMUTED, MOVES, SEMI_ORTHOGONAL, _PERMUTATION],
    [
        Statement(
            "if M is the operator of a column of S, E M E^T turns column 0 of E S into that column",
            [c, r],
            And(
                _permuted_symbol(_image, c) == _permuted_symbol(r, left),
                Xor(E_T.negates(r), _conjugate(c).negates(r)) == E_T.negates(_image),
            ),
        ),
        Statement("for column 0 that operator is I", [], equal(_conjugate(left), IDENTITY)),
        Statement(
            "the product of any two of them is a semi-matching operator, so the set is complete",
            [c, d],
            Implies(c != d, semi_matching(_conjugate(c) @ _conjugate(d))),
        ),
    ],
    lambda S, permutation: {**model(S), **operator_model("E", permutation)},
    definitions=[permutes],
    uses=_TRANSPOSE,
)


def _undoing(prover: Prover) -> Fact:
    """About r: `_PERMUTATION`, row by row."""
    return prover.show(
        "E and its transpose undo each other on each row, and negate none",
        [r],
        And(
            E.to(E_T.to(r)) == r, E_T.to(E.to(r)) == r, z3.Not(E.negates(r)), z3.Not(E_T.negates(r))
        ),
        prover.given(_PERMUTATION),
    )


def lemma_10_i(prover: Prover) -> Fact:
    known, undoing = column_laws(prover, prover.given(SEMI_ORTHOGONAL)), _undoing(prover)
    source = E_T.to(r)
    once, twice = move(c, move(d, source)), move(d, source)
    pairs = prover.show(
        "the product of the operators of two columns exchanges the rows in pairs",
        [c, d, r],
        Implies(c != d, And(once != source, move(c, move(d, once)) == source)),
        *(known.commute.at(c, d, source), known.undo.at(d, move(c, source))),
        *(known.undo.at(c, source), known.undo.at(c, twice), known.apart.at(c, d, source)),
    )
    return prover.conclude(
        *(undoing, known.still, pairs.at(c, d, ...), known.undo.at(c, source)),
        prover.given(MOVES).at(move(c, source), c),
    )


_M = unknown("M")
_CONJUGATE = E @ _M @ E_T
_SEMI_MATCHING = Statement("M is a semi-matching operator", [], semi_matching(_M))


def _with_permutation(M: Scattered, permutation: Scattered) -> Model:
    return {**ROWS.model(M.order), **operator_model("M", M), **operator_model("E", permutation)}


LEMMA_10_II = Goal(
    [_SEMI_MATCHING, _PERMUTATION],
    [
        Statement("E M E^T is a semi-matching operator", [], semi_matching(_CONJUGATE)),
        Statement(
            "if M sends i to j, it sends pi(i) to pi(j)",
            [r],
            _CONJUGATE.to(E.to(r)) == E.to(_M.to(r)),
        ),
    ],
    _with_permutation,
    uses=_TRANSPOSE,
)


def lemma_10_ii(prover: Prover) -> Fact:
    return prover.conclude(_undoing(prover), prover.given(_SEMI_MATCHING))

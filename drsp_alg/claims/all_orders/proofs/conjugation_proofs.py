"""Lemma 10 for every order: permuting the rows by E turns each operator M into E M E^T."""

from z3 import And, Implies, Not, Xor

from drsp_alg.claims.all_orders.goal import Goal, Model, Statement
from drsp_alg.claims.all_orders.lemmas import moves
from drsp_alg.claims.all_orders.lemmas.counting import ROWS
from drsp_alg.claims.all_orders.lemmas.inner_product import c, d, permutes, places, r, symbol
from drsp_alg.claims.all_orders.lemmas.moves import SEMI_ORTHOGONAL, left, move
from drsp_alg.claims.all_orders.lemmas.signed_maps import (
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
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import Term
from drsp_alg.groups.operators import Scattered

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
    [*SEMI_ORTHOGONAL, _PERMUTATION],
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
    lambda S, permutation: {**moves.model(S), **operator_model("E", permutation)},
    definitions=[permutes, move],
    uses=_TRANSPOSE,
)


def _undoing(prover: Prover) -> Fact:
    """About r: `_PERMUTATION`, row by row."""
    return prover.show(
        "E and its transpose undo each other on each row, and negate none",
        [r],
        And(E.to(E_T.to(r)) == r, E_T.to(E.to(r)) == r, Not(E.negates(r)), Not(E_T.negates(r))),
        prover.given(_PERMUTATION),
    )


def lemma_10_i(prover: Prover) -> Fact:
    known, undoing = moves.laws_of_definition_2(prover, places(prover)), _undoing(prover)
    source = E_T.to(r)
    once, twice = move(c, move(d, source)), move(d, source)
    pairs = prover.show(
        "the product of the operators of two columns exchanges the rows in pairs",
        [c, d, r],
        Implies(c != d, And(once != source, move(c, move(d, once)) == source)),
        *(known.commute.at(c, d, source), known.undo.at(d, move(c, source))),
        *(known.undo.at(c, source), known.undo.at(c, twice), known.faithful.at(c, d, source)),
    )
    return prover.conclude(
        *(undoing, known.still, pairs.at(c, d, ...), known.undo.at(c, source)),
        known.cell.at(move(c, source), c),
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

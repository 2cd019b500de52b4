"""Proposition 4: the solutions of the matching equations are the signings, at every order."""

from collections.abc import Callable
from functools import reduce

import z3
from z3 import And, ForAll, Implies, Xor

from drsp_alg.claims import search
from drsp_alg.claims.all_orders.goal import Goal, Model, Statement, define
from drsp_alg.claims.all_orders.lemmas import moves
from drsp_alg.claims.all_orders.lemmas.inner_product import (
    DEFINITIONS,
    PERMUTED,
    Column,
    Row,
    block,
    c,
    criterion,
    d,
    minus,
    orthogonal,
    places,
    r,
    s,
    succeeds,
    symbol,
)
from drsp_alg.claims.all_orders.lemmas.moves import SEMI_ORTHOGONAL, left, move
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import Term
from drsp_alg.claims.columns import Columns, signable
from drsp_alg.linalg import MatchingSystem, SolutionSpace
from drsp_alg.matrices.matrix import IntArray

x = z3.Function("value", Column, Row, z3.BoolSort())
"""Any values: ``x(c, r)`` is that of the couple <r, move(c, r)> of column c."""
constant = z3.Function("constant", Column, Column, Row, z3.BoolSort())

TWO_OPERATORS = And(c != left, d != left, c != d)
CONSTANTS = Statement(
    "each matching equation sets the length of a path to 1",
    [c, d, r],
    Implies(TWO_OPERATORS, constant(c, d, r)),
)
read_off = define(
    "the value of a couple <r, s> of column c is 1 if the sign changes from (r, left) to (s, c)",
    "read off",
    [c, r],
    Xor(minus(move(c, r), c), minus(r, left)),
)


def _path(row: Term) -> list[tuple[Term, Term]]:
    """The couples that a row meets under the operators c, d, c and d."""
    steps = []
    for column in c, d, c, d:
        steps.append((column, row))
        row = move(column, row)
    return steps


def _reverses(value: Callable[[Term, Term], Term]) -> Term:
    """<r, s> = <s, r> xor 1, so a couple is one unknown."""
    return Implies(c != left, value(c, r) != value(c, move(c, r)))


def _satisfies(value: Callable[[Term, Term], Term]) -> Term:
    length = reduce(Xor, (value(*step) for step in _path(r)))
    return Implies(TWO_OPERATORS, length == constant(c, d, r))


def _solves(value: Callable[[Term, Term], Term]) -> Term:
    return And(ForAll([c, r], _reverses(value)), ForAll([c, d, r], _satisfies(value)))


_WRITTEN = minus(r, c) == And(c != left, x(c, move(c, r)))
from_solution = define(
    "the signs come from a solution x if it solves the equations and they are those it stands for",
    "from a solution",
    [],
    And(_solves(x), ForAll([r, c], _WRITTEN)),
)


def _model(S: Columns, system: IntArray) -> Model:
    """The constants are those of `system`. The signs are its solution's, or else any that work."""
    equations = MatchingSystem.from_table(S.table())
    unknown = {(i, j): k for k, (_, i, j) in enumerate(equations.couples.tolist())}
    constants = {frozenset(row[:-1].nonzero()[0].tolist()): int(row[-1]) for row in system}
    operators = [M.images for M in S.operators()]
    solution = SolutionSpace.from_augmented(system).particular
    if solution is not None:
        S = Columns.from_table(S.table(), equations.signs(solution))
    elif signable(S):
        S = next(search.signings(S))

    def value(column: int, i: int) -> int:
        j = operators[column][i]
        return (
            0
            if solution is None or i == j
            else int(solution[unknown[min(i, j), max(i, j)]]) ^ (i > j)
        )

    def constant_on_the_path(a: int, b: int, i: int) -> int:
        couples, reversals = set(), 0
        for column in a, b, a, b:
            j = operators[column][i]
            couples.add(unknown[min(i, j), max(i, j)])
            reversals, i = reversals ^ (i > j), j
        return constants[frozenset(couples)] ^ reversals

    return {**moves.model(S), "value": value, "constant": constant_on_the_path}


PROP_4 = Goal(
    [*SEMI_ORTHOGONAL, CONSTANTS],
    [
        Statement(
            "if any signs succeed, the values read off from them solve the matching equations",
            [],
            Implies(succeeds(), _solves(read_off)),
        ),
        Statement(
            "signs that come from any solution succeed", [], Implies(from_solution(), succeeds())
        ),
    ],
    _model,
    definitions=[*DEFINITIONS, move, read_off, succeeds, from_solution],
)


def prop_4(prover: Prover) -> Fact:
    where = places(prover)
    necessary, sufficient = criterion(prover, where)
    cell, once, still, undo, commute, faithful = moves.laws_of_definition_2(prover, where)
    permuted, meaning = prover.given(PERMUTED), prover.define(read_off)
    rc, rd = move(c, r), move(d, r)
    opposite = move(d, rc)
    four_tuple = [
        *(commute.at(c, d, r), undo.at(c, r), undo.at(d, r), undo.at(c, rd), undo.at(d, rc)),
        prover.given(CONSTANTS).at(c, d, r),
    ]

    odd = prover.show(
        "signs that succeed make every block odd",
        [r, s, c, d],
        Implies(And(succeeds(), c != d), block(r, s, c, d)),
        *(necessary.at(r, s, c, d), prover.define(succeeds), permuted.at(c), permuted.at(d)),
    )
    reverses = prover.show(
        "so <r, s> and <s, r> have opposite values",
        [c, r],
        Implies(succeeds(), _reverses(read_off)),
        *(
            odd.at(r, rc, c, left),
            cell.at(r, c),
            undo.at(c, r),
            meaning.at(c, r),
            meaning.at(c, rc),
        ),
    )
    satisfies = prover.show(
        "and each path has length 1",
        [c, d, r],
        Implies(succeeds(), _satisfies(read_off)),
        *(
            odd.at(rc, rd, c, d),
            cell.at(rc, c),
            cell.at(rd, d),
            reverses.at(d, r),
            reverses.at(d, rc),
        ),
        *(meaning.at(*step) for step in [*_path(r), (d, r), (d, opposite)]),
        *four_tuple,
    )

    unfolded = prover.show(
        "conversely, let the signs come from a solution",
        [c, d, r],
        Implies(from_solution(), And(_reverses(x), _satisfies(x), _WRITTEN)),
        prover.define(from_solution),
    )
    corner = prover.show(
        "cells (r, c) and (s, d) with one symbol have s opposite to r in its 4-tuple",
        [r, s, c, d],
        Implies(symbol(r, c) == symbol(s, d), s == opposite),
        *(cell.at(r, c), cell.at(s, d), once.at(rc, move(d, s)), undo.at(d, s)),
    )
    all_odd = prover.show(
        "then every block is odd",
        [r, s, c, d],
        Implies(And(from_solution(), c != d), block(r, s, c, d)),
        *(corner.at(r, s, c, d), cell.at(s, c), cell.at(r, d), faithful.at(c, d, r)),
        *(unfolded.at(*pair, row) for pair in [(c, d), (d, c)] for row in (r, rc, rd, opposite)),
        *(still.at(row) for row in (r, rc)),
        *four_tuple,
    )
    succeed = prover.show(
        "so any two columns are orthogonal",
        [c, d],
        Implies(And(from_solution(), c != d), orthogonal(c, d)),
        *(all_odd.at(..., ..., c, d), sufficient.at(c, d), permuted.at(c), permuted.at(d)),
    )
    return prover.conclude(reverses, satisfies, succeed, prover.define(succeeds))

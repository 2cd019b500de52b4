"""Lemmas 2 and 3 and the Bell pairs of section 2.1, from the entries and the sums of a product."""

from collections.abc import Callable
from typing import Any

import numpy as np
import z3
from z3 import And, Exists, ForAll, If, Implies, Or

from drsp_alg.claims.all_orders.goal import Goal, Model, Statement
from drsp_alg.claims.all_orders.lemmas.counting import ROWS, Sum
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import Term

Matrix = Callable[[Term, Term], Term]
"""A real square matrix, by its entries. Its columns are numbered like its rows."""

Row = ROWS.sort
A, B = (z3.Function(name, Row, Row, z3.RealSort()) for name in "AB")
i, j, m, t = z3.Consts("i j m t", Row)
k = z3.Int("k")


def _model(*matrices: np.ndarray) -> Model:
    entries = {name: matrix.item for name, matrix in zip("AB", matrices, strict=False)}
    return {**ROWS.model(len(matrices[0])), **entries}


def _product(name: str, X: Matrix, Y: Matrix) -> Sum:
    text = f"an entry of {name} sums the products of a row's and a column's entries"
    return Sum(text, name, [i, j], ROWS, lambda t: X(i, t) * Y(t, j))


def _transposed(X: Matrix) -> Matrix:
    return lambda row, column: X(column, row)


def _only_point(X: Matrix, row: Term, column: Term) -> Term:
    """This entry is 1 or -1, and the rest of its row is 0."""
    rest = ForAll([t], Implies(t != column, X(row, t) == 0))
    return And(Or(X(row, column) == 1, X(row, column) == -1), rest)


def _one_point_in_each(line: str, name: str, X: Matrix) -> Statement:
    """Half of Definition 6."""
    lines = X if line == "row" else _transposed(X)
    text = f"each {line} of {name} has one entry 1 or -1, and zeros elsewhere"
    return Statement(text, [i], Exists([j], _only_point(lines, i, j)))


def _point(prover: Prover, name: str, X: Matrix, hypothesis: Statement) -> tuple[Any, Fact]:
    """The function that finds the scattered point in each row i of X, and that fact."""
    point, chosen = prover.choose(name, [i], j, _only_point(X, i, j))
    return point, prover.show(
        f"{name} can be picked",
        [i],
        _only_point(X, i, point(i)),
        *(prover.given(hypothesis).at(i), chosen.at(i, ...)),
    )


A_ROWS, A_COLUMNS = (_one_point_in_each(line, "A", A) for line in ("row", "column"))
B_ROWS, B_COLUMNS = (_one_point_in_each(line, "B", B) for line in ("row", "column"))
AB, BA = _product("A B", A, B), _product("B A", B, A)

LEMMA_2_I = Goal(
    [*ROWS.hypotheses, A_ROWS, A_COLUMNS, B_ROWS, B_COLUMNS],
    [
        *(_one_point_in_each(line, "A B", AB) for line in ("row", "column")),
        Statement(
            "scattered points (i, m) of A and (m, j) of B give (i, j) of A B, with both signs",
            [i, m, j],
            Implies(And(A(i, m) != 0, B(m, j) != 0), AB(i, j) == A(i, m) * B(m, j)),
        ),
    ],
    _model,
    definitions=[AB.definition],
)


def lemma_2_i(prover: Prover) -> Fact:
    across_a, a_row = _point(prover, "the point in a row of A", A, A_ROWS)
    across_b, b_row = _point(prover, "the point in a row of B", B, B_ROWS)
    down_a, a_column = _point(prover, "the point in a column of A", _transposed(A), A_COLUMNS)
    down_b, b_column = _point(prover, "the point in a column of B", _transposed(B), B_COLUMNS)
    middle = across_a(i)
    entry = prover.show(
        "row i of A B is one row of B, or its negative",
        [i, j],
        AB(i, j) == If(A(i, middle) == 1, B(middle, j), -B(middle, j)),
        *(AB.collapse(prover, 1).at(i, j, middle), a_row.at(i)),
    )
    rows = prover.show(
        "so it has one point",
        [i],
        _only_point(AB, i, across_b(middle)),
        *(entry.at(i, ...), b_row.at(middle)),
    )
    columns = prover.show(
        "and the point of column j is in the one row that A takes from the point of B's column j",
        [j],
        _only_point(_transposed(AB), j, down_a(down_b(j))),
        *(entry.at(..., j), a_row, a_column.at(down_b(j)), b_column.at(j)),
    )
    return prover.conclude(rows.at(i), columns.at(i), entry.at(i, j), a_row.at(i))


GRAM = _product("A^T A", _transposed(A), A)
LEMMA_2_II = Goal(
    [*ROWS.hypotheses, A_ROWS, A_COLUMNS],
    [Statement("A^T A = I", [i, j], GRAM(i, j) == If(i == j, 1, 0))],
    _model,
    definitions=[GRAM.definition],
)


def lemma_2_ii(prover: Prover) -> Fact:
    down, column = _point(prover, "the point in a column of A", _transposed(A), A_COLUMNS)
    return prover.conclude(
        GRAM.collapse(prover, 1).at(i, j, down(i)), column.at(i), prover.given(A_ROWS).at(down(i))
    )


A_SKEW = Statement("A is a real antisymmetric matrix", [i, j], A(j, i) == -A(i, j))
B_SKEW = Statement("so is B", [i, j], B(j, i) == -B(i, j))
LEMMA_3 = Goal(
    [*ROWS.hypotheses, A_SKEW, B_SKEW],
    [
        Statement(
            "A B is antisymmetric iff A B = -B A",
            [],
            ForAll([i, j], AB(j, i) == -AB(i, j)) == ForAll([i, j], AB(i, j) == -BA(i, j)),
        )
    ],
    _model,
    definitions=[AB.definition, BA.definition],
)


def lemma_3(prover: Prover) -> Fact:
    transposed = prover.induct(
        "the entries (j, i) of A B and (i, j) of B A have the same first k terms",
        [k, i, j],
        AB.definition(k, j, i) == BA.definition(k, i, j),
        *(prover.define(AB.definition).at(k, j, i), prover.define(BA.definition).at(k, i, j)),
        *(prover.given(A_SKEW).at(ROWS.member(k), j), prover.given(B_SKEW).at(i, ROWS.member(k))),
    )
    same = prover.show(
        "so (A B)^T = B A",
        [i, j],
        AB(j, i) == BA(i, j),
        *(transposed.at(ROWS.count, i, j), prover.given(ROWS.each).at(i)),
    )
    return prover.conclude(same)


# A(i, j) is the amplitude of |i>|j> in what Alice and Bob share, up to a common factor.
_PARTS = [z3.Function(part, Row, z3.RealSort()) for part in ("real part", "imaginary part")]
BELL_PAIRS = Statement(
    "the Bell pairs are the sum of all |i>|i>", [i, j], A(i, j) == If(i == j, 1, 0)
)


def _left_with(part: Any) -> Sum:
    text = f"projecting Alice's half on the conjugate of the state leaves Bob this {part.name()}"
    return Sum(text, f"Bob's {part.name()}", [j], ROWS, lambda t: part(t) * A(t, j))


_BOB = [_left_with(part) for part in _PARTS]
ROW_NORM = Sum(
    "a row's weight sums its squares", "a row's weight", [i], ROWS, lambda t: A(i, t) * A(i, t)
)
NORM = Sum(
    "the squared norm of the pairs sums those weights", "the squared norm", [], ROWS, ROW_NORM
)


def _state_model(psi: np.ndarray, pairs: np.ndarray) -> Model:
    return {**_model(pairs), "real part": psi.real.item, "imaginary part": psi.imag.item}


SECTION_2_CONJUGATE = Goal(
    [*ROWS.hypotheses, BELL_PAIRS],
    [
        Statement(
            "Bob is left with the state",
            [j],
            And(*(bob(j) == part(j) for bob, part in zip(_BOB, _PARTS, strict=True))),
        ),
        Statement(
            "the pairs have N times its squared norm, if that is 1", [], NORM() == ROWS.count
        ),
    ],
    _state_model,
    definitions=[total.definition for total in (*_BOB, ROW_NORM, NORM)],
)


def section_2_conjugate(prover: Prover) -> Fact:
    bell = prover.given(BELL_PAIRS)
    weight = prover.show(
        "each row has the weight 1",
        [i],
        ROW_NORM(i) == 1,
        *(ROW_NORM.collapse(prover, 1).at(i, i), bell.at(i, ...)),
    )
    norm = prover.induct(
        "k rows have the weight k",
        [k],
        NORM.definition(k) == k,
        *(prover.define(NORM.definition).at(k), weight.at(ROWS.member(k))),
    )
    return prover.conclude(
        *(bob.collapse(prover, 1).at(j, j) for bob in _BOB),
        *(bell.at(..., j), norm.at(ROWS.count), prover.given(ROWS.each).at(j)),
    )

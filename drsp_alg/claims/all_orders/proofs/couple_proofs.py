"""Remark 2, Equation 7 and Lemma 1: couples, and products over a division of any size."""

from collections.abc import Callable, Sequence

import z3
from z3 import And, ForAll, If, Implies, Not, Or, Xor

from drsp_alg.claims.all_orders.goal import Goal, Model, Statement, recursion
from drsp_alg.claims.all_orders.lemmas.signed_maps import (
    IDENTITY,
    NOTATION,
    Operator,
    Row,
    agree,
    couple,
    equal,
    exchange,
    negation,
    operator_model,
    unknown,
)
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import Term
from drsp_alg.groups.operators import Couple, Scattered
from drsp_alg.matrices.matrix import IntArray

i, j, r, s = z3.Consts("i j r s", Row)
v = z3.Bool("v")

TWO_ROWS = Statement("i and j are different rows", [], i != j)
COUPLE, REVERSED = couple(i, j, v), couple(j, i, Not(v))
BARRED, BARRED_REVERSED = couple(i, j, Not(v)), couple(j, i, v)


def _couple_model(N: int, given: Couple) -> Model:
    return {"Row": range(N), "i": given.i, "j": given.j, "v": given.value}


def _about_a_couple(*conclusions: Statement) -> Goal:
    return Goal([TWO_ROWS], conclusions, _couple_model, uses=NOTATION)


REMARK_2_I = _about_a_couple(
    Statement("<i,j> = v sends e_i to (-1)^v e_j", [], COUPLE.entry(j, i) == If(v, -1, 1)),
    Statement("it is the same operation as <j,i> = v xor 1", [], equal(COUPLE, REVERSED)),
)
REMARK_2_II = _about_a_couple(
    Statement(
        "in rows i and j the barred couple has the opposite signs",
        [r],
        And(*(BARRED.entry(row, r) == -COUPLE.entry(row, r) for row in (i, j))),
    ),
    Statement("it is not the operation <j,i> = v xor 1", [], Not(equal(BARRED, REVERSED))),
)
REMARK_2_III = _about_a_couple(
    Statement(
        "the four ways to write a couple of rows i and j give exactly two operations",
        [],
        And(equal(COUPLE, REVERSED), equal(BARRED, BARRED_REVERSED), Not(equal(COUPLE, BARRED))),
    ),
    Statement(
        "without signs, both are the exchange of i and j",
        [r],
        And(*(way.to(r) == exchange(i, j).to(r) for way in (COUPLE, BARRED))),
    ),
)

E, NEGATE, NEGATE_OTHER = map(unknown, ("E", "D", "barred D"))
_ELEMENTARY = [
    TWO_ROWS,
    Statement("E exchanges rows i and j", [], equal(E, exchange(i, j))),
    Statement("D negates the row that <i,j> points to", [], equal(NEGATE, negation(i, j, v))),
    Statement("barred D negates the other", [], equal(NEGATE_OTHER, negation(i, j, Not(v)))),
]


def _elementary_model(*matrices: IntArray) -> Model:
    swap, negate, other = map(Scattered.from_matrix, matrices)
    pointed, opposite = negate.lengths.index(1), other.lengths.index(1)
    rows = Couple(min(pointed, opposite), max(pointed, opposite), int(pointed > opposite))
    return {
        **_couple_model(swap.order, rows),
        **operator_model("E", swap),
        **operator_model("D", negate),
        **operator_model("barred D", other),
    }


LEMMA_1_I = Goal(
    _ELEMENTARY,
    [
        Statement("E E = I", [], equal(E @ E, IDENTITY)),
        Statement(
            "D D = I, barred or not",
            [],
            And(equal(NEGATE @ NEGATE, IDENTITY), equal(NEGATE_OTHER @ NEGATE_OTHER, IDENTITY)),
        ),
    ],
    _elementary_model,
    uses=NOTATION,
)
LEMMA_1_II = Goal(
    _ELEMENTARY,
    [Statement("E D = (barred D) E", [], equal(E @ NEGATE, NEGATE_OTHER @ E))],
    _elementary_model,
    uses=NOTATION,
)

# Couple k of a division, for k below its size, is <first(k), second(k)> = value(k).
k, size = z3.Ints("k size")
first, second = (z3.Function(name, z3.IntSort(), Row) for name in ("first", "second"))
value = z3.Function("value", z3.IntSort(), z3.BoolSort())
place = z3.Function("place", Row, z3.IntSort())

_LISTED = And(k >= 0, k < size)
COVERS = Statement(
    "each row is in a couple of the division",
    [r],
    And(place(r) >= 0, place(r) < size, Or(r == first(place(r)), r == second(place(r)))),
)
DISJOINT = Statement(
    "each couple has two rows, and shares neither with another",
    [k],
    Implies(_LISTED, And(first(k) != second(k), place(first(k)) == k, place(second(k)) == k)),
)


def _division_model(N: int, D: Sequence[Couple]) -> Model:
    places = {row: number for number, rows in enumerate(D) for row in rows[:2]}
    return {
        "Row": range(N),
        "size": len(D),
        "first": lambda number: D[number].i,
        "second": lambda number: D[number].j,
        "value": lambda number: D[number].value,
        "place": lambda row: places.get(row, -1),
    }


Factor = Callable[[Term, Term, Term], Operator]
"""The matrix that a couple <i,j> = v contributes to a product."""


def _factor_of(factor: Factor, number: Term) -> Operator:
    return factor(first(number), second(number), value(number))


class _Product:
    """The product, over the division, of a matrix that acts on each couple's two rows."""

    def __init__(self, name: str, factor: Factor) -> None:
        self._name, self._factor = name, factor
        last = _factor_of(factor, k)
        self.definitions = (
            recursion(
                f"the product of the first k + 1 {name} is that of the first k, times the next",
                name,
                [k, r],
                r,
                lambda previous: previous(last.to(r)),
            ),
            recursion(
                f"the product of {name} negates a row if an odd number of its factors do",
                f"{name}-",
                [k, r],
                z3.BoolVal(False),
                lambda previous: Xor(last.negates(r), previous(last.to(r))),
            ),
        )
        self.whole = self._up_to(size)

    def _up_to(self, count: Term) -> Operator:
        to, negates = self.definitions
        return Operator(lambda row: to(count, row), lambda row: negates(count, row))

    def row_by_row(self, prover: Prover) -> Fact:
        """About a row r: the product does to it what the factor of its own couple does."""
        own, so_far = _factor_of(self._factor, place(r)), self._up_to(k)
        partial = prover.induct(
            f"the first k {self._name} act on a row as its own couple does, or else not at all",
            [k, r],
            Implies(k <= size, If(place(r) < k, agree(so_far, own, r), agree(so_far, IDENTITY, r))),
            *(prover.define(definition).at(k, r) for definition in self.definitions),
            *(prover.given(COVERS).at(r), prover.given(DISJOINT).at(k)),
            also_at=[[_factor_of(self._factor, k).to(r)]],
        )
        return partial.at(size, ...)


COUPLES = _Product("couples", couple)
EXCHANGES = _Product("exchanges", lambda i, j, v: exchange(i, j))
NEGATIONS = _Product("negations", negation)
BARRED_NEGATIONS = _Product("barred negations", lambda i, j, v: negation(i, j, Not(v)))

M = unknown("M")
_OWN = _factor_of(couple, k)
HAS_DIVISION = Statement(
    "M acts on the two rows of each couple as that couple does",
    [k],
    Implies(_LISTED, And(agree(M, _OWN, first(k)), agree(M, _OWN, second(k)))),
)
_READ_OFF = couple(r, M.to(r), M.negates(r))
REMARK_2_IV = Goal(
    [COVERS, DISJOINT, HAS_DIVISION],
    [
        Statement("M is the product of its couples", [r], agree(M, COUPLES.whole, r)),
        Statement(
            "M is the product of all negations, times that of all exchanges",
            [r],
            agree(M, NEGATIONS.whole @ EXCHANGES.whole, r),
        ),
        Statement(
            "the couple of a row can be read off from what M does to that row",
            [r],
            ForAll([s], agree(_READ_OFF, _factor_of(couple, place(r)), s)),
        ),
    ],
    lambda operator, D: {**_division_model(operator.order, D), **operator_model("M", operator)},
    definitions=[*COUPLES.definitions, *NEGATIONS.definitions, *EXCHANGES.definitions],
    uses=NOTATION,
)


def remark_2_iv(prover: Prover) -> Fact:
    partner = EXCHANGES.whole.to(r)
    return prover.conclude(
        COUPLES.row_by_row(prover).at(r),
        EXCHANGES.row_by_row(prover).at(r),
        NEGATIONS.row_by_row(prover).at(partner),
        prover.given(COVERS).at(r),
        prover.given(DISJOINT).at(place(r)),
        prover.given(HAS_DIVISION).at(place(r)),
    )


LEMMA_1_III = Goal(
    [COVERS, DISJOINT],
    [
        Statement(
            "the product of the negations, times that of the barred negations, is -I",
            [r],
            agree(NEGATIONS.whole @ BARRED_NEGATIONS.whole, -IDENTITY, r),
        )
    ],
    _division_model,
    definitions=[*NEGATIONS.definitions, *BARRED_NEGATIONS.definitions],
    uses=NOTATION,
)


def lemma_1_iii(prover: Prover) -> Fact:
    return prover.conclude(
        NEGATIONS.row_by_row(prover).at(r),
        BARRED_NEGATIONS.row_by_row(prover).at(r),
        prover.given(COVERS).at(r),
        prover.given(DISJOINT).at(place(r)),
    )

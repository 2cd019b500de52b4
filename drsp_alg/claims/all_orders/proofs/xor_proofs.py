"""Lemma A.1 and Equation A.4: row operations on an XOR system of any size."""

from collections.abc import Callable

import z3
from z3 import And, ForAll, If, Xor

from drsp_alg.claims.all_orders.goal import Goal, Model, Statement, recursion
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import Term
from drsp_alg.matrices.matrix import IntArray

Equation, Vector = z3.DeclareSort("Equation"), z3.DeclareSort("Vector")
a = z3.Function("a", Equation, z3.IntSort(), z3.BoolSort())
constant = z3.Function("c", Equation, z3.BoolSort())
bit = z3.Function("bit", Vector, z3.IntSort(), z3.BoolSort())
e, i, j = z3.Consts("e i j", Equation)
x = z3.Const("x", Vector)
k, unknowns = z3.Ints("k unknowns")

RowOperation = Callable[[Callable[[Term], Term]], Term]
"""Gives row e's new entry in a column, from that column's old entries."""


def _swap(old: Callable[[Term], Term]) -> Term:
    return If(e == i, old(j), If(e == j, old(i), old(e)))


def _row_xor(old: Callable[[Term], Term]) -> Term:
    return If(e == i, Xor(old(i), old(j)), old(e))


class _System:
    """The system that a row operation makes of A x = c. Definition A.1 says what solves it."""

    def __init__(self, name: str, operation: RowOperation) -> None:
        self._name, self._operation = name, operation
        term = And(operation(lambda row: a(row, k)), bit(x, k))
        self.left = recursion(
            f"{name}, the left side of an equation is the XOR of its terms a_k x_k",
            f"the left side {name}",
            [k, e, x],
            z3.BoolVal(False),
            lambda previous: Xor(previous(e, x), term),
        )
        self.solved = ForAll([e], self.left(unknowns, e, x) == operation(constant))

    def keeps_solutions(self) -> Statement:
        return Statement(
            f"{self._name}, the solutions are the same", [x], self.solved == GIVEN.solved
        )

    def left_sides(self, prover: Prover) -> Fact:
        """About e and x: the operation does to the left sides what it does to the rows."""
        partial = prover.induct(
            f"{self._name}, the left sides have undergone that operation too",
            [k, e, x],
            self.left(k, e, x) == self._operation(lambda row: GIVEN.left(k, row, x)),
            prover.define(self.left).at(k, e, x),
            *(prover.define(GIVEN.left).at(k, row, x) for row in (e, i, j)),
        )
        return partial.at(unknowns, ..., x)


GIVEN = _System("at first", lambda old: old(e))
SWAPPED = _System("after swapping rows i and j", _swap)
XORED = _System("after XORing row j, with its constant, into row i", _row_xor)

_SETTING = [
    Statement("i and j are different equations", [], i != j),
    Statement("there is any number of unknowns", [], unknowns >= 0),
]


def _model(system: IntArray, first: int, second: int) -> Model:
    """Every vector is tried; its number's bits are its entries."""
    rows, count = system.tolist(), system.shape[1] - 1
    return {
        "Equation": range(len(rows)),
        "Vector": range(2**count),
        "a": lambda row, column: rows[row][column],
        "c": lambda row: rows[row][-1],
        "bit": lambda vector, column: vector >> column & 1,
        "unknowns": count,
        "i": first,
        "j": second,
    }


def _goal(*changed: _System) -> Goal:
    definitions = [system.left for system in (GIVEN, *changed)]
    return Goal(_SETTING, [system.keeps_solutions() for system in changed], _model, definitions)


LEMMA_A1 = _goal(SWAPPED, XORED)
EQUATION_A4 = _goal(XORED)


def _conclude(prover: Prover, *changed: _System) -> Fact:
    left_sides = [system.left_sides(prover) for system in changed]
    at_i_and_j = [fact.at(row) for fact in left_sides for row in (i, j)]
    return prover.conclude(*left_sides, *at_i_and_j, *map(prover.given, _SETTING))


def lemma_a1(prover: Prover) -> Fact:
    return _conclude(prover, SWAPPED, XORED)


def equation_a4(prover: Prover) -> Fact:
    return _conclude(prover, XORED)

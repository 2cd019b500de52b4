"""The notation for scattered matrices: a map on the rows, with a sign for each row.

Lemma 2(i), which is proved from the entries, says that a product composes these maps.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import z3
from z3 import And, ForAll, If, Not, Xor

from drsp_alg.claims.all_orders.goal import Model
from drsp_alg.claims.all_orders.lemmas.counting import ROWS
from drsp_alg.claims.all_orders.syntax import Term
from drsp_alg.groups.operators import Scattered

Row = ROWS.sort
NOTATION = ("lemma-2.i",)
"""What a goal `uses` when it multiplies such maps."""

_r = ROWS.variable("r")


@dataclass(frozen=True)
class Operator:
    """Sends e_r to e_(to(r)), negated where ``negates(r)``."""

    to: Callable[[Term], Term]
    negates: Callable[[Term], Term]

    def __matmul__(self, first: Operator) -> Operator:
        return Operator(
            lambda r: self.to(first.to(r)),
            lambda r: Xor(first.negates(r), self.negates(first.to(r))),
        )

    def __neg__(self) -> Operator:
        return Operator(self.to, lambda r: Not(self.negates(r)))

    def entry(self, row: Term, column: Term) -> Term:
        """The matrix entry: 0, 1 or -1."""
        return If(self.to(column) == row, If(self.negates(column), -1, 1), 0)


IDENTITY = Operator(lambda r: r, lambda r: z3.BoolVal(False))


def unknown(name: str, *indices: Term) -> Operator:
    """Any signed map; with `indices`, a member of a family of them."""
    sorts = [*(index.sort() for index in indices), Row]
    to, negates = z3.Function(name, *sorts, Row), z3.Function(f"{name}-", *sorts, z3.BoolSort())
    return Operator(lambda r: to(*indices, r), lambda r: negates(*indices, r))


def operator_model(name: str, M: Scattered) -> Model:
    """M as the unknown of this name, and its inverse as that name with a prime."""
    inverse = M.inverse()
    return {
        name: M.images.__getitem__,
        f"{name}-": M.lengths.__getitem__,
        f"{name}'": inverse.images.__getitem__,
        f"{name}'-": inverse.lengths.__getitem__,
    }


def family_model(name: str, members: list[Scattered]) -> Model:
    """The same for a family, whose index is the place in the list."""
    inverses = [M.inverse() for M in members]
    return {
        name: lambda k, r: members[k].images[r],
        f"{name}-": lambda k, r: members[k].lengths[r],
        f"{name}'": lambda k, r: inverses[k].images[r],
        f"{name}'-": lambda k, r: inverses[k].lengths[r],
    }


def agree(M: Operator, N: Operator, row: Term) -> Term:
    """Both do the same to this row."""
    return And(M.to(row) == N.to(row), M.negates(row) == N.negates(row))


def equal(M: Operator, N: Operator) -> Term:
    return ForAll([_r], agree(M, N, _r))


def inverse_of(M: Operator, inverse: Operator) -> Term:
    """M is scattered, and this undoes it."""
    return And(equal(M @ inverse, IDENTITY), equal(inverse @ M, IDENTITY))


def pairs_rows(M: Operator) -> Term:
    return ForAll([_r], And(M.to(_r) != _r, M.to(M.to(_r)) == _r))


def unsigned(M: Operator) -> Term:
    return ForAll([_r], Not(M.negates(_r)))


def matching(M: Operator) -> Term:
    """Definition 3."""
    return And(pairs_rows(M), ForAll([_r], M.negates(_r) != M.negates(M.to(_r))))


def semi_matching(M: Operator) -> Term:
    """Definition 10."""
    return And(pairs_rows(M), unsigned(M))


def exchange(i: Term, j: Term) -> Operator:
    """The elementary matrix E(i, j)."""
    return Operator(lambda r: If(r == i, j, If(r == j, i, r)), IDENTITY.negates)


def negation(i: Term, j: Term, value: Term) -> Operator:
    """The elementary matrix that negates the row to which <i,j> = value points."""
    return Operator(IDENTITY.to, lambda r: r == If(value, j, i))


def couple(i: Term, j: Term, value: Term) -> Operator:
    """Definition 4: exchange, then negate."""
    return negation(i, j, value) @ exchange(i, j)

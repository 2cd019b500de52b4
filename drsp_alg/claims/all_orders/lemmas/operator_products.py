"""The notation for a list M_1 to M_n of commuting exchanges of rows: its tuples and products.

The list counts from 0 here, so ``M(k, r)`` is the row to which M_(k+1) sends r.
"""

from collections.abc import Callable
from functools import cached_property

import z3
from z3 import And, If, Implies, Or

from drsp_alg.claims.all_orders.goal import Definition, Statement, recursion
from drsp_alg.claims.all_orders.lemmas.binary_digits import (
    Digits,
    bit,
    flip,
    j,
    k,
    power,
    u,
    v,
    xor,
)
from drsp_alg.claims.all_orders.lemmas.counting import ROWS
from drsp_alg.claims.all_orders.prover import Fact
from drsp_alg.claims.all_orders.syntax import Term

Row = ROWS.sort
r, s, t = z3.Consts("r s t", Row)
n = z3.Int("n")

LENGTH = Statement("the list has n operators, for some n from 0 on", [], n >= 0)


def listed(k: Term) -> Term:
    """The list has an operator at place k."""
    return And(k >= 0, k < n)


def level(k: Term) -> Term:
    """There are tuples of 2^k rows."""
    return And(k >= 0, k <= n)


class GeneratorList:
    """What is defined from the operators ``M(k, .)``. `name` tells two lists in one goal apart."""

    def __init__(self, name: str, M: Callable[[Term, Term], Term]) -> None:
        self.name, self.M = name, M

    @cached_property
    def together(self) -> Definition:
        """Of k, r, s: row s lies in the 2^k-tuple of row r."""
        return recursion(
            "the 1-tuples are the rows, and the 2^(k+1)-tuple of r joins the 2^k-tuples of r and "
            "of its image under M_(k+1)",
            f"together in {self.name}",
            [k, r, s],
            r == s,
            lambda previous: Or(previous(r, s), previous(self.M(k, r), s)),
        )

    @cached_property
    def position(self) -> Definition:
        """Of k, r, s: the number of row s within the 2^k-tuple of row r."""
        return recursion(
            "the rows of r's 2^(k+1)-tuple are numbered from 0 in r's half, and from 2^k in the "
            "other",
            f"position in {self.name}",
            [k, r, s],
            z3.IntVal(0),
            lambda previous: If(
                self.together(k, r, s), previous(r, s), previous(self.M(k, r), s) + power(k)
            ),
        )

    @cached_property
    def product(self) -> Definition:
        """Of k, u, r: where r is sent by those of the first k operators that u selects."""
        return recursion(
            f"product number u of {self.name} has the factor M_(k+1) if u has bit k",
            f"product of {self.name}",
            [k, u, r],
            r,
            lambda previous: If(bit(k, u), self.M(k, previous(u, r)), previous(u, r)),
        )


class Products:
    """Lemmas on a list's products, each proved when it is first asked for.

    ``undo(k, r)`` gives the fact that M(k, .) is its own inverse at r, and ``commute(k, j, r)``
    the fact that two of the operators commute there.
    """

    def __init__(
        self,
        digits: Digits,
        generators: GeneratorList,
        undo: Callable[[Term, Term], Fact],
        commute: Callable[[Term, Term, Term], Fact],
    ) -> None:
        self.prover, self.digits, self.generators = digits.prover, digits, generators
        self.undo, self.commute = undo, commute
        self.meaning = self.prover.define(generators.product)

    @cached_property
    def passes(self) -> Fact:
        """About k, j, u, r."""
        M, product = self.generators.M, self.generators.product
        return self.prover.induct(
            "each operator of the list commutes with every product",
            [k, j, u, r],
            Implies(And(k <= n, listed(j)), product(k, u, M(j, r)) == M(j, product(k, u, r))),
            *(self.meaning.at(k, u, r), self.meaning.at(k, u, M(j, r))),
            self.commute(k, j, product(k, u, r)),
        )

    @cached_property
    def toggles(self) -> Fact:
        """About k, j, u, r."""
        M, product = self.generators.M, self.generators.product
        there = product(k, u, r)
        return self.prover.induct(
            "product number u xor 2^j is M_(j+1) times product number u",
            [k, j, u, r],
            Implies(
                And(k <= n, listed(j)), product(k, flip(j, u), r) == If(j < k, M(j, there), there)
            ),
            *(self.meaning.at(k, u, r), self.meaning.at(k, flip(j, u), r)),
            *(self.digits.one_bit.at(k, j, u), self.commute(k, j, there), self.undo(j, there)),
        )

    @cached_property
    def composes(self) -> Fact:
        """About k, u, v, r."""
        product = self.generators.product
        return self.prover.induct(
            "products u and v multiply to product u xor v",
            [k, u, v, r],
            Implies(k <= n, product(n, xor(k, u, v), r) == product(k, u, product(n, v, r))),
            *(self.prover.define(xor).at(k, u, v), self.meaning.at(k, u, product(n, v, r))),
            self.toggles.at(n, k, xor(k, u, v), r),
        )

    @cached_property
    def empty(self) -> Fact:
        """About k, r."""
        return self.prover.induct(
            "product number 0 is I",
            [k, r],
            self.generators.product(k, 0, r) == r,
            self.meaning.at(k, 0, r),
            *(self.digits.first_run.at(k, 0), self.digits.positive.at(k)),
        )

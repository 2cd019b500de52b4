"""Remark 7 and Lemma 9: an ordered mapping table fixes its generators, at every order."""

from collections.abc import Sequence
from functools import cached_property

import z3
from z3 import And, Exists, ForAll, Implies

from drsp_alg.claims.all_orders.goal import Goal, Model, Statement, define
from drsp_alg.claims.all_orders.lemmas.binary_digits import (
    Digits,
    below,
    flip,
    j,
    k,
    m,
    power,
    run,
    shifted,
    start,
    u,
)
from drsp_alg.claims.all_orders.lemmas.operator_products import (
    GeneratorList,
    Products,
    Row,
    level,
    listed,
    n,
    r,
)
from drsp_alg.claims.all_orders.proofs.operator_proofs import SEMI_COOPERATION
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import Term
from drsp_alg.groups.operators import Scattered

table = z3.Function("table", z3.IntSort(), Row)

EVERY_ROW = Statement(
    "every row is one of the 2^n entries of the table",
    [r],
    Exists([u], And(below(n, u), table(u) == r)),
)


class Ordering:
    """Definition 17, for the table and one list of generators."""

    def __init__(self, generators: GeneratorList) -> None:
        self.generators, name = generators, generators.name
        leftmost = start(k + 1, u)
        self.joins = define(
            f"M_(k+1) of {name} joins the halves of a run of 2^(k+1) entries if it sends the "
            "leftmost entry of the first to that of the second",
            f"{name} joins",
            [k, u],
            generators.M(k, table(leftmost)) == table(leftmost + power(k)),
        )
        self.ordered = define(
            f"the table is m-ordered for {name} if M_1 to M_m join the halves of all their runs",
            f"ordered for {name}",
            [m],
            ForAll([k, u], Implies(And(k >= 0, k < m, below(n, u)), self.joins(k, u))),
        )
        self.definitions = (self.joins, self.ordered)

    def flips(self, k: Term, u: Term) -> Term:
        """M_(k+1) sends entry u to entry u xor 2^k."""
        return self.generators.M(k, table(u)) == table(flip(k, u))


class Tables:
    """Lemmas on ordered tables, each proved when it is first asked for."""

    def __init__(self, ordering: Ordering, products: Products) -> None:
        self.ordering, self.products = ordering, products
        self.prover, self.digits = products.prover, products.digits

    @cached_property
    def from_leftmost(self) -> Fact:
        """About k, m, u."""
        prover, ordering = self.prover, self.ordering
        leftmost = table(start(k + 1, u))
        return prover.induct(
            "in an m-ordered table, for k <= m, entry u is where product u of M_1 to M_k sends "
            "the leftmost entry of its run of 2^k",
            [k, m, u],
            Implies(
                And(k <= m, m <= n, ordering.ordered(m), below(n, u)),
                table(u) == ordering.generators.product(k, u, table(start(k, u))),
            ),
            *(prover.define(ordering.ordered).at(m), prover.define(ordering.joins).at(k, u)),
            *(self.products.meaning.at(k, u, leftmost), self.products.meaning.at(k, u, table(u))),
            *(self.products.passes.at(k, k, u, leftmost), self.digits.half_start.at(k, u)),
            *(self.digits.run.at(k, u), prover.define(shifted).at(k, u)),
        )

    @cached_property
    def flipping(self) -> Fact:
        """About m, k, u."""
        return self.prover.show(
            "so for k < m, M_(k+1) sends entry u to entry u xor 2^k",
            [m, k, u],
            Implies(
                And(k >= 0, k < m, m <= n, self.ordering.ordered(m), below(n, u)),
                self.ordering.flips(k, u),
            ),
            *(self.from_leftmost.at(m, m, u), self.from_leftmost.at(m, m, flip(k, u))),
            self.digits.flip_in_run.at(m, k, u),
            self.digits.flip_in_run.at(n, k, u),
            self.products.toggles.at(m, k, u, table(start(m, u))),
        )

    @cached_property
    def joining(self) -> Fact:
        """About k, u."""
        leftmost, digits = start(k + 1, u), self.digits
        joined = Implies(self.ordering.flips(k, leftmost), self.ordering.joins(k, u))
        return self.prover.show(
            "an operator that sends the leftmost entry v of a run to entry v xor 2^k joins the "
            "run's halves",
            [k, u],
            Implies(And(listed(k), below(n, u)), And(below(n, leftmost), joined)),
            self.prover.define(self.ordering.joins).at(k, u),
            *(digits.half_start.at(k, u), digits.starts.at(k + 1, run(k + 1, u))),
            digits.same_run.at(n, k + 1, leftmost, u),
            *(digits.first_run.at(n, u), digits.first_run.at(n, leftmost)),
        )


class _SemiCooperativeList:
    """Operators that are known only to exchange the rows in pairs, as do their products."""

    def __init__(self, name: str) -> None:
        M = z3.Function(name, z3.IntSort(), Row, Row)
        self.name, self.ordering = name, Ordering(GeneratorList(name, M))
        self.M = M
        self.exchanges = Statement(
            f"each operator of {name} exchanges the rows in pairs",
            [k, r],
            Implies(listed(k), And(M(k, r) != r, M(k, M(k, r)) == r)),
        )
        there = M(k, M(j, r))
        self.semi_cooperate = Statement(
            f"so does the product of any two operators of {name}",
            [k, j, r],
            Implies(And(listed(k), listed(j), k != j), And(there != r, M(k, M(j, there)) == r)),
        )
        self.hypotheses = (self.exchanges, self.semi_cooperate)

    def products(self, digits: Digits) -> Products:
        """The lemmas on its products, once its operators are shown to commute."""
        prover, M = digits.prover, self.M
        undo, there = prover.given(self.exchanges), M(k, M(j, r))
        commute = prover.show(
            f"the operators of {self.name} commute",
            [k, j, r],
            Implies(And(listed(k), listed(j)), there == M(j, M(k, r))),
            prover.given(self.semi_cooperate).at(k, j, r),
            *(undo.at(k, M(j, there)), undo.at(j, there)),
        )
        return Products(digits, self.ordering.generators, undo.at, commute.at)

    def model(self, generators: Sequence[Scattered]) -> Model:
        """These operators as the list."""
        return {
            "Row": range(generators[0].order),
            "n": len(generators),
            self.name: lambda place, row: generators[place](row),
        }


LIST, SECOND_LIST = _SemiCooperativeList("the list"), _SemiCooperativeList("the second list")
_NUMBERS = (power, run, shifted)

_flips = define(
    "an operator flips entry u of the table if, being M_(k+1), it sends it to entry u xor 2^k",
    "flips",
    [k, u],
    LIST.ordering.flips(k, u),
)
_ALL_FLIP = ForAll([k, u], Implies(And(k >= 0, k < m, below(n, u)), _flips(k, u)))

REMARK_7 = Goal(
    LIST.hypotheses,
    [
        Statement(
            "the table is m-ordered iff each of M_1 to M_m flips every entry",
            [m],
            Implies(level(m), LIST.ordering.ordered(m) == _ALL_FLIP),
        )
    ],
    lambda T, generators: {**LIST.model(generators), "table": T.__getitem__},
    definitions=[*_NUMBERS, *LIST.ordering.definitions, _flips],
    uses=SEMI_COOPERATION,
)


def remark_7(prover: Prover) -> Fact:
    ordering = LIST.ordering
    tables = Tables(ordering, LIST.products(Digits(prover)))
    meaning, in_range = prover.define(_flips), And(k >= 0, k < m, m <= n, below(n, u))
    forwards = prover.show(
        "so they flip every entry",
        [m, k, u],
        Implies(And(in_range, ordering.ordered(m)), _flips(k, u)),
        *(tables.flipping.at(m, k, u), meaning.at(k, u)),
    )
    backwards = prover.show(
        "so operators that flip every entry join the halves of every run",
        [m, k, u],
        Implies(And(in_range, _ALL_FLIP), ordering.joins(k, u)),
        *(tables.joining.at(k, u), meaning.at(k, start(k + 1, u))),
    )
    return prover.conclude(
        forwards.at(m, ..., ...), backwards.at(m, ..., ...), prover.define(ordering.ordered).at(m)
    )


_depth = z3.Int("depth")
_BOTH_ORDERED = Statement(
    "for some m up to n, the table is m-ordered for both lists",
    [],
    And(level(_depth), LIST.ordering.ordered(_depth), SECOND_LIST.ordering.ordered(_depth)),
)


def _two_lists(
    T: Sequence[int], first: Sequence[Scattered], second: Sequence[Scattered], depth: int
) -> Model:
    lists = {**LIST.model(first), **SECOND_LIST.model(second)}
    return {**lists, "table": T.__getitem__, "depth": depth}


LEMMA_9 = Goal(
    [*LIST.hypotheses, *SECOND_LIST.hypotheses, EVERY_ROW, _BOTH_ORDERED],
    [
        Statement(
            "the two lists have the same M_1 to M_m",
            [k, r],
            Implies(And(k >= 0, k < _depth), LIST.M(k, r) == SECOND_LIST.M(k, r)),
        )
    ],
    _two_lists,
    definitions=[*_NUMBERS, *LIST.ordering.definitions, *SECOND_LIST.ordering.definitions],
    uses=SEMI_COOPERATION,
)


def lemma_9(prover: Prover) -> Fact:
    digits = Digits(prover)
    both = [Tables(each.ordering, each.products(digits)) for each in (LIST, SECOND_LIST)]
    alike = prover.show(
        "so the lists act alike on every entry of the table",
        [k, u],
        Implies(
            And(k >= 0, k < _depth, below(n, u)), LIST.M(k, table(u)) == SECOND_LIST.M(k, table(u))
        ),
        *(tables.flipping.at(_depth, k, u) for tables in both),
        prover.given(_BOTH_ORDERED),
    )
    return prover.conclude(alike.at(k, ...), prover.given(EVERY_ROW).at(r))

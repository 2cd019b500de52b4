"""The counting lemmas give what they say, and nothing once a premise is dropped."""

import pytest
import z3
from z3 import And, Exists, If, Implies

from drsp_alg.claims.all_orders import prover as rules
from drsp_alg.claims.all_orders.finite import Evaluator
from drsp_alg.claims.all_orders.goal import Goal, Statement
from drsp_alg.claims.all_orders.lemmas.counting import COLUMNS, ROWS, Sum, equal_classes, onto
from drsp_alg.claims.all_orders.prover import Prover
from drsp_alg.claims.all_orders.syntax import ProofError

r, s = z3.Consts("r s", ROWS.sort)
c, d = z3.Consts("c d", COLUMNS.sort)
f = z3.Function("f", COLUMNS.sort, ROWS.sort)
weight = z3.Function("weight", ROWS.sort, z3.IntSort())
TOTAL = Sum("", "total", [], ROWS, weight)
ONE_TO_ONE = Statement("", [c, d], Implies(f(c) == f(d), c == d))
AS_MANY = Statement("", [], COLUMNS.count == ROWS.count)


@pytest.fixture(autouse=True)
def give_up_soon(monkeypatch):
    monkeypatch.setattr(rules, "WORK_LIMIT", 100_000)


def prover_with(*hypotheses):
    return Prover(Goal([*ROWS.hypotheses, *COLUMNS.hypotheses, *hypotheses], [], dict))


def test_a_sum_is_the_sum():
    weights = [3, -1, 4, 1, -5]
    evaluator = Evaluator(Goal([], [], dict, [TOTAL.definition]))
    evaluator.enter({**ROWS.model(5), "weight": weights.__getitem__})
    assert evaluator.holds(Statement("", [], TOTAL() == sum(weights)))


def test_a_row_listed_twice_is_summed_once():
    top = ROWS.member(0)
    lone = Statement("", [r], weight(r) == If(r == top, 7, 0))
    prover = prover_with(lone)
    prover.define(TOTAL.definition)
    reasons = TOTAL.collapse(prover, 2).at(top, top), prover.given(lone)
    prover.show("once", [], TOTAL() == 7, *reasons)
    with pytest.raises(ProofError, match="instead of proving"):
        prover.show("twice", [], TOTAL() == 14, *reasons)


@pytest.mark.parametrize("premises", [[ONE_TO_ONE, AS_MANY], [ONE_TO_ONE], [AS_MANY]])
def test_a_map_is_onto_if_it_is_one_to_one_and_the_sizes_agree(premises):
    prover = prover_with(*premises)
    reasons = onto(prover, "f's hole", [], COLUMNS, ROWS, f).at(r), *map(prover.given, premises)
    if len(premises) == 2:
        prover.show("onto", [r], Exists([c], f(c) == r), *reasons)
    else:
        with pytest.raises(ProofError, match="instead of proving: onto"):
            prover.show("onto", [r], Exists([c], f(c) == r), *reasons)


@pytest.mark.parametrize("fixes_none", [True, False])
def test_rows_that_pair_off_are_even_in_number(fixes_none):
    mate = z3.Function("mate", ROWS.sort, ROWS.sort)
    pairs = Statement("", [r], And(mate(mate(r)) == r, Implies(fixes_none, mate(r) != r)))
    prover = prover_with(pairs)

    def leader(row):
        return If(ROWS.number(row) < ROWS.number(mate(row)), row, mate(row))

    def show_even():
        leaders = Sum("", "leaders", [], ROWS, lambda row: If(leader(row) == row, 1, 0))
        prover.define(leaders.definition)
        reasons = prover.given(pairs), prover.given(ROWS.each)
        halved = equal_classes(
            prover, leaders, leader, lambda row: [row, mate(row)], z3.BoolVal(True), *reasons
        )
        prover.show("even", [], ROWS.count % 2 == 0, halved)

    if fixes_none:
        show_even()
    else:
        with pytest.raises(ProofError, match="a leader's class has 2 rows"):
            show_even()

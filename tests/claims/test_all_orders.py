"""A claim is `proved` only by a proof of its own goal, and only if that goal says what it says."""

from dataclasses import replace

import pytest
import z3
from z3 import And, Implies, Not

from drsp_alg.claims.all_orders.establish import prove
from drsp_alg.claims.all_orders.goal import Goal, Statement, define
from drsp_alg.claims.all_orders.identity import Identity
from drsp_alg.claims.all_orders.lemmas import inner_product
from drsp_alg.claims.all_orders.lemmas.counting import COLUMNS, ROWS
from drsp_alg.claims.all_orders.proofs import operator_proofs, theorem_proofs
from drsp_alg.claims.all_orders.prover import Fact, Proof, directly
from drsp_alg.claims.model import Cases, Control, claim
from drsp_alg.claims.registry import select
from drsp_alg.claims.runner import run_claim
from drsp_alg.matrices.expression import Expression

LEMMA_5_I, LEMMA_5_IV, PROP_5, THEOREM = select(["lemma-5.i", "lemma-5.iv", "prop-5", "theorem-1"])
MATCHES = operator_proofs.A_SEMI.formula
SUCCEEDS = inner_product.succeeds()


def problem(declared, **changes):
    proof = prove(replace(declared, **changes))
    assert not proof.is_complete
    (only,) = proof.problems
    return only


def concluding(goal, formula, **changes):
    return replace(goal, conclusions=[Statement("the goal", [], formula)], **changes)


ORDER_8_IS_IMPOSSIBLE = concluding(THEOREM.goal, Implies(SUCCEEDS, ROWS.count != 8), exhibits=())


def test_the_theorem_is_proved_from_definition_1_with_no_outside_step():
    proof = prove(THEOREM)
    assert (proof.is_complete, proof.outside, proof.uses) == (True, (), ())
    assert proof.steps[-4:-3] == proof.goal[:1] == ("if the signs succeed, the order is at most 8",)


def test_a_fact_made_by_hand_does_not_make_order_8_impossible():
    def forged(prover):
        return prover.conclude(Fact(prover))

    assert "this prover has made" in problem(THEOREM, goal=ORDER_8_IS_IMPOSSIBLE, proof=forged)


def test_generalising_over_the_order_does_not_make_order_8_impossible():
    def overreaching(prover):
        positive = prover.given(ROWS.each).at(ROWS.member(0))
        every = prover.show("any number is positive", [ROWS.count], ROWS.count > 0, positive)
        return prover.conclude(every.at(0))

    found = problem(THEOREM, goal=ORDER_8_IS_IMPOSSIBLE, proof=overreaching)
    assert "cannot generalise over rows" in found


@pytest.mark.parametrize("formula", [ROWS.count < 8, z3.BoolVal(False)])
def test_a_hypothesis_that_excludes_order_8_does_not_make_it_impossible(formula):
    small = Statement("small", [], formula)
    goal = replace(ORDER_8_IS_IMPOSSIBLE, hypotheses=[small])
    found = problem(THEOREM, goal=goal, proof=lambda prover: prover.conclude(prover.given(small)))
    assert found == "a hypothesis is false on a case of the claim: small"


@pytest.mark.parametrize(
    ("vacuous", "complaint"),
    [
        (z3.BoolVal(True), "holds where the checker fails"),
        (Implies(And(SUCCEEDS, Not(SUCCEEDS)), ROWS.count != 8), "no case meets a premise"),
        (Not(And(SUCCEEDS, ROWS.count > 8, ROWS.count < 8)), "holds where the checker fails"),
    ],
)
def test_a_vacuous_goal_proves_nothing(vacuous, complaint):
    goal = concluding(THEOREM.goal, vacuous)
    assert complaint in problem(THEOREM, goal=goal, proof=lambda prover: prover.conclude())


def test_the_theorem_is_not_proved_without_its_last_step():
    def unfinished(prover):
        return inner_product.criterion(prover, inner_product.places(prover)).necessary

    assert problem(THEOREM, proof=unfinished) == "the proof does not end in the claim's goal"


def test_the_theorem_is_not_proved_by_the_proof_of_another_claim(monkeypatch):
    monkeypatch.setattr("drsp_alg.claims.all_orders.prover.WORK_LIMIT", 100_000)
    assert "instead of proving" in problem(THEOREM, proof=LEMMA_5_I.proof)
    attached = run_claim(replace(THEOREM, goal=LEMMA_5_I.goal, proof=LEMMA_5_I.proof))
    assert (attached.evidence, attached.problems) == (
        "exhaustive",
        ["the goal is that of lemma-5.i"],
    )


@pytest.mark.parametrize(
    ("name", "source", "complaint"),
    [
        ("theorem-1", "lemma-5.i", "broke down"),
        ("prop-2.i", "lemma-5.i", "a hypothesis is false on a case"),
        ("prop-5", "lemma-6", "fails where the checker passes"),
        ("lemma-6", "remark-5", "holds where the checker fails"),
    ],
)
def test_the_cases_expose_a_copy_of_another_claims_goal(name, source, complaint, monkeypatch):
    monkeypatch.setattr("drsp_alg.claims.all_orders.establish.CLAIMS", ())
    (own,), (other,) = select([name]), select([source])
    assert complaint in problem(own, goal=replace(other.goal), proof=other.proof)


@pytest.mark.parametrize(("name", "source"), [("prop-6.i", "prop-6.ii"), ("lemma-6", "prop-5")])
def test_a_copy_is_refused_where_the_cases_cannot_tell(name, source):
    (own,), (other,) = select([name]), select([source])
    found = problem(own, goal=replace(other.goal), proof=other.proof)
    assert found == f"the goal is that of {source}"


@pytest.mark.parametrize(("name", "left_out"), [("prop-4", 0), ("prop-4", 1), ("prop-5", 0)])
def test_the_control_misses_a_main_conclusion_that_is_left_out(name, left_out):
    (own,) = select([name])
    others = [each for k, each in enumerate(own.goal.conclusions) if k != left_out]
    found = problem(own, goal=replace(own.goal, conclusions=others))
    assert "holds where the checker fails" in found


def test_the_theorem_is_more_than_that_the_matrix_is_square():
    goal = concluding(THEOREM.goal, COLUMNS.count >= ROWS.count)
    found = problem(THEOREM, goal=goal, proof=lambda p: p.conclude(p.given(inner_product.SQUARE)))
    assert "fails where the checker passes" in found


def test_the_theorem_is_more_than_its_case_of_order_16():
    goal = concluding(THEOREM.goal, Implies(SUCCEEDS, ROWS.count != 16))
    assert "holds where the checker fails" in problem(THEOREM, goal=goal)


SMALL = define("the order is small", "small", [], ROWS.count <= 16)


@pytest.mark.parametrize(
    "bound",
    [ROWS.count <= 16, ROWS.count < 10**6, z3.Or(ROWS.count < 9, ROWS.count == 16), SMALL()],
)
def test_a_hypothesis_may_not_bound_the_order_beyond_the_cases(bound):
    hypotheses = [*PROP_5.goal.hypotheses, Statement("small", [], bound)]
    goal = replace(PROP_5.goal, hypotheses=hypotheses, definitions=[SMALL])
    assert "says nothing of large orders" in problem(PROP_5, goal=goal)


def test_nor_may_the_premise_of_a_conclusion():
    first, *others = PROP_5.goal.conclusions
    bounded = replace(first, body=Implies(ROWS.count <= 16, first.body))
    found = problem(PROP_5, goal=replace(PROP_5.goal, conclusions=[bounded, *others]))
    assert found == f"the goal says nothing of large orders in: {first.text}"


def test_a_record_made_by_hand_is_no_proof():
    record = Proof("z3", ("axiom",), ("step",), (), ())
    assert "does not end in" in problem(LEMMA_5_I, proof=lambda prover: record)


@pytest.mark.parametrize("missing", ["goal", "proof"])
def test_a_goal_and_a_proof_need_each_other(missing):
    assert "needs a goal with a proof" in problem(LEMMA_5_I, **{missing: None})
    assert prove(replace(LEMMA_5_I, goal=None, proof=None)) is None


def renamed(formula):
    other = z3.Const("other", formula.var_sort(0))
    return z3.ForAll([other], z3.substitute_vars(formula.body(), other))


@pytest.mark.parametrize(
    "disguise",
    [
        lambda formula: And(formula, True),
        lambda formula: Not(Not(formula)),
        lambda formula: And(MATCHES, Implies(MATCHES, formula)),
        renamed,
    ],
)
def test_a_goal_may_not_assume_its_conclusion(disguise):
    disguised = disguise(LEMMA_5_I.goal.conclusions[0].formula)
    goal = replace(LEMMA_5_I.goal, hypotheses=[Statement("more", [], disguised)])
    assert "assumes its own conclusion" in problem(LEMMA_5_I, goal=goal)


def test_a_goal_that_says_less_than_the_checker_is_refused():
    A = operator_proofs.A
    rows_only = z3.ForAll([operator_proofs.i], A.to(A.to(operator_proofs.i)) == operator_proofs.i)
    found = problem(LEMMA_5_I, goal=concluding(LEMMA_5_I.goal, rows_only))
    assert "holds where the checker fails" in found


def test_an_example_must_be_found():
    sixteen = Statement("signs can succeed at order 16", [], And(SUCCEEDS, ROWS.count == 16))
    found = problem(THEOREM, goal=replace(THEOREM.goal, exhibits=[sixteen]))
    assert found == "no case shows that signs can succeed at order 16"


def test_running_out_of_memory_is_no_verdict_on_the_proof():
    def greedy(prover):
        raise MemoryError

    with pytest.raises(MemoryError):
        prove(replace(LEMMA_5_I, proof=greedy))


def test_unknown_is_no_proof(monkeypatch):
    monkeypatch.setattr(z3.Solver, "check", lambda self: z3.unknown)
    assert "answered unknown" in problem(THEOREM)


def test_the_theorem_needs_all_15_blocks(monkeypatch):
    blocks = theorem_proofs.corner_refutation()
    monkeypatch.setattr(theorem_proofs, "corner_refutation", lambda: blocks[1:])
    assert "14 blocks" in problem(THEOREM)


def test_the_theorem_needs_the_right_rule_of_signs(monkeypatch):
    monkeypatch.setattr("drsp_alg.claims.all_orders.prover.WORK_LIMIT", 100_000)
    monkeypatch.setattr(inner_product, "odd", lambda *at, odd=inner_product.odd: Not(odd(*at)))
    assert "odd number of minus signs" in problem(THEOREM)


def test_lemma_5_iv_as_printed_is_not_provable():
    o = operator_proofs
    printed = o.equal(o.A @ o.B, o.B @ o.A) == o.SEMI_COOPERATE
    found = problem(LEMMA_5_IV, goal=concluding(LEMMA_5_IV.goal, printed), proof=directly)
    assert "answered sat" in found


def positive(goal, **options):
    cases = Cases("numbers", lambda n: [(n,)], (1, 2, 3))
    control = Control("negatives", alter=lambda n: (-n,))
    return claim("x", "", cases, control=control, goal=goal, **options)(lambda n: n > 0)


def test_rounding_does_not_make_hypotheses_consistent():
    n, tiny = z3.Reals("n tiny")
    both = Statement("tiny is 0 and is not", [], And(tiny == 0, tiny > 0))
    goal = Goal([both], [Statement("n > 0", [], n > 0)], lambda n: {"n": n, "tiny": 1e-12})
    assert "only up to rounding" in problem(positive(goal, proof=directly))


def test_a_goal_must_cover_the_largest_cases_too():
    at_most_8 = Statement("small", [], ROWS.count <= 8)
    goal = replace(THEOREM.goal, hypotheses=[at_most_8])
    assert "false on a case" in problem(
        THEOREM, goal=goal, proof=lambda p: p.conclude(p.given(at_most_8))
    )


A, B = (Expression.symbol(name) for name in "ab")


def binomial(middle):
    """(a + b)^2 with this coefficient of a b, as an identity; the cases are (a, b, middle)."""
    cases = Cases("numbers", lambda n: [(n, n + 1, 2)], (1, 2, 3))
    control = Control("no middle term", alter=lambda a, b, _: (a, b, 0))

    def equations(a, b, k):
        return {"the square": [((A + B) * (A + B), A * A + Expression.number(k) * A * B + B * B)]}

    goal = Identity(
        ["a, b real"], lambda: [(0, 0, middle)], equations, lambda a, b, _: {"a": a, "b": b}
    )
    declare = claim("x", "", cases, control=control, goal=goal)
    return declare(lambda a, b, k: (a + b) ** 2 == a * a + k * a * b + b * b)


def test_an_identity_is_expanded():
    proof = prove(binomial(2))
    assert (proof.is_complete, proof.steps, proof.goal) == (True, *[("the square",)] * 2)
    assert problem(binomial(3)) == "the two sides differ in: the square"


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"instances": list}, "none of the instances"),
        (
            {"equations": lambda a, b, k: {"one case": [(Expression.number(a),) * 2]}},
            "none of the instances",
        ),
        ({"equations": lambda *case: {"nothing": []}}, "no equation"),
        ({"equations": lambda *case: {}}, "holds where the checker fails"),
        ({"equations": lambda *case: {"a = a": [(A, A)]}}, "holds where the checker fails"),
    ],
)
def test_an_identity_is_tied_to_its_claim(changes, complaint):
    true = binomial(2)
    assert complaint in problem(true, goal=replace(true.goal, **changes))

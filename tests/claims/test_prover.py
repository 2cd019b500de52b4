"""The rules of inference: what they allow, and each misuse that they must refuse."""

import copy
from dataclasses import replace

import pytest
import z3
from z3 import And, Exists, If, Implies, Not

from drsp_alg.claims.all_orders import prover as rules
from drsp_alg.claims.all_orders.goal import Definition, Goal, Statement, define, recursion
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import ProofError

Thing = z3.DeclareSort("Thing")
f = z3.Function("f", Thing, Thing)
x, y, top = z3.Consts("x y top", Thing)
k, m = z3.Ints("k m")
g = z3.Function("g", z3.IntSort(), z3.IntSort())
FALSE = z3.BoolVal(False)

INVOLUTION = Statement("f is an involution", [x], f(f(x)) == x)
FIXED = Statement("f fixes top", [], f(top) == top)
INJECTIVE = Statement("f is injective", [x, y], Implies(f(x) == f(y), x == y))
GOAL = Goal([INVOLUTION, FIXED], [INJECTIVE], dict)


@pytest.fixture
def prover():
    return Prover(GOAL)


def test_a_proof_lists_its_steps(prover):
    involution = prover.given(INVOLUTION)
    step = prover.show("a step", [x, y], INJECTIVE.body, involution.at(x), involution.at(y))
    assert prover.steps_to(prover.conclude(step)) == ("a step", "f is injective")


def test_a_false_step_is_no_proof(prover):
    with pytest.raises(ProofError, match="answered sat instead of proving: f moves everything"):
        prover.show("f moves everything", [x], f(x) != x, *prover.everything_given())


def test_a_step_has_only_the_reasons_that_it_names(prover):
    with pytest.raises(ProofError, match="answered sat"):
        prover.show("f fixes top", [], FIXED.body, prover.given(INVOLUTION))


def test_the_limit_is_on_work_and_running_out_is_no_proof(prover, monkeypatch):
    monkeypatch.setattr(rules, "WORK_LIMIT", 1)
    with pytest.raises(ProofError, match="answered unknown"):
        prover.conclude(prover.given(INVOLUTION))


@pytest.mark.parametrize(
    "forge",
    [
        lambda prover: Fact(prover),
        lambda prover: Fact(prover).at(),
        lambda prover: copy.copy(prover.given(FIXED)),
        lambda prover: replace(prover.given(FIXED)),
        lambda prover: Statement("anything", [], FALSE),
        lambda prover: FALSE,
    ],
)
def test_a_fact_made_by_hand_is_no_reason(prover, forge):
    with pytest.raises(ProofError, match="a fact that this prover has made"):
        prover.show("f fixes top", [], FIXED.body, forge(prover))


def test_a_fact_of_another_proof_is_no_reason(prover):
    absurd = Statement("anything", [], FALSE)
    foreign = Prover(Goal([absurd], [INJECTIVE], dict)).given(absurd)
    with pytest.raises(ProofError, match="a fact that this prover has made"):
        prover.conclude(foreign)


def test_only_the_goal_has_hypotheses(prover):
    with pytest.raises(ProofError, match="not a hypothesis"):
        prover.given(Statement("anything", [], FALSE))


def test_no_generalising_over_a_constant_of_the_hypotheses(prover):
    with pytest.raises(ProofError, match="cannot generalise over top"):
        prover.show("f fixes everything", [top], f(top) == top, prover.given(FIXED))
    with pytest.raises(ProofError, match="cannot generalise over top"):
        prover.induct("f fixes everything", [k, top], f(top) == top, prover.given(FIXED))


def test_a_conclusion_does_not_generalise_over_one_either():
    prover = Prover(Goal([FIXED], [Statement("f fixes everything", [top], FIXED.body)], dict))
    with pytest.raises(ProofError, match="answered sat"):
        prover.conclude(prover.given(FIXED))


def test_no_generalising_over_what_a_definition_or_a_choice_mentions(prover):
    image = define("the image of x", "image", [], f(x))
    with pytest.raises(ProofError, match="cannot generalise over x"):
        prover.show("f is constant", [x], image() == f(x), prover.define(image))
    pick, chosen = prover.choose("pick", [], z3.Const("z", Thing), z3.Const("z", Thing) == y)
    for constant in y, pick():
        with pytest.raises(ProofError, match="cannot generalise"):
            prover.show("all things are one", [constant], pick() == y, chosen.at(y))


@pytest.mark.parametrize("variables", [[f(x)], [x, x], [z3.IntVal(0)]])
def test_variables_are_different_constants(prover, variables):
    with pytest.raises(ProofError, match="different constants"):
        prover.show("true", variables, x == x)


def test_an_instance_may_leave_a_variable_general(prover):
    injective = prover.show("injective", [x, y], INJECTIVE.body, prover.given(INVOLUTION))
    only_top = Not(Exists([y], And(f(y) == f(top), y != top)))
    prover.show("only top has its image", [], only_top, injective.at(top, ...))
    with pytest.raises(ProofError, match="answered sat"):
        prover.show("only top has its image", [], only_top, injective.at(top, x))


@pytest.mark.parametrize(
    ("definition", "complaint"),
    [
        (define("", "f", [x], x), "has a meaning already"),
        (define("", "top", [], x), "has a meaning already"),
        (define("", "g", [k], g(k) + 1), "circular"),
        (recursion("", "g", [k], g(1), lambda previous: previous() + 1), "circular"),
        (recursion("", "g", [k], k, lambda previous: previous()), "start from the integer 0"),
        (recursion("", "g", [k], z3.IntVal(0), lambda _: g(k + 1) + 1), "does not go down"),
        (recursion("", "g", [k], z3.IntVal(0), lambda _: g(g(k)) + 1), "does not go down"),
        (Definition("", g, (k + k,), k), "different constants"),
        (Definition("", (k + m).decl(), (k, m), k), "not a function of just these"),
        (Definition("", g, (k,), z3.Q(1, 2)), "has values in Int"),
        (recursion("", "g", [k], z3.IntVal(0), lambda g: g() + z3.Q(1, 2)), "has values in Int"),
    ],
)
def test_a_definition_that_could_add_an_assumption_is_refused(prover, definition, complaint):
    with pytest.raises(ProofError, match=complaint):
        prover.define(definition)


def test_no_function_is_defined_twice_or_after_its_use(prover):
    prover.define(define("", "h", [k], g(k) + 1))
    for name in "g", "h":
        with pytest.raises(ProofError, match="has a meaning already"):
            prover.define(define("", name, [k], k))


def test_a_symbol_of_the_conclusion_cannot_be_defined_to_suit():
    prover = Prover(Goal([], [INJECTIVE], dict))
    with pytest.raises(ProofError, match="has a meaning already"):
        prover.define(define("", "f", [x], x))
    with pytest.raises(ProofError, match="has a meaning already"):
        prover.choose("f", [x], y, y == x)


def test_a_choice_is_new_and_promises_nothing_when_there_is_no_member(prover):
    with pytest.raises(ProofError, match="has a meaning already"):
        prover.choose("g", [k], m, m > g(k))
    _, chosen = prover.choose("pick", [], y, y != y)
    with pytest.raises(ProofError, match="answered sat"):
        prover.show("anything", [], FALSE, chosen)


def test_terms_that_could_hide_an_assumption_are_refused(prover):
    looping = z3.RecFunction("looping", z3.IntSort(), z3.IntSort())
    z3.RecAddDefinition(looping, [k], looping(k) + 1)
    array = z3.ArrayRef(z3.Z3_mk_as_array(g.ctx_ref(), g.ast))  # older z3 has no AsArray
    hidden = [looping(0) != looping(0) + 0, array[0] == 0, z3.Lambda([k], k)[0] == 0]
    for term in [*hidden, z3.Var(0, z3.BoolSort()), z3.Bool("p", z3.Context())]:
        with pytest.raises(ProofError, match=r"outside|without its quantifier|main context"):
            prover.show("anything", [], term)


def test_induction_proves_what_z3_alone_does_not(prover, monkeypatch):
    monkeypatch.setattr(rules, "WORK_LIMIT", 50_000)
    double = recursion("", "double", [k], z3.IntVal(0), lambda previous: previous() + 2)
    equations = prover.define(double)
    with pytest.raises(ProofError, match="instead of proving"):
        prover.show("2 k", [k], Implies(k >= 0, double(k) == 2 * k), equations)
    law = prover.induct("2 k", [k], double(k) == 2 * k, equations.at(k))
    prover.show("at 1000", [], double(1000) == 2000, law.at(1000))
    with pytest.raises(ProofError, match="answered sat"):
        prover.show("below 0", [], double(-1) == -2, law.at(-1))


def test_induction_may_assume_other_values_of_the_other_variables(prover):
    shifted = recursion("", "shifted", [k, m], m, lambda previous: previous(m + 1))
    arguments = "k + m", [k, m], shifted(k, m) == k + m, prover.define(shifted).at(k, m)
    with pytest.raises(ProofError, match="from k to k"):
        prover.induct(*arguments)
    prover.induct(*arguments, also_at=[[m + 1]])


@pytest.mark.parametrize(
    ("variables", "body", "also_at", "complaint"),
    [
        ([k], k > 0, [], r"\(at 0\)"),
        ([k], k < 5, [], "from k to k"),
        ([k, m], If(k == 0, True, m == k), [[k + 1]], "from k to k"),
        ([x], x == x, [], "over an integer"),
    ],
)
def test_induction_needs_its_start_and_its_step(prover, variables, body, also_at, complaint):
    with pytest.raises(ProofError, match=complaint):
        prover.induct("false", variables, body, also_at=also_at)


def test_a_proof_must_end_in_the_goal(prover):
    step = prover.show("onto", [x], Exists([y], f(y) == x), prover.given(INVOLUTION).at(x))
    for end in step, None, Fact(prover):
        with pytest.raises(ProofError, match="does not end in the claim's goal"):
            prover.steps_to(end)

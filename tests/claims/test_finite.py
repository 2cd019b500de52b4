"""The evaluator of formulas, against z3's own reading of them."""

from fractions import Fraction
from itertools import product
from random import Random

import pytest
import z3
from z3 import And, Exists, ForAll, If, Implies, Not, Or, Xor

from drsp_alg.claims.all_orders.finite import Evaluator
from drsp_alg.claims.all_orders.goal import Goal, Statement, define, recursion
from drsp_alg.claims.all_orders.syntax import ProofError

Thing = z3.DeclareSort("Thing")
f = z3.Function("f", Thing, Thing, Thing)
weight = z3.Function("weight", Thing, z3.IntSort())
x, y = z3.Consts("x y", Thing)
k, m, n = z3.Ints("k m n")
THINGS = z3.Consts("t0 t1 t2", Thing)


def holds(formula, model, *definitions):
    evaluator = Evaluator(Goal([], [], dict, definitions))
    evaluator.enter(model)
    return evaluator.holds(Statement("", [], formula))


def random_formula(random, depth, things, numbers):
    def thing(depth):
        return f(thing(depth - 1), thing(depth - 1)) if depth else random.choice(things)

    def number(depth):
        if not depth:
            return random.choice([*numbers, weight(thing(random.randrange(2)))])
        a, b = number(depth - 1), number(0)
        return random.choice([a + b, a - b, -a, 2 * a, a / 2, a % 3, If(a < b, a, b)])

    def inner(more_things=(), more_numbers=()):
        return random_formula(random, depth - 1, [*things, *more_things], [*numbers, *more_numbers])

    if not depth:
        a, b = number(1), number(1)
        return random.choice([thing(1) == thing(0), thing(0) != thing(1), a <= b, a > b, a == b])
    u, v = z3.Consts(f"u{depth} v{depth}", Thing)
    i, j = z3.Ints(f"i{depth} j{depth}")
    bounds = And(i > -2, i <= 2, And(i <= j, j < 3))
    forms = [
        lambda: random.choice([And, Or, Xor, Implies])(inner(), inner()),
        lambda: Not(inner()) == inner(),
        lambda: random.choice([ForAll, Exists])([u, v], inner([u, v])),
        lambda: ForAll([i, u, j], Implies(bounds, inner([u], [i, j]))),
        lambda: Exists([i, j], And(bounds, inner([], [i, j]))),
    ]
    return random.choice(forms)()


@pytest.mark.parametrize("seed", range(60))
def test_the_evaluator_and_z3_agree_on_random_formulas(seed):
    random = Random(seed)
    table = {pair: random.randrange(3) for pair in product(range(3), repeat=2)}
    weights = [random.randrange(-3, 4) for _ in range(3)]
    model = {"Thing": range(3), "f": lambda *pair: table[pair], "weight": weights.__getitem__}
    formula = random_formula(random, 2, THINGS, [z3.IntVal(1)])
    value = holds(formula, model | {"t0": 0, "t1": 1, "t2": 2})

    solver = z3.Solver()
    solver.add(z3.Distinct(*THINGS), ForAll([x], Or(*(x == t for t in THINGS))))
    solver.add(*(f(THINGS[a], THINGS[b]) == THINGS[c] for (a, b), c in table.items()))
    solver.add(*(weight(t) == w for t, w in zip(THINGS, weights, strict=True)))
    assert solver.check(formula != value) == z3.unsat


def test_defined_functions_come_from_their_definitions_and_not_from_the_model():
    power = recursion("", "power", [k, m], z3.IntVal(1), lambda previous: m * previous(m))
    less = define("", "less", [k, m], power(k, m) - m)
    model = {"power": lambda k, m: 0, "less": lambda k, m: 0}
    assert holds(And(power(3, 2) == 8, less(2, 5) == 20), model, power, less)
    with pytest.raises(ProofError, match="not defined at -1"):
        holds(power(-1, 2) == 1, model, power)


def test_reals_are_exact_unless_they_are_floats():
    a = z3.Real("a")
    assert holds(3 * a == 1, {"a": Fraction(1, 3)})
    assert not holds(a == 0, {"a": Fraction(1, 10**12)})
    assert holds(a * a == 2, {"a": 2**0.5})


@pytest.mark.parametrize(
    ("formula", "model", "complaint"),
    [
        (ForAll([k], k < n), {"n": 9}, "must begin with their bounds"),
        (ForAll([k], Implies(k >= 0, k < n)), {"n": 9}, "a lower and an upper bound"),
        (ForAll([k], Implies(And(k >= 0, k < k + 1), k < n)), {"n": 9}, "an upper bound"),
        (Exists([z3.Real("a")], z3.Real("a") > 0), {}, "over the reals"),
        (ForAll([x], x != x), {"Thing": []}, "is empty"),
        (ForAll([x, y], f(x, x) != y), {"Thing": [0], "f": lambda a, b: 1}, "which is no Thing"),
        (And(n > 0, z3.Bool("n")), {"n": 1}, "both called n"),
        (1 / n == 0, {"n": -2}, "divided by -2"),
    ],
)
def test_what_cannot_be_evaluated_exactly_is_refused(formula, model, complaint):
    with pytest.raises(ProofError, match=complaint):
        holds(formula, model)

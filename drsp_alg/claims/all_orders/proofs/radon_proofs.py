"""The bound on the number of orthogonal columns, for every order and every number of operators.

The n operators are those of all columns but column 0. A number u below 2^n is the vector of its
bits in GF(2)^n, and selects a product of the operators.
"""

import z3
from z3 import And, ForAll, If, Implies, Not, Xor

from drsp_alg.claims.all_orders.goal import Goal, Model, Statement, recursion
from drsp_alg.claims.all_orders.lemmas.binary_digits import (
    Digits,
    below,
    bit,
    j,
    k,
    power,
    run,
    u,
    v,
    xor,
)
from drsp_alg.claims.all_orders.lemmas.operator_products import (
    LENGTH,
    GeneratorList,
    Products,
    listed,
    n,
    r,
)
from drsp_alg.claims.all_orders.lemmas.signed_maps import NOTATION, Operator, family_model, unknown
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import Term
from drsp_alg.claims.columns import Columns


def _M(k: Term) -> Operator:
    return unknown("M", k)


def _matches(M: Operator, row: Term) -> Term:
    """Definition 3, at one row."""
    there = M.to(row)
    return And(there != row, M.to(there) == row, M.negates(row) != M.negates(there))


_MATCHING = Statement(
    "M_1 to M_n are matching operators", [k, r], Implies(listed(k), _matches(_M(k), r))
)
_COOPERATING = Statement(
    "they cooperate: the product of any two is a matching operator",
    [k, j, r],
    Implies(And(listed(k), listed(j), k != j), _matches(_M(k) @ _M(j), r)),
)

_LIST = GeneratorList("the operators", lambda k, row: _M(k).to(row))
product = _LIST.product
negates = recursion(
    "a product negates a row if an odd number of its factors do so along the row's path",
    "negates",
    [k, u, r],
    z3.BoolVal(False),
    lambda previous: Xor(previous(u, r), And(bit(k, u), _M(k).negates(product(k, u, r)))),
)
weight = recursion(
    "w is the number of factors",
    "weight",
    [k, u],
    z3.IntVal(0),
    lambda previous: previous(u) + If(bit(k, u), 1, 0),
)
triangle = recursion(
    "q is the parity of w(w+1)/2, the sum 1 + 2 + ... + w",
    "triangle",
    [k],
    z3.IntVal(0),
    lambda previous: previous() + k + 1,
)


def _q(k: Term, u: Term) -> Term:
    return triangle(weight(k, u)) % 2 == 1


def _squares_to_sign(k: Term, u: Term, row: Term) -> Term:
    there = product(k, u, row)
    return And(
        product(k, u, there) == row, Xor(negates(k, u, row), negates(k, u, there)) == _q(k, u)
    )


def _fixes(u: Term) -> Term:
    """Product u lies in the stabiliser of row r: it sends the row to itself or its negative."""
    return And(below(n, u), product(n, u, r) == r)


def _model(S: Columns) -> Model:
    operators = list(S.operators()[1:])
    return {"Row": range(len(S[0])), "n": len(operators), **family_model("M", operators)}


RADON_BOUND = Goal(
    [LENGTH, _MATCHING, _COOPERATING],
    [
        Statement(
            "the product of any w of the operators squares to (-1)^q",
            [u, r],
            Implies(below(n, u), _squares_to_sign(n, u, r)),
        ),
        Statement(
            "the products that leave a row in its place form a subspace of GF(2)^n on which q is 0",
            [r, u],
            Implies(
                _fixes(u),
                And(Not(_q(n, u)), ForAll([v], Implies(_fixes(v), _fixes(xor(n, u, v))))),
            ),
        ),
    ],
    _model,
    definitions=[power, run, xor, product, negates, weight, triangle],
    uses=(*NOTATION, "prop-1", "remark-3.ii", "lemma-4.i"),
    outside=[
        "A row whose stabiliser has dimension d, at most v, has an orbit of 2^(n - d) rows, one "
        "for each coset; and the orbits divide the rows among them."
    ],
)


def _anticommute(prover: Prover) -> Fact:
    """About k, j, r."""
    matching, cooperating = prover.given(_MATCHING), prover.given(_COOPERATING)
    one_way, other_way = _M(k) @ _M(j), _M(j) @ _M(k)
    there = one_way.to(r)
    return prover.show(
        "two of the operators move the rows alike in either order, with opposite signs",
        [k, j, r],
        Implies(
            And(listed(k), listed(j)),
            And(there == other_way.to(r), (one_way.negates(r) != other_way.negates(r)) == (k != j)),
        ),
        *(cooperating.at(k, j, r), matching.at(j, there), matching.at(k, _M(j).to(there))),
    )


def _squares(products: Products, anticommute: Fact) -> Fact:
    """About k, u, r."""
    prover = products.prover
    signs, weights = prover.define(negates), prover.define(weight)
    there, first = product(k, u, r), _M(j).to(r)
    after = Xor(negates(k, u, r), _M(j).negates(there))
    before = Xor(_M(j).negates(r), negates(k, u, first))
    crossing = prover.induct(
        "moving another operator past a product of w factors changes the sign w times",
        [k, j, u, r],
        Implies(
            And(k <= j, j < n),
            And(weight(k, u) >= 0, Xor(after, before) == (weight(k, u) % 2 == 1)),
        ),
        *(signs.at(k, u, r), signs.at(k, u, first), weights.at(k, u), products.meaning.at(k, u, r)),
        *(products.passes.at(k, j, u, r), anticommute.at(k, j, there)),
    )
    further = _M(k).to(there)
    return prover.induct(
        "so one more factor changes the sign of the square w + 1 times, as it squares to -I itself",
        [k, u, r],
        Implies(k <= n, _squares_to_sign(k, u, r)),
        *(fact.at(k, u, row) for fact in (signs, products.meaning) for row in (r, there, further)),
        *(weights.at(k, u), prover.define(triangle).at(weight(k, u))),
        *(crossing.at(k, k, u, there), products.passes.at(k, k, u, there)),
        *(prover.given(_MATCHING).at(k, row) for row in (r, there)),
    )


def radon_bound(prover: Prover) -> Fact:
    anticommute, digits, length = _anticommute(prover), Digits(prover), prover.given(LENGTH)
    products = Products(digits, _LIST, prover.given(_MATCHING).at, anticommute.at)
    squares = _squares(products, anticommute)
    closed = prover.show(
        "if products u and v leave a row in its place, so does product u xor v",
        [r, u, v],
        Implies(And(_fixes(u), _fixes(v)), _fixes(xor(n, u, v))),
        *(products.composes.at(n, u, v, r), digits.xor_below.at(n, n, u, v), length),
    )
    return prover.conclude(squares.at(n, u, r), closed.at(r, u, ...), length)

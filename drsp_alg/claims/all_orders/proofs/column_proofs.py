"""Proposition 1 and Remarks 1 and 3: what orthogonal columns are like, at every order."""

from collections.abc import Callable, Sequence

import z3
from z3 import And, Exists, ForAll, If, Implies, Xor

from drsp_alg.claims.all_orders.goal import Goal, Model, Statement, define
from drsp_alg.claims.all_orders.lemmas import inner_product
from drsp_alg.claims.all_orders.lemmas.counting import COLUMNS, ROWS, Sum
from drsp_alg.claims.all_orders.lemmas.inner_product import (
    DEFINITIONS,
    PAIRWISE_ORTHOGONAL,
    PERMUTED,
    SEMI_ORTHOGONAL,
    Column,
    Symbol,
    alike,
    block,
    c,
    coefficient,
    criterion,
    d,
    minus,
    orthogonal,
    permutes,
    places,
    r,
    s,
    sign,
    symbol,
    x,
)
from drsp_alg.claims.all_orders.lemmas.signed_maps import (
    IDENTITY,
    equal,
    family_model,
    inverse_of,
    matching,
    unknown,
)
from drsp_alg.claims.all_orders.proofs.operator_proofs import COOPERATION
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import Term
from drsp_alg.claims.columns import Column as Entries
from drsp_alg.claims.columns import apply, plain
from drsp_alg.groups.operators import Scattered

u, v, left = z3.Consts("u v left", Column)

PROP_1 = Goal(
    [*ROWS.hypotheses, PERMUTED],
    [
        Statement(
            "columns u and v are orthogonal iff, wherever u in row r and v in row s have one "
            "symbol, r and s differ, they have the other symbol crosswise too, and an odd number "
            "of the four are negative",
            [],
            orthogonal(u, v) == ForAll([r, s], block(r, s, u, v)),
        )
    ],
    lambda *columns: {**inner_product.model(columns), "u": 0, "v": 1},
    definitions=DEFINITIONS,
)


def prop_1(prover: Prover) -> Fact:
    necessary, sufficient = criterion(prover, places(prover))
    return prover.conclude(
        necessary.at(..., ..., u, v), sufficient.at(u, v), prover.given(PERMUTED)
    )


REMARK_1_II = Goal(
    [*ROWS.hypotheses, PERMUTED, PAIRWISE_ORTHOGONAL],
    [SEMI_ORTHOGONAL],
    inner_product.model,
    definitions=DEFINITIONS,
    outside=["Counted by the checker, the ordered type has several signings at 4 and none at 16."],
)


def remark_1_ii(prover: Prover) -> Fact:
    necessary, _ = criterion(prover, places(prover))
    return prover.conclude(
        necessary.at(r, s, c, d), prover.given(PERMUTED), prover.given(PAIRWISE_ORTHOGONAL).at(c, d)
    )


second_half = z3.Function("second_half", Symbol, z3.BoolSort())
lower = z3.Bool("lower")


def _is_lower(row: Term) -> Term:
    return 2 * ROWS.number(row) >= ROWS.count


def _is_right(column: Term) -> Term:
    return 2 * COLUMNS.number(column) >= COLUMNS.count


QUARTERS = Statement(
    "as a_(r xor c) is, the symbol at (r, c) is of the second half iff just one of r and c is",
    [r, c],
    second_half(symbol(r, c)) == Xor(_is_lower(r), _is_right(c)),
)
HALF_COEFFICIENT = Sum(
    "in a block, a coefficient sums the terms of the upper, or of the lower, half of the rows",
    "the coefficient in a block",
    [lower, r, c, d],
    ROWS,
    lambda t: If(And(_is_lower(t) == lower, alike(r, t, c, d)), sign(t, c, d), 0),
)
_ONE_SIDE = _is_right(c) == _is_right(d)
REMARK_1_III = Goal(
    [*ROWS.hypotheses, *COLUMNS.hypotheses, QUARTERS, PAIRWISE_ORTHOGONAL],
    [
        Statement(
            "in each of the four blocks of half the order, any two columns are orthogonal",
            [lower, r, c, d],
            Implies(And(c != d, _ONE_SIDE), HALF_COEFFICIENT(lower, r, c, d) == 0),
        )
    ],
    lambda S: {**inner_product.model(S), "second_half": lambda x: 2 * (x - 1) >= len(S)},
    definitions=[coefficient.definition, orthogonal, HALF_COEFFICIENT.definition],
    uses=["prop-8.i"],
)


def remark_1_iii(prover: Prover) -> Fact:
    k = z3.Int("k")
    whole = If(_is_lower(r) == lower, coefficient.definition(k, r, c, d), 0)
    one_half = prover.induct(
        "for two columns on one side, all terms of a monomial lie in the same half of the rows",
        [k, lower, r, c, d],
        Implies(_ONE_SIDE, HALF_COEFFICIENT.definition(k, lower, r, c, d) == whole),
        prover.define(HALF_COEFFICIENT.definition).at(k, lower, r, c, d),
        prover.define(coefficient.definition).at(k, r, c, d),
        *(prover.given(QUARTERS).at(*cell) for cell in [(r, c), (r, d), (ROWS.member(k), c)]),
    )
    return prover.conclude(
        one_half.at(ROWS.count, lower, r, c, d),
        prover.given(ROWS.each).at(r),
        prover.given(PAIRWISE_ORTHOGONAL).at(c, d),
        prover.define(orthogonal).at(c, d),
    )


# Each column c is an operator M_c times the left column.
M_C, M_C_INVERSE, M_D, M_D_INVERSE = (unknown(M, e) for e in (c, d) for M in ("M", "M'"))
LEFT_PERMUTES = Statement("the left column permutes the symbols", [], permutes(left))
SCATTERED = Statement("each M_c is scattered, with inverse M_c'", [c], inverse_of(M_C, M_C_INVERSE))
GENERATED = Statement(
    "column c is M_c times the left column",
    [c, r],
    And(
        symbol(M_C.to(r), c) == symbol(r, left),
        minus(M_C.to(r), c) == Xor(M_C.negates(r), minus(r, left)),
    ),
)
MATCHING = Statement(
    "M_c is I for the left column, and a matching operator for any other",
    [c],
    If(c == left, equal(M_C, IDENTITY), matching(M_C)),
)
_FROM_OPERATORS = [*ROWS.hypotheses, LEFT_PERMUTES, SCATTERED, GENERATED, MATCHING]
cooperate = define(
    "M_c and M_d cooperate if M_d M_c' is a matching operator",
    "cooperate",
    [c, d],
    matching(M_D @ M_C_INVERSE),
)


def _operator_model(operators: Sequence[Scattered], first: Entries | None = None) -> Model:
    N = operators[0].order
    family = [Scattered.identity(N), *operators]
    columns = [apply(M, first or plain(N)) for M in family]
    return {**inner_product.model(columns), **family_model("M", family), "left": 0}


def _orthogonal_iff_matching(prover: Prover) -> tuple[Fact, Fact]:
    """About c: it permutes the symbols. About c and d: they are orthogonal iff M_d M_c' matches."""
    scattered, generated, where = prover.given(SCATTERED), prover.given(GENERATED), places(prover)
    necessary, sufficient = criterion(prover, where)
    left_permutes = prover.given(LEFT_PERMUTES)
    source = M_C_INVERSE.to(r)
    cell = prover.show(
        "each entry of column c comes from the left column",
        [c, r],
        And(
            symbol(r, c) == symbol(source, left),
            minus(r, c) == Xor(M_C_INVERSE.negates(r), minus(source, left)),
        ),
        *(scattered.at(c), generated.at(c, source)),
    )
    same = prover.show(
        "column d has the symbol of (r, c) in the row to which M_d M_c' sends r, and only there",
        [r, s, c, d],
        (symbol(r, c) == symbol(s, d)) == (s == M_D.to(source)),
        *(cell.at(c, r), cell.at(d, s), generated.at(d, source), scattered.at(d)),
        *(where.once.at(source, M_D_INVERSE.to(s), left), left_permutes),
    )
    origin = where.row_of(left, x)
    found = prover.show(
        "so it has each symbol",
        [c, x],
        Exists([r], symbol(r, c) == x),
        *(generated.at(c, origin), where.found.at(left, x), left_permutes),
    )
    once = prover.show(
        "and none twice",
        [r, s, c],
        Implies(symbol(r, c) == symbol(s, c), r == s),
        *(same.at(r, s, c, c), scattered.at(c)),
    )
    permuted = prover.show(
        "so every column permutes the symbols",
        [c],
        permutes(c),
        *(prover.define(permutes).at(c), once.at(..., ..., c), found.at(c, ...)),
    )
    C = M_D @ M_C_INVERSE
    pairs_off = And(C.to(r) != r, C.to(C.to(r)) == r, C.negates(r) != C.negates(C.to(r)))
    local = prover.show(
        "row r is in an odd block iff M_d M_c' exchanges it with another, negating one",
        [r, c, d],
        block(r, C.to(r), c, d) == pairs_off,
        *(same.at(r, C.to(r), c, d), same.at(C.to(r), r, c, d)),
        *(cell.at(c, r), cell.at(c, C.to(r))),
        *(generated.at(d, source), generated.at(d, M_C_INVERSE.to(C.to(r)))),
    )
    forwards = prover.show(
        "in orthogonal columns it does so to every row",
        [r, c, d],
        Implies(orthogonal(c, d), pairs_off),
        *(necessary.at(r, C.to(r), c, d), local.at(r, c, d), permuted.at(c), permuted.at(d)),
    )
    backwards = prover.show(
        "if it does so to every row, all blocks are odd",
        [r, s, c, d],
        Implies(pairs_off, block(r, s, c, d)),
        *(local.at(r, c, d), same.at(r, s, c, d)),
    )
    return permuted, prover.show(
        "so columns c and d are orthogonal iff M_d M_c' is a matching operator",
        [c, d],
        orthogonal(c, d) == cooperate(c, d),
        *(forwards.at(..., c, d), backwards.at(..., ..., c, d), sufficient.at(c, d)),
        *(permuted.at(c), permuted.at(d), prover.define(cooperate).at(c, d)),
    )


def _with_the_left_column(prover: Prover, iff: Fact) -> Fact:
    """About c: any other column is orthogonal to the left one, either way round."""
    given, scattered = prover.given(MATCHING), prover.given(SCATTERED)
    meaning = prover.define(cooperate)
    return prover.show(
        "M_c I' and I M_c' are matching operators, so column c is orthogonal to the left column",
        [c],
        Implies(c != left, And(orthogonal(left, c), orthogonal(c, left))),
        *(fact.at(*pair) for fact in (iff, meaning) for pair in [(left, c), (c, left)]),
        *(given.at(c), given.at(left), scattered.at(c), scattered.at(left)),
    )


def _goal(conclusion: Statement, model: Callable[..., Model]) -> Goal:
    return Goal(_FROM_OPERATORS, [conclusion], model, [*DEFINITIONS, cooperate], uses=COOPERATION)


REMARK_1_I = _goal(
    Statement(
        "a matching operator times the left column is orthogonal to that column",
        [c],
        Implies(c != left, orthogonal(left, c)),
    ),
    lambda M: _operator_model([M]),
)


def remark_1_i(prover: Prover) -> Fact:
    _, iff = _orthogonal_iff_matching(prover)
    return prover.conclude(_with_the_left_column(prover, iff).at(c))


_TWO_OTHERS = And(c != left, d != left, c != d)
REMARK_3_I = _goal(
    Statement(
        "two further columns c and d are orthogonal iff M_c and M_d cooperate",
        [c, d],
        Implies(_TWO_OTHERS, orthogonal(c, d) == cooperate(c, d)),
    ),
    lambda A, B, first: _operator_model([A, B], first),
)


def remark_3_i(prover: Prover) -> Fact:
    _, iff = _orthogonal_iff_matching(prover)
    return prover.conclude(iff.at(c, d))


REMARK_3_II = _goal(
    Statement(
        "the columns permute the symbols and are orthogonal iff any two of the operators cooperate",
        [],
        And(PERMUTED.formula, PAIRWISE_ORTHOGONAL.formula)
        == ForAll([c, d], Implies(_TWO_OTHERS, cooperate(c, d))),
    ),
    _operator_model,
)


def remark_3_ii(prover: Prover) -> Fact:
    permuted, iff = _orthogonal_iff_matching(prover)
    return prover.conclude(permuted, iff, _with_the_left_column(prover, iff))

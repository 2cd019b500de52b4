"""The notation for a matrix of signed symbols, and the criterion of Proposition 1.

Two columns are orthogonal when their inner product is the zero polynomial: the terms with any
one monomial add up to 0.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import z3
from z3 import And, Exists, ForAll, If, Implies, Not, Or, Xor

from drsp_alg.claims.all_orders.goal import Model, Statement, define
from drsp_alg.claims.all_orders.lemmas.counting import COLUMNS, ROWS, Sum
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import Term

Row, Column, Symbol = ROWS.sort, COLUMNS.sort, z3.DeclareSort("Symbol")
symbol = z3.Function("symbol", Row, Column, Symbol)
minus = z3.Function("minus", Row, Column, z3.BoolSort())

r, s = z3.Consts("r s", Row)
c, d = z3.Consts("c d", Column)
x = z3.Const("x", Symbol)


def model(S: Sequence[Sequence[int]]) -> Model:
    """These columns, in which k + 1 stands for a_k and -(k + 1) for -a_k."""
    return {
        **ROWS.model(len(S[0])),
        **COLUMNS.model(len(S)),
        "Symbol": sorted({abs(entry) for column in S for entry in column}),
        "symbol": lambda row, column: abs(S[column][row]),
        "minus": lambda row, column: S[column][row] < 0,
    }


def alike(r: Term, s: Term, c: Term, d: Term) -> Term:
    """Rows r and s give the same monomial in the inner product of columns c and d."""
    straight = And(symbol(s, c) == symbol(r, c), symbol(s, d) == symbol(r, d))
    return Or(straight, And(symbol(s, c) == symbol(r, d), symbol(s, d) == symbol(r, c)))


def sign(r: Term, c: Term, d: Term) -> Term:
    """The sign of row r's term in that inner product."""
    return If(Xor(minus(r, c), minus(r, d)), -1, 1)


def odd(r: Term, s: Term, c: Term, d: Term) -> Term:
    """The four cells hold an odd number of minus signs."""
    return Xor(Xor(minus(r, c), minus(r, d)), Xor(minus(s, c), minus(s, d)))


def crossed(r: Term, s: Term, c: Term, d: Term) -> Term:
    """If cells (r, c) and (s, d) hold one symbol, they are corners of a block x y / y x."""
    return Implies(symbol(r, c) == symbol(s, d), And(r != s, symbol(s, c) == symbol(r, d)))


def block(r: Term, s: Term, c: Term, d: Term) -> Term:
    """The same, and the block has an odd number of minus signs."""
    return And(crossed(r, s, c, d), Implies(symbol(r, c) == symbol(s, d), odd(r, s, c, d)))


_NO_REPEAT = Implies(symbol(r, c) == symbol(s, c), r == s)
permutes = define(
    "a column permutes the symbols if it holds each of them exactly once",
    "permutes",
    [c],
    And(ForAll([r, s], _NO_REPEAT), ForAll([x], Exists([r], symbol(r, c) == x))),
)
coefficient = Sum(
    "in the inner product of two columns, a monomial's coefficient sums the signs of its terms",
    "the coefficient",
    [r, c, d],
    ROWS,
    lambda t: If(alike(r, t, c, d), sign(t, c, d), 0),
)
orthogonal = define(
    "two columns are orthogonal if every monomial has the coefficient 0",
    "orthogonal",
    [c, d],
    ForAll([r], coefficient(r, c, d) == 0),
)
DEFINITIONS = (permutes, coefficient.definition, orthogonal)

PERMUTED = Statement("each column permutes the symbols", [c], permutes(c))
SEMI_ORTHOGONAL = Statement(
    "from any column to any other, the symbols are exchanged in pairs",
    [c, d, r, s],
    Implies(c != d, crossed(r, s, c, d)),
)
SQUARE = Statement("there are as many columns as rows", [], COLUMNS.count == ROWS.count)
PAIRWISE_ORTHOGONAL = Statement(
    "any two columns are orthogonal", [c, d], Implies(c != d, orthogonal(c, d))
)
succeeds = define(
    "the signs succeed if any two columns are orthogonal",
    "succeeds",
    [],
    PAIRWISE_ORTHOGONAL.formula,
)


class Places(NamedTuple):
    """``row_of(c, x)`` is where a column that permutes the symbols has x."""

    row_of: Any
    once: Fact  # r, s, c: such a column has no symbol twice
    found: Fact  # c, x: it has x in row_of(c, x)


def places(prover: Prover) -> Places:
    """What it means that a column permutes the symbols, in a form that is easy to use."""
    meaning = prover.define(permutes).at(c)
    row_of, chosen = prover.choose("row_of", [c, x], r, symbol(r, c) == x)
    once = prover.show(
        "a column that permutes the symbols has none twice",
        [r, s, c],
        Implies(permutes(c), _NO_REPEAT),
        meaning,
    )
    found = prover.show(
        "it has a row for each symbol",
        [c, x],
        Implies(permutes(c), symbol(row_of(c, x), c) == x),
        *(meaning, chosen.at(c, x, ...)),
    )
    return Places(row_of, once, found)


class Criterion(NamedTuple):
    """Proposition 1, for columns c and d that permute the symbols."""

    necessary: Fact  # r, s, c, d: if they are orthogonal, block(r, s, c, d)
    sufficient: Fact  # c, d: if block(r, s, c, d) for all r and s, they are orthogonal


def criterion(prover: Prover, where: Places) -> Criterion:
    """Each monomial has at most two terms, and those cancel iff they form an odd block."""
    both = And(permutes(c), permutes(d))
    two_terms = If(r == s, 0, If(alike(r, s, c, d), sign(s, c, d), 0)) + sign(r, c, d)
    value = prover.show(
        "if cells (r, c) and (s, d) hold one symbol, only rows r and s can give r's monomial",
        [r, s, c, d],
        Implies(And(both, symbol(r, c) == symbol(s, d)), coefficient(r, c, d) == two_terms),
        coefficient.collapse(prover, 2).at(r, c, d, r, s),
        *(where.once.at(r, ..., c), where.once.at(..., s, d)),
    )
    meaning = prover.define(orthogonal).at(c, d)
    necessary = prover.show(
        "in orthogonal columns, two cells with one symbol are corners of a block with an odd "
        "number of minus signs",
        [r, s, c, d],
        Implies(And(both, orthogonal(c, d)), block(r, s, c, d)),
        *(value.at(r, s, c, d), meaning, where.once.at(r, s, c)),
    )
    partner = where.row_of(d, symbol(r, c))
    all_blocks = ForAll([r, s], block(r, s, c, d))
    cancels = prover.show(
        "conversely, the two terms of such a block cancel",
        [r, c, d],
        Implies(And(both, block(r, partner, c, d)), coefficient(r, c, d) == 0),
        *(value.at(r, partner, c, d), where.found.at(d, symbol(r, c))),
    )
    sufficient = prover.show(
        "so columns that are made of such blocks are orthogonal",
        [c, d],
        Not(And(both, all_blocks, Not(orthogonal(c, d)))),
        *(cancels.at(..., c, d), meaning),
    )
    return Criterion(necessary, sufficient)

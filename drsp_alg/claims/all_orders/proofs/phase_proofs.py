"""Lemma B.1: a phase on each column does not change which columns are orthogonal."""

from collections.abc import Sequence
from fractions import Fraction

import z3
from z3 import And, ForAll, If, Implies, Or

from drsp_alg.claims.all_orders.goal import Definition, Goal, Model, Statement, define
from drsp_alg.claims.all_orders.lemmas import inner_product
from drsp_alg.claims.all_orders.lemmas.counting import ROWS, Sum
from drsp_alg.claims.all_orders.lemmas.inner_product import (
    Column,
    Row,
    alike,
    c,
    coefficient,
    orthogonal,
    r,
    s,
    sign,
)
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import Term

u, v = z3.Consts("u v", Column)
cos, sin = (z3.Function(name, Row, Column, z3.RealSort()) for name in ("cos", "sin"))

UNIT = Statement(
    "each entry is multiplied by a phase cos + i sin, with cos^2 + sin^2 = 1",
    [r, c],
    cos(r, c) * cos(r, c) + sin(r, c) * sin(r, c) == 1,
)
BY_COLUMN = Statement(
    "the entries of a column all have the same phase",
    [r, s, c],
    And(cos(r, c) == cos(s, c), sin(r, c) == sin(s, c)),
)


real = define(
    "in a row, the conjugate of u's phase times v's has the real part cos cos' + sin sin'",
    "real",
    [s],
    cos(s, u) * cos(s, v) + sin(s, u) * sin(s, v),
)
imaginary = define(
    "its imaginary part is cos sin' - sin cos'",
    "imaginary",
    [s],
    cos(s, u) * sin(s, v) - sin(s, u) * cos(s, v),
)


def _summed(part: Definition) -> Sum:
    return Sum(
        f"in the Hermitian product, a coefficient's {part.name} part sums those of its terms",
        f"the {part.name} part",
        [r],
        ROWS,
        lambda t: If(alike(r, t, u, v), If(sign(t, u, v) == 1, part(t), -part(t)), 0),
    )


REAL, IMAGINARY = _summed(real), _summed(imaginary)


def _model(first: Sequence[int], second: Sequence[int], phases: Sequence[str]) -> Model:
    """Phases with different names become different rational points of the unit circle."""

    def point(row: int, column: int) -> tuple[Fraction, Fraction]:
        n = 3 + phases.index(phases[row]) if column else 2
        return Fraction(n * n - 1, n * n + 1), Fraction(2 * n, n * n + 1)

    return {
        **inner_product.model([first, second]),
        "u": 0,
        "v": 1,
        "cos": lambda *cell: point(*cell)[0],
        "sin": lambda *cell: point(*cell)[1],
    }


LEMMA_B1 = Goal(
    [*ROWS.hypotheses, UNIT, BY_COLUMN],
    [
        Statement(
            "the Hermitian product of u and v is zero iff they are orthogonal without the phases",
            [],
            ForAll([r], And(REAL(r) == 0, IMAGINARY(r) == 0)) == orthogonal(u, v),
        )
    ],
    _model,
    definitions=[
        coefficient.definition,
        orthogonal,
        real,
        imaginary,
        REAL.definition,
        IMAGINARY.definition,
    ],
)


TOP = ROWS.member(0)


def _factored(prover: Prover, total: Sum, part: Definition) -> Fact:
    """About r: this part of its coefficient is that of the phases, times the plain coefficient."""
    k, meaning = z3.Int("k"), prover.define(part)
    constant = prover.show(
        f"the product of the phases has the same {part.name} part in every row",
        [s],
        part(s) == part(TOP),
        *(meaning.at(s), meaning.at(TOP)),
        *(prover.given(BY_COLUMN).at(s, TOP, column) for column in (u, v)),
    )
    partial = prover.induct(
        "that factor comes out of the sum",
        [k, r],
        total.definition(k, r) == part(TOP) * coefficient.definition(k, r, u, v),
        prover.define(total.definition).at(k, r),
        prover.define(coefficient.definition).at(k, r, u, v),
        constant.at(ROWS.member(k)),
    )
    return partial.at(ROWS.count, r)


def _norm(x: Term, y: Term) -> Term:
    return x * x + y * y


def lemma_b1(prover: Prover) -> Fact:
    a, b, x, y = z3.Reals("a b x y")
    not_zero = prover.show(
        "a product of two numbers of modulus 1 is not zero",
        [a, b, x, y],
        Implies(
            And(_norm(a, b) == 1, _norm(x, y) == 1), Or(a * x + b * y != 0, a * y - b * x != 0)
        ),
    )
    phases = prover.show(
        "so the product of the phases is not",
        [],
        Or(real(TOP) != 0, imaginary(TOP) != 0),
        not_zero.at(cos(TOP, u), sin(TOP, u), cos(TOP, v), sin(TOP, v)),
        *(prover.given(UNIT).at(TOP, column) for column in (u, v)),
        *(prover.define(part).at(TOP) for part in (real, imaginary)),
    )
    each = prover.show(
        "so a coefficient vanishes with the phases iff it does without",
        [r],
        And(REAL(r) == 0, IMAGINARY(r) == 0) == (coefficient(r, u, v) == 0),
        *(_factored(prover, REAL, real), _factored(prover, IMAGINARY, imaginary)),
        *(phases, prover.given(ROWS.each).at(r)),
    )
    return prover.conclude(each, prover.define(orthogonal).at(u, v))

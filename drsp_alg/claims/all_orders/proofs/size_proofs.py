"""Remark 4: how many matching equations and unknowns there are, at every order."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import reduce

import z3
from z3 import And, ForAll, If, Implies, Or

from drsp_alg.claims.all_orders.goal import Goal, Model, Statement, define
from drsp_alg.claims.all_orders.lemmas import moves
from drsp_alg.claims.all_orders.lemmas.counting import COLUMNS, ROWS, Sum, equal_classes
from drsp_alg.claims.all_orders.lemmas.inner_product import (
    SQUARE,
    Column,
    Row,
    c,
    d,
    permutes,
    places,
    r,
    s,
)
from drsp_alg.claims.all_orders.lemmas.moves import SEMI_ORTHOGONAL, Moves, left, move
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import Term
from drsp_alg.claims.columns import Columns
from drsp_alg.matrices.matrix import IntArray

N = ROWS.count
k, height, width = z3.Ints("k R C")
involves = z3.Function("involves", Column, Column, Row, Row, z3.BoolSort())
"""Does the equation of c, d and the 4-tuple led by r have the unknown of c's couple of row s?"""


def _couple(row: Term) -> list[Term]:
    return [row, move(c, row)]


def _four_tuple(row: Term) -> list[Term]:
    return [*_couple(row), *(move(d, each) for each in _couple(row))]


def _least(rows: Sequence[Term]) -> Term:
    return reduce(lambda a, b: If(ROWS.number(a) <= ROWS.number(b), a, b), rows)


couple_leader = define(
    "a couple is led by its lesser row", "couple leader", [c, r], _least(_couple(r))
)
leader = define("a 4-tuple is led by its least row", "leader", [c, d, r], _least(_four_tuple(r)))
COUPLES = Sum(
    "a column has a couple for each such leader",
    "the number of couples",
    [c],
    ROWS,
    lambda row: If(couple_leader(c, row) == row, 1, 0),
)
TUPLES = Sum(
    "two columns have a 4-tuple for each such leader",
    "the number of 4-tuples",
    [c, d],
    ROWS,
    lambda row: If(leader(c, d, row) == row, 1, 0),
)


def _before(first: Term, second: Term) -> Term:
    """Two operators, each pair of them taken once."""
    return And(first != left, COLUMNS.number(first) < COLUMNS.number(second))


WITH_EARLIER = Sum(
    "these are summed over the operators before a given one",
    "the 4-tuples with earlier operators",
    [d],
    COLUMNS,
    lambda column: If(_before(column, d), TUPLES(column, d), 0),
)
ALL_TUPLES = Sum("and then over all operators", "all 4-tuples", [], COLUMNS, WITH_EARLIER)
ALL_COUPLES = Sum(
    "the couples are summed over all operators",
    "all couples",
    [],
    COLUMNS,
    lambda column: If(column == left, 0, COUPLES(column)),
)

_AN_EQUATION = And(_before(c, d), leader(c, d, r) == r)
SHAPE = Statement(
    "the augmented matrix has a row for each 4-tuple, and a column for each couple and one more",
    [],
    And(height == ALL_TUPLES(), width == ALL_COUPLES() + 1),
)
UNKNOWNS = Statement(
    "of the first operator's couples, an equation involves those in its 4-tuple",
    [c, d, r],
    Implies(
        _AN_EQUATION, ForAll([s], involves(c, d, r, s) == Or(*(s == row for row in _four_tuple(r))))
    ),
)


def _model(S: Columns, system: IntArray) -> Model:
    """The equations of two operators belong to their 4-tuples in the order of their unknowns."""
    operators = [M.images for M in S.operators()]
    couples = [(a, (i, j)) for a, M in enumerate(operators) for i, j in enumerate(M) if i < j]
    equations = defaultdict(list)
    for row in system:
        found = [couples[unknown] for unknown in row[:-1].nonzero()[0]]
        a, b = found[0][0], found[-1][0]
        equations[a, b].append(sorted(i for column, rows in found if column == a for i in rows))
    rows_of: dict[tuple[int, int, int], list[int]] = {}
    for (a, b), group in equations.items():
        A, B = operators[a], operators[b]
        leaders = [i for i in range(len(S)) if i < min(A[i], B[i], B[A[i]])]
        rows_of |= {(a, b, i): rows for i, rows in zip(leaders, sorted(group), strict=False)}
    return {
        **moves.model(S),
        "R": system.shape[0],
        "C": system.shape[1],
        "involves": lambda a, b, i, row: row in rows_of.get((a, b, i), ()),
    }


REMARK_4 = Goal(
    [*SEMI_ORTHOGONAL, SHAPE, UNKNOWNS],
    [
        Statement(
            "two operators have N/4 equations",
            [c, d],
            Implies(_before(c, d), 4 * TUPLES(c, d) == N),
        ),
        Statement(
            "these are independent: each alone involves the first operator's couple of its leader",
            [c, d, r],
            Implies(
                _AN_EQUATION,
                ForAll([s], Implies(leader(c, d, s) == s, involves(c, d, s, r) == (s == r))),
            ),
        ),
        Statement("R = N (N-1) (N-2) / 8", [], 8 * height == N * (N - 1) * (N - 2)),
        Statement("C = N (N-1) / 2 + 1", [], 2 * (width - 1) == N * (N - 1)),
    ],
    _model,
    definitions=[
        *(permutes, move, couple_leader, leader),
        *(total.definition for total in (COUPLES, TUPLES, WITH_EARLIER, ALL_TUPLES, ALL_COUPLES)),
    ],
)
_TWO_OPERATORS = And(c != left, d != left, c != d)


def _led_by(
    row: Term, leads: Callable[[Term], Term], members: Callable[[Term], list[Term]]
) -> Term:
    """Row s has this row as its leader iff it is a leader and s is one of its members."""
    return (leads(s) == row) == And(leads(row) == row, Or(*(s == each for each in members(row))))


def _count_couples(prover: Prover, law: Moves) -> Fact:
    """About c: an operator has N/2 couples."""

    def leads(row: Term) -> Term:
        return couple_leader(c, row)

    classes = prover.show(
        "both rows of a couple have the same leader",
        [c, r, s],
        Implies(c != left, And(move(c, r) != r, _led_by(r, leads, _couple))),
        *(law.faithful.at(c, left, r), law.still.at(r), law.undo.at(c, r), law.undo.at(c, s)),
        *(prover.define(couple_leader).at(c, row) for row in (r, s)),
        *(prover.given(ROWS.each).at(row) for row in _couple(r)),
    )
    return equal_classes(prover, COUPLES, leads, _couple, c != left, classes.at(c, ..., ...))


def _classes_of_four(prover: Prover, law: Moves) -> Fact:
    """About c, d, r and s: a 4-tuple has four rows, and they are those with its leader."""

    def closed(row: Term) -> list[Fact]:
        rows = _four_tuple(row)
        undone = [law.undo.at(c, row), law.undo.at(d, row), law.undo.at(d, rows[1])]
        return [*undone, law.commute.at(c, d, row), law.commute.at(c, d, rows[1])]

    rows, meaning = _four_tuple(r), prover.define(leader)
    apart = prover.show(
        "a 4-tuple has four different rows",
        [c, d, r],
        Implies(_TWO_OPERATORS, z3.Distinct(*rows)),
        *(law.faithful.at(*pair, r) for pair in [(c, d), (c, left), (d, left)]),
        *(law.still.at(r), *closed(r)),
    )
    shared = prover.show(
        "they have the same leader",
        [c, d, r],
        And(*(leader(c, d, row) == leader(c, d, r) for row in rows[1:])),
        *(meaning.at(c, d, row) for row in rows),
        *(prover.given(ROWS.each).at(row) for row in rows),
        *closed(r),
    )
    among = prover.show(
        "a row lies in the 4-tuple of its leader, which leads itself",
        [c, d, r],
        And(
            leader(c, d, leader(c, d, r)) == leader(c, d, r),
            Or(*(r == row for row in _four_tuple(leader(c, d, r)))),
        ),
        *(meaning.at(c, d, r), shared.at(c, d, r), *closed(r)),
    )
    return prover.show(
        "so the 4-tuples are the classes of rows with one leader",
        [c, d, r, s],
        Implies(
            _TWO_OPERATORS,
            And(z3.Distinct(*rows), _led_by(r, lambda row: leader(c, d, row), _four_tuple)),
        ),
        *(apart.at(c, d, r), shared.at(c, d, r), among.at(c, d, s)),
    )


def remark_4(prover: Prover) -> Fact:
    law = moves.laws_of_definition_2(prover, places(prover))
    halves, classes = _count_couples(prover, law), _classes_of_four(prover, law)
    quarters = equal_classes(
        prover,
        TUPLES,
        lambda row: leader(c, d, row),
        _four_tuple,
        _TWO_OPERATORS,
        classes.at(c, d, ..., ...),
    )
    numbered, in_turn = COLUMNS.facts(prover)
    column, place, K = COLUMNS.member(k), COLUMNS.number(d), COLUMNS.count
    next_column = [in_turn.at(k), in_turn.at(0), numbered.at(d)]
    earlier = prover.induct(
        "each operator before d has N/4 4-tuples with it",
        [k, d],
        Implies(
            k <= K, 4 * WITH_EARLIER.definition(k, d) == N * _operators_in(If(k < place, k, place))
        ),
        *(prover.define(WITH_EARLIER.definition).at(k, d), quarters.at(column, d), *next_column),
    )
    all_tuples = prover.induct(
        "the first k columns have N (k-1) (k-2) / 8 4-tuples",
        [k],
        Implies(k <= K, 8 * ALL_TUPLES.definition(k) == If(k == 0, 0, N * (k - 1) * (k - 2))),
        *(prover.define(ALL_TUPLES.definition).at(k), earlier.at(K, column), *next_column),
    )
    all_couples = prover.induct(
        "they have N (k-1) / 2 couples",
        [k],
        Implies(k <= K, 2 * ALL_COUPLES.definition(k) == N * _operators_in(k)),
        *(prover.define(ALL_COUPLES.definition).at(k), halves.at(column), *next_column),
    )
    independent = prover.show(
        "no leader lies in the 4-tuple of another",
        [c, d, r, s],
        Implies(And(_AN_EQUATION, leader(c, d, s) == s), involves(c, d, s, r) == (s == r)),
        *(prover.given(UNKNOWNS).at(c, d, s), classes.at(c, d, s, r), numbered.at(c), *next_column),
    )
    return prover.conclude(
        *(quarters.at(c, d), independent.at(c, d, r, ...), numbered.at(c), *next_column),
        *(all_tuples.at(K), all_couples.at(K), prover.given(SHAPE), prover.given(SQUARE)),
    )


def _operators_in(columns: Term) -> Term:
    """How many of the first so many columns are not the left one."""
    return If(columns == 0, 0, columns - 1)

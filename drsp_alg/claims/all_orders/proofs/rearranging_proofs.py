"""Propositions 8(ii) and 9 for every order: any matrix can be rearranged into the ordered type.

The generators are any independent operators that generate the rest. Their products list the
rows, and the columns are sorted last.
"""

from z3 import And, Exists, Implies

from drsp_alg.claims import search
from drsp_alg.claims.all_orders.goal import Goal, Model, Statement, define
from drsp_alg.claims.all_orders.lemmas import inner_product, moves
from drsp_alg.claims.all_orders.lemmas.binary_digits import (
    below,
    flip,
    k,
    m,
    power,
    run,
    start,
    u,
    v,
    xor,
)
from drsp_alg.claims.all_orders.lemmas.counting import COLUMNS, ROWS, onto
from drsp_alg.claims.all_orders.lemmas.inner_product import (
    PAIRWISE_ORTHOGONAL,
    PERMUTED,
    SQUARE,
    c,
    d,
    permutes,
    places,
    r,
    s,
)
from drsp_alg.claims.all_orders.lemmas.moves import SEMI_ORTHOGONAL, Moves, move
from drsp_alg.claims.all_orders.lemmas.operator_products import LENGTH, level, listed, n
from drsp_alg.claims.all_orders.lemmas.tuple_lemmas import Laws, Tuples
from drsp_alg.claims.all_orders.proofs.mapping_proofs import EVERY_ROW, Tables, table
from drsp_alg.claims.all_orders.proofs.ordered_type_proofs import (
    NUMBERS,
    ODD_BLOCK,
    OPERATORS,
    ORDERED,
    ORDERING,
    SORTED,
    XOR_TABLE,
    Arranged,
    acts_by_xor,
    blocks,
    corners,
    place,
    product,
    together,
    top,
)
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import Term
from drsp_alg.claims.columns import Columns

_TABLE = define(
    "row u of the table is where product u of the generators sends row 0",
    "table",
    [u],
    product(n, u, top),
)
_PLACE = define(
    "a column's place is the position of the row to which its operator sends row 0",
    "place",
    [c],
    OPERATORS.list.position(n, top, move(c, top)),
)
_RECIPE = (
    move,
    *NUMBERS,
    xor,
    OPERATORS.is_product,
    OPERATORS.generated,
    together,
    OPERATORS.list.position,
    product,
    _TABLE,
    _PLACE,
)
_GENERATORS = (LENGTH, OPERATORS.independent, OPERATORS.generating)
_THEY_EXIST = ("lemma-10.i", "section-5.generators")
"""The operators of the columns are a complete set (take E = I), so they have such generators."""


_NO_ROW_TWICE = Statement(
    "no row is in the table twice",
    [u, v],
    Implies(And(below(n, u), below(n, v), table(u) == table(v)), u == v),
)
_EVERY_PLACE = Statement(
    "each place has a column", [u], Implies(below(n, u), Exists([c], place(c) == u))
)
_NO_PLACE_TWICE = Statement(
    "no place has two columns", [c, d], Implies(place(c) == place(d), c == d)
)
_REARRANGEMENT = (EVERY_ROW, _NO_ROW_TWICE, _EVERY_PLACE, _NO_PLACE_TWICE, SORTED, XOR_TABLE)

_GENERATOR_PLACES = Statement(
    "the column of M_(k+1) comes at place 2^k",
    [k],
    Implies(listed(k), place(OPERATORS.generator(k)) == power(k)),
)
_MAPPING_TABLE = Statement(
    "the table is a mapping table: its runs of 2^k rows are the 2^k-tuples",
    [k, u, v],
    Implies(
        And(level(k), below(n, u), below(n, v)),
        together(k, table(u), table(v)) == (run(k, u) == run(k, v)),
    ),
)


def _with_generators(S: Columns) -> Model:
    operators = S.unsigned().operators()
    generators = [operators.index(M) for M in search.independent(operators)]
    return {**moves.model(S), "n": len(generators), "generator": generators.__getitem__}


def _shown(prover: Prover, statement: Statement, *by: Fact) -> Fact:
    return prover.show(statement.text, statement.variables, statement.body, *by)


def _tuples(prover: Prover, known: Moves) -> Tuples:
    """There are as many columns as rows, so their operators are a complete set."""
    counted = onto(prover, "image", [r], COLUMNS, ROWS, lambda column: move(column, r))
    reach = prover.show(
        "the operator of some column sends any row to any row",
        [r, s],
        Exists([c], move(c, r) == s),
        *(counted.at(r, s), known.faithful.at(..., ..., r), prover.given(SQUARE)),
    )
    laws = Laws(known.undo, known.commute, known.faithful, reach)
    return Tuples(prover, OPERATORS, laws, known.still)


def _arranged(tuples: Tuples, known: Moves) -> Arranged:
    prover = tuples.prover
    rows, image = prover.define(_TABLE), move(c, top)
    columns = _shown(
        prover,
        SORTED,
        *(prover.define(_PLACE).at(c), rows.at(place(c)), rows.at(0), tuples.length),
        *(tuples.numbered.at(n, top, image), tuples.located.at(n, top, image)),
        *(tuples.single.at(top, image), tuples.products.empty.at(n, top)),
    )
    return Arranged(known, tuples.products, rows, columns)


def _rearrangement(tuples: Tuples, matrix: Arranged) -> list[Fact]:
    """The reasons why the table lists each row once, and each place has one column."""
    prover, rows, columns = tuples.prover, matrix.rows, matrix.columns
    every_row = _shown(
        prover,
        EVERY_ROW,
        *(tuples.numbered.at(n, top, r), tuples.located.at(n, top, r), tuples.single.at(top, r)),
        *(rows.at(OPERATORS.list.position(n, top, r)), tuples.length),
    )
    once = _shown(prover, _NO_ROW_TWICE, tuples.distinct.at(u, v, top), rows.at(u), rows.at(v))
    every_place = _shown(
        prover, _EVERY_PLACE, tuples.laws.reach.at(table(0), table(u)), columns, once.at(u, ...)
    )
    return [
        *(every_row.at(r), once.at(u, v), every_place.at(u)),
        *(columns.at(c), columns.at(d), tuples.laws.apart.at(c, d, table(0))),
    ]


def _ordering(tuples: Tuples, matrix: Arranged) -> list[Fact]:
    """The reasons why the table is an n-ordered mapping table of columns 1, 2, 4, ..."""
    prover, digits, rows = tuples.prover, tuples.products.digits, matrix.rows
    flips = prover.show(
        "M_(k+1) sends row u of the table to row u xor 2^k",
        [k, u],
        Implies(And(listed(k), below(n, u)), And(below(n, flip(k, u)), ORDERING.flips(k, u))),
        *(rows.at(u), rows.at(flip(k, u)), tuples.products.toggles.at(n, k, u, top)),
        digits.flip_in_run.at(n, k, u),
    )
    newest = OPERATORS.generator(k)
    generator_places = _shown(
        prover,
        _GENERATOR_PLACES,
        *(flips.at(k, 0), matrix.columns.at(newest), rows.at(place(newest)), rows.at(power(k))),
        tuples.distinct.at(place(newest), power(k), top),
        *(digits.first_run.at(k, 0), digits.positive.at(k), digits.positive.at(n)),
    )
    runs = prover.induct(
        _MAPPING_TABLE.text,
        _MAPPING_TABLE.variables,
        _MAPPING_TABLE.body,
        *(tuples.meaning.at(k, table(u), table(v)), flips.at(k, u)),
        *(tuples.distinct.at(u, v, top), rows.at(u), rows.at(v)),
        *(digits.run.at(k, u), digits.run.at(k, v), digits.other_half.at(k, u)),
        also_at=[[flip(k, u), v]],
    )
    joins = prover.show(
        "so the generators join the halves of all their runs",
        [k, u],
        Implies(And(listed(k), below(n, u)), ORDERING.joins(k, u)),
        *(Tables(ORDERING, tuples.products).joining.at(k, u), flips.at(k, start(k + 1, u))),
    )
    ordered = _shown(prover, ORDERED, joins, prover.define(ORDERING.ordered).at(n))
    return [generator_places.at(k), runs.at(k, u, v), ordered]


PROP_8_II = Goal(
    [*SEMI_ORTHOGONAL, *_GENERATORS],
    [*_REARRANGEMENT, _GENERATOR_PLACES, _MAPPING_TABLE, ORDERED],
    _with_generators,
    definitions=[permutes, *_RECIPE, *ORDERING.definitions],
    uses=_THEY_EXIST,
)


def prop_8_ii(prover: Prover) -> Fact:
    known = moves.laws_of_definition_2(prover, places(prover))
    tuples = _tuples(prover, known)
    matrix = _arranged(tuples, known)
    return prover.conclude(
        *_rearrangement(tuples, matrix), acts_by_xor(matrix).at(u, c), *_ordering(tuples, matrix)
    )


def _of_special_matrix(text: str, sizes: Term) -> Goal:
    """By Proposition 8, the table of xor is the ordered type, and so is each corner of it."""
    return Goal(
        [*SEMI_ORTHOGONAL, PAIRWISE_ORTHOGONAL, *_GENERATORS],
        [*_REARRANGEMENT, corners(text, sizes, ODD_BLOCK)],
        _with_generators,
        definitions=[*inner_product.DEFINITIONS, *_RECIPE, ODD_BLOCK],
        uses=["prop-1", "remark-1.ii", *_THEY_EXIST, "prop-8.i", "prop-8.ii"],
    )


PROP_9_I = _of_special_matrix(
    "its signs solve that ordered type: each row is in an odd block of any two columns",
    And(m >= n, m <= n),
)
PROP_9_II = _of_special_matrix(
    "its signs solve each smaller top left corner of that ordered type: there, each row is in an "
    "odd block of any two columns",
    And(m >= 0, m < n),
)


def prop_9(prover: Prover) -> Fact:
    permuted, where = prover.given(PERMUTED), places(prover)
    signs = prover.show(
        "so it is in any two columns",
        [r, s, c, d],
        Implies(c != d, inner_product.block(r, s, c, d)),
        inner_product.criterion(prover, where).necessary.at(r, s, c, d),
        *(prover.given(PAIRWISE_ORTHOGONAL).at(c, d), permuted.at(c), permuted.at(d)),
    )
    known = moves.laws_of_definition_2(prover, where)
    tuples = _tuples(prover, known)
    matrix = _arranged(tuples, known)
    by_xor = acts_by_xor(matrix)
    return prover.conclude(
        *(*_rearrangement(tuples, matrix), by_xor.at(u, c), tuples.length),
        blocks(matrix, by_xor, ODD_BLOCK, signs).at(m, ..., ..., ...),
    )

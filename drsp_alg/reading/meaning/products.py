"""A product written as formulas. A row is a formula, a column a second factor's component."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from drsp_alg.errors import InputError
from drsp_alg.matrices.expression import Expression, Variable
from drsp_alg.matrices.matrix import Matrix
from drsp_alg.matrices.names import key, natural_order
from drsp_alg.reading.meaning.components import Component, components, opened, style_of
from drsp_alg.reading.meaning.context import Context, blaming
from drsp_alg.reading.meaning.evaluation import Exact
from drsp_alg.reading.meaning.letters import Letters, describe, some_of
from drsp_alg.reading.meaning.tokens import scan
from drsp_alg.reading.stages import Candidate, Cell, Entries, Grid, Product, quote

MAX_COMPONENTS = 256
MAX_SQUARES = 32
MAX_PRODUCT_CHARACTERS = 2**20

_FAULTS_NAMED = 8


class _Term(NamedTuple):
    """One term of a formula: where it stands, its names in order, and its value."""

    cell: Cell
    names: list[str]
    value: Expression


class _Factors(NamedTuple):
    """The components of the two factors."""

    first: frozenset[str]
    second: frozenset[str]

    def column_of(self, monomial: Sequence[str]) -> str | None:
        """The second factor's component in a product of one component of each."""
        for one, other in (monomial, monomial[::-1]) if len(monomial) == 2 else ():
            if one in self.first and other in self.second:
                return other
        return None


def _monomials(value: Expression) -> dict[tuple[str, ...], Expression]:
    """The terms of a value, each under the names that it multiplies."""
    found: defaultdict[tuple[str, ...], list[Expression]] = defaultdict(list)
    for term in value.terms:
        part = Expression((term,), value.divisor)
        names = tuple(variable.name for variable in term[0].variables)
        is_polynomial = not (part.denominator.names or term[0].roots or part.angles)
        found[names if is_polynomial else ()].append(part)
    return {names: Expression.sum(parts) for names, parts in found.items()}


def _improved(first: set[str], neighbours: dict[str, Counter[str]]) -> set[str]:
    """Move names to the other factor for as long as that makes more terms bilinear."""
    for _ in neighbours:
        for name, others in neighbours.items():
            alike = sum(n for other, n in others.items() if (other in first) == (name in first))
            if 2 * alike > others.total():
                first ^= {name}
                break
        else:
            break
    return first


def _factors(rows: list[list[_Term]], totals: list[Expression]) -> _Factors:
    """Split the names in two, so that as many terms as can be take one name from each side."""
    neighbours: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for monomial in (it for total in totals for it in _monomials(total)):
        if len(monomial) == len(set(monomial)) == 2:
            neighbours[monomial[0]][monomial[1]] += 1
            neighbours[monomial[1]][monomial[0]] += 1
    if len(neighbours) > 2 * MAX_COMPONENTS:
        raise InputError(f"a factor has more components than the limit of {MAX_COMPONENTS}")
    # How much more often a name is written first than last. The first term breaks a tie.
    lead: defaultdict[str, float] = defaultdict(float)
    for place, term in enumerate(it for row in rows for it in row if len(it.names) > 1):
        lead[term.names[0]] += 1 if place else 1.5
        lead[term.names[-1]] -= 1 if place else 1.5

    def crossing(first: set[str]) -> int:
        return sum(n for it in first for other, n in neighbours[it].items() if other not in first)

    seeds = [{name for name in neighbours if lead[name] > 0}]
    seeds += [set(others) for others in list(neighbours.values())[:8]]
    first = max((_improved(seed, neighbours) for seed in seeds), key=crossing)
    second = neighbours.keys() - first
    if sum(lead[name] for name in first) < sum(lead[name] for name in second):
        first, second = second, first
    return _Factors(frozenset(first), frozenset(second))


def _terms(component: Component, context: Context, arithmetic: Exact) -> list[_Term]:
    terms = []
    for cell, tree in (
        it for term in component.terms for it in opened(component.cell, term, context)
    ):
        value = arithmetic.value(tree)
        spelled = {key(name): name for name in value.names}
        names = [spelled[key(name)] for name in tree.names() if key(name) in spelled]
        terms.append(_Term(cell, names, value))
    return terms


def _faults(rows: list[list[_Term]], totals: list[Expression], factors: _Factors) -> list[str]:
    """A sentence for each run of terms that are not bilinear, and that no others cancel."""
    faults, count = [], 0
    for row, total in zip(rows, totals, strict=True):
        wrong = {it for it in _monomials(total) if not factors.column_of(it)}
        marked = [(not wrong.isdisjoint(_monomials(term.value)), term.cell) for term in row]
        for is_wrong, run in groupby(marked, key=itemgetter(0)):
            cells = [cell for _, cell in run]
            if is_wrong:
                count += len(cells)
                written = quote(cells[0]._replace(end=cells[-1].end).text, 60)
                faults.append(f"line {cells[0].line}: {written} is not a bilinear term")
    if 2 * count >= sum(map(len, rows)) or not factors.first:
        raise rows[0][0].cell.fault(
            "these formulas are not a product of two factors: most of their terms are not bilinear"
        )
    more = [f"{len(faults) - _FAULTS_NAMED} more terms are not bilinear"]
    return faults[:_FAULTS_NAMED] + more * (len(faults) > _FAULTS_NAMED)


def _column_norms(matrix: Matrix) -> set[Expression]:
    values = [*matrix.values(), Expression()]
    columns = ([values[symbol] for symbol in column] for column in matrix.symbols.T.tolist())
    return {Expression.dot(column, column) for column in columns}


def _identity_fault(
    other_side: Cell,
    stated: Expression,
    factors: _Factors,
    totals: list[Expression],
    matrix: Matrix,
) -> str | None:
    """Why an n-square identity is false, where the matrix alone would not show it."""
    if max(len(totals), *map(len, factors)) > MAX_SQUARES:
        raise other_side.fault(f"an identity is past the limit of {MAX_SQUARES} squares")
    first, second = (Expression.sum(Expression.symbol(it) ** 2 for it in side) for side in factors)
    where, written = f"line {other_side.line}", quote(other_side.text)
    if stated != first * second:
        cause = (
            f"{written} is not the sum of the squares of {some_of(factors.first)} "
            f"times that of {some_of(factors.second)}"
        )
        if stated == Expression.dot(totals, totals):
            raise other_side.fault(f"the identity holds, but {cause}")
        return f"{where}: {cause}"
    norms = _column_norms(matrix)
    if len(norms) == 1 and first not in norms:
        return f"{where}: the squares do not add up to {written}"
    return None


def _stated(other_side: Cell, context: Context, letters: Letters) -> Expression:
    """The value of an identity's other side; 0 if it has dots or norms, and cannot be read."""
    try:
        return Exact(letters, terms=MAX_SQUARES**2).value(
            context.applied(context.beside(other_side.text))
        )
    except InputError:
        return Expression()


def _entries(total: Expression, factors: _Factors) -> dict[str, Expression]:
    """What multiplies each component of the second factor, in the bilinear terms of a formula."""
    terms: defaultdict[str, list[Expression]] = defaultdict(list)
    for monomial, part in _monomials(total).items():
        if name := factors.column_of(monomial):
            terms[name].append(part.coefficients([name])[(Variable(name),)])
    return {name: Expression.sum(parts) for name, parts in terms.items()}


def _places(row: list[_Term], factors: _Factors) -> defaultdict[str, Cell]:
    """Where each entry of a row is written: at the last term that adds to it.

    An entry with no term belongs where the terms are that are not bilinear, or else at the end.
    """
    places: dict[str, Cell] = {}
    wrong: list[Cell] = []
    for term in row:
        columns = [factors.column_of(monomial) for monomial in _monomials(term.value)]
        places |= {column: term.cell for column in columns if column}
        wrong += [term.cell] * (None in columns)
    last = row[-1].cell
    spare = wrong[0]._replace(end=wrong[-1].end) if wrong else last._replace(start=last.end)
    return defaultdict(lambda: spare, places)


def _tabulated(
    rows: list[list[_Term]], totals: list[Expression], factors: _Factors, columns: list[str]
) -> tuple[Matrix, Grid]:
    values = {Expression(): 0}
    codes, cells = [], []
    for row, total in zip(rows, totals, strict=True):
        entries, places = _entries(total, factors), _places(row, factors)
        codes.append(
            [values.setdefault(entries.get(it, Expression()), len(values)) for it in columns]
        )
        cells += [places[name] for name in columns]
    table = np.array(codes)
    grid = Grid(
        [""] * len(values), table, np.arange(table.size).reshape(table.shape), cells.__getitem__
    )
    return Matrix.from_values(list(values), table), grid


def read_product(product: Product, candidate: Candidate) -> Entries:
    """The matrix of a product, and the terms that keep it from being one."""
    formulas = product.formulas
    if sum(it.value.end - it.value.start for it in formulas) > MAX_PRODUCT_CHARACTERS:
        raise InputError(f"a product is past the limit of {MAX_PRODUCT_CHARACTERS} characters")
    cells = [scan(formula.value.text) for formula in formulas]
    context = Context.of(cells, style_of(cells, candidate.is_latex), candidate.definitions)
    parts, other_side, remarks = components(formulas, cells, context)
    letters = Letters({})
    arithmetic = Exact(letters)
    rows = []
    for part in parts:
        with blaming(part.cell):
            rows.append(_terms(part, context, arithmetic))
    totals = [Expression.sum(term.value for term in row) for row in rows]
    factors = _factors(rows, totals)
    faults = _faults(rows, totals, factors)
    columns = sorted(factors.second, key=natural_order)
    matrix, grid = _tabulated(rows, totals, factors, columns)

    notes = describe(matrix.values())
    notes.append(f"each formula is a row, and the columns multiply {some_of(factors.second)}")
    if other_side:
        stated = _stated(other_side, context, letters)
        if stated.names.isdisjoint(factors.first | factors.second):
            remarks.append(f"took {quote(other_side.text)} for the product of two sums of squares")
        elif fault := _identity_fault(other_side, stated, factors, totals, matrix):
            faults.append(fault)
    notes += [*remarks, *letters.spellings.notes, *context.notes()]
    value = partial(context.value, letters=letters)
    used = tuple(context.used)
    return Entries(
        matrix,
        grid,
        tuple(notes),
        used,
        faults=tuple(faults),
        value=value,
        columns=tuple(columns),
        terms=tuple(tuple(term.cell for term in row) for row in rows),
    )

"""From a candidate to its matrix."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice, pairwise

from drsp_alg.errors import InputError
from drsp_alg.matrices.calls import calls
from drsp_alg.matrices.matrix import Matrix
from drsp_alg.reading.meaning.basis import read_basis
from drsp_alg.reading.meaning.distinct import Table, read_table
from drsp_alg.reading.meaning.evaluation import Exact
from drsp_alg.reading.meaning.grammar import Node, Rule
from drsp_alg.reading.meaning.letters import Letters, Usage, describe, some_of
from drsp_alg.reading.meaning.products import read_product
from drsp_alg.reading.meaning.relations import constraints
from drsp_alg.reading.meaning.signed import are_symbols, only_letter, read_symbols
from drsp_alg.reading.options import ReadOptions
from drsp_alg.reading.stages import Candidate, Entries, Grid, Kets, Product, quote


def read_entries(candidate: Candidate, options: ReadOptions, *, as_table: bool) -> Entries:
    """The matrix of a grid, of sums of kets or of a product, with notes on how it was read."""
    body = candidate.body
    if isinstance(body, Product):
        return read_product(body, candidate)
    if isinstance(body, Kets):
        table, notes = read_basis(body, candidate)
        if options.zero is None:
            options = replace(options, zero="number", numbers=True)
    else:
        assert isinstance(body, Grid)
        # Beside a multiplication table, k = ij states a product and defines nothing.
        table, notes = read_table(
            body, replace(candidate, definitions=()) if as_table else candidate
        )
    # Beside a^2 + b^2 = 1, an entry 1 is that number.
    is_normalised = any(it.value.text.strip() == "1" for it in candidate.relations)
    if is_normalised and options.numbers is None and options.zero is None and not as_table:
        options = replace(options, numbers=True)
    matrix, letters, described = _matrix(table, options, candidate, as_table=as_table)
    notes = [*described, *letters.spellings.notes, *table.context.notes(), *notes]
    if called := calls(letters.spellings.first.values()):
        verb = "is a free symbol" if len(called) == 1 else "are free symbols"
        notes.append(f"{some_of(called)} {verb}, as no function is applied")
    used = list(table.context.used)

    given = []
    names_numbers = matrix.expressions is None and any(map(str.isdecimal, matrix.names))
    if candidate.relations and not as_table and not names_numbers:
        names = {name for value in matrix.values() for name in value.names}
        for (left, right), zero in constraints(candidate.relations, table.context, letters, names):
            given.append(zero)
            used.append(right)
            notes.append(f"took {quote(f'{left and left.text} = {right.text}')} as given")

    value = None if names_numbers else partial(table.context.value, letters=letters)
    grid = table.written_grid()
    return Entries(matrix, grid, tuple(notes), tuple(used), tuple(given), value=value)


def _matrix(
    table: Table, options: ReadOptions, candidate: Candidate, *, as_table: bool
) -> tuple[Matrix, Letters, list[str]]:
    signed = table.signed()
    undecided = options.imaginary is None and options.zero != "symbol" and not as_table
    letter = only_letter(signed) if signed and undecided else None
    # A bare 2 x 2 may be the multiplication table of the complex numbers.
    if letter and (options.numbers or table.grid.codes.size > 4 or candidate.factor):
        options = replace(options, imaginary=letter)
    if signed and are_symbols(signed, options):
        letters = Letters({})
        matrix, notes = read_symbols(
            table.grid, signed, letters.spellings, options, as_table=as_table
        )
        notes += [f"{letter} is not the imaginary unit (--imaginary)"] * bool(letter)
        return matrix, letters, notes
    if options.zero == "symbol":
        raise InputError("--zero symbol needs every entry to be a real signed symbol")
    return _exact_matrix(table, options)


def _exact_matrix(table: Table, options: ReadOptions) -> tuple[Matrix, Letters, list[str]]:
    trees = table.trees()
    usage = Usage.of(trees)
    unit = usage.imaginary_unit(options.imaginary)
    letters = Letters.inferred(usage, [unit] if unit else [], options.real)
    values = table.values(Exact(letters))
    notes = describe(values)
    if unit in usage.names:
        notes.append(f"{unit} is the imaginary unit (--imaginary)")
    numbers = (it.text for tree in trees for it in tree.walk() if it.rule is Rule.NUMBER)
    if any(re.search(r"\.\d*[1-9]", number) for number in numbers):
        notes.append("decimals are taken as exact, so a rounded one can fail the check")
    notes += [f"{it} is a product" for it in islice(_seeming_calls(trees), 1)]
    return Matrix.from_values(values, table.grid.codes), letters, notes


def _seeming_calls(trees: list[Node]) -> Iterator[str]:
    """Products such as ``H_0(z)``, in which brackets hold no more than a signed symbol."""
    for product in (it for tree in trees for it in tree.walk() if it.rule is Rule.PRODUCT):
        for before, factor in pairwise(product.parts):
            if factor.rule is Rule.BESIDE and factor.parts[0].text == "(":
                name, (sign, argument) = before.bare(), factor.unsigned()
                if name.rule is argument.rule is Rule.NAME and name.end == factor.start:
                    yield f"{name.text}({'-' * (sign < 0)}{argument.text})"

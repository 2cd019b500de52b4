"""Entries that are more than signed symbols: what their letters mean, and their exact values."""

import re
from collections.abc import Callable
from typing import TypeVar

from drsp_alg.errors import InputError
from drsp_alg.matrices.expression import IMAGINARY_UNIT, PI, Expression
from drsp_alg.matrices.matrix import Matrix
from drsp_alg.matrices.names import key
from drsp_alg.reading.grammar import (
    Evaluator,
    conjugates,
    is_one_symbol,
    names_in,
    parse_entry,
)
from drsp_alg.reading.grid import Grid
from drsp_alg.reading.options import ReadOptions
from drsp_alg.reading.source import quote
from drsp_alg.reading.spellings import Spellings, listing

MAX_CHARACTERS = 2**18
"""For all the distinct entries together."""

_Result = TypeVar("_Result")


def _each(grid: Grid, work: Callable[[int], _Result]) -> dict[int, _Result]:
    """Do `work` for every distinct entry; an error names the entry."""
    results = {}
    for code in grid.used():
        try:
            results[code] = work(code)
        except InputError as error:
            raise grid.fault(code, str(error)) from None
    return results


def _imaginary_unit(entries: list[list[str]], alone: set[str], told: str | None) -> str | None:
    """An i, j or I is the imaginary unit if it never stands alone, or is the only letter.

    `entries` has the names in each entry that is more than one symbol.
    """
    if told is not None:
        return None if told == "none" else told
    inside = {name for entry in entries for name in entry}
    letters = [letter for letter in "ijI" if letter in inside]
    if len(inside | alone) == 1 and (inside | alone) <= set("ijI"):
        return min(inside | alone)
    if not letters:
        return None
    letter = letters[0]
    in_alphabet = {chr(ord(letter) - 1), chr(ord(letter) - 2)} <= inside | alone
    if len(letters) > 1 or letter in alone or in_alphabet:
        raise InputError(
            f"{letter} could be a symbol or the imaginary unit: "
            f"say which with --imaginary none or --imaginary {letter}"
        )
    return letter


def read_exact(grid: Grid, spellings: Spellings, options: ReadOptions) -> tuple[Matrix, list[str]]:
    """The matrix, with integers as numbers, and notes on what its letters were taken for."""
    entries = [grid.texts[code] for code in grid.used()]
    if sum(map(len, entries)) > MAX_CHARACTERS:
        raise InputError(f"the distinct expressions may total {MAX_CHARACTERS} characters at most")
    trees = _each(grid, lambda code: parse_entry(spellings.spaced(_completed(grid.texts[code]))))
    uses = {code: names_in(tree) for code, tree in trees.items()}
    alone = {code: found[0][0] for code, found in uses.items() if is_one_symbol(trees[code])}
    larger = [[name for name, _ in found] for code, found in uses.items() if code not in alone]
    unit = _imaginary_unit(larger, set(alone.values()), options.imaginary)
    keys = {name: key(name) for found in uses.values() for name, _ in found}
    angles = {keys[name] for found in uses.values() for name, in_angle in found if in_angle}
    real = angles | {key(name) for name in options.real or ()}
    if unknown := real.difference(keys.values()):
        raise InputError(f"--real names {quote(min(unknown))}, which is not in the matrix")
    has_complex = options.real is not None or any(map(conjugates, trees.values()))

    def resolve(name: str) -> Expression:
        if name == unit:
            return IMAGINARY_UNIT
        if keys[name] in ("pi", "Pi") and keys[name] in angles:
            return PI
        is_complex = has_complex and keys[name] not in real
        return Expression.symbol(spellings.first(name), is_complex=is_complex)

    evaluator = Evaluator(resolve)
    values = _each(grid, lambda code: evaluator.value(trees[code]))
    table = [values.get(code, Expression()) for code in range(len(grid.texts))]
    notes = _describe(list(values.values()))
    if unit in keys:
        notes.append(f"{unit} is the imaginary unit (--imaginary)")
    if any(re.search(r"\.\d*[1-9]", entry) for entry in entries):
        notes.append("decimals are taken as exact, so a rounded one can fail the check")
    return Matrix.from_values(table, grid.codes), notes


def _completed(entry: str) -> str:
    """A lone sign is +-1."""
    return entry + "1" if entry in ("+", "-") else entry


def _describe(values: list[Expression]) -> list[str]:
    variables = {variable for value in values for variable in value.variables}
    complex_names = {variable.name for variable in variables if variable.is_complex}
    real_names = {name for value in values for name in value.names} - complex_names
    notes = []
    if complex_names:
        notes.append(listing(complex_names, "complex symbol") + " (--real)")
    if real_names:
        notes.append(listing(real_names, "real symbol"))
    if any(value and not value.names for value in values):
        notes.append("numbers stand for themselves")
    return notes

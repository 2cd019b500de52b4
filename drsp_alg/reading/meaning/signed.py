"""A matrix of signed symbols: the usual case, which needs no algebra."""

import re
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from drsp_alg.matrices.matrix import ZERO, BoolArray, Matrix
from drsp_alg.matrices.names import key, natural_order
from drsp_alg.reading.meaning.grammar import Node, Rule
from drsp_alg.reading.meaning.letters import Spellings, listing
from drsp_alg.reading.meaning.tokens import PLAIN
from drsp_alg.reading.options import ReadOptions
from drsp_alg.reading.stages import Grid

_INTEGER = re.compile(r"([0-9]*+)(?:\.([0-9]*+)(?:[eE]\+([0-9]{1,2}))?)?")


class Signed(NamedTuple):
    """An entry that is a sign, written or not, and a whole number, a name or names side by side."""

    sign: str
    name: str
    factors: tuple[str, ...] = ()

    @classmethod
    def from_text(cls, text: str) -> "Signed | None":
        """The entry, if the text is as plain as ``-a3`` or ``12``."""
        if not (plain := PLAIN.fullmatch(text)):
            return None
        sign, name, number = plain.group("sign", "name", "number")
        return cls(sign, name, (name,)) if name else cls._from_number(sign, number)

    @classmethod
    def from_tree(cls, tree: Node) -> "Signed | None":
        """The entry, if the tree is no more than that."""
        direction, core = tree.unsigned()
        rules = {node.rule for node in tree.walk()}
        sign = "-" if direction < 0 else "+" * (Rule.SIGNED in rules)
        if core.rule is Rule.NUMBER:
            # The 2 of a = 2 is a number, and never the name of a symbol.
            return None if Rule.DEFINED in rules else cls._from_number(sign, core.text)
        if any(factor.rule is Rule.TIMES for factor in core.factors()):
            return None
        factors = [factor.bare() for factor in core.factors()]
        if any(factor.rule is not Rule.NAME for factor in factors):
            return None
        names = tuple(factor.text for factor in factors)
        return cls(sign, re.sub(r"(\\[A-Za-z]+ (?=[A-Za-z]))| ", r"\1", " ".join(names)), names)

    @classmethod
    def _from_number(cls, sign: str, digits: str) -> "Signed | None":
        """3, 3. and 3.000e+00 are the same. Leading zeros stay: 011 is a label."""
        match = _INTEGER.fullmatch(digits)
        if not match or not match[1]:
            return None
        decimals, shift = match[2] or "", int(match[3] or 0)
        if decimals[shift:].strip("0"):
            return None
        return cls(sign, match[1] + decimals[:shift].ljust(shift, "0"))


Cells = Mapping[int, Signed]


def only_letter(entries: Cells) -> str | None:
    """The i, j or I of a matrix that holds only whole numbers besides, as a Fourier matrix does."""
    letters = {entry.name for entry in entries.values() if entry.factors}
    has_numbers = any(not entry.factors and entry.name != "0" for entry in entries.values())
    return letters.pop() if has_numbers and letters in ({"i"}, {"j"}, {"I"}) else None


def are_symbols(entries: Cells, options: ReadOptions) -> bool:
    """Is each a symbol? A product of symbols that also stand alone is one, as il is beside i, l."""
    alone = {entry.name for entry in entries.values() if len(entry.factors) == 1}
    if options.imaginary in alone or options.real is not None:
        return False
    if options.numbers and any(not it.factors and it.name != "0" for it in entries.values()):
        return False
    multiplied = {name for it in entries.values() if len(it.factors) > 1 for name in it.factors}
    return not multiplied or set(map(key, multiplied)) <= set(map(key, alone))


def _repeats_in_a_column(zeros: BoolArray) -> bool:
    """Along the longer side, that is: a wide matrix is judged by its rows."""
    return bool(zeros.sum(axis=int(zeros.shape[0] < zeros.shape[1])).max() > 1)


def _is_about_as_common(zeros: BoolArray, distinct: int) -> bool:
    """In a table of as many values as lines, a 0 too many is a typo and not the number zero."""
    lines, order = sorted(map(int, zeros.shape))
    return distinct == order > 2 and int(zeros.sum()) <= lines + 1


def _zero_is_symbol(grid: Grid, entries: Cells, *, as_table: bool) -> bool:
    if any(entry.factors for entry in entries.values()):
        return False
    codes = [code for code, entry in entries.items() if entry.name == "0"]
    is_zero = np.zeros(len(grid.texts), bool)
    is_zero[codes] = True
    zeros = is_zero[grid.codes]
    repeats = _repeats_in_a_column(zeros)
    negated = [code for code in codes if entries[code].sign == "-"]
    if negated and repeats:
        # Floating point has a negative zero of its own, and printf a positive one.
        if all("." in grid.texts[code] for code in negated):
            return False
        if int(zeros.sum()) > max(zeros.shape) + 1:
            cause = "0 has a sign like a symbol, but repeats in a column like the number"
            raise grid.fault(negated[0], cause + ": say --zero symbol or --zero number")
    if negated:
        return True
    unsigned = not any(entry.sign == "-" for entry in entries.values())
    if repeats:
        return as_table or (unsigned and _is_about_as_common(zeros, len(set(entries.values()))))
    return unsigned or as_table or any(entries[code].sign for code in codes)


def read_symbols(
    grid: Grid, entries: Cells, spellings: Spellings, options: ReadOptions, *, as_table: bool
) -> tuple[Matrix, list[str]]:
    """The matrix in which every entry is a symbol, and notes on what was taken for one."""
    has_zero = any(entry.name == "0" for entry in entries.values())
    zero_is_symbol = options.zero == "symbol"
    if has_zero and options.zero is None and not options.numbers:
        zero_is_symbol = _zero_is_symbol(grid, entries, as_table=as_table)
    first = {name: spellings(name) for name in dict.fromkeys(it.name for it in entries.values())}
    names = sorted(set(first.values()) - (set() if zero_is_symbol else {"0"}), key=natural_order)
    number = {name: k for k, name in enumerate(names)}
    symbols, signs = np.zeros(len(grid.texts), np.int32), np.ones(len(grid.texts), np.int8)
    symbols[list(entries)] = [number.get(first[entry.name], ZERO) for entry in entries.values()]
    signs[[code for code, entry in entries.items() if entry.sign == "-"]] = -1

    notes = [listing(names, "real symbol")]
    if any(name.isdecimal() and name not in ("0", "1") for name in names):
        notes.append("integers name symbols (--numbers)")
    if has_zero:
        notes.append(f"0 is {'a symbol' if zero_is_symbol else 'the number zero'} (--zero)")
    if product := next((it.name for it in entries.values() if len(it.factors) > 1), None):
        notes.append(f"a product such as {product} is a symbol of its own")
    return Matrix(symbols[grid.codes], signs[grid.codes], tuple(names)), notes

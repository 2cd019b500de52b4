"""From a grid of texts to a matrix. Signed symbols, the usual case, need no parser."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from drsp_alg.errors import InputError
from drsp_alg.matrices.matrix import ZERO, BoolArray, Matrix
from drsp_alg.matrices.names import key, natural_order, split_names
from drsp_alg.reading.grid import Grid
from drsp_alg.reading.options import ReadOptions
from drsp_alg.reading.source import NOT_SYMBOLS, words
from drsp_alg.reading.spellings import Spellings, listing
from drsp_alg.reading.surroundings import has_factor
from drsp_alg.reading.tidy import MAX_ENTRY

_INTEGER = re.compile(r"([0-9]*+)(?:\.([0-9]*+)(?:[eE]\+([0-9]{1,2}))?)?")
_CALL = re.compile(r"(?i)(?:conj|conjugate|sqrt|exp|cos|sin|re|im|real|imag)\b|sqrt\d")


class _Signed(NamedTuple):
    """An entry that is a sign, written or not, and a name or a whole number."""

    sign: str
    name: str
    factors: tuple[str, ...] = ()


def _whole_number(text: str) -> str | None:
    """The digits of 3, 3. or 3.000e+00. Leading zeros stay: 011 is a label."""
    match = _INTEGER.fullmatch(text)
    if not match or not match[1]:
        return None
    decimals, shift = match[2] or "", int(match[3] or 0)
    return None if decimals[shift:].strip("0") else match[1] + decimals[:shift].ljust(shift, "0")


def _signed(text: str, spellings: Spellings) -> _Signed | None:
    if text in ("+", "-"):
        return _Signed(text, "1")
    sign, body = "", text
    if text[0] in "+-":
        sign, body = text[0], text[1:].lstrip()
    elif text[-1] in "+-":
        sign, body = text[-1], text[:-1]
    if (number := _whole_number(body)) is not None:
        return _Signed(sign, number)
    names = split_names(spellings.spaced(body))
    if not names or any(map(_CALL.match, names)):
        return None
    return _Signed(sign, re.sub(r"(\\[A-Za-z]+ (?=[A-Za-z]))| ", r"\1", body), tuple(names))


def _are_symbols(entries: list[_Signed], options: ReadOptions) -> bool:
    """Is each a symbol? A product of symbols that also stand alone is one, as il is beside i, l."""
    alone = {key(entry.name) for entry in entries if len(entry.factors) == 1}
    if options.imaginary in alone or options.real is not None:
        return False
    if options.numbers and any(not entry.factors and entry.name != "0" for entry in entries):
        return False
    products = (entry for entry in entries if len(entry.factors) > 1)
    return all(key(factor) in alone for entry in products for factor in entry.factors)


def _only_letter(texts: list[str]) -> str | None:
    """The i, j or I of a matrix that holds only whole numbers besides, as a Fourier matrix does."""
    bodies = {text.strip("+- ") for text in texts}
    letters = [body for body in bodies if _whole_number(body) is None]
    beside_numbers = len(letters) == 1 < len(bodies - {"0"})
    return letters[0] if beside_numbers and letters[0] in ("i", "j", "I") else None


def _repeats_in_a_column(zeros: BoolArray) -> bool:
    """Along the longer side, that is: a wide matrix is judged by its rows."""
    return bool(zeros.sum(axis=int(zeros.shape[0] < zeros.shape[1])).max() > 1)


def _zero_is_symbol(grid: Grid, entries: dict[int, _Signed], *, as_table: bool) -> bool:
    zeros = [code for code, entry in entries.items() if entry.name == "0"]
    if any(entry.factors for entry in entries.values()):
        return False
    is_zero = np.zeros(len(grid.texts), bool)
    is_zero[zeros] = True
    repeats = _repeats_in_a_column(is_zero[grid.codes])
    # Floating point has a negative zero of its own, and printf a positive one.
    negated = [code for code in zeros if entries[code].sign == "-"]
    if negated and all("." in grid.texts[code] for code in negated) and repeats:
        return False
    if negated and repeats:
        cause = "0 has a sign like a symbol, but repeats in a column like the number"
        if int(is_zero[grid.codes].sum()) > max(grid.codes.shape) + 1:
            raise grid.fault(negated[0], cause + ": say --zero symbol or --zero number")
    if negated:
        return True
    unsigned = not any(entry.sign == "-" for entry in entries.values())
    if repeats:
        return as_table or (unsigned and _is_about_as_common(grid, is_zero, len(entries)))
    return unsigned or as_table or any(entries[code].sign for code in zeros)


def _is_about_as_common(grid: Grid, is_zero: BoolArray, distinct: int) -> bool:
    """In a table of as many values as lines, a 0 too many is a typo and not the number zero."""
    order = int(max(grid.codes.shape))
    return distinct == order > 2 and int(is_zero[grid.codes].sum()) <= min(grid.codes.shape) + 1


def _read_symbols(
    grid: Grid, entries: dict[int, _Signed], spellings: Spellings, *, zero_is_symbol: bool
) -> Matrix:
    spelled = {code: spellings.first(entry.name) for code, entry in entries.items()}
    names = sorted(set(spelled.values()) - (set() if zero_is_symbol else {"0"}), key=natural_order)
    number = {name: k for k, name in enumerate(names)}
    symbols, signs = np.zeros(len(grid.texts), np.int32), np.ones(len(grid.texts), np.int8)
    for code, entry in entries.items():
        symbols[code] = number.get(spelled[code], ZERO)
        signs[code] = -1 if entry.sign == "-" else 1
    return Matrix(symbols[grid.codes], signs[grid.codes], tuple(names))


def _refuse_non_entries(grid: Grid, used: list[int]) -> None:
    for code in used:
        text = grid.texts[code]
        if not text:
            raise grid.fault(code, "it is empty; write 0 for a zero")
        if len(text) > MAX_ENTRY:
            raise grid.fault(code, f"it is longer than the limit of {MAX_ENTRY} characters")
        if text.lstrip("+-").lower() in NOT_SYMBOLS or text in ("NA", "N/A", "n/a"):
            raise grid.fault(code, "it is neither a symbol nor a number")
        if re.fullmatch(r"\( ?[\d.]+ ?\)", text):
            raise grid.fault(code, "brackets could mean a minus sign: write the sign, or drop them")


def _refuse_lookalikes(grid: Grid, used: list[int]) -> None:
    """Grids that would read as a matrix, but not as the one that was meant."""
    wordy = [code for code in used if words(grid.texts[code])]
    if grid.notation == "text" and grid.codes.shape[1] % 2 == 0 and grid.codes.size > 4:
        letters, digits = (
            {grid.texts[k] for k in grid.codes[:8, first::2].flat} for first in (0, 1)
        )
        if all(map(str.isdecimal, digits)) and all(it.strip("+-'").isalpha() for it in letters):
            raise grid.fault(int(grid.codes[0, 1]), "join each subscript to its letter, as in x1")
    if wordy and len(used) == grid.codes.size and not any("-" in text for text in grid.texts):
        raise grid.fault(wordy[0], "this looks like prose; if it is a matrix, give its --shape")
    if (
        wordy
        and np.isin(grid.codes[:, -1], wordy).all()
        and not np.isin(grid.codes[:, 0], wordy).any()
    ):
        raise grid.fault(int(grid.codes[0, -1]), "the last column holds remarks: remove it")


def read_entries(grid: Grid, options: ReadOptions, *, as_table: bool) -> tuple[Matrix, list[str]]:
    """The matrix, and notes on what its entries were taken for."""
    used = grid.used()
    _refuse_non_entries(grid, used)
    if options.shape is None:
        _refuse_lookalikes(grid, used)
    texts = [grid.texts[code] for code in used]
    undecided = options.imaginary is None and options.zero != "symbol" and not as_table
    letter = _only_letter(texts) if undecided else None
    # A bare 2 x 2 may be the multiplication table of the complex numbers.
    if letter and (options.numbers or grid.codes.size > 4 or has_factor(grid.notes)):
        options = replace(options, imaginary=letter)
    spellings = Spellings(texts, grid.upright)
    entries = {code: entry for code in used if (entry := _signed(grid.texts[code], spellings))}
    if len(entries) == len(used) and _are_symbols(list(entries.values()), options):
        has_zero = any(entry.name == "0" for entry in entries.values())
        zero_is_symbol = options.zero == "symbol"
        if has_zero and options.zero is None and not options.numbers:
            zero_is_symbol = _zero_is_symbol(grid, entries, as_table=as_table)
        matrix = _read_symbols(grid, entries, spellings, zero_is_symbol=zero_is_symbol)
        notes = [listing(matrix.names, "real symbol")]
        if any(name.isdecimal() and name not in ("0", "1") for name in matrix.names):
            notes.append("integers name symbols (--numbers)")
        if letter:
            notes.append(f"{letter} is not the imaginary unit (--imaginary)")
        if has_zero:
            notes.append(f"0 is {'a symbol' if zero_is_symbol else 'the number zero'} (--zero)")
        if product := next((it.name for it in entries.values() if len(it.factors) > 1), None):
            notes.append(f"a product such as {product} is a symbol of its own")
    elif options.zero == "symbol":
        raise InputError("--zero symbol needs every entry to be a real signed symbol")
    else:
        # Deferred: the parser takes longer to load than a matrix of symbols takes to check.
        from drsp_alg.reading.exact import read_exact

        matrix, notes = read_exact(grid, spellings, options)
    notes += [f"{first} and {other} are one symbol" for first, other in spellings.merged]
    return matrix, notes

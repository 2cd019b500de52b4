"""What spreadsheets add to a table: errors, formulas, decimal commas, totals and units."""

import re
from dataclasses import replace

import numpy as np

from drsp_alg.matrices.matrix import IntArray
from drsp_alg.reading.stages import Grid, quote
from drsp_alg.reading.text.comments import SPREADSHEET_ERROR
from drsp_alg.reading.text.prose import words

ERROR_CAUSE = "a spreadsheet's error, left where an entry was taken for a formula"

_JUDGED = 64
_ERROR = rf'"?(?:{SPREADSHEET_ERROR}|Err:\d{{3}})"?'
_REFERENCE = re.compile(r"(?<![A-Za-z_])\$?[A-Z]{1,2}\$?\d++")
_DECIMAL_COMMA = re.compile(r'"?([-+]?\d++),(\d++(?:[eE][-+]?\d++)?)"?')
_TOTAL = re.compile(
    r"(?i)\W*+(?:(?:grand|row|col(?:umn)?) )?(?:total[esi]?|totaal|sum(?:s|me|ma|a)?|som(?:me|ma)?"
    r"|gesamt\w*|mean|average|norme?|length|итого|сумма|合计|合計|Σ|∑)\W*+"
)
_EASTERN_OR_UNDECODED = re.compile(r"[\u3000-\ufffd]")
_UNITS = re.compile(r"(?i)\W*+(?:units?|einheit(?:en)?|unités?|unidad(?:es)?)\W*+")
_UNIT = re.compile(r'"?(?:[\[(][^\d\])+-][^\])+]{0,12}[\])]|a\.u\.|\[1\])"?')


def is_error(text: str) -> bool:
    """Is this cell a spreadsheet's error, in any language?"""
    return ("#" in text[:2] or "Err:" in text) and bool(re.fullmatch(_ERROR, text))


def refuse_errors(grid: Grid) -> None:
    """An error is refused wherever it stands, even where a label could."""
    for code, text in enumerate(grid.texts):
        if is_error(text) and (grid.codes == code).any():
            raise grid.fault(code, f"it is {ERROR_CAUSE}")


def _line(grid: Grid, codes: IntArray) -> list[str]:
    return [grid.texts[code] for code in codes[:_JUDGED].tolist()]


def _ends_in_totals(grid: Grid, lines: IntArray) -> bool:
    """Is the last line labelled as totals, or with any word while it holds the others' sums?

    A line too many is refused if it holds other numbers, and the first label is no word.
    """
    label = grid.texts[lines[-1, 0]]
    if _TOTAL.fullmatch(label):
        return True
    is_word = words(label) or _EASTERN_OR_UNDECODED.search(label)
    if not (is_word and lines.shape[1] < len(lines) <= _JUDGED):
        return False
    try:
        *above, last = (
            [float(text.strip('"').replace(",", ".")) for text in _line(grid, row[1:])]
            for row in lines[1:]
        )
    except ValueError:
        return False
    if len(above) > 1 and np.allclose(np.sum(above, axis=0), last, atol=1e-3):
        return True
    if len(above) > 1 and not words(grid.texts[lines[1, 0]]):
        raise grid.fault(int(lines[-1, 0]), "this looks like a line of totals: remove it")
    return False


def drop_totals_and_units(grid: Grid) -> tuple[Grid, list[str]]:
    """The grid without a last row or column of totals, and without units under its header."""
    notes = []
    if min(grid.codes.shape) < 2 or len(grid.codes) < 3:
        return grid, []
    label, *units = _line(grid, grid.codes[1])
    are_numbers = all(re.match(r'"?[-+]?[\d.]', text) for text in _line(grid, grid.codes[-1])[1:])
    are_dashes = not label and {*units} == {"-"}
    are_units = units and are_numbers and (are_dashes or all(map(_UNIT.fullmatch, units)))
    if len(grid.codes) > 3 and (_UNITS.fullmatch(label) or are_units):
        kept = np.delete(np.arange(len(grid.codes)), 1)
        grid = replace(grid, codes=grid.codes[kept], places=grid.places[kept])
        notes.append(f"dropped the row of units {quote(' '.join(units), 24)}")
    while len(grid.codes) > 2 and _ends_in_totals(grid, grid.codes):
        notes.append(f"dropped the row of totals {quote(grid.texts[grid.codes[-1, 0]])}")
        grid = grid.select(slice(-1), slice(None))
    if _ends_in_totals(grid, grid.codes.T):
        notes.append(f"dropped the column of totals {quote(grid.texts[grid.codes[0, -1]])}")
        grid = grid.select(slice(None), slice(-1))
    return grid, notes


def _respelled(grid: Grid, texts: dict[int, str]) -> Grid:
    """The grid with other texts for some codes. Texts stay distinct."""
    codes: dict[str, int] = {}
    merged = [codes.setdefault(texts.get(k, text), len(codes)) for k, text in enumerate(grid.texts)]
    return replace(grid, texts=list(codes), codes=np.array(merged, np.int32)[grid.codes])


def _formulas(grid: Grid, used: list[int]) -> dict[int, str]:
    """What was typed, where a spreadsheet has made a formula of it: -a1 becomes =-A1."""
    formulas = [code for code in used if grid.texts[code].lstrip('"').startswith("=")]
    others = (
        {grid.texts[code].strip("\"'+- ") for code in used if code not in formulas}
        if formulas
        else set()
    )
    typed = {}
    for code in formulas:
        text = grid.texts[code]
        references = set(_REFERENCE.findall(text)) - others
        is_entry = (
            re.fullmatch(r'"?=[-+]\w+"?', text) and {it.lower() for it in references} <= others
        )
        if references and is_entry:
            typed[code] = text.lower().strip('"=')
        elif references or re.search(r"[A-Z]{2,}\(", text):
            raise grid.fault(
                code, "it is a spreadsheet formula: export the values, or enter it as text"
            )
    return typed


def as_typed(grid: Grid) -> tuple[Grid, list[str]]:
    """The grid with decimal points, and with entries in place of the formulas made of them."""
    joined = "".join(grid.texts)
    if "," not in joined and "=" not in joined:
        return grid, []
    used = grid.used()
    formulas = _formulas(grid, used)
    commas = {code: match for code in used if (match := _DECIMAL_COMMA.fullmatch(grid.texts[code]))}
    thousands = [
        re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", it[0].strip('"')) for it in commas.values()
    ]
    if commas and (all(thousands) or any(re.search(r"\d\.\d", grid.texts[code]) for code in used)):
        cause = "this could be a decimal comma or set off thousands: write a point, or no mark"
        raise grid.fault(min(commas), cause)
    notes = ["took the commas in numbers for decimal commas"] * bool(commas)
    notes += [
        f"took spreadsheet formulas such as {grid.texts[k]} for {formulas[k]}" for k in formulas
    ][:1]
    points = {code: f"{match[1]}.{match[2]}" for code, match in commas.items()}
    return (_respelled(grid, formulas | points) if notes else grid), notes

"""Writing a mended matrix into the text that it was read from."""

import re
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from itertools import groupby, islice
from operator import itemgetter
from typing import NamedTuple

from drsp_alg.errors import InputError
from drsp_alg.formats.rewording import Edit, Habits, edited
from drsp_alg.formats.writer import render
from drsp_alg.matrices.expression import ONE, Expression
from drsp_alg.matrices.matrix import ZERO, Matrix
from drsp_alg.matrices.names import key
from drsp_alg.reading import Reading
from drsp_alg.reading.meaning.tokens import scan
from drsp_alg.reading.stages import NOWHERE, Cell, Kets, Product, Source, Span
from drsp_alg.reading.text.comments import Language
from drsp_alg.signing.check import is_orthogonal

_MAX_SPLICES = 4096
_TRIALS = 600
_ENTRIES_STUDIED = 256
_LONGEST_REREAD = 2**16
_SHOWN_AROUND = 60
_STYLES = {"LaTeX": "latex", "kets": "latex", "CSV": "csv", "JSON": "json", "a literal": "json"}
_WORKBOOK = "a workbook"


class MendedLine(NamedTuple):
    """A line of the input, counted from 1, as it is and as it should be."""

    number: int
    before: str
    after: str


def _entry(matrix: Matrix, row: int, column: int) -> tuple[str | None, int]:
    symbol = int(matrix.symbols[row, column])
    return None if symbol == ZERO else matrix.names[symbol], int(matrix.signs[row, column])


def _value(matrix: Matrix, row: int, column: int) -> Expression:
    symbol = int(matrix.symbols[row, column])
    value = Expression() if symbol == ZERO else matrix.values()[symbol]
    return value if matrix.signs[row, column] > 0 else -value


class _Splicer:
    """Spells the mended entries the way that the input spells its own."""

    def __init__(self, reading: Reading, mended: Matrix) -> None:
        self.reading, self.matrix, self.mended = reading, reading.matrix, mended
        body = reading.candidate.body
        self.sums = body.vectors if isinstance(body, Kets) else ()
        self.sums += body.formulas if isinstance(body, Product) else ()
        self.is_product = isinstance(body, Product)
        self.signs = Habits(minus="−" if "−" in reading.text else "-")

    @cached_property
    def habits(self) -> Habits:
        habits = Habits(self.signs.minus, self.reading.candidate.is_latex)
        habits.is_code = self.reading.finding.place.document.language is Language.SCRIPT
        symbols = {key(name) for value in self.matrix.values() for name in value.names}
        texts = [formula.value.text for formula in self.sums] or self.reading.grid.texts
        for text in [*texts[:_ENTRIES_STUDIED], *(it.text for it in self.reading.entries.used)]:
            habits.learn(text, symbols)
        return habits

    def _cell(self, row: int, column: int) -> Cell | None:
        place = int(self.reading.grid.places[row, column])
        return None if place == NOWHERE else self.reading.grid.cell(place)

    def _written(self, cell: Cell) -> str:
        return self.reading.text[slice(*cell.span)]

    def _needs_sign(self, cell: Cell) -> bool:
        """Is a plus sign written here: between terms, or in a table that writes them all?"""
        if not self.sums:
            return any(it[:1] == "+" or it[-1:] == "+" for it in self.reading.grid.texts)
        sums = [*(formula.value for formula in self.sums), *self.reading.entries.used]
        start = max(it.start for it in sums if it.start <= cell.start)
        before = scan(cell.source.text[start : cell.start])
        return bool(before) and before[-1].text not in ("(", "[", "{", "=")

    def _example(self, name: str | None, sign: int) -> str | None:
        """How a grid writes this entry somewhere."""
        if self.sums or self.reading.entries.used or name not in (*self.matrix.names, None):
            return None
        symbol = ZERO if name is None else self.matrix.names.index(name)
        same = (self.matrix.symbols == symbol) & (self.matrix.signs == sign)
        cell = self._cell(*divmod(int(same.argmax()), same.shape[1])) if same.any() else None
        return self._written(cell) if cell else None

    def _applied(self, cell: Cell, edits: list[Edit]) -> str:
        """The cell as the user wrote it, with changes that were made to it as it was read."""
        written, start = self._written(cell), cell.span.start
        moved = []
        for span, new in (_narrowed(cell.text, edit) for edit in edits):
            place = cell.part(*span).span
            old = self.reading.text[slice(*place)]
            if "\\" in old and old != cell.text[slice(*span)]:
                return edited(cell.text, edits)  # The change lies inside a macro.
            moved.append((Span(place.start - start, place.end - start), new))
        return edited(written, moved)

    def _worth(self, text: str) -> Expression | None:
        """The value of a cell's text. Before a ket, a lone sign or no text at all is 1 or -1."""
        if not text.strip("+-− "):
            text = "0" if self.is_product else text + "1"
        with suppress(InputError):
            return self.reading.entries.value(text) if self.reading.entries.value else None
        return None

    def _target(self, cell: Cell, row: int, column: int) -> Expression | None:
        """What the cell's text must come to. A term leaves out what stands outside its bracket."""
        old, new = (_value(matrix, row, column) for matrix in (self.matrix, self.mended))
        if not self.sums:
            return new
        if (written := self._worth(cell.text)) is None:
            return None
        other = Expression.symbol(self.reading.entries.columns[column]) if self.is_product else ONE
        if not old:
            return new * other
        scale = written / (old * other)
        return (
            written + (new - old) * other
            if self.is_product and scale.names
            else scale * new * other
        )

    def _small_change(self, cell: Cell, target: Expression, plus: bool) -> str | None:
        """The cell with one change that gives the target, or else one that gives its negative."""
        negated = None
        for edit in islice(self.habits.small_changes(cell.text), _TRIALS):
            value = self._worth(edited(cell.text, [edit]))
            if value == target:
                return self._applied(cell, [edit])
            if value == -target and negated is None:
                negated = self._applied(cell, [edit])
        return negated and edited(negated, self.signs.negation(negated, plus=plus))

    def _afresh(self, cell: Cell, target: Expression, plus: bool) -> str:
        text = self.habits.spelled(target)
        if self.sums and not self.is_product and target.size > 1:
            text = f"({text})"
        if plus and self.sums:
            text = f"- {text[1:]}" if text.startswith("-") else f"+ {text}"
            return "" if self.is_product and not target else " " * (not cell.text) + text
        mark = self._written(cell)[:1]
        return mark + text + mark if mark and mark in "\"'$" else text

    def _text(self, cell: Cell, row: int, column: int) -> str | None:
        name, sign = _entry(self.mended, row, column)
        plus = self._needs_sign(cell)
        if (example := self._example(name, sign)) is not None:
            return example
        is_whole = not self.is_product or (name is not None and not name.startswith("("))
        if _entry(self.matrix, row, column) == (name, -sign) and is_whole:
            return self._applied(cell, self.signs.negation(cell.text, plus=plus))
        if (example := self._example(name, -sign)) is not None:
            return edited(example, self.signs.negation(example, plus=plus))
        if self.reading.entries.value is None:
            return self.mended.entry(row, column)
        if (target := self._target(cell, row, column)) is None:
            return None
        small = self._small_change(cell, target, plus)
        return self._afresh(cell, target, plus) if small is None else small

    def moved_term(self, row: int, columns: list[int]) -> Edit | None:
        """A term with the wrong component of the second factor spoils two entries of its row."""
        if not self.is_product or len(columns) != 2:
            return None
        change = Expression.dot(
            [_value(self.mended, row, it) - _value(self.matrix, row, it) for it in columns],
            [Expression.symbol(self.reading.entries.columns[it]) for it in columns],
        )
        for cell in self.reading.entries.terms[row]:
            written = self._worth(cell.text)
            for target in (written + change, written - change) if written else ():
                if target.size == 1 and (
                    new := self._small_change(cell, target, self._needs_sign(cell))
                ):
                    return cell.span, new
        return None

    def edit(self, row: int, column: int) -> Edit | None:
        """The stretch of the input to replace and its replacement, if the cell has a place."""
        cell = self._cell(row, column)
        if cell is None or (new := self._text(cell, row, column)) is None:
            return None
        return (cell.span, new) if self.sums else _aligned(self.reading.text, cell.span, new)


def _narrowed(text: str, edit: Edit) -> Edit:
    """Of a dotted name, only the fields that change: the input may spell the dot otherwise."""
    (start, end), new = edit
    kept = text[start:end].rfind(".") + 1
    return (Span(start + kept, end), new[kept:]) if text.startswith(new[:kept], start) else edit


def _aligned(text: str, span: Span, new: str) -> Edit:
    """An edit that adds or drops a sign takes or leaves a space, where the columns are lined up."""
    start, end = span
    before, growth = text[max(0, start - 40) : start], len(new) - (end - start)
    if before.rstrip(" ").endswith("\n") and re.match(r",?\s*?\n", text[end : end + 4]):
        return span, new
    if growth == 1 and before.endswith("  "):
        return Span(start - 1, end), new
    is_padded = re.search(r"\S  +[^\s#%/]", before + text[start : end + 40])
    return span, " " + new if growth == -1 and is_padded else new


def _edits(reading: Reading, mended: Matrix, cells: list[tuple[int, int]]) -> list[Edit] | None:
    """The changes to the input, in order, unless it has no place for one of them."""
    is_binary = not reading.text or reading.candidate.notation == _WORKBOOK
    if is_binary or len(cells) > _MAX_SPLICES:
        return None
    splicer = _Splicer(reading, mended)
    edits: list[Edit | None] = []
    for row, in_row in groupby(sorted(cells), key=itemgetter(0)):
        columns = [column for _, column in in_row]
        moved = splicer.moved_term(row, columns)
        edits += [moved] if moved else [splicer.edit(row, column) for column in columns]
    return None if None in edits else sorted(filter(None, edits))


def _says(text: str, mended: Matrix, reading: Reading, *, as_table: bool) -> bool:
    """Does `text` have the mended entries? Without its one odd entry, a 1 may be a symbol again."""
    try:
        again = reading.edited(text)
        if again.faults or again.matrix == mended:
            return not again.faults
        alike = again.matrix.entries() == mended.entries()
        return alike and is_orthogonal(again.matrix, as_table=as_table)
    except InputError:
        return False


def splice(
    reading: Reading, mended: Matrix, cells: Iterable[tuple[int, int]], *, as_table: bool = False
) -> tuple[str, bool]:
    """Text that reads as `mended`, and whether it is the input with only `cells` changed.

    Where the input is not text, or has no place for a change, the matrix is written out afresh.
    """
    edits = _edits(reading, mended, list(cells))
    if edits is not None:
        text = edited(reading.text, edits)
        if _says(text, mended, reading, as_table=as_table):
            return text, True
    notation = reading.candidate.notation
    return render(mended, "csv" if notation == _WORKBOOK else _STYLES.get(notation, "text")), False


def _mended_line(source: Source, edits: list[Edit]) -> MendedLine:
    """The line that these edits start on. A long one is cut to what stands around them."""
    text = source.text
    first, last = edits[0][0].start, edits[-1][0].end
    start = max(text.rfind("\n", 0, first), text.rfind("\r", 0, first)) + 1
    end = last + len(re.split("[\r\n]", text[last : last + 2 * _SHOWN_AROUND], maxsplit=1)[0])
    opening = "... " if first - start > 2 * _SHOWN_AROUND else ""
    closing = " ..." if end - last == 2 * _SHOWN_AROUND else ""
    start = first - _SHOWN_AROUND if opening else start
    end = last + _SHOWN_AROUND if closing else end
    moved = [(Span(span.start - start, span.end - start), new) for span, new in edits]
    before, after = text[start:end], edited(text[start:end], moved)
    lines = (opening + re.sub(r"\s*\n\s*", " ", it).strip() + closing for it in (before, after))
    return MendedLine(source.line_at(first), *lines)


def mended_lines(
    reading: Reading, mended: Matrix, cells: Iterable[tuple[int, int]], *, as_table: bool = False
) -> list[MendedLine]:
    """The user's own lines, before and after the repair; none where `splice` has no place."""
    text = reading.text
    edits = _edits(reading, mended, list(cells)) or []
    # A large grid is not read again for this: each of its cells has a place of its own.
    is_large_grid = len(text) > _LONGEST_REREAD and mended.expressions is None
    is_sure = is_large_grid and not isinstance(reading.candidate.body, Kets | Product)
    if edits and not is_sure and not _says(edited(text, edits), mended, reading, as_table=as_table):
        return []
    source = Source(text)
    by_line = groupby(edits, lambda edit: text.rfind("\n", 0, edit[0].start))
    return [_mended_line(source, list(group)) for _, group in by_line]

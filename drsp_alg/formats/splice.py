"""Writing a mended matrix into the text that it was read from."""

import re
from collections.abc import Iterable

from drsp_alg.errors import InputError
from drsp_alg.formats.writer import render
from drsp_alg.matrices.matrix import ZERO, Matrix
from drsp_alg.matrices.spelling import imaginary_letter
from drsp_alg.reading import Reading, read_text
from drsp_alg.reading.grid import NOWHERE
from drsp_alg.reading.source import Span
from drsp_alg.signing.check import is_orthogonal

_LEAD = r"(\s*(?:[\"'$`]|\\\(|\\(?:math|text)\w+\{(?=[-+−–]))*\s*)"
_MINUS = "[-−–—‐‑‒﹣－]"
_UNIT = r"(?<![\w\\])1?[ijI](?!\w)"
_CALL = r"\b(conj|exp|sqrt)\(((?:[^()]|\([^()]*\))*)\)"
_MAX_SPLICES = 4096
_STYLES = {"LaTeX": "latex", "kets": "latex", "CSV": "csv", "JSON": "json", "a literal": "json"}


def _negated(written: str, *, plus: bool, minus: str) -> str:
    """One term with its sign changed, wherever the sign is written."""
    if match := re.match(rf"{_LEAD}(?:({_MINUS})|\+)( *)", written):
        sign = "+" * plus if match[2] else minus
        return match[1] + sign + match[3] * bool(sign) + written[match.end() :]
    if match := re.search(rf"(?:({_MINUS})|\+)$", written):
        return written[:-1] + ("+" * plus if match[1] else minus)
    return re.sub(_LEAD, lambda lead: lead[0] + minus, written, count=1)


class _Splicer:
    """Spells new entries the way that the input spells its own."""

    def __init__(self, reading: Reading) -> None:
        self.reading, self.matrix = reading, reading.matrix
        self.is_latex = reading.grid.upright is not None
        self.in_kets = reading.grid.notation == "kets"
        self.minus = "−" if "−" in reading.text else "-"
        self.plus = self.in_kets or any(t[:1] == "+" or t[-1:] == "+" for t in reading.grid.texts)

    def span(self, row: int, column: int) -> Span | None:
        place = int(self.reading.grid.places[row, column])
        return None if place == NOWHERE else self.reading.grid.span(place)

    def _example(self, name: str | None, sign: int) -> str | None:
        """How the input writes this entry somewhere."""
        if name is not None and name not in self.matrix.names:
            return None
        symbol = ZERO if name is None else self.matrix.names.index(name)
        same = (self.matrix.symbols == symbol) & (self.matrix.signs == sign)
        span = self.span(*divmod(int(same.argmax()), same.shape[1])) if same.any() else None
        return None if span is None else self.reading.text[span.start : span.end]

    def _conjugate(self, name: str) -> str | None:
        """A symbol under the mark that the input puts on another."""
        for other in self.matrix.names:
            example = other.endswith("*") and self._positive(other)
            if example and example.count(other[:-1]) == 1:
                return example.replace(other[:-1], name)
        return None

    def _positive(self, name: str) -> str | None:
        negative = self._example(name, -1)
        is_term = not name.startswith("(")
        return self._example(name, 1) or (
            _negated(negative, plus=self.plus, minus="-") if negative and is_term else None
        )

    def _respelled(self, entry: str) -> str:
        """A new expression, with the imaginary unit and the functions as the input has them."""
        values = self.matrix.expressions or ()
        taken = {name for value in values for name in value.names}
        units = re.findall(_UNIT, " ".join(self.reading.grid.texts))
        if unit := next((it for it in units if it not in taken), None):
            ours = imaginary_letter(values)
            entry = re.sub(_UNIT, lambda it: unit if it[0] == ours else it[0], entry)

        def call(ours: re.Match[str]) -> str:
            theirs = re.search(
                rf"(?i)\b(?:\w+\.)?{ours[1]}(?:ugate)?[(\[](?!\))", self.reading.text
            )
            return theirs[0] + ours[2] + ")]"[theirs[0][-1] == "["] if theirs else ours[0]

        return re.sub(_CALL, call, entry)

    def spell(self, mended: Matrix, row: int, column: int, old: str) -> str:
        symbol, sign = int(mended.symbols[row, column]), int(mended.signs[row, column])
        name = None if symbol == ZERO else mended.names[symbol]
        if (example := self._example(name, sign)) is not None:
            return example
        if name is None:
            written = "0"
        elif name.startswith("(") or not (
            written := self._positive(name)
            or (name[-1] == "*" and self._conjugate(name[:-1]))
            or ""
        ):
            written = self._respelled(mended.latex_names()[symbol] if self.is_latex else name)
        if old[:1] in ('"', "'", "$") and old[0] not in written:
            written = old[0] + written + old[0]
        return written if sign > 0 else _negated(written, plus=self.plus, minus=self.minus)

    def edit(self, mended: Matrix, row: int, column: int) -> tuple[Span, str] | None:
        """The stretch of the input to replace, and its replacement, keeping columns aligned."""
        if (span := self.span(row, column)) is None:
            return None
        text, (start, end) = self.reading.text, span
        old = text[start:end]
        new = self.spell(mended, row, column, old)
        if self.in_kets:
            sign, rest = ("-", new[1:]) if re.match(_MINUS, new) else ("+", new.removeprefix("+"))
            lead = re.match(rf"(?:\+|{_MINUS})[\s&]*", old)
            is_first = not re.search(r"(?:rangle|[>⟩〉}\w])[\s\\&]*$", text[:start][-80:])
            sign = sign.replace("-", self.minus) + (lead[0][1:] if lead else "")
            return span, ("" if is_first and sign[0] == "+" else sign) + rest.lstrip()
        if (
            re.match(r",?\s*?\n", text[end : end + 4])
            and text[:start][-40:].rstrip(" ")[-1:] == "\n"
        ):
            return span, new  # alone on its line, with nothing to align
        if len(new) == len(old) + 1 and text.endswith("  ", 0, start):
            start -= 1
        elif len(new) == len(old) - 1 and re.search(
            r"\S  +[^\s#%/]", text[max(0, start - 40) : end + 40]
        ):
            new = " " + new
        return Span(start, end), new


def _says(text: str, mended: Matrix, reading: Reading, *, as_table: bool) -> bool:
    """Does `text` have the mended entries? Without its one odd entry, a 1 may be a symbol again."""
    try:
        again = read_text(text, reading.options, as_table=as_table).matrix
        alike = again == mended or again.entries() == mended.entries()
        return alike and (again == mended or is_orthogonal(again, as_table=as_table))
    except InputError:
        return False


def splice(
    reading: Reading, mended: Matrix, cells: Iterable[tuple[int, int]], *, as_table: bool = False
) -> tuple[str, bool]:
    """Text that reads as `mended`, and whether it is the input with only `cells` changed.

    Where the input has no place for a change, the matrix is written out afresh.
    """
    cells = list(cells)
    if len(cells) <= _MAX_SPLICES:
        splicer = _Splicer(reading)
        edits = [splicer.edit(mended, row, column) for row, column in cells]
        parts: list[str] = []
        done = 0
        for (start, end), new in sorted(filter(None, edits)):
            parts += reading.text[done:start], new
            done = end
        text = "".join(parts) + reading.text[done:]
        if _says(text, mended, reading, as_table=as_table):
            return text, True
    return render(mended, _STYLES.get(reading.grid.notation, "text")), False

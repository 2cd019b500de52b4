"""The distinct entries of a grid, as syntax trees. An error names the first cell that has it."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from drsp_alg.errors import InputError
from drsp_alg.matrices.expression import Expression
from drsp_alg.matrices.names import key, parts
from drsp_alg.reading.meaning.context import Context
from drsp_alg.reading.meaning.dialect import Style
from drsp_alg.reading.meaning.evaluation import Exact
from drsp_alg.reading.meaning.grammar import Node, Rule
from drsp_alg.reading.meaning.lexicon import Kind
from drsp_alg.reading.meaning.signed import Signed
from drsp_alg.reading.meaning.tokens import MAX_ENTRY, PLAIN, Token, scan
from drsp_alg.reading.stages import Candidate, Cell, Grid, Source, Span

MAX_CHARACTERS = 2**18
"""For all the distinct entries together, unless they are signed symbols."""

_NOT_SYMBOLS = {"null", "none", "nan", "true", "false", "inf", "infinity"}
_TWO_SIGNS = re.compile(r"(?P<same>±|\\pm(?![A-Za-z]))|∓|\\mp(?![A-Za-z])")
_BLOCKS = "write the block matrix out in full"


@dataclass
class Table:
    """A grid, and the tree of each of its texts as it is written. Trees are made when needed."""

    grid: Grid
    context: Context
    written: Callable[[int], Node]
    _trees: dict[int, Node] = field(default_factory=dict)

    @cached_property
    def used(self) -> list[int]:
        """The codes that occur in the grid."""
        return self.grid.used()

    def tree(self, code: int) -> Node:
        """The tree of one text, with the definitions applied."""
        if code not in self._trees:
            try:
                self._trees[code] = self.context.applied(self.written(code))
            except InputError as error:
                raise self.grid.fault(code, str(error)) from None
        return self._trees[code]

    def signed(self) -> dict[int, Signed] | None:
        """Every entry as a signed symbol or whole number, unless one is more than that."""
        found = {}
        for code in self.used:
            plain = None if self.context.definitions else Signed.from_text(self.grid.texts[code])
            if not (entry := plain or Signed.from_tree(self.tree(code))):
                return None
            found[code] = entry
        return found

    def trees(self) -> list[Node]:
        """The tree of every entry."""
        if sum(len(self.grid.texts[code]) for code in self.used) > MAX_CHARACTERS:
            raise InputError(
                f"the distinct expressions are past the limit of {MAX_CHARACTERS} characters"
            )
        return [self.tree(code) for code in self.used]

    def values(self, arithmetic: Exact) -> list[Expression]:
        """The value of each text of the grid."""
        values = [Expression()] * len(self.grid.texts)
        for code in self.used:
            tree = self.tree(code)
            try:
                values[code] = arithmetic.value(tree)
            except InputError as error:
                raise self.grid.fault(code, str(error)) from None
        return values

    def written_grid(self) -> Grid:
        """The grid in which an entry that is a name of its own stands where that is defined."""
        if not self.context.definitions:
            return self.grid
        counts = np.bincount(self.grid.codes.ravel())
        uses = [key(it.text) for code in self.used for it in self.tree(code).walk() if it.text]
        moved: dict[int, Cell] = {}
        for code in self.used:
            tree = self.tree(code)
            definition = tree.rule is Rule.DEFINED and self.context.definitions.get(key(tree.text))
            if definition and counts[code] == 1 and uses.count(key(tree.text)) == 1:
                moved[int(self.grid.places[self.grid.codes == code][0])] = (
                    definition.value.stripped()
                )
        return replace(self.grid, cell=lambda place: moved.get(place) or self.grid.cell(place))


def _cause_of_refusal(text: str, tokens: list[Token]) -> str | None:
    """Why a cell is no entry, though the grammar might take it."""
    spelled = "".join(token.text for token in tokens)
    if not tokens:
        return "it is empty; write 0 for a zero"
    if spelled.lstrip("+-").lower() in _NOT_SYMBOLS or spelled in ("NA", "N/A", "n/a"):
        return "it is neither a symbol nor a number"
    if re.fullmatch(r"\([\d.]+\)", spelled):
        return "brackets could mean a minus sign: write the sign, or drop them"
    if text.lstrip("+- ").startswith("[") and tokens[-1].text == "]":
        return "it is a list, not one entry; give one matrix at a time"
    if any(token.text in ("⊗", "\\otimes") for token in tokens):
        return f"a tensor product is a block: {_BLOCKS}"
    for name, mark in pairwise(tokens):
        if mark.style == "dagger" and _is_capital(name):
            return f"the adjoint of a capital is a block: {_BLOCKS}, or mark a conjugate with *"
    return None


def _is_capital(token: Token) -> bool:
    return token.kind is Kind.NAME and bool(re.fullmatch("[A-Z]", parts(token.text).base))


def _with_sign_first(tokens: list[Token]) -> list[Token]:
    """Tables write ``3-`` for -3, and a lone sign for 1 or -1."""
    *rest, last = tokens
    is_symbol = all(it.kind is Kind.NAME for it in rest) or [
        it.text.isdecimal() for it in rest
    ] == [True]
    if last.kind is not Kind.SIGN or not is_symbol:
        return tokens
    return [last, *(rest or [last._replace(kind=Kind.NUMBER, text="1")])]


def two_signs(text: str, start: int, end: int) -> list[list[tuple[Span, str]]]:
    """The edits that pick the upper signs of ± and ∓ and those that pick the lower, if any."""
    marks = list(_TWO_SIGNS.finditer(text, start, end))
    return [
        [(Span(*mark.span()), signs[not mark["same"]].ljust(len(mark[0]))) for mark in marks]
        for signs in ("+-", "-+")
        if marks
    ]


def _with_each_sign(grid: Grid) -> Grid:
    """One row or column with ± is two vectors: that of the upper signs and that of the lower."""
    texts = list(grid.texts) * 2
    for code, text in enumerate(grid.texts):
        for half, edits in enumerate(two_signs(text, 0, len(text))):
            texts[code + half * len(grid.texts)] = Source(text).rewritten(edits).text
    axis = int(grid.codes.shape[0] > 1)
    codes = np.concatenate([grid.codes, grid.codes + len(grid.texts)], axis)
    return Grid(texts, codes, np.concatenate([grid.places] * 2, axis), grid.cell)


def read_table(
    grid: Grid, candidate: Candidate, known: Collection[str] = ()
) -> tuple[Table, list[str]]:
    """The table of a grid's texts, and notes on their fonts. `known` names are never cut up."""
    notes = []
    if 1 in grid.codes.shape and any(map(_TWO_SIGNS.search, grid.texts)):
        grid = _with_each_sign(grid)
        notes.append("a vector with ± is two vectors, the upper signs first")
    used = grid.used()
    unusual = [code for code in used if not PLAIN.fullmatch(grid.texts[code])]
    tokens: dict[int, list[Token]] = {}
    for code in unusual:
        if len(text := grid.texts[code]) > MAX_ENTRY and len(" ".join(text.split())) > MAX_ENTRY:
            raise grid.fault(code, f"it is longer than the limit of {MAX_ENTRY} characters")
        tokens[code] = scan(text)
        if cause := _cause_of_refusal(text, tokens[code]):
            raise grid.fault(code, cause)

    def scanned(code: int) -> list[Token]:
        return tokens.get(code) or scan(grid.texts[code])

    cells = [scanned(code) for code in used] if unusual or candidate.definitions else []
    context = Context.of(cells, Style.of(candidate.is_latex), candidate.definitions, known)

    def written(code: int) -> Node:
        return context.written(_with_sign_first(scanned(code)), grid.texts[code])

    return Table(grid, context, written), notes + _font_notes(cells)


def _font_notes(cells: list[list[Token]]) -> list[str]:
    atoms = [it for tokens in cells for it in tokens if it.kind is Kind.NAME]
    bold = {token.text for token in atoms if token.style == "bold"}
    if not bold:
        return []
    if all(token.style == "bold" and _is_capital(token) for token in atoms):
        numbers = {it.text for tokens in cells for it in tokens if it.kind is Kind.NUMBER}
        if numbers <= {"0"}:
            raise InputError(f"bold capitals are blocks: {_BLOCKS}, or set symbols in plain type")
    is_mixed = any(token.text in bold for token in atoms if token.style != "bold")
    return ["a letter is one symbol in every font"] * is_mixed

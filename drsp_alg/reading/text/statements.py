"""The statements of a text: lines of code, equations, and the prose between them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from drsp_alg.reading.meaning.tokens import KET
from drsp_alg.reading.stages import Cell, Source
from drsp_alg.reading.text.brackets import HIDDEN, MAX_DEPTH, Group
from drsp_alg.reading.text.comments import Language
from drsp_alg.reading.text.prose import is_prose, words
from drsp_alg.reading.text.separators import pieces, width

COMMA = r"(?<!\\),"
"""A comma that is not LaTeX's thin space."""

# A spreadsheet's =-A1 starts a cell, and is no equation.
_EQUALS = re.compile(
    r"(?=[-+*/^@.:=<])(?:(?<![=!<~,;^\"\\])(?<! >)(?!(?<=_)[-+])(?:(?<=[^\t\n])|(?==\s))"
    r"(?P<update>\.?[*/^]|[-+@](?<=[\w \]][-+@]))?:?=(?![=>])"
    r"|<-(?= ))"
)
_CONNECTIVE = r"(?:[Ww]here|[Ww]ith|[Ll]et|[Hh]ere|[Ff]or|[Ii]f|when|and|is|are|denotes?|being)"
_MATHEMATICS = (
    r"\$++|(?<!\\)\\[\[\]()]|\\(?:begin|end)\s*+\{\w++\*?\}|`"
    rf"|\\(?:text\w*+|mbox|mathrm|intertext)\s*+\{{[ ,]*+{_CONNECTIVE}\b[^{{}}]*+\}}"
    r"|\\(?:text|mbox|intertext)\s*+\{[^{}]*+\}(?<=[ \0]\})"
    rf"|(?<![\\\w]){_CONNECTIVE}(?![\w(])|(?<=\S)\.(?<!\\right\.)(?<!\.\.)(?= +[A-Z]| *\n)"
)
_LINE_END = r"\n|\\\\|\\cr\b|\\q?quad\b"
_LAYOUT = r"\\\\|\\(?:cr|q?quad|displaystyle)\b|\\(?:left|right)\s*\.|(?:\.\.\.|\\)(?= *\n)"
_NEXT_NAME = r"(?<!\\)[,&](?=[^=,\n]{1,80}?=(?!=))"
_ENDS_OPEN = re.compile(r"(?:(?<![\w)}\]])[-+*/]|[)\w][+*/](?<!\w\*)|\\cdot|\\times|\.\.\.|\\)\Z")
_ENDS_IN_A_MATRIX = re.compile(r"\0{12}[\])]?\s*+\Z")
_JUDGED = 400
_FUNCTION = re.compile(r"\bfunction\b|=>\Z")
_USES_END = re.compile(r"(?m)(?:^|;)[ \t]*+(?:end\w*+;? *+$|function\b[^{\n]*+\n(?!\s*+\{))")
_OPENS = re.compile(r"(?:function|if|for|while|else(?:if)?|switch|case|otherwise)\b(?!.*\bend\Z)")
_CLOSES = re.compile(r"end(?:if|for|while|function)?\Z|(?:function|else(?:if)?|case|otherwise)\b")
_CONTROL = re.compile(
    r"[\s}]*+(?:if|else\w*|elif|for|while|do|switch|case|default|try|catch|except|otherwise)\b"
)


@dataclass(frozen=True, eq=False)
class Statement:
    """One statement, cut into `sides` at its equals signs. `update` is the + of a ``+=``.

    `header` is the statement that it is indented under, such as an ``if`` or a ``def``.
    """

    cell: Cell
    sides: tuple[Cell, ...]
    block: Group = field(repr=False)
    update: str
    header: Statement | None = field(repr=False)

    @property
    def name(self) -> Cell | None:
        """Its left side, if it has one."""
        return self.sides[0] if len(self.sides) > 1 and self.sides[0].text else None

    @property
    def value(self) -> Cell:
        """Its right side, or all of it."""
        return self.sides[-1]

    @property
    def is_control(self) -> bool:
        """Does it start a branch or a loop?"""
        return bool(_CONTROL.match(self.cell.text))

    @property
    def is_return(self) -> bool:
        """Does it return a value?"""
        return self.cell.text.startswith("return ")

    def pieces(self, part: Cell, separator: str) -> list[Cell]:
        """`part` of the statement, cut at the separators that are in no brackets."""
        return pieces(part, separator, self.block.mask(part))

    def headers(self) -> list[Statement]:
        """The statements that it stands under, innermost first."""
        return [self.header, *self.header.headers()] if self.header else []


def _continues(before: str, line: str, gap: str) -> bool:
    """Does `line` go on with the statement `before`? A row that starts with a minus does not."""
    if is_prose(line) and line[0] not in "+-":
        return False
    is_formula = "=" in before or before.startswith("return")
    if _ENDS_OPEN.search(before[-8:]):
        return is_formula or before[-2:] in (" +", ")+")
    if before.endswith(",") and is_formula and "=" not in line and "*" in line:
        return True
    if line.startswith("="):
        return line[1:2] in " \\(" and bool(before)
    if "=" in line:
        return False
    is_one = width(line) == 1 or bool(KET.search(line) and not words(line))
    if before.endswith("="):
        if "\t" in line:
            return False
        is_entry = re.fullmatch(
            r"[-+]?[\w.]+(?:/\w+|[∗*']\w*)?", line
        )  # the first of a list, one entry a line
        return (is_one and not is_entry) or line[0] in "[({\\" or " + " in line or " - " in line
    if line[0] in "+-*/":
        is_sum = is_one and bool(re.search(r"[-+*/ >⟩\\]", line[1:]))
        is_spaced = line[1:2] == " " and "," not in line
        return (is_formula and (is_sum or is_spaced or "\\" in gap)) or line.startswith("+ (")
    # In LaTeX a line of the file is not a line of the page.
    wraps = gap.strip(" \t") == "\n" and not words(line)
    return (
        wraps
        and is_formula
        and line[0] != "["
        and (line[0] == "\\" or HIDDEN in (line[0], before[-1]))
    )


def _ends(block: Group, cell: Cell) -> str:
    """The masked text of `cell`, less the middle of a long one."""
    if cell.end - cell.start <= 2 * _JUDGED:
        return block.mask(cell).replace("&", " ")
    return block.mask(cell.part(0, _JUDGED)) + block.mask(cell._replace(start=cell.end - _JUDGED))


def _is_a_definition(before: str, line: Cell) -> bool:
    """Is ``b = 2`` a definition for the matrix on the next line, and not its name and factor?"""
    name, _, value = (part.strip() for part in before.partition("="))
    if not (name and value[-1:] not in "+-*/" and line.text.startswith(("\\begin", "\\left"))):
        return False
    is_used = re.search(rf"(?<![\w\\]){re.escape(name)}(?![\w{{])", line.text[:_JUDGED])
    return bool(is_used) or not re.search(r"[\\/^]", value)


def _lines(block: Group, stretch: Cell, plain: Source) -> list[Cell]:
    """The lines of `stretch`, each with the lines that continue it."""
    lines = pieces(stretch, _LINE_END, block.mask(stretch))
    joined: list[Cell] = []
    for line in lines:
        bare = Cell(plain, line.start, line.end).stripped()
        if not bare.text:
            continue
        if joined:
            gap = stretch.source.text[joined[-1].end : bare.start]
            before, following = _ends(block, joined[-1]), _ends(block, bare)
            is_broken = gap.lstrip(" ").startswith(("...", "\\\n", "\\ \n"))
            if is_broken or (
                _continues(before, following, gap) and not _is_a_definition(before, bare)
            ):
                bare = joined.pop().up_to(bare)
        joined.append(bare)
    return joined


def _equations(block: Group, line: Cell) -> Iterator[Cell]:
    """The equations of one line, as in ``c = cos(t), s = sin(t)``."""
    masked, start = block.mask(line), 0
    for comma in re.finditer(_NEXT_NAME, masked) if "=" in masked else ():
        before = masked[start : comma.start()]
        aligns = before.rstrip().endswith("=") or masked[comma.end() :].lstrip().startswith("=")
        if (_EQUALS.search(before) or _ENDS_IN_A_MATRIX.search(before)) and not aligns:
            yield line.part(start, comma.start())
            start = comma.end()
    yield line.part(start, len(masked))


def _cells(block: Group, plain: Source, language: Language) -> Iterator[Cell]:
    masked = list(block.masked)
    for child in block.children:
        if child.is_block:
            first = child.inside.start - 1 - block.inside.start
            size = len(masked[first : child.outer.end - block.inside.start])
            masked[first : first + size] = ";" * size
    ends = r"(?<!\\);++" if language is Language.SCRIPT else rf"(?<!\\);|{_MATHEMATICS}"
    for stretch in pieces(block.inside, f"(?!{HIDDEN})(?:{ends})", "".join(masked)):
        for line in _lines(block, stretch, plain):
            for equation in _equations(block, line):
                end = len(re.sub(r"(?:\\[,;! ]|[\s,.])++\Z", "", equation.text))
                if (cell := equation.part(0, end).stripped()).text:
                    yield cell


def _sides(block: Group, cell: Cell) -> tuple[tuple[Cell, ...], str]:
    signs = list(_EQUALS.finditer(block.mask(cell)))
    bounds = [0, *(end for sign in signs for end in sign.span()), cell.end - cell.start]
    sides = (cell.part(*span).stripped() for span in list(pairwise(bounds))[::2])
    return tuple(sides), (signs[0]["update"] or "") if signs else ""


class _Outline:
    """The headers above one point of a script, by braces, by indentation and by ``end``."""

    def __init__(self, text: str) -> None:
        self.has_ends = bool(_USES_END.search(text))
        self.above: list[tuple[tuple[int, int, int], Statement]] = []

    def header_of(self, text: str, level: tuple[int, int]) -> Statement | None:
        """Leave the headers that end at this statement, and give the innermost that remains."""
        while self.above and self.above[-1][0] >= (*level, 0):
            self.above.pop()
        # A header that waits for its end stays over lines that are not indented under it.
        while self.above and self.above[-1][0] == (*level, -1) and _CLOSES.match(text):
            self.above.pop()
            if not text.startswith("function"):
                break
        return self.above[-1][1] if self.above else None

    def enter(self, statement: Statement, level: tuple[int, int]) -> None:
        text = statement.cell.text
        waits = self.has_ends and bool(_OPENS.match(text))
        may_head = len(statement.sides) == 1 or statement.is_control or _FUNCTION.search(text)
        if may_head and len(self.above) < 2 * MAX_DEPTH:
            self.above.append(((*level, -waits), statement))


def find_statements(tree: Group, language: Language) -> list[Statement]:
    """Every statement, in order. Marks of alignment and of continuation are blank in them."""
    source = tree.inside.source
    plain = Source(source.text.replace("&", " "), source).without(_LAYOUT)
    blocks = [group for group in tree.walk() if group.is_block]
    cells = [(cell, block) for block in blocks for cell in _cells(block, plain, language)]
    outline = _Outline(source.text if language is Language.SCRIPT else "")
    statements = []
    for cell, block in sorted(cells, key=lambda pair: pair[0].start):
        start = source.text.rfind("\n", 0, cell.start) + 1
        line = source.text[start : min(cell.start, start + _JUDGED)]
        level = block.depth, len(line) - len(line.lstrip())
        sides, update = _sides(block, cell)
        statements.append(
            Statement(cell, sides, block, update, outline.header_of(cell.text, level))
        )
        if language is Language.SCRIPT:
            outline.enter(statements[-1], level)
    return statements

"""A page with its structure worked out: what every search for a matrix starts from."""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from drsp_alg.errors import InputError
from drsp_alg.reading.stages import Cell, Page, Source, Span
from drsp_alg.reading.text.assignments import Assignment, find_assignments
from drsp_alg.reading.text.brackets import ENVIRONMENT, Group, bracket_tree
from drsp_alg.reading.text.comments import Language, find_asides, language_of
from drsp_alg.reading.text.functions import Function, find_functions, with_calls_expanded
from drsp_alg.reading.text.idioms import without_idioms
from drsp_alg.reading.text.prose import is_prose
from drsp_alg.reading.text.separators import lines_of
from drsp_alg.reading.text.statements import Statement, find_statements

if TYPE_CHECKING:
    from drsp_alg.reading.text.macros import Macro

MAX_LINES = 2**18
_JUDGED = 2**16
_SENTENCES_BESIDE_A_MATRIX = 8

_LOOKALIKES = {
    "-": "−–—‐‑‒﹣－",
    "\n": "\r\f\v\x85\u2028\u2029",
    "'": "’‘′",
    '"': "“”",
    "|": "│┃║∣",
    ",": "，",
    "μ": "µ",
    "=": "≡≔≜",
    " ": "\x1a\xa0\u2002\u2003\u2007\u2009\u200a\u202f\u3000\ufeff⎡⎢⎣⎤⎥⎦⎛⎜⎝⎞⎟⎠⎮⎸⎹"
    + "┌┐└┘╭╮╰╯┏┓┗┛╔╗╚╝"
    + "".join(map(chr, range(0xF8EB, 0xF8FC))),
}
BRACED = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]{0,99}\}){0,99}\}){0,400}+\}"
# Marks that only lay a page out, each under a piece of text that shows whether to look for it.
_FURNITURE = {
    "\x1b": r"\x1b\[[\d;]*+m",
    "```": r"(?m)^ *```.*",
    ">>": r"(?m)^(?:>>>?|\.\.\.)(?= )",
    "julia>": r"(?m)^julia>",
    "Out": r"\b(?:In|Out) ?\[\d+\]:?=?",
    "&amp;": r"(?<=&)amp;",
    "[,1]": r"\[,\d+\]|\[\d+,\]",
    "sep=": r'\A\s*"?sep=.\"?(?=[,; ]*\n)',
    "\\": (
        r"(?<=\\\\)\*?(?: *\[ *-?[\d.]+ *[a-z]{2} *\])?(?<!\\)"
        r"|\\(?:hline|hdashline|(?:top|mid|bottom)rule|addlinespace|nonumber|notag)(?![A-Za-z])"
        r"|\\end(?:first|last)?(?:head|foot)(?![A-Za-z])"
        rf"|\\(?:cline|cmidrule(?:\(\w+\))?|hhline|noalign|rowcolor|label|tag)\s*{BRACED}"
    ),
}
_SECOND_R_HEADER = re.compile(r"\n *+(\[,(?!1\])\d+\])")
_DEFINE = re.compile(r"#define ++(\w++)[ \t]++(?=\S)")
_IS = re.compile(
    r"\\(?:equiv|triangleq|[cC]oloneqq?)(?![A-Za-z])"
    rf"|\\(?:stackrel|overset)\s*+{BRACED}\s*+(?:=|\{{=\}})"
    r"|\$ ++(?:be|denotes?|stands? for) ++\$(?=[^$]{1,200}+\$[.,;])"
)
_MACRO_MARKS = (
    "newcommand",
    "DocumentCommand",
    "providecommand",
    "def\\",
    "def \\",
    "\\let",
    "\\Declare",
)
# An environment that holds equations lays them out, and is no matrix.
_EQUATIONS = re.compile(
    rf"(\\begin\s*\{{{ENVIRONMENT}\}}(?:\s*\{{[lcrCLR@{{}}| ]++\}})?)"
    rf"((?:[^\\]++|\\(?!begin|end).)*+)(\\end\s*\{{{ENVIRONMENT}\}})"
)


@dataclass(frozen=True)
class Document:
    """`source` is the live text: its `asides` are blank in it, and its macros are expanded."""

    source: Source
    language: Language
    asides: list[Cell]
    macros: list[Macro]
    functions: tuple[Function, ...] = ()

    @classmethod
    def of(cls, page: Page) -> Document:
        """The text of a page, less the sites that its container has found."""
        source = unified(page.source.blanked(site.extent.bounds for site in page.sites))
        language = language_of(source.text)
        if source.has("[,1]") and (second := _SECOND_R_HEADER.search(source.text)):
            cause = "R has wrapped the columns: print again with a larger options(width)"
            raise Cell(source, *second.span(1)).fault(cause)
        for mark, pattern in _FURNITURE.items():
            source = source.without(pattern) if source.has(mark) else source
        if source.has("#define"):
            defines = _DEFINE.finditer(source.text)
            source = source.rewritten((Span(*it.span()), f"{it[1]} = ") for it in defines)
        asides = find_asides(source, language)
        source = source.blanked(Span(aside.start, aside.end) for aside in asides)
        if language is Language.SCRIPT:
            source = without_idioms(source)
        macros = []
        if "\\" in source.text and any(source.has(mark) for mark in _MACRO_MARKS):
            from drsp_alg.reading.text.macros import expanded, find_macros

            macros = find_macros(source)
            source = expanded(source, macros).without(_FURNITURE["\\"])
        if source.has("\\"):
            source = source.rewritten((Span(*it.span()), " = ") for it in _IS.finditer(source.text))
        if functions := find_functions(source):
            source = with_calls_expanded(source, functions)
        return cls(_without_equation_frames(source), language, asides, macros, tuple(functions))

    @classmethod
    def bare(cls, source: Source) -> Document:
        """A document that is known to have no comments."""
        return cls(unified(source), Language.PLAIN, [], [])

    @cached_property
    def lines(self) -> list[Cell]:
        """Its lines that are not blank."""
        return lines_of(self.source.whole())

    @cached_property
    def tree(self) -> Group:
        """Its brackets."""
        return bracket_tree(self.source, self.language)

    @cached_property
    def statements(self) -> list[Statement]:
        """Its statements, in order."""
        return find_statements(self.tree, self.language)

    @cached_property
    def equations(self) -> list[Statement]:
        """The statements with a left side. A plain table has none, and is not cut to learn that."""
        if not (self.source.has("=") or self.source.has("<-")):
            return []
        return [statement for statement in self.statements if statement.name]

    @cached_property
    def assignments(self) -> list[Assignment]:
        """Every ``name = value``."""
        return find_assignments(self.equations, self.language)

    @cached_property
    def relations(self) -> list[Statement]:
        """The equations whose left side is not a name, as in ``a^2 + b^2 = 1``."""
        if self.language is Language.SCRIPT:
            return []
        assigning = {assignment.statement for assignment in self.assignments}
        return [it for it in self.equations if it not in assigning and it.value.text]

    @cached_property
    def is_paper(self) -> bool:
        """Is it a long text, in which a name may mean different things in different places?"""
        head = self.source.text[:_JUDGED]
        if self.language is Language.SCRIPT or not re.search(r"[a-z][.:]\s", head):
            return False
        lines = head.split("\n")
        sentences = sum(1 + line.count(". ") for line in lines if is_prose(line))
        return sentences > _SENTENCES_BESIDE_A_MATRIX

    def statement_at(self, place: Cell) -> Statement | None:
        """The last statement that starts no later than `place`."""
        count = bisect_right(self.statements, place.start, key=lambda it: it.cell.start)
        return self.statements[count - 1] if count else None


def unified(source: Source) -> Source:
    """One kind of minus, space and line end, without moving a character."""
    text = source.text
    if "⎡" in text and "─" in text:
        raise InputError("fractions are drawn over several lines: print each entry on one line")
    if "\r" in text:
        text = text.replace("\r\r\n", "  \n").replace("\r\n", " \n")
    for plain, variants in _LOOKALIKES.items():
        for variant in variants:
            text = text.replace(variant, plain) if variant in text else text
    if len(text) > MAX_LINES and text.count("\n") > MAX_LINES:
        raise InputError(f"the input has more than {MAX_LINES} lines, which is the limit")
    return Source(text, source)


def _without_equation_frames(source: Source) -> Source:
    if "=" not in source.text or "\\begin" not in source.text:
        return source
    frames: list[Span] = []
    for match in _EQUATIONS.finditer(source.text):
        rows = [row for row in match[2].split("\\\\") if row.strip()]
        if 2 * sum("=" in row for row in rows) >= len(rows) + ("tabular" in match[1]):
            frames += Span(*match.span(1)), Span(*match.span(3))
    return source.rewritten((frame, "$".ljust(frame.end - frame.start)) for frame in frames)

"""The tree of a text's brackets and matrix environments.

Prose and fragments do not balance, so a flaw is recorded where it is, and matters only if a matrix
turns out to be there.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from drsp_alg.errors import InputError
from drsp_alg.reading.stages import Cell, Source
from drsp_alg.reading.text.comments import Language
from drsp_alg.reading.text.prose import is_prose
from drsp_alg.reading.text.separators import pieces

MAX_DEPTH = 20
MAX_BRACKETS = 2**19
HIDDEN = "\0"
"""What stands for each character inside a group, in the masked text around it."""

ENVIRONMENT = r"(?:\w{0,9}[mM]atrix\*?|(?!\w*eqn)\w{0,9}[aA]rray|tabular[x*]?|longtable)"

_CLOSER = {"(": ")", "[": "]", "{": "}"}
_ENVIRONMENT = re.compile(rf"\\(?P<verb>begin|end)\s*+\{{(?P<name>{ENVIRONMENT})\}}")
# What is no structure is skipped within one match: an index such as [0] is part of a name.
_NEXT = re.compile(
    r"(?:[^()\[\]{}\\\n]++|(?<=[\w^])(?:\[\w{1,9}\]|\(\w{1,9}\)|\{\w{1,9}\})|\n(?![ \t]*+\n)"
    r"|(?<=, )\([-+.\de]++j\)"  # a complex number as Python prints it in a list
    rf"|\\\[[A-Z][a-z]++\]|\\(?!(?:begin|end)\s*+\{{{ENVIRONMENT}\}}).?)*+"
    rf"(?P<mark>[()\[\]{{}}\n]|{_ENVIRONMENT.pattern})"
)
_CALLEE = re.compile(r"(?:\\?\w[\w.:]*+(?:<[\w, :]*+>|\{\w*+\})?!?|[\^*/])\Z")
_KEYWORDS = {"return", "yield", "in"}
_BEFORE_A_BLOCK = re.compile(r"(?:[);{}>]|\b(?!return\b)\w++|\A)\s*+\Z")
_REMARK = re.compile(r" *+(?:where |with )?\$?[\\\w{}]++ *+:?=")
_STATEMENT = re.compile(r";|\breturn\b|[^=<>!]=[^=][^\n,]*+\n")


@dataclass(eq=False)
class Group:
    """A pair of brackets or an environment. `outer` includes the brackets and any `callee`.

    A block holds statements, as the body of a function does.
    """

    opener: str
    callee: str
    inside: Cell
    outer: Cell
    parent: Group | None = field(default=None, repr=False)
    children: list[Group] = field(default_factory=list, repr=False)
    is_closed: bool = False
    is_block: bool = False
    flaw: InputError | None = None

    @property
    def is_environment(self) -> bool:
        """Is it between a ``\\begin`` and an ``\\end``?"""
        return len(self.opener) > 1

    @property
    def depth(self) -> int:
        """How many groups it is in."""
        return self.parent.depth + 1 if self.parent else 0

    @cached_property
    def masked(self) -> str:
        """The text inside, with all that is inside its children hidden."""
        text, done = self.inside.source.text, self.inside.start
        parts: list[str] = []
        for child in self.children:
            hidden = child.outer if child.is_environment else child.inside
            parts += text[done : hidden.start], HIDDEN * (hidden.end - hidden.start)
            done = hidden.end
        return "".join(parts) + text[done : self.inside.end]

    def mask(self, part: Cell) -> str:
        """The masked text of a part of the inside."""
        return self.masked[part.start - self.inside.start : part.end - self.inside.start]

    def split(self, separator: str) -> list[Cell]:
        """The parts between the separators that are in no child."""
        return pieces(self.inside, separator, self.masked)

    def walk(self) -> Iterator[Group]:
        """This group and all within it, in order."""
        yield self
        for child in self.children:
            yield from child.walk()


class _Builder:
    """The groups that are open at one point of the text."""

    def __init__(self, source: Source, language: Language) -> None:
        self.source, self.language = source, language
        self.root = self.top = Group("", "", source.whole(), source.whole())
        self.root.is_closed = self.root.is_block = True
        self.depth = self.excess = 0

    def open(self, opener: str, mark: Cell) -> None:
        if self.depth > MAX_DEPTH:
            what = "too many matrix environments" if len(opener) > 1 else "brackets"
            cause = f"{what} are nested deeper than the limit of {MAX_DEPTH}"
            self.root.flaw = self.root.flaw or mark.fault(cause)
            self.excess += 1
            return
        text = self.source.text
        call = _CALLEE.search(text[max(0, mark.start - 40) : mark.start])
        callee = call[0] if call and len(opener) == 1 and call[0] not in _KEYWORDS else ""
        inside = Cell(self.source, mark.end, len(text))
        outer = Cell(self.source, mark.start - len(callee.strip("^*/")), len(text))
        group = Group(opener, callee, inside, outer, self.top)
        self.top.children.append(group)
        self.top, self.depth = group, self.depth + 1

    def leave(self) -> Group:
        group, self.top = self.top, self.top.parent or self.root
        self.depth -= 1
        return group

    def dissolve(self) -> None:
        """Take the innermost open bracket for an ordinary character."""
        group = self.leave()
        self.top.children[-1:] = group.children
        for child in group.children:
            child.parent = self.top

    def close(self, mark: Cell, environment: str | None) -> None:
        if self.excess:
            self.excess -= 1
            return
        encloses = environment or mark.text == "}"
        while encloses and self.top.opener in ("(", "[") and self._is_open(environment or "{"):
            self.dissolve()
        if bool(environment) != self.top.is_environment or self.top is self.root:
            if environment:
                self.root.flaw = self.root.flaw or mark.fault(f"{mark.text} has no \\begin")
            return
        if self.top.opener == "{" and self.language is Language.LATEX and mark.text != "}":
            return
        group = self.leave()
        group.inside = group.inside._replace(end=mark.start)
        group.outer = group.outer.up_to(mark)
        group.is_closed, group.is_block = True, self.holds_statements(group)
        if not environment and _CLOSER[group.opener] != mark.text:
            group.flaw = mark.fault(f"{mark.text} closes a {group.opener}")

    def holds_statements(self, group: Group) -> bool:
        if group.opener == "(" and self.language is not Language.SCRIPT:
            return not group.callee and bool(_REMARK.match(group.inside.head))
        if group.opener != "{":
            return False
        if self.language is not Language.SCRIPT:
            has_matrix = any(child.is_environment for child in group.children)
            return has_matrix and ("=" in group.masked or "$" in group.masked)
        brace = group.inside.start - 1
        before = self.source.text[max(0, brace - 80) : brace]
        return bool(_BEFORE_A_BLOCK.search(before) and _STATEMENT.search(group.masked))

    def _is_open(self, opener: str) -> bool:
        group: Group | None = self.top
        while group and group.opener != opener:
            group = group.parent
        return group is not None

    def end_paragraph(self) -> None:
        """A bracket that prose leaves open does not reach into the next paragraph."""
        while self.top.opener in ("(", "["):
            start = self.top.inside.start
            line = self.source.text[start : start + 200].partition("\n")[0]
            if self.language is not Language.LATEX and not is_prose(line):
                break
            self.dissolve()


def bracket_tree(source: Source, language: Language) -> Group:
    """The group of the whole text. Its `flaw` is one that leaves the structure in doubt."""
    text, builder = source.text, _Builder(source, language)
    position = count = 0
    has_brackets = any(opener in text for opener in _CLOSER)
    while has_brackets and (match := _NEXT.match(text, position)):
        mark, position = Cell(source, *match.span("mark")), match.end()
        count += 1
        if count > 2 * MAX_BRACKETS:
            raise mark.fault(f"more than {MAX_BRACKETS} pairs of brackets, the limit")
        if match["verb"] == "begin":
            builder.open(match["name"], mark)
            # The brackets inside an environment belong to its entries.
            following = _ENVIRONMENT.search(text, position)
            position = following.start() if following and following["verb"] == "end" else position
        elif mark.text in _CLOSER:
            builder.open(mark.text, mark)
        elif mark.text == "\n":
            builder.end_paragraph()
        else:
            builder.close(mark, match["name"])
    builder.end_paragraph()
    while builder.depth:
        unclosed = builder.leave()
        unclosed.is_block = builder.holds_statements(unclosed)
    return builder.root

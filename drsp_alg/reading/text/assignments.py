"""The names that statements set, and how to tell one name in its several spellings."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from drsp_alg.matrices.names import key
from drsp_alg.reading.stages import Cell
from drsp_alg.reading.text.comments import Language
from drsp_alg.reading.text.prose import FUNCTIONS, words
from drsp_alg.reading.text.separators import cut
from drsp_alg.reading.text.statements import COMMA, Statement

_GROUP = r"\[[^\[\]]*+\]|\[\[[^\[\]]*+\]\]|\([^()]*+\)|\{(?:[^{}]|\{[^{}]*+\})*+\}"
_NAME = rf"\\?[^\W\d]\w*+(?:(?:\.|->|::)\w++|{_GROUP}|(?<=_)\\[A-Za-z]++|_\w*+|\^\{{\(\w+\)\}}|')*+"
_TARGET = re.compile(rf"(?<![\w\\.])(?P<name>{_NAME})(?: *+:[^:=]++)?\Z")
_MENTION = re.compile(_NAME)
_OPERATOR = re.compile(
    r"(?:\w+\.)*\\?(?:bar|overline|frac|det|sum|Re|Im|re|im|norm|tr)(?![A-Za-z])"
)
_HEADS_A_FUNCTION = re.compile(r"\b(?:def|function|fn|func|sub|class)\b|=>\Z|\)[\w\s:<>&-]*+\Z")


class Assignment(NamedTuple):
    """One name that a statement sets. It has no `value` if that is only part of the right side."""

    name: Cell
    value: Cell | None
    statement: Statement
    doubt: str | None = None

    @property
    def function(self) -> Statement | None:
        """The head of the function that it is in."""
        return next(iter(functions_around(self.statement)), None)


def functions_around(statement: Statement) -> list[Statement]:
    """The heads of the functions that `statement` is in, innermost first."""
    headers = statement.headers()
    return [it for it in headers if not it.is_control and _HEADS_A_FUNCTION.search(it.cell.text)]


def spelling(name: str) -> str:
    """One spelling for all the spellings of a name."""
    bare = re.sub(r"\s|\b(?:self|this)(?:\.|->)|\\(?:math\w+|boldsymbol|bm)\{(.*?)\}", r"\1", name)
    return key(bare.replace("->", "."))


def stem(name: str) -> str:
    """A name without its indices and fields."""
    return re.split(r"[\[(.]|->", re.sub(r"^(?:self|this)(?:\.|->)", "", name.strip()))[0]


def mentions(text: str) -> set[str]:
    """The names in `text`, with and without their indices."""
    names = {*_MENTION.findall(text), *re.findall(r"(?<![\w.])\\?[^\W\d]\w*+", text)}
    return set(map(spelling, names))


def _target(side: Cell, language: Language) -> Cell | None:
    """The name that ends a left side, if only a type or prose stands before it."""
    text = side.text
    match = _TARGET.search(text) if len(text) < 400 else None
    if ":" in text and language is Language.SCRIPT:
        match = _TARGET.search(text.replace("::", "  ").partition(":")[0].rstrip()) or match
    elif ":" in text and "[" not in text and "(" not in text:
        match = _TARGET.search(text, text.rindex(":") + 1)
    if match is None:
        return None
    # Code may well call a variable cos, but cos(t) = 0.6 sets no name.
    word = re.match(r"\\?([A-Za-z]*)", match["name"])
    if word and word[1] in FUNCTIONS and re.search(r"[\\({]", match["name"]):
        return None
    before = text[: match.start()].rstrip()
    is_prose = before.endswith((":", ",")) or re.search(r"(?<![\\\w])[A-Za-z]{2,}\Z", before)
    is_operand = before.lstrip("\\") in FUNCTIONS or _OPERATOR.match(match["name"])
    if (before and not is_prose and language is not Language.SCRIPT) or is_operand:
        return None
    return side.part(*match.span("name"))


def _unbracketed(statement: Statement, side: Cell) -> list[Cell]:
    """The items of a tuple, with or without brackets."""
    bracketed = re.fullmatch(r"(?:\w+ )*[(\[{](.*,.*)[)\]}]", side.text)
    if bracketed and re.fullmatch(r"(?:\w+ )*.\0*.", statement.block.mask(side)):
        return cut(side.part(*bracketed.span(1)), ",")
    return [item.stripped() for item in statement.pieces(side, COMMA)]


def _assigned(statement: Statement, language: Language) -> Iterator[Assignment]:
    doubt = None
    if statement.update:
        doubt = f"is changed on line {statement.cell.line}"
    elif statement.is_control and not statement.cell.text.startswith("for"):
        doubt = f"is set under a condition on line {statement.cell.line}"
    is_loop = language is Language.SCRIPT and statement.cell.text.startswith("for")
    left = statement.sides[:-1]
    targets = [[_target(it, language) for it in _unbracketed(statement, side)] for side in left]
    # In a = b = value both are set; in c = cos(t) = 0.6 the first value counts.
    count = next((k for k, names in enumerate(targets) if not (names and all(names))), len(left))
    value = statement.sides[count]
    for names in targets[:count]:
        values = _unbracketed(statement, value) if len(names) > 1 else [value]
        if len(names) > 1 and len(values) == 1 and language is not Language.SCRIPT:
            names = names[-1:] if words(left[0].text) else names
        for index, name in enumerate(names):
            is_known = len(values) == len(names) and not is_loop
            if name and value.text:
                yield Assignment(name, values[index] if is_known else None, statement, doubt)


def find_assignments(equations: list[Statement], language: Language) -> list[Assignment]:
    """The names that these equations set, in order."""
    return [found for statement in equations for found in _assigned(statement, language)]

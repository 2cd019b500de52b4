"""The input's text, cleaned without moving a character, so that positions stay true."""

import re
from typing import NamedTuple

from drsp_alg.errors import InputError
from drsp_alg.matrices.names import LETTERS

MAX_LINES = 2**18
MAX_DEPTH = 20


class Span(NamedTuple):
    """The characters from `start` up to `end`."""

    start: int
    end: int


_LOOKALIKES = {
    "-": "−–—‐‑‒﹣－",
    "\n": "\r\f\v\x85\u2028\u2029",
    "'": "’‘′",
    '"': "“”",
    "|": "│┃║∣",
    ",": "，",
    "μ": "µ",
    " ": "\x1a\xa0\u2002\u2003\u2007\u2009\u200a\u202f\u3000\ufeff⎡⎢⎣⎤⎥⎦⎛⎜⎝⎞⎟⎠"
    + "".join(map(chr, range(0xF8EB, 0xF8FC))),
}
_COMMENTS = {
    "```": r"(?m)^```.*",
    "/*": r"(?s)/\*.{0,2000}?\*/",
    "(*": r"(?s)\(\*(?!\)).{0,2000}?\*\)",
    "%": r"(?<!\\)%(?!i\b).*",
    "#": r"(?<![^\s,;\]})])#.*",
    "//": r"(?<![^\s,;\]}){])//.*",
    ">>>": r"(?m)^(?:>>>|\.\.\.)(?= )",
    "&amp;": r"(?<=&)amp;",
}
_MAX_COMMENT_MARKS = 2**14
_SPREADSHEET_ERROR = re.compile(r"#(?:(?:NAME|REF|VALUE|DIV/0|NUM|NULL|SPILL)[?!]|N/A|ERROR!)")
NOT_SYMBOLS = {"null", "none", "nan", "true", "false", "inf", "infinity"}
_VOCABULARY = {
    *NOT_SYMBOLS,
    *LETTERS.values(),
    *("conj", "conjugate", "sqrt", "exp", "cos", "sin", "subscript", "rational", "int", "float"),
}
_WORD = re.compile(r"(?<![\\\w.])[^\W\d_]{3,}+(?![_\[])")


def blank(text: str, pattern: str) -> str:
    """`text` with spaces in place of every match."""
    return re.sub(pattern, lambda match: re.sub(r".", " ", match[0]), text)


def line_of(text: str, position: int) -> int:
    """The line that holds `position`, counted from 1 as editors do."""
    return text.count("\n", 0, position) + 1


def fault(text: str, position: int, cause: str) -> InputError:
    """An error that names its line."""
    return InputError(f"line {line_of(text, position)}: {cause}")


def quote(text: str, limit: int = 40) -> str:
    """A short, printable excerpt for a message."""
    short = " ".join(text[: 4 * limit].split())
    short = short if len(short) <= limit else short[: limit - 3] + "..."
    return '"' + "".join(c if c.isprintable() else ascii(c)[1:-1] for c in short) + '"'


def words(text: str) -> set[str]:
    """The words in `text` that are not mathematics."""
    return {word for word in _WORD.findall(text[:200]) if word.lower() not in _VOCABULARY}


def clean(original: str) -> str:
    """One kind of minus, space and line end, and spaces in place of comments."""
    text = original.replace("\r\r\n", "  \n").replace("\r\n", " \n")
    for plain, variants in _LOOKALIKES.items():
        for variant in variants:
            text = text.replace(variant, plain)
    if text.count("\n") > MAX_LINES:
        raise InputError(f"the input has more than {MAX_LINES} lines, which is the limit")
    if match := _SPREADSHEET_ERROR.search(text):
        cause = f"{match[0]} is a spreadsheet's error, left where an entry was taken for a formula"
        raise fault(text, match.start(), cause)
    for mark, pattern in _COMMENTS.items():
        count = text.count(mark)
        if count > (_MAX_COMMENT_MARKS if "*" in mark else MAX_LINES):
            raise InputError(f"the input has {count} comment marks {mark}, past the limit")
        if count:
            text = blank(text, pattern)
    return text


def pieces(text: str, span: Span, separator: str) -> list[Span]:
    """The parts of `span` between the matches of `separator`, less the blank ones."""
    found, start = [], span.start
    for count, match in enumerate(re.compile(separator).finditer(text, *span)):
        if count > MAX_LINES:
            raise InputError(f"the input has more than {MAX_LINES} rows, which is the limit")
        found.append(Span(start, match.start()))
        start = match.end()
    found.append(Span(start, span.end))
    return [piece for piece in found if _INK.search(text, *piece)]


_INK = re.compile(r"\S")

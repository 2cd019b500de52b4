"""One entry, stripped of its typography and with ``'`` for every mark of conjugation."""

import re
import unicodedata
from collections.abc import Callable

from drsp_alg.matrices.names import LETTERS, NAME, SUBSCRIPT

MAX_ENTRY = 400

_PLAIN = re.compile(r'\s*+("?)([-+]?(?:[A-Za-z][0-9]*+|[0-9]++))\1\s*+')
_BRACED = r"\{((?:[^{}]|\{[^{}]*+\})*+)\}"
_FONT = (
    r"\\(?:math(?:bf|rm|it|sf|tt|normal|cal|bb|frak)|text(?:bf|rm|it|tt)?|bm|boldsymbol|pmb|mbox"
    r"|operatorname|emph|underline|boxed|vec|ensuremath|textcolor\{[^{}]*+\}"
    r"|multicolumn\{1\}\{[^{}]*+\})(?![A-Za-z])"
)
_LETTER = r"(?:\\[A-Za-z]++|[^\W\d_])"
_STAR = r"(?:\*|\\ast|\\star|\\dagger|\\dag|∗|†|H)(?![A-Za-z])"
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_UPRIGHT_WORD = re.compile(r"\\(?:mathrm|mathit|text\w*)\s*\{([A-Za-z]{2,})\}")

_Rewrite = str | Callable[[re.Match[str]], str]


def _unwrap(match: re.Match[str]) -> str:
    inner = match[1].strip()
    if not re.fullmatch(rf"[-+]? *(?:{NAME}|[0-9]*)", inner):
        return f"{{{inner}}}"
    before, after = match.string[: match.start()], match.string[match.end() :]
    return " " * before[-1:].isalpha() + inner + " " * after[:1].isalnum()


def _mathematica_letter(match: re.Match[str]) -> str:
    name = match[1].lower()
    return next((letter for letter, command in LETTERS.items() if command == name), match[0])


def _mathematica_subscript(match: re.Match[str]) -> str:
    return f"{match[1]}_{{{match[2].replace(' ', '')}}}"


# Each rewrite has a trigger, so that an ordinary entry compiles few of the patterns.
_REWRITES: tuple[tuple[str, str, _Rewrite], ...] = (
    ("\\", r"\\[()]|\\(?:[hv]?phantom|hspace\*?|color|cellcolor)\s*\{[^{}]*+\}", ""),
    ("\\", r"\\(?:left|right|[bB]igg?[lr]?)\s*(?:(\[|\\\{)|\]|\\\})", lambda m: ")("[bool(m[1])]),
    (
        "\\",
        r"\\[,;:! ]|\\(?:q?quad|(?:display|text|script)style|hfill?|left|right|[bB]igg?[lr]?"
        r"|bf|rm|it|cal|small)(?![A-Za-z])",
        " ",
    ),
    ("\\", r"\\([ij])math(?![A-Za-z])", r" \1 "),
    ("\\", r"\\text(?:minus|endash)(?:\{\})?", "-"),
    ("\\", r"\\\[([A-Z][a-z]+)\]", _mathematica_letter),
    *[("\\", rf"{_FONT}\s*{_BRACED}", _unwrap)] * 2,
    ("\\", _FONT, " "),
    ("\\", r"\\[dtc]frac|\\nicefrac", r"\\frac"),
    ("\\", r"\\frac\s*(\w|\\[A-Za-z]++)", r"\\frac{\1}"),
    ("\\", rf"(\\frac\s*{_BRACED}|\\sqrt)\s*(\w)", r"\1{\3}"),
    ("\\", r"\\(?:cdot|times)(?![A-Za-z])", "·"),
    ("_", r"\s*+_\s*+", "_"),
    ("^", r"\s*+\^\s*+", "^"),
    ("{", r"\{\s*+([-+]?)\s*+\}", r"\1"),
    ("\\", rf"\\(?:wide)?hat\s*(?:\{{\s*({_LETTER})\s*\}}|({_LETTER}))", "\\1\\2\u0302"),
    ("\\", rf"\\(?:wide)?tilde\s*(?:\{{\s*({_LETTER})\s*\}}|({_LETTER}))", "\\1\\2\u0303"),
    ("\\", rf"\\(?:bar|overline)\s*\{{\s*({_LETTER})\s*\}}({SUBSCRIPT})", r"\\bar{\1\2}"),
    ("{", rf"(?<![\^_}}A-Za-z])\{{\s*({_LETTER})\s*\}}(?=_)", r"\1"),
    ("[", r"Subscript\[\s*([^\W\d]+)\s*,([\w, ]+)\]", _mathematica_subscript),
    ("^", rf"\^(?:{_STAR}|\{{\s*{_STAR}\s*\}}|\(\*\))", "'"),
    (".", r"\.conj(?:ugate)?\(\)", "'"),
    (".", r"\b(?:np|numpy|sp|sympy|sym|math|cmath)\.(?:(?:int|float)\d\d|str_)?|\.(?=[*/^])", ""),
    (".", r"\b(?:self|this)\.(?=[A-Za-z])", ""),
    (".", r"(?<=[A-Za-z])\.([wxyz])\b(?:\(\))?", r"_\1"),
    (".", r"^([-+]?[0-9]+\.[0-9]*)f$", r"\1"),
    ("∗", r"(?<=\S)∗", "'"),
    ("†", "†", "'"),
    ("*", r"\*\*", "^"),
    ("*", r"(?<=[\w})\]])\*(?=\s*+(?:$|[+/)}\]]|-(?![0-9]))|_)", "'"),
    ("\u0304", "\u0304", "'"),
    ("'", rf"(?<=[^\W\d])'({SUBSCRIPT}|[0-9₀-₉]++)", r"\1'"),
    ("L", r"^([-+]?[0-9]+)L$", r"\1"),
)


def _unescape(match: re.Match[str]) -> str:
    if match[0] in ("\\\\", "\\/"):
        return match[0][1]
    return bytes.fromhex(match[0].replace("\\u", "")).decode("utf-16-be", "replace")


def _unquoted(text: str) -> str:
    if len(text) > 1 and text[0] == text[-1] and text[0] in "\"'`":
        return re.sub(r"\\[\\/]|(?:\\u[0-9a-fA-F]{4})+", _unescape, text[1:-1]).strip()
    if len(text) > 4 and text[:2] == text[-2:] == "**":
        return text[2:-2]
    return text


def _plain_letters(text: str) -> str:
    """Ordinary letters for mathematical italics, and ``^2`` for a raised digit."""
    text = "".join(
        unicodedata.normalize("NFKC" if c > "\uff00" or c in "ℎⅈⅉⅇ" else "NFD", c)
        for c in text
        if unicodedata.category(c) != "Cf"
    )
    text = re.sub("[⁰¹²³⁴-⁹]+", lambda match: "^" + match[0].translate(_RAISED), text)
    return text.replace("−", "-").replace("\u0305", "\u0304").replace("×", "·")


def upright_words(raw: str) -> list[str]:
    """The words that LaTeX sets as one name rather than as a product of letters."""
    return _UPRIGHT_WORD.findall(raw) if "\\" in raw else []


def has_font(raw: str) -> bool:
    """Is the cell set in a font that could tell its symbol from the same letter in another?"""
    return "\\" in raw and bool(re.search(r"\\(?:math(?:bf|cal|bb|frak)|bm|boldsymbol|vec)", raw))


def tidy(raw: str) -> str:
    """The mathematics of one cell. A cell past the length limit is left for the reader to refuse.

    >>> tidy(r" -$\\mathbf{s}^{\\ast}_{1}$ ")
    "-s_{1}'"
    """
    if plain := _PLAIN.fullmatch(raw):
        return plain[2]
    text = " ".join(raw.split())
    if len(text) > MAX_ENTRY:
        return text
    # A spreadsheet puts ' before text, and = before what it takes for a formula.
    text = _unquoted(_unquoted(text).removeprefix("=")).removeprefix("'")
    text = text.replace("$", "").replace("~", " ") if "$" in text or "\\" in text else text
    if not text.isascii():
        text = _plain_letters(text)
    for trigger, pattern, replacement in _REWRITES:
        if trigger in text:
            text = re.sub(pattern, replacement, text)
    text = text.strip()
    if wrapped := re.fullmatch(r"([-+]?) *(?:\((?! ?\d)|\{) *([-+]? *[\w.\\]+) *[)}]", text):
        return text if wrapped[1] and wrapped[2][0] in "-+" else wrapped[1] + wrapped[2]
    return text

"""Which language a text is in, and which parts of it are comments or strings."""

import re
from enum import Enum

from drsp_alg.reading.stages import Cell, Source, Span
from drsp_alg.reading.text.prose import is_prose


class Language(Enum):
    """The families of languages that differ in what a comment and a statement are."""

    PLAIN = "plain"
    LATEX = "LaTeX"
    SCRIPT = "script"


SPREADSHEET_ERROR = (
    r"#(?:[¡¿]?[^\W_a-z][^\W\da-z]*+(?:[/._ ]?[^\Wa-z]++){0,2}\.?[?!]"
    r"|[^\W\d_a-zа-яα-ω][^\Wa-zа-яα-ω]*+(?:[/.][^\Wa-z]++)*+\.?|#{3,20}+)"
    r"(?=\"?[^\S\t\n]*+(?:[,;&\t|\n]|\Z)| ++[-+\d#]|(?<=[?!]))"
)
"""What a spreadsheet leaves in a cell, in any language: #NAME?, #¡VALOR!, #NV, #Н/Д or ####."""

_JUDGED = 2**17
_PAPER = re.compile(r"(?m)^ *\\(?:documentclass|section\b|begin\{document\})")
_LATEX = re.compile(r"\\(?:[A-Za-z]{2}|\\)")
# How a line of each language may start. These differ in their comments; the others do not.
_PYTHON = r"import [\w.]+(?: as \w+|, \w.*)? *$|from [\w.]+ import |def \w+ *\(|class \w+.*: *$"
_C = (
    r"#(?:include|define)\b|for ?\(.*;.*;|.*\) *(?:const *)?\{ *$"
    r"|(?:pub |static |public |private )*(?:fn|func|void) \w|.*\) *\{[^{}]*=[^{}]*;"
    r"|(?:const )?(?:auto|double|float)(?: const)? \w+ *[,;({]|\w+\.set[A-Z]\(.*\); *$"
)
_LUA = r"local (?:function )?\w+ *[=,(]|function [\w.]+[.:]\w+\("
_FORTRAN = (
    r"(?i:(?:\w+ )?subroutine \w|end (?:function|program)\b|implicit none|real\b.*::)"
    r"|\w+%\w+ *=|.*= *(?:reshape\( *)?\(/"
)
_OTHER = (
    r"function\b[^(\n]*\(|return\b *(?:[\w.:]+ ?)*[\w(\[{-][^ \n]*(?: *[-+*,;].*)? *$|syms \w"
    r"|end;? *$|(?:const|let|var|final) [^=\n]{1,40}=.*[;(\[] *$|print\w*\(|>>> |\w+ <- "
    r"|[^\\\n]{1,80}=[^=\\\n]*[\w)](?:\[\w+\])?; *(?:$|//|%)"
    r"|[\w, ]+= *(?:(?:np|sp|sympy|numpy|math|torch)\.|sincos\()"
)
_STRING = (
    r'"""(?s:.*?)"""|\'\'\'(?s:.*?)\'\'\'|"(?:[^"\\\n]|\\.)*+"'
    r"|(?:(?<![\w)\]}.'])|(?<=\b[rfb]))'(?:[^'\\\n]|\\.)*+'"
)
_MARGIN = re.compile(r"(?m)^[ \t]*+(?:\*+(?!/)|/[/*][/*!]*|\(\*|[#%]+[{}=]?|--(?:\[\[)?)|\*[/)]$")
_MORE_THAN_AN_ENTRY = re.compile(
    r"[;=#%&\n]|//|\\begin|\[[^\]]*[, ]|^[^(\[{]*[)\]}]|[(\[{][^)\]}]*$"
)


def _has_line(pattern: str, text: str) -> bool:
    return bool(re.search(rf"(?m)^[ \t]*+(?:{pattern})", text))


def _opening(text: str) -> str:
    """The starts of the first lines, by which a language is known."""
    return "\n".join(line[:200] for line in text[:_JUDGED].split("\n")[:2000])


def ends_at_lines(code: str) -> bool:
    """Does a line end its statement, as in Python, Julia and MATLAB, but not in C or Lua?"""
    head = _opening(code)
    return _has_line(f"{_PYTHON}|end *$", head) and not _has_line(f"{_C}|{_LUA}", head)


def is_fortran(code: str) -> bool:
    """Is this script in Fortran, where ``!`` starts a comment and ``%`` does not?"""
    return _has_line(_FORTRAN, _opening(code))


def language_of(text: str) -> Language:
    """The language of `text`, from its content."""
    head = text[:_JUDGED]
    if "\\" in head and _PAPER.search(head):
        return Language.LATEX
    may_be_code = any(mark in head for mark in ("=", "(", "};", "<-", "import", "syms", "return"))
    if may_be_code and _has_line(f"{_PYTHON}|{_C}|{_LUA}|{_FORTRAN}|{_OTHER}", _opening(head)):
        return Language.SCRIPT
    return Language.LATEX if "\\" in head and _LATEX.search(head) else Language.PLAIN


def _comment_patterns(source: Source, language: Language) -> list[str]:
    """A pattern for each kind of comment that this text can have."""
    text = source.text
    patterns = {
        "/*": r"/\*(?s:.{0,20000}?)\*/",
        "(*": r"\(\*(?:[\w ]++|(?![)\w(])(?s:.{0,20000}?))\*\)",
        "%": r"(?<![\\\d])%(?!i\b).*",
        "#": rf"(?<![^\s,;\]}})])(?!{SPREADSHEET_ERROR})#.*",
        "//": r"(?<![^\s,;\]}){])//.*",
    }
    if language is Language.LATEX:
        patterns = {
            "%": r"(?:(?<!\\)|(?<=\\\\))%.*",
            "#": r"(?m:^ *#.*)",
            "//": r"(?m:^ *//.*)",
            "<!--": r"(?s:<!--.*?-->)",
            "\\iffalse": r"(?s:\\iffalse\b(?:(?!\\if|\\else).){0,20000}?\\fi\b)",
            "\\begin{comment}": r"(?s:\\begin\{comment\}.{0,20000}?\\end\{comment\})",
        }
    if language is Language.SCRIPT:
        head = _opening(text)
        patterns |= {
            "#": r"(?<![^\s,;:\]})\[(])#(?!define \w+\([\w, ]+\)[^;{\\\n]+(?:\n|\Z)).*",
            "#=": r"#=(?s:.*?)=#",
            "%{": r"%\{(?s:.*?)%\}",
        }
        if _has_line(f"{_PYTHON}|{_C}|{_LUA}", head):
            patterns["%"] = r"(?m:^ *%.*)"  # Elsewhere it is a remainder, as // is a quotient.
        if _has_line(_PYTHON, head) and not _has_line(_C, head):
            del patterns["//"]
        if _has_line(_LUA, head):
            patterns["--"] = r"--\[\[(?s:.*?)\]\]|--.*"
        if is_fortran(text):
            patterns = {"!": "!.*", "\n": r"(?m:^[Cc*] {4}.*)"}
    if "=" in text:
        patterns["!"] = r"(?<= )! .*"
        patterns.setdefault("--", r"(?<!\S)-- [A-Za-z]{3}.*")
    # A block comment comes before the line comment that starts with the same mark.
    return [patterns[mark] for mark in sorted(patterns, key=len, reverse=True) if source.has(mark)]


def find_asides(source: Source, language: Language) -> list[Cell]:
    """The comments, and the strings that hold more than an entry. Adjacent lines are joined."""
    text = source.text
    patterns = _comment_patterns(source, language)
    if language is Language.SCRIPT and ('"' in text or "'" in text):
        patterns.append(f"(?P<string>{_STRING})")
    asides: list[Cell] = []
    for match in re.finditer("|".join(patterns), text) if patterns else ():
        aside = Cell(source, *match.span())
        if match.lastgroup == "string":
            quotes = 3 if match[0][:3] in ('"""', "'''") else 1
            aside = aside.part(quotes, len(match[0]) - quotes)
            if not (_MORE_THAN_AN_ENTRY.search(aside.text) or is_prose(aside.text)):
                continue
        if asides and re.fullmatch(r"\n?[ \t]*", text[asides[-1].end : aside.start][:200]):
            aside = asides.pop().up_to(aside)
        asides.append(aside)
    return asides


def uncommented(aside: Cell) -> Source:
    """The text of a comment or a string, without its marks."""
    text = aside.source.text
    alone = aside.source.rewritten([(Span(0, aside.start), ""), (Span(aside.end, len(text)), "")])
    inner = alone.without(_MARGIN.pattern)
    if "\\\\begin" not in inner.text:
        return inner
    escaped = re.finditer(r"\\\\", inner.text)
    return inner.rewritten((Span(*pair.span()), "\\") for pair in escaped)

"""The rule of the reader: all of the input is in an entry, in a definition, in a note or refused.

No stage reports what it ignores. What is passed over is found by subtraction, as the text that is
left when the matrix and the definitions that were applied are taken away.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from drsp_alg.matrices.names import factors
from drsp_alg.reading.cutting.spreadsheets import ERROR_CAUSE
from drsp_alg.reading.stages import Cell, Site, Source, Span, gaps, quote
from drsp_alg.reading.text.comments import SPREADSHEET_ERROR, Language
from drsp_alg.reading.text.document import Document
from drsp_alg.reading.text.prose import has_ink, words
from drsp_alg.reading.text.separators import lines_of
from drsp_alg.reading.ties import Said

_LAYOUT = re.compile(
    r"\\(?:begin|end)\{\w+\*?\}(?:\{[lcr@{}| ]++\})?|\\(?:label|tag)\{[^{}]*+\}|```\w*"
    r"|</?\w++[^<>]*+>"
    r"|\\(?:q?quad|left|right|nonumber|displaystyle|centering|text)\b"
    r"|\b(?:where|with|and|return|new)\b"
    r'|\A\ufeff?"?sep=.|\[,\d+\]|\[\d+,\]|[#%] *drsp:.*|"drsp": *"[^"]*"'
)
_LINE = re.compile(r"\S[^\r\n]*+")
_EQUALS = re.compile(r'(?<![=<>!:]):?=(?!=)|\\equiv|": ')
_FUNCTION = re.compile(r"(?:(?:\bdef|\bfunction|#define) ++|\b(?=\w++\([^\W\d]\) *+=))(\w++)\(")
_DECLARES_SYMBOLS = re.compile(r"\s*+[\w.]*(?:[sS]ymbols?|var|sym)\(")
_NO_ROW = re.compile(r"=|<-|\d\s*[x×]\s*\d|\\begin|\A\s*(?:[,)]|if |[\w.]+\(.*\);?\s*\Z)")
_BEFORE_A_SIDE = re.compile(r"[=;$\n#%]|:(?!\Z)|\. |//|\b[A-Za-z]{2,} (?=\S)|[(\[{](?=[^)\]}]*\Z)")
_ERROR = rf"(?:^|[\s,;]){SPREADSHEET_ERROR}"
# In code and in LaTeX it is taken for a comment, unless entries and no words follow it.
_ERROR_ROW = rf"{SPREADSHEET_ERROR}(?=.*\w)(?!.*[^\W\d]{{3}})"
_TERM = re.compile(r"\A[-+*/]\s*[\w\\(|]|\|.*[>⟩]|\\ket|\\rangle")
_WHOLE_QUOTIENT = re.compile(r"(?<=[{,])[-\s]*+\d++ */ *\d++(?![\w.])")
_REACH = 60
_NEARBY = 4000
_LINES_JUDGED = 2000
_LINES_NEAR = 4
_RANGES_LISTED = 8
_WARNINGS = 3


class Account(NamedTuple):
    """The stretches of the original text that were passed over, and the notes that say so.

    `said` has the equations among them that speak of the matrix's symbols.
    """

    passed_over: tuple[Span, ...]
    notes: tuple[str, ...]
    said: tuple[Said, ...]


def _is_whole_line(line: Cell) -> bool:
    text = line.source.text
    return text[line.start - 1 : line.start] + text[line.end : line.end + 1] in ("", "\n", "\n\n")


def _starts_a_statement(document: Document, line: Cell) -> bool:
    statement = document.statement_at(line)
    return bool(statement and statement.cell.start == line.start)


def _other_lines(document: Document, site: Site, sites: list[Site]) -> Iterator[Cell]:
    """The lines in no matrix; in a paper or a script, only those near this one."""
    parts = [part for each in sites if not each.minor for part in each.parts]
    is_long = document.is_paper or document.language is Language.SCRIPT
    for gap in gaps((part.bounds for part in (*site.parts, *parts)), len(document.source.text)):
        is_next = site.extent.end == gap.start or gap.end == site.extent.start
        if is_long and not is_next:
            continue
        lines = list(filter(_is_whole_line, lines_of(Cell(document.source, *gap))))
        if not is_long:
            yield from lines[:_LINES_JUDGED]
        else:
            near = lines[:_LINES_NEAR] if site.extent.end == gap.start else lines[-_LINES_NEAR:]
            yield from (line for line in near if _starts_a_statement(document, line.stripped()))


def refuse_stray_rows(document: Document, site: Site, sites: list[Site], width: int) -> None:
    """A line outside the matrix that could be one of its rows is not passed over."""
    for aside in document.asides:
        if aside.text[:1] == "#" and re.match(_ERROR_ROW, aside.text):
            raise aside.fault(f"{quote(aside.text)} holds {ERROR_CAUSE}")
    for line in _other_lines(document, site, sites):
        text = line.text[:2000]
        if document.language is not Language.SCRIPT and "#" in text and re.search(_ERROR, text):
            raise line.fault(f"{quote(text)} holds {ERROR_CAUSE}")
        may_be_row = "&" in text if document.language is Language.LATEX else "$" not in text
        entries = len(re.findall(r"[^\s,;&]*\w[^\s,;&]*", text))
        is_as_long = entries >= max(2, min(width, 50) - 1)
        if may_be_row and is_as_long and not words(text) and not _NO_ROW.search(text):
            raise line.fault("there are entries outside the brackets of the matrix")


def refuse_what_c_changes(document: Document, site: Site) -> None:
    """C compiles only one branch of an #if, and rounds 3/5 down to 0."""
    for aside in document.asides:
        if site.extent.holds(aside) and re.search(r"(?m)^\s*#(?:else|elif)\b", aside.text):
            raise aside.fault("an #else splits the entries: keep the branch that is meant")
    is_typed = re.match(r"(?:\w+ )*(?:double|float) ", site.extent.head)
    if is_typed and (ratio := _WHOLE_QUOTIENT.search(site.extent.text)):
        cause = f"{quote(ratio[0])} divides whole numbers here: write one with a decimal point"
        raise site.extent.part(*ratio.span()).stripped().fault(cause)


def refuse_stray_terms(document: Document, site: Site) -> None:
    """Mathematics that follows a formula or a sum of kets could be more of it."""
    statements = document.statements
    ends = {part.end for part in site.parts}
    for before, after in pairwise(statements):
        text = after.cell.text
        gap = document.source.text[before.cell.end : after.cell.start]
        is_next = before.cell.end in ends and not re.search(r"[A-Za-z$]{2}|\$|\\\]", gap)
        is_loose = after.cell.end not in ends and not (after.name or words(text))
        if is_next and is_loose and _TERM.search(text):
            raise after.cell.fault(
                f"{quote(text)} could belong to the formula before it: join them"
            )


def _inked(text: str, span: Span) -> Span | None:
    """`span` from its first line that says something to its last."""

    def says_something(line: Span) -> bool:
        return has_ink(_LAYOUT.sub("", text[line.start : min(line.end, line.start + 400)]))

    lines = [Span(*line.span()) for line in _LINE.finditer(text, *span)]
    first = next(filter(says_something, lines), None)
    return first and Span(first.start, next(filter(says_something, reversed(lines))).end)


def _line_ranges(source: Source, spans: list[Span]) -> str:
    ranges: list[list[int]] = []
    for span in spans:
        first, last = source.line_at(span.start), source.line_at(span.end - 1)
        if ranges and first <= ranges[-1][1] + 1:
            ranges[-1][1] = max(last, ranges[-1][1])
        else:
            ranges.append([first, last])
    if len(ranges) > _RANGES_LISTED:
        return f"lines {ranges[0][0]} to {ranges[-1][1]}"
    listed = ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in ranges)
    return f"line {listed}" if listed.isdecimal() else f"lines {listed}"


def _speaks_of(left: str, symbols: set[tuple[str, str]]) -> bool:
    """Is this left side made of the matrix's symbols, or a list of names with one of them?"""
    names = set(factors(re.sub(r"\b(?:self|this)(?:\.|->)", "", left)))
    # In u_k, the k may stand for any index.
    names = {it if it in symbols or not it[1].isalpha() else (it[0], "") for it in names}
    if "," in left and re.fullmatch(r"[\w, ]+", left):
        return bool(names & symbols)
    return bool(names) and names <= symbols and left.count("]") <= left.count("[")


def _unapplied(site: Site, spans: list[Span], names: Iterable[str]) -> Iterator[Said]:
    """Each equation nearby that speaks of the matrix's symbols and was not applied."""
    source, (start, end) = site.extent.source, site.extent.span
    text = source.original
    near = (Span(max(it.start, start - _NEARBY), min(it.end, end + _NEARBY)) for it in spans)
    signs = [(span, sign) for span in near for sign in _EQUALS.finditer(text, *span)]
    functions = [head for span in spans for head in _FUNCTION.finditer(text, *span)]
    symbols = {it for name in names for it in factors(name)} if signs or functions else set()
    symbols |= {(letter, "") for letter, _ in symbols}
    for head in functions:
        if (head[1], "") in symbols:
            yield Said(head[1], "", source.line_at(head.start()))
    for span, sign in sorted(signs, key=lambda pair: abs(pair[1].start() - start)):
        left = _BEFORE_A_SIDE.split(text[max(span.start, sign.start() - _REACH) : sign.start()])[-1]
        right = re.split(r"[;$\n]", text[sign.end() : min(span.end, sign.end() + _REACH)])[0]
        unpacks = "," in left and right.strip().isidentifier()
        is_idle = unpacks or not right.strip() or _DECLARES_SYMBOLS.match(right)
        if _speaks_of(left, symbols) and not is_idle:
            yield Said(left.strip(' ,"'), right.strip(), source.line_at(sign.start()))


def nearby(site: Site, spans: Iterable[Span]) -> str:
    """The text of these stretches of the original, as far as it is near the site."""
    text, (start, end) = site.extent.source.original, site.extent.span
    near = (text[max(it.start, start - _NEARBY) : min(it.end, end + _NEARBY)] for it in spans)
    return "\n".join(filter(None, near))


def _applied(document: Document, value: Cell) -> Cell:
    """The statement that gives this value, less any further sides of a chain of equations."""
    statement = document.statement_at(value)
    if statement is None:
        return value
    return statement.cell.up_to(next((it for it in statement.sides if it.holds(value)), value))


def settle(document: Document, site: Site, used: Iterable[Cell], names: Iterable[str]) -> Account:
    """What is left of the input besides `site` and the `used` values. `names` are its symbols."""
    source, text = document.source, document.source.original
    covered = [cell.span for cell in (*site.parts, *(_applied(document, it) for it in used))]
    notes = []
    if document.macros:
        from drsp_alg.reading.text.macros import called

        macros = called(document.macros, " ".join(text[slice(*span)] for span in covered))
        covered += [macro.definition.span for macro in macros]
        commands = ", ".join(dict.fromkeys(macro.command for macro in macros))
        notes += [f"expanded the macro{'s' * (',' in commands)} {commands}"] * bool(macros)
    if document.functions:
        written = " ".join(text[slice(*span)] for span in covered)
        applied = [it for it in document.functions if re.search(rf"\b{it.name}[(\[]", written)]
        covered += [function.definition.span for function in applied]
        notes += [f"applied the function {function.name}" for function in applied]
    inner = [
        aside.span
        for aside in document.asides
        if site.extent.span.start <= aside.span.start < site.extent.span.end
    ]
    left = (_inked(text, span) for span in sorted([*gaps(covered, len(text)), *inner]))
    passed = [span for span in left if span]
    said = tuple(dict.fromkeys(_unapplied(site, passed, names)))
    if passed:
        first = _LAYOUT.sub("", text[slice(*passed[0])]).strip(" \n\r\t,;.$\ufeff")
        is_all = len(passed) == 1 and "\n" not in first
        excerpt = quote(first.partition("\n")[0], 30) + ("" if is_all else " and more")
        notes += [f"did not apply {each}" for each in said[:_WARNINGS]]
        notes.append(f"passed over {excerpt} on {_line_ranges(source, passed)}")
    return Account(tuple(passed), tuple(notes), said)

"""Tables with one row a line: CSV, TSV, Markdown, aligned text and bare LaTeX rows."""

import re
from collections import Counter
from dataclasses import replace

from drsp_alg.reading.stages import (
    FORMULAS,
    Cell,
    Formula,
    Product,
    Rows,
    Site,
    Source,
    Span,
    gaps,
    quote,
)
from drsp_alg.reading.text.comments import Language
from drsp_alg.reading.text.document import Document
from drsp_alg.reading.text.layouts import is_rule, moved, table_rows
from drsp_alg.reading.text.prose import has_ink, is_prose, words
from drsp_alg.reading.text.separators import BINARY, lines_of, width
from drsp_alg.reading.text.statements import Statement
from drsp_alg.reading.text.sums import MAX_FORMULA, MAX_FORMULAS, are_formulas

_ROW_NAME = re.compile(r" *+(?:[A-Za-z]++ \d++ ?:|\[\d++\](?= ))(?= *+\S++[ \t,]++\S)")
_CONNECTIVE = re.compile(r"[\s,;.$(]*+(?:(?:where|with|and|let|for|here)\b[\s,$]*+)*+\Z", re.I)
_SAYS_NOTHING = re.compile(r"\\(?:begin|end)\{.*?\}|\\q?quad|\A\s*\(\d+\)\s*\Z")
_PUNCTUATION = re.compile(r"[ ,;.$)]*+")


def _formula_lines(lines: list[Cell]) -> list[Cell]:
    """The lines that are no title, if those are the formulas of a product."""
    if len(lines) > MAX_FORMULAS or any(it.end - it.start > MAX_FORMULA for it in lines):
        return []
    kept = [line for line in lines if re.search("[-+*]", line.text) or not words(line.text)]
    formulas = [line.part(0, len(line.text.rstrip(" ,;"))).stripped() for line in kept]
    texts = [formula.text for formula in formulas]
    # In a row of entries, a minus sign has a space before it and none after.
    are_sums = (width(it) == 1 or ("*" not in it and re.search(" [-+] ", it)) for it in texts)
    has_operators = any("+" in text or "*" in text for text in texts)
    return formulas if has_operators and all(are_sums) and are_formulas(texts) else []


def _table(lines: list[Cell]) -> Site:
    if formulas := _formula_lines(lines):
        return Site(FORMULAS, tuple(formulas), Product(tuple(Formula(None, it) for it in formulas)))
    notation, rows = table_rows(lines)
    return Site(notation, (lines[0].up_to(lines[-1]),), rows)


def _labelled_rows(lines: list[Cell]) -> list[Cell]:
    """The ``Row 1:`` or ``[1]`` that starts every row."""
    if not (lines[0].source.has(":") or lines[0].source.has("[")):
        return []
    matches = ((line, _ROW_NAME.match(line.head)) for line in lines)
    rows = [(line, name) for line, name in matches if name or not words(line.head)]
    names = [line.part(0, name.end()) for line, name in rows if name]
    return names if len(names) == len(rows) > 1 else []


def _is_bare_row(statement: Statement) -> bool:
    """Does it give one name to several entries, with no brackets around them?"""
    value, is_tuple = statement.value.text, len(statement.pieces(statement.sides[0], ",")) > 1
    return width(value) > 1 and not (words(value) or value[-1] in ")]}" or is_tuple)


def _named_rows(document: Document) -> list[Cell]:
    """The ``v1 =`` before each row, or the ``M =`` before one of them."""
    first = document.equations[0]
    above = first.cell._replace(end=first.value.start)
    if len(document.equations) == 1 and "\n" in above.text and "\n" in first.value.text:
        return [above]
    rows = [it for it in document.equations if len(it.sides) == 2 and _is_bare_row(it)]
    widths = Counter(width(line.head) for line in document.lines[:64])
    if len(rows) == 1 and not widths[width(rows[0].value.text)]:
        return []
    names = [it.cell._replace(end=it.value.start) for it in rows]
    is_alone = len(rows) == len(document.equations) or len(rows) > 1
    return names if is_alone and not any("\\" in it.value.text for it in rows) else []


def _is_in_a_row(statement: Statement) -> bool:
    """Is its equals sign one that stands among entries, so that the line is not to be set aside?"""
    left = statement.sides[0].text
    is_several = width(left) > 2 and not words(left) and not re.search(r"[+^\\]", left)
    return is_several or bool(re.search(r"[,;\t|]", left[-9:]))


def _definitions(document: Document, row_names: list[Cell]) -> list[Span]:
    """The equations beside a table, each with the word that leads up to it."""
    text, named = document.source.text, {name.start for name in row_names}
    sets_names = {it.statement for it in document.assignments if it.value}
    spans, done = [], 0
    for statement in document.equations:
        _, start, end = statement.cell
        stands_apart = statement in sets_names or not _is_in_a_row(statement)
        if statement.value.text and start not in named and stands_apart:
            lead = _CONNECTIVE.search(text, max(done, start - 40), start)
            stop = _PUNCTUATION.match(text, end)
            done = stop.end() if stop else end
            spans.append(Span(lead.start() if lead else start, done))
    return spans


def _with_subscripts(source: Source) -> Source:
    """A PDF paste puts the subscript of a conjugate on the next line."""
    breaks = re.finditer(r"(?<=[^\W\d]∗) ?\n(?=\d)", source.text) if source.has("∗") else ()
    return source.rewritten((Span(*it.span()), "\u2060" * len(it[0])) for it in breaks)


def whole_table(document: Document, *, keep_names: bool = False) -> Site | None:
    """All the lines as one table, apart from the definitions beside it."""
    names = _named_rows(document) if document.equations else []
    definitions = _definitions(document, names)
    source = _with_subscripts(document.source).blanked(definitions)
    lines = document.lines if source is document.source else lines_of(source.whole())
    if not lines:
        return None
    names = names or _labelled_rows(lines)
    if keep_names and len(names) > 1:
        names = []
    site = _table(moved(lines, source.blanked(name.bounds for name in names)) if names else lines)
    if names:
        note = f"dropped the row names {quote(' '.join(name.text for name in names), 24)}"
        site = replace(site, notes=(note,))
    if definitions and isinstance(site.body, Rows):
        rest = (Cell(source, *gap).stripped() for gap in gaps(definitions, len(source.text)))
        site = replace(site, parts=tuple(part for part in rest if part.text))
    return site


def vector_lines(document: Document) -> Site | None:
    """The lines of a state, apart from its name and from the definitions beside it."""
    is_alone = len(document.equations) == 1 == len(document.statements)
    named = [it for it in document.equations if is_alone or width(it.value.text) != 1]
    names = [it.cell._replace(end=it.value.start) for it in named[:1]]
    source = document.source.blanked(_definitions(document, names))
    lines = lines_of(source.blanked(name.bounds for name in names).whole())
    if not lines:
        return None
    rows = table_rows(lines)[1] if source.has("|") or source.has("&") else Rows(lines, BINARY)
    return Site("text", tuple(sorted([*names, *lines], key=lambda it: it.start)), rows)


def has_loose_lines(document: Document, sites: list[Site]) -> bool:
    """Is there a line of mathematics that is in no site and no equation?"""
    covered = (part.bounds for site in sites for part in site.parts)
    for gap in gaps(covered, len(document.source.text)):
        for line in lines_of(Cell(document.source, *gap)):
            text = _SAYS_NOTHING.sub("", line.head)
            if has_ink(text) and "=" not in text and not words(text):
                return True
    return False


def _ends_a_table(line: Cell) -> bool:
    """Is this line a sentence, a title or an equation?"""
    text = line.head
    if "=" in text and not re.search(r"[,;\t\"]=", text):
        return not is_rule(line)
    is_of_words = bool(words(text)) and not re.search(r"[|\t;]|,\S", text)
    return text.rstrip().endswith(":") or (is_of_words and (is_prose(text) or width(text) < 3))


def _is_table(lines: list[Cell], document: Document) -> bool:
    if any(map(is_rule, lines[:3])) and all("|" in line.head for line in lines[:3]):
        return len(lines) > 2
    if document.language is Language.LATEX or len(lines) < 2:
        return False
    heads = [line.text.replace(";", " ").replace("|", " ") for line in lines[:4]]
    size, count = Counter(map(width, heads)).most_common(1)[0]
    return size > 1 and count > 1 and not all(map(words, heads[1:]))


def may_be_several(document: Document) -> bool:
    """Is there anything that could set one table apart from another?"""
    return bool(re.search(r"[=:|]|[^\W\d_]{3}", "\n".join(line.head for line in document.lines)))


def separate_tables(document: Document, taken: list[Site]) -> list[Site]:
    """The tables that prose, or the sites already `taken`, set apart from each other."""
    runs: list[list[Cell]] = []
    covered = (part.bounds for site in taken for part in site.parts)
    for gap in gaps(covered, len(document.source.text)):
        runs.append([])
        for line in lines_of(Cell(document.source, *gap)):
            if _ends_a_table(line):
                runs.append([])
                continue
            run = runs[-1]
            # A second rule under a header, after a blank line, starts another Markdown table.
            is_set_off = len(run) > 2 and run[-1].start > run[-2].end + 1
            if is_set_off and "|" in line.head and is_rule(line):
                runs.append([run.pop()])
            runs[-1].append(line)
    return [_table(run) for run in runs if _is_table(run, document)]

"""Tables with one row a line: CSV, TSV, Markdown, aligned text and bare LaTeX rows."""

import re
from collections import Counter
from dataclasses import replace

from drsp_alg.reading.sites.environments import latex_rows
from drsp_alg.reading.sites.formulas import FORMULAS, MAX_FORMULAS, are_formulas
from drsp_alg.reading.stages import Cell, Formula, Product, Rows, Site, Source, Span, gaps, quote
from drsp_alg.reading.text.comments import Language
from drsp_alg.reading.text.document import Document
from drsp_alg.reading.text.prose import has_ink, is_prose, words
from drsp_alg.reading.text.separators import (
    BINARY,
    EACH_CHARACTER,
    cell_texts,
    lines_of,
    pieces,
    sample,
    spaced_separator,
    width,
)

_RULE = re.compile(
    r"(?=.{0,40}(?:-{3}|:-|-:|={3}|\|-+\||\| *--|-- *\||_{3}|[─━═]))[-=+|:_ \t\u2500-\u257f]++"
)
_SHORT_RULE = re.compile(r" *+\|? *+(?:- *+\| *+)++-? *+")
_LONE_SIGN = re.compile(r"(?<![^ |])[-+](?= *+(?:\||\Z))|\A[\s|1]*+\Z")
_SIGNS = re.compile(r" *+[-+0]{2,}+ *+")
_ROW_NAME = re.compile(r" *+(?:[A-Za-z]++ \d++ ?:|\[\d++\](?= ))(?= *+\S++[ \t,]++\S)")
_CONNECTIVE = re.compile(r"[\s,;.$]*+(?:(?:where|with|and|let|for|here)\b[\s,$]*+)*+\Z", re.I)
_SAYS_NOTHING = re.compile(r"\\(?:begin|end)\{.*?\}|\\q?quad|\A\s*\(\d+\)\s*\Z")
_DECIMAL_COMMAS = re.compile(r"\s*+(?:[-+]?\d++(?:,\d++(?:[eE][-+]?\d++)?)?(?:[ \t]++|\Z))++")


def _head(line: Cell) -> str:
    return line.source.text[line.start : min(line.end, line.start + 200)]


def _is_rule(line: Cell) -> bool:
    text = line.source.text
    return not text[line.end - 1].isalnum() and bool(_RULE.fullmatch(text, line.start, line.end))


def _separates(line: str, mark: str) -> bool:
    """Does `mark` leave one entry in each cell, or does it only align or group them?"""
    cells = cell_texts(line.strip().strip(mark), mark)
    lengths = {width(cell) for cell in cells if not words(cell)} - {0}
    return len(cells) > 1 and lengths <= {1}


def _in_most(lines: list[str], mark: str) -> bool:
    return 2 * sum(len(cell_texts(line.rstrip(), mark)) > 1 for line in lines) > len(lines)


def _moved(lines: list[Cell], source: Source) -> list[Cell]:
    return [Cell(source, line.start, line.end) for line in lines]


def _is_latex(lines: list[Cell]) -> bool:
    text = lines[0].up_to(lines[-1]).text if lines[0].source.has("&") else ""
    return text.count("&") > 1 and 2 * text.count("&") >= len(lines) + 1 - ("\\\\" in text)


def table_rows(lines: list[Cell]) -> tuple[str, Rows]:
    """The notation of these lines, and what separates their cells."""
    whole = lines[0].up_to(lines[-1])
    if all(_SIGNS.fullmatch(whole.source.text, line.start, line.end) for line in lines):
        return "text", Rows(lines, EACH_CHARACTER)
    if _is_latex(lines):
        return "LaTeX", Rows(latex_rows(whole) if "\\\\" in whole.text else lines, "&")
    # One dash makes a rule too, under a header that is not itself a row of signs.
    if (
        lines[1:]
        and _SHORT_RULE.fullmatch(_head(lines[1]))
        and not _LONE_SIGN.search(_head(lines[0]))
    ):
        return "Markdown", Rows([lines[0], *lines[2:]], "|")
    is_markdown = any("|" in _head(line) and _is_rule(line) for line in lines[:8])
    lines = [line for line in lines if not _is_rule(line)]
    texts = sample(lines)
    if any(";" in text for text in texts):
        if len(texts) > 1 and _in_most([text.rstrip().removesuffix(";") for text in texts], ";"):
            return "CSV", Rows(lines, ";")
        lines = [row for line in lines for row in pieces(line, ";")]
        texts = sample(lines)
    if len(texts) > 1 and all(map(_DECIMAL_COMMAS.fullmatch, texts)):
        if all("\t" in text.strip() for text in texts):
            return "TSV", Rows(lines, "\t")
        if all(" " in text.strip() for text in texts) and "," in "".join(texts):
            raise lines[0].fault("these look like decimal commas: write 0.6 for 0,6")
    flat = len(texts) == 1
    has_commas = _in_most(texts, ",")
    for mark, notation in ("|", "Markdown"), ("\t", "TSV"):
        # The first line may be a header, whose cells hold anything.
        is_clear = texts and all(_separates(text, mark) for text in texts[1:] or texts)
        if mark == "\t" and any("\t\t" in text.strip() for text in texts):
            is_clear = is_clear and len({text.rstrip().count(mark) for text in texts}) == 1
        if (is_clear and not has_commas) or (is_markdown and mark == "|" and _in_most(texts, mark)):
            return notation, Rows(lines, mark, flat)
    if any("|" in text for text in texts) and not any(">" in text for text in texts):
        source = whole.source
        # One bar after the first cell sets off a row label, as a colon does.
        if all(re.fullmatch(r"\s*+[^\s|]*+ *+\|[^|]++", text) for text in texts):
            bars = re.finditer(r"(?<=\S)( *+)\|", source.text)
            source = source.rewritten((Span(*bar.span()), ":" + bar[1]) for bar in bars)
        lines = _moved(lines, source.without(r"\|"))
        texts = sample(lines)
    if has_commas:
        return "CSV", Rows(lines, ",", flat)
    return "text", Rows(lines, spaced_separator(texts), flat)


def _table(lines: list[Cell], notes: tuple[str, ...] = ()) -> Site:
    parts = (lines[0].up_to(lines[-1]),)
    few = lines if len(lines) <= MAX_FORMULAS and parts[0].end - parts[0].start < 2**16 else []
    formulas = [line for line in few if re.search("[-+*]", line.text) or not words(line.text)]
    texts = [line.text.strip(" ,;") for line in formulas]
    # In a row of entries, a minus sign has a space before it and none after.
    are_sums = (width(it) == 1 or ("*" not in it and re.search(" [-+] ", it)) for it in texts)
    if any("+" in text or "*" in text for text in texts) and all(are_sums) and are_formulas(texts):
        values = [line.part(0, len(line.text.rstrip(" ,;"))).stripped() for line in formulas]
        return Site(FORMULAS, tuple(formulas), Product(tuple(Formula(None, it) for it in values)))
    notation, rows = table_rows(lines)
    return Site(notation, parts, rows, notes=notes)


def _named_rows(document: Document) -> list[Cell]:
    """The ``v1 =`` before each row, or the ``M =`` before one of them."""
    rows = [it for it in document.equations if len(it.sides) == 2 and width(it.value.text) > 1]
    rows = [it for it in rows if not words(it.value.text) and it.cell.text[-1] not in ")]}"]
    widths = Counter(width(_head(line)) for line in document.lines[:64])
    if len(rows) == 1 and not widths[width(rows[0].value.text)]:
        return []
    names = [it.cell._replace(end=it.value.start) for it in rows]
    is_alone = len(rows) == len(document.equations) or len(rows) > 1
    return names if is_alone and not any("\\" in it.value.text for it in rows) else []


def _definitions(document: Document, row_names: list[Cell]) -> list[Span]:
    """The equations beside a table, each with the word that leads up to it."""
    starts = {name.start for name in row_names}
    statements = [it.statement for it in document.assignments] + document.relations
    spans, done = [], 0
    for cell in sorted({it.cell for it in statements if it.value.text}, key=lambda it: it.start):
        if cell.start not in starts and not re.search(r"[,;\t|]", cell.text.partition("=")[0][-9:]):
            lead = _CONNECTIVE.search(document.source.text, max(done, cell.start - 40), cell.start)
            stop = re.compile(r"[ ,;.$]*+").match(document.source.text, cell.end)
            done = stop.end() if stop else cell.end
            spans.append(Span(lead.start() if lead else cell.start, done))
    return spans


def whole_table(document: Document, *, keep_names: bool = False) -> Site | None:
    """All the lines as one table, apart from the definitions beside it."""
    source = document.source
    notes: tuple[str, ...] = ()
    # A PDF paste puts the subscript of a conjugate on the next line.
    if "∗" in source.text:
        breaks = re.finditer(r"(?<=[^\W\d]∗) ?\n(?=\d)", source.text)
        source = source.rewritten((Span(*it.span()), "\u2060" * len(it[0])) for it in breaks)
    names = _named_rows(document) if document.equations else []
    definitions = _definitions(document, names)
    live = source.blanked(definitions)
    lines = document.lines if live is document.source else lines_of(live.whole())
    if not lines:
        return None
    if not (names or keep_names) and (source.has(":") or source.has("[")):
        rows = [it for it in lines[:4096] if _ROW_NAME.match(_head(it)) or not words(_head(it))]
        matches = [_ROW_NAME.match(_head(line)) for line in rows]
        names = [line.part(0, it.end()) for line, it in zip(rows, matches, strict=True) if it]
        names = names if len(names) == len(rows) > 1 else []
    if names and not (keep_names and len(names) > 1):
        notes += (f"dropped the row names {quote(' '.join(it.text for it in names), 24)}",)
        lines = _moved(lines, lines[0].source.blanked(Span(it.start, it.end) for it in names))
    site = _table(lines, notes)
    if isinstance(site.body, Product):
        return site
    rest = (Cell(document.source, *gap).stripped() for gap in gaps(definitions, len(source.text)))
    return (
        replace(site, parts=tuple(part for part in rest if part.text))
        if definitions or notes
        else site
    )


def vector_lines(document: Document) -> Site | None:
    """The lines of a state, apart from its name and from the definitions beside it."""
    is_alone = len(document.equations) == 1 == len(document.statements)
    named = [it for it in document.equations if is_alone or width(it.value.text) != 1]
    names = [it.cell._replace(end=it.value.start) for it in named[:1]]
    source = document.source.blanked(_definitions(document, names))
    lines = lines_of(source.blanked(name.bounds for name in names).whole())
    if not lines:
        return None
    notation, rows = (
        table_rows(lines)
        if "|" in source.text or "&" in source.text
        else ("text", Rows(lines, BINARY))
    )
    return Site(notation, tuple(sorted([*names, *lines], key=lambda it: it.start)), rows)


def has_loose_lines(document: Document, sites: list[Site]) -> bool:
    """Is there a line of mathematics that is in no site and no equation?"""
    covered = (part.bounds for site in sites for part in site.parts)
    for gap in gaps(covered, len(document.source.text)):
        for line in lines_of(Cell(document.source, *gap)):
            text = _SAYS_NOTHING.sub("", _head(line))
            if has_ink(text) and "=" not in text and not words(text):
                return True
    return False


def _ends_a_table(text: str) -> bool:
    """Is this line a sentence, a title or an equation?"""
    if "=" in text and not re.search(r"[,;\t\"]=", text):
        return not _RULE.fullmatch(text)
    if text.rstrip().endswith(":"):
        return True
    return (
        bool(words(text))
        and not re.search(r"[|\t;]|,\S", text)
        and (is_prose(text) or width(text) < 3)
    )


def _is_table(lines: list[Cell], document: Document) -> bool:
    if any(map(_is_rule, lines[:3])) and all("|" in _head(line) for line in lines[:3]):
        return len(lines) > 2
    if document.language is Language.LATEX or len(lines) < 2:
        return False
    heads = [line.text.replace(";", " ").replace("|", " ") for line in lines[:4]]
    size, count = Counter(map(width, heads)).most_common(1)[0]
    return size > 1 and count > 1 and not all(map(words, heads[1:]))


def may_be_several(document: Document) -> bool:
    """Is there anything that could set one table apart from another?"""
    return bool(re.search(r"[=:|]|[^\W\d_]{3}", "\n".join(map(_head, document.lines))))


def separate_tables(document: Document, taken: list[Site]) -> list[Site]:
    """The tables that prose, or the sites already `taken`, set apart from each other."""
    runs: list[list[Cell]] = []
    covered = (part.bounds for site in taken for part in site.parts)
    for gap in gaps(covered, len(document.source.text)):
        runs.append([])
        for line in lines_of(Cell(document.source, *gap)):
            head = _head(line)
            if _ends_a_table(head):
                runs.append([])
                continue
            run = runs[-1]
            # A second rule under a header, after a blank line, starts another Markdown table.
            if "|" in head and len(run) > 2 and _is_rule(line) and run[-1].start > run[-2].end + 1:
                runs.append([run.pop()])
            runs[-1].append(line)
    return [_table(run) for run in runs if _is_table(run, document)]

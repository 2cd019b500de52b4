"""What separates the cells of a table with one row a line, and so which notation it is in."""

import re

from drsp_alg.reading.stages import Cell, Rows, Source, Span
from drsp_alg.reading.text.prose import words
from drsp_alg.reading.text.separators import (
    EACH_CHARACTER,
    cell_texts,
    latex_rows,
    pieces,
    sample,
    spaced_separator,
    width,
    without_bars,
)

_RULE = re.compile(
    r"(?=.{0,40}(?:-{3}|:-|-:|={3}|\|-+\||\| *--|-- *\||_{3}|[─━═]))[-=+|:_ \t\u2500-\u257f]++"
)
_SHORT_RULE = re.compile(r" *+\|? *+(?:- *+\| *+)++-? *+")
_LONE_SIGN = re.compile(r"(?<![^ |])[-+](?= *+(?:\||\Z))|\A[\s|1]*+\Z")
_SIGNS = re.compile(r" *+[-+0]{2,}+ *+")
_DECIMAL_COMMAS = re.compile(r"\s*+(?:[-+]?\d++(?:,\d++(?:[eE][-+]?\d++)?)?(?:[ \t]++|\Z))++")


def is_rule(line: Cell) -> bool:
    """Is it a line that is drawn between rows?"""
    text = line.source.text
    return not text[line.end - 1].isalnum() and bool(_RULE.fullmatch(text, line.start, line.end))


def _separates(line: str, mark: str) -> bool:
    """Does `mark` leave one entry in each cell, or does it only align or group them?"""
    cells = cell_texts(line.strip().strip(mark), mark)
    lengths = {width(cell) for cell in cells if not words(cell)} - {0}
    return len(cells) > 1 and lengths <= {1}


def _in_most(lines: list[str], mark: str) -> bool:
    return 2 * sum(len(cell_texts(line.rstrip(), mark)) > 1 for line in lines) > len(lines)


def moved(lines: list[Cell], source: Source) -> list[Cell]:
    """The same stretches of a source that differs only by what is blank in it."""
    return [line._replace(source=source) for line in lines]


def _is_latex(lines: list[Cell]) -> bool:
    text = lines[0].up_to(lines[-1]).text if lines[0].source.has("&") else ""
    return text.count("&") > 1 and 2 * text.count("&") >= len(lines) + 1 - ("\\\\" in text)


def _has_short_rule(lines: list[Cell]) -> bool:
    """One dash makes a rule too, under a header that is not itself a row of signs."""
    is_dashes = len(lines) > 1 and _SHORT_RULE.fullmatch(lines[1].head)
    return bool(is_dashes) and not _LONE_SIGN.search(lines[0].head)


def _is_parted_by(mark: str, texts: list[str]) -> bool:
    """Is `mark` what stands between the cells? The first line may be a header of anything."""
    aligns = mark == "\t" and any("\t\t" in text.strip() for text in texts)
    if aligns and len({text.rstrip().count(mark) for text in texts}) > 1:
        return False
    return bool(texts) and all(_separates(text, mark) for text in texts[1:] or texts)


def _has_decimal_commas(lines: list[Cell], texts: list[str]) -> bool:
    """Are these numbers such as 0,6 between tabs? Between spaces, the commas could be either."""
    if len(texts) < 2 or not all(map(_DECIMAL_COMMAS.fullmatch, texts)):
        return False
    if all(" " in text.strip() and "\t" not in text for text in texts):
        raise lines[0].fault("these look like decimal commas: write 0.6 for 0,6")
    return all("\t" in text.strip() for text in texts)


def _unframed(lines: list[Cell], texts: list[str]) -> list[Cell]:
    """Bars that only frame or group the entries. One after the first cell sets off a label."""
    source = lines[0].source
    if all(re.fullmatch(r"\s*+[^\s|]*+ *+\|[^|]++", text) for text in texts):
        bars = re.finditer(r"(?<=\S)( *+)\|", source.text)
        source = source.rewritten((Span(*bar.span()), ":" + bar[1]) for bar in bars)
    return moved(lines, without_bars(source))


def _delimited(lines: list[Cell], *, is_markdown: bool) -> tuple[str, Rows]:
    texts = sample(lines)
    flat, has_commas = len(texts) == 1, _in_most(texts, ",")
    if (is_markdown and _in_most(texts, "|")) or (not has_commas and _is_parted_by("|", texts)):
        return "Markdown", Rows(lines, "|", flat)
    if _has_decimal_commas(lines, texts) if has_commas else _is_parted_by("\t", texts):
        return "TSV", Rows(lines, "\t", flat)
    if any("|" in text for text in texts) and not any(">" in text for text in texts):
        lines = _unframed(lines, texts)
    if has_commas:
        return "CSV", Rows(lines, ",", flat)
    return "text", Rows(lines, spaced_separator(sample(lines)), flat)


def table_rows(lines: list[Cell]) -> tuple[str, Rows]:
    """The notation of these lines, and their rows."""
    whole = lines[0].up_to(lines[-1])
    if all(_SIGNS.fullmatch(whole.source.text, *line.bounds) for line in lines):
        return "text", Rows(lines, EACH_CHARACTER)
    if _is_latex(lines):
        return "LaTeX", Rows(latex_rows(whole) if "\\\\" in whole.text else lines, "&")
    if _has_short_rule(lines):
        return "Markdown", Rows([lines[0], *lines[2:]], "|")
    is_markdown = any("|" in line.head and is_rule(line) for line in lines[:8])
    lines = [line for line in lines if not is_rule(line)]
    if whole.source.has(";") and any(";" in text for text in sample(lines)):
        texts = [text.rstrip().removesuffix(";") for text in sample(lines)]
        if len(texts) > 1 and _in_most(texts, ";"):
            return "CSV", Rows(lines, ";")
        lines = [row for line in lines for row in pieces(line, ";")]  # They end rows, as in MATLAB.
    return _delimited(lines, is_markdown=is_markdown)

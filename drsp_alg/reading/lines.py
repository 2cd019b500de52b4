"""Tables with one row a line: CSV, TSV, Markdown and aligned text."""

import re

from drsp_alg.reading.cells import BINARY, Layout, cell_texts, spaced_separator
from drsp_alg.reading.source import Span, blank, fault, pieces, quote, words

_RULE = r"(?m)^(?=[^\n]{0,40}(?:-{3}|:-|-:|={3}|\|-+\||_{3}|[─━═]))[-=+|:_ \t\u2500-\u257f]++$"
_ROW_NAME = (
    r"(?m)^ *+(?:[\w\[\]():, ]{1,20}+=|[A-Za-z]++ \d++ ?:|\[\d++\](?= ))"
    r"(?= *+[^\s,;][^;=\s,]*+[ \t,][^;=\n]++;? *+$)"
)
_SAMPLE_CHARACTERS = 2**17


def sample(text: str, rows: list[Span]) -> list[str]:
    """The text of the first rows that hold entries rather than prose."""
    lines, size = [], 0
    for start, end in rows[:256]:
        lines.append(text[start:end])
        size += end - start
        if size > _SAMPLE_CHARACTERS and len(lines) > 2:
            break
    return [line for line in lines if not words(line) and "=" not in line[1:]] or lines


def _separates(line: str, mark: str) -> bool:
    """Does `mark` leave one entry in each cell, or does it only align or group them?"""
    cells = cell_texts(line.strip().strip(mark), mark)
    lengths = {len(cell_texts(cell, BINARY)) for cell in cells}
    return len(cells) > 1 and (lengths == {1} or (mark == "|" and max(lengths) == 1))


def _in_most(lines: list[str], mark: str) -> bool:
    return 2 * sum(len(cell_texts(line.rstrip(), mark)) > 1 for line in lines) > len(lines)


def _has_r_indices(text: str) -> bool:
    if "[,1]" not in text:
        return False
    if second := re.compile(r"\n\s*+\[,").search(text, text.index("[,1]")):
        cause = "R has wrapped the columns: print again with a larger options(width)"
        raise fault(text, second.end(), cause)
    return True


def without_r_indices(text: str) -> tuple[str, list[str]]:
    """Blank out the indices that R prints around a matrix."""
    if _has_r_indices(text):
        return blank(text, r"\[,\d+\]|\[\d+,\]"), ["dropped R's row and column indices"]
    return text, []


def without_row_names(text: str) -> tuple[str, list[str]]:
    """Blank out a name such as ``v1 =``, ``Row 1:`` or ``[1]`` that starts every row."""
    if len(text) > _SAMPLE_CHARACTERS:
        return text, []
    lines = [line for line in text.split("\n") if line.strip()]
    names = [match[0].strip() for line in lines if (match := re.match(_ROW_NAME, line))]
    others = [line for line in lines if not re.match(_ROW_NAME, line)]
    is_code = any(re.search(r"= *[\w.]{3,}\(", line) and words(line) for line in lines)
    only_prose = not is_code and all(words(it) and "[" not in it for it in others)
    if len(set(names)) == len(names) > 1 and only_prose:
        return blank(text, _ROW_NAME), [f"dropped the row names {quote(' '.join(names), 24)}"]
    return text, []


def find_lines(text: str) -> Layout:
    """The rows of a table that has no brackets around it."""
    whole = Span(0, len(text))
    if re.fullmatch(r"(?: *+[-+0]{2,}+ *+\n++)*+ *+(?:[-+0]{2,}+)?\s*+", text):
        return Layout("text", text, pieces(text, whole, "\n"), "")
    text = blank(text, _RULE)
    rows = pieces(text, whole, "\n")
    lines = sample(text, rows)
    if ";" in text:
        if len(lines) > 1 and _in_most([line.rstrip().removesuffix(";") for line in lines], ";"):
            return Layout("CSV", text, rows, ";")
        if any(";" in line for line in lines):
            rows = pieces(text, whole, "[;\n]")
            lines = sample(text, rows)
    if _in_most(lines, ","):
        return Layout("CSV", text, rows, ",", flat=len(lines) == 1)
    for mark, notation in ("|", "Markdown"), ("\t", "TSV"):
        # The first line may be a header, whose cells hold anything.
        if lines and all(_separates(line, mark) for line in lines[1:] or lines):
            return Layout(notation, text, rows, mark, flat=len(lines) == 1)
    if "|" in text:
        # One bar after the first cell sets off a row label, as a colon does.
        if all(re.fullmatch(r"\s*+[^\s|]*+ *+\|[^|]++", line) for line in lines):
            text = re.sub(r"(?<=\S)( *+)\|", r":\1", text)
        text = text.replace("|", " ")
    lines = sample(text, rows)
    return Layout("text", text, rows, spaced_separator(lines), flat=len(lines) == 1)

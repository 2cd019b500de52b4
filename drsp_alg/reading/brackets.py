"""Finding the rows of a literal: JSON, Python, NumPy, sympy, MATLAB, Mathematica, R or C."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise

from drsp_alg.reading.cells import BINARY, Layout, cell_texts, spaced_separator
from drsp_alg.reading.lines import sample
from drsp_alg.reading.source import MAX_DEPTH, Span, blank, fault, pieces, words
from drsp_alg.reading.surroundings import (
    describe_surroundings,
    refuse_later_changes,
    too_many,
)

MAX_BRACKETS = 2**19

_CLOSER = {"(": ")", "[": "]", "{": "}"}
_LIST_CALLS = {"c", "cbind", "rbind", "list", "List", "array", "vector"}
# An index such as [0] after a letter is part of a name, not structure.
_BRACKET = re.compile(r"[(\[{](?<!\w.)|[(\[{](?!\w{1,9}[)\]}])|[)\]}]")
_INDEX = re.compile(r"\w[(\[{]\w{1,9}$")
_CALLEE = re.compile(r"(?:\\?\w++|[\^*/])$")
_GAP = re.compile(r"[\s,;]*+")
_KEYWORDS = re.compile(r"[\s,;]*+(?:$|\w[\w.]*+ *=)")


@dataclass
class _Group:
    """A pair of brackets, with `start` and `end` just inside them."""

    opener: str
    callee: str
    start: int
    end: int
    children: list["_Group"] = field(default_factory=list)

    @property
    def inside(self) -> Span:
        return Span(self.start, self.end)


def _tree(text: str) -> tuple[_Group, bool]:
    """The brackets of `text`, and whether any was left open."""
    stack = [_Group("", "", 0, len(text))]
    if not any(opener in text for opener in _CLOSER):
        return stack[0], False
    for count, match in enumerate(_BRACKET.finditer(text)):
        mark, at = match[0], match.start()
        if len(stack) > MAX_DEPTH + 1:
            raise fault(text, at, f"brackets are nested deeper than the limit of {MAX_DEPTH}")
        if count > 2 * MAX_BRACKETS:
            raise fault(text, at, f"more than {MAX_BRACKETS} pairs of brackets, the limit")
        if mark in _CLOSER:
            callee = _CALLEE.search(text[max(0, at - 12) : at] + "\0"[: text[at - 1 : at] == "\n"])
            group = _Group(mark, callee[0] if callee else "", at + 1, len(text))
            stack[-1].children.append(group)
            stack.append(group)
        elif len(stack) > 1 and not _INDEX.search(text, max(0, at - 11), at):
            if _CLOSER[stack[-1].opener] != mark:
                raise fault(text, at, f"{mark} closes a {stack[-1].opener}")
            stack.pop().end = at
    return stack[0], len(stack) > 1


def _is_list(text: str, group: _Group) -> bool:
    if group.callee:
        return group.callee in _LIST_CALLS or (group.callee in "*/" and group.opener != "(")
    head = text[group.start : min(group.end, group.start + 2000)]
    return group.opener != "(" or len(cell_texts(head, BINARY)) > 1


def _unwrapped(text: str, group: _Group) -> _Group:
    """The list inside a call such as ``array([...])``."""
    if group.callee and len(group.children) == 1:
        child = group.children[0]
        if _GAP.fullmatch(text, group.start, child.start - 1) and child.opener != "(":
            return child
    return group


def _in_a_row(text: str, groups: list[_Group]) -> bool:
    """Is there nothing but separators between these groups?"""
    return all(
        re.fullmatch(r"[\s,;]*+(?:\w+\.)?", text[a.end + 1 : b.start - 1 - len(b.callee)])
        for a, b in pairwise(groups)
    )


def _rows_of(text: str, group: _Group) -> list[_Group]:
    """The lists that `group` consists of, if that is all it holds."""
    rows = group.children
    if not rows or not all(_is_list(text, row) for row in rows) or not _in_a_row(text, rows):
        return []
    lead = text[group.start : rows[0].start - 1 - len(rows[0].callee)]
    if not re.fullmatch(r"\s*+(?:\w+\.)?", lead):
        return []
    if not _KEYWORDS.match(text, min(rows[-1].end + 1, group.end), group.end):
        return []
    return rows if len(rows) > 1 or rows[0].opener == group.opener != "(" else []


def _candidates(text: str, parent: _Group) -> list[tuple[_Group, _Group, list[_Group]]]:
    """The outermost lists of lists, or else of entries, each with its parent and its rows."""
    found = []
    for group in parent.children:
        rows = _rows_of(text, group)
        inner = [] if len(rows) > 1 else _candidates(text, group)
        if any(rows for _, _, rows in inner):
            found += inner
        elif rows or (_is_list(text, group) and not (inner and group.opener == "(")):
            found.append((parent, group, rows))
        else:
            found += inner
    return found


def _declared_shape(text: str, parent: _Group, group: _Group) -> tuple[int, int] | None:
    """The sizes given with a flat list, as in ``nrow = 4``, ``reshape(4, 4)`` or ``m[4][4]``."""
    before = text[max(0, group.start - 80) : group.start - 1]
    after = text[group.end + 1 : group.end + 200]
    size = r"\s*(-1|\d{1,8})\s*"
    named = [re.search(rf"\b{word}\s*={size}", before + after) for word in ("nrow", "ncol")]
    if any(named):
        rows, columns = (int(match[1]) if match else -1 for match in named)
        return rows, columns
    if match := (
        re.search(rf"\[{size}\]\s*\[{size}\]\s*=\s*$", before)
        or re.search(rf"[(,]{size},{size},\s*$", before)
        or re.match(rf"[\s)]*\.reshape\(\s*[(\[]?{size},{size}", after)
        or re.match(rf"\s*,\s*[(\[{{]?{size}[, ]{size}", after)
    ):
        return int(match[1]), int(match[2])
    if parent.callee and (match := re.match(rf"\s*,{size}", after)):
        return (-1, int(match[1])) if parent.callee == "Partition" else (int(match[1]), -1)
    return None


def _fills_columns(text: str, parent: _Group, group: _Group) -> bool:
    """R's ``matrix`` and MATLAB's ``reshape`` fill column by column."""
    around = text[parent.start : group.start][-200:] + text[group.end : group.end + 200]
    if parent.callee == "matrix" and group.callee == "c":
        return not re.search(r"(?:byrow\s*=|\d\s*,)\s*T(?:RUE)?\b", around)
    in_matlab = parent.callee == "reshape" and not text.endswith(".reshape(", 0, parent.start)
    return in_matlab or bool(re.search(r"order\s*=\s*['\"]F", around))


def _separator(text: str, rows: list[Span]) -> str:
    lines = sample(text, rows)
    commas = sum(len(cell_texts(line.strip().rstrip(","), ",")) > 1 for line in lines)
    return "," if 2 * commas > len(lines) else spaced_separator(lines)


def _stray_rows(text: str, whole: Span, width: int) -> list[Span]:
    """Lines outside the brackets that could be rows of the matrix."""
    outside = pieces(text, Span(0, whole.start), "\n")
    outside += pieces(text, Span(min(whole.end, len(text)), len(text)), "\n")
    return [
        span
        for span in outside[:2000]
        if not words(line := text[span.start : span.end])
        and not re.search(r"=|<-|^\s*[*/]|[*/]\s*$|\d\s*[x×]\s*\d", line[:200])
        and len(re.findall(r"[^\s,;]*\w[^\s,;]*", line[:2000])) >= max(2, min(width, 50) - 1)
    ]


def _layout(text: str, parent: _Group, group: _Group, groups: list[_Group]) -> Layout:
    notation = "a literal"
    if groups:
        rows = [_unwrapped(text, row).inside for row in groups]
        columns = group.callee in ("cbind", "column_stack")
        return Layout(notation, text, rows, _separator(text, rows), transposed=columns)
    shape = _declared_shape(text, parent, group)
    columns = _fills_columns(text, parent, group)
    rows = pieces(text, group.inside, "[;\n]")
    matlab = text.find(";", *group.inside) >= 0
    separator = spaced_separator(sample(text, rows)) if matlab else _separator(text, rows)
    flat = shape is not None or len(rows) == 1
    return Layout(notation, text, rows, separator, flat=flat, shape=shape, transposed=columns)


def _width(layout: Layout) -> int:
    if not layout.rows:
        return 0
    return len(cell_texts(layout.text[slice(*layout.rows[0])], layout.separator))


def _loose_rows(text: str, root: _Group) -> list[_Group]:
    """Bracketed rows with no bracket around them all."""
    lists = [group for group in root.children if _is_list(text, group)]
    if len(lists) < 2:
        return []
    opener = Counter(group.opener for group in lists).most_common(1)[0][0]
    rows = [group for group in lists if group.opener == opener]
    while len(rows) > 2 and not _in_a_row(text, rows[:2]):  # brackets in a title
        if not words(text[text.rfind("\n", 0, rows[0].start) + 1 : rows[1].start]):
            break
        rows = rows[1:]
    nested = any(_rows_of(text, row) or text.find(";", *row.inside) >= 0 for row in rows)
    return rows if len(rows) > 1 and _in_a_row(text, rows) and not nested else []


def _ends_with_whole_rows(text: str, group: _Group, layout: Layout) -> bool:
    """MATLAB rows copied without their last bracket: each is closed, and they are not too few."""
    by_semicolons = text.rstrip().endswith(";") and not _rows_of(text, group)
    return by_semicolons and len(layout.rows) >= _width(layout) > 1


def find_brackets(text: str) -> Layout | None:
    """The one bracketed matrix in `text`, or None if its rows are just lines."""
    if "..." in text and ";" in text:  # MATLAB's continuation
        text = re.sub(r"\.\.\. *+\n", lambda match: " " * (len(match[0]) - 1) + "\r", text)
    text = blank(text, r"\b(?:In|Out) ?\[\d+\]") if "Out[" in text else text
    if text.startswith("[") and "|" in text:  # Sage's subdivisions
        text = blank(text, r"\[[-+]{3,}+\]|\|")
    if text.lstrip().startswith("- ["):  # YAML
        text = blank(text, r"(?m)^ *+-(?= \[)")
    root, unclosed = _tree(text)
    if rows := _loose_rows(text, root):
        found = [(root, _Group("", "", rows[0].start, rows[-1].end), rows)]
    else:
        found = _candidates(text, root)
    if not found or len(found) > 1000:
        return None
    layouts = [(_layout(text, *candidate), candidate[1]) for candidate in found]
    matrices = [(it, group) for it, group in layouts if len(it.rows) > 1 and _width(it) > 1]
    matrices += [(it, group) for it, group in layouts if it.shape and len(it.rows) == 1]
    if len(matrices) > 1:
        raise too_many(text, sorted(group.start for _, group in matrices))
    layout, group = max(matrices or layouts, key=lambda pair: pair[1].end - pair[1].start)
    whole = Span(group.start - 1 - len(group.callee.strip("*/")), group.end + 1)
    if not matrices and (len(layouts) > 1 or _stray_rows(text, whole, 2)):
        return None
    if stray := _stray_rows(text, whole, _width(layout)):
        raise fault(text, stray[0].start, "there are entries outside the brackets of the matrix")
    refuse_later_changes(text, whole)
    layout.notes.extend(describe_surroundings(text, whole))
    if group.end == len(text) and not _ends_with_whole_rows(text, group, layout):
        cause = (
            "this bracket is never closed, so the input looks truncated: close it if it is whole"
        )
        raise fault(text, group.start - 1, cause)
    if unclosed:
        layout.notes.append("a closing bracket is missing, so the input may be cut short")
    if layout.transposed:
        layout.notes.append("the entries are listed column by column")
    return layout

"""Lists and lists of lists, as JSON and programming languages write them."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, pairwise

from drsp_alg.errors import InputError
from drsp_alg.reading.sites.surroundings import in_its_surroundings
from drsp_alg.reading.stages import LITERAL, STACK, Cell, Rows, Site
from drsp_alg.reading.text.brackets import Group
from drsp_alg.reading.text.comments import Language
from drsp_alg.reading.text.document import Document
from drsp_alg.reading.text.prose import is_prose
from drsp_alg.reading.text.separators import pieces, sample, spaced_separator, width, without_bars
from drsp_alg.reading.text.statements import COMMA

MAX_LISTS = 4096

_LIST_CALL = re.compile(
    r"(?:\w+[.:]+)*(?:c|cbind|rbind|[lL]ist(?:Of)?|(?:as)?array(?:Of)?|SA|[vV]ec(?:tor)?\d?[fd]?!?"
    r"(?:::new)?|float\d)"
)
_MATRIX_CALL = re.compile(r"(?i).*(?:mat(?:rix)?_?\d(?:x\d)?[fd]?(?:::new)?|matrix|\.set)!?")
_COLUMN_CALL = re.compile(r"(?:\w+[.:]+)*(?:cbind|column_stack|hcat|from_cols)")
_KEYWORDS = re.compile(r"[\s,;]*+(?:\Z|\w[\w.]*+ *=)")
_BETWEEN_ROWS = re.compile(r"[\s,;]*+(?:new |(?<=\n) *- )?")
# R's indices [,1] and [1,], and the fields of a record.
_NO_ENTRIES = re.compile(r" *+,\d++\Z|\d++,\Z|\s*+\.?[A-Za-z_\"']++\w*+[\"']? *+(?::\s|=)")
_SIZES = re.compile(r"\b(?:\w*dims|shape|size|axes) *= *\Z")
_SIZE = r"\s*(-1|\d{1,8})\s*"
_JUDGED = 2000


def _head(cell: Cell) -> str:
    return cell.source.text[cell.start : min(cell.end, cell.start + _JUDGED)]


def _between(first: Cell, second: Cell) -> str:
    return first.source.text[first.end : second.start]


def _is_list(document: Document, group: Group) -> bool:
    head = _head(group.inside)
    if group.is_block or group.is_environment or _NO_ENTRIES.match(head):
        return False
    if document.language is Language.LATEX and ("$" in head or is_prose(head)):
        return False
    if document.language is Language.LATEX and (group.opener == "{" or "\\begin" in head):
        before = document.source.text[max(0, group.outer.start - 40) : group.outer.start].rstrip()
        commas = len(re.findall(COMMA, head)) + (before[-1:] in "{,=")
        return commas > 1 and not group.callee
    if group.inside.source.text.endswith("][", 0, group.inside.start) and width(head) == 1:
        return False  # the second index of m[0][1]
    if group.callee:
        is_product = group.callee in "*/" and group.opener != "("
        return is_product or bool(_LIST_CALL.fullmatch(group.callee))
    if group.opener != "(":
        return True
    if document.language is Language.SCRIPT and (";" in head or "," not in group.masked):
        return False
    return "," in group.masked[:_JUDGED] or (width(head) > 1 and not re.search(r"\s[-+]\s", head))


def _unwrapped(group: Group) -> Group:
    """The list inside a call such as ``array([...])``."""
    if group.callee and len(group.children) == 1 and group.children[0].opener != "(":
        child = group.children[0]
        if not group.inside.source.text[group.inside.start : child.inside.start - 1].strip():
            return child
    return group


def _in_a_row(groups: list[Group]) -> bool:
    """Is there nothing but separators between these groups?"""
    return all(_BETWEEN_ROWS.fullmatch(_between(a.outer, b.outer)) for a, b in pairwise(groups))


def _row_groups(document: Document, group: Group) -> list[Group]:
    """The lists that `group` consists of, if that is all it holds."""
    rows, text = group.children, document.source.text
    if not rows or group.is_block or group.callee == "reshape":
        return []
    if not all(_is_list(document, row) for row in rows):
        return []
    lead = text[group.inside.start : rows[0].outer.start]
    tail = text[rows[-1].outer.end : group.inside.end]
    if not (_in_a_row(rows) and _BETWEEN_ROWS.fullmatch(lead) and _KEYWORDS.match(tail)):
        return []
    return rows if len(rows) > 1 or rows[0].opener == group.opener != "(" else []


def _declared_shape(group: Group) -> tuple[int, int] | None:
    """The sizes given with a flat list, as in ``nrow = 4``, ``reshape(4, 4)`` or ``m[4][4]``."""
    text, (_, start, end) = group.outer.source.text, group.outer
    before, after = text[max(0, start - 80) : start], text[end : end + 200]
    callee = group.parent.callee if group.parent else ""
    named = [re.search(rf"\b{word}\s*={_SIZE}", before + after) for word in ("nrow", "ncol")]
    if any(named) and callee:
        rows, columns = (int(match[1]) if match else -1 for match in named)
        return rows, columns
    match = re.search(rf"\[{_SIZE}\]\s*\[{_SIZE}\]\s*=\s*$", before)
    match = match or re.match(rf"[\s)]*\.reshape\(\s*[(\[]?{_SIZE},{_SIZE}", after)
    if re.search("(?i)mat|shape|array|partition", callee):
        match = match or re.search(rf"[(,]{_SIZE},{_SIZE},\s*&?$", before)
        match = match or re.match(rf"\s*,\s*[(\[{{]?{_SIZE}[, ]{_SIZE}", after)
        if not match and (size := re.match(rf"\s*,{_SIZE}", after)):
            return (-1, int(size[1])) if callee == "Partition" else (int(size[1]), -1)
    return (int(match[1]), int(match[2])) if match else None


def _fills_columns(group: Group) -> bool:
    """R's ``matrix`` and MATLAB's ``reshape`` fill column by column."""
    text, (_, start, end) = group.outer.source.text, group.outer
    around = text[max(0, start - 80) : start].rpartition("\n")[2] + text[end : end + 200]
    callee = group.parent.callee if group.parent else ""
    if callee == "matrix" and group.callee == "c":
        return not re.search(r"(?:byrow\s*=|\d\s*,)\s*T(?:RUE)?\b", around)
    return callee == "reshape" or bool(re.search(r"order\s*=\s*['\"]F", around))


def _separator(rows: list[Cell]) -> str:
    lines = sample(rows)
    commas = sum(width(line, ",") > 1 for line in lines)
    return "," if 2 * commas > len(lines) else spaced_separator(lines)


def _without_subdivisions(rows: list[Cell]) -> list[Cell]:
    """Sage draws lines between blocks."""
    if not any("|" in _head(row) and ">" not in _head(row) for row in rows[:1]):
        return rows
    source = without_bars(rows[0].source)
    return [row._replace(source=source) for row in rows if not re.fullmatch("[-+]{3,}", row.text)]


def _listed(rows: list[Group], callee: str = "") -> Rows | InputError:
    if flaw := next((row.flaw for row in rows if row.flaw), None):
        return flaw
    lines = _without_subdivisions([_unwrapped(row).inside for row in rows])
    transposed = bool(_COLUMN_CALL.fullmatch(callee))
    return Rows(lines, _separator(lines), transposed=transposed, enclosed=True)


def _written(inside: Cell, masked: str) -> Rows:
    """Entries with no brackets around the rows, which end at semicolons or at line ends."""
    if "..." in masked:  # MATLAB's continuation
        masked = re.sub(r"\.\.\. *+\n", lambda mark: " " * len(mark[0]), masked)
        inside = inside._replace(source=inside.source.without(r"\.\.\.(?= *+\n)"))
    lines = pieces(inside, "[;\n]", masked)
    separator = spaced_separator(sample(lines)) if ";" in masked else _separator(lines)
    # A list that is one entry a line, or that wraps where the line is full, is one row.
    widths = {width(line, separator) for line in sample(lines)}
    wraps = ";" not in masked and separator == "," and widths == {1}
    return Rows(lines, separator, flat=len(lines) == 1 or wraps, enclosed=True)


def _is_cut_short(group: Group, rows: Rows) -> bool:
    """MATLAB rows may lack their last bracket, if each is closed and they are not too few."""
    if group.is_closed:
        return False
    if not rows.lines or not group.inside.text.rstrip().endswith(";"):
        return True
    return not len(rows.lines) >= width(rows.lines[0].text, rows.separator) > 1


def _site(notation: str, whole: Cell, rows: Rows | InputError) -> Site:
    if isinstance(rows, InputError):
        return Site(notation, (whole,), rows)
    is_wide = any(width(line, rows.separator) > 1 for line in sample(rows.lines)[:2])
    is_matrix = (len(rows.lines) > 1 and is_wide) or rows.shape is not None
    notes = ("the entries are listed column by column",) * rows.transposed
    return Site(notation, (whole,), rows, notes=notes, minor=not is_matrix)


def _literal(document: Document, group: Group, row_groups: list[Group], notation: str) -> Site:
    if row_groups:
        rows = _listed(row_groups, group.callee)
    else:
        rows = _written(group.inside, group.masked)
        if shape := _declared_shape(group):
            rows = replace(rows, flat=True, shape=shape, transposed=_fills_columns(group))
    site = _site(notation, group.outer, rows)
    if isinstance(rows, Rows) and _is_cut_short(group, rows):
        cause = (
            "this bracket is never closed, so the input looks truncated: close it if it is whole"
        )
        site = replace(site, body=group.outer.fault(cause))
    elif not (group.is_closed and (group.parent or group).is_closed):
        note = "a closing bracket is missing, so the input may be cut short"
        site = replace(site, notes=(*site.notes, note))
    site = replace(site, body=group.flaw) if group.flaw else site
    return in_its_surroundings(document, site, group.parent or group)


def _is_remark(group: Group) -> bool:
    """Is it prose in brackets, or a size in a title?"""
    head = _head(group.inside)
    is_size = re.fullmatch(r"\d+ *[x×] *\d+", head)
    return bool(is_size) or (is_prose(head) and not re.search("[,;\n]", head))


def _is_constructor(group: Group) -> bool:
    """A call such as ``Matrix3(...)`` that takes the entries one by one."""
    return bool(_MATRIX_CALL.fullmatch(group.callee)) and len(group.split(",")) in (4, 9, 16)


def _outermost(document: Document, groups: list[Group], notation: str = LITERAL) -> Iterator[Site]:
    """The outermost lists of lists, or else of entries."""
    for group in groups:
        source, start, _ = group.outer
        if group.is_environment or _SIZES.search(source.text, max(0, start - 12), start):
            continue
        rows = _row_groups(document, group)
        is_stack = len(rows) > 1 and len(_row_groups(document, _unwrapped(rows[0]))) > 1
        inner = []
        if is_stack or len(rows) < 2:
            inner = list(_outermost(document, group.children, STACK if is_stack else notation))
        is_list = _is_list(document, group) and not (inner and group.opener == "(")
        if any(not site.minor for site in inner):
            yield from inner
        elif _is_constructor(group) and not rows:
            site = _literal(document, group, [], notation)
            yield replace(site, minor=site.minor and len(group.split(",")) == 4)
        elif rows or (is_list and not _is_remark(group)):
            yield _literal(document, group, rows, notation)
        else:
            yield from inner


def _loose_rows(document: Document) -> list[Site]:
    """Bracketed rows with no bracket around them all."""
    lists = [group for group in document.tree.children if _is_list(document, group)]
    if len(lists) < 2:
        return []
    opener = Counter(group.opener for group in lists).most_common(1)[0][0]
    runs: list[list[Group]] = []
    for group in lists:
        is_matrix = _row_groups(document, group) or ";" in group.masked
        if group.opener != opener or is_matrix or _is_remark(group):
            continue
        if runs and _in_a_row([runs[-1][-1], group]):
            runs[-1].append(group)
        else:
            runs.append([group])
    sites = []
    for rows in runs:
        whole = rows[0].outer.up_to(rows[-1].outer)
        is_listed = opener == "[" or "," in rows[0].masked or width(rows[0].inside.text) > 2
        may_be_inline = is_listed and document.language is Language.PLAIN
        if len(rows) > 1 and (may_be_inline or "\n" in whole.text):
            body = _listed(rows)
            if not rows[-1].is_closed:
                body = rows[-1].outer.fault("this bracket is never closed: is the input cut short?")
            sites.append(in_its_surroundings(document, _site(LITERAL, whole, body), document.tree))
    return sites


def _streamed(document: Document) -> Iterator[Site]:
    """Eigen's ``m << a, b, c, d;``."""
    for statement in document.statements if "<<" in document.source.text else ():
        masked = statement.block.masked
        name, mark, _ = statement.block.mask(statement.cell).partition("<<")
        if mark and re.fullmatch(r"[\w.>-]+\s*", name):
            start = statement.cell.start + len(name + mark)
            end = masked.find(";", start - statement.block.inside.start)
            entries = statement.cell._replace(start=start, end=end + statement.block.inside.start)
            if end >= 0 and statement.block.mask(entries).count(",") > 2:
                rows = _written(entries, statement.block.mask(entries))
                yield Site(LITERAL, (statement.cell.up_to(entries),), rows, name.strip())


def find_literals(document: Document) -> list[Site]:
    """Every literal. A single list is minor, unless its shape is declared."""
    joined = [*_loose_rows(document), *_streamed(document)]
    extents = [site.extent for site in joined]
    free = [it for it in document.tree.children if not any(map(it.outer.overlaps, extents))]
    sites = list(islice(_outermost(document, free), MAX_LISTS + 1))
    if len(sites) > MAX_LISTS:
        raise InputError(f"the input has more separate lists than the limit of {MAX_LISTS}")
    return joined + [it for it in sites if not any(map(it.extent.overlaps, extents))]

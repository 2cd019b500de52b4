"""What stands around a matrix: a name, a factor, a transpose mark, or the rest of a formula."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from drsp_alg.errors import InputError
from drsp_alg.reading.stages import Cell, Site, quote
from drsp_alg.reading.text.brackets import HIDDEN, Group
from drsp_alg.reading.text.comments import Language
from drsp_alg.reading.text.document import Document
from drsp_alg.reading.text.prose import words

LARGER_FORMULA = "the matrix is part of a larger formula: work that out first"
NOT_TRANSPOSED = "did not apply the transpose: rows and columns are as written"
NOT_CONJUGATED = f"{NOT_TRANSPOSED}, and not conjugated"
CALL_LEFT_OUT, FACTOR_LEFT_OUT = "left out the call of", 'left out "'

_REACH = 400
# Calls that only build or show the matrix, and marks that only set it in type.
_WRAPPER = re.compile(
    r"(?i)(?:\w+[.:]+)*(?:\w*(?:array|matrix|mat\d?|vec(?:tor)?|list|form)\w*(?:[<{].*|!|::\w+)?|c|r?bind"
    r"|[cr]bind|tensor|sym|n?simplify|p?print|disp(?:lay)?|operator|qobj|reshape|partition|\w*stack"
    r"|dataframe|normali[sz]e|initialize|\w*state\w*|\\?[a-z]*(?:left|big+l?|boxed|ensuremath|text)|[*/]|)"
)
_TYPOGRAPHY = re.compile(
    r"\\(?:left|right|[bB]igg?[lr]?)(?![a-z])\s*+(?:\\[{}|]|\\[lr](?:brack|brace|[vV]ert)|[|.])?"
    r"|\\[,;!: {}]|\\(?:small|(?:script|footnote)size|scriptstyle|centering)\b|[~&\"`]"
    r"|\b(?:return|yield|new|final|const)\b|(?:double|float|int|complex)\w*(?:\[\])++|\.tolist\(\)"
    r"|\.(?:astype|reshape)\([^()]*+(?:\([^()]*+\))?\)|\bvec!"
)
_SETTING = re.compile(
    r"\s*+(?:\w[\w.]*+ *+=.*|-?\d++|T|TRUE|FALSE|\w*(?:float|complex)\w*|.\0++.)\s*+"
)
_LABEL = re.compile(r"(?s).*(?:[=:]|->|,)")
_END_OF_A_FORMULA = re.compile(r"(?<!\\),|\\in\b|\\to\b|\\[rR]ightarrow")
_EQUATION_NUMBER = re.compile(r"\.?\s*+(?:\(\d+[a-z]?\))?")
_TERM_BEFORE = re.compile(r"[\w\0)}]\s*+[-+]")
_TERM_AFTER = re.compile(r"(?<![\^eE*/])(?:\+|-(?!--))")
_OTHER_MATRIX = re.compile(r"(?s)\\begin.*?(?:\\end\{\w++\*?\}|\Z)|\A.*?\\end\{\w++\*?\}")
_CHANGES = re.compile(
    r"(?i)(?:\w+\.)*\\?(?:abs|real|imag|re|im|sign|sqrtm?|expm?|logm?|inv|inverse|tri[lu]|diag|det"
    r"|repmat|tile|kron\w*|matrix_?(?:power|exp)|power|multiply|add|subtract|cos|sin|block_?diag"
    r"|blkdiag|round|delete|concatenate|[hv]stack|cat|qr|orth|orthogonalize|gram_?schmidt|normc)"
)
_DIAGONAL = re.compile(r"diag\}? *\(")
_BLOCKS = re.compile(r"(?i)(?:\w+\.)*(?:block|bmat|blockmatrix|block_matrix|arrayflatten)")
_COMBINES = re.compile(r"\\(?:otimes|oplus|pm|mp|circ|odot)\b|[⊗⊕±]|\.[*/^]|/\.|\bsigns\b")
_OPERATION = re.compile(
    r"\^\s*+\{?\s*+(?:-?\d|[nk]\b)|\*\*|\[[-\w:, ]*+\]"
    r"|\.(?:real|imag|inv|I|subs|applyfunc|exp|\w+_join)\b"
)
_TRANSPOSE = re.compile(
    r"\.?'|\.[TH]\b|\.(?:transpose|adjoint|dag)\(\)"
    r"|\^\s*+\{?\s*+(?:\\\w++\s*+\{?\s*+)??(?:[TtH]\b|\\top|\\dagger|\\intercal)[\s}]*+"
)
_TRANSPOSE_CALL = re.compile(r"(?:\w+\.)*(?:t|[Tt]ranspose)")


class _Level(NamedTuple):
    """The text on either side of the matrix within one pair of brackets, and what calls those."""

    before: str
    after: str
    callee: str
    whole: Cell | None  # None if something else shares the brackets


def _formula_around(inner: Cell, item: Cell, group: Group) -> _Level:
    """What stands with `inner` in `item`, after any key or keyword and up to any comma."""
    before = item._replace(start=max(item.start, inner.start - _REACH), end=inner.start)
    after = item._replace(start=inner.end, end=min(item.end, inner.end + _REACH))
    if label := _LABEL.match(group.mask(before)):
        before = before._replace(start=before.start + label.end())
    if stop := _END_OF_A_FORMULA.search(group.mask(after)):
        after = after.part(0, stop.start())
    shown = (_OTHER_MATRIX.sub("…", side.text) for side in (before, after))
    texts = [_TYPOGRAPHY.sub(" ", text).strip() for text in shown]
    return _Level(texts[0], texts[1], "", before.up_to(after))


def _levels(inner: Cell, group: Group) -> Iterator[_Level]:
    """From the matrix outwards, up to its statement."""
    while group.parent and not group.is_block:
        items = group.split(r"(?<!\\)[,;]|\\\\") if len(group.children) < _REACH else []
        item = next((it for it in items if it.holds(inner)), inner)
        level = _formula_around(inner, item, group)
        others = [group.mask(it) for it in items if it != item]
        is_alone = items and level.whole == item and all(map(_SETTING.fullmatch, others))
        yield level._replace(callee=group.callee, whole=group.outer if is_alone else None)
        inner, group = group.outer, group.parent


def _without_prose(level: _Level) -> _Level:
    """The mathematics next to the matrix. A sentence around it is left to be passed over."""
    before, after = level.before, level.after
    for word in words(before):
        before = re.split(rf"\b{word}\b(?![.(])", before)[-1]
    for word in words(after):
        after = re.split(rf"(?<![.\\])\b{word}\b(?![.(])", after)[0]
    if (before, after) == level[:2]:
        return level
    return _Level(before.strip(" :"), after.strip(" ("), level.callee, None)


def _refusal(level: _Level) -> str | None:
    """Why the matrix cannot be taken as it stands."""
    if _BLOCKS.fullmatch(level.callee):
        return "a matrix of blocks: write it out as one matrix"
    before, after = (re.sub(r"\{[^{}]*+\}|\([^()]*+\)", HIDDEN, text) for text in level[:2])
    is_sum = _TERM_BEFORE.search(before) or _TERM_AFTER.search(after)
    stacks = level.whole is None or not re.search("stack|cat", level.callee)
    is_changed = (_CHANGES.fullmatch(level.callee) and stacks) or _OPERATION.match(level.after)
    is_exponent = re.search(r"(?:\\exp|\\det|\^|/)\Z", before) or level.callee == "^"
    is_changed = is_changed or _DIAGONAL.search(level.before + level.after)
    if is_sum or is_changed or is_exponent or _COMBINES.search(f"{before} {after}"):
        return LARGER_FORMULA
    return LARGER_FORMULA if before.strip(" *") == "0" else None


def _apply(site: Site, level: _Level) -> Site:
    """The site with the factor of one more level, and with notes on what is left out."""
    notes = []
    before, after = level.before, level.after
    if (mark := _TRANSPOSE.match(after)) or _TRANSPOSE_CALL.fullmatch(level.callee):
        conjugates = mark and re.search(r"\A'|H|dag|adjoint", mark[0])
        notes.append(NOT_CONJUGATED if conjugates else NOT_TRANSPOSED)
        after = after[mark.end() :].strip() if mark else after
    before = before.removesuffix("+")
    after = "" if _EQUATION_NUMBER.fullmatch(after) else after
    for text, side in (before.strip(" *"), "before"), (after.strip(" *"), "after"):
        notes += [f"left out {quote(text)} {side} the matrix"] * bool(text)
    factor = f"{before}({site.factor or 1}){after}" if before or after else site.factor
    if not (_WRAPPER.fullmatch(level.callee) or _TRANSPOSE_CALL.fullmatch(level.callee)):
        notes.append(f"{CALL_LEFT_OUT} {quote(level.callee)} around the matrix")
    return replace(site, factor=factor, notes=(*site.notes, *notes))


def in_its_surroundings(document: Document, site: Site, parent: Group) -> Site:
    """The site, which stands in `parent`, with its name and factor, or else refused."""
    inner = site.extent
    levels = list(_levels(inner, parent))
    top = parent
    while top.parent and not top.is_block:
        inner, top = top.outer, top.parent
    text = document.source.text
    is_all = not (text[: inner.start].strip() or text[inner.end :].strip())
    statement = None if is_all else document.statement_at(inner)
    sides = statement.sides if statement else ()
    side = next((it for it in sides if it.start <= inner.start < it.end), inner)
    side = side.up_to(inner) if inner.end > side.end else side
    levels.append(_formula_around(inner, side, top))
    if document.language is not Language.SCRIPT:
        levels = [it if _DIAGONAL.search(it.before) else _without_prose(it) for it in levels]
    is_alone = True
    for level in levels:
        if cause := _refusal(level):
            refusal = site.body if isinstance(site.body, InputError) else inner.fault(cause)
            return replace(site, body=refusal)
        site = _apply(site, level)
        is_alone = is_alone and level.whole is not None
        if is_alone and level.whole:
            site = replace(site, parts=(level.whole,))
    if is_alone and statement and statement.name and side is not statement.name:
        is_plain = len(sides) == 2 and not re.search(r"\\begin|[-+]\s", statement.name.text)
        is_next = site.extent.start == side.start
        parts = (statement.name.up_to(site.extent),) if is_plain and is_next else site.parts
        return replace(site, parts=parts, name=statement.name.text)
    return site

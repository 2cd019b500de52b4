"""Code that goes on to set a cell of a matrix, or to stack it, means another matrix."""

import re
from collections.abc import Iterator
from itertools import islice

from drsp_alg.reading.stages import Grid, Product, Site
from drsp_alg.reading.text.assignments import functions_around
from drsp_alg.reading.text.comments import Language
from drsp_alg.reading.text.document import Document
from drsp_alg.reading.text.statements import Statement

_OTHER_BRANCH = re.compile(r"[\s}]*+(?:else|elif|case|default|otherwise)")
_MUTATOR = (
    r"(?:append|extend|insert|pop|push\w*|fill|sort|reverse|resize|put|itemset|set\w*|swap\w*"
    r"|(?:row|col)_(?:swap|del|op)|(?:row|col)\(\w*\)\.swap)"
)
_BEFORE_A_VALUE = re.compile(r"""\A\s*+(?:return\b|[\w."']++\s*+[:=])?\s*+[-+]?""")
_STATEMENTS_TO_A_RESULT = 4
_NUMBER = r"(?:[\d.*/() ]|(?:\w+\.)*sqrt)++"
_DIVISOR = rf"(?:{_NUMBER}|[\w.]++(?:\([^()]*+\))?)"


def _only_rescales(name: str, statement: Statement) -> bool:
    """Does it give the matrix a common factor, another type, or its transpose?"""
    if statement.update:
        pattern = {"*": _NUMBER, "/": _DIVISOR}.get(statement.update[-1])
    else:
        same = rf"{name}(?:\.T|\.?'|\.astype\(\w+\))?|[\w.]*(?:array|[mM]atrix|simplify)\({name}\)"
        pattern = rf"(?:{_NUMBER})?(?:{same})(?: *\.?\*{_NUMBER}| *\.?/ *{_DIVISOR})?"
    return bool(pattern and re.fullmatch(pattern, statement.value.text))


def _following(document: Document, here: Statement) -> Iterator[Statement]:
    """What may run after `here`: not an ``else`` to it, nor another function."""
    headers, function = here.headers(), functions_around(here)[:1]
    is_in_a_branch = any(header.is_control for header in headers)
    for statement in document.statements[document.statements.index(here) + 1 :]:
        own = [header for header in statement.headers() if header not in headers]
        if function and function[0] not in statement.headers():
            return
        if not (is_in_a_branch and own and _OTHER_BRANCH.match(own[-1].cell.text)):
            yield statement


def _names(document: Document, site: Site, here: Statement) -> list[str]:
    """What the code calls the matrix, or the components of a product."""
    if isinstance(site.body, Product) and len(site.parts) > 1:
        return [it.name.text.split()[-1] for it in site.body.formulas if it.name]
    if isinstance(site.body, Grid) or not site.name:
        return [site.name] * bool(site.name)
    names = (it.name.text for it in document.assignments if it.statement is here)
    return [re.sub(r"(?:\[\w*\])+\Z", "", next(names, site.name))]  # as in double m[2][2]


def refuse_later_changes(document: Document, site: Site) -> None:
    """Refuse the site if the code changes its matrix before the name is given to another."""
    is_code = document.equations and document.language is not Language.LATEX
    if here := document.statement_at(site.parts[-1]) if is_code else None:
        names = _names(document, site, here)
        if len(names) > 2:
            _refuse_a_lost_component(names, document, here)
            _refuse_uneven_components(names, document, here)
        for name in names:
            _refuse_changes_to(name, document, here, may_stack=isinstance(site.body, Product))


def _refuse_a_lost_component(names: list[str], document: Document, here: Statement) -> None:
    """In ``Q(w, x, y, y)``, the formula for z is no part of the result."""
    item = "|".join(map(re.escape, names))
    listing = re.compile(rf"(?<![\w.])(?:{item})(?:,\s*+(?:{item})){{{len(names) - 1}}}(?![\w,])")
    for statement in islice(_following(document, here), 1):
        listed = listing.search(statement.value.text)
        if listed and (lost := set(names) - {it.strip() for it in listed[0].split(",")}):
            raise statement.cell.fault(f"this lists one component twice, and {min(lost)} never")


def _refuse_uneven_components(names: list[str], document: Document, here: Statement) -> None:
    """In ``Q(w, x, y, 2*z)``, the result is not what the formulas give. A sign does no harm."""
    mention = re.compile(rf"(?<![\w.])(?:{'|'.join(map(re.escape, names))})(?!\w)")
    for statement in islice(_following(document, here), _STATEMENTS_TO_A_RESULT):
        items = (_BEFORE_A_VALUE.sub("", it) for it in re.split(r"[][(){},]", statement.value.text))
        alone = [item for item in items if len(mention.findall(item)) == 1]
        shapes = {"".join(mention.sub("@", item).split()) for item in alone}
        is_the_result = len(alone) == len(names) and len(set(alone)) == len(names)
        if is_the_result and len(shapes) > 1 and re.search(r"[-+*/^]", "".join(shapes)):
            raise statement.cell.fault("this changes some components: put that in their formulas")


def _refuse_changes_to(
    written: str, document: Document, here: Statement, *, may_stack: bool
) -> None:
    name = re.escape(written)
    mention = re.compile(rf"(?<![\w.]){name}(?!\w)")
    sets_a_part = re.compile(rf"(?<![\w.]){name} *+[(\[.]")
    mutates = rf"\A{name}(?:\[\w*\])*\.{_MUTATOR}\(|(?:fill_diagonal|swap|shuffle|\w!)\(&?{name}\b"
    mutates += rf"|/.*norm\({name}, *axis|normc\({name}\)"
    stacks = rf"\[ *+{name} *+;|(?:stack|concatenate|[rc]bind|cat)\([(\[]?{name},"
    changes = re.compile(mutates if may_stack else f"{mutates}|{stacks}")
    for statement in _following(document, here):
        left = statement.name.text if statement.name else ""
        if left.split()[-1:] != [written]:
            is_changed = bool(sets_a_part.search(left) or changes.search(statement.cell.text))
        elif statement.update or mention.search(statement.value.text):
            is_changed = not _only_rescales(name, statement)
        elif statement.header in (None, *here.headers()):
            return
        else:
            continue
        if is_changed:
            cause = f"the code goes on to change or extend {written}: write the final matrix out"
            raise statement.cell.fault(cause)

"""A product that is written as formulas: assignments, a list, a sum over units or of squares."""

import re
from collections import Counter
from collections.abc import Iterator

from drsp_alg.errors import InputError
from drsp_alg.reading.meaning.tokens import KET
from drsp_alg.reading.sites.environments import environment_body
from drsp_alg.reading.sites.surroundings import in_its_surroundings
from drsp_alg.reading.stages import FORMULAS, Formula, Product, Site, quote
from drsp_alg.reading.text.assignments import mentions, spelling
from drsp_alg.reading.text.brackets import Group
from drsp_alg.reading.text.comments import Language, ends_at_lines
from drsp_alg.reading.text.document import Document
from drsp_alg.reading.text.separators import latex_rows
from drsp_alg.reading.text.statements import COMMA, Statement
from drsp_alg.reading.text.sums import (
    MAX_FORMULA,
    MAX_FORMULAS,
    Partials,
    Sum,
    are_formulas,
    is_a_row,
    is_whole_product,
)

_MAX_SEARCHED = 2**20
_MAX_BETWEEN = 2
_ITEM_NAME = re.compile(r"\s*+(\.?[\w\"']++)\s*+[:=](?![:=])")
_LONE_TERM = re.compile(
    r"(?:\A|[(,])\s*+(\w++)\s*+(?=[-+])|(?<=[\w)\]])\s*+[-+]\s*+(\w++)(?=\s*+(?:[-+,)]|\Z))"
)
_COMPONENT = re.compile(r"(.+?)(?:(?:\.|->)\w+|\[\w+\]|\(\w+\)|_?\{?\d+\}?|_\w)")


def _items(group: Group) -> list[Formula]:
    """The arguments of a call, the items of a list, or the entries of a LaTeX vector."""
    if group.is_environment:
        rows = [] if "&" in group.inside.text else latex_rows(environment_body(group))
        return [Formula(None, row) for row in rows]
    if "\n" in group.masked.strip() and any(map(is_a_row, re.split("[,;\n]", group.inside.text))):
        return []
    separator = "[,;]" if re.search("[,;]", group.masked) else r"(?<![-+*])\n(?!\s*+[-+] )"
    formulas = []
    for item in group.split(separator)[: MAX_FORMULAS + 1]:
        named = _ITEM_NAME.match(item.text)
        value = item._replace(start=item.start + named.end()) if named else item
        formulas.append(Formula(item.part(*named.span(1)) if named else None, value.stripped()))
    return formulas


def _without_settings(items: list[Formula]) -> tuple[list[Formula], tuple[str, ...]]:
    """The arguments of a call, less a ``dtype=float`` after them or an ``out`` before them."""
    kept = list(items)
    while (
        kept[1:]
        and kept[-1].name
        and not kept[0].name
        and not re.search("[-+]", kept[-1].value.text)
    ):
        kept.pop()
    if len(kept) in (5, 9) and re.fullmatch(r"[&\w.]+", kept[0].value.text):
        kept.pop(0)
    dropped = [(it.name or it.value).up_to(it.value).text for it in items if it not in kept]
    return kept, tuple(f"left out the argument {quote(text)}" for text in dropped)


def _listed(document: Document, parent: Group, known: Partials) -> Iterator[Site]:
    """The groups whose items are formulas, other than the rows of a literal."""
    lists = Counter(group.callee for group in parent.children if "," in group.inside.text[:200])
    for group in parent.children:
        is_one_of_rows = (
            lists[group.callee] > 1 and not parent.is_block and "," in group.inside.text
        )
        if is_one_of_rows or group.inside.end - group.inside.start < 7:
            continue
        has_rows = ";" in group.masked.strip().rstrip(";") and "," in group.masked
        items = [] if has_rows or len(group.masked) > 16 * MAX_FORMULA else _items(group)
        items, notes = _without_settings(items) if group.callee else (items, ())
        has_statements = group.is_block and not all(item.name for item in items)
        if not has_statements and are_formulas([item.value.text for item in items], known):
            site = Site(FORMULAS, (group.outer,), group.flaw or Product(tuple(items)), notes=notes)
            yield in_its_surroundings(document, site, parent)
        else:
            yield from _listed(document, group, known)


def _in_one_statement(statement: Statement, known: Partials) -> Product | None:
    """A sum over units, an identity between squares, or formulas with commas between them."""
    for side in reversed(statement.sides):
        if is_whole_product(side.text) and len(statement.pieces(side, COMMA)) == 1:
            name = next((it for it in statement.sides if it != side and it.text), None)
            return Product((Formula(name, side),))
    values = [it.stripped() for it in statement.pieces(statement.value, rf"{COMMA}|\Areturn\b")]
    if (statement.name or statement.is_return) and are_formulas([it.text for it in values], known):
        return Product(tuple(Formula(None, value) for value in values))
    return None


def _target(statement: Statement) -> str:
    """The name that it sets, without any type."""
    return statement.sides[0].text.split()[-1]


def _are_siblings(first: Statement, second: Statement) -> bool:
    """Do they set components of one result, as ``res.x`` and ``res.y`` are?"""
    one, other = (_COMPONENT.fullmatch(_target(statement)) for statement in (first, second))
    return bool(one and other and one[1] == other[1])


def _fellows(
    seed: Statement, others: list[Statement], sums: dict[Statement, Sum]
) -> list[Statement]:
    """Those of the nearest `others` that belong with `seed`, even if they are garbled."""
    fellows, names, between = [seed], sums[seed].names, 0
    for other in others:
        is_repeated = _target(other) in map(_target, fellows)
        if is_repeated or other.header is not seed.header or between > _MAX_BETWEEN:
            break
        shared = len(sums[other].names & names)
        is_alike = 2 * shared + sums[other].is_of_products > len(names)
        between += 1
        if is_alike or (shared and _are_siblings(seed, other)):
            fellows.append(other)
            between = 0
    return fellows[1:]


def _runs(equations: list[Statement], known: Partials) -> Iterator[list[Statement]]:
    """The assignments of each product."""
    sums = {statement: Sum.of(statement.value.text, known) for statement in equations}
    done = 0
    for index, seed in enumerate(equations):
        if index >= done and sums[seed].is_of_products:
            before = _fellows(seed, equations[max(done, index - MAX_FORMULAS) : index][::-1], sums)
            after = _fellows(seed, equations[index + 1 : index + 3 * MAX_FORMULAS], sums)
            run = [*reversed(before), seed, *after]
            if are_formulas([statement.value.text for statement in run], known):
                done = equations.index(run[-1], index) + 1
                yield run


def _assigned(run: list[Statement], *, is_by_line: bool) -> Product | InputError:
    """Code that stores a component over a factor computes something else than it seems to."""
    for index, statement in enumerate(run):
        name = quote(_target(statement))
        if statement.update:
            return statement.cell.fault(f"{name} is updated, not set: write its whole formula")
        masked = statement.block.mask(statement.value)
        if is_by_line and (loose := re.search(r"\n\s*+(?=[-+])", masked)):
            cause = f"this line does not continue {name}: put the whole formula in brackets"
            return statement.value.part(loose.end(), len(masked)).fault(cause)
        for later in run[index + 1 :]:
            if _target(statement) in Sum.of(later.value.text).names:
                cause = f"this uses {name} after line {statement.cell.line} has changed it"
                return later.cell.fault(f"{cause}: keep the result apart from the factors")
    return Product(tuple(Formula(statement.name, statement.value) for statement in run))


def _partials(statements: list[Statement]) -> dict[Statement, Sum]:
    """The statements that set one product, as ``t0 = a*b``, or a sum that later ones add up."""
    latest: dict[tuple[Statement | None, str], Statement] = {}
    partials = []
    for statement in statements:
        text, each = statement.value.text[:MAX_FORMULA], Sum.of(statement.value.text)
        sizes = [len(term) for term in each.terms]
        names = map("".join, _LONE_TERM.findall(text) if latest else ())
        added = [it for name in names if (it := latest.get((statement.header, name)))]
        # Any other sum of names may well add up the results, as a checksum does.
        if ("*" in text and 2 in sizes) or len(added) == len(sizes) == 2:
            partials += added
        if statement.name and sizes == [2]:
            partials.append(statement)
        elif statement.name and each.is_of_products:
            latest[statement.header, _target(statement)] = statement
    return {statement: Sum.of(statement.value.text) for statement in partials}


def find_formulas(document: Document, taken: list[Site]) -> list[Site]:
    """Every product, apart from the assignments that are in the `taken` sites or feed them."""
    text = document.source.text
    if len(text) > _MAX_SEARCHED and document.language is not Language.SCRIPT:
        return []
    statements = document.statements if document.equations else []
    partials = _partials([it for it in statements if not KET.search(it.value.head)])
    known = {_target(statement): each.terms for statement, each in partials.items()}
    sites = list(_listed(document, document.tree, known))
    may_be_unnamed = text.count("(") > 1 or "return" in text
    used = {part.start for site in taken for part in site.parts}
    used |= {it.cell.start for site in sites if (it := document.statement_at(site.extent))}
    used |= {statement.cell.start for statement, each in partials.items() if each.is_of_products}
    equations = []
    for statement in document.statements if may_be_unnamed else document.equations:
        if statement.cell.start in used:
            continue
        if product := _in_one_statement(statement, known):
            sites.append(Site(FORMULAS, (statement.cell,), product))
        elif statement.name:
            equations.append(statement)
    entries = {name for it in taken if equations for name in mentions(it.extent.text[:MAX_FORMULA])}
    for run in _runs([it for it in equations if spelling(_target(it)) not in entries], known):
        body = _assigned(run, is_by_line=ends_at_lines(text))
        sites.append(Site(FORMULAS, tuple(statement.cell for statement in run), body))
    return sites

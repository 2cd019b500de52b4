"""A product that is written as formulas: assignments, a list, a sum over units or of squares.

Only their look is judged here. Whether they are bilinear is for the grammar to say.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from drsp_alg.errors import InputError
from drsp_alg.reading.sites.environments import environment_body, latex_rows
from drsp_alg.reading.sites.surroundings import in_its_surroundings
from drsp_alg.reading.stages import NOWHERE, Cell, Formula, Grid, Product, Site, quote
from drsp_alg.reading.text.assignments import mentions, spelling
from drsp_alg.reading.text.brackets import Group
from drsp_alg.reading.text.comments import Language
from drsp_alg.reading.text.document import Document
from drsp_alg.reading.text.statements import COMMA, Statement

FORMULAS = "formulas"
MAX_FORMULAS = 64
MAX_FORMULA = 2**13
_MAX_SEARCHED = 2**20

_INDEX = r"(?:\[[^\[\]]{1,12}\]|\([\w, ]{0,9}\)|_?\{[^{}]{1,12}\}|')"
_FACTOR = re.compile(rf"\\?[^\W\d]\w*+(?:(?:\.|->)\w++|{_INDEX}|_\w++)*+")
_LETTER = re.compile(r"(?:\\[A-Za-z]++|[^\W\d_])'?(?:_?\d++|[₀-₉]++|_\{[^{}]++\}|_\w)?'?")
_TIMES = re.compile(r"\\(?:cdot|times|left|right|[,;! ])|(?<![\w.])\d[\d.]*+f?|[*·×&\n]")
_SIGN = re.compile(r"[-+](?!>)(?![^\[\]{}]*+[\]}])")
_NO_SUM = re.compile(r"[<?]|[^-]>|(?<!\\),(?![\w ]*+[\]})])|\^|\*\*|\\frac|\)\s*+\(")
_UNITS = frozenset("ijk")
_ITEM_NAME = re.compile(r"\s*+(\.?[\w\"']++)\s*+[:=](?![:=])")


def _factors(term: str) -> list[str]:
    """The names in one term. A single word such as ``a1b2`` or ``ac`` is two of them."""
    names = _FACTOR.findall(_TIMES.sub(" ", term))
    if len(names) == 1 and len(letters := _LETTER.findall(names[0])) == 2:
        return letters if "".join(letters) == names[0] else names
    return names


class _Sum:
    """The terms of a formula, with each name that is `known` to stand for a product replaced."""

    def __init__(self, text: str, known: dict[str, list[str]] | None = None) -> None:
        terms = _SIGN.split(text) if len(text) <= MAX_FORMULA else []
        known = known or {}
        self.terms = [known.get(term.strip(" ()")) or _factors(term) for term in terms]
        self.terms = [term for term in self.terms if term]
        self.pairs = [term for term in self.terms if len(term) == 2 and term[0] != term[1]]
        self.names = {name for term in self.terms for name in term}
        has_pairs = len(self.pairs) >= max(2, len(self.terms) // 2)
        self.is_of_products = has_pairs and not _NO_SUM.search(text)


def _is_a_row(text: str) -> bool:
    """Are there several entries in it? Whoever writes one * does not multiply by a space."""
    return bool(re.search(r'[;|&"]', text) or ("*" in text and re.search(r"[\w)\]]\s+[\w(]", text)))


def are_formulas(texts: Sequence[str], known: dict[str, list[str]] | None = None) -> bool:
    """Are these sums of products of two names? Squares, as a rotation has, speak against it."""
    if not 2 <= len(texts) <= MAX_FORMULAS or 2 * sum(map(_is_a_row, texts)) >= len(texts):
        return False
    sums = [_Sum(text, known) for text in texts]
    terms = [term for each in sums for term in each.terms]
    squares = sum(len(term) == 2 and term[0] == term[1] for term in terms)
    if all(set(term) & _UNITS for term in terms if len(term) == 2):
        return False  # a + bi + cj + dk is a factor, and no product
    is_small = len(texts) == 2 and all(len(each.terms) == 2 and each.pairs for each in sums)
    is_mostly = 2 * sum(each.is_of_products for each in sums) >= len(texts) + (not is_small)
    return is_mostly and 8 * squares <= len(terms)


def as_product(grid: Grid) -> Product | None:
    """The formulas of a grid that is one row or one column of them."""
    if 1 not in grid.codes.shape or not are_formulas([grid.texts[k] for k in grid.codes.flat[:99]]):
        return None
    places = grid.places.ravel().tolist()
    return (
        None if NOWHERE in places else Product(tuple(Formula(None, grid.cell(k)) for k in places))
    )


def _items(group: Group) -> list[Formula]:
    """The arguments of a call, the items of a list, or the entries of a LaTeX vector."""
    if group.is_environment:
        is_vector = "&" not in group.inside.text
        return (
            [Formula(None, row) for row in latex_rows(environment_body(group))] if is_vector else []
        )
    if "\n" in group.masked.strip() and any(map(_is_a_row, re.split("[,;\n]", group.inside.text))):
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
    while kept[1:] and kept[-1].name and not kept[0].name and not _SIGN.search(kept[-1].value.text):
        kept.pop()
    if len(kept) in (5, 9) and re.fullmatch(r"[&\w.]+", kept[0].value.text):
        kept.pop(0)
    dropped = [(it.name or it.value).up_to(it.value).text for it in items if it not in kept]
    return kept, tuple(f"left out the argument {quote(text)}" for text in dropped)


def _listed(document: Document, parent: Group, known: dict[str, list[str]]) -> Iterator[Site]:
    """The groups whose items are formulas, other than the rows of a literal."""
    lists = Counter(group.callee for group in parent.children if "," in group.inside.text[:200])
    for group in parent.children:
        is_a_row = lists[group.callee] > 1 and not parent.is_block and "," in group.inside.text
        if is_a_row or group.inside.end - group.inside.start < 7:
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


def _is_whole_product(statement: Statement, side: Cell) -> bool:
    """Is this a sum of bracketed formulas, with units or squared, or that multiplied out?"""
    if side.end - side.start > MAX_FORMULA or len(statement.pieces(side, COMMA)) > 1:
        return False
    text = side.text
    bracketed = [
        it for it in re.findall(r"\(((?:[^()]|\(\w*\))*)\)", text) if _Sum(it).is_of_products
    ]
    units = set(re.findall(r"(?<![A-Za-z\\.])[ijk]\b|\\[ij]math|\be_?\{?\d", text))
    squares = re.findall(r"\)\s*+(?:\^\s*+\{?2|²|\*\*\s*+2)", text)
    if len(bracketed) > 1 and (units or len(squares) > 1):
        return True
    return len(units) > 2 and len(_SIGN.findall(text)) >= 15


def _stem(name: Cell | None) -> str:
    """What the components of one result have in common, as ``res.x`` and ``res.y`` do."""
    match = name and re.fullmatch(
        r"(.+?)(?:(?:\.|->)\w+|\[\w+\]|\(\w+\)|_?\{?\d+\}?|_\w)", name.text
    )
    return match[1] if match else ""


def _runs(equations: list[Statement], known: dict[str, list[str]]) -> Iterator[list[Statement]]:
    """Assignments that belong together. One that is garbled stays with its fellows."""
    sums = [_Sum(statement.value.text, known) for statement in equations]
    done = 0
    for seed, seed_sum in enumerate(sums):
        if seed < done or not seed_sum.is_of_products:
            continue
        first, members = equations[seed], [seed]
        for step in 1, -1:
            at, misses = seed + step, 0
            while done <= at < len(equations) and misses < 3:
                other = equations[at]
                names = [equations[k].sides[0].text for k in members]
                if other.header is not first.header or other.sides[0].text in names:
                    break
                shared = len(sums[at].names & seed_sum.names)
                is_alike = 2 * shared + sums[at].is_of_products > len(seed_sum.names)
                is_sibling = shared and _stem(first.name) and _stem(first.name) == _stem(other.name)
                misses = 0 if is_alike or is_sibling else misses + 1
                members += [at] * (misses == 0)
                at += step
        run = [equations[k] for k in sorted(members)]
        if are_formulas([statement.value.text for statement in run], known):
            done = max(members) + 1
            yield run


def _overwritten(run: list[Statement]) -> InputError | None:
    """Code that stores a component over a factor computes something else than it seems to."""
    for index, statement in enumerate(run):
        name = (statement.sides[0].text.split() or [""])[-1]
        if statement.update:
            return statement.cell.fault(
                f"{quote(name)} is updated, not set: write its whole formula"
            )
        for later in run[index + 1 :]:
            if name in _Sum(later.value.text).names:
                cause = f"this uses {quote(name)} after line {statement.cell.line} has changed it"
                return later.cell.fault(cause + ": keep the result apart from the factors")
    return None


def find_formulas(document: Document, taken: list[Site]) -> list[Site]:
    """Every product, apart from the assignments that are in the `taken` sites or feed them."""
    text = document.source.text
    if len(text) > _MAX_SEARCHED and document.language is not Language.SCRIPT:
        return []
    parts = {part.start for site in taken for part in site.parts}
    equations = [it for it in document.equations if it.cell.start not in parts]
    entries = (
        mentions(" ".join(site.extent.text[:MAX_FORMULA] for site in taken)) if equations else ()
    )
    products = ((it.sides[0].text, _Sum(it.value.text).terms) for it in equations)
    known = {name.split()[-1]: terms[0] for name, terms in products if len(terms) == 1}
    known = {name: term for name, term in known.items() if len(term) == 2}
    sites = list(_listed(document, document.tree, known))
    for statement in document.statements if text.count("(") > 1 else equations:
        for side in statement.sides[::-1]:
            if _is_whole_product(statement, side):
                others = [it for it in statement.sides if it != side and it.text]
                formula = Formula(others[0] if others else None, side)
                sites.append(Site(FORMULAS, (statement.cell,), Product((formula,))))
                break
    free = [it for it in equations if not any(it.cell.overlaps(site.extent) for site in sites)]
    returns = [it for it in document.statements if it.is_return] if "return" in text else []
    for statement in free + returns:
        values = [it.stripped() for it in statement.pieces(statement.value, rf"{COMMA}|\Areturn\b")]
        if are_formulas([value.text for value in values], known):
            formulas = tuple(Formula(None, value) for value in values)
            sites.append(Site(FORMULAS, (statement.cell,), Product(formulas)))
    free = [it for it in free if spelling(it.sides[0].text.split()[-1]) not in entries]
    for run in _runs(free, known):
        product = Product(tuple(Formula(it.name, it.value) for it in run))
        sites.append(Site(FORMULAS, tuple(it.cell for it in run), _overwritten(run) or product))
    return sites

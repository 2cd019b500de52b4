"""The components of a product: formulas of their own, the parts of a sum over units, or squares."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from drsp_alg.matrices.names import key
from drsp_alg.reading.meaning.context import Context, blaming
from drsp_alg.reading.meaning.dialect import Style
from drsp_alg.reading.meaning.grammar import Node, Rule, joined
from drsp_alg.reading.meaning.lexicon import Kind
from drsp_alg.reading.meaning.tokens import Token, scan
from drsp_alg.reading.stages import Cell, Formula, quote

_UNIT = re.compile(r"[ijklIJKL]+\W?(?:_\{\d+\})?|[eE]_\{\w+\}")


class Summand(NamedTuple):
    """A term as it is written, and with all that multiplies it from outside its brackets."""

    written: Node
    whole: Node


class Component(NamedTuple):
    """One component of a product. Its terms are trees of the text of `cell`."""

    cell: Cell
    terms: list[Summand]


def style_of(cells: Sequence[list[Token]], is_latex: bool) -> Style:
    """Formulas with few signs of multiplication set their letters side by side, as LaTeX does."""
    kinds = [token.kind for tokens in cells for token in tokens]
    if 2 * kinds.count(Kind.STAR) >= kinds.count(Kind.SIGN):
        return Style.CODE
    has_gaps = 2 * kinds.count(Kind.NAME) > 3 * (kinds.count(Kind.SIGN) + len(cells))
    has_subscripts = any("_" in token.text for tokens in cells for token in tokens)
    return Style.TEXT if has_gaps and not is_latex and not has_subscripts else Style.LATEX


def _product(sign: int, factors: list[Node]) -> Node:
    tree = joined(Rule.PRODUCT, factors) if len(factors) > 1 else factors[0]
    return joined(Rule.SIGNED, [tree], "-") if sign < 0 else tree


def _summands(tree: Node) -> Iterator[Summand]:
    """The terms of a formula, with each lone bracket opened."""
    for term in tree.bare().terms() if tree.bare().rule is Rule.SUM else (tree,):
        sign, core = term.unsigned()
        factors = (core,) if core.rule is Rule.SUM else core.factors()
        sums = [it for it in factors if it.bare().rule is Rule.SUM]
        if len(sums) != 1:
            yield Summand(term, term)
            continue
        for written, whole in _summands(sums[0]):
            inside = [whole if it is sums[0] else it for it in factors]
            yield Summand(written, _product(sign, inside))


def opened(cell: Cell, summand: Summand, context: Context) -> Iterator[tuple[Cell, Node]]:
    """Where a term is written, and its tree. A name for a sum gives way to the terms of that."""
    written, whole = summand
    tree = context.applied(whole)
    sign, core = whole.unsigned()
    definition = context.definitions.get(key(core.text)) if core.rule is Rule.NAME else None
    if definition and tree != whole:
        value = definition.value.stripped()
        if len(inner := list(_summands(context.beside(value.text)))) > 1:
            for each in inner:
                yield from opened(value, each._replace(whole=_product(sign, [each.whole])), context)
            return
    yield cell.part(written.start, written.end), tree


def _without_common_scale(trees: list[Node], cells: list[Cell]) -> tuple[list[Node], list[str]]:
    """Where every formula is ``s*(...)`` or ``(...)/n``, the brackets alone, and a note."""
    scales, insides = set(), []
    for tree, cell in zip(trees, cells, strict=True):
        sign, core = tree.unsigned()
        sums = [it for it in core.factors() if it.bare().rule is Rule.SUM]
        others = [it for it in core.factors() if it not in sums]
        if len(sums) != 1 or not any(it.names() for it in others):
            return trees, []
        scales.add("".join("".join(cell.text[it.start : it.end].split()) for it in others))
        insides.append(_product(sign, sums))
    if len(scales) > 1:
        return trees, []
    return insides, [f"left out the factor {quote(scales.pop().strip('*'))}"]


def _squared(term: Node) -> Node | None:
    sign, core = term.unsigned()
    if sign > 0 and core.rule is Rule.CALL and core.text == "pow":
        core = core.parts[0]._replace(rule=Rule.POWER)
    is_power = sign > 0 and core.rule is Rule.POWER and len(core.parts) == 2
    return core.parts[0] if is_power and core.parts[1].bare().text == "2" else None


def _squares(tree: Node, cell: Cell) -> list[Component] | None:
    """What is squared in a sum of squares, or None if this is another kind of sum."""
    terms = tree.bare().terms()
    bases = [_squared(term) for term in terms]
    if 2 * sum(base is not None and base.depth > 1 for base in bases) < len(terms):
        return None
    for term, base in zip(terms, bases, strict=True):
        if base is None:
            written = cell.part(term.start, term.end)
            raise written.fault(f"{quote(written.text)} is not a square, as the other terms are")
    return [Component(cell, list(_summands(base))) for base in bases if base]


def _unit_of(term: Node, bracket: bool) -> tuple[str, Node]:
    """The unit that a term stands on, and the term without it."""
    sign, core = term.unsigned()
    factors = list(core.factors()) if core.rule is not Rule.SUM else [core]
    names = [it for it in factors if it.bare().rule is Rule.NAME]
    if not bracket:
        # Of three names or more, those past two are units, if they look like it.
        likely = [it for it in names if _UNIT.fullmatch(key(it.bare().text))]
        names = likely[2 - len(names) :] if len(names) > 2 else []
    rest = [it for it in factors if it not in names]
    return "".join(key(it.bare().text) for it in names), _product(sign, rest)


def _over_units(tree: Node, cell: Cell) -> list[Component]:
    """The coefficient of each unit in ``(...) + (...)i + ...``, in the order of the text."""
    by_unit: dict[str, list[Summand]] = {}
    for term in tree.bare().terms():
        core = term.unsigned()[1]
        bracket = any(it.bare().rule is Rule.SUM for it in core.factors())
        unit, rest = _unit_of(term, bracket)
        summands = _summands(rest) if bracket else [Summand(term, rest)]
        by_unit.setdefault(unit, []).extend(summands)
    if len(by_unit) < 2:
        raise cell.fault("one formula is not a product: give a formula for each component")
    return [Component(cell, terms) for terms in by_unit.values()]


def components(
    formulas: Sequence[Formula], cells: Sequence[list[Token]], context: Context
) -> tuple[list[Component], Cell | None, list[str]]:
    """The components; for an n-square identity, its other side; and notes."""
    trees = []
    for formula, tokens in zip(formulas, cells, strict=True):
        with blaming(formula.value):
            trees.append(context.written(tokens, formula.value.text))
    values = [formula.value for formula in formulas]
    if len(formulas) > 1:
        trees, notes = _without_common_scale(trees, values)
        found = [
            Component(it, list(_summands(tree))) for it, tree in zip(values, trees, strict=True)
        ]
        return found, None, notes
    (name, value), tree = formulas[0], trees[0]
    if squares := _squares(tree, value):
        return squares, name, []
    if name and tree.bare().rule is Rule.PRODUCT:
        with blaming(name):
            other = context.written(scan(name.text), name.text)
        if squares := _squares(other, name):
            return squares, value, []
    return _over_units(tree, value), None, []

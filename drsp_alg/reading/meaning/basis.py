"""A basis written as sums of kets. Each vector is a row, and the kets number the columns."""

import re
from collections.abc import Collection
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from drsp_alg.errors import InputError
from drsp_alg.matrices.names import natural_order
from drsp_alg.reading.meaning.context import Context, blaming
from drsp_alg.reading.meaning.dialect import Style
from drsp_alg.reading.meaning.distinct import Table, two_signs
from drsp_alg.reading.meaning.grammar import Node, Rule, joined
from drsp_alg.reading.meaning.kets import Term, expanded, require_same_subscripts
from drsp_alg.reading.meaning.lexicon import Kind
from drsp_alg.reading.meaning.tokens import Token, scan
from drsp_alg.reading.stages import NOWHERE, Candidate, Cell, Formula, Grid, Kets, Span, quote

MAX_KETS = 1024
MAX_KET_CHARACTERS = 2**22

_ZERO, _ONE = (Node(Rule.NUMBER, digit, (), 0, 0) for digit in "01")


class _Sum(NamedTuple):
    """The text of one vector, its tokens, and the remark that was cut from its end."""

    cell: Cell
    tokens: list[Token]
    remark: str


class _Vector(NamedTuple):
    """The terms of one vector by label, and the factor that stands outside them all."""

    cell: Cell
    terms: dict[str, Term]
    outside: Term


def _with_each_sign(cell: Cell) -> list[Cell]:
    """The text itself; or if it has ±, the text with the upper signs and then with the lower."""
    both = two_signs(cell.source.text, cell.start, cell.end)
    return [cell._replace(source=cell.source.rewritten(edits)) for edits in both] or [cell]


def _starts_remark(tokens: list[Token]) -> bool:
    """A word, a mark of punctuation, or the number of an equation."""
    if re.fullmatch(r"\(\d+[a-z]?\)[.,;]?", "".join(token.text for token in tokens[:6])):
        return True
    words = [token for token in tokens[:3] if token.kind is not Kind.OPEN]
    is_word = bool(words) and bool(re.fullmatch("[A-Za-z]{2,}", words[0].text))
    return (is_word and words[0].kind is Kind.NAME) or tokens[0].text in ",.;"


def _without_remark(cell: Cell) -> _Sum:
    """A sum of kets up to its end. What goes on past its last ket must belong to it."""
    text, tokens = cell.text, scan(cell.text)
    kets = [place for place, token in enumerate(tokens) if token.kind is Kind.KET]
    if not kets:
        raise cell.fault("this vector has no kets: is the input cut short?")
    depth = sum((it.kind is Kind.OPEN) - (it.kind is Kind.CLOSE) for it in tokens[: kets[-1]])
    end, has_factor = len(tokens), False
    for place in range(kets[-1] + 1, len(tokens)):
        token, before = tokens[place], tokens[place - 1]
        is_apart = before.end < token.start or token.kind in (Kind.COMMA, Kind.UNKNOWN)
        if depth == 0 and is_apart and before.kind is not Kind.OVER:
            if not has_factor and _starts_remark(tokens[place:]):
                end = place
                break
            has_factor |= token.kind is not Kind.OVER
        depth += (token.kind is Kind.OPEN) - (token.kind is Kind.CLOSE)
    remark = text[tokens[end].start :].strip(" \n,.;") if end < len(tokens) else ""
    return _Sum(cell, tokens[:end], remark)


def _unreadable_factor(tokens: list[Token]) -> list[Token]:
    """What stands before a bracket around all the kets, if it has dots, a norm or the like."""
    depths = [0, *accumulate((it.kind is Kind.OPEN) - (it.kind is Kind.CLOSE) for it in tokens)]
    kets = [place for place, token in enumerate(tokens) if token.kind is Kind.KET]
    outside = [place for place in range(kets[-1] + 1) if depths[place] == 0]
    factor = tokens[: outside[-1]]
    is_sum = any(tokens[place].kind is Kind.SIGN for place in outside[1:])
    is_unreadable = any(token.kind in (Kind.UNKNOWN, Kind.DOTS) for token in factor)
    return factor if is_unreadable and outside[-1] < kets[0] and not is_sum else []


def _without_unreadable_factor(sums: list[_Sum]) -> tuple[list[_Sum], list[str]]:
    """A factor that all vectors share is left out, so it need not be read."""
    factor = _unreadable_factor(sums[0].tokens)
    spelled = [token.text for token in factor]
    if not factor or any([it.text for it in _unreadable_factor(s.tokens)] != spelled for s in sums):
        return sums, []
    note = f"left out the factor {quote(sums[0].cell.text[: factor[-1].end])}"
    return [it._replace(tokens=it.tokens[len(factor) :]) for it in sums], [note]


def _check_last_term(tree: Node, text: str) -> None:
    """What follows the last ket of a sum might be meant for the whole sum, or be prose."""

    def tail(term: Node) -> Node | None:
        last = term.unsigned()[1].factors()[-1]
        return None if last.has_ket else last

    *others, last = tree.terms()
    if others and tail(last) and (not last.has_ket or not any(map(tail, others))):
        start = max(it.end for it in tree.walk() if it.rule is Rule.KET)
        rest = text[start:].strip()
        if rest.startswith("/"):
            raise InputError(f"put brackets around what {quote(rest)} divides")
        raise InputError(f"cannot read {quote(rest)} after the last ket")


def _framed(tree: Node) -> tuple[Term, Node]:
    """The factor outside the brackets, as in ``(a|0> + b|1>)/2``, and what is inside them."""
    sign, core = tree.unsigned()
    factors = core.factors()
    if core.rule is Rule.FRACTION:
        factors = core.parts[0], joined(Rule.INVERSE, [core.parts[1]])
    inside = [factor.bare() for factor in factors if factor.has_ket]
    if len(inside) == 1 and inside[0].rule is Rule.SUBSCRIPTED:
        is_sum = inside[0].parts[0].bare().rule is Rule.SUM
    else:
        is_sum = len(inside) == 1 and inside[0].rule is Rule.SUM
    if not is_sum:
        return Term(()), tree
    return Term((), "", sign, tuple(it for it in factors if not it.has_ket)), inside[0]


def _label(term: Term) -> str:
    """|0>|1>, |0,1> and |01> are one ket, but |1,11> is not |11,1>."""
    sites = ",".join(term.labels).split(",")
    has_commas = len(sites) > len(term.labels)
    return ("," if has_commas and any(len(site) > 1 for site in sites) else "").join(sites)


def _vector(written: _Sum, context: Context) -> _Vector:
    text = written.cell.text
    tree = context.written(written.tokens, text)
    _check_last_term(tree, text)
    outside, inside = _framed(tree)
    terms: dict[str, Term] = {}
    for term in expanded(inside):
        if terms.setdefault(label := _label(term), term) is not term:
            raise InputError(f"the ket {quote(label)} appears twice in one vector")
    return _Vector(written.cell, terms, outside)


def _columns(vectors: list[_Vector], has_two_signs: bool) -> list[str]:
    labels = sorted({label for vector in vectors for label in vector.terms}, key=natural_order)
    if all(re.fullmatch("[01]{1,10}", label) for label in labels):
        bits = {len(label) for label in labels}
        if len(bits) > 1:
            raise InputError("the kets differ in their number of qubits")
        if len(labels) < len(vectors):
            labels = [f"{k:0{min(bits)}b}" for k in range(2 ** min(bits))]
    for place in zip(*labels, strict=False):
        if set(place) & set("+-") and set(place) & set("01"):
            raise InputError(
                "|+> and |-> are not orthogonal to |0> and |1>: write every ket in one basis"
            )
    if len(labels) < len(vectors):
        hint = " (a sum with ± stands for two vectors)" * has_two_signs
        raise InputError(f"{len(vectors)} vectors in {len(labels)} kets are too many{hint}")
    if len(labels) > MAX_KETS:
        raise InputError(f"there are {len(labels)} different kets; the limit is {MAX_KETS}")
    return labels


def _refuse_own_kets(formulas: tuple[Formula, ...], labels: list[str]) -> None:
    """A vector that is written in terms of another is not orthogonal to that one's kets."""
    names = [scan(formula.name.text) for formula in formulas if formula.name]
    own = {token.text for name in names for token in name if token.kind is Kind.KET}
    if (both := own.intersection(labels)) and not own.issuperset(labels) and len(both) < len(own):
        raise InputError(f"the ket {quote(min(both))} is itself one of the vectors: write it out")


def _spelled(term: Term, text: str) -> str:
    """A coefficient as text. Two that are spelled alike are equal."""
    pieces = [text[factor.start : factor.end] for factor in term.factors]
    for place, factor in enumerate(term.factors):
        if factor.rule is Rule.INVERSE and not factor.text:
            pieces[place] = "/" + pieces[place]
    if not pieces or term.factors[0].rule is Rule.INVERSE:
        pieces.insert(0, "1")
    return "-" * (term.sign < 0) + " ".join(pieces).replace(" /", "/")


def _tree(term: Term) -> Node:
    factors = list(term.factors)
    if not factors or factors[0].rule is Rule.INVERSE:
        factors.insert(0, _ONE)
    tree = joined(Rule.PRODUCT, factors) if len(factors) > 1 else factors[0]
    return joined(Rule.SIGNED, [tree], "-") if term.sign < 0 else tree


def _tabulated(vectors: list[_Vector], labels: list[str]) -> tuple[Grid, list[Node]]:
    texts, trees = {"0": 0}, [_ZERO]
    column = {label: k for k, label in enumerate(labels)}
    codes = np.zeros((len(vectors), len(labels)), np.int32)
    places = np.full(codes.shape, NOWHERE, np.int32)
    cells: list[tuple[Cell, Span]] = []
    for row, (cell, terms, outside) in enumerate(vectors):
        text = cell.text
        for label, term in terms.items():
            if outside.factors or outside.sign < 0:
                factors = term.factors + outside.factors
                term = term._replace(sign=term.sign * outside.sign, factors=factors)
            code = codes[row, column[label]] = texts.setdefault(_spelled(term, text), len(texts))
            if code == len(trees):
                trees.append(_tree(term))
            if term.place:
                places[row, column[label]] = len(cells)
                cells.append((cell, term.place))
    return Grid(list(texts), codes, places, lambda k: cells[k][0].part(*cells[k][1])), trees


def read_basis(
    kets: Kets, candidate: Candidate, known: Collection[str] = (), *, keep_factor: bool = False
) -> tuple[Table, list[str]]:
    """The coefficients of the kets. A factor common to all vectors is left out, unless kept."""
    formulas = kets.vectors
    if sum(it.value.end - it.value.start for it in formulas) > MAX_KET_CHARACTERS:
        raise InputError(f"sums of kets may have {MAX_KET_CHARACTERS} characters at most")
    sums = [_without_remark(cell) for it in formulas for cell in _with_each_sign(it.value)]
    sums, left_out = (sums, []) if keep_factor else _without_unreadable_factor(sums)
    style = Style.of(candidate.is_latex)
    context = Context.of([written.tokens for written in sums], style, candidate.definitions, known)
    vectors = []
    for written in sums:
        with blaming(written.cell):
            vectors.append(_vector(written, context))
    has_two_signs = len(sums) > len(formulas)
    with blaming(sums[0].cell):
        require_same_subscripts(term for vector in vectors for term in vector.terms.values())
        if len(vectors) == 1:
            raise InputError("one vector is not a basis: give one vector a line")
        labels = _columns(vectors, has_two_signs)
        _refuse_own_kets(formulas, labels)

    notes = [f"each vector is a row, over the kets {quote(', '.join(labels))}", *left_out]
    notes += ["a sum with ± is two vectors, the upper signs first"] * has_two_signs
    factors = [_spelled(vector.outside, vector.cell.text) for vector in vectors]
    if len({"".join(factor.split()) for factor in factors}) == 1 and not keep_factor:
        notes += [f"left out the factor {quote(factors[0])}"] * (factors[0] != "1")
        vectors = [vector._replace(outside=Term(())) for vector in vectors]
    remarks = [written.remark for written in sums if written.remark]
    if remarks:
        more = f" and {len(remarks) - 1} more like it" * (len(remarks) > 1)
        notes.append(f"passed over {quote(remarks[0])} after a vector{more}")
    grid, trees = _tabulated(vectors, labels)
    return Table(grid, context, trees.__getitem__), notes

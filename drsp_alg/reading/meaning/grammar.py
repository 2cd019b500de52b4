"""The one grammar of entries, sums of kets, amplitudes and equations: from tokens to a tree."""

from collections.abc import Iterable, Iterator
from enum import StrEnum, auto
from functools import cache
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from drsp_alg.errors import InputError
from drsp_alg.reading.meaning.lexicon import Kind
from drsp_alg.reading.meaning.tokens import Token, without_braces
from drsp_alg.reading.stages import quote

if TYPE_CHECKING:
    from lark import Lark

MAX_DEPTH = 100
"""The most operations inside one another, with every definition applied."""

_GRAMMAR = """
?start: sum | sum ATOP sum -> fraction
?sum: term signed*
?term: product | signed
signed: SIGN term
?product: power (beside | times | inverse)*
beside: power
times: TIMES operand
inverse: OVER operand
?operand: power | SIGN operand -> signed
?power: marked | marked POWER exponent
?exponent: atom | SIGN atom -> signed
?marked: atom
    | marked METHOD -> call
    | marked SUBSCRIPT -> subscripted
    | marked COPIES -> copies
?atom: simple | ket | call | trigonometric
?simple: number | name | pi | group | fraction

call: FUNCTION simple
?trigonometric: TRIGONOMETRIC angle -> call
    | TRIGONOMETRIC POWER (number | group) angle -> raised_call
?angle: simple | number name -> product | number pi -> product
    | pi name -> product | number pi name -> product

group: OPEN start (COMMA start)* CLOSE
fraction: FRACTION group group
number: NUMBER | NUMBER DEGREES -> degrees
name: NAME
pi: PI
ket: KET
"""
_TERMINALS = list(Kind)[: list(Kind).index(Kind.DEGREES) + 1]
_REFUSALS = {
    Kind.DOTS: "dots stand for entries that are not written out",
    Kind.BLOCK: "a transposed entry, an identity or the like is a block: "
    "write the block matrix out in full",
    Kind.TWO_SIGNS: "± stands for two values: write each of them out",
    Kind.HIGHER_ROOT: "only square roots are read",
}
_CLOSERS = {"(": ")", "[": "]", "{": "}", "\\{": "\\}", "|": "|"}


class Rule(StrEnum):
    """What a node is, and so what its text and parts are."""

    NUMBER = auto()  # text: the digits
    NAME = auto()  # text: the name
    KET = auto()  # text: the label
    SUM = auto()  # parts: the terms
    SIGNED = auto()  # text: + or -; one part
    PRODUCT = auto()  # parts: the factors
    BESIDE = auto()  # one part: a factor with no sign of multiplication before it
    TIMES = auto()  # one part: a factor after the sign in text
    INVERSE = auto()  # one part: a divisor
    FRACTION = auto()  # parts: numerator, denominator
    POWER = auto()  # parts: base, exponent
    CALL = auto()  # text: the function; one part
    GROUP = auto()  # text: the opening bracket; parts: what commas separate
    DEGREES = auto()  # text: the digits
    SUBSCRIPTED = auto()  # text: the subscript; one part, which holds kets
    COPIES = auto()  # text: the tensor power; one part, which holds kets
    DEFINED = auto()  # text: the name; one part: its definition


class Node(NamedTuple):
    """A syntax tree, and the stretch of text that it covers."""

    rule: Rule
    text: str
    parts: tuple["Node", ...]
    start: int
    end: int
    depth: int = 0
    has_ket: bool = False

    def holding(self, parts: Iterable["Node"]) -> "Node":
        """The same node over other parts."""
        parts = tuple(parts)
        depth = 1 + max([part.depth for part in parts])
        if depth > MAX_DEPTH:
            raise InputError(f"it is nested deeper than the limit of {MAX_DEPTH} operations")
        has_ket = any([part.has_ket for part in parts])  # noqa: C419 (a list is faster here)
        return Node(self.rule, self.text, parts, self.start, self.end, depth, has_ket)

    def walk(self) -> Iterator["Node"]:
        """Every node of the tree, in the order of the text."""
        waiting = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting += reversed(node.parts)

    def names(self) -> list[str]:
        """Every name in the tree, in the order of the text."""
        return [node.text for node in self.walk() if node.rule is Rule.NAME]

    def bare(self) -> "Node":
        """Without the wrappers that leave the value as it is."""
        node = self
        while len(node.parts) == 1 and (node.rule in _TRANSPARENT or node.text == "+"):
            node = node.parts[0]
        return node

    def terms(self) -> tuple["Node", ...]:
        """The terms of a sum, each with its sign. Anything else is one term."""
        return self.parts if self.rule is Rule.SUM else (self,)

    def factors(self) -> tuple["Node", ...]:
        """The factors of a product. Anything else is one factor."""
        return self.parts if self.rule is Rule.PRODUCT else (self,)

    def unsigned(self) -> tuple[int, "Node"]:
        """The sign in front, and the bare rest."""
        sign, node = 1, self.bare()
        while node.rule is Rule.SIGNED:
            sign, node = -sign, node.parts[0].bare()
        return sign, node


_TRANSPARENT = Rule.GROUP, Rule.BESIDE, Rule.TIMES, Rule.DEFINED
_LEAVES = {Kind.NUMBER: Rule.NUMBER, Kind.NAME: Rule.NAME, Kind.PI: Rule.NAME, Kind.KET: Rule.KET}
_MARKS = {Kind.METHOD: Rule.CALL, Kind.SUBSCRIPT: Rule.SUBSCRIPTED}


def joined(rule: Rule, parts: list[Node], text: str = "") -> Node:
    """A node that covers its parts."""
    return Node(rule, text, (), parts[0].start, parts[-1].end).holding(parts)


def _leaf(token: Token) -> Node:
    is_ket = token.kind is Kind.KET
    return Node(_LEAVES[token.kind], token.text, (), token.start, token.end, 0, is_ket)


def _under(rule: Rule, token: Token, part: Node) -> Node:
    """The node that a token before or after `part` makes of it."""
    start, end = min(token.start, part.start), max(token.end, part.end)
    return Node(rule, token.text, (), start, end).holding([part])


def _group(opening: Token, parts: list[Node], closing: Token) -> Node:
    if _CLOSERS[opening.text] != closing.text:
        raise InputError(f"a {closing.text} closes a {opening.text}")
    if opening.text == "|":
        return Node(Rule.CALL, "abs", (), opening.start, closing.end).holding(parts)
    if len(parts) == 1 and parts[0].rule is Rule.GROUP:
        parts = list(parts[0].parts)
    return Node(Rule.GROUP, opening.text, (), opening.start, closing.end).holding(parts)


def _build(rule: str, children: list[Any]) -> Node:
    """The node for one rule of the grammar. Lark calls this in place of making its own tree."""
    parts = [child for child in children if isinstance(child, Node)]
    tokens: list[Token] = [child.value for child in children if not isinstance(child, Node)]
    match rule:
        case "number" | "name" | "pi" | "ket":
            return _leaf(tokens[0])
        case "degrees":
            return Node(Rule.DEGREES, tokens[0].text, (), tokens[0].start, tokens[1].end)
        case "group":
            return _group(tokens[0], parts, tokens[-1])
        case "raised_call":
            if parts[0].bare().rule is not Rule.NUMBER:
                raise InputError("an inverse function is not read")
            call = _under(Rule.CALL, tokens[0], parts[1])
            return Node(Rule.POWER, "", (), call.start, call.end).holding([call, parts[0]])
        case "fraction":
            return joined(Rule.FRACTION, parts)._replace(start=min(tokens[0].start, parts[0].start))
    if len(parts) == len(tokens) == 1:
        return _under(Rule(rule), tokens[0], parts[0])
    return joined(Rule(rule), parts)


@cache
def _parser() -> "Lark":
    import lark

    class Feed(lark.lexer.Lexer):
        def __init__(self, _: object) -> None:
            pass

        def lex(self, tokens: Any) -> Iterator[lark.Token]:  # type: ignore[override]
            for token in tokens:
                terminal = lark.Token(token.kind.name, "")
                terminal.value = token
                yield terminal

    declared = "%declare " + " ".join(kind.name for kind in _TERMINALS)

    def build(rule: str, children: list[Any]) -> Any:
        return lark.Tree(rule, children) if rule.startswith("_") else _build(rule, children)

    return lark.Lark(_GRAMMAR + declared, parser="lalr", lexer=Feed, tree_class=build)


def parse_in_full(tokens: list[Token], text: str) -> Node:
    """The tree of any tokens of `text` that the grammar takes."""
    from lark import UnexpectedToken

    try:
        tree: Any = _parser().parse(tokens)
    except UnexpectedToken as error:
        if error.token.type != "$END":
            raise InputError(_unexpected(error.token.value, text)) from None
        has_kets = any(token.kind is Kind.KET for token in tokens)
        raise InputError("the sum ends too early" if has_kets else "it ends too soon") from None
    assert isinstance(tree, Node)
    return tree


def _unexpected(token: Token, text: str) -> str:
    return f"cannot read it from {quote(text[token.start : token.start + 64], 16)} on"


def _plain_product(tokens: list[Token]) -> Node | None:
    factors: list[Node] = []
    times = None
    for token in tokens:
        if token.kind in _LEAVES:
            leaf = _leaf(token)
            wrapped = _under(Rule.TIMES, times, leaf) if times else None
            factors.append(wrapped or (joined(Rule.BESIDE, [leaf]) if factors else leaf))
            times = None
        elif not factors or times:
            return None
        elif token.kind is Kind.TIMES:
            times = token
        elif token.kind not in _MARKS:
            return None
        elif len(factors) == 1:
            factors[0] = _under(_MARKS[token.kind], token, factors[0])
        else:
            marked = _under(_MARKS[token.kind], token, factors[-1].parts[0])
            factors[-1] = factors[-1]._replace(end=token.end).holding([marked])
    if times or not factors:
        return None
    return joined(Rule.PRODUCT, factors) if len(factors) > 1 else factors[0]


def parse_plain(tokens: list[Token]) -> Node | None:
    """The same tree for a sum of products with no brackets, made without loading the parser."""
    cuts = [place for place, token in enumerate(tokens) if token.kind is Kind.SIGN and place]
    terms = []
    for start, end in pairwise([0, *cuts, len(tokens)]):
        is_signed = tokens[start].kind is Kind.SIGN
        term = _plain_product(tokens[start + is_signed : end])
        if term is None:
            return None
        terms.append(_under(Rule.SIGNED, tokens[start], term) if is_signed else term)
    return joined(Rule.SUM, terms) if len(terms) > 1 else terms[0]


def parse(tokens: list[Token], text: str) -> Node:
    """The tree of these settled tokens of `text`."""
    if not tokens:
        raise InputError("it is empty")
    for token in tokens:
        if token.kind in _REFUSALS:
            raise InputError(_REFUSALS[token.kind])
    return parse_plain(without_braces(tokens)) or parse_in_full(tokens, text)

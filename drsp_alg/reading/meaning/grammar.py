"""The one grammar of entries, sums of kets, amplitudes and equations: from tokens to a tree."""

from collections.abc import Iterable, Iterator
from enum import StrEnum, auto
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from drsp_alg.errors import InputError
from drsp_alg.reading.meaning.lexicon import Kind
from drsp_alg.reading.meaning.tokens import Token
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
        return _node(self.rule, self.text, tuple(parts), self.start, self.end)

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
_END = Token(Kind.SIGN, "", 0, 0)
_MARKS = {Kind.METHOD: Rule.CALL, Kind.SUBSCRIPT: Rule.SUBSCRIPTED}
_OPERATORS = {Kind.TIMES: Rule.TIMES, Kind.OVER: Rule.INVERSE}
_PLAIN_KINDS = {*_LEAVES, *_MARKS, *_OPERATORS, Kind.SIGN, Kind.POWER, Kind.OPEN, Kind.CLOSE}


def _node(rule: Rule, text: str, parts: tuple[Node, ...], start: int, end: int) -> Node:
    depth, has_ket = 1, False
    for part in parts:
        if part.depth >= depth:
            depth = part.depth + 1
        has_ket |= part.has_ket
    if depth > MAX_DEPTH:
        raise InputError(f"it is nested deeper than the limit of {MAX_DEPTH} operations")
    return Node(rule, text, parts, start, end, depth, has_ket)


def joined(rule: Rule, parts: list[Node], text: str = "") -> Node:
    """A node that covers its parts."""
    return _node(rule, text, tuple(parts), parts[0].start, parts[-1].end)


def _leaf(token: Token) -> Node:
    is_ket = token.kind is Kind.KET
    return Node(_LEAVES[token.kind], token.text, (), token.start, token.end, 0, is_ket)


def _under(rule: Rule, token: Token, part: Node) -> Node:
    """The node that a token before or after `part` makes of it."""
    start, end = min(token.start, part.start), max(token.end, part.end)
    return _node(rule, token.text, (part,), start, end)


def _group(opening: Token, parts: list[Node], closing: Token) -> Node:
    if _CLOSERS[opening.text] != closing.text:
        raise InputError(f"a {closing.text} closes a {opening.text}")
    if opening.text == "|":
        return _node(Rule.CALL, "abs", tuple(parts), opening.start, closing.end)
    if len(parts) == 1 and parts[0].rule is Rule.GROUP:
        parts = list(parts[0].parts)
    return _node(Rule.GROUP, opening.text, tuple(parts), opening.start, closing.end)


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
            return _node(Rule.POWER, "", (call, parts[0]), call.start, call.end)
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

    class Build(lark.Transformer[lark.Token, Node]):
        def __default__(self, rule: str, children: list[Any], meta: object) -> Any:
            return lark.Tree(rule, children) if rule.startswith("_") else _build(rule, children)

    declared = "%declare " + " ".join(kind.name for kind in _TERMINALS)

    return lark.Lark(_GRAMMAR + declared, parser="lalr", lexer=Feed, transformer=Build())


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


def _operands(items: list[Token | Node]) -> list[Token | Node] | None:
    """Trees and the operators between them, once each mark and power has joined its tree."""
    result: list[Token | Node] = []
    base: Node | None = None
    is_power = False
    for item in items:
        if isinstance(item, Node) or item.kind in _LEAVES:
            tree = item if isinstance(item, Node) else _leaf(item)
            result.append(joined(Rule.POWER, [base, tree]) if base else tree)
            base, is_power = None, bool(base)
        elif base:
            return None
        elif item.kind in _MARKS or item.kind is Kind.POWER:
            last = result.pop() if result else None
            if is_power or not isinstance(last, Node):
                return None
            if item.kind is Kind.POWER:
                base = last
            else:
                result.append(_under(_MARKS[item.kind], item, last))
        else:
            result.append(item)
    return None if base else result


def _plain_sum(items: list[Token | Node]) -> Node | None:
    """Signed products and quotients of names, numbers, kets and trees."""
    terms: list[Node] = []
    factors: list[Node] = []
    sign = operator = None
    operands = _operands(items)
    if not operands:
        return None
    for item in [*operands, _END]:
        if isinstance(item, Node):
            if operator:
                item = _under(_OPERATORS[operator.kind], operator, item)
            elif factors:
                item = _node(Rule.BESIDE, "", (item,), item.start, item.end)
            factors.append(item)
            operator = None
        elif item is operands[0] and item.kind is Kind.SIGN:
            sign = item
        elif operator or not factors:
            return None
        elif item.kind is Kind.SIGN:
            term = joined(Rule.PRODUCT, factors) if len(factors) > 1 else factors[0]
            terms.append(_under(Rule.SIGNED, sign, term) if sign else term)
            sign, factors = item, []
        elif item.kind in _OPERATORS:
            operator = item
        else:
            return None
    return joined(Rule.SUM, terms) if len(terms) > 1 else terms[0]


def parse_plain(tokens: list[Token]) -> Node | None:
    """The same tree for mere arithmetic, such as ``(a + 2b)|0>``, without the parser."""
    levels: list[list[Token | Node]] = [[]]
    openings: list[Token] = []
    for token in tokens:
        if token.kind is Kind.OPEN:
            levels.append([])
            openings.append(token)
        elif token.kind is not Kind.CLOSE:
            levels[-1].append(token)
        elif openings and levels[-1] and (inside := _plain_sum(levels.pop())):
            levels[-1].append(_group(openings.pop(), [inside], token))
        else:
            return None
    return None if openings else _plain_sum(levels[0])


def parse(tokens: list[Token], text: str) -> Node:
    """The tree of these settled tokens of `text`."""
    if not tokens:
        raise InputError("it is empty")
    kinds = {token.kind for token in tokens}
    for kind, cause in _REFUSALS.items():
        if kind in kinds:
            raise InputError(cause)
    return (parse_plain(tokens) if kinds <= _PLAIN_KINDS else None) or parse_in_full(tokens, text)

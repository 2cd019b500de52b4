"""The grammar of one entry, and its exact value. Nothing here evaluates text as code."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import accumulate

from lark import Lark, Token, Tree, UnexpectedInput

from drsp_alg.errors import InputError
from drsp_alg.matrices.expression import MAX_POWER, ONE, Expression
from drsp_alg.matrices.names import NAME
from drsp_alg.reading.source import MAX_DEPTH, quote

MAX_TERMS = 256
MAX_DIGITS = 60
_MAX_WORK = 400_000

_GRAMMAR = rf"""
?start: sum
?sum: signed | sum "+" signed -> add | sum "-" signed -> subtract
?signed: product | "-" product -> negate | "+" product
?product: power
    | product _TIMES operand -> multiply
    | product "/" operand -> divide
    | product power -> juxtapose
?operand: power | "-" power -> negate
?power: marked | marked "^" exponent -> raised
?exponent: atom | "-" atom -> negate
?marked: atom | marked "'" -> starred
?atom: NUMBER -> number
    | NAME -> name
    | group
    | "\\frac" group group -> fraction
    | _RATIONAL "(" sum "," sum ")" -> fraction
    | FUNCTION group -> call
    | FUNCTION "[" sum "]" -> call
    | FUNCTION argument -> bare_call
    | TRIGONOMETRIC group -> call
    | TRIGONOMETRIC "[" sum "]" -> call
    | TRIGONOMETRIC angle -> bare_call
?group: "(" sum ")" -> grouped | "{{" sum "}}" -> grouped
?argument: NUMBER -> number | NAME -> name
?angle: letter | NUMBER letter -> scaled | "\\frac" group group -> fraction
letter: NAME -> name

_TIMES: "*" | "·" | "∗"
_RATIONAL.2: "Rational"
TRIGONOMETRIC.2: /\\?(?:[Cc]os|[Ss]in)(?![A-Za-z])/
FUNCTION.2: /\\?(?:[Ss]qrt|[Ee]xp|[Cc]onj(?:ugate)?|Re|Im|real|imag)(?![A-Za-z0-9_])/
    | /\\(?:bar|overline)(?![A-Za-z])|√|sqrt(?=[0-9])/
NUMBER: /(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+][0-9]+)?/
NAME: /{NAME}/
%ignore " "
"""

_FUNCTIONS: dict[str, Callable[[Expression], Expression]] = {
    **dict.fromkeys(("conj", "conjugate", "bar", "overline"), Expression.conjugate),
    **dict.fromkeys(("sqrt", "√"), Expression.sqrt),
    **dict.fromkeys(("re", "real"), Expression.real_part),
    **dict.fromkeys(("im", "imag"), Expression.imaginary_part),
    "exp": Expression.exp,
    "cos": Expression.cos,
    "sin": Expression.sin,
}
_MISREADINGS = {
    r"\.\.\.|\\[a-z]?dots|[…⋯⋮⋱]": "dots stand for entries that are not written out",
    r"^\[|^\{.*,": "it is a list, not one entry; give one matrix at a time",
    r"(?<![A-Za-z\\])e-?[ij][α-ω]": "a phase has lost its exponent: write e^{i...}",
    r"[^\W\d]\d*\* [\w(\\]": "* could be a conjugate or a product: write conj(a)*b or a*b",
    r"(?<!\be)\^\{?[Tt]\b": "a transposed entry is a block: write the matrix out in full",
    r"\d \d": "a separator is missing between two numbers",
}

Node = Tree[Token]


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr")


def parse_entry(text: str) -> Node:
    """The syntax tree of a tidied entry."""
    for pattern, cause in _MISREADINGS.items():
        if re.search(pattern, text):
            raise InputError(cause)
    if max(accumulate((c in "([{") - (c in ")]}") for c in text)) > MAX_DEPTH:
        raise InputError(f"brackets are nested deeper than the limit of {MAX_DEPTH}")
    try:
        tree = _parser().parse(text)
    except UnexpectedInput as error:
        token = getattr(error, "token", None)
        if token is not None and token.type == "$END":
            raise InputError("it ends too soon") from None
        raise InputError(
            f"cannot read it from {quote(text[error.pos_in_stream :], 16)} on"
        ) from None
    for node in tree.iter_subtrees():
        if node.data == "juxtapose" and _branches(node)[1].data == "grouped":
            last = list(_branches(node)[0].scan_values(lambda _: True))[-1]
            if re.fullmatch(r"[A-Za-z]{3,}", last) and f"{last}(" in text:
                raise InputError(f"{last} is not a known function")
    return tree


def _branches(node: Node) -> list[Node]:
    return [child for child in node.children if isinstance(child, Tree)]


def _function(node: Node) -> str:
    return str(node.children[0]).lstrip("\\").lower() if "call" in node.data else ""


def _is_phase(node: Node) -> bool:
    if node.data != "raised":
        return False
    base, exponent = _branches(node)
    while base.data == "grouped":
        base = _branches(base)[0]
    return base.children in (["e"], ["E"]) and any(exponent.find_data("name"))


def names_in(node: Node, *, in_angle: bool = False) -> list[tuple[str, bool]]:
    """Each name in an entry, and whether it stands in a phase or an angle."""
    if node.data == "name":
        return [(str(node.children[0]), in_angle)]
    is_phase = _is_phase(node)
    branches = _branches(node)[is_phase:]
    in_angle = in_angle or is_phase or _function(node) in ("exp", "cos", "sin")
    return [found for branch in branches for found in names_in(branch, in_angle=in_angle)]


def is_one_symbol(node: Node) -> bool:
    """Is the entry one name, at most negated or conjugated?"""
    wraps = node.data in ("negate", "starred", "grouped")
    if wraps or _FUNCTIONS.get(_function(node)) == Expression.conjugate:
        return is_one_symbol(_branches(node)[0])
    return node.data == "name"


def conjugates(tree: Node) -> bool:
    """Does the entry take a conjugate, a real part or an imaginary part?"""
    return any(
        node.data == "starred" or _function(node) not in ("", "sqrt", "√", "exp", "cos", "sin")
        for node in tree.iter_subtrees()
    )


def _number(text: str) -> Expression:
    digits, _, exponent = text.lower().partition("e")
    if len(digits) > MAX_DIGITS or abs(int(exponent or 0)) > MAX_DIGITS:
        raise InputError(f"a number may have at most {MAX_DIGITS} digits")
    return Expression.number(Fraction(text))


@dataclass
class Evaluator:
    """Works out entries, given the value of each name, within one budget for them all."""

    resolve: Callable[[str], Expression]
    work: int = 0

    def _spend(self, work: int) -> None:
        self.work += work
        if self.work > _MAX_WORK:
            raise InputError("the entries take too much work to multiply out")

    def _product(self, a: Expression, b: Expression) -> Expression:
        self._spend(len(a.terms) * len(b.terms))
        product = a * b
        if len(product.terms) > MAX_TERMS:
            raise InputError(f"an entry may have at most {MAX_TERMS} terms when multiplied out")
        for monomial, value in product.terms:
            size = max(abs(value.numerator), value.denominator, monomial.root)
            if len(monomial.variables) > MAX_POWER or size > 10 ** (2 * MAX_DIGITS):
                raise InputError(f"its degree is past the limit of {MAX_POWER}, or it is too large")
        return product

    def _quotient(self, a: Expression, b: Expression) -> Expression:
        inverse = ONE.divided_by(b)
        if inverse is None:
            raise InputError(
                "only a non-zero number, root or phase may divide; "
                "put any other common factor outside the matrix"
            )
        return self._product(a, inverse)

    def _power(self, node: Node) -> Expression:
        exponent = self.value(_branches(node)[1])
        if _is_phase(node):
            return self._call("exp", exponent)
        base, power = self.value(_branches(node)[0]), exponent.rational
        if power is None or power.denominator > 2 or abs(power) > MAX_POWER:
            raise InputError(f"an exponent must be a whole number, at most {MAX_POWER}")
        if power in (0, 1) and base.variables:
            raise InputError("a superscript is a power here: write an index as a subscript")
        base, result = base.sqrt() if power.denominator == 2 else base, ONE
        for _ in range(abs(power.numerator)):
            result = self._product(result, base)
        return result if power >= 0 else self._quotient(ONE, result)

    def _call(self, function: str, argument: Expression) -> Expression:
        self._spend(20)
        return _FUNCTIONS[function](argument)

    def value(self, node: Node) -> Expression:
        """The exact value of a syntax tree."""
        if node.data == "raised":
            return self._power(node)
        branches = _branches(node)
        parts = [self.value(branch) for branch in branches]
        self._spend(1 + sum(len(part.terms) for part in parts) // 4)
        match node.data:
            case "number":
                return _number(str(node.children[0]))
            case "name":
                return self.resolve(str(node.children[0]))
            case "scaled":
                return self._product(_number(str(node.children[0])), parts[0])
            case "call" | "bare_call":
                return self._call(_function(node), parts[0])
            case "negate":
                return -parts[0]
            case "add":
                return parts[0] + parts[1]
            case "subtract":
                return parts[0] - parts[1]
            case "starred":
                if not parts[0].names:
                    raise InputError("a mark of conjugation follows a number")
                return parts[0].conjugate()
            case "multiply" | "juxtapose":
                if node.data == "juxtapose" and branches[1].data == "number":
                    raise InputError("a number follows a factor: a separator or a _ is missing")
                if node.data == "juxtapose" and branches[0].data == "divide" and not parts[1].names:
                    raise InputError("it is unclear how much stands under the /: use brackets")
                return self._product(*parts)
            case "divide" | "fraction":
                last = [branches[0], *_branches(branches[0])[-1:]]
                if node.data == "divide" and any(map(_is_bare_angle, last)):
                    raise InputError("it is unclear whether the / divides the angle: use brackets")
                return self._quotient(*parts)
        return parts[0]


def _is_bare_angle(node: Node) -> bool:
    return node.data == "bare_call" and _function(node) in ("cos", "sin")

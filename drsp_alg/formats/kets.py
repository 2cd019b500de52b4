"""Numbers and sums of kets, such as ``(|00> + i|11>)/sqrt(2)``, read by a grammar."""

from __future__ import annotations

import cmath
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from math import prod

from lark import Lark, Token, UnexpectedInput, v_args
from lark.exceptions import VisitError
from lark.visitors import Transformer_NonRecursive

from drsp_alg.errors import InputError
from drsp_alg.matrices.state import MAX_QUBITS, check_family

_GRAMMAR = r"""
?sum: term (SIGN term)*
?term: product | SIGN term -> signed
?product: factor
    | product named -> beside
    | product ("*" | "⊗") operand -> times
    | product "/" operand -> over
?operand: factor | SIGN factor -> signed
?factor: named | number | number _POWER exponent -> power
?named: atom | atom _POWER exponent -> power
?exponent: simple | SIGN simple -> signed
?simple: atom | number
number: NUMBER
?atom: group
    | KET -> ket
    | CONSTANT -> constant
    | FUNCTION group -> call
    | FUNCTION fraction -> call
    | ROOT simple -> call
    | fraction
fraction: "frac" group group
group: "(" sum ")" | "{" sum "}" | "[" sum "]"

SIGN: "+" | "-"
_POWER: "^" | "**"
ROOT: "√" | "sqrt"i
KET: /\|[01+\-, ]+>/
NUMBER: /([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?/
FUNCTION.2: /exp|cos|sin/i
CONSTANT: /pi|π|[ije]/i
%ignore /\s+/
"""

_FUNCTIONS: dict[str, Callable[[complex], complex]] = {
    # Adding 0j clears the minus zero that negation leaves, which would pick the root -i.
    **dict.fromkeys(["sqrt", "√"], lambda value: cmath.sqrt(value + 0j)),
    "exp": cmath.exp,
    "cos": cmath.cos,
    "sin": cmath.sin,
}
_CONSTANTS = {"pi": cmath.pi, "π": cmath.pi, "e": cmath.e, "i": 1j, "j": 1j}
_QUBITS = {
    "0": {"0": 1},
    "1": {"1": 1},
    "+": {"0": 0.5**0.5, "1": 0.5**0.5},
    "-": {"0": 0.5**0.5, "1": -(0.5**0.5)},
}
_HINTS = {
    r"\|": "; a ket is a string of 0s and 1s, such as |0110>",
    "_": "; leave out the subscripts, and write the qubits in one order, with qubit 0 last",
    r"\\?[^\W\d]+\w* *\*? *\|": "; an amplitude must be a number, not a symbol",
}
_MAX_WORK = 2**18
"""The most terms that one expression may produce along the way."""

_SPELLINGS = str.maketrans("−–‐‑⟩〉〉›∣│·×⋅", "---->>>>||***", "$\u200b")
_LATEX = (
    (r"\\ket\s*\{([^{}]*)\}", r"|\1>"),
    (r"\\(left|right|[bB]igg?[lr]?)\b|\\[,;! ]", " "),
    (r"\\rangle", ">"),
    (r"\\l?vert\b", "|"),
    (r"\\(cdot|times|otimes)\b", "*"),
    (r"\\[dt]?frac *(\d|\\pi)", r"\\frac{\1}"),
    (r"(\\[dt]?frac\{[^{}]*\}) *(\d)", r"\1{\2}"),
    (r"\\[dt]?frac", " frac"),
    (r"\\mathrm *\{([ije])\}", r" \1"),
    (r"\\(?=sqrt|exp|cos|sin|pi)|\b(np|numpy|c?math)\.", " "),
)


def plain(text: str) -> str:
    """The text with Unicode, LaTeX and NumPy spellings replaced by those of the grammar."""
    text = text.translate(_SPELLINGS)
    for pattern, replacement in _LATEX:
        text = re.sub(pattern, replacement, text)
    return text


@dataclass(frozen=True)
class Value:
    """Coefficients by bit string. A plain number is the coefficient of the empty string.

    `repeated` is a ket that was written more than once. A value is `open_ended` if it ends in a
    divisor or an exponent, to which a number written next might belong.
    """

    terms: dict[str, complex]
    repeated: str | None = None
    open_ended: bool = False

    @property
    def qubits(self) -> int:
        """The length of the bit strings; 0 for a number."""
        return len(next(iter(self.terms)))

    @property
    def number(self) -> complex:
        """The value, where it has to be a number."""
        if self.qubits:
            raise InputError("a ket stands where a number is needed")
        return self.terms[""]


def _scalar(number: complex, open_ended: bool = False) -> Value:
    return Value({"": complex(number)}, open_ended=open_ended)


@v_args(inline=True)
class _Evaluate(Transformer_NonRecursive[Token, Value]):
    work = 0

    def _spend(self, terms: int, qubits: int) -> None:
        check_family(terms)
        if qubits > MAX_QUBITS:
            raise InputError(f"a ket has {qubits} qubits; the limit is {MAX_QUBITS}")
        self.work += terms
        if self.work > _MAX_WORK:
            raise InputError(f"the expression is too large: it expands past {_MAX_WORK} terms")

    def number(self, text: Token) -> Value:
        return _scalar(float(text))

    def constant(self, name: Token) -> Value:
        return _scalar(_CONSTANTS[name.lower()])

    def ket(self, text: Token) -> Value:
        qubits = [_QUBITS[digit] for digit in text if digit in _QUBITS]
        if not qubits:
            raise InputError("a ket is empty")
        self._spend(prod(map(len, qubits[: MAX_QUBITS + 1])), len(qubits))
        choices = product(*qubits)
        return Value({"".join(c): prod(map(dict.__getitem__, qubits, c)) for c in choices})

    def group(self, inner: Value) -> Value:
        return replace(inner, open_ended=False)

    def call(self, name: Token, argument: Value) -> Value:
        return _scalar(_FUNCTIONS[name.lower()](argument.number))

    def power(self, base: Value, exponent: Value) -> Value:
        return _scalar((base.number + 0j) ** exponent.number, open_ended=True)

    def signed(self, sign: Token, value: Value) -> Value:
        return self.times(_scalar(-1), value) if sign == "-" else value

    def times(self, left: Value, right: Value) -> Value:
        self._spend(len(left.terms) * len(right.terms), left.qubits + right.qubits)
        terms = {a + b: x * y for a, x in left.terms.items() for b, y in right.terms.items()}
        return Value(terms, left.repeated or right.repeated, right.open_ended)

    def beside(self, left: Value, right: Value) -> Value:
        if left.open_ended and not right.qubits:
            raise InputError(
                "a factor right after a divisor or an exponent, as in 1/2i, is ambiguous: "
                "write 1/2*i or 1/(2i)"
            )
        return self.times(left, right)

    def fraction(self, above: Value, below: Value) -> Value:
        return self.times(above, _scalar(1 / below.number))

    def over(self, above: Value, below: Value) -> Value:
        return replace(self.fraction(above, below), open_ended=True)

    def sum(self, first: Value, *rest: Token | Value) -> Value:
        terms, repeated = dict(first.terms), first.repeated
        signs = [part for part in rest if isinstance(part, Token)]
        for sign, value in zip(signs, [p for p in rest if isinstance(p, Value)], strict=True):
            if value.qubits != first.qubits:
                raise InputError(_mismatch(first, value))
            repeated = repeated or value.repeated
            for label, coefficient in self.signed(sign, value).terms.items():
                repeated = repeated or (label if label in terms else None)
                terms[label] = terms.get(label, 0) + coefficient
        self._spend(len(terms), first.qubits)
        return Value(terms, repeated)


def _mismatch(first: Value, second: Value) -> str:
    if not (first.qubits and second.qubits):
        return "a number is added to a ket; bracket a complex coefficient, as in (0.6+0.8i)|0>"
    one, other = (f"|{next(iter(v.terms)):.64}> has {v.qubits}" for v in (first, second))
    return f"every ket must have the same number of qubits, but {one} and {other}"


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, start="sum", parser="lalr")


def evaluate(text: str) -> Value:
    """The value of an expression in the spelling of `plain`.

    >>> evaluate("(|0> - 2i|1>)|1>/4").terms == {"01": 0.25, "11": -0.5j}
    True
    """
    try:
        return _Evaluate().transform(_parser().parse(text))
    except UnexpectedInput as error:
        if getattr(getattr(error, "token", None), "type", None) == "$END":
            raise InputError(f"the expression ends too early, at {text[-24:].strip()!r}") from None
        rest = text[error.pos_in_stream :].partition("\n")[0][:24]
        hint = next((hint for start, hint in _HINTS.items() if re.match(start, rest)), "")
        raise InputError(f"cannot read {rest!r}{hint}") from None
    except VisitError as error:
        if isinstance(error.orig_exc, InputError):
            raise error.orig_exc from None
        if isinstance(error.orig_exc, ZeroDivisionError):
            raise InputError("the expression divides by zero") from None
        if isinstance(error.orig_exc, OverflowError | ValueError):
            raise InputError("a number in the expression is too large") from None
        raise

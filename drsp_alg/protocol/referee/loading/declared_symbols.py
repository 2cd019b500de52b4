"""The symbols that a protocol declares, and the reading of formulas that may use only those."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise
from math import prod

from drsp_alg.errors import InputError
from drsp_alg.matrices.expression import ONE, Expression
from drsp_alg.matrices.names import key
from drsp_alg.protocol.referee.error_places import located, quoted, unknown
from drsp_alg.protocol.referee.loading.toml_keys import Section, as_text
from drsp_alg.protocol.referee.protocol_parts import Digits, Ket, Particles, basis_states, names_in
from drsp_alg.reading.scope import Scope, parse_equation, parse_expression, parse_kets, parse_rows

_COMPARISON = re.compile(r"(<=|>=|!=|[<>≤≥≠]|\\(?:[lg]eq?(?:slant)?|neq?)(?![A-Za-z]))")
_NAME = r"(?![-+.0-9])(?:[^\s,{}()<>=≤≥≠!]|\{[^{}]*\})+"
_NAMES = rf"({_NAME}(?:\s*,\s*{_NAME})*)"
_INTERVAL = re.compile(rf"{_NAMES}\s*(?: in|∈|\\in)\s*([\[(])([^,]+),([^,]+)([\])])")
_SHARED_BOUND = re.compile(rf"(?=.*,){_NAMES}\s*{_COMPARISON.pattern}([^,<>=≤≥\\]+)")
_LONGEST_RANGE = 1000


@dataclass(frozen=True)
class DeclaredSymbols:
    """The declared `symbols`, each under the spelling with which it was first declared."""

    symbols: Mapping[str, Expression]
    scope: Scope

    @classmethod
    def declared_in(cls, document: Section, parties: Iterable[Section]) -> DeclaredSymbols:
        """The symbols that are public, or that some party knows."""
        spellings: dict[str, str] = {}
        for section, listing in [(document, "public"), *((party, "knows") for party in parties)]:
            for name in section.texts(listing):
                with located(section.at(listing)):
                    variable = parse_expression(name, Scope(names=(name,))).variable
                    if variable is None or variable.name != name or key(name) == "pi":
                        raise InputError(f"{quoted(name)} is not the name of one symbol")
                spellings.setdefault(key(name), name)
        complex_names = []
        for name in document.texts("complex"):
            if key(name) not in spellings:
                raise InputError(f"complex: {_undeclared(name, spellings.values())}")
            complex_names.append(spellings[key(name)])
        names = tuple(spellings.values())
        symbols = {it: Expression.symbol(it, is_complex=it in complex_names) for it in names}
        return cls(symbols, Scope(names=names, complex=tuple(complex_names)))

    def spelling(self, name: str) -> str:
        """The one spelling of a declared name."""
        return next(symbol for symbol in self.symbols if key(symbol) == key(name))

    def require_declared(self, entries: Iterable[Expression]) -> None:
        """Refuse a symbol that nobody knows."""
        for name in sorted(names_in(entries) - self.symbols.keys()):
            raise _undeclared(name, self.symbols)

    def expression(self, written: object) -> Expression:
        """A formula, or a number."""
        value = parse_expression(as_text(written), self.scope)
        self.require_declared([value, *(condition.value for condition in value.conditions)])
        return value

    def ket(self, written: object, on: Particles, levels: Digits) -> Ket:
        """A state of the particles `on`, as text or as a TOML list of amplitudes."""
        if isinstance(written, list):
            return _from_amplitudes([self.expression(entry) for entry in written], levels)
        ket: Ket = parse_kets(as_text(written), self.scope, max(levels), on=on)
        for digits in ket:
            if len(digits) != len(on):
                raise InputError(
                    f"the kets have {len(digits)} digit(s), and must have one for each of "
                    + ", ".join(on)
                )
            for particle, digit, count in zip(on, digits, levels, strict=True):
                if digit >= count:
                    raise InputError(f"particle {particle} has {count} levels, so no state {digit}")
        self.require_declared(ket.values())
        return ket

    def vectors(self, text: str, levels: Digits) -> tuple[Ket, ...]:
        """The rows of a matrix, as states."""
        rows = parse_rows(text, self.scope)
        self.require_declared(entry for row in rows for entry in row)
        return tuple(_from_amplitudes(row, levels) for row in rows)

    def constraints(
        self, document: Section
    ) -> tuple[tuple[Expression, ...], tuple[Expression, ...]]:
        """`given`, as what must be zero and what must be defined."""
        equations: list[Expression] = []
        inequalities: list[Expression] = []
        for number, text in enumerate(document.texts("given")):
            with located(f"given[{number}]"):
                for statement in _statements(text):
                    parts = _COMPARISON.split(statement)
                    if len(parts) == 1:
                        equations += parse_equation(statement, self.scope)
                        self.require_declared(equations)
                    else:
                        sides = pairwise(map(self.expression, parts[::2]))
                        inequalities += map(_defined_if, parts[1::2], sides)
        return tuple(equations), tuple(inequalities)


def _statements(text: str) -> list[str]:
    """An interval, or a bound on several symbols, as comparisons. Other text stays as it is.

    >>> _statements("p, q in [0, pi)"), _statements("a, b >= 0")
    (['0 <= p < pi', '0 <= q < pi'], ['a >= 0', 'b >= 0'])
    """
    if len(text) > _LONGEST_RANGE:
        return [text]
    if interval := _INTERVAL.fullmatch(text):
        names, opening, low, high, closing = map(str.strip, interval.groups())
        above, below = "<=" if opening == "[" else "<", "<=" if closing == "]" else "<"
        return [f"{low} {above} {name} {below} {high}" for name in re.findall(_NAME, names)]
    if shared := _SHARED_BOUND.fullmatch(text):
        names, comparison, bound = map(str.strip, shared.groups())
        return [f"{name} {comparison} {bound}" for name in re.findall(_NAME, names)]
    return [text]


def _defined_if(comparison: str, sides: tuple[Expression, Expression]) -> Expression:
    """An expression that is defined exactly where the comparison holds."""
    gap = sides[0] - sides[1]
    if not gap.names:
        raise InputError("the comparison holds no symbol")
    if comparison in ("!=", "≠", "\\ne", "\\neq"):
        return ONE / gap
    if gap.imaginary_part():
        raise InputError("only real expressions can be compared")
    gap = -gap if comparison.startswith(("<", "≤", "\\l")) else gap
    return ONE / gap.sqrt() if comparison in "<>" else gap.sqrt()


def _from_amplitudes(amplitudes: list[Expression], levels: Digits) -> Ket:
    order = prod(levels)
    if len(amplitudes) != order:
        raise InputError(f"{len(amplitudes)} amplitudes, where the particles have {order} states")
    pairs = zip(basis_states(levels), amplitudes, strict=True)
    return {digits: amplitude for digits, amplitude in pairs if amplitude}


def _undeclared(name: str, declared: Iterable[str]) -> InputError:
    advice = "each symbol must be in public, or in some party's knows"
    return InputError(f"{unknown('symbol', name, declared)} ({advice})")

"""Values for the symbols, as the user gives them with ``--at``."""

from collections.abc import Mapping
from functools import cache

from drsp_alg.errors import InputError
from drsp_alg.matrices.expression import Expression
from drsp_alg.matrices.names import key
from drsp_alg.protocol.referee.error_places import located, quoted, unknown
from drsp_alg.protocol.referee.phrases import Phrases
from drsp_alg.protocol.referee.protocol_parts import Protocol
from drsp_alg.reading.scope import Scope, parse_expression

TOLERANCE = 1e-6
"""By how much typed decimals may miss an equation of `given`."""


class Point:
    """A value for each symbol of a protocol, checked against its constraints."""

    def __init__(self, protocol: Protocol, written: str | Mapping[str, object]) -> None:
        self.value = cache(self._value)
        self._phrases = Phrases(protocol)
        self._exact: dict[str, Expression] = {}
        with located("at"):
            for name, text in _settings(written):
                self._set(protocol, name, text)
            if missing := [name for name in protocol.symbols if name not in self._exact]:
                raise InputError(f"no value is given for {', '.join(missing)}")
            self.values = {name: value.evaluate({}) for name, value in self._exact.items()}
            if violations := protocol.domain.violations(self.values, TOLERANCE):
                raise InputError(
                    f"the protocol does not allow these values: {violations[0]}; exact values "
                    "such as 1/sqrt(2) are read"
                )

    def _set(self, protocol: Protocol, written: str, text: str) -> None:
        name = next((it for it in protocol.symbols if key(it) == key(written)), None)
        if name is None:
            raise unknown("symbol", written, protocol.symbols)
        if name in self._exact:
            raise InputError(f"{name} is given twice")
        with located(name):
            value = parse_expression(text, Scope())
        if value.names:
            raise InputError(f"the value of {name} must be a number, got {quoted(text)}")
        is_complex = any(variable.is_complex for variable in protocol.symbols[name].variables)
        if not is_complex and value.evaluate({}).imag:
            raise InputError(f"{name} is real, as it is not listed in complex")
        self._exact[name] = value

    def _value(self, expression: Expression) -> complex:
        try:
            return expression.evaluate(self.values)
        except InputError:  # rounding may have pushed a radicand just below zero
            try:
                return expression.substitute(self._exact).evaluate({})
            except InputError:
                formula = self._phrases.brief(expression)
                raise InputError(
                    f"{formula} is not defined at this point; try one nearby"
                ) from None


def _settings(written: str | Mapping[str, object]) -> list[tuple[str, str]]:
    if not isinstance(written, str):
        return [(name, str(value)) for name, value in written.items()]
    settings = []
    for setting in filter(str.strip, written.replace(";", ",").split(",")):
        name, _, text = (part.strip() for part in setting.partition("="))
        if not name or not text:
            raise InputError(f"write NAME=VALUE, such as a=0.6,p=pi/3; got {quoted(setting)}")
        settings.append((name, text))
    return settings

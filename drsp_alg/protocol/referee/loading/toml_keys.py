"""The keys of a TOML document, read so that every complaint names its place."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from drsp_alg.errors import InputError
from drsp_alg.protocol.referee.error_places import located, quoted, unknown
from drsp_alg.reading.opening import UndecodableError

_CONTROL_ESCAPES = {"\b": "b", "\f": "f", "\t": "t", "\r": "r"}
_BACKSLASH_HINT = "write LaTeX in 'single quotes', where a backslash stays a backslash"


@contextmanager
def unicode_only() -> Iterator[None]:
    """The referee has no flag for an encoding, so its advice on a legacy one is another."""
    try:
        yield
    except UndecodableError as error:
        raise InputError(f"{str(error).partition(';')[0]}; save the file as UTF-8") from None


def _as_written(number: str) -> str:
    """A TOML float as text, since a Python float would round it."""
    if number.endswith(("inf", "nan")):
        raise ValueError(f"{number} is not a finite number")
    return number.replace("_", "")


def as_text(value: object) -> str:
    """A string, or a number as it was written."""
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise InputError(f"expected text in quotes, got {quoted(value)}")
    text = str(value)
    if not text.strip():
        raise InputError("the text is empty")
    if re.search("[\0-\a\x0e-\x1f\x7f]", text):
        raise InputError("the text holds a control character")
    for control, letter in _CONTROL_ESCAPES.items():
        # In double quotes, TOML takes the \f of \frac for a form feed.
        if any(part[:1].islower() for part in text.split(control)[1:]):
            raise InputError(f"TOML read \\{letter} as a control character: {_BACKSLASH_HINT}")
    return text


def as_integer(value: object, least: int, most: int) -> int:
    """A whole number within its bounds."""
    if isinstance(value, bool) or not isinstance(value, int) or not least <= value <= most:
        raise InputError(f"expected a whole number from {least} to {most}, got {quoted(value)}")
    return value


@dataclass(frozen=True)
class Section:
    """A TOML table, and the path of keys that leads to it."""

    values: dict[str, Any]
    place: str = ""

    @classmethod
    def parse(cls, text: str) -> Section:
        """The top level of a document."""
        try:
            return cls(tomllib.loads(text, parse_float=_as_written))
        except RecursionError:
            raise InputError("not valid TOML: it is nested too deeply") from None
        except ValueError as error:
            hint = f"; {_BACKSLASH_HINT}" if "\\" in str(error) or "hex" in str(error) else ""
            raise InputError(f"not valid TOML: {error}{hint}") from None

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def at(self, key: str) -> str:
        """The path of one of its keys."""
        return f"{self.place}.{key}" if self.place else key

    def allow(self, keys: Collection[str], top_level: Collection[str] = ()) -> None:
        """Refuse any key but these. A key of the `top_level` is told where it belongs."""
        for key in self.values:
            if key in keys:
                continue
            if key in top_level:
                raise InputError(f"{self.at(key)}: move {key} above the first [table] of the file")
            where = f"{self.place}: " if self.place else ""
            raise InputError(f"{where}{unknown('key', key, keys)}")

    def require(self, key: str) -> Any:
        """The value of a key that must be present."""
        if key not in self.values:
            raise InputError(f"the key {self.at(key)} is missing")
        return self.values[key]

    def text(self, key: str) -> str:
        """The text of a key that must be present."""
        value = self.require(key)
        with located(self.at(key)):
            return as_text(value)

    def texts(self, key: str) -> list[str]:
        """A list of texts, which may be absent; one text stands for a list of one."""
        value = self.values.get(key, [])
        with located(self.at(key)):
            return [
                as_text(item).strip() for item in (value if isinstance(value, list) else [value])
            ]

    def table(self, key: str) -> Section:
        """A table, which may be absent."""
        value = self.values.get(key, {})
        if not isinstance(value, dict):
            raise InputError(
                f"{self.at(key)}: expected a table, {{ name = ... }}, got {quoted(value)}"
            )
        return Section(value, self.at(key))

    def tables(self, key: str) -> list[Section]:
        """The tables headed ``[[key]]``."""
        value = self.values.get(key, [])
        if not isinstance(value, list) or not all(isinstance(item, dict) for item in value):
            raise InputError(f"{key}: head each one [[{key}]], in double brackets")
        return [Section(item, f"{key}[{number}]") for number, item in enumerate(value)]

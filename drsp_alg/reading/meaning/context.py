"""Reading cells into trees, with the definitions that stand beside them applied."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import pairwise
from operator import is_

from drsp_alg.errors import InputError
from drsp_alg.matrices.expression import IMAGINARY_UNIT, PI, Expression
from drsp_alg.matrices.names import LETTERS, factors, key, parts
from drsp_alg.reading.meaning.ambiguity import refuse_ambiguity, refuse_lost_exponent
from drsp_alg.reading.meaning.dialect import Dialect, Style
from drsp_alg.reading.meaning.evaluation import Exact, TooLargeError
from drsp_alg.reading.meaning.grammar import Node, Rule, parse
from drsp_alg.reading.meaning.letters import PI_KEYS, UNIT_LETTERS, Letters, some_of
from drsp_alg.reading.meaning.lexicon import Kind
from drsp_alg.reading.meaning.tokens import Token, scan
from drsp_alg.reading.stages import Cell, Definition, quote

MAX_CHAIN = 32
MAX_NODES = 2**16
"""The most operations that definitions may add to the cells of one input."""

_LIBRARY_CONSTANTS = {
    key(name): value
    for spellings, value in {
        "S_Half": "1/2",
        "M_PI": "pi",
        "M_PI_2 FRAC_PI_2": "pi/2",
        "M_PI_4 FRAC_PI_4": "pi/4",
        "M_SQRT2 SQRT2 SQRT_2": "sqrt(2)",
        "M_SQRT1_2 SQRT1_2 FRAC_1_SQRT_2": "1/sqrt(2)",
    }.items()
    for name in spellings.split()
}
_CONSTANTS = dict.fromkeys(UNIT_LETTERS, IMAGINARY_UNIT) | dict.fromkeys(PI_KEYS, PI)
_LIST = re.compile(r"(?s)(?:[\w.]+\()?\[(.*)\]\)?(?:\.')?")
_INDEX_PATTERNS = [*"ijklmn", "ij", "jk", "kl", "mn", "i,j", "j,k", "k,l", "m,n"]
_NO_VALUE = re.compile(r"(?i)rand|^(?:input|none|null|nil|nan|true|false|const|constant)$")


class DefinitionError(InputError):
    """A name cannot be given a value, and cannot stay free either."""


@contextmanager
def blaming(cell: Cell) -> Iterator[None]:
    """An error in this block names the line of `cell`."""
    try:
        yield
    except InputError as error:
        raise cell.stripped().fault(str(error)) from None


def _parsed(tokens: list[Token], text: str, dialect: Dialect) -> Node:
    settled = dialect.settled(tokens)
    refuse_lost_exponent(settled)
    return refuse_ambiguity(parse(settled, text))


def _defined_name(definition: Definition) -> str | None:
    tokens = scan(definition.name.text.strip())
    if tokens and all(token.kind is Kind.NAME for token in tokens):
        return "".join(token.text for token in tokens)
    return None


def _letter_and_index(name: str) -> tuple[str, str]:
    found = factors(name)
    return found[0] if len(found) == 1 else (name, "")


def _with_indices(node: Node, values: dict[str, str]) -> Node:
    """The value of ``c_{ij}`` for one i and j."""
    if node.rule is not Rule.NAME:
        return node.holding(_with_indices(it, values) for it in node.parts) if node.parts else node
    if node.text in values and node.text not in UNIT_LETTERS:
        return node._replace(rule=Rule.NUMBER, text=values[node.text])
    index = _letter_and_index(node.text)[1]
    if not index or not set(index) <= {*values, ","}:
        return node
    index = "".join(values.get(letter, letter) for letter in index)
    return node._replace(text="".join(parts(node.text)._replace(subscript=f"_{{{index}}}")))


@dataclass
class Context:
    """The dialect and the definitions under which the cells of one input are read."""

    dialect: Dialect
    definitions: dict[str, Definition] = field(default_factory=dict)
    used: list[Cell] = field(default_factory=list)
    """The values of the definitions that were applied, or that a note speaks of."""

    _values: dict[str, tuple[Node, int] | None] = field(default_factory=dict)
    _under_way: list[str] = field(default_factory=list)
    _applied: set[str] = field(default_factory=set)
    _free: dict[str, str] = field(default_factory=dict)
    _nodes: int = 0
    _trial: Exact = field(default_factory=lambda: Exact(Letters(_CONSTANTS)))
    """Finds out whether a definition has an exact value."""

    @classmethod
    def of(
        cls,
        cells: Iterable[list[Token]],
        style: Style,
        definitions: Sequence[Definition],
        known: Collection[str] = (),
    ) -> "Context":
        """The context of these cells."""
        named = [(_defined_name(definition), definition) for definition in definitions]
        by_key = {key(name): it for name, it in named if name and key(name) not in PI_KEYS}
        return cls(Dialect.of(cells, style, {*by_key, *known}), by_key)

    def written(self, tokens: list[Token], text: str) -> Node:
        """The tree of a cell, as it is written."""
        return _parsed(tokens, text, self.dialect)

    def tree(self, tokens: list[Token], text: str) -> Node:
        """The tree of a cell, with the definition of each name under it."""
        return self.applied(self.written(tokens, text))

    def value(self, text: str, letters: Letters) -> Expression:
        """The exact value of one more text."""
        return Exact(letters).value(self.applied(self.beside(text.strip())))

    def notes(self) -> list[str]:
        """What was applied, and what could not be."""
        notes = [
            f"applied the definition{'s' * (len(self._applied) > 1)} of {some_of(self._applied)}"
        ]
        free = [
            f"{name} stays free, as its value {quote(value, 24)} cannot be read"
            for name, value in self._free.items()
        ]
        if len(free) > 2:
            free = [f"{some_of(self._free)} stay free, as their values cannot be read"]
        return notes * bool(self._applied) + free

    def applied(self, node: Node) -> Node:
        """The tree with the definition of each name under it."""
        if node.parts:
            parts = [self.applied(part) for part in node.parts]
            return node if all(map(is_, parts, node.parts)) else node.holding(parts)
        if node.rule is not Rule.NAME:
            return node
        name = key(node.text)
        if name not in self._values:
            value = self._look_up(node.text)
            self._values[name] = value and (value, sum(1 for _ in value.walk()))
        if (found := self._values[name]) is None:
            return node
        self._nodes += found[1]
        if self._nodes > MAX_NODES:
            raise DefinitionError(f"the definitions grow past the limit of {MAX_NODES} operations")
        return node._replace(rule=Rule.DEFINED).holding(found[:1])

    def _look_up(self, name: str) -> Node | None:
        if definition := self.definitions.get(key(name)):
            return self._value(name, definition, {})
        if text := _LIBRARY_CONSTANTS.get(key(name)):
            return _parsed(scan(text), text, Dialect(Style.CODE))
        letter, index = _letter_and_index(name) if self.definitions else (name, "")
        if name.endswith((")", "]")) and (whole := self.definitions.get(letter)):
            return self._component(name, whole)
        for pattern in _INDEX_PATTERNS if index else ():
            definition = self.definitions.get(f"{letter}_{{{pattern}}}")
            if definition and (values := _match(pattern, index)):
                return self._value(name, definition, values)
        return None

    def _component(self, name: str, whole: Definition) -> Node | None:
        """The value of ``x(1)`` or ``x[0]`` where x is set as a whole."""
        if whole.doubt:
            raise DefinitionError(whole.doubt)
        items = _list_items(whole.value.stripped())
        if not items:
            self._leave_free(whole.name.text.strip(), whole)
            return None
        letter, index = _letter_and_index(name)
        indices = {
            it[1] for it in map(_letter_and_index, self.dialect.free_names) if it[0] == letter
        }
        from_one = "0" not in indices and (name.endswith(")") or str(len(items)) in indices)
        place = int(index) - from_one if index.isdecimal() else -1
        if not 0 <= place < len(items) or not (from_one or "0" in indices):
            raise DefinitionError(
                f"it is unclear which item of {quote(whole.value.text, 24)} {name} is: "
                "write its value in its place"
            )
        self.used.append(whole.value)
        return self._value(name, whole._replace(value=items[place]), {})

    def _leave_free(self, name: str, definition: Definition) -> None:
        self._free[name] = definition.value.text
        self.used.append(definition.value)

    def _value(self, name: str, definition: Definition, indices: dict[str, str]) -> Node | None:
        if definition.doubt:
            raise DefinitionError(definition.doubt)
        try:
            written = self.beside(definition.value.text.strip())
            if written.rule is Rule.NAME and key(written.text) == key(name):
                self.used.append(definition.value)
                return None
            value = self._following_chain(name, _with_indices(written, indices), definition)
            if value.unsigned()[1].rule is not Rule.NAME:
                self._trial.value(value)
        except (DefinitionError, TooLargeError):
            raise
        except InputError:
            self._leave_free(name, definition)
            return None
        self._applied.add(name)
        self.used.append(definition.value)
        return value

    def beside(self, text: str) -> Node:
        """The tree, as written, of a text that stands beside the cells and may be no formula."""
        tokens = scan(text)
        if _LIST.fullmatch(text) or _is_prose(tokens) or any(_is_call(it, text) for it in tokens):
            raise InputError("it is not an expression")
        return _parsed(tokens, text, self.dialect.including(tokens))

    def _following_chain(self, name: str, written: Node, definition: Definition) -> Node:
        if name in self._under_way:
            cycle = " -> ".join([*self._under_way[self._under_way.index(name) :], name])
            raise DefinitionError(f"line {definition.name.line} defines {name} by itself: {cycle}")
        if len(self._under_way) >= MAX_CHAIN:
            raise DefinitionError(f"definitions rest on more than {MAX_CHAIN} others, the limit")
        self._under_way.append(name)
        try:
            return self.applied(written)
        finally:
            self._under_way.pop()


def is_word(letters: str) -> bool:
    """Are these letters a word of prose, or the name of a function, rather than a symbol?"""
    return len(letters) > 2 and letters.isalpha() and letters not in LETTERS.values()


def _is_call(token: Token, text: str) -> bool:
    """Is this ``randn(4, 1)`` or ``rand``, which may give another value each time?"""
    if token.kind is not Kind.NAME:
        return False
    called = re.search(r"([A-Za-z]+)[0-9]*\(.+\)$", text[token.start : token.end])
    return bool((called and is_word(called[1])) or _NO_VALUE.search(token.text))


def _is_prose(tokens: list[Token]) -> bool:
    return any(
        first.kind is second.kind is Kind.NAME and first.end < second.start
        for first, second in pairwise(tokens)
        if is_word(first.text) or is_word(second.text)
    )


def _match(pattern: str, index: str) -> dict[str, str] | None:
    """The value of each letter where the index ``12`` stands for ``ij``."""
    letters = pattern.replace(",", "")
    values = [index] if len(letters) == 1 else index.split(",") if "," in index else list(index)
    if len(values) != len(letters) or not all(map(str.isdecimal, values)):
        return None
    return dict(zip(letters, values, strict=True))


def _list_items(value: Cell) -> list[Cell]:
    """The items of ``[p q]`` or ``[p, q]``. There are none if the value is no such list."""
    if not (listed := _LIST.fullmatch(value.text)):
        return []
    inside = value.part(*listed.span(1))
    separator = ",;" if re.search("[,;]", inside.text) else r"\s"
    items = re.finditer(rf"(?:\([^()]*\)|[^{separator}])+", inside.text)
    return [inside.part(*item.span()) for item in items]

"""What the names of one input stand for: the imaginary unit, pi, a real or a complex symbol."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from drsp_alg.errors import InputError
from drsp_alg.matrices.expression import IMAGINARY_UNIT, PI, Expression
from drsp_alg.matrices.names import key, natural_order
from drsp_alg.reading.meaning.evaluation import ANGLE_FUNCTIONS, is_phase
from drsp_alg.reading.meaning.grammar import Node, Rule
from drsp_alg.reading.stages import quote

UNIT_LETTERS = "i", "j", "I", "im"
PI_KEYS = "pi", "Pi", "PI"

_CONJUGATING = "conj", "re", "im"
_LISTED = 6


def listing(names: Collection[str], noun: str) -> str:
    """A count with its names, such as ``8 real symbols a0, a1, ..., a7``."""
    return f"{len(names)} {noun}{'s' * (len(names) != 1)} {some_of(names)}".rstrip()


def some_of(names: Collection[str]) -> str:
    """The names in order, or the first and last of many. A list is taken to be in order."""
    ordered = names if isinstance(names, list) else sorted(names, key=natural_order)
    return ", ".join(ordered if len(ordered) <= _LISTED else [*ordered[:2], "...", ordered[-1]])


def describe(values: Collection[Expression]) -> list[str]:
    """Notes on the symbols and numbers in some values."""
    variables = {variable for value in values for variable in value.variables}
    complex_names = {variable.name for variable in variables if variable.is_complex}
    real_names = {name for value in values for name in value.names} - complex_names
    notes = []
    if complex_names:
        notes.append(listing(complex_names, "complex symbol") + " (--real)")
    if real_names:
        notes.append(listing(real_names, "real symbol"))
    if any(value and not value.names for value in values):
        notes.append("numbers stand for themselves")
    return notes


@dataclass
class Spellings:
    """The spelling under which each symbol first appeared."""

    first: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def __call__(self, name: str) -> str:
        first = self.first.setdefault(key(name), name)
        if first != name and not self.notes:
            self.notes.append(f"{first} and {name} are one symbol")
        return first


@dataclass
class Usage:
    """How some trees use their names. Every set holds keys."""

    alone: set[str] = field(default_factory=set)
    """The names that make up a whole entry, at most negated or conjugated."""
    inside: set[str] = field(default_factory=set)
    """The names in larger entries."""
    angles: set[str] = field(default_factory=set)
    conjugated: set[str] = field(default_factory=set)
    real_parts: set[str] = field(default_factory=set)
    """The names that only make sense as real: a and b where z = a + ib, or p in sqrt(p)."""

    @classmethod
    def of(cls, trees: Iterable[Node]) -> "Usage":
        """Survey the entries of one input."""
        usage = cls()
        for tree in trees:
            core = tree.unsigned()[1]
            while core.rule is Rule.CALL and core.text == "conj":
                core = core.parts[0].unsigned()[1]
            usage._visit(tree, [usage.alone if core.rule is Rule.NAME else usage.inside])
        return usage

    def _visit(self, node: Node, roles: list[set[str]]) -> None:
        parts = node.parts
        if node.rule is Rule.NAME:
            for role in roles:
                role.add(key(node.text))
        elif is_phase(node) or (node.rule is Rule.CALL and node.text in ANGLE_FUNCTIONS):
            parts, roles = parts[-1:], [roles[0], self.angles]
        elif node.rule is Rule.CALL and node.text in _CONJUGATING:
            roles = [*roles, self.conjugated]
        elif _has_real_parts(node):
            roles = [roles[0], self.real_parts]
        for part in parts:
            self._visit(part, roles)

    @property
    def names(self) -> set[str]:
        """Every name that is used."""
        return self.alone | self.inside

    def continues_alphabet(self, letter: str) -> bool:
        """Are the two letters before this one symbols, as g and h are before i?"""
        return len(letter) == 1 and {chr(ord(letter) - 1), chr(ord(letter) - 2)} <= self.names

    def imaginary_unit(self, told: str | None) -> str | None:
        """An i, j or I is the imaginary unit if it never stands alone, or is the only letter."""
        if told is not None:
            return None if told == "none" else told
        others = self.names - self.angles - {*PI_KEYS}
        if len(self.names) == 1 and self.names <= {*UNIT_LETTERS}:
            return min(self.names)
        letters = [letter for letter in UNIT_LETTERS if letter in self.inside]
        if "re" in self.names and "im" in letters:
            letters.remove("im")
        if not letters:
            return None
        letter = letters[0]
        is_symbol = letter in self.alone and letter not in self.angles and others != {letter}
        if len(letters) > 1 or is_symbol or self.continues_alphabet(letter):
            raise InputError(
                f"{letter} could be a symbol or the imaginary unit: "
                f"say which with --imaginary none or --imaginary {letter}"
            )
        return letter


def _has_real_parts(node: Node) -> bool:
    if node.rule is Rule.DEFINED:
        value = node.bare()
        return value.rule is Rule.SUM and not {*UNIT_LETTERS}.isdisjoint(value.names())
    if node.rule is Rule.CALL and node.text == "sqrt":
        return all(it.text not in (*_CONJUGATING, "abs", "abs2") for it in node.walk())
    return node.rule is Rule.CALL and node.text in ("complex", "polar")


@dataclass(frozen=True)
class Letters:
    """The meaning of every name. `constants` and `complex` go by key."""

    constants: dict[str, Expression]
    complex: Collection[str] = ()
    spellings: Spellings = field(default_factory=Spellings)

    @classmethod
    def inferred(cls, usage: Usage, units: Iterable[str], real: Iterable[str] | None) -> "Letters":
        """Symbols are real until one is conjugated, or until the `real` ones are named."""
        constants = dict.fromkeys(units, IMAGINARY_UNIT)
        constants |= {name: PI for name in PI_KEYS if name in usage.angles}
        declared = {key(name) for name in real or ()}
        if unknown := declared - usage.names:
            raise InputError(f"--real names {quote(min(unknown))}, which is not in the matrix")
        symbols = usage.names - usage.angles - declared - constants.keys()
        if real is None and symbols.isdisjoint(usage.conjugated):
            return cls(constants)
        return cls(constants, symbols - (usage.real_parts - usage.conjugated))

    def __call__(self, name: str) -> Expression:
        if (constant := self.constants.get(key(name))) is not None:
            return constant
        return Expression.symbol(self.spellings(name), is_complex=key(name) in self.complex)

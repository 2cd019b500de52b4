"""What a text says about the symbols that were left free, and that was not applied.

A matrix that is orthogonal for all values is so for tied ones too. But one that fails for free
symbols may hold for those that the text allows, so a tie stands in the way of a no.
"""

import re
from collections.abc import Collection, Iterator
from enum import IntEnum, auto
from itertools import combinations, permutations
from typing import NamedTuple

from drsp_alg.matrices.calls import calls, function_of
from drsp_alg.matrices.names import LETTERS
from drsp_alg.reading.stages import quote
from drsp_alg.reading.text.assignments import mentions, spelling, stem


class Said(NamedTuple):
    """An equation that was not applied, or with no `right` side the name of a function."""

    left: str
    right: str
    line: int

    def __str__(self) -> str:
        written = f"{self.left} = {self.right.strip(' ,')}".replace('"', "")
        what = quote(written) if self.right else f"the function {self.left}"
        return f"{what} on line {self.line}"


class Reach(IntEnum):
    """How much of a failure a tie could account for."""

    NORMS = auto()
    """It only normalises the symbols, so its effect can be tried."""
    VALUES = auto()
    """It restricts their values. That cannot make up for one wrong sign in a sound matrix."""
    SIGNS = auto()
    """It changes what the entries say."""


class Tie(NamedTuple):
    """Words for what ties the symbols."""

    what: str
    reach: Reach = Reach.VALUES


_COMPARED = 64
_GREEK = frozenset(LETTERS.values())
_DECLARES = re.compile(r"(?i)sym(?:bol)?s?\(|\bvar\(")
_FACTOR = r"([^\W\d_](?:_?\d|_\\[a-z]++|_\{\w++\})?)"
_TWO_NAMES = re.compile(rf"(?:\w\w+_)?{_FACTOR} ?{_FACTOR}")
_IS_FREE = re.compile(
    r"(?i)rand|rng|normal\(|uniform|gauss|input|read|load|scan|argv"
    r"|(?:qam|psk)mod|modulate|unbind|split|(?:move|roll)axis|tolist|array\(|tensor\("
    r"|\b(?:deal|tuple|list|map|unpack|num2cell|flatten|ravel|reshape|squeeze|parts)\("
)
_MATHEMATICS = re.compile(
    r"(?i)(?<![a-z])(?:(?:cos|sin)(?!gle|k|t\b)|tan|exp(?![a-z]{2})|sqrt|sign(?!al)|sgn|cross|outer"
    r"|dot(?!s)|kron|polar|rect\b|ortho|unitary|root|cyclo|pi\b|pm\b|mp\b|if\b)|[π±?^]|\*\*|\A[A-Z]\(\d+\)"
)
_NORM = re.compile(r"(?i)norm(?!al\()|unit|hypot|sqrt|length|magnitude")
_FUNCTION = re.compile(r"@|lambda\b.*:|function\b|.*[)\w] *(?:=>|-> )")
_WORKED_OUT = re.compile(r"[\w\]]\(|\\[a-z]{2}|[\w)] *[*/]|\A\s*-")
_OPERAND = re.compile(
    r"(?<![\w.\\])\\?[^\W\d][\w.]*+(?:\[[^\[\]]*+\]|\([-+\w:, ]++\)(?=[,)]))?+(?!\()"
)
_NAMES = re.compile(r"[\[(]?(?:\\?[^\W\d][\w.{}\\]*+(?:[\[(][\w:, ]*+[\])])?[, ]*+)++[\])]?")
_ROOT = re.compile(r"(?i)roots?[ -]of[ -]unity|cyclotomic|primitive[ _]root")
_NAMES_OF_A_ROOT = {"w", "W", "q", "z", "omega", "zeta", "xi", "epsilon", "eta"}
_NORMALISES = re.compile(
    r"(?i)(?<![a-z])(?:cos|sin)(?:e|ine)?[sfd]?(?![a-z])|sin_?cos|normali[sz]ed?\w*\(|norm\(|assume\("
    r"|assert.*\b1\b|\\sum[^=$]*= *1"
)
_RESTRICTS = re.compile(
    r"(\\?\w[\w{}]{0,12}+)\$? *+(?:(?:\\in|in|∈) *+(?:U\(1\)|\\mathbb ?\{?[ZN]|[ℤℕ]|"
    r"\\?[{(\[][-+]?1, *[-+]?1\\?[})\]])"
    r"|(?:is|are) (?:an? |the )?(?:phase factor|unimodular|sign\b|normali[sz](?:ation|ing)))"
)
_CONVENTION = re.compile(
    r"(?i)(?<!sign )(?<![-−] )\b(?:denot|stand|represent|mean|indicat)\w* (?:for |an? |the )*"
    r"\$?(?:[-−]\w\b|negat|minus)"
)


def _ties_by_itself(said: Said, symbols: set[str]) -> bool:
    """Is it a relation, a function, a piece of mathematics, or a formula in other symbols?"""
    if not said.right or _FUNCTION.match(said.right):
        return True
    if not _NAMES.fullmatch(said.left):
        return _operands(said) <= symbols and not mentions(said.left) <= {*"ijk"}
    is_tuple = "," in re.sub(r"\w[\[(].*?[\])]", "", said.left)
    is_formula = _uses(said, symbols) or (is_tuple and re.search(r"[(*]", said.right))
    unscaled = re.sub(r"(?<=\)) */ *[\w.]*sqrt\(\d+\)\Z", "", said.right)
    return bool(is_formula or _MATHEMATICS.search(unscaled))


def _operands(said: Said) -> set[str]:
    names = (it for it in _OPERAND.findall(said.right) if not re.search(r"(?i)\bpi\Z|π", it))
    return set(map(spelling, names)) - mentions(said.left)


def _uses(said: Said, symbols: set[str]) -> bool:
    """Is it worked out from other symbols of the matrix, or a copy of them?"""
    is_prose = re.search(r"[A-Za-z]{2} +\w|\w +[A-Za-z]{2}", said.right)
    return not is_prose and bool((mentions(said.right) - mentions(said.left)) & symbols)


def _is_free(said: Said, symbols: set[str]) -> bool:
    """Is it drawn at random, read in or declared, and not made into anything special?"""
    is_special = _uses(said, symbols) or re.search(r"(?:exp|cos|sin)\(|ortho|unitary", said.right)
    return bool(_DECLARES.search(said.right) or (_IS_FREE.search(said.right) and not is_special))


def _in_equations(said: list[Said], symbols: set[str]) -> Iterator[Tie]:
    said = [each for each in said if not _is_free(each, symbols)]
    for each in said:
        is_norm = each.right.strip(" .,)") == "1" and not _NAMES.fullmatch(each.left)
        is_norm &= not re.fullmatch(r"\|\\?\w+_\w\|", each.left)  # the modulus of each one
        # The components of a unit quaternion, as in w = cos(t/2).
        is_norm |= each.left[:1] in "wxyzq" and bool(re.search(r"(?:cos|sin).*/ ?2", each.right))
        if is_norm or (_NORM.search(each.right) and mentions(each.right) & mentions(each.left)):
            yield Tie(str(each), Reach.NORMS)
        elif _ties_by_itself(each, symbols):
            yield Tie(str(each))
        elif _NORM.search(each.right):
            yield Tie(str(each), Reach.NORMS)
    # Two functions of one argument, as in c = f(t) and s = g(t).
    formulas = [each for each in said[:_COMPARED] if _WORKED_OUT.search(each.right)]
    for first, second in permutations(formulas, 2):
        is_other = spelling(first.left) != spelling(second.left)
        is_item = stem(first.right) == stem(second.right)
        if is_other and not is_item and set() < _operands(first) <= _operands(second):
            yield Tie(f"{first} with {second}")


def _glued(names: Collection[str]) -> list[str]:
    """The names that look like products of a few others, as ac, ad, bc and bd do."""
    pairs = {name: pair.groups() for name in names if (pair := _TWO_NAMES.fullmatch(name))}
    firsts, seconds = ({pair[k] for pair in pairs.values()} for k in (0, 1))
    letters = firsts | seconds
    are_few = 2 < len(letters) <= len(pairs) or any({*it} <= {*names} for it in pairs.values())
    # The il of the octonions is a unit, cb is a cosine, and px is a component.
    are_components = seconds <= {*"wxyz"} and firsts.isdisjoint("wxyz")
    are_names = letters <= {*"ijklmIJKLE"} or firsts <= {*"cs"} or are_components
    return list(pairs) if are_few and not are_names else []


def _in_names(names: Collection[str]) -> Iterator[Tie]:
    """A name can say that it is no free symbol, as INV_SQRT2 does, or sq(x) beside x."""
    for name in _glued(names)[:1]:
        yield Tie(f"{name}, if it is a product without its *,")
    for name in names:
        is_power = re.fullmatch(r"(?:w|ω|omega)2", name) and f"{name[:-1]}1" not in names
        if is_power or re.search(r"(?i)sqrt|root_?\d|(?:cos|sin).*(?:cos|sin)", name):
            yield Tie(f"the value of {name}")
        elif re.match(r"(?i)cos", name):
            yield Tie(f"the value of {name}", Reach.NORMS)
    called = [(function_of(it) or "", it.partition("(")[2][:-1]) for it in calls(names)]
    words = [it for it in called if re.match("[A-Za-z]{2}", it[0]) and it[0] not in _GREEK]
    for function, argument in words:
        if argument in names:
            yield Tie(f"the function {function}")
    for (function, argument), (other, its) in combinations(words[:_COMPARED], 2):
        if argument == its and function.rstrip("0123456789") != other.rstrip("0123456789"):
            yield Tie(f"the function {function}")


def _sets_a_free_angle(said: Said, angles: set[str], symbols: set[str]) -> bool:
    """An angle that is worked out from other data, or set for an example, may be any angle."""
    sets_angles = _NAMES.fullmatch(said.left) and mentions(said.left) & angles
    return bool(sets_angles) and ("=" in said.right or _operands(said).isdisjoint(symbols))


def find_ties(
    said: list[Said], names: Collection[str], angles: Collection[str], text: str
) -> Iterator[Tie]:
    """The ties among the symbols of these `names`. `text` is what was passed over."""
    symbols = {spelling(it) for name in names for it in (name, stem(name))}
    turning = {spelling(it) for name in angles for it in (name, stem(name))}
    said = [each for each in said if not _sets_a_free_angle(each, turning, symbols)]
    yield from _in_equations(said, symbols)
    yield from _in_names(names)
    if symbols & {*map(spelling, _NAMES_OF_A_ROOT)} and (root := _ROOT.search(text)):
        yield Tie(quote(root[0]))
    for match in _RESTRICTS.finditer(text):
        if spelling(match[1]) in symbols:
            yield Tie(quote(match[0]))
    if convention := _CONVENTION.search(text):
        yield Tie(quote(text[max(0, convention.start() - 12) : convention.end()]), Reach.SIGNS)
    is_marked = any(len(it) > 1 and (it[:-1] in names or "\u0303" in it) for it in names)
    if is_marked and (word := re.search(r"(?:denotes|are|is|=) [a-z ]{0,15}conjugat\w+", text)):
        yield Tie(quote(word[0]))
    are_cosines = {"c", "s"} <= {name[0].lower() for name in names}
    for line in text.split("\n"):
        if hint := _NORMALISES.search(line):
            reach = Reach.VALUES if are_cosines and "cos" in hint[0] else Reach.NORMS
            yield Tie(quote(line[max(0, hint.start() - 15) :]), reach)

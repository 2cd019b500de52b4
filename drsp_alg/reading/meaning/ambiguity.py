"""Trees that the grammar allows, but that two readers would take in two ways."""

import re
from itertools import pairwise

from drsp_alg.errors import InputError
from drsp_alg.matrices.calls import UNKNOWN_FUNCTION
from drsp_alg.matrices.names import LETTERS, key
from drsp_alg.reading.meaning.evaluation import ANGLE_FUNCTIONS
from drsp_alg.reading.meaning.grammar import Node, Rule
from drsp_alg.reading.meaning.tokens import Token

_UNITS = {"i", "j", "I", "J"}
_CONSTANTS = {*_UNITS, "pi", "Pi", "PI", "e", "E"}
_CAST = re.compile(r"T\([0-9]\)")


def _written(factor: Node) -> Node:
    """The factor without the sign of multiplication before it."""
    return factor.parts[0] if factor.rule in (Rule.BESIDE, Rule.TIMES) else factor


def _has_symbol(node: Node) -> bool:
    return any(key(name) not in _CONSTANTS for name in node.names())


def _bare_angle(node: Node) -> Node | None:
    """The angle of ``\\cos t`` or ``\\cos^2 t``, whose end no bracket marks."""
    call = node.parts[0] if node.rule is Rule.POWER and node.end == node.parts[0].end else node
    is_prefix = call.rule is Rule.CALL and call.end == call.parts[0].end
    if is_prefix and call.text in ANGLE_FUNCTIONS and call.parts[0].rule is not Rule.GROUP:
        return call.parts[0]
    return None


def _check_after_angle(angle: Node, factor: Node) -> None:
    if factor.rule is Rule.INVERSE:
        raise InputError("it is unclear whether the / divides the angle: use brackets")
    following = _written(factor)
    if factor.rule is Rule.TIMES or following.rule in (Rule.CALL, Rule.POWER):
        return
    is_glued = following.rule is Rule.NAME and angle.end == following.start
    is_multiple = is_glued and angle.factors()[-1].text.isalpha() and angle.text.isascii()
    may_be_angle = following.text == "t" or (is_multiple and following.text not in _UNITS)
    is_incomplete = angle.text in _UNITS or (_has_symbol(following) and not _has_symbol(angle))
    if may_be_angle or is_incomplete:
        raise InputError("it is unclear where the angle ends: use brackets")


def _may_be_function(name: str) -> bool:
    """A word such as ``lerp``, ``arm_cos_f32`` or ``sin16``, unlike ``theta1`` or ``a_max``."""
    numbered = re.fullmatch(r"([A-Za-z]{3,})[0-9]+", name)
    return bool(
        re.fullmatch(r"[A-Za-z]{3,}|[A-Za-z]{2,}_[A-Za-z_]{3}\w*", name)
        or (numbered and numbered[1] not in LETTERS.values())
        or UNKNOWN_FUNCTION.fullmatch(name)
    )


def _check_beside(before: Node, factor: Node) -> None:
    """Two factors with no sign of multiplication between them."""
    first = factor.parts[0] if factor.rule is Rule.POWER else factor
    if first.rule is Rule.NUMBER:
        if before.rule is Rule.NUMBER:
            raise InputError("a separator is missing between two numbers")
        raise InputError("a number follows a factor: a separator or a _ is missing")
    if before.rule is Rule.INVERSE:
        if _has_symbol(before) or set(factor.names()) <= _UNITS:
            raise InputError(
                "it is ambiguous how much stands under the /: use brackets, as in (1/2)*i or 1/(2i)"
            )
    elif before.rule is Rule.POWER:
        exponent = before.parts[1]
        is_bare = exponent.end == exponent.unsigned()[1].end
        if is_bare and exponent.unsigned()[1].rule is Rule.NAME:
            raise InputError("it is ambiguous where the exponent ends: use brackets")
    elif before.rule is Rule.NAME and factor.rule is Rule.GROUP and factor.text in "([":
        is_glued = before.end == factor.start
        if is_glued and _may_be_function(before.text):
            raise InputError(f"{before.text} is not a known function")


def refuse_lost_exponent(tokens: list[Token]) -> None:
    """A PDF gives e^{-iθ} as e-iθ."""
    for place, token in enumerate(tokens):
        if token.text == "e":
            run = tokens[place : place + 4]
            gaps = (" " * (before.end < it.start) + it.text for before, it in pairwise(run))
            if re.match("-?[ij][α-ω]", "".join(gaps)):
                raise InputError("a phase has lost its exponent: write e^{i...}")


def refuse_ambiguity(tree: Node) -> Node:
    """The tree, if it has one meaning."""
    for product in (node for node in tree.walk() if node.rule is Rule.PRODUCT):
        if _CAST.fullmatch(cast := product.parts[0].text):
            raise InputError(f"{cast} could be a number or a symbol: write {cast[2]} or T{cast[2]}")
        for before, factor in pairwise(product.parts):
            if factor.has_ket:
                continue
            if angle := _bare_angle(_written(before)):
                _check_after_angle(angle, factor)
            if factor.rule is Rule.BESIDE:
                _check_beside(_written(before), factor.parts[0])
    return tree

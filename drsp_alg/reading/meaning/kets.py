"""A tree that holds kets, multiplied out into one term for each product of kets."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from drsp_alg.errors import InputError
from drsp_alg.matrices.state import MAX_QUBITS, check_family
from drsp_alg.reading.meaning.evaluation import Arithmetic, Value
from drsp_alg.reading.meaning.grammar import Node, Rule, joined
from drsp_alg.reading.stages import Span

MAX_KET_TERMS = 2**18

Digits = tuple[int, ...]


class Term(NamedTuple):
    """`sign` times `factors` times some kets side by side, under their `subscripts`.

    `place` is where the sign and the coefficient stand, just before the kets.
    """

    labels: tuple[str, ...]
    subscripts: str = ""
    sign: int = 1
    factors: tuple[Node, ...] = ()
    place: Span | None = None


def _product(terms: Sequence[Term]) -> Term:
    places = [term.place for term in terms if term.place]
    return Term(
        tuple([label for term in terms for label in term.labels]),
        "".join([term.subscripts for term in terms]),
        prod([term.sign for term in terms]),
        tuple([factor for term in terms for factor in term.factors]),
        places[0] if len(places) == 1 else None,
    )


def _require_room(terms: int, kets: int = 1) -> None:
    if terms > MAX_KET_TERMS or terms * kets > 16 * MAX_KET_TERMS:
        raise InputError(f"the family is too large: the sum expands past {MAX_KET_TERMS} terms")


def _multiplied(sums: list[list[Term]]) -> list[Term]:
    _require_room(prod(map(len, sums)), sum(len(it[0].labels) + len(it[0].factors) for it in sums))
    return [_product(choice) for choice in product(*sums)]


def _coefficient_place(term: Node) -> Span:
    core = term.parts[0] if term.rule is Rule.SIGNED else term
    end = term.start + (core is not term)
    for factor in core.factors():
        if factor.has_ket:
            break
        end = factor.end
    return Span(term.start, end)


def _usual_term(term: Node) -> Term | None:
    """A term that is a coefficient and then one ket, and so has nothing to multiply out."""
    core = term.parts[0] if term.rule is Rule.SIGNED else term
    if core.rule is not Rule.PRODUCT:
        return None
    factors, last = core.parts[:-1], core.parts[-1]
    ket = last.parts[0] if last.rule is Rule.BESIDE else last
    if ket.rule is not Rule.KET or not ket.text.strip(",") or any(it.has_ket for it in factors):
        return None
    sign = -1 if term.text == "-" else 1
    return Term((ket.text,), "", sign, factors, Span(term.start, factors[-1].end))


def expanded(tree: Node) -> list[Term]:
    """The terms of a sum of kets, in the order of the text. Like terms are not yet added."""
    terms: list[Term] = []
    for part in tree.terms():
        if not part.has_ket:
            raise InputError(
                "a number is added to a ket; bracket a complex coefficient, as in (0.6+0.8i)|0>"
            )
        if usual := _usual_term(part):
            terms.append(usual)
        elif len(found := _expanded_term(part)) == 1:
            terms.append(Term(*found[0][:-1], _coefficient_place(part)))
        else:
            terms += found
            _require_room(len(terms))
    return terms


def _expanded_term(node: Node) -> list[Term]:
    if not node.has_ket:
        return [Term((), factors=(node,))]
    match node.rule:
        case Rule.KET:
            if not node.text.strip(","):
                raise InputError("a ket is empty")
            return [Term((node.text,))]
        case Rule.SIGNED if node.text == "-":
            return [term._replace(sign=-term.sign) for term in _expanded_term(node.parts[0])]
        case Rule.SIGNED | Rule.BESIDE | Rule.TIMES:
            return _expanded_term(node.parts[0])
        case Rule.PRODUCT:
            return _multiplied([_expanded_term(factor) for factor in node.parts])
        case Rule.FRACTION:
            divisor = joined(Rule.INVERSE, [node.parts[1]])
            return _multiplied([expanded(node.parts[0]), _expanded_term(divisor)])
        case Rule.COPIES if int(node.text):
            return _multiplied([expanded(node.parts[0])] * int(node.text))
        case Rule.SUBSCRIPTED:
            subscripts = particle_name(node.text)
            terms = _expanded_term(node.parts[0])
            return [term._replace(subscripts=term.subscripts or subscripts) for term in terms]
        case Rule.GROUP if len(node.parts) == 1:
            return expanded(node.parts[0])
    raise InputError("a ket stands where a number is needed")


def particle_name(written: str) -> str:
    """One spelling for ``A1``, ``A_1`` and ``A_{1}``."""
    return re.sub(r"[\s_{},]", "", written)


def require_same_subscripts(terms: Iterable[Term]) -> None:
    """Kets can be compared only if they list their particles in one order."""
    if len({term.subscripts for term in terms} - {""}) > 1:
        raise InputError("the kets differ in their subscripts: write the particles in one order")


def _sites(term: Term, dimension: int) -> list[str]:
    """What each particle holds. Past dimension 10, only a comma tells two particles apart."""
    if dimension > 10:
        sites = [site for label in term.labels for site in label.split(",")]
    else:
        sites = list("".join(term.labels).replace(",", ""))
    if len(sites) > MAX_QUBITS:
        raise InputError(f"a ket has {len(sites)} qubits; the limit is {MAX_QUBITS}")
    allowed = {*map(str, range(dimension)), *("+-" if dimension == 2 else "")}
    if not allowed.issuperset(sites):
        digits = "0s and 1s, such as |0110>" if dimension == 2 else f"digits below {dimension}"
        raise InputError(
            f"cannot read |{','.join(term.labels):.24}>: a ket is a string of {digits}"
        )
    return sites


def _in_order(sites: list[str], subscripts: str, particles: Sequence[str]) -> list[str]:
    names = [particle_name(particle) for particle in particles]
    written = re.findall("|".join(map(re.escape, sorted(names, key=len, reverse=True))), subscripts)
    if (
        "".join(written) != subscripts
        or sorted(written) != sorted(names)
        or len(sites) != len(names)
    ):
        raise InputError(
            f"the subscripts {subscripts} of a ket must name each of {', '.join(particles)} once"
        )
    return [sites[written.index(name)] for name in names]


def _basis_states(sites: list[str]) -> list[tuple[Digits, int]]:
    """The basis states of a ket, each with its sign; |+> and |-> hold two."""
    check_family(2 ** sum(site in "+-" for site in sites))
    states = product(*((0, 1) if site in "+-" else (int(site),) for site in sites))
    minus = [place for place, site in enumerate(sites) if site == "-"]
    return [(digits, (-1) ** sum(digits[place] for place in minus)) for digits in states]


def contributions(
    tree: Node, arithmetic: Arithmetic[Value], dimension: int = 2, on: Sequence[str] = ()
) -> dict[Digits, list[Value]]:
    """What each term of a sum of kets adds to the amplitude of each basis state.

    With `on`, kets that carry subscripts are put in the order of those particles.
    """
    terms = expanded(tree)
    if not on:
        require_same_subscripts(terms)
    value = _remembering(arithmetic)
    found: defaultdict[Digits, list[Value]] = defaultdict(list)
    first, count = _sites(terms[0], dimension), 0
    for term in terms:
        sites = _sites(term, dimension)
        if len(sites) != len(first):
            one, other = (f"|{''.join(it):.64}> has {len(it)}" for it in (first, sites))
            kind = "qubits" if dimension == 2 else "particles"
            raise InputError(
                f"every ket must have the same number of {kind}, but {one} and {other}"
            )
        if on and term.subscripts:
            sites = _in_order(sites, term.subscripts, on)
        coefficient = value(term.factors) if term.sign > 0 else -value(term.factors)
        halves = sites.count("+") + sites.count("-")
        if not halves:
            found[tuple(map(int, sites))].append(coefficient)
            continue
        states = _basis_states(sites)
        _require_room(count := count + len(states))
        scale = arithmetic.apply("sqrt", arithmetic.number(str(len(states))))
        coefficient = arithmetic.over(coefficient, scale)
        for digits, sign in states:
            found[digits].append(coefficient if sign > 0 else -coefficient)
    return found


def _remembering(arithmetic: Arithmetic[Value]) -> Callable[[tuple[Node, ...]], Value]:
    """The product of some factors. One that many terms share is worked out once."""
    known: dict[int, Value] = {}

    def value(factors: tuple[Node, ...]) -> Value:
        result = arithmetic.number("1")
        for factor in factors:
            if id(factor) not in known:
                known[id(factor)] = arithmetic.product([factor])
            result = arithmetic.times(result, known[id(factor)])
        return result

    return value

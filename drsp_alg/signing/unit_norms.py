"""Equations that authors take for granted, under which a failed matrix would pass.

The usual ones all say that a group of symbols has norm 1. A pair c^2 + s^2 = 1 is such a group,
and so is one complex symbol of modulus 1. One real symbol is not: that would fix its value.
Under square roots, the symbols are probabilities, and it is their sum that is 1.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from fractions import Fraction
from itertools import chain, islice
from math import sqrt
from random import Random

from drsp_alg.errors import InputError
from drsp_alg.matrices.algebra.monomials import unpaired
from drsp_alg.matrices.defects import Defects, cheapest_method
from drsp_alg.matrices.domain import Domain
from drsp_alg.matrices.expression import ONE, Expression
from drsp_alg.matrices.gram import Gram
from drsp_alg.matrices.matrix import ZERO
from drsp_alg.matrices.names import key, natural_order
from drsp_alg.matrices.of_numbers import with_numbers
from drsp_alg.signing.given import names_of

MAX_SYMBOLS = 256

_ALL_GROUPINGS = 6
"""Up to this many symbols, every way to group some of them is tried."""

_ALL_PAIRINGS = 10
_DEFECTS_SCREENED = 6
_MAX_TERMS_EVALUATED = 2**15
_MAX_VERIFIED = 8
_MAX_STEPS = 2**37
_NEGLIGIBLE = 1e-9

Group = tuple[tuple[str, Fraction], ...]
"""Symbols with weights. The equation says that their weighted squared moduli add up to 1."""

Grouping = frozenset[Group]


def _grouping(groups: Iterable[Iterable[str]]) -> Grouping:
    return frozenset(tuple((name, Fraction(1)) for name in sorted(group)) for group in groups)


def _grouped_by(names: Iterable[str], label: Callable[[str], Hashable]) -> list[list[str]]:
    groups = defaultdict(list)
    for name in names:
        groups[label(name)].append(name)
    return list(groups.values())


def _angle_of(name: str) -> str:
    """What is left of c_12, sin_x or cosTheta without the function; any other name is kept."""
    return re.sub(r"(?i)^(?:cos|sin|c|s)", "\0", key(name))


def _by_names(names: list[str]) -> Iterator[Grouping]:
    """All the symbols; cosines with their sines; like indices; like letters; neighbours; each."""
    yield _grouping([names])
    by_angle = _grouped_by(names, _angle_of)
    pairs = [group for group in by_angle if len(group) == 2]
    rest = [name for group in by_angle if len(group) != 2 for name in group]
    yield _grouping([*pairs, rest])
    yield _grouping([*pairs, *([name] for name in rest)])
    yield _grouping(_grouped_by(names, lambda name: key(name).partition("_")[2]))
    yield _grouping(_grouped_by(names, lambda name: re.split(r"[_.]", key(name))[0]))
    yield _grouping(names[k : k + 2] for k in range(0, len(names), 2))
    yield _grouping([name] for name in names)


def _weights(norm: Expression, wanted: Fraction) -> Group | None:
    """The group that says that a norm is `wanted`, if the norm is a weighted sum of squares."""
    weights = []
    for variables, factor in norm.coefficients(norm.names).items():
        weight = factor.rational
        if weight is None or weight <= 0:
            return None
        if not variables:
            wanted -= weight
        elif len(variables) == 2 and variables[0] == variables[1].conjugate():
            weights.append((variables[0].name, weight))
        else:
            return None
    return tuple(sorted((name, it / wanted) for name, it in weights)) if wanted > 0 else None


def _by_columns(gram: Gram, names: list[str]) -> Iterator[Grouping]:
    """Each column has the norm of a constant one, or 1; the symbols of each column, or row."""
    matrix = gram.matrix
    norms = [gram.short_entry(c, c) for c in range(matrix.shape[1])]
    wanted = next((value for norm in norms if (value := norm.rational)), Fraction(1))
    groups = [_weights(norm, wanted) for norm in set(norms) if norm.names]
    yield frozenset(group for group in groups if group)
    held = [value.names.intersection(names) for value in matrix.values()]
    for lines in matrix.symbols.T, matrix.symbols:
        entries = {frozenset(line) - {ZERO} for line in lines.tolist()}
        yield _grouping(set().union(*(held[k] for k in line)) for line in entries)


def _partitions(names: list[str], largest: int) -> Iterator[list[list[str]]]:
    """Every way to split the names into groups of at most this size."""
    if not names:
        yield []
        return
    for groups in _partitions(names[1:], largest):
        yield [[names[0]], *groups]
        for k, group in enumerate(groups):
            if len(group) < largest:
                yield [*groups[:k], [names[0], *group], *groups[k + 1 :]]


def _exhaustive(names: list[str]) -> Iterator[Grouping]:
    if len(names) <= _ALL_GROUPINGS:
        # The group that holds the empty name is the symbols that stay free.
        splits = ([it for it in groups if "" not in it] for groups in _partitions(["", *names], 7))
        yield from map(_grouping, sorted(splits, key=len))
    elif len(names) <= _ALL_PAIRINGS:
        splits = (it for it in _partitions(names, 2) if 2 * len(it) <= len(names) + 1)
        yield from map(_grouping, splits)


def _cannot_vanish(defect: Expression) -> bool:
    """Does some term stand alone once squared moduli, all that a group speaks of, are left out?"""
    if any(monomial.roots for monomial, _ in defect.terms):
        return False
    classes = Counter((unpaired(it.variables), it.phase) for it, _ in defect.terms)
    return 1 in classes.values()


def _some_defects(gram: Gram, defects: Defects) -> Iterator[Expression]:
    for c, d in defects.pairs[:_DEFECTS_SCREENED].tolist():
        yield gram.short_entry(c, d).numerator
    for c in defects.norms[:_DEFECTS_SCREENED]:
        yield (gram.short_entry(c, c) - gram.short_entry(defects.usual, defects.usual)).numerator


class _Suggester:
    """Tries groupings at random points, and then exactly."""

    def __init__(self, gram: Gram, defects: list[Expression]) -> None:
        self.gram, self.defects = gram, sorted(defects, key=lambda it: it.size)
        self.entries = gram.matrix.values()
        self.everything = sorted(names_of(gram.matrix))
        angles = {name for value in self.entries for name in value.angles}
        self.is_complex = {
            variable.name: variable.is_complex
            for value in self.entries
            for variable in value.variables
            if variable.name not in angles
        }
        self.random, self.budget = Random(0), _MAX_TERMS_EVALUATED

    def _is_proper(self, group: Group) -> bool:
        kinds = [self.is_complex.get(name) for name, _ in group]
        return None not in kinds and (len(kinds) > 1 or any(kinds))

    def _proper(self, groupings: Iterable[Grouping]) -> Iterator[Grouping]:
        """Each new grouping whose groups are disjoint, without the groups that fix a symbol."""
        seen: set[Grouping] = {frozenset()}
        for grouping in groupings:
            groups = frozenset(filter(self._is_proper, grouping))
            members = [name for group in groups for name, _ in group]
            if groups not in seen and len(set(members)) == len(members):
                seen.add(groups)
                yield groups

    def _point(self, grouping: Grouping) -> dict[str, complex]:
        def draw() -> float:
            return self.random.uniform(0.2, 0.7)

        point = {
            name: complex(draw(), draw() if self.is_complex.get(name) else 0)
            for name in self.everything
        }
        for group in sorted(grouping):
            length = sqrt(sum(weight * abs(point[name]) ** 2 for name, weight in group))
            point |= {name: point[name] / length for name, _ in group}
        return point

    def _looks_right(self, grouping: Grouping) -> bool:
        """Do the defects vanish at a point, up to rounding? A root may be unreal at a few."""
        for _ in range(4):
            point = self._point(grouping)
            try:
                return all(self._is_negligible(defect, point) for defect in self.defects)
            except InputError:
                continue
        return False

    def _is_negligible(self, defect: Expression, point: dict[str, complex]) -> bool:
        self.budget -= defect.size
        scale = sum(abs(coefficient) for _, coefficient in defect.terms)
        return self.budget > 0 and Fraction(abs(defect.evaluate(point))) / scale < _NEGLIGIBLE

    def _equation(self, group: Group) -> Expression:
        symbols = [Expression.symbol(name, is_complex=self.is_complex[name]) for name, _ in group]
        weighted = [
            symbol.conjugate() * Expression.number(weight)
            for symbol, (_, weight) in zip(symbols, group, strict=True)
        ]
        return Expression.dot(symbols, weighted) - ONE

    def _is_degenerate(self, domain: Domain) -> bool:
        """Would an entry vanish, or a symbol be fixed up to its sign, that is not so already?"""
        old = self.gram.domain
        if any(domain.vanishes(value) and not old.vanishes(value) for value in self.entries):
            return True
        return bool(old.conditions or old.equations) and bool(_fixed(domain) - _fixed(old))

    def _verified(self, grouping: Grouping) -> list[Expression] | None:
        """The same as `passing`, for the equations of some groups."""
        ordered = sorted(grouping, key=lambda group: natural_order(group[0][0]))
        return self.passing(map(self._equation, ordered))

    def passing(self, equations: Iterable[Expression]) -> list[Expression] | None:
        """The given equations and these, if the matrix passes under them."""
        given = self.gram.domain
        try:
            added = [it for it in equations if not given.vanishes(it)]
            domain = Domain([*given.equations, *added], self.entries)
            method = cheapest_method(Gram(self.gram.matrix, domain))
            if method.steps > _MAX_STEPS or method.run() or self._is_degenerate(domain):
                return None
        except InputError:  # contradictory, undecided or past a limit
            return None
        return list(domain.equations)

    def _pared(self, grouping: Grouping, holds: Callable[[Grouping], object]) -> Grouping:
        """Without the groups that are not needed."""
        for group in sorted(grouping):
            if len(grouping) > 1 and holds(grouping - {group}):
                grouping -= {group}
        return grouping

    def suggest(self) -> list[Expression] | None:
        names = sorted(self.is_complex, key=natural_order)
        usual = chain(_by_names(names), _by_columns(self.gram, names), _exhaustive(names))
        screened = filter(self._looks_right, self._proper(usual))
        for grouping in islice(screened, _MAX_VERIFIED):
            pared = self._pared(grouping, self._looks_right)
            if equations := self._verified(pared) or (
                pared != grouping and self._verified(grouping)
            ):
                return equations
        if not self.gram.equations:
            return None
        # A group may work only together with what is given, which our points do not meet.
        related = {name for equation in self.gram.equations for name in equation.names}
        free = [name for name in names if name not in related]
        unscreened = self._proper(chain(_by_names(free), _by_names(names)))
        for grouping in islice(unscreened, _MAX_VERIFIED):
            if self._verified(grouping):
                return self._verified(self._pared(grouping, self._verified))
        return None


def _fixed(domain: Domain) -> set[str]:
    """The symbols whose square is the same at three samples."""
    first, *others = (domain.sample(seed) for seed in range(3))
    return {
        name
        for name, value in first.items()
        if all(abs(point[name] ** 2 - value**2) < _NEGLIGIBLE for point in others)
    }


def _unit_norms(gram: Gram, defects: Defects) -> list[Expression] | None:
    found = []
    for defect in _some_defects(gram, defects):
        if not gram.equations and _cannot_vanish(defect):
            return None
        found.append(defect)
    return _Suggester(gram, found).suggest() if found else None


def _unit_sums(gram: Gram, defects: Defects) -> list[Expression] | None:
    """Where only norms differ and the entries are roots of probabilities: p + q = 1."""
    if len(defects.pairs) or not any(it.under_root for it in gram.domain.conditions):
        return None
    norms = dict.fromkeys(gram.short_entry(c, c) for c in [defects.usual, *defects.norms])
    sums = [norm for norm in norms if norm != ONE]
    if not all(_is_sum_of_symbols(norm) for norm in sums):
        return None
    return _Suggester(gram, []).passing(norm - ONE for norm in sums)


def _is_sum_of_symbols(value: Expression) -> bool:
    terms = [Expression((term,)) for term in value.terms]
    return value.size == len(terms) > 1 and all(term.variable for term in terms)


def holds_given(gram: Gram, defects: Defects) -> tuple[str, ...] | None:
    """Equations of the usual kinds, after any already given, under which the matrix passes."""
    matrix = gram.matrix
    if matrix.expressions is None:
        names = {name for name in matrix.names if not name.isdecimal()}
    else:
        names = {variable.name for value in matrix.expressions for variable in value.variables}
    if not 0 < len(names) <= MAX_SYMBOLS:
        return None
    try:
        if (valued := with_numbers(matrix)) is not matrix:  # as they are under --given
            gram = Gram(valued)
            defects = cheapest_method(gram).run()
        equations = _unit_norms(gram, defects) or _unit_sums(gram, defects)
    except InputError:
        return None
    return tuple(map(gram.speller.equation, equations)) if equations else None

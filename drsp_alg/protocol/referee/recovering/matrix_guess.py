"""A recovery as a matrix, found by comparing coefficients. It is a candidate until it is proved.

A map K serves if K psi is parallel to the target for all values of the hidden symbols. That is a
linear system for K, over the symbols that the receiver knows. Its solutions are scaled to keep
norms on the states that occur, and the result is completed to a unitary.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import product
from typing import TypeVar

from drsp_alg.matrices.domain import Domain
from drsp_alg.matrices.expression import IMAGINARY_UNIT, ONE, Expression
from drsp_alg.matrices.spelling import split_shown_sign
from drsp_alg.protocol.referee.protocol_parts import Digits, Factor, Gate, Ket, Particles
from drsp_alg.protocol.referee.recovering.sample_points import Probe
from drsp_alg.protocol.referee.sparse_kets import collect, difference, inner, scaled, split

Index = TypeVar("Index", bound=Hashable)
_Unknown = tuple[Digits, int]
"""The amplitude of a basis state of the target, in the image of one vector of the span."""
_Map = dict[tuple[Digits, Digits], Expression]
"""The entries of a matrix, by row and column."""

_NEGLIGIBLE = 1e-13
_SINGLES = 4
_DIVISORS = 2


class MatrixGuesser:
    """Exact linear algebra in which only the symbols outside `hidden` may appear in an answer."""

    def __init__(self, domain: Domain, hidden: Collection[str], probes: Sequence[Probe]) -> None:
        self.domain, self.hidden, self.probes = domain, hidden, probes

    def unitaries(
        self, state: Factor, target: Factor, on: Particles, states: Sequence[Digits]
    ) -> list[Gate]:
        """Candidates on the particles `on`, which are the target's and then any spare ones."""
        columns = [self._whole(column) for column in split(state, on).values()]
        span = self._orthogonal(part for column in columns for part in self._parts(column))
        wanted = self._whole(target.amplitudes)
        unknowns = [(digits, k) for digits in wanted for k in range(len(span))]
        equations = [row for column in columns for row in self._equations(column, span, wanted)]
        maps = self._orthogonal(
            collect(
                ((digits, source), value, entry.conjugate())
                for (digits, k), value in solution.items()
                for source, entry in span[k].items()
            )
            for solution in self._null_space(equations, unknowns)
        )
        spare_states = sorted({digits[len(target.on) :] for digits in states})
        choices = [maps] if maps else []
        if len(maps) > len(spare_states):  # as when a symbol takes a few values only
            choices += [[single] for single in maps[:_SINGLES]]
        partials = [self._stacked(choice, spare_states, len(span)) for choice in choices]
        return [Gate(on, self._completed(partial, span, states)) for partial in partials]

    def _tidy(self, vector: Mapping[Index, Expression]) -> dict[Index, Expression]:
        """Reduced by the constraints, and without the entries that seem to vanish."""
        reduced = {index: self.domain.simplify(entry) for index, entry in vector.items()}
        return {index: entry for index, entry in reduced.items() if not self._seems_zero(entry)}

    def _seems_zero(self, entry: Expression) -> bool:
        if entry.size <= 1:
            return not entry
        return all(abs(probe.value(entry)) < _NEGLIGIBLE for probe in self.probes)

    def _whole(self, vector: Mapping[Index, Expression]) -> dict[Index, Expression]:
        """A multiple of the vector that has no denominators, and assumes nothing."""
        common, cofactors = ONE, {ONE: ONE}
        for denominator in sorted({entry.denominator for entry in vector.values()} - {ONE}):
            ratio = common / denominator  # in lowest terms, as far as the algebra sees
            cofactors = scaled(cofactors, ratio.denominator) | {denominator: ratio.numerator}
            common *= ratio.denominator
        whole = {index: it.numerator * cofactors[it.denominator] for index, it in vector.items()}
        return self._tidy(whole)

    def _primitive(self, vector: Mapping[Index, Expression]) -> dict[Index, Expression]:
        """A multiple of the vector without denominators or a common factor."""
        # Clearing a denominator can bring in its conjugates, so more than one way is tried.
        simplest = sorted(set(vector.values()), key=_bulk)[:_DIVISORS]
        multiples = [scaled(vector, ONE / divisor) for divisor in (*simplest, ONE)]
        return min(map(self._whole, multiples), key=lambda it: sum(map(_bulk, it.values())))

    def _parts(self, vector: Mapping[Index, Expression]) -> list[dict[Index, Expression]]:
        """The vector that multiplies each monomial in the hidden symbols."""
        parts: dict[Hashable, dict[Index, Expression]] = defaultdict(dict)
        for index, entry in self._whole(vector).items():
            for monomial, coefficient in entry.separate(self.hidden).items():
                parts[monomial][index] = coefficient
        return list(parts.values())

    def _orthogonal(
        self,
        vectors: Iterable[Mapping[Index, Expression]],
        against: Sequence[Mapping[Index, Expression]] = (),
    ) -> list[dict[Index, Expression]]:
        """Gram-Schmidt without normalising: a basis of what the vectors add to `against`."""
        basis = [(dict(vector), self._length(vector)) for vector in against]
        for vector in vectors:
            rest = self._tidy(vector)
            for earlier, length in basis:
                if not earlier.keys().isdisjoint(rest) and (overlap := inner(earlier, rest)):
                    rest = self._tidy(difference(rest, scaled(earlier, overlap / length)))
            if rest:
                rest = self._primitive(rest)
                basis.append((rest, self._length(rest)))
        return [vector for vector, _ in basis[len(against) :]]

    def _length(self, vector: Mapping[Index, Expression]) -> Expression:
        """The squared norm."""
        length = inner(vector, vector)
        return min(length, self.domain.simplify(length), key=lambda form: form.size)

    def _equations(
        self, column: Ket, span: Sequence[Ket], wanted: Ket
    ) -> list[dict[_Unknown, Expression]]:
        """That the image of `column` is parallel to `wanted`, coefficient by coefficient."""
        coordinates = [inner(vector, column) for vector in span]
        equations = []
        for pivot, digits in product(self._pivots(wanted), wanted):
            if digits == pivot:
                continue
            minor = {(digits, k): wanted[pivot] * it for k, it in enumerate(coordinates)}
            minor |= {(pivot, k): -wanted[digits] * it for k, it in enumerate(coordinates)}
            equations += self._parts(self._tidy(minor))
        return equations

    def _pivots(self, wanted: Ket) -> list[Digits]:
        """Basis states of the target, one of which has an amplitude other than 0 at each probe."""
        pivots: list[Digits] = []
        for probe in self.probes:
            sizes = {digits: abs(probe.value(entry)) for digits, entry in wanted.items()}
            if all(sizes[pivot] < _NEGLIGIBLE for pivot in pivots):
                pivots.append(max(sizes, key=sizes.__getitem__))
        return pivots

    def _null_space(
        self, equations: Iterable[Mapping[_Unknown, Expression]], unknowns: Sequence[_Unknown]
    ) -> list[dict[_Unknown, Expression]]:
        solved: dict[_Unknown, dict[_Unknown, Expression]] = {}
        for equation in sorted(equations, key=len):
            row = dict(equation)
            for unknown in [it for it in row if it in solved]:
                row = difference(row, scaled(solved[unknown], row[unknown]))
            if not (row := self._tidy(row)):
                continue
            pivot = min(row, key=lambda unknown: row[unknown].size)
            row = {unknown: entry / row[pivot] for unknown, entry in row.items()}
            for other, earlier in solved.items():
                if pivot in earlier:
                    solved[other] = self._tidy(difference(earlier, scaled(row, earlier[pivot])))
            solved[pivot] = row
        return [
            {free: ONE} | {pivot: -row[free] for pivot, row in solved.items() if free in row}
            for free in unknowns
            if free not in solved
        ]

    def _stacked(self, maps: Sequence[_Map], spare_states: Sequence[Digits], rank: int) -> _Map:
        """The maps, equally weighted, each leaving the spare particles in a state of its own."""
        share = Expression.number(Fraction(rank, len(maps))).sqrt()
        products = []
        for k, solution in enumerate(maps):
            scale = share * _upright(solution[min(solution)]) / self._length(solution).sqrt()
            spare = spare_states[k % len(spare_states)]
            products += [((row + spare, it), entry, scale) for (row, it), entry in solution.items()]
        return collect(products)

    def _completed(
        self, partial: _Map, span: Sequence[Ket], states: Sequence[Digits]
    ) -> dict[Digits, Ket]:
        """The map, and one from the states that never occur to those that it never gives."""
        products = [(place, entry, ONE) for place, entry in partial.items()]
        if len(span) < len(states):
            columns: dict[Digits, dict[Digits, Expression]] = defaultdict(dict)
            for (row, column), entry in partial.items():
                columns[column][row] = entry
            units = [{digits: ONE} for digits in states]
            sources = self._orthogonal(units, span)
            images = self._orthogonal(units, self._orthogonal(columns.values()))
            for source, image in zip(sources, images, strict=False):
                scale = ONE / self._length(source).sqrt() / self._length(image).sqrt()
                products += [
                    ((row, column), entry * scale, other.conjugate())
                    for row, entry in image.items()
                    for column, other in source.items()
                ]
        unitary: dict[Digits, dict[Digits, Expression]] = {digits: {} for digits in states}
        for (row, column), entry in collect(products).items():
            unitary[column][row] = entry
        return dict(unitary)


def _bulk(entry: Expression) -> int:
    return entry.size + entry.degree


def _upright(entry: Expression) -> Expression:
    """The power of i by which the entry is printed most plainly. A global phase is free."""
    unit = ONE if entry.real_part() else IMAGINARY_UNIT
    return unit * Expression.number(split_shown_sign(unit * entry)[0])

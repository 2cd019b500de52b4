"""Allowed values of the symbols, at which a recovery is guessed or a failure is shown."""

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cache, partial
from typing import NamedTuple

import flint
import numpy as np
from numpy.typing import NDArray

from drsp_alg.errors import InputError
from drsp_alg.matrices.algebra.balls import Ball, Point, precisely
from drsp_alg.matrices.domain import Domain, rounded
from drsp_alg.matrices.expression import ONE, Expression
from drsp_alg.protocol.referee.protocol_parts import Digits, Factor, Particles
from drsp_alg.protocol.referee.sparse_kets import split

Array = NDArray[np.complex128]

FAINT = 1e-7
"""A state of smaller norm is passed over, as a guess from it could be spoilt by rounding."""
_ANCHORS, _MAX_ANCHORS = 3, 24
_COPIES = 3
_MAX_CELLS = 2**22


class Snapshot(NamedTuple):
    """A normalised state at one probe, split between some particles and the others.

    Row k of `matrix` belongs to the basis state `states[k]` of the chosen particles. The columns
    are orthogonal and the largest is first; their density matrix is `matrix` times its adjoint.
    Column k of `mixing` combines the basis states of the others into the one that goes with it.
    """

    states: list[Digits]
    matrix: Array
    mixing: Array


class Probe:
    """One allowed value for each symbol: enclosed in `balls`, and rounded in `values`."""

    def __init__(self, balls: Mapping[str, Ball]) -> None:
        self.balls, self.values = dict(balls), rounded(balls)
        self._ball = cache(Point(balls))
        self.value = cache(self._value)
        self.norm = cache(self._norm)
        self.snapshot = cache(self._snapshot)

    def occurs(self, factors: Iterable[Factor]) -> bool:
        """Is a product state clearly not zero here?"""
        return all(self.norm(factor) > FAINT for factor in factors)

    def certain_parts(self, factor: Factor, on: Particles, most: int) -> list[list[Ball]]:
        """The first columns of the snapshot as balls, not normalised.

        `mixing` is only a choice of states for the other particles, so its rounding does no harm.
        """
        states, _, mixing = self.snapshot(factor, on)
        columns = [
            [self._ball(column[state]) if state in column else 0 for state in states]
            for column in split(factor, on).values()
        ]
        with precisely():
            parts = flint.acb_mat(mixing[:, :most].T.tolist()) * flint.acb_mat(columns)
        listed: list[list[Ball]] = parts.tolist()
        return listed

    def _value(self, expression: Expression) -> complex:
        value = self._ball(expression)
        if not value.is_finite():
            raise InputError("at these values a divisor is zero, or a root is not real")
        return complex(*(0.0 if it.contains(0) else float(it) for it in (value.real, value.imag)))

    def _norm(self, factor: Factor) -> float:
        try:
            return float(np.linalg.norm(list(map(self.value, factor.amplitudes.values()))))
        except InputError:  # on the edge of the allowed values
            return 0.0

    def _snapshot(self, factor: Factor, on: Particles) -> Snapshot:
        columns = list(split(factor, on).values())
        states = sorted({state for column in columns for state in column})
        if len(states) * len(columns) > _MAX_CELLS:
            raise InputError(f"{', '.join(on)} and the particles entangled with them are too many")
        rows = {state: row for row, state in enumerate(states)}
        matrix = np.zeros((len(states), len(columns)), complex)
        for k, column in enumerate(columns):
            matrix[[rows[state] for state in column], k] = list(map(self.value, column.values()))
        matrix /= self.norm(factor)
        if len(columns) == 1:
            return Snapshot(states, matrix, np.ones((1, 1), complex))
        _, sizes, right = np.linalg.svd(matrix, full_matrices=False)
        # One more column is kept than floating point can see, for the balls to look at.
        mixing = right.conj().T[:, : np.count_nonzero(sizes > 1e-12) + 1]
        return Snapshot(states, matrix @ mixing, mixing)


class Probes:
    """A few generic `anchors`, joined by any special point at which a guess turns out wrong."""

    def __init__(self, domain: Domain, symbols: Mapping[str, Expression]) -> None:
        self.domain, self._symbols = domain, symbols
        self._sample = cache(domain.enclosed_sample)
        self._member = cache(self._find_member)
        self._twins = cache(self._find_twins)
        self.anchors = [Probe(self._sample(seed)) for seed in range(_ANCHORS)]
        ties = [*domain.equations, *(condition.value for condition in domain.conditions)]
        self._ties = [tie.names for tie in ties]
        self._add_other_values()

    def _add_other_values(self) -> None:
        """Samples may all give a symbol the same one of its few values, as s^2 = 1 allows."""
        for name, symbol in self._symbols.items():
            first, *rest = (anchor.values[name] for anchor in self.anchors)
            if all(abs(value - first) < FAINT for value in rest):
                gap = symbol.real_part() - Expression.number(Fraction(first.real))
                with suppress(InputError):
                    self.add_witness((gap * gap - Expression.number(Fraction(FAINT))).sqrt())

    def add_witness(self, expression: Expression) -> None:
        """Add a point at which this is not zero."""
        if len(self.anchors) < _MAX_ANCHORS and (balls := self.domain.enclosed_witness(expression)):
            probe = Probe(balls)
            if all(probe.values != anchor.values for anchor in self.anchors):
                self.anchors.append(probe)

    def are_free(self, names: set[str]) -> bool:
        """Does no constraint speak of any of these symbols?"""
        return all(map(names.isdisjoint, self._ties))

    def tied_to(self, names: Collection[str]) -> set[str]:
        """These symbols, and all that constraints tie to them."""
        tied = set(names)
        while more := [tie for tie in self._ties if tie & tied and tie - tied]:
            tied = tied.union(*more)
        return tied

    def family(self, anchor: int, varying: frozenset[str], size: int) -> list[Probe]:
        """Points that differ from each other only in the `varying` symbols.

        They come from the anchor of that number. Where a constraint ties a varying symbol to one
        that must stay, the symbols so tied are drawn afresh.
        """
        staying = frozenset(self.tied_to(varying) - varying)
        special = range(_ANCHORS, len(self.anchors))
        members = [0, *range(-1, -size, -1), *special] if varying else [0]
        return [self._member(anchor, varying, staying, member) for member in members]

    def _find_member(
        self, anchor: int, varying: frozenset[str], staying: frozenset[str], member: int
    ) -> Probe:
        """Member 0 is the anchor; one below 0 is a new sample, and one above is another anchor."""
        if member == 0 and not staying:
            return self.anchors[anchor]
        drawn = self.anchors[member].balls if member > 0 else self._sample(_ANCHORS - member)
        values = self.anchors[anchor].balls | {name: drawn[name] for name in varying}
        if staying:
            twins = self._twins(frozenset(self.tied_to(staying)), staying, anchor)
            values |= twins[member % len(twins)]
        return Probe(values)

    def _find_twins(
        self, tied: frozenset[str], staying: frozenset[str], seed: int
    ) -> list[dict[str, Ball]]:
        """Values of the `tied` symbols that agree in those that stay, from copies of the domain."""

        def name_in(copy: int, name: str) -> str:
            return name if name in staying else f"{name} {copy}"

        def copies(expressions: Iterable[Expression]) -> list[Expression]:
            spoken = [it for it in expressions if it.names & tied]
            return [it.renamed(partial(name_in, copy)) for copy in range(_COPIES) for it in spoken]

        symbols = [self._symbols[name] for name in sorted(tied)]
        conditions = [it.value.assuming([it]) for it in self.domain.conditions]
        gaps = [it.renamed(partial(name_in, 0)) - it.renamed(partial(name_in, 1)) for it in symbols]
        distance = Expression.dot(gaps, [gap.conjugate() for gap in gaps])
        try:
            entries = [*copies(symbols + conditions), ONE / distance]
            values = Domain(copies(self.domain.equations), entries).enclosed_sample(seed)
        except InputError:  # what stays determines the rest, or no two points could be found
            return [{name: self.anchors[seed].balls[name] for name in tied}]
        return [{name: values[name_in(copy, name)] for name in tied} for copy in range(_COPIES)]

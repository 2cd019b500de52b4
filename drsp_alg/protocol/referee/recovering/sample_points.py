"""Allowed values of the symbols, at which a recovery is guessed or a failure is shown."""

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from drsp_alg.errors import InputError
from drsp_alg.matrices.domain import Domain
from drsp_alg.matrices.expression import ONE, Expression
from drsp_alg.protocol.referee.protocol_parts import Digits, Factor, Particles
from drsp_alg.protocol.referee.sparse_kets import split

Array = NDArray[np.complex128]

FAINT = 1e-7
"""A state of smaller norm is not relied on: rounding the point could spoil its ninth digit."""
_ANCHORS, _MAX_ANCHORS = 3, 24
_COPIES = 3
_MAX_CELLS = 2**22


class Snapshot(NamedTuple):
    """A normalised state at one probe, split between some particles and the others.

    Row k of `matrix` belongs to the basis state `states[k]` of the chosen particles. The columns
    are orthogonal and the largest is first; their density matrix is `matrix` times its adjoint.
    """

    states: list[Digits]
    matrix: Array


class Probe:
    """One allowed value for each symbol."""

    def __init__(self, values: Mapping[str, complex]) -> None:
        self.values = dict(values)
        self.value = cache(self._value)
        self.norm = cache(self._norm)
        self.snapshot = cache(self._snapshot)

    def occurs(self, factors: Iterable[Factor]) -> bool:
        """Is a product state clearly not zero here?"""
        return all(self.norm(factor) > FAINT for factor in factors)

    def _value(self, expression: Expression) -> complex:
        return expression.evaluate(self.values)

    def _norm(self, factor: Factor) -> float:
        try:
            return float(np.linalg.norm(list(map(self.value, factor.amplitudes.values()))))
        except InputError:  # on the edge of the allowed values, which rounding has crossed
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
        if len(columns) > 1:
            left, sizes, _ = np.linalg.svd(matrix, full_matrices=False)
            matrix = (left * sizes)[:, sizes > 1e-12]
        return Snapshot(states, matrix)


class Probes:
    """A few generic `anchors`, joined by any special point at which a guess turns out wrong."""

    def __init__(self, domain: Domain, symbols: Mapping[str, Expression]) -> None:
        self.domain, self._symbols = domain, symbols
        self._sample = cache(domain.sample)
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
        values = self.domain.witness(expression) if len(self.anchors) < _MAX_ANCHORS else None
        if values and all(values != anchor.values for anchor in self.anchors):
            self.anchors.append(Probe(values))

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
        drawn = self.anchors[member].values if member > 0 else self._sample(_ANCHORS - member)
        values = self.anchors[anchor].values | {name: drawn[name] for name in varying}
        if staying:
            twins = self._twins(frozenset(self.tied_to(staying)), staying, anchor)
            values |= twins[member % len(twins)]
        return Probe(values)

    def _find_twins(
        self, tied: frozenset[str], staying: frozenset[str], seed: int
    ) -> list[dict[str, complex]]:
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
            values = Domain(copies(self.domain.equations), entries).sample(seed)
        except InputError:  # what stays determines the rest, or no two points could be found
            return [{name: self.anchors[seed].values[name] for name in tied}]
        return [{name: values[name_in(copy, name)] for name in tied} for copy in range(_COPIES)]

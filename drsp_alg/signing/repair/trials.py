"""What the searches for a repair share: the probes, a budget of work, and the exact re-check."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from drsp_alg.errors import InputError
from drsp_alg.matrices.defects import Defects, ZeroMatrixError, cheapest_method
from drsp_alg.matrices.domain import Domain
from drsp_alg.matrices.expression import Expression
from drsp_alg.matrices.gram import Gram
from drsp_alg.matrices.matrix import BoolArray, IntArray, Matrix
from drsp_alg.matrices.of_numbers import is_numeric, signed_cells
from drsp_alg.signing.repair.probe import Probe, Targets, codes_of

MAX_TIES = 256
"""The most repairs that are listed."""

_BUDGET = 2**35
"""Steps for one search: under a second. See `matrices.defects` for the unit."""

_CALL_STEPS = 2**22
_NUMBER_STEPS = 2**8


class Change(NamedTuple):
    """A new value for a cell: an expression, or the code of an entry (see `probe.codes_of`)."""

    row: int
    column: int
    value: int | Expression


class Mending(NamedTuple):
    """A matrix that passes the check, and the cells in which it differs from the input."""

    places: tuple[tuple[int, int], ...]
    matrix: Matrix


@dataclass
class Findings:
    """The repairs of one size that a search found. If it is `complete`, there are no others."""

    mendings: list[Mending] = field(default_factory=list)
    complete: bool = True
    budget: int = _BUDGET

    def can_afford(self, numbers: int = 0, steps: int = 0) -> bool:
        """Pay for work on this many floating-point numbers, unless the search has to stop."""
        if self.budget <= 0 or len(self.mendings) >= MAX_TIES:
            self.complete = False
            return False
        self.budget -= _CALL_STEPS + numbers * _NUMBER_STEPS + steps
        return True


class Search:
    """A matrix that failed the check, and the means to try changes on it."""

    def __init__(self, gram: Gram, defects: Defects, tolerance: float) -> None:
        self.gram, self.matrix, self.defects, self.tolerance = gram, gram.matrix, defects, tolerance

    @cached_property
    def _conjugates(self) -> list[Expression]:
        """The conjugates of entries, where they are not entries themselves."""
        entries = self.matrix.expressions or ()
        known = set(entries)
        conjugates = (self.gram.conjugate(k) for k in range(len(entries)))
        return [value for value in conjugates if value not in known and -value not in known]

    @cached_property
    def probes(self) -> list[Probe]:
        """The matrix at two points; at one, if another would show nothing new."""
        is_rigid = is_numeric(self.matrix) or (self.gram.is_plain and len(self.matrix.names) == 1)
        seeds = range(1 if is_rigid else 2)
        return [Probe(self.gram, self._conjugates, self.tolerance, seed) for seed in seeds]

    def code(self, row: int, column: int) -> int:
        """The code of what a cell holds now."""
        return int(codes_of(self.matrix, (row, column)))

    def negation(self, row: int, column: int) -> Change:
        """The change of one cell's sign."""
        code = self.code(row, column)
        return Change(row, column, code and ((code - 1) ^ 1) + 1)

    def differ(self, code: int, other: int) -> bool:
        """Are two entries plainly different? Given equations or a tolerance can make two alike."""
        return any(
            abs(probe.choices[code] - probe.choices[other]) ** 2 > probe.slack
            for probe in self.probes
        )

    def fitting(
        self, column: int, others: BoolArray, findings: Findings
    ) -> Iterator[tuple[int, IntArray, Targets]]:
        """Each row, from the last, whose cell could mend a column with respect to the `others`.

        With it come the codes that could do so, and the targets at the first probe.
        """
        if not findings.can_afford(self.matrix.symbols.size // 8):
            return
        targets = [probe.targets(column, others) for probe in self.probes]
        possible = np.logical_and.reduce([it.possible for it in targets])
        for row in np.flatnonzero(possible)[::-1].tolist():
            if not findings.can_afford(len(self.probes[0].choices)):
                return
            meets = [probe.meets(it, row) for probe, it in zip(self.probes, targets, strict=True)]
            codes = np.flatnonzero(np.logical_and.reduce(meets))
            yield row, codes[codes != self.code(row, column)], targets[0]

    def changed(self, changes: Sequence[Change]) -> Matrix:
        """The matrix with these changes."""
        matrix = self.matrix
        own = [
            (row, column, code)
            for row, column, code in changes
            if isinstance(code, int) and code <= 2 * len(matrix.names)
        ]
        # Expressions are numbered afresh, so that one which was replaced leaves no trace.
        keeps_names = matrix.expressions is None or own == [self.negation(*it[:2]) for it in own]
        if keeps_names and len(own) == len(changes):
            symbols, signs = matrix.symbols.copy(), matrix.signs.copy()
            for row, column, code in own:
                symbols[row, column], signs[row, column] = (code - 1) // 2, 1 if code % 2 else -1
            return replace(matrix, symbols=symbols, signs=signs)
        values, codes = signed_cells(matrix, [*matrix.values(), *self._conjugates])
        for row, column, value in changes:
            codes[row, column] = value + 1 if isinstance(value, int) else len(values)
            values += [] if isinstance(value, int) else [value]
        return Matrix.from_values(values, codes)

    def _domain(self, mended: Matrix) -> Domain | None:
        """The entry that was replaced no longer restricts the symbols, and the new one may."""
        if self.gram.is_plain and mended.expressions is None:
            return None
        old, entries = self.gram.domain, mended.values()
        conditions = {it for value in (*old.equations, *entries) for it in value.conditions}
        return old if conditions == old.conditions else Domain(old.equations, entries)

    def confirm(self, changes: Sequence[Change], findings: Findings) -> bool:
        """Multiply the changed matrix out exactly, and add it to the findings if it passes."""
        if not findings.can_afford(self.matrix.symbols.size):
            return False
        try:
            mended = self.changed(changes)
            method = cheapest_method(Gram(mended, self._domain(mended)), self.tolerance)
            findings.budget -= method.steps
            if method.run():
                return False
        except ZeroMatrixError:
            return False
        except InputError:  # past a limit, or undecided
            findings.complete = False
            return False
        findings.mendings.append(Mending(tuple(sorted(it[:2] for it in changes)), mended))
        return True


def common_columns(pairs: IntArray, width: int) -> list[int]:
    """The columns that are in every pair. One wrong cell spoils no pair without its column."""
    if not len(pairs):
        return list(range(width))
    return [c for c in pairs[0].tolist() if (pairs == c).any(axis=1).all()]

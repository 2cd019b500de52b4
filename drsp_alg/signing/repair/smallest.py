"""The smallest change that mends a matrix, or the evidence that signs alone cannot."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from drsp_alg.errors import InputError, InternalError
from drsp_alg.matrices.blocks import MAX_BLOCKS, count_blocks
from drsp_alg.matrices.domain import Domain
from drsp_alg.matrices.matrix import IntArray, Matrix
from drsp_alg.matrices.orthogonality import is_formula, repeated_symbol
from drsp_alg.signing.repair.double import mend_two_cells
from drsp_alg.signing.repair.flips import (
    Flips,
    by_correlation,
    by_descent,
    by_enumeration,
    by_search,
)
from drsp_alg.signing.repair.intercalate import mend_table
from drsp_alg.signing.repair.result import Cell, Repair
from drsp_alg.signing.repair.single import mend_one_cell
from drsp_alg.signing.repair.trials import Findings, Mending, Search

if TYPE_CHECKING:
    from drsp_alg.signing.answer import Answer


def _transposed(mending: Mending) -> Mending:
    places = sorted((column, row) for row, column in mending.places)
    return Mending(tuple(places), mending.matrix.transpose())


def _new_text(matrix: Matrix, mending: Mending) -> int:
    """The characters of the new entries that the matrix has nowhere, with either sign."""
    if mending.matrix.names == matrix.names:
        return 0
    entries = (mending.matrix.entry(*it).removeprefix("-") for it in mending.places)
    return sum(len(entry) for entry in entries if entry not in (*matrix.names, "0"))


def _disjoint_pairs(pairs: IntArray, most: int) -> int:
    """Failing pairs that share no column, up to `most`. Each needs a changed cell of its own."""
    count = 0
    while len(pairs) and count < most:
        pairs = pairs[~np.isin(pairs, pairs[0]).any(axis=1)]
        count += 1
    return count


def _attempt(search: Callable[[], Findings]) -> Findings:
    """The verdict stands even if a search meets a limit of the algebra or of floating point."""
    try:
        return search()
    except InputError:
        return Findings(complete=False)


class _Mender:
    """Tries ever larger repairs on `matrix`, which `search` holds as it was judged."""

    def __init__(self, matrix: Matrix, search: Search, *, as_table: bool) -> None:
        self.matrix, self.search, self.as_table = matrix, search, as_table
        self.narrowing = Findings()

    def _restored(self, mendings: list[Mending]) -> list[Mending]:
        is_transposed = not self.as_table and self.search.matrix is not self.matrix
        return [_transposed(it) for it in mendings] if is_transposed else mendings

    def _likelihood(self, mending: Mending) -> tuple[int, int, list[tuple[int, int]]]:
        """A change of sign is the likeliest, and a first row or column the least suspect.

        Many a root can make up a norm, so of those the shortest comes first.
        """
        old, (places, new) = self.matrix, mending
        signs = sum(new.entry(*it).lstrip("-") == old.entry(*it).lstrip("-") for it in places)
        length = 0 if len(self.search.defects.pairs) else _new_text(old, mending)
        return signs, -length, sorted(places, reverse=True)

    def _repair(self, mendings: list[Mending], *, minimal: bool, complete: bool) -> Repair:
        ranked = sorted(mendings, key=self._likelihood, reverse=True)
        cells = [
            tuple(Cell(row, column, mended.entry(row, column)) for row, column in places)
            for places, mended in ranked
        ]
        unique = minimal and complete and len(ranked) == 1
        return Repair(cells[0], minimal, unique, len(ranked), ranked[0].matrix, tuple(cells[1:]))

    def _one_cell(self, *, solving: bool) -> Findings:
        if self.as_table:
            return mend_table(self.matrix, 1)
        found, self.narrowing = mend_one_cell(self.search, solving=solving)
        return found

    def _two_cells(self) -> Findings:
        return mend_table(self.matrix, 2) if self.as_table else mend_two_cells(self.search)

    def _flips(self) -> Flips | Answer | None:
        search, judged = self.search, self.search.matrix
        linear = search.gram.is_plain and not repeated_symbol(judged.symbols)
        if linear and not search.defects.norms and (flips := by_enumeration(judged)):
            return flips
        if not (self.as_table or linear) or count_blocks(judged.symbols) > MAX_BLOCKS:
            return None if search.defects.norms else by_search(search) or by_correlation(search)
        # Deferred: the solver takes longer to load than an ordinary typo takes to find.
        from drsp_alg.signing.solve import solve

        answer = solve(self.matrix, as_table=self.as_table)
        if answer.signs is None:
            return answer
        solution = answer.signs if judged is self.matrix else answer.signs.T
        if self.as_table:
            solution = answer.signs[judged.symbols, np.arange(self.matrix.shape[1])]
        return by_search(search) or by_descent(judged, solution)

    def _negated_in_table(self, design_cells: list[int]) -> Mending:
        design = self.search.matrix
        places = sorted((int(design.symbols.flat[k]), k % design.shape[1]) for k in design_cells)
        signs = self.matrix.signs.copy()
        signs[tuple(np.transpose(places))] *= -1
        if not is_formula(self.matrix.symbols, signs):
            raise InternalError("a repair failed its re-check")
        return Mending(tuple(places), self.matrix.with_signs(signs))

    def _of_signs(self, ruled_out: int) -> Repair | Answer | None:
        """Changes of sign, given that no repair has `ruled_out` cells or fewer."""
        try:
            flips = self._flips()
        except InputError:
            return None
        if not isinstance(flips, Flips):
            return flips
        found, width, ties = Findings(), self.search.matrix.shape[1], flips.ties
        for cells in flips.sets:
            if not found.complete:
                break
            if self.as_table:
                if found.can_afford(8 * self.matrix.symbols.size * width):
                    found.mendings.append(self._negated_in_table(cells))
                continue
            changes = [self.search.negation(*divmod(cell, width)) for cell in cells]
            if not self.search.confirm(changes, found) and found.complete:
                ties -= 1  # It held at the probe alone.
        if not found.mendings:
            return None
        size = len(found.mendings[0].places)
        floor = max(ruled_out + 1, _disjoint_pairs(self.search.defects.pairs, min(size, 64)))
        minimal = size <= floor or (flips.minimal and ruled_out == 2)
        complete = flips.complete and ties == 1 and ruled_out == 2
        mendings = self._restored(found.mendings)
        return replace(self._repair(mendings, minimal=minimal, complete=complete), ties=ties)

    def _with_assumptions(self, rivals: list[Mending]) -> Repair | None:
        """An entry that excludes some allowed values, if it is shorter than each of the rivals."""
        if not self.narrowing.mendings or self.matrix.expressions is None:
            return None
        length = partial(_new_text, self.matrix)
        best = min(self._restored(self.narrowing.mendings), key=length)
        if any(length(rival) <= length(best) for rival in rivals):
            return None
        repair = self._repair([best, *rivals], minimal=True, complete=False)
        old = self.search.gram.domain
        new = Domain(old.equations, repair.matrix.values())
        added = tuple(it for it in new.assumptions if it not in old.assumptions)
        return replace(repair, assumptions=added)

    def mend(self, *, solving: bool) -> Repair | Answer | None:
        one = _attempt(lambda: self._one_cell(solving=solving))
        one.complete &= not self.search.tolerance  # Within a tolerance, nearby values do as well.
        singles = self._restored(one.mendings)
        # Where only a norm is wrong, a root such as sqrt(1 - a^2) is what authors write.
        if not len(self.search.defects.pairs) and (repair := self._with_assumptions(singles)):
            return repair
        if singles:
            return self._repair(singles, minimal=True, complete=one.complete)
        two = _attempt(self._two_cells)
        if two.mendings:
            doubles = self._restored(two.mendings)
            return self._repair(doubles, minimal=one.complete, complete=two.complete)
        outcome = self._of_signs(0 if not one.complete else 2 if two.complete else 1)
        return outcome if isinstance(outcome, Repair) else self._with_assumptions([]) or outcome


def mend(
    matrix: Matrix, search: Search, *, as_table: bool, solving: bool
) -> Repair | Answer | None:
    """A repair; or the solver's "no" for the pattern; or None if neither was found.

    `search` holds the matrix itself, its transpose, or the table's design. With `solving`, a
    single cell may take a value that is no entry of the matrix.
    """
    return _Mender(matrix, search, as_table=as_table).mend(solving=solving)

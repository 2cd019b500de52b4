"""Mending two cells, each with zero or with an entry that the matrix has, signed or conjugated.

A random combination of the defects must come to zero. Each change adds its own amount to that
combination, so sorting the amounts finds the pairs that cancel it without trying every pair.
"""

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

import numpy as np

from drsp_alg.matrices.matrix import ZERO, BoolArray, IntArray
from drsp_alg.signing.repair.probe import Numbers, Probe, codes_of, scatter
from drsp_alg.signing.repair.suspects import suspect_cells
from drsp_alg.signing.repair.trials import Change, Findings, Search, common_columns

MAX_MOVES = 2**20
"""Rows times codes, for one column."""

_MAX_MATCHES = 2**20
_MAX_SUSPECTS = 64


class _Moves(NamedTuple):
    """Changes to one column: move k puts ``codes[k]`` in row ``rows[k]``."""

    column: int
    rows: IntArray
    codes: IntArray

    def move(self, k: int) -> tuple[int, int, int]:
        return int(self.rows[k]), self.column, int(self.codes[k])


def _column_pairs(search: Search) -> Iterator[tuple[int, int]]:
    """Each two columns, or one taken twice, outside which nothing fails."""
    defects, width = search.defects, search.matrix.shape[1]
    pairs = defects.pairs
    # Of two columns that clash, one must change.
    seeds = pairs[0].tolist() if len(pairs) else sorted({defects.norms[0], defects.usual})
    filled = search.matrix.symbols != ZERO
    for c in seeds:
        remaining = pairs[(pairs != c).all(axis=1)]
        columns = common_columns(remaining, width)
        if not (len(remaining) or search.gram.equations or search.tolerance):
            # Column d is orthogonal to the rest, and stays so only in a row that they leave empty.
            counts = filled.sum(axis=1) - filled[:, c]
            lonely = filled[counts == 1].any(axis=0) | (counts == 0).any()
            columns = [d for d in columns if d == c or lonely[d]]
        for d in columns:
            if d >= c or d not in seeds:
                yield c, d


def _norms_agree(search: Search, others: BoolArray) -> bool:
    return not others.any() or all(
        np.ptp(probe.norms[others]) <= probe.slack for probe in search.probes
    )


def _fitting_moves(search: Search, column: int, others: BoolArray, found: Findings) -> _Moves:
    """The changes that set a column right with respect to the `others`."""
    fitting = [(row, codes) for row, codes, _ in search.fitting(column, others, found)]
    rows = np.repeat([row for row, _ in fitting], [len(codes) for _, codes in fitting])
    codes = np.concatenate([np.empty(0, np.intp), *(codes for _, codes in fitting)])
    return _Moves(column, rows.astype(np.intp), codes)


def _likely_moves(search: Search, column: int) -> tuple[IntArray, IntArray]:
    """The column's suspect rows, and the codes of the symbols that they hold or that it lacks."""
    symbols = search.matrix.symbols
    suspects = suspect_cells(search.matrix, search.defects)[:_MAX_SUSPECTS]
    rows = np.array([r for r, c in suspects if c == column], np.intp)
    counts = np.bincount(symbols[:, column] + 1, minlength=len(search.matrix.names) + 1)
    lacking = np.flatnonzero(counts[1:] == 0)
    likely = np.setdiff1d(np.append(symbols[rows], lacking[:_MAX_SUSPECTS]), [ZERO])
    return rows, np.concatenate([[0], 2 * likely + 1, 2 * likely + 2])


def _all_moves(search: Search, column: int, found: Findings) -> _Moves:
    """Every change to a column; in a very large one, the likely ones alone."""
    rows: IntArray = np.arange(search.matrix.shape[0])
    codes: IntArray = np.arange(len(search.probes[0].choices))
    if len(rows) * len(codes) > MAX_MOVES:
        found.complete = False
        rows, codes = _likely_moves(search, column)
    old = codes_of(search.matrix, np.s_[rows, column])
    j, k = np.nonzero(old[:, None] != codes)
    return _Moves(column, rows[j], codes[k])


def _matches(first: Numbers, second: Numbers, slack: float, found: Findings) -> IntArray:
    """The pairs of places at which two lists of amounts cancel."""
    order, wanted = np.argsort(second), np.argsort(-first)
    ordered, opposite = second[order], -first[wanted]
    start = np.searchsorted(ordered, opposite - slack, side="left")
    counts = np.searchsorted(ordered, opposite + slack, side="right") - start
    if counts.sum() > _MAX_MATCHES:
        found.complete = False
        counts[np.cumsum(counts) > _MAX_MATCHES] = 0
    offsets = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    return np.stack([np.repeat(wanted, counts), order[np.repeat(start, counts) + offsets]], axis=1)


def _amounts(probe: Probe, moves: _Moves, direction: Numbers, weight: float) -> Numbers:
    """What each move adds to the column's overlap with `direction`, plus its weighted norm."""
    new, old = probe.choices[moves.codes], probe.cells[moves.rows, moves.column]
    overlap = (direction[moves.rows].conj() * (new - old)).real
    amounts: Numbers = overlap + weight * (np.abs(new) ** 2 - np.abs(old) ** 2)
    return amounts


def _cancelling(
    probe: Probe, first: _Moves, second: _Moves, others: BoolArray, found: Findings
) -> IntArray:
    """The pairs of moves after which a random combination of the defects is zero."""
    random, cells = Random(0), probe.cells
    c, d = first.column, second.column
    toward_c, toward_d = (cells @ (scatter(random, len(others)) * others) for _ in range(2))
    slack = probe.slack * (4 * len(others) + 8)
    weight, cross = scatter(random, 2)
    if c == d:
        total = np.vdot(toward_c, cells[:, c]).real
        total += weight * (probe.norms[c] - probe.norms[others.argmax()])
        amounts = _amounts(probe, first, toward_c, weight)
        pairs = _matches(total + amounts, amounts, slack, found)
        return pairs[first.rows[pairs[:, 0]] < first.rows[pairs[:, 1]]]
    total = (np.vdot(toward_c, cells[:, c]) + np.vdot(toward_d, cells[:, d])).real
    total += weight * (probe.norms[c] - probe.norms[d])
    apart = _matches(
        _amounts(probe, first, toward_c + cross * cells[:, d], weight)
        + (total + cross * np.vdot(cells[:, c], cells[:, d]).real),
        _amounts(probe, second, toward_d + cross * cells[:, c], -weight),
        slack,
        found,
    )
    # Two changes in one row multiply each other, so there the columns' own product is left out.
    # An offset for each row, which cancels only against itself, keeps the rows apart.
    offsets = scatter(random, len(cells))
    together = _matches(
        _amounts(probe, first, toward_c, weight) + offsets[first.rows] + total,
        _amounts(probe, second, toward_d, -weight) - offsets[second.rows],
        slack,
        found,
    )
    apart = apart[first.rows[apart[:, 0]] != second.rows[apart[:, 1]]]
    together = together[first.rows[together[:, 0]] == second.rows[together[:, 1]]]
    return np.concatenate([apart, together])


def mend_two_cells(search: Search) -> Findings:
    """The repairs of two cells."""
    found, size = Findings(), search.matrix.symbols.size
    for c, d in _column_pairs(search):
        others = ~np.isin(np.arange(search.matrix.shape[1]), [c, d])
        if not _norms_agree(search, others):
            continue
        if c == d:
            first = second = _all_moves(search, c, found)
        elif others.any():
            first, second = (_fitting_moves(search, it, others, found) for it in (c, d))
        else:
            first, second = (_all_moves(search, it, found) for it in (c, d))
        if not (len(first.rows) and len(second.rows)):
            continue
        if not found.can_afford(size + 8 * len(first.rows)):
            break
        for j, k in _cancelling(search.probes[0], first, second, others, found):
            moves = first.move(j), second.move(k)
            if not found.can_afford(size // 4):
                break
            if all(probe.passes(moves) for probe in reversed(search.probes)):
                search.confirm([Change(*move) for move in moves], found)
    return found

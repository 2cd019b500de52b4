"""The fewest sign changes that make the columns of a matrix pairwise orthogonal."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations, product
from typing import Any

import numpy as np

from drsp_alg.linalg.bitrows import Echelon
from drsp_alg.matrices.blocks import Obstruction, block_cells, find_blocks
from drsp_alg.matrices.defects import count_products
from drsp_alg.matrices.matrix import ZERO, BoolArray, IntArray, Matrix, SignArray
from drsp_alg.signing.repair.trials import MAX_TIES, Search

_WORD = 64
_MAX_FREE_SIGNS = 22
_MAX_PRODUCTS_SEARCHED = 2**16
_SEARCH_BUDGET = 2_000_000
_ROUNDS = 64
_DESCENT_STEPS = 2**36
_LEAST_PROGRESS = 0.9


@dataclass(frozen=True)
class Flips:
    """Sets of cells to negate, all of one size, with cell (r, c) numbered ``r * width + c``.

    `ties` such sets were found, and there are no more if `complete`. Not all need be listed.
    """

    sets: list[list[int]]
    minimal: bool = False
    ties: int = 1
    complete: bool = False


def _equations(matrix: Matrix) -> tuple[IntArray, BoolArray] | None:
    """The cells of each block, and whether it needs an odd number of changes."""
    blocks = find_blocks(matrix.symbols)
    if isinstance(blocks, Obstruction):
        return None
    cells = block_cells(blocks, matrix.shape[1])
    return cells, matrix.signs.ravel()[cells].prod(axis=1) > 0


def by_enumeration(matrix: Matrix) -> Flips | None:
    """Compare with every signing there is. No symbol may repeat in a column.

    This serves up to 64 non-zero cells and 2^22 signings; order 8 has 2^19.
    """
    filled = np.flatnonzero(matrix.symbols != ZERO)
    if len(filled) > _WORD or (equations := _equations(matrix)) is None:
        return None
    blocks = np.searchsorted(filled, equations[0]).tolist()
    system = Echelon(
        sum(2 << bit for bit in bits) | odd
        for bits, odd in zip(blocks, equations[1].tolist(), strict=True)
    )
    if system.conflict:
        return None
    origin, basis = system.solution(), system.null_space(len(filled))
    if len(basis) > _MAX_FREE_SIGNS:
        return None
    space = np.array([origin], np.uint64)
    for vector in basis:
        space = np.concatenate([space, space ^ np.uint64(vector)])
    sizes = np.bitwise_count(space)
    best = np.sort(space[sizes == sizes.min()])[::-1]
    sets = [
        [cell for bit, cell in enumerate(filled.tolist()) if bits >> bit & 1]
        for bits in best[:MAX_TIES].tolist()
    ]
    return Flips(sets, minimal=True, ties=len(best), complete=True)


def _graded_entries(search: Search) -> tuple[list[list[tuple[tuple[Any, ...], complex]]], float]:
    """Each entry as monomials with numbers for coefficients, and the size that counts as zero.

    Different monomials in free symbols cannot cancel, which narrows the search. All other
    symbols, such as angles, take their values at a probe.
    """
    gram = search.gram
    if gram.is_plain:
        return [[((k,), 1)] for k in range(len(gram.matrix.names))], 0
    entries, probe = gram.matrix.values(), search.probes[0]
    free = set() if gram.equations else {name for value in entries for name in value.names}
    for value in entries:
        roots = [root for monomial in value.monomials() for root in monomial.roots]
        assumed = [condition.value for condition in value.conditions]
        free -= value.angles.union(*(it.names for it in (value.denominator, *roots, *assumed)))
    graded = [
        [(variables, probe.value(factor)) for variables, factor in value.coefficients(free).items()]
        for value in entries
    ]
    largest = max(abs(number) for terms in graded for _, number in terms)
    return graded, probe.slack * max(1, largest) ** 2


class _Sums:
    """Every coefficient of every inner product, kept up to date as cells are negated."""

    def __init__(self, search: Search) -> None:
        matrix = search.matrix
        width, signs = matrix.shape[1], matrix.signs.ravel().tolist()
        entries, self.slack = _graded_entries(search)
        conjugates = [
            [(tuple(it.conjugate() for it in factors), x.conjugate()) for factors, x in terms]
            for terms in entries
        ]
        self.links: defaultdict[int, list[tuple[int, int, complex]]] = defaultdict(list)
        self.members: defaultdict[int, list[int]] = defaultdict(list)
        self.sums: defaultdict[int, complex] = defaultdict(int)
        numbers: dict[object, int] = {}
        for r, row in enumerate(matrix.symbols.tolist()):
            for c, d in combinations([c for c in range(width) if row[c] != ZERO], 2):
                first, second = r * width + c, r * width + d
                for (left, x), (right, y) in product(conjugates[row[c]], entries[row[d]]):
                    k = numbers.setdefault((c, d, *sorted(left + right)), len(numbers))
                    value = x * y * signs[first] * signs[second]
                    self.links[first].append((k, second, value))
                    self.links[second].append((k, first, value))
                    self.members[k] += first, second
                    self.sums[k] += value
        self.open = {k for k, total in self.sums.items() if abs(total) > self.slack}
        self.reach = max(map(len, self.links.values()), default=1)
        self.flipped: set[int] = set()
        self.found: list[list[int]] = []
        self.budget = _SEARCH_BUDGET

    def flip(self, cell: int) -> None:
        was_flipped = cell in self.flipped
        for k, other, value in self.links[cell]:
            self.sums[k] += -2 * value if was_flipped == (other in self.flipped) else 2 * value
            if abs(self.sums[k]) > self.slack:
                self.open.add(k)
            else:
                self.open.discard(k)
        self.flipped ^= {cell}
        self.budget -= len(self.links[cell]) + 8

    def extend(self, changes: int, settled: frozenset[int]) -> None:
        """Record each way to finish with `changes` more cells. An open sum needs one of its own."""
        if not self.open:
            self.found.append(sorted(self.flipped))
        elif len(self.open) <= changes * self.reach:
            for cell in self.members[next(iter(self.open))]:
                if cell not in settled and self.budget > 0:
                    settled |= {cell}
                    self.flip(cell)
                    self.extend(changes - 1, settled)
                    self.flip(cell)


def by_search(search: Search) -> Flips | None:
    """Try one change, then two, and so on, within a fixed amount of work. Any entries will do."""
    matrix = search.matrix
    longest = max((value.size for value in matrix.expressions or ()), default=1)
    if count_products(matrix) * longest**2 > _MAX_PRODUCTS_SEARCHED:
        return None
    sums = _Sums(search)
    for changes in range(1, min(len(sums.links), _WORD) + 1 if sums.open else 0):
        sums.extend(changes, frozenset())
        if sums.found:
            sets = sorted(sums.found, reverse=True)[:MAX_TIES]
            return Flips(sets, minimal=True, ties=len(sums.found), complete=sums.budget > 0)
    return None


def by_correlation(search: Search) -> Flips | None:
    """Negate the cells that most reduce the inner products at a probe, until none is left.

    This finds scattered wrong signs in a matrix of any size, such as a Hadamard matrix.
    """
    probe, (rows, columns) = search.probes[0], search.matrix.shape
    cells, flips = probe.cells.copy(), np.zeros((rows, columns), bool)
    cost = probe.squares * (probe.squares.sum(axis=1, keepdims=True) - probe.squares)
    is_small = min(rows, columns) <= _WORD  # Changes then disturb each other, so they go singly.
    ceiling = np.inf if is_small else cost.sum() / 2  # Random signs would give cost.sum().
    for _ in range(min(_ROUNDS, 2 + _DESCENT_STEPS // (rows * columns * (columns + 256)))):
        products = cells.conj().T @ cells
        np.fill_diagonal(products, 0)
        if np.abs(products).max() <= probe.slack:
            return Flips([np.flatnonzero(flips).tolist()]) if flips.any() else None
        energy = np.vdot(products, products).real
        if energy >= ceiling:
            break
        ceiling = energy if is_small else energy * _LEAST_PROGRESS
        # An eighth of what negating each cell takes off the energy.
        gain = (cells.conj() * (cells @ products)).real - cost
        step = gain > max(gain.max() / 2, 0)
        if is_small:
            step = np.arange(gain.size).reshape(gain.shape) == gain.argmax()
        cells[step] *= -1
        flips ^= step
    return None


def _by_majority(matrix: Matrix) -> BoolArray | None:
    """Negate the cells most of whose blocks fail, until none fails."""
    if (equations := _equations(matrix)) is None:
        return None
    cells, failing = equations
    size = matrix.symbols.size
    degree = np.maximum(np.bincount(cells.ravel(), minlength=size), 1)
    flips = np.zeros(size, bool)
    for _ in range(_ROUNDS):
        share = np.bincount(cells[failing].ravel(), minlength=size) / degree
        if share.max() <= 0.5:
            break
        step = (share > 0.9) & (degree > 8)
        step[share.argmax()] = True
        flips ^= step
        failing = failing ^ (step[cells].sum(axis=1) % 2 == 1)
    return None if failing.any() else flips.reshape(matrix.shape)


def by_descent(matrix: Matrix, solution: SignArray) -> Flips:
    """Few changes, not proved fewest, given one signing. No symbol may repeat in a column."""
    filled = matrix.symbols != ZERO
    differs = (matrix.signs != solution) & filled
    # Negating a whole row, column or symbol turns one signing into another.
    groupings = [*np.nonzero(filled), matrix.symbols[filled]]
    changes = differs[filled]
    for _ in range(_ROUNDS):
        before = changes.sum()
        for group in groupings:
            changes ^= (2 * np.bincount(group, changes) > np.bincount(group))[group]
        if changes.sum() == before:
            break
    differs[filled] = changes
    voted = _by_majority(matrix)
    fewer = voted if voted is not None and voted.sum() < differs.sum() else differs
    return Flips([np.flatnonzero(fewer).tolist()])

"""Large sparse systems over GF(2), solved by propagation and a small elimination.

An equation with one unknown left defines that unknown. Where none is left with one, an
unknown is declared a *parameter* and propagation goes on, each value being a sum of
parameters held as a bit mask (bit 0 is the constant). The equations that defined nothing then
speak of the parameters alone, and only they are eliminated. Unconnected parts of the system
are worked on side by side, and use the same bits for their own parameters. Structure makes the
parameters few; without it the answer is the same, but the work grows with their number.
"""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drsp_alg.linalg.bitrows import Echelon
from drsp_alg.matrices.matrix import BoolArray, IntArray

_WORD = 64


@dataclass(frozen=True)
class Contradiction:
    """The numbers of some equations whose sum reads 0 = 1."""

    equations: IntArray


def solve_sparse(
    equations: IntArray, constants: BoolArray, pinned: BoolArray
) -> BoolArray | Contradiction:
    """Solve ``xor(x[equations[e]]) == constants[e]`` for all e, with ``x[pinned]`` zero.

    No unknown occurs twice in an equation. The sum of a contradiction cancels every unknown
    that is not pinned.
    """
    state = _Propagation(equations, constants, pinned)
    if not state.run(by_parts=False):  # finding the parts pays only with many parameters
        state = _Propagation(equations, constants, pinned)
        state.run(by_parts=True)
    assignments = _eliminate(state.remainder())
    if isinstance(assignments, set):
        return Contradiction(state.trace_back(assignments))
    chosen = np.ones(int(state.parts.max()) + 1, state.values.dtype)
    chosen[list(assignments)] = list(assignments.values())
    solution: BoolArray = np.bitwise_count(state.values & chosen[state.parts]) % 2 == 1
    return solution


class _Propagation:
    """Every unknown expressed in the parameters, with the equation that defined it."""

    def __init__(self, equations: IntArray, constants: BoolArray, pinned: BoolArray) -> None:
        self.slots = np.ascontiguousarray(equations.T, dtype=np.intp)
        self.constants = constants
        count = len(pinned)
        self.parts = np.zeros(count, np.intp)
        self.uses = np.bincount(self.slots.ravel(), minlength=count)
        self.starts = np.cumsum(self.uses) - self.uses
        # The equations of each unknown, side by side. Sorting packed pairs beats argsort.
        pairs = ((self.slots << 32) | np.arange(len(equations))).ravel()
        pairs.sort()
        self.users = pairs.astype(np.int32)
        self.known = pinned | (self.uses == 0)
        self.missing = (~self.known)[self.slots].sum(axis=0, dtype=np.int8)
        self.values: NDArray[Any] = np.zeros(count, np.uint64)
        self.rounds: list[tuple[IntArray, IntArray]] = []
        self._claim = np.empty(count, np.intp)

    def run(self, *, by_parts: bool) -> bool:
        """Settle every unknown; unless `by_parts`, give up when the parameters outgrow a word."""
        self._propagate(np.flatnonzero(self.missing == 1))
        waiting = np.flatnonzero(self.missing)
        if by_parts:
            self._find_parts(waiting)
        bit = 0
        while len(waiting):
            bit += 1
            if bit == _WORD:
                if not by_parts:
                    return False
                self.values = self.values.astype(object)
            missing = self.missing[waiting]
            nearest = waiting[missing <= max(2, missing.min())]
            first_of_part = np.unique(self._part_of(nearest), return_index=True)[1]
            parameters = self._an_unknown_of(nearest[first_of_part])
            self.values[parameters] = 1 << bit
            self._propagate(self._settle(parameters))
            waiting = waiting[self.missing[waiting] > 0]
        return True

    def _find_parts(self, waiting: IntArray) -> None:
        """Label the unknowns, from 1, by the connected parts of the equations still open."""
        slots = self.slots[:, waiting]
        first = self._an_unknown_of(waiting)
        ends = np.where(self.known[slots], first, slots)
        root = np.arange(len(self.known))
        while ends.size:
            least = ends.min(axis=0)
            for end in ends:
                np.minimum.at(root, end, least)
            while (root != (higher := root[root])).any():
                root = higher
            ends = root[ends]
            ends = ends[:, (ends != ends[0]).any(axis=0)]
        self.parts = np.where(self.known, 0, root + 1)

    def _part_of(self, equations: IntArray) -> IntArray:
        parts: IntArray = np.max([self.parts[slot[equations]] for slot in self.slots], axis=0)
        return parts

    def _an_unknown_of(self, equations: IntArray) -> IntArray:
        unknowns = np.empty(len(equations), np.intp)
        for slot in self.slots[::-1]:
            candidates = slot[equations]
            unknowns = np.where(self.known[candidates], unknowns, candidates)
        return unknowns

    def _sum(self, equations: IntArray | slice) -> NDArray[Any]:
        total = self.constants[equations].astype(np.uint64).astype(self.values.dtype)
        for slot in self.slots:
            total ^= self.values[slot[equations]]
        return total

    def _propagate(self, ready: IntArray) -> None:
        while len(ready):
            unknowns = self._an_unknown_of(ready)
            places = np.arange(len(ready))
            self._claim[unknowns] = places
            won = self._claim[unknowns] == places
            unknowns, ready = unknowns[won], ready[won]
            self.values[unknowns] = self._sum(ready)
            self.rounds.append((unknowns, ready))
            ready = self._settle(unknowns)

    def _settle(self, unknowns: IntArray) -> IntArray:
        """Mark `unknowns` as known; return the equations now left with one unknown."""
        self.known[unknowns] = True
        uses = self.uses[unknowns]
        ends = np.cumsum(uses)
        places = np.repeat(self.starts[unknowns] - (ends - uses), uses) + np.arange(ends[-1])
        touched = self.users[places]
        np.subtract.at(self.missing, touched, np.int8(1))
        ready: IntArray = touched[self.missing[touched] == 1]
        return ready

    def remainder(self) -> dict[tuple[int, int], int]:
        """The distinct conditions (part, mask) on the parameters, each with an equation.

        Those that were settled early come first, for they trace back to fewer equations.
        """
        masks = self._sum(slice(None))
        left = np.flatnonzero(masks)
        depth = np.zeros(len(self.values), np.min_scalar_type(len(self.rounds)))
        for number, (unknowns, _) in enumerate(self.rounds, 1):
            depth[unknowns] = number
        left = left[
            np.argsort(np.max([depth[slot[left]] for slot in self.slots], axis=0), kind="stable")
        ]
        keys = zip(self._part_of(left).tolist(), masks[left].tolist(), strict=True)
        conditions: dict[tuple[int, int], int] = {}
        for key, equation in zip(keys, left.tolist(), strict=True):
            conditions.setdefault(key, equation)
        return conditions

    def trace_back(self, conflict: set[int]) -> IntArray:
        """Add to `conflict` the defining equations that cancel its defined unknowns."""
        chosen = np.zeros(self.slots.shape[1], bool)
        odd = np.zeros(len(self.values), bool)

        def toggle(equations: IntArray) -> None:
            chosen[equations] ^= True
            np.logical_xor.at(odd, self.slots[:, equations].ravel(), True)

        toggle(np.array(sorted(conflict)))
        for unknowns, equations in reversed(self.rounds):
            toggle(equations[odd[unknowns]])
        return np.flatnonzero(chosen)


def _eliminate(conditions: dict[tuple[int, int], int]) -> dict[int, int] | set[int]:
    """Each part's true parameters as a mask with bit 0 set, or equations that conflict."""
    systems: defaultdict[int, Echelon] = defaultdict(Echelon)
    numbers: defaultdict[int, list[int]] = defaultdict(list)
    for (part, mask), equation in conditions.items():
        numbers[part].append(equation)
        if conflict := systems[part].add(mask):
            return {numbers[part][place] for place in conflict}
    return {part: system.solution() << 1 | 1 for part, system in systems.items()}

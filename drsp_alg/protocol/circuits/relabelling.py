"""Gates that take some basis states to others, with no ancilla.

The states move one qubit at a time, as in a Benes network: each step flips a qubit where some
function of the others is 1. A step may leave a minus sign on a state, which makes it far shorter:
three two-qubit gates where a Toffoli gate takes six. The caller makes up for those signs.
"""

from collections.abc import Sequence

import numpy as np

from drsp_alg.matrices.matrix import BoolArray, IntArray
from drsp_alg.protocol.circuits.parities import in_gray_order, polynomial, z_strings
from drsp_alg.protocol.circuits.program import Gate, ones, two_qubit_gates
from drsp_alg.protocol.plan import parity_mask

_MOST_RETRIED = 64
"""Up to this many states, the qubits are tried in both orders."""


def move_states(sources: Sequence[int], targets: Sequence[int]) -> tuple[list[Gate], IntArray]:
    """Gates that take ``|sources[j]>`` to ``signs[j] |targets[j]>``, and those signs."""
    occupied = max(sources).bit_length()
    mover = _Mover(sources)
    for qubit in range(occupied, max(targets).bit_length()):
        mover.fill(qubit, _column(targets, qubit))
    orders = [range(occupied)[::-1], *[range(occupied)] * (len(sources) <= _MOST_RETRIED)]
    routes = [_Mover(mover.states).route(targets, order) for order in orders]
    best = min(routes, key=lambda route: two_qubit_gates(route.gates))
    return mover.gates + best.gates, mover.signs * best.signs


class _Mover:
    """The states as they move, with the gates and the signs so far."""

    def __init__(self, states: Sequence[int]) -> None:
        self.states = list(states)
        self.gates: list[Gate] = []
        self.signs = np.ones(len(states), np.int64)
        self._telling = (1 << max(states).bit_length()) - 1

    def fill(self, qubit: int, values: BoolArray) -> None:
        """Set a qubit that is still 0. One that is a parity of others is no use as a control."""
        if not self._set(qubit, values, self._telling):
            self._telling |= 1 << qubit

    def route(self, targets: Sequence[int], qubits: Sequence[int]) -> "_Mover":
        """Move to `targets`, which differ from the states in these qubits alone."""
        goals, last_steps = list(targets), []
        for qubit in qubits:
            meanwhile = _meeting_values(self.states, goals, qubit)
            self._set(qubit, meanwhile)
            last_steps.append((qubit, _column(goals, qubit)))
            goals = _with_column(goals, qubit, meanwhile)
        for qubit, values in reversed(last_steps):
            self._set(qubit, values)
        return self

    def _set(self, qubit: int, values: BoolArray, controls: int = -1) -> bool:
        """Give the qubit these values. Returns whether X and CX gates were enough."""
        flips = _column(self.states, qubit) ^ values
        seen = [state & controls & ~(1 << qubit) for state in self.states]
        mask = parity_mask([state ^ seen[0] for state in seen], (flips ^ flips[0]).tolist())
        if mask is None:
            self._rotate(qubit, flips, seen)
        else:
            self._add_parity(qubit, mask, flips[0] != (seen[0] & mask).bit_count() % 2)
        self.states = _with_column(self.states, qubit, values)
        return mask is not None

    def _add_parity(self, qubit: int, mask: int, negated: bool) -> None:
        self.gates += [Gate("cx", (control, qubit)) for control in ones(mask)]
        self.gates += [Gate("x", (qubit,))] * bool(negated)

    def _rotate(self, qubit: int, flips: BoolArray, seen: list[int]) -> None:
        """Turn the qubit about Y by pi times an integer polynomial that is odd where it flips."""
        controls = _deciding_qubits(seen, flips)
        kept = dict(zip((state & controls for state in seen), flips.tolist(), strict=True))
        monomials = polynomial(list(kept), np.array(list(kept.values()), float))
        strings = z_strings(monomials)
        masks = in_gray_order(strings)
        for before, mask in zip([masks[0], *masks], masks, strict=False):
            self.gates += [Gate("cz", (control, qubit)) for control in ones(before ^ mask)]
            self.gates.append(Gate("ry", (qubit,), (np.pi * float(strings[mask]),)))
        # The CZ gates before the first string and after the last were left out: they are signs.
        states = np.array(seen, object)
        half_turns = sum((states & mask == mask) * round(float(c)) for mask, c in monomials.items())
        old = _column(self.states, qubit)
        minus = (half_turns + old) % 4 >= 2
        minus ^= old & _parities(seen, masks[0])
        minus ^= (old ^ flips) & _parities(seen, masks[-1])
        self.signs[minus] *= -1


def _meeting_values(states: list[int], goals: list[int], qubit: int) -> BoolArray:
    """Values of the qubit that both the states and the goals reach by a flip that the rest decide.

    Two states that differ in this qubit alone must get different values, and so must two goals.
    That chains them together, and leaves one choice for each chain.
    """
    now, wanted = _column(states, qubit), _column(goals, qubit)
    by_state, by_goal = _partners(states, qubit), _partners(goals, qubit)
    if all(wanted[j] != wanted[other] for j, other in by_state.items()):
        return wanted
    values: dict[int, bool] = {}
    for first in [*by_state, *range(len(states))]:
        waiting = [(first, bool(now[first]))]
        while waiting:
            j, value = waiting.pop()
            if j not in values:
                values[j] = value
                waiting += [(side[j], not value) for side in (by_state, by_goal) if j in side]
    return np.array([values[j] for j in range(len(states))])


def _partners(states: list[int], qubit: int) -> dict[int, int]:
    """The places of the states that differ in this qubit alone, each way round."""
    places = {state: j for j, state in enumerate(states)}
    return {j: places[s ^ 1 << qubit] for s, j in places.items() if s ^ 1 << qubit in places}


def _deciding_qubits(states: list[int], flips: BoolArray) -> int:
    """A few qubits that tell the states that flip from those that do not, chosen greedily."""
    varying = 0
    for state in states:
        varying |= state ^ states[0]
    candidates = ones(varying)
    columns = np.array([_column(states, qubit) for qubit in candidates])
    chosen, groups = 0, np.zeros(len(states), np.int64)
    while True:
        # Count the pairs of states, one flipping and one not, that each qubit would leave alike.
        cells = 4 * groups + 2 * columns + flips
        size = 4 * (groups.max() + 1)
        offsets = size * np.arange(len(candidates))[:, None]
        counts = np.bincount((cells + offsets).ravel(), minlength=size * len(candidates))
        alike = counts.reshape(len(candidates), -1, 2).prod(axis=2).sum(axis=1)
        best = int(alike.argmin())
        chosen |= 1 << candidates[best]
        if not alike[best]:
            return chosen
        groups = np.unique(2 * groups + columns[best], return_inverse=True)[1]


def _column(states: Sequence[int], qubit: int) -> BoolArray:
    return np.array([state >> qubit & 1 for state in states], bool)


def _with_column(states: list[int], qubit: int, values: BoolArray) -> list[int]:
    pairs = zip(states, values.tolist(), strict=True)
    return [state & ~(1 << qubit) | value << qubit for state, value in pairs]


def _parities(states: list[int], mask: int) -> BoolArray:
    return np.array([(state & mask).bit_count() % 2 for state in states], bool)

"""A string of shifts and clocks that seems, at a few points, to give the target."""

from collections.abc import Sequence
from math import prod

import numpy as np

from drsp_alg.protocol.referee.protocol_parts import MAX_ORDER, Digits, Factor, Particles, Powers
from drsp_alg.protocol.referee.recovering.sample_points import Probe

_Numbers = dict[Digits, complex]

_CLOSE = 1e-9


def guess_pauli(
    state: Factor, target: Factor, on: Particles, levels: Digits, probes: Sequence[Probe]
) -> Powers | None:
    """The lightest string that takes the particles `on` from `state` to `target` at each probe."""
    pairs = []
    for probe in probes:
        if probe.occurs([state, target]):
            held, wanted = _pure(probe, state, on), _pure(probe, target, on)
            if held is None or wanted is None:
                return None
            pairs.append((held, wanted))
    if not pairs:
        return None
    held, wanted = pairs[0]
    goal = max(wanted, key=lambda digits: abs(wanted[digits]))
    sources = [it for it in held if abs(abs(held[it]) - abs(wanted[goal])) < _CLOSE]
    shifts = [_moved(goal, tuple(-digit for digit in source), levels) for source in sources]
    strings = [
        tuple(zip(shift, clock, strict=True))
        for shift in shifts
        for clock in _clocks(pairs, shift, levels)
    ]
    return min(strings, key=_weight, default=None)


def _weight(powers: Powers) -> tuple[int, int, Powers]:
    return sum(map(any, powers)), sum(map(sum, powers)), powers[::-1]


def _pure(probe: Probe, factor: Factor, on: Particles) -> _Numbers | None:
    states, matrix, _ = probe.snapshot(factor, on)
    if np.linalg.norm(matrix[:, 1:]) > _CLOSE:
        return None
    return dict(zip(states, matrix[:, 0].tolist(), strict=True))


def _moved(state: Digits, shift: Digits, levels: Digits) -> Digits:
    return tuple([(digit + k) % n for digit, k, n in zip(state, shift, levels, strict=True)])


def _clocks(
    pairs: Sequence[tuple[_Numbers, _Numbers]], shift: Digits, levels: Digits
) -> list[Digits]:
    """The clocks that complete this shift. A Fourier transform tries them all at once."""
    states = list(pairs[0][0])
    images = [_moved(state, shift, levels) for state in states]
    products = np.array(
        [
            [
                held[it] * wanted.get(to, 0).conjugate()
                for it, to in zip(states, images, strict=True)
            ]
            for held, wanted in pairs
        ]
    )
    if np.abs(products).sum(axis=1).min() < 1 - _CLOSE:
        return []
    places = _telling_places(states, levels)
    spread = np.zeros((1, *(levels[k] for k in places), len(pairs)), complex)
    for state, column in zip(states, products.T, strict=True):
        spread[(0, *(state[k] for k in places))] += column
    overlaps = np.fft.ifftn(spread, axes=range(spread.ndim - 1), norm="forward")
    serving = np.argwhere(np.abs(overlaps).min(axis=-1) > 1 - _CLOSE)[:, 1:].tolist()
    chosen = [dict(zip(places, powers, strict=True)) for powers in serving]
    return [tuple(clock.get(k, 0) for k in range(len(levels))) for clock in chosen]


def _telling_places(states: Sequence[Digits], levels: Digits) -> list[int]:
    """The particles that may need a clock: of those whose digits move in step, the first."""
    first: dict[tuple[int, Digits], int] = {}
    for place, digits in enumerate(zip(*states, strict=True)):
        changes = tuple((digit - digits[0]) % levels[place] for digit in digits)
        if any(changes):
            first.setdefault((levels[place], changes), place)
    places = list(first.values())
    while prod(levels[k] for k in places) > MAX_ORDER:
        places.pop()
    return places

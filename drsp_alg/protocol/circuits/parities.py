"""A function on some basis states, as a polynomial in the qubits and as a sum of Z strings.

A monomial and a Z string are both given by the mask of their qubits. A rotation whose angle is
such a sum takes one plain rotation for each string, and a two-qubit gate for each qubit in which
one string differs from the next. So few strings, in a good order, make a short circuit.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from drsp_alg.protocol.circuits.program import ones
from drsp_alg.protocol.plan import Reals

NEGLIGIBLE = 1e-12
"""An angle this small is rounding. Leaving it out moves the fidelity by about its square."""

Terms = dict[int, Reals]


def polynomial(states: Sequence[int], values: Reals) -> Terms:
    """A polynomial that takes ``values[j]`` at ``states[j]``, modulo 2.

    It has at most one term for each state, and integer coefficients if the values are integers.
    Each column of `values` gets its own coefficients.
    """
    points = np.array(states, np.int64 if max(states) < 2**62 else object)
    terms = _interpolated(points, values)
    return {mask: value for mask, value in terms.items() if (abs(value) > NEGLIGIBLE).any()}


def _interpolated(points: np.ndarray, values: Reals) -> Terms:
    """Newton's method: the polynomial is f + x g, where x is the highest qubit that varies."""
    if len(points) <= 1:
        return {0: 1 - (1 - values[0]) % 2} if len(points) else {}
    top = 1 << int((points ^ points[0]).max()).bit_length() - 1
    is_high, rest = points & top != 0, points & top - 1
    lows, highs = rest[~is_high], rest[is_high]
    low_values, high_values = values[~is_high], values[is_high]
    both, in_lows, in_highs = np.intersect1d(lows, highs, return_indices=True)
    g = _interpolated(both, high_values[in_highs] - low_values[in_lows])
    only_high, left = np.delete(highs, in_highs), np.delete(high_values, in_highs, axis=0)
    if len(only_high):
        for mask, coefficient in g.items():
            left[only_high & mask == mask] -= coefficient
    f = _interpolated(np.concatenate([lows, only_high]), np.concatenate([low_values, left]))
    return f | {mask | top: coefficient for mask, coefficient in g.items()}


def z_strings(monomials: Terms) -> Terms:
    """The same function as a sum of Z strings, by writing each qubit x as (1 - Z)/2."""
    terms = dict(monomials)
    for qubit in {qubit for mask in monomials for qubit in ones(mask)}:
        for mask in [mask for mask in terms if mask >> qubit & 1]:
            half = terms[mask] / 2
            terms[mask] = -half
            terms[mask ^ 1 << qubit] = terms.get(mask ^ 1 << qubit, 0) + half
    return {mask: value for mask, value in terms.items() if (abs(value) > NEGLIGIBLE).any()}


def spectrum(values: Reals) -> dict[int, float]:
    """The Z strings of a function that is given on every basis state: its Walsh transform."""
    weights = values.astype(float)
    for qubit in range(len(values).bit_length() - 1):
        low, high = weights.reshape(-1, 2, 1 << qubit).transpose(1, 0, 2)
        weights = np.stack([low + high, low - high], axis=1).ravel() / 2
    return {int(mask): float(weights[mask]) for mask in np.flatnonzero(abs(weights) > NEGLIGIBLE)}


def in_gray_order(masks: Iterable[int], start: int = 0) -> list[int]:
    """The masks in the order of the Gray code from `start`, in which neighbours differ little."""

    def rank(mask: int) -> int:
        code, number = mask ^ start, 0
        while code:
            code, number = code >> 1, number ^ code
        return number

    return sorted(masks, key=rank)

"""A protocol at one point and under noise, in floating point."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from math import prod

import numpy as np

from drsp_alg.errors import InputError
from drsp_alg.protocol.referee.branches import Branch, Walker
from drsp_alg.protocol.referee.numerics.chosen_point import Point
from drsp_alg.protocol.referee.numerics.noise_kinds import KINDS, Noise
from drsp_alg.protocol.referee.progress_hook import Track
from drsp_alg.protocol.referee.protocol_parts import (
    Digits,
    Factor,
    Gate,
    Ket,
    Particles,
    Protocol,
    Recovery,
    Step,
)
from drsp_alg.protocol.referee.recovering.sample_points import Array
from drsp_alg.protocol.referee.ruling import Figures, Outcome

MAX_NUMBERS = 2**22
"""The most complex numbers in the noisy state of one entangled group of particles."""
RATES = tuple(k / 20 for k in range(21))
_ZERO = 1e-24
_DIGITS = 12


@dataclass(frozen=True, eq=False)
class _Mixed:
    """The density matrix M M^dagger, where M is `tensor`: an axis a particle, and one more."""

    on: Particles
    tensor: Array


def figures(
    protocol: Protocol, outcomes: Sequence[Outcome], point: Point, noise: Sequence[Noise]
) -> Figures:
    """The probability of the outcomes that succeed without noise, and their mean fidelity."""
    succeeding = [outcome for outcome in outcomes if outcome.status == "succeeds"]
    noiseless = sum(point.value(outcome.exact).real for outcome in succeeding)
    # Without noise, each of these outcomes has been proved to give the target.
    probability, overlap = noiseless, noiseless
    if noise:
        probability, overlap = _Run(protocol, point).totals(outcomes, noise)
    fidelity = round(overlap / probability, _DIGITS) if probability > _ZERO else None
    return Figures(round(float(probability), _DIGITS), fidelity, round(float(noiseless), _DIGITS))


def fidelity_curves(
    protocol: Protocol, outcomes: Sequence[Outcome], point: Point, on: Particles, track: Track
) -> dict[str, list[float | None]]:
    """For each kind of noise on these particles, the fidelity at each of `RATES`."""
    curves: dict[str, list[float | None]] = {kind: [] for kind in KINDS}
    for kind, rate in track(list(product(KINDS, RATES)), "adding noise"):
        curves[kind].append(figures(protocol, outcomes, point, [Noise(kind, rate, on)]).fidelity)
    return curves


class _Run:
    def __init__(self, protocol: Protocol, point: Point) -> None:
        self.protocol, self.point = protocol, point
        self.walker = Walker(self._apply, self._measure)
        self._trace = cache(lambda state: float(np.linalg.norm(state.tensor)) ** 2)

    def totals(self, outcomes: Sequence[Outcome], noise: Sequence[Noise]) -> tuple[float, float]:
        """Sums over the outcomes that succeed: of the trace, and of <target|rho|target>."""
        start = [self._noisy(factor, noise) for factor in self.protocol.start()]
        tests = [
            Step(target.place, target.state.on, {}, target.place, (target.state.amplitudes,))
            for target in self.protocol.targets
        ]
        probability = overlap = 0.0
        branches = self.walker.follow(self.protocol.steps, start)
        for branch, outcome in zip(branches, outcomes, strict=True):
            if outcome.status == "succeeds" and (weight := self._weight(branch)) > _ZERO:
                gates = [gate for it in outcome.recoveries for gate in self._chosen(it).operation]
                (passed,) = self.walker.follow(tests, self.walker.after(gates, branch.factors))
                probability += weight
                overlap += self._weight(passed)
        return probability, overlap

    def _weight(self, branch: Branch[_Mixed]) -> float:
        return prod(map(self._trace, branch.factors))

    def _chosen(self, recovery: Recovery) -> Recovery:
        for divisor, special in recovery.exceptions:
            if special and abs(self.point.value(divisor)) < 1e-12:
                return self._chosen(special)
        return recovery

    def _shape(self, on: Iterable[str]) -> Digits:
        return tuple(self.protocol.levels[particle] for particle in on)

    def _require_room(self, on: Particles, rank: int) -> None:
        if (count := self.protocol.order(on) * rank) > MAX_NUMBERS:
            raise InputError(
                f"with this noise, the state of {', '.join(on)} takes {count} numbers; the limit "
                f"is {MAX_NUMBERS}"
            )

    def _compact(self, on: Particles, tensor: Array) -> _Mixed:
        """The same density matrix, from no more columns than it has rows."""
        matrix = tensor.reshape(self.protocol.order(on), -1)
        if matrix.shape[1] > matrix.shape[0]:
            matrix = np.asarray(np.linalg.qr(matrix.T, mode="r")).T
        return _Mixed(on, matrix.reshape(*self._shape(on), -1))

    def _noisy(self, factor: Factor, noise: Sequence[Noise]) -> _Mixed:
        self._require_room(factor.on, 1)
        tensor = np.zeros((*self._shape(factor.on), 1), complex)
        for digits, amplitude in factor.amplitudes.items():
            tensor[digits] = self.point.value(amplitude)
        for source in noise:
            for axis in [k for k, particle in enumerate(factor.on) if particle in source.on]:
                kraus = KINDS[source.kind](tensor.shape[axis], source.rate)
                self._require_room(factor.on, tensor.shape[-1] * len(kraus))
                images = [np.moveaxis(np.tensordot(it, tensor, (1, axis)), 0, axis) for it in kraus]
                tensor = self._compact(factor.on, np.concatenate(images, axis=-1)).tensor
        return _Mixed(factor.on, tensor)

    def _merged(self, states: Sequence[_Mixed], first: Particles) -> _Mixed:
        """The tensor product, with the particles `first` in front."""
        on = tuple(particle for state in states for particle in state.on)
        self._require_room(on, prod(state.tensor.shape[-1] for state in states))
        matrix = np.ones((1, 1), complex)
        for state in states:
            matrix = np.kron(matrix, state.tensor.reshape(-1, state.tensor.shape[-1]))
        order = first + tuple(particle for particle in on if particle not in first)
        tensor = matrix.reshape(*self._shape(on), -1)
        return _Mixed(order, tensor.transpose(*map(on.index, order), len(on)))

    def _numbers(self, ket: Ket) -> Mapping[Digits, complex]:
        return {digits: self.point.value(entry) for digits, entry in ket.items()}

    def _apply(self, gate: Gate, touched: Sequence[_Mixed]) -> _Mixed:
        state = self._merged(touched, gate.on)
        result = state.tensor.copy()
        for source in gate.columns:
            result[source] = 0
        for source, column in gate.columns.items():
            for image, entry in self._numbers(column).items():
                result[image] += entry * state.tensor[source]
        return _Mixed(state.on, result)

    def _measure(self, step: Step, touched: Sequence[_Mixed]) -> list[_Mixed]:
        state = self._merged(touched, step.on)
        left = state.on[len(step.on) :]
        results = []
        for vector in map(self._numbers, step.basis):
            overlap = np.zeros(state.tensor.shape[len(step.on) :], complex)
            for digits, entry in vector.items():
                overlap += entry.conjugate() * state.tensor[digits]
            results.append(self._compact(left, overlap))
        # The outcome "none of these" fails, so its state is never looked at.
        return results + [state] * step.rest_fails

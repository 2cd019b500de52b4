"""The branching of a protocol: which sequences of outcomes there are, and the state after each.

A state is kept as a product of factors, and a step sees only the factors that it touches. Its
result is remembered, so the independent parts of a protocol are each worked out once, however
many branches the other parts make.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from math import log2, prod
from typing import Generic, NamedTuple, Protocol, TypeVar

from drsp_alg.errors import InputError
from drsp_alg.protocol.referee.error_places import unknown
from drsp_alg.protocol.referee.progress_hook import Track, untracked
from drsp_alg.protocol.referee.protocol_parts import MAX_OUTCOMES, Gate, Particles, Step


class Route(NamedTuple):
    """A sequence of outcomes, and the step at which each particle was measured on the way."""

    outcomes: Mapping[str, int]
    measured: Mapping[str, str]
    abandoned: bool = False


def routes(steps: Sequence[Step], track: Track = untracked) -> list[Route]:
    """Every sequence of outcomes. Refuses steps that make no sense on some route, or on all."""
    always = takewhile(lambda step: not step.rest_fails, steps)
    _require_few_outcomes(prod(len(step.basis) or 1 for step in always if not step.when))
    found = [Route({}, {})]
    announced: dict[str, None] = {}
    for step in track(steps, "listing the outcomes"):
        for name in step.when:
            if name not in announced:
                raise InputError(
                    f"{step.place}.when: {unknown('earlier outcome', name, announced)}"
                )
        taken = [not route.abandoned and step.applies(route.outcomes) for route in found]
        _require_reached(step, [route for route, flag in zip(found, taken, strict=True) if flag])
        if step.outcome is None:
            continue
        announced[step.outcome] = None
        _require_few_outcomes(len(found) + sum(taken) * (len(step.basis) + step.rest_fails - 1))
        found = [
            following
            for route, flag in zip(found, taken, strict=True)
            for following in (_split(route, step, step.outcome) if flag else [route])
        ]
    return found


def announced_bits(found: Iterable[Route], levels: Mapping[str, int]) -> int | float:
    """The most bits that one run announces: log2 of the number of states that it measures."""
    groups = {tuple(route.measured) for route in found}
    count = max(prod(levels[particle] for particle in group) for group in groups)
    return count.bit_length() - 1 if count.bit_count() == 1 else log2(count)


def _require_few_outcomes(count: int) -> None:
    if count > MAX_OUTCOMES:
        least = min(count, MAX_OUTCOMES**2)
        raise InputError(f"step: there are {least} outcomes or more; the limit is {MAX_OUTCOMES}")


def _split(route: Route, step: Step, name: str) -> list[Route]:
    measured = {**route.measured, **dict.fromkeys(step.on, step.place)}
    values = range(len(step.basis) + step.rest_fails)
    return [Route({**route.outcomes, name: k}, measured, k == len(step.basis)) for k in values]


def _require_reached(step: Step, reaching: Sequence[Route]) -> None:
    for name, values in step.when.items():
        missed = values - {route.outcomes[name] for route in reaching}
        if missed or not reaching:
            wanted = {**{n: sorted(v) for n, v in step.when.items()}, name: sorted(missed)}
            spelled = [f"{n} = {' or '.join(map(str, v)) or 'nothing'}" for n, v in wanted.items()]
            raise InputError(
                f"{step.place}.when: no branch reaches this step with {' and '.join(spelled)}; "
                "outcomes count from 0"
            )
    for route in reaching:
        for particle in step.on:
            if particle in route.measured:
                misuse = "is acted on after it was measured"
                misuse = misuse if step.outcome is None else "is measured twice: here, and"
                raise InputError(
                    f"{step.place}: particle {particle} {misuse} at {route.measured[particle]}"
                )
        if step.outcome in route.outcomes:
            raise InputError(
                f"{step.place}.outcome: an earlier step of the same branch is also named "
                f"{step.outcome}"
            )


class _OnParticles(Protocol):
    @property
    def on(self) -> Particles: ...


Part = TypeVar("Part", bound=_OnParticles)


def touching(factors: Iterable[Part], particles: Particles) -> tuple[Part, ...]:
    """The factors that hold any of these particles."""
    wanted = set(particles)
    return tuple(factor for factor in factors if not wanted.isdisjoint(factor.on))


@dataclass(frozen=True)
class Branch(Generic[Part]):
    """The outcomes so far, and the state that they leave, as a product."""

    outcomes: Mapping[str, int]
    factors: tuple[Part, ...]
    abandoned: bool = False


@dataclass
class Walker(Generic[Part]):
    """Follows the steps, given what a gate and a measurement do to the factors that they touch."""

    apply: Callable[[Gate, Sequence[Part]], Part]
    measure: Callable[[Step, Sequence[Part]], list[Part]]
    _results: dict[tuple[Gate | Step, tuple[Part, ...]], list[Part]] = field(default_factory=dict)

    def _act(self, action: Gate | Step, factors: tuple[Part, ...]) -> list[tuple[Part, ...]]:
        touched = touching(factors, action.on)
        if (action, touched) not in self._results:
            self._results[action, touched] = (
                [self.apply(action, touched)]
                if isinstance(action, Gate)
                else self.measure(action, touched)
            )
        rest = tuple(factor for factor in factors if factor not in touched)
        return [(*rest, result) for result in self._results[action, touched]]

    def after(self, gates: Iterable[Gate], factors: tuple[Part, ...]) -> tuple[Part, ...]:
        """The state once these gates have acted."""
        for gate in gates:
            (factors,) = self._act(gate, factors)
        return factors

    def follow(self, steps: Sequence[Step], start: Iterable[Part]) -> list[Branch[Part]]:
        """The end of every branch, in the order of `routes`."""
        branches = [Branch({}, tuple(start))]
        for step in steps:
            branches = self.take(step, branches)
        return branches

    def take(self, step: Step, branches: Iterable[Branch[Part]]) -> list[Branch[Part]]:
        """The branches after one more step."""
        return [following for branch in branches for following in self._take(step, branch)]

    def _take(self, step: Step, branch: Branch[Part]) -> list[Branch[Part]]:
        if branch.abandoned or not step.applies(branch.outcomes):
            return [branch]
        if step.outcome is None:
            return [Branch(branch.outcomes, self.after(step.operation, branch.factors))]
        return [
            Branch({**branch.outcomes, step.outcome: k}, factors, k == len(step.basis))
            for k, factors in enumerate(self._act(step, branch.factors))
        ]

"""What a protocol consists of, once its file has been read."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import prod
from pathlib import Path

from drsp_alg.matrices.domain import Domain
from drsp_alg.matrices.expression import Condition, Expression
from drsp_alg.protocol.referee.error_places import located

MAX_PARTICLES = 256
MAX_DIMENSION = 64
MAX_STEPS = 4096
MAX_OUTCOMES = 2**16
MAX_ORDER = 2**12
"""The most basis states of the particles in one measurement."""
MAX_DENSE = 2**8
"""The most basis states on which a full matrix is built: a derived recovery, or a named basis."""
MAX_TERMS = 2**16
"""The most non-zero amplitudes of one entangled group of particles."""

Particles = tuple[str, ...]
Digits = tuple[int, ...]
"""A basis state: the level of each particle, from left to right."""
Ket = Mapping[Digits, Expression]
"""The non-zero amplitudes of a state."""
Powers = tuple[tuple[int, int], ...]
"""For each particle, the powers (a, b) of X^a Z^b."""


def basis_states(levels: Iterable[int]) -> list[Digits]:
    """Every basis state of particles with these numbers of levels, in counting order."""
    return list(product(*map(range, levels)))


@dataclass(frozen=True, eq=False)
class Gate:
    """An operator, as the images of basis states. Those that are not listed stay unchanged."""

    on: Particles
    columns: Mapping[Digits, Ket]

    @cached_property
    def entries(self) -> tuple[Expression, ...]:
        """The non-zero entries."""
        return tuple(entry for column in self.columns.values() for entry in column.values())


Operation = tuple[Gate, ...]
"""Gates in the order in which they act."""


@dataclass(frozen=True, eq=False)
class Factor:
    """The state of a group of particles that is entangled with no others.

    After a measurement it is not normalised: its squared norm is a probability.
    """

    on: Particles
    amplitudes: Ket


@dataclass(frozen=True, eq=False)
class Step:
    """A measurement in `basis`, which is announced as `outcome`, or else an `operation`.

    If `rest_fails`, the basis is incomplete on purpose. One more outcome, "none of these", then
    ends the run as a failure. A basis that `is_named` is one of ours, and needs no check.
    `ket_names` are what a table may call its vectors.
    """

    place: str
    on: Particles
    when: Mapping[str, frozenset[int]]
    outcome: str | None = None
    basis: tuple[Ket, ...] = ()
    operation: Operation = ()
    rest_fails: bool = False
    is_named: bool = False
    ket_names: tuple[str, ...] = ()

    def applies(self, outcomes: Mapping[str, int]) -> bool:
        """Is the step taken after these outcomes?"""
        return all(outcomes.get(name) in values for name, values in self.when.items())

    @cached_property
    def entries(self) -> tuple[Expression, ...]:
        """The non-zero entries of its basis or its gates."""
        in_basis = (entry for vector in self.basis for entry in vector.values())
        return (*in_basis, *entries_of(self.operation))


@dataclass(frozen=True, eq=False)
class Row:
    """A row of the author's table. Without an `operation`, it says that the outcome fails."""

    place: str
    text: str
    operation: Operation | None


@dataclass(frozen=True, eq=False)
class Target:
    """A state to end with, and the author's table, which is keyed by the outcomes `keyed_by`."""

    place: str
    state: Factor
    keyed_by: tuple[str, ...] = ()
    table: Mapping[Digits, Row] | None = None

    def key(self, outcomes: Mapping[str, int]) -> Digits:
        """The key of the row that belongs to these outcomes."""
        return tuple(outcomes[name] for name in self.keyed_by if name in outcomes)


@dataclass(frozen=True, eq=False)
class Recovery:
    """A unitary on the particles `on`, with its `powers` if it is a Pauli string.

    Its formula may divide by something. Each of `exceptions` is such a divisor, and the recovery
    for the values at which that is zero; or None, if the outcome needs none there, or if one is
    only known to exist.
    """

    on: Particles
    operation: Operation
    powers: Powers | None = None
    exceptions: tuple[tuple[Expression, Recovery | None], ...] = ()


@dataclass(frozen=True, eq=False)
class Protocol:
    """A whole protocol. `knows` includes the public symbols; `files` are those that were read."""

    levels: Mapping[str, int]
    holder: Mapping[str, str]
    knows: Mapping[str, frozenset[str]]
    symbols: Mapping[str, Expression]
    given: tuple[str, ...]
    equations: tuple[Expression, ...]
    inequalities: tuple[Expression, ...]
    channels: tuple[Factor, ...]
    steps: tuple[Step, ...]
    targets: tuple[Target, ...]
    success: Expression
    classical_bits: int | float
    files: tuple[Path, ...]

    @cached_property
    def entries(self) -> tuple[Expression, ...]:
        """What must be defined at an allowed point. The author's claims restrict nothing."""
        states = [*self.channels, *(target.state for target in self.targets)]
        written = [entry for state in states for entry in state.amplitudes.values()]
        written += [entry for step in self.steps for entry in step.entries]
        restricting = [entry for entry in written if entry.conditions]
        return (*self.symbols.values(), *self.inequalities, *restricting)

    @cached_property
    def domain(self) -> Domain:
        """The allowed values of the symbols."""
        with located("given") if self.given else nullcontext():
            return Domain(self.equations, self.entries)

    @cached_property
    def outcome_names(self) -> tuple[str, ...]:
        """The names of the outcomes, in the order of their first appearance."""
        return outcome_names(self.steps)

    def order(self, particles: Iterable[str]) -> int:
        """The number of basis states of these particles."""
        return prod(self.levels[particle] for particle in particles)

    def states(self, particles: Iterable[str]) -> list[Digits]:
        """The basis states of these particles, in counting order."""
        return basis_states(self.levels[particle] for particle in particles)

    def holders(self, particles: Iterable[str]) -> tuple[str, ...]:
        """Who holds these particles: one party, unless the protocol is at fault."""
        return tuple(dict.fromkeys(self.holder[particle] for particle in particles))

    def known_to(self, parties: Iterable[str]) -> frozenset[str]:
        """The symbols that these parties know between them."""
        return frozenset().union(*(self.knows[party] for party in parties))

    def start(self) -> Iterator[Factor]:
        """The channels, and the state 0 for each particle that is in none."""
        yield from self.channels
        shared = {particle for channel in self.channels for particle in channel.on}
        for particle in self.levels:
            if particle not in shared:
                yield Factor((particle,), {(0,): Expression.number(1)})


def names_in(entries: Iterable[Expression]) -> set[str]:
    """The symbols that occur in any of these."""
    return {name for entry in set(entries) for name in entry.names}


def conditions_in(entries: Iterable[Expression]) -> set[Condition]:
    """What the quotients and roots in any of these assume."""
    return {condition for entry in entries for condition in entry.conditions}


def entries_of(operation: Operation) -> list[Expression]:
    """The non-zero entries of all the gates."""
    return [entry for gate in operation for entry in gate.entries]


def outcome_names(steps: Sequence[Step]) -> tuple[str, ...]:
    """The names of the outcomes, in the order of their first appearance."""
    return tuple(dict.fromkeys(step.outcome for step in steps if step.outcome is not None))

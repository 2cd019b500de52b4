"""What the referee finds. The names of the fields are the keys of the JSON."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from drsp_alg.matrices.expression import Expression
    from drsp_alg.matrices.matrix import Matrix
    from drsp_alg.protocol.referee.protocol_parts import Protocol, Recovery
    from drsp_alg.protocol.referee.recovering.obstacles import Obstacle
    from drsp_alg.signing.check import Report

Status = Literal["succeeds", "fails", "never occurs", "undecided"]


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong with a protocol.

    A wrong row has its `outcome`, and the `recovery` that it should hold, if there is one. A bad
    basis may have the `matrix` whose columns are its vectors, and the `report` of `check` on it.
    """

    kind: Literal["basis", "knowledge", "recovery", "success"]
    message: str
    outcome: list[int] | None = None
    recovery: str | None = None
    matrix: Matrix | None = field(default=None, repr=False, compare=False)
    report: Report | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True)
class Outcome:
    """One branch: its outcomes in order and by name, its exact probability, and how it ends.

    `recovery` is None unless it succeeds; `reason` is None unless it fails.
    """

    outcome: list[int]
    named: Mapping[str, int]
    probability: str
    status: Status
    recovery: str | None
    reason: str | None
    exact: Expression = field(repr=False, compare=False)
    recoveries: tuple[Recovery, ...] = field(repr=False, compare=False)
    obstacle: Obstacle | None = field(repr=False, compare=False)


@dataclass(frozen=True)
class Figures:
    """The numbers at one point. `fidelity` is None if no outcome that succeeds can occur."""

    success_probability: float
    fidelity: float | None
    noiseless_success_probability: float


@dataclass(frozen=True)
class Ruling:
    """The verdict on a protocol, which is true if it has no faults.

    After a fault in a state, a basis or an operation there are no probabilities to speak of:
    `outcomes` is then empty, and `success_probability` is None.
    """

    faults: list[Fault]
    outcomes: list[Outcome] = field(repr=False)
    success_probability: str | None
    classical_bits: int | float
    assumptions: list[str]
    notes: list[str]
    protocol: Protocol = field(repr=False, compare=False)
    at: Figures | None = None

    @property
    def valid(self) -> bool:
        """Has the protocol no faults?"""
        return not self.faults

    @property
    def is_complete(self) -> bool:
        """Was every outcome followed and decided?"""
        return self.success_probability is not None

    def __bool__(self) -> bool:
        return self.valid

"""A recovery that has been proved."""

from __future__ import annotations

from dataclasses import dataclass

from drsp_alg.matrices.expression import Expression
from drsp_alg.protocol.referee.anatomy import Operation, Particles

Powers = tuple[tuple[int, int], ...]
"""For each particle, the powers (a, b) of X^a Z^b."""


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

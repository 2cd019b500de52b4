"""Why an outcome fails: allowed values that no one recovery can serve, and the reason in words.

The receiver cannot tell the points of a family apart, so one operation must serve them all. The
plainest reasons are looked for in floating point, and none is given until `failure_proof` has
confirmed that its points cannot be served.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, combinations

import numpy as np

from drsp_alg.protocol.referee.protocol_parts import Factor, Particles
from drsp_alg.protocol.referee.recovering.failure_proof import rule_out
from drsp_alg.protocol.referee.recovering.sample_points import Probe
from drsp_alg.protocol.referee.sparse_kets import others

_VISIBLE = 1e-5
"""By how much two numbers must differ for that to show in the six digits that are printed."""
_EQUAL = 1e-9


@dataclass(frozen=True)
class Obstacle:
    """Why no recovery exists, and the values at which to see it."""

    reason: str
    probes: tuple[Probe, ...] = ()
    names: frozenset[str] = frozenset()
    """The symbols whose values matter."""


class Family:
    """The receiver's particles `held` and the target, at points that look alike to the receiver.

    `room` is the number of basis states of the receiver's spare particles, or None for no bound.
    """

    def __init__(
        self,
        state: Factor,
        held: Particles,
        target: Factor,
        probes: Sequence[Probe],
        room: int | None,
    ) -> None:
        self.state, self.held, self.target, self.room = state, held, target, room
        self.probes = [probe for probe in probes if probe.occurs([state, target])]
        self.states = [probe.snapshot(state, held).matrix for probe in self.probes]
        self.targets = [probe.snapshot(target, target.on).matrix[:, 0] for probe in self.probes]

    def obstacle(self, *, thorough: bool) -> Obstacle | None:
        """A proved obstacle: a plain one if there is one, and else, if `thorough`, any."""
        triangles = () if thorough else self._triangle()
        for found in chain(self._entanglement(), self._overlap(), triangles):
            if rule_out(self.state, self.held, self.target, found.probes, self.room):
                return found
        return self._overlaps_together() if thorough else None

    def _entanglement(self) -> Iterator[Obstacle]:
        """A unitary keeps the rank, which must fit into the spare particles."""
        for probe, state in zip(self.probes, self.states, strict=True):
            if self.room and np.linalg.norm(state[:, self.room :]) > _VISIBLE:
                purity = np.linalg.norm(state.conj().T @ state) ** 2
                strangers = ", ".join(others(self.state, self.held))
                reason = (
                    f"the state of {', '.join(self.held)} is mixed, with purity {purity:.6g}, as "
                    f"it is still entangled with {strangers}; no unitary changes that"
                )
                yield Obstacle(reason, (probe,))
                return

    def _overlap(self) -> Iterator[Obstacle]:
        """No operation makes two states easier to tell apart, and no unitary makes it harder."""
        best, found = _VISIBLE, None
        for j, k in combinations(range(len(self.probes)), 2):
            held = float(np.linalg.norm(self.states[j].conj().T @ self.states[k], "nuc"))
            wanted = float(abs(np.vdot(self.targets[j], self.targets[k])))
            gap = abs(held - wanted) if self.room == 1 else held - wanted
            if gap > best:
                law = "no unitary changes" if self.room == 1 else "no operation lowers"
                reason = (
                    f"at these two points the receiver's states have overlap {held:.6g} and the "
                    f"targets have {wanted:.6g}, and {law} an overlap"
                )
                best, found = gap, Obstacle(reason, (self.probes[j], self.probes[k]))
        if found:
            yield found

    def _triangle(self) -> Iterator[Obstacle]:
        """Keeping three overlaps in size keeps their product, which a mirror image conjugates."""
        if any(np.linalg.norm(state[:, 1:]) > _EQUAL for state in self.states):
            return
        for corners in combinations(range(len(self.probes)), 3):
            sides = list(zip(corners, corners[1:] + corners[:1], strict=True))
            held = np.array([np.vdot(self.states[j][:, 0], self.states[k][:, 0]) for j, k in sides])
            wanted = np.array([np.vdot(self.targets[j], self.targets[k]) for j, k in sides])
            same_sizes = np.abs(np.abs(held) - np.abs(wanted)).max() < _EQUAL
            if same_sizes and abs(held.prod() - wanted.prod()) > _VISIBLE:
                reason = (
                    f"at these three points <1|2><2|3><3|1> is {_number(held.prod())} for the "
                    f"receiver's states and {_number(wanted.prod())} for the targets, and no "
                    "unitary changes that product"
                )
                yield Obstacle(reason, tuple(self.probes[k] for k in corners))

    def _overlaps_together(self) -> Obstacle | None:
        """What only the balls can see: a small defect, or one that takes many points."""
        found = self.probes and rule_out(self.state, self.held, self.target, self.probes, self.room)
        if not found:
            return None
        count = len(found.probes)
        where = "this point" if count == 1 else f"these {count} points"
        means = "the receiver's particles" if found.needs_room else "any number of particles"
        reason = (
            f"at {where}, no unitary on {means} can give the target and keep all the inner "
            "products of the receiver's states"
        )
        return Obstacle(reason, found.probes)


def _number(value: complex) -> str:
    return f"{value.real:.6f}{value.imag:+.6f}i"

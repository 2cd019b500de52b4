"""Evidence that an outcome fails: allowed values that no one recovery can serve.

The receiver cannot tell the points of a family apart, so one operation must serve them all. Unless
it says otherwise, each argument here holds for any quantum operation, with any helper particles.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from drsp_alg.protocol.referee.protocol_parts import Factor, Particles
from drsp_alg.protocol.referee.recovering.sample_points import Array, Probe

MARGIN = 1e-5
"""By how much two numbers must differ to count as evidence. They are good to `_EQUAL`."""
_EQUAL = 1e-9
_MAX_UNKNOWNS = 1024
_MAX_SOLUTIONS = 48


@dataclass(frozen=True)
class Obstacle:
    """Why no recovery exists, and the values at which to see it."""

    reason: str
    probes: tuple[Probe, ...] = ()
    names: frozenset[str] = frozenset()
    """The symbols whose values matter."""


class Family:
    """The receiver's particles `held` and the target, at points that look alike to the receiver."""

    def __init__(self, state: Factor, held: Particles, target: Factor, probes: Sequence[Probe]):
        self.held = held
        self.probes = [probe for probe in probes if probe.occurs([state, target])]
        self.states = [probe.snapshot(state, held).matrix for probe in self.probes]
        self.targets = [probe.snapshot(target, target.on).matrix[:, 0] for probe in self.probes]

    def entanglement(self, spare_states: int, strangers: Particles) -> Obstacle | None:
        """For unitaries alone: they keep the rank, which must fit into the spare particles."""
        for probe, state in zip(self.probes, self.states, strict=True):
            if np.linalg.norm(state[:, spare_states:]) > MARGIN:
                purity = np.linalg.norm(state.conj().T @ state) ** 2
                reason = (
                    f"the state of {', '.join(self.held)} is mixed, with purity {purity:.6g}, as "
                    f"it is still entangled with {', '.join(strangers)}; no unitary changes that"
                )
                return Obstacle(reason, (probe,))
        return None

    def overlap(self, *, unitary_on_target: bool) -> Obstacle | None:
        """No operation makes two states easier to tell apart, and no unitary makes it harder."""
        best, found = MARGIN, None
        for j, k in combinations(range(len(self.probes)), 2):
            held = float(np.linalg.norm(self.states[j].conj().T @ self.states[k], "nuc"))
            wanted = float(abs(np.vdot(self.targets[j], self.targets[k])))
            gap = abs(held - wanted) if unitary_on_target else held - wanted
            if gap > best:
                law = "no unitary changes" if unitary_on_target else "no operation lowers"
                reason = (
                    f"at these two points the receiver's states have overlap {held:.6g} and the "
                    f"targets have {wanted:.6g}, and {law} an overlap"
                )
                best, found = gap, Obstacle(reason, (self.probes[j], self.probes[k]))
        return found

    def triangle(self) -> Obstacle | None:
        """Keeping three overlaps in size keeps their product, which a mirror image conjugates."""
        if any(np.linalg.norm(state[:, 1:]) > _EQUAL for state in self.states):
            return None
        for corners in combinations(range(len(self.probes)), 3):
            sides = list(zip(corners, corners[1:] + corners[:1], strict=True))
            held = np.array([np.vdot(self.states[j][:, 0], self.states[k][:, 0]) for j, k in sides])
            wanted = np.array([np.vdot(self.targets[j], self.targets[k]) for j, k in sides])
            same_sizes = np.abs(np.abs(held) - np.abs(wanted)).max() < _EQUAL
            if same_sizes and abs(held.prod() - wanted.prod()) > MARGIN:
                reason = (
                    f"at these three points <1|2><2|3><3|1> is {_number(held.prod())} for the "
                    f"receiver's states and {_number(wanted.prod())} for the targets, and no "
                    "unitary changes that product"
                )
                return Obstacle(reason, tuple(self.probes[k] for k in corners))
        return None

    def equations(self) -> Obstacle | None:
        """Each Kraus operator of a recovery solves linear equations; together they keep norms."""
        solutions = self._kraus_operators() if self.probes else None
        if solutions is None or len(solutions) > _MAX_SOLUTIONS:
            return None
        size = solutions.shape[2]
        products = np.einsum("aij,bik->jkab", solutions.conj(), solutions).reshape(size**2, -1)
        identity = np.eye(size).ravel()
        weights = np.linalg.lstsq(products, identity, rcond=1e-14)[0]
        if np.linalg.norm(products @ weights - identity) < 1e-2:
            return None
        reason = (
            f"the linear maps that take the receiver's state to the target at all "
            f"{len(self.probes)} of these points cannot be combined into one that keeps norms"
        )
        return Obstacle(reason, tuple(self.probes))

    def _kraus_operators(self) -> Array | None:
        """A basis of the maps that serve every point. Doubtful ones are let in, which is safe."""
        span, sizes, _ = np.linalg.svd(np.hstack(self.states), full_matrices=False)
        span = span[:, sizes > _EQUAL]
        shape = len(self.targets[0]), span.shape[1]
        if shape[0] * shape[1] > _MAX_UNKNOWNS:
            return None
        misfit = np.zeros((shape[0] * shape[1],) * 2, complex)
        for state, target in zip(self.states, self.targets, strict=True):
            inside = span.conj().T @ state
            astray = np.eye(len(target)) - np.outer(target, target.conj())
            misfit += np.kron(astray, inside.conj() @ inside.T)
        values, vectors = np.linalg.eigh(misfit)
        return vectors[:, values < 1e-6].T.reshape(-1, *shape)


def _number(value: complex) -> str:
    return f"{value.real:.6f}{value.imag:+.6f}i"

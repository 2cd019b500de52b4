"""The identity that proves a recovery: after it, the receiver's particles hold the target."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cache

from drsp_alg.matrices.domain import Domain
from drsp_alg.matrices.expression import Condition, Expression
from drsp_alg.protocol.referee.branches import touching
from drsp_alg.protocol.referee.exact_states import ExactStates
from drsp_alg.protocol.referee.orthonormality import OrthonormalityChecker
from drsp_alg.protocol.referee.protocol_parts import (
    Digits,
    Factor,
    Ket,
    Operation,
    Particles,
    Protocol,
    conditions_in,
)
from drsp_alg.protocol.referee.recovering.sample_points import Probes
from drsp_alg.protocol.referee.sparse_kets import difference, image, inner, split


class SuccessProver:
    """Exact questions about the states of one protocol, for all values in one domain.

    `depth` counts the equations that were added to the protocol's own, to look at special values.
    """

    def __init__(self, protocol: Protocol, domain: Domain, depth: int = 0) -> None:
        self.domain, self.depth = domain, depth
        self.states = ExactStates(domain)
        self.checker = OrthonormalityChecker(protocol, domain)
        self.probes = Probes(domain, protocol.symbols)
        self._decided: dict[tuple[Expression, frozenset[Condition]], bool] = {}
        self._projected: dict[Hashable, list[Expression]] = {}
        self._residues = cache(self._find_residues)

    def occurs(self, state: Sequence[Factor]) -> bool:
        """Has the outcome a probability other than zero, for some allowed values?"""
        probability = self.states.probability(state)
        if self._vanishes(probability):
            return False
        if not any(anchor.occurs(state) for anchor in self.probes.anchors):
            self.probes.add_witness(probability)
        return True

    def miss(
        self, operation: Operation, state: tuple[Factor, ...], target: Factor
    ) -> Expression | None:
        """None if the operation gives the target; else what is not zero where it does not."""
        probability = self.states.probability(state)
        for factor in touching(self.states.walker.after(operation, state), target.on):
            for residue in self._residues(factor, target):
                if not self._vanishes(residue) and not self._vanishes(residue * probability):
                    return residue * probability
        return None

    def confirms(self, operation: Operation, state: tuple[Factor, ...], target: Factor) -> bool:
        """Prove a guess of ours, or learn from it a point at which to guess better."""
        miss = self.miss(operation, state, target)
        if miss is not None:
            self.probes.add_witness(miss)
        return miss is None

    def serves(
        self, operation: Operation, on: Particles, state: tuple[Factor, ...], target: Factor
    ) -> bool:
        """Is the operation unitary, and does it give the target?"""
        is_unitary = self.checker.non_unitary(operation, on) is None
        return is_unitary and self.miss(operation, state, target) is None

    def is_defined(self, entries: Iterable[Expression]) -> bool:
        """Are the roots in an author's claim real for all allowed values, and its divisors not 0?

        A divisor may be zero at special values. An identity says nothing where it is undefined.
        """
        for value, under_root in conditions_in(entries) - self.domain.conditions:
            if self._vanishes(abs(value) - value if under_root else value) != under_root:
                return False
        return True

    def _vanishes(self, value: Expression) -> bool:
        key = value, value.conditions  # which equality of expressions leaves out
        if key not in self._decided:
            self._decided[key] = self.domain.vanishes(value)
        return self._decided[key]

    def _find_residues(self, factor: Factor, target: Factor) -> list[Expression]:
        """The entries of (tau - 1) psi, with tau the target's density matrix on this factor.

        As tau has trace 1, they vanish just if psi is zero, or tau is pure and psi is that state
        times any state of its other particles. If each factor passes, their product is the target.
        """
        on = tuple(particle for particle in target.on if particle in factor.on)
        residues: list[Expression] = []
        for ket in split(factor, on).values():
            # A right recovery leaves many outcomes in one state, which is multiplied out once.
            key = frozenset(ket.items()), frozenset(conditions_in(ket.values())), on, target
            if key not in self._projected:
                self._projected[key] = self._projection_error(ket, split(target, on))
            residues += self._projected[key]
        return residues

    def _projection_error(self, ket: Ket, parts: Mapping[Digits, Ket]) -> list[Expression]:
        overlaps = {k: self.states.shortest(inner(part, ket)) for k, part in parts.items()}
        return list(difference(image(parts, overlaps), ket).values())

"""Can a receiver recover a target? Yes by an identity, no by an obstacle, or else undecided."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache

from drsp_alg.errors import InputError
from drsp_alg.matrices.domain import ContradictionError, Domain
from drsp_alg.matrices.expression import Expression
from drsp_alg.protocol.referee.branches import touching
from drsp_alg.protocol.referee.named_gates import weyl_columns
from drsp_alg.protocol.referee.protocol_parts import (
    MAX_DENSE,
    Factor,
    Gate,
    Operation,
    Particles,
    Powers,
    Protocol,
    Recovery,
    conditions_in,
    entries_of,
    names_in,
)
from drsp_alg.protocol.referee.recovering.matrix_guess import MatrixGuesser
from drsp_alg.protocol.referee.recovering.obstacles import Family, Obstacle
from drsp_alg.protocol.referee.recovering.pauli_guess import guess_pauli
from drsp_alg.protocol.referee.recovering.sample_points import Probe
from drsp_alg.protocol.referee.recovering.success_proof import SuccessProver
from drsp_alg.protocol.referee.sparse_kets import composed, merge, others

State = tuple[Factor, ...]
Finding = Recovery | Obstacle | None
"""None is undecided."""

_ROUNDS = 4
_SMALL_FAMILY, _LARGEST_FAMILY = 6, 40
_MAX_EXCEPTIONS = 3
"""How deep the special values of special values are followed."""


class RecoverySearch:
    """The search on behalf of one receiver, with what that party knows and holds."""

    def __init__(self, protocol: Protocol, parties: Sequence[str], prover: SuccessProver) -> None:
        self.protocol, self.parties, self.prover = protocol, parties, prover
        self.probes = prover.probes
        self.hidden = frozenset(protocol.symbols) - protocol.known_to(parties)
        self.particles = tuple(it for it, party in protocol.holder.items() if party in parties)
        self._names = cache(lambda factor: frozenset(names_in(factor.amplitudes.values())))
        self._merged = cache(merge)
        self._weyl = cache(self._make_weyl)
        self._string = cache(self._make_string)
        self._guess = cache(self._guess_on_factor)
        self._obstacle = cache(self._find_obstacle)
        self._candidates = cache(self._derive)
        self._special = cache(self._where_zero)

    def settle(
        self, state: State, target: Factor, offer: Operation | None = None, *, borrow: bool = True
    ) -> Finding:
        """The finding for a state that occurs. `offer` is the author's own recovery.

        The recovery may `borrow` the receiver's other particles. An obstacle holds even if it does.
        """
        held = {particle for factor in state for particle in factor.on}
        if gone := [particle for particle in target.on if particle not in held]:
            return Obstacle(f"particle {gone[0]} has been measured")
        for _ in range(_ROUNDS):
            anchors = len(self.probes.anchors)
            finding = next(filter(None, self._attempts(state, target, offer, borrow)), None)
            if finding or len(self.probes.anchors) == anchors:
                break
        return finding

    def _attempts(
        self, state: State, target: Factor, offer: Operation | None, borrow: bool
    ) -> Iterator[Finding]:
        """Each way to settle the matter, the cheapest first."""
        yield self._pauli(state, target)
        yield self._offered(state, target, offer)
        related = self._related(state, target)
        everything = touching(state, self.particles)
        yield self._evidence(state, related, target, thorough=False)
        yield self._derived(state, touching(state, target.on), target, target.on)
        if borrow:
            yield self._derived(state, related, target, self._spare_last(related, target))
        yield self._evidence(state, related, target, thorough=True)
        if borrow and related != everything:
            yield self._evidence(state, everything, target, thorough=True)
            yield self._derived(state, everything, target, self._spare_last(everything, target))

    def _related(self, state: State, target: Factor) -> State:
        """The receiver's factors that could tell it anything about the target."""
        mine = touching(state, self.particles)
        related = touching(state, target.on)
        while True:
            varying = self._varying(related, target)
            more = tuple(it for it in mine if it in related or self._names(it) & varying)
            if more == related:
                return related
            related = more

    def _varying(self, factors: State, target: Factor) -> frozenset[str]:
        names = self._names(target).union(*map(self._names, factors))
        return self.hidden & self.probes.tied_to(names & self.hidden)

    def _spare_last(self, factors: State, target: Factor) -> Particles:
        unmeasured = {particle for factor in factors for particle in others(factor, target.on)}
        return target.on + tuple(it for it in self.particles if it in unmeasured)

    def _pauli(self, state: State, target: Factor) -> Recovery | None:
        powers: dict[str, tuple[int, int]] = {}
        for factor in touching(state, target.on):
            on = tuple(particle for particle in target.on if particle in factor.on)
            guess = self._guess(factor, target, on, len(self.probes.anchors))
            if guess is None:
                return None
            powers.update(zip(on, guess, strict=True))
        string = self._string(target.on, tuple(powers[particle] for particle in target.on))
        return string if self.prover.confirms(string.operation, state, target) else None

    def _guess_on_factor(
        self, factor: Factor, target: Factor, on: Particles, anchors: int
    ) -> Powers | None:
        levels = tuple(self.protocol.levels[particle] for particle in on)
        return guess_pauli(factor, target, on, levels, self.probes.anchors[:anchors])

    def _make_weyl(self, particle: str, power: tuple[int, int]) -> Gate:
        return Gate((particle,), weyl_columns(self.protocol.levels[particle], *power))

    def _make_string(self, on: Particles, powers: Powers) -> Recovery:
        pairs = zip(on, powers, strict=True)
        gates = tuple(self._weyl(particle, power) for particle, power in pairs if any(power))
        return Recovery(on, gates, powers)

    def _offered(self, state: State, target: Factor, offer: Operation | None) -> Finding:
        """The author's row, if it is right and uses only what the receiver knows."""
        if offer is None:
            return None
        entries = entries_of(offer)
        assumed = [condition.value for condition in conditions_in(entries)]
        if names_in(entries + assumed) & self.hidden or not self.prover.is_defined(entries):
            return None
        if not self.prover.serves(offer, target.on, state, target):
            return None
        if len(offer) > 1 and self.protocol.order(target.on) <= MAX_DENSE:
            offer = (composed(offer, target.on, self.protocol.states(target.on)),)
        return self._everywhere(Recovery(target.on, offer), state, target)

    def _evidence(
        self, state: State, factors: State, target: Factor, *, thorough: bool
    ) -> Obstacle | None:
        """An obstacle in these factors, at points where the whole outcome occurs."""
        is_all = len(factors) == len(touching(state, self.particles))
        question = factors, target, is_all, thorough, len(self.probes.anchors)
        obstacle = self._obstacle(*question, ())
        if obstacle and not all(probe.occurs(state) for probe in obstacle.probes):
            return self._obstacle(*question, state)
        return obstacle

    def _find_obstacle(
        self,
        factors: State,
        target: Factor,
        is_all: bool,
        thorough: bool,
        anchors: int,
        occurring: State,
    ) -> Obstacle | None:
        state, held = self._merged(factors), self._spare_last(factors, target)
        room = self.protocol.order(held[len(target.on) :]) if is_all else None
        varying = self._varying(factors, target)
        enough = min(2 * self.protocol.order(held) + 8, _LARGEST_FAMILY)
        size = enough if thorough else _SMALL_FAMILY
        for anchor in range(anchors):
            probes = self.probes.family(anchor, varying, size)
            met = [probe for probe in probes if probe.occurs(occurring)]
            if obstacle := Family(state, held, target, met, room).obstacle(thorough=thorough):
                return replace(obstacle, names=self._names(state) | self._names(target) | varying)
        return None

    def _derived(self, state: State, factors: State, target: Factor, on: Particles) -> Finding:
        """A matrix in as little as will do: no symbols, the known angles, or all that is known."""
        if self.protocol.order(on) > MAX_DENSE:
            return None
        anchors = tuple(anchor for anchor in self.probes.anchors if anchor.occurs(state))
        names = self._names(target).union(*map(self._names, factors))
        entries = [entry for it in (*factors, target) for entry in it.amplitudes.values()]
        angles = frozenset(angle for entry in entries for angle in entry.angles)
        unused = [names | self.hidden, (names - angles) | self.hidden, self.hidden]
        for hidden in dict.fromkeys(unused) if anchors else ():
            for gate in self._candidates(factors, target, on, hidden, anchors):
                with suppress(InputError):  # a candidate that is too large to prove is passed over
                    if self._is_right(gate, state, target):
                        return self._everywhere(Recovery(on, (gate,)), state, target)
        return None

    def _is_right(self, gate: Gate, state: State, target: Factor) -> bool:
        """The proof of a derived matrix. Its roots are those of squared norms, and so are real."""
        if names_in(gate.entries) & self.hidden:
            return False
        is_unitary = self.prover.checker.non_unitary((gate,), gate.on) is None
        return is_unitary and self.prover.confirms((gate,), state, target)

    def _derive(
        self,
        factors: State,
        target: Factor,
        on: Particles,
        hidden: frozenset[str],
        anchors: Sequence[Probe],
    ) -> list[Gate]:
        guesser = MatrixGuesser(self.prover.domain, hidden, anchors)
        try:
            return guesser.unitaries(self._merged(factors), target, on, self.protocol.states(on))
        except InputError:  # a formula has outgrown the algebra
            return []

    def _everywhere(self, recovery: Recovery, state: State, target: Factor) -> Finding:
        """Settle the values at which the recovery divides by zero. Its roots must be real."""
        assumed = conditions_in(entries_of(recovery.operation))
        exceptions: list[tuple[Expression, Recovery | None]] = []
        for divisor, under_root in sorted(assumed - self.prover.domain.conditions):
            if under_root:
                continue
            if self._is_removable(divisor):
                exceptions.append((divisor, None))
            elif (special := self._special(divisor)) and special.prover.occurs(state):
                if special.prover.depth > _MAX_EXCEPTIONS:
                    return None
                finding = special.settle(state, target, borrow=recovery.on != target.on)
                if not isinstance(finding, Recovery):
                    return finding
                exceptions.append((divisor, finding))
        return replace(recovery, exceptions=tuple(exceptions))

    def _is_removable(self, divisor: Expression) -> bool:
        """Do values that are served come arbitrarily close to each zero of the divisor?

        They do if it is analytic in symbols that nothing constrains. The unitaries are compact and
        the states continuous, so a limit of the recoveries nearby then serves at the zero.
        """
        is_analytic = not any(monomial.roots for monomial in divisor.monomials())
        is_met = any(abs(anchor.value(divisor)) > 1e-9 for anchor in self.probes.anchors)
        return is_analytic and is_met and self.probes.are_free(divisor.names)

    def _where_zero(self, divisor: Expression) -> "RecoverySearch | None":
        """The same receiver at the values where the divisor is zero, if there are any."""
        equations = (*self.prover.domain.equations, divisor)
        try:
            domain = Domain(equations, self.protocol.entries)
        except ContradictionError:
            return None
        prover = SuccessProver(self.protocol, domain, self.prover.depth + 1)
        return RecoverySearch(self.protocol, self.parties, prover)

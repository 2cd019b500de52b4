"""What gates and measurements do to exact states, and the probabilities that result."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache, reduce
from math import prod
from operator import mul

from drsp_alg.errors import InputError
from drsp_alg.matrices.domain import Domain
from drsp_alg.matrices.expression import ONE, Expression
from drsp_alg.protocol.referee.branches import Branch, Walker
from drsp_alg.protocol.referee.error_places import located
from drsp_alg.protocol.referee.progress_hook import Track
from drsp_alg.protocol.referee.protocol_parts import Digits, Factor, Gate, Step
from drsp_alg.protocol.referee.sparse_kets import (
    adjoint,
    applied,
    difference,
    image,
    inner,
    merge,
    others,
    require_few_terms,
    split,
)

MAX_AMPLITUDE_TERMS = 4096
"""The most terms in the formula of one amplitude."""
MAX_TOTAL_TERMS = 2**20
"""The most terms in the states after all steps of all branches, which are kept in memory."""


class ExactStates:
    """Exact states on one domain. Nothing is normalised, so no square root is ever taken."""

    def __init__(self, domain: Domain) -> None:
        self.domain = domain
        self._terms = 0
        self._fresh: list[Factor] = []
        self._later: Sequence[Step] = ()
        self.walker = Walker(self._apply, self._measure)
        self.weight = cache(self._weight)
        self._product = cache(self._multiply)

    def follow(
        self, steps: Sequence[Step], start: Iterable[Factor], track: Track
    ) -> list[Branch[Factor]]:
        """The end of every branch. A run that is heading past the limit is refused at once."""
        branches = [Branch({}, tuple(start))]
        for number, step in enumerate(track(steps, "following the steps")):
            self._fresh, self._later = [], steps[number + 1 :]
            with located(step.place):
                branches = self.walker.take(step, branches)
                made = sum(map(_terms_in, self._fresh)) // max(len(step.operation), 1)
                self._require_room(made * self._steps_left_for(self._fresh))
        return branches

    def _steps_left_for(self, factors: Sequence[Factor]) -> int:
        """The later steps that are sure to rewrite these states, which are taken not to shrink."""
        particles = {particle for factor in factors for particle in factor.on}
        return sum(not step.when and not particles.isdisjoint(step.on) for step in self._later)

    def _require_room(self, more: int) -> None:
        if self._terms + more > MAX_TOTAL_TERMS:
            raise InputError(
                f"the states are too large: over all steps and branches they would have about "
                f"{self._terms + more} terms, and the limit is {MAX_TOTAL_TERMS}"
            )

    def probability(self, factors: Sequence[Factor]) -> Expression:
        """The squared norm of a product state."""
        return self._product(tuple(map(self.weight, factors)))

    def shortest(self, value: Expression) -> Expression:
        """The value as it stands or reduced by the constraints, whichever has fewer terms."""
        forms = [value, self.domain.simplify(value)]
        if value.denominator != ONE:
            quotient = self.domain.simplify(value.numerator) / value.denominator
            forms.append(quotient.without_conditions().assuming(value.conditions))
        return min(forms, key=lambda form: (form.size, form.degree))

    def _weight(self, factor: Factor) -> Expression:
        return self.shortest(inner(factor.amplitudes, factor.amplitudes))

    def _multiply(self, weights: tuple[Expression, ...]) -> Expression:
        return self.shortest(reduce(mul, weights, ONE))

    def _tidy(self, on: tuple[str, ...], amplitudes: Mapping[Digits, Expression]) -> Factor:
        require_few_terms(len(amplitudes), on)
        tidied = {}
        for digits, amplitude in amplitudes.items():
            short = self.shortest(amplitude) if amplitude.size > 1 else amplitude
            if short.size > MAX_AMPLITUDE_TERMS:
                raise InputError(
                    f"an amplitude has grown to {short.size} terms; "
                    f"the limit is {MAX_AMPLITUDE_TERMS}"
                )
            if short:
                tidied[digits] = short
        factor = Factor(on, tidied)
        self._fresh.append(factor)
        self._terms += _terms_in(factor)
        self._require_room(0)
        return factor

    def _merged(self, factors: Sequence[Factor]) -> Factor:
        if len(factors) > 1:
            terms = prod(map(_terms_in, factors))
            if self._terms + terms * (1 + len(self._later)) > MAX_TOTAL_TERMS:
                self._require_room(terms * (1 + self._steps_left_for(factors)))
        return merge(factors)

    def _apply(self, gate: Gate, touched: Sequence[Factor]) -> Factor:
        state = applied(gate, self._merged(touched))
        return self._tidy(state.on, state.amplitudes)

    def _measure(self, step: Step, touched: Sequence[Factor]) -> list[Factor]:
        state = self._merged(touched)
        left = others(state, step.on)
        vectors = dict(enumerate(step.basis))
        bras = adjoint(vectors)
        results: list[dict[Digits, Expression]] = [{} for _ in step.basis]
        remainder: dict[Digits, Expression] = {}
        for rest, ket in split(state, step.on).items():
            overlaps = image(bras, ket)
            for outcome, overlap in overlaps.items():
                results[outcome][rest] = overlap
            if step.rest_fails:
                missed = difference(ket, image(vectors, overlaps))
                remainder |= {digits + rest: it for digits, it in missed.items()}
        factors = [self._tidy(left, result) for result in results]
        return factors + [self._tidy(step.on + left, remainder)] * step.rest_fails


def _terms_in(factor: Factor) -> int:
    return sum(amplitude.size for amplitude in factor.amplitudes.values())

"""What gates and measurements do to exact states, and the probabilities that result."""

from collections.abc import Mapping, Sequence
from functools import cache, reduce
from operator import mul

from drsp_alg.errors import InputError
from drsp_alg.matrices.domain import Domain
from drsp_alg.matrices.expression import ONE, Expression
from drsp_alg.protocol.referee.branches import Walker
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
MAX_TOTAL_TERMS = 2**22
"""The most terms in all the states of all the branches, which are kept in memory together."""


class ExactStates:
    """Exact states on one domain. Nothing is normalised, so no square root is ever taken."""

    def __init__(self, domain: Domain) -> None:
        self.domain = domain
        self._terms = 0
        self.walker = Walker(self._apply, self._measure)
        self.weight = cache(self._weight)
        self._product = cache(self._multiply)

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
        self._terms += sum(amplitude.size for amplitude in tidied.values())
        if self._terms > MAX_TOTAL_TERMS:
            raise InputError(
                f"the states of all branches pass the limit of {MAX_TOTAL_TERMS} terms"
            )
        return Factor(on, tidied)

    def _apply(self, gate: Gate, touched: Sequence[Factor]) -> Factor:
        state = applied(gate, merge(touched))
        return self._tidy(state.on, state.amplitudes)

    def _measure(self, step: Step, touched: Sequence[Factor]) -> list[Factor]:
        state = merge(touched)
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

"""Are the states normalised, the bases orthonormal and complete, and the operations unitary?"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from drsp_alg.errors import InputError
from drsp_alg.matrices.domain import Domain
from drsp_alg.matrices.expression import ONE, Expression
from drsp_alg.protocol.referee.basis_advice import advice, examine
from drsp_alg.protocol.referee.phrases import Phrases, ket_text
from drsp_alg.protocol.referee.protocol_parts import (
    MAX_DENSE,
    Digits,
    Factor,
    Gate,
    Ket,
    Operation,
    Particles,
    Protocol,
    Step,
)
from drsp_alg.protocol.referee.ruling import Fault
from drsp_alg.protocol.referee.sparse_kets import composed, image, inner

_ROUNDED = 0.02
"""A squared norm this close to 1 may come from numbers that were rounded by hand."""


@dataclass(frozen=True)
class Defect:
    """Two vectors whose inner product is not 0; or one, twice, whose squared norm is not 1."""

    first: int
    second: int
    product: Expression


def first_defect(vectors: Sequence[Ket], domain: Domain) -> Defect | None:
    """The first departure from orthonormality. Only vectors that share a ket are multiplied."""
    bras: dict[Digits, dict[int, Expression]] = defaultdict(dict)
    for k, vector in enumerate(vectors):
        for digits, entry in vector.items():
            bras[digits][k] = entry.conjugate()
        products = image(bras, vector)
        norm = products.pop(k, Expression.number(0))
        for j, product in sorted(products.items()):
            if not domain.vanishes(product):
                return Defect(j, k, product)
        if not domain.vanishes(norm - ONE):
            return Defect(k, k, norm)
    return None


def closed_columns(gate: Gate) -> dict[Digits, Ket]:
    """The listed columns, and those of the unchanged states on which they land."""
    reached = {digits for column in gate.columns.values() for digits in column}
    return dict(
        sorted(({digits: {digits: ONE} for digits in reached} | dict(gate.columns)).items())
    )


class OrthonormalityChecker:
    """Checks the states and steps of one protocol, and words what is wrong with them."""

    def __init__(self, protocol: Protocol, domain: Domain) -> None:
        self.protocol, self.domain = protocol, domain
        self.phrases = Phrases(protocol)
        self._is_unitary = cache(self._check_gate)

    def _check_gate(self, gate: Gate) -> bool:
        return first_defect(list(closed_columns(gate).values()), self.domain) is None

    def non_unitary(self, operation: Operation, on: Particles) -> Gate | None:
        """The gate at fault, if the operation is not unitary."""
        faulty = next((gate for gate in operation if not self._is_unitary(gate)), None)
        if faulty is None or len(operation) == 1:
            return faulty
        # Two factors can make up for each other, as in (1/2) I ⊗ (2 X).
        if self.protocol.order(on) > MAX_DENSE:
            raise InputError(f"on {', '.join(on)}, write an operator as factors that are unitary")
        whole = composed(operation, on, self.protocol.states(on))
        return None if self._is_unitary(whole) else whole

    def state_faults(self, place: str, state: Factor) -> Iterator[Fault]:
        """The fault of a channel or a target, if it is not normalised."""
        norm = inner(state.amplitudes, state.amplitudes)
        if not self.domain.vanishes(norm - ONE):
            yield Fault("basis", f"{place}: the state is not normalised: it {self._norm(norm)}.")

    def step_faults(self, step: Step) -> Iterator[Fault]:
        """The faults of a step's basis or operation."""
        if step.outcome is None:
            if gate := self.non_unitary(step.operation, step.on):
                columns = closed_columns(gate)
                yield from self._faults(step, list(columns.values()), list(columns))
            return
        order, count = self.protocol.order(step.on), len(step.basis)
        if count > order or (count < order and not step.rest_fails):
            problem = "is not complete" if count < order else "has too many vectors"
            sizes = f"it has {count}, and a basis on {', '.join(step.on)} has {order}"
            yield Fault("basis", f"{step.place}: the basis {problem}: {sizes} vectors.")
        if count <= order and not step.is_named:
            yield from self._faults(step, step.basis, self.protocol.states(step.on))

    def _norm(self, norm: Expression) -> str:
        text = self.phrases.brief(min(norm, self.domain.simplify(norm), key=lambda it: it.size))
        hint = "; if that is meant to be 1, say so in given" if self._is_open(norm) else ""
        if not norm.names and abs(norm.evaluate({}) - 1) < _ROUNDED:
            hint = "; decimals are taken as exact, so write a value such as 1/sqrt(2) as that"
        return f"has the squared norm {text}{hint}"

    def _is_open(self, norm: Expression) -> bool:
        constrained = {name for equation in self.domain.equations for name in equation.names}
        return bool(norm.names) and norm.names.isdisjoint(constrained)

    def _faults(self, step: Step, vectors: Sequence[Ket], states: Sequence[Digits]) -> list[Fault]:
        defect = first_defect(vectors, self.domain)
        if defect is None:
            return []
        is_basis = step.outcome is not None
        heading = "the basis is not orthonormal" if is_basis else "the operation is not unitary"
        noun = "vector" if is_basis else "column"
        labels = [str(k) for k in range(len(vectors))]
        if not is_basis and len(states) < self.protocol.order(step.on):
            labels = list(map(ket_text, states))
        if defect.first == defect.second:
            detail = f"{noun} {labels[defect.first]} {self._norm(defect.product)}"
        else:
            pair = f"{noun}s {labels[defect.first]} and {labels[defect.second]}"
            detail = f"{pair} have the inner product {self.phrases.brief(defect.product)}"
        message = f"{step.place}: {heading}: {detail}."
        examined = examine(vectors, states, self.domain)
        if examined is None:
            return [Fault("basis", message)]
        matrix, report = examined
        cells = {
            (row, column): f"the coefficient of {ket_text(digits)} in {noun} {label}"
            for row, digits in enumerate(states)
            for column, label in enumerate(labels)
        }
        message = " ".join([message, *advice(matrix, report, cells)])
        return [Fault("basis", message, matrix=matrix, report=report)]

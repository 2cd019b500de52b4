"""Linear algebra on vectors that are kept as their non-zero exact entries."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

from drsp_alg.errors import InputError
from drsp_alg.matrices.expression import ONE, Expression
from drsp_alg.protocol.referee.protocol_parts import (
    MAX_TERMS,
    Digits,
    Factor,
    Gate,
    Ket,
    Operation,
    Particles,
)

Index = TypeVar("Index", bound=Hashable)
Other = TypeVar("Other", bound=Hashable)


def collect(products: Iterable[tuple[Index, Expression, Expression]]) -> dict[Index, Expression]:
    """The vector whose entry at each index is the sum of the products given for that index."""
    lefts, rights = defaultdict(list), defaultdict(list)
    for index, left, right in products:
        lefts[index].append(left)
        rights[index].append(right)
    sums = {index: _dot(lefts[index], rights[index]) for index in lefts}
    return {index: total for index, total in sums.items() if total}


def _dot(lefts: Sequence[Expression], rights: Sequence[Expression]) -> Expression:
    """Most gates only move amplitudes and change their signs, which needs no arithmetic."""
    if len(lefts) == 1 and not lefts[0].conditions and (number := lefts[0].rational) in (1, -1):
        return rights[0] if number == 1 else -rights[0]
    return Expression.dot(lefts, rights)


def inner(bra: Mapping[Index, Expression], ket: Mapping[Index, Expression]) -> Expression:
    """The inner product, with `bra` conjugated."""
    shared = [index for index in bra if index in ket]
    return Expression.dot([bra[k].conjugate() for k in shared], [ket[k] for k in shared])


def difference(
    first: Mapping[Index, Expression], second: Mapping[Index, Expression]
) -> dict[Index, Expression]:
    """One vector less another."""
    result = dict(first)
    for index, entry in second.items():
        result[index] = result[index] - entry if index in result else -entry
    return {index: entry for index, entry in result.items() if entry}


def scaled(vector: Mapping[Index, Expression], number: Expression) -> dict[Index, Expression]:
    """A vector times a number."""
    return {index: entry * number for index, entry in vector.items()}


def image(
    columns: Mapping[Index, Mapping[Other, Expression]], ket: Mapping[Index, Expression]
) -> dict[Other, Expression]:
    """A matrix, given by its columns, times a vector."""
    return collect(
        (row, entry, amplitude)
        for column, amplitude in ket.items()
        for row, entry in columns.get(column, {}).items()
    )


def transformed(gate: Gate, ket: Ket) -> Ket:
    """A gate times a state of its own particles."""
    return image({state: gate.columns.get(state, {state: ONE}) for state in ket}, ket)


def adjoint(
    columns: Mapping[Index, Mapping[Other, Expression]],
) -> dict[Other, dict[Index, Expression]]:
    """The columns of the conjugate transpose."""
    rows: dict[Other, dict[Index, Expression]] = defaultdict(dict)
    for column, entries in columns.items():
        for row, entry in entries.items():
            rows[row][column] = entry.conjugate()
    return dict(rows)


def merge(factors: Sequence[Factor]) -> Factor:
    """The tensor product."""
    whole, *others = factors
    for factor in others:
        on = whole.on + factor.on
        require_few_terms(len(whole.amplitudes) * len(factor.amplitudes), on)
        amplitudes = {
            left + right: first * second
            for left, first in whole.amplitudes.items()
            for right, second in factor.amplitudes.items()
        }
        whole = Factor(on, amplitudes)
    return whole


def require_few_terms(count: int, on: Particles) -> None:
    """Refuse a state that is past the limit on terms."""
    if count > MAX_TERMS:
        raise InputError(
            f"the state of {', '.join(on)} has {count} terms or more; the limit is {MAX_TERMS}"
        )


def others(factor: Factor, on: Particles) -> Particles:
    """The factor's particles that are not among `on`."""
    return tuple(particle for particle in factor.on if particle not in on)


def split(factor: Factor, on: Particles) -> dict[Digits, Ket]:
    """The state of the particles `on` that goes with each basis state of the others."""
    inside = [factor.on.index(particle) for particle in on]
    outside = [factor.on.index(particle) for particle in others(factor, on)]
    kets: dict[Digits, dict[Digits, Expression]] = defaultdict(dict)
    for digits, amplitude in factor.amplitudes.items():
        kets[tuple([digits[k] for k in outside])][tuple([digits[k] for k in inside])] = amplitude
    return dict(kets)


def applied(gate: Gate, factor: Factor) -> Factor:
    """The state after a gate on some of its particles, which come first in the result."""
    amplitudes: dict[Digits, Expression] = {}
    for rest, ket in split(factor, gate.on).items():
        amplitudes |= {digits + rest: it for digits, it in transformed(gate, ket).items()}
        require_few_terms(len(amplitudes), factor.on)
    return Factor(gate.on + others(factor, gate.on), amplitudes)


def composed(operation: Operation, on: Particles, states: Iterable[Digits]) -> Gate:
    """Several gates as one, given every basis state of the particles `on`."""
    columns = {}
    for state in states:
        factor = Factor(on, {state: ONE})
        for gate in operation:
            factor = applied(gate, factor)
        columns[state] = split(factor, on).get((), {})
    return Gate(on, columns)

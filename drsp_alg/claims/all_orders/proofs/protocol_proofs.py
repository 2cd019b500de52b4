"""The protocols for n <= 3 qubits as exact identities, with a symbol for each amplitude.

The factors of sqrt(2) are left out, so that every outcome gives Bob a vector of the state's own
length. The outcomes are therefore equally likely.
"""

from collections.abc import Sequence
from functools import cache
from itertools import combinations_with_replacement

import numpy as np

from drsp_alg.claims.all_orders.identity import Identity, Sides
from drsp_alg.claims.model import Case
from drsp_alg.claims.protocol_cases import Table, basis_case
from drsp_alg.matrices.expression import Expression
from drsp_alg.protocol.plan import Complexes, Reals

_ORDERS = (2, 4, 8)
_TABLES = "the tables are those of `prepare` for 1, 2 and 3 qubits, and Bob's hold no symbol"


def _symbols(letter: str, count: int, *, is_complex: bool = False) -> list[Expression]:
    return [Expression.symbol(f"{letter}{j}", is_complex=is_complex) for j in range(count)]


def _picked(row: Sequence[int], values: Sequence[Expression]) -> list[Expression]:
    """One row of a table, with the values filled in."""
    return [values[entry - 1] if entry > 0 else -values[-entry - 1] for entry in row]


def _up_to_sign(
    held: list[Expression], wanted: list[Expression]
) -> list[tuple[Expression, Expression]]:
    """The equations of held = wanted, or of held = -wanted if the first entries say so."""
    signed = [-value for value in wanted] if held[0] == -wanted[0] else wanted
    return list(zip(held, signed, strict=True))


def _orthonormal(alice: Table) -> Sides:
    a = _symbols("a", len(alice))
    basis, norm = [_picked(row, a) for row in alice], Expression.dot(a, a)
    pairs = combinations_with_replacement(range(len(basis)), 2)
    products = [
        (Expression.dot(basis[r], basis[s]), norm if r == s else Expression()) for r, s in pairs
    ]
    return {"Alice's vectors are orthogonal, and each has the length of the state": products}


@cache
def _real_sides(alice: Table, bob: Table) -> Sides:
    a = _symbols("a", len(alice))
    held = [
        _picked(correction, _picked(row, a)) for row, correction in zip(alice, bob, strict=True)
    ]
    restored = [equation for vector in held for equation in _up_to_sign(vector, a)]
    return {
        **_orthonormal(alice),
        "after each outcome Bob holds the state, up to its sign": restored,
    }


@cache
def _complex_sides(alice: Table, bob: Table, second: Table) -> Sides:
    a, w = _symbols("a", len(alice)), _symbols("w", len(alice), is_complex=True)
    psi = [modulus * phase for modulus, phase in zip(a, w, strict=True)]
    restored = []
    for row, correction in zip(alice, bob, strict=True):
        moduli = _picked(correction, _picked(row, a))
        copy = [modulus * phase for modulus, phase in zip(moduli, w, strict=True)]
        for outcome, last in enumerate(second):
            held = [-c if (outcome & j).bit_count() % 2 else c for j, c in enumerate(copy)]
            restored += _up_to_sign(_picked(last, held), psi)
    return {
        **_orthonormal(alice),
        "after both outcomes Bob holds the state, up to a sign": restored,
    }


def _instances(phase: complex) -> list[Case]:
    states = (phase ** np.arange(N) / np.sqrt(N) for N in _ORDERS)
    return [basis_case(psi, range(len(psi)), len(psi), False) for psi in states]


def _named(letter: str, values: Reals | Complexes) -> dict[str, complex]:
    return {f"{letter}{j}": value for j, value in enumerate(values.tolist())}


PROTOCOL_REAL = Identity(
    setting=["a0, a1, ... are any real amplitudes", _TABLES],
    instances=lambda: _instances(1),
    equations=lambda psi, *tables: _real_sides(*tables),
    values=lambda psi, *tables: _named("a", psi),
)

PROTOCOL_COMPLEX = Identity(
    setting=["amplitude j is the modulus a_j times the phase factor w_j", _TABLES],
    instances=lambda: _instances(1j),
    equations=lambda psi, *tables: _complex_sides(*tables),
    values=lambda psi, *tables: _named("a", abs(psi)) | _named("w", psi / abs(psi)),
)

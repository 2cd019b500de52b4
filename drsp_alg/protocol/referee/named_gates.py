"""The gates and bases that have names, for particles with any number of levels."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from itertools import product
from math import prod

from drsp_alg.errors import InputError
from drsp_alg.matrices.expression import IMAGINARY_UNIT, ONE, PI, Expression
from drsp_alg.protocol.referee.error_places import unknown
from drsp_alg.protocol.referee.phrases import label
from drsp_alg.protocol.referee.protocol_parts import MAX_DENSE, Digits, Ket, basis_states

Image = Callable[[Digits, Digits], Ket]
"""The image of a basis state, given the numbers of levels and the state."""


@cache
def _turn(part: int, whole: int) -> Expression:
    """The root of unity exp(2 pi i part / whole)."""
    return (IMAGINARY_UNIT * PI * Expression.number(Fraction(2 * (part % whole), whole))).exp()


@cache
def _fourier(levels: Digits, state: Digits) -> Ket:
    """The Fourier transform of each particle, which for qubits is the Hadamard gate."""
    ket: Ket = {(): ONE}
    for count, digit in zip(levels, state, strict=True):
        scale = Expression.number(Fraction(1, count)).sqrt()
        ket = {
            (*digits, k): amplitude * scale * _turn(digit * k, count)
            for digits, amplitude in ket.items()
            for k in range(count)
        }
    return ket


def _bell(levels: Digits, state: Digits) -> Ket:
    """For qubits: 00 + 11, 00 - 11, 01 + 10 and 01 - 10, in this order."""
    if len(levels) != 2 or levels[0] != levels[1]:
        raise InputError("the Bell basis is for two particles of one dimension")
    shift, clock = state
    first = _fourier(levels[:1], (clock,))
    return {(k, (k + shift) % levels[0]): amplitude for (k,), amplitude in first.items()}


def _swap(levels: Digits, state: Digits) -> Ket:
    if levels[0] != levels[1]:
        raise InputError("only particles of one dimension can be swapped")
    return {state[::-1]: ONE}


def _unchanged(levels: Digits, state: Digits) -> Ket:
    return {state: ONE}


GATES: dict[str, tuple[int, Image]] = {
    "I": (1, _unchanged),
    "X": (1, lambda d, s: {((s[0] + 1) % d[0],): ONE}),
    "Y": (1, lambda d, s: {(1 - s[0],): _turn(1 + 2 * s[0], 4)}),
    "Z": (1, lambda d, s: {s: _turn(s[0], d[0])}),
    "H": (1, _fourier),
    "S": (1, lambda d, s: {s: _turn(s[0], 4)}),
    "T": (1, lambda d, s: {s: _turn(s[0], 8)}),
    "CNOT": (2, lambda d, s: {(s[0], (s[0] + s[1]) % d[1]): ONE}),
    "CZ": (2, lambda d, s: {s: _turn(s[0] * s[1], d[1])}),
    "SWAP": (2, _swap),
    "CCX": (3, lambda d, s: {(s[0], s[1], s[2] ^ (s[0] & s[1])): ONE}),
    "CSWAP": (3, lambda d, s: {(1, s[2], s[1]) if s[0] else s: ONE}),
}
"""Each gate's number of particles and its action. Controls come first."""
ALIASES = {"CX": "CNOT", "F": "H", "Hadamard": "H", "Toffoli": "CCX", "Fredkin": "CSWAP", "Id": "I"}
_FOR_QUBITS = ("Y", "S", "T", "CCX", "CSWAP")

BASES: dict[str, Image] = {
    "computational": _unchanged,
    "Z": _unchanged,
    "Hadamard": _fourier,
    "Fourier": _fourier,
    "X": _fourier,
    "Bell": _bell,
}


def gate_columns(name: str, levels: Digits) -> dict[Digits, Ket]:
    """The image of every basis state under one of `GATES`."""
    if name in _FOR_QUBITS and set(levels) != {2}:
        raise InputError(f"{name} is a gate for qubits; for qudits use X, Z, F, CNOT, CZ or SWAP")
    return {state: GATES[name][1](levels, state) for state in basis_states(levels)}


@cache
def weyl_columns(count: int, shift: int, clock: int) -> dict[Digits, Ket]:
    """X^shift Z^clock on a particle with `count` levels."""
    return {(k,): {((k + shift) % count,): _turn(clock * k, count)} for k in range(count)}


def named_basis(name: str, levels: Digits) -> tuple[Ket, ...]:
    """The vectors of one of `BASES`, named in either case."""
    vector = _basis(name)
    if vector is _fourier and prod(levels) > MAX_DENSE:
        raise InputError(
            f"this basis has {prod(levels)} full vectors; the limit is {MAX_DENSE}, so measure the "
            "particles in several steps"
        )
    return tuple(vector(levels, state) for state in basis_states(levels))


def vector_names(name: str, levels: Digits) -> tuple[str, ...]:
    """What papers write inside the kets of one of `BASES`; nothing where they differ."""
    vector = _basis(name)
    if vector is _unchanged:
        return tuple(map(label, basis_states(levels)))
    if set(levels) != {2}:
        return ()
    if vector is _bell:
        return "Φ+", "Φ-", "Ψ+", "Ψ-"
    return tuple(map("".join, product("+-", repeat=len(levels))))


def _basis(name: str) -> Image:
    vector = {it.lower(): vector for it, vector in BASES.items()}.get(name.lower())
    if vector is None:
        raise unknown("basis", name, BASES)
    return vector

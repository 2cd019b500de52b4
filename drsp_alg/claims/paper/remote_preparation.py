"""The protocol of section 2.1, and what can still be done beyond three qubits.

The tables come from `prepare`, and are run here afresh, on dense vectors. Bob's always come from
the scheme of another state of the family, so he cannot know the amplitudes.
"""

from collections.abc import Callable
from dataclasses import replace
from random import Random
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drsp_alg.claims import draws
from drsp_alg.claims.all_orders.proofs import hybrid_proofs, protocol_proofs
from drsp_alg.claims.model import Case, Cases, Control, claim
from drsp_alg.claims.protocol_cases import (
    Spares,
    Table,
    basis_case,
    hybrid_case,
    unsigned,
    vectors,
)
from drsp_alg.protocol.plan import Complexes, Reals

Vectors = NDArray[Any]

_TOLERANCE = 1e-9


def rho(m: int) -> int:
    """Radon's number of the order 2^m: 1, 2, 4, 8, and then 8 more for each factor 16."""
    return 1 << m if m < 4 else rho(m - 4) + 8


def is_orthonormal(rows: Reals) -> bool:
    """Can these rows be outcomes of one measurement?"""
    return np.allclose(rows @ rows.T, np.eye(len(rows)), rtol=0, atol=_TOLERANCE)


def corrected(held: Vectors, bob: Table) -> Vectors:
    """Bob's states once he has applied each outcome's signed permutation to its row of `held`."""
    moved: Vectors = np.sign(bob) * np.take_along_axis(held, np.abs(bob) - 1, axis=1)
    return moved


def chance_of(psi: Vectors, branches: Vectors) -> float:
    """The total probability of the branches that are `psi` up to a phase."""
    probabilities = (abs(branches) ** 2).sum(axis=1)
    overlaps = abs(branches @ psi.conj()) ** 2
    return float(probabilities[overlaps > probabilities * (1 - _TOLERANCE)].sum())


def first_branches(amplitudes: Reals, alice: Table, bob: Table) -> Reals:
    """What Bob has made of his halves after each outcome; nothing if Alice cannot measure so."""
    basis = vectors(alice, amplitudes)
    N = basis.shape[1]
    bell_pairs = np.eye(N) / np.sqrt(N)
    return corrected(basis @ bell_pairs, bob) * is_orthonormal(basis)


def teleported(branches: Reals, qubit: int, bob: tuple[Reals, ...]) -> Reals:
    """Each branch after each outcome of the Bell measurement that sends Bob one qubit."""
    bell_basis = np.array([[1, 0, 0, 1], [0, 1, 1, 0], [1, 0, 0, -1], [0, 1, -1, 0]]) / np.sqrt(2)
    pair = np.eye(2) / np.sqrt(2)
    received = np.einsum("osa,ab,ocb->osc", bell_basis.reshape(4, 2, 2), pair, np.array(bob))
    split = branches.reshape(len(branches), -1, 2, 2**qubit)
    sent: Reals = np.einsum("nhsl,osc->nohcl", split, received)
    return sent.reshape(4 * len(branches), -1)


def hybrid_chance(psi: Reals, alice: Spares, bob: Table, bell: tuple[Reals, ...]) -> float:
    """The probability that the hybrid scheme gives Bob `psi`, over all sequences of outcomes."""
    if not all(map(is_orthonormal, [alice.lengths[None], *alice.matrices])):
        return 0.0
    N = alice.matrices.shape[1]
    bell_pairs = np.eye(N) / np.sqrt(N)
    blocks = zip(alice.lengths, alice.matrices, strict=True)
    held = [corrected(length * matrix @ bell_pairs, bob) for length, matrix in blocks]
    # A row for each outcome. Along it the block runs fastest, so the spare qubits are the low ones.
    branches = np.stack(held, axis=-1).reshape(N, psi.size)
    for qubit in range(len(held).bit_length() - 1):
        branches = teleported(branches, qubit, bell)
    return chance_of(psi.reshape(len(held), -1).T.ravel(), branches)


def _amplitudes(count: int, random: Random) -> Reals:
    values = np.array([random.choice([-1, 1]) * random.randrange(1, 100) for _ in range(count)])
    return np.asarray(values / np.linalg.norm(values))


def _states(
    noun: str,
    orders: tuple[int, ...],
    count: Callable[[int, Random], int] = lambda order, random: order,
    *,
    probabilistic: bool = False,
) -> Cases:
    def draw(order: int, random: Random) -> Case:
        family = sorted(draws.shuffled(order, random)[: count(order, random)])
        return basis_case(_amplitudes(len(family), random), family, order, probabilistic)

    return Cases(noun, draw=draw, sampled=orders, samples=10)


def _complex_state(order: int, random: Random) -> Case:
    phases = np.exp(1j * np.arange(order) * random.randrange(1, 7))
    return basis_case(abs(_amplitudes(order, random)) * phases, range(order), order, False)


def _states_in_blocks(noun: str, size: int, orders: tuple[int, ...]) -> Cases:
    def draw(order: int, random: Random) -> Case:
        if order == 8:  # the case of `real_states`; here a basis state, whose numbers are exact
            return hybrid_case(np.eye(8)[random.randrange(8)])
        blocks = _amplitudes(order, random).reshape(-1, size)
        zeros = random.randint(len(blocks) // 4, len(blocks) // 2)
        blocks[list(draws.shuffled(len(blocks), random)[:zeros])] = 0
        return hybrid_case(blocks.ravel() / np.linalg.norm(blocks))

    return Cases(f"{noun}, some with blocks of zeros", draw=draw, sampled=orders, samples=5)


def _close(value: float, wanted: float) -> bool:
    return abs(value - wanted) < _TOLERANCE


NO_SIGNS = Control(
    "Bob leaves the signs alone",
    alter=lambda psi, alice, bob, *later: (psi, alice, unsigned(bob), *later),
)


@claim(
    "protocol.real",
    "subsec2.1",
    _states("real states", (2, 4, 8)),
    depends="theorem-1",
    control=NO_SIGNS,
    goal=protocol_proofs.PROTOCOL_REAL,
)
def real_states(psi: Reals, alice: Table, bob: Table) -> bool:
    """A real state of n <= 3 qubits is prepared with certainty from n Bell pairs, Bob applying
    a signed permutation that depends on the outcome alone, and not on the state."""
    on_n_pairs = len(alice[0]) == len(psi)
    return on_n_pairs and _close(chance_of(psi, first_branches(psi, alice, bob)), 1)


@claim(
    "protocol.sparse",
    "",
    _states("sparse real states", (16, 64), lambda order, random: random.randrange(2, 17)),
    depends="protocol.real",
    control=NO_SIGNS,
)
def sparse_states(psi: Reals, alice: Table, bob: Table) -> bool:
    """Beyond the paper: a real state with k non-zero amplitudes is prepared with certainty from
    m Bell pairs, where m is least with rho(2^m) >= k."""
    m, k = len(alice[0]).bit_length() - 1, len(psi)
    chance = chance_of(psi, first_branches(psi, alice, bob))
    return rho(m - 1) < k <= rho(m) and _close(chance, 1)


@claim(
    "protocol.probabilistic",
    "",
    _states("real states", (16, 32), probabilistic=True),
    depends="protocol.real",
    control=NO_SIGNS,
)
def probabilistic(psi: Reals, alice: Table, bob: Table) -> bool:
    """Beyond the paper: from n Bell pairs, a real state of N = 2^n amplitudes is prepared with
    probability rho(N) / N."""
    N = len(psi)
    chance = chance_of(psi, first_branches(psi, alice, bob))
    return len(alice[0]) == N and _close(chance, rho(N.bit_length() - 1) / N)


@claim(
    "protocol.complex",
    "",
    Cases("complex states", draw=_complex_state, sampled=(2, 4, 8), samples=10),
    depends="protocol.real",
    control=Control(
        "Bob ignores the second outcome",
        alter=lambda psi, alice, bob, second: (psi, alice, bob, unsigned(second)),
    ),
    goal=protocol_proofs.PROTOCOL_COMPLEX,
)
def complex_states(psi: Complexes, alice: Table, bob: Table, second: Table) -> bool:
    """Beyond the paper: a second measurement, on a copy of Alice's register, adds the phases,
    so a complex state of n <= 3 qubits is prepared with certainty."""
    N = len(psi)
    hadamard = (-1.0) ** np.bitwise_count(np.arange(N)[:, None] & np.arange(N)) / np.sqrt(N)
    # Her copy is in step with Bob's qubits. It gets the phases, and is measured after Hadamards.
    copies = first_branches(np.abs(psi), alice, bob) * psi / abs(psi)
    branches = [corrected(copy * hadamard, second) for copy in copies]
    return _close(chance_of(psi, np.vstack(branches)), 1)


@claim(
    "protocol.hybrid",
    "",
    _states_in_blocks("real states", 8, (8, 16, 32, 64)),
    depends="protocol.real",
    control=replace(NO_SIGNS, cases=_states_in_blocks("real states", 8, (16,))),
    goal=hybrid_proofs.PROTOCOL_HYBRID,
    proof=hybrid_proofs.hybrid,
)
def hybrid(psi: Reals, alice: Spares, bob: Table, bell: tuple[Reals, ...]) -> bool:
    """Beyond the paper: with n - 3 spare qubits, a real state of n >= 3 qubits is prepared with
    certainty from n Bell pairs and 2n - 3 bits, Bob applying Pauli gates that depend on the
    outcomes alone."""
    has_that_cost = alice.matrices.shape == (len(psi) // 8, 8, 8)
    return has_that_cost and _close(hybrid_chance(psi, alice, bob, bell), 1)


@claim(
    "protocol.nine-symbols",
    "",
    _states_in_blocks("real states", 9, (9, 18, 36)),
    depends="protocol.hybrid protocol.sparse",
    control=NO_SIGNS,
)
def nine_symbols(psi: Reals, alice: Spares, bob: Table, bell: tuple[Reals, ...]) -> bool:
    """Beyond the paper: with blocks of nine, a real state of 9 * 2^(m-4) amplitudes is prepared
    with certainty from m Bell pairs and 2m - 4 bits."""
    has_that_cost = alice.matrices.shape == (len(psi) // 9, 16, 16)
    return has_that_cost and _close(hybrid_chance(psi, alice, bob, bell), 1)

"""The protocol of section 2.1, and what it can still do beyond three qubits.

The schemes come from `prepare`. They are run here afresh, on dense vectors, in floating point.
"""

from collections.abc import Callable
from dataclasses import replace
from random import Random

import numpy as np

from drsp_alg.claims import draws
from drsp_alg.claims.model import Case, Cases, Control, claim
from drsp_alg.protocol.prepare import prepare, sender
from drsp_alg.protocol.simulate import Alice, Complexes
from drsp_alg.signing.hurwitz_radon import radon

_TOLERANCE = 1e-9


def chance_of_success(psi: Complexes, alice: Alice, bob_signs: np.ndarray) -> float:
    """The probability that Bob ends with exactly `psi`, summed over all of Alice's outcomes."""
    plan, N, basis = alice.plan, 2**alice.plan.pairs, alice.basis()
    if not np.allclose(basis @ basis.T, np.eye(N), rtol=0, atol=_TOLERANCE):
        return 0.0
    bell_pairs, total = np.eye(N) / np.sqrt(N), 0.0
    for vector, places, signs in zip(basis, plan.places, bob_signs, strict=False):
        held = (vector @ bell_pairs)[places]  # the terms that Bob's permutation lines up
        branches = [held * signs]
        if alice.phases is not None:
            # Her copy, lined up like Bob's qubits, gets the phases and is measured after Hadamards.
            parities = np.bitwise_count(np.arange(N)[:, None] & plan.places[0]).astype(int)
            hadamard = (-1.0) ** parities / np.sqrt(N)
            after = held * np.exp(1j * alice.phases) * hadamard
            branches = list(after * signs * (-1) ** parities)
        for branch in branches:
            probability = np.vdot(branch, branch).real
            fidelity = abs(np.vdot(psi[list(plan.family)], branch)) ** 2 / probability
            total += probability * (fidelity > 1 - _TOLERANCE)
    return float(total)


def _states(
    noun: str,
    orders: tuple[int, ...],
    *,
    count: Callable[[int, Random], int] = lambda order, random: order,
    phases: bool = False,
    probabilistic: bool = False,
) -> Cases:
    def draw(order: int, random: Random) -> Case:
        psi = np.zeros(order, complex)
        for place, index in enumerate(draws.shuffled(order, random)[: count(order, random)]):
            angle = place * random.randrange(1, 7) if phases else np.pi * random.randrange(2)
            psi[index] = random.randrange(1, 100) * np.exp(1j * angle)
        psi = (psi if phases else psi.real) / np.linalg.norm(psi)
        alice = sender(prepare(psi, probabilistic=probabilistic))
        return psi, alice, alice.plan.signs

    return Cases(noun, draw=draw, sampled=orders, samples=10)


def _close(value: float, wanted: float) -> bool:
    return abs(value - wanted) < _TOLERANCE


NO_SIGNS = Control("Bob leaves the signs alone", alter=lambda psi, a, signs: (psi, a, abs(signs)))


@claim(
    "protocol.real",
    "subsec2.1",
    _states("real states", (2, 4, 8)),
    depends="theorem-1",
    control=NO_SIGNS,
)
def real_states(psi: Complexes, scheme: Alice, bob_signs: np.ndarray) -> bool:
    """A real state of n <= 3 qubits is prepared with certainty from n Bell pairs, Bob applying
    a signed permutation that depends on the outcome alone."""
    return 2**scheme.plan.pairs == len(psi) and _close(chance_of_success(psi, scheme, bob_signs), 1)


@claim(
    "protocol.sparse",
    "",
    _states("sparse real states", (16, 64), count=lambda order, random: random.randrange(2, 17)),
    depends="protocol.real",
    control=NO_SIGNS,
)
def sparse_states(psi: Complexes, scheme: Alice, bob_signs: np.ndarray) -> bool:
    """Beyond the paper: a real state with k non-zero amplitudes is prepared with certainty from
    m Bell pairs, where m is least with rho(2^m) >= k."""
    m, k = scheme.plan.pairs, np.count_nonzero(psi)
    least = radon(2 ** (m - 1)) < k <= radon(2**m)
    return bool(least) and _close(chance_of_success(psi, scheme, bob_signs), 1)


@claim(
    "protocol.probabilistic",
    "",
    _states("real states", (16, 32), probabilistic=True),
    depends="protocol.real",
    control=NO_SIGNS,
)
def probabilistic(psi: Complexes, scheme: Alice, bob_signs: np.ndarray) -> bool:
    """Beyond the paper: from n Bell pairs, a real state of N = 2^n amplitudes is prepared with
    probability rho(N) / N."""
    N = len(psi)
    chance = chance_of_success(psi, scheme, bob_signs)
    return 2**scheme.plan.pairs == N and _close(chance, radon(N) / N)


@claim(
    "protocol.complex",
    "",
    _states("complex states", (2, 4, 8), phases=True),
    depends="protocol.real",
    control=Control(
        "Alice leaves out the phases",
        alter=lambda psi, alice, signs: (psi, replace(alice, phases=None), signs),
    ),
)
def complex_states(psi: Complexes, scheme: Alice, bob_signs: np.ndarray) -> bool:
    """Beyond the paper: a second measurement, on a copy of Alice's register, adds the phases,
    so a complex state of n <= 3 qubits is prepared with certainty."""
    return _close(chance_of_success(psi, scheme, bob_signs), 1)

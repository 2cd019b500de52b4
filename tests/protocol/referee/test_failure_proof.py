"""The proof in balls against its definition: is there a unitary that serves these points?"""

import numpy as np
import pytest

from drsp_alg.matrices.algebra.balls import ball
from drsp_alg.matrices.expression import Expression
from drsp_alg.protocol.referee.protocol_parts import Factor, basis_states
from drsp_alg.protocol.referee.recovering.failure_proof import rule_out
from drsp_alg.protocol.referee.recovering.sample_points import Probe


def unknown_state(letter, on):
    states = enumerate(basis_states([2] * len(on)))
    return Factor(on, {it: Expression.symbol(f"{letter}{k}", is_complex=True) for k, it in states})


STATE, TARGET = unknown_state("s", ("B", "S", "E")), unknown_state("t", ("B",))


def ruled_out(states, targets, room):
    probes = [
        Probe(
            {f"s{k}": ball(x) for k, x in enumerate(state)}
            | {f"t{k}": ball(x) for k, x in enumerate(target)}
        )
        for state, target in zip(states, targets, strict=True)
    ]
    return rule_out(STATE, ("B", "S"), TARGET, probes, room)


def served(seed, points=5):
    """States from which one unitary on B and S gives the targets. Every number is exact."""
    rng = np.random.default_rng(seed)

    def draw(size):
        return rng.integers(1, 9, size) * rng.choice([1, -1], size) + 1j * rng.integers(-8, 9, size)

    hadamard = np.array([[1, 1], [1, -1]])
    unitary = rng.permutation(np.kron(hadamard, hadamard)) * 1j ** rng.integers(4, size=4)
    targets = [draw(2) for _ in range(points - 2)] + [np.array([1, 0]), np.array([0, 1])]
    states = [np.kron(unitary, np.eye(2)) @ np.kron(target, draw(4)) for target in targets]
    return states, targets


@pytest.mark.parametrize("seed", range(20))
def test_points_that_a_unitary_serves_are_never_ruled_out(seed):
    assert ruled_out(*served(seed), room=2) is None
    assert ruled_out(*served(seed), room=None) is None


@pytest.mark.parametrize("seed", range(20))
def test_too_little_room_and_a_small_defect_are_ruled_out(seed):
    states, targets = served(seed)
    assert ruled_out(states, targets, room=1).needs_room
    states[0][0] += 2.0**-40
    assert ruled_out(states, targets, room=2)


def test_one_state_cannot_give_two_orthogonal_targets():
    state = np.eye(8)[0]
    assert len(ruled_out([state, state], np.eye(2), room=None).probes) == 2

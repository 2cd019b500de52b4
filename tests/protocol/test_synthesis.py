"""The parts of a circuit, multiplied out by Qiskit."""

import numpy as np
import pytest
from qiskit.quantum_info import Operator, Statevector

from drsp_alg.protocol.circuits.alignment import prepare_state
from drsp_alg.protocol.circuits.diagonals import shift_phases
from drsp_alg.protocol.circuits.measurement import general_basis, structured_basis
from drsp_alg.protocol.circuits.program import Gate, Program, two_qubit_gates
from drsp_alg.protocol.circuits.relabelling import move_states
from drsp_alg.protocol.plan import Plan, certain_plan
from drsp_alg.signing.hurwitz_radon import column_design
from tests.protocol.states import random_state, shuffled


def as_circuit(gates, qubits):
    program = Program(qubits, 0)
    program.add(gates, program.alice)
    return program.to_qiskit()


@pytest.mark.parametrize("seed", range(60))
def test_states_move_and_gain_their_phases(seed):
    rng = np.random.default_rng(seed)
    occupied = rng.integers(1, 6)
    size = rng.integers(1, 2**occupied + 1)
    sources, targets = (rng.permutation(2**n)[:size].tolist() for n in (occupied, 5))
    angles = rng.uniform(-3, 3, size) if seed % 2 else np.pi * rng.integers(2, size=size)
    moves, signs = move_states(sources, targets)
    before, after = np.zeros((2, 32), complex)
    before[sources] = rng.normal(size=size)
    after[targets] = before[sources] * signs * np.exp(1j * angles)
    circuit = as_circuit(moves + shift_phases(targets, angles), 5)
    assert Statevector(before).evolve(circuit).equiv(Statevector(after))


def test_a_family_that_is_a_subspace_is_relabelled_by_cnots():
    moves, signs = move_states(range(4), [0b0001, 0b0110, 0b1011, 0b1100])
    assert {gate.name for gate in moves} <= {"x", "cx"}
    assert signs.tolist() == [1, 1, 1, 1]


@pytest.mark.parametrize("kind", [float, complex])
@pytest.mark.parametrize("qubits", [1, 2, 3, 5])
def test_states_are_prepared_however_degenerate(qubits, kind):
    for seed in range(30):
        rng, state = np.random.default_rng(seed), random_state(qubits, seed, kind=kind)
        if seed % 3 == 1:
            state = state * 10.0 ** -rng.integers(14, size=len(state))
        elif seed % 3 == 2:
            state = (state / abs(state).max()).round()
        state = state / np.linalg.norm(state)
        gates = prepare_state(state.astype(complex))
        overlap = np.vdot(state, Statevector(as_circuit(gates, qubits)).data)
        assert abs(overlap) == pytest.approx(1, abs=1e-12)
        assert two_qubit_gates(gates) <= 2**qubits - qubits - 1


def test_a_product_state_needs_no_two_qubit_gate():
    state = np.kron(random_state(1, kind=complex), np.kron([0, 1], random_state(1)))
    assert two_qubit_gates(prepare_state(state)) == 0


def assert_measures(synthesis, plan, blocks, seed):
    """The gates are the block-diagonal matrix of the bases, but for a phase for each outcome."""
    rng, order = np.random.default_rng(seed), 1 << plan.pairs
    units = rng.normal(size=(blocks, len(plan.names)))
    if seed % 2:
        units = units.round() * 10.0 ** -rng.integers(9, size=units.shape)
        units[~units.any(axis=1), -1] = -1
    units /= np.linalg.norm(units, axis=1, keepdims=True)
    qubits = (blocks * order).bit_length() - 1
    gates = Operator(as_circuit(synthesis(plan, units), qubits)).data
    left = [
        gates[y * order :, y * order :][:order, :order] @ plan.basis(unit).T
        for y, unit in enumerate(units)
    ]
    assert np.allclose(abs(left[0]), np.eye(order), atol=1e-7)
    assert np.allclose(left, left[0], atol=1e-7)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    ("symbols", "blocks"),
    [(2, 1), (3, 1), (4, 2), (5, 1), (8, 1), (8, 2), (8, 8), (9, 2), (9, 4), (11, 1)],
)
def test_the_hurwitz_radon_bases_are_exact(symbols, blocks, seed):
    assert_measures(structured_basis, certain_plan(symbols), blocks, seed)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("order", "rows", "blocks"), [(2, 2, 4), (4, 4, 2), (8, 8, 2), (16, 9, 1)])
def test_any_basis_is_exact(order, rows, blocks, seed):
    plan = Plan.from_rows(shuffled(column_design(order, rows), seed).transpose(), range(order))
    assert_measures(general_basis, plan, blocks, seed)


@pytest.mark.parametrize("seed", range(7))
def test_the_structure_is_used_whatever_the_signs_and_symbols(seed):
    rng, plan = np.random.default_rng(seed), certain_plan(8)
    rows, symbols, columns = rng.choice([-1, 1], (3, 8))
    signs = plan.signs * rows[:, None] * symbols * columns[plan.places]
    kept = rng.permutation(8)[: 8 - seed]
    signed = Plan(plan.names[seed:], 3, plan.places[:, kept], signs[:, kept])
    assert_measures(structured_basis, signed, 1 + seed % 3 // 2, seed)


def test_gates_that_undo_each_other_are_dropped():
    cx, h = Gate("cx", (0, 1)), Gate("h", (1,))
    program = Program(3, 0)
    program.add([cx, h, Gate("x", (2,)), h, cx, cx, Gate("t", (0,)), cx], program.alice)
    assert [gate.name for gate in program.gates] == ["x", "cx", "t", "cx"]

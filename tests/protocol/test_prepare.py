from dataclasses import FrozenInstanceError, replace

import numpy as np
import pytest
from qiskit.quantum_info import Pauli

from drsp_alg.cli.prepare.as_json import preparation_json
from drsp_alg.errors import InputError, InternalError, UndecidedError
from drsp_alg.matrices.matrix import Matrix
from drsp_alg.protocol import prepare as module
from drsp_alg.protocol.own_matrix import UnfitMatrixError
from drsp_alg.protocol.prepare import prepare, sender
from drsp_alg.protocol.simulate import simulate
from drsp_alg.signing.hurwitz_radon import column_design, symbol_design
from tests.protocol.states import cluster, ghz, matrix_of, random_state, shuffled, w_state

BASIS = {"scheme": "basis"}


def cost(result):
    return result.bell_pairs, result.classical_bits, result.success_probability


@pytest.mark.parametrize(
    ("state", "pairs"),
    [
        *((random_state(n), n) for n in (1, 2, 3)),
        (random_state(3, size=1), 0),
        (ghz(6), 1),
        (w_state(4), 2),
        (cluster(4), 2),
        (w_state(5), 3),
        (random_state(4, size=9), 4),
        (random_state(4, size=10), 5),
        (random_state(4, size=11), 6),
        (random_state(4), 7),
        (random_state(7, size=17), 8),
    ],
)
def test_real_states_cost_the_least_pairs_that_radon_allows(state, pairs):
    result = prepare(state)
    assert cost(result) == (pairs, pairs, 1)
    assert result.probabilities.shape == (2**pairs, 1)
    assert np.allclose(result.probabilities, 2.0**-pairs)
    assert result.fidelities.min() == result.worst_fidelity > 1 - 1e-9


@pytest.mark.parametrize(("qubits", "pairs"), [(1, 1), (2, 2), (3, 3), (4, 7)])
def test_complex_states_cost_twice_the_bits(qubits, pairs):
    result = prepare(random_state(qubits, kind=complex))
    assert cost(result) == (pairs, 2 * pairs, 1)
    assert np.allclose(result.probabilities, 4.0**-pairs)


@pytest.mark.parametrize(("qubits", "radon"), [(3, 8), (4, 9), (5, 10), (6, 12), (8, 17)])
def test_probabilistic_preparation_keeps_to_n_pairs(qubits, radon):
    result = prepare(random_state(qubits), probabilistic=True)
    assert cost(result) == (qubits, qubits, radon / 2**qubits)
    assert np.allclose(result.probabilities, 2.0**-qubits)
    assert np.isnan(result.fidelities).sum() == 2**qubits - radon


def test_probabilistic_preparation_never_fails_where_that_is_free():
    assert cost(prepare(ghz(5), probabilistic=True)) == (1, 1, 1)
    assert cost(prepare(random_state(5, size=9), probabilistic=True)) == (4, 4, 1)


@pytest.mark.parametrize("qubits", [1, 2, 3, 4])
def test_the_named_pauli_strings_restore_the_state_in_a_dense_simulation(qubits):
    state, order = random_state(qubits), 2**qubits
    alice = sender(prepare(state, probabilistic=True))
    basis = alice.basis()
    assert np.allclose(basis @ basis.T, np.eye(order))
    shared = np.eye(order).ravel() / np.sqrt(order)
    for vector, label in zip(basis, alice.plan.paulis, strict=False):
        held = Pauli(label).to_matrix() @ np.kron(vector, np.eye(order)) @ shared
        assert abs(state @ held) ** 2 == pytest.approx(1 / order)


@pytest.mark.parametrize("kind", [float, complex])
@pytest.mark.parametrize("field", ["signs", "places"])
def test_a_wrong_correction_shows_as_low_fidelity(kind, field):
    state = random_state(2, kind=kind)
    alice = sender(prepare(state))
    table = getattr(alice.plan, field).copy()
    table[2] = table[1]
    _, fidelities = simulate(alice, replace(alice.plan, **{field: table}), state.astype(complex))
    assert fidelities[2].min() < 0.99
    assert np.allclose(fidelities[[0, 1, 3]], 1)


def test_a_correction_that_leaves_the_family_loses_that_amplitude():
    alice = sender(prepare({"00": 0.6, "11": 0.8}, matrix=symbol_design(4, 2)))
    places = alice.plan.places.copy()
    places[1, 1] = 3
    _, fidelities = simulate(alice, replace(alice.plan, places=places), np.array([0.6, 0.8]))
    assert fidelities[1, 0] == pytest.approx(0.6**4)


def test_a_failed_simulation_withholds_the_answer(monkeypatch):
    plan = sender(prepare(random_state(2))).plan
    unsigned = replace(plan, signs=abs(plan.signs))
    monkeypatch.setattr(
        module, "simulate", lambda alice, _, state: simulate(alice, unsigned, state)
    )
    with pytest.raises(InternalError):
        prepare(random_state(2))


@pytest.mark.parametrize("qubits", [2, 3, 4])
def test_corrections_depend_on_the_family_alone(qubits):
    states = [random_state(qubits), ghz(qubits), random_state(qubits, kind=complex)]
    tables = [preparation_json(prepare(state, support="all"))["corrections"] for state in states]
    assert tables[0] == tables[1] == tables[2]


def test_support_widens_the_family():
    for support in ("010, 100", ["100", "010"], "|010> |100> |111>"):
        assert prepare(ghz(3), support=support).family == ("000", "010", "100", "111")


def test_many_qubits_need_no_vector():
    result = prepare({"0" * 1000: 1, "1" * 1000: 1}, normalize=True)
    assert (result.qubits, *cost(result), result.worst_fidelity) == (1000, 1, 1, 1, 1)


def test_a_global_phase_needs_no_second_stage():
    result = prepare(np.exp(0.7j) * random_state(3))
    assert cost(result) == (3, 3, 1)
    assert "global phase" in result.notes[0]
    assert prepare([0.6, 0.8 + 1e-9j]).classical_bits == 2


def test_rounding_is_noted_and_an_exact_state_is_not():
    assert "normalised" in prepare([0.707, 0.707]).notes[0]
    assert prepare([0.6, 0.8]).notes == ()
    noisy = prepare([1, 0, np.cos(np.pi / 2), 0])
    assert noisy.family == ("00",)
    assert "count as zero" in noisy.notes[0]


@pytest.mark.parametrize("scale", [5e-324, 1e-200, 1e200, 4e307])
def test_any_finite_scale_normalises(scale):
    alice = sender(prepare([3 * scale, 4j * scale], normalize=True))
    assert alice.weights == pytest.approx([0.6, 0.8])


def test_the_result_is_frozen():
    result = prepare([0.6, 0.8])
    with pytest.raises(FrozenInstanceError):
        result.qubits = 2
    with pytest.raises(ValueError, match="read-only"):
        result.fidelities[0] = 0


@pytest.mark.parametrize(
    ("state", "options", "cause"),
    [
        ([1, 1], {}, "norm 1.41421, not 1.*--normalize"),
        ([np.nan, 1], {"normalize": True}, r"\|0> is NaN"),
        ({"01": np.inf}, {}, r"\|01> is NaN or infinite"),
        ([0, 0], {"normalize": True}, "every amplitude is zero"),
        ([0.6, 0.8, 0], {}, "power of two.*got 3"),
        ([1], {}, "power of two.*got 1"),
        (np.eye(2), {}, r"shape \(2, 2\)"),
        (["0.6", "0.8"], {}, "list of numbers"),
        ([[1], [0, 0]], {}, "list of numbers"),
        ("0.6,0.8", {}, "parse_state"),
        ({}, {}, "no amplitudes"),
        ({0: 1}, {}, "string of 0s and 1s"),
        ({"0": "1"}, {}, "must be a number"),
        ({"0": 0.6, "11": 0.8}, {}, r"\|11> has 2 qubits"),
        ({"0" * 1025: 1}, {}, "limit is 1024"),
        (ghz(3), {"support": "01"}, r"\|01> has 2 qubits"),
        (ghz(3), {"support": ""}, "string of 0s and 1s"),
        ({"0" * 50: 1}, {"support": "all"}, "family is too large"),
        (np.ones(2**13), {"normalize": True}, "family is too large"),
        (
            random_state(5),
            BASIS,
            "needs 15 Bell pairs.*hybrid uses 5.*--probabilistic uses 5.*10/32",
        ),
        (random_state(5, size=21, kind=complex), BASIS, "complex amplitudes is 10.*teleportation"),
        (ghz(3), {"matrix": column_design(4, 4)}, "4 symbols and the family has 2.*--support"),
        (w_state(3), {"matrix": column_design(2, 2)}, "2 symbols and the family has 3"),
        (ghz(1), {"matrix": [[0, 1], [1, 0]]}, "must be a Matrix"),
    ],
)
def test_refusals_name_the_cause(state, options, cause):
    with pytest.raises(InputError, match=cause):
        prepare(state, **options)


def test_a_matrix_with_a_symbol_for_every_basis_state_takes_the_full_family():
    result = prepare(ghz(3), matrix=shuffled(column_design(8, 8), 0))
    assert (len(result.family), *cost(result)) == (8, 3, 3, 1)


def test_symbols_go_with_the_family_in_the_order_of_their_names():
    result = prepare([0.6, 0.8], matrix=matrix_of("x10 x2; x2 -x10"))
    assert sender(result).basis()[0] == pytest.approx([0.8, 0.6])


@pytest.mark.parametrize("names", ["α β γ δ", r"\alpha \beta \gamma \delta", "a_2 a3 a_{10} a11"])
def test_a_first_vector_in_alphabetical_order_is_the_state_itself(names):
    state = np.array([1, 2, 3, 4]) / 30**0.5
    design = column_design(4, 4).transpose()
    matrix = Matrix(design.symbols, design.signs, tuple(names.split()))
    assert sender(prepare(state, matrix=matrix)).basis()[0] == pytest.approx(state)


@pytest.mark.parametrize(
    ("matrix", "qubits", "chance"),
    [
        (column_design(16, 9), 4, "9/16"),
        (column_design(16, 9).transpose(), 4, "9/16"),
        (symbol_design(12, 4), 2, "12/16"),
    ],
)
def test_too_few_vectors_need_probabilistic(matrix, qubits, chance):
    with pytest.raises(UnfitMatrixError, match=f"--probabilistic.*{chance}"):
        prepare(random_state(qubits), matrix=matrix)
    result = prepare(random_state(qubits), matrix=matrix, probabilistic=True)
    assert result.success_probability == int(chance[:-3]) / 16


@pytest.mark.parametrize(
    ("text", "error", "cause"),
    [
        ("a b; b a", UnfitMatrixError, r"rows 0 and 1 have the inner product 2\*a\*b,"),
        ("a -a; b b; 0 0", UnfitMatrixError, r"columns 0 and 1 .* -a\^2 \+ b\^2,"),
        ("a 0; 0 b", UnfitMatrixError, "row 0 lacks b"),
        ("a b; 0 0", UnfitMatrixError, "row 1 lacks a"),
        ("a b a b; b -a b -a; a b -a -b; b -a -b a", UndecidedError, "holds a twice"),
    ],
)
def test_a_matrix_that_fails_says_why(text, error, cause):
    with pytest.raises(error, match=cause):
        prepare([0.6, 0.8], matrix=matrix_of(text))

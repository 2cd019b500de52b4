"""The exported OpenQASM, loaded again and run on Aer and on Cirq."""

import sys

import cirq
import numpy as np
import pytest
from cirq.contrib.qasm_import import circuit_from_qasm
from qiskit import ClassicalRegister, qasm3
from qiskit_aer import AerSimulator

from drsp_alg.errors import InputError
from drsp_alg.formats.qasm import render_qasm
from drsp_alg.protocol.prepare import prepare, program
from drsp_alg.signing.hurwitz_radon import column_design, symbol_design
from tests.protocol.states import cluster, from_terms, ghz, random_state, shuffled, w_state


def reloaded(preparation):
    circuit = qasm3.loads(render_qasm(preparation))
    alice, bob = circuit.qregs
    assert (alice.name, bob.name) == ("alice", "bob")
    joining = [
        place
        for place, step in enumerate(circuit.data)
        if set(step.qubits) & set(alice) and set(step.qubits) & set(bob)
    ]
    pairs = preparation.bell_pairs
    assert joining == list(range(pairs, 2 * pairs))
    assert circuit.num_clbits == preparation.classical_bits
    assert not any(step.name == "measure" and step.qubits[0] in bob for step in circuit.data)
    return circuit


def fidelities_on_aer(state, shots, **options):
    """Bob's fidelity, spare qubits included, for each value of the classical bits that came up."""
    circuit = reloaded(prepare(state, **options))
    bob = circuit.qregs[1]
    circuit.save_density_matrix(bob, conditional=True)
    simulator = AerSimulator(method="statevector", max_parallel_threads=1, fusion_enable=False)
    held = simulator.run(circuit, shots=shots, seed_simulator=1).result().data()["density_matrix"]
    wanted = np.pad(state, (0, 2 ** len(bob) - len(state)))
    return {
        int(key or "0", 16): (wanted.conj() @ rho.data @ wanted).real for key, rho in held.items()
    }


def assert_arrives(state, outcomes, shots=None, **options):
    fidelities = fidelities_on_aer(state, shots or 10 * outcomes, **options)
    assert len(fidelities) >= outcomes
    assert min(fidelities.values()) > 1 - 1e-9


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("qubits", [1, 2, 3])
def test_full_states_arrive_on_every_outcome(qubits, seed):
    assert_arrives(random_state(qubits, seed), 2**qubits)
    assert_arrives(random_state(qubits, seed, kind=complex), 4**qubits)


@pytest.mark.parametrize("qubits", [4, 5, 6])
@pytest.mark.parametrize("family", [ghz, w_state, cluster])
def test_named_families_arrive_on_every_outcome(family, qubits):
    state = family(qubits)
    assert_arrives(state, 2 ** int(np.ceil(np.log2(np.count_nonzero(state)))))


@pytest.mark.parametrize(
    ("qubits", "size", "kind", "outcomes", "shots"),
    [
        (4, 9, float, 16, 160),
        (6, 9, float, 16, 160),
        (4, 10, float, 25, 80),
        (4, 16, float, 20, 30),
        (4, 9, complex, 40, 60),
        (5, 3, complex, 16, 160),
        (2, 3, float, 4, 40),
        (3, 5, complex, 50, 200),
        (3, 1, float, 1, 1),
    ],
)
def test_sparse_and_wide_states_arrive(qubits, size, kind, outcomes, shots):
    assert_arrives(random_state(qubits, size=size, kind=kind), outcomes, shots)


@pytest.mark.parametrize("tiny", [0, 1e-9, 1e-5, 1e-3])
def test_nearly_degenerate_states_arrive(tiny):
    state = np.array([1, tiny, 0, -tiny, 1, 0, 2 * tiny, 0])
    assert_arrives(state / np.linalg.norm(state), 8, support="all")


def test_a_widened_family_with_a_zero_tail_arrives():
    assert_arrives(np.eye(16)[0] * -1, 16, support=[f"{i:04b}" for i in range(9)])


@pytest.mark.parametrize("kind", [float, complex])
def test_probabilistic_circuit_succeeds_on_nine_outcomes(kind):
    fidelities = fidelities_on_aer(random_state(4, kind=kind), 120, probabilistic=True)
    assert {key % 16 for key, value in fidelities.items() if value > 1 - 1e-9} == set(range(9))
    assert {key % 16 for key, value in fidelities.items() if value < 1 - 1e-9} == set(range(9, 16))


@pytest.mark.parametrize(
    ("matrix", "qubits", "kind"),
    [
        (shuffled(column_design(8, 8), 1), 3, float),
        (shuffled(column_design(4, 4), 2), 2, complex),
        (shuffled(symbol_design(8, 3), 3), 2, float),
        (symbol_design(8, 7), 5, complex),
        (symbol_design(16, 9), 4, float),
    ],
)
def test_own_matrices_arrive(matrix, qubits, kind):
    state = random_state(qubits, size=len(matrix.names), kind=kind)
    assert_arrives(state, matrix.shape[0], matrix=matrix)


def test_fifty_qubit_ghz_arrives():
    circuit = reloaded(prepare({"0" * 50: 0.6, "1" * 50: -0.8}))
    bob, check = circuit.qregs[1], ClassicalRegister(50)
    assert len(circuit.data) < 60
    circuit.add_register(check)
    for qubit in range(49, 0, -1):
        circuit.cx(bob[qubit - 1], bob[qubit])
    circuit.ry(2 * np.arctan2(0.8, 0.6), bob[0])
    circuit.measure(bob, check)
    simulator = AerSimulator(method="matrix_product_state", max_parallel_threads=1)
    counts = simulator.run(circuit, shots=30, seed_simulator=1).result().get_counts()
    assert set(counts) == {"0" * 50 + " 0", "0" * 50 + " 1"}


def test_bobs_gates_do_not_depend_on_the_amplitudes():
    def bobs_steps(state):
        circuit = prepare(state, support="all").circuit()
        return [step for step in circuit.data if set(step.qubits) <= set(circuit.qregs[1])]

    assert bobs_steps(random_state(4, 1)) == bobs_steps(w_state(4)) != []


@pytest.mark.parametrize(
    ("qubits", "size", "kind", "options"),
    [
        (4, 16, float, {"scheme": "hybrid"}),
        (4, 10, float, {"scheme": "hybrid"}),
        (5, 32, float, {}),
        (5, 18, float, {"scheme": "hybrid"}),
        (6, 64, float, {}),
        (6, 19, float, {"scheme": "hybrid"}),
        (5, 3, float, {"support": "all"}),
        (4, 3, float, {"scheme": "hybrid"}),
        (5, 32, complex, {}),
        (4, 5, complex, {"scheme": "teleportation"}),
        (3, 8, float, {"scheme": "teleportation"}),
        (3, 6, complex, {"secret": "moduli"}),
        (4, 9, complex, {"secret": "moduli"}),
        (4, 16, complex, {"secret": "moduli", "scheme": "hybrid"}),
        (3, 7, float, {"scheme": "hybrid", "matrix": shuffled(column_design(2, 2), 1)}),
        (4, 16, float, {"scheme": "hybrid", "matrix": shuffled(column_design(8, 8), 2)}),
        (3, 8, float, {"scheme": "hybrid", "matrix": shuffled(symbol_design(4, 3), 3)}),
    ],
)
def test_the_other_schemes_arrive(qubits, size, kind, options):
    assert_arrives(random_state(qubits, size=size, kind=kind), 4, 24, **options)


def test_the_hybrid_scheme_arrives_on_every_outcome():
    assert_arrives(random_state(4, 1), 32, 250, scheme="hybrid")


@pytest.mark.parametrize(("qubits", "size"), [(1, 2), (4, 16), (5, 4), (5, 8)])
def test_secret_phases_arrive_on_every_outcome(qubits, size):
    state = random_state(qubits, size=size, kind=complex)
    state = np.exp(1j * np.angle(state)) * (state != 0) / np.sqrt(size)
    assert_arrives(state, size, secret="phases")


def test_a_graph_state_needs_a_gate_for_each_edge():
    indices = np.arange(32)
    state = (-1.0) ** np.bitwise_count(indices & indices >> 1) / np.sqrt(32)
    assert two_qubit_gates(reloaded(prepare(state, secret="phases"))) == 5 + 4
    assert_arrives(state, 8, 20, secret="phases")


def two_qubit_gates(circuit):
    """Counted in the loaded file, every conditional branch included."""
    steps = [s.operation.blocks[0].data[0] if s.name == "if_else" else s for s in circuit.data]
    assert {step.name for step in steps if len(step.qubits) > 1} <= {"cx", "cz"}
    return sum(len(step.qubits) == 2 for step in steps)


@pytest.mark.parametrize(
    ("state", "gates", "teleporting"),
    [
        (random_state(2), 4, 5),
        (random_state(3), 15, 10),
        (random_state(4), 29, 19),
        (random_state(5), 46, 36),
        (random_state(6), 79, 69),
        (from_terms(4, {j: j * j + 1 for j in range(9)}), 18, 19),
    ],
)
def test_gate_counts(state, gates, teleporting):
    for scheme, most in ("hybrid", gates), ("teleportation", teleporting):
        preparation = prepare(state, scheme=scheme)
        circuit = reloaded(preparation)
        counted = {"two_qubit_gates": two_qubit_gates(circuit), "depth": circuit.depth()}
        assert program(preparation).counts() == counted
        assert counted["two_qubit_gates"] <= most


def test_the_basis_scheme_on_seven_pairs_is_short_too():
    assert program(prepare(random_state(4))).counts()["two_qubit_gates"] <= 49


@pytest.mark.parametrize(
    ("state", "options"),
    [
        (random_state(3), {}),
        (random_state(2, kind=complex), {}),
        (random_state(4, size=9), {}),
        (random_state(4), {"scheme": "hybrid"}),
        (random_state(2, kind=complex), {"scheme": "teleportation"}),
        (random_state(3, size=3, kind=complex), {"secret": "moduli"}),
        (np.exp(1j * np.arange(4) ** 2) / 2, {"secret": "phases"}),
        (random_state(2), {"matrix": shuffled(column_design(4, 4), 1)}),
    ],
)
def test_cirq_loads_the_file_and_agrees(state, options):
    circuit = circuit_from_qasm(render_qasm(prepare(state, **options)))
    bob = [cirq.NamedQubit(f"bob_{q}") for q in reversed(range(len(state).bit_length() - 1))]
    order = [*sorted(circuit.all_qubits() - set(bob)), *bob]
    for seed in range(4):
        simulator = cirq.Simulator(seed=seed, dtype=np.complex128)
        final = simulator.simulate(circuit, qubit_order=order).final_state_vector
        overlaps = final.reshape(-1, len(state)) @ state.conj()
        assert np.linalg.norm(overlaps) == pytest.approx(1, abs=1e-9)


@pytest.mark.parametrize("options", [{}, {"scheme": "hybrid"}, {"scheme": "teleportation"}])
def test_the_library_gives_the_circuit_of_the_file(options):
    def steps(circuit):
        inner = (s.operation.blocks[0].data[0] if s.name == "if_else" else s for s in circuit.data)
        return [
            (gate.name, gate.params, step.qubits, getattr(step.operation, "condition", None))
            for step, gate in zip(circuit.data, inner, strict=True)
        ]

    preparation = prepare(random_state(4, size=10 if options else 5), **options)
    assert steps(preparation.circuit()) == steps(reloaded(preparation))


@pytest.mark.parametrize("options", [{"scheme": "hybrid"}, {"scheme": "teleportation"}])
def test_bobs_lines_are_the_same_for_every_state_of_a_family(options):
    family = [f"{member:05b}" for member in np.flatnonzero(random_state(5, size=18))]

    def bobs_lines(state):
        text = render_qasm(prepare(state, support=family, normalize=True, **options))
        return [line for line in text.splitlines() if "bob" in line]

    assert bobs_lines(random_state(5, size=18)) == bobs_lines({family[3]: -1})


def test_relabelling_past_the_limit_is_refused():
    state = {f"{member:01024b}"[::-1]: 1 for member in range(129)}
    with pytest.raises(InputError, match="relabel 129 basis states of 1024 qubits"):
        prepare(state, normalize=True).circuit()


def test_a_dense_basis_past_the_limit_is_refused():
    with pytest.raises(InputError, match="limit is 7 pairs"):
        prepare(random_state(8), probabilistic=True).circuit()


def test_without_qiskit_the_message_gives_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "qiskit", None)
    with pytest.raises(InputError, match="pip install qiskit"):
        render_qasm(prepare([0.6, 0.8]))

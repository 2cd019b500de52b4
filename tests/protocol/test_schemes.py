"""The hybrid scheme, teleportation, the two kinds of secret, and states with symbols."""

from dataclasses import replace
from functools import reduce
from itertools import product

import numpy as np
import pytest
import sympy
from qiskit.quantum_info import Pauli

from drsp_alg.cli.prepare.as_json import preparation_json
from drsp_alg.errors import InputError, InternalError
from drsp_alg.formats.states import parse_state
from drsp_alg.protocol import exact_run, simulate
from drsp_alg.protocol.own_matrix import UnfitMatrixError
from drsp_alg.protocol.prepare import prepare, sender
from drsp_alg.signing.hurwitz_radon import column_design
from tests.protocol.states import ghz, matrix_of, random_state, w_state


def cost(result):
    return result.scheme, result.bell_pairs, result.classical_bits, result.success_probability


def symbolic(text, **options):
    return prepare(parse_state(text, symbols=True), **options)


@pytest.mark.parametrize(
    ("size", "pairs", "bits"),
    [
        *((1, 0, 0), (2, 1, 1), (8, 3, 3), (9, 4, 4), (10, 4, 5), (16, 4, 5), (17, 5, 6)),
        *((18, 5, 6), (19, 5, 7), (32, 5, 7), (36, 6, 8), (37, 6, 9), (1024, 10, 17)),
        *((2304, 12, 20), (4096, 12, 21)),
    ],
)
def test_the_cost_of_the_hybrid_scheme(size, pairs, bits):
    result = prepare(random_state(12, size=size), scheme="hybrid")
    assert cost(result) == ("hybrid", pairs, bits, 1)
    assert sum(stage.bits for stage in result.stages) == bits
    assert result.worst_fidelity == 1
    for stage in result.stages:
        assert np.allclose(stage.probabilities, 2.0**-stage.bits)


@pytest.mark.parametrize(
    ("size", "kind", "options", "scheme"),
    [
        (17, float, {}, "basis"),
        (26, float, {}, "hybrid"),
        (26, float, {"probabilistic": True}, "basis"),
        (17, complex, {}, "basis"),
        (21, complex, {}, "teleportation"),
        (1025, complex, {"probabilistic": True}, "teleportation"),
        (26, complex, {"secret": "moduli"}, "hybrid"),
        (4, complex, {"scheme": "hybrid"}, "teleportation"),
    ],
)
def test_the_default_is_the_basis_scheme_where_that_can_be_built(size, kind, options, scheme):
    result = prepare(random_state(11, size=size, kind=kind), **options)
    assert result.scheme == scheme
    assert any("teleported" in note for note in result.notes) == (scheme == "teleportation")


@pytest.mark.parametrize("seed", range(12))
def test_the_json_of_the_hybrid_scheme_restores_the_state_on_every_sequence_of_outcomes(seed):
    """The scheme is rebuilt from the JSON alone, and run on dense matrices."""
    rng = np.random.default_rng(seed)
    state = random_state(5, seed, size=[10, 18, 32, 25][seed % 4])
    family = [f"{member:05b}" for member in np.flatnonzero(state)]
    state[np.flatnonzero(state)[: rng.integers(10)]] = 0
    state /= np.linalg.norm(state)
    answer = preparation_json(prepare(state, scheme="hybrid", support=family))
    first, *later = answer["stages"]
    order, wanted = 2 ** first["bits"], np.zeros(2 ** answer["bell_pairs"])
    wanted[[int(slot, 2) for slot in answer["slots"]]] = state[[int(b, 2) for b in family]]
    blocks = wanted.reshape(-1, order)
    slots = [int(ket, 2) for ket in answer["corrections"][0]["states"]]
    bell_states = np.array([[1, 0, 0, 1], [0, 1, 1, 0], [1, 0, 0, -1], [0, 1, -1, 0]]) / np.sqrt(2)
    for row in answer["corrections"]:
        vector = np.zeros((order, order))
        vector[[int(ket, 2) for ket in row["states"]], slots] = row["signs"]
        correction = Pauli(row["pauli"]).to_matrix() if row["pauli"] else vector.T
        held = blocks @ (correction @ vector).T / np.sqrt(order)
        for outcomes in product(range(4), repeat=len(later)):
            maps = [
                Pauli(stage["paulis"][k]).to_matrix() @ bell_states[k].reshape(2, 2).T / np.sqrt(2)
                for stage, k in zip(later, outcomes, strict=True)
            ]
            final = reduce(np.kron, maps[::-1]) @ held
            assert abs(wanted @ final.ravel()) ** 2 == pytest.approx(
                2.0 ** -answer["classical_bits"]
            )


def test_a_wrong_correction_of_a_later_stage_withholds_the_answer(monkeypatch):
    monkeypatch.setattr(simulate, "BELL_CORRECTIONS", ("I", "Z", "X", "Y"))
    with pytest.raises(InternalError, match="fidelity"):
        prepare(random_state(5))


def test_a_wrong_table_shows_in_the_first_stage():
    state = random_state(5)
    alice = sender(prepare(state))
    unsigned = replace(alice.plan, signs=abs(alice.plan.signs))
    assert simulate.simulate_blocks(alice, unsigned, state)[0].fidelities[1:].max() < 0.9


@pytest.mark.parametrize(("qubits", "pairs"), [(1, 1), (4, 4), (9, 3), (10, 10), (3, 0)])
def test_secret_phases_take_a_pair_and_a_bit_for_each_qubit(qubits, pairs):
    state = random_state(qubits, size=2**pairs, kind=complex)
    result = prepare(np.exp(1j * np.angle(state)) * (state != 0), secret="phases", normalize=True)
    assert (*cost(result), result.worst_fidelity) == ("basis", pairs, pairs, 1, 1)
    corrections = preparation_json(result)["corrections"]
    assert len(corrections) == 2**pairs
    assert set("".join(row["pauli"] for row in corrections)) <= set("IZ")


def test_single_precision_moduli_count_as_equal():
    state = (np.exp(1j * np.arange(8) ** 2) / np.sqrt(8)).astype(np.complex64)
    assert prepare(state, secret="phases").worst_fidelity > 1 - 1e-12


@pytest.mark.parametrize("size", [2, 8, 9, 16, 32])
@pytest.mark.parametrize("options", [{}, {"scheme": "hybrid"}, {"probabilistic": True}])
def test_secret_moduli_cost_what_a_real_family_does(size, options):
    state = random_state(5, size=size, kind=complex)
    result = prepare(state, secret="moduli", **options)
    assert cost(result) == cost(prepare(abs(state), **options))
    assert np.allclose(preparation_json(result)["public_phases"], np.angle(state[state != 0]))


def test_a_matrix_serves_each_block():
    hybrid = {"scheme": "hybrid", "matrix": column_design(4, 4)}
    assert cost(prepare(random_state(4), **hybrid)) == ("hybrid", 4, 6, 1)
    assert cost(prepare(ghz(3), **hybrid)) == ("hybrid", 2, 2, 1)
    partial = {"scheme": "hybrid", "matrix": column_design(16, 9)}
    with pytest.raises(UnfitMatrixError, match="9/16"):
        prepare(random_state(5), **partial)
    assert cost(prepare(random_state(5), probabilistic=True, **partial)) == ("hybrid", 5, 6, 9 / 16)


@pytest.mark.parametrize(
    ("state", "options", "cause"),
    [
        ([0.6, 0.8], {"scheme": "teleport"}, "basis, hybrid or teleportation, got 'teleport'"),
        ([0.6, 0.8], {"secret": "phase"}, "amplitudes, phases or moduli, got 'phase'"),
        ([0.7071, 0.7072j], {"secret": "phases"}, "equal moduli"),
        (w_state(3), {"secret": "phases"}, "1, 2, 4, 8, ... basis states.*has 3"),
        (ghz(2), {"secret": "phases", "support": "all"}, "has the modulus 0$"),
        (ghz(2), {"secret": "phases", "scheme": "hybrid"}, "no hybrid form"),
        (ghz(1), {"secret": "phases", "matrix": column_design(2, 2)}, "no --matrix"),
        (ghz(1), {"scheme": "teleportation", "matrix": column_design(2, 2)}, "no --matrix"),
        (ghz(1), {"scheme": "teleportation", "secret": "moduli"}, "no use for --secret moduli"),
        ([0.6, 0.8j], {"scheme": "hybrid", "matrix": column_design(2, 2)}, "these are complex"),
        (random_state(3), {"matrix": column_design(2, 2)}, "--scheme hybrid the matrix serves"),
        (random_state(12), {"scheme": "hybrid", "matrix": matrix_of("a 0; 0 a")}, "13 Bell pairs"),
    ],
)
def test_refusals_name_the_cause(state, options, cause):
    with pytest.raises(InputError, match=cause):
        prepare(state, **options)


FULL = " + ".join(f"c{member}|{member:05b}>" for member in range(32))


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("x|000> + y|011>", {}, ("basis", 1, 1, 1)),
        ("x|000> + y|011>", {"support": "all"}, ("basis", 3, 3, 1)),
        ("cos(t)|0> + sin(t)|1>", {}, ("basis", 1, 1, 1)),
        ("x|0> + sqrt(1 - x^2)|1>", {}, ("basis", 1, 1, 1)),
        ("x|00> + x|01> + 0.5|11>", {}, ("basis", 2, 2, 1)),
        ("e^(i p) (x|0> + y|1>)", {}, ("basis", 1, 1, 1)),
        ("x|0> + i y|1>", {}, ("basis", 1, 2, 1)),
        ("x|0> + y e^(i p)|1>", {"secret": "moduli"}, ("basis", 1, 1, 1)),
        ("(|0> + e^(i p)|1>)/sqrt(2)", {"secret": "phases"}, ("basis", 1, 1, 1)),
        (FULL, {}, ("hybrid", 5, 7, 1)),
        (FULL, {"probabilistic": True}, ("basis", 5, 5, 10 / 32)),
        ("i " + FULL, {}, ("teleportation", 5, 10, 1)),
    ],
)
def test_a_state_with_symbols_gives_the_scheme_of_its_family(text, options, expected):
    result = symbolic(text, **options)
    assert (cost(result), result.exact) == (expected, True)


def test_the_exact_check_finds_a_wrong_sign_and_a_wrong_gate(monkeypatch):
    scheme = sender(symbolic(FULL)).scheme
    signs = scheme.plan.signs.copy()
    signs[5, 2] *= -1
    with pytest.raises(InternalError, match="not orthonormal"):
        exact_run.check_exactly(replace(scheme, plan=replace(scheme.plan, signs=signs)))
    monkeypatch.setattr(exact_run, "BELL_CORRECTIONS", ("I", "X", "Z", "X"))
    with pytest.raises(InternalError, match="X does not undo"):
        symbolic(FULL)
    monkeypatch.setitem(vars(scheme.plan), "paulis", scheme.plan.paulis[::-1])
    with pytest.raises(InternalError, match="Pauli string"):
        exact_run.check_exactly(scheme)


@pytest.mark.parametrize(
    ("text", "first_row"),
    [
        ("x|0> + y|1>", (["0", "1"], [1, 1])),
        ("y|0> + x|1>", (["1", "0"], [1, 1])),
        ("y|0> - x|1>", (["1", "0"], [1, -1])),
        ("y|0> + x e^(i p)|1>", (["1", "0"], [1, 1])),
        ("y|0>", (["1", "0"], [1, 1])),
    ],
)
def test_symbols_are_matched_to_a_matrix_by_name(text, first_row):
    row = preparation_json(symbolic(text, matrix=matrix_of("x y; -y x")))["corrections"][0]
    assert (row["states"], row["signs"]) == first_row


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("x|0> + z|1>", {"matrix": matrix_of("x y; -y x")}, r"\|1> is z and the matrix has x, y"),
        ("x|0> + 2y|1>", {"matrix": matrix_of("x y; -y x")}, r"\|1> is 2\*y and the matrix"),
        ("x|0> - x|1>", {"matrix": matrix_of("x y; -y x")}, "x occurs again"),
        (FULL, {"matrix": matrix_of("x y; -y x"), "scheme": "hybrid"}, "32 amplitudes and the"),
        ("x|0> + y|1>", {"secret": "phases"}, "whose moduli can differ"),
        ("|0> + e^(i p)|1>", {}, "is 2, which is never 1.*--normalize"),
        ("2|0> + x|1>", {}, "never 1"),
    ],
)
def test_refusals_of_states_with_symbols(text, options, cause):
    with pytest.raises(InputError, match=cause):
        symbolic(text, **options)


def test_what_is_assumed_of_the_symbols_is_noted():
    assert symbolic("cos(t)|0> + sin(t)|1>").notes == ()
    assert "x^2 + y^2 = 1" in symbolic("x|0> + y|1>").notes[0]
    assert "divided by the root of" in symbolic("2|0> + x|1>", normalize=True).notes[0]
    assert "root of 0.999698" in symbolic("0.707|0> + 0.707 e^(i p)|1>").notes[0]


def test_sympy_symbols_are_amplitudes_too():
    x, y = sympy.symbols("x y")
    wanted = preparation_json(symbolic("x|00> - y|11>"))
    for state in {"00": x, "11": -y}, [x, 0, 0, -y], sympy.Matrix([x, 0, 0, -y]):
        assert preparation_json(prepare(state)) == wanted
    assert not prepare([sympy.Rational(3, 5), sympy.Rational(4, 5)]).exact
    with pytest.raises(InputError, match="numbers or sympy expressions"):
        prepare([x, "y"])
    with pytest.raises(InputError, match="must form a vector"):
        prepare(sympy.Matrix([[x, y], [y, x]]))


def test_phases_go_past_the_limit_of_the_other_schemes():
    state = np.exp(1j * np.arange(2**14) ** 2) / 2**7
    result = prepare(state, secret="phases")
    assert (result.bell_pairs, result.classical_bits, result.worst_fidelity) == (14, 14, 1)
    assert result.stages[0].paulis[5] == "I" * 11 + "ZIZ"
    with pytest.raises(InputError, match="--secret phases"):
        prepare(state)
    with pytest.raises(InputError, match="at most 4096 basis states"):
        result.circuit()
    with pytest.raises(InputError, match="over 1048576"):
        prepare(np.ones(2**21), secret="phases")


def test_the_simulation_of_phases_notices_a_wrong_correction(monkeypatch):
    monkeypatch.setattr("drsp_alg.protocol.simulate._z_strings", lambda _: ("II", "ZI", "IZ", "ZZ"))
    with pytest.raises(InternalError, match="fidelity"):
        prepare(np.exp(1j * np.arange(4) ** 2) / 2, secret="phases")

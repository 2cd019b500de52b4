"""Each spelling of an operator, against NumPy."""

from functools import reduce

import numpy as np
import pytest

from drsp_alg import InputError
from drsp_alg.protocol.referee.loading.operator_text import OperatorReader
from drsp_alg.protocol.referee.named_gates import BASES, named_basis
from drsp_alg.protocol.referee.protocol_parts import basis_states
from drsp_alg.protocol.referee.sparse_kets import composed
from drsp_alg.reading.scope import Scope

E, X, Z = np.eye(2), np.array([[0, 1], [1, 0]]), np.diag([1, -1])
Y, H, S = 1j * X @ Z, (X + Z) / np.sqrt(2), np.diag([1, 1j])
CNOT, SWAP = np.eye(4)[[0, 1, 3, 2]], np.eye(4)[[0, 2, 1, 3]]
SHIFT, CLOCK = np.roll(np.eye(3), 1, axis=0), np.diag(np.exp(2j * np.pi * np.arange(3) / 3))


def kron(*matrices):
    return reduce(np.kron, matrices)


def dense(kets, states):
    return np.array([[k[s].evaluate({"p": 0.3}) if s in k else 0 for k in kets] for s in states])


def matrix_of(text, particles, dimension=2):
    on = tuple(particles.split())
    operation = OperatorReader(Scope(names=("p",)), dict.fromkeys(on, dimension)).read(text, on)
    states = basis_states([dimension] * len(on))
    return dense(list(composed(operation, on, states).columns.values()), states)


ONE_QUBIT = {
    "I": E,
    r"\mathbb{I}": E,
    "I_2": E,
    "1": E,
    r"\sigma_0": E,
    r"\sigma_x": X,
    r"$\hat{\sigma}_{x}$": X,
    r"\sigma^x": X,
    "σx": X,
    "σ₁": X,
    "sigma_z": Z,
    r"i\sigma_y": 1j * Y,
    r"-i \sigma_{y}": -1j * Y,
    r"\mathrm{i}\sigma_2": 1j * Y,
    r"−iY": -1j * Y,
    r"\sigma_z\sigma_x": Z @ X,
    r"\sigma_x \cdot \sigma_z": X @ Z,
    r"-\sigma_z (i\sigma_y)": -1j * Z @ Y,
    "Z*X": Z @ X,
    "HS": H @ S,
    "hadamard": H,
    r"\mathrm{diag}(1, e^{ip})": np.diag([1, np.exp(0.3j)]),
    r"S^\dagger H": S.conj() @ H,
    "T^2": S,
    r"\sigma_x^B": X,
    r"e^{ip} X": np.exp(0.3j) * X,
    "|0><1| - |1><0|": 1j * Y,
    r"|0\rangle\langle 0| + e^{ip}|1\rangle\langle 1|": np.diag([1, np.exp(0.3j)]),
    r"\ket{1}\bra{0} + \ketbra{0}{1}": X,
    r"(|0\rangle\langle 1| + |1\rangle\langle 0|)_B": X,
    "|0><+| + |1><-|": H,
    "[[0, -i], [i, 0]]": Y,
    r"\frac{1}{\sqrt{2}}\begin{pmatrix} 1 & 1 \\ 1 & -1 \end{pmatrix}": H,
}
TWO_QUBITS = {
    "I": kron(E, E),
    "XZ": kron(X, Z),
    "-i X Z": -1j * kron(X, Z),
    "XZ I": kron(X @ Z, E),
    "X, ZX": kron(X, Z @ X),
    r"\sigma_x \otimes i\sigma_y": 1j * kron(X, Y),
    r"I \otimes (-i\sigma_y)": -1j * kron(E, Y),
    r"I \otimes -i\sigma_y": -1j * kron(E, Y),
    r"(\sigma_z\sigma_x) ⊗ H": kron(Z @ X, H),
    "Z_{B2}": kron(E, Z),
    "Z_{B_2} X_{B_1} X_{B_2}": kron(X, Z @ X),
    r"\sigma_z^{B2} \otimes \sigma_x^{B1}": kron(X, Z),
    r"(\sigma_z\sigma_x)_{B1} \otimes I_{B2}": kron(Z @ X, E),
    r"(i\sigma_y)_{B2} (\sigma_x)_{B1}": 1j * kron(X, Y),
    "CNOT": CNOT,
    "CX_{B2,B1}": SWAP @ CNOT @ SWAP,
    "SWAP CZ": SWAP @ np.diag([1, 1, 1, -1]),
    "-(H ⊗ I) CNOT (X ⊗ S)": -kron(H, E) @ CNOT @ kron(X, S),
    "[[0, 1], [1, 0]] ⊗ Z": kron(X, Z),
    "(|0><1| + |1><0|) ⊗ (|0><0| - |1><1|)": kron(X, Z),
    "|00><00| + |01><01| + |10><11| + |11><10|": CNOT,
}
QUTRITS = {
    "X^2 Z ⊗ I": kron(SHIFT @ SHIFT @ CLOCK, np.eye(3)),
    "Z^{-1} ⊗ X†": kron(CLOCK.conj(), SHIFT.T),
    "X²Z": kron(SHIFT @ SHIFT, CLOCK),
    "F ⊗ I": kron(np.fft.ifft(np.eye(3), norm="ortho"), np.eye(3)),
}


@pytest.mark.parametrize(
    "particles, dimension, spellings",
    [("B", 2, ONE_QUBIT), ("B1 B2", 2, TWO_QUBITS), ("B C", 3, QUTRITS)],
)
def test_spellings(particles, dimension, spellings):
    for text, expected in spellings.items():
        assert np.allclose(matrix_of(text, particles, dimension), expected), text


def test_gates_on_three_qubits_and_numbered_particles():
    assert np.allclose(matrix_of("Toffoli", "1 2 3"), np.eye(8)[[0, 1, 2, 3, 4, 5, 7, 6]])
    assert np.allclose(matrix_of("CSWAP", "1 2 3"), np.eye(8)[[0, 1, 2, 3, 4, 6, 5, 7]])
    assert np.allclose(matrix_of(r"\sigma_x^{(6)} \sigma_z^2", "2 4 6"), kron(Z, E, X))
    assert np.allclose(matrix_of("CNOT_{46} ⊗ X_2", "2 4 6"), kron(X, CNOT))


@pytest.mark.parametrize(
    "text, words",
    [
        ("X", "1 gate(s) for the 2 particles"),
        ("XZX", "3 gate(s) for the 2 particles"),
        ("X ⊗ X ⊗ X", "one factor for each"),
        ("X ⊗", "one factor for each"),
        ("X_{B3}", 'unknown particle "B3"'),
        ("X_{B1} Z", "label every gate"),
        ("X_{B1} ⊗ Z_{B1}", "act on one particle"),
        ("CNTO", "the nearest is"),
        ("(X + Z) ⊗ I", "a sum of gates"),
        ("X ⊗ I - I ⊗ X", "a sum of gates"),
        ("(cos(p) - i sin(p) X) ⊗ I", "a sum of gates"),
        ("(XZ)^2 ⊗ I", "after a gate"),
        ("X^100 ⊗ I", "at most 64"),
        ("CCX", "acts on 3"),
        ("[[0, 1], [1, 0]]", "acts on 1 of the particles"),
        ("[[1, 0, 0], [0, 1, 0], [0, 0, 1]]", "is 3 x 3"),
        ("|0><1| |0><1|", "put ⊗ between"),
        ("|0><11|", "do not fit"),
        ("(" * 50 + "X ⊗ X" + ")" * 50, "nested"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(InputError) as refusal:
        matrix_of(text, "B1 B2")
    assert words in str(refusal.value)


@pytest.mark.parametrize("name", BASES)
@pytest.mark.parametrize("dimension", [2, 3, 5])
def test_the_named_bases_are_orthonormal(name, dimension):
    vectors = dense(named_basis(name, (dimension,) * 2), basis_states([dimension] * 2))
    assert np.allclose(vectors.conj().T @ vectors, np.eye(dimension**2))

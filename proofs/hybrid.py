"""The hybrid scheme: a real state of n >= 3 qubits, with certainty, on n pairs and 2n - 3 bits."""

from functools import reduce
from itertools import product

import numpy as np
from _page import SEED, expect, heading, prove, run, say

from drsp_alg import prepare

rng = np.random.default_rng(SEED)

# Y is taken without its factor i, which is a global phase.
PAULIS = {
    "I": [[1, 0], [0, 1]],
    "X": [[0, 1], [1, 0]],
    "Z": [[1, 0], [0, -1]],
    "Y": [[0, -1], [1, 0]],
}
BELL_STATES = np.array([[1, 0, 0, 1], [0, 1, 1, 0], [1, 0, 0, -1], [0, 1, -1, 0]]) / np.sqrt(2)


def pauli(label: str) -> np.ndarray:
    return reduce(np.kron, [np.array(PAULIS[letter]) for letter in label])


def overlaps(state: np.ndarray) -> list[float]:
    """For each sequence of outcomes, its probability times its fidelity. Only Bob's Pauli
    strings are taken from `prepare`."""
    first, *later = prepare(state, scheme="hybrid", support="all").stages
    blocks = state.reshape(-1, 8)
    lengths = np.linalg.norm(blocks, axis=1)
    units = [
        v / length if length else np.eye(8)[0] for v, length in zip(blocks, lengths, strict=True)
    ]
    matrices = np.array([[pauli(label).T @ unit for label in first.paulis] for unit in units])
    if not np.allclose(matrices @ matrices.transpose(0, 2, 1), np.eye(8)):
        raise SystemExit("MISMATCH: the matrix of a block is not orthogonal")
    found = []
    for outcome, label in enumerate(first.paulis):
        held = lengths[:, None] * matrices[:, outcome] @ pauli(label).T / np.sqrt(8)
        for outcomes in product(range(4), repeat=len(later)):
            maps = [
                pauli(stage.paulis[k]) @ BELL_STATES[k].reshape(2, 2).T / np.sqrt(2)
                for stage, k in zip(later, outcomes, strict=True)
            ]
            received = reduce(np.kron, reversed(maps), np.eye(1)) @ held
            found.append((state @ received.ravel()) ** 2)
    return found


heading("The cost")
say("Each line: Bell pairs, classical bits, probability of success, worst fidelity.")
for size, pairs, bits in [
    (8, 3, 3),
    (10, 4, 5),
    (16, 4, 5),
    (18, 5, 6),
    (32, 5, 7),
    (1024, 10, 17),
]:
    amplitudes = np.pad(rng.normal(size=size), (0, 2**pairs - size))
    p = prepare(amplitudes, scheme="hybrid", normalize=True)
    computed = p.bell_pairs, p.classical_bits, p.success_probability, p.worst_fidelity
    expect(f"{size} real amplitudes", computed, (pairs, bits, 1, 1))

heading("Every sequence of outcomes, multiplied out here")
say("Above three qubits, the last block of each state is all zeros.")
for n in range(3, 7):
    amplitudes = rng.normal(size=2**n)
    if n > 3:
        amplitudes[-8:] = 0
    found = overlaps(amplitudes / np.linalg.norm(amplitudes))
    computed = len(found), round(float(sum(found)), 12)
    expect(f"{n} qubits, (sequences, mean fidelity)", computed, (2 ** (2 * n - 3), 1))

heading("Every n")
prove("protocol.hybrid")

heading("Blocks of nine, on seeded states")
run("protocol.nine-symbols")

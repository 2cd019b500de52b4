"""Remote preparation, simulated for every outcome: what each family of states costs."""

import cmath
from random import Random

from _page import SEED, expect, heading, prove, run, say

from drsp_alg import prepare

random = Random(SEED)


def real(count: int) -> list[float]:
    return [random.uniform(-1, 1) for _ in range(count)]


heading("With certainty")
say("Each line: Bell pairs, classical bits, probability of success, worst fidelity.")
for name, state, pairs, bits in [
    ("real, 1 qubit", real(2), 1, 1),
    ("real, 2 qubits", real(4), 2, 2),
    ("real, 3 qubits", real(8), 3, 3),
    ("complex, 3 qubits", [complex(*real(2)) for _ in range(8)], 3, 6),
    ("GHZ, 50 qubits", {"0" * 50: 1, "1" * 50: 1}, 1, 1),
    ("W, 4 qubits", {"0001": 1, "0010": 1, "0100": 1, "1000": 1}, 2, 2),
    ("cluster, 4 qubits", {"0000": 1, "0011": 1, "1100": 1, "1111": -1}, 2, 2),
    ("nine amplitudes, 4 qubits", real(9) + [0] * 7, 4, 4),
    ("real, 4 qubits", real(16), 7, 7),
]:
    p = prepare(state, normalize=True)
    computed = p.bell_pairs, p.classical_bits, p.success_probability, p.worst_fidelity
    expect(name, computed, (pairs, bits, 1, 1))

heading("A real 4-qubit state from 4 Bell pairs")
p = prepare(real(16), normalize=True, probabilistic=True)
expect("Bell pairs and probability of success", (p.bell_pairs, p.success_probability), (4, 9 / 16))

heading("When only the phases are secret")
for qubits in 1, 4, 10:
    phases = [cmath.exp(1j * random.uniform(0, 6)) for _ in range(2**qubits)]
    p = prepare(phases, secret="phases", normalize=True)
    computed = p.bell_pairs, p.classical_bits, p.success_probability, p.worst_fidelity
    expect(f"equal moduli on {2**qubits} basis states", computed, (qubits, qubits, 1, 1))

heading("Up to three qubits, as exact identities")
prove("protocol.real")
prove("protocol.complex")

heading("The larger schemes on seeded states, simulated independently")
run("protocol.sparse")
run("protocol.probabilistic")

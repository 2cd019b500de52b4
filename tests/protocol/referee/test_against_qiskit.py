"""Seeded random protocols, run again on Qiskit and judged there by the definitions."""

import json
import random

import numpy as np
import pytest
from qiskit.quantum_info import DensityMatrix, Kraus, Operator, Pauli, partial_trace
from qiskit_aer import noise as aer
from scipy.spatial.transform import Rotation

from tests.protocol.referee.writing import apply, measure, protocol, state

ROOT = "sqrt(2)"
TARGETS = {
    "real": ["cos(t)", "sin(t)"],
    "equatorial": [f"1/{ROOT}", f"exp(i*p)/{ROOT}"],
    "any": ["cos(t)", "sin(t)*exp(i*p)"],
}
BASES = {
    "real": [["cos(t)", "sin(t)"], ["sin(t)", "-cos(t)"]],
    "equatorial": [[f"1/{ROOT}", f"exp(-i*p)/{ROOT}"], [f"1/{ROOT}", f"-exp(-i*p)/{ROOT}"]],
    "any": [["cos(t)", "sin(t)*exp(-i*p)"], ["sin(t)", "-cos(t)*exp(-i*p)"]],
    "plain": [["1", "0"], ["0", "1"]],
    "diagonal": [[f"1/{ROOT}", f"1/{ROOT}"], [f"1/{ROOT}", f"-1/{ROOT}"]],
    "circular": [[f"1/{ROOT}", f"i/{ROOT}"], [f"1/{ROOT}", f"-i/{ROOT}"]],
}
CHANNELS = [
    [f"1/{ROOT}", "0", "0", "0", "0", "0", "0", f"1/{ROOT}"],
    [f"1/{ROOT}", "0", "0", "0", "0", "0", f"cos(c)/{ROOT}", f"sin(c)/{ROOT}"],
    ["0", "0", f"1/{ROOT}", "0", f"-1/{ROOT}", "0", "0", "0"],
    ["1/2", "0", "0", "1/2", "0", "1/2", "1/2", "0"],
    ["cos(c)", "0", "0", "0", "0", "0", "0", "sin(c)"],
    [f"1/{ROOT}", "0", "1/2", "0", "1/2", "0", "0", "0"],
]
GATES = {
    "H": [[f"1/{ROOT}", f"1/{ROOT}"], [f"1/{ROOT}", f"-1/{ROOT}"]],
    "X": [["0", "1"], ["1", "0"]],
    "Y": [["0", "-i"], ["i", "0"]],
    "S": [["1", "0"], ["0", "i"]],
    "T": [["1", "0"], ["0", "exp(i*pi/4)"]],
    "[[cos(c), -sin(c)], [sin(c), cos(c)]]": [["cos(c)", "-sin(c)"], ["sin(c)", "cos(c)"]],
}
QUBIT = {"A": 2, "B": 1, "C": 0}
"""Qiskit counts from the right."""
NOISE = {
    "bit-flip": lambda r: aer.pauli_error([("X", r), ("I", 1 - r)]),
    "phase-flip": lambda r: aer.pauli_error([("Z", r), ("I", 1 - r)]),
    "depolarizing": lambda r: aer.depolarizing_error(4 * r / 3, 1),
    "amplitude-damping": aer.amplitude_damping_error,
    "phase-damping": aer.phase_damping_error,
}


def numbers(formulas, point):
    """Our own formulas and the package's, worked out by Python."""
    names = {"i": 1j, "pi": np.pi, **{f: getattr(np, f) for f in ("sqrt", "cos", "sin", "exp")}}
    text = formulas if isinstance(formulas, str) else json.dumps(formulas).replace('"', "")
    return np.array(eval(text.replace("^", "**"), names | point), complex)


def ket(amplitudes):
    width = len(amplitudes).bit_length() - 1
    return " + ".join(f"({x})*|{k:0{width}b}>" for k, x in enumerate(amplitudes) if x != "0")


class RandomProtocol:
    def __init__(self, seed):
        draw = random.Random(seed)
        kind = draw.choice(sorted(TARGETS))
        self.target, self.channel = TARGETS[kind], draw.choice(CHANNELS[:4] * 2 + CHANNELS)
        self.steps = [
            ("B", gate, None, {}) for gate in draw.sample(sorted(GATES), draw.randrange(3))
        ]
        self.steps.append(("A", draw.choice([kind] * 12 + sorted(BASES)), "m", {}))
        for m in draw.sample([0, 1], draw.choice([1, 2, 2, 2])):
            basis = draw.choice(["plain", "diagonal", "diagonal", "circular", "equatorial"])
            self.steps += [("C", draw.choice(sorted(GATES)), None, {"m": m})] * (
                draw.random() < 0.2
            )
            self.steps.append(("C", basis, "n", {"m": m}))
        self.hidden = draw.choice(["tp", "tp", "tpc"])
        if "c" in self.hidden:
            self.steps = [step for step in self.steps if step[0] != "B" or "c" not in step[1]]

    def text(self):
        steps = [
            measure(on, name, list(map(ket, BASES[what])), **when)
            if name
            else apply(on, what, **when)
            for on, what, name, when in self.steps
        ]
        party = {"Alice": "A: t p c", "Bob": "B" if "c" in self.hidden else "B: c"}
        party["Charlie"] = "C: p c"
        channel, target = state("A B C", ket(self.channel)), state("B", ket(self.target))
        return protocol(party, [channel], steps, [target])

    def run(self, point, noise=None):
        """Bob's state after each sequence of outcomes, with its probability as its trace."""
        rho = DensityMatrix(numbers(self.channel, point))
        for particle in "BC" if noise else "":
            rho = rho.evolve(Kraus(noise.to_quantumchannel()), [QUBIT[particle]])
        branches = {(): rho}
        for on, what, name, when in self.steps:
            if name:
                actions = {
                    (k,): np.outer(vector, vector.conj())
                    for k, vector in enumerate(numbers(BASES[what], point))
                }
            else:
                actions = {(): numbers(GATES[what], point)}
            for key in [key for key in branches if not when or key[0] == when["m"]]:
                before = branches.pop(key)
                for k, action in actions.items():
                    branches[key + k] = before.evolve(Operator(action), [QUBIT[on]])
        return {key: partial_trace(rho, [0, 2]).data for key, rho in sorted(branches.items())}


def bloch(rho):
    return [np.trace(rho @ Pauli(axis).to_matrix()).real / np.trace(rho).real for axis in "XYZ"]


def one_rotation_serves(states, targets):
    """A qubit's unitaries are the rotations of the Bloch sphere, and scipy finds the best."""
    held = np.array([bloch(rho) for rho in states])
    wanted = np.array([bloch(np.outer(it, it.conj())) for it in targets])
    if np.abs(np.linalg.norm(held, axis=1) - 1).max() > 1e-7:
        return False
    return np.abs(Rotation.align_vectors(wanted, held)[0].apply(held) - wanted).max() < 1e-7


def unitary(recovery, point):
    return Pauli(recovery).to_matrix() if recovery.isalpha() else numbers(recovery, point)


@pytest.mark.filterwarnings("ignore:Optimal rotation")
@pytest.mark.parametrize("seed", [*range(60), 302, 476])
def test_a_random_protocol(rule, seed):
    case, draw = RandomProtocol(seed), random.Random(-seed)
    point = {name: round(draw.uniform(-3, 3), 3) for name in "tpc"}
    kind, rate = draw.choice(sorted(NOISE)), round(draw.random(), 2)
    ruling = rule(case.text(), at=point, noise=f"{kind}={rate}:B,C")
    assert {fault.kind for fault in ruling.faults} <= {"success"}

    alike = [point, *(point | {x: draw.uniform(-3, 3) for x in case.hidden} for _ in range(5))]
    runs, targets = [case.run(it) for it in alike], [numbers(case.target, it) for it in alike]
    noisy = case.run(point, NOISE[kind](rate))
    assert [tuple(outcome.outcome) for outcome in ruling.outcomes] == list(runs[0])
    success = noisy_success = overlap = 0
    for outcome, key in zip(ruling.outcomes, runs[0], strict=True):
        probability = np.trace(runs[0][key]).real
        assert numbers(outcome.probability, point) == pytest.approx(probability, abs=1e-9)
        if probability < 1e-14:
            assert outcome.status == "never occurs"
            continue
        serves = one_rotation_serves([run[key] for run in runs], targets)
        assert outcome.status == ("succeeds" if serves else "fails")
        if serves:
            matrix = unitary(outcome.recovery, point)
            assert Operator(matrix).is_unitary()
            for run, target in zip(runs, targets, strict=True):
                undone = matrix.conj().T @ target
                assert np.vdot(undone, run[key] @ undone) == pytest.approx(np.trace(run[key]))
            undone = matrix.conj().T @ targets[0]
            success += probability
            noisy_success += np.trace(noisy[key]).real
            overlap += np.vdot(undone, noisy[key] @ undone).real
    assert numbers(ruling.success_probability, point) == pytest.approx(success, abs=1e-9)
    assert ruling.valid == (success > 1 - 1e-9)
    assert ruling.at.success_probability == pytest.approx(noisy_success, abs=1e-9)
    assert ruling.at.fidelity == (pytest.approx(overlap / noisy_success) if success else None)

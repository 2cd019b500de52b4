"""Every scheme, run on state vectors.

The basis scheme is run for every outcome. With spare qubits there are too many, so those schemes
are run stage by stage: each outcome of a stage must leave the same state, up to a global phase,
and the next stage starts from the worst of them. Then every sequence of outcomes succeeds.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np

from drsp_alg.matrices.matrix import IntArray
from drsp_alg.protocol.plan import Complexes, Plan, Reals, pauli_masks, z_signs
from drsp_alg.protocol.scheme import BELL_CORRECTIONS, Scheme

BELL_BASIS = np.array([[[1, 0], [0, 1]], [[0, 1], [1, 0]], [[1, 0], [0, -1]], [[0, 1], [-1, 0]]])
"""The Bell states times sqrt(2), indexed by the outcome, the spare qubit and Alice's half."""


@dataclass(frozen=True, eq=False)
class Alice:
    """What only the sender knows: she sends ``weights[j] * exp(i * phases[j])`` to slot j.

    A real state has signed weights and no phases.
    """

    scheme: Scheme
    weights: Reals
    phases: Reals | None

    @property
    def plan(self) -> Plan:
        """The table that she measures by."""
        return self.scheme.plan

    def amplitudes(self) -> Complexes:
        """What she sends to each slot."""
        phases = 0 if self.phases is None else self.phases
        return np.asarray(self.weights * np.exp(1j * phases), complex)

    def blocks(self) -> tuple[Complexes, Reals]:
        """The state of her spare qubits, and the unit vector of each block that they number.

        A block's amplitude is its length; if it has one member, it is that member's amplitude.
        """
        blocks = np.zeros((1 << self.scheme.spare, len(self.plan.names)), complex)
        blocks[tuple(zip(*self.scheme.cells(), strict=True))] = self.amplitudes()
        if blocks.shape[1] == 1:
            return blocks[:, 0], np.ones(blocks.shape)
        lengths = np.linalg.norm(blocks, axis=1)
        blocks[lengths == 0, 0] = 1  # a block of zeros may have any unit vector
        return lengths.astype(complex), blocks.real / np.linalg.norm(blocks, axis=1, keepdims=True)

    def basis(self) -> Reals:
        """Her first measurement in the basis scheme, a vector a row."""
        return self.plan.basis(self.weights)


@dataclass(frozen=True, eq=False)
class Stage:
    """One of Alice's measurements, and what Bob does about it.

    `name` is that of its bits in the circuit. Bob corrects the `qubits` of his halves, by
    ``paulis[outcome]`` with the lowest qubit on the right; `paulis` is None if some correction
    is no Pauli string. `probabilities` and `fidelities` have an entry for each outcome. The first
    `successes` outcomes have a correction, and any others are failures.
    """

    name: str
    bits: int
    qubits: tuple[int, ...]
    paulis: tuple[str, ...] | None
    successes: int
    probabilities: Reals
    fidelities: Reals


def simulate(alice: Alice, bob: Plan, target: Complexes) -> tuple[Reals, Reals]:
    """The basis scheme: each outcome's probability, and the fidelity after Bob's correction.

    Rows are first outcomes and columns second outcomes; a real state has one column. Where
    Bob has no correction the fidelity is NaN. An entangled state is kept as its non-zero terms:
    Alice's index, Bob's index and an amplitude.
    """
    hers, his, shared = _bell_pairs(bob.pairs)
    seconds = np.arange(1 if alice.phases is None else len(shared))[:, None]
    probabilities = np.empty((len(shared), len(seconds)))
    fidelities = np.full_like(probabilities, np.nan)
    for outcome, vector in enumerate(alice.basis()):
        projected = vector[hers] * shared
        if outcome >= len(bob.places):
            # The copy and Bob's qubits are in step, so a second outcome would be uniform.
            probabilities[outcome] = projected @ projected / len(seconds)
            continue
        terms = np.flatnonzero(projected)
        held = projected[None, terms].astype(complex)
        if alice.phases is not None:
            # Her copy was taken before she measured, so each term still has her index in it.
            member = _members(alice.plan, outcome)[hers[terms]]
            hadamard = z_signs(seconds, alice.plan.places[0, member]) / np.sqrt(len(seconds))
            held = held * np.exp(1j * alice.phases[member]) * hadamard
        probabilities[outcome] = (abs(held) ** 2).sum(axis=1)
        member = _members(bob, outcome)[his[terms]]
        corrected = held * bob.signs[outcome, member] * z_signs(seconds, bob.places[0, member])
        wanted = np.where(member < 0, 0, target[member])
        fidelities[outcome] = abs(corrected @ wanted.conj()) ** 2 / probabilities[outcome]
    return probabilities, fidelities


def basis_stages(scheme: Scheme, probabilities: Reals, fidelities: Reals) -> list[Stage]:
    """The tables of `simulate` by measurement. A fidelity is the worst over the other one."""
    plan = scheme.plan
    stages = [_table_stage(plan, probabilities.sum(axis=1), fidelities.min(axis=1))]
    if scheme.copies:
        worst = fidelities[: len(plan.places)].min(axis=0)
        stages.append(_sign_stage("second", plan.pairs, probabilities.sum(axis=0), worst))
    return stages


def simulate_phases(alice: Alice, target: Complexes) -> Stage:
    """Alice gives her halves the phases and measures them in the X basis; Bob applies Z.

    Her outcome and his correction each put the signs of a Z string on his amplitudes. So one
    Hadamard transform gives his overlap with the target for all outcomes together.
    """
    scheme = alice.scheme
    hers, his, shared = _bell_pairs(scheme.pairs)
    shifted = shared * np.exp(1j * np.angle(_on_slots(scheme, alice.amplitudes())))[hers]
    held = np.zeros_like(shifted)
    held[his] = shifted / np.sqrt(len(shared))
    overlaps = _signed_sums(_on_slots(scheme, target).conj() * held)
    corrections = [pauli_masks(label)[1] for label in _z_strings(scheme.pairs)]
    probabilities = np.full(len(shared), np.vdot(held, held).real)
    fidelities = abs(overlaps[np.arange(len(shared)) ^ corrections]) ** 2 / probabilities
    return _sign_stage("outcome", scheme.pairs, probabilities, fidelities)


def _signed_sums(terms: Complexes) -> Complexes:
    """For each mask, the sum of the terms with the signs that Z on its qubits gives them."""
    qubits = len(terms).bit_length() - 1
    return np.fft.fftn(terms.reshape(1, *[2] * qubits)).ravel()


def simulate_blocks(alice: Alice, bob: Plan, target: Complexes) -> list[Stage]:
    """The hybrid scheme and teleportation: the measurement by blocks, then each spare qubit."""
    wanted = _on_slots(alice.scheme, target)
    stage, state = _measure_blocks(alice, bob, wanted)
    stages = [stage]
    for qubit in range(bob.pairs, alice.scheme.pairs):
        stage, state = _teleport(state, qubit, f"bell{qubit - bob.pairs}", wanted)
        stages.append(stage)
    return stages


def apply_pauli(label: str, states: Complexes) -> Complexes:
    """A Pauli string, up to a global phase, on the last axis of `states`."""
    flips, phases = pauli_masks(label)
    indices = np.arange(states.shape[-1])
    return states[..., indices ^ flips] * z_signs(phases, indices)


def _measure_blocks(alice: Alice, bob: Plan, wanted: Complexes) -> tuple[Stage, Complexes]:
    """The stage, and the state that it leaves on her spare qubits (high) and Bob's halves (low)."""
    hers, his, shared = _bell_pairs(bob.pairs)
    lengths, units = alice.blocks()
    bases = np.array([alice.plan.basis(unit) for unit in units])
    spare = lengths[:, None]
    probabilities, fidelities = np.full((2, len(shared)), np.nan)
    worst, state = np.inf, wanted
    for outcome in range(len(shared)):
        held = np.zeros((len(spare), len(shared)), complex)
        held[:, his] = spare * bases[:, outcome, hers] * shared
        if outcome >= len(bob.places):
            probabilities[outcome] = np.vdot(held, held).real
            continue
        corrected = _corrected(bob, outcome, held).ravel()
        probabilities[outcome], fidelities[outcome] = _judged(corrected, wanted)
        if fidelities[outcome] < worst:
            worst, state = fidelities[outcome], corrected / np.sqrt(probabilities[outcome])
    return _table_stage(bob, probabilities, fidelities), state


def _corrected(bob: Plan, outcome: int, held: Complexes) -> Complexes:
    if bob.paulis is not None:
        return apply_pauli(bob.paulis[outcome], held)
    corrected = np.zeros_like(held)
    corrected[:, bob.slots] = held[:, bob.places[outcome]] * bob.signs[outcome]
    return corrected


def _teleport(
    state: Complexes, qubit: int, name: str, wanted: Complexes
) -> tuple[Stage, Complexes]:
    """The stage that sends one qubit of `state` to Bob, whose half then takes its place."""
    pair = np.eye(2) / np.sqrt(2)
    around = state.reshape(-1, 2, 1 << qubit)
    results = []
    for vector, label in zip(BELL_BASIS / np.sqrt(2), BELL_CORRECTIONS, strict=True):
        held = np.einsum("sa,ab,hsl->hlb", vector, pair, around)
        results.append(apply_pauli(label, held).transpose(0, 2, 1).ravel())
    probabilities, fidelities = np.array([_judged(result, wanted) for result in results]).T
    worst = fidelities.argmin()
    stage = Stage(name, 2, (qubit,), BELL_CORRECTIONS, 4, probabilities, fidelities)
    return stage, results[worst] / np.sqrt(probabilities[worst])


def _table_stage(plan: Plan, probabilities: Reals, fidelities: Reals) -> Stage:
    qubits, successes = tuple(range(plan.pairs)), len(plan.places)
    return Stage("outcome", plan.pairs, qubits, plan.paulis, successes, probabilities, fidelities)


def _sign_stage(name: str, pairs: int, probabilities: Reals, fidelities: Reals) -> Stage:
    qubits, paulis = tuple(range(pairs)), _z_strings(pairs)
    return Stage(name, pairs, qubits, paulis, len(paulis), probabilities, fidelities)


def _judged(branch: Complexes, wanted: Complexes) -> tuple[float, float]:
    """The probability of a branch, and its fidelity."""
    probability = float(np.vdot(branch, branch).real)
    return probability, abs(np.vdot(wanted, branch)) ** 2 / probability


def _on_slots(scheme: Scheme, values: Complexes) -> Complexes:
    vector = np.zeros(1 << scheme.pairs, complex)
    vector[list(scheme.slots)] = values
    return vector


def _z_strings(pairs: int) -> tuple[str, ...]:
    return tuple(map("".join, product("IZ", repeat=pairs)))


def _bell_pairs(pairs: int) -> tuple[IntArray, IntArray, Reals]:
    pair = np.array([[1, 0], [0, 1]]) / np.sqrt(2)
    alice, bob, amplitudes = np.zeros(1, int), np.zeros(1, int), np.ones(1)
    left, right = np.nonzero(pair)
    for _ in range(pairs):
        alice, bob = np.add.outer(2 * alice, left).ravel(), np.add.outer(2 * bob, right).ravel()
        amplitudes = np.outer(amplitudes, pair[left, right]).ravel()
    return alice, bob, amplitudes


def _members(plan: Plan, outcome: int) -> IntArray:
    """The symbol that the correction makes of each basis state; -1 for none."""
    members = np.full(1 << plan.pairs, -1)
    members[plan.places[outcome]] = np.arange(len(plan.names))
    return members

"""A preparation, as JSON."""

import numpy as np

from drsp_alg.formats.scheme_tables import GateCounts, alternatives, signed_states
from drsp_alg.matrices.state import bits
from drsp_alg.protocol.alternatives import teleportation_cost
from drsp_alg.protocol.plan import Reals
from drsp_alg.protocol.prepare import Preparation, sender, target_of


def preparation_json(
    preparation: Preparation, counts: GateCounts | None = None
) -> dict[str, object]:
    """Everything that was planned and simulated, for every outcome of every stage."""
    scheme, target = sender(preparation).scheme, target_of(preparation)
    other = teleportation_cost(len(preparation.family))
    ours, theirs = counts or ({}, {})
    phases, members = scheme.public_phases, range(len(scheme.family))
    return {
        "qubits": preparation.qubits,
        "bell_pairs": preparation.bell_pairs,
        "classical_bits": preparation.classical_bits,
        "success_probability": preparation.success_probability,
        "worst_fidelity": preparation.worst_fidelity,
        "scheme": preparation.scheme,
        "secret": preparation.secret,
        "exact": preparation.exact,
        **ours,
        "family": preparation.family,
        "symbols": [target.spelled(j) for j in members] if preparation.exact else None,
        "slots": [bits(slot, scheme.pairs) for slot in scheme.slots],
        "public_phases": None if phases is None or preparation.exact else phases.tolist(),
        "teleportation": {
            "bell_pairs": other.bell_pairs,
            "classical_bits": other.classical_bits,
            **theirs,
        },
        "alternatives": [
            {
                "flags": alternative.flags,
                "bell_pairs": alternative.cost.bell_pairs,
                "classical_bits": alternative.cost.classical_bits,
                "success_probability": float(alternative.cost.success_probability),
                "public": alternative.public,
            }
            for alternative in alternatives(preparation)
        ],
        "corrections": _first_corrections(preparation),
        "probabilities": _listed(preparation.probabilities),
        "fidelities": _listed(preparation.fidelities),
        "stages": [
            {
                "name": stage.name,
                "bits": stage.bits,
                "qubits": stage.qubits,
                "paulis": stage.paulis,
                "successes": stage.successes,
                "probabilities": _listed(stage.probabilities),
                "fidelities": _listed(stage.fidelities),
            }
            for stage in preparation.stages
        ],
        "notes": preparation.notes,
        "reason": None,
    }


def failure_json(qubits: int, reason: str) -> dict[str, object]:
    """The JSON for a matrix with which the protocol fails."""
    unknown = "bell_pairs", "classical_bits", "success_probability", "worst_fidelity"
    return {"qubits": qubits, **dict.fromkeys(unknown), "reason": reason}


def _first_corrections(preparation: Preparation) -> list[dict[str, object]]:
    plan = sender(preparation).plan
    if preparation.stages and not plan.pairs:
        paulis = preparation.stages[0].paulis or ()
        return [{"states": None, "signs": None, "pauli": pauli} for pauli in paulis]
    return [
        {
            "states": [ket for _, ket in signed_states(plan, outcome)],
            "signs": signs,
            "pauli": plan.paulis[outcome] if plan.paulis else None,
        }
        for outcome, signs in enumerate(plan.signs.tolist())
    ]


def _listed(values: Reals) -> list[float | None]:
    return [None if np.isnan(value) else value for value in values.ravel().tolist()]

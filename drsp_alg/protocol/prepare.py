"""Plan the remote preparation of a state, and run the plan before it is returned."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from drsp_alg.errors import InputError, InternalError
from drsp_alg.matrices.matrix import Matrix
from drsp_alg.matrices.state import State, bits
from drsp_alg.protocol.own_matrix import own_plan, used_symbols
from drsp_alg.protocol.plan import hurwitz_radon_plan
from drsp_alg.protocol.simulate import Alice, Reals, simulate

if TYPE_CHECKING:
    from qiskit import QuantumCircuit

_TOLERANCE = 1e-9
_DIGITS = 12


@dataclass(frozen=True, eq=False)
class Preparation:
    """A scheme for one state, its cost, and what the simulation of every outcome gave.

    `family` lists the agreed basis states as bit strings. `probabilities` and `fidelities` have
    a row for each outcome of Alice's measurement and a column for each outcome of her second
    one: a single column for a real state. A failed outcome has the fidelity NaN and does not
    count towards `worst_fidelity`. `notes` says how the state was adjusted.
    """

    qubits: int
    bell_pairs: int
    classical_bits: int
    success_probability: float
    worst_fidelity: float
    family: tuple[str, ...]
    notes: tuple[str, ...]
    probabilities: Reals = field(repr=False)
    fidelities: Reals = field(repr=False)
    _alice: Alice = field(repr=False)

    def circuit(self) -> QuantumCircuit:
        """The protocol in standard gates. The state ends, unmeasured, on ``bob[0..qubits-1]``."""
        try:
            import qiskit  # noqa: F401
        except ImportError:
            raise InputError(
                "circuits need Qiskit: run `pip install qiskit`, "
                'or `pip install ".[qiskit]"` in a clone of drsp_alg'
            ) from None
        from drsp_alg.protocol.circuit import build_circuit

        return build_circuit(self._alice)


def sender(preparation: Preparation) -> Alice:
    """The plan and the amplitudes behind a result, for the writers in this package."""
    return preparation._alice


def prepare(
    state: ArrayLike | Mapping[str, complex] | State,
    *,
    support: str | Iterable[str] | None = None,
    probabilistic: bool = False,
    matrix: Matrix | None = None,
    normalize: bool = False,
) -> Preparation:
    """Find how to prepare `state` remotely, and simulate every outcome.

    `state` is a vector of 2^n amplitudes, or a mapping from bit strings, qubit 0 on the right,
    to amplitudes. The family that Bob knows is the basis states with a non-zero amplitude and
    those in `support`: bit strings, or ``"all"``. With `probabilistic`, no more Bell pairs are
    used than the family needs qubits, and some outcomes may fail. `matrix` replaces the
    Hurwitz-Radon basis. `normalize` accepts a state of any norm.

    Raises InputError, naming the cause, for a bad state, a matrix with which the protocol
    fails, and a scheme that is too large to build.

    >>> ghz = prepare({"0000": 0.6, "1111": -0.8})
    >>> ghz.bell_pairs, ghz.classical_bits, ghz.success_probability, ghz.worst_fidelity
    (1, 1, 1.0, 1.0)
    >>> prepare(range(1, 17), normalize=True, probabilistic=True).success_probability
    0.5625
    """
    unit = _as_state(state).normalised(normalize)
    if support is None and matrix is not None and len(used_symbols(matrix)) == 1 << unit.qubits:
        support = "all"
    family, phase = unit.family(support), unit.real_phase()
    options = {"probabilistic": probabilistic, "two_stage": phase is None}
    if matrix is None:
        plan = hurwitz_radon_plan(unit.qubits, family, **options)
    else:
        plan = own_plan(matrix, unit.qubits, family, **options)

    target = np.array([unit.amplitudes.get(member, 0) for member in family], complex)
    if phase is None:
        alice = Alice(plan, abs(target), np.angle(target))
    else:
        alice = Alice(plan, (target / phase).real, None)
    probabilities, fidelities = simulate(alice, plan, target)
    successes = len(plan.places)
    worst, total = fidelities[:successes].min(), probabilities.sum()
    if not (abs(worst - 1) < _TOLERANCE and abs(total - 1) < _TOLERANCE):
        raise InternalError(f"the simulation gave fidelity {worst} and total probability {total}")

    fidelities = fidelities.round(_DIGITS)
    probabilities.flags.writeable = fidelities.flags.writeable = False
    phase_note = "The state is real up to a global phase, which is left out."
    return Preparation(
        qubits=unit.qubits,
        bell_pairs=plan.pairs,
        classical_bits=plan.pairs * (2 if phase is None else 1),
        success_probability=round(float(probabilities[:successes].sum()), _DIGITS),
        worst_fidelity=round(float(worst), _DIGITS),
        family=tuple(bits(member, unit.qubits) for member in family),
        notes=unit.notes + (phase_note,) * (phase not in (None, 1)),
        probabilities=probabilities,
        fidelities=fidelities,
        _alice=alice,
    )


def _as_state(state: ArrayLike | Mapping[str, complex] | State) -> State:
    if isinstance(state, State):
        return state
    if isinstance(state, Mapping):
        return State.from_kets(state)
    if isinstance(state, str):
        raise InputError(
            "state must be a vector or a mapping such as {'00': 0.6, '11': 0.8}; "
            "read text with drsp_alg.formats.states.parse_state"
        )
    return State.from_vector(state)

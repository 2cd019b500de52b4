"""Plan the remote preparation of a state, and run the plan before it is returned."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Number
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from drsp_alg.errors import InputError, InternalError
from drsp_alg.matrices.matrix import Matrix
from drsp_alg.matrices.state import MAX_FAMILY, State, bits
from drsp_alg.protocol.exact_run import check_exactly
from drsp_alg.protocol.own_matrix import used_symbols
from drsp_alg.protocol.plan import Reals
from drsp_alg.protocol.scheme import Scheme, choose_scheme
from drsp_alg.protocol.simulate import (
    Alice,
    Stage,
    basis_stages,
    simulate,
    simulate_blocks,
    simulate_phases,
)
from drsp_alg.protocol.target import Target

if TYPE_CHECKING:
    from qiskit import QuantumCircuit

    from drsp_alg.protocol.circuits.program import Program

_TOLERANCE = 1e-9
_DIGITS = 12


@dataclass(frozen=True, eq=False)
class Preparation:
    """A scheme for one state, its cost, and what the simulation of every outcome gave.

    `family` lists the agreed basis states as bit strings. `stages` lists Alice's measurements,
    each with Bob's corrections. `probabilities` and `fidelities` have a row for each outcome of
    the first; they have one column, except that the basis scheme for a complex state has one for
    each outcome of the second. A failed outcome has the fidelity NaN and does not count towards
    `worst_fidelity`. `exact` is true for a state with symbols, whose scheme was checked for all
    their values. `notes` says how the state was adjusted.
    """

    qubits: int
    bell_pairs: int
    classical_bits: int
    success_probability: float
    worst_fidelity: float
    family: tuple[str, ...]
    notes: tuple[str, ...]
    scheme: str
    secret: str
    exact: bool
    probabilities: Reals = field(repr=False)
    fidelities: Reals = field(repr=False)
    stages: tuple[Stage, ...] = field(repr=False)
    _alice: Alice = field(repr=False)
    _target: Target = field(repr=False)

    def circuit(self) -> QuantumCircuit:
        """The protocol in standard gates. The state ends, unmeasured, on ``bob[0..qubits-1]``."""
        return program(self).to_qiskit()

    @cached_property
    def _program(self) -> Program:
        return _assembled(self._alice, self._target)


def sender(preparation: Preparation) -> Alice:
    """The scheme and the amplitudes behind a result, for the writers in this package."""
    return preparation._alice


def target_of(preparation: Preparation) -> Target:
    """The state behind a result, for the writers in this package."""
    return preparation._target


def program(preparation: Preparation) -> Program:
    """The gates of the scheme."""
    return preparation._program


def teleporting_program(preparation: Preparation) -> Program:
    """The gates that teleport the same state, for comparison."""
    target = target_of(preparation)
    return _assembled(_sender(choose_scheme(target, "teleportation"), target), target)


def _assembled(alice: Alice, target: Target) -> Program:
    if target.expressions is not None:
        raise InputError(
            "a circuit needs numbers for the angles of Alice's gates, and this state has symbols: "
            "give the amplitudes, or write the scheme with --protocol"
        )
    if len(target.family) > MAX_FAMILY:
        raise InputError(
            f"a circuit is built for at most {MAX_FAMILY} basis states, and this family has "
            f"{len(target.family)}"
        )
    try:
        import qiskit  # noqa: F401
    except ImportError:
        raise InputError(
            "circuits need Qiskit: run `pip install qiskit`, "
            'or `pip install ".[qiskit]"` in a clone of drsp_alg'
        ) from None
    from drsp_alg.protocol.circuits.assembly import assemble

    return assemble(alice)


def prepare(
    state: ArrayLike | Mapping[str, complex] | State,
    *,
    scheme: str | None = None,
    secret: str | None = None,
    support: str | Iterable[str] | None = None,
    probabilistic: bool = False,
    matrix: Matrix | None = None,
    normalize: bool = False,
) -> Preparation:
    """Find how to prepare `state` remotely, and simulate every outcome.

    `state` is a vector of 2^n amplitudes, or a mapping from bit strings, qubit 0 on the right,
    to amplitudes. They may hold sympy symbols. The family that Bob knows is the basis states
    with a non-zero amplitude and those in `support`: bit strings, or ``"all"``. `normalize`
    accepts a state of any norm.

    `scheme` is ``"basis"``, ``"hybrid"`` or ``"teleportation"``. By default it is the first of
    these that can take the state. `secret` is what Bob does not know: the ``"amplitudes"``, only
    their ``"phases"``, or only their ``"moduli"``. With `probabilistic`, the basis scheme uses no
    more Bell pairs than the family needs qubits, and some outcomes may fail. `matrix` replaces
    the Hurwitz-Radon basis.

    Raises InputError, naming the cause, for a bad state, a matrix with which the protocol
    fails, options that contradict each other, and a scheme that is too large to build.

    >>> ghz = prepare({"0000": 0.6, "1111": -0.8})
    >>> ghz.bell_pairs, ghz.classical_bits, ghz.success_probability, ghz.worst_fidelity
    (1, 1, 1.0, 1.0)
    >>> full = prepare(range(1, 33), normalize=True)
    >>> full.scheme, full.bell_pairs, full.classical_bits, full.success_probability
    ('hybrid', 5, 7, 1.0)
    >>> prepare(range(1, 17), normalize=True, probabilistic=True).success_probability
    0.5625
    """
    given = _as_state(state)
    if len(given.amplitudes) > MAX_FAMILY and secret != "phases":
        raise InputError(
            f"the family is too large to build: it has {len(given.amplitudes)} basis states, and "
            f"past {MAX_FAMILY} only equal moduli can be sent, with --secret phases"
        )
    if matrix is not None and len(used_symbols(matrix)) == 1 << given.qubits and support is None:
        support = "all"
    target = Target.from_state(given, support, normalize)
    secret = "amplitudes" if secret is None else secret
    agreed = choose_scheme(target, scheme, secret, probabilistic=probabilistic, matrix=matrix)
    if target.expressions is not None:
        check_exactly(agreed)
    alice = _sender(agreed, target)
    stages, probabilities, fidelities = _run(alice, target)
    success, worst = _summed_up(stages, _TOLERANCE + len(target.family) * target.noise**2)
    probabilities.flags.writeable = False
    return Preparation(
        qubits=target.qubits,
        bell_pairs=agreed.cost.bell_pairs,
        classical_bits=agreed.cost.classical_bits,
        success_probability=round(success, _DIGITS),
        worst_fidelity=round(worst, _DIGITS),
        family=tuple(bits(member, target.qubits) for member in target.family),
        notes=target.notes + _scheme_notes(agreed, target, asked=scheme),
        scheme=agreed.name,
        secret=agreed.secret,
        exact=target.expressions is not None,
        probabilities=probabilities,
        fidelities=_rounded(fidelities),
        stages=tuple(_frozen(stage) for stage in stages if stage.bits),
        _alice=alice,
        _target=target,
    )


def _sender(scheme: Scheme, target: Target) -> Alice:
    """Alice, with the part of the state that the scheme leaves to her."""
    values = target.values
    if scheme.secret == "phases":
        return Alice(scheme, np.full(len(values), len(values) ** -0.5), np.angle(values))
    if target.is_real:
        return Alice(scheme, values.real, None)
    return Alice(scheme, np.abs(values), None if scheme.secret == "moduli" else np.angle(values))


def _run(alice: Alice, target: Target) -> tuple[list[Stage], Reals, Reals]:
    """The stages, and the tables of probabilities and fidelities."""
    scheme, wanted = alice.scheme, target.values
    if scheme.public_phases is not None:
        # Bob adds these phases last, so before that he must hold the state without them.
        wanted = wanted * np.exp(-1j * scheme.public_phases)
    if scheme.secret == "phases":
        stages = [simulate_phases(alice, wanted)]
    elif scheme.name == "basis":
        probabilities, fidelities = simulate(alice, scheme.plan, wanted)
        return basis_stages(scheme, probabilities, fidelities), probabilities, fidelities
    else:
        stages = simulate_blocks(alice, scheme.plan, wanted)
    first = next((stage for stage in stages if stage.bits), stages[0])
    return stages, first.probabilities[:, None], first.fidelities[:, None]


def _summed_up(stages: list[Stage], tolerance: float) -> tuple[float, float]:
    """The probability of success and the worst fidelity, unless the simulation shows a fault."""
    chances, fidelities = [], []
    for stage in stages:
        worst = stage.fidelities[: stage.successes].min()
        total = stage.probabilities.sum()
        if not (abs(worst - 1) < tolerance and abs(total - 1) < tolerance):
            raise InternalError(
                f"the simulation gave fidelity {worst} and total probability {total}"
            )
        chances.append(float(stage.probabilities[: stage.successes].sum()))
        fidelities.append(float(worst))
    return math.prod(chances), min(fidelities)


def _scheme_notes(scheme: Scheme, target: Target, asked: str | None) -> tuple[str, ...]:
    if scheme.name == "teleportation" and asked == "hybrid":
        return ("The hybrid scheme is for real amplitudes, so this complex state is teleported.",)
    if scheme.name == "teleportation" and asked is None:
        return ("This complex state is too large for the basis scheme, so it is teleported.",)
    if scheme.secret == "moduli" and target.is_real:
        return ("The state is real, so Alice sends the signs too and Bob adds no phase.",)
    return ()


def _rounded(fidelities: Reals) -> Reals:
    rounded = fidelities.round(_DIGITS)
    rounded.flags.writeable = False
    return rounded


def _frozen(stage: Stage) -> Stage:
    stage.probabilities.flags.writeable = False
    return replace(stage, fidelities=_rounded(stage.fidelities))


def _as_state(state: ArrayLike | Mapping[str, complex] | State) -> State:
    if isinstance(state, State):
        return state
    if (exact := _with_sympy_symbols(state)) is not None:
        return exact
    if isinstance(state, Mapping):
        return State.from_kets(state)
    if isinstance(state, str):
        raise InputError(
            "state must be a vector or a mapping such as {'00': 0.6, '11': 0.8}; "
            "read text with drsp_alg.formats.states.parse_state"
        )
    return State.from_vector(state)


def _with_sympy_symbols(state: object) -> State | None:
    """The exact state, if the amplitudes are sympy's and hold a symbol."""
    sympy = sys.modules.get("sympy")  # nobody has a symbol of sympy's without importing it
    if sympy is None or not isinstance(state, Mapping | list | tuple | sympy.MatrixBase):
        return None
    values = list(state.values() if isinstance(state, Mapping) else state)
    if not any(getattr(value, "free_symbols", None) for value in values):
        return None
    if min(getattr(state, "shape", [1])) > 1:
        raise InputError("the amplitudes must form a vector, not a matrix")
    # sympy would evaluate text.
    if not all(isinstance(value, Number | sympy.Expr) for value in values):
        raise InputError("the amplitudes must be numbers or sympy expressions")
    from drsp_alg.matrices.symbolic import from_sympy

    [exact] = from_sympy(sympy.Matrix([values]))
    return State.from_expressions(
        dict(zip(state, exact, strict=True)) if isinstance(state, Mapping) else exact
    )

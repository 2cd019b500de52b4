"""What Alice and Bob agree on beforehand, and how it is chosen. It holds nothing secret.

Every scheme leaves amplitude j on the basis state ``slots[j]`` of Bob's halves of the pairs.
The low qubits of a slot are served by a table of signed permutations. The high ones number a
block of the family, and are teleported. So the basis scheme is the case of a single block, and
teleportation that of blocks with a single member.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, get_args

import numpy as np

from drsp_alg.errors import InputError
from drsp_alg.matrices.matrix import Matrix
from drsp_alg.protocol.own_matrix import family_plan, own_plan, pairs_of, used_symbols
from drsp_alg.protocol.plan import Plan, Reals, certain_plan, pairs_for, pauli_plan, qubits_for
from drsp_alg.protocol.target import Target
from drsp_alg.signing.hurwitz_radon import radon

SchemeName = Literal["basis", "hybrid", "teleportation"]
Secret = Literal["amplitudes", "phases", "moduli"]

MAX_PAIRS = 12
MAX_COMPLEX_PAIRS = 10

BELL_CORRECTIONS = ("I", "X", "Z", "Y")
"""Bob's correction of a teleported qubit, at twice the spare qubit's bit plus that of the half."""


@dataclass(frozen=True)
class Cost:
    """What one run takes. Of the `outcomes` of its first measurement, `successes` succeed."""

    bell_pairs: int
    classical_bits: int
    successes: int = 1
    outcomes: int = 1

    @property
    def success_probability(self) -> Fraction:
        """The outcomes are equally likely."""
        return Fraction(self.successes, self.outcomes)


@dataclass(frozen=True, eq=False)
class Scheme:
    """The agreement. `names` are those of the amplitudes, and `plan` is the table of one block.

    With `copies`, Alice adds the phases of a complex state by measuring a copy of her halves.
    `public_phases` are the phases that Bob adds himself. When the phases alone are secret, the
    table is empty and the high qubits are not teleported: Alice measures them in the X basis.
    """

    name: SchemeName
    secret: Secret
    qubits: int
    family: tuple[int, ...]
    names: tuple[str, ...]
    plan: Plan
    pairs: int
    slots: tuple[int, ...]
    copies: bool = False
    public_phases: Reals | None = None

    @property
    def spare(self) -> int:
        """How many qubits are teleported."""
        return 0 if self.secret == "phases" else self.pairs - self.plan.pairs

    @property
    def relabels(self) -> bool:
        """Is Bob's last step, from the slots to the family, needed?"""
        return self.slots != self.family

    @property
    def cost(self) -> Cost:
        """A pair costs one bit, and a second if it teleports a qubit or if its half is copied."""
        bits = self.pairs + self.spare + self.pairs * self.copies
        return Cost(self.pairs, bits, len(self.plan.places), 1 << self.plan.pairs)

    def cells(self) -> list[tuple[int, int]]:
        """The block of each member of the family, and its symbol in the table."""
        symbols = {slot: symbol for symbol, slot in enumerate(self.plan.slots)}
        cells = (divmod(slot, 1 << self.plan.pairs) for slot in self.slots)
        return [(block, symbols[low]) for block, low in cells]


def choose_scheme(
    target: Target,
    name: str | None = None,
    secret: str = "amplitudes",
    *,
    probabilistic: bool = False,
    matrix: Matrix | None = None,
) -> Scheme:
    """The scheme of this name, or else the basis scheme if it is within its limit."""
    _check_request(name, secret, matrix)
    if secret == "phases":
        return _phases_scheme(target)
    is_real = target.is_real or secret == "moduli"
    if name is None:
        fits = is_within_limit(len(target.family), is_real, probabilistic)
        name = "basis" if fits or matrix is not None else "hybrid"
    if name == "basis":
        scheme = _basis_scheme(target, is_real, probabilistic, matrix)
    elif name == "hybrid" and matrix is not None:
        scheme = _own_hybrid_scheme(target, is_real, probabilistic, matrix)
    elif name == "hybrid" and is_real:
        scheme = _hybrid_scheme(target)
    else:
        scheme = _in_blocks("teleportation", target, certain_plan(1))
    if secret == "moduli":
        phases = None if target.is_real else np.angle(target.values)
        return replace(scheme, secret="moduli", public_phases=phases)
    return scheme


def basis_pairs(size: int, probabilistic: bool) -> int:
    """The Bell pairs of the basis scheme for a family of this size."""
    return qubits_for(size) if probabilistic else pairs_for(size)


def is_within_limit(size: int, is_real: bool, probabilistic: bool) -> bool:
    """Can the basis scheme for such a family be built, and every outcome of it simulated?"""
    return basis_pairs(size, probabilistic) <= _most_pairs(is_real)


def block_size(size: int) -> int:
    """The members in a block of the hybrid scheme: nine where that needs no more pairs than 8.

    >>> [block_size(size) for size in (3, 9, 10, 16, 18, 19, 36)]
    [4, 9, 8, 8, 9, 8, 9]
    """
    pairs = qubits_for(size)
    if pairs <= 3:
        return 1 << pairs
    return 9 if size <= 9 << pairs - 4 else 8


def _most_pairs(is_real: bool) -> int:
    return MAX_PAIRS if is_real else MAX_COMPLEX_PAIRS


def _check_request(name: str | None, secret: str, matrix: Matrix | None) -> None:
    if name is not None and name not in get_args(SchemeName):
        raise InputError(f"scheme must be basis, hybrid or teleportation, got {name!r:.80}")
    if secret not in get_args(Secret):
        raise InputError(f"secret must be amplitudes, phases or moduli, got {secret!r:.80}")
    if name == "teleportation" and secret != "amplitudes":
        raise InputError(
            f"teleportation keeps the whole state secret, so it has no use for --secret {secret}: "
            "leave out one of the two"
        )
    if name == "teleportation" and matrix is not None:
        raise InputError("teleportation measures in the Bell basis, so it takes no --matrix")
    if secret == "phases" and name == "hybrid":
        raise InputError(
            "--secret phases needs no spare qubits at any size, so it has no hybrid form: "
            "leave out --scheme hybrid"
        )
    if secret == "phases" and matrix is not None:
        raise InputError("--secret phases measures in a basis of phases, so it takes no --matrix")


def _check_pairs(pairs: int, is_real: bool, advice: str = "") -> None:
    if pairs > _most_pairs(is_real):
        raise InputError(
            f"the scheme is too large to build: it needs {pairs} Bell pairs, and the limit "
            f"for {'real' if is_real else 'complex'} amplitudes is {_most_pairs(is_real)}{advice}"
        )


def _basis_scheme(
    target: Target, is_real: bool, probabilistic: bool, matrix: Matrix | None
) -> Scheme:
    if matrix is None:
        plan = _hurwitz_radon_plan(target, is_real, probabilistic)
        plan = replace(plan, names=target.own_names() or plan.names)
    else:
        _check_pairs(pairs_of(matrix), is_real)
        plan = family_plan(matrix, target, probabilistic=probabilistic)
    return Scheme(
        name="basis",
        secret="amplitudes",
        qubits=target.qubits,
        family=target.family,
        names=plan.names,
        plan=plan,
        pairs=plan.pairs,
        slots=tuple(plan.slots),
        copies=not is_real,
    )


def _hurwitz_radon_plan(target: Target, is_real: bool, probabilistic: bool) -> Plan:
    """The plan on the fewest Bell pairs that never fails, or else on the fewest that fit."""
    size = len(target.family)
    fitting, certain = qubits_for(size), pairs_for(size)
    other = "hybrid" if is_real else "teleportation"
    advice = f". For this family of {size} basis states, --scheme {other} uses {fitting}"
    if is_within_limit(size, is_real, probabilistic=True):
        advice += (
            f" and never fails; --probabilistic uses {fitting} and succeeds with probability "
            f"{radon(1 << fitting)}/{1 << fitting}"
        )
    _check_pairs(basis_pairs(size, probabilistic), is_real, advice)
    if size <= 8 or (probabilistic and certain > fitting):
        return pauli_plan(fitting, target.family if fitting == target.qubits else range(size))
    return certain_plan(size)


def _hybrid_scheme(target: Target) -> Scheme:
    plan = certain_plan(block_size(len(target.family)))
    names = tuple(f"u{symbol}" for symbol in range(len(plan.names)))
    return _in_blocks("hybrid", target, replace(plan, names=names))


def _own_hybrid_scheme(
    target: Target, is_real: bool, probabilistic: bool, matrix: Matrix
) -> Scheme:
    if not is_real:
        raise InputError(
            "the hybrid scheme is for real amplitudes, and these are complex. The matrix can serve "
            "with --scheme basis, or with --secret moduli if the phases are public"
        )
    size, symbols = len(target.family), used_symbols(matrix)
    if size == len(symbols):
        return replace(_basis_scheme(target, is_real, probabilistic, matrix), name="hybrid")
    if target.expressions is not None:
        raise InputError(
            "the symbols of the state are matched to the matrix by name, but the state has "
            f"{size} amplitudes and the matrix {len(symbols)} symbols. Give the state as numbers "
            "to use the matrix for each block"
        )
    _check_pairs(pairs_of(matrix) + _spare_qubits(size, len(symbols) or 1), is_real)
    return _in_blocks("hybrid", target, own_plan(matrix, symbols, probabilistic=probabilistic))


def _phases_scheme(target: Target) -> Scheme:
    size = len(target.family)
    if target.unequal_moduli is not None:
        raise InputError(f"--secret phases needs equal moduli, but {target.unequal_moduli}")
    if size.bit_count() != 1:
        raise InputError(
            f"--secret phases needs equal moduli on 1, 2, 4, 8, ... basis states, so that they "
            f"fill the Bell pairs, but this state has {size}"
        )
    return replace(_in_blocks("basis", target, certain_plan(1)), secret="phases")


def _spare_qubits(size: int, block: int) -> int:
    return qubits_for(-(-size // block))


def _in_blocks(name: SchemeName, target: Target, plan: Plan) -> Scheme:
    """Spread the family over blocks that each use `plan`."""
    family = target.family
    spare = _spare_qubits(len(family), len(plan.names))
    pairs = plan.pairs + spare
    free = [block << plan.pairs | slot for block in range(1 << spare) for slot in plan.slots]
    # A family that fits on Bob's halves as it is needs less relabelling if its members stay put.
    staying = set(family) & set(free) if family[-1] < 1 << pairs else set()
    others = (slot for slot in free if slot not in staying)
    slots = tuple(member if member in staying else next(others) for member in family)
    names = target.own_names() or tuple(f"a{member}" for member in range(len(family)))
    return Scheme(name, "amplitudes", target.qubits, family, names, plan, pairs, slots)

"""The state to be prepared, on its agreed family, and the properties that a scheme can use."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from textwrap import shorten

import numpy as np

from drsp_alg.errors import InputError
from drsp_alg.matrices.domain import ContradictionError, Domain
from drsp_alg.matrices.expression import ONE, Expression
from drsp_alg.matrices.spelling import Speller, imaginary_letter
from drsp_alg.matrices.state import TYPED_NORM, State, bits
from drsp_alg.protocol.plan import Complexes

SAME_MODULUS = 1e-6
"""Moduli this close, relative to the largest, are equal: the fidelity then falls by under 1e-12."""

_LONGEST_SUM = 120
_PHASE_NOTE = "The state is real up to a global phase, which is left out."


@dataclass(frozen=True, eq=False)
class Target:
    """A unit vector with the amplitude ``values[j]`` on the basis state ``family[j]``.

    A global phase is left out of the values where that makes them real. `unequal_moduli` says
    which two moduli differ, if any do. A state with symbols has its amplitudes in `expressions`,
    and its `values` only stand in for them: they are as real, and as equal in modulus, as those.
    """

    qubits: int
    family: tuple[int, ...]
    values: Complexes
    is_real: bool
    unequal_moduli: str | None
    noise: float
    notes: tuple[str, ...]
    expressions: tuple[Expression, ...] | None = None

    @classmethod
    def from_state(
        cls, state: State, support: str | Iterable[str] | None, normalize: bool
    ) -> Target:
        """The target on the state's own basis states and those of `support`."""
        if state.exact is None:
            return _numeric_target(state.normalised(normalize), support)
        family = state.family(support)
        amplitudes = tuple(state.exact.get(member, Expression()) for member in family)
        return _symbolic_target(state, family, amplitudes, normalize)

    def spelled(self, member: int) -> str:
        """The amplitude of one member of the family, as text."""
        if self.expressions is not None:
            return _spelled(self.expressions[member])
        value = self.values[member]
        if self.is_real:
            return f"{value.real + 0:.6g}"
        return f"{abs(value):.6g}, phase {np.angle(value) + 0:.6g}"

    def own_names(self) -> tuple[str, ...] | None:
        """The amplitudes as names such as ``x`` and ``-y``, if each is a symbol of its own."""
        found = [signed_symbol(amplitude) for amplitude in self.expressions or ()]
        symbols = [symbol for symbol in found if symbol is not None]
        if len({name for _, name in symbols}) < len(self.family):
            return None
        return tuple(("-" if sign < 0 else "") + name for sign, name in symbols)


def signed_symbol(amplitude: Expression) -> tuple[int, str] | None:
    """The sign and the name of an amplitude that is a real symbol or minus one."""
    sign, unsigned = amplitude.split_sign()
    variable = unsigned.variable
    return None if variable is None or variable.is_complex else (sign, variable.name)


def modulus_symbol(amplitude: Expression) -> str | None:
    """The name of the symbol, if the amplitude is a symbol times a phase."""
    square = amplitude * amplitude.conjugate()
    for variable in square.variables:
        symbol = Expression.symbol(variable.name, is_complex=variable.is_complex)
        if not square - symbol * symbol.conjugate():
            return variable.name
    return None


def _numeric_target(unit: State, support: str | Iterable[str] | None) -> Target:
    family, phase = unit.family(support), unit.real_phase()
    values = np.array([unit.amplitudes.get(member, 0) for member in family], complex)
    notes = unit.notes
    if phase is not None and phase != 1:
        values, notes = values / phase, (*notes, _PHASE_NOTE)
    moduli, unequal = abs(values), None
    if np.ptp(moduli) > SAME_MODULUS * moduli.max():
        unequal = " and ".join(
            f"|{bits(family[j], unit.qubits):.80}> has the modulus {moduli[j]:.8g}"
            for j in sorted([moduli.argmin(), moduli.argmax()])
        )
    return Target(unit.qubits, family, values, phase is not None, unequal, unit.noise, notes)


def _symbolic_target(
    state: State, family: tuple[int, ...], amplitudes: tuple[Expression, ...], normalize: bool
) -> Target:
    """What holds for all values of the symbols at which the amplitudes are defined."""
    domain = Domain(entries=amplitudes)
    squares = [amplitude * amplitude.conjugate() for amplitude in amplitudes]
    notes = state.notes + _norm_notes(Expression.sum(squares), domain, normalize)
    notes += tuple(f"It is assumed that {assumption}." for assumption in domain.assumptions)

    is_real = all(domain.vanishes(amplitude.imaginary_part()) for amplitude in amplitudes)
    if not is_real and _share_a_phase(amplitudes, domain):
        is_real, notes = True, (*notes, _PHASE_NOTE)
    differing = (j for j, square in enumerate(squares) if not domain.vanishes(square - squares[0]))
    unequal, other = None, next(differing, None)
    if other is not None:
        first, second = (
            f"|{bits(family[j], state.qubits):.80}> has the amplitude {_spelled(amplitudes[j]):.80}"
            for j in (0, other)
        )
        unequal = f"{first} and {second}, whose moduli can differ"

    turns = np.arange(1, len(family) + 1)
    values = np.ones(len(family), complex) * (1 if unequal is None else 2 + np.cos(turns))
    values *= 1 if is_real else np.exp(1j * turns**2)
    values /= np.linalg.norm(values)
    return Target(state.qubits, family, values, is_real, unequal, state.noise, notes, amplitudes)


def _share_a_phase(amplitudes: tuple[Expression, ...], domain: Domain) -> bool:
    """Is the state real up to a global phase? Only an amplitude without roots can show that.

    Where such a one is not 0, the others have its phase; by continuity they share one elsewhere.
    """
    plain = (a for a in amplitudes if a and not any(part.roots for part in a.monomials()))
    reference = next(plain, None)
    return reference is not None and all(
        domain.vanishes((amplitude * reference.conjugate()).imaginary_part())
        for amplitude in amplitudes
    )


def _norm_notes(square: Expression, domain: Domain, normalize: bool) -> tuple[str, ...]:
    """What is done about a squared norm that is not 1 for all values of the symbols."""
    if domain.vanishes(square):
        raise InputError("every amplitude is zero, which is no state")
    if domain.vanishes(square - ONE):
        return ()
    spelled = shorten(_spelled(square), _LONGEST_SUM, placeholder=" ...")
    if normalize or _is_rounded_one(square):
        return (f"The amplitudes are taken to be divided by the root of {spelled}.",)
    if not _can_be_one(square, domain):
        raise InputError(
            f"the squared norm of the state is {spelled}, which is never 1: correct the "
            "amplitudes, or rescale them with --normalize (normalize=True in Python)"
        )
    return (f"The symbols are taken to satisfy {spelled} = 1.",)


def _is_rounded_one(square: Expression) -> bool:
    """Is it the squared norm of a state whose numbers were rounded by hand?"""
    return not square.names and abs(abs(square.evaluate({})) ** 0.5 - 1) <= TYPED_NORM


def _can_be_one(square: Expression, domain: Domain) -> bool:
    is_polynomial = not (square.conditions or square.angles or square.denominator.names)
    if is_polynomial and not square.substitute(dict.fromkeys(square.names, Expression())):
        return True  # it is 0 at the origin and grows without bound
    try:
        Domain([square - ONE], domain.entries)
    except ContradictionError:
        return False
    return True


def _spelled(amplitude: Expression) -> str:
    return Speller(imaginary_letter([amplitude])).spell(amplitude)

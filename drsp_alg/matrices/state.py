"""A state held by its non-zero amplitudes alone, so that 50 qubits cost no 2^50 vector."""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from drsp_alg.errors import InputError
from drsp_alg.matrices.expression import Expression

MAX_QUBITS = 1024
MAX_FAMILY = 4096
MAX_NUMBERS = 2**20
"""The most non-zero amplitudes that are numbers. Past MAX_FAMILY, only phases can be sent."""
NOISE = 1e-14
"""A value this small beside the largest amplitude is floating-point rounding, as cos(pi/2) is."""
_ROUNDINGS = 8
"""How many units in the last place an amplitude of single or half precision may be off."""
TYPED_NORM = 0.02
"""How far from 1 the norm may be when amplitudes are rounded by hand."""


def bits(index: int, width: int) -> str:
    """A basis state as a bit string, with qubit 0 on the right."""
    return f"{index:0{width}b}" if width else ""


def check_family(size: int, limit: int = MAX_FAMILY) -> None:
    """Refuse a family that is past its limit, before it is built."""
    if size > limit:
        raise InputError(f"the family is too large to build: it has over {limit} basis states")


def basis_index(label: object, qubits: int) -> int:
    """The number that a bit string of the given length stands for."""
    if not isinstance(label, str) or not re.fullmatch("[01]+", label):
        raise InputError(f"a basis state must be a string of 0s and 1s, got {label!r:.80}")
    if len(label) != qubits:
        raise InputError(f"|{label:.80}> has {len(label)} qubits, but the state has {qubits}")
    return int(label, 2)


def _noise_of(dtype: np.dtype[Any]) -> float:
    """The size of rounding in numbers of this type, beside a largest amplitude of 1."""
    return max(NOISE, _ROUNDINGS * float(np.finfo(dtype).eps)) if dtype.kind in "fc" else NOISE


def _qubits_of_vector(size: int) -> int:
    if size < 2 or size.bit_count() != 1:
        raise InputError(
            f"the number of amplitudes must be a power of two (2, 4, 8, ...), got {size}"
        )
    return size.bit_length() - 1


def _qubits_of_kets(labels: Iterable[str]) -> int:
    first = next(iter(labels), None)
    if first is None:
        raise InputError("the state has no amplitudes")
    qubits = len(str(first))
    if qubits > MAX_QUBITS:
        raise InputError(f"the state has {qubits} qubits; the limit is {MAX_QUBITS}")
    return qubits


@dataclass(frozen=True)
class State:
    """Amplitudes by the index of their basis state, and remarks on how they were read.

    A state with symbols has its amplitudes in `exact`, and none in `amplitudes`. `noise` is the
    size of the rounding in the numbers that were given, beside the largest of them.
    """

    qubits: int
    amplitudes: Mapping[int, complex]
    notes: tuple[str, ...] = ()
    exact: Mapping[int, Expression] | None = None
    noise: float = NOISE

    @classmethod
    def from_vector(cls, vector: ArrayLike) -> State:
        """The state with amplitude ``vector[i]`` on basis state i."""
        try:
            array = np.asarray(vector)
            if array.dtype.kind not in "iufcO":
                raise TypeError
            noise = _noise_of(array.dtype)
            array = np.squeeze(array.astype(complex))
        except (TypeError, ValueError, OverflowError):
            raise InputError("the amplitudes must be a flat list of numbers") from None
        if array.ndim > 1:
            raise InputError(f"the amplitudes must form a vector, got the shape {array.shape}")
        return cls._from_terms(_qubits_of_vector(array.size), range(array.size), array, noise)

    @classmethod
    def from_kets(cls, kets: Mapping[str, complex]) -> State:
        """The state with amplitude ``kets[b]`` on each bit string b."""
        qubits = _qubits_of_kets(kets)
        indices = [basis_index(label, qubits) for label in kets]
        for label, value in kets.items():
            if not isinstance(value, Number):
                raise InputError(f"the amplitude of |{label}> must be a number, got {value!r:.80}")
        noise = max(_noise_of(np.dtype(kind)) for kind in set(map(type, kets.values())))
        return cls._from_terms(qubits, indices, list(kets.values()), noise)

    @classmethod
    def from_expressions(cls, amplitudes: Sequence[Expression] | Mapping[str, Expression]) -> State:
        """The state with these exact amplitudes: all of them in order, or some by bit string."""
        if isinstance(amplitudes, Mapping):
            qubits = _qubits_of_kets(amplitudes)
            terms = [(basis_index(label, qubits), value) for label, value in amplitudes.items()]
        else:
            qubits, terms = _qubits_of_vector(len(amplitudes)), list(enumerate(amplitudes))
        exact = {index: value for index, value in terms if value}
        if not exact:
            raise InputError("every amplitude is zero, which is no state")
        check_family(len(exact))
        return cls(qubits, {}, exact=exact)

    @classmethod
    def _from_terms(
        cls, qubits: int, indices: Sequence[int], given: ArrayLike, noise: float
    ) -> State:
        values = np.asarray(given, complex)
        if not np.isfinite(values).all():
            label = bits(indices[int(np.isfinite(values).argmin())], qubits)
            raise InputError(f"the amplitude of |{label}> is NaN or infinite; it must be finite")
        sizes = np.maximum(abs(values.real), abs(values.imag))
        if not sizes.any():
            raise InputError("every amplitude is zero, which is no state")
        kept = np.flatnonzero(sizes > noise * sizes.max())
        check_family(len(kept), MAX_NUMBERS)
        dropped = np.count_nonzero(sizes) - len(kept)
        note = f"Amplitudes below {noise:.1g} of the largest count as zero; there are {dropped}."
        amplitudes = {indices[i]: complex(values[i]) for i in kept.tolist()}
        return cls(qubits, amplitudes, (note,) * bool(dropped), noise=noise)

    def noted(self, *notes: str) -> State:
        """The same state with more remarks."""
        return replace(self, notes=(*self.notes, *notes))

    def normalised(self, any_norm: bool) -> State:
        """The unit vector. A norm that rounding does not explain is refused unless `any_norm`."""
        # Scaled first, so that the norm neither overflows nor underflows.
        scale = max(max(abs(a.real), abs(a.imag)) for a in self.amplitudes.values())
        scaled = {i: complex(a.real / scale, a.imag / scale) for i, a in self.amplitudes.items()}
        length = math.hypot(*map(abs, scaled.values()))
        norm = length * scale
        if abs(norm - 1) > TYPED_NORM and not any_norm:
            raise InputError(
                f"the amplitudes have norm {norm:.6g}, not 1: correct them, "
                "or rescale them with --normalize (normalize=True in Python)"
            )
        note = (f"The amplitudes had norm {norm:.12g} and were normalised.",)
        notes = self.notes + note * (abs(norm - 1) > max(1e-11, self.noise))
        return replace(self, amplitudes={i: a / length for i, a in scaled.items()}, notes=notes)

    def family(self, support: str | Iterable[str] | None) -> tuple[int, ...]:
        """The basis states with an amplitude, together with those of `support`, in order."""
        limit = max(MAX_FAMILY, len(self.amplitudes))
        if isinstance(support, str):
            if support.strip().lower() == "all":
                check_family(1 << self.qubits, limit)
                return tuple(range(1 << self.qubits))
            support = re.findall(r"[^\s,;|>⟩]+", support) or [support]
        extra = {basis_index(label, self.qubits) for label in (() if support is None else support)}
        members = extra | set(self.exact or self.amplitudes)
        check_family(len(members), limit)
        return tuple(sorted(members))

    def real_phase(self) -> complex | None:
        """The global phase by which this unit vector differs from a real one, if there is one."""
        largest = max(self.amplitudes.values(), key=abs)
        for phase in (1, cmath.rect(1, cmath.phase(largest))):
            if all(abs((a / phase).imag) <= self.noise for a in self.amplitudes.values()):
                return phase
        return None

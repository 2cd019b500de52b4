"""The kinds of noise, as Kraus operators on a particle with any number of levels."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from itertools import product

import numpy as np

from drsp_alg.errors import InputError
from drsp_alg.protocol.referee.error_places import located, quoted, unknown
from drsp_alg.protocol.referee.protocol_parts import Particles
from drsp_alg.protocol.referee.recovering.sample_points import Array
from drsp_alg.reading.scope import Scope, parse_expression


def _errors(levels: int, rate: float, shifts: Iterable[int], clocks: Iterable[int]) -> list[Array]:
    """With probability `rate`, one of these X^a Z^b other than the identity, each as likely."""
    identity = np.eye(levels, dtype=complex)
    clock = np.exp(2j * np.pi * np.arange(levels) / levels)
    errors = [np.roll(identity, a, axis=0) * clock**b for a, b in product(shifts, clocks) if a or b]
    return [np.sqrt(1 - rate) * identity, *(np.sqrt(rate / len(errors)) * it for it in errors)]


def _damping(levels: int, rate: float, *, decays: bool) -> list[Array]:
    """With probability `rate`, the environment learns which excited level is occupied."""
    units = np.eye(levels, dtype=complex)
    quiet = np.diag([1, *[np.sqrt(1 - rate)] * (levels - 1)]).astype(complex)
    jumps = [np.outer(units[0 if decays else k], units[k]) for k in range(1, levels)]
    return [quiet, *(np.sqrt(rate) * jump for jump in jumps)]


KINDS: dict[str, Callable[[int, float], list[Array]]] = {
    "bit-flip": lambda d, rate: _errors(d, rate, range(d), [0]),
    "phase-flip": lambda d, rate: _errors(d, rate, [0], range(d)),
    "depolarizing": lambda d, rate: _errors(d, rate, range(d), range(d)),
    "amplitude-damping": lambda d, rate: _damping(d, rate, decays=True),
    "phase-damping": lambda d, rate: _damping(d, rate, decays=False),
}


@dataclass(frozen=True)
class Noise:
    """One kind of noise, acting on each of some particles by itself."""

    kind: str
    rate: float
    on: Particles

    @classmethod
    def parse(cls, text: str, particles: Collection[str]) -> "Noise":
        """From ``KIND=RATE:B,C``.

        >>> Noise.parse("bit-flip=1/5:B,C", "ABC")
        Noise(kind='bit-flip', rate=0.2, on=('B', 'C'))
        """
        with located(f"noise {quoted(text)}"):
            kind, _, rest = (part.strip() for part in text.partition("="))
            written, _, listed = rest.partition(":")
            on = tuple(filter(None, (particle.strip() for particle in listed.split(","))))
            if not written or not on:
                raise InputError("write KIND=RATE:PARTICLES, such as bit-flip=0.1:B,C")
            if kind not in KINDS:
                raise unknown("kind", kind, KINDS)
            for place, particle in enumerate(on):
                if particle not in particles:
                    raise unknown("particle", particle, particles)
                if particle in on[:place]:
                    raise InputError(f"particle {particle} is listed twice")
            rate = parse_expression(written, Scope())
            value = complex("nan") if rate.names else rate.evaluate({})
            if value.imag or not 0 <= value.real <= 1:
                raise InputError("the rate must be a number from 0 to 1")
        return cls(kind, value.real, on)

"""The referee of whole protocols. See docs/referee.md.

A file becomes a `Protocol` (protocol_file). Its states and steps are checked (orthonormality), and
every branch is followed exactly (branches, evolution). For each outcome the receiver either has a
recovery, guessed at random points (pauli_guess, derivation) and proved by an identity (delivery),
or meets an obstacle (obstacles). `hearing` puts these together into a `Ruling`.
"""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace

from drsp_alg.protocol.referee.anatomy import Protocol
from drsp_alg.protocol.referee.chosen_values import Point
from drsp_alg.protocol.referee.hearing import Hearing
from drsp_alg.protocol.referee.noise import Noise
from drsp_alg.protocol.referee.noisy_run import figures
from drsp_alg.protocol.referee.protocol_file import read_protocol
from drsp_alg.protocol.referee.ruling import Ruling
from drsp_alg.protocol.referee.tracking import Track, untracked


def referee(
    path: str | os.PathLike[str],
    *,
    at: str | Mapping[str, object] | None = None,
    noise: str | Iterable[str] = (),
) -> Ruling:
    """The verdict on the protocol in a TOML file, for all allowed values of its symbols.

    With `at`, such as ``"a=0.6,b=0.8"`` or ``{"a": 0.6, "b": 0.8}``, the ruling also has the
    figures at that point, under `noise` such as ``"bit-flip=0.1:B,C"``. A malformed file raises
    `InputError`, and a protocol with no fault but an undecided outcome raises `UndecidedError`.
    """
    protocol = read_protocol(path)
    texts = [noise] if isinstance(noise, str) else noise
    sources = [Noise.parse(text, protocol.levels) for text in texts]
    point = Point(protocol, at or "") if at is not None or sources else None
    return rule_on(protocol, point, sources)


def rule_on(
    protocol: Protocol, point: Point | None, noise: list[Noise], track: Track = untracked
) -> Ruling:
    """The verdict, with the figures at the point if every outcome was decided."""
    ruling = Hearing(protocol, track).rule()
    if point is None or not ruling.is_complete:
        return ruling
    return replace(ruling, at=figures(protocol, ruling.outcomes, point, noise))

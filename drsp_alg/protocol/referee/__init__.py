"""The referee of whole protocols. See docs/referee.md.

A run has four stages, and `fault_finder` leads the middle two.

1. `loading` turns the file into a `Protocol`, whose pieces are in `protocol_parts`.
2. `orthonormality` checks the states, bases and operations; `basis_advice` explains a bad one.
3. `branches` walks through every sequence of outcomes, on the states of `exact_states`. For each,
   `recovering` gives a recovery with its proof, or a proof that there is none. The author's table
   and success probability are held against these, and the result is a `Ruling` (`ruling`).
4. `numerics` adds the figures at a point and under noise, by the same walk in floating point.

All stages draw on `sparse_kets` for linear algebra, `named_gates`, `phrases` to spell values,
`error_places` to word errors, and `progress_hook`.
"""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace

from drsp_alg.protocol.referee.fault_finder import FaultFinder
from drsp_alg.protocol.referee.loading.protocol_file import read_protocol
from drsp_alg.protocol.referee.numerics.chosen_point import Point
from drsp_alg.protocol.referee.numerics.fidelity import figures
from drsp_alg.protocol.referee.numerics.noise_kinds import Noise
from drsp_alg.protocol.referee.progress_hook import Track, untracked
from drsp_alg.protocol.referee.protocol_parts import Protocol
from drsp_alg.protocol.referee.ruling import Ruling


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
    ruling = FaultFinder(protocol, track).rule()
    if point is None or not ruling.is_complete:
        return ruling
    return replace(ruling, at=figures(protocol, ruling.outcomes, point, noise))

"""How long z3 may think. A verdict is worth a wait; a hint or a repair is worth much less."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic

_IN_A_HURRY_SECONDS = 3.0
_seconds_left: ContextVar[float | None] = ContextVar("seconds_left", default=None)


@contextmanager
def in_a_hurry() -> Iterator[None]:
    """All the questions in this block share a few seconds. Those that get none are undecided."""
    token = _seconds_left.set(_IN_A_HURRY_SECONDS)
    try:
        yield
    finally:
        _seconds_left.reset(token)


@contextmanager
def thinking(seconds: float) -> Iterator[float]:
    """The time for one question that would like this much. In a hurry, half of what is left."""
    left, start = _seconds_left.get(), monotonic()
    yield seconds if left is None else min(seconds, left / 2)
    if left is not None:
        _seconds_left.set(max(left - (monotonic() - start), 0))

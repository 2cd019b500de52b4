"""Error messages that name their place in the file, and the nearest valid name."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import SequenceMatcher

from drsp_alg.errors import InputError

_LONGEST_QUOTE = 60


def quoted(value: object) -> str:
    """A value as a message shows it, cut short if it is long."""
    text = value if isinstance(value, str) else repr(value)
    if len(text) > _LONGEST_QUOTE:
        text = text[: _LONGEST_QUOTE - 3] + "..."
    return '"' + "".join(c if c.isprintable() else " " for c in text) + '"'


def unknown(kind: str, name: str, valid: Iterable[str]) -> InputError:
    """The complaint about a name that is not valid, with the nearest one that is.

    >>> str(unknown("key", "mesure", ["apply", "measure"]))
    'unknown key "mesure"; the nearest is "measure"'
    """

    def likeness(other: str) -> float:
        return SequenceMatcher(None, name[:_LONGEST_QUOTE].lower(), other.lower()).ratio()

    nearest = max(valid, key=likeness, default=None)
    hint = "there are none" if nearest is None else f"the nearest is {quoted(nearest)}"
    return InputError(f"unknown {kind} {quoted(name)}; {hint}")


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` before the message of any complaint."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None

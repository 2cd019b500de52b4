"""Progress on standard error, for the stages of a run that turn out to be long."""

import sys
from collections.abc import Iterator, Sequence
from time import monotonic
from typing import TypeVar

Item = TypeVar("Item")

_SECONDS_BEFORE_BAR = 0.5
_SECONDS_BETWEEN_LINES = 5


def tracked(items: Sequence[Item], description: str, /) -> Iterator[Item]:
    """The items in turn. A terminal gets a bar, and a log gets a line now and then."""
    since = monotonic()
    is_terminal = sys.stderr.isatty()
    for done, item in enumerate(items):
        waited = monotonic() - since
        if is_terminal and waited > _SECONDS_BEFORE_BAR:
            yield from _under_bar(items, done, description)
            return
        if waited > _SECONDS_BETWEEN_LINES:
            print(f"{description}: {done} of {len(items)}", file=sys.stderr)
            since = monotonic()
        yield item


def _under_bar(items: Sequence[Item], done: int, description: str) -> Iterator[Item]:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress

    columns = BarColumn(), MofNCompleteColumn(), description
    console = Console(stderr=True)
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as progress:
        task = progress.add_task("", total=len(items), completed=done)
        for item in items[done:]:
            yield item
            progress.advance(task)

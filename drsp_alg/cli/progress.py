"""Progress on standard error for long runs, and the options that ``verify`` and ``hunt`` share."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from time import monotonic
from typing import TypeVar

import click

T = TypeVar("T")

_MOST_JOBS = 64
_SECONDS_BEFORE_BAR = 0.5
_SECONDS_BETWEEN_LINES = 5
_SECONDS_BETWEEN_DRAWINGS = 0.1

ids_argument = click.argument("ids", nargs=-1, metavar="[ID...]")
jobs_option = click.option(
    "--jobs",
    type=click.IntRange(1, _MOST_JOBS),
    metavar="J",
    help="Processes to use. Default: one for each core, up to 8.",
)


def collected(finishing: Iterable[tuple[str, T]], total: int) -> dict[str, T]:
    """All the named answers, gathered under a progress bar if standard error is a terminal."""
    answers = {}
    with _bar(total) as show:
        for name, answer in finishing:
            answers[name] = answer
            show(len(answers), name)
    return answers


def tracked(items: Sequence[T], description: str, /) -> Iterator[T]:
    """The items in turn. If they take long, a terminal gets a bar and a log an occasional line."""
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


def _under_bar(items: Sequence[T], start: int, description: str) -> Iterator[T]:
    next_drawing = 0.0
    with _bar(len(items)) as show:
        for done in range(start, len(items)):
            if monotonic() >= next_drawing:
                show(done, description)
                next_drawing = monotonic() + _SECONDS_BETWEEN_DRAWINGS
            yield items[done]


@contextmanager
def _bar(total: int) -> Iterator[Callable[[int, str], None]]:
    """A function that shows how many are done, and a few words. Only a terminal gets them."""
    if not sys.stderr.isatty():  # Under FORCE_COLOR, Rich would take a pipe for a terminal.
        yield lambda done, words: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress

    console = Console(stderr=True)
    progress = Progress(
        BarColumn(),
        MofNCompleteColumn(),
        "{task.description}",
        console=console,
        transient=True,
        auto_refresh=False,  # its thread would not survive the fork of a worker
        redirect_stdout=False,
        redirect_stderr=False,
    )
    task = progress.add_task("", total=total)
    with progress:
        console.show_cursor()  # Ctrl-C ends the process outright, and would leave it hidden
        yield lambda done, words: progress.update(
            task, completed=done, description=words, refresh=True
        )

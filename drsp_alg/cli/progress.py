"""What ``verify`` and ``hunt`` share: their IDs, their number of workers and their progress bar."""

from collections.abc import Iterable
from typing import TypeVar

import click

T = TypeVar("T")

_MOST_JOBS = 64

ids_argument = click.argument("ids", nargs=-1, metavar="[ID...]")
jobs_option = click.option(
    "--jobs",
    type=click.IntRange(1, _MOST_JOBS),
    metavar="J",
    help="Processes to use. Default: one for each core, up to 8.",
)


def collected(finishing: Iterable[tuple[str, T]], total: int) -> dict[str, T]:
    """All the named answers, gathered under a progress bar if standard error is a terminal."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress

    console = Console(stderr=True)
    if not console.is_terminal:
        return dict(finishing)
    answers = {}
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
        for name, answer in finishing:
            answers[name] = answer
            progress.update(task, advance=1, description=name, refresh=True)
    return answers

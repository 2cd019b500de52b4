"""What the commands share in printing."""

import io
import json
import shutil
import sys
import textwrap
from collections.abc import Callable, Mapping
from pathlib import Path

import click

Decorator = Callable[[Callable[..., bool]], Callable[..., bool]]

json_option = click.option("--json", is_flag=True, help="Print one JSON object and nothing else.")


def output_option(name: str, description: str) -> Decorator:
    """An option that names a file to write."""
    return click.option(name, type=click.Path(path_type=Path), metavar="OUT", help=description)


def format_option(*styles: str) -> Decorator:
    """``--format``, passed on as `style`."""
    choices = click.Choice(["text", *styles])
    return click.option("--format", "style", type=choices, default="text", help="How a yes prints.")


def print_json(answer: Mapping[str, object]) -> None:
    """The whole of standard output under ``--json``."""
    print(json.dumps(answer, allow_nan=False))


def print_as_file() -> None:
    """What follows is data. Sent to a file or a pipe, it is UTF-8 whatever the locale."""
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")


def width() -> int:
    """The width for prose: the terminal's, at most 100; 80 in a pipe."""
    return min(shutil.get_terminal_size().columns, 100)


def say(
    text: str = "", *, indent: int = 0, hang: int = 0, prefix: str = "", aside: bool = False
) -> None:
    """Print a wrapped paragraph; an aside goes to standard error."""
    wrapped = textwrap.fill(
        text,
        max(width(), 40),
        initial_indent=prefix + " " * indent,
        subsequent_indent=prefix + " " * (indent + hang),
        break_long_words=False,
        break_on_hyphens=False,
    )
    print(wrapped, file=sys.stderr if aside else sys.stdout)


def counted(count: int, noun: str, plural: str = "") -> str:
    """A number with its noun, such as ``1 step`` or ``3 parties``."""
    return f"{count} {noun if count == 1 else plural or noun + 's'}"

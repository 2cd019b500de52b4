"""The ``drsp`` command. Exit 0: yes. 1: no. 2: bad input. 3: a fault of ours."""

import io
import sys
from collections.abc import Sequence
from importlib import import_module

import click

from drsp_alg import __version__
from drsp_alg.cli.endings import INTERRUPTED, end_on_interrupt, report
from drsp_alg.errors import InputError

COMMANDS = ("verify", "hunt", "solve", "reduce", "certificate", "check", "prepare", "referee")


class _Commands(click.Group):
    """Imports only the command that runs: start-up is most of the time of a small job."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"drsp_alg.cli.{cmd_name}").command if cmd_name in COMMANDS else None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message="drsp %(version)s")
def _drsp() -> None:
    """Verify arXiv:2309.14363, referee a matrix or a protocol, or prepare a state remotely.

    Exit 0 means yes, 1 means no, 2 means bad or unsupported input.
    """


def _dispatch(arguments: list[str]) -> int:
    """Click's own main loop would turn a closed pipe into exit 1, which here means "no"."""
    try:
        with _drsp.make_context("drsp", arguments) as context:
            return 0 if _drsp.invoke(context) else 1
    except click.exceptions.Exit as stop:
        return stop.exit_code


def run(arguments: Sequence[str]) -> int:
    """Run one command and return its exit code."""
    try:
        if sys.stdout is None:
            raise InputError("cannot write the output: standard output is closed")
        code = _dispatch(list(arguments) or ["--help"])
        sys.stdout.flush()
    except KeyboardInterrupt:
        return INTERRUPTED
    except BaseException as error:  # a panic in Rust, or a library's SystemExit, would exit 1
        return report(error)
    return code


def main() -> None:
    """The console script."""
    end_on_interrupt()
    if sys.stderr is None:  # `print` would take standard output in its place
        sys.stderr = io.StringIO()
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    sys.exit(run(sys.argv[1:]))

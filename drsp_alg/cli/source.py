"""The reader's flags, shared by every command that takes a matrix."""

import functools
from collections.abc import Callable
from dataclasses import fields
from typing import Any

import click

from drsp_alg.reading import Found, Reading, ReadOptions, read_all, read_file
from drsp_alg.reading.options import parse_shape

__all__ = ["Found", "ReadOptions", "Reading", "load", "load_all", "reads_matrix", "table_option"]


table_option = click.option("--table", is_flag=True, help="FILE is a multiplication table.")

_FLAGS = {
    "--zero": ("symbol|number", "What 0 is in a table of integers."),
    "--numbers": (None, "Integers are numbers, not names of symbols."),
    "--header/--no-header": (None, "Is the first row a header?"),
    "--labels/--no-labels": (None, "Does the first column hold row labels?"),
    "--shape": ("RxC", "Rows and columns of a flat list of entries."),
    "--real": ("NAMES", "Symbols that stay real beside conjugates: a,b."),
    "--imaginary": ("i|j|I|none", "The letter for the imaginary unit."),
    "--encoding": ("NAME", "The encoding, if not Unicode: cp1252."),
    "--pick": ("K", "Which of several matrices in the file, from 0."),
}


def reads_matrix(command: Callable[..., bool]) -> Callable[..., bool]:
    """Add the reader's flags to a command, which receives them as ``reader: ReadOptions``."""

    @functools.wraps(command)
    def with_flags(**arguments: Any) -> bool:
        flags = {field.name: arguments.pop(field.name) for field in fields(ReadOptions)}
        flags["numbers"] = flags["numbers"] or None
        if flags["shape"] is not None:
            flags["shape"] = parse_shape(flags["shape"])
        if flags["real"] is not None:
            flags["real"] = tuple(flags["real"].replace(",", " ").split())
        if flags["pick"] is not None:
            flags["pick"] = click.INT.convert(flags["pick"], None, None)
        return command(**arguments, reader=ReadOptions(**flags))

    for name, (metavar, text) in reversed(_FLAGS.items()):
        click.option(name, metavar=metavar, is_flag=not metavar, default=None, help=text)(
            with_flags
        )
    return with_flags


def load(file: str, reader: ReadOptions, *, as_table: bool = False) -> Reading:
    """Read FILE, or standard input for ``-``. A product must be bilinear."""
    reading = read_file(file, reader, as_table=as_table)
    reading.refuse_faults()
    return reading


def load_all(file: str, reader: ReadOptions, *, as_table: bool = False) -> list[Found]:
    """Every matrix in FILE, in the order that ``--pick`` counts them."""
    return read_all(file, reader, as_table=as_table)

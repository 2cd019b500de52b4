"""The macros that a LaTeX text defines, and their expansion."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from pylatexenc.latexwalker import LatexWalker, LatexWalkerError

from drsp_alg.errors import InputError
from drsp_alg.reading.stages import Cell, Source, Span

MAX_PASSES = 16
MAX_CALLS = 2**16
MAX_GROWTH = 2**22

_DEFINITION = re.compile(
    r"\\(?:(?:re)?newcommand|providecommand|DeclareMathOperator|DeclareRobustCommand)\*?\s*+"
    r"\{?\s*+(?P<command>\\[A-Za-z]++)\s*+\}?\s*+(?:\[(?P<count>\d)\]\s*+(?:\[(?P<default>.*?)\])?)?"
    r"|\\[gex]?def\s*+(?P<plain>\\[A-Za-z]++)\s*+(?P<parameters>(?:#\d)*+)(?=\s*+\{)"
    r"|\\\w+DocumentCommand\s*+\{?(?P<xparse>\\[A-Za-z]++)\}?\s*+\{(?P<mandatory>[m ]*+)\}"
    r"|\\let\s*+(?P<alias>\\[A-Za-z]++)\s*+=?"
)
_COMMAND = re.compile(r"\\(?:[A-Za-z]++|.)")
_OPTION = re.compile(r"\s*+\[([^\]]{0,400})\]")
# Authors define these for their looks, and mean what everyone does.
_STANDARD = {"\\ket", "\\Ket", "\\bra", "\\conj", "\\Re", "\\Im"}


class Macro(NamedTuple):
    """A command, its number of arguments, the default of the first, and what it stands for."""

    command: str
    arity: int
    default: str | None
    body: str
    definition: Cell


def _argument(walker: LatexWalker, position: int) -> tuple[Span, int]:
    """Where one token or the inside of one group is, and the position after it."""
    first = token = walker.get_token(position, environments=False)
    depth = int(token.tok == "brace_open")
    while depth:
        token = walker.get_token(token.pos + token.len, environments=False)
        depth += (token.tok == "brace_open") - (token.tok == "brace_close")
    end = token.pos + token.len
    brace = first.tok == "brace_open"
    return Span(first.pos + brace, end - brace), end


def find_macros(source: Source) -> list[Macro]:
    """The definitions in `source`, in order."""
    walker = LatexWalker(source.text)
    macros: list[Macro] = []
    for match in _DEFINITION.finditer(source.text):
        if macros and match.start() < macros[-1].definition.end:
            continue
        try:
            body, end = _argument(walker, match.end())
        except LatexWalkerError:
            raise Cell(source, *match.span()).fault("this macro's definition never ends") from None
        command = match["command"] or match["plain"] or match["xparse"] or match["alias"]
        parameters = re.findall("[#m]", match["parameters"] or match["mandatory"] or "")
        count = int(match["count"] or len(parameters))
        definition = Cell(source, match.start(), end)
        macros.append(
            Macro(command, count, match["default"], source.text[slice(*body)], definition)
        )
    return macros


def _call(walker: LatexWalker, macro: Macro, command: Span) -> list[tuple[Span, str]]:
    """The edits that expand one call. Arguments stay in place where they can, for repairs."""
    arguments: list[Span | str] = []
    start, position = command
    if macro.default is not None:
        option = _OPTION.match(walker.s, position)
        arguments.append(option[1] if option else macro.default)
        position = option.end() if option else position
    while len(arguments) < macro.arity:
        argument, position = _argument(walker, position)
        arguments.append(argument)
    values = {f"#{k + 1}": argument for k, argument in enumerate(arguments)}
    edits, text = [], " "  # The spaces keep a letter from running into a command before it.
    for piece in re.split(r"(#\d)", macro.body):
        value = values.get(piece)
        if isinstance(value, Span) and start < value.start <= value.end < position:
            edits.append((Span(start, value.start), text + " "))
            start, text = value.end, " "
        elif value is not None:
            text += f" {walker.s[slice(*value)] if isinstance(value, Span) else value} "
        else:
            text += piece
    return [*edits, (Span(start, position), text + " ")]


def _calls(source: Source, macros: dict[str, list[Macro]]) -> Iterator[list[tuple[Span, str]]]:
    walker = LatexWalker(source.text)
    done = growth = 0
    for match in _COMMAND.finditer(source.text):
        if match.start() < done or match[0] not in macros:
            continue
        versions = macros[match[0]]
        place = source.locate(Span(*match.span()))
        earlier = bisect_left(versions, place, key=lambda macro: macro.definition.span)
        try:
            edits = _call(walker, versions[max(0, earlier - 1)], Span(*match.span()))
        except LatexWalkerError:
            return
        done = edits[-1][0].end
        growth += sum(len(text) for _, text in edits)
        if growth > MAX_GROWTH:
            raise InputError(f"the macros expand past the limit of {MAX_GROWTH} characters")
        yield edits


def expanded(source: Source, macros: list[Macro]) -> Source:
    """`source` without the definitions, and with the calls replaced, but for endless ones."""
    by_command: dict[str, list[Macro]] = {}
    for macro in macros:
        if macro.command not in (*_STANDARD, *_COMMAND.findall(macro.body)):
            by_command.setdefault(macro.command, []).append(macro)
    source = source.blanked(Span(macro.definition.start, macro.definition.end) for macro in macros)
    count = 0
    for _ in range(MAX_PASSES):
        calls = list(islice(_calls(source, by_command), MAX_CALLS + 1 - count))
        count += len(calls)
        if count > MAX_CALLS:
            raise InputError(f"the macros are called more often than the limit of {MAX_CALLS}")
        if not calls:
            break
        source = source.rewritten(edit for edits in calls for edit in edits)
    return source


def called(macros: list[Macro], text: str) -> list[Macro]:
    """The macros that `text` calls, itself or through others."""
    commands = set(_COMMAND.findall(text))
    for _ in range(MAX_PASSES):
        bodies = " ".join(macro.body for macro in macros if macro.command in commands)
        commands.update(_COMMAND.findall(bodies))
    return [macro for macro in macros if macro.command in commands - _STANDARD]

"""The author's recovery table, from the protocol itself or from a file beside it."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from drsp_alg.errors import InputError
from drsp_alg.protocol.referee.error_places import located, quoted
from drsp_alg.protocol.referee.loading.outcome_keys import DASHES, OutcomeKeys, plain
from drsp_alg.protocol.referee.loading.toml_keys import unicode_only
from drsp_alg.protocol.referee.protocol_parts import Digits, Operation, Particles, Row, Target
from drsp_alg.reading.raw_table import read_cells

_SPAN = re.compile(
    r"(?s)\\multi(?:column\{(?P<columns>[0-9]{1,2})\}|row(?:\[\w\])?\{-?[0-9.]+\})"
    r"(?:\{[^{}]*\}|\*)\{(?P<content>.*)\}"
)
_FAILS = re.compile(rf"(?i)fail(?:s|ed|ure)?|{DASHES}")
_COUNTER_HEADING = re.compile(r"(?i)no\.|\\?#|case|row")
_RECOVERY_HEADING = re.compile(r"(?i:recover|correct|unitar|operat|transform)|^U(?![a-z])")


ReadOperation = Callable[[object, Particles], Operation]


class _Entry(NamedTuple):
    place: str
    key: str
    value: object


def read_table(
    written: object,
    target: Target,
    keys: OutcomeKeys,
    read_operation: ReadOperation,
) -> dict[Digits, Row]:
    """The rows by their keys. `written` is a TOML table, or the path of a file."""
    place = f"{target.place}.recovery"
    if isinstance(written, Path):
        with located(place):
            entries = list(_in_file(written, target.state.on, keys, read_operation))
    elif isinstance(written, dict):
        entries = [_Entry(f"{place}.{quoted(key)}", key, it) for key, it in written.items()]
    else:
        raise InputError(f'{place}: expected a table, {{ "0" = "I", ... }}, or the name of a file')
    rows: dict[Digits, Row] = {}
    for entry in entries:
        with located(entry.place):
            key = keys.key(entry.key)
            if key in rows:
                raise InputError(f"this outcome already has a row, at {rows[key].place}")
            text = entry.value if isinstance(entry.value, str) else str(entry.value)
            fails = _FAILS.fullmatch(plain(text))
            operation = None if fails else read_operation(entry.value, target.state.on)
            rows[key] = Row(entry.place, text.strip("$ "), operation)
    return rows


def _in_file(
    path: Path, on: Particles, keys: OutcomeKeys, read_operation: ReadOperation
) -> Iterator[_Entry]:
    lines = _lines(path)
    is_row = partial(_is_row, on=on, keys=keys, read_operation=read_operation)
    start = next((k for k, (_, cells) in enumerate(lines) if is_row(cells)), None)
    if start is None:
        raise InputError(
            f"{path.name} has no row that begins with outcomes, as numbers from 0, and ends "
            "with a recovery"
        )
    headings = [cells for _, cells in lines[:start]]
    widest = max(reversed(headings), key=lambda cells: sum(map(bool, cells)), default=[])
    heading = [plain(cell) for cell in widest]
    for block in _blocks(heading):
        above: list[str] = []
        for line, cells in lines[start:]:
            if cells in headings or not any(cells[block]):
                continue
            place = f"{path.name}, line {line}"
            with located(place):
                labels, value = _columns(cells[block], heading[block], on, keys)
            # An outcome that spans several rows is written in the first of them only.
            blank = next((k for k, label in enumerate(labels) if label), 0)
            above = above[:blank] + labels[blank:]
            yield _Entry(place, " ".join(above), value)


def _lines(path: Path) -> list[tuple[int, list[str]]]:
    """The bare cells of each line, without the lines and the columns that are empty."""
    with unicode_only():
        lines = [
            (line, [it for cell in cells for it in _bare(cell)]) for line, cells in read_cells(path)
        ]
    used = {k for _, cells in lines for k, cell in enumerate(cells) if cell}
    return [
        (line, [cell for k, cell in enumerate(cells) if k in used])
        for line, cells in lines
        if any(cells)
    ]


def _bare(cell: str) -> list[str]:
    """A cell without its quotes or its spanning, once for each column that it takes up."""
    text, columns = cell.strip(), 1
    if len(text) > 1 and text[0] == text[-1] == '"':
        text = text[1:-1].replace('""', '"').strip()
    while span := _SPAN.fullmatch(text):
        text, columns = span["content"].strip(), int(span["columns"] or columns)
    return [text, *[""] * (columns - 1)]


def _is_row(
    cells: Sequence[str], on: Particles, keys: OutcomeKeys, read_operation: ReadOperation
) -> bool:
    """A line with an outcome or a recovery is no heading, so a damaged row is never passed over."""
    filled = [cell for cell in cells if cell]
    if len(filled) < 2:
        return False
    if any(re.search("[0-9|]", keys.words(cell) or "") for cell in filled):
        return True
    try:
        return bool(read_operation(filled[-1], on))
    except InputError:
        return False


def _blocks(heading: Sequence[str]) -> list[slice]:
    """A long table is often set as several side by side, each under the same headings."""
    for width in range(2, len(heading)):
        if list(heading[:width]) * (len(heading) // width) == heading:
            return [slice(k, k + width) for k in range(0, len(heading), width)]
    return [slice(None)]


def _columns(
    cells: Sequence[str], heading: list[str], on: Particles, keys: OutcomeKeys
) -> tuple[list[str], str]:
    """The outcomes and the recovery in one row. Headings choose the columns where they can."""
    recovery = _recovery_columns(heading, on, keys.receiver)
    if not recovery:
        recovery = [max(1, *(k for k, cell in enumerate(cells) if cell))]
    if recovery[-1] >= len(cells) or not all(cells[k] for k in recovery):
        raise InputError('the row has no recovery; write "fail" for an outcome that has none')
    value = " ⊗ ".join(cells[k] for k in recovery)
    if columns := _outcome_columns(heading[: len(cells)], recovery, keys):
        named = []
        for name, k in columns.items():
            label = keys.words(cells[k])
            if label is None:
                raise InputError(f"the outcomes {', '.join(keys.names)} must be numbers, from 0")
            named.append(f"{name}={label}" if re.fullmatch(r"[0-9]+|\|[^|]*>", label) else label)
        return named, value
    leading = []
    for cell, title in zip(cells[: recovery[0]], [*heading, *[""] * len(cells)], strict=False):
        if _COUNTER_HEADING.fullmatch(title) and recovery[0] > len(keys.names):
            continue
        if (label := keys.words(cell)) is None or re.search("(?i)probab", title):
            break
        leading.append(label)
    if not any(leading):
        raise InputError(f"the row must begin with its outcomes, and has {quoted(cells[0])}")
    return leading, value


def _outcome_columns(
    heading: Sequence[str], recovery: Sequence[int], keys: OutcomeKeys
) -> dict[str, int]:
    """The column of each outcome, from left to right; none unless the headings name them all."""
    if set(keys.names) <= set(heading):
        return {name: heading.index(name) for name in sorted(keys.names, key=heading.index)}
    columns: dict[str, int] = {}
    for k, title in enumerate(heading):
        if (
            k not in recovery
            and not _RECOVERY_HEADING.search(title)
            and (name := keys.under(title))
        ):
            columns.setdefault(name, k)
    return columns if len(columns) == len(keys.names) else {}


def _recovery_columns(heading: Sequence[str], on: Particles, receiver: str) -> list[int]:
    """The one column of recoveries, or one for each particle; none if no heading says."""
    found = [k for k, title in enumerate(heading) if _RECOVERY_HEADING.search(title)]
    if len(found) <= 1:
        # Under bare names, a receiver who also measures heads two columns: the outcome comes first.
        return found or [k for k, title in enumerate(heading) if title == receiver][1:2]
    named = {
        k: tuple(it for it in re.split(r"[\s,()]+|^U_", heading[k]) if it in on) for k in found
    }
    for groups in [on], [(particle,) for particle in on]:
        columns = [[k for k in found if named[k] == group] for group in groups]
        if all(len(matches) == 1 for matches in columns):
            return [matches[0] for matches in columns]
    own = [k for k in found if receiver.lower() in re.findall(r"\w+", heading[k].lower())]
    if len(own) == 1:
        return own
    raise InputError(f'several columns hold recoveries: head one "recovery on {", ".join(on)}"')

"""JSON objects that hold a matrix."""

import json
import re
from dataclasses import replace

from drsp_alg.errors import InputError
from drsp_alg.reading.brackets import find_brackets
from drsp_alg.reading.cells import Layout
from drsp_alg.reading.source import MAX_DEPTH, blank, clean, quote

_START = re.compile(r'\s*+(?:\[\s*+)?\{\s*+"[^"\n]{0,200}"\s*+:')
_MAX_CHARACTERS = 2**27


def _unique_keys(pairs: list[tuple[str, object]]) -> dict[str, object]:
    if len(fields := dict(pairs)) < len(pairs):
        raise InputError("a JSON object has the same key twice")
    return fields


def _is_row(value: object) -> bool:
    return isinstance(value, list) and not any(isinstance(cell, list | dict) for cell in value)


def _matrices(value: object, path: str, depth: int = 0) -> list[tuple[str, object]]:
    """Each table inside `value`, with the keys that lead to it."""
    if depth > MAX_DEPTH:
        raise InputError(f"the JSON is nested deeper than the limit of {MAX_DEPTH}")
    if isinstance(value, dict):
        if "matrix" in value or "refutation" in value:
            value = {"matrix": value.get("matrix")}
        return [
            found
            for name, item in value.items()
            for found in _matrices(item, f"{path}.{name}", depth + 1)
        ]
    if not isinstance(value, list) or not value:
        return []
    if all(map(_is_row, value)):
        return [(path, value)]
    if all(isinstance(row, dict) and _is_row(list(row.values())) for row in value):
        if any(row.keys() != value[0].keys() for row in value):
            raise InputError("the JSON records do not all have the same keys")
        return [(path, [[row[name] for name in value[0]] for row in value])]
    return [found for item in value for found in _matrices(item, path, depth + 1)]


def _alone(text: str, path: str, rows: object) -> str:
    """The list of rows, at its place in `text` where it has one."""
    name = re.escape(json.dumps(path.rpartition(".")[2]))
    keys = list(re.finditer(rf"{name}\s*+:\s*+(?=\[\s*+\[)", text))
    if len(keys) != 1:
        return clean(json.dumps(rows, ensure_ascii=False))
    start = keys[0].end()
    end = re.compile(r"\]\s*+\](?=\s*+[,}])").search(text, start)
    return clean(blank(text[:start], r".+") + text[start : end.end() if end else None])


def find_object(text: str) -> Layout | None:
    """The rows under the key "matrix", or else the only list of rows or of records."""
    if not _START.match(text):
        return None
    if len(text) > _MAX_CHARACTERS:
        raise InputError("a JSON object may be at most 128 MiB: give the list of rows alone")
    shared: dict[str, str] = {}
    try:
        # Numbers keep their spelling: -0 is not 0.
        value = json.loads(
            text,
            parse_int=lambda number: shared.setdefault(number, number),
            parse_float=str,
            object_pairs_hook=_unique_keys,
        )
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: not valid JSON: {error.msg}") from None
    except RecursionError:
        raise InputError(f"the JSON is nested deeper than the limit of {MAX_DEPTH}") from None
    found = _matrices(value, "")
    if len(found) > 1:
        keys = " and ".join(quote(path[1:]) for path, _ in found[:2])
        raise InputError(f'the JSON holds several tables, {keys}: name one of them "matrix"')
    layout = find_brackets(_alone(text, *found[0])) if found else None
    if layout is None:
        raise InputError('the JSON holds no list of rows, under "matrix" or any other key')
    note = (
        f"the rows are those under {quote(found[0][0][1:])}" if found[0][0] else "one record a row"
    )
    return replace(layout, notation="JSON", notes=[note])

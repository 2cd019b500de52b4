"""JSON objects that hold a matrix, and Jupyter notebooks."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from drsp_alg.errors import InputError
from drsp_alg.reading.sites.literals import find_literals
from drsp_alg.reading.stages import Cell, Grid, Page, Site, Source, Span, quote
from drsp_alg.reading.text.brackets import MAX_DEPTH
from drsp_alg.reading.text.document import Document

MAX_CHARACTERS = 2**27

_GAP = re.compile(r"[\s,:\ufeff]*+")
_ESCAPE = re.compile(r"(?:\\u[0-9a-fA-F]{4})++|\\.")
_TOO_DEEP = f"the JSON is nested deeper than the limit of {MAX_DEPTH}"


def _unique_keys(pairs: list[tuple[str, object]]) -> dict[str, object]:
    if len(fields := dict(pairs)) < len(pairs):
        raise InputError("a JSON object has the same key twice")
    return fields


# Only the places of numbers matter here, so they are not worked out.
_DECODER = json.JSONDecoder(parse_int=len, parse_float=len, object_pairs_hook=_unique_keys)


class _Node(NamedTuple):
    """A JSON value, and where it is written."""

    value: Any
    cell: Cell

    @classmethod
    def at(cls, source: Source, position: int) -> "_Node":
        start = _GAP.match(source.text, position).end()  # type: ignore[union-attr]
        value, end = _DECODER.raw_decode(source.text, start)
        return cls(value, Cell(source, start, end))

    def items(self) -> list["_Node"]:
        """The items of a list, or the keys and values of an object in turn."""
        nodes, position = [], self.cell.start + 1
        for _ in range(len(self.value) * (1 + isinstance(self.value, dict))):
            nodes.append(_Node.at(self.cell.source, position))
            position = nodes[-1].cell.end
        return nodes

    def fields(self) -> dict[str, "_Node"]:
        items = self.items() if isinstance(self.value, dict) else []
        return {key.value: value for key, value in zip(items[::2], items[1::2], strict=True)}


def _is_row(value: object) -> bool:
    return isinstance(value, list) and not any(isinstance(cell, list | dict) for cell in value)


def _records(node: _Node) -> Site:
    records = [record.fields() for record in node.items()]
    if any(record.keys() != records[0].keys() for record in records) or not records[0]:
        raise InputError("the JSON records do not all have the same keys")
    grid = Grid.of([[record[name].cell for name in records[0]] for record in records])
    return Site("JSON", (node.cell,), grid, notes=("one record a row",))


def _sites(node: _Node, path: str, depth: int = 0) -> Iterator[Site]:
    """Each list or table inside `node`. A key "matrix" leaves no doubt which is meant."""
    value = node.value
    if depth > MAX_DEPTH:
        raise InputError(_TOO_DEEP)
    if isinstance(value, dict):
        is_ours = "matrix" in value or "refutation" in value
        for name, item in node.fields().items():
            if name == "matrix" or not is_ours:
                yield from _sites(item, f"{path}.{name}", depth + 1)
    elif not isinstance(value, list) or not value:
        return
    elif _is_row(value) or all(map(_is_row, value)):
        alone = Document.bare(node.cell.source.only([Span(node.cell.start, node.cell.end)]))
        for site in find_literals(alone)[:1]:
            note = f"the rows are those under {quote(path[1:])}"
            key = node.cell.source.text.rfind(
                '"', 0, node.cell.source.text.rfind('"', 0, node.cell.start)
            )
            whole = node.cell._replace(start=key) if path and depth == 1 else node.cell
            yield replace(site, notation="JSON", parts=(whole,), notes=(note,))
    elif all(isinstance(row, dict) and _is_row(list(row.values())) for row in value):
        yield _records(node)
    else:
        for item in node.items():
            yield from _sites(item, path, depth + 1)


def _text_of(blocks: list[_Node]) -> Page:
    """A page of these strings, or lists of strings, one after another."""
    source = blocks[0].cell.source
    edits, done = [], 0
    for block in blocks:
        for index, string in enumerate(block.items() if isinstance(block.value, list) else [block]):
            _, start, end = string.cell
            edits.append((Span(done, start + 1), "" if index or not done else "\n\n"))
            escapes = _ESCAPE.finditer(source.text, start, end)
            edits += [(Span(*it.span()), json.loads(f'"{it[0]}"')) for it in escapes]
            done = end - 1
    return Page(source.rewritten([*edits, (Span(done, len(source.text)), "")]))


def _is_text(node: _Node) -> bool:
    strings = node.value if isinstance(node.value, list) else [node.value]
    return bool(strings) and all(isinstance(string, str) for string in strings)


def _shown(output: _Node) -> _Node | None:
    """One form of an output: plain text if that has brackets, or else what is typeset."""
    fields = output.fields()
    forms = fields["data"].fields() if "data" in fields else {"text/plain": fields.get("text")}
    texts = {kind: form for kind, form in forms.items() if form and _is_text(form)}
    plain = texts.get("text/plain")
    return plain if plain and "[" in "".join(plain.value) else texts.get("text/latex", plain)


def _notebook(cells: _Node) -> list[Page]:
    """All the code is one page, so that a cell sees what those before it define."""
    sources: dict[bool, list[_Node]] = {True: [], False: []}
    outputs = []
    for cell in (it.fields() for it in cells.items()):
        if "source" in cell and "cell_type" in cell and _is_text(cell["source"]):
            sources[cell["cell_type"].value == "code"].append(cell["source"])
        if "outputs" in cell and isinstance(cell["outputs"].value, list):
            outputs += [[shown] for it in cell["outputs"].items() if (shown := _shown(it))]
    return [_text_of(blocks) for blocks in (*sources.values(), *outputs) if blocks]


def json_pages(source: Source) -> list[Page]:
    """The pages of a notebook, or one page with the lists of any other object."""
    if len(source.text) > MAX_CHARACTERS:
        raise InputError("a JSON object may be at most 128 MiB: give the list of rows alone")
    try:
        root = _Node.at(source, 0)
        if source.text[root.cell.end :].strip():
            raise json.JSONDecodeError("Extra data", source.text, root.cell.end)
        cells = root.value.get("cells") if isinstance(root.value, dict) else None
        if isinstance(cells, list) and any(isinstance(c, dict) and "cell_type" in c for c in cells):
            return _notebook(root.fields()["cells"])
        sites = tuple(_sites(root, ""))
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: not valid JSON: {error.msg}") from None
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    if not sites:
        raise InputError('the JSON holds no list of rows, under "matrix" or any other key')
    return [Page(source.only([]), sites)]

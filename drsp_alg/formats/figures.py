"""SVG pictures: a signed matrix, a refutation, and the graph of the claims."""

from collections.abc import Mapping, Sequence
from functools import cache
from html import escape
from statistics import mean

from drsp_alg.claims.registry import dependencies
from drsp_alg.claims.runner import Result
from drsp_alg.matrices.blocks import Refutation, block_letters
from drsp_alg.matrices.matrix import Matrix

FILLS = {"proved": "#a8ddb5", "exhaustive": "#c6dbef", "sampled": "#fde9a9"}
_POSITIVE, _NEGATIVE, _EMPTY, _INK, _FAINT, _RED = (
    "#dbe9f6",
    "#f8c9a6",
    "#f4f4f4",
    "#1b1b1b",
    "#666",
    "#b2182b",
)
_CELL, _MARGIN = 44, 28
_NODE_WIDTH, _NODE_HEIGHT, _STEP_X, _STEP_Y, _PER_LAYER = 132, 24, 142, 62, 7


def _svg(width: float, height: float, title: str, parts: Sequence[str]) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {height:g}" '
        f'width="{width:g}" role="img" aria-label="{escape(title)}" font-family="sans-serif" '
        f'font-size="13" text-anchor="middle" fill="{_INK}">\n'
        '<rect width="100%" height="100%" fill="#fff"/>\n' + "\n".join(parts) + "\n</svg>"
    )


def _label(x: float, y: float, text: object, style: str = "") -> str:
    return f'<text x="{x:g}" y="{y + 4:g}"{style}>{escape(str(text))}</text>'


def _grid(
    rows: Sequence[int],
    columns: Sequence[int],
    cells: Mapping[tuple[int, int], tuple[str, str, str]],
    title: str,
) -> str:
    """Cells given as (fill, text, second line), under the indices of their rows and columns."""
    faint, half = f' fill="{_FAINT}" font-size="11"', _CELL / 2
    xs = {c: _MARGIN + k * _CELL for k, c in enumerate(columns)}
    ys = {r: _MARGIN + k * _CELL for k, r in enumerate(rows)}
    parts = [_label(x + half, _MARGIN / 2, c, faint) for c, x in xs.items()]
    for r, y in ys.items():
        parts.append(_label(_MARGIN / 2, y + half, r, faint))
        for c, x in xs.items():
            fill, text, below = cells.get((r, c), (_EMPTY, "", ""))
            box = f'<rect x="{x}" y="{y}" width="{_CELL - 2}" height="{_CELL - 2}" fill="{fill}"/>'
            parts.append(box + _label(x + half - 1, y + half - (8 if below else 1), text))
            if below:
                parts.append(_label(x + half - 1, y + half + 8, below, f' fill="{_RED}"'))
    return _svg(_MARGIN + len(xs) * _CELL, _MARGIN + len(ys) * _CELL, title, parts)


def matrix_figure(matrix: Matrix) -> str:
    """The matrix, with its negative entries in another colour."""
    cells = {
        (r, c): (_NEGATIVE if entry[0] == "-" else _POSITIVE, entry.replace("-", "−"), "")
        for r, row in enumerate(matrix.entries())
        for c, entry in enumerate(row)
    }
    rows, columns = matrix.shape
    return _grid(range(rows), range(columns), cells, f"A signed {rows} by {columns} matrix")


def refutation_figure(pattern: Matrix, refutation: Refutation) -> str:
    """The cells of a short refutation, each with the letters of its blocks."""
    letters = block_letters(refutation)
    cells = {cell: (_POSITIVE, pattern.entry(*cell), text) for cell, text in letters.items()}
    rows, columns = (sorted(set(indices)) for indices in zip(*cells, strict=True))
    return _grid(rows, columns, cells, f"A refutation of {len(refutation)} blocks")


def _direct_dependencies(results: Sequence[Result]) -> dict[str, list[str]]:
    """The edges among these claims, less those that a longer path implies."""
    present = {result.id for result in results}
    uses = {r.id: [c.id for c in dependencies(r.claim) if c.id in present] for r in results}

    @cache
    def below(name: str) -> frozenset[str]:
        return frozenset(uses[name]).union(*map(below, uses[name]))

    return {
        name: [d for d in direct if not any(d in below(other) for other in direct)]
        for name, direct in uses.items()
    }


def _layers(uses: Mapping[str, list[str]]) -> list[list[str]]:
    """Top down: a claim is placed once all that use it are; those without edges come last."""
    users = {name: [user for user in uses if name in uses[user]] for name in uses}
    linked = [name for name in reversed(list(uses)) if uses[name] or users[name]]
    place: dict[str, float] = {}
    layers = []
    while ready := [n for n in linked if n not in place and all(u in place for u in users[n])]:
        layer = sorted(ready, key=lambda name: not users[name])[:_PER_LAYER]
        layer.sort(key=lambda name: mean([place[user] for user in users[name]] or [0]))
        place |= {name: k - (len(layer) - 1) / 2 for k, name in enumerate(layer)}
        layers.append(layer)
    alone = [name for name in uses if name not in place]
    return layers + [alone[k : k + _PER_LAYER] for k in range(0, len(alone), _PER_LAYER)]


def dependency_figure(results: Sequence[Result]) -> str:
    """Each claim above those that it uses, filled by the evidence for its true form."""
    uses = _direct_dependencies(results)
    layers = _layers(uses)
    width = _STEP_X * max(map(len, layers))
    centre = {
        name: (width / 2 + (k - (len(layer) - 1) / 2) * _STEP_X, _NODE_HEIGHT + depth * _STEP_Y)
        for depth, layer in enumerate(layers)
        for k, name in enumerate(layer)
    }
    number = {name: k for k, name in enumerate(uses)}
    lit = ", ".join(f"svg:has(#node{k}:hover) .edge{k}" for k in number.values())
    parts = [f"<style>{lit} {{ stroke: {_INK}; stroke-width: 3 }}</style>"]
    for name, direct in uses.items():
        for other in direct:
            (x1, y1), (x2, y2), half = centre[name], centre[other], _NODE_HEIGHT / 2
            parts.append(
                f'<path d="M{x1:g} {y1 + half:g}C{x1:g} {y1 + 3 * half:g} {x2:g} '
                f'{y2 - 3 * half:g} {x2:g} {y2 - half:g}" fill="none" stroke="#999" '
                f'class="edge{number[name]} edge{number[other]}"/>'
            )
    for result in results:
        x, y = centre[result.id]
        false = result.verdict == "false-as-printed"
        evidence = result.true_form.evidence
        border = f'stroke="{_FAINT}"'
        if result.verdict != "holds":
            border = f'stroke="{_RED}" stroke-width="2"' + (
                "" if false else ' stroke-dasharray="4"'
            )
        parts.append(
            f'<a id="node{number[result.id]}" href="#{escape(result.id)}">'
            f"<title>{escape(result.printed.statement)}</title>"
            f'<rect x="{x - _NODE_WIDTH / 2:g}" y="{y - _NODE_HEIGHT / 2:g}" rx="5" '
            f'width="{_NODE_WIDTH}" height="{_NODE_HEIGHT}" fill="{FILLS[evidence]}" {border}/>'
            + _label(x, y, result.id, ' font-size="11"')
            + "</a>"
        )
    height = 2 * _NODE_HEIGHT + (len(layers) - 1) * _STEP_Y
    return _svg(width, height, "Which claims depend on which", parts)

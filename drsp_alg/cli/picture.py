"""Pictures of matrices in the terminal. They show the indices, which count from 0."""

from collections.abc import Callable, Collection, Sequence

from drsp_alg.cli.output import say, width
from drsp_alg.matrices.blocks import LETTERS, Refutation, block_letters
from drsp_alg.matrices.matrix import Matrix

_WHOLE = 24
"""The most rows, or columns, that are drawn."""

_LONGEST_CELL = 60


def shortened(text: str, longest: int) -> str:
    """The text, or its two ends if it is longer than this."""
    end = (longest - 3) // 3
    return text if len(text) <= longest else f"{text[: longest - 3 - end]}...{text[-end:]}"


def _grid(rows: Sequence[int], columns: Sequence[int], text: Callable[[int, int], str]) -> None:
    """Print the cells under their indices, in as many panels as the width needs."""
    margin = len(str(rows[-1]))
    blank = [" " * (margin + 2), " " * (margin + 1) + "+", *(f"{r:>{margin}} |" for r in rows)]
    panels = [blank]
    for c in columns:
        cells = [text(r, c) for r in rows]
        size = max(len(f" {c}"), *map(len, cells))
        strip = [f" {c}".ljust(size), "-" * size, *(cell.ljust(size) for cell in cells)]
        if panels[-1] is not blank and len(panels[-1][0]) + size > width():
            panels.append(blank)
        panels[-1] = [line + part for line, part in zip(panels[-1], strip, strict=True)]
    print("\n\n".join("\n".join(line.rstrip() for line in panel) for panel in panels))


def _shown(count: int, wanted: Collection[int]) -> Sequence[int]:
    return range(count) if count <= _WHOLE else sorted(wanted)[:_WHOLE] or range(_WHOLE)


def draw(matrix: Matrix, marked: Collection[tuple[int, int]] = ()) -> None:
    """Draw the matrix with the marked cells in brackets; of a large one, their lines alone."""
    rows = _shown(matrix.shape[0], {r for r, _ in marked})
    columns = _shown(matrix.shape[1], {c for _, c in marked})
    signed = {c for c in columns if (matrix.signs[rows, c] < 0).any()}

    def text(r: int, c: int) -> str:
        entry = shortened(matrix.entry(r, c), _LONGEST_CELL)
        entry = " " + entry if c in signed and matrix.signs[r, c] > 0 else entry
        return f"[{entry}]" if (r, c) in marked else f" {entry} "

    _grid(rows, columns, text)
    if (len(rows), len(columns)) != matrix.shape:
        say(f"(part of the {matrix.shape[0]} x {matrix.shape[1]} matrix)")


def explain_refutation(matrix: Matrix, refutation: Refutation) -> None:
    """Draw the cells of a refutation, each with the letters of its blocks, and argue from it."""
    count = len(refutation)
    if count <= len(LETTERS):
        letters = block_letters(refutation)

        def text(r: int, c: int) -> str:
            name = shortened(matrix.entry(r, c).removeprefix("-"), _LONGEST_CELL)
            return f" {name}:{letters[r, c]} " if (r, c) in letters else " . "

        _grid(sorted({r for r, _ in letters}), sorted({c for _, c in letters}), text)
        blocks = f"Each of the {count} letters marks"
        twice = "Every cell carries an even number of letters"
    else:
        for r, s, c, d in refutation:
            print(f"rows {r}, {s}  columns {c}, {d}")
        blocks = f"Each of the {count} lines above gives"
        twice = "Every cell lies in an even number of the blocks"
    print()
    sentences = (
        f"{blocks} a block x y / y x, whose two products cancel only if its four cells hold an "
        "odd number of minus signs.",
        f"Count the minus signs block by block: a sum of {count} odd numbers is odd.",
        f"{twice}, so the same count is even, and no choice of signs can work.",
    )
    for number, sentence in enumerate(sentences, 1):
        say(f"{number}. {sentence}", hang=3)

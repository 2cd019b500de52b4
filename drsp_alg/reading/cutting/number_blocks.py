"""Cutting a large table of plain numbers with array operations, without an object for a cell.

Cells stay text, so that nothing is rounded: two are the same only if all their bytes are.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from drsp_alg.matrices.matrix import IntArray
from drsp_alg.reading.stages import Cell

_BLOCK = 2**18
_LONGEST = 40
_NUMBER = b"0123456789.eE+-"
_FIRST_BYTES = np.array([2 ** (8 * count) - 1 for count in range(9)], np.uint64)
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


class Block(NamedTuple):
    """Some rows: their distinct texts, the code of each cell in turn, and each row's length."""

    texts: list[str]
    codes: IntArray
    lengths: list[int]


def blocks(lines: list[Cell]) -> Iterator[list[Cell]]:
    """The lines in groups that fit the processor's cache."""
    first = 0
    for index, line in enumerate(lines):
        if line.end - lines[first].start > _BLOCK or index == len(lines) - 1:
            yield lines[first : index + 1]
            first = index + 1


def _codes(data: bytes, starts: IntArray, sizes: IntArray) -> tuple[IntArray, IntArray] | None:
    """A code for each cell, and one cell with each code. None if two cells only hash alike."""
    eights = np.ndarray(len(data) - 7, "<u8", data, strides=(1,))
    words = [
        eights[starts + offset] & _FIRST_BYTES[np.clip(sizes - offset, 0, 8)]
        for offset in range(0, int(sizes.max()), 8)
    ]
    hashes = words[0]
    for word in words[1:]:
        hashes = hashes * _MULTIPLIER + word
    distinct = np.sort(hashes)
    distinct = distinct[np.append(True, distinct[1:] != distinct[:-1])]
    codes = distinct.searchsorted(hashes)
    examples = np.empty(len(distinct), np.intp)
    examples[codes[::-1]] = np.arange(len(codes))[::-1]
    # Equal hashes and equal first words make the last words equal too.
    return (
        (codes, examples) if all((it[examples][codes] == it).all() for it in words[:-1]) else None
    )


def cut_numbers(lines: list[Cell], separator: str) -> Block | None:
    """The cells of these lines, or None unless each is a number and one separator parts them."""
    if lines[-1].end - lines[0].start < _BLOCK // 16 or not separator:
        return None
    mark = separator.encode() if len(separator) == 1 else b""
    data = "\n".join(["", *(line.text for line in lines), " " * _LONGEST]).encode()
    if data.translate(None, _NUMBER + b" \t\n" + mark):
        return None
    raw = np.frombuffer(data, np.uint8)
    inside = raw > ord(" ")
    if mark:
        inside &= raw != ord(mark)
    edges = np.flatnonzero(inside[1:] != inside[:-1]) + 1
    starts, ends = edges[::2], edges[1::2]
    sizes = ends - starts
    # A cell that ends in a sign may be an operator, which joins its neighbours.
    if not len(sizes) or sizes.max() > _LONGEST or (raw[ends - 1] < ord(".")).any():
        return None
    before_line = starts.searchsorted(np.cumsum([0, *(it.end - it.start + 1 for it in lines)]))
    if mark:
        gaps = np.delete(np.arange(len(starts)), before_line[before_line < len(starts)])
        if not np.array_equal(starts.searchsorted(np.flatnonzero(raw == ord(mark))), gaps):
            return None
    if (found := _codes(data, starts, sizes)) is None:
        return None
    codes, examples = found
    order = examples.argsort()  # Texts are listed as they first appear.
    texts = [data[starts[cell] : ends[cell]].decode() for cell in examples[order].tolist()]
    return Block(texts, order.argsort()[codes], np.diff(before_line).tolist())

"""A repair, as the user receives it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from drsp_alg.matrices.matrix import Matrix


class Cell(NamedTuple):
    """What a cell should read."""

    row: int
    column: int
    entry: str


@dataclass(frozen=True)
class Repair:
    """Changes after which the matrix passes the check, and the `matrix` so mended.

    A repair is one cell with any new value, two cells with entries that the matrix has, or any
    number of changes of sign. `minimal`: no such repair has fewer cells. `unique`: no other has
    as few. Each is true only where that was established. `ties` counts the repairs found of this
    size, this one included, and `others` lists the rest, or as many as could be checked.
    `assumptions` is what a new entry takes for granted that the matrix did not.
    """

    cells: tuple[Cell, ...]
    minimal: bool
    unique: bool
    ties: int
    matrix: Matrix = field(repr=False)
    others: tuple[tuple[Cell, ...], ...] = ()
    assumptions: tuple[str, ...] = ()

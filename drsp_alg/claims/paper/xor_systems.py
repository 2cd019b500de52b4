"""Appendix A, part 1: row operations on XOR systems."""

from dataclasses import replace
from functools import cache, lru_cache
from itertools import permutations, product

import numpy as np

from drsp_alg.claims import draws, printed, search
from drsp_alg.claims.all_orders.proofs import xor_proofs
from drsp_alg.claims.cases import each
from drsp_alg.claims.model import Cases, Control, Erratum, check, claim
from drsp_alg.matrices.matrix import IntArray


@cache
def _assignments(unknowns: int) -> IntArray:
    return np.array([(*x, 1) for x in product((0, 1), repeat=unknowns)])


@lru_cache(maxsize=2**13)
def _solutions(rows: tuple[tuple[int, ...], ...]) -> list[list[int]]:
    tried = _assignments(len(rows[0]) - 1)
    found: list[list[int]] = tried[~(tried @ np.transpose(rows) % 2).any(axis=1), :-1].tolist()
    return found


def solutions(system: IntArray) -> list[list[int]]:
    """Definition A.1, by trying every x. A system is written as its augmented matrix."""
    return _solutions(tuple(map(tuple, system.tolist())))


@cache
def _systems(size: int) -> list[IntArray]:
    """The systems whose number of equations or of unknowns, whichever is larger, is `size`."""
    shapes = [shape for shape in product(range(1, size + 1), repeat=2) if size in shape]
    return [
        np.array(bits).reshape(rows, unknowns + 1)
        for rows, unknowns in shapes
        for bits in product((0, 1), repeat=rows * (unknowns + 1))
    ]


_ORDER = "the order is the larger of the numbers of equations and unknowns"
SYSTEMS = each("XOR systems", _systems, (1, 2, 3), draws.xor_system, (4, 8), note=_ORDER)
ROW_PAIRS = Cases(
    "XOR systems with two of their rows",
    lambda size: ((A, *ij) for A in _systems(size) for ij in permutations(range(len(A)), 2)),
    (2, 3),
    lambda size, random: (draws.xor_system(size, random), *draws.shuffled(size, random)[:2]),
    (4, 8),
    note=_ORDER,
)
SAME_ROW = Control("a row XORed with itself", alter=lambda system, i, j: (system, i, i))


def _row_xor(system: IntArray, i: int, j: int, columns: slice = slice(None)) -> IntArray:
    result = system.copy()
    result[i, columns] ^= system[j, columns]
    return result


@claim(
    "lemma-a1",
    "propA",
    ROW_PAIRS,
    control=SAME_ROW,
    goal=xor_proofs.LEMMA_A1,
    proof=xor_proofs.lemma_a1,
)
def row_operations(system: IntArray, i: int, j: int) -> bool:
    """Swapping two rows of an XOR system, or XORing one into another, keeps its solutions."""
    swapped = system.copy()
    swapped[i], swapped[j] = system[j], system[i]
    return solutions(system) == solutions(swapped) == solutions(_row_xor(system, i, j))


SMALL_ROW_PAIRS = replace(ROW_PAIRS, orders=(2,))


@check(SMALL_ROW_PAIRS)
def _with_both_constants(system: IntArray, i: int, j: int) -> bool:
    """With c_i xor c_j as the constant of the new row, the solutions stay the same."""
    return solutions(system) == solutions(_row_xor(system, i, j))


@claim(
    "equation-a4",
    "eqA4",
    SMALL_ROW_PAIRS,
    control=SAME_ROW,
    goal=xor_proofs.EQUATION_A4,
    proof=xor_proofs.equation_a4,
    erratum=Erratum(
        "false-as-printed",
        "Equations A.4 and A.6 leave c_j out of the right side; Equation A.8 has it.",
        _with_both_constants,
        misprint=True,
        summary="c_j is missing from the right side",
    ),
)
def constant_left_alone(system: IntArray, i: int, j: int) -> bool:
    """XORing the coefficients of row j into row i, with the constant c_i left as it is, keeps
    the solutions."""
    return solutions(system) == solutions(_row_xor(system, i, j, slice(-1)))


def _is_reduced(system: IntArray) -> bool:
    leading = [row.index(1) for row in system.tolist() if 1 in row]
    return leading == sorted(leading) and all(system[:, j].sum() == 1 for j in leading)


@claim(
    "appendix-a.read-off",
    "secA",
    replace(SYSTEMS, draw=None, sampled=()),
    given=_is_reduced,
    depends="lemma-a1",
    control=Control("systems that are not reduced"),
)
def reading_off(system: IntArray) -> bool:
    """A fully reduced system is solvable iff its two ranks agree, and then giving each leading
    unknown its row's constant, and the others 0, solves it."""
    rows, coefficients = printed.as_numbers(system), printed.as_numbers(system[:, :-1])
    if search.rank(rows) != search.rank(coefficients):
        return not solutions(system)
    return printed.read_off(rows, system.shape[1] - 1) in solutions(system)

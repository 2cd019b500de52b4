"""The sign equations of a pattern in DIMACS, for SAT solvers."""

from collections.abc import Iterator
from itertools import chain, product

from drsp_alg.errors import InputError
from drsp_alg.groups.reduction import ordered_type
from drsp_alg.matrices.blocks import (
    Obstruction,
    block_cells,
    find_blocks,
    table_blocks,
    zero_or_repeat,
)
from drsp_alg.matrices.matrix import IntArray, Matrix, is_wide
from drsp_alg.matrices.orthogonality import formula_design
from drsp_alg.signing.questions import Outcome

VERSION = 1
MAX_ORDER = 256
_CHUNK = 2**14

# One clause rules out each assignment of four variables that has an even number true.
_EVEN = [signs for signs in product(("", "-"), repeat=4) if signs.count("-") % 2 == 0]
_CNF = "".join(" ".join(f"{s}{{{k}}}" for k, s in enumerate(signs)) + " 0\n" for signs in _EVEN)
_XOR = "x {0} {1} {2} {3} 0\n"


def outcome_dimacs(outcome: Outcome, *, cnf: bool) -> Iterator[str]:
    """The equations behind an answer of ``drsp solve``; for an order, its whole ordered type."""
    pattern, order = outcome.found.pattern, outcome.whole_order
    if pattern is None:
        reason = outcome.found.answer.reason
        raise InputError(f"--dimacs needs a pattern, and there is none: {reason}")
    if order is not None and order != pattern.shape[0]:
        if order > MAX_ORDER:
            raise InputError(
                f"--dimacs goes up to order {MAX_ORDER}; "
                "the system of order 16 is part of every larger one"
            )
        pattern = Matrix.from_symbols(ordered_type(order))
    return dimacs(pattern, as_table=outcome.as_table, cnf=cnf)


def dimacs(pattern: Matrix, *, as_table: bool = False, cnf: bool = False) -> Iterator[str]:
    """The file, in pieces. It is satisfiable exactly when the pattern can be signed."""
    rows, width = pattern.shape
    header = (
        f"c drsp-dimacs version {VERSION}: signs of a {rows} x {width} pattern\n"
        f"c variable 1 + {width} * r + c is true when cell (r, c) is negative\n"
    )
    blocks = _blocks(pattern, as_table)
    if blocks is None:
        note = "c the pattern has a term that no signs can balance: the equation 0 = 1\n"
        return iter([header, note, f"p cnf {rows * width} 2\n1 0\n-1 0\n"])
    clauses = len(blocks) * (len(_EVEN) if cnf else 1)
    write = (_CNF if cnf else _XOR).format
    variables = 1 + block_cells(blocks, width)
    body = (
        "".join(write(*block) for block in variables[start : start + _CHUNK].tolist())
        for start in range(0, len(variables), _CHUNK)
    )
    return chain([header, f"p cnf {rows * width} {clauses}\n"], body)


def _blocks(pattern: Matrix, as_table: bool) -> IntArray | None:
    symbols = pattern.symbols
    if as_table:
        if zero_or_repeat(symbols):
            return None
        symbols = formula_design(symbols, pattern.signs)[0]
    elif is_wide(pattern):
        symbols = symbols.T
    blocks = find_blocks(symbols)
    if isinstance(blocks, Obstruction):
        return None
    if as_table:
        return table_blocks(symbols, blocks)
    return blocks[:, [2, 3, 0, 1]] if is_wide(pattern) else blocks

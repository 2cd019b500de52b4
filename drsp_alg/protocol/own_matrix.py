"""A plan from the user's own matrix, or the reason why the matrix gives none."""

from dataclasses import replace
from textwrap import shorten

import numpy as np

from drsp_alg.errors import InputError, UndecidedError
from drsp_alg.matrices.gram import Gram
from drsp_alg.matrices.matrix import ZERO, Matrix
from drsp_alg.matrices.names import key, natural_order
from drsp_alg.matrices.orthogonality import failing_pairs, repeated_symbol, unequal_norms
from drsp_alg.matrices.state import bits
from drsp_alg.protocol.plan import Plan, qubits_for
from drsp_alg.protocol.target import Target, modulus_symbol, signed_symbol

_LONGEST_SUM = 120


class UnfitMatrixError(InputError):
    """The matrix was understood, and the protocol fails with it. This is a "no"."""


def used_symbols(matrix: Matrix) -> list[int]:
    """The symbols that occur, ordered by name with a2 before a10."""
    if not isinstance(matrix, Matrix):
        raise InputError(f"matrix must be a Matrix, got {type(matrix).__name__}")
    if matrix.expressions is not None:
        raise UndecidedError(
            "the protocol takes a matrix of real signed symbols and zeros, not one with "
            "conjugates, phases, numbers or sums; complex amplitudes work with a real matrix"
        )
    used = set(np.unique(matrix.symbols).tolist()) - {ZERO}
    return sorted(used, key=lambda symbol: natural_order(matrix.names[symbol]))


def pairs_of(matrix: Matrix) -> int:
    """The Bell pairs on which Alice measures: her vectors run along the matrix's longer side."""
    return qubits_for(max(matrix.shape))


def family_plan(matrix: Matrix, target: Target, *, probabilistic: bool) -> Plan:
    """The plan in which each member of the family has one symbol of the matrix."""
    symbols, size = used_symbols(matrix), len(target.family)
    if len(symbols) != size:
        advice = ""
        if size < len(symbols) < 1 << target.qubits:
            advice = ", so widen the family with --support"
        elif size > len(symbols) and target.expressions is None and target.is_real:
            advice = ". With --scheme hybrid the matrix serves one block of the family at a time"
        raise InputError(
            f"the matrix has {len(symbols)} symbol{'s' * (len(symbols) != 1)} and the family has "
            f"{size} basis state{'s' * (size > 1)}; there must be one symbol for each{advice}"
        )
    if target.expressions is None:
        return own_plan(matrix, symbols, probabilistic=probabilistic)
    signs, symbols = _matched_by_name(matrix, target)
    plan = own_plan(matrix, symbols, probabilistic=probabilistic)
    # Where the amplitude is -y, the matrix's y is minus that amplitude.
    names = (("-" if sign < 0 else "") + name for sign, name in zip(signs, plan.names, strict=True))
    return replace(plan, names=tuple(names), signs=plan.signs * np.array(signs, np.int8))


def own_plan(matrix: Matrix, symbols: list[int], *, probabilistic: bool) -> Plan:
    """Take the rows as Alice's vectors, or the columns if there are fewer of those."""
    if not symbols:
        raise InputError("the matrix has no symbol, only zeros")
    line = "column" if matrix.shape[0] > matrix.shape[1] else "row"
    if line == "column":
        matrix = matrix.transpose()
    _check_basis(matrix, line)
    plan = Plan.from_rows(matrix, symbols)
    if not (plan.is_certain or probabilistic):
        raise UnfitMatrixError(
            f"its {line}s are orthogonal, but cover only {len(plan.places)} of the "
            f"{1 << plan.pairs} outcomes on {plan.pairs} Bell pairs. With --probabilistic "
            f"it succeeds with probability {len(plan.places)}/{1 << plan.pairs}"
        )
    return plan


def _matched_by_name(matrix: Matrix, target: Target) -> tuple[list[int], list[int]]:
    """The sign and the matrix's symbol of each member. Zero amplitudes get those left over."""
    unused = {key(matrix.names[symbol]): symbol for symbol in used_symbols(matrix)}
    known = set(unused)
    listed = shorten(", ".join(matrix.names[s] for s in unused.values()), _LONGEST_SUM)
    matched: dict[int, tuple[int, int]] = {}
    for member, amplitude in enumerate(target.expressions or ()):
        if not amplitude:
            continue
        ket = bits(target.family[member], target.qubits)
        # Of a complex state, the matrix takes the moduli.
        modulus = None if target.is_real else modulus_symbol(amplitude)
        sign, name = signed_symbol(amplitude) or (1, modulus or "")
        if key(name) not in known:
            raise InputError(
                f"the symbols of the state are matched to the matrix by name, but the amplitude "
                f"of |{ket:.80}> is {target.spelled(member):.80} and the matrix has {listed}"
            )
        if key(name) not in unused:
            raise InputError(
                f"the symbols of the state are matched to the matrix by name, so each may occur "
                f"once, but {name} occurs again at |{ket:.80}>"
            )
        matched[member] = sign, unused.pop(key(name))
    left_over = iter(unused.values())
    chosen = [matched.get(j) or (1, next(left_over)) for j in range(len(target.family))]
    return [sign for sign, _ in chosen], [symbol for _, symbol in chosen]


def _check_basis(matrix: Matrix, line: str) -> None:
    vectors = matrix.symbols.T
    if pair := next(failing_pairs(vectors, matrix.signs.T), None):
        product = shorten(Gram(matrix.transpose()).spell(*pair), _LONGEST_SUM, placeholder=" ...")
        raise UnfitMatrixError(
            f"{line}s {pair[0]} and {pair[1]} have the inner product {product}, so for general "
            "amplitudes they are not orthogonal and Alice cannot measure in this basis. "
            "`drsp check` looks for a repair"
        )
    every = set(np.unique(vectors).tolist()) - {ZERO}
    for row in [0, *unequal_norms(vectors)]:
        if missing := every - set(matrix.symbols[row].tolist()):
            raise UnfitMatrixError(
                f"{line} {row} lacks {matrix.names[min(missing)]}, so after that outcome "
                "no correction can restore its amplitude"
            )
    if repeat := repeated_symbol(vectors):
        place, _, row = repeat
        raise UndecidedError(
            f"{line} {row} of the matrix holds {matrix.names[int(vectors[place, row])]} twice, "
            "so Bob's correction is no signed permutation; only those are supported"
        )

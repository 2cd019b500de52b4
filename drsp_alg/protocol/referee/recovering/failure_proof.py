"""The proof that no recovery serves some points, in balls that are certain to hold each number.

At point j, let v be the receiver's part of the state that goes with any one state of the others'
particles, and let t_j be the target. A recovery takes v to t_j times a remainder r on the spare
particles, and keeps inner products: <v|v'> = <t_j|t_k> <r|r'>. So the quotients
<v|v'> / <t_j|t_k> must be the inner products of some vectors. Their matrix can have no negative
eigenvalue, and its rank is at most the number of basis states of the spare particles.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import Any, NamedTuple

import flint

from drsp_alg.matrices.algebra.balls import Ball, is_nonzero, precisely
from drsp_alg.protocol.referee.protocol_parts import Factor, Particles
from drsp_alg.protocol.referee.recovering.sample_points import Probe

_MAX_PARTS = 129
"""The most vectors v that are taken at one point, and about the most at all points together."""

BallMatrix = Any
"""A `flint.acb_mat`."""


class Impossibility(NamedTuple):
    """The points that cannot all be served; if `needs_room`, only for want of spare particles."""

    probes: tuple[Probe, ...]
    needs_room: bool = False


def rule_out(
    state: Factor, held: Particles, target: Factor, probes: Sequence[Probe], room: int | None
) -> Impossibility | None:
    """Some of the probes that no one unitary serves, if that is certain.

    `room` is the number of basis states of the receiver's spare particles; None sets no bound.
    """
    with precisely():
        most = min(room + 1, _MAX_PARTS) if room else _MAX_PARTS
        parts = [probe.certain_parts(state, held, most) for probe in probes]
        probes = probes[: max(3, _MAX_PARTS // max(map(len, parts)))]
        targets = [probe.certain_parts(target, target.on, 1) for probe in probes]
        overlaps = _inner_products([vector for (vector,) in targets])
        usable = set(range(len(probes)))
        for j, k in combinations(range(len(probes)), 2):
            if not is_nonzero(overlaps[j, k]):
                if _is_too_alike(parts[j], parts[k], overlaps[j, k]):
                    return Impossibility((probes[j], probes[k]))
                if j in usable:
                    usable.discard(k)
        owners = [j for j in sorted(usable) for _ in parts[j]]
        products = _inner_products([vector for j in sorted(usable) for vector in parts[j]])
        for row, j in enumerate(owners):
            for column, k in enumerate(owners):
                products[row, column] /= overlaps[j, k]
        rows, needs_room = _bad_minor(products, room)
    involved = tuple(probes[j] for j in sorted({owners[row] for row in rows}))
    return Impossibility(involved, needs_room) if rows else None


def _inner_products(vectors: Sequence[Sequence[Ball]]) -> BallMatrix:
    rows = flint.acb_mat(vectors)
    return rows.conjugate() * rows.transpose()


def _is_too_alike(first: list[list[Ball]], second: list[list[Ball]], overlap: Ball) -> bool:
    """Is some |<v|v'>| more than |v| |v'| times the targets' overlap? This needs no division."""
    products = _inner_products(first + second)
    return any(
        abs(products[j, k]) ** 2 > abs(products[j, j] * products[k, k] * overlap * overlap)
        for j in range(len(first))
        for k in range(len(first), products.nrows())
    )


def _bad_minor(matrix: BallMatrix, room: int | None) -> tuple[list[int], bool]:
    """The rows of a principal minor that is negative, or else positive and larger than `room`.

    This is Cholesky's elimination. No rows come back if neither kind of minor is certain.
    """
    pivots: list[int] = []
    left = list(range(matrix.nrows()))
    while left:
        diagonal = {k: matrix[k, k].real for k in left}
        if negative := [k for k in left if diagonal[k] < 0]:
            return [*pivots, negative[0]], False
        positive = [k for k in left if diagonal[k] > 0]
        if not positive:
            break
        pivot = max(positive, key=lambda k: diagonal[k].mid())
        pivots.append(pivot)
        left.remove(pivot)
        if room is not None and len(pivots) > room:
            return pivots, True
        column = flint.acb_mat([[matrix[k, pivot]] for k in range(matrix.nrows())])
        matrix = matrix - column * (column.conjugate().transpose() / matrix[pivot, pivot])
    for j, k in combinations(left, 2):
        if (matrix[j, j] * matrix[k, k] - matrix[j, k] * matrix[k, j]).real < 0:
            return [*pivots, j, k], False
    return [], False

"""The three questions that ``drsp solve`` answers: about a pattern, an order or a design."""

from dataclasses import dataclass

from drsp_alg.groups.reduction import ordered_type
from drsp_alg.linalg.equations import require_order
from drsp_alg.matrices.matrix import Matrix
from drsp_alg.signing.existence import (
    Existence,
    is_power_of_two,
    largest_design,
    order_name,
    special_matrix,
)
from drsp_alg.signing.solve import solve, solve_by_paper


@dataclass(frozen=True)
class Outcome:
    """An answer, and what was asked.

    `denial` is how a no begins, and `system` holds the figures of Algorithm 1 if that was run.
    `whole_order` is set if the question was about every full square of that order.
    """

    found: Existence
    denial: str
    system: dict[str, int] | None = None
    whole_order: int | None = None
    as_table: bool = False


def about_pattern(pattern: Matrix, *, as_table: bool = False, by_paper: bool = False) -> Outcome:
    """Can this pattern be signed?"""
    system = None
    answer, work = (
        solve_by_paper(pattern) if by_paper else (solve(pattern, as_table=as_table), None)
    )
    if work is not None:
        (rows, columns), space = work[0].augmented.shape, work[1]
        system = {
            "equations": rows,
            "unknowns": columns - 1,
            "rank": space.rank,
            "augmented_rank": space.augmented_rank,
        }
    return Outcome(Existence(answer, pattern), "No choice of signs works", system, None, as_table)


def about_order(order: int, *, by_paper: bool) -> Outcome:
    """Is there a special orthogonal matrix of this order?"""
    system = None
    if by_paper and is_power_of_two(order):
        require_order(order)
        system = about_pattern(Matrix.from_symbols(ordered_type(order)), by_paper=True).system
    denial = f"No special orthogonal matrix of order {order_name(order)} exists"
    return Outcome(special_matrix(order), denial, system, order)


def about_design(order: int, count: int, *, dual: bool) -> Outcome:
    """Are there so many orthogonal columns or, with `dual`, so many symbols in a square?"""
    found = largest_design(order, count, dual=dual)
    return Outcome(found, "No such matrix exists", whole_order=order if count == order else None)

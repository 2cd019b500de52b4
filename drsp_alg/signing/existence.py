"""Does any orthogonal matrix of this size exist? These questions name no pattern."""

from dataclasses import dataclass, replace

from drsp_alg.errors import InputError, InternalError
from drsp_alg.groups.reduction import ordered_type
from drsp_alg.linalg.quadratic import MAX_COLUMNS, least_order
from drsp_alg.matrices.matrix import Matrix
from drsp_alg.signing.answer import Answer
from drsp_alg.signing.hurwitz_radon import column_design, radon, symbol_design
from drsp_alg.signing.ordered import CORNER
from drsp_alg.signing.solve import solve

MAX_QUBITS = 10_000
MAX_BUILT = 2**20
HURWITZ_RADON = "hurwitz-radon"
RADON_BOUND = "radon-bound"


@dataclass(frozen=True)
class Existence:
    """An answer, the pattern it was computed on, and the results it needs beyond that."""

    answer: Answer
    pattern: Matrix | None = None
    rests_on: tuple[str, ...] = ()


def order_name(order: int) -> str:
    """The order as people write it: ``16``, or ``2^40``."""
    return f"2^{order.bit_length() - 1}" if order > 2**16 and is_power_of_two(order) else str(order)


def is_power_of_two(order: int) -> bool:
    """1, 2, 4, 8 and so on."""
    return order > 0 and order.bit_count() == 1


def special_matrix(order: int) -> Existence:
    """Is there a special orthogonal matrix of this order?"""
    name = order_name(order)
    if order % 2 and order > 1:
        reason = f"two orthogonal columns split the rows into pairs, and {name} is odd"
        return Existence(Answer(False, reason))
    if not is_power_of_two(order):
        reason = (
            f"{name} is not a power of two, while the operators of such a matrix would form a "
            f"group of {name} elements, each its own inverse (Proposition 5)"
        )
        return Existence(Answer(False, reason), rests_on=("prop-5",))
    pattern = Matrix.from_symbols(ordered_type(min(order, CORNER)))
    answer = solve(pattern)
    if answer.solvable:
        return Existence(answer, pattern)
    reason = (
        f"some {CORNER} rows and columns of it would form the ordered type of order {CORNER} (see "
        f"the proof of Theorem 1), where {answer.reason}"
    )
    return Existence(replace(answer, reason=reason), pattern, ("theorem-1",))


def largest_design(order: int, count: int, *, dual: bool) -> Existence:
    """Are there `count` orthogonal signed permutations of `order` symbols?

    With `dual`, the same question in its other form: is there a square orthogonal matrix of
    this order with each of `count` symbols once in every column, and zeros elsewhere?
    """
    what, name, most = "symbols" if dual else "columns", order_name(order), radon(order)
    allowed = f"{most} {what if most > 1 else what[:-1]}"
    if count <= most:
        if order > MAX_BUILT:
            raise InputError("such a design exists, but the limit for building one is order 2^20")
        matrix = (symbol_design if dual else column_design)(order, count)
        reason = (
            "built and multiplied out: the columns are orthogonal and of equal norm for all "
            f"values of the symbols (the Radon function allows {allowed} at order {name})"
        )
        return Existence(Answer(True, reason, matrix), matrix)
    if count == order:
        return special_matrix(order)
    if count > order:
        reason = f"by counting: {count} {what} need at least {count} rows, not {name}"
        return Existence(Answer(False, reason))
    if most >= MAX_COLUMNS:
        reason = (
            f"order {name} allows at most {allowed}; past {MAX_COLUMNS} {what} this rests "
            "on the Hurwitz-Radon theorem and was not computed"
        )
        return Existence(Answer(False, reason), rests_on=(HURWITZ_RADON,))
    # The Radon function only suggests how many of the columns are too many already.
    divisor = least_order(most + 1)
    if order % divisor == 0:
        raise InternalError(f"the bound on {most + 1} columns disagrees with the Radon function")
    fixed, orbit = most - (divisor.bit_length() - 1), order_name(divisor)
    reason = (
        f"order {name} allows at most {allowed}. With {most + 1} {what} there would be {most} "
        f"anticommuting operator{'s' * (most > 1)}, whose 2^{most} products move the rows. A Witt "
        f"decomposition shows that at most 2^{fixed} of those can fix one row, so every orbit of "
        f"rows has a multiple of {orbit} members; and {orbit} does not divide {name}"
    )
    return Existence(Answer(False, reason), rests_on=(RADON_BOUND,))

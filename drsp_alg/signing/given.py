"""The equations that a user gives with a matrix, from text and back."""

from collections import Counter
from collections.abc import Iterable
from textwrap import shorten

from drsp_alg.errors import InputError
from drsp_alg.matrices.expression import Expression
from drsp_alg.matrices.matrix import Matrix

Given = str | Iterable[str | Expression]
"""One equation or several. An expression stands for the equation that it is zero."""

MAX_EQUATIONS = 256


def parse_given(matrix: Matrix, text: str) -> tuple[Expression, ...]:
    """The expressions that an equation says are zero, in the matrix's own symbols."""
    # Deferred: the parser takes longer to load than a matrix of symbols takes to check.
    from drsp_alg.reading.scope import Scope, parse_equation

    try:
        return parse_equation(text, Scope.of(matrix))
    except InputError as error:
        quoted = shorten(text, 60, placeholder=" ...")
        raise InputError(f'cannot read the given equation "{quoted}": {error}') from None


def names_of(matrix: Matrix) -> set[str]:
    """The names of the symbols in a matrix."""
    if matrix.expressions is None:
        return set(matrix.names)
    return {name for value in matrix.expressions for name in value.names}


def read_given(matrix: Matrix, given: Given) -> list[Expression]:
    """The equations as expressions that are zero.

    A name that is not in the matrix is taken for a slip, unless it ties two equations together,
    as t does in a = 2 t and b = t^2, or is an angle in a symbol's value, as in a = exp(i t).
    """
    items = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if len(items) > MAX_EQUATIONS:
        raise InputError(f"{len(items)} equations are given; the limit is {MAX_EQUATIONS}")
    equations: list[Expression] = []
    mentions: Counter[str] = Counter()
    for item in items:
        if isinstance(item, Expression):
            equations.append(item)
        elif isinstance(item, str):
            parsed = parse_given(matrix, item)
            mentions.update(name for equation in parsed for name in equation.names)
            equations += parsed
        else:
            raise InputError(
                f"given must be text such as 'a^2 + b^2 = 1', got {type(item).__name__}"
            )
    own = names_of(matrix) if mentions else set()
    angles = {name for it in equations if (it.names - it.angles) & own for name in it.angles}
    if unknown := {name for name, times in mentions.items() if times == 1} - own - angles:
        raise InputError(f"a given equation names {min(unknown)}, which is not in the matrix")
    return equations

"""The equations that stand beside a matrix, and that its symbols are taken to satisfy."""

from collections.abc import Iterable, Iterator

from drsp_alg.errors import InputError
from drsp_alg.matrices.expression import ONE, Expression
from drsp_alg.reading.meaning.context import Context
from drsp_alg.reading.meaning.letters import Letters
from drsp_alg.reading.stages import Formula, quote


def _is_root_of_unity(difference: Expression) -> bool:
    """Is this w^n = 1 or 1 + w + w^2 = 0, which says that w is not the real symbol it seems?"""
    if len(difference.names) != 1 or difference.degree < 2 or difference.angles:
        return False
    symbol = Expression.symbol(min(difference.names))
    order = difference.degree
    powers = Expression.sum(symbol**k for k in range(order + 1))
    equations = [powers, *([symbol**order - ONE] if order > 2 else [])]
    return difference in equations or -difference in equations


def constraints(
    relations: Iterable[Formula], context: Context, letters: Letters, names: set[str]
) -> Iterator[tuple[Formula, Expression]]:
    """The relations that can be read and speak of the matrix's `names` alone, each as a zero."""
    for relation in relations:
        if relation.name is None:
            continue
        try:
            left, right = (
                context.value(it.text, letters) for it in (relation.name, relation.value)
            )
        except InputError:
            continue
        difference = left - right
        if not difference.names or not difference.names <= names:
            continue
        if _is_root_of_unity(difference):
            name = min(difference.names)
            raise relation.value.fault(
                f"{quote(f'{relation.name.text}={relation.value.text}')} does not say which root "
                f"of unity {name} is: define it, as in {name} = exp(2*pi*i/3)"
            )
        yield relation, difference

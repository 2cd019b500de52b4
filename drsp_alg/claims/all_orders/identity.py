"""Goals that are exact identities: finitely many schemes, each for all values of its symbols."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from drsp_alg.claims.all_orders.agreement import Trials, require_same
from drsp_alg.claims.all_orders.finite import TOLERANCE
from drsp_alg.claims.all_orders.syntax import ProofError
from drsp_alg.claims.model import Case

if TYPE_CHECKING:
    from drsp_alg.matrices.expression import Expression

Sides = Mapping[str, Sequence[tuple["Expression", "Expression"]]]
"""For each sentence, the two sides of the equations that say it."""


@dataclass(frozen=True, eq=False)
class Identity:
    """The equations of each of `instances` hold for all values of their symbols.

    `equations` takes a case and writes its equations, with symbols in place of the numbers that
    the claim is general in; `values` gives those numbers. The equations of any case of the claim
    must be those of an instance. `setting` says in words what the symbols and instances are.
    """

    setting: Sequence[str]
    instances: Callable[[], Sequence[Case]]
    equations: Callable[..., Sides]
    values: Callable[..., Mapping[str, complex]]
    uses: Sequence[str] = ()
    outside: Sequence[str] = ()


def _holds_at(sides: Sides, values: Mapping[str, complex]) -> bool:
    pairs = (pair for equations in sides.values() for pair in equations)
    return all(abs((left - right).evaluate(values)) < TOLERANCE for left, right in pairs)


def expand(identity: Identity, tried: Trials) -> tuple[str, ...]:
    """Multiply the equations out, and hold them against the checker. Returns their sentences."""
    proved = [identity.equations(*instance) for instance in identity.instances()]
    for sides in proved:
        for text, equations in sides.items():
            if not equations:
                raise ProofError(f"no equation says that {text}")
            if any(left - right for left, right in equations):
                raise ProofError(f"the two sides differ in: {text}")
    for case, passed in tried.true:
        if identity.equations(*case) not in proved:
            raise ProofError("a case of the claim is none of the instances that were expanded")
        require_same(True, passed, case)
    for case, passed in tried.control:
        require_same(_holds_at(identity.equations(*case), identity.values(*case)), passed, case)
    return tuple(dict.fromkeys(text for sides in proved for text in sides))

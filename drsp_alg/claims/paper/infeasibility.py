"""Section 5.5: from the ordered type to Theorem 1."""

from drsp_alg.claims import printed
from drsp_alg.claims.all_orders import theorem
from drsp_alg.claims.cases import (
    SEMI_ORTHOGONAL,
    SPECIAL,
    WRONG_SIGN,
)
from drsp_alg.claims.columns import Columns, signable, special
from drsp_alg.claims.model import Cases, Control, claim
from drsp_alg.claims.paper.simplification import CYCLIC, is_ordered_type, rearranged
from drsp_alg.groups.reduction import ordered_type
from drsp_alg.matrices.orthogonality import is_semi_orthogonal
from drsp_alg.signing.solve import solve


@claim(
    "prop-9.i",
    "prop5.5",
    SPECIAL,
    given=special,
    depends="remark-1.ii prop-8.ii",
    control=WRONG_SIGN,
)
def ordered_type_is_signable(S: Columns) -> bool:
    """If a special orthogonal matrix of order N exists, the ordered type of order N has a
    solution: the same matrix, rearranged."""
    ordered = rearranged(S)
    return is_ordered_type(ordered.unsigned()) and special(ordered)


@claim(
    "prop-9.ii",
    "prop5.5",
    SPECIAL,
    given=special,
    depends="prop-9.i prop-8.iii",
    control=Control("no signs at all", alter=lambda S: (S.unsigned(),)),
)
def half_order_is_signable(S: Columns) -> bool:
    """If a special orthogonal matrix of order N exists, the ordered type of order N/2 has a
    solution: the corner of the rearranged matrix."""
    half = range(len(S) // 2)
    corner = rearranged(S).part(half, half)
    return special(corner) and (len(corner) == 1 or is_ordered_type(corner.unsigned()))


@claim(
    "section-5.results",
    "subsec5.5",
    Cases(
        "ordered types",
        lambda N: [(Columns.from_table(ordered_type(N)), N != 16)],
        (4, 8, 16),
    ),
    depends="algorithm-1",
    control=Control("the opposite results", alter=lambda S, result: (S, not result)),
)
def reported_results(S: Columns, result: bool) -> bool:
    """Algorithm 1 returns TRUE on the ordered types of orders 4 and 8, and FALSE on that of 16."""
    return (printed.algorithm_1(S) is not None) == result


@claim(
    "theorem-1",
    "theorem1",
    SEMI_ORTHOGONAL,
    given=lambda S: is_semi_orthogonal(S.table()),
    depends="prop-9 section-5.results",
    control=CYCLIC,
    proof=theorem.theorem_1,
)
def theorem_1(S: Columns) -> bool:
    """Special orthogonal matrices exist at the orders 2, 4 and 8, and at no order from 16 on.
    The amplitudes are indeterminates: orthogonality must hold for all their values."""
    signs = solve(S.table()).signs
    if len(S) >= 16:
        return signs is None and not signable(S)
    return signs is not None and special(Columns.from_table(S.table(), signs))

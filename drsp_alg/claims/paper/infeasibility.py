"""Section 5.5: from the ordered type to Theorem 1."""

from drsp_alg.claims import printed
from drsp_alg.claims.all_orders.proofs import rearranging_proofs, theorem_proofs
from drsp_alg.claims.cases import (
    SEMI_ORTHOGONAL,
    SPECIAL,
    WRONG_SIGN,
    each,
    ordered_matrix,
)
from drsp_alg.claims.columns import Columns, signable, special
from drsp_alg.claims.model import Case, Cases, Control, claim
from drsp_alg.claims.paper.simplification import is_ordered_type, rearranged
from drsp_alg.matrices.matrix import IntArray
from drsp_alg.matrices.orthogonality import is_semi_orthogonal
from drsp_alg.signing.solve import solve


@claim(
    "prop-9.i",
    "prop5.5",
    SPECIAL,
    given=special,
    depends="remark-1.ii prop-8.ii",
    control=WRONG_SIGN,
    goal=rearranging_proofs.PROP_9_I,
    proof=rearranging_proofs.prop_9,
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
    goal=rearranging_proofs.PROP_9_II,
    proof=rearranging_proofs.prop_9,
)
def half_order_is_signable(S: Columns) -> bool:
    """If a special orthogonal matrix of order N exists, the ordered type of order N/2 has a
    solution: the corner of the rearranged matrix."""
    half = range(len(S) // 2)
    corner = rearranged(S).part(half, half)
    return special(corner) and (len(corner) == 1 or is_ordered_type(corner.unsigned()))


def _ordered_system(order: int) -> list[Case]:
    divisions = printed.algorithm_3(ordered_matrix(order), repaired=True)
    return [(order, printed.algorithm_4(divisions))]


def _among_nine_columns(N: int, system: IntArray) -> Case:
    """The equations without an unknown of column 9 or later. Each column has N/2 unknowns."""
    return N, system[~system[:, 8 * N // 2 : -1].any(axis=1)]


@claim(
    "section-5.results",
    "subsec5.5",
    Cases("the equations of the ordered type", _ordered_system, (4, 8, 16)),
    depends="algorithm-1",
    control=Control("only the equations among the first nine columns", alter=_among_nine_columns),
)
def reported_results(N: int, system: IntArray) -> bool:
    """Algorithm 1, run with the repaired Algorithm 3, returns TRUE on the ordered types of orders
    4 and 8, and FALSE on that of 16. It does so whether Algorithm 5 is repaired or not."""
    solutions = [printed.algorithm_5(system, repaired=repaired)[0] for repaired in (True, False)]
    return all((X is not None) == (N < 16) for X in solutions)


def _too_few_columns(order: int) -> list[Columns]:
    """Ten columns of the ordered type have no signs, so the conclusion is more than "it is square".
    Nine have signs, and so have two of the next order."""
    parts = (order, 10), (order, 9), (2 * order, 2)
    return [Columns(ordered_matrix(N)[:columns]) for N, columns in parts]


@claim(
    "theorem-1",
    "theorem1",
    SEMI_ORTHOGONAL,
    given=lambda S: is_semi_orthogonal(S.table()),
    depends="prop-9 section-5.results",
    control=Control("nine of the sixteen columns", each("matrices", _too_few_columns, (16,))),
    goal=theorem_proofs.THEOREM_1,
    proof=theorem_proofs.theorem_1,
)
def theorem_1(S: Columns) -> bool:
    """Special orthogonal matrices exist at the orders 2, 4 and 8, and at no order from 16 on.
    The amplitudes are indeterminates: orthogonality must hold for all their values."""
    signs = solve(S.table()).signs
    if len(S[0]) >= 16:
        return signs is None and not signable(S)
    return signs is not None and special(Columns.from_table(S.table(), signs))

"""Propositions 2 and 3, Lemmas 4 and 5 and Equation 13. z3 reaches each of these unaided."""

from collections.abc import Callable, Sequence

import z3
from z3 import And, ForAll, Implies, Not, Or

from drsp_alg.claims.all_orders.goal import Goal, Model, Statement
from drsp_alg.claims.all_orders.lemmas.signed_maps import (
    IDENTITY,
    NOTATION,
    Operator,
    Row,
    couple,
    equal,
    family_model,
    inverse_of,
    matching,
    operator_model,
    semi_matching,
    unknown,
    unsigned,
)
from drsp_alg.claims.all_orders.syntax import Term
from drsp_alg.groups.operators import Scattered

i, j = z3.Consts("i j", Row)
A, A_INVERSE, B, C = map(unknown, ("A", "A'", "B", "C"))

A_SCATTERED = Statement("A is scattered, with inverse A'", [], inverse_of(A, A_INVERSE))
A_MATCHING = Statement("A is a matching operator", [], matching(A))
B_MATCHING = Statement("B is a matching operator", [], matching(B))
A_SEMI = Statement("A is a semi-matching operator", [], semi_matching(A))
B_SEMI = Statement("B is a semi-matching operator", [], semi_matching(B))
MATCHING_PAIR, SEMI_PAIR = [A_MATCHING, B_MATCHING, A_SCATTERED], [A_SEMI, B_SEMI, A_SCATTERED]

COOPERATE, SEMI_COOPERATE = matching(B @ A_INVERSE), semi_matching(B @ A_INVERSE)
"""Definitions 7 and 11, of the only C with B = C A, which is B A'."""
_ONLY_QUOTIENT = And(equal(B, B @ A_INVERSE @ A), equal(B, C @ A) == equal(C, B @ A_INVERSE))
COOPERATION, SEMI_COOPERATION = (*NOTATION, "lemma-4.i"), (*NOTATION, "lemma-5.iv")
"""What a goal `uses` when it writes Definition 7, or Definition 11, in that way."""

ZERO_DIAGONAL = ForAll([i], A.entry(i, i) == 0)
NO_SHARED_COUPLE = ForAll([i], A.to(i) != B.to(i))
FOUR_TUPLES = ForAll([i], And(A.to(B.to(i)) == B.to(A.to(i)), B.to(i) != A.to(i), B.to(i) != i))
"""B sends the couple {i, A i} of A onto another couple of A."""
length = (B @ A @ B @ A).negates


def transposes_to(sign: int) -> Term:
    return ForAll([i, j], A.entry(j, i) == sign * A.entry(i, j))


def model(a: Scattered, b: Scattered | None = None) -> Model:
    """The operator A, or the operators A and B."""
    others = {**operator_model("B", b), **operator_model("C", b @ a.inverse())} if b else {}
    return {"Row": range(a.order), **operator_model("A", a), **others}


def _goal(
    hypotheses: Sequence[Statement], conclusions: dict[str, Term], uses: Sequence[str] = NOTATION
) -> Goal:
    statements = [Statement(text, [], formula) for text, formula in conclusions.items()]
    return Goal(hypotheses, statements, model, uses=uses)


PROP_2_I = _goal([A_MATCHING], {"A (-A) = I": equal(A @ -A, IDENTITY)})
PROP_2_II = _goal(
    [A_MATCHING], {"A^T = -A": transposes_to(-1), "the diagonal of A is zero": ZERO_DIAGONAL}, ()
)
_BARRED = couple(i, A.to(i), Not(A.negates(i)))
PROP_2_III = _goal(
    [A_MATCHING],
    {
        "-A is a matching operator": matching(-A),
        "on the two rows of each couple of A, -A is the barred couple": ForAll(
            [i, j], And(*(_BARRED.entry(j, row) == -A.entry(j, row) for row in (i, A.to(i))))
        ),
    },
)
PROP_2_IV = _goal(
    [
        A_SCATTERED,
        Statement("A' = -A or A^T = -A", [], Or(equal(A_INVERSE, -A), transposes_to(-1))),
    ],
    {"A is a matching operator": matching(A)},
)
PROP_3 = _goal(
    MATCHING_PAIR,
    {
        "A and B cooperate iff they form 4-tuples and B A B A negates every row": (
            And(FOUR_TUPLES, ForAll([i], length(i))) == COOPERATE
        )
    },
    COOPERATION,
)
EQUATION_13 = _goal(
    [A_MATCHING, B_MATCHING, Statement("A and B form 4-tuples", [], FOUR_TUPLES)],
    {
        "under B A B A the rows i, A i and B i have paths of equal length": ForAll(
            [i], And(length(i) == length(A.to(i)), length(i) == length(B.to(i)))
        )
    },
)
LEMMA_4_I = _goal(
    MATCHING_PAIR,
    {
        "B = C A iff C = B A', so A and B cooperate iff B A' is matching": _ONLY_QUOTIENT,
        "A and B cooperate iff B A is matching": matching(B @ A) == COOPERATE,
        "A and B cooperate iff A B is matching": matching(A @ B) == COOPERATE,
    },
)
LEMMA_4_II = _goal(
    [*MATCHING_PAIR, Statement("A and B cooperate", [], COOPERATE)],
    {"A and B share no couple": NO_SHARED_COUPLE},
    COOPERATION,
)


def _set_model(members: Sequence[Scattered]) -> Model:
    sorts = {"Row": range(members[0].order), "Member": range(len(members))}
    return {**sorts, **family_model("M", list(members))}


def _no_couple_twice(
    kind: str,
    is_of_kind: Callable[[Operator], Term],
    model: Callable[..., Model],
    uses: Sequence[str],
) -> Goal:
    """About a set of any size, of which a pair is one case."""
    g, h = z3.Consts("g h", z3.DeclareSort("Member"))
    G, G_INVERSE, H = unknown("M", g), unknown("M'", g), unknown("M", h)
    return Goal(
        [
            Statement(f"each member of the set is a {kind} operator", [g], is_of_kind(G)),
            Statement("M' is the inverse of the member M", [g], inverse_of(G, G_INVERSE)),
            Statement(
                f"for any two members M and N, N M' is a {kind} operator",
                [g, h],
                Implies(g != h, is_of_kind(H @ G_INVERSE)),
            ),
        ],
        [
            Statement(
                "no two members share a couple", [g, h, i], Implies(G.to(i) == H.to(i), g == h)
            )
        ],
        model,
        uses=uses,
    )


LEMMA_4_III = _no_couple_twice("matching", matching, _set_model, COOPERATION)

LEMMA_5_I = _goal([A_SEMI], {"A A = I": equal(A @ A, IDENTITY)})
LEMMA_5_II = _goal(
    [A_SEMI], {"A^T = A": transposes_to(1), "the diagonal of A is zero": ZERO_DIAGONAL}, ()
)
LEMMA_5_III = _goal(
    [
        A_SCATTERED,
        Statement("A has no entry -1", [], unsigned(A)),
        Statement("the diagonal of A is zero", [], ZERO_DIAGONAL),
        Statement("A' = A or A^T = A", [], Or(equal(A_INVERSE, A), transposes_to(1))),
    ],
    {"A is a semi-matching operator": semi_matching(A)},
)
LEMMA_5_IV = _goal(
    SEMI_PAIR,
    {
        "B = C A iff C = B A', so A and B semi-cooperate iff that is semi-matching": _ONLY_QUOTIENT,
        "A and B semi-cooperate iff B A is semi-matching": semi_matching(B @ A) == SEMI_COOPERATE,
        "A and B semi-cooperate iff A B is semi-matching": semi_matching(A @ B) == SEMI_COOPERATE,
        "A and B semi-cooperate iff they commute and share no couple": (
            And(equal(A @ B, B @ A), NO_SHARED_COUPLE) == SEMI_COOPERATE
        ),
    },
)
LEMMA_5_V = _no_couple_twice(
    "semi-matching", semi_matching, lambda *pair: _set_model(pair), SEMI_COOPERATION
)
LEMMA_5_VI = _goal(
    SEMI_PAIR,
    {"A and B semi-cooperate iff they form 4-tuples": FOUR_TUPLES == SEMI_COOPERATE},
    SEMI_COOPERATION,
)

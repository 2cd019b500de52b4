"""The paper's argument in six steps, each with the claims that carry it."""

from typing import NamedTuple


class Step(NamedTuple):
    """One step of the argument. `claims` holds IDs, each of which selects its parts too."""

    title: str
    text: str
    claims: tuple[str, ...]


MAIN_LINE = (
    Step(
        "Orthogonal columns exchange their entries in pairs",
        "A product x y in an inner product can cancel only against y x in another row, and only "
        "if the four cells hold an odd number of minus signs.",
        ("prop-1",),
    ),
    Step(
        "The signs obey linear equations",
        "Once the pattern of symbols is fixed, its signings are the solutions of a system of "
        "equations over GF(2), which elimination decides.",
        ("prop-3", "prop-4"),
    ),
    Step(
        "The columns form a group",
        "Without signs, the permutations that turn column 0 into the other columns commute and "
        "are closed under products.",
        ("prop-5",),
    ),
    Step(
        "There is only one pattern",
        "Generators of that group sort the rows into nested pairs, fours and eights. In that "
        "order, cell (i, j) holds symbol i xor j. This pattern is the ordered type.",
        ("prop-6", "lemma-9", "prop-8"),
    ),
    Step(
        "Order 16 cannot be signed, so no larger order can",
        "A signing passes to the ordered type and to its top left corner. The equations of the "
        "ordered type have solutions at orders 4 and 8, and none at order 16.",
        ("prop-9", "section-5.results"),
    ),
    Step(
        "Theorem 1",
        "Special orthogonal matrices exist at orders 2, 4 and 8, and at no higher order.",
        ("theorem-1",),
    ),
)

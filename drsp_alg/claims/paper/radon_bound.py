"""Beyond the paper, by its own method: how many orthogonal columns an order can have.

K orthogonal columns give K - 1 cooperating operators. A number below 2^(K-1) stands for the
vector of its bits, and selects a product of them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import count, product
from random import Random

from drsp_alg.claims import draws, search
from drsp_alg.claims.all_orders.proofs import radon_proofs
from drsp_alg.claims.cases import each, ordered_matrix
from drsp_alg.claims.columns import Column, Columns, apply, orthogonal, pairwise_orthogonal, plain
from drsp_alg.claims.model import Cases, Control, ViolationError, claim
from drsp_alg.groups.operators import Couple, Scattered, generated
from drsp_alg.linalg import least_order
from drsp_alg.signing.hurwitz_radon import radon


def q(vector: int, square: int = -1) -> int:
    """w(w+1)/2 mod 2 for a vector with w ones; w(w-1)/2 if the operators square to +I instead."""
    w = vector.bit_count()
    return w * (w - square) // 2 % 2


@cache
def least_orbit(operators: int, square: int = -1) -> int:
    """2^(operators - v), with v found by trying every subspace on which q vanishes."""

    def dimension(candidates: list[int]) -> int:
        """Each candidate can join the subspace so far. A basis is tried in echelon form only."""
        most, allowed = 0, set(candidates)
        for vector in candidates:
            lead = 1 << vector.bit_length() - 1
            later = [x for x in candidates if x > lead and not x & lead and x ^ vector in allowed]
            most = max(most, 1 + dimension(later))
        return most

    v = dimension([x for x in range(1, 1 << operators) if not q(x, square)])
    return 1 << operators - v


def _every_set(order: int) -> Iterator[Columns]:
    def extend(chosen: Columns, options: Sequence[Column]) -> Iterator[Columns]:
        yield chosen
        for k, v in enumerate(options):
            yield from extend(Columns([*chosen, v]), [u for u in options[:k] if orthogonal(u, v)])

    first = plain(order)
    return extend(Columns([first]), [apply(M, first) for M in search.matching_operators(order)])


def _draw_set(order: int, random: Random) -> Columns:
    """Columns that flip bits of the row and take their signs from its bits, with rows and signs
    then scrambled. As many are taken as stay orthogonal."""
    first, masks = plain(order), range(order & -order)
    options = [
        Column(first[r ^ flips] * (-1) ** (r & signs).bit_count() for r in range(order))
        for flips, signs in product(masks, masks)
    ]
    chosen = [first]
    for k in draws.shuffled(len(options), random):
        if all(orthogonal(column, options[k]) for column in chosen):
            chosen.append(options[k])
    scramble = draws.scattered_matrix(order, random)
    return Columns(apply(scramble, column) for column in chosen)


_SETS = each(
    "sets of orthogonal columns",
    _every_set,
    (2, 4, 6),
    _draw_set,
    (8, 12),
    samples=5,
    note="column 0 is a0, a1, ...",
)


def _ten_columns(order: int) -> list[Columns]:
    """Of the ordered type, with the signs that make each orthogonal to column 0."""
    patterns = ordered_matrix(order).operators()[1:10]
    matching = [Scattered.from_division(Couple(i, j) for i, j in M.pairs()) for M in patterns]
    return [search.matrix_of([Scattered.identity(order), *matching])]


@claim(
    "radon-bound",
    "",
    replace(_SETS, deep=replace(_SETS, sampled=(8, 12, 16))),
    given=pairwise_orthogonal,
    depends="remark-3.ii lemma-4.i",
    control=Control(
        "ten columns of order 16 whose operators match, but only semi-cooperate",
        each("sets of columns", _ten_columns, (16,)),
    ),
    goal=radon_proofs.RADON_BOUND,
    proof=radon_proofs.radon_bound,
)
def orbit_sizes(S: Columns) -> bool:
    """Take the K - 1 operators of K orthogonal columns. A product of w of them squares to (-1)^q,
    where q = w(w+1)/2 mod 2. The products that leave a row in its place form a subspace of
    GF(2)^(K-1) on which q vanishes. If v is the largest dimension of such a subspace, the size of
    every orbit of rows, and so the order, is a multiple of 2^(K-1-v)."""
    order, operators = len(S[0]), S.operators()[1:]
    products, identity = generated(operators, order), Scattered.identity(order)
    for row in range(order):
        orbit, least = {P(row) for P in products}, least_orbit(len(operators))
        if len(orbit) % least:
            raise ViolationError(f"an orbit has {len(orbit)} rows, which is no multiple of {least}")
        stabiliser = {u for u, P in enumerate(products) if P(row) == row}
        if any(q(u) or u ^ v not in stabiliser for u, v in product(stabiliser, repeat=2)):
            return False
    return all((-identity if q(u) else identity) == P @ P for u, P in enumerate(products))


@claim(
    "radon-bound.value",
    "",
    Cases("orders", lambda N: [(N,)], (1, 2, 3, 4, 6, 8, 12, 16, 24, 48)),
    depends="radon-bound",
    control=Control("the form q of operators that square to +I", alter=lambda N: (N, 1)),
)
def bound_is_radon_function(N: int, square: int = -1) -> bool:
    """The most columns that this bound allows at order N is the Radon function of N."""
    too_many_operators = next(n for n in count() if N % least_orbit(n, square))
    return too_many_operators == radon(N)


_POWERS = [2**m for m in range(13)]


@claim(
    "radon-bound.witt",
    "",
    Cases("orders", lambda N: [(N, radon(N))], tuple(sorted([96, 1280, *_POWERS]))),
    depends="radon-bound.value",
    control=Control(
        "2m + 2 columns at order 2^m, which is right for m = 3 mod 4 only",
        Cases("orders", lambda N: [(N, 2 * N.bit_length())], (8, 16)),
    ),
)
def bound_by_witt_decomposition(N: int, columns: int) -> bool:
    """With v found by a Witt decomposition, the bound allows rho(N) columns at order N, and
    forbids one more."""
    return N % least_order(columns) == 0 and N % least_order(columns + 1) != 0

"""Section 2: its figures, and the construction of Wei et al. as the paper describes it."""

from collections.abc import Sequence
from functools import cache, reduce
from itertools import product
from math import prod
from random import Random

import numpy as np

from drsp_alg.claims.all_orders.proofs import matrix_proofs
from drsp_alg.claims.cases import WRONG_SIGN, each, with_entry
from drsp_alg.claims.columns import Column, Columns, orthogonal, pairwise_orthogonal, special
from drsp_alg.claims.model import Case, Cases, Control, Erratum, ViolationError, check, claim

Cell = tuple[int, int]

_PAULIS = [np.eye(2), np.array([[0, 1], [1, 0]]), np.array([[0, -1j], [1j, 0]]), np.diag([1, -1])]


def _draw_state(order: int, random: Random) -> Case:
    """Gaussian integers, so that the arithmetic is exact; a factor does not change a state."""
    rest = [complex(random.randrange(3), random.randrange(3)) for _ in range(order - 1)]
    bell_pair = np.eye(2, dtype=int)
    return np.array([1, *rest]), reduce(np.kron, [bell_pair] * (order.bit_length() - 1))


STATES = Cases("complex states", draw=_draw_state, sampled=(2, 4, 8))


def _same_state(u: np.ndarray, v: np.ndarray) -> bool:
    return bool((np.outer(u, v) == np.outer(v, u)).all())


@check(STATES)
def _conjugate_basis(psi: np.ndarray, pairs: np.ndarray) -> bool:
    """If Alice's first basis vector is the conjugate of the state, outcome 0 has probability
    1/N and leaves Bob with the state."""
    bob = psi @ pairs
    chance_is_right = len(psi) * np.vdot(bob, bob) == np.vdot(psi, psi) * np.vdot(pairs, pairs)
    return _same_state(bob, psi) and bool(chance_is_right)


@claim(
    "section-2.conjugate",
    "subsec2.1",
    STATES,
    control=Control("pairs that are not Bell pairs", alter=lambda psi, p: (psi, np.cumsum(p, 0))),
    goal=matrix_proofs.SECTION_2_CONJUGATE,
    proof=matrix_proofs.section_2_conjugate,
    erratum=Erratum(
        "false-as-printed",
        "The example lacks a complex conjugate. By Equation 3, Bob is left with the conjugate of "
        "Alice's basis vector, and no Pauli operator conjugates a general state. Real states are "
        "unaffected, and so is the point of the example, that success is rare.",
        _conjugate_basis,
        misprint=True,
        summary="Alice's basis vector lacks a complex conjugate",
    ),
)
def first_outcome(psi: np.ndarray, pairs: np.ndarray) -> bool:
    """If Alice's first basis vector is the general state itself, Pauli operators recover the
    state after outcome 0."""
    bob = psi.conj() @ pairs
    strings = product(_PAULIS, repeat=len(psi).bit_length() - 1)
    return any(_same_state(reduce(np.kron, string) @ bob, psi) for string in strings)


def _open_cells(N: int) -> list[Case]:
    """The cells that steps 3 and 4 fill: those that Equation 4 has in green and in blue."""
    first_half, second_half = range(1, N // 2), range(N // 2 + 1, N)
    green = list(product(second_half, first_half))
    blue = list(product([*first_half, *second_half], second_half))
    return [(N, green, blue)]


def _with_red_cells(N: int, green: list[Cell], blue: list[Cell]) -> Case:
    return N, [*product(range(1, N // 2), repeat=2), *green], blue


@claim(
    "section-2.search-size",
    "subsec2.3",
    Cases("the open cells of Equation 4", _open_cells, (2, 4, 8, 16, 32)),
    control=Control("step 2 left out, so that its cells are open too", alter=_with_red_cells),
)
def search_size(N: int, green: list[Cell], blue: list[Cell]) -> bool:
    """Trying every sign in step 3 and then in step 4 takes 2^((N/2 - 1)^2) + 2^(2 (N/2 - 1)^2)
    tries. That is at most 2^(N^2 / 2), and about 3.169e29 at N = 16."""
    tries = 2 ** len(green) + 2 ** len(blue)
    formula = 2 ** ((N // 2 - 1) ** 2) + 2 ** (2 * (N // 2 - 1) ** 2)
    figure_agrees = N != 16 or f"{tries:.3e}" == "3.169e+29"
    return bool(tries == formula <= 2 ** (N * N // 2)) and figure_agrees


def _fillings(fixed: dict[int, int], against: Sequence[Column]) -> list[Column]:
    """The signed permutations with these entries that are orthogonal to those columns."""
    N = len(against[0])
    row_of = [{abs(x): row for row, x in enumerate(u)} for u in against]

    def extend(settled: dict[int, int], new: dict[int, int]) -> list[Column]:
        entries, waiting = settled | new, list(new)
        for r in waiting:
            for u, rows in zip(against, row_of, strict=True):
                s = rows[abs(entries[r])]
                cancelling = -u[r] * entries[r] // u[s]
                if s not in entries:
                    waiting.append(s)
                if entries.setdefault(s, cancelling) != cancelling:
                    return []
        unused = set(range(1, N + 1)) - set(map(abs, entries.values()))
        if len(entries) == N:
            v = Column(entries[r] for r in range(N))
            return [v] if not unused and all(orthogonal(u, v) for u in against) else []
        r = min(set(range(N)) - entries.keys())
        choices = (entry for x in sorted(unused) for entry in (x, -x))
        return [v for entry in choices for v in extend(entries, {r: entry})]

    return extend({}, fixed)


@cache
def wei_options(corner: Columns, *, step_2: bool = True) -> list[list[Column]]:
    """For each column of the next order, the columns that steps 1 to 4 allow."""
    h = len(corner)
    first = Column(range(1, 2 * h + 1))
    middle = Column([*first[h:], *(-x for x in first[:h])])
    green, blue = [], []
    for j in range(1, h):
        known = dict(enumerate(corner[j])) if step_2 else {0: first[j]}
        green.append(_fillings(known | {h: -first[h + j]}, [middle, first][: 2 - step_2]))
        blue.append(_fillings({0: first[h + j], h: first[j]}, [first, middle]))
    return [[first], *green, [middle], *blue]


def _orthogonal_completions(corner: Columns) -> list[Columns]:
    return list(filter(special, map(Columns, product(*wei_options(corner)))))


def _corner(order: int) -> list[Columns]:
    """What the construction has built at half this order."""
    if order == 2:
        return [Columns([Column([1])])]
    return _orthogonal_completions(*_corner(order // 2))


def _rounds(*orders: int) -> Cases:
    return each("rounds of the construction", _corner, orders)


@check(_rounds(4, 8, 16))
def _step_2_for_larger_n(corner: Columns) -> bool:
    """With step 2 applied when n >= 2, step 3 determines the left half of the matrix."""
    return all(len(options) == 1 for options in wei_options(corner)[: len(corner)])


@claim(
    "wei.step-2",
    "subsec2.2",
    _rounds(4, 8),
    control=Control("a corner with a symbol twice", alter=lambda S: (with_entry(S, lambda _: 2),)),
    erratum=Erratum(
        "false-as-printed",
        "Step 2 copies the matrix of the previous round, and step 1 has already settled n = 1, so "
        "the condition should read n >= 2.",
        _step_2_for_larger_n,
        misprint=True,
        summary="n <= 2 should be n >= 2",
    ),
)
def wei_step_2(corner: Columns) -> bool:
    """With step 2 applied when n <= 2, step 3 determines the left half of the matrix."""
    most = max(map(len, wei_options(corner, step_2=len(corner) <= 2)[: len(corner)]))
    if most > 1:
        raise ViolationError(f"a column has {most} candidates, even if orthogonal to column 0 too")
    return most == 1


@claim("wei.completions", "subsec2.2", _rounds(2, 4, 8), control=WRONG_SIGN, depends="wei.step-2")
def wei_completions(corner: Columns) -> bool:
    """Steps 1 to 4 allow 1, 1 and 64 completions at n = 1, 2 and 3, and each time exactly one
    of them is orthogonal."""
    allowed = prod(map(len, wei_options(corner)))
    return allowed == {1: 1, 2: 1, 4: 64}[len(corner)] and len(_orthogonal_completions(corner)) == 1


@claim("wei.stops", "subsec2.3", _rounds(16), control=WRONG_SIGN, depends="wei.completions")
def wei_stops(corner: Columns) -> bool:
    """At n = 4, steps 1 to 3 give nine orthogonal columns. Step 4 allows 960 candidates for
    each other column, and none is orthogonal to all nine."""
    options = wei_options(corner)
    nine, blue = [v for column in options[:9] for v in column], options[9:]
    tenth = any(all(orthogonal(u, v) for u in nine) for column in blue for v in column)
    counts = len(nine) == 9 and all(len(column) == 960 for column in blue)
    return counts and pairwise_orthogonal(nine) and not tenth

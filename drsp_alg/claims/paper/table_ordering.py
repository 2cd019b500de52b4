"""Section 5.3: mapping tables and Algorithm 2."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product
from random import Random

from drsp_alg.claims import draws, printed, search
from drsp_alg.claims.all_orders.proofs import mapping_proofs
from drsp_alg.claims.cases import GENERATOR_SETS, POWERS, extended
from drsp_alg.claims.model import Case, Cases, Control, Erratum, ViolationError, check, claim
from drsp_alg.claims.paper.bijections import bit_flips, chain_of, tangled
from drsp_alg.claims.search import Operators
from drsp_alg.groups.mapping import is_mapping_table, is_ordered, ordered_table
from drsp_alg.groups.operators import generated


def _require_ordered(T: list[int], generators: Operators) -> bool:
    n = len(generators)
    if not is_ordered(T, generators, n):
        raise ViolationError(f"it returns {T}, which is not {n}-ordered")
    return True


@check(GENERATOR_SETS)
def _mended_pseudocode(generators: Operators, mend_line_15: bool = True) -> bool:
    """With "k-tuple" in line 15, and with lines 18 and 19 moved after END IF so that R becomes
    its first half and k is halved on every pass, Algorithm 2 ends with an n-ordered table."""
    T = printed.algorithm_2(generators, mend_line_15=mend_line_15, mend_loop=True)
    return _require_ordered(T, generators)


@claim(
    "algorithm-2",
    "algo2",
    GENERATOR_SETS,
    depends="prop-6",
    control=Control("line 15 left as printed", alter=lambda M: (M, False)),
    erratum=Erratum(
        "false-as-printed",
        "Lines 18 and 19, which halve k, stand inside the IF. Whenever j lies in the first half "
        "of R, a pass of the WHILE loop changes nothing, and the loop never ends. The misprint in "
        "line 15 is a separate matter (see prop-7), and is corrected for this test.",
        _mended_pseudocode,
        summary="the WHILE loop need not end",
    ),
)
def algorithm_2_ends(generators: Operators) -> bool:
    """Algorithm 2 generates a table from a generator set."""
    return bool(printed.algorithm_2(generators, mend_line_15=True))


@lru_cache(maxsize=2)
def _outcome(generators: Operators, *, mend_line_15: bool = False) -> list[int] | None:
    """The table that Algorithm 2 returns, or None if it never ends."""
    try:
        return printed.algorithm_2(generators, mend_line_15=mend_line_15)
    except ViolationError:
        return None


@check(extended(GENERATOR_SETS, lambda generators: (generators, ordered_table(generators))))
def _with_k_tuples(generators: Operators, T: list[int]) -> bool:
    """With "k-tuple" in line 15, the outcome of Algorithm 2 is an n-ordered mapping table: the
    same one that the algorithm returns once its loop is repaired too."""
    return _require_ordered(T, generators) and _outcome(generators, mend_line_15=True) in (T, None)


@claim(
    "prop-7",
    "prop5.3",
    replace(GENERATOR_SETS, sampled=()),  # at order 16 hardly any run ends
    given=lambda generators: _outcome(generators) is not None,
    depends="algorithm-2 lemma-9 remark-7",
    control=Control("the last two rows exchanged", alter=lambda M, T: (M, [*T[:-2], *T[:-3:-1]])),
    erratum=Erratum(
        "false-as-printed",
        'Line 15 of Algorithm 2 has "2^k-tuple" for "k-tuple", as the rest of that line shows. '
        "The proposition speaks of the outcome, so runs that never end are not held against it.",
        _with_k_tuples,
        misprint=True,
        summary="Algorithm 2, line 15, has 2^k-tuple for k-tuple",
    ),
)
def algorithm_2_orders(generators: Operators) -> bool:
    """The outcome of Algorithm 2 is an n-ordered mapping table."""
    return _require_ordered(_outcome(generators) or [], generators)


def _sharing_a_table(order: int) -> Iterator[Case]:
    T, chain = list(range(order)), chain_of(bit_flips(order))
    sharing = [M for M in search.generator_sets(order) if chain_of(M) == chain]
    return product([T], sharing, sharing, range(1, order.bit_length()))


def _draw_sharing_a_table(order: int, random: Random) -> Case:
    M = draws.generator_set(order, random)
    m = random.randrange(1, len(M) + 1)
    earlier = [generated(M[:k], order) for k in range(len(M))]
    other = [A if random.randrange(2) else A @ random.choice(earlier[k]) for k, A in enumerate(M)]
    return [A(0) for A in generated(M, order)], M, tuple(other), m


@claim(
    "lemma-9",
    "lemma5.5",
    Cases(
        "pairs of generator sets with one mapping table",
        _sharing_a_table,
        POWERS,
        _draw_sharing_a_table,
        (16,),
        note="the table is 0, 1, 2, ..., since renumbering the rows turns it into any other",
    ),
    given=lambda T, first, second, m: is_ordered(T, first, m) and is_ordered(T, second, m),
    depends="prop-6",
    control=Control("a table that is not m-ordered"),
    goal=mapping_proofs.LEMMA_9,
    proof=mapping_proofs.lemma_9,
)
def table_determines_generators(T: list[int], first: Operators, second: Operators, m: int) -> bool:
    """An m-ordered mapping table determines M_1 to M_m."""
    return first[:m] == second[:m]


def mapping_tables(rows: Sequence[int]) -> list[list[int]]:
    """Every mapping table of the bit flips."""
    if len(rows) == 1:
        return [list(rows)]
    halves = product(mapping_tables(rows[: len(rows) // 2]), mapping_tables(rows[len(rows) // 2 :]))
    return [table for low, high in halves for table in (low + high, high + low)]


def _draw_table(order: int, random: Random) -> Case:
    T, M, other, _ = _draw_sharing_a_table(order, random)
    return T, random.choice([M, other])


@claim(
    "remark-7",
    "rem5.3",
    Cases(
        "mapping tables",
        lambda N: product(mapping_tables(range(N)), [bit_flips(N)]),
        POWERS,
        _draw_table,
        (16,),
        note="those of the generators of the ordered type",
    ),
    given=is_mapping_table,
    depends="lemma-9",
    control=Control("generators of no complete set", alter=lambda T, M: (T, tangled(len(T)))),
    goal=mapping_proofs.REMARK_7,
    proof=mapping_proofs.remark_7,
)
def ordered_means_bit_flips(T: list[int], generators: Operators) -> bool:
    """A mapping table is m-ordered iff, for all k <= m, M_k sends t_i to t_(i xor 2^(k-1))."""
    flips = [all(M(t) == T[i ^ 2**k] for i, t in enumerate(T)) for k, M in enumerate(generators)]
    return all(is_ordered(T, generators, m) == all(flips[:m]) for m in range(1, len(flips) + 1))

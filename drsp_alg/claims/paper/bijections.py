"""Section 5.2: tuples, bijections and similarity, in the reading of `groups.similarity`."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from itertools import combinations, permutations, product
from random import Random

from drsp_alg.claims import draws, search
from drsp_alg.claims.all_orders.proofs import similarity_proofs, subgroup_proofs
from drsp_alg.claims.cases import GENERATOR_SETS, POWERS, each
from drsp_alg.claims.model import Case, Cases, Control, Erratum, ViolationError, check, claim
from drsp_alg.claims.search import Operators
from drsp_alg.errors import InputError
from drsp_alg.groups.enumeration import translation
from drsp_alg.groups.mapping import windows
from drsp_alg.groups.operators import Scattered, generated
from drsp_alg.groups.similarity import Chain, Rows, image

SIMILARITY = "Definitions 13 to 15"

signature = lru_cache(maxsize=2**16)(Chain.signature)
performs_on = lru_cache(maxsize=2**16)(Chain.performs_on)


@lru_cache(maxsize=2**13)
def chain_of(generators: Operators) -> Chain:
    """The tuples of these operators; having none violates whatever speaks of them."""
    try:
        return Chain.from_generators(generators)
    except InputError as error:
        raise ViolationError(str(error)) from None


def bit_flips(order: int) -> Operators:
    """The generators i -> i xor 1, i xor 2, i xor 4, ..."""
    return tuple(translation(range(order), 1 << k) for k in range(order.bit_length() - 1))


def tangled(order: int) -> Operators:
    """Bit flips, from order 8 on with a last member that exchanges the halves but splits pairs."""
    *flips, last = bit_flips(order)
    if order < 8:
        return *flips, last
    twist = Scattered.from_permutation([*range(order - 3), order - 2, order - 3, order - 1])
    return *flips, twist @ last @ twist


TANGLED = Control("generators of no complete set", each("lists", lambda N: [tangled(N)], (8,)))


def _dependent_lists(order: int) -> Iterator[Operators]:
    for _, *members in search.complete_sets(order):
        for chosen in permutations(members, order.bit_length() - 1):
            if search.independent(chosen) != chosen:
                yield chosen


@claim(
    "section-5.nesting",
    "subsec5.2",
    GENERATOR_SETS,
    depends="prop-6.ii",
    control=Control(
        "members of a complete set that are not independent",
        each("lists", _dependent_lists, (8,)),
    ),
    goal=subgroup_proofs.SECTION_5_NESTING,
    proof=subgroup_proofs.nesting,
)
def nesting(generators: Operators) -> bool:
    """A generator set has the property that opens section 5.2: M_1 exchanges rows, M_2 exchanges
    the pairs so formed, M_3 the resulting fours, and so on."""
    return len(chain_of(generators).levels[-1]) == 1


@cache
def _chains(order: int) -> list[Case]:
    """Each complete set with each of its chains, once."""
    chains: dict[tuple[Chain, frozenset[Scattered]], Case] = {}
    for generators in search.generator_sets(order):
        G = search.products(generators)
        chains.setdefault((chain_of(generators), frozenset(G)), (generators, G))
    return list(chains.values())


def _draw_chain(order: int, random: Random) -> Case:
    generators = draws.generator_set(order, random)
    return generators, search.products(generators)


CHAINS = Cases("complete sets with their tuples", _chains, POWERS, _draw_chain, (16,), samples=10)


def _with_one_way_missing(order: int) -> list[Case]:
    """The last member acts on rows 2 to 5 as the one before it does, so it still exchanges
    tuples, but the pairs {2,3} and {4,5} are joined in one way only."""
    *others, _ = generated(bit_flips(order), order)
    stranger = Scattered.from_pairs([(0, 7), (1, 6), (2, 4), (3, 5)])
    return [(bit_flips(order), (*others, stranger))]


@claim(
    "remark-6.iv",
    "subsec5.2",
    CHAINS,
    reading=SIMILARITY,
    control=Control(
        "a set in which two members share a couple", Cases("sets", _with_one_way_missing, (8,))
    ),
    goal=subgroup_proofs.REMARK_6_IV,
    proof=subgroup_proofs.remark_6_iv,
)
def two_subclasses(generators: Operators, G: Operators) -> bool:
    """In a complete set, the bijections from one tuple onto another pair up the halves in both
    of the two possible ways."""
    chain = chain_of(generators)
    ways: defaultdict[tuple[Rows, Rows], set[Rows]] = defaultdict(set)
    for rows in (rows for level in chain.levels[1:] for rows in level):
        half = chain.halves(rows)[0]
        for A in G:
            ways[rows, image(A, rows)].add(image(A, half))
    return all(found == set(chain.halves(target)) for (_, target), found in ways.items())


def _on_fixed_tuples(noun: str, count: int) -> Cases:
    def every(order: int) -> Iterator[Case]:
        operators = [Scattered.identity(order), *search.semi_matching_operators(order)]
        flips = bit_flips(order)
        return ((flips, *chosen) for chosen in product(operators, repeat=count))

    def draw(order: int, random: Random) -> Case:
        generators, G = _draw_chain(order, random)
        return generators, *(random.choice(G) for _ in range(count))

    note = "on fixed tuples, since renumbering the rows turns them into any others"
    return Cases(noun, every, POWERS, draw, (16,), note=note)


ONE_OPERATOR = _on_fixed_tuples("semi-matching operators and I", 1)


def _keeps_runs_together(places: Sequence[int], lengths: Iterable[int]) -> bool:
    """Does each aligned run of these lengths lie in one aligned run of the numbers?"""
    return all(len({p // n for p in run}) == 1 for n in lengths for run in windows(places, n))


@claim(
    "definition-14",
    "subsec5.2",
    ONE_OPERATOR,
    reading=SIMILARITY,
    control=Control("no condition on the halves", alter=lambda M, A: (M, A, False)),
)
def bijections_and_performing(generators: Operators, A: Scattered, halves: bool = True) -> bool:
    """The package finds a bijection on a tuple iff the operator sends it, its halves, their
    halves and so on onto tuples. It finds that the operator performs on the tuples of a size iff
    it is a bijection on each and leaves none in its place."""
    chain = chain_of(generators)
    rows = [M(0) for M in generated(generators, A.order)]  # each tuple is a run of this list
    for k in range(len(chain.levels)):
        sizes = [2**level for level in range(0 if halves else k, k + 1)]
        performs = True
        for run in windows(rows, 2**k):
            bijection = _keeps_runs_together([rows.index(A(row)) for row in run], sizes)
            if chain.is_bijection(A, frozenset(run)) != bijection:
                return False
            performs = performs and bijection and A(run[0]) not in run
        if chain.performs_on(A, k) != performs:
            return False
    return True


@claim(
    "lemma-7.i",
    "lemma5.3",
    ONE_OPERATOR,
    reading=SIMILARITY,
    control=Control(
        "a cycle of all the rows",
        alter=lambda M, A: (M, Scattered.from_permutation([*range(1, A.order), 0])),
    ),
    goal=similarity_proofs.LEMMA_7_I,
    proof=similarity_proofs.lemma_7_i,
)
def no_overlap(generators: Operators, A: Scattered) -> bool:
    """No tuple takes part in two different bijections, of its size, of one operator."""
    chain = chain_of(generators)
    levels = range(len(chain.levels))
    taken = [rows for k in levels for pair in signature(chain, A, k) for rows in pair]
    return len(taken) == len(set(taken))


@claim(
    "lemma-7.ii",
    "lemma5.3",
    CHAINS,
    depends="lemma-5.v remark-6.iv",
    reading=SIMILARITY,
    control=Control("one operator too many", alter=lambda M, G: (M, (*G, G[-1]))),
    goal=subgroup_proofs.LEMMA_7_II,
    proof=subgroup_proofs.lemma_7_ii,
)
def bounded_classes(generators: Operators, G: Operators) -> bool:
    """At most 2^k members of a complete set have a 2^k-bijection of a given class."""
    chain = chain_of(generators)
    return all(
        max(Counter(pair for A in G for pair in signature(chain, A, k)).values()) <= 2**k
        for k in range(len(chain.levels))
    )


OPERATOR_PAIRS = _on_fixed_tuples("pairs of semi-matching operators and I", 2)


def _similar_levels(tuples: Operators | Chain, A: Scattered, B: Scattered) -> list[bool]:
    chain = tuples if isinstance(tuples, Chain) else chain_of(tuples)
    return [signature(chain, A, k) == signature(chain, B, k) for k in range(len(chain.levels))]


def _unnested(order: int) -> list[Case]:
    x1, x2, x4 = bit_flips(order)
    levels = (*chain_of((x1,)).levels, chain_of((x2, x4)).levels[-1])
    return [(Chain(levels), Scattered.identity(order), x1)]


UNNESTED = Control("4-tuples that split the pairs", Cases("tuples", _unnested, (8,)))


@claim(
    "lemma-8.i",
    "lemma5.4",
    OPERATOR_PAIRS,
    depends="lemma-7.i",
    reading=SIMILARITY,
    control=UNNESTED,
    goal=similarity_proofs.LEMMA_8_I,
    proof=similarity_proofs.lemma_8,
)
def similar_upwards(generators: Operators, A: Scattered, B: Scattered) -> bool:
    """Operators that are 2^k-similar are similar at every larger size."""
    similar = _similar_levels(generators, A, B)
    return all(all(similar[k:]) for k in range(len(similar)) if similar[k])


@claim(
    "lemma-8.ii",
    "lemma5.4",
    OPERATOR_PAIRS,
    depends="lemma-8.i",
    reading=SIMILARITY,
    control=UNNESTED,
    goal=similarity_proofs.LEMMA_8_II,
    proof=similarity_proofs.lemma_8,
)
def dissimilar_downwards(generators: Operators, A: Scattered, B: Scattered) -> bool:
    """Operators that are not 2^k-similar are dissimilar at every smaller size."""
    similar = _similar_levels(generators, A, B)
    return not any(any(similar[:k]) for k in range(len(similar)) if not similar[k])


_ONE_SET = replace(
    CHAINS,
    noun="pairs of members of a complete set",
    every=lambda N: [(bit_flips(N), *AB) for AB in combinations(generated(bit_flips(N), N)[1:], 2)],
    orders=(4, 8),
    draw=None,
    sampled=(),
    note="the set of the ordered type",
)


@check(_ONE_SET)
def _product_is_4_similar(generators: Operators, A: Scattered, B: Scattered) -> bool:
    """Two members A and B, and their product, are pairwise 4-similar on the tuples of M_1 and
    M_2."""
    return _similar_levels(generators, A, B)[2] and _similar_levels(generators, A, B @ A)[2]


@check(CHAINS)
def _similar_iff_product_in_subgroup(generators: Operators, G: Sequence[Scattered]) -> bool:
    """Two members are 2^k-similar iff they lie in one coset of the subgroup generated by M_1 to
    M_k, because the 2^k-tuples are that subgroup's orbits."""
    chain = chain_of(generators)
    for k in range(len(chain.levels)):
        subgroup = generated(generators[:k], len(G))
        cosets = [frozenset(M(A(0)) for M in subgroup) for A in G]
        classes = [signature(chain, A, k) for A in G]
        if not len(set(cosets)) == len(set(classes)) == len(set(zip(cosets, classes, strict=True))):
            return False
    return True


@claim(
    "prop-6.i",
    "prop5.2",
    GENERATOR_SETS,
    depends="prop-5 lemma-8",
    reading=SIMILARITY,
    control=TANGLED,
    erratum=Erratum(
        "proof-gap",
        "The proof notes that A, B and B A are pairwise 4-similar, which is true on the 4-tuples "
        "that A and B themselves form. Its induction then joins this, by transitivity, to "
        "similarity on the tuples of M_1, M_2, and so on. In our reading of Definitions 13 to 15 "
        "that needs the step below, which fails. Our proof: the members commute, so by induction "
        "on m each of them sends every 2^m-tuple onto a 2^m-tuple, and is therefore a bijection on "
        "each. The 2^m-tuple of a row is its orbit under the subgroup that M_1 to M_m generate. So "
        "every member of that subgroup sends each 2^m-tuple onto itself, and any two are "
        "2^m-similar.",
        _similar_iff_product_in_subgroup,
        (_product_is_4_similar,),
        summary="the induction mixes two kinds of 4-tuple",
    ),
    goal=subgroup_proofs.PROP_6_I,
    proof=subgroup_proofs.prop_6_i,
)
def subgroup_is_similar(generators: Operators) -> bool:
    """The operators generated by M_1 to M_m are pairwise 2^m-similar."""
    chain, G = chain_of(generators), search.products(generators)
    return all(
        len({signature(chain, A, m) for A in G[: 2**m]}) == 1 for m in range(1, len(generators) + 1)
    )


@claim(
    "prop-6.ii",
    "prop5.2",
    GENERATOR_SETS,
    depends="prop-6.i lemma-7",
    reading=SIMILARITY,
    control=TANGLED,
    goal=subgroup_proofs.PROP_6_II,
    proof=subgroup_proofs.prop_6_ii,
)
def later_generators_perform(generators: Operators) -> bool:
    """For j < i, the generator M_i performs on every 2^j-tuple of M_j."""
    chain, numbered = chain_of(generators), enumerate(generators, 1)
    return all(performs_on(chain, M, j) for i, M in numbered for j in range(1, i))

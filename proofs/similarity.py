"""Proposition 6: two members are 2^k-similar iff their product lies in <M_1, ..., M_k>."""

from itertools import combinations

from _page import SEED, expect, heading, prove, say

from drsp_alg.groups import Chain, generated, generator_sets

heading("Similar pairs, for one seeded generator set of each order")
say("Entry k of each list counts the pairs of the group that are 2^k-similar.")
for N, known in {4: [0, 2, 6], 8: [0, 4, 12, 28], 16: [0, 8, 24, 56, 120]}.items():
    generators = generator_sets(N).sample(SEED)
    chain = Chain.from_generators(generators)
    pairs = list(combinations(generated(generators, N), 2))
    levels = range(len(generators) + 1)
    similar = [[(A, B) for A, B in pairs if chain.similar(A, B, k)] for k in levels]
    in_subgroup = [
        [(A, B) for A, B in pairs if A @ B in generated(generators[:k], N)] for k in levels
    ]
    expect(f"N = {N}", list(map(len, similar)), known)
    expect("they are the pairs whose product lies in the subgroup", similar == in_subgroup)

heading("Every order")
prove("prop-6.i", "proof-gap")
prove("prop-6.ii")

"""No order N has more than rho(N) orthogonal signed permutations: computed up to 1024 columns.

K orthogonal columns give K - 1 operators, and a product of w of them squares to (-1)^q, where
q = w(w+1)/2 mod 2. If v is the largest dimension of a subspace on which q vanishes, N is a
multiple of 2^(K-1-v). A Witt decomposition of q finds v.
"""

import galois
import numpy as np
from _page import expect, heading, prove, say

from drsp_alg import radon
from drsp_alg.linalg import QuadraticForm, least_order

MOST_COLUMNS = 1024


def is_radon_bound(K: int, order: int) -> bool:
    """Is this the least power of two at which the Radon function reaches K?"""
    return radon(order) >= K and (order == 1 or radon(order // 2) < K)


heading("N is a multiple of 2^(K-1-v), for every N and K")
prove("radon-bound")

heading("The bound, from a Witt decomposition for each K")
bound = {K: least_order(K) for K in [*range(1, 73), 256, MOST_COLUMNS]}
for K in range(1, 19):
    print(f"  K = {K:2}: N is a multiple of {bound[K]}")
for K in 72, 256, MOST_COLUMNS:
    print(f"  K = {K}: N is a multiple of 2^{bound[K].bit_length() - 1}")
agree = all(is_radon_bound(K, order) for K, order in bound.items())
expect("for K up to 72, 256 and 1024, that is the least N with rho(N) >= K", agree)

heading(f"Every K up to {MOST_COLUMNS}")
say(
    "Multiply each operator after the eighth by the first eight. In that basis, q is the form of 8 "
    "operators beside the form of the rest. The change is triangular, so one product of matrices "
    "shows this for every number of operators up to 1023."
)
size = MOST_COLUMNS - 1
change = galois.GF2(np.eye(size, dtype=np.uint8))
change[8:, :8] = 1
apart = galois.GF2(np.zeros((size, size), np.uint8))
apart[:8, :8] = QuadraticForm.from_operators(8).coefficients
apart[8:, 8:] = QuadraticForm.from_operators(size - 8).coefficients
difference = change @ QuadraticForm.from_operators(size).coefficients @ change.T + apart
same_form = (difference == difference.T).all() and not difference.diagonal().any()
expect("the two forms agree on every vector", bool(same_form))
planes = len(QuadraticForm.from_operators(8).witt_decomposition().left)
expect("hyperbolic planes in the form of 8 operators", planes, 4)

say("So 8 more columns add 4 to v, and multiply the bound by 16.")
stepped = {K: bound[K] for K in range(1, 9)}
for K in range(9, MOST_COLUMNS + 1):
    stepped[K] = stepped[K - 8] * 2 ** (8 - planes)
expect("that repeats the decompositions above", bound.items() <= stepped.items())
agree = all(is_radon_bound(K, order) for K, order in stepped.items())
expect(f"for every K up to {MOST_COLUMNS}, it is the least N with rho(N) >= K", agree)

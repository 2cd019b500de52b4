"""Proposition 8: the ordered type is unique, and every semi-orthogonal matrix reduces to it."""

import numpy as np
from _page import SEED, expect, heading, prove, say

from drsp_alg import InputError, reduce
from drsp_alg.claims import search
from drsp_alg.groups import is_ordered, semi_orthogonal_matrices


def is_ordered_type(operators: tuple) -> bool:
    """Definition 18, given that the operator of column i sends row 0 to row i."""
    N = len(operators)
    generators = [operators[2**k] for k in range(N.bit_length() - 1)]
    try:
        return is_ordered(range(N), generators, len(generators))
    except InputError:  # they are not independent
        return False


def square(operators: tuple) -> list[list[int]]:
    """The matrix with these operators, and with 0, 1, 2, ... in column 0."""
    return [[M(row) for M in operators] for row in range(len(operators))]


def reduces(table: np.ndarray) -> bool:
    """After the reduction, does cell (i, j) hold the symbol of row i xor j of column 0?"""
    if not (orders := reduce(table)):
        return False
    S, i = table[np.ix_(orders.rows, orders.columns)], np.arange(len(table))
    return bool((S[i[:, None] ^ i, 0] == S).all())


heading("Uniqueness")
say("An ordered type has its columns sorted, so each complete set offers one candidate.")
for N, known in {2: 1, 4: 1, 8: 30}.items():
    sets = list(search.complete_sets(N))
    expect(f"candidates of order {N}", len(sets), known)
    ordered = [square(G) for G in sets if is_ordered_type(G)]
    xor_table = [[i ^ j for j in range(N)] for i in range(N)]
    expect("only the table i xor j meets Definition 18", ordered == [xor_table])

heading("Reduction")
matrices = semi_orthogonal_matrices(4)
expect("matrices of order 4 that reduce", sum(reduces(np.array(S)) for S in matrices), 144)
expect("sorted squares of order 8 that reduce", sum(reduces(np.array(square(G))) for G in sets), 30)
for N in 8, 16, 64:
    samples = [np.array(semi_orthogonal_matrices(N).sample(SEED + k)) for k in range(50)]
    expect(f"of 50 uniform samples of order {N}", sum(map(reduces, samples)), 50)

heading("Every order")
prove("prop-8.i")
dependent, unsorted = prove("prop-8.ii", "proof-gap").faults

heading("The recipe in the paper's proof")
expect("sorted squares of order 8 where its generators are dependent", dependent.failures, 6)
expect("and where it leaves the columns out of order", unsorted.failures, 23)

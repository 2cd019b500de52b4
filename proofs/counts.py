"""How many there are of each of the paper's objects: by search, and by algebra."""

from itertools import product

from _page import expect, heading, run, say

from drsp_alg import groups
from drsp_alg.claims import search
from drsp_alg.linalg import MatchingSystem, SolutionSpace

heading("Operators at N = 2, 4, 6, 8")
matching = [search.matching_operators(N) for N in (2, 4, 6, 8)]
semi = [search.semi_matching_operators(N) for N in (2, 4, 6, 8)]
expect("matching operators", list(map(len, matching)), [2, 12, 120, 1680])
expect("semi-matching operators", list(map(len, semi)), [1, 3, 15, 105])
cooperating = [sum(groups.cooperate(*AB) for AB in product(Ms, Ms)) for Ms in matching]
expect("ordered pairs that cooperate", cooperating, [0, 48, 0, 80640])
cooperating = [sum(groups.semi_cooperate(*AB) for AB in product(Ms, Ms)) for Ms in semi]
expect("ordered pairs that semi-cooperate", cooperating, [0, 6, 0, 1260])

heading("Problems 3 and 4")
say("There are (N-1)! generator sets, and each complete set has |GL(n, 2)| of them.")
for N, (sets, generators) in {2: (1, 1), 4: (1, 6), 8: (30, 5040)}.items():
    found, listed = set(search.complete_sets(N)), groups.complete_sets(N)
    expect(f"complete sets of order {N}, by search", len(found), sets)
    expect("enumeration and formula agree", found == set(listed) and listed.count == len(found))
    expect("generator sets, by search", len(search.generator_sets(N)), generators)
expect("complete sets of order 16, by the formula", groups.complete_sets(16).count, 64_864_800)
expect("semi-orthogonal matrices of order 4", len(set(groups.semi_orthogonal_matrices(4))), 144)

heading("Signings of the ordered type with column 0 positive")
for N, known in {2: 2, 4: 16, 8: 2048, 16: 0}.items():
    system = MatchingSystem.from_table(groups.ordered_type(N))
    expect(f"N = {N}, from the rank", SolutionSpace.from_augmented(system.augmented).count, known)
say("Up to order 8, backtracking on the definition finds exactly these signings.")
run("section-4.signings")

"""Agreement with Hurwitz and Radon: order N has rho(N) orthogonal columns, and 16 has no more."""

from itertools import combinations

from _page import expect, heading, say

from drsp_alg import check, column_design, radon, solve, symbol_design
from drsp_alg.groups import ordered_type

heading("The Radon function (OEIS A003484) is attained")
for m, known in enumerate([2, 4, 8, 9, 10, 12, 16, 17], 1):
    designs = column_design(2**m, radon(2**m)), symbol_design(2**m, radon(2**m))
    expect(f"columns built at N = {2**m}", designs[0].shape[1], known)
    expect("they and their dual multiply out", all(check(D).orthogonal for D in designs))

heading("At order 16, the ordered type has no ten signable columns")
say("Each line: how many sets of k columns, column 0 among them, can be signed, out of how many.")
table = ordered_type(16)
for k, known_pair in {
    5: (1365, 1365),
    6: (2835, 3003),
    7: (3045, 5005),
    8: (1395, 6435),
    9: (135, 6435),
    10: (0, 5005),
}.items():
    signable = [solve(table[:, [0, *rest]]).solvable for rest in combinations(range(1, 16), k - 1)]
    expect(f"k = {k}", (sum(signable), len(signable)), known_pair)
say("That no order has more than rho(N) columns is the subject of column_bound.py.")

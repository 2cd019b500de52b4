"""Theorem 1: special orthogonal matrices exist at orders 2, 4 and 8, and at no higher order.

Given a folder, the script also writes the four certificates there.
"""

import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from _page import expect, heading, prove, say

from drsp_alg import Matrix, solve
from drsp_alg.groups import ordered_type
from drsp_alg.linalg import MatchingSystem, SolutionSpace


def drsp(*arguments: object, stdin: str = "") -> dict:
    """The JSON answer of one drsp command."""
    command = [sys.executable, "-m", "drsp_alg", *map(str, arguments), "--json"]
    return json.loads(
        subprocess.run(command, input=stdin, stdout=subprocess.PIPE, text=True).stdout
    )


heading("The matching equations of the ordered type, over GF(2)")
say("A signing exists exactly when the rank of A equals the rank of the augmented matrix.")
for N, known in {
    2: (0, 1, 0, 0),
    4: (3, 6, 2, 2),
    8: (42, 28, 17, 17),
    16: (420, 120, 94, 95),
    32: (3720, 496, 439, 440),
    64: (31248, 2016, 1896, 1897),
}.items():
    augmented = MatchingSystem.from_table(ordered_type(N)).augmented
    space = SolutionSpace.from_augmented(augmented)
    computed = len(augmented), augmented.shape[1] - 1, space.rank, space.augmented_rank
    expect(f"N = {N:2}, (equations, unknowns, rank, augmented rank)", computed, known)

for N in 2, 4, 8, 16:
    heading(f"Order {N}")
    pattern = Matrix.from_symbols(ordered_type(N))
    answer = solve(pattern)
    expect("can be signed", answer.solvable, N <= 8)
    for row in answer.matrix.entries() if answer.matrix else []:
        print("   ", *(f"{entry:>3}" for entry in row))
    for r, s, c, d in answer.refutation or []:
        print(f"    block: rows {r:2}, {s:2} and columns {c:2}, {d:2}")
    with TemporaryDirectory() as scratch:
        certificate = Path(sys.argv[1] if sys.argv[1:] else scratch, f"order-{N}.json")
        text = "\n".join(" ".join(row) for row in pattern.entries())
        drsp("solve", "-", "--certificate", certificate, stdin=text)
        verdict = drsp("certificate", certificate)
    expect("the standalone checker accepts the certificate", verdict["valid"])
    say(verdict["reason"], "  ")

heading("Every order")
prove("theorem-1")

"""The errata: each printed statement or step fails on the case shown, and its repair holds."""

import numpy as np
from _page import expect, heading, say

from drsp_alg.claims import ERRATA, verify

for result in verify(*ERRATA):
    heading(result.id)
    say(result.printed.statement)
    expect("verdict", "; ".join(result.problems) or result.verdict, result.claim.recorded)
    say(f"Why: {result.claim.erratum.explanation}", "  ")
    for run in result.printed, *result.faults:
        if run is not result.printed:
            say(f"False: {run.statement}", "  ")
        if run.failures:
            say(f"{run.failures} of {run.cases} cases fail, first {run.counterexample}", "  ")
    say(f"Repair: {result.repaired.statement}", "  ")
    expect(f"failures among its {result.repaired.cases} cases", result.repaired.failures, 0)

heading("Why the amplitudes must be indeterminates")
say("With every amplitude equal to 1/4, each column of H / 4 is a signed permutation of them.")
H = np.array([[(-1) ** (i & j).bit_count() for j in range(16)] for i in range(16)])
expect("the Hadamard matrix H of order 16 has H^T H = 16 I", (16 * np.eye(16) == H.T @ H).all())

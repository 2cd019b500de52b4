from dataclasses import replace

import z3

from drsp_alg.claims.all_orders.goal import Goal, Statement
from drsp_alg.claims.all_orders.prover import directly
from drsp_alg.claims.model import Cases, Control, Erratum, check, claim
from drsp_alg.claims.runner import run_claim

NUMBERS = Cases("numbers", lambda n: [(n,)], (1, 2, 3), lambda n, r: (r.randrange(1, n),), (9,), 5)
NEGATIVE = Control("negatives", alter=lambda n: (-n,))


def run(conclusion=lambda n: n > 0, cases=NUMBERS, control=NEGATIVE, deep=False, **options):
    return run_claim(claim("x", "", cases, control=control, **options)(conclusion), deep=deep)


def test_counts_and_evidence():
    assert (run().cases, run().evidence, run().problems) == (8, "exhaustive", [])
    assert run(deep=True).cases == 53
    assert run(cases=replace(NUMBERS, orders=())).evidence == "sampled"


def test_a_false_claim_is_noticed_at_its_first_counterexample():
    result = run(lambda n: 0 < n < 2)
    assert result.counterexample == "n = 2"
    assert result.problems == ["recorded as holds, came out as false-as-printed"]


def test_no_case_is_no_pass():
    for given in lambda n: False, lambda n: n > 3:
        assert run(given=given).problems == ["no case met the hypothesis"]


def test_a_checker_that_cannot_fail_is_noticed():
    assert run(lambda n: True).problems == ["the negative control did not fail"]


def test_an_erratum_must_be_reproduced_and_repaired():
    true, false = check(NUMBERS)(lambda n: n > 0), check(NUMBERS)(lambda n: n > 1)
    assert run(erratum=Erratum("proof-gap", "", true, (false,))).problems == []
    assert run(erratum=Erratum("proof-gap", "", true, (true,))).verdict == "holds"
    assert run(erratum=Erratum("false-as-printed", "", true)).problems
    failed = run(lambda n: n > 1, erratum=Erratum("false-as-printed", "", false))
    assert failed.problems == ["the repair fails at n = 1"]


def test_only_a_complete_proof_earns_the_label():
    n = z3.Int("n")
    at_least_one, positive = Statement("n >= 1", [], n >= 1), Statement("n > 0", [], n > 0)
    goal = Goal([at_least_one], [positive], lambda number: {"n": number})
    assert run(goal=goal, proof=directly).evidence == "proved"
    result = run(goal=goal, proof=lambda prover: prover.conclude())
    problem = "z3 answered sat instead of proving: n > 0"
    assert (result.evidence, result.problems) == ("exhaustive", [problem])

from graphlib import TopologicalSorter
from itertools import islice

import pytest

from drsp_alg.claims.registry import CLAIMS, dependencies, select
from drsp_alg.claims.runner import run_claim
from drsp_alg.errors import InputError

PARTS = {
    "prop": [0, 4, 0, 0, 0, 2, 0, 3, 2],
    "lemma": [3, 2, 0, 3, 6, 0, 2, 2, 0, 2],
    "algorithm": [0] * 6,
}
ROMAN = ["i", "ii", "iii", "iv", "v", "vi"]
ERRATA = {
    "false-as-printed": "lemma-5.iii lemma-5.iv prop-7 algorithm-2 algorithm-3 algorithm-5 "
    "remark-1.iii equation-a4 appendix-b.existence section-2.conjugate wei.step-2",
    "proof-gap": "prop-6.i prop-8.ii",
}


def test_every_numbered_statement_has_one_claim():
    ids = [claim.id for claim in CLAIMS]
    assert len(ids) == len(set(ids))
    assert {"lemma-a1", "lemma-b1", "theorem-1", "remark-4"} <= set(ids)
    for kind, counts in PARTS.items():
        for number, parts in enumerate(counts, 1):
            name = f"{kind}-{number}"
            expected = [f"{name}.{part}" for part in ROMAN[:parts]] or [name]
            assert [claim.id for claim in select([name])] == expected


def test_dependencies_exist_and_form_no_cycle():
    graph = {claim.id: [other.id for other in dependencies(claim)] for claim in CLAIMS}
    assert len(list(TopologicalSorter(graph).static_order())) == len(CLAIMS)


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.id)
def test_each_claim_comes_out_as_recorded(claim):
    result = run_claim(claim)
    verdict = next((v for v, ids in ERRATA.items() if claim.id in ids.split()), "holds")
    assert (result.verdict, result.problems) == (verdict, [])
    assert (result.counterexample is None) == (verdict == "holds")
    assert result.printed.statement.endswith((".", "..."))


@pytest.mark.parametrize(
    ("name", "smallest"),
    [
        ("lemma-5.iii", "M = [[0, -1], [-1, 0]]"),
        ("lemma-5.iv", "A = <0,1>, B = <0,1>"),
        ("prop-7", "generators = (<0,1><2,3>, <0,3><1,2>): it returns [0, 1, 2, 3]"),
        ("algorithm-5", "system = [[0, 1, 1], [1, 0, 1]]: it returns X = [0, 1]"),
    ],
)
def test_smallest_counterexamples(name, smallest):
    assert run_claim(*select([name])).counterexample.startswith(smallest)


def test_the_nesting_property_is_no_erratum():
    (claim,) = select(["section-5.nesting"])
    assert claim.erratum is None and "any" not in claim.printed.statement.split()


def test_the_hang_and_the_misprint_of_algorithm_2_are_each_counted_once():
    hang, misprint = select(["algorithm-2", "prop-7"])
    assert misprint.erratum.misprint and not hang.erratum.misprint
    for claim, fault in (hang, "never ends"), (misprint, "which is not"):
        check = claim.printed
        cases = [case for case in islice(check.cases.every(8), 400) if check.hypothesis(*case)]
        violations = list(filter(None, map(check.violation, cases)))
        assert violations and all(fault in violation for violation in violations)


def test_an_unknown_id_gets_the_nearest():
    with pytest.raises(InputError, match="the nearest are theorem-1"):
        select(["theorem1"])

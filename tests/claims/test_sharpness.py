"""Checkers test the whole of their statement, and controls fail for a reason of substance."""

import pytest

from drsp_alg.claims.paper import column_phases, special_matrices
from drsp_alg.claims.registry import select
from drsp_alg.claims.runner import run_claim


@pytest.mark.parametrize(
    ("name", "first_failure"),
    [
        ("section-2.search-size", "N = 4"),
        ("section-5.results", "N = 16"),
        ("section-4.signings", "solutions and 2048 signings"),
        ("remark-4", "a7"),
        ("remark-6.iv", "<0,7><1,6><2,4><3,5>"),
        ("algorithm-1", "S = [a0 a1 a3 a2;"),
        ("algorithm-5", "which is no solution"),
    ],
)
def test_controls_pass_the_easy_cases_and_fail_where_it_matters(name, first_failure):
    assert first_failure in run_claim(*select([name])).control_failure


def test_remark_1_ii_needs_a_matrix_without_a_signing(monkeypatch):
    monkeypatch.setattr(special_matrices, "signable", lambda S: True)
    found = special_matrices._several_or_none.__wrapped__()
    monkeypatch.setattr(special_matrices, "_several_or_none", lambda: found)
    assert run_claim(*select(["remark-1.ii"])).verdict == "false-as-printed"


def test_the_no_of_appendix_b_depends_on_the_phases():
    assert not column_phases.may_exist_with_phases(16, ["psi"] * 16)
    assert column_phases.may_exist_with_phases(16, [f"psi{row}" for row in range(16)])

"""What is proved for every order, and on what terms."""

import re
from functools import cache
from graphlib import TopologicalSorter
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

import pytest
import z3

from drsp_alg.claims.all_orders import proofs as goals
from drsp_alg.claims.all_orders import prover
from drsp_alg.claims.all_orders.establish import prove
from drsp_alg.claims.coq_names import COQ_NAMES
from drsp_alg.claims.registry import CLAIMS, select

NUMBERED = [claim.id for claim in CLAIMS if claim.id.startswith(("prop-", "lemma-", "theorem-"))]
REMARKS = [claim.id for claim in CLAIMS if claim.id.startswith("remark-")]


@cache
def proofs():
    """Each proof, run on a tenth of the work that it is allowed, so that it has room to spare."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(prover, "WORK_LIMIT", prover.WORK_LIMIT // 10)
        return {claim.id: prove(claim) for claim in CLAIMS if claim.goal}


def test_every_proof_is_complete():
    assert {name: proof.problems for name, proof in proofs().items() if not proof.is_complete} == {}


def test_every_numbered_part_but_proposition_7_is_proved():
    assert len(NUMBERED) == 42
    assert [name for name in NUMBERED if name not in proofs()] == ["prop-7"]


def test_so_are_the_remarks_and_the_equations_that_hold_at_every_order():
    assert {*REMARKS, "equation-13", "equation-a4"} <= proofs().keys()


def test_so_are_the_protocols():
    assert {"protocol.real", "protocol.complex", "protocol.hybrid"} <= proofs().keys()


def test_at_least_55_claims_are_proved_as_they_stand():
    as_printed = [c for c in CLAIMS if c.id in proofs() and c.true_form is c.printed]
    assert len(as_printed) >= 55


def test_a_proof_relies_only_on_proved_claims_and_not_in_a_circle():
    graph = {name: proof.uses for name, proof in proofs().items()}
    assert set(TopologicalSorter(graph).static_order()) == graph.keys()


def test_products_of_signed_maps_are_credited_to_lemma_2():
    for claim in select(["lemma-1", "prop-2.i", "prop-3", "lemma-4", "lemma-5.iv", "prop-5"]):
        assert "lemma-2.i" in proofs()[claim.id].uses


def test_semi_cooperation_is_not_credited_to_a_lemma_on_matching_operators():
    for claim in select(["lemma-5.v", "lemma-5.vi", "prop-5", "prop-6", "lemma-9"]):
        assert {"lemma-4.i", "lemma-5.iv"} & {*proofs()[claim.id].uses} == {"lemma-5.iv"}


def test_each_claim_has_the_goal_that_is_named_after_it():
    """Two true claims agree on every case, so the cases cannot show that goals were swapped."""
    found = iter_modules(goals.__path__, f"{goals.__name__}.")
    modules = [import_module(module.name) for module in found]
    for claim in (claim for claim in CLAIMS if claim.goal):
        name = re.sub("[-.]", "_", claim.id).upper()
        assert [vars(module)[name] for module in modules if name in vars(module)] == [claim.goal]


def test_the_trusted_core_imports_no_proof():
    for path in Path(prover.__file__).parent.glob("*.py"):
        assert not re.search(r"all_orders(\.| import )(lemmas|proofs)", path.read_text()), path


def test_the_outside_steps_are_few_and_one_sentence_each():
    outside = {name: proof.outside for name, proof in proofs().items() if proof.outside}
    assert outside.keys() == {"remark-1.ii", "radon-bound"}
    for (step,) in outside.values():
        assert step.endswith(".")
        assert ". " not in step


def test_a_proof_does_about_the_same_work_whatever_ran_before_it(monkeypatch):
    work = []

    def counted(solver, check=z3.Solver.check):
        answer = check(solver)
        if solver.ctx is not z3.main_ctx():
            work.append(solver.statistics().get_key_value("rlimit count"))
        return answer

    def work_of(name):
        work.clear()
        assert prove(*select([name])).is_complete
        return list(work)

    monkeypatch.setattr(z3.Solver, "check", counted)
    first = work_of("prop-5")
    assert len(work_of("prop-1")) != len(first)
    # The count drifts by a few units in a process that has run much else.
    assert work_of("prop-5") == pytest.approx(first, rel=0.5)


def test_claims_carry_their_coq_names():
    assert {claim.id: claim.coq for claim in CLAIMS if claim.coq} == COQ_NAMES


def test_the_page_on_trust_has_every_coq_name():
    page = (Path(__file__).parents[2] / "docs" / "trust.md").read_text()
    assert [name for claim in CLAIMS for name in claim.coq if f"`{name}`" not in page] == []

"""The names cited from the Coq library exist, and its check refuses every kind of assumption."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

from drsp_alg.claims.coq_names import COQ_NAMES
from drsp_alg.claims.registry import CLAIMS

ROOT = Path(__file__).parents[1]
COQ = ROOT / "proofs" / "coq"
needs_coq = pytest.mark.skipif(not shutil.which("coqc"), reason="Coq is not installed")


def declared(module):
    source = re.sub(r"(?s)\(\*.*?\*\)", "", (COQ / f"{module}.v").read_text())
    return re.findall(r"(?m)^(?:Theorem|Lemma|Definition) (\w+)", source)


@pytest.mark.parametrize("claim_id", COQ_NAMES)
def test_a_claim_cites_names_that_exist(claim_id):
    assert claim_id in {claim.id for claim in CLAIMS}
    for cited in COQ_NAMES[claim_id]:
        library, module, name = cited.split(".")
        assert library == "Drsp"
        assert name in declared(module)


def test_the_guide_lists_every_file_with_names_that_exist():
    rows = re.findall(r"(?m)^\| \[(\w+)\.v\]\S+ \|(.*?)\|", (COQ / "README.md").read_text())
    files = [f"{module}.v" for module, _ in rows]
    assert files == re.findall(r"\w+\.v", (COQ / "_CoqProject").read_text())
    assert set(files) == {path.name for path in COQ.glob("*.v")}
    for module, names in rows:
        assert set(re.findall(r"`(\w+)`", names)) <= set(declared(module))


def run_check(folder, source):
    """The real script on a library of one file, without MathComp so that it is quick."""
    shutil.copy(COQ / "check", folder)
    (folder / "Example.v").write_text(source + "\n")
    return subprocess.run(["bash", folder / "check"], capture_output=True, text=True)


@needs_coq
def test_the_check_accepts_a_proof(tmp_path):
    done = run_check(tmp_path, "Lemma fine : True. Proof. exact I. Qed.")
    assert done.returncode == 0, done.stderr
    assert "nothing is assumed" in done.stdout


@needs_coq
@pytest.mark.parametrize(
    ("source", "complaint"),
    [
        ("Lemma gap : False. Admitted.", "Axioms"),
        ("Axiom unused : False.", "Axioms"),
        ("Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n.", "fixpoints"),
        ("Unset Universe Checking. Definition big : Set := Set.", "type-in-type"),
        ("Unset Positivity Checking. Inductive bad := wrap (f : bad -> False).", "positivity"),
        ("Lemma wrong : False. Proof. exact I. Qed.", "Error"),
    ],
)
def test_the_check_refuses(tmp_path, source, complaint):
    done = run_check(tmp_path, source)
    assert done.returncode == 1
    assert complaint in done.stderr

"""What worked in release 1.0 still works.

`commands.json` has what that release answered, and `stored/` has files that it wrote and examples
from its manual. They are never regenerated.
"""

import doctest
import json
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

from drsp_alg.claims.runner import run_claim

HERE = Path(__file__).parent
COMMANDS = json.loads((HERE / "commands.json").read_text())
CERTIFICATES = sorted(path.name for path in (HERE / "stored").glob("*.json"))

# Sentences may be reworded, and a claim may be checked more widely or by another proof.
MAY_CHANGE = {
    *("reason", "read_as", "unsignable", "statement", "scope", "what", "replay"),
    *("cases", "failures", "depends", "axioms", "steps", "outside", "evidence"),
}


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    for folder in tmp_path, tmp_path / "examples":
        shutil.copytree(HERE / "stored", folder, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def differences(then, now, path=""):
    """Where a program that read the old answer would meet something else. New keys are free."""
    if isinstance(then, dict) and isinstance(now, dict):
        for key, value in then.items():
            if key not in now or (key in MAY_CHANGE and type(value) is not type(now[key])):
                yield f"{path}/{key}"
            elif key not in MAY_CHANGE:
                yield from differences(value, now[key], f"{path}/{key}")
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for place, pair in enumerate(zip(then, now, strict=True)):
            yield from differences(*pair, f"{path}/{place}")
    elif now != (pytest.approx(then) if isinstance(then, float) else then):
        yield f"{path}: {then!r} is now {now!r}"


def test_a_lost_key_or_a_changed_value_is_a_difference():
    then = {"rows": 2, "reason": "x", "repair": {"cells": [1]}}
    assert not list(differences(then, {**then, "reason": "y", "new": 0}))
    assert len(list(differences(then, {"rows": 3, "repair": {"cells": []}}))) == 3


@pytest.mark.parametrize("case", COMMANDS, ids=lambda case: case["command"])
def test_commands(drsp, case):
    arguments = shlex.split(case["command"])
    result, expected = drsp(*arguments, "--json"), case["json"]
    if expected.get("rests_on") == ["hurwitz-radon"]:  # cited then, and computed now
        expected = {**expected, "rests_on": ["radon-bound"]}
    assert list(differences(expected, result.json)) == []
    assert result.code == drsp(*arguments).code == case["exit"]


@pytest.mark.parametrize("name", CERTIFICATES)
def test_certificates(drsp, name):
    assert drsp("certificate", name, "--json").json["valid"]


@pytest.mark.parametrize(
    ("name", "flags"), [("order4.xor", "--order 4"), ("order2.cnf", "--order 2 --cnf")]
)
def test_dimacs_files_keep_their_meaning(drsp, name, flags):
    drsp("solve", *flags.split(), "--dimacs", "now")
    assert Path("now").read_text() == Path(name).read_text()


def test_the_manifest_keeps_its_form():
    then = json.loads(Path("manifest.txt").read_text())
    now = json.loads((HERE.parents[1] / "proofs/results/manifest.json").read_text())
    assert (now["format"], now["version"]) == (then["format"], then["version"])
    assert then.keys() <= now.keys()
    assert then["sha256"].keys() <= now["sha256"].keys()


def test_python_sessions():
    outcome = doctest.testfile("sessions.txt", module_relative=False)
    assert outcome.attempted and not outcome.failed


def test_programs():
    assert callable(runpy.run_path("imports.py.txt")["parse_state"])
    runpy.run_path("strategy.py.txt")["test_cooperating_means_anticommuting"]()
    assert not run_claim(runpy.run_path("claim.py.txt")["anticommute"]).problems

import ctypes
import shlex
import subprocess
import sys
from dataclasses import replace
from unittest.mock import Mock

import pytest

from drsp_alg.claims import registry, verify
from drsp_alg.claims.workers import default_jobs


def test_json_has_the_fixed_keys(drsp):
    result = drsp("verify", "lemma-5", "theorem-1", "--json")
    claims = {claim["id"]: claim for claim in result.json["claims"]}
    assert (result.code, len(claims), result.json["theorem_stands"]) == (0, 7, True)
    fixed = ("verdict", "evidence", "cases", "counterexample")
    assert [claims["theorem-1"][key] for key in fixed] == ["holds", "proved", 182, None]
    assert claims["lemma-5.iv"]["verdict"] == "false-as-printed"
    assert claims["lemma-5.iv"]["repaired"]["evidence"] == "proved"


def test_the_theorem_is_affirmed_only_when_it_was_run(drsp):
    assert "Theorem 1 stands" in drsp("verify", "theorem-1").text
    assert "Theorem 1" not in drsp("verify", "lemma-6").text


def test_the_overview_is_short_and_full_lists_every_claim(drsp, monkeypatch, tmp_path):
    results = verify(jobs=default_jobs())
    finished = [(result.id, result) for result in results]
    monkeypatch.setattr("drsp_alg.claims.batch.as_finished", lambda *_, **__: finished)
    monkeypatch.setenv("COLUMNS", "80")
    short, full = drsp("verify", "--report", tmp_path / "all.html"), drsp("verify", "--full")
    lines = short.out.splitlines()
    assert (short.code, full.code) == (0, 0)
    assert len(lines) <= 58 and max(map(len, lines)) <= 80  # make adds a line of its own
    assert "Theorem 1 stands" in short.text and "Theorem 1 stands" in full.text
    for title, claims in registry.PARTS.items():
        (row,) = (line for line in lines if line.startswith(title))
        total, *kinds, errata = (int(n.replace("-", "0")) for n in row.split()[-5:])
        assert total == sum(kinds) == len(claims)
        assert errata == sum(bool(claim.erratum) for claim in claims)
    listed = {line.split()[0] for line in lines if line.startswith("  ") and line.split()[1:]}
    assert listed == {claim.id for claim in registry.CLAIMS if claim.erratum}
    assert all(result.printed.statement in full.text for result in results)
    report = (tmp_path / "all.html").read_text(encoding="utf-8")
    assert all(f'<article id="{result.id}">' in report for result in results)
    assert "Not in this run" not in report


def test_coq_names_are_cited_and_not_claimed_as_checked(drsp):
    (claim,) = drsp("verify", "prop-5", "--json").json["claims"]
    assert claim["coq"] == ["Drsp.SemiCooperative.proposition_5"]
    assert "checked by make kernel, not by verify" in drsp("verify", "prop-5").text


def test_a_surprise_exits_1(drsp, monkeypatch):
    (claim,) = registry.select(["equation-a4"])
    monkeypatch.setattr(registry, "CLAIMS", (replace(claim, erratum=None),))
    result = drsp("verify")
    assert result.code == 1
    assert "NOT as recorded: equation-a4" in result.text


def test_an_unknown_id(drsp):
    for command in "verify", "hunt":
        result = drsp(command, "prop-55")
        assert (result.code, result.out) == (2, "")
        assert "prop-5" in result.err.partition("nearest")[2]


def test_a_closed_pipe_is_not_a_no():
    command = [sys.executable, "-m", "drsp_alg", "verify", "lemma-1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.parametrize(
    "interruption", [KeyboardInterrupt(), ctypes.ArgumentError("argument 1: KeyboardInterrupt: ")]
)
def test_ctrl_c_is_not_a_no(drsp, monkeypatch, interruption):
    monkeypatch.setattr("drsp_alg.claims.runner.run_claim", Mock(side_effect=interruption))
    assert drsp("verify", "theorem-1").code == 130


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize(
    ("rest", "cause"), [("solve --order 3 >/dev/full", "No space"), ("certificate - <&-", "closed")]
)
def test_broken_streams_are_named(rest, cause):
    command = f"{shlex.quote(sys.executable)} -m drsp_alg {rest}"
    done = subprocess.run(command, shell=True, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert cause in done.stderr

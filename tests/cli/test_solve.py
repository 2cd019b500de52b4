import json
import re

import numpy as np
import pytest

from drsp_alg import InputError
from tests.oracles import expands_to_scalar, refutes, scramble, xor_table


def text_of(table):
    return "\n".join(" ".join(f"z{symbol}" for symbol in row) for row in table)


def split(entries):
    symbols = [[-1 if e == "0" else int(e.lstrip("-az")) for e in row] for row in entries]
    return symbols, [[-1 if e[0] == "-" else 1 for e in row] for row in entries]


@pytest.mark.parametrize("qubits", [0, 1, 2, 3])
def test_small_orders_are_solved(drsp, qubits):
    result = drsp("solve", "--qubits", qubits, "--json")
    assert (result.code, len(result.json["matrix"])) == (0, 2**qubits)
    assert expands_to_scalar(*split(result.json["matrix"]))


@pytest.mark.parametrize("qubits", [4, 40, 10000])
def test_large_orders_are_refuted(drsp, qubits, tmp_path):
    result = drsp("solve", "--qubits", qubits, "--json", "--certificate", tmp_path / "c")
    assert (result.code, result.json["matrix"]) == (1, None)
    assert refutes(xor_table(16), result.json["refutation"])
    checked = drsp("certificate", tmp_path / "c")
    assert checked.code == 0
    assert "not checked here" in checked.text


@pytest.mark.parametrize(("order", "reason"), [(3, "3 is odd"), (12, "not a power of two")])
def test_other_orders(drsp, order, reason):
    result = drsp("solve", "--order", order)
    assert result.code == 1
    assert reason in result.text


def test_a_file_is_answered_in_its_own_names_and_places(drsp):
    table = scramble(xor_table(8), 1)
    symbols, signs = split(drsp("solve", "-", "--json", stdin=text_of(table)).json["matrix"])
    assert symbols == table.tolist()
    assert expands_to_scalar(symbols, signs)


def test_the_picture_alone_is_a_proof(drsp):
    result = drsp("solve", "-", stdin=text_of(scramble(xor_table(16), 2)))
    cells = re.findall(r"(z\d+):([A-Z]+)", result.out)
    assert result.code == 1
    assert all(len(letters) % 2 == 0 for _, letters in cells)
    for letter in "ABCDEFGHIJKLMNO":
        x, y, y_again, x_again = (name for name, letters in cells if letter in letters)
        assert x == x_again != y == y_again
    assert max(map(len, result.out.splitlines())) <= 80


def test_a_pattern_that_is_not_semi_orthogonal(drsp):
    for command in "solve", "reduce":
        result = drsp(command, "-", stdin="a b c\nb c a\nc a b")
        assert result.code == 1
        assert "columns 0 and 1 hold a and b in row 0" in result.text


@pytest.mark.parametrize("style", ["text", "latex", "csv"])
@pytest.mark.parametrize("size", [[], ["--columns", 3], ["--symbols", 3]])
def test_a_solution_reads_back(drsp, style, size):
    written = drsp("solve", "--order", 8, *size, "--format", style).out
    assert drsp("check", "-", stdin=written).code == 0


@pytest.mark.parametrize(("order", "figures"), [(8, (42, 28, 17, 17)), (16, (420, 120, 94, 95))])
def test_the_papers_method(drsp, order, figures):
    for source in ["--order", order], ["-"]:
        stdin = text_of(scramble(xor_table(order), 0))
        result = drsp("solve", *source, "--method", "paper", "--json", stdin=stdin)
        assert (result.code, tuple(result.json["system"].values())) == (order > 8, figures)


@pytest.mark.parametrize("option", ["--columns", "--symbols"])
def test_designs_up_to_the_radon_function(drsp, option):
    def ask(count):
        return drsp("solve", "--order", 16, option, count, "--json")

    assert expands_to_scalar(*split(ask(9).json["matrix"]))
    assert (ask(10).code, ask(10).json["rests_on"]) == (1, ["radon-bound"])
    assert "32 does not divide 16" in ask(10).json["reason"]
    assert refutes(xor_table(16), ask(16).json["refutation"])
    assert "by counting" in ask(17).json["reason"]


def test_reduce(drsp):
    table = scramble(xor_table(32), 5)
    answer = drsp("reduce", "-", "--json", stdin=text_of(table)).json
    ordered = table[np.ix_(answer["rows"], answer["columns"])]
    assert (ordered == ordered[0][xor_table(32)]).all()


def test_saved_files(drsp, tmp_path):
    proof, system = tmp_path / "proof.json", tmp_path / "system.cnf"
    assert drsp("solve", "--order", 4, "--certificate", proof, "--dimacs", system).code == 0
    assert "p cnf 16 12\n" in system.read_text()
    assert drsp("certificate", proof, "--json").json["valid"]
    altered = json.loads(proof.read_text())
    altered["evidence"]["signs"][0][0] *= -1
    assert drsp("certificate", "-", stdin=json.dumps(altered)).code == 1
    assert drsp("certificate", "-", stdin=proof.read_text()[:50]).code == 2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "exactly one of"),
        ("--order 4 --qubits 2", "exactly one of"),
        ("--order 0", "--order"),
        ("--qubits -1", "--qubits"),
        ("--order 128 --method paper", "up to order 64"),
        ("--qubits 40 --dimacs out", "up to order 256"),
        ("--order 6 --dimacs out", "needs a pattern"),
        ("--qubits 40 --columns 2", "limit"),
        ("--order 8388608 --columns 2", "building one is order 2^20"),
        ("--order 16 --columns 10 --certificate out", "no certificate"),
        ("--order 2 --certificate out --dimacs out", "both named"),
        ("--order 2 --certificate nowhere/out", "folder does not exist"),
        ("missing.txt", "No such file"),
    ],
)
def test_bad_requests(drsp, arguments, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = drsp("solve", *arguments.split())
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)
    assert cause in result.err
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("command", ["solve", "reduce", "check"])
@pytest.mark.parametrize(
    "data", [b"", b"a b\nb", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\xff", b"[[0, 1], [1,"]
)
def test_bad_files(drsp, command, data):
    result = drsp(command, "-", stdin=data)
    assert (result.code, result.out) == (2, "")


@pytest.mark.parametrize(
    "whole", ["[[0,1,2,3],[1,0,3,2],[2,3,0,1],[3,2,1,0]]", "[a b c; b a d; c d a]", "{{a,b},{b,a}}"]
)
def test_a_literal_cut_anywhere_is_refused(drsp, whole):
    assert drsp("solve", "-", stdin=whole).code in (0, 1)
    assert {drsp("solve", "-", stdin=whole[:end]).code for end in range(len(whole))} == {2}


def test_an_oversized_file(drsp, tmp_path):
    with (tmp_path / "big").open("wb") as stream:
        stream.truncate(2**30)
    assert "too large" in drsp("solve", tmp_path / "big").err


def test_a_fault_is_neither_yes_nor_no(drsp, monkeypatch):
    monkeypatch.setattr("drsp_alg.signing.solve.is_orthogonal", lambda *arguments: False)
    result = drsp("solve", "--order", 4)
    assert (result.code, result.out) == (3, "")


def test_the_bound_is_cited_only_past_the_computed_range(drsp):
    near = drsp("solve", "--qubits", 20, "--columns", 5000, "--json").json
    far = drsp("solve", "--qubits", 600, "--columns", 5000, "--json").json
    assert (near["rests_on"], far["rests_on"]) == (["radon-bound"], ["hurwitz-radon"])
    assert "not computed" in far["reason"]


def test_a_long_design_is_printed_whole(drsp):
    result = drsp("solve", "--order", 100_000, "--columns", 2, "--format", "csv")
    assert (result.code, result.out.count("\n")) == (0, 100_000)
    rows = [line.replace(" ", "").split(",") for line in result.out.splitlines()[-2:]]
    assert [row[0] for row in rows] == ["a99998", "a99999"]
    assert sorted(row[1] for row in rows) in (["-a99998", "a99999"], ["-a99999", "a99998"])


def test_a_solution_that_cannot_be_written_leaves_no_yes_and_no_file(drsp, monkeypatch, tmp_path):
    def refuse(*arguments):
        raise InputError("cannot be written")

    monkeypatch.setattr("drsp_alg.cli.solve.render", refuse)
    result = drsp("solve", "--order", 2, "--certificate", tmp_path / "out")
    assert (result.code, result.out, list(tmp_path.iterdir())) == (2, "", [])

import itertools
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest
from qiskit import qasm3

from drsp_alg.formats.scheme_latex import render_latex
from drsp_alg.protocol.prepare import prepare
from tests.protocol.states import matrix_of

FULL = ",".join(map(str, range(1, 17)))
FIVE = ",".join(map(str, range(1, 33)))
EQUATOR = "(|0> + e^(0.3i)|1>)/sqrt(2)"
KEYS = ("qubits", "bell_pairs", "classical_bits", "success_probability", "worst_fidelity")


@pytest.mark.parametrize(
    ("arguments", "answer"),
    [
        (["-0.6,0.8"], [1, 1, 1, 1, 1]),
        (["-0.6|00> + 0.8i|11>"], [2, 1, 2, 1, 1]),
        (["0.707,0.707"], [1, 1, 1, 1, 1]),
        (["|101>"], [3, 0, 0, 1, 1]),
        (["|101>", "--support", "all"], [3, 3, 3, 1, 1]),
        ([f"|{'0' * 50}> + |{'1' * 50}>", "--normalize"], [50, 1, 1, 1, 1]),
        ([FULL, "--normalize"], [4, 7, 7, 1, 1]),
        ([FULL, "--normalize", "--probabilistic"], [4, 4, 4, 9 / 16, 1]),
        ([FULL, "--normalize", "--scheme", "hybrid"], [4, 4, 5, 1, 1]),
        ([FULL + "i", "--normalize", "--secret", "moduli", "--scheme", "hybrid"], [4, 4, 5, 1, 1]),
        ([FIVE, "--normalize"], [5, 5, 7, 1, 1]),
        ([FIVE + "i", "--normalize"], [5, 5, 10, 1, 1]),
        ([EQUATOR, "--secret", "phases"], [1, 1, 1, 1, 1]),
        (["x|000> - y|011>"], [3, 1, 1, 1, 1]),
    ],
)
def test_every_output_of_a_state(drsp, arguments, answer):
    as_json = drsp("prepare", "--json", *arguments)
    assert (as_json.code, as_json.err, [as_json.json[key] for key in KEYS]) == (0, "", answer)
    text = drsp("prepare", *arguments)
    assert f"Bell pairs {answer[1]} " in text.text
    assert max(map(len, text.out.splitlines())) <= 80
    latex = drsp("prepare", *arguments, "--format", "latex").out
    assert f"Bell pairs & {answer[1]} &" in latex
    assert latex.count("{") == latex.count("}")
    assert "Note" not in latex


def test_the_json_table_is_an_orthonormal_basis(drsp):
    answer = drsp("prepare", FULL, "--normalize", "--json").json
    amplitudes, basis = np.arange(1, 17), np.zeros((128, 128), int)
    for vector, row in zip(basis, answer["corrections"], strict=True):
        vector[[int(state, 2) for state in row["states"]]] = row["signs"] * amplitudes
    assert (basis @ basis.T == (amplitudes @ amplitudes) * np.eye(128)).all()
    assert answer["teleportation"] == {"bell_pairs": 4, "classical_bits": 8}
    assert answer["fidelities"] == [1] * 128


def test_three_qubits_are_corrected_by_the_seven_anticommuting_strings(drsp):
    rows = drsp("prepare", "|000>", "--support", "all", "--json").json["corrections"]
    assert {row["pauli"] for row in rows} == {
        "III",
        "IIY",
        "IYX",
        "XYZ",
        "ZYZ",
        "YIZ",
        "YXX",
        "YZX",
    }


@pytest.mark.parametrize(
    ("arguments", "sentence"),
    [
        (["0.6,0.8"], "half the classical bits"),
        (["0.6,0.8i"], "Teleportation costs the same"),
        (["0.707,0.707"], "Note: The amplitudes had norm 0.9998"),
        ([FULL, "--normalize"], "Teleportation is cheaper in Bell pairs"),
        ([FULL, "--normalize"], "with corrections that are signed permutations"),
        ([FULL, "--normalize"], "... and 112 more"),
        ([FULL + "i", "--normalize"], "Teleportation is cheaper."),
        ([FULL, "--normalize", "--probabilistic"], "success probability 9/16 1"),
        ([FULL, "--normalize"], "--scheme hybrid 4 5 1 --probabilistic 4 4 9/16"),
        ([FIVE, "--normalize"], "as many Bell pairs as teleportation, and 3 fewer classical bits"),
        ([FIVE, "--normalize"], "2 4 0.25 each 1.000000 0: I 1: X 2: Z 3: Y"),
        ([FIVE + "i", "--normalize"], "too large for the basis scheme, so it is teleported"),
        (["0.6,0.8i", "--scheme", "hybrid"], "this complex state is teleported"),
        ([EQUATOR], "--secret phases 1 1 1"),
        (["x|000> - y|011>"], "0: x|0> - y|1> 1: - y|0> - x|1>"),
        (["x|000> - y|011>"], "Checked all 2 outcomes exactly"),
    ],
)
def test_the_text_says(drsp, arguments, sentence):
    assert sentence in drsp("prepare", *arguments).text


def test_standard_input_and_qasm(drsp, tmp_path):
    out = tmp_path / "out.qasm"
    assert drsp("prepare", "-", "--qasm", out, "--json", stdin="0.6\n0.8\n").json["qubits"] == 1
    assert [register.name for register in qasm3.load(out).qregs] == ["alice", "bob"]


def test_qasm_never_replaces_the_state(drsp, tmp_path):
    (state := tmp_path / "state.txt").write_text("0.6,0.8")
    assert drsp("prepare", state, "--qasm", state).code == 2
    assert state.read_text() == "0.6,0.8"


def test_qasm_without_qiskit(drsp, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "qiskit", None)
    result = drsp("prepare", "0.6,0.8", "--qasm", tmp_path / "out.qasm")
    assert (result.code, result.out, list(tmp_path.iterdir())) == (2, "", [])
    assert "pip install" in result.err


def test_own_matrix(drsp):
    result = drsp("prepare", "0.6,0.8", "--matrix", "-", stdin="x y\n-y x\n")
    assert result.code == 0
    assert "- y|0> + x|1>" in result.out


def test_own_matrix_that_fails(drsp, tmp_path):
    arguments = "prepare", "0.6,0.8", "--matrix", "-", "--qasm", tmp_path / "out.qasm"
    text = drsp(*arguments, stdin="a b\nb a\n")
    assert (text.code, list(tmp_path.iterdir())) == (1, [])
    assert "rows 0 and 1 have the inner product 2*a*b" in text.text
    answer = drsp(*arguments, "--json", stdin="a b\nb a\n").json
    assert [answer[key] for key in KEYS] == [1, None, None, None, None]
    assert "inner product" in answer["reason"]
    assert answer["read_as"]


def test_a_complex_matrix_is_unsupported_and_not_refuted(drsp):
    result = drsp("prepare", "0.6,0.8", "--matrix", "-", stdin="a b\n-b* a*\n")
    assert (result.code, result.out) == (2, "")
    assert "real signed symbols" in result.err


def test_names_stay_text_in_latex():
    latex = render_latex(prepare([0.6, 0.8], matrix=matrix_of(r"\input{x} b%; b% -\input{x}")))
    assert "\\input" not in latex
    assert "b%" not in latex


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["1,1"], "--normalize"),
        (["nan,1"], "NaN"),
        (["0,0"], "zero"),
        (["1,0,0"], "power of two"),
        (["|00000>", "--support", "all", "--scheme", "basis"], "too large to build"),
        (["missing.npy"], "cannot read missing.npy"),
        (["--jsno", "0.6,0.8"], "No such option"),
        (["0.6,0.8", "--jsno"], "--jsno"),
        (["0.6,0.8", "--json", "--format", "latex"], "choose one"),
        (["0.6,0.8", "--header"], "need --matrix"),
        (["-", "--matrix", "-"], "both be read"),
        (["0.6,0.8", "--scheme", "hybird"], "'basis', 'hybrid', 'teleportation'"),
        (["0.6,0.8", "--secret", "phases"], "|0> has the modulus 0.6 and |1> has the modulus 0.8"),
        (["0.6,0.8", "--qasm", "out", "--protocol", "out"], "both named"),
        (["x|0> + y|1>", "--qasm", "out"], "needs numbers"),
    ],
)
def test_bad_input(drsp, arguments, cause):
    result = drsp("prepare", *arguments)
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)
    assert cause in result.err


def test_a_leading_minus_never_asks_for_help(drsp):
    assert drsp("prepare", r"-\left(0.6|0>+0.8|1>\right)", "--json").json["bell_pairs"] == 1
    assert drsp("prepare", "-h").out.startswith("Usage: drsp prepare")


def test_gate_counts_are_those_of_the_file_and_stand_beside_teleportations(drsp, tmp_path):
    out, state = tmp_path / "out.qasm", "1,2,3,4,5,6,7,8i"
    answer = drsp("prepare", state, "--normalize", "--qasm", out, "--json").json
    assert answer["two_qubit_gates"] == len(re.findall(r"\], \w+\[", out.read_text())) == 24
    assert answer["depth"] == qasm3.load(out).depth()
    other = drsp("prepare", state, "--normalize", "--qasm", out, "--json", "--scheme=teleportation")
    assert answer["teleportation"] == {key: other.json[key] for key in answer["teleportation"]}
    text = drsp("prepare", state, "--normalize", "--qasm", out).text
    assert "two-qubit gates 24 10 depth" in text
    assert "--scheme teleportation has fewer two-qubit gates" in text
    assert "two_qubit_gates" not in drsp("prepare", state, "--normalize", "--json").json


@pytest.mark.parametrize(
    "state", ["0.6,0.8i", EQUATOR, "1," * 15 + "-1", FULL, FULL + "i", FIVE, FIVE + "i"]
)
@pytest.mark.parametrize("flags", ["", "--probabilistic", "--scheme teleportation"])
def test_the_flags_of_a_cheaper_scheme_give_its_cost(drsp, state, flags):
    keys = KEYS[1:4]
    answer = drsp("prepare", state, "--normalize", "--json", *flags.split()).json
    pairs, bits, chance = (answer[key] for key in keys)
    for other in answer["alternatives"]:
        given = drsp("prepare", state, "--normalize", "--json", *other["flags"].split()).json
        assert [given[key] for key in keys] == [other[key] for key in keys]
        assert given[keys[0]] < pairs or given[keys[1]] < bits or given[keys[2]] > chance


def test_every_combination_of_flags_works_or_is_refused(drsp, tmp_path):
    (matrix := tmp_path / "matrix.txt").write_text("x y\n-y x\n")
    files = ["--qasm", tmp_path / "out.qasm", "--protocol", tmp_path / "out.toml"]
    codes = set()
    for state, *groups in itertools.product(
        ["|00> + i|11>", "|00> + 2|01> - |11>", "x|00> - y|11>", "|01>"],
        [[], *(["--scheme", name] for name in ("basis", "hybrid", "teleportation"))],
        [[], ["--secret", "phases"], ["--secret", "moduli"]],
        [[], ["--probabilistic", "--support", "all"]],
        [[], ["--matrix", matrix]],
        [["--json", *files], ["--format", "latex", *files[2:]], []],
    ):
        result = drsp("prepare", state, "--normalize", *itertools.chain(*groups))
        assert result.code == 0 or (result.code, result.out) == (2, ""), result.err
        codes.add(result.code)
    assert codes == {0, 2}


def test_a_refused_file_leaves_the_other_unwritten(drsp, tmp_path):
    files = "--qasm", tmp_path / "out.qasm", "--protocol", tmp_path / "out.toml"
    result = drsp("prepare", f"|{'0' * 300}> + |{'1' * 300}>", "--normalize", *files)
    assert (result.code, list(tmp_path.iterdir())) == (2, [])
    assert "particles" in result.err


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_of_every_scheme_compiles(drsp, tmp_path):
    calls = [
        [FIVE],
        [FIVE + "i"],
        [FULL + "i", "--probabilistic"],
        [",".join(["1"] * 18 + ["0"] * 14), "--scheme", "hybrid"],
        ["0.6,0.8i", "--secret", "moduli", "--qasm", tmp_path / "out.qasm"],
        [r"\cos(\theta)|0> + e^{i\phi}\sin(\theta)|1>"],
        [r"\alpha|00> - \beta_1|11>"],
        [EQUATOR, "--secret", "phases"],
        ["|101>"],
    ]
    parts = [drsp("prepare", *call, "--normalize", "--format", "latex").out for call in calls]
    assert all(parts)
    preamble = r"\documentclass{article}\usepackage{amsmath,longtable}\begin{document}"
    (tmp_path / "all.tex").write_text("\n".join([preamble, *parts, r"\end{document}"]))
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "all.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0

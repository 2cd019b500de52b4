import csv
import shutil
import subprocess
from pathlib import Path

import pytest

from drsp_alg.cli import progress
from tests.protocol.referee.writing import (
    REAL,
    joint,
    measure,
    protocol,
    real_qubit,
    state,
)

EXAMPLES = Path(__file__).parents[2] / "examples"
AT = ("--at", "a=0.6,b=0.8")


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_json_of_a_wrong_row(drsp):
    result = drsp("referee", EXAMPLES / "joint.toml", "--json", "--at", "a=0.6,b=0.8,p=pi/3")
    answer = result.json
    assert result.code == 1 and answer["valid"] is False
    (fault,) = answer["faults"]
    assert (fault["kind"], fault["outcome"], fault["recovery"]) == ("recovery", [1, 0], "Y")
    assert [(it["outcome"], it["probability"], it["recovery"]) for it in answer["outcomes"]] == [
        ([0, 0], "1/4", "I"),
        ([0, 1], "1/4", "Z"),
        ([1, 0], "1/4", "Y"),
        ([1, 1], "1/4", "X"),
    ]
    assert (answer["success_probability"], answer["classical_bits"]) == ("1", 2)
    assert (answer["at"]["success_probability"], answer["at"]["fidelity"]) == (1, 1)


def test_the_points_of_a_failure_are_evidence(drsp):
    text = real_qubit(channel=[state("A B", "0.6|00> + 0.8|11>")])
    first, second = drsp("referee", "-", "--json", stdin=text).json["outcomes"][0]["points"]
    held = [complex(0.6 * it["a"], 0.8 * it["b"]) for it in (first, second)]
    overlap = (held[0] * held[1].conjugate()).real / abs(held[0] * held[1])
    wanted = first["a"] * second["a"] + first["b"] * second["b"]
    assert abs(abs(overlap) - abs(wanted)) > 1e-3


def test_a_refutation_is_drawn(drsp):
    parts = joint(4)
    result = drsp("referee", "-", stdin=protocol(**parts | {"step": parts["step"][:1]}))
    assert result.code == 1
    assert "no choice of signs can work" in result.text and "--scheme hybrid" in result.text


def test_noises_add_up(drsp):
    noise = "--noise", "bit-flip=0.1:B", "--noise", "bit-flip=1/5:B"
    flipped = 0.1 * 0.8 + 0.9 * 0.2
    answer = drsp("referee", "-", *AT, *noise, "--json", stdin=real_qubit()).json
    assert answer["at"]["fidelity"] == pytest.approx(1 - flipped + flipped * 0.96**2)


def test_noise_on_a_qutrit(drsp):
    text = protocol(
        {"Alice": "A", "Bob": "B"},
        [state("A B", "(|00> + |11> + |22>)/sqrt(3)")],
        [measure("A", "m", "Fourier")],
        [state("B", "(|0> + |1> + |2>)/sqrt(3)")],
        dimension=3,
    )
    for kind, fidelity in {"bit-flip": 1, "phase-flip": 0.6, "depolarizing": 0.7}.items():
        answer = drsp("referee", "-", "--noise", f"{kind}=0.4:B", "--json", stdin=text).json
        assert answer["at"]["fidelity"] == pytest.approx(fidelity)


@pytest.mark.parametrize(
    "flags, words",
    [
        (["--at", "a=0.6"], "no value is given for b"),
        (["--at", "a=0.6,b=0.6"], "does not allow these values"),
        (["--at", "a=0.6,b=0.8*i"], "b is real"),
        (["--at", "a=0.6,bb=0.8"], 'the nearest is "b"'),
        (["--at", "a=b,b=1"], "must be a number"),
        (["--at", "a"], "NAME=VALUE"),
        (["--noise", "bit-flip=0.1:B"], "no value is given for a, b"),
        ([*AT, "--noise", "bitflip=0.1:B"], 'the nearest is "bit-flip"'),
        ([*AT, "--noise", "bit-flip=1.5:B"], "from 0 to 1"),
        ([*AT, "--noise", "bit-flip=0.1"], "KIND=RATE:PARTICLES"),
        ([*AT, "--noise", "bit-flip=0.1:Z"], "unknown particle"),
        ([*AT, "--plot", "out.doc"], "must end in"),
        (["--json", "--format", "latex"], "exclude each other"),
    ],
)
def test_bad_flags(drsp, flags, words):
    result = drsp("referee", "-", *flags, stdin=real_qubit())
    assert (result.code, result.out) == (2, "") and words in result.err


def test_the_plot_and_its_numbers(drsp):
    assert drsp("referee", "-", *AT, "--plot", "out.png", stdin=real_qubit()).code == 0
    assert Path("out.png").read_bytes().startswith(b"\x89PNG")
    rows = list(csv.DictReader(Path("out.csv").read_text().splitlines()))
    assert len(rows) == 21 and len(rows[0]) == 6
    for row in rows:
        assert float(row["depolarizing"]) == pytest.approx(1 - 2 * float(row["rate"]) / 3)


def test_the_plot_does_not_write_over_the_table(drsp):
    Path("table.csv").write_text("0,I\n1,Y\n")
    Path("p.toml").write_text(real_qubit(target=[state("B", REAL, recovery="table.csv")]))
    result = drsp("referee", "p.toml", *AT, "--plot", "table.png")
    assert result.code == 2 and Path("table.csv").read_text() == "0,I\n1,Y\n"


ROTATED = {"channel": [state("A B", "(|00> + |01> + |10> - |11>)/2")]}


@pytest.mark.parametrize(
    "write",
    [
        lambda table: protocol(**joint(3, table=table)),
        lambda table: real_qubit(
            **ROTATED, target=[state("B", REAL) | ({"recovery": table} if table else {})]
        ),
    ],
)
def test_the_latex_table_is_read_back_as_a_right_one(drsp, write):
    Path("table.tex").write_text(drsp("referee", "-", "--format", "latex", stdin=write(None)).out)
    answer = drsp("referee", "-", "--json", stdin=write("table.tex")).json
    assert answer["valid"] and not answer["notes"]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_table_compiles_and_names_stay_text(drsp):
    hostile = real_qubit(**ROTATED).replace('"m"', r"'\input{x} & 100%'").replace('"B"', '"B_#1"')
    tables = [
        drsp("referee", "-", "--format", "latex", stdin=text).out
        for text in (hostile, (EXAMPLES / "joint_three_qubits.toml").read_text())
    ]
    preamble = r"\documentclass{article}\usepackage{amsmath,longtable}\begin{document}"
    Path("paper.tex").write_text("\n".join([preamble, *tables, r"\end{document}"]))
    run = subprocess.run(
        ["pdflatex", "-halt-on-error", "paper.tex"], capture_output=True, text=True
    )
    assert run.returncode == 0 and "Overfull" not in run.stdout, run.stdout


@pytest.mark.parametrize("is_terminal", [False, True])
def test_progress_loses_no_item(monkeypatch, capsys, is_terminal):
    monkeypatch.setattr(progress, "monotonic", iter(range(0, 1000, 3)).__next__)
    monkeypatch.setattr("sys.stderr.isatty", lambda: is_terminal)
    assert list(progress.tracked(range(5), "counting")) == [0, 1, 2, 3, 4]
    out, err = capsys.readouterr()
    assert not out and (is_terminal or "counting: 1 of 5" in err)


@pytest.mark.parametrize(
    ("number", "code"), [("1.0", 0), ("1_0e-1", 0), ("0.99999999999999999999", 1), ("inf", 2)]
)
def test_a_number_without_quotes_is_not_rounded(drsp, number, code):
    example = EXAMPLES / "teleportation.toml"
    assert drsp("referee", "-", stdin=f"success = {number}\n{example.read_text()}").code == code

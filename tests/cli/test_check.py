import json
import subprocess
import sys
from pathlib import Path

import pytest

from drsp_alg.reading import read
from tests.designs import as_text, cayley_dickson
from tests.oracles import expands_to_scalar

TYPO = Path(__file__).parents[2] / "examples" / "typo.tex"
QUATERNIONS = [
    ["a", "b", "c", "d"],
    ["-b", "a", "-d", "c"],
    ["-c", "d", "a", "-b"],
    ["-d", "-c", "b", "a"],
]


def test_a_typo_is_drawn_named_and_mended(drsp):
    outcome = drsp("check", TYPO)
    assert outcome.code == 1
    assert "[ a_1]" in outcome.out and "row 2, column 1: a_1 should be a_3" in outcome.out
    assert "columns 0, 1: a_1*a_2 - a_2*a_3" in outcome.out


def test_json(drsp):
    answer = drsp("check", TYPO, "--json").json
    assert (answer["orthogonal"], answer["special"]) == (False, False)
    assert (answer["rows"], answer["columns"]) == (4, 4)
    assert answer["failing_pairs"] == [[0, 1], [1, 2], [1, 3]]
    cells = [{"row": 2, "column": 1, "entry": "a_3"}]
    assert answer["repair"] == {"cells": cells, "minimal": True, "unique": True}
    assert answer["read_as"].startswith("Read 4 x 4 from LaTeX")


@pytest.mark.parametrize(
    ("text", "options", "code", "phrase"),
    [
        ("a b\n-b a", [], 0, "special orthogonal"),
        ("a b\nb a", [], 1, "4 such repairs"),
        (as_text(cayley_dickson(4)[:2]), [], 0, "judged by its rows"),
        (as_text(cayley_dickson(16)), [], 1, "No choice of signs can help: 15 blocks"),
        (as_text(cayley_dickson(8)[1:, 1:]), [], 1, "see --table"),
        (as_text(cayley_dickson(8)[1:, 1:]), ["--table"], 0, "formula of size [7, 7, 8]"),
        ("a w\nw* -a", [], 1, "orthogonal for real a"),
        ("a w\nw* -a", ["--real", "a"], 0, "1 real symbol a"),
        ("1 2 2\n2 1 -2\n2 -2 1", ["--numbers"], 0, "Orthogonal"),
        ("a b -b a 0 0", ["--shape", "3x2"], 0, "Read 3 x 2"),
        ("a a a\na a a\na a a", [], 1, "A larger one may exist"),
    ],
)
def test_verdicts(drsp, text, options, code, phrase):
    outcome = drsp("check", "-", *options, stdin=text)
    assert outcome.code == code and phrase in outcome.text
    assert max(map(len, outcome.out.splitlines())) <= 80


@pytest.mark.parametrize(
    ("text", "flags", "code", "caveat"),
    [
        ("3 4 0\n-4 3 0\n0 0 5", ["--numbers"], 1, "it is orthogonal if integers are numbers"),
        ("1 0\n0 1", ["--numbers"], 1, "it is orthogonal if integers are numbers"),
        ("1 i\ni 1", ["--imaginary", "i"], 1, "it is orthogonal if i is imaginary"),
        ("1 i\n-i 1", ["--imaginary", "i"], 0, "it is not orthogonal if i is imaginary"),
    ],
)
def test_a_reading_that_decides_the_verdict_is_pointed_out(drsp, text, flags, code, caveat):
    outcome = drsp("check", "-", stdin=text)
    assert outcome.code == code and caveat in outcome.text
    assert caveat in drsp("check", "-", "--json", stdin=text).json["read_as"]
    settled = drsp("check", "-", *flags, stdin=text)
    assert settled.code == 1 - code and "depends" not in settled.text


def kets(rows):
    lines = (
        f"|u_{r}> = " + " + ".join(f"{x}|{k:02b}>" for k, x in enumerate(row))
        for r, row in enumerate(rows)
    )
    return "\n".join(lines).replace("+ -", "- ")


NOTATIONS = {
    "latex": lambda rows: (
        "% mine\r\n\\begin{tabular}{cccc}\r\n"
        + "".join(" & ".join(f"${x}$" for x in row) + " \\\\\r\n" for row in rows)
        + "\\end{tabular}"
    ),
    "python": lambda rows: f"M = {rows}  # mine\n",
    "csv": lambda rows: "c1;c2;c3;c4\n" + "\n".join(map(";".join, rows)),
    "aligned": lambda rows: "\n".join("".join(x.rjust(4) for x in row) for row in rows),
    "paste": lambda rows: "\n".join(x for row in rows for x in row).replace("-", "−"),
    "columns": lambda rows: f"cbind{tuple(zip(*rows, strict=True))}".replace("('", "c('"),
    "json": lambda rows: json.dumps({"title": "[1]", "matrix": rows, "order": 4}, indent=1),
    "kets": kets,
}


@pytest.mark.parametrize("notation", NOTATIONS)
@pytest.mark.parametrize(
    ("row", "column", "wrong"), [(1, 0, "b"), (0, 0, "-a"), (2, 1, "-d"), (2, 3, "c"), (3, 1, "a")]
)
def test_fix_changes_the_wrong_cell_and_nothing_else(drsp, tmp_path, notation, row, column, wrong):
    rows = [list(line) for line in QUATERNIONS]
    rows[row][column] = wrong
    outcome = drsp("check", "-", "--fix", tmp_path / "out", stdin=NOTATIONS[notation](rows))
    assert outcome.code == 1
    assert (tmp_path / "out").read_bytes().decode() == NOTATIONS[notation](QUATERNIONS)


def test_fix_writes_a_missing_conjugate_as_the_input_does(drsp, tmp_path):
    text = r"\begin{bmatrix} u & v \\ -v^\ast & u \\ 0 & 0 \end{bmatrix}"
    drsp("check", "-", "--fix", tmp_path / "out", stdin=text)
    assert (tmp_path / "out").read_text() == text.replace("& u", r"& u^\ast")


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("b*exp(I*t)", "a*exp(I*t)"),
        ("b*Exp[I*t]", "a*Exp[I*t]"),
        ("b*np.exp(1j*t)", "a*np.exp(1j*t)"),
    ],
)
def test_fix_spells_a_new_entry_as_the_input_would(drsp, tmp_path, wrong, right):
    text = "M = [[a, {}], [-b, {}], [0, 0]]"
    drsp("check", "-", "--fix", tmp_path / "out", stdin=text.format(wrong, wrong))
    assert (tmp_path / "out").read_text() == text.format(wrong, right)


def test_fix_writes_afresh_where_the_input_has_no_place_for_the_change(drsp, tmp_path):
    text = kets(QUATERNIONS).replace(" + c|10>", "")
    outcome = drsp("check", "-", "--fix", tmp_path / "out", stdin=text)
    mended = read(tmp_path / "out")
    assert "bare matrix" in outcome.text and mended.entries() == QUATERNIONS
    assert expands_to_scalar(mended.symbols, mended.signs)


def test_fix_writes_nothing_without_a_repair(drsp, tmp_path):
    outcome = drsp("check", "-", "--json", "--fix", tmp_path / "out", stdin="a b\nc d\nf g")
    assert outcome.json["fixed"] is None and not (tmp_path / "out").exists()


def test_fix_never_writes_over_the_input(drsp, tmp_path):
    (tmp_path / "m").write_text("a b\nb a")
    outcome = drsp("check", tmp_path / "m", "--fix", tmp_path / "m")
    assert outcome.code == 2 and (tmp_path / "m").read_text() == "a b\nb a"


@pytest.mark.parametrize(
    ("options", "message"),
    [(["--zero", "maybe"], "'symbol' or 'number'"), (["--shape", "big"], "ROWSxCOLUMNS")],
)
def test_bad_flags(drsp, options, message):
    outcome = drsp("check", TYPO, *options)
    assert (outcome.code, outcome.out) == (2, "") and message in outcome.err


def test_an_ordinary_check_loads_no_heavy_library():
    script = (
        "import sys; from drsp_alg.cli import run; run(['check', sys.argv[1]]);"
        "print(sorted({'galois', 'sympy', 'lark', 'rich'} & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", script, TYPO], capture_output=True, text=True)
    assert done.stdout.endswith("\n[]\n")

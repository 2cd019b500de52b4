import json
import shlex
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


PADDED = "a b 0\n-b a 0\n0 0 1"
ROUNDED = "0 0.70710678 0.70710678\n0 0.70710678 -0.70710678\n1 0 0"


@pytest.mark.parametrize(
    "text", ["a b\na b", "0 0\na b\n-b -a\n0 0", "a a\nb -b", "a b\na b\nb -a\nb -a"]
)
def test_a_table_with_a_zero_or_a_repeat_is_no_formula(drsp, text):
    outcome = drsp("check", "-", "--table", stdin=text)
    assert outcome.code == 1 and "Not a sums-of-squares formula" in outcome.out


def test_a_suggested_equation_can_be_pasted(drsp):
    outcome = drsp("check", "-", stdin=PADDED)
    flags = shlex.split(outcome.out.partition("add: ")[2].splitlines()[0])
    assert outcome.code == 1 and flags == ["--given", "a^2 + b^2 = 1"]
    again = drsp("check", "-", *flags, stdin=PADDED)
    assert again.code == 0 and "Given: a^2 + b^2 = 1" in again.text
    assert drsp("check", "-", "--json", stdin=PADDED).json["holds_given"] == flags[1:]


def test_assumptions_are_in_the_text_and_in_json(drsp):
    text = "[[1, a/b], [-a/b, 1]]"
    assert "Assumed: b is not 0" in drsp("check", "-", stdin=text).text
    assert drsp("check", "-", "--json", stdin=text).json["assumptions"] == ["b is not 0"]


def test_rounding_is_named_and_a_yes_within_a_tolerance_says_so(drsp):
    outcome = drsp("check", "-", stdin=ROUNDED)
    assert outcome.code == 1 and "rounding" in outcome.text and "--tolerance 1e-08" in outcome.text
    outcome = drsp("check", "-", "--tolerance", "1e-8", stdin=ROUNDED)
    assert outcome.code == 0 and "within the tolerance 1e-08, but not exactly" in outcome.text
    answer = drsp("check", "-", "--tolerance", "1e-9", "--json", stdin=ROUNDED).json
    assert (answer["orthogonal"], answer["tolerance"]) == (False, 1e-9)
    assert answer["deviation"] == pytest.approx(1 / (2 * 0.70710678**2) - 1)


@pytest.mark.parametrize(
    "text", ["0.6 0.8\n0.8 -0.5", "0.70710678 0.70710678\n0.70710678 -0.70701678"]
)
def test_a_slip_is_not_put_down_to_rounding(drsp, text):
    assert drsp("check", "-", "--json", stdin=text).json["rounding"] is False


@pytest.mark.parametrize(
    ("text", "flags", "mended"),
    [
        (
            PADDED.replace("-b", "b"),
            ["--given", "a^2+b^2=1"],
            PADDED.replace("b a", "b -a").replace("-b", "b"),
        ),
        (ROUNDED.replace("-", ""), ["--tolerance", "1e-6"], ROUNDED),
        ("[[1/2, 0], [0, 1/2], [0, a]]", ["--given", "a=1"], "[[1/2, 0], [0, 1/2], [0, 0]]"),
        ("[[cos(t), sin(t)], [sin(t), sin(2*t)]]", [], "[[cos(t), sin(t)], [sin(t), -cos(t)]]"),
    ],
)
def test_fix_mends_in_the_sense_that_was_asked(drsp, tmp_path, text, flags, mended):
    assert drsp("check", "-", *flags, "--fix", tmp_path / "out", stdin=text).code == 1
    assert (tmp_path / "out").read_text() == mended


def test_ties_are_listed(drsp):
    assert "row 0, column 0: a should be -a" in drsp("check", "-", stdin="a b\nb a").out
    answer = drsp("check", "-", "--json", stdin="a b\nb a").json
    assert answer["ties"][0] == answer["repair"]["cells"]
    assert sorted(cell["entry"] for (cell,) in answer["ties"]) == ["-a", "-a", "-b", "-b"]


@pytest.mark.parametrize(
    "rows",
    [
        [[f"1/{10**8 + 7 * k + c}" for c in (0, 1)] for k in range(400)],
        [[f"(a{k}+b{c}+c{k}+d{c})^8" for c in (0, 1)] for k in range(3)],
        [["a" * 300, "b"], ["b", "a" * 300]],
    ],
    ids=["fractions", "powers", "names"],
)
def test_what_is_printed_fits_the_screen(drsp, rows):
    outcome = drsp("check", "-", stdin="\n".join(map(" ".join, rows)))
    lines = outcome.out.partition("\n\n")[2].splitlines()
    assert outcome.code == 1 and len(lines) < 80 and max(map(len, lines)) < 240


GOOD, BAD, UNREAD = "A = [a b; -b a]\n", "B = [a b; b a]\n", "C = [a b; c]\n"


@pytest.mark.parametrize(
    ("text", "code", "verdicts"),
    [
        (GOOD + GOOD.replace("A", "D"), 0, [True, True]),
        (GOOD + BAD, 1, [True, False]),
        (GOOD + UNREAD, 2, [True, None]),
        (UNREAD + BAD, 1, [None, False]),
    ],
)
def test_all(drsp, text, code, verdicts):
    outcome = drsp("check", "-", "--all", "--json", stdin=text)
    matrices = outcome.json["matrices"]
    assert outcome.code == code and [it["orthogonal"] for it in matrices] == verdicts
    assert [it["line"] for it in matrices] == [1, 2]
    assert drsp("check", "-", "--all", stdin=text).code == code
    for k, verdict in enumerate(verdicts):
        assert (
            drsp("check", "-", "--pick", k, stdin=text).code
            == {True: 0, False: 1, None: 2}[verdict]
        )


def test_with_all_a_flag_applies_where_it_can(drsp):
    text = "A = [x y 0; -y x 0; 0 0 1]\nB = [0.7071 0.7071 0; -0.7071 0.7071 0; 0 0 1]\n" + GOOD
    flags = ["--all", "--json", "--given", "x^2+y^2=1", "--tolerance", "1e-3"]
    outcome = drsp("check", "-", *flags, stdin=text)
    applied = [(len(it["given"]), it["tolerance"]) for it in outcome.json["matrices"]]
    assert outcome.code == 0 and applied == [(1, None), (0, 1e-3), (0, None)]
    assert drsp("check", "-", "--all", "--given", "z=1", stdin=text).code == 2


PRODUCT = "re = a0*b0 - a1*b1\nim = a0*b1 + a1*b0\n"


def test_the_repair_of_a_product_is_shown_in_its_own_line(drsp, tmp_path):
    wrong = PRODUCT.replace("+ a1*b0", "+ a0*b0")
    outcome = drsp("check", "-", "--fix", tmp_path / "out", stdin=wrong)
    assert outcome.code == 1 and "should be im = a0*b1 + a1*b0" in outcome.text
    assert (tmp_path / "out").read_text() == PRODUCT


def test_a_term_that_is_not_bilinear_makes_the_answer_no(drsp):
    text = PRODUCT.replace("a1*b0", "a1*b0 + a0*a1")
    outcome = drsp("check", "-", stdin=text)
    assert outcome.code == 1 and "a0*a1" in outcome.out
    answer = drsp("check", "-", "--json", stdin=text).json
    assert not answer["orthogonal"] and "a0*a1" in answer["not_bilinear"][0]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--all", "--pick", "0"], "not both"),
        (["--all", "--fix", "out"], "--fix mends one matrix"),
        (["--table", "--given", "a=1"], "--table goes with neither"),
        (["--tolerance", "nan"], "from 0 up to"),
        (["--tolerance", "1e-9"], "matrix of numbers"),
        (["--given", "a=1", "--given", "a=2"], "contradictory"),
    ],
)
def test_flags_that_cannot_be_met(drsp, flags, message):
    outcome = drsp("check", "-", *flags, stdin="a b\n-b a")
    assert (outcome.code, outcome.out) == (2, "") and message in outcome.err


FOURIER = "1, 1, 1\n1, w, w^2\n1, w^2, w"


def test_an_equation_that_gives_a_complex_value_makes_its_symbol_complex(drsp):
    outcome = drsp("check", "-", "--given", "w = exp(2 pi i/3)", stdin=FOURIER)
    assert outcome.code == 0 and "1 complex symbol w" in outcome.text


def test_an_equation_without_real_solutions_names_the_flag_that_helps(drsp):
    arguments = "check", "-", "--given", "w^2 + w + 1 = 0"
    outcome = drsp(*arguments, stdin=FOURIER)
    assert outcome.code == 2 and "for real w" in outcome.err and "--real ''" in outcome.err
    assert drsp(*arguments, "--real", "", stdin=FOURIER).code == 0


@pytest.mark.parametrize(("equation", "warns"), [("|w| = 1", True), ("w^2 = 1", False)])
def test_the_modulus_of_a_real_symbol_brings_a_warning(drsp, equation, warns):
    outcome = drsp("check", "-", "--given", equation, stdin="1, w\nw, -1")
    assert outcome.code == 0 and ("not orthogonal for complex w" in outcome.text) == warns

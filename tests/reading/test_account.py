"""The reader's rule: all of the input is in an entry, in a definition, in a note or refused."""

import random
import re

import pytest
import sympy

from drsp_alg.errors import InputError
from drsp_alg.reading import ReadOptions, read_text

# What opens the matrix, parts its cells, parts its rows and closes it; then a comment's mark.
NOTATIONS = [
    ("", " ", "\n", "", "#"),
    ("", ",", "\n", "", "#"),
    ("", ";", "\n", "", "#"),
    ("", "\t", "\n", "", "%"),
    ("| ", " | ", " |\n| ", " |", "#"),
    ("M = [", " ", ";\n", "];", "%"),
    ("M = np.array([[", ", ", "],\n[", "]])", "#"),
    ("double M[3][3] = {{", ", ", "},\n{", "}};", "//"),
    ("[", ", ", "]\n[", "]", "#"),
    ("\\begin{pmatrix}\n", " & ", " \\\\\n", "\n\\end{pmatrix}", "%"),
    ("<table>\n<tr><td>", "<td>", "\n<tr><td>", "\n</table>", "#"),
]
SYMBOLS = sympy.symbols("a b c", real=True)
ERRORS = ["#NAME?", "#NOM?", "#NV", "#¡VALOR!", "#ЗНАЧ!", "#N/D", "#WERT!"]


def random_rows(rng):
    """Rows that each have a minus sign, so that none can be taken for a header."""
    return [[sign * rng.choice(SYMBOLS) for sign in rng.sample([1, -1, -1], 3)] for _ in range(3)]


def written(rows, notation):
    opening, between, row_end, closing, _ = notation
    return opening + row_end.join(between.join(map(str, row)) for row in rows) + closing


def noted_lines(summary):
    """The lines that the summary says it passed over."""
    listed = re.search(r"passed over .* on lines? ([-\d, ]+)\.$", summary)
    ranges = [part.split("-") for part in listed[1].split(", ")] if listed else []
    return {line for ends in ranges for line in range(int(ends[0]), int(ends[-1]) + 1)}


def extra_line(rng, notation, word):
    """A line to put beside a matrix, its kind, and the values that it gives to symbols."""
    kind = rng.choice(["prose", "comment", "unused", "definition", "definition", "row", "error"])
    symbol, factor = rng.choice(SYMBOLS), rng.randint(2, 9)
    row = [str(-it) for it in SYMBOLS]
    separator = notation[1] if "<" not in notation[1] else " "
    line = {
        "prose": f"Taken from {word} and others",
        "comment": f"{notation[4]} {word}",
        "unused": f"{word} = {factor}",
        "definition": f"{symbol} = {factor}*t",
        "row": separator.join(row),
        "error": separator.join([rng.choice(ERRORS), *row[1:]]),
    }[kind]
    return (
        kind,
        line,
        {symbol: factor * sympy.Symbol("t", real=True)} if kind == "definition" else {},
    )


@pytest.mark.parametrize("notation", NOTATIONS, ids=range(len(NOTATIONS)))
def test_every_line_is_read_applied_noted_or_refused(notation):
    rng = random.Random(str(notation))
    answered = 0
    for _ in range(60):
        rows = random_rows(rng)
        extras = [
            extra_line(rng, notation, word) for word in ("zebra", "okapi")[: rng.randint(1, 2)]
        ]
        cut = rng.randint(0, len(extras))
        # Code is read in order, so the last definition before the matrix is the one in force.
        in_order = [*extras[cut:], *extras[:cut]]
        values = {symbol: value for _, _, given in in_order for symbol, value in given.items()}
        lines = [line for _, line, _ in extras]
        text = "\n".join([*lines[:cut], written(rows, notation), *lines[cut:]])
        kinds = [kind for kind, _, _ in extras]
        is_harmless = not {"row", "error"} & {*kinds} and kinds.count("definition") == len(values)
        try:
            reading = read_text(text, ReadOptions())
        except InputError:
            assert not is_harmless, text
            continue
        answered += 1
        assert "error" not in kinds, text
        stray = [
            [[-it for it in SYMBOLS]] * part.count("row") for part in (kinds[:cut], kinds[cut:])
        ]
        expected = sympy.Matrix([*stray[0], *rows, *stray[1]]).subs(values)
        assert reading.matrix.to_sympy() == expected, text
        for kind, line, _ in extras:
            number = text.split("\n").index(line) + 1
            is_noted = number in noted_lines(reading.summary) or line in reading.summary
            assert is_noted or kind in ("row", "definition"), (text, reading.summary)
    assert answered > 20


@pytest.mark.parametrize("notation", NOTATIONS, ids=range(len(NOTATIONS)))
def test_a_word_put_anywhere_never_vanishes(notation):
    text = f"{notation[4]} a remark\n{written(random_rows(random.Random(0)), notation)}\n"
    # A word in the matrix's own name is still only its name, as one in a tag is markup.
    name = range(text.index("\n"), text.find("=") + 1)
    tags = {at for tag in re.finditer("<.*?>", text) for at in range(tag.start() + 1, tag.end())}
    for place in {*range(len(text) + 1)} - {*name} - tags:
        changed = f"{text[:place]} q7 {text[place:]}"
        try:
            reading = read_text(changed, ReadOptions())
        except InputError:
            continue
        passed = any(start <= place + 1 < end for start, end in reading.passed_over)
        is_noted = passed and changed.count("\n", 0, place) + 1 in noted_lines(reading.summary)
        assert is_noted or "q7" in reading.summary + str(reading.matrix.names), changed


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("[[1, w], [w, -1]]\n# w = 2", 'did not apply "w = 2" on line 2'),
        ("c, s = givens(x)\nG = [c s; -s c]", 'did not apply "c, s = givens(x)" on line 1'),
        (
            "def c(t):\n    return 1\nM = [[c(t), 1], [1, 0]]",
            "did not apply the function c on line 1",
        ),
        ("a b\n-b a\n# last\n", 'passed over "# last" on line 3'),
        ("import os\n\nM = [[a, b], [-b, a]]\nprint(M)", '"import os" and more on lines 1, 4'),
        ("[a b; -b a], c", 'passed over "c" on line 1'),
        ("f([[a, b], [-b, a]])", 'left out the call of "f"'),
    ],
)
def test_notes(text, note):
    assert note in read_text(text, ReadOptions()).summary


def test_layout_alone_needs_no_note():
    text = "\\begin{equation}\\label{m}\nM = \\begin{bmatrix} a & b \\\\ -b & a \\end{bmatrix}.\n"
    reading = read_text(text + "\\end{equation}\n", ReadOptions())
    assert reading.summary == "Read 2 x 2 from LaTeX: 2 real symbols a, b."

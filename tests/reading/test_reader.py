import json
from contextlib import suppress

import numpy as np
import pytest

from drsp_alg.errors import InputError
from drsp_alg.reading import ReadOptions, decode, parse, read, read_text
from tests.designs import as_text, cayley_dickson, shuffled

ROTATIONS = [
    r"\begin{pmatrix} a & b \\ -b & a \end{pmatrix}",
    r"$$U=\frac{1}{2}\begin{pmatrix*}[r] a & b \\[2pt] -b & a \\ \end{pmatrix*}$$ % a & b",
    "\\left[ {\\begin{array}{*{20}{c}}\n{{a}}&{b}\\\\\n{ - b}&a\n\\end{array}} \\right],",
    r"\left(\matrix{a&b\cr -b&a\cr}\right)",
    r"\begin{tabular}{|c|c|}\hline $\mathbf{a}$ & $b$ \\ \hline -$b$ & \phantom{-}a \end{tabular}",
    r"\begin{bmatrix}u\\v\end{bmatrix}=\begin{bmatrix}a&b\\-b&a\end{bmatrix}",
    "a & b \\\\\n-b & a",
    "\\ket{u} &= a\\ket{0} \\\\ &+ b\\ket{1} \\\\\n\\ket{v} &= a\\ket{1} - b\\ket{0}",
    r"\ket{u} = a\ket{0} + b\ket{1} \quad \ket{v} = -b\ket{0} + a\ket{1}",
    "|u⟩ = (a|0⟩|0⟩ + b|1⟩|1⟩)/sqrt(2)\n|v⟩ = (−b|0⟩|0⟩ + a|1⟩|1⟩)/sqrt(2)",
    "import numpy as np\nM = np.array([[a, b],  # first\n  [-b, a]], dtype=object)\nprint(M)",
    "Matrix([\n[ a, b],\n[-b, a]])",
    "Matrix(2, 2, [a, b, -b, a])",
    "⎡a   b⎤\n⎢     ⎥\n⎣-b  a⎦",
    "[['a' 'b']\n ['-b' 'a']]",
    "syms a b real\nQ = [a b\n    -b a];",
    "G = 1/sqrt(2)*[a, b; ...\n -b, a];",
    "m = {{a, b}, (* row 1 *) {-b, a}} // MatrixForm",
    "rbind(c(a, b), c(-b, a))",
    "cbind(c(a, -b), c(b, a))",
    "matrix(c(a, -b, b, a), nrow = 2)",
    'matrix(c("a","b",\n "-b","a"), 2, 2, byrow=TRUE)',
    '     [,1] [,2]\n[1,] "a"  "b"\n[2,] "-b" "a"',
    "int m[2][2] = { /* row 0 */ {a, b}, // first\n {-b, a}, };",
    "[a b]\n[-b a]",
    "[ a| b]\n[--+--]\n[-b| a]",
    "- [a, b]\n- [-b, a]",
    "X =\na\nb\n-b\na\n(3)",
    "|u> = a*|0> + b*|1>\n|v> = -b*|0> + a*|1>",
    r"|u> = \frac{a|0> + b|1>}{\sqrt{2}} \\ |v> = \frac{a|1> - b|0>}{\sqrt{2}}",
    "$\\begin{pmatrix} a & b \\\\ -b & a \\end{pmatrix}$\nwhere $|u> = a|0> + b|1>$",
    "v1 = (a, b)\nv2 = (-b, a)",
    "v1 = a b;\nv2 = -b a;",
    '{"refutation": null, "matrix": [["a", "b"], ["-b", "a"]]}',
    '[{"x": "a", "y": "b"}, {"y": "a", "x": "-b"}]',
    "a,b\n-b,a",
    "sep=;\na;b\n\n;\n'-b;a",
    "a\tb\t\n-b\ta\t",
    '"","V1","V2"\n"1","a","b"\n"2","-b","a"',
    "   0  1\n0  a  b\n1 -b  a",
    "| a | b |\n|:-:|:-:|\n| -b | a |",
    "| c1 | c2 |\n|--|--|\n| a | b |\n| -b | a |",
    "Row 1: a b\nRow 2: -b a",
    "M =\n\n  a  b\n -b  a",
    "Table 1: a rotation (2 x 2)\n\na b\n-b a\n\nSource: some old notes",
    "a b; -b a",
    "a\nb\n−b\na",
    "𝑎 𝑏\n− 𝑏 𝑎",
    "a+ b+\nb- a+",
    "\\begin{bmatrix} a & b, \\\\ -b & a.\n\\end{bmatrix}",
    "return np.array([[self.a, self.b], [-self.b, self.a]])",
    "a, b = symbols('a b')\nM = Matrix([[a, b], [-b, a]])\nprint(M[0, 0] == a)",
    "syms a b real\n[a b; -b a]",
    "Alice holds |psi> and measures in\n|u> = a|0> + b|1>\n|v> = a|1> - b|0>\nwhich leaves |psi>.",
    r"\left| u \right\rangle = \frac12\left( {a\left| 0 \right\rangle + b|1>} \right)\\"
    r"\left| v \right\rangle = \frac12\left( {a\left| 1 \right\rangle - b|0>} \right)",
    r"|u> = {a}{\left| 0 \right\rangle _{12}} + {b}{\left| 1 \right\rangle _{12}}\\"
    r"|v> = {a}{\left| 1 \right\rangle _{12}} - {b}{\left| 0 \right\rangle _{12}}",
]


@pytest.mark.parametrize("text", ROTATIONS)
def test_notations(text):
    assert parse(text).entries() == [["a", "b"], ["-b", "a"]]
    assert parse(text.replace("\n", "\r\n")).entries() == [["a", "b"], ["-b", "a"]]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("a_1", "a_{10}"),
        ("s[0]", "s[1]"),
        ("x(1)", "x(2)"),
        (r"\alpha_{011}", r"\alpha_{11}"),
        ("α₀", "α₁"),
        ("i", "e"),
        ("a", "A"),
        ("1", "12"),
        ("x1I", "x1Q"),
        ("one", "two"),
    ],
)
def test_names_are_kept(first, second):
    matrix = parse(f"{first} {second}\n-{second} {first}")
    assert matrix.expressions is None
    assert matrix.entries() == [[first, second], [f"-{second}", first]]


def test_spellings_of_one_symbol_are_merged_and_reported():
    reading = read_text("\\alpha_1 b\n-b α₁", ReadOptions())
    assert len(reading.matrix.names) == 2
    assert "\\alpha_1 and α₁ are one symbol" in reading.summary


def test_fields_and_float_literals_of_c():
    matrix = parse("{{q.w, 1.0f}, {-1.0f, q.w()}}")
    assert matrix.entries() == [["q_w", "1"], ["-1", "q_w"]]


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        (r"\frac{1}{\sqrt2}\begin{pmatrix}1&i\\-i&1\end{pmatrix}", [[1, 1j], [-1j, 1]]),
        ("|u> = |0> + i|1>\n|v> = |0> - i|1>", [[1, 1j], [1, -1j]]),
        ("1 j 0\n-j 2 0\n0 0 1", [[1, 1j, 0], [-1j, 2, 0], [0, 0, 1]]),
        (r"1 & {\rm e}^{{\rm i}\pi/2} \\ 1 & 0", [[1, 1j], [1, 0]]),
    ],
)
def test_an_i_among_numbers_is_the_imaginary_unit(text, numbers):
    assert np.array(parse(text).to_sympy(), complex).tolist() == numbers


@pytest.mark.parametrize("text", ["1 i\ni -1", "× 1 i\n1 1 i\ni i -1"])
def test_the_table_of_the_complex_numbers_has_the_symbol_i(text):
    matrix = parse(text)
    assert matrix.expressions is None and matrix.names == ("1", "i")


@pytest.mark.parametrize("kets", [False, True])
def test_a_last_row_that_is_cut_short_is_never_dropped(kets):
    rows = [line.split() for line in as_text(cayley_dickson(4), stem="a").splitlines()]
    if kets:
        sums = ([f"{x}|{k}>" for k, x in enumerate(row)] for row in rows)
        lines = ["|u> = " + " + ".join(terms).replace("+ -", "- ") for terms in sums]
    else:
        lines = [",".join(row) for row in rows[::-1]]
    for length in range(5 if kets else 1, len(lines[-1])):
        with suppress(InputError):
            assert parse("\n".join([*lines[:-1], lines[-1][:length]])).shape == (4, 4)


def test_products_of_units_are_units():
    matrix = parse("1 i l il\ni -1 il -l\nl -il -1 i\nil l -i -1")
    assert matrix.expressions is None and len(matrix.names) == 4


@pytest.mark.parametrize("text", ["++\n+-", "+ +\n+ -", "1 1\n1 -", "[[1. 1.] [1. -1.]]"])
def test_hadamard_shorthands(text):
    assert parse(text).entries() == [["1", "1"], ["1", "-1"]]


@pytest.mark.parametrize(
    ("text", "is_symbol"),
    [
        ("0 1 2 3\n1 0 3 2\n2 3 0 1\n3 2 1 0", True),
        ("0 1 2 3\n1 0 3 2\n2 3 0 1\n3 0 1 0", True),
        ("0 1\n1 -0", True),
        ("+0 +1\n-1 +0", True),
        ("0 1\n-1 0", False),
        ("1 0 0\n0 1 0\n0 0 1", False),
        ("[[1. -0. 0.] [0. 1. 0.] [-0. 0. 1.]]", False),
        ("a 0\n0 a", False),
    ],
)
def test_what_zero_is(text, is_symbol):
    reading = read_text(text, ReadOptions())
    assert ("0" in reading.matrix.names) == is_symbol
    assert ("0 is a symbol" if is_symbol else "0 is the number zero") in reading.summary
    assert "0" in parse(text, zero="symbol").names and "0" not in parse(text, zero="number").names


def with_margins(table, top, side, corner):
    rows = [[str(k) for k in row] for row in table]
    if side:
        rows = [[label, *row] for label, row in zip(side, rows, strict=True)]
    if top:
        rows.insert(0, [corner] * bool(side) + top)
    return "\n".join(",".join(row) for row in rows)


UNITS, FROM_ZERO = [str(k + 1) for k in range(8)], [str(k) for k in range(8)]


@pytest.mark.parametrize(
    ("top", "side", "corner"),
    [
        (UNITS, UNITS, "×"),
        (UNITS, UNITS, "x"),
        (UNITS, UNITS, "0"),
        (FROM_ZERO, FROM_ZERO, ""),
        (FROM_ZERO, FROM_ZERO, "index"),
        (UNITS, None, ""),
        (FROM_ZERO, None, ""),
        (None, UNITS, ""),
        (list("ABCDEFGH"), None, ""),
        ([f"Column {k}" for k in UNITS], [f"Row {k}" for k in UNITS], "name"),
        (None, [f"r{k}" for k in UNITS], ""),
        (None, [f"{k}:" for k in UNITS], ""),
    ],
)
def test_margins_are_dropped_and_reported(top, side, corner):
    for table in cayley_dickson(8), shuffled(cayley_dickson(8), 0):
        reading = read_text(with_margins(table, top, side, corner), ReadOptions())
        assert (reading.matrix.to_numpy() == table).all()
        assert ("dropped the header" in reading.summary) == bool(top)
        assert ("dropped the row labels" in reading.summary) == bool(side)


@pytest.mark.parametrize("stem", ["", "a"])
def test_no_part_of_a_multiplication_table_is_taken_for_a_margin(stem):
    for rows, columns in np.ndindex(11, 11):
        table = cayley_dickson(16)[: rows + 2, : columns + 2]
        for each in table, np.abs(table):
            assert parse(as_text(each, stem=stem)).shape == table.shape


@pytest.mark.parametrize("stem", ["", "e"])
def test_no_typo_changes_the_shape(stem):
    for cell in np.ndindex(4, 4):
        for value in range(-4, 6):
            table = cayley_dickson(4)
            table[cell] = value
            assert parse(as_text(table, stem=stem)).shape == (4, 4)


@pytest.mark.parametrize("separator", [" ", ",", "\t", ";", " | "])
@pytest.mark.parametrize("stem", ["", "e"])
def test_a_missing_entry_is_always_refused(separator, stem):
    for row, column in np.ndindex(4, 4):
        rows = [line.split() for line in as_text(cayley_dickson(4), stem=stem).splitlines()]
        del rows[row][column]
        with pytest.raises(InputError, match=f"line {row + 1}: row {row} has 3 entries"):
            parse("\n".join(map(separator.join, rows)))


@pytest.mark.parametrize(
    ("text", "flag", "choice", "shape"),
    [
        ("a\nb\nc\n-b\na\n0", "--shape", {"shape": (2, 3)}, (2, 3)),
        ("a b c\na b c\nb c a\nc a b", "--header or --no-header", {"header": True}, (3, 3)),
        ("a b c\na b c\nb c a\nc a b", "--header or --no-header", {"header": False}, (4, 3)),
        ("x i j k\ni -1 k -j\nj -k -1 i\nk j -i -1", "--labels", {"header": False}, (4, 4)),
        ("i, i*a\ni*a, i", "--imaginary", {"imaginary": "i"}, (2, 2)),
        ("1 -0 0\n0 1 0\n0 0 1", "--zero", {"zero": "number"}, (3, 3)),
    ],
)
def test_an_ambiguity_names_the_flag_that_settles_it(text, flag, choice, shape):
    with pytest.raises(InputError, match=flag):
        parse(text)
    assert parse(text, **choice).shape == shape


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\\begin{bmatrix}\na & b \\\\\n-b a\n\\end{bmatrix}", "line 3: row 1 has 1 entry"),
        (r"\begin{bmatrix} a & b \ -b & a \end{bmatrix}", r"an & or a \\\\ is missing"),
        (r"\begin{bmatrix} a & \cdots \\ -b & a \end{bmatrix}", "dots stand for entries"),
        (r"\begin{bmatrix} a & b \\ -b & a \end{bmatrix} \otimes I", "part of a larger formula"),
        (r"I + \begin{bmatrix} a & b \\ -b & a \end{bmatrix}", "part of a larger formula"),
        (r"\begin{bmatrix} a & b \\ -b & a", "has no \\\\end"),
        ("A = [a b; -b a]\nB = [a b; b -a]", "holds 2 matrices"),
        ("[[[1, 2], [3, 4]], [[1, 2], [3, 4]]]", "not one entry"),
        ("[a b c; -b a 0]\n-c 0 a", "line 2: there are entries outside"),
        ("[[a, b), [-b, a]]", r"\) closes a \["),
        ("a,b,c\n-b,,a\nc,a,b", "line 2: the entry in row 1, column 1: it is empty"),
        ("a,b\n-b,a?", 'line 2: the entry "a\\?" in row 1, column 1'),
        ("#DIV/0!,b\n-b,a\n0,0", "spreadsheet's error"),
        ("1,2\n(2),1", "could mean a minus sign"),
        ("[[1, null], [2, 1]]", "neither a symbol nor a number"),
        ("a,b,first\n-b,a,second", "holds remarks"),
        ('{"matrix": null, "refutation": [[0, 1, 0, 1]]}', "holds no list of rows"),
        ("|u> = a|0> + b|0>\n|v> = b|0> - a|1>", 'the ket "0" appears twice'),
        ("a|01>_{12} + b|10>_{21}", "differ in their subscripts"),
        ("this is no matrix", "looks like prose"),
        ("x 1 x 2\n-x 2 x 1", "join each subscript"),
        ("|u> = a|0> + b|1>", "one vector is not a basis"),
        ('{"title": "t",\n"matrix": [\n["a", "b"],\n["-b", "?"]]}', "line 4: the entry"),
        ("% nothing", "no entries"),
        (r"\begin{bmatrix} a & b \\ -b & a \end{bmatrix}^2", "part of a larger formula"),
        (r"\exp\begin{bmatrix} a & b \\ -b & a \end{bmatrix}", "part of a larger formula"),
        ("X = abs([a b; -b a])", "part of a larger formula"),
        ("X = M .* [a b; -b a]", "part of a larger formula"),
        ("X = np.tril(np.array([[a, b], [-b, a]]))", "part of a larger formula"),
        ("X = np.array([[a, b], [-b, a]]) ** 2", "part of a larger formula"),
        ("X = np.array([[a, b], [-b, a]])[:, :1]", "part of a larger formula"),
        ("M = [a b; -b a];\nM(2,1) = b;", "line 2: the code goes on to change or extend M"),
        ("G = [a b; -b a];\nX = [G; conj(G)];", "line 2: the code goes on to change or extend G"),
        ("|u> = a|+> + b|->\n|v> = b|0> - a|1>", "write every ket in one basis"),
        ("|u> = a|0> + b|1> + other terms\n|v> = b|0> - a|1>", "after the last ket"),
        ("|u> = a|0> + b|1>\n|v> = b|0> - a|1> e^{it} for real t", "after the last ket"),
        ("|u> = a|0> ± b|1>\n|v> = b|0> ∓ a|1>", "± stands for two vectors"),
    ],
)
def test_errors_name_their_cause(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be"]
)
def test_encodings(tmp_path, encoding):
    (tmp_path / "m").write_bytes("α₀;α₁\r\n−α₁;α₀\r\n".encode(encoding))
    assert read(tmp_path / "m").entries() == [["α₀", "α₁"], ["-α₁", "α₀"]]


def test_a_code_page_is_asked_for_only_where_it_matters(tmp_path):
    path = tmp_path / "m"
    path.write_bytes("Matrice carrée réelle\na b\n-b a".encode("cp1252"))
    assert read(path).shape == (2, 2)
    path.write_bytes("α β\n-β α".encode("cp1253"))
    with pytest.raises(InputError, match=r"line 1: byte 0xe1 .* --encoding"):
        read(path)
    assert read(path, encoding="cp1253").names == ("α", "β")


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (b"%PDF-1.5", None, "a PDF"),
        (b"\x01\x02abc", None, "binary"),
        (b"a", "rot13", "not a known"),
    ],
)
def test_what_is_not_text(data, encoding, message):
    with pytest.raises(InputError, match=message):
        decode(data, encoding)


def test_a_large_table_reads_the_same_in_every_plain_notation():
    table = shuffled(np.bitwise_xor.outer(np.arange(200), np.arange(200)) + 1, 0)
    names = [line.split() for line in as_text(table).splitlines()]
    for text in as_text(table), as_text(table, ","), json.dumps(names), str(table.tolist()):
        assert (parse(text).to_numpy() == table).all()

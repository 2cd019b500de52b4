"""Workbooks, arrays, markup and what spreadsheets add to a table."""

import datetime
import io
import random
import re
import zipfile

import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse

from drsp_alg.errors import InputError
from drsp_alg.formats.states import parse_state, read_state
from drsp_alg.reading import ReadOptions, parse, read, read_text
from drsp_alg.reading.cutting.number_blocks import cut_numbers
from drsp_alg.reading.raw_table import read_cells
from drsp_alg.reading.stages import Source, Span
from drsp_alg.reading.text.separators import UNARY, lines_of

TABLE = np.array([[1, -2, 3], [2, 1, -4], [0, 4, 1]])


def saved(save, *arrays, **named):
    stream = io.BytesIO()
    save(stream, *arrays, **named)
    return stream.getvalue()


def workbook(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    return saved(book.save)


@pytest.fixture
def file(tmp_path):
    def holding(data):
        (tmp_path / "input").write_bytes(data)
        return str(tmp_path / "input")

    return holding


@pytest.mark.parametrize(
    "data",
    [
        saved(np.save, TABLE),
        saved(np.save, np.asfortranarray(TABLE, np.float32)),
        saved(np.savez_compressed, table=TABLE, order=3, weights=np.ones(3)),
        saved(scipy.io.savemat, {"table": TABLE, "title": "mine"}),
        saved(scipy.io.mmwrite, TABLE),
        saved(scipy.io.mmwrite, scipy.sparse.coo_matrix(TABLE)),
        workbook(TABLE.tolist()),
        workbook([["My own table"], [], *([None, *row] for row in TABLE.tolist())]),
    ],
    ids=range(8),
)
def test_files_that_other_programs_write(file, data):
    assert (read(file(data)).to_numpy() == TABLE).all()


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("kind", [np.array, scipy.sparse.coo_matrix])
def test_matrix_market_mirrors_a_triangle(file, kind, sign):
    table = np.triu(TABLE, 1) + sign * np.triu(TABLE, 1).T
    data = saved(scipy.io.mmwrite, kind(table))
    assert b"symmetric" in data
    assert np.array(read(file(data), numbers=True).to_sympy()).tolist() == table.tolist()


def test_complex_arrays_stacks_and_sheets(file):
    gate = np.array([[0.5, -1j], [0.25 + 2j, 0]], np.complex64)
    assert (np.array(read(file(saved(np.save, gate))).to_sympy(), complex) == gate).all()
    assert (read(file(saved(np.save, [-TABLE, TABLE])), pick=1).to_numpy() == TABLE).all()
    assert read(file(workbook([[1, 1], [1, -1]], [["a", "b"], ["-b", "a"]])), pick=1).names == (
        "a",
        "b",
    )


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (workbook([["a", "#NAME?"], ["b", "a"]]), "cell B1 .* spreadsheet's error"),
        (workbook([["a1", "=-A2"], ["a2", "a1"]]), "cell B1 .* formula =-A2"),
        (workbook([[1, datetime.date(2020, 1, 2)], [1, 1]]), "a date"),
        (workbook([[1, 2], [2, 1]])[:-40], "damaged"),
        (saved(np.save, np.array([[1, None], [1, 1]])), "holds objects"),
        (saved(np.save, np.ones((2, 2, 2, 2))), "two dimensions"),
        (saved(scipy.io.savemat, {"table": TABLE})[:140], "MATLAB"),
        (saved(scipy.io.mmwrite, TABLE)[:-2], "Matrix Market"),
        (saved(scipy.io.mmwrite, TABLE * 1j), "Matrix Market"),
        (b"\xd0\xcf\x11\xe0", "old Excel"),
        (b"<math><mtable><mtr>", "MathML"),
    ],
    ids=range(11),
)
def test_files_that_are_refused_by_name(file, data, message):
    with pytest.raises(InputError, match=message):
        read(file(data))


@pytest.mark.parametrize(
    "text",
    [
        "<table><tr><td>a<sub>1</sub><td>b\n<tr><td>&minus;b<td><i>a</i><sub>1</sub></table>",
        "<p>See \\(\\begin{pmatrix} a_1 &amp; b \\\\ -b &amp; a_1 \\end{pmatrix}\\)</p><body>",
        "{| class=\"wikitable\"\n|-\n| ''a''<sub>1</sub> || b\n|-\n"
        '| align="right" | &minus;b\n| a_1\n|}',
        "U=(■(a_1&b@-b&a_1))",
        "| a1 | b |\n| -- | -- |\n| -b | a1 |",
        "a1 | b\n- | -\n-b | a1",
        "┌────┬───┐\n│ a1 │ b │\n├────┼───┤\n│ -b │a1 │\n└────┴───┘",
        "┌a1, b┐\n└-b, a1┘",
        "+----+----+\n| a1 | b  |\n+====+====+\n| -b | a1 |\n+----+----+",
        "name,x1,x2,Sum\nfirst,a1,b,0\nsecond,-b,a1,0\nTotal,0,0,0",
        "a1,b\n=-b,=+A1",
    ],
)
def test_markup(text):
    assert parse(text) == parse("a1 b\n-b a1")


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("0,6\t0,8\n-0,8\t0,6", "decimal commas"),
        ("0,6;0,8\n-0,8;0,6", "decimal commas"),
        ('"0,6","0,8"\n"-0,8","0,6"', "decimal commas"),
        ("x,y\n[m],[m]\n0.6,0.8\n-0.8,0.6", "row of units"),
        ("no,name,x,y\n1,first,0.6,0.8\n2,second,-0.8,0.6", "second column of labels"),
        (",,x,y\n0,first,0.6,0.8\n1,second,-0.8,0.6", "outer column of labels"),
    ],
)
def test_what_a_spreadsheet_adds_is_noted(text, note):
    reading = read_text(text, ReadOptions())
    assert reading.matrix == parse("0.6 0.8\n-0.8 0.6") and note in reading.summary


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,000;2,000\n2,000;1,000", "decimal comma or set off thousands"),
        ("0,6 0,8\n-0,8 0,6", "decimal commas"),
        ("a,=A1*2\nb,a", "spreadsheet formula"),
        ("x,y\nm,kg\n0.6,0.8\n-0.8,0.6", "row of units"),
    ],
)
def test_what_a_spreadsheet_leaves_unclear_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


@pytest.mark.parametrize(
    "error", ["#NOM?", "#NV", "#¿NOMBRE?", "#Н/Д", "#名前?", "#####", "Err:502"]
)
def test_a_spreadsheets_error_is_never_a_comment(error):
    for row in range(3):
        lines = ["a;b", "-b;a"]
        lines.insert(row, f"{error};c")
        with pytest.raises(InputError, match="spreadsheet's error"):
            parse("\n".join(lines))
        amplitudes = ["0.6", "0.8"]
        amplitudes[row:row] = [error, error]
        with pytest.raises(InputError, match="spreadsheet's error"):
            parse_state("\n".join(amplitudes))


@pytest.mark.parametrize("corner", ["0.7", "cos(t)", "1/sqrt(2)"])
def test_a_symmetric_matrix_keeps_its_first_row_and_column(corner):
    assert parse(f"{corner} {corner} 0\n{corner} -{corner} 0\n0 0 1").shape == (3, 3)


@pytest.mark.parametrize(
    "data",
    [
        b"|psi> = 0.6, 0.8",
        b"psi =\n0.6\n0.8",
        rb"$$\ket{\psi} = \frac15\begin{pmatrix}3\\4\end{pmatrix}$$",
        rb"\begin{align}|\psi\rangle &= 0.6|0\rangle \\ &\quad + 0.8|1\rangle.\end{align}",
        b"sep=;\n0.6;0.8",
        b"amplitude\n0.6\n0.8",
        b",0\n0,0.6\n1,0.8",
        b"|0>,|1>\n0.6,0.8",
        b"|0>,0.6\n|1>,0.8",
        b",0.6,,\n,0.8,,",
        b"| a | b |\n|---|---|\n| 0.6 | 0.8 |",
        b"<table><tr><td>0.6<td>0.8</table>",
        b'{"state": [0.6, 0.8]}',
        b"a = 0.6\n|psi> = a|0> + 0.8|1>",
        workbook([[None, "amplitude"], [None, 0.6], [None, 0.8]]),
        saved(np.savez, psi=[0.6, 0.8], qubits=1),
    ],
    ids=range(16),
)
def test_a_state_takes_the_wrappers_of_a_matrix(file, data):
    assert read_state(file(data)).amplitudes == pytest.approx({0: 0.6, 1: 0.8})


def test_raw_cells_keep_a_matrix_inside_one_whole(file):
    gate = r"\begin{pmatrix} 0 & 1 \\ 1 & 0 \end{pmatrix}"
    text = "\\begin{longtable}{cc}\nm & U \\\\ \\endhead\n"
    text += f"01 & {gate} \\\\\n & I\\end{{longtable}}"
    assert read_cells(file(text.encode())) == [(2, ["m", "U"]), (3, ["01", gate]), (4, ["", "I"])]


@pytest.mark.parametrize("separator", [" ", "\t", ",", " , ", ";"])
def test_numbers_are_cut_by_array_operations_as_by_split(separator):
    rng = random.Random(separator)
    pool = [
        "1",
        "-1",
        "+0",
        "12345678",
        "123456789",
        "1.0000000000000000e+00",
        "1.0000000000000001e+00",
    ]
    rows = [rng.choices(pool, k=rng.randint(1, 60)) for _ in range(100)]
    text = "\n".join(map(separator.join, rows))
    mark = separator.strip() or UNARY
    block = cut_numbers(lines_of(Source(text).whole()), mark)
    assert [block.texts[code] for code in block.codes] == [cell for row in rows for cell in row]
    assert block.lengths == list(map(len, rows)) and len(block.texts) == len(pool)
    for flaw in "1 - 1", "1,,1", "1 2,,3", "a":
        assert cut_numbers(lines_of(Source(f"{text}\n{flaw}").whole()), mark) is None


def test_a_rewritten_text_knows_where_each_part_came_from():
    once = Source("ab cd\nef").rewritten([(Span(0, 2), "long"), (Span(5, 6), "")])
    twice = once.rewritten([(Span(0, 1), "")])
    assert twice.text == "ong cdef"
    places = {"on": "ab", "cd": "cd", "ef": "ef", "de": "d\ne"}
    for part, origin in places.items():
        cell = twice.whole().part(twice.text.index(part), twice.text.index(part) + 2)
        assert twice.original[slice(*cell.span)] == origin


def test_complex_numbers_as_numpy_prints_them():
    array = np.array([[0.5 - 0.125j, 0.125 + 0.5j], [-1 + 0j, 0.25j]])
    assert " -0.125j" in str(array)
    assert (np.array(parse(str(array)).to_sympy(), complex) == array).all()


@pytest.mark.parametrize("separator", [",", " "])
def test_a_word_in_the_first_row_does_not_make_it_a_title(separator):
    with pytest.raises(InputError, match="line 1"):
        parse("about 0.6,0.8,0\n-0.8,0.6,0\n0,0,1".replace(",", separator))


def test_the_colours_of_a_terminal_are_no_brackets():
    assert parse("a \x1b[31mb\x1b[0m\n-b a") == parse("a b\n-b a")


def test_a_state_is_not_read_out_of_what_would_change_it():
    assert (
        parse_state("[0.6 0.8]'") == parse_state("normalize([0.6, 0.8])") == parse_state("0.6,0.8")
    )
    for text in "[0.6, 0.8i]'", "np.flip([0.6, 0.8])":
        with pytest.raises(InputError, match="conjugated or passed to a function"):
            parse_state(text)


@pytest.mark.parametrize("text", ["(2 sqrt(4)), 3", "4, (1.5 sqrt(4))"])
def test_brackets_around_one_amplitude_are_not_the_list(text):
    assert parse_state(text) == parse_state("4, 3")


def with_last_column(cell):
    """A workbook of a, b and a third column in other XML than openpyxl would write."""
    stream = io.BytesIO()
    original = zipfile.ZipFile(io.BytesIO(workbook([["a", "b", 1], ["-b", "a", 2]])))
    with zipfile.ZipFile(stream, "w") as archive:
        for name in original.namelist():
            archive.writestr(name, re.sub(rb'<c r="C(\d)".*?</c>', cell, original.read(name)))
    return stream.getvalue()


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (rb'<c t="e" r="C\1"><v>#REF!</v></c>', "cell C1 .* error"),
        (rb"<c r='C\1' t='e'><v>#REF!</v></c>", "cell C1 .* error"),
        (rb'<c t="e"><v>#REF!</v></c>', "cell 3 in row 1 .* error"),
        (rb'<c r="C\1">\n  <f>A1+1</f>\n</c>', "cell C1 .* formula"),
        (rb'<c r="C\1"><f t="shared" si="0"/></c>', "cell C1 .* formula"),
        (rb'<c r="C\1" t="s"><v>99</v></c>', "damaged"),
        (rb'<c r="C\1"><v>', "damaged"),
    ],
)
def test_a_column_that_calamine_would_drop_is_refused(file, cell, cause):
    with pytest.raises(InputError, match=cause):
        read(file(with_last_column(cell)))


def test_a_large_number_in_a_workbook_is_the_one_that_was_typed(file):
    matrix = read(file(with_last_column(rb'<c r="C\1"><v>1e23</v></c>')))
    assert matrix.entries()[0][2] == str(10**23)


def test_an_npz_whose_member_is_not_an_array(file):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("a.npy", "1 1\n1 -1")
    with pytest.raises(InputError, match="damaged"):
        read(file(stream.getvalue()))


def test_markup_that_the_html_parser_may_reject_is_read_or_refused():
    """Whether it does depends on the version of Python."""
    table = "<table><tr><td>a<td>b<tr><td>-b<td>a</table>"
    try:
        assert parse(table + "<![odd[ x ]]>") == parse(table)
    except InputError as error:
        assert "malformed" in str(error)

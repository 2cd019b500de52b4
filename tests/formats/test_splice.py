"""A repair changes as little of the user's text as it can."""

import io

import numpy as np
import pytest

from drsp_alg.formats.splice import mended_lines, splice
from drsp_alg.reading import ReadOptions, parse, read_file, read_text


def differing(reading, mended):
    pairs = np.array(reading.matrix.entries()) != np.array(mended.entries())
    return [tuple(cell) for cell in np.argwhere(pairs).tolist()]


@pytest.mark.parametrize(
    ("text", "wrong", "right"),
    [
        ("[[cos(t), sin(t)], [@, cos(t)]]", "sin(t)", "-sin(t)"),
        ("[[np.cos(t), 1], [2, @]]", "np.cos(2*t)", "np.sin(2*t)"),
        ("[[a, b], [c, @]]", "2*(b*c - a*d)", "2*(b*c + a*d)"),
        ("[[a, b], [c, @]]", "a**2 - b**2", "-a**2 + b**2"),
        ("[[a, b], [c, @]]", "2*(b*c - a*c)", "2*(b*c - a*b)"),
        ("[[q.w**2, np.sqrt(q.x)], [q.x, @]]", "0", "q.w**3*np.sqrt(q.x)"),
        ("{{Cos[t], Exp[I*t]}, {1, @}}", "0", "Sin[2*t]"),
        ("[[np.conj(z), w], [z, @]]", "2*w", "2*np.conj(w)"),
        (
            r"\begin{pmatrix} a & b \\ c & @ \end{pmatrix}",
            r"\left(a+b\right)c",
            r"-\left(a+b\right)c",
        ),
        (r"\begin{pmatrix} a & b \\ c & @ \end{pmatrix}", r"a e^{i\phi}", r"a e^{-i\phi}"),
        (r"\begin{pmatrix} a & b \\ c & @ \end{pmatrix}", r"a e^{-i\phi}", r"a e^{i\phi}"),
        (
            "\\newcommand{\\h}{\\frac{t}{2}}\n\\begin{pmatrix} a & b \\\\ c & @ \\end{pmatrix}",
            r"a\cos(\h)",
            r"a\sin(\h)",
        ),
        ("m = @\nM = [[a, b], [c, m]]", "a*b - c", "a*b + c"),
        ("M[0][0] = a;\nM[0][1] = b;\nM[1][0] = @;\nM[1][1] = a;", "b*c", "-b*c"),
        ("|u> = (a|0> + b|1>)/2\n|v> = -(@|0> - a|1>)/3", "a", "b"),
        ("|u> = |0> + |1>\n|v> = |0> @|1>", "+ ", "- "),
        ("|u> = |0> + |1>\n|v> = @|0> + |1>", "", "-"),
        ("|u> = a|0> + b|1>\n|v> = b|0> @|1>", "+ 2", "- a"),
        ("<table><tr><td>a<td>b<tr><td>@<td>a</table>", "b", "-b"),
    ],
)
def test_only_the_mistake_changes(text, wrong, right):
    reading = read_text(text.replace("@", wrong), ReadOptions())
    mended = parse(text.replace("@", right))
    assert splice(reading, mended, differing(reading, mended)) == (text.replace("@", right), True)


def test_lines_are_numbered_and_long_ones_are_cut():
    row = ", ".join(f"a{k}" for k in range(100))
    text = f"# two rows\n{row}\n{row}\n"
    reading, mended = read_text(text, ReadOptions(header=False)), parse(text, header=False)
    signs = np.ones((2, 100), int)
    signs[1, 50] = -1
    (line,) = mended_lines(reading, mended.with_signs(signs), [(1, 50)])
    assert line.number == 3 and len(line.before) < 140
    assert line.after == line.before.replace("a50", "-a50")


def test_a_sign_that_serves_two_vectors_has_no_place():
    reading = read_text("|u> = a|0> ± b|1>", ReadOptions())
    mended = parse("a b\nb -a")
    assert mended_lines(reading, mended, differing(reading, mended)) == []
    text, in_place = splice(reading, mended, differing(reading, mended))
    assert not in_place and parse(text) == mended


def test_an_array_is_mended_as_the_bare_matrix(tmp_path):
    stream = io.BytesIO()
    np.save(stream, np.array([[1, 2], [2, 1]]))
    (tmp_path / "m.npy").write_bytes(stream.getvalue())
    reading = read_file(tmp_path / "m.npy", ReadOptions())
    mended = reading.matrix.with_signs([[1, 1], [-1, 1]])
    text, in_place = splice(reading, mended, [(1, 0)])
    assert not in_place and parse(text) == mended

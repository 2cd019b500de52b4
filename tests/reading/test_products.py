"""Products written as formulas, against the Cayley-Dickson tables that they are written from."""

import re
from random import Random

import numpy as np
import pytest

from drsp_alg.errors import InputError
from drsp_alg.formats.splice import mended_lines, splice
from drsp_alg.reading import ReadOptions, parse, read_text
from tests.designs import cayley_dickson

# The names of the components of each factor, in the order of their names.
NAMINGS = {
    "numbered": ("a0 a1 a2 a3", "b0 b1 b2 b3"),
    "letters": ("a b c d", "e f g h"),
    "second is earlier": ("w x y z", "a b c d"),
    "suffixes": ("w1 x1 y1 z1", "w2 x2 y2 z2"),
    "glued": ("q1w q1x q1y q1z", "q2w q2x q2y q2z"),
    "units in names": ("ai aj ak ar", "bi bj bk br"),
    "indexed": ("q1[0] q1[1] q1[2] q1[3]", "q2[0] q2[1] q2[2] q2[3]"),
    "matlab": ("p(1) p(2) p(3) p(4)", "q(1) q(2) q(3) q(4)"),
    "pointers": ("l->s l->v[0] l->v[1] l->v[2]", "r->s r->v[0] r->v[1] r->v[2]"),
    "getters": ("a.w() a.x() a.y() a.z()", "b.w() b.x() b.y() b.z()"),
    "this": ("this.w this.x this.y this.z", "w x y z"),
    "functions": ("cos imag real sin", "o.a o.b o.c o.d"),
    "private": ("_w _x _y _z", "q._w q._x q._y q._z"),
}
QUATERNIONS = cayley_dickson(4)


def formulas(table, first, second, random=None, times="*"):
    """Row r of the table, with k for first[k - 1], times the second factor."""
    lines = []
    for row in table.tolist():
        terms = [
            f"{'-' if k < 0 else '+'} {first[abs(k) - 1]}{times}{name}"
            for k, name in zip(row, second, strict=True)
        ]
        if random:
            random.shuffle(terms)
        line = " ".join(terms)
        lines.append(line[2:] if line[0] == "+" else "-" + line[2:])
    return lines


def assignments(lines):
    return "".join(f"out{k} = {line};\n" for k, line in enumerate(lines))


def as_integers(matrix):
    rank = np.argsort(np.argsort(matrix.names)) + 1
    return rank[matrix.symbols] * matrix.signs


@pytest.mark.parametrize("naming", NAMINGS)
def test_the_factors_are_found_whatever_their_names(naming):
    first, second = map(str.split, NAMINGS[naming])
    text = assignments(formulas(QUATERNIONS, first, second, Random(naming)))
    reading = read_text(text, ReadOptions())
    assert (as_integers(reading.matrix) == QUATERNIONS).all() and not reading.faults


def over_units(lines, units=("", "i", "j", "k")):
    return " + ".join(f"({line}){unit}" for line, unit in zip(lines, units, strict=True))


def identity(lines, first, second):
    left = "".join(f"({' + '.join(f'{name}^2' for name in names)})" for names in (first, second))
    return f"{left} = " + " + ".join(f"({line})^2" for line in lines)


A, B = ["a_1", "a_2", "a_3", "a_4"], ["b_1", "b_2", "b_3", "b_4"]
FORMS = {
    "assignments": lambda table: assignments(formulas(table, A, B)),
    "list": lambda table: "return [" + ",\n        ".join(formulas(table, A, B)) + "]",
    "scaled": lambda table: assignments(f"({it})/n" for it in formulas(table, A, B)),
    "units": lambda table: over_units(formulas(table, A, B, times=" ")),
    "bold units": lambda table: over_units(
        formulas(table, A, B, times=""), ["", r"\mathbf{i}", r"\mathbf j", r"\hat{k}"]
    ),
    "squares": lambda table: identity(formulas(table, A, B, times=""), A, B),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_wrong_sign_or_name_is_mended_in_its_own_term(form):
    right = FORMS[form](QUATERNIONS)
    mended = parse(right)
    assert (as_integers(mended) == QUATERNIONS).all()
    for cell in np.ndindex(4, 4):
        entry = QUATERNIONS[cell]
        for wrong in -entry, abs(entry) % 4 + 1:
            table = QUATERNIONS.copy()
            table[cell] = wrong
            reading = read_text(FORMS[form](table), ReadOptions())
            assert splice(reading, mended, [cell]) == (right, True)


def test_a_wrong_component_of_the_second_factor_is_mended_in_its_term():
    right = FORMS["assignments"](QUATERNIONS)
    for row, column in np.ndindex(4, 4):
        other = (column + 1) % 4
        name = A[abs(QUATERNIONS[row, column]) - 1]
        wrong = right.replace(f"{name}*{B[column]}", f"{name}*{B[other]}")
        reading = read_text(wrong, ReadOptions())
        assert splice(reading, parse(right), [(row, column), (row, other)]) == (right, True)


def test_units_may_stand_in_every_term():
    rows = formulas(QUATERNIONS, "abcd", "efgh", times=" ")
    terms = (
        f"{term} {unit}"
        for row, unit in zip(rows, ["", "i", "j", "k"], strict=True)
        for term in re.findall(r"[-+] ?\w \w", row if row[0] == "-" else "+ " + row)
    )
    assert (as_integers(parse("z = " + " ".join(terms))) == QUATERNIONS).all()


def test_partial_products_are_multiplied_out():
    text = "t1 = a*c\nt2 = b*d\nt3 = (a + b)*(c + d)\nreturn (t1 - t2, t3 - t1 - t2)"
    assert parse(text).entries() == [["a", "-b"], ["b", "a"]]


@pytest.mark.parametrize("typo", ["a_2 - b_2", "a_2*a_3", "a_2*b_2*b_2", "a_2/b_2"])
def test_a_term_that_is_not_bilinear_is_named_and_mended(typo):
    right = FORMS["assignments"](QUATERNIONS)
    reading = read_text(right.replace("a_2*b_2", typo), ReadOptions())
    assert reading.faults[0].startswith("line 1:") and typo in reading.faults[0]
    (line,) = mended_lines(reading, parse(right), [(0, 1)])
    assert (line.number, line.after) == (1, right.splitlines()[0])


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("(a^2 + b^2)(c^2 - d^2) = (ac - bd)^2 + (ad + bc)^2", "is not the sum of the squares"),
        ("(a^2 + b^2)(c^2 + d^2) = (2ac - 2bd)^2 + (2ad + 2bc)^2", "do not add up"),
    ],
)
def test_a_false_identity_is_a_fault_even_where_its_matrix_is_orthogonal(text, fault):
    assert fault in read_text(text, ReadOptions()).faults[0]


def test_either_side_of_an_identity_may_hold_the_squares():
    reading = read_text("(ac - bd)^2 + (ad + bc)^2 = (a^2 + b^2)(c^2 + d^2)", ReadOptions())
    assert reading.matrix.entries() == [["a", "-b"], ["b", "a"]] and not reading.faults


def test_a_side_that_cannot_be_read_is_noted():
    text = (
        r"(a_1^2 + \dots + a_4^2)(b_1^2 + \dots + b_4^2) ="
        + FORMS["squares"](QUATERNIONS).split("=")[1]
    )
    assert "for the product of two sums of squares" in read_text(text, ReadOptions()).summary


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(a^2 - b^2)(c^2 - d^2) = (ac + bd)^2 - (ad + bc)^2", "is not a square"),
        ("u = a*c - b*d + a + b + c\nv = a*d + b*c + a + b + d", "not bilinear"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)

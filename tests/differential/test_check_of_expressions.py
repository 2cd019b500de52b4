"""`check` on expressions and numbers, against Python's own evaluation of the same text."""

import cmath
import re
from fractions import Fraction
from itertools import combinations, product
from random import Random

import numpy as np
import pytest

from drsp_alg import InputError, check, parse

FUNCTIONS = {name: getattr(cmath, name) for name in ("cos", "sin", "exp", "sqrt", "pi")}
FUNCTIONS |= {"i": 1j, "conj": lambda z: z.conjugate(), "abs": abs}

FREE = [
    "a, b; -conj(b), conj(a)",
    "a, b, c; -conj(b), conj(a), 0; -conj(c), 0, conj(a); 0, -conj(c), conj(b)",
    "a, -conj(b); b, conj(a); c, 0; 0, conj(c)",
    "a+b, a-b; b-a, a+b",
    "a*a-b*b, 2*a*b, 0; -2*a*b, a*a-b*b, 0; 0, 0, a*a+b*b",
    "cos(t), -sin(t), 0; sin(t), cos(t), 0; 0, 0, exp(i*u)",
    "cos(t), -exp(i*u)*sin(t); exp(i*t)*sin(t), exp(i*(t+u))*cos(t)",
    "a/b, 1; -1, a/b; c, 0; 0, c",
    "(1-a*a)/(1+a*a), 2*a/(1+a*a), 0; -2*a/(1+a*a), (1-a*a)/(1+a*a), 0; 0, 0, 1",
    "a, b, 0; -b, a, 0; 0, 0, sqrt(a*a+b*b)",
    "1, 1, 1; 1, exp(2*pi*i/3), exp(4*pi*i/3); 1, exp(4*pi*i/3), exp(2*pi*i/3)",
    "1/sqrt(2), i/sqrt(2), 0; i/sqrt(2), 1/sqrt(2), 0; 0, 0, 1",
    "cos(pi/8), sin(pi/8); -sin(pi/8), cos(pi/8)",
    "a*b; 1/2",
]
ON_CIRCLES = [
    "a, b, 0; -b, a, 0; 0, 0, 1",
    "a, b, 0, 0; -b, a, 0, 0; 0, 0, c, d; 0, 0, -d, c",
    "a*c, -b, a*d; b*c, a, b*d; -d, 0, c",
    "1-2*a*a, -2*a*b; -2*a*b, 1-2*b*b",
    "2*a*a-1, 2*a*b; -2*a*b, a*a-b*b",
]
WITH_A_VANISHING_ENTRY = "a, b; b, -a; a*a+b*b-1, 0"
CIRCLES = ["a^2 + b^2 = 1", "c^2 + d^2 = 1"]
SLIPS = ["0", "1", "a", "b", "2*a", "a*b", "a+b", "cos(t)", "exp(i*t)", "1/2", "i"]


def value_of(text, point):
    text = re.sub(r"^(-?)(\w)\*$", r"\1conj(\2)", text).replace("^", "**")
    return complex(eval(text, {**FUNCTIONS, **point}))


def gram_at(rows, point):
    values = np.array([[value_of(entry, point) for entry in row] for row in rows])
    values = values.T if values.shape[1] > values.shape[0] else values
    return values.conj().T @ values


def defects_at(rows, points):
    """The failing pairs, and whether the norms are equal and not zero."""
    stack = np.array([gram_at(rows, point) for point in points])
    noise = 1e-11 * np.maximum(np.abs(stack).max(axis=(1, 2)), 1)
    pairs = combinations(range(stack.shape[1]), 2)
    norms = stack.diagonal(axis1=1, axis2=2).real
    equal = (np.ptp(norms, axis=1) < noise).all() and (norms[:, 0] > noise).any()
    return [[c, d] for c, d in pairs if (abs(stack[:, c, d]) > noise).any()], bool(equal)


def holds(rows, points):
    return defects_at(rows, points) == ([], True)


def free_points(random, rows):
    """Random integers; Gaussian ones once a conjugate appears, as in the reader."""
    unit = 1j if any("conj" in entry for row in rows for entry in row) else 0

    def integer():
        return random.choice([-1, 1]) * random.randint(2, 40)

    return [
        {name: integer() + unit * integer() for name in "abcd"} | {"t": integer(), "u": integer()}
        for _ in range(4)
    ]


def on_spheres(points, equations):
    """The points, with the symbols of each equation scaled so that it holds."""
    moved = [dict(point) for point in points]
    for point, equation in product(moved, equations):
        left, right = equation.split("=")
        factor = (value_of(right, point) / value_of(left, point)).real ** 0.5
        point |= {name: point[name] * factor for name in re.findall(r"\b[abcd]\b", left)}
    return moved


def slipped(random, text, count):
    rows = [row.split(", ") for row in text.split("; ")]
    for _ in range(count):
        row, other = random.choice(rows), random.choice(random.choice(rows))
        place = random.randrange(len(row))
        row[place] = random.choice([f"-({row[place]})", other, random.choice(SLIPS)])
    return [list(row) for row in zip(*rows, strict=True)] if random.random() < 0.3 else rows


def matrix_of(rows):
    text = "[" + ", ".join(f"[{', '.join(row)}]" for row in rows) + "]"
    shape = len(rows), len(rows[0])
    return parse(text, numbers=True, imaginary="i", header=False, labels=False, shape=shape)


def with_cells(rows, cells):
    result = [list(row) for row in rows]
    for row, column, entry in cells:
        result[row][column] = entry
    return result


def single_repairs(rows, points):
    """The cells that zero, an entry or its negative can mend."""
    entries = {"0", *(f"{sign}({entry})" for row in rows for entry in row for sign in "+-")}
    cells = np.ndindex(len(rows), len(rows[0]))
    return {
        cell
        for cell, entry in product(cells, entries)
        if holds(with_cells(rows, [(*cell, entry)]), points[:1])
        and holds(with_cells(rows, [(*cell, entry)]), points)
    }


def assert_report(rows, report, points, *, thorough):
    pairs, equal = defects_at(rows, points)
    assert (report.failing_pairs, not report.unequal_norms) == (pairs, equal), rows
    assert report.orthogonal == holds(rows, points)
    repair = report.repair
    listed = [repair.cells, *repair.others] if repair and not repair.assumptions else []
    for cells in listed:
        assert holds(with_cells(rows, cells), points), (rows, cells)
    if thorough and not report.orthogonal:
        assert single_repairs(rows, points) <= {it[0][:2] for it in listed if len(it) == 1}, rows


@pytest.mark.parametrize("seed", range(4))
def test_expressions(seed):
    random, seen = Random(seed), set()
    for case in range(150):
        seed_text, slips = random.choice(FREE), case % 3
        rows = slipped(random, seed_text, slips)
        points = free_points(random, rows)
        if not any(value_of(entry, points[0]) for row in rows for entry in row):
            continue
        report = check(matrix_of(rows))
        assert_report(rows, report, points, thorough=case % 10 == 1)
        if slips == 1 and not report.orthogonal and "conj" not in seed_text:
            assert len(report.repair.cells) == 1, rows
        if report.holds_given:
            assert holds(rows, on_spheres(points, report.holds_given)), rows
        seen.add("yes" if report.orthogonal else report.repair and len(report.repair.cells))
    assert seen >= {"yes", 1, 2}


@pytest.mark.parametrize("seed", range(3))
def test_given_equations(seed):
    random, seen = Random(seed), set()
    for case in range(60):
        seed_text = random.choice([*ON_CIRCLES, WITH_A_VANISHING_ENTRY])
        rows = slipped(random, seed_text, case % 3)
        matrix, points = matrix_of(rows), free_points(random, rows)
        names = {name for value in matrix.values() for name in value.names}
        usable = [it for it in CIRCLES if set(re.findall("[a-d]", it)) <= names]
        given = [it for it in usable if random.random() < 0.8]
        try:
            report = check(matrix, given=given)
        except InputError:
            assert not np.abs(gram_at(rows, on_spheres(points, given)[0])).max() > 1e-9
            continue
        assert_report(rows, report, on_spheres(points, given), thorough=case % 10 == 1)
        if report.holds_given:
            assert holds(rows, on_spheres(points, report.holds_given)), rows
            assert check(matrix, given=report.holds_given).orthogonal
        if case % 3 == 0 and not report.orthogonal:
            assert bool(report.holds_given) == (seed_text in ON_CIRCLES), rows
        seen.add((report.orthogonal, bool(report.holds_given)))
    assert seen == {(True, False), (False, True), (False, False)}


def squared_deviation(rows):
    """The definition, in fractions, on a tall matrix of (real, imaginary) pairs."""
    x, y = np.moveaxis(np.array(rows, object), 2, 0)
    real, imaginary = x.T @ x + y.T @ y, x.T @ y - y.T @ x
    norms = sorted(filter(None, real.diagonal()))
    norm = norms[len(norms) // 2]
    return ((real - norm * np.eye(len(real), dtype=int)) ** 2 + imaginary**2).max() / norm**2


@pytest.mark.parametrize("seed", range(3))
def test_tolerance(seed):
    rng, seen = np.random.default_rng(seed), set()
    for case in range(150):
        height = rng.integers(1, 5)
        shape, digits = (height, rng.integers(1, height + 1)), rng.choice([1, 3, 6, 15])
        basis = np.linalg.qr(rng.normal(size=shape) + case % 2 * 1j * rng.normal(size=shape))[0]
        if case % 5 == 0:
            basis.flat[rng.integers(basis.size)] *= rng.choice([-1, 0, 2])
        texts = [[(f"{z.real:.{digits}f}", f"{z.imag:+.{digits}f}") for z in row] for row in basis]
        exact = [[tuple(map(Fraction, parts)) for parts in row] for row in texts]
        if not np.any(exact):
            continue
        rows = [[f"{x}{y}*i" for x, y in row] for row in texts]
        tolerance = float(rng.choice([0, 1e-16, 1e-14, 1e-6, 1e-3, 0.1]))
        report = check(matrix_of(rows), tolerance=tolerance)
        square = squared_deviation(exact)
        assert report.deviation == pytest.approx(float(square) ** 0.5, rel=1e-9, abs=0)
        assert report.orthogonal == (square <= Fraction(str(tolerance)) ** 2)
        if case % 5 and digits > 1 and not report.orthogonal and shape[1] > 1:
            assert report.rounding
        if report.repair:
            gram = gram_at(with_cells(rows, report.repair.cells), {})
            norm = np.sort(gram.diagonal().real)[len(gram) // 2]
            assert np.abs(gram / norm - np.eye(len(gram))).max() <= tolerance + 1e-14
        seen.add((report.orthogonal, report.rounding))
    assert seen == {(True, False), (False, True), (False, False)}

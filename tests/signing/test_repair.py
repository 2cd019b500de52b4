import numpy as np
import pytest
import sympy

from drsp_alg import Matrix, check, parse
from tests.designs import cayley_dickson, numerically_orthogonal, shuffled, sylvester

EULER = """[[cos(t)*cos(u), -sin(t), cos(t)*sin(u)],
            [sin(t)*cos(u), cos(t), sin(t)*sin(u)],
            [-sin(u), 0, cos(u)]]"""
CAYLEY = "[[(1-a^2)/(1+a^2), 2*a/(1+a^2), 0], [-2*a/(1+a^2), (1-a^2)/(1+a^2), 0], [0, 0, 1]]"
GATE = "[[cos(t), -exp(i*u)*sin(t)], [exp(i*v)*sin(t), exp(i*(u+v))*cos(t)]]"
QUATERNION = """[[a^2+b^2-c^2-d^2, 2*(b*c-a*d), 2*(b*d+a*c)],
                 [2*(b*c+a*d), a^2-b^2+c^2-d^2, 2*(c*d-a*b)],
                 [2*(b*d-a*c), 2*(c*d+a*b), a^2-b^2-c^2+d^2]]"""
FILTER = "[[b/a, sqrt(1-b^2/a^2)], [-sqrt(1-b^2/a^2), b/a]]"


def with_entries(table, cells):
    mended = table.copy()
    for row, column, entry in cells:
        mended[row, column] = int(entry)
    return mended


@pytest.mark.parametrize(
    ("text", "right", "wrong", "shown"),
    [
        (EULER, "sin(t)*cos(u)", "sin(t)*sin(u)", "cos"),
        (EULER, "-sin(u)", "-sin(2*u)", "sin(u)"),
        (EULER, "cos(t)*sin(u)", "0", "cos"),
        (CAYLEY, "-2*a/(1+a^2)", "-a/(1+a)", "/"),
        (GATE, "exp(i*(u+v))*cos(t)", "exp(i*(u-v))*cos(t)", "cos(t)"),
        (QUATERNION, "2*(b*c+a*d)", "2*(b*c-a*d)", "2*a*d"),
        (QUATERNION, "a^2-b^2-c^2+d^2", "1", "d^2"),
        (FILTER, "-sqrt(1-b^2/a^2)", "-sqrt(1-b/a)", "sqrt"),
        ("[[a, b, 0], [-b, a, 0], [0, 0, -sqrt(a^2+b^2)]]", "-sqrt(a^2+b^2)", "a+b", "sqrt"),
        ("[[1/3, 2/3, 2/3], [2/3, -2/3, 1/3], [2/3, 1/3, -2/3]]", "[[1/3", "[[5", "1/3"),
    ],
)
def test_one_wrong_entry_of_any_form_is_solved_for(text, right, wrong, shown):
    repair = check(parse(text.replace(right, wrong))).repair
    assert len(repair.cells) == 1 and repair.minimal and not repair.assumptions
    assert shown in repair.cells[0].entry
    assert "exp" in text or "exp" not in repair.cells[0].entry
    point = {"a": 7, "b": 3, "c": 5, "d": 11, "t": 2, "u": 3, "v": 5}
    mended, expected = (
        np.array(it.subs({s: point[s.name] for s in it.free_symbols}), complex)
        for it in (repair.matrix.to_sympy(), parse(text).to_sympy())
    )
    assert np.allclose(np.abs(mended), np.abs(expected))
    gram = mended.conj().T @ mended
    assert np.allclose(gram, gram[0, 0] * np.eye(len(gram)))


def test_an_entry_that_excludes_values_says_so():
    assert check(parse("a b\n-b* a")).repair.ties == 2  # and not -conj(a) b / conj(a) too
    repair = check(parse("[[a, 0, 0], [5, 0, 0], [0, 1, 0], [0, 0, 1]]", numbers=True)).repair
    assert repair.cells[0][:2] == (1, 0) and "sqrt" in repair.cells[0].entry
    assert "not negative" in repair.assumptions[0] and not repair.unique
    repair = check(parse("[[1, 0], [0, sqrt(1-g)], [0, g]]")).repair
    assert repair.cells == ((2, 1, "sqrt(g)"),) and repair.assumptions[0].startswith("g is not")


def test_ties_are_listed():
    repair = check(parse("a b\nb a")).repair
    listed = {repair.cells, *repair.others}
    assert listed == {((0, 0, "-a"),), ((0, 1, "-b"),), ((1, 0, "-b"),), ((1, 1, "-a"),)}


@pytest.mark.parametrize("as_table", [False, True])
@pytest.mark.parametrize("cells", [(9, 13), (9, 41), (9, 46)], ids=["row", "column", "apart"])
@pytest.mark.parametrize("seed", range(3))
def test_two_wrong_symbols(seed, cells, as_table):
    right = shuffled(cayley_dickson(8), seed)
    wrong = right.copy()
    exchanged = wrong.flat[list(cells)[::-1]]
    wrong.flat[list(cells)] = [exchanged, [0, 9], [10, -10]][seed]
    repair = check(Matrix.from_numpy(wrong), as_table=as_table).repair
    assert len(repair.cells) == 2 and (with_entries(wrong, repair.cells) == right).all()
    assert repair.minimal and repair.unique


def test_a_wrong_symbol_and_a_missing_conjugate():
    right = "u v w 0\n-v* u* 0 w\n-w* 0 u* -v\n0 -w* v* u"
    repair = check(parse(right.replace("u v w", "u v v").replace("-w* 0", "-w 0"))).repair
    assert repair.cells == ((0, 2, "w"), (2, 0, "-w*")) and repair.unique
    gram = (repair.matrix.to_sympy().H * repair.matrix.to_sympy()).expand()
    assert gram == gram[0, 0] * sympy.eye(4)


def test_two_wrong_symbols_in_a_column_too_long_to_search_whole():
    blocks = np.arange(2000)[:, None, None] * 2 + np.abs(cayley_dickson(2))
    table = (blocks * np.sign(cayley_dickson(2))).reshape(-1, 2)
    table[[10, 3001], 1] = 77, 1234
    repair = check(Matrix.from_numpy(table)).repair
    assert len(repair.cells) == 2 and repair.minimal and not repair.unique
    assert numerically_orthogonal(with_entries(table, repair.cells))


@pytest.mark.parametrize("count", [1, 2, 9])
def test_wrong_signs_in_a_hadamard_matrix_past_the_limit_on_symbols(count):
    right = sylvester(1024)
    wrong = right.copy()
    wrong[np.arange(count) * 101 + 3, np.arange(count) * 37] *= -1
    repair = check(Matrix.from_numpy(wrong)).repair
    assert (with_entries(wrong, repair.cells) == right).all() and repair.minimal


@pytest.mark.parametrize("wrong", ["0.816", "-0.186"])
def test_a_slip_among_rounded_numbers_is_mended_within_the_tolerance(wrong):
    matrix = parse(f"0.577 0.707 0.408\n0.577 -0.707 0.408\n0.577 0 {wrong}")
    assert not check(matrix).rounding
    repair = check(matrix, tolerance=0.01).repair
    (cell,) = repair.cells
    assert cell[:2] == (2, 2) and float(cell.entry) == pytest.approx(-0.816, abs=0.002)
    assert not repair.unique

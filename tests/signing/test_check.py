from itertools import combinations, product

import numpy as np
import pytest
import sympy

from drsp_alg.errors import InputError
from drsp_alg.matrices.matrix import Matrix
from drsp_alg.reading import parse
from drsp_alg.signing.check import check
from tests.designs import cayley_dickson, composes, numerically_orthogonal, shuffled
from tests.oracles import refutes

RATE_THREE_QUARTERS = [
    ["u", "v", "w", "0"],
    ["-v*", "u*", "0", "w"],
    ["-w*", "0", "u*", "-v"],
    ["0", "-w*", "v*", "u"],
]


def judge(table, **options):
    return check(Matrix.from_numpy(table), **options)


def repaired(table, report):
    mended = table.copy()
    for row, column, entry in report.repair.cells:
        mended[row, column] = int(entry)
    return mended


def negated(table, cells):
    changed = table.copy()
    changed.flat[list(cells)] *= -1
    return changed


def fewest_flips(table, holds=numerically_orthogonal):
    for count in range(table.size + 1):
        sets = combinations(np.flatnonzero(table), count)
        if ties := sum(holds(negated(table, cells)) for cells in sets):
            return count, ties
    return None


@pytest.mark.parametrize("order", [1, 2, 4, 8])
def test_the_division_algebras_are_special(order):
    report = judge(shuffled(cayley_dickson(order), order))
    assert (report.orthogonal, report.special, report.failing_pairs) == (True, True, [])
    assert report.repair is None


def test_every_single_wrong_sign_and_symbol_of_order_8_is_located():
    right = shuffled(cayley_dickson(8), 1)
    for cell, value in product(np.ndindex(8, 8), range(-8, 10)):
        if value != right[cell]:
            wrong = right.copy()
            wrong[cell] = value
            repair = judge(wrong).repair
            assert repair.cells == ((*cell, str(right[cell])),)
            assert repair.minimal and repair.unique


@pytest.mark.parametrize("seed", range(150))
def test_small_matrices_agree_with_brute_force(seed):
    rng = np.random.default_rng(seed)
    seeds = [cayley_dickson(2), cayley_dickson(4)[:, :2], np.diag([1, 1, 1]), cayley_dickson(4)]
    seeds += [np.array([[1, 1], [1, -1]]), np.array([[1, 0], [0, 1], [2, 0], [0, 2]])]
    table = shuffled(seeds[seed % 6], seed)
    table.flat[rng.integers(table.size, size=1 + seed % 5 // 4)] = rng.integers(-2, 3)
    if not table.any():
        table[0, 0] = 1
    report = judge(table)
    assert report.orthogonal == numerically_orthogonal(table)
    singles = []
    for cell, size in product(np.ndindex(table.shape), np.unique(np.append(np.abs(table), 0))):
        for value in {size, -size} - {table[cell]}:
            other = table.copy()
            other[cell] = value
            singles += [cell] * (other.any() and numerically_orthogonal(other))
    if not report.orthogonal:
        assert bool(singles) == bool(report.repair and len(report.repair.cells) == 1)
        if singles:
            assert numerically_orthogonal(repaired(table, report))
            assert len(singles) == 1 or not report.repair.unique


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("merged", [False, True], ids=["distinct", "repeated symbols"])
def test_fewest_sign_changes_and_ties_agree_with_brute_force(seed, merged):
    table = cayley_dickson(4)
    table = np.sign(table) * ((np.abs(table) + 1) // 2) if merged else table
    table = table * np.random.default_rng(seed).choice([1, -1], (4, 4))
    count, ties = fewest_flips(table)
    report = judge(table)
    assert report.orthogonal == (count == 0)
    if count:
        assert (len(report.repair.cells), report.repair.ties) == (count, ties)
        assert report.repair.minimal and report.repair.unique == (ties == 1)
        assert numerically_orthogonal(repaired(table, report))


def test_an_unsigned_matrix_of_order_8_gets_a_proved_minimum():
    table = np.abs(cayley_dickson(8))
    report = judge(table)
    assert report.repair.minimal and not report.repair.unique
    assert len(report.repair.cells) <= (cayley_dickson(8) < 0).sum()
    assert numerically_orthogonal(repaired(table, report))


def test_a_few_wrong_signs_in_a_tall_design_are_proved_fewest():
    right = shuffled(cayley_dickson(16)[:, :9], 2)
    report = judge(negated(right, [5, 60, 131]))
    assert (repaired(negated(right, [5, 60, 131]), report) == right).all()
    assert report.repair.minimal and report.repair.unique


def test_a_repair_that_is_not_proved_fewest_says_so():
    table = np.abs(cayley_dickson(16)[:, :9])
    report = judge(table)
    assert numerically_orthogonal(repaired(table, report))
    assert not report.repair.minimal and not report.repair.unique


def test_order_16_is_refuted_in_its_own_coordinates():
    table = shuffled(cayley_dickson(16), 3)
    report = judge(table)
    assert report.repair is None and report.unsignable
    assert refutes(np.abs(table), report.refutation)


def test_a_wide_matrix_is_judged_and_mended_by_its_rows():
    right = shuffled(cayley_dickson(8)[:5], 4)
    assert judge(right).orthogonal and judge(right).judged_by == "rows"
    for cells in [14], [14, 33]:
        report = judge(negated(right, cells))
        assert report.suspects == tuple(divmod(cell, 8) for cell in cells)
    assert judge(negated(right, [14])).failing_pairs == [[0, 1], [1, 2], [1, 3], [1, 4]]


def test_two_wrong_symbols_are_mended():
    table = cayley_dickson(8)
    table[1, 2], table[5, 7] = 8, 1
    report = judge(table)
    assert (repaired(table, report) == cayley_dickson(8)).all()
    assert report.suspects == ((1, 2), (5, 7))


def test_three_wrong_symbols_are_marked_but_not_mended():
    table = cayley_dickson(8)
    table[1, 2], table[5, 7], table[6, 4] = 8, 1, 2
    report = judge(table)
    assert report.repair is None
    assert report.suspects == ((1, 2), (5, 7), (6, 4))


def test_unequal_norms_fail_even_if_every_pair_is_orthogonal():
    report = check(parse("a 0 0\n0 a 0\n0 0 b"))
    assert (report.orthogonal, report.failing_pairs, report.unequal_norms) == (False, [], [2])
    assert not report.repair.unique


def complex_matrix(rows):
    return parse("\n".join(", ".join(row) for row in rows))


def test_every_missing_conjugate_and_wrong_sign_is_located():
    assert check(complex_matrix(RATE_THREE_QUARTERS)).orthogonal
    for r, c in np.ndindex(4, 4):
        right = RATE_THREE_QUARTERS[r][c]
        toggled = right[:-1] if right.endswith("*") else right + "*"
        for wrong in ["v"] if right == "0" else [toggled, f"-({right})", f"2*({right})"]:
            rows = [list(row) for row in RATE_THREE_QUARTERS]
            rows[r][c] = wrong
            repair = check(complex_matrix(rows)).repair
            assert repair.cells == ((r, c, right),) and repair.unique


def test_two_wrong_signs_among_complex_entries():
    rows = [list(row) for row in RATE_THREE_QUARTERS]
    rows[0][0], rows[3][2] = "-u", "-v*"
    repair = check(complex_matrix(rows)).repair
    gram = (repair.matrix.to_sympy().H * repair.matrix.to_sympy()).expand()
    assert len(repair.cells) == 2 and repair.minimal
    assert gram == gram[0, 0] * sympy.eye(4)


def test_failing_pairs_of_exact_entries_agree_with_sympy():
    matrix = parse("a/sqrt(2), b*exp(i*t), a\nb/sqrt(2), -a*exp(i*t), b*\n0, 0, (a+b)/2")
    gram = (matrix.to_sympy().H * matrix.to_sympy()).expand()
    expected = [[c, d] for c, d in combinations(range(3), 2) if gram[c, d] != 0]
    assert check(matrix).failing_pairs == expected != []


def test_inner_products_are_spelled_out():
    assert check(parse("a b\nb a")).inner_product(0, 1) == "2*a*b"
    assert check(parse("1 2\n2 1")).inner_product(0, 1) == "2*[1]*[2]"


def test_a_formula_passes_only_as_a_table():
    table = cayley_dickson(16)[:10, :10]
    assert composes(table)
    assert judge(table, as_table=True).orthogonal and not judge(table, as_table=True).special
    assert not judge(table).orthogonal and judge(table).valid_as_table


@pytest.mark.parametrize("shape", [(3, 5), (5, 3), (7, 7)])
def test_one_wrong_cell_of_a_table_is_mended(shape):
    right = shuffled(cayley_dickson(8)[: shape[0], : shape[1]], 5)
    rng = np.random.default_rng(6)
    for cell in np.ndindex(shape):
        for value in -right[cell], 0, rng.integers(1, 9):
            wrong = right.copy()
            wrong[cell] = value
            report = judge(wrong, as_table=True)
            assert report.orthogonal == (value != 0 and composes(wrong))
            if not report.orthogonal:
                assert len(report.repair.cells) == 1 and composes(repaired(wrong, report))
                if report.repair.unique:
                    assert report.suspects == (cell,)


def test_sign_repair_of_a_table_agrees_with_brute_force():
    table = np.abs(cayley_dickson(4)[:3])
    report = judge(table, as_table=True)
    assert (len(report.repair.cells), report.repair.ties) == fewest_flips(table, composes)
    assert composes(repaired(table, report))


def test_a_large_table_with_many_wrong_signs_is_mended():
    table = np.abs(cayley_dickson(16)[:10, :10])
    assert composes(repaired(table, judge(table, as_table=True)))


def test_a_row_of_zeros_is_no_formula():
    assert not judge(np.array([[1, 2], [-2, 1], [0, 0]]), as_table=True).orthogonal


@pytest.mark.parametrize(
    ("matrix", "options", "message"),
    [
        (Matrix.from_numpy(np.tile(np.arange(1, 514), (513, 1))), {}, "the limit is 67108864"),
        (Matrix.from_numpy([[0, 0]]), {}, "every entry is zero"),
        (parse("a b\n-b* a*"), {"as_table": True}, "must be a real signed symbol"),
        ([[1, 2], [-2, 1]], {}, "must be a Matrix, got list"),
    ],
)
def test_refusals(matrix, options, message):
    with pytest.raises(InputError, match=message):
        check(matrix, **options)

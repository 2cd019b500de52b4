import numpy as np
import pytest

from drsp_alg import InputError
from drsp_alg.groups import complete_sets, ordered_type
from drsp_alg.groups.reduction import find_reduction, why_not_semi_orthogonal
from drsp_alg.matrices.blocks import is_obstruction
from drsp_alg.matrices.orthogonality import is_semi_orthogonal
from tests.oracles import scramble, xor_table


def assert_reduces(table):
    reduction = find_reduction(table)
    assert sorted(reduction.rows) == sorted(reduction.columns) == list(range(len(table)))
    ordered = table[np.ix_(reduction.rows, reduction.columns)]
    assert (ordered == ordered[:, 0][xor_table(len(table))]).all()


def test_all_30_sorted_squares_reduce():
    for operators in complete_sets(8):
        assert_reduces(np.array([m.images for m in operators]).T)


@pytest.mark.parametrize("order", [1, 2, 4, 16, 256])
def test_any_integers_and_any_layout(order):
    table = scramble(xor_table(order), order) * 10**9 - 7
    for layout in np.ascontiguousarray, np.asfortranarray:
        assert_reduces(layout(table))


def test_every_single_wrong_cell_is_noticed():
    for r, c in np.ndindex(16, 16):
        table = scramble(xor_table(16), 0)
        table[r, c] = (table[r, c] + 1) % 16
        assert find_reduction(table) is None
        assert is_obstruction(table, why_not_semi_orthogonal(table))


@pytest.mark.parametrize("order", [3, 4, 6, 8, 12, 32, 256])
def test_latin_squares_that_are_not_semi_orthogonal(order):
    tables = [np.add.outer(range(order), range(order)) % order]
    if order in (8, 32, 256):
        switched, twin = xor_table(order), xor_table(order)
        switched[-2:, -2:] ^= 1
        twin[:, 3] = twin[:, 5]
        tables += [switched, twin]
    for table in tables:
        for seed in range(5):
            mixed = scramble(table, seed)
            assert not is_semi_orthogonal(mixed)
            assert find_reduction(mixed) is None
            assert is_obstruction(mixed, why_not_semi_orthogonal(mixed))


@pytest.mark.parametrize("order", [0, -4, 6, 8192])
def test_an_ordered_type_needs_a_power_of_two(order):
    with pytest.raises(InputError, match=f"up to 4096, got {order}"):
        ordered_type(order)

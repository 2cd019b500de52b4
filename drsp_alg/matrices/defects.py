"""What keeps a matrix from being orthogonal, found by the cheapest exact method that applies."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import chain, compress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from drsp_alg.errors import InputError
from drsp_alg.matrices import blas
from drsp_alg.matrices.butson import Butson
from drsp_alg.matrices.expression import Expression
from drsp_alg.matrices.gram import MAX_SHORT_TERMS, Gram
from drsp_alg.matrices.matrix import ZERO, IntArray, Matrix
from drsp_alg.matrices.of_numbers import ScaledIntegers, is_numeric
from drsp_alg.matrices.orthogonality import failing_pairs

MAX_PRODUCTS = 2**26
"""Products of two signed symbols: a full 512 x 512 matrix."""

MAX_PAIRS = 2**21
"""Pairs of columns of signed symbols that overlap."""

MAX_ENTRY_PRODUCTS = 2**19
"""Products of two expressions: a full 100 x 100 matrix."""

MAX_ENTRY_PAIRS = 2**15
"""Inner products of expressions."""

MAX_TERM_PRODUCTS = 2**19
"""Products of two terms of expressions, in the inner products that have to be multiplied out."""

_MAX_BALLS = 2**14
_DEVIATIONS = 1e-300, 1e300
_FEW_CELLS = 64
_FINEST_TOLERANCE = 1e-9
"""For defects that are measured in floating point."""

# The cost of each kind of work, in steps. A step is one multiplication by BLAS.
_SYMBOL_PRODUCT, _SYMBOL_COLUMN = 2**12, 2**21
_ENTRY_PRODUCT, _TERM_PRODUCT, _ENTRY_PAIR = 2**18, 2**18, 2**22
_ROOT = 2**24


class ZeroMatrixError(InputError):
    """Every column vanishes, so there is no norm for them to share."""


@dataclass(frozen=True)
class Defects:
    """The pairs of columns that are not orthogonal, and the columns whose norm is not the usual.

    The usual norm is the commonest non-zero one, and column `usual` has it. For a matrix of
    numbers, `deviation` is the largest defect relative to the median squared norm.
    """

    pairs: IntArray
    norms: list[int]
    usual: int
    deviation: float | None = None

    def __bool__(self) -> bool:
        return bool(len(self.pairs) or self.norms)


class Method(NamedTuple):
    """One way to find the defects of a matrix, and an estimate of its cost."""

    steps: int
    run: Callable[[], Defects]


def count_products(matrix: Matrix) -> int:
    """How many products of two entries the pairs of distinct columns hold."""
    filled = (matrix.symbols != ZERO).sum(axis=1)
    return int((filled * (filled - 1)).sum()) // 2


def _with_norms(pairs: IntArray, norms: Sequence[Hashable]) -> Defects:
    """Equal norms must be equal in `norms`, and a zero norm false."""
    counts = Counter(filter(None, norms))
    if not counts:
        raise ZeroMatrixError(
            "every entry is zero for all the allowed values, so there is nothing to check"
        )
    usual = counts.most_common(1)[0][0]
    return Defects(pairs, [c for c, it in enumerate(norms) if it != usual], norms.index(usual))


def _of_symbols(matrix: Matrix, *, by_blas: bool) -> Defects:
    if by_blas:
        pairs = blas.failing_symbol_pairs(matrix)
    else:
        found = chain.from_iterable(failing_pairs(matrix.symbols, matrix.signs))
        pairs = np.fromiter(found, np.intp).reshape(-1, 2)
    norms = [np.sort(column[column != ZERO]).tobytes() for column in matrix.symbols.T]
    return _with_norms(pairs, norms)


def _measured(
    exact: Defects, products: NDArray[Any], excess: NDArray[Any], median: int, tolerance: float
) -> Defects:
    """The defects past `tolerance`, given the relative size of each and the median column."""
    largest = max(products.max(initial=0), excess.max())
    # A defect is never reported as 0 or as infinite, whatever floating point makes of it.
    deviation = float(np.clip(largest, *_DEVIATIONS)) if exact else 0.0
    if not tolerance:
        return Defects(exact.pairs, exact.norms, exact.usual, deviation)
    norms = np.flatnonzero(excess > tolerance).tolist()
    return Defects(exact.pairs[products > tolerance], norms, median, deviation)


def _median(columns: list[int], norm: Callable[[int], float]) -> int:
    """Of the columns that are not zero, one with the median norm: the upper one of two."""
    return sorted(columns, key=norm)[len(columns) // 2]


def _of_fractions(scaled: ScaledIntegers, tolerance: float) -> Defects:
    real, imaginary = scaled.inner_products()
    norms = real.diagonal().tolist()
    exact = _with_norms(np.argwhere(np.triu((real != 0) | (imaginary != 0), 1)), norms)
    median = _median([c for c, it in enumerate(norms) if it], norms.__getitem__)

    def relative(values: NDArray[Any]) -> NDArray[np.float64]:
        sizes = np.abs(values).astype(real.dtype)
        if real.dtype == object:  # a quotient of two Python integers overflows with an error
            sizes = np.minimum(sizes, np.array(norms[median] << 1000, object))
        return np.asarray(sizes / norms[median], np.float64)

    places = tuple(exact.pairs.T)
    products = np.hypot(relative(real[places]), relative(imaginary[places]))
    return _measured(exact, products, relative(real.diagonal() - norms[median]), median, tolerance)


def _of_roots(roots: Butson, tolerance: float) -> Defects:
    norms = (roots.matrix.symbols != ZERO).sum(axis=0)
    exact = _with_norms(np.argwhere(np.triu(roots.nonzero(), 1)), norms.tolist())
    median = _median(np.flatnonzero(norms).tolist(), norms.item)
    products = np.abs(roots.inner_products()[tuple(exact.pairs.T)]) / norms[median]
    return _measured(exact, products, np.abs(norms / norms[median] - 1), median, tolerance)


def _is_settled_at_a_point(gram: Gram, c: int, d: int) -> bool:
    """Does one point show that an inner product is not zero, or a norm unlike every other?"""
    balls = gram.enclosures
    rivals = [balls[k, k] for k in range(balls.nrows()) if k != c] if c == d else []
    return not (balls[c, d].contains(0) or any(map(balls[c, d].overlaps, rivals)))


def _multiply_out(gram: Gram, pairs: list[list[int]]) -> list[Expression | None]:
    """These inner products; None for one that is long, where a point already settles it."""
    needed = [True] * len(pairs)
    terms = [gram.count_terms(c, d) for c, d in pairs]
    may_skip = not is_numeric(gram.matrix) and gram.matrix.symbols.size <= _MAX_BALLS
    # A common denominator can grow faster than any count of terms foresees.
    may_be_long = sum(terms) > MAX_SHORT_TERMS or bool(gram.domain.conditions)
    if may_be_long and may_skip and gram.has_exact_sample:
        needed = [not _is_settled_at_a_point(gram, c, d) for c, d in pairs]
    _require(sum(compress(terms, needed)), MAX_TERM_PRODUCTS, "products of terms")
    return [gram.entry(*pair) if it else None for pair, it in zip(pairs, needed, strict=True)]


def _norm_classes(gram: Gram, norms: list[Expression | None]) -> list[int]:
    """A number for each norm that is shared by those equal to it on the domain, and 0 for zero."""
    classes = [Expression()]

    @cache
    def number(norm: Expression) -> int:
        for k, other in enumerate(classes):
            if gram.domain.vanishes(norm - other):
                return k
        classes.append(norm)
        return len(classes) - 1

    return [-1 - c if norm is None else number(norm) for c, norm in enumerate(norms)]


def _labels(gram: Gram, *, by_blas: bool) -> IntArray:
    """A label at [c, d], c <= d, that only equal norms or equal other inner products share."""
    columns = gram.matrix.shape[1]
    if not by_blas:
        return np.triu(np.arange(1, columns**2 + 1).reshape(columns, columns))
    labels = blas.label_inner_products(gram.matrix, lambda x, y: gram.conjugate(x) * gram.value(y))
    np.fill_diagonal(labels, -labels.diagonal())
    return labels


def _of_expressions(gram: Gram, tolerance: float, *, by_blas: bool) -> Defects:
    labels = _labels(gram, by_blas=by_blas)
    places = np.argwhere(labels)  # Label 0 is for zero.
    # One pair of columns stands for each kind of inner product.
    _, firsts, kinds = np.unique(labels[labels != 0], return_index=True, return_inverse=True)
    _require(len(firsts), MAX_ENTRY_PAIRS, "different inner products")
    values = _multiply_out(gram, places[firsts].tolist())
    is_norm = places[:, 0] == places[:, 1]
    norms: list[Expression | None] = [Expression()] * len(labels)
    for c, kind in zip(places[is_norm, 0].tolist(), kinds[is_norm].tolist(), strict=True):
        norms[c] = values[kind]
    vanishes = cache(lambda value: value is not None and gram.domain.vanishes(value))
    failing = [kind for kind in np.unique(kinds[~is_norm]).tolist() if not vanishes(values[kind])]
    fails = np.isin(kinds, failing) & ~is_norm
    classes = _norm_classes(gram, norms)
    exact = _with_norms(places[fails], classes)
    if not is_numeric(gram.matrix):
        return exact
    sizes = np.zeros(len(values))
    sizes[failing] = [
        abs(gram.entry(*places[firsts[kind]].tolist()).evaluate({})) for kind in failing
    ]
    median, scale, excess = _norm_sizes([it or Expression() for it in norms], classes)
    return _measured(exact, sizes[kinds[fails]] / scale, excess / scale, median, tolerance)


def _norm_sizes(norms: list[Expression], classes: list[int]) -> tuple[int, float, NDArray[Any]]:
    """A column of median norm, that norm, and how far each of the others is from it."""
    gap = cache(lambda first, second: (first - second).evaluate({}).real)
    filled = [c for c, number in enumerate(classes) if number]
    median = _median(filled, lambda c: gap(norms[c], norms[filled[0]]))
    scale = norms[median].evaluate({}).real
    if not 0 < scale < np.inf:
        raise InputError("the squared norm is past the limits of floating point")
    return median, scale, np.abs([gap(norm, norms[median]) for norm in norms])


def _require(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"checking this matrix takes {count} {what}; the limit is {limit}")


def _symbol_steps(gram: Gram) -> int:
    count, columns = count_products(gram.matrix), gram.matrix.shape[1]
    _require(count, MAX_PRODUCTS, "products")
    _require(min(count, columns * (columns - 1) // 2), MAX_PAIRS, "pairs of columns")
    return count * _SYMBOL_PRODUCT + columns * _SYMBOL_COLUMN


def _most_terms(gram: Gram) -> int:
    """The products of two terms in all the inner products, if nothing cancels or is skipped."""
    sizes = np.array([*gram.sizes, 0])[gram.matrix.symbols]
    return int((sizes.sum(axis=1) ** 2 + (sizes**2).sum(axis=1)).sum()) // 2


def _expression_steps(gram: Gram) -> int:
    matrix, columns = gram.matrix, gram.matrix.shape[1]
    pairs = columns * (columns + 1) // 2
    entries = count_products(matrix) + int((matrix.symbols != ZERO).sum())
    _require(entries, MAX_ENTRY_PRODUCTS, "products of expressions")
    _require(pairs, MAX_ENTRY_PAIRS, "inner products")
    return entries * _ENTRY_PRODUCT + _most_terms(gram) * _TERM_PRODUCT + pairs * _ENTRY_PAIR


def cheapest_method(gram: Gram, tolerance: float = 0) -> Method:
    """How to find the defects. A matrix past the limits of every method is refused here."""
    matrix = gram.matrix
    scaled = ScaledIntegers.from_matrix(matrix)
    if scaled and (steps := scaled.steps) is not None:
        return Method(steps, partial(_of_fractions, scaled, tolerance))
    is_rough = not 0 < tolerance < _FINEST_TOLERANCE
    if is_rough and matrix.symbols.size > _FEW_CELLS and (roots := Butson.from_matrix(matrix)):
        return Method(roots.steps + len(matrix.names) * _ROOT, partial(_of_roots, roots, tolerance))
    by_blas = blas.count_steps(matrix)
    if gram.is_plain:
        find, direct_steps = partial(_of_symbols, matrix), _symbol_steps
    else:
        find, direct_steps = partial(_of_expressions, gram, tolerance), _expression_steps
        terms = sum(gram.sizes) ** 2
        if by_blas is None or terms > MAX_TERM_PRODUCTS // 2:
            by_blas = None
        else:
            by_blas += len(matrix.names) ** 2 * _ENTRY_PAIR + terms * _TERM_PRODUCT
    try:
        direct = direct_steps(gram)
    except InputError:
        if by_blas is None:
            raise
    else:
        if by_blas is None or direct <= by_blas:
            return Method(direct, partial(find, by_blas=False))
    return Method(by_blas, partial(find, by_blas=True))


def find_defects(gram: Gram, tolerance: float = 0) -> Defects:
    """All that keeps the matrix from being orthogonal, or all that exceeds `tolerance`."""
    return cheapest_method(gram, tolerance).run()

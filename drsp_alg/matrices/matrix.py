"""A matrix whose cells are signed symbols, signed exact expressions or zeros."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from drsp_alg.errors import InputError
from drsp_alg.matrices.expression import Condition, Expression
from drsp_alg.matrices.names import key, latex_name
from drsp_alg.matrices.spelling import Speller, imaginary_letter, split_shown_sign

IntArray = NDArray[np.integer[Any]]
BoolArray = NDArray[np.bool_]
SignArray = NDArray[np.int8]

ZERO = -1
"""What `Matrix.symbols` holds where the entry is the number zero."""

MAX_CELLS = 4096 * 4096

_MAX_TYPESET = 32


def integer_table(table: ArrayLike, argument: str = "table") -> IntArray:
    """View `table` as a non-empty 2-D integer array within the size limit, or say why not."""
    try:
        array = np.asarray(table)
    except ValueError:
        raise InputError(f"{argument} must have rows of equal length") from None
    if array.ndim != 2 or array.size == 0:
        raise InputError(f"{argument} must be 2-D and not empty, got shape {array.shape}")
    if array.dtype.kind not in "iu":
        raise InputError(f"{argument} must hold integers, got dtype {array.dtype}")
    if array.size > MAX_CELLS:
        raise InputError(f"{argument} has {array.size} cells; the limit is 4096 x 4096")
    return array


def is_wide(pattern: Matrix) -> bool:
    """More columns than rows cannot be orthogonal, so such a matrix is judged by its rows."""
    return pattern.shape[1] > pattern.shape[0]


def _frozen(array: NDArray[Any]) -> NDArray[Any]:
    view = array.view()
    view.flags.writeable = False
    return view


@dataclass(frozen=True, eq=False)
class Matrix:
    """Cell (r, c) is ``signs[r, c] * names[symbols[r, c]]``, or 0 where the symbol is -1.

    The sign of a zero is +1. Dropping the signs leaves the matrix's *pattern*.
    `expressions` is None when every name is a real symbol; otherwise it holds the exact value
    of each name. Two matrices are equal when their entries are, however the names are spelled.

    >>> Matrix.from_symbols([[0, 1], [1, 0]]).with_signs([[1, 1], [1, -1]]).entries()
    [['a0', 'a1'], ['a1', '-a0']]
    """

    symbols: IntArray
    signs: SignArray
    names: tuple[str, ...]
    expressions: tuple[Expression, ...] | None = None

    def __post_init__(self) -> None:
        symbols, signs = integer_table(self.symbols, "symbols"), np.asarray(self.signs)
        if signs.shape != symbols.shape or (np.abs(signs) != 1).any():
            raise InputError(f"signs must be +1 or -1 and have the shape {symbols.shape}")
        if symbols.min() < ZERO or symbols.max() >= len(self.names):
            raise InputError(f"symbols must be -1 or index the {len(self.names)} names")
        if len(set(self.names)) != len(self.names):
            raise InputError("names must be distinct")
        if self.expressions is not None and len(self.expressions) != len(self.names):
            raise InputError(f"expressions must give the value of all {len(self.names)} names")
        signs = signs.astype(np.int8)
        signs[symbols == ZERO] = 1
        object.__setattr__(self, "symbols", _frozen(symbols.astype(np.int32)))
        object.__setattr__(self, "signs", _frozen(signs))
        object.__setattr__(self, "names", tuple(self.names))

    @classmethod
    def from_symbols(cls, table: ArrayLike, names: Sequence[str] | None = None) -> Matrix:
        """The unsigned matrix with ``names[k]`` (by default ``a<k>``) for k, and 0 for -1."""
        symbols = integer_table(table)
        if names is None:
            if symbols.max() >= MAX_CELLS:
                raise InputError(f"symbols must be below {MAX_CELLS}, got {symbols.max()}")
            names = [f"a{k}" for k in range(int(symbols.max()) + 1)]
        return cls(symbols, np.ones(symbols.shape, np.int8), tuple(names))

    @classmethod
    def from_values(cls, values: Sequence[Expression], table: ArrayLike) -> Matrix:
        """The matrix with ``values[k]`` where `table` has k."""
        codes = integer_table(table)
        distinct: dict[Expression, int] = {}
        conditions: set[Condition] = set()
        symbols, signs = np.full(len(values), ZERO, np.int32), np.ones(len(values), np.int8)
        for code in np.flatnonzero(np.bincount(codes.ravel())).tolist():
            signs[code], value = split_shown_sign(values[code])
            conditions |= value.conditions
            if value:
                symbols[code] = distinct.setdefault(value, len(distinct))
        speller = Speller(imaginary_letter(distinct))
        names = tuple(map(speller.name, distinct))
        plain = all(value.variable and not value.variable.is_complex for value in distinct)
        exact = list(distinct)
        if exact and (lost := conditions.difference(*(value.conditions for value in exact))):
            exact[0] = exact[0].assuming(lost)  # those of a zero, or of an entry such as a/a
        return cls(symbols[codes], signs[codes], names, None if plain else tuple(exact))

    @classmethod
    def from_numpy(cls, table: ArrayLike) -> Matrix:
        """Signed integers: k is the symbol named k, -k its negative, and 0 the number zero.

        >>> Matrix.from_numpy([[5, 0], [0, -5]]).to_numpy().tolist()
        [[1, 0], [0, -1]]
        """
        array = integer_table(table)
        values, codes = np.unique(array, return_inverse=True)
        sizes = [abs(value) for value in values.tolist()]
        number = {size: k for k, size in enumerate(sorted(set(sizes) - {0}))}
        symbols = np.array([number.get(size, ZERO) for size in sizes])[codes.reshape(array.shape)]
        return cls(symbols, np.where(array < 0, np.int8(-1), np.int8(1)), tuple(map(str, number)))

    @classmethod
    def from_sympy(cls, matrix: Any) -> Matrix:
        """A sympy matrix of exact entries. Symbols are real unless a conjugate appears."""
        from drsp_alg.matrices.symbolic import from_sympy

        rows = from_sympy(matrix)
        values = [value for row in rows for value in row]
        return cls.from_values(values, np.arange(len(values)).reshape(matrix.shape))

    def to_numpy(self) -> IntArray:
        """Signed integers: +-(k + 1) for ``names[k]``, and 0 for zero."""
        if self.expressions is not None:
            raise InputError("only real signed symbols convert to integers: use to_sympy()")
        return self.signs * (self.symbols + 1)

    def to_sympy(self) -> Any:
        """A sympy matrix of the same entries, with ``real=True`` on the real symbols."""
        import sympy

        from drsp_alg.matrices.symbolic import to_sympy

        values = np.array([*map(to_sympy, self.values()), 0], dtype=object)
        return sympy.Matrix(values[self.symbols] * self.signs.astype(object))

    def values(self) -> tuple[Expression, ...]:
        """The exact value of each name."""
        return self.expressions or tuple(map(Expression.symbol, self.names))

    @property
    def shape(self) -> tuple[int, int]:
        """Rows and columns."""
        return self.symbols.shape[0], self.symbols.shape[1]

    def with_signs(self, signs: ArrayLike) -> Matrix:
        """The same pattern under other signs."""
        return replace(self, signs=np.asarray(signs))

    def transpose(self) -> Matrix:
        """Rows and columns exchanged; nothing is conjugated."""
        return replace(self, symbols=self.symbols.T, signs=self.signs.T)

    def entry(self, row: int, column: int) -> str:
        """One cell as text, such as ``-a3``."""
        symbol = self.symbols[row, column]
        if symbol == ZERO:
            return "0"
        return ("-" if self.signs[row, column] < 0 else "") + self.names[int(symbol)]

    def entries(self, names: Sequence[str] | None = None) -> list[list[str]]:
        """Every cell as text, row by row, with `names` in place of the matrix's own if given."""
        names = self.names if names is None else names
        texts = np.array([[*names, "0"], [*("-" + n for n in names), "0"]], dtype=object)
        rows: list[list[str]] = texts[(self.signs < 0).astype(np.int8), self.symbols].tolist()
        return rows

    def latex_names(self) -> list[str]:
        """The names as LaTeX sets them in math mode."""
        if self.expressions is None:
            return [latex_name(name) for name in self.names]
        speller = Speller(imaginary_letter(self.expressions), latex=True)
        return [speller.name(value) for value in self.expressions]

    def _repr_latex_(self) -> str:
        """What Jupyter shows: the matrix, or the top left corner of a large one."""
        corner = np.s_[:_MAX_TYPESET, :_MAX_TYPESET]
        shown = replace(self, symbols=self.symbols[corner], signs=self.signs[corner])
        more = [r"\cdots"] * (self.shape[1] > _MAX_TYPESET)
        rows = [" & ".join(row + more) for row in shown.entries(self.latex_names())]
        rows += [r"\vdots"] * (self.shape[0] > _MAX_TYPESET)
        return r"$\begin{pmatrix}" + r" \\ ".join(rows) + r"\end{pmatrix}$"

    def __repr__(self) -> str:
        if self.symbols.size <= _MAX_TYPESET * 2:
            return f"<Matrix {self.entries()}>"
        return f"<Matrix of {self.shape[0]} x {self.shape[1]}, {len(self.names)} distinct entries>"

    def _signed_codes(self, codes: dict[object, int]) -> IntArray:
        """The cells as signed integers, numbered alike for all matrices that share `codes`."""
        entries: list[tuple[int, object]] = [(1, key(name)) for name in self.names]
        if self.expressions is not None:
            entries = [value.renamed(key).split_sign() for value in self.expressions]
        numbers = [sign * codes.setdefault(entry, len(codes) + 1) for sign, entry in entries]
        return self.signs * np.array([*numbers, 0], np.int32)[self.symbols]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            return NotImplemented
        codes: dict[object, int] = {}
        return np.array_equal(self._signed_codes(codes), other._signed_codes(codes))

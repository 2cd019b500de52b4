"""Is this signed matrix orthogonal? If not, which cell is wrong?"""

from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Literal

import numpy as np

from drsp_alg.errors import InputError, UndecidedError
from drsp_alg.matrices.algebra.patience import in_a_hurry
from drsp_alg.matrices.blocks import Refutation
from drsp_alg.matrices.calls import dependent_call
from drsp_alg.matrices.defects import Defects, find_defects
from drsp_alg.matrices.domain import Domain
from drsp_alg.matrices.formula import table_defects, table_design
from drsp_alg.matrices.gram import Gram, brief
from drsp_alg.matrices.matrix import MAX_CELLS, ZERO, Matrix, is_wide
from drsp_alg.matrices.of_numbers import has_integer_names, is_numeric, is_rounding, with_numbers
from drsp_alg.matrices.orthogonality import has_permutation_columns, is_formula
from drsp_alg.signing.given import Given, names_of, read_given
from drsp_alg.signing.repair import Repair


@dataclass(frozen=True)
class Report:
    """The verdict on a matrix. If it is `judged_by` its rows, read "row" for "column" here.

    - `orthogonal`: the columns are pairwise orthogonal and of equal norm, for all values of the
      symbols that meet the equations in `given` and the `assumptions`; or else for a matrix of
      numbers, within the `tolerance`. For a table: it is a sums-of-squares formula.
    - `special`: also Definition 1 of the paper.
    - `failing_pairs`: every ``[c, d]``, c < d, whose inner product is not zero.
    - `unequal_norms`: the columns whose norm is not the commonest, which column `usual` has.
    - `repair`: the smallest repair found, if one was.
    - `suspects`: the cells to look at, as ``(row, column)``.
    - `unsignable`: why no choice of signs can help, where that was established; a `refutation`
      is its evidence when the pattern has no plainer flaw.
    - `valid_as_table`: the matrix is not orthogonal, but would pass as a table.
    - `holds_given`: on a no, equations under which it was checked to be a yes, if any were found.
    - `deviation`: for a matrix of numbers, the largest defect relative to the squared norm.
    - `rounding`: the answer is no, but rounding the entries could explain that deviation.
    """

    orthogonal: bool
    special: bool
    rows: int
    columns: int
    failing_pairs: list[list[int]]
    unequal_norms: list[int]
    judged_by: Literal["columns", "rows"]
    _gram: Gram = field(repr=False, compare=False)
    repair: Repair | None = None
    suspects: tuple[tuple[int, int], ...] = ()
    unsignable: str | None = None
    refutation: Refutation | None = None
    valid_as_table: bool = False
    usual: int = 0
    given: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    holds_given: tuple[str, ...] | None = None
    tolerance: float | None = None
    deviation: float | None = None
    rounding: bool = False

    def __bool__(self) -> bool:
        return self.orthogonal

    def inner_product(self, c: int, d: int) -> str:
        """Columns c and d multiplied out, with c conjugated.

        A symbol named by an integer is in brackets. In a table, x<r> stands for row r.
        """
        return self._gram.spell(c, d)

    def brief(self, c: int, d: int) -> str:
        """The same inner product, cut or rounded if it is too long for a message."""
        return self._gram.brief(c, d)


@dataclass(frozen=True)
class _Question:
    """A matrix, and the sense in which it is to be orthogonal."""

    matrix: Matrix
    domain: Domain | None = None
    tolerance: float | None = None
    as_table: bool = False

    @property
    def by_rows(self) -> bool:
        return is_wide(self.matrix) and not self.as_table

    def judge(self) -> tuple[Gram, Defects]:
        if (self.matrix.symbols == ZERO).all():
            raise InputError("every entry is zero, so there is nothing to check")
        if self.as_table:
            design = Gram(table_design(self.matrix))
            return design, table_defects(self.matrix, design)
        gram = Gram(self.matrix.transpose() if self.by_rows else self.matrix, self.domain)
        return gram, find_defects(gram, self.tolerance or 0)


def require_tolerance(tolerance: object) -> None:
    """Refuse a tolerance that every matrix would meet, or none."""
    if (
        isinstance(tolerance, bool)
        or not isinstance(tolerance, Real)
        or not 0 <= float(tolerance) < 1
    ):
        raise InputError(
            f"the tolerance must be a number from 0 up to but not 1, got {tolerance!r}"
        )


def _ask(matrix: Matrix, as_table: bool, given: Given, tolerance: float | None) -> _Question:
    if not isinstance(matrix, Matrix):
        raise InputError(
            f"matrix must be a Matrix, got {type(matrix).__name__}: "
            "use read, parse, Matrix.from_numpy or Matrix.from_sympy"
        )
    equations = read_given(matrix, given)
    if as_table and matrix.expressions is not None:
        raise InputError("every entry of a multiplication table must be a real signed symbol")
    if as_table and (equations or tolerance is not None):
        raise InputError("a multiplication table takes neither given equations nor a tolerance")
    if equations or tolerance is not None:
        matrix = with_numbers(matrix)
    if tolerance is not None:
        require_tolerance(tolerance)
        tolerance = float(tolerance)
        if not is_numeric(matrix):
            symbol = min(names_of(matrix))
            raise InputError(f"a tolerance is for a matrix of numbers, and this one holds {symbol}")
    domain = Domain(equations, matrix.values()) if equations else None
    return _Question(matrix, domain, tolerance, as_table)


def is_orthogonal(
    matrix: Matrix, *, as_table: bool = False, given: Given = (), tolerance: float | None = None
) -> bool:
    """The verdict of `check`, without the search for a repair."""
    return not _ask(matrix, as_table, given, tolerance).judge()[1]


def check(
    matrix: Matrix, *, as_table: bool = False, given: Given = (), tolerance: float | None = None
) -> Report:
    """Multiply the columns out exactly, and look for a repair if they are not orthogonal.

    A wide matrix is judged by its rows. With `as_table`, the matrix is a multiplication table,
    and the question is whether it gives a sums-of-squares formula. `given` is an equation as
    text, or several, that the symbols meet. A matrix of numbers may have defects up to
    `tolerance` times its squared norm. With either, integers are numbers and name no symbols.

    >>> report = check(Matrix.from_numpy([[1, 2, 3], [-2, 1, 4], [-3, -4, 1], [4, -3, -2]]))
    >>> report.orthogonal, report.failing_pairs, report.repair.cells
    (False, [[0, 2], [1, 2]], (Cell(row=3, column=2, entry='2'),))
    """
    return _answer(_ask(matrix, as_table, given, tolerance))


def check_over(matrix: Matrix, domain: Domain) -> Report:
    """`check` for the values in a domain."""
    if not names_of(matrix) <= {name for entry in domain.entries for name in entry.names}:
        domain = Domain(domain.equations, [*domain.entries, *matrix.values()])
    return _answer(_Question(matrix, domain))


def _assumptions(gram: Gram, defects: Defects) -> tuple[str, ...]:
    """What the entries need. Under equations, a yes also names a norm that may be zero."""
    if gram.is_plain:
        return ()
    assumptions = gram.domain.assumptions
    if gram.equations and not defects:
        norm = gram.simplified(defects.usual, defects.usual)
        if norm.names:
            assumptions += (f"the squared norm, {brief(norm, gram.speller)}, is not 0",)
    return assumptions


def _is_special(matrix: Matrix, gram: Gram) -> bool:
    """Does a matrix that passed also meet Definition 1, which allows no equations?"""
    if matrix.shape[0] != matrix.shape[1] or matrix.expressions is not None:
        return False
    if len(matrix.names) < matrix.shape[0] or not has_permutation_columns(matrix.symbols):
        return False
    return not gram.equations or is_orthogonal(matrix)


def _answer(question: _Question) -> Report:
    matrix = question.matrix
    gram, defects = question.judge()
    if defects and (call := dependent_call(names_of(matrix))):
        raise UndecidedError(
            f"cannot decide this: the matrix fails if {call} is a free symbol, but that function "
            "is not known, and it may not be. Write a name in its place, with --given for what "
            "it satisfies"
        )
    numbers = np.arange(gram.matrix.shape[1]).astype(object)  # shared by millions of pairs
    report = Report(
        orthogonal=not defects,
        special=not defects and _is_special(matrix, gram),
        rows=matrix.shape[0],
        columns=matrix.shape[1],
        failing_pairs=numbers[defects.pairs].tolist(),
        unequal_norms=defects.norms,
        judged_by="rows" if question.by_rows else "columns",
        _gram=gram,
        usual=defects.usual,
        given=tuple(gram.speller.equation(it) for it in gram.equations),
        assumptions=_assumptions(gram, defects),
        tolerance=question.tolerance,
        deviation=defects.deviation,
    )
    return _with_remedies(report, question, defects) if defects else report


def _passes_as_table(matrix: Matrix) -> bool:
    affordable = max(matrix.shape) <= len(matrix.names) <= MAX_CELLS // 16 // max(matrix.shape)
    return matrix.expressions is None and affordable and is_formula(matrix.symbols, matrix.signs)


def _with_remedies(report: Report, question: _Question, defects: Defects) -> Report:
    """A no, with what would turn it into a yes, or why signs cannot."""
    # Deferred: a yes needs none of the searches.
    from drsp_alg.signing.repair.smallest import mend
    from drsp_alg.signing.repair.suspects import suspect_cells
    from drsp_alg.signing.repair.trials import Search
    from drsp_alg.signing.unit_norms import holds_given

    matrix, gram, as_table = question.matrix, report._gram, question.as_table
    if not as_table:
        with in_a_hurry():
            equations = holds_given(gram, defects)
        report = replace(
            report,
            valid_as_table=_passes_as_table(matrix),
            holds_given=equations,
            rounding=defects.deviation is not None and is_rounding(gram.matrix, defects.deviation),
        )
    # Rounding is not worth mending with a root of a long fraction, and where integers name
    # symbols, an entry such as 2*3 could not be written.
    search = Search(gram, defects, question.tolerance or 0)
    solving = not (report.rounding or has_integer_names(matrix))
    with in_a_hurry():
        outcome = mend(matrix, search, as_table=as_table, solving=solving)
    if isinstance(outcome, Repair):
        return replace(report, repair=outcome, suspects=tuple(cell[:2] for cell in outcome.cells))
    suspects = suspect_cells(gram.matrix, defects) if gram.is_plain and not as_table else []
    suspects = sorted((c, r) for r, c in suspects) if question.by_rows else suspects
    if outcome is None:
        unsignable = "no sign changes a norm" if defects.norms else None
        return replace(report, suspects=tuple(suspects), unsignable=unsignable)
    if outcome.obstruction:
        suspects = suspects or outcome.obstruction.cells()
    return replace(
        report,
        suspects=() if outcome.refutation else tuple(suspects),
        unsignable=outcome.reason,
        refutation=outcome.refutation,
    )

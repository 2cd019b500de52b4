"""From what was read to a verdict on it, for one matrix or for all those of a file."""

import shlex
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from drsp_alg.cli.source import Found, Reading, ReadOptions
from drsp_alg.errors import InputError
from drsp_alg.matrices.algebra.patience import in_a_hurry
from drsp_alg.matrices.domain import ContradictionError
from drsp_alg.matrices.expression import Expression
from drsp_alg.matrices.matrix import Matrix
from drsp_alg.matrices.of_numbers import has_integer_names, is_numeric
from drsp_alg.reading.stages import Product
from drsp_alg.reading.ties import Reach
from drsp_alg.signing.check import Report, check, is_orthogonal, require_tolerance
from drsp_alg.signing.given import names_of, parse_given

if TYPE_CHECKING:
    from drsp_alg.formats.splice import MendedLine

_CELLS_REREAD = 256
_DEPENDS = "The verdict depends on this reading: it is"


@dataclass(frozen=True)
class Request:
    """The flags that say in which sense a matrix is to be orthogonal."""

    as_table: bool
    given: tuple[str | Expression, ...]
    tolerance: float | None

    def __post_init__(self) -> None:
        if self.tolerance is not None:
            require_tolerance(self.tolerance)
        if self.as_table and (self.given or self.tolerance is not None):
            raise InputError("--table goes with neither --given nor --tolerance")

    def answer(self, reading: Reading) -> Report:
        """The report on a matrix, under these equations and those written beside it."""
        given = (*self.given, *reading.given)
        return check(reading.matrix, as_table=self.as_table, given=given, tolerance=self.tolerance)

    def equations(self, matrix: Matrix) -> list[Expression]:
        """What is given, in the symbols of a matrix."""
        return [
            zero
            for item in self.given
            for zero in (parse_given(matrix, item) if isinstance(item, str) else [item])
        ]

    def passes(self, reading: Reading) -> bool:
        """The verdict alone, on another reading. It may have lost a symbol of the equations."""
        given = [*reading.given, *self.equations(reading.matrix)]
        return not reading.faults and is_orthogonal(
            reading.matrix, as_table=self.as_table, given=given, tolerance=self.tolerance
        )


@dataclass(frozen=True)
class Case:
    """One matrix: how it was read, what was asked, and the answer."""

    reading: Reading
    request: Request
    report: Report
    caveats: list[str]

    @cached_property
    def mended_lines(self) -> list["MendedLine"]:
        """For a product written as formulas: the user's lines, before and after the repair."""
        repair = self.report.repair
        if repair is None or not isinstance(self.reading.candidate.body, Product):
            return []
        from drsp_alg.formats.splice import mended_lines

        as_table = self.request.as_table
        return mended_lines(self.reading, repair.matrix, self.report.suspects, as_table=as_table)


class Entry(NamedTuple):
    """One of the matrices in a file: its case, or why it has no verdict."""

    line: int
    outcome: Case | InputError


def _real_names(matrix: Matrix) -> set[str]:
    """The symbols that are real, but need not be."""
    values = matrix.values()
    real = {it.name for value in values for it in value.variables if not it.is_complex}
    return {it for it in real if not it.isdecimal()}.difference(*(it.angles for it in values))


def _as_complex(reading: Reading, names: set[str]) -> ReadOptions:
    return replace(reading.options, real=tuple(sorted(_real_names(reading.matrix) - names)))


def _with_complex_symbols(reading: Reading, request: Request, error: InputError) -> Reading:
    """After a contradiction: w = exp(2 pi i/3) makes w complex, while w^2 = -1 is a mistake."""
    equations, real = request.equations(reading.matrix), _real_names(reading.matrix)
    unreal = {name for it in equations if it.imaginary_part() for name in it.names & real}
    if unreal and reading.options.real is None:
        return reading.again(_as_complex(reading, unreal))
    if curved := {name for it in equations if it.degree > 1 for name in it.names & real}:
        others = shlex.quote(",".join(sorted(real - curved)))
        raise InputError(
            f"{error} for real {', '.join(sorted(curved))}; for complex values, add --real {others}"
        )
    raise error


def _other_readings(reading: Reading) -> Iterator[tuple[ReadOptions, str]]:
    """What else the input may mean, where no flag has settled it."""
    matrix, options = reading.matrix, reading.options
    variables = {v for value in matrix.expressions or () for v in value.variables}
    conjugated = {variable.name for variable in variables if variable.is_conjugate}
    names = sorted({variable.name for variable in variables if variable.is_complex} - conjugated)
    if names and options.real is None:
        yield replace(options, real=tuple(names)), f"for real {', '.join(names)} (--real)"
    if matrix.expressions is not None or matrix.symbols.size > _CELLS_REREAD:
        return
    letters = [name for name in matrix.names if not name.isdecimal()]
    if letters in (["i"], ["j"], ["I"]) and options.imaginary is None:
        unit = letters[0]
        yield replace(options, imaginary=unit), f"if {unit} is imaginary (--imaginary {unit})"
    elif len(letters) < len(matrix.names) > 1 and options.numbers is None:
        yield replace(options, numbers=True), "if integers are numbers (--numbers)"


def _moduli(reading: Reading, request: Request) -> set[str]:
    """The real symbols that the equations treat as complex, as |a|^2 + |b|^2 = 1 does."""
    texts = [it for it in request.given if isinstance(it, str)]
    if not texts or reading.matrix.symbols.size > _CELLS_REREAD:
        return set()
    from drsp_alg.reading.scope import Scope, parse_equation

    real, conjugated = _real_names(reading.matrix), set()
    for text in texts:
        with suppress(InputError):
            for zero in parse_equation(text, Scope(names_of(reading.matrix), complex=real)):
                conjugated |= {it.name for it in zero.variables if it.is_conjugate}
    return conjugated & real


def _caveats(reading: Reading, request: Request, orthogonal: bool) -> list[str]:
    """A warning for each other reading that would reverse the verdict."""
    caveats = []
    if orthogonal and reading.options.real is None and (names := _moduli(reading, request)):
        with suppress(InputError), in_a_hurry():
            if not request.passes(reading.again(_as_complex(reading, names))):
                meaning = f"for complex {', '.join(sorted(names))} (--real)"
                caveats.append(f"{_DEPENDS} not orthogonal {meaning}.")
    for options, meaning in _other_readings(reading):
        # A value for a real symbol cannot spoil an identity; only an imaginary one can.
        if orthogonal and options.imaginary == reading.options.imaginary:
            continue
        with suppress(InputError):
            if request.passes(reading.again(options)) != orthogonal:
                verdict = "not orthogonal" if orthogonal else "orthogonal"
                caveats.append(f"{_DEPENDS} {verdict} {meaning}.")
    return caveats


def _reach_needed(matrix: Matrix, report: Report) -> Reach:
    """What kind of tie among its symbols could make a failing matrix pass."""
    if report.holds_given:
        return Reach.NORMS
    repair = report.repair
    if (
        repair
        and len(repair.cells) == 1
        and matrix.with_signs(repair.matrix.signs) == repair.matrix
    ):
        return Reach.SIGNS
    return Reach.VALUES


def judge(reading: Reading, request: Request) -> Case:
    """Check one matrix, under the equations of the request and those written beside it."""
    needs_numbers = request.given or reading.given or request.tolerance is not None
    if needs_numbers and not request.as_table and has_integer_names(reading.matrix):
        if reading.options.zero == "symbol":
            raise InputError(
                "with equations or a tolerance, integers are numbers: drop --zero symbol"
            )
        reading = reading.again(replace(reading.options, numbers=True))
    try:
        report = request.answer(reading)
    except ContradictionError as error:
        reading = _with_complex_symbols(reading, request, error)
        report = request.answer(reading)
    if reading.faults:  # The matrix holds the sound terms alone, so its yes is not the product's.
        report = replace(report, orthogonal=False, special=False, holds_given=None)
    if not (report.orthogonal or request.given):
        reading.refuse_a_no(_reach_needed(reading.matrix, report))
    caveats = [] if request.as_table else _caveats(reading, request, report.orthogonal)
    return Case(reading, request, report, caveats)


def _bearing_on(matrix: Matrix, texts: list[str]) -> dict[str, tuple[Expression, ...]]:
    """The equations that speak of a matrix's symbols, or of none at all, and those tied to them."""
    parsed = {text: parse_given(matrix, text) for text in texts}
    mentioned = {text: {name for it in parsed[text] for name in it.names} for text in texts}
    names = names_of(matrix)
    for _ in texts:
        names = names.union(*(them for them in mentioned.values() if them & names))
    return {text: parsed[text] for text in texts if mentioned[text] <= names}


def judge_all(found: list[Found], request: Request) -> list[Entry]:
    """Check each matrix. An equation or a tolerance applies to those that it can apply to."""
    texts = [it for it in request.given if isinstance(it, str)]
    unused, entries = set(texts), []
    for line, reading, refusal in ((it.line, it.reading, it.refusal) for it in found):
        if reading is None:
            entries.append(Entry(line, refusal or InputError("it was not read")))
            continue
        equations = _bearing_on(reading.matrix, texts)
        unused -= equations.keys()
        given = tuple(it for parsed in equations.values() for it in parsed)
        is_numbers = is_numeric(reading.matrix) or all(map(str.isdecimal, reading.matrix.names))
        own = replace(request, given=given, tolerance=request.tolerance if is_numbers else None)
        try:
            entries.append(Entry(line, judge(reading, own)))
        except InputError as error:
            entries.append(Entry(line, error))
    if unused and all(it.reading for it in found):
        raise InputError(f"no matrix has a symbol of the given equation {min(unused)[:60]}")
    return entries


def verdict_on_all(survey: list[Entry]) -> bool:
    """No if any matrix fails. Otherwise yes, but only if every one has a verdict."""
    if any(isinstance(case, Case) and not case.report.orthogonal for _, case in survey):
        return False
    open_ones = [
        (k, entry) for k, entry in enumerate(survey) if not isinstance(entry.outcome, Case)
    ]
    if open_ones:
        number, (line, error) = open_ones[0]
        raise InputError(
            f"no verdict on {len(open_ones)} of {len(survey)} matrices; "
            f"the first is matrix {number}, at line {line}: {error}"
        )
    return True

"""The one reader of matrices and states. Each stage has a module or a package of its own:

opening -> containers -> text -> sites -> cutting, definitions -> meaning -> account

`stages` declares the values that pass between them, and `finding` runs all up to `meaning`.
"""

import os
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Literal, TypedDict, Unpack

from drsp_alg.errors import InputError, UndecidedError
from drsp_alg.matrices.expression import Expression
from drsp_alg.matrices.matrix import Matrix
from drsp_alg.reading.account import nearby, settle
from drsp_alg.reading.containers import text_pages, with_pages
from drsp_alg.reading.declarations import declared_fields, real_as_declared, refuse_blocks
from drsp_alg.reading.definitions import settings_of
from drsp_alg.reading.finding import Finding, cut_matrix, locate, picked
from drsp_alg.reading.meaning.entries import read_entries
from drsp_alg.reading.opening import decode, read_bytes
from drsp_alg.reading.options import ReadOptions
from drsp_alg.reading.sites.matrix_search import Place
from drsp_alg.reading.stages import Candidate, Entries, Grid, Page, Product, Span, quote
from drsp_alg.reading.text.assignments import mentions, spelling
from drsp_alg.reading.text.comments import Language
from drsp_alg.reading.ties import Reach, Said, Tie, find_ties

__all__ = [
    "Found",
    "ReadOptions",
    "Reading",
    "decode",
    "parse",
    "read",
    "read_all",
    "read_file",
    "read_text",
]

_SYMBOLS_TRACED = 256
_BLOCK = re.compile(r"[\w.]+[(\[](?=.*(?:\d:|:\d|:[a-z][,\]]|ix_)).*[)\]]")


@dataclass(frozen=True)
class Reading:
    """A matrix, how it was read, and what is needed to write it back as it came.

    `passed_over` has the stretches of `text` that are neither in it nor applied to it. `ties` has
    what they say of its symbols that could turn a no into a yes.
    """

    summary: str
    options: ReadOptions
    as_table: bool
    entries: Entries = field(repr=False)
    finding: Finding = field(repr=False)
    passed_over: tuple[Span, ...] = field(repr=False)
    ties: tuple[Tie, ...] = field(repr=False)

    @property
    def matrix(self) -> Matrix:
        """The matrix."""
        return self.entries.matrix

    @property
    def given(self) -> tuple[Expression, ...]:
        """What the equations beside the matrix say is zero."""
        return self.entries.given

    @property
    def faults(self) -> tuple[str, ...]:
        """A sentence for each term of a product that is not bilinear."""
        return self.entries.faults

    @property
    def grid(self) -> Grid:
        """Where each entry is written."""
        return self.entries.grid

    @property
    def candidate(self) -> Candidate:
        """The cells and the definitions that it was read from."""
        return self.finding.candidate

    @property
    def text(self) -> str:
        """The whole input; a sheet as tab-separated lines; nothing for an array."""
        return self.finding.place.document.source.original

    @property
    def line(self) -> int:
        """The line on which the matrix starts, counted from 1."""
        return self.finding.place.site.extent.line

    def refuse_faults(self) -> None:
        """Refuse a product with a term that the matrix cannot show."""
        if self.faults:
            raise InputError(self.faults[0])

    def refuse_a_no(self, reach: Reach) -> None:
        """Refuse to fail the matrix, if it takes a tie of this `reach` to make it pass."""
        for tie in self.ties:
            if tie.reach >= reach:
                raise UndecidedError(
                    f"the matrix fails if its symbols are free, but {tie.what} may tie them, and "
                    "could not be applied: write the values out beside the matrix, or state "
                    "what they satisfy with --given"
                )

    def again(self, options: ReadOptions) -> "Reading":
        """The same cells, with their letters and numbers taken as `options` say."""
        return _interpret(self.finding, options, as_table=self.as_table)

    def edited(self, text: str) -> "Reading":
        """The matrix at the same place in an edited copy of the text."""
        is_sheet = self.candidate.notation == "a workbook"
        options = replace(self.options, pick=None) if is_sheet else self.options
        return read_text(text, options, as_table=self.as_table)


@dataclass(frozen=True)
class Found:
    """One of the matrices in a file: its reading, or else why it was not read."""

    line: int
    reading: Reading | None = None
    refusal: InputError | None = None


class _Choices(TypedDict, total=False):
    zero: Literal["symbol", "number"]
    numbers: bool
    header: bool
    labels: bool
    shape: tuple[int, int]
    real: tuple[str, ...]
    imaginary: str
    pick: int


def _refuse_too_little(finding: Finding, matrix: Matrix) -> None:
    """One vector, or some of the formulas of a product, would pass whatever the rest may be."""
    rows, columns = matrix.shape
    if isinstance(finding.candidate.body, Product) and rows < columns:
        raise finding.place.site.extent.fault(
            f"there are {rows} formulas for {columns} components: "
            "one is missing, or is no sum of products"
        )
    if _BLOCK.fullmatch(name := finding.place.site.name):
        raise finding.place.site.extent.fault(
            f"this is only the block {quote(name)} of a matrix: write the whole matrix out, or "
            "give the block's --shape to judge it alone"
        )
    values = matrix.expressions or ()
    if 1 in matrix.shape and any(value.names and not value.variable for value in values):
        raise finding.place.site.extent.fault(
            "this is a single row or column of formulas, and no product that could be read as a "
            "matrix: if it is meant as it stands, give its --shape"
        )


def _unread_parts(finding: Finding) -> Iterator[Tie]:
    """A term that stands for a call such as dot(u, v) may only seem not to be bilinear."""
    written = mentions(" ".join(part.text for part in finding.place.site.parts))
    for name, value, _ in finding.candidate.definitions:
        if spelling(name.text) in written and re.search(r"[A-Za-z]{3}\w*\(.*\w|@", value.text):
            yield Tie(str(Said(name.text, value.text, name.line)), Reach.SIGNS)


def _interpret(finding: Finding, options: ReadOptions, *, as_table: bool) -> Reading:
    entries = read_entries(finding.candidate, options, as_table=as_table)
    matrix, (site, document, _) = entries.matrix, finding.place
    if options.shape is None:
        _refuse_too_little(finding, matrix)
    symbols = [name for value in matrix.expressions or () for name in value.names]
    names = list(dict.fromkeys(symbols)) if matrix.expressions else matrix.names
    account = settle(document, site, entries.used, names)
    ties = tuple(_unread_parts(finding)) if entries.faults else ()
    if not (as_table or entries.columns) and len(names) <= _SYMBOLS_TRACED:
        settings = list(settings_of(document, site, names))
        angles = {name for value in matrix.expressions or () for name in value.angles}
        passed = "\n".join([nearby(site, account.passed_over), *finding.notes])
        ties = tuple(find_ties([*settings, *account.said], names, angles, passed))
        beside = nearby(site, [*account.passed_over, *(cell.span for cell in entries.used)])
        refuse_blocks(names, settings, beside)
        # Among several matrices, it is unclear which of them the words are about.
        is_alone = sum(not it.minor for it in finding.place.sites) <= 1
        fields = declared_fields(names, settings, beside if is_alone else "")
        if options.real is None and (real := real_as_declared(matrix, *fields)) is not None:
            return _interpret(finding, replace(options, real=real), as_table=as_table)
    notes = "; ".join([*entries.notes, *finding.notes, *account.notes])
    summary = f"Read {matrix.shape[0]} x {matrix.shape[1]} from {site.notation}: {notes}."
    return Reading(summary, options, as_table, entries, finding, account.passed_over, ties)


def _is_a_gate(finding: Finding) -> bool:
    """In an array, a program, or among other matrices, [[0, 1], [1, 0]] is no table of a group."""
    body, (_, document, sites) = finding.candidate.body, finding.place
    is_of_bits = isinstance(body, Grid) and {*body.texts[:4]} <= {"", "0", "1", "0.0", "1.0"}
    is_program = document.language is Language.SCRIPT and len(document.statements) > 3
    is_one_of_several = sum(not site.minor for site in sites) > 1
    return is_of_bits and (not document.source.text or is_program or is_one_of_several)


def _read_place(place: Place, options: ReadOptions, *, as_table: bool) -> Reading:
    finding = cut_matrix(place, options, as_table=as_table)
    if options.zero is None and not as_table and _is_a_gate(finding):
        options = replace(options, zero="number")
    return _interpret(finding, options, as_table=as_table)


def _with_directive(options: ReadOptions, pages: list[Page]) -> ReadOptions:
    return options.with_directive(pages[0].source.original) if pages else options


def _read_pages(pages: list[Page], options: ReadOptions, *, as_table: bool) -> Reading:
    options = _with_directive(options, pages)
    return _read_place(picked(locate(pages, options), options.pick), options, as_table=as_table)


def read_text(text: str, options: ReadOptions, *, as_table: bool = False) -> Reading:
    """Read the one matrix in `text`. A multiplication table is never expected to hold zeros."""
    return _read_pages(text_pages(text), options, as_table=as_table)


def read_file(
    path: str | os.PathLike[str], options: ReadOptions, *, as_table: bool = False
) -> Reading:
    """Read the one matrix in a file, or in standard input for ``-``."""
    return with_pages(
        read_bytes(path),
        options.encoding,
        lambda pages: _read_pages(pages, options, as_table=as_table),
    )


def read_all(
    path: str | os.PathLike[str], options: ReadOptions, *, as_table: bool = False
) -> list[Found]:
    """Every matrix in a file, in the order in which `pick` counts them."""

    def read_each(pages: list[Page]) -> list[Found]:
        settled = _with_directive(options, pages)
        found = []
        for pick, place in enumerate(locate(pages, settled)):
            line = place.site.extent.line
            try:
                reading = _read_place(place, replace(settled, pick=pick), as_table=as_table)
                found.append(Found(line, reading))
            except InputError as refusal:
                found.append(Found(line, refusal=refusal))
        return found

    return with_pages(read_bytes(path), options.encoding, read_each)


def _bare_matrix(reading: Reading) -> Matrix:
    """A matrix carries neither the faults of a product nor the constraints beside it."""
    reading.refuse_faults()
    if reading.given:
        cause = "the matrix is read without the equations beside it: give them to check as given="
        warnings.warn(cause, stacklevel=3)
    elif tie := next((it for it in reading.ties if it.reach > Reach.NORMS), None):
        warnings.warn(f"the symbols are read as free, without {tie.what}", stacklevel=3)
    return reading.matrix


def parse(text: str, **choices: Unpack[_Choices]) -> Matrix:
    """The matrix in `text`, in any notation of docs/reading.md.

    The keywords are the command line's flags, and settle what would otherwise be inferred:
    `zero`, `numbers`, `header`, `labels`, `shape`, `real`, `imaginary` and `pick`.

    >>> parse("[a b; -b a]").entries()
    [['a', 'b'], ['-b', 'a']]
    >>> parse("A = [a b; -b a]; B = [c d; d -c]", pick=1).entries()
    [['c', 'd'], ['d', '-c']]
    """
    return _bare_matrix(read_text(text, ReadOptions(**choices)))


def read(
    path: str | os.PathLike[str], *, encoding: str | None = None, **choices: Unpack[_Choices]
) -> Matrix:
    """The matrix in a file. The keywords are those of `parse`, and `encoding`."""
    return _bare_matrix(read_file(path, ReadOptions(encoding=encoding, **choices)))

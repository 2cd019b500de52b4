"""Formulas whose symbols the caller declares: given equations, and the parts of a protocol."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

from drsp_alg.errors import InputError
from drsp_alg.matrices.expression import IMAGINARY_UNIT, PI, Expression
from drsp_alg.matrices.matrix import Matrix
from drsp_alg.matrices.names import key
from drsp_alg.reading.finding import find_matrix
from drsp_alg.reading.meaning.amplitudes import state_tokens
from drsp_alg.reading.meaning.basis import read_basis
from drsp_alg.reading.meaning.context import Context
from drsp_alg.reading.meaning.dialect import Dialect, Style
from drsp_alg.reading.meaning.distinct import read_table
from drsp_alg.reading.meaning.evaluation import Exact
from drsp_alg.reading.meaning.grammar import Node, Rule
from drsp_alg.reading.meaning.kets import Digits, contributions
from drsp_alg.reading.meaning.letters import PI_KEYS, UNIT_LETTERS, Letters, Spellings
from drsp_alg.reading.meaning.lexicon import Kind
from drsp_alg.reading.meaning.tokens import Token
from drsp_alg.reading.options import ReadOptions
from drsp_alg.reading.stages import Grid, Kets

MAX_CHARACTERS = 2**20


@dataclass(frozen=True)
class Scope:
    """The symbols that a text may use. It may spell them in any way; `names` are ours.

    A symbol is real unless it is in `complex`. A name that is not declared is a new real symbol,
    but for pi and, unless `imaginary` is None, the letters i, j and I.
    """

    names: Collection[str] = ()
    complex: Collection[str] = ()
    imaginary: str | None = "i"

    @classmethod
    def of(cls, matrix: Matrix) -> "Scope":
        """The symbols of a matrix, each real or complex as it is there."""
        values = matrix.values()
        variables = {variable for value in values for variable in value.variables}
        names = {name for value in values for name in value.names}
        return cls(names, {variable.name for variable in variables if variable.is_complex})

    def spellings(self) -> dict[str, str]:
        """Each declared name under its key."""
        return {key(name): name for name in (*self.complex, *self.names)}

    def arithmetic(self) -> Exact:
        """What works out trees in this scope."""
        spellings = self.spellings()
        constants = dict.fromkeys(PI_KEYS, PI)
        constants |= dict.fromkeys(UNIT_LETTERS if self.imaginary else (), IMAGINARY_UNIT)
        constants = {name: value for name, value in constants.items() if name not in spellings}
        return Exact(Letters(constants, set(map(key, self.complex)), Spellings(spellings)))


def _sides(text: str, scope: Scope) -> list[Node]:
    """The tree of each side of the signs of equality in `text`."""
    tokens = _tokens(text)
    cuts = [place for place, token in enumerate(tokens) if token.kind is Kind.EQUALS]
    sides = [tokens[start + 1 : end] for start, end in pairwise([-1, *cuts, len(tokens)])]
    context = Context(Dialect.of(sides, Style.of("\\" in text), scope.spellings()))
    return [context.tree(side, text) for side in sides]


def _tokens(text: str) -> list[Token]:
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"a formula is past the limit of {MAX_CHARACTERS} characters")
    return state_tokens(text)


def parse_expression(text: str, scope: Scope) -> Expression:
    """The exact value of a formula.

    >>> parse_expression("|z|^2 - z z^*", Scope(complex=["z"])) == Expression()
    True
    """
    first, *others = _sides(text, scope)
    if others:
        raise InputError("it is an equation, where a value is needed")
    return scope.arithmetic().value(first)


def parse_equation(text: str, scope: Scope) -> tuple[Expression, ...]:
    """The differences that an equation, or a chain such as ``a = b = 1``, says are zero."""
    sides = _sides(text, scope)
    if len(sides) < 2:
        raise InputError("an equation needs an =, as in a^2 + b^2 = 1")
    return tuple(left - right for left, right in pairwise(map(scope.arithmetic().value, sides)))


def _listed(tree: Node, arithmetic: Exact, dimension: int) -> dict[Digits, Expression]:
    """The amplitudes of ``[a, b]``, with any factor beside the list."""
    sign, core = tree.unsigned()
    lists = [it for it in core.factors() if it.bare().rule is Rule.GROUP]
    if len(lists) != 1:
        raise InputError("a state must be a sum of kets, such as a|0> + b|1>, or a list, [a, b]")
    items = lists[0].bare().parts
    particles = next(count for count in range(1, len(items) + 1) if dimension**count >= len(items))
    if dimension**particles != len(items):
        raise InputError(f"a list must have a power of {dimension} amplitudes, got {len(items)}")
    factor = arithmetic.product(it for it in core.factors() if it is not lists[0])
    factor = factor if sign > 0 else -factor
    values = (arithmetic.times(factor, arithmetic.value(item)) for item in items)
    return dict(zip(product(range(dimension), repeat=particles), values, strict=True))


def parse_kets(
    text: str, scope: Scope, dimension: int = 2, on: Sequence[str] = ()
) -> dict[Digits, Expression]:
    """The amplitudes of a state that are not zero, by the digits of their kets as written.

    Kets with subscripts are put in the order of the particles `on`, if those are given.

    >>> list(parse_kets("|psi> = a|1>_B|0>_A + b|22>", Scope(), 3, on=["A", "B"]))
    [(0, 1), (2, 2)]
    """
    *names, tree = _sides(text, scope)
    if len(names) > 1 or any(name.bare().rule is Rule.SUM for name in names):
        raise InputError("it is a chain of equations: give the state once")
    arithmetic = scope.arithmetic()
    if tree.has_ket:
        found = contributions(tree, arithmetic, dimension, on)
        amplitudes = {digits: arithmetic.sum(terms) for digits, terms in found.items()}
    else:
        amplitudes = _listed(tree, arithmetic, dimension)
    return {digits: value for digits, value in amplitudes.items() if value}


def parse_rows(text: str, scope: Scope) -> list[list[Expression]]:
    """The rows of a matrix in any notation, with the factor beside it applied.

    >>> [[str(entry.rational) for entry in row] for row in parse_rows("[1 1; 1 -1]/2", Scope())]
    [['1/2', '1/2'], ['1/2', '-1/2']]
    """
    candidate, _ = find_matrix(text, ReadOptions(header=False, labels=False))
    body, known = candidate.body, scope.spellings()
    if isinstance(body, Kets):
        table, _ = read_basis(body, candidate, known, keep_factor=True)
    elif isinstance(body, Grid):
        table, _ = read_table(body, candidate, known)
    else:
        raise InputError("a matrix is needed here, and this is a product written as formulas")
    arithmetic = scope.arithmetic()
    factor = parse_expression(candidate.factor or "1", scope)
    values = [arithmetic.times(factor, value) for value in table.values(arithmetic)]
    return [[values[code] for code in row] for row in table.grid.codes.tolist()]

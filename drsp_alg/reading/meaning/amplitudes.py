"""From a candidate to a state: of numbers in floating point, or of symbols exactly."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from drsp_alg.errors import InputError
from drsp_alg.matrices.names import LETTERS
from drsp_alg.matrices.state import State
from drsp_alg.reading.meaning.context import Context
from drsp_alg.reading.meaning.dialect import Style
from drsp_alg.reading.meaning.evaluation import (
    FLOATING_CONSTANTS,
    Arithmetic,
    Exact,
    Floating,
    Value,
)
from drsp_alg.reading.meaning.grammar import Node, Rule
from drsp_alg.reading.meaning.kets import contributions
from drsp_alg.reading.meaning.letters import PI_KEYS, UNIT_LETTERS, Letters, Usage, listing
from drsp_alg.reading.meaning.lexicon import Kind
from drsp_alg.reading.meaning.tokens import Token, scan
from drsp_alg.reading.stages import Amplitudes, Candidate, Cell, Kets

_SYMBOL_WORDS = {*LETTERS.values(), *PI_KEYS, *UNIT_LETTERS}
_NAMED = Rule.NAME, Rule.DEFINED
_CONTINUES = Kind.SIGN, Kind.STAR, Kind.TIMES, Kind.OVER, Kind.CLOSE


def state_tokens(text: str) -> list[Token]:
    """The tokens of an amplitude or a sum of kets, without the punctuation after it."""
    tokens = scan(text)
    for ket, after in pairwise(tokens) if "\n" in text else ():
        is_new_line = ket.kind is Kind.KET and "\n" in text[ket.end : after.start]
        if is_new_line and after.kind not in _CONTINUES:
            raise InputError("a line that follows a ket must begin with +, - or *")
    return tokens[:-1] if len(tokens) > 1 and tokens[-1].text in (".", ",", ";") else tokens


@dataclass
class _Formulas:
    """The texts of one state as trees. `places` has the first amplitude that each text is."""

    places: dict[str, int | None]
    context: Context
    trees: dict[str, Node]

    @classmethod
    def read(cls, places: dict[str, int | None], candidate: Candidate, style: Style) -> "_Formulas":
        tokens = {text: state_tokens(text) for text in places}
        formulas = cls(places, Context.of(tokens.values(), style, candidate.definitions), {})
        for text in places:
            with formulas.blaming(text):
                formulas.trees[text] = formulas.context.tree(tokens[text], text)
        return formulas

    @contextmanager
    def blaming(self, text: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            if (place := self.places[text]) is None:
                raise
            hint = "; write decimals with a point" * ("," in text)
            raise InputError(f"amplitude {place}, {text!r:.40}: {error}{hint}") from None

    def refuse_symbols(self) -> None:
        for text, tree in self.trees.items():
            names = (it for it in tree.walk() if it.rule in _NAMED)
            if symbol := next(filter(_has_symbol, names), None):
                rest = text[symbol.start :].partition("\n")[0][:24]
                cause = f"cannot read {rest!r}; an amplitude must be a number, not a symbol"
                with self.blaming(text):
                    raise InputError(cause)

    def refuse_words(self) -> None:
        """A heading, or a mark for a missing value, is no symbol."""
        for text, tree in self.trees.items():
            words = [it for it in tree.names() if it[1:].isalpha() and it[0].isalpha()]
            words = [it for it in words if it not in _SYMBOL_WORDS] + re.findall(
                r"(?i)\bn/a\b", text
            )
            if words:
                with self.blaming(text):
                    raise InputError(
                        f"{words[0]} is neither a number nor a symbol such as x or alpha"
                    )

    def value(self, text: str, arithmetic: Arithmetic[Value]) -> Value:
        with self.blaming(text):
            return arithmetic.value(self.trees[text])

    def letters(self) -> Letters:
        """The first of i, j and I that does not continue an alphabet is the imaginary unit."""
        usage = Usage.of(self.trees.values())
        units = [
            it for it in UNIT_LETTERS if it in usage.names and not usage.continues_alphabet(it)
        ]
        return Letters.inferred(usage, units[:1], None)


def _has_symbol(node: Node) -> bool:
    return any(name.lower() not in FLOATING_CONSTANTS for name in node.names())


def _formulas(
    places: dict[str, int | None], candidate: Candidate, *, symbols: bool
) -> tuple[_Formulas, Exact | None]:
    """The texts as numbers if they are, and otherwise with the arithmetic of their symbols."""
    try:
        formulas = _Formulas.read(places, candidate, Style.NUMBERS)
        formulas.refuse_symbols()
    except InputError:
        if not symbols:
            raise
        formulas = _Formulas.read(places, candidate, Style.of(candidate.is_latex))
        if not any(map(_has_symbol, formulas.trees.values())):
            raise
        formulas.refuse_words()
        return formulas, Exact(formulas.letters())
    return formulas, None


def _by_bits(tree: Node, arithmetic: Arithmetic[Value]) -> tuple[dict[str, Value], list[str]]:
    found = {"".join(map(str, bits)): it for bits, it in contributions(tree, arithmetic).items()}
    repeated = [label for label, terms in found.items() if len(terms) > 1]
    notes = [f"|{it}> occurs more than once; its coefficients were added." for it in repeated[:1]]
    if Rule.SUBSCRIPTED in {node.rule for node in tree.walk()}:
        notes.append("Whatever the subscripts of the kets, their last digit is qubit 0.")
    return {label: arithmetic.sum(terms) for label, terms in found.items()}, notes


def _sum_of_kets(text: str, candidate: Candidate, *, symbols: bool) -> tuple[State, Context]:
    formulas, exact = _formulas({text: None}, candidate, symbols=symbols)
    if exact:
        expressions, notes = _by_bits(formulas.trees[text], exact)
        return State.from_expressions(expressions).noted(*notes), formulas.context
    numbers, notes = _by_bits(formulas.trees[text], Floating())
    return State.from_kets(numbers).noted(*notes), formulas.context


def _field(place: int, cell: Cell) -> str:
    text = cell.text.strip().strip("\"'").strip()
    if not text:
        raise InputError(f"amplitude {place} is empty; write 0 for a zero")
    if text[0] == "(" and re.fullmatch(r"\([0-9.]+\)", text):
        raise InputError(
            f"amplitude {place} is {text:.40}, which a spreadsheet means as negative: "
            "write it with its sign and no brackets"
        )
    return text


def _literal(text: str) -> complex | None:
    try:
        return complex(text)
    except ValueError:
        return None


def _list(cells: Sequence[Cell], candidate: Candidate, *, symbols: bool) -> tuple[State, Context]:
    texts = [_field(place, cell) for place, cell in enumerate(cells)]
    first: dict[str, int | None] = {candidate.factor or "1": None}
    for place, text in enumerate(texts):
        first.setdefault(text, place)
    numbers = {text: number for text in first if (number := _literal(text)) is not None}
    others = {text: place for text, place in first.items() if text not in numbers}
    formulas, exact = _formulas(others, candidate, symbols=symbols)
    if exact:
        if plain := next((it for it in texts if numbers.get(it)), None):
            symbol = next(text for text, tree in formulas.trees.items() if _has_symbol(tree))
            with formulas.blaming(symbol):
                raise InputError(
                    f"it is not a number, as {plain:.24} is; to mix the two, write kets"
                )
        formulas = _Formulas.read(first, candidate, formulas.context.dialect.style)
        exact = Exact(formulas.letters())
        values = {text: formulas.value(text, exact) for text in first}
        scale = values[candidate.factor or "1"]
        return State.from_expressions([scale * values[it] for it in texts]), formulas.context
    numbers |= {text: formulas.value(text, Floating()) for text in others}
    amplitudes = [numbers[text] for text in texts]
    if candidate.factor:
        amplitudes = [numbers[candidate.factor] * amplitude for amplitude in amplitudes]
    return State.from_vector(amplitudes), formulas.context


def _symbol_notes(state: State) -> list[str]:
    variables = {it for value in (state.exact or {}).values() for it in value.variables}
    names = {variable.name for variable in variables if variable.is_complex}
    return [f"A conjugate appears, so the state has {listing(names, 'complex symbol')}."] * bool(
        names
    )


def read_amplitudes(candidate: Candidate, *, symbols: bool = False) -> tuple[State, list[Cell]]:
    """The state, not yet normalised, and the values of the definitions that it speaks of.

    Amplitudes with symbols are refused unless `symbols` is set.
    """
    body = candidate.body
    if isinstance(body, np.ndarray):
        return State.from_vector(body), []
    if isinstance(body, Kets):
        state, context = _sum_of_kets(body.vectors[0].value.text, candidate, symbols=symbols)
    else:
        assert isinstance(body, Amplitudes)
        state, context = _list(body.cells, candidate, symbols=symbols)
    notes = [f"The reader {note}." for note in context.notes() if note.startswith("applied")]
    notes += [f"{note}." for note in context.notes() if not note.startswith("applied")]
    return state.noted(*notes, *_symbol_notes(state)), context.used

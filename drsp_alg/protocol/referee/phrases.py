"""Formulas, points and recoveries in words, as plain text or as LaTeX."""

from collections.abc import Collection, Iterable, Mapping
from functools import cache
from textwrap import shorten

from drsp_alg.matrices.expression import ONE, Expression
from drsp_alg.matrices.spelling import Speller, imaginary_letter
from drsp_alg.protocol.referee.protocol_parts import Digits, Gate, Protocol, Recovery
from drsp_alg.protocol.referee.recovering.obstacles import Obstacle

_LONGEST_FORMULA = 160
_LARGEST_GRID = 8
_QUBIT_LETTERS = {(0, 0): "I", (1, 0): "X", (1, 1): "Y", (0, 1): "Z"}
_POINTS_SHOWN = 3


def label(digits: Digits) -> str:
    """What stands inside a ket."""
    return ("," if max(digits, default=0) > 9 else "").join(map(str, digits))


def ket_text(digits: Digits) -> str:
    """A basis state as a ket."""
    return f"|{label(digits)}>"


def outcome_text(outcomes: Mapping[str, int], names: Iterable[str]) -> str:
    """Outcomes with their names, such as ``m = 1, n = 0``."""
    return ", ".join(f"{name} = {outcomes[name]}" for name in names if name in outcomes)


class Phrases:
    """Spells the values of one protocol."""

    def __init__(self, protocol: Protocol, *, latex: bool = False) -> None:
        self.protocol, self.latex = protocol, latex
        self._speller = Speller(imaginary_letter(protocol.symbols.values()), latex=latex)
        self.formula = cache(self._speller.spell)
        self.recovery = cache(self._recovery)

    def brief(self, value: Expression) -> str:
        """A formula, cut short if it is long."""
        return shorten(self.formula(value), _LONGEST_FORMULA, placeholder=" ...")

    def obstacle(self, obstacle: Obstacle) -> str:
        """The reason, and the first of its points."""
        points = [self._point(probe.values, obstacle.names) for probe in obstacle.probes]
        shown = [*points[:_POINTS_SHOWN], *["..."] * (len(points) > _POINTS_SHOWN)]
        return f"{obstacle.reason} (at {'; at '.join(shown)})" if any(points) else obstacle.reason

    def _point(self, values: Mapping[str, complex], names: Collection[str]) -> str:
        return ", ".join(
            f"{it}={self._number(values[it])}" for it in self.protocol.symbols if it in names
        )

    def _number(self, value: complex) -> str:
        imaginary = f"{value.imag:+.8g}*{self._speller.unit}" if value.imag else ""
        return f"{value.real:.8g}{imaginary}"

    def _recovery(self, recovery: Recovery) -> str:
        """A Pauli string where it is one, and else a matrix; in a form that a table may use."""
        if recovery.powers is None:
            if [gate.on for gate in recovery.operation] == [recovery.on]:
                return self._gate(recovery.operation[0])
            return ", then ".join(self._placed(gate) for gate in recovery.operation)
        tensor = r" \otimes " if self.latex else " ⊗ "
        if any(self.protocol.levels[particle] > 2 for particle in recovery.on):
            return tensor.join(map(self._weyl, recovery.powers))
        return (tensor if self.latex else "").join(map(_QUBIT_LETTERS.__getitem__, recovery.powers))

    def _weyl(self, powers: tuple[int, int]) -> str:
        form = "{}^{{{}}}" if self.latex else "{}^{}"
        pairs = zip("XZ", powers, strict=True)
        return " ".join(form.format(it, k) if k > 1 else it for it, k in pairs if k) or "I"

    def _placed(self, gate: Gate) -> str:
        order = list(self.protocol.levels)
        if self.latex:
            return f"({self._gate(gate)})_{{{','.join(str(order.index(it)) for it in gate.on)}}}"
        return f"{self._gate(gate)} on {', '.join(gate.on)}"

    def _gate(self, gate: Gate) -> str:
        order = self.protocol.order(gate.on)
        if order > _LARGEST_GRID:
            return self._outer_products(gate, is_whole=len(gate.columns) == order)
        states, zero = self.protocol.states(gate.on), Expression.number(0)
        columns = [gate.columns.get(state, {state: ONE}) for state in states]
        rows = [[self.formula(column.get(state, zero)) for column in columns] for state in states]
        if self.latex:
            return r"\begin{pmatrix} " + r" \\ ".join(map(" & ".join, rows)) + r" \end{pmatrix}"
        return "[" + ", ".join(f"[{', '.join(row)}]" for row in rows) + "]"

    def _outer_products(self, gate: Gate, *, is_whole: bool) -> str:
        form = r"|{}\rangle\langle {}|" if self.latex else "|{}><{}|"
        terms = []
        for source, column in gate.columns.items():
            for image, entry in column.items():
                number = f"({self.formula(entry)})" + "*" * (not self.latex)
                sign = {ONE: " + ", -ONE: " - "}.get(entry, " + " + number)
                terms.append(sign + form.format(label(image), label(source)))
        rest = r" + \cdots" if self.latex else ", and the other basis states unchanged"
        return "".join(terms).removeprefix(" + ").strip() + rest * (not is_whole)

"""Mending one or two cells of a multiplication table.

A table is a formula when it has no zero, and any two cells with one symbol are opposite corners
of a block ``x y / y x`` with an odd number of minus signs. So each fault lies in at most four
cells, and a repair must change one of them.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

import numpy as np

from drsp_alg.errors import InternalError
from drsp_alg.matrices.matrix import ZERO, IntArray, Matrix, SignArray
from drsp_alg.matrices.orthogonality import is_formula
from drsp_alg.signing.repair.trials import Findings, Mending

Place = tuple[int, int]


class _Table:
    """A table that is changed in place. Symbols past its names are new ones."""

    def __init__(self, table: Matrix) -> None:
        self.original = table
        self.symbols: IntArray = table.symbols.copy()
        self.signs: SignArray = table.signs.copy()
        self.found = Findings()
        self.recent: list[int] = []
        """The columns in which a fault was seen. The next one is likely to show there too."""

    def _fault_of(self, c: int) -> list[Place]:
        """The cells of one fault between a cell of column c and any other."""
        symbols, signs = self.symbols, self.signs
        rows, columns = np.arange(len(symbols))[:, None], np.arange(symbols.shape[1])
        if symbols[:, c].min() == ZERO:
            return [(int(symbols[:, c].argmin()), c)]
        row_of = np.full(len(self.original.names) + 3, -1)
        row_of[symbols[:, c]] = rows[:, 0]
        s = row_of[symbols]  # where column c holds the symbol of each cell
        is_block = (s != rows) & (symbols[s, columns] == symbols[:, [c]])
        is_odd = signs * signs[s, columns] * signs[:, [c]] * signs[s, c] < 0
        faulty = (s >= 0) & ~(is_block & is_odd)
        faulty[:, c] = s[:, c] != rows[:, 0]
        if not faulty.any():
            return []
        r, d = divmod(int(faulty.argmax()), symbols.shape[1])
        return sorted({(r, c), (r, d), (int(s[r, d]), c), (int(s[r, d]), d)})

    def fault(self) -> list[Place] | None:
        """The cells of one fault; none if the table is a formula; None if we cannot go on."""
        for c in dict.fromkeys([*self.recent, *range(self.symbols.shape[1])]):
            if cells := self._fault_of(c):
                self.recent = [c, *self.recent[:2]]
                return cells if self.found.can_afford(4 * self.symbols.size) else None
        return []

    def _new_symbol(self) -> int:
        return max(len(self.original.names), int(self.symbols.max()) + 1)

    def _last_symbol(self, row: int, column: int) -> int:
        """The only symbol that can stand at a cell: the corner of a block, or one of its own."""
        symbols = self.symbols
        place = {symbol: d for d, symbol in enumerate(symbols[row].tolist()) if d != column}
        for s, symbol in enumerate(symbols[:, column].tolist()):
            if s != row and symbol in place:
                return int(symbols[s, place[symbol]])
        return self._new_symbol()

    def _values(self, place: Place, *, is_last: bool) -> Iterator[tuple[int, int]]:
        """The symbols and signs to try. The sign of a new symbol is free, so it is +."""
        new, old = self._new_symbol(), (self.symbols[place], self.signs[place])
        others = np.delete(self.symbols, place[0] * self.symbols.shape[1] + place[1])
        for symbol in (
            [self._last_symbol(*place)] if is_last else [*np.unique(others).tolist(), new]
        ):
            for sign in (1,) if symbol == new else (1, -1):
                if symbol != ZERO and (symbol, sign) != old:
                    yield symbol, sign

    def search(self, changes: int, changed: list[Place], settled: set[Place]) -> None:
        """Record each way to finish with this many more changes, none to a `settled` cell."""
        fault = self.fault()
        if fault == [] and not changes:
            self.found.mendings.append(Mending(tuple(sorted(changed)), self._mended()))
        for place in fault if fault and changes else []:
            if place in settled:
                continue
            settled = settled | {place}
            old = self.symbols[place], self.signs[place]
            for value in list(self._values(place, is_last=changes == 1)):
                if self.found.complete:
                    self.symbols[place], self.signs[place] = value
                    self.search(changes - 1, [*changed, place], settled)
                    self.symbols[place], self.signs[place] = old

    def _mended(self) -> Matrix:
        if not is_formula(self.symbols, self.signs):
            raise InternalError("a repair failed its re-check")
        names = self.original.names
        stem = "" if all(name.isdecimal() for name in names) else "z"
        unused = (name for k in count(1) if (name := f"{stem}{k}") not in names)
        names += tuple(next(unused) for _ in range(len(names), self._new_symbol()))
        return replace(self.original, symbols=self.symbols, signs=self.signs, names=names)


def mend_table(table: Matrix, changes: int) -> Findings:
    """The repairs of exactly one or two cells, given that fewer will not do."""
    state = _Table(table)
    state.search(changes, [], set())
    return state.found

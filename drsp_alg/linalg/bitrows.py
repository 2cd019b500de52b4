"""The one elimination over GF(2) that does without galois, whose import takes a second.

An equation is an integer. Bit 0 is its constant, and bit k + 1 says whether unknown k is in it.
"""

from collections.abc import Iterable


class Echelon:
    """Equations added one at a time, each reduced by the earlier ones.

    >>> system = Echelon([0b111, 0b101])  # x0 + x1 = 1 and x1 = 1
    >>> bin(system.solution()), system.add(0b011)  # then x0 = 1 contradicts them both
    ('0b10', [0, 1, 2])
    """

    def __init__(self, equations: Iterable[int] = ()) -> None:
        self.conflict: list[int] | None = None
        self._count = 0
        self._kept: list[int] = []
        self._pivots: dict[int, tuple[int, int]] = {}
        for equation in equations:
            if self.add(equation):
                break

    def add(self, equation: int) -> list[int] | None:
        """Take one more equation. If it contradicts, return those whose sum reads 0 = 1.

        Equations are numbered as they come. The first such list is also kept as `conflict`.
        """
        number, sources = self._count, 0
        self._count += 1
        while pivot := self._pivots.get(equation.bit_length()):
            equation ^= pivot[0]
            sources ^= pivot[1]
        if equation == 1:
            earlier = [kept for bit, kept in enumerate(self._kept) if sources >> bit & 1]
            self.conflict = self.conflict or [*earlier, number]
            return [*earlier, number]
        if equation:
            self._pivots[equation.bit_length()] = equation, sources | 1 << len(self._kept)
            self._kept.append(number)
        return None

    def _completed(self, values: int) -> int:
        """Give each pivot's unknown its value. Bit 0 of `values` stands for the constant."""
        for length in sorted(self._pivots):
            parity = (self._pivots[length][0] & values).bit_count() % 2
            values |= parity << (length - 1)
        return values >> 1

    def solution(self) -> int:
        """The solution with every free unknown zero; bit k is unknown k. Mind `conflict` first."""
        return self._completed(1)

    def null_space(self, unknowns: int) -> list[int]:
        """A basis of the differences between solutions, in the same form."""
        free = [k for k in range(unknowns) if k + 2 not in self._pivots]
        return [self._completed(2 << k) for k in free]

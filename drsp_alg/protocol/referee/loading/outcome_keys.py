"""Which outcomes a row of the author's table means: by their numbers, or by the kets' names."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence

from drsp_alg.errors import InputError
from drsp_alg.matrices.names import key as one_spelling
from drsp_alg.protocol.referee.branches import Route
from drsp_alg.protocol.referee.error_places import quoted, unknown
from drsp_alg.protocol.referee.protocol_parts import Digits, Step, Target

DASHES = r"[-–—]+"
_DECORATION = re.compile(r"\\(?:text[a-z]*|math[a-z]+|emph|left|right)(?![A-Za-z])|\\[()]|[${}]")
_KET = re.compile(r"(?:\||\\l?vert)([^|>⟩]*?) *(?:\\rangle|[>⟩])(?:_[\w']+(?:,[\w']+)*)?")
_KET_MACRO = re.compile(r"\\ket *\{((?:[^{}]|\{[^{}]*\})*)\}")
_WORD = re.compile(r"(?:([^\W\d]\w*) *= *)?(\|[^|>]*>|[0-9]{1,9}+)")
_WORDS = re.compile(rf"[(\[]?(?:{_WORD.pattern}|{DASHES}|[ ,;⊗]|\\otimes)*+[)\]]?")
_NEAREST_AMONG = 4096


def plain(cell: str) -> str:
    """A cell without its fonts, dollars and braces."""
    return _DECORATION.sub("", _KET_MACRO.sub(r"|\1>", cell)).strip()


def ket_name(written: object) -> str:
    r"""The name of a basis vector that is one ket, or is written ``|name> = ...``; else "".

    >>> ket_name(r"|\mu_{1}\rangle_A = a|0> + b|1>"), ket_name("|+>"), ket_name("|0> + |1>")
    ('mu1', '+', '')
    """
    ket = _KET.fullmatch(plain(str(written).partition("=")[0]))
    return _name(ket[1]) if ket else ""


def _name(inside: str) -> str:
    text = unicodedata.normalize("NFKC", inside).replace("−", "-")
    letters = re.sub(r"\\?[A-Za-z]+|[^\W\d_]", lambda word: one_spelling(word[0]), text)
    return re.sub(r"[\s_^{}()]", "", letters)


class OutcomeKeys:
    """The keys that one target's table can have, and the ways in which they are written."""

    def __init__(
        self,
        target: Target,
        routes: Sequence[Route],
        steps: Sequence[Step],
        holder: Mapping[str, str],
    ) -> None:
        self.names, self.receiver = target.keyed_by, holder[target.state.on[0]]
        self._keys: dict[Digits, tuple[str, ...]] = {}
        for route in routes:
            names = tuple(name for name in self.names if name in route.outcomes)
            if self._keys.setdefault(target.key(route.outcomes), names) != names:
                raise InputError(
                    f"{target.place}.recovery: two branches would share one key, as they measure "
                    "different outcomes; give the steps that stand for each other one outcome name"
                )
        self._layouts = list(dict.fromkeys(self._keys.values()))
        self._kets: dict[str, dict[str, set[int]]] = {name: defaultdict(set) for name in self.names}
        self._measured_by: dict[str, set[str]] = defaultdict(set)
        for step in steps:
            if step.outcome in self._kets:
                self._measured_by[holder[step.on[0]]].add(step.outcome)
                for index, ket in enumerate(step.ket_names):
                    self._kets[step.outcome][_name(ket)].add(index)

    def under(self, heading: str) -> str | None:
        """The outcome that a heading names: itself, or by the party that measures only that."""
        if heading in self.names:
            return heading
        words = set(re.findall(r"\w+", heading.lower()))
        parties = [party for party in self._measured_by if party.lower() in words]
        found = {name for party in parties for name in self._measured_by[party]}
        return found.pop() if len(found) == 1 and "state" not in words else None

    def words(self, cell: str) -> str | None:
        """The numbers and kets of a cell, plainly spelled; None if it holds anything else."""
        text = unicodedata.normalize("NFKC", plain(cell))
        text = re.sub(r"^([0-9]+)\.0+(?:[eE]\+0+)?$", r"\1", text)  # as a spreadsheet writes it
        for ket in map(_name, _KET.findall(text)):
            if not re.search("[0-9]", ket) and all(ket not in it for it in self._kets.values()):
                return None
        text = _KET.sub(lambda ket: f" |{_name(ket[1])}> ", text).strip()
        return text if _WORDS.fullmatch(text) else None

    def key(self, written: str) -> Digits:
        """The key that this text stands for."""
        text = self.words(written)
        if text is None:
            raise InputError(f"a key lists the outcomes {', '.join(self.names)} as numbers, from 0")
        pairs = _WORD.findall(text)
        words = [word for _, word in pairs]
        if named := {name: word for name, word in pairs if name}:
            for name in named.keys() - set(self.names):
                raise unknown("outcome", name, self.names)
            words = [named[name] for name in self.names if name in named]
        readings = [words]
        if len(words) == 1:  # one digit for each outcome, as in "01"
            readings.append(list(re.sub(r"^\|\D*|>$", "", words[0])))
        for reading in readings:
            for names in self._layouts:
                key = tuple(map(self._index, names, reading))
                if len(reading) == len(names) and self._keys.get(key) == names:
                    return key
        spelled = [" ".join(map(str, key)) for key in list(self._keys)[:_NEAREST_AMONG]]
        raise InputError(
            f"{unknown('outcome', ' '.join(words), spelled)} (a key lists "
            f"{', '.join(self.names) or 'no outcome'}, each the index of a vector, from 0; to use "
            'the names of a paper, write each vector of the basis as "|name> = ...")'
        )

    def _index(self, outcome: str, word: str) -> int:
        """The vector that a number or a ket stands for, or -1."""
        kets = self._kets[outcome]
        if word.startswith("|"):
            indices = kets.get(word[1:-1], set())
            if len(indices) > 1:
                raise InputError(f"{quoted(word)} names several vectors of the outcome {outcome}")
            if indices:
                return min(indices)
            numbers = re.findall("[0-9]+", word)
            is_numbered = any(re.search("[0-9]", it) and re.search(r"[^\W\d]", it) for it in kets)
            if len(numbers) != 1 or is_numbered:  # the author's own numbering may differ from ours
                return -1
            word = numbers[0]
        return int(word) if re.fullmatch("0|[1-9][0-9]{0,8}", word) else -1

"""Operators as papers write them.

Matrices, outer products and numerical factors go to the reader's grammar. What is left for this
module is to look up the names of gates, and to hand each its particles.
"""

import re
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from drsp_alg.errors import InputError
from drsp_alg.matrices.expression import ONE, Expression
from drsp_alg.protocol.referee.error_places import quoted, unknown
from drsp_alg.protocol.referee.named_gates import ALIASES, GATES, gate_columns
from drsp_alg.protocol.referee.protocol_parts import (
    Digits,
    Gate,
    Ket,
    Operation,
    Particles,
    basis_states,
)
from drsp_alg.protocol.referee.sparse_kets import adjoint, image
from drsp_alg.reading.scope import Scope, parse_expression, parse_kets, parse_rows

_MAX_POWER = 64
_MAX_NESTING = 16
_MAX_CHARACTERS = 2**20
_MAX_GATES = 1024
_SIGMAS = dict(zip("xyzXYZ123I0i", "XYZXYZXYZIII", strict=True))
_RESPELLINGS = (
    (r"\$|\\[()]|\\(?:left|right|[bB]igg?[lr]?)(?![A-Za-z])|\\!", ""),
    (r"(?<!\\)\\[,;: ]|\\q?quad|[~\u00a0]", " "),
    (r"\\(?:big)?otimes|\(x\)|⨂", "⊗"),
    (r"\\(?:circ|times)(?![A-Za-z])|[∘×⋅]", "*"),
    (r"\\(?:rm|bf|it)(?![A-Za-z]) *", ""),
    (r"[.,] *$", ""),
    (r"\\mathb[bf]\{1\}|\\mathds\{1\}|\\openone|[𝟙𝕀]", "I"),
    (
        r"\\(?:hat|math(?:rm|bf|bb|cal|sf|it)|text(?:rm|bf|it)?|operatorname|bm|boldsymbol)\{([^{}]*)\}",
        r"\1",
    ),
    (r"\^?\{?(?:\\dag(?:ger)?|†)\}?", "†"),
    (r"^ *[MOPRUVW](?:[_^](?:\{[^{}]*\}|\w)|[0-9'†])* *=", ""),  # its name, as in U_1 = X
    (r"(?:\\?sigma|σ)_\{ *([xyz]) *([xyz]) *\}", r"(σ\1σ\2)"),
    (r"(?:\\?sigma|σ)(\^(?:\{[^{}]*\}|\w))_(?:\{([xyz])\}|([xyz]))", r"σ\2\3\1"),
    (r"(?:\\?sigma|σ) *[_^]? *(?:\{ *([xyzXYZI0-3i]) *\}|([xyzXYZI0-3]))", r"σ\1\2"),
    (r"\\rangle *|[⟩〉]", ">"),
    (r"\\langle *|[⟨〈]", "<"),
    (r"\\[lr]?vert(?![A-Za-z]) *|\\mid(?![A-Za-z]) *", "|"),
    (r"\\(?:ketbra|dyad|op)\{([^{}]*)\}\{([^{}]*)\}", r"|\1><\2|"),
    (r"\\ket\{([^{}]*)\}", r"|\1>"),
    (r"\\bra\{([^{}]*)\}", r"<\1|"),
    ("[−–]", "-"),
)
_PLAIN_SCRIPTS = str.maketrans({**{c: f"_{k}" for k, c in enumerate("₀₁₂₃")}, "²": "^2", "³": "^3"})
_SCRIPT = r"(?:\{[^{}]*\}|\([^()]*\)|-?[0-9]+|[A-Za-z][0-9]*'?)"
_NAMES = "|".join(sorted([*GATES, *ALIASES], key=len, reverse=True))
_GATE = re.compile(
    rf"(?P<name>σ[{''.join(_SIGMAS)}]|(?<!\\)(?:{_NAMES})(?![a-hj-z]))(?P<marks>(?:[_^]{_SCRIPT}|†)*)"
)
_MARK = re.compile(rf"[_^]{_SCRIPT}|†")
_LABELLED_GROUP = re.compile(rf"\(([^()]*)\)(_{_SCRIPT})")
_OUTER_PRODUCT = re.compile(rf"(\|[^|<>]*>)(_{_SCRIPT})? *<([^|<>]*)\|(_{_SCRIPT})?")
_DIAGONAL = re.compile(r"\\?diag *\((.*)\)")
_ALONE = {name.lower(): name for name in (*GATES, *ALIASES)} | {"1": "I", "identity": "I"}
"""What names a gate only if it stands by itself."""
_MATRIX = re.compile(r"\[|\\begin|\\[a-z]?matrix|;|\{ *\{.*,|\n")


@dataclass(frozen=True)
class _Named:
    """A gate by name, raised to a power; `on` is empty unless the text labels it."""

    name: str
    power: int
    on: Particles

    @property
    def arity(self) -> int:
        return GATES[self.name][0]


def _top_level(text: str, wanted: str) -> list[int]:
    """The places of the `wanted` characters that are inside no brackets."""
    depths = list(accumulate((c in "([{") - (c in ")]}") for c in text))
    if max(depths, default=0) > _MAX_NESTING:
        raise InputError(f"brackets are nested deeper than the limit of {_MAX_NESTING}")
    return [k for k, c in enumerate(text) if c in wanted and depths[k] - (c in "([{") == 0]


def _pieces(text: str, separator: str) -> list[str]:
    cuts = [-1, *_top_level(text, separator), len(text)]
    return [text[start + 1 : end].strip() for start, end in pairwise(cuts)]


def _is_sum(text: str) -> bool:
    return any(text[:k].rstrip()[-1:] not in "⊗^" for k in _top_level(text, "+-"))


@dataclass
class OperatorReader:
    """Reads operators on the particles of one protocol. Equal gates come back as one object."""

    scope: Scope
    levels: Mapping[str, int]
    _gates: dict[Hashable, Gate] = field(default_factory=dict)
    _operations: dict[tuple[str, Particles], Operation] = field(default_factory=dict)

    def read(self, text: str, on: Particles) -> Operation:
        """The operator that `text` applies to the particles `on`."""
        if (text, on) not in self._operations:
            if len(text) > _MAX_CHARACTERS:
                raise InputError(f"an operator is past the limit of {_MAX_CHARACTERS} characters")
            plain = text
            for pattern, replacement in _RESPELLINGS:
                plain = re.sub(pattern, replacement, plain)
            if len(_GATE.findall(plain)) > _MAX_GATES and not _MATRIX.search(plain):
                raise InputError(f"an operator is past the limit of {_MAX_GATES} named gates")
            self._operations[text, on] = self._operation(plain.strip(), on)
        return self._operations[text, on]

    def from_rows(self, rows: Sequence[Sequence[Expression]], on: Particles) -> Gate:
        """A matrix on the first of the particles `on`, as many as its order needs."""
        orders = list(accumulate((self.levels[particle] for particle in on), int.__mul__))
        if len(rows) not in orders or any(len(row) != len(rows) for row in rows):
            shape = f"{len(rows)} x {max(map(len, rows), default=0)}"
            raise InputError(
                f"the matrix is {shape}, but one on {', '.join(on)} is {orders[-1]} x {orders[-1]}"
            )
        on = on[: orders.index(len(rows)) + 1]
        states = basis_states(self._levels(on))
        columns = {
            state: {digits: row[k] for digits, row in zip(states, rows, strict=True) if row[k]}
            for k, state in enumerate(states)
        }
        return Gate(on, columns)

    def _levels(self, on: Particles) -> Digits:
        return tuple(self.levels[particle] for particle in on)

    def _operation(self, text: str, on: Particles) -> Operation:
        factors = [text] if _is_sum(text) else _pieces(text, "⊗")
        if len(factors) == 1 and "⊗" in text and not _is_sum(text):
            return self._layers(text, on)
        gates: list[Gate] = []
        free = on
        for factor in factors:
            if not factor or not free:
                raise InputError(f"it does not have one factor for each of {', '.join(on)}")
            found, labelled = self._factor(factor, free, on, alone=len(factors) == 1)
            if gates and not {p for gate in found for p in gate.on} <= set(free):
                raise InputError("two factors of the tensor product act on one particle")
            gates += found
            free = tuple(p for p in free if all(p not in gate.on for gate in found))
        if free and not labelled:
            raise InputError(f"it acts on {len(on) - len(free)} of the particles {', '.join(on)}")
        return tuple(gates)

    def _diagonal(self, listed: str, free: Particles) -> Gate:
        entries = [parse_expression(text, self.scope) for text in _pieces(listed, ",")]
        zeros = [Expression.number(0)] * len(entries)
        return self.from_rows(
            [[*zeros[:k], it, *zeros[k + 1 :]] for k, it in enumerate(entries)], free
        )

    def _layers(self, text: str, on: Particles) -> Operation:
        """A product such as (Z ⊗ I)(X ⊗ X) CNOT, whose rightmost factor acts first."""
        starts, ends = _top_level(text, "("), _top_level(text, ")")
        if not starts or len(starts) != len(ends):
            raise InputError("put each tensor product in round brackets that match")
        layers, done = [], 0
        for start, end in zip(starts, ends, strict=True):
            if "⊗" in text[start:end]:
                layers += [text[done:start], text[start + 1 : end]]
                done = end + 1
        if not layers:
            raise InputError("put each tensor product in round brackets that match")
        gates: list[Gate] = []
        for layer in reversed([*layers, text[done:]]):
            if _GATE.search(layer) or _MATRIX.search(layer) or "<" in layer:
                gates += self._operation(layer.strip(" *·"), on)
            elif layer.strip(" *·"):
                gates.append(self._gate(_Named("I", 1, ()), on[:1], self._number(layer)))
        return tuple(gates)

    def _factor(
        self, text: str, free: Particles, on: Particles, *, alone: bool
    ) -> tuple[list[Gate], bool]:
        """The gates of one tensor factor, and whether the text said where they act."""
        if "<" in text:
            return [self._outer_products(text, free)], False
        if diagonal := _DIAGONAL.fullmatch(text):
            return [self._diagonal(diagonal[1], free)], False
        if _MATRIX.search(text):
            return [self.from_rows(parse_rows(text, self.scope), free)], False
        named, number = self._word(_ALONE.get(text.lower(), text), on)
        labelled = any(gate.on for gate in named)
        if labelled and not all(gate.on or gate.name == "I" for gate in named):
            raise InputError("label every gate with its particle, or none")
        if labelled:
            named = [gate for gate in named if gate.on]
            places = [gate.on for gate in named]
        elif alone and len(on) > 1 and all(gate.arity == 1 for gate in named):
            return self._string(text, named, number, on), False
        else:
            places = [free[: named[0].arity]] * len(named)
        numbers = [number, *[ONE] * (len(named) - 1)]
        return list(map(self._gate, named, places, numbers))[::-1], labelled

    def _string(
        self, text: str, named: list[_Named], number: Expression, on: Particles
    ) -> list[Gate]:
        """Gates side by side, one for each particle, with no sign for the tensor product."""
        if [gate.name for gate in named] == ["I"]:
            named = named * len(on)
        words = text.replace(",", " ").split()
        if len(words) == len(on) and all(map(_GATE.search, words)):
            return list(self._operation("⊗".join(words), on))
        if len(named) != len(on):
            raise InputError(
                f"{len(named)} gate(s) for the {len(on)} particles {', '.join(on)}: "
                "write one factor for each, joined by ⊗ or \\otimes"
            )
        numbers = [number, *[ONE] * (len(named) - 1)]
        return list(map(self._gate, named, [(particle,) for particle in on], numbers))

    def _word(self, text: str, on: Particles) -> tuple[list[_Named], Expression]:
        """The gates of a product from left to right, and the number that multiplies them."""
        text = re.sub(r"σ[₀-₃]", lambda sigma: f"σ{ord(sigma[0][1]) - ord('₀')}", text)
        text = _LABELLED_GROUP.sub(
            lambda group: _GATE.sub(lambda gate: gate[0] + group[2] + " ", group[1]),
            text.translate(_PLAIN_SCRIPTS),
        )
        named: list[_Named] = []
        number, done = ONE, 0
        for match in _GATE.finditer(text):
            between = text[done : match.start()]
            if "⊗" in between or _is_sum(
                "1" * bool(named) + between.lstrip(" )" if named else " (")
            ):
                raise InputError("a sum of gates is not read: write it as a matrix")
            number *= self._number(between, text)
            named.append(self._named(match["name"], match["marks"], on))
            done = match.end()
        if not named:
            raise _unknown_gate(text)
        if text[done:].strip(" )}"):
            raise InputError(f"cannot read {quoted(text[done:])} after a gate")
        return named, number

    def _number(self, text: str, word: str = "") -> Expression:
        """What stands before a gate."""
        bare = text.replace("\\cdot", " ").strip(" *·,").lstrip(")} *·").rstrip("({ *·")
        if bare.count("(") > bare.count(")"):
            bare = bare.removeprefix("(")
        if bare in ("", "+", "-"):
            return -ONE if bare == "-" else ONE
        number = parse_expression(bare, self.scope)
        if not number.names <= {*self.scope.names, *self.scope.complex}:
            raise _unknown_gate(word or text)
        return number

    def _named(self, name: str, marks: str, on: Particles) -> _Named:
        is_sigma = name.startswith("σ")
        name = _SIGMAS[name[1]] if is_sigma else ALIASES.get(name, name)
        power = 1
        place: Particles = ()
        for mark in _MARK.findall(marks):
            script = mark[1:].strip("{} ")
            labels = _labels(script.strip("()"), on, GATES[name][0])
            is_integer = re.fullmatch("-?[0-9]{1,4}", script)
            if mark == "†":
                power = -power
            elif mark[0] == "^" and is_integer and not (is_sigma and labels):
                power *= int(script)
            elif labels:
                place = labels
            elif name != "I" or not is_integer:
                raise unknown("particle", script, on)
        if abs(power) > _MAX_POWER:
            raise InputError(f"the power of a gate may be at most {_MAX_POWER}")
        return _Named(name, power, place)

    def _gate(self, named: _Named, on: Particles, number: Expression) -> Gate:
        if len(on) != named.arity:
            raise InputError(f"{named.name} acts on {named.arity} particle(s), not on {len(on)}")
        key = named.name, named.power, on, number, number.conditions
        if key not in self._gates:
            once: Mapping[Digits, Ket] = gate_columns(named.name, self._levels(on))
            once = adjoint(once) if named.power < 0 else once
            columns: Mapping[Digits, Ket] = {state: {state: number} for state in once}
            for _ in range(abs(named.power)):
                columns = {state: image(once, column) for state, column in columns.items()}
            self._gates[key] = Gate(on, columns)
        return self._gates[key]

    def _outer_products(self, text: str, free: Particles) -> Gate:
        """A sum of terms |x><y|, which the grammar reads as the kets |x>|y>."""
        scripts = {m[2] or m[4] for m in _OUTER_PRODUCT.finditer(text)} - {None}
        if group := re.fullmatch(rf"(.*\))(_{_SCRIPT})", text):
            text, scripts = group[1], {group[2]}
        kets = _OUTER_PRODUCT.sub(r"\1|\3>", text)
        if "<" in kets or "⊗" in kets or len(scripts) > 1:
            raise InputError("write each outer product whole, as |01><10|")
        if re.search(r"<[^|<>]*\|[ *)(]*\|", text):
            raise InputError("put ⊗ between outer products, or write them whole, as |01><10|")
        entries = parse_kets(kets, self.scope, max(self._levels(free)))
        count = len(next(iter(entries), ())) // 2
        on = free[:count]
        for script in scripts:
            on = _labels(script[1:].strip("{} "), free, count)
        states = set(basis_states(self._levels(on)))
        columns: dict[Digits, dict[Digits, Expression]] = defaultdict(dict)
        for digits, entry in entries.items():
            if digits[:count] not in states or digits[count:] not in states:
                raise InputError(f"the outer products do not fit the particles {', '.join(free)}")
            columns[digits[count:]][digits[:count]] = entry
        if not columns:
            raise InputError("the outer products add up to zero")
        return Gate(on, {state: columns[state] for state in sorted(states)})


def _unknown_gate(text: str) -> InputError:
    advice = "write any other operator, such as a rotation, as a matrix"
    return InputError(f"{unknown('gate', text, [*GATES, *ALIASES])} ({advice})")


def _labels(script: str, on: Particles, count: int) -> Particles:
    """The `count` particles that a subscript names, such as B, B_1,B_2 or 35; or none."""
    by_name = {re.sub(r"[_{}\s]", "", particle): particle for particle in on}
    names = "|".join(map(re.escape, sorted(by_name, key=len, reverse=True)))
    match = re.fullmatch(",?".join([f"({names})"] * count), re.sub(r"[_{}\s]", "", script))
    labels = tuple(by_name[name] for name in match.groups()) if match else ()
    return labels if len(set(labels)) == count else ()

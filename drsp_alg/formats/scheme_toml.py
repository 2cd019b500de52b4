"""A scheme as a protocol file for `drsp referee`, with symbols for the amplitudes.

Particles are listed from the highest qubit down, so that kets read as they do in `prepare`.
"""

import json
import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product

from drsp_alg.errors import InputError
from drsp_alg.formats.scheme_tables import signed
from drsp_alg.matrices.names import key
from drsp_alg.matrices.state import MAX_FAMILY, bits
from drsp_alg.protocol.plan import pauli_label, pauli_masks
from drsp_alg.protocol.prepare import Preparation, sender, target_of
from drsp_alg.protocol.referee.protocol_parts import MAX_OUTCOMES, MAX_PARTICLES, MAX_STEPS
from drsp_alg.protocol.simulate import Stage

Table = dict[str, object]
Term = tuple[int, str, int]
"""A sign, a coefficient and a basis state."""

_WIDTH = 100
_PLAIN_NAME = re.compile("[a-df-hk-z][0-9]*")


def render_protocol(preparation: Preparation) -> str:
    """The whole scheme, for every state of its family. Bob's corrections are all stated."""
    scheme = sender(preparation).scheme
    if scheme.spare and not scheme.plan.is_certain:
        raise InputError(
            "--protocol cannot write a hybrid scheme that can fail: the vectors that complete "
            "Alice's basis in each block have no formula"
        )
    _check_limit(1 << preparation.classical_bits, MAX_OUTCOMES, "outcomes")
    _check_limit(len(preparation.family), MAX_FAMILY, "kets in its target")
    writer = _Writer(preparation)
    steps = list(writer.steps())
    _check_limit(len(writer.hers) + len(writer.his), MAX_PARTICLES, "particles")
    _check_limit(len(steps), MAX_STEPS, "steps")
    sections = [
        *(("[[channel]]", channel) for channel in writer.channels()),
        *(("[[step]]", step) for step in steps),
        ("[[target]]", writer.target()),
    ]
    comments = [line for text in writer.remarks() for line in textwrap.wrap(text, _WIDTH - 2)]
    lines = [*(f"# {line}" for line in comments), *_entries(writer.header())]
    for name, party in writer.parties().items():
        lines += ["", f"[party.{name}]", *_entries(party)]
    for heading, table in sections:
        lines += ["", heading, *_entries(table, heading.strip("[]"))]
    return "\n".join(lines) + "\n"


def _check_limit(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(
            f"the protocol file would have {count} {what}, and `drsp referee` reads at most {limit}"
        )


class _Writer:
    """The parts of one file.

    Amplitude j is ``moduli[j]``, times a phase if there are `phases`. With spare qubits and a
    table, that modulus is the length of its block times a component of a unit vector. Written
    so, it needs no division, and a block of zeros is no special case.
    """

    def __init__(self, preparation: Preparation) -> None:
        self.preparation, self.scheme = preparation, sender(preparation).scheme
        scheme, members = self.scheme, range(len(preparation.family))
        self.halves = _particles("A", scheme.pairs)
        self.spare = _particles("S", scheme.spare)
        self.copy = _particles("C", scheme.pairs * scheme.copies)
        self.hers = self.spare + self.halves + self.copy
        self.his = _particles("B", max(scheme.pairs, scheme.qubits))

        has_phases = scheme.secret == "phases" or not target_of(preparation).is_real
        self.phases = [f"p{j}" for j in members if has_phases and scheme.pairs]
        self.unit_vectors: list[list[str]] = []
        self.lengths: dict[int, str] = {}
        if not scheme.pairs or scheme.secret == "phases":
            self.components = self.moduli = ["1"] * len(members)
        elif scheme.spare and scheme.plan.pairs:
            self._name_blocks()
        else:
            self.components = self.moduli = self._amplitude_names()
            self.unit_vectors = [[name.removeprefix("-") for name in self.moduli]]

        # A recovery row acts after every step, so it can hold Bob's corrections only if they are
        # all that he does. Otherwise they are steps, and the rows say that nothing is left to do.
        self.corrects_by_table = (
            all(stage.paulis for stage in preparation.stages)
            and not scheme.relabels
            and scheme.public_phases is None
            and scheme.pairs <= scheme.qubits
        )

    def _amplitude_names(self) -> list[str]:
        names = [name.removeprefix("-") for name in self.scheme.names]
        are_plain = self.preparation.exact or all(map(_PLAIN_NAME.fullmatch, names))
        if are_plain and set(map(key, names)).isdisjoint(map(key, self.phases)):
            return list(self.scheme.names)
        return [f"a{j}" for j in range(len(names))]

    def _name_blocks(self) -> None:
        blocks: dict[int, list[str]] = {}
        for j, (block, _) in enumerate(self.scheme.cells()):
            blocks.setdefault(block, []).append(f"u{j}")
        self.lengths = {block: f"n{block}" for block in sorted(blocks)}
        shared = [names for _, names in sorted(blocks.items()) if len(names) > 1]
        self.unit_vectors = [list(self.lengths.values()), *shared]
        self.components, self.moduli = [], []
        for j, (block, _) in enumerate(self.scheme.cells()):
            self.components.append(f"u{j}" if len(blocks[block]) > 1 else "1")
            self.moduli.append(_times(self.lengths[block], self.components[j]))

    def remarks(self) -> Iterator[str]:
        """What the file is, in words."""
        preparation = self.preparation
        yield (
            f"Written by `drsp prepare`. Scheme: {preparation.scheme}. "
            f"Secret: {preparation.secret}. Bell pairs: {preparation.bell_pairs}. "
            f"Classical bits: {preparation.classical_bits}."
        )
        yield "It is for every state of the family. Qubit 0 is the last particle of each list."
        if self.lengths:
            yield (
                "Each amplitude is the length n of its block times a component u of a unit vector. "
                "Any real state can be written so, even one with a block of zeros."
            )

    def header(self) -> Table:
        """The keys before the first section."""
        header: Table = {"format": "drsp-protocol", "version": 1}
        if not self.scheme.plan.is_certain:
            header["success"] = str(self.scheme.cost.success_probability)
        if self.unit_vectors:
            squares = (" + ".join(f"{name}^2" for name in names) for names in self.unit_vectors)
            header["given"] = [f"{square} = 1" for square in squares]
        if self.scheme.public_phases is not None and self.phases:
            header["public"] = self.phases
        return header

    def parties(self) -> dict[str, Table]:
        """Who holds and knows what."""
        knows = [name for names in self.unit_vectors for name in names]
        if self.scheme.public_phases is None:
            knows += self.phases
        alice: dict[str, Table] = {"Alice": {"holds": self.hers, "knows": knows}}
        return (alice if self.hers else {}) | {"Bob": {"holds": self.his}}

    def channels(self) -> Iterator[Table]:
        """The Bell pairs, and the state that Alice gives her spare qubits."""
        for pair in range(self.scheme.pairs):
            yield {"on": [f"A{pair}", f"B{pair}"], "state": "(|00> + |11>)/sqrt(2)"}
        if self.lengths:
            terms = [(1, name, block) for block, name in self.lengths.items()]
            yield {"on": self.spare, "state": _kets(terms, len(self.spare))}
        elif self.spare:
            sent = self.moduli if self.scheme.public_phases is not None else self._amplitudes()
            terms = [(1, name, slot) for name, slot in zip(sent, self.scheme.slots, strict=True)]
            yield {"on": self.spare, "state": _kets(terms, len(self.spare))}

    def steps(self) -> Iterator[Table]:
        """Each stage with Bob's correction, then what he does whatever the outcomes."""
        scheme = self.scheme
        for half, copy in zip(self.halves, self.copy, strict=False):
            yield {"apply": "CNOT", "on": [half, copy]}
        for number, stage in enumerate(self.preparation.stages):
            if number == 0 and scheme.plan.pairs:
                yield from self._table_steps()
            elif scheme.spare:
                yield from self._bell_steps(stage)
            else:
                yield self._phase_step(self.copy or self.halves)
                yield {"measure": self.copy or self.halves, "basis": "X", "outcome": stage.name}
            if not self.corrects_by_table:
                yield from self._corrections(stage)
        if scheme.public_phases is not None and self.phases:
            yield self._phase_step(_particles("B", scheme.pairs))
        if scheme.relabels:
            moves = _permutation(scheme.slots, scheme.family, len(self.his))
            yield {"on": self.his, "apply": moves}

    def _table_steps(self) -> Iterator[Table]:
        plan = self.scheme.plan
        low = _particles("A", plan.pairs)
        cells = list(zip(self.scheme.cells(), self.components, strict=True))
        if self.spare:
            width = len(self.spare) + plan.pairs
            images: dict[int, list[Term]] = {}
            for outcome, ((block, symbol), name) in product(range(len(plan.places)), cells):
                source = block << plan.pairs | int(plan.places[outcome, symbol])
                term = int(plan.signs[outcome, symbol]), name, block << plan.pairs | outcome
                images.setdefault(source, []).append(term)
            table = {bits(state, width): _kets(images[state], width) for state in sorted(images)}
            yield {"on": self.spare + low, "apply": table}
            yield {"measure": low, "outcome": "outcome"}
            return
        basis = [
            _kets([(signs[k], name, places[k]) for (_, k), name in cells], plan.pairs)
            for places, signs in zip(plan.places.tolist(), plan.signs.tolist(), strict=True)
        ]
        rest = {} if plan.is_certain else {"rest": "fail"}
        yield {"measure": low, "outcome": "outcome", **rest, "basis": basis}
        for outcome, places in enumerate(plan.places.tolist() if self.copy else ()):
            if moves := _permutation(places, plan.slots, plan.pairs):
                yield {"when": {"outcome": outcome}, "on": self.copy, "apply": moves}

    def _bell_steps(self, stage: Stage) -> Iterator[Table]:
        [pair] = stage.qubits
        both = [f"S{pair - self.scheme.plan.pairs}", f"A{pair}"]
        yield {"apply": "CNOT", "on": both}
        yield {"apply": "H", "on": both[:1]}
        yield {"measure": both, "outcome": stage.name}

    def _phase_step(self, particles: list[str]) -> Table:
        width = len(particles)
        images = {
            bits(slot, width): _kets([(1, f"exp(i*{phase})", slot)], width)
            for slot, phase in zip(self.scheme.slots, self.phases, strict=True)
        }
        return {"on": particles, "apply": images}

    def _corrections(self, stage: Stage) -> Iterator[Table]:
        plan, on = self.scheme.plan, [f"B{qubit}" for qubit in reversed(stage.qubits)]
        for outcome in range(stage.successes):
            correction: str | dict[str, str]
            if stage.paulis is None:
                places, signs = plan.places[outcome].tolist(), plan.signs[outcome].tolist()
                correction = _permutation(places, plan.slots, plan.pairs, signs)
            else:
                correction = stage.paulis[outcome] if stage.paulis[outcome].strip("I") else ""
            if correction:
                yield {"when": {stage.name: outcome}, "on": on, "apply": correction}

    def target(self) -> Table:
        """The state that Bob should end with, and a recovery for each outcome that succeeds."""
        scheme, stages = self.scheme, self.preparation.stages
        terms = [
            (1, a, member) for a, member in zip(self._amplitudes(), scheme.family, strict=True)
        ]
        state = _kets(terms, scheme.qubits)
        if scheme.secret == "phases" and scheme.pairs:
            state = f"({state})/sqrt({len(terms)})"
        outcomes = product(*(range(stage.successes) for stage in stages))
        recovery = {" ".join(map(str, outcome)): self._recovery(outcome) for outcome in outcomes}
        return {"on": _particles("B", scheme.qubits), "state": state, "recovery": recovery}

    def _recovery(self, outcomes: Sequence[int]) -> str:
        flips = phases = 0
        for stage, outcome in zip(self.preparation.stages, outcomes, strict=True):
            if self.corrects_by_table and stage.paulis:
                stage_flips, stage_phases = pauli_masks(stage.paulis[outcome])
                flips ^= stage_flips << stage.qubits[0]
                phases ^= stage_phases << stage.qubits[0]
        return pauli_label(flips, phases, self.scheme.qubits)

    def _amplitudes(self) -> list[str]:
        if not self.phases:
            return self.moduli
        pairs = zip(self.moduli, self.phases, strict=True)
        return [_times(modulus, f"exp(i*{phase})") for modulus, phase in pairs]


def _particles(letter: str, count: int) -> list[str]:
    return [f"{letter}{qubit}" for qubit in reversed(range(count))]


def _times(*factors: str) -> str:
    return "*".join(factor for factor in factors if factor != "1")


def _kets(terms: Iterable[Term], width: int) -> str:
    """A sum of kets, in the order of their basis states."""
    parts = []
    for sign, coefficient, state in sorted(terms, key=lambda term: term[2]):
        mark, factor = signed(sign, coefficient)
        parts.append(f"{mark} {_times(factor, f'|{bits(state, width)}>')}")
    text = " ".join(parts)
    return text[2:] if text.startswith("+") else "-" + text[2:]


def _permutation(
    sources: Sequence[int], targets: Sequence[int], width: int, signs: Sequence[int] = ()
) -> dict[str, str]:
    """The image of each basis state that changes. Those that are displaced fill the gaps."""
    images = {s: (signs[j] if signs else 1, targets[j]) for j, s in enumerate(sources)}
    displaced, gaps = sorted({*targets} - {*sources}), sorted({*sources} - {*targets})
    images |= {state: (1, gap) for state, gap in zip(displaced, gaps, strict=True)}
    return {
        bits(state, width): _kets([(sign, "1", image)], width)
        for state, (sign, image) in sorted(images.items())
        if (sign, image) != (1, state)
    }


def _entries(table: Mapping[str, object], section: str = "") -> Iterator[str]:
    """The lines of a TOML table. A JSON string or list of strings is also one in TOML."""
    for name, value in table.items():
        if name == "when" and isinstance(value, dict):
            yield f"when = {{ {', '.join(f'{k} = {v}' for k, v in value.items())} }}"
        elif isinstance(value, dict):
            yield f"[{section}.{name}]"
            yield from (f"{_quoted(state)} = {_quoted(image)}" for state, image in value.items())
        elif isinstance(value, list) and len(_quoted(value)) > _WIDTH - len(name) - 3:
            items = " ".join(_quoted(item).replace(" ", "\0") + "," for item in value)
            rows = textwrap.wrap(items, _WIDTH - 2, break_long_words=False, break_on_hyphens=False)
            yield from [f"{name} = [", *("  " + row.replace("\0", " ") for row in rows), "]"]
        else:
            yield f"{name} = {_quoted(value)}"


def _quoted(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)

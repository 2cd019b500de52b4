"""From a TOML file to a `Protocol`. Whatever is malformed is refused here, with its key."""

import os
import re
from collections.abc import Collection, Iterable
from dataclasses import replace
from math import prod
from pathlib import Path

from drsp_alg.errors import InputError
from drsp_alg.protocol.referee.branches import Route, announced_bits, routes
from drsp_alg.protocol.referee.error_places import located, quoted, unknown
from drsp_alg.protocol.referee.loading.author_table import read_table
from drsp_alg.protocol.referee.loading.declared_symbols import DeclaredSymbols
from drsp_alg.protocol.referee.loading.operator_text import OperatorReader
from drsp_alg.protocol.referee.loading.outcome_keys import OutcomeKeys, ket_name
from drsp_alg.protocol.referee.loading.toml_keys import Section, as_integer, as_text, unicode_only
from drsp_alg.protocol.referee.named_gates import named_basis, vector_names
from drsp_alg.protocol.referee.progress_hook import Track, untracked
from drsp_alg.protocol.referee.protocol_parts import (
    MAX_DIMENSION,
    MAX_ORDER,
    MAX_PARTICLES,
    MAX_STEPS,
    Digits,
    Factor,
    Gate,
    Ket,
    Operation,
    Particles,
    Protocol,
    Step,
    Target,
    outcome_names,
)
from drsp_alg.protocol.referee.sparse_kets import require_few_terms
from drsp_alg.reading.opening import decode, read_bytes

FORMAT, VERSION = "drsp-protocol", 1
MAX_BYTES = 16 * 2**20

_SETTINGS = ("format", "version", "dimension", "levels", "success", "given", "complex", "public")
_TABLES = ("party", "channel", "step", "target")
_MEASUREMENT = ("measure", "outcome", "basis", "rest", "when")
_OPERATION = ("apply", "on", "when")


def read_protocol(source: str | os.PathLike[str], track: Track = untracked) -> Protocol:
    """The protocol in a file, or in standard input for ``-``."""
    with unicode_only():
        text = decode(read_bytes(source, MAX_BYTES))
    document = Section.parse(re.sub(r"\r\n?", "\n", text))
    _check_format(document)
    document.allow(_SETTINGS + _TABLES)
    return _Loader(document, Path(source)).protocol(track)


def _check_format(document: Section) -> None:
    if document.values.get("format") != FORMAT:
        if "format" not in document:
            document.allow(_SETTINGS + _TABLES)
        raise InputError(f'format: a protocol file begins with format = "{FORMAT}"')
    if "version" not in document:
        document.allow(_SETTINGS + _TABLES)
    version = document.require("version")
    if type(version) is int and version > VERSION:
        raise InputError(
            f"version: the file has version {version}, and this drsp reads version {VERSION}; "
            "a newer drsp is needed"
        )
    if type(version) is not int or version != VERSION:
        raise InputError(f"version: expected the number {VERSION}, got {quoted(version)}")


def _claim(owners: dict[str, str], particles: Iterable[str], owner: str, place: str) -> None:
    """Give each particle its one owner: a party, a channel or a target."""
    for particle in particles:
        if particle in owners:
            raise InputError(f"{place}: particle {particle} already belongs to {owners[particle]}")
        owners[particle] = owner


class _Loader:
    """Reads the tables of one document, once its parties, particles and symbols are known."""

    def __init__(self, document: Section, path: Path) -> None:
        self.document, self.files = document, [path]
        document.require("party")
        listed = document.table("party")
        self.parties = {name: listed.table(name) for name in listed.values}
        self.holder: dict[str, str] = {}
        for name, party in self.parties.items():
            party.allow(("holds", "knows"), _SETTINGS)
            _claim(self.holder, party.texts("holds"), name, party.at("holds"))
        if len(self.holder) > MAX_PARTICLES:
            count = len(self.holder)
            raise InputError(f"party: {count} particles; the limit is {MAX_PARTICLES}")
        self.levels = self._levels()
        self.words = DeclaredSymbols.declared_in(document, self.parties.values())
        self.operators = OperatorReader(self.words.scope, self.levels)

    def protocol(self, track: Track) -> Protocol:
        document = self.document
        sections = document.tables("step")
        if len(sections) > MAX_STEPS:
            raise InputError(f"step: {len(sections)} steps; the limit is {MAX_STEPS}")
        # The branching is settled first, so that a protocol past a limit is refused at once.
        outlines = [self._outline(section) for section in sections]
        found = routes(outlines, track)
        equations, inequalities = self.words.constraints(document)
        with located("success"):
            success = self.words.expression(document.values.get("success", 1))
        channels = self._states("channel", ("on", "state"))
        pairs = track(list(zip(sections, outlines, strict=True)), "reading the steps")
        steps = tuple(self._step(section, outline) for section, outline in pairs)
        targets = self._targets(steps, found)
        public = document.texts("public")
        return Protocol(
            levels=self.levels,
            holder=self.holder,
            knows={
                name: frozenset(map(self.words.spelling, public + party.texts("knows")))
                for name, party in self.parties.items()
            },
            symbols=self.words.symbols,
            given=tuple(document.texts("given")),
            equations=equations,
            inequalities=inequalities,
            channels=channels,
            steps=steps,
            targets=targets,
            success=success,
            classical_bits=announced_bits(found, self.levels),
            files=tuple(self.files),
        )

    def _levels(self) -> dict[str, int]:
        with located("dimension"):
            usual = as_integer(self.document.values.get("dimension", 2), 2, MAX_DIMENSION)
        levels = dict.fromkeys(self.holder, usual)
        for particle, count in self.document.table("levels").values.items():
            with located("levels"):
                if particle not in levels:
                    raise unknown("particle", particle, levels)
                levels[particle] = as_integer(count, 2, MAX_DIMENSION)
        return levels

    def _particles(self, section: Section, key: str) -> Particles:
        section.require(key)
        particles = tuple(section.texts(key))
        with located(section.at(key)):
            if not particles:
                raise InputError("name at least one particle")
            for place, particle in enumerate(particles):
                if particle not in self.holder:
                    raise unknown("particle", particle, self.holder)
                if particle in particles[:place]:
                    raise InputError(f"particle {particle} is listed twice")
        return particles

    def _sizes(self, on: Particles) -> Digits:
        return tuple(self.levels[particle] for particle in on)

    def _ket(self, value: object, on: Particles) -> Ket:
        ket = self.words.ket(value, on, self._sizes(on))
        require_few_terms(len(ket), on)
        return ket

    def _states(self, kind: str, keys: Collection[str]) -> tuple[Factor, ...]:
        states, owners = [], dict[str, str]()
        for section in self.document.tables(kind):
            section.allow(keys, _SETTINGS)
            on = self._particles(section, "on")
            _claim(owners, on, section.place, section.at("on"))
            text = section.require("state")
            with located(section.at("state")):
                states.append(Factor(on, self._ket(text, on)))
        return tuple(states)

    def _outline(self, section: Section) -> Step:
        """A step with its particles, its condition and its number of outcomes, but no entries."""
        section.allow((*_MEASUREMENT, *_OPERATION), _SETTINGS)
        if ("measure" in section) == ("apply" in section):
            raise InputError(f"{section.place}: a step has either measure or apply")
        kind, keys = ("apply", _OPERATION) if "apply" in section else ("measure", _MEASUREMENT)
        for key in section.values:
            if key not in keys:
                raise InputError(f"{section.at(key)}: a step with {kind} takes {', '.join(keys)}")
        when = {}
        for name, values in section.table("when").values.items():
            with located(f"{section.at('when')}.{name}"):
                listed = values if isinstance(values, list) else [values]
                when[name] = frozenset(as_integer(k, 0, MAX_ORDER) for k in listed)
        if kind == "apply":
            return Step(section.place, self._particles(section, "on"), when)
        on = self._particles(section, "measure")
        count = prod(self._sizes(on))
        if count > MAX_ORDER:
            raise InputError(
                f"{section.at('measure')}: a basis of {count} vectors; the limit is "
                f"{MAX_ORDER}, so measure the particles in several steps"
            )
        basis = section.values.get("basis")
        if "rest" in section:
            if section.values["rest"] != "fail" or not isinstance(basis, list):
                raise InputError(
                    f'{section.at("rest")}: write rest = "fail", beside a list of kets'
                )
            count = len(basis)
        outcome = section.text("outcome").strip()
        return Step(section.place, on, when, outcome, ({},) * count, rest_fails="rest" in section)

    def _step(self, section: Section, outline: Step) -> Step:
        if outline.outcome is None:
            with located(section.at("apply")):
                operation = self._operation(section.values["apply"], outline.on)
            return replace(outline, operation=operation)
        written = section.values.get("basis", "computational")
        if isinstance(written, str) and written.strip().isalpha():
            with located(section.at("basis")):
                basis = named_basis(written.strip(), self._sizes(outline.on))
            names = vector_names(written.strip(), self._sizes(outline.on))
            return replace(outline, basis=basis, is_named=True, ket_names=names)
        basis = self._basis(written, outline.on, section.at("basis"))
        names = tuple(map(ket_name, written)) if isinstance(written, list) else ()
        return replace(outline, basis=basis, ket_names=names)

    def _basis(self, written: object, on: Particles, place: str) -> tuple[Ket, ...]:
        if isinstance(written, list) and written:
            vectors = []
            for number, vector in enumerate(written):
                with located(f"{place}[{number}]"):
                    vectors.append(self._ket(vector, on))
            return tuple(vectors)
        with located(place):
            return self.words.vectors(as_text(written), self._sizes(on))

    def _operation(self, written: object, on: Particles) -> Operation:
        operation: Operation
        if isinstance(written, dict):
            columns = {}
            for digits, ket in written.items():
                (state,) = self._ket(f"|{self._label(digits)}>", on)
                if state in columns:
                    raise InputError(f"the image of {quoted(digits)} is given twice")
                with located(quoted(digits)):
                    columns[state] = self._ket(ket, on)
            operation = (Gate(on, columns),)
        elif isinstance(written, list) and all(isinstance(row, list) for row in written):
            rows = [[self.words.expression(entry) for entry in row] for row in written]
            operation = (self.operators.from_rows(rows, on),)
            if operation[0].on != on:
                raise InputError(f"the matrix is too small for the particles {', '.join(on)}")
        else:
            operation = self.operators.read(as_text(written), on)
        for gate in operation:
            self.words.require_declared(gate.entries)
        return operation

    @staticmethod
    def _label(digits: str) -> str:
        if not re.fullmatch("[0-9]+(,[0-9]+)*", digits):
            raise InputError(f'a key must be a basis state, such as "01", got {quoted(digits)}')
        return digits

    def _targets(self, steps: tuple[Step, ...], found: list[Route]) -> tuple[Target, ...]:
        outcomes = outcome_names(steps)
        states = self._states("target", ("on", "state", "recovery", "outcomes"))
        if not states:
            raise InputError("there is no [[target]]: say which state a party should end with")
        targets = []
        for section, state in zip(self.document.tables("target"), states, strict=True):
            for particle in state.on:
                if all(particle in route.measured for route in found):
                    place = section.at("on")
                    raise InputError(f"{place}: particle {particle} is gone, as it was measured")
            keyed_by = tuple(section.texts("outcomes")) if "outcomes" in section else outcomes
            for name in keyed_by:
                if name not in outcomes:
                    raise InputError(
                        f"{section.at('outcomes')}: {unknown('outcome', name, outcomes)}"
                    )
            target = Target(section.place, state, keyed_by)
            if "recovery" in section:
                written = section.values["recovery"]
                if isinstance(written, str):
                    written = self.files[0].parent / as_text(written)
                    self.files.append(written)
                keys = OutcomeKeys(target, found, steps, self.holder)
                target = replace(target, table=read_table(written, target, keys, self._operation))
            targets.append(target)
        return tuple(targets)

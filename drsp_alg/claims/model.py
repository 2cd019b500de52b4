"""How a claim is declared: a hypothesis, a conclusion and the cases that they range over."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from random import Random
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from drsp_alg.claims.coq_names import COQ_NAMES

if TYPE_CHECKING:
    from drsp_alg.claims.all_orders.goal import Goal
    from drsp_alg.claims.all_orders.identity import Identity
    from drsp_alg.claims.all_orders.prover import Script

Case = tuple[Any, ...]
Predicate = Callable[..., Any]
Verdict = Literal["holds", "false-as-printed", "proof-gap"]


class ViolationError(Exception):
    """Raised by a conclusion, in place of returning False, to say what went wrong."""


@dataclass(frozen=True)
class Cases:
    """All cases of some orders, and a way to draw one at larger orders.

    `noun` names the cases and `note` any symmetry used to leave some out. The draws feed both
    the seeded samples and Hypothesis. `deep` replaces the whole under ``--deep``.
    """

    noun: str
    every: Callable[[int], Iterable[Case]] | None = None
    orders: tuple[int, ...] = ()
    draw: Callable[[int, Random], Case] | None = None
    sampled: tuple[int, ...] = ()
    samples: int = 20
    note: str = ""
    deep: Cases | None = None


def always(*case: object) -> bool:
    """The hypothesis of a statement about all of its cases."""
    return True


@dataclass(frozen=True)
class Check:
    """Wherever `hypothesis` holds among `cases`, so does `conclusion`."""

    cases: Cases
    hypothesis: Predicate
    conclusion: Predicate

    @property
    def statement(self) -> str:
        """The restatement, which is the conclusion's docstring."""
        return " ".join((self.conclusion.__doc__ or "").split())

    def violation(self, case: Case) -> str | None:
        """None if the conclusion holds; otherwise the case, in the paper's notation."""
        try:
            if self.conclusion(*case):
                return None
            detail = ""
        except ViolationError as error:
            detail = f": {error}"
        names = inspect.signature(self.conclusion).parameters
        return ", ".join(f"{n} = {_show(v)}" for n, v in zip(names, case, strict=False)) + detail


def _show(value: object) -> str:
    if isinstance(value, np.ndarray):
        return str(value.tolist()).replace("(", "").replace(")", "").replace("j", "i")
    if type(value) in (tuple, list) and isinstance(value, Iterable):
        return "(" + ", ".join(map(_show, value)) + ")"
    return str(value)


@dataclass(frozen=True)
class Control:
    """Input on which the conclusion must fail once the hypothesis is dropped.

    It is the claim's own cases unless `cases` is given, each passed through `alter`.
    """

    what: str
    cases: Cases | None = None
    alter: Callable[..., Case] | None = None


@dataclass(frozen=True)
class Erratum:
    """What is wrong in print. Each of `faults` must fail, and `repaired` must hold."""

    verdict: Literal["false-as-printed", "proof-gap"]
    explanation: str
    repaired: Check
    faults: tuple[Check, ...] = ()
    misprint: bool = False
    summary: str = ""
    """The point in a few words, for one line of a list."""


@dataclass(frozen=True)
class Claim:
    """One statement. The control and the goal concern its true form, repaired if need be.

    `coq` has the names of the lemmas in the Coq library that state it.
    """

    id: str
    label: str
    depends: tuple[str, ...]
    printed: Check
    control: Control
    erratum: Erratum | None
    proof: Script | None
    reading: str
    goal: Goal | Identity | None = None
    coq: tuple[str, ...] = ()

    @property
    def recorded(self) -> Verdict:
        """The verdict that a run is expected to reproduce."""
        return self.erratum.verdict if self.erratum else "holds"

    @property
    def true_form(self) -> Check:
        """The statement as printed or, if that is false, as repaired."""
        if self.erratum and self.erratum.verdict == "false-as-printed":
            return self.erratum.repaired
        return self.printed


def check(cases: Cases, given: Predicate = always) -> Callable[[Predicate], Check]:
    """Declare a repaired statement, or a faulty step, on its conclusion."""
    return lambda conclusion: Check(cases, given, conclusion)


def claim(
    id: str,
    label: str,
    cases: Cases,
    *,
    control: Control,
    given: Predicate = always,
    depends: str = "",
    erratum: Erratum | None = None,
    goal: Goal | Identity | None = None,
    proof: Script | None = None,
    reading: str = "",
) -> Callable[[Predicate], Claim]:
    """Declare a claim on its conclusion, whose docstring restates it.

    `id` is its printed number, `label` its LaTeX label or that of its section, and `depends`
    the IDs that its argument uses. `goal` states it for every order, and `proof` must end in that
    goal. `reading` names a definition that had to be made precise.
    """
    uses, lemmas = tuple(depends.split()), COQ_NAMES.get(id, ())

    def declare(conclusion: Predicate) -> Claim:
        printed = Check(cases, given, conclusion)
        return Claim(id, label, uses, printed, control, erratum, proof, reading, goal, lemmas)

    return declare

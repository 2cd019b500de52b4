"""What a claim asks to have proved: definitions, hypotheses and conclusions, with no order fixed.

These are plain descriptions. Nothing here is a fact until the prover makes it one.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import z3

from drsp_alg.claims.all_orders.syntax import Term

Model = Mapping[str, Any]
"""A finite structure, by name: the members of each sort, the value of each constant, and a Python
function for each function. Defined functions are left out, and computed from their definitions."""


def for_all(variables: Sequence[Term], body: Term) -> Term:
    """z3's ForAll, which here may also have no variables."""
    return z3.ForAll(list(variables), body) if variables else body


@dataclass(frozen=True, eq=False)
class Statement:
    """`body` for all values of `variables`; `text` says so in words."""

    text: str
    variables: Sequence[Term]
    body: Term

    def __post_init__(self) -> None:
        object.__setattr__(self, "variables", tuple(self.variables))

    @cached_property
    def formula(self) -> Term:
        """The quantified formula."""
        return for_all(self.variables, self.body)


@dataclass(frozen=True, eq=False)
class Definition:
    """A new function: ``function(*variables)`` is `value`.

    With a `step`, the first variable counts 0, 1, 2, ...: `value` is the function at 0, and
    `step` the function at one more than that variable. Make one with `define` or `recursion`.
    """

    text: str
    function: Any
    variables: tuple[Term, ...]
    value: Term
    step: Term | None = None

    def __call__(self, *arguments: Term) -> Term:
        return self.function(*arguments)

    @property
    def name(self) -> str:
        """The name of the function."""
        return str(self.function.name())

    @cached_property
    def equations(self) -> Term:
        """What the definition says of its variables."""
        if self.step is None:
            return self(*self.variables) == self.value
        k, *others = self.variables
        onwards = z3.Implies(k >= 0, self(k + 1, *others) == self.step)
        return z3.And(self(0, *others) == self.value, onwards)


def _function(name: str, variables: Sequence[Term], value: Term) -> Any:
    return z3.Function(name, *(variable.sort() for variable in variables), value.sort())


def define(text: str, name: str, variables: Sequence[Term], value: Term) -> Definition:
    """The function ``name(*variables) = value``."""
    return Definition(text, _function(name, variables, value), tuple(variables), value)


def recursion(
    text: str,
    name: str,
    variables: Sequence[Term],
    start: Term,
    step: Callable[[Callable[..., Term]], Term],
) -> Definition:
    """The function with ``name(0, ...) = start`` and ``name(k + 1, ...) = step(previous)``.

    The integer k is the first of `variables`, and ``previous(...)`` is ``name(k, ...)``.
    """
    function = _function(name, variables, start)
    following = step(lambda *others: function(variables[0], *others))
    return Definition(text, function, tuple(variables), start, following)


@dataclass(frozen=True, eq=False)
class Goal:
    """Wherever the `hypotheses` hold, so do the `conclusions`.

    `model` turns a case of the claim, or of its control, into a finite structure, on which the
    formulas are held against the Python checker. Each of `exhibits` must hold in one of the true
    cases, which is how a goal says "there is". `uses` has the IDs of the proved claims that
    justify the notation, and `outside` any reasoning that z3 does not see.
    """

    hypotheses: Sequence[Statement]
    conclusions: Sequence[Statement]
    model: Callable[..., Model]
    definitions: Sequence[Definition] = ()
    exhibits: Sequence[Statement] = ()
    uses: Sequence[str] = ()
    outside: Sequence[str] = ()

    def __post_init__(self) -> None:
        for name in "hypotheses", "conclusions", "definitions", "exhibits", "uses", "outside":
            object.__setattr__(self, name, tuple(getattr(self, name)))

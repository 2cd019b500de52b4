"""The very formulas that z3 is given, evaluated in a finite structure.

A quantifier runs over the members of its sort. One over integers must state its bounds, as in
``ForAll([k], Implies(And(0 <= k, k < n), ...))``, so that evaluating it is exact.
"""

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, reduce
from typing import Any

import z3

from drsp_alg.claims.all_orders.goal import Definition, Goal, Model, Statement, for_all
from drsp_alg.claims.all_orders.syntax import Node, ProofError, tree

Bound = tuple[Any, ...]
"""The values of the bound variables, innermost first."""
Code = Callable[[Bound], Any]

TOLERANCE = 1e-9
"""For the equality of reals that a model gives as floats. All other arithmetic is exact."""


def _equal_reals(x: Any, y: Any) -> bool:
    if isinstance(x, float) or isinstance(y, float):
        return math.isclose(x, y, rel_tol=TOLERANCE, abs_tol=TOLERANCE)
    return bool(x == y)


def _positive(divisor: int) -> int:
    """z3 and Python round a quotient alike only then."""
    if divisor <= 0:
        raise ProofError(f"an integer is divided by {divisor}")
    return divisor


_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "true": lambda: True,
    "false": lambda: False,
    "not": operator.not_,
    "xor": operator.ne,
    "distinct": lambda *values: len(set(values)) == len(values),
    "<=": operator.le,
    "<": operator.lt,
    ">=": operator.ge,
    ">": operator.gt,
    "+": lambda *values: sum(values),
    "-": lambda *values: reduce(operator.sub, values),
    "negative": operator.neg,
    "*": lambda *values: math.prod(values),
    "/": lambda x, y: x * Fraction(1) / y,
    "//": lambda x, y: x // _positive(y),
    "%": lambda x, y: x % _positive(y),
    "real": lambda x: x,
}
_ON_REALS: dict[str, Callable[..., Any]] = {
    "==": _equal_reals,
    "distinct": lambda *xs: not any(_equal_reals(x, y) for k, x in enumerate(xs) for y in xs[:k]),
}


class Evaluator:
    """Evaluates the statements of one goal, in one model after another.

    `met` collects each implication whose premise has been found true. `is_exact` says that the
    present model has given no float so far.
    """

    def __init__(self, goal: Goal) -> None:
        self.met: set[Node] = set()
        self.is_exact = True
        self._definitions = {definition.name: definition for definition in goal.definitions}
        self._code: dict[Node, Code] = {}
        self._signatures: dict[str, tuple[str, ...]] = {}
        self._functions: dict[str, Any] = {}
        self._model: Model = {}
        for definition in goal.definitions:
            self._note_signature(tree(definition(*definition.variables)))

    def enter(self, model: Model) -> None:
        """Evaluate in this model from now on."""
        self._model, self.is_exact = model, True
        for function in self._functions.values():
            function.cache_clear()

    def holds(self, statement: Statement) -> bool:
        """Is the statement true in the model?"""
        return bool(self._compiled(tree(statement.formula))(()))

    def _members(self, sort: str) -> Sequence[Any]:
        members: Sequence[Any] = (False, True) if sort == "Bool" else self._model[sort]
        if not members:
            raise ProofError(f"the sort {sort} is empty, which z3's sorts never are")
        return members

    def _function(self, name: str) -> Any:
        """The meaning of a symbol. It remembers its values until the model changes."""
        if name not in self._functions:
            definition = self._definitions.get(name)
            function = self._defined(definition) if definition else self._supplied(name)
            self._functions[name] = cache(function)
        return self._functions[name]

    def _supplied(self, name: str) -> Callable[..., Any]:
        *parameters, sort = self._signatures[name]

        def function(*arguments: Any) -> Any:
            value = self._model[name](*arguments) if parameters else self._model[name]
            if sort == "Int":
                return operator.index(value)
            if sort == "Real":
                return self._real(value)
            if value not in self._members(sort):
                raise ProofError(f"{name}{list(arguments)} is {value}, which is no {sort}")
            return value

        return function

    def _real(self, value: Any) -> int | Fraction | float:
        if isinstance(value, float) and not value.is_integer():
            self.is_exact = False
            return value
        exact = Fraction(value)
        return int(exact) if exact.denominator == 1 else exact

    def _defined(self, definition: Definition) -> Callable[..., Any]:
        value, step = _right_sides(definition)
        if definition.step is None:
            code = self._compiled(value)
            return lambda *arguments: code(arguments[::-1])

        def function(k: int, *others: Any) -> Any:
            if k < 0:
                raise ProofError(f"{definition.name} is not defined at {k}")
            return self._compiled(step if k else value)((*others[::-1], k - 1))

        return function

    def _compiled(self, node: Node) -> Code:
        if node not in self._code:
            self._code[node] = self._compile(node)
        return self._code[node]

    def _compile(self, node: Node) -> Code:
        parts = [self._compiled(child) for child in node.children]
        match node.operator:
            case "variable":
                return operator.itemgetter(node.label)
            case "number":
                return lambda bound: node.label
            case "symbol":
                return self._symbol(node, parts)
            case "forall" | "exists":
                return self._quantifier(node, *parts)
            case "implies":
                return self._implication(node, *parts)
            case "and" if parts:
                return reduce(lambda p, q: lambda bound: p(bound) and q(bound), parts)
            case "or" if parts:
                return reduce(lambda p, q: lambda bound: p(bound) or q(bound), parts)
            case "and" | "or":
                return lambda bound: node.operator == "and"
            case "if":
                condition, then, otherwise = parts
                return lambda bound: then(bound) if condition(bound) else otherwise(bound)
        if node.operator in _ON_REALS and node.children[0].sort == "Real":
            return _applied(_ON_REALS[node.operator], parts)
        if node.operator in ("==", "distinct") and len(parts) == 2:
            return _compared(*parts, equal=node.operator == "==")
        return _applied(_FUNCTIONS[node.operator], parts)

    def _note_signature(self, node: Node) -> None:
        signature = (*(child.sort for child in node.children), node.sort)
        if self._signatures.setdefault(node.label, signature) != signature:
            raise ProofError(f"two different symbols are both called {node.label}")

    def _symbol(self, node: Node, parts: Sequence[Code]) -> Code:
        self._note_signature(node)
        function = self._function(node.label)
        if not parts or any(child.operator != "variable" for child in node.children):
            return _applied(function, parts)
        arguments = operator.itemgetter(*(child.label for child in node.children))
        if len(parts) == 1:
            return lambda bound: function(arguments(bound))
        return lambda bound: function(*arguments(bound))

    def _implication(self, node: Node, premise: Code, consequence: Code) -> Code:
        def implication(bound: Bound) -> Any:
            if not premise(bound):
                return True
            self.met.add(node)
            return consequence(bound)

        return implication

    def _quantifier(self, node: Node, body: Code) -> Code:
        decisive = node.operator == "exists"

        def around(inner: Code, values: Callable[[Bound], Iterable[Any]]) -> Code:
            def quantified(bound: Bound) -> bool:
                for value in values(bound):
                    if inner((value, *bound)) == decisive:
                        return decisive
                return not decisive

            return quantified

        for index, sort in enumerate(reversed(node.label)):
            body = around(body, self._range(node, index, sort))
        return body

    def _range(self, quantifier: Node, index: int, sort: str) -> Callable[[Bound], Iterable[Any]]:
        """The values of one of a quantifier's variables, given those of the variables before."""
        if sort == "Real":
            raise ProofError("a quantifier over the reals cannot be evaluated")
        if sort != "Int":
            return lambda bound: self._members(sort)
        low, high = (self._compiled(limit) for limit in _limits(quantifier, index))
        unset = (None,) * (index + 1)
        return lambda bound: range(low(unset + bound), high(unset + bound) + 1)


def _compared(first: Code, second: Code, *, equal: bool) -> Code:
    """The commonest formulas of all, without the cost of a call."""
    if equal:
        return lambda bound: first(bound) == second(bound)
    return lambda bound: first(bound) != second(bound)


def _applied(function: Callable[..., Any], parts: Sequence[Code]) -> Code:
    """The usual numbers of arguments are spelled out, which halves the time."""
    match parts:
        case []:
            return lambda bound: function()
        case [first]:
            return lambda bound: function(first(bound))
        case [first, second]:
            return lambda bound: function(first(bound), second(bound))
        case [first, second, third]:
            return lambda bound: function(first(bound), second(bound), third(bound))
    return lambda bound: function(*[part(bound) for part in parts])


@cache
def _right_sides(definition: Definition) -> tuple[Node, ...]:
    """The value and the step, or the value twice, with the definition's variables bound."""
    step = definition.value if definition.step is None else definition.step
    pair = tree(for_all(definition.variables, z3.Distinct(definition.value, step)))
    return pair.children[0].children if definition.variables else pair.children


def _conjuncts(node: Node) -> Iterator[Node]:
    """The parts of a formula that are joined by "and"."""
    if node.operator == "and":
        for child in node.children:
            yield from _conjuncts(child)
    else:
        yield node


def _limits(quantifier: Node, index: int) -> tuple[Node, Node]:
    """Terms that an integer variable must lie between for the quantifier's body to matter."""
    (guard,) = quantifier.children
    if quantifier.operator == "forall":
        if guard.operator != "implies":
            raise ProofError("a statement about all integers must begin with their bounds")
        guard = guard.children[0]
    lower, upper = [], []
    for condition in _conjuncts(guard):
        if condition.operator in ("<", "<=", ">", ">="):
            small, large = condition.children[:: 1 if "<" in condition.operator else -1]
            if _is_limit(small, large, index):
                lower.append(small)
            if _is_limit(large, small, index):
                upper.append(large)
    if not lower or not upper:
        raise ProofError("an integer variable needs a lower and an upper bound")
    return lower[0], upper[0]


def _is_limit(limit: Node, variable: Node, index: int) -> bool:
    known = all(other > index for other in limit.loose)
    return known and variable.operator == "variable" and variable.label == index


def implications(node: Node) -> Iterator[Node]:
    """The implications that a formula asserts, each of which an unmet premise would make empty."""
    if node.operator == "implies":
        yield node
        yield from implications(node.children[1])
    elif node.operator in ("and", "forall"):
        for child in node.children:
            yield from implications(child)

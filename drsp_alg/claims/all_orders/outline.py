"""Two faults of a goal that no small case shows: it restates a hypothesis, or bounds the order.

The *outline* of a formula keeps its connectives and its sums and comparisons of integers. Every
other part, such as a quantified formula, becomes an unknown. A *size* is an integer constant of
the goal, such as the number of rows. A conclusion is suspect if, once every size is large, its
outline follows from those of the hypotheses.
"""

from functools import cache

import z3

from drsp_alg.claims.all_orders.goal import Goal, Statement
from drsp_alg.claims.all_orders.syntax import Node, ProofError, tree

LARGE = 2**64

_KEPT = {
    "true": "true",
    "false": "false",
    "not": "not",
    "and": "and",
    "or": "or",
    "xor": "xor",
    "implies": "=>",
    "==": "=",
    "distinct": "distinct",
    "<=": "<=",
    "<": "<",
    ">=": ">=",
    ">": ">",
    "+": "+",
    "-": "-",
    "negative": "-",
}
"""The operators that an outline keeps, as SMT-LIB spells them."""


_FIRST_OF_SHAPE: dict[tuple[object, ...], Node] = {}


@cache
def _shape(node: Node) -> Node:
    """One node for all the terms that differ only in the names of their bound variables."""
    parts = node.operator, node.label, node.sort, *map(_shape, node.children)
    return _FIRST_OF_SHAPE.setdefault(parts, node)


class _Outlines:
    """A goal's hypotheses in outline. Only the operators on these `sorts` are kept."""

    def __init__(self, goal: Goal, *sorts: str) -> None:
        self._sorts = sorts
        self._unknowns: dict[Node, str] = {}
        given = [tree(hypothesis.formula) for hypothesis in goal.hypotheses]
        given += [tree(each.equations) for each in goal.definitions if not each.variables]
        asked = [tree(conclusion.formula) for conclusion in goal.conclusions]
        self._constants = {name for node in given + asked for name in node.symbols}
        self._assumed = [self._outline(node) for node in given]

    def allow(self, *, failure_of: Statement | None = None, large: bool = False) -> bool:
        """Can they hold, while that conclusion fails, and with every size large?"""
        asserted = list(self._assumed)
        if failure_of:
            forms = tree(failure_of.formula), tree(failure_of.body)
            asserted += [f"(not {self._outline(form)})" for form in forms]
        if large:
            sizes = [name for node, name in self._unknowns.items() if self._is_size(node)]
            asserted += [f"(> {size} {LARGE})" for size in sizes]
        script = [f"(declare-const {name} {node.sort})" for node, name in self._unknowns.items()]
        script += [f"(assert {formula})" for formula in asserted]
        solver = z3.SimpleSolver()
        solver.set(ctrl_c=False)
        solver.from_string(" ".join(script))
        return bool(solver.check() == z3.sat)

    def _is_size(self, node: Node) -> bool:
        return node.sort == "Int" and not node.children and node.label in self._constants

    def _outline(self, node: Node) -> str:
        """In SMT-LIB."""
        if node.operator == "number":
            return str(node.label) if node.label >= 0 else f"(- {-node.label})"
        if node.operator not in _KEPT or any(c.sort not in self._sorts for c in node.children):
            return self._unknowns.setdefault(_shape(node), f"unknown{len(self._unknowns)}")
        if not node.children:
            return "true" if node.operator in ("true", "and") else "false"
        parts = " ".join(map(self._outline, node.children))
        return f"({_KEPT[node.operator]} {parts})"


def require_substance(goal: Goal) -> None:
    """Each conclusion adds something to the hypotheses, and does so at large orders too."""
    outlines = _Outlines(goal, "Bool", "Int")
    for conclusion in goal.conclusions:
        if outlines.allow(failure_of=conclusion, large=True):
            continue
        if not _Outlines(goal, "Bool").allow(failure_of=conclusion):
            raise ProofError(f"the goal assumes its own conclusion: {conclusion.text}")
        if outlines.allow(failure_of=conclusion) or not outlines.allow(large=True):
            raise ProofError(f"the goal says nothing of large orders in: {conclusion.text}")
        # Otherwise the conclusion is a fact of arithmetic, at large orders as at small ones.

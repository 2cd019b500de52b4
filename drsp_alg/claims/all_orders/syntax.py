"""z3 terms as plain trees, in the small language that goals and proofs may use.

Whatever lies outside that language is refused, since z3's recursive functions and arrays
could bring in assumptions and symbols that no formula shows.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import z3

Term = Any
"""A z3 expression."""


class ProofError(Exception):
    """A goal or a proof that is not accepted, with the reason."""


_OPERATORS = {
    z3.Z3_OP_TRUE: "true",
    z3.Z3_OP_FALSE: "false",
    z3.Z3_OP_NOT: "not",
    z3.Z3_OP_AND: "and",
    z3.Z3_OP_OR: "or",
    z3.Z3_OP_XOR: "xor",
    z3.Z3_OP_IMPLIES: "implies",
    z3.Z3_OP_ITE: "if",
    z3.Z3_OP_EQ: "==",
    z3.Z3_OP_DISTINCT: "distinct",
    z3.Z3_OP_LE: "<=",
    z3.Z3_OP_LT: "<",
    z3.Z3_OP_GE: ">=",
    z3.Z3_OP_GT: ">",
    z3.Z3_OP_ADD: "+",
    z3.Z3_OP_SUB: "-",
    z3.Z3_OP_UMINUS: "negative",
    z3.Z3_OP_MUL: "*",
    z3.Z3_OP_DIV: "/",
    z3.Z3_OP_IDIV: "//",
    z3.Z3_OP_MOD: "%",
    z3.Z3_OP_TO_REAL: "real",
    z3.Z3_OP_ANUM: "number",
    z3.Z3_OP_UNINTERPRETED: "symbol",
}
_SORTS = (z3.Z3_BOOL_SORT, z3.Z3_INT_SORT, z3.Z3_REAL_SORT, z3.Z3_UNINTERPRETED_SORT)


@dataclass(frozen=True, eq=False)
class Node:
    """One subterm. Equal subterms are one and the same node.

    `label` is a symbol's name, a number's value, a bound variable's index (0 for the innermost)
    or the sorts that a quantifier binds. `symbols` names every free constant and function in the
    term, and `loose` has the indices of the variables that the term does not bind itself.
    """

    operator: str
    label: Any
    sort: str
    children: tuple["Node", ...]
    symbols: frozenset[str]
    loose: frozenset[int]

    def walk(self) -> Iterator["Node"]:
        """The term and each of its subterms, once."""
        seen, waiting = {self}, [self]
        while waiting:
            node = waiting.pop()
            yield node
            unseen = [child for child in dict.fromkeys(node.children) if child not in seen]
            seen.update(unseen)
            waiting += unseen


# z3 numbers its terms and declarations, and reuses a number once the term is gone. Hence each
# table also holds the z3 object.
_NODES: dict[int, tuple[Node, Term]] = {}
_HEADS: dict[int, tuple[str, str, str, Term]] = {}


def tree(term: Term) -> Node:
    """The tree of a term."""
    if not z3.is_expr(term) or term.ctx is not z3.main_ctx():
        raise ProofError(f"{term!r} is not a term of z3's main context")
    node = _node(term.ctx_ref(), term.as_ast())
    if node.loose:
        raise ProofError(f"{term} has a bound variable without its quantifier")
    return node


def names_of(variables: Sequence[Term]) -> frozenset[str]:
    """The names of these variables, which must be different free constants."""
    nodes = [tree(variable) for variable in variables]
    names = frozenset(n.label for n in nodes if n.operator == "symbol" and not n.children)
    if len(names) != len(nodes):
        raise ProofError(f"variables must be different constants, got {list(variables)}")
    return names


def _node(context: Any, ast: Any) -> Node:
    """Reads through z3's C interface, which is several times quicker than its classes."""
    number = z3.Z3_get_ast_id(context, ast)
    if number not in _NODES:
        kind = z3.Z3_get_ast_kind(context, ast)
        read = {z3.Z3_QUANTIFIER_AST: _quantifier, z3.Z3_VAR_AST: _variable}.get(kind, _application)
        _NODES[number] = read(context, ast), z3.AstRef(ast)
    return _NODES[number][0]


def _variable(context: Any, ast: Any) -> Node:
    index = z3.Z3_get_index_value(context, ast)
    sort = _sort_name(z3.ExprRef(ast).sort())
    return Node("variable", index, sort, (), frozenset(), frozenset([index]))


def _quantifier(context: Any, ast: Any) -> Node:
    quantifier = z3.QuantifierRef(ast)
    if quantifier.is_lambda():
        raise ProofError("a lambda is outside the prover's language")
    count = quantifier.num_vars()
    sorts = tuple(_sort_name(quantifier.var_sort(k)) for k in range(count))
    body = _node(context, z3.Z3_get_quantifier_body(context, ast))
    loose = frozenset(index - count for index in body.loose if index >= count)
    operator = "forall" if quantifier.is_forall() else "exists"
    return Node(operator, sorts, "Bool", (body,), body.symbols, loose)


def _application(context: Any, ast: Any) -> Node:
    operator, name, sort, _ = _head(context, z3.Z3_get_app_decl(context, ast))
    if operator == "number":
        value = Fraction(z3.Z3_get_numeral_string(context, ast))
        return Node(operator, int(value) if sort == "Int" else value, sort, (), *[frozenset()] * 2)
    count = z3.Z3_get_app_num_args(context, ast)
    children = tuple(_node(context, z3.Z3_get_app_arg(context, ast, k)) for k in range(count))
    own = frozenset([name] if operator == "symbol" else [])
    symbols = own.union(*(child.symbols for child in children))
    loose = frozenset[int]().union(*(child.loose for child in children))
    return Node(operator, name, sort, children, symbols, loose)


def _head(context: Any, pointer: Any) -> tuple[str, str, str, Term]:
    number = z3.Z3_get_func_decl_id(context, pointer)
    if number not in _HEADS:
        declaration = z3.FuncDeclRef(pointer)
        if declaration.kind() not in _OPERATORS:
            raise ProofError(f"{declaration.name()} is outside the prover's language")
        operator, sort = _OPERATORS[declaration.kind()], _sort_name(declaration.range())
        _HEADS[number] = operator, declaration.name(), sort, declaration
    return _HEADS[number]


def _sort_name(sort: Any) -> str:
    name = str(sort.name())
    impostor = sort.kind() == z3.Z3_UNINTERPRETED_SORT and name in ("Bool", "Int", "Real")
    if sort.kind() not in _SORTS or impostor:
        raise ProofError(f"the sort {sort} is outside the prover's language")
    return name

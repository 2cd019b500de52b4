"""A preparation as LaTeX: its tables, with the steps between them."""

from collections.abc import Callable, Sequence

from drsp_alg.formats.scheme_tables import (
    GateCounts,
    alternative_remarks,
    alternative_rows,
    basis_terms,
    cost_rows,
    signed,
    signed_states,
)
from drsp_alg.matrices.names import latex_name
from drsp_alg.matrices.spelling import Speller, imaginary_letter
from drsp_alg.matrices.state import bits
from drsp_alg.protocol.plan import Plan
from drsp_alg.protocol.prepare import Preparation, sender, target_of
from drsp_alg.protocol.scheme import BELL_CORRECTIONS, Scheme

_PAGE_ROWS = 16
_BELL_STATES = ("00", "+", "11"), ("01", "+", "10"), ("00", "-", "11"), ("01", "-", "10")


def render_latex(preparation: Preparation, counts: GateCounts | None = None) -> str:
    """The family, each of Alice's measurements with Bob's corrections, and the cost."""
    scheme = sender(preparation).scheme
    parts = [_family_table(preparation)]
    if scheme.name == "hybrid" and scheme.plan.pairs:
        parts.append(_blocks_paragraph(scheme))
    if scheme.plan.pairs:
        parts += _plan_tables(scheme.plan)
    if scheme.copies:
        parts.append(
            "Alice's basis holds the moduli of the amplitudes. After his correction, Bob applies\n"
            "$Z$ to each qubit whose bit of her second outcome is 1.\n"
        )
    if scheme.secret == "phases" and scheme.pairs:
        parts.append(
            "Alice gives each slot of her halves the phase of its amplitude, applies $H$ to each\n"
            "half and measures it. Bob applies $Z$ to each qubit whose bit is 1.\n"
        )
    if scheme.spare:
        parts += _teleportation_parts(scheme)
    if scheme.public_phases is not None:
        parts.append(
            "Alice has sent the amplitudes without their phases, which are public.\n"
            "Bob gives each slot its phase.\n"
        )
    if scheme.relabels:
        parts.append("Last, Bob takes each slot to its basis state.\n")
    parts.append(_table("lrr", cost_rows(preparation, counts)))
    if rows := alternative_rows(preparation):
        parts.append(_table("lrrr", [[_with_flags(row[0]), *row[1:]] for row in rows]))
        parts += [_with_flags(remark) + "\n" for remark in alternative_remarks(preparation)]
    text = "\n\\medskip\n".join(parts)
    marks = {"amsmath": "\\text{", "longtable": "{longtable}"}
    needs = [f"% Needs \\usepackage{{{name}}}.\n" for name, mark in marks.items() if mark in text]
    return "".join(needs) + text


def _family_table(preparation: Preparation) -> str:
    scheme, expressions = sender(preparation).scheme, target_of(preparation).expressions
    columns = {
        "amplitude": [_symbol(name) for name in scheme.names],
        "slot": [_ket(bits(slot, scheme.pairs)) for slot in scheme.slots],
        "basis state": [_ket(member) for member in preparation.family],
    }
    if expressions is not None and target_of(preparation).own_names() != scheme.names:
        speller = Speller(imaginary_letter(expressions), latex=True)
        columns["as given"] = [speller.spell(amplitude) for amplitude in expressions]
    elif expressions is None and scheme.public_phases is not None:
        columns["phase"] = [f"{phase + 0:.6f}" for phase in scheme.public_phases]
    rows = [[f"${cell}$" for cell in row] for row in zip(*columns.values(), strict=True)]
    return _table("l" * len(columns), [list(columns), *rows])


def _blocks_paragraph(scheme: Scheme) -> str:
    symbols = ", ".join(
        f"${_symbol(name)}$ at ${_ket(bits(slot, scheme.plan.pairs))}$"
        for name, slot in zip(scheme.plan.names, scheme.plan.slots, strict=True)
    )
    if not scheme.spare:
        return f"There is one block, whose amplitudes by slot are {symbols}.\n"
    return (
        "The slots that agree in all but their last "
        f"{scheme.plan.pairs} bits form a block. Divided by its length, a block\n"
        f"has the amplitudes {symbols}.\n"
        "Alice prepares spare qubits with the lengths of the blocks as amplitudes. Controlled on\n"
        "them, she measures her low halves in that block's basis.\n"
    )


def _plan_tables(plan: Plan) -> list[str]:
    def vector(outcome: int) -> str:
        terms = basis_terms(plan, outcome)
        text = " ".join(f"{sign} {latex_name(name)}{_ket(ket)}" for sign, name, ket in terms)
        return f"${text.removeprefix('+ ')}$"

    def correction(outcome: int) -> str:
        if plan.paulis:
            return f"${plan.paulis[outcome]}$"
        return ", ".join(f"${sign}{_ket(ket)}$" for sign, ket in signed_states(plan, outcome))

    def by_outcome(heading: str, cell: Callable[[int], str]) -> str:
        rows = [[str(outcome), cell(outcome)] for outcome in range(len(plan.places))]
        if not plan.is_certain:
            rows.append([f"$\\geq {len(rows)}$", "failure"])
        wide = "rp{0.75\\linewidth}"
        return _table(wide, [["outcome", heading], *rows], "\\raggedright ")

    heading = "Bob's correction" if plan.paulis else "States that Bob takes to the slots"
    return [by_outcome("Alice's basis vector", vector), by_outcome(heading, correction)]


def _teleportation_parts(scheme: Scheme) -> list[str]:
    opening = "She teleports the spare qubits through the high pairs.\n"
    if not scheme.plan.pairs:
        opening = (
            "Alice prepares the amplitudes on the slots of spare qubits, and teleports them.\n"
        )
    rows = [
        [str(outcome), f"$({_ket(first)} {sign} {_ket(second)})/\\sqrt{{2}}$", f"${pauli}$"]
        for outcome, ((first, sign, second), pauli) in enumerate(
            zip(_BELL_STATES, BELL_CORRECTIONS, strict=True)
        )
    ]
    headings = ["outcome", "A spare qubit and her half", "Bob's correction of his half"]
    return [opening, _table("rll", [headings, *rows])]


def _table(columns: str, rows: Sequence[Sequence[str]], last_column: str = "") -> str:
    kind = "longtable" if len(rows) > _PAGE_ROWS + 1 else "tabular"
    # \raggedright redefines \\, so these rows end by their other name.
    end = " \\tabularnewline" if last_column else " \\\\"
    head, *body = (" & ".join([*row[:-1], last_column + row[-1]]) + end for row in rows)
    return "\n".join(
        [f"\\begin{{{kind}}}{{{columns}}}", head, "\\hline", *body, f"\\end{{{kind}}}\n"]
    )


def _symbol(name: str) -> str:
    sign, symbol = signed(1, name)
    return sign.removeprefix("+") + latex_name(symbol)


def _with_flags(text: str) -> str:
    """TeX would join the two hyphens of a flag into a dash."""
    return text.replace("--", "-{}-")


def _ket(label: str) -> str:
    return f"|{label}\\rangle" if label else "-"

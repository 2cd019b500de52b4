"""The tables of a preparation: their cells, and the whole as LaTeX or as JSON."""

from collections.abc import Callable, Sequence

import numpy as np

from drsp_alg.matrices.names import latex_name
from drsp_alg.matrices.state import bits
from drsp_alg.protocol.plan import Plan, qubits_for
from drsp_alg.protocol.prepare import Preparation, sender

_PAGE_ROWS = 16


def teleportation(preparation: Preparation) -> dict[str, int]:
    """The cost of teleporting the same family, compressed to the fewest qubits."""
    pairs = qubits_for(len(preparation.family))
    return {"bell_pairs": pairs, "classical_bits": 2 * pairs}


def cost_rows(preparation: Preparation) -> list[list[str]]:
    """The cost beside that of teleportation, with a row of headings."""
    plan, other = sender(preparation).plan, teleportation(preparation)
    success = "1" if plan.is_certain else f"{len(plan.places)}/{1 << plan.pairs}"
    return [
        ["", "this scheme", "teleportation"],
        ["Bell pairs", str(preparation.bell_pairs), str(other["bell_pairs"])],
        ["classical bits", str(preparation.classical_bits), str(other["classical_bits"])],
        ["success probability", success, "1"],
    ]


def signed_states(plan: Plan, outcome: int) -> list[tuple[str, str]]:
    """The sign and the bit string that go with each amplitude in one outcome."""
    row = zip(plan.signs[outcome].tolist(), plan.places[outcome].tolist(), strict=True)
    return [("-" if sign < 0 else "+", bits(place, plan.pairs)) for sign, place in row]


def basis_terms(plan: Plan, outcome: int) -> list[tuple[str, str, str]]:
    """One of Alice's vectors as signs, symbols and bit strings, in the order of the bit strings."""
    terms = zip(signed_states(plan, outcome), plan.names, strict=True)
    return [(sign, name, ket) for (sign, ket), name in sorted(terms, key=lambda term: term[0][1])]


def json_object(preparation: Preparation) -> dict[str, object]:
    """Everything that was planned and simulated, for every outcome."""
    plan, fidelities = sender(preparation).plan, preparation.fidelities.ravel()
    return {
        "qubits": preparation.qubits,
        "bell_pairs": preparation.bell_pairs,
        "classical_bits": preparation.classical_bits,
        "success_probability": preparation.success_probability,
        "worst_fidelity": preparation.worst_fidelity,
        "family": preparation.family,
        "teleportation": teleportation(preparation),
        "corrections": [
            {
                "states": [ket for _, ket in signed_states(plan, outcome)],
                "signs": signs,
                "pauli": plan.paulis[outcome] if plan.paulis else None,
            }
            for outcome, signs in enumerate(plan.signs.tolist())
        ],
        "probabilities": preparation.probabilities.ravel().tolist(),
        "fidelities": [None if np.isnan(value) else value for value in fidelities.tolist()],
        "notes": preparation.notes,
    }


def render_latex(preparation: Preparation) -> str:
    """The family, Alice's basis, Bob's corrections and the cost, with the steps between them."""
    alice = sender(preparation)
    plan = alice.plan
    symbol = {name: latex_name(name) for name in plan.names}
    members = [
        [f"${symbol[name]}$", f"${_ket(bits(slot, plan.pairs))}$", f"${_ket(member)}$"]
        for name, slot, member in zip(plan.names, plan.slots, preparation.family, strict=True)
    ]

    def vector(outcome: int) -> str:
        terms = basis_terms(plan, outcome)
        text = " ".join(f"{sign} {symbol[name]}{_ket(ket)}" for sign, name, ket in terms)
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

    parts = [_table("lll", [["amplitude", "slot", "basis state"], *members])]
    if plan.pairs:
        heading = "Bob's correction" if plan.paulis else "States that Bob takes to the slots"
        parts += [by_outcome("Alice's basis vector", vector), by_outcome(heading, correction)]
    if alice.phases is not None:
        parts.append(
            "Alice's basis holds the moduli of the amplitudes. After his correction, Bob applies\n"
            "$Z$ to each qubit whose bit of her second outcome is 1.\n"
        )
    if plan.relabels:
        parts.append("Last, Bob takes each slot to its basis state.\n")
    text = "\n".join([*parts, _table("lrr", cost_rows(preparation))])
    marks = {"amsmath": "\\text{", "longtable": "{longtable}"}
    needs = [f"% Needs \\usepackage{{{name}}}.\n" for name, mark in marks.items() if mark in text]
    return "".join(needs) + text


def _table(columns: str, rows: Sequence[Sequence[str]], last_column: str = "") -> str:
    kind = "longtable" if len(rows) > _PAGE_ROWS + 1 else "tabular"
    # \raggedright redefines \\, so these rows end by their other name.
    end = " \\tabularnewline" if last_column else " \\\\"
    head, *body = (" & ".join([*row[:-1], last_column + row[-1]]) + end for row in rows)
    return "\n".join(
        [f"\\begin{{{kind}}}{{{columns}}}", head, "\\hline", *body, f"\\end{{{kind}}}\n"]
    )


def _ket(label: str) -> str:
    return f"|{label}\\rangle" if label else "-"

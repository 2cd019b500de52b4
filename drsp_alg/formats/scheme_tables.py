"""The cells of a preparation's tables, which its text, LaTeX and JSON share."""

from collections.abc import Mapping
from typing import NamedTuple

from drsp_alg.matrices.state import bits
from drsp_alg.protocol.alternatives import Alternative, cheaper_schemes, teleportation_cost
from drsp_alg.protocol.plan import Plan
from drsp_alg.protocol.prepare import Preparation, program, sender, target_of, teleporting_program
from drsp_alg.protocol.scheme import Cost


class GateCounts(NamedTuple):
    """The `two_qubit_gates` and the `depth` of our circuit, and of one that teleports the state."""

    ours: Mapping[str, int]
    teleportation: Mapping[str, int]


def gate_counts(preparation: Preparation) -> GateCounts:
    """Build both circuits, by the same synthesis, and count their gates."""
    return GateCounts(program(preparation).counts(), teleporting_program(preparation).counts())


def alternatives(preparation: Preparation) -> list[Alternative]:
    """The schemes for the same state that are cheaper in some way."""
    return cheaper_schemes(target_of(preparation), sender(preparation).scheme)


def cost_rows(preparation: Preparation, counts: GateCounts | None = None) -> list[list[str]]:
    """The cost beside that of teleportation, with a row of headings."""
    costs = sender(preparation).scheme.cost, teleportation_cost(len(preparation.family))
    names = "Bell pairs", "classical bits", "success probability"
    rows = [["", "this scheme", "teleportation"]]
    rows += map(list, zip(names, *map(_cost_cells, costs), strict=True))
    if counts is not None:
        for name, key in ("two-qubit gates", "two_qubit_gates"), ("depth", "depth"):
            rows.append([name, *(str(count[key]) for count in counts)])
    return rows


def alternative_rows(preparation: Preparation) -> list[list[str]]:
    """Each cheaper scheme by its flags, with a row of headings; no row if there is none."""
    rows = [[other.flags, *_cost_cells(other.cost)] for other in alternatives(preparation)]
    return [["other schemes", "pairs", "bits", "success"], *rows] if rows else []


def alternative_remarks(preparation: Preparation) -> list[str]:
    """What those of the cheaper schemes that give something away would give away."""
    public = dict.fromkeys(other.public for other in alternatives(preparation))
    remarks = {
        "moduli": "With --secret phases, Bob knows that the moduli are equal.",
        "phases": "With --secret moduli, Bob knows the phases.",
    }
    return [remark for part, remark in remarks.items() if part in public]


def _cost_cells(cost: Cost) -> list[str]:
    chance = "1" if cost.successes == cost.outcomes else f"{cost.successes}/{cost.outcomes}"
    return [str(cost.bell_pairs), str(cost.classical_bits), chance]


def signed(sign: int, name: str) -> tuple[str, str]:
    """The sign and the symbol of a term, where the name of an amplitude may be ``-y``."""
    return "-" if (sign < 0) != name.startswith("-") else "+", name.removeprefix("-")


def signed_states(plan: Plan, outcome: int) -> list[tuple[str, str]]:
    """The sign and the bit string that go with each symbol in one outcome."""
    row = zip(plan.signs[outcome].tolist(), plan.places[outcome].tolist(), strict=True)
    return [("-" if sign < 0 else "+", bits(place, plan.pairs)) for sign, place in row]


def basis_terms(plan: Plan, outcome: int) -> list[tuple[str, str, str]]:
    """One of Alice's vectors as signs, symbols and bit strings, in the order of the bit strings."""
    row = zip(plan.places[outcome].tolist(), plan.signs[outcome].tolist(), plan.names, strict=True)
    return [(*signed(sign, name), bits(place, plan.pairs)) for place, sign, name in sorted(row)]

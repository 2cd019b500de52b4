"""Where claims are proved in the Coq library of proofs/coq, which ``make kernel`` checks."""

COQ_NAMES: dict[str, tuple[str, ...]] = {
    "prop-1": ("Drsp.Matching.proposition_1",),
    "prop-5": ("Drsp.SemiCooperative.proposition_5",),
    "prop-8.ii": ("Drsp.OrderedType.reduction_to_ordered_type",),
    "prop-9.i": ("Drsp.Solutions.proposition_9_i",),
    "prop-9.ii": ("Drsp.Solutions.proposition_9_ii",),
    "theorem-1": ("Drsp.Theorem1.theorem_1",),
}
"""The full Coq names for each claim ID. ``drsp verify`` cites them, and does not run Coq."""

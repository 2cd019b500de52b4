"""A preparation as text for the terminal."""

import textwrap
from collections.abc import Iterable, Sequence

import numpy as np

from drsp_alg.cli.output import counted, say, width
from drsp_alg.formats.scheme_tables import (
    GateCounts,
    alternative_remarks,
    alternative_rows,
    basis_terms,
    cost_rows,
    signed_states,
)
from drsp_alg.matrices.state import bits
from drsp_alg.protocol.alternatives import teleportation_cost
from drsp_alg.protocol.plan import Plan
from drsp_alg.protocol.prepare import Preparation, sender, target_of
from drsp_alg.protocol.scheme import Scheme
from drsp_alg.protocol.simulate import Stage

_ROWS = 16
_TERMS = 32


def print_preparation(
    preparation: Preparation, counts: GateCounts | None, *, own_matrix: bool
) -> None:
    """The answer and its cost first, then the tables."""
    scheme = sender(preparation).scheme
    _show_answer(preparation)
    print()
    for name, ours, theirs in cost_rows(preparation, counts):
        print(f"  {name:<19}  {ours:>11}  {theirs:>13}")
    if not scheme.pairs:
        return
    _show_alternatives(preparation)
    _paragraph(" ".join(_comparison(scheme, counts, own_matrix)))
    _show_family(preparation)
    _show_stages(preparation)
    if scheme.public_phases is not None:
        _paragraph("Whatever the outcomes, Bob then gives each amplitude its public phase.")
    if scheme.relabels:
        _paragraph("Last, whatever the outcome, Bob relabels his basis states:")
        for j in _first(len(scheme.slots)):
            print(f"  |{bits(scheme.slots[j], scheme.pairs)}> -> |{preparation.family[j]}>")
    if max(len(scheme.plan.places), len(scheme.family)) > _ROWS:
        _paragraph("The tables are cut short here; --json and --format latex give them whole.")


def _show_answer(preparation: Preparation) -> None:
    scheme, size = sender(preparation).scheme, len(preparation.family)
    kind = "real" if target_of(preparation).is_real else "complex"
    say(
        f"A {kind} {scheme.qubits}-qubit state, in an agreed family of "
        f"{counted(size, 'basis state')}."
    )
    if not scheme.pairs:
        say(f"Nothing is shared or sent: Bob knows that it is |{preparation.family[0]}>.")
        return
    if scheme.secret == "phases":
        say("The moduli are equal and public; only the phases are secret.")
    elif scheme.secret == "moduli":
        say("The phases are public; only the moduli are secret.")
    if scheme.name == "teleportation":
        say("The state is teleported.")
    elif scheme.name == "hybrid" and scheme.spare:
        say(f"The hybrid scheme sends it with {counted(scheme.spare, 'spare qubit')}.")
    elif scheme.name == "hybrid":
        say("It fits in one block, so the hybrid scheme needs no spare qubit.")

    outcomes = f"all {preparation.fidelities.size} outcomes"
    if scheme.spare and len(preparation.stages) > 1:
        outcomes = f"every outcome of its {len(preparation.stages)} stages"
    which = ""
    if not scheme.plan.is_certain:
        which = f" of the {np.count_nonzero(~np.isnan(preparation.fidelities))} that succeed"
        which = " of those that succeed" if scheme.spare else which
    if preparation.exact:
        say(f"Checked {outcomes} exactly: for all values, the fidelity{which} is 1.")
    else:
        worst = preparation.worst_fidelity
        say(f"Simulated {outcomes}: the worst fidelity{which} is {worst:.12g}.")


def _show_alternatives(preparation: Preparation) -> None:
    rows = alternative_rows(preparation)
    if not rows:
        return
    print()
    margin = max(len(row[0]) for row in rows)
    for flags, pairs, sent, chance in rows:
        print(f"  {flags:<{margin}}  {pairs:>5}  {sent:>4}  {chance:>7}")
    for remark in alternative_remarks(preparation):
        say(remark, indent=2)


def _comparison(scheme: Scheme, counts: GateCounts | None, own_matrix: bool) -> Iterable[str]:
    """The sentences that set the scheme beside teleportation."""
    cost, other = scheme.cost, teleportation_cost(len(scheme.family))
    more_pairs = cost.bell_pairs - other.bell_pairs
    saved_bits = other.classical_bits - cost.classical_bits
    if scheme.name == "teleportation":
        yield f"The family is compressed to {counted(scheme.pairs, 'qubit')}, at two bits each."
        return
    if more_pairs and saved_bits <= 0:
        yield "Teleportation is cheaper."
    elif more_pairs:
        yield "Teleportation is cheaper in Bell pairs, but sends more classical bits."
    elif saved_bits == cost.classical_bits:
        yield "This takes as many Bell pairs as teleportation, and half the classical bits."
    elif saved_bits:
        fewer = counted(saved_bits, "fewer classical bit")
        yield f"This takes as many Bell pairs as teleportation, and {fewer}."
    else:
        yield "Teleportation costs the same in pairs and bits."
        if counts is None:
            yield "With --qasm, the table compares their gates too."
    if counts and counts.teleportation["two_qubit_gates"] < counts.ours["two_qubit_gates"]:
        yield "The circuit of --scheme teleportation has fewer two-qubit gates."
    if not scheme.plan.is_certain:
        yield "Teleportation never fails, though."
    elif more_pairs and not scheme.copies and not own_matrix:
        yield (
            "By the Hurwitz-Radon theorem, no basis on fewer pairs always succeeds for this "
            "family with corrections that are signed permutations. The hybrid scheme gets round "
            "that with spare qubits."
        )


def _show_family(preparation: Preparation) -> None:
    scheme, target = sender(preparation).scheme, target_of(preparation)
    has_moduli = scheme.copies or scheme.public_phases is not None
    if scheme.secret == "phases":
        heading = "Amplitudes, whose phases only Alice knows"
    elif scheme.public_phases is not None:
        heading = "Moduli, which only Alice knows, and public phases"
    elif target.is_real or preparation.exact:
        heading = "Amplitudes, which only Alice knows"
    else:
        heading = "Moduli and phases, which only Alice knows"
    if preparation.exact and has_moduli:
        heading = "Amplitudes. Each is the real number that is named beside it, times a phase"
    _paragraph(heading + ":")
    margin = max(map(len, scheme.names))
    link = ":" if preparation.exact and has_moduli else " ="
    for j in _first(len(scheme.names)):
        name, value = scheme.names[j], target.spelled(j)
        shown = value if name == value else f"{name:<{margin}}{link} {value}"
        print(f"  |{preparation.family[j]}>  {shown}")


def _show_stages(preparation: Preparation) -> None:
    scheme, stages = sender(preparation).scheme, preparation.stages
    if scheme.secret == "phases":
        _paragraph(
            "Alice gives the basis states of her halves these phases, applies H to each half and "
            "measures them. Bob applies Z to each qubit whose bit is 1, with qubit 0 on the right:"
        )
        _show_outcomes(stages[0])
    elif scheme.plan.pairs:
        _show_basis(scheme)
        _show_corrections(scheme, stages[0])
    if scheme.copies:
        _paragraph(
            "Alice permutes her copy as Bob did, gives each state its phase, applies H to each "
            "qubit and measures again. Bob applies Z to each qubit whose second bit is 1. A "
            "fidelity above is the worst over these second outcomes."
        )
    if scheme.spare:
        _show_teleportation(scheme, stages)


def _show_basis(scheme: Scheme) -> None:
    plan = scheme.plan
    symbols = _listed(plan.names)
    if scheme.spare:
        _paragraph(
            f"On Bob's halves, the basis states that agree in all but their last "
            f"{counted(plan.pairs, 'bit')} form a block. Alice prepares her spare qubits with the "
            f"lengths of the {1 << scheme.spare} blocks as amplitudes."
        )
        _paragraph(
            f"Stage 0. Controlled on the spare qubits, she measures her halves of the lowest "
            f"{counted(plan.pairs, 'pair')} in this basis, where {symbols} are the amplitudes "
            "of that block divided by its length:"
        )
    elif plan.names != scheme.names:
        _paragraph(
            f"Alice measures her halves of the pairs in this basis, where {symbols} are the "
            "amplitudes in their places on Bob's halves, and 0 where there is none:"
        )
    else:
        copies = ", once she has copied them by CNOTs," if scheme.copies else ""
        _paragraph(f"Alice measures her halves of the pairs{copies} in this basis:")
    for outcome in _first(len(plan.places)):
        terms = [f"{sign} {name}|{ket}>" for sign, name, ket in basis_terms(plan, outcome)]
        _row(f"  {outcome:>2}: ", [terms[0].replace("+", " ", 1), *terms[1:]])
    if not plan.is_certain:
        say("Any vectors that complete the basis follow; they are the failures.", indent=2)


def _show_corrections(scheme: Scheme, stage: Stage) -> None:
    plan = scheme.plan
    halves = "those halves of his" if scheme.spare else "his halves"
    if plan.paulis:
        _paragraph(f"Bob applies a Pauli string to {halves}, with qubit 0 on the right:")
    else:
        _paragraph("Bob takes the signed states of the outcome's row, in order, to those of row 0:")
        if (plan.signs[0] < 0).any():
            say("(The signs in row 0 are removed too.)", indent=2)
    _show_outcomes(stage, plan)


def _show_outcomes(stage: Stage, plan: Plan | None = None) -> None:
    print("  outcome  probability  fidelity  correction")
    for outcome in _first(stage.successes):
        probability, fidelity = stage.probabilities[outcome], stage.fidelities[outcome]
        label = f"  {outcome:>7}  {probability:>11.6g}  {fidelity:>8.6f}  "
        if stage.paulis is not None:
            _row(label, [stage.paulis[outcome]])
        elif plan is not None:
            _row(label, [f"{sign}|{ket}>" for sign, ket in signed_states(plan, outcome)])
    if stage.successes < len(stage.probabilities):
        lost = stage.probabilities[stage.successes :].sum()
        print(f"  {'others':>7}  {lost:>11.6g}  {'-':>8}  none: the run has failed")


def _show_teleportation(scheme: Scheme, stages: Sequence[Stage]) -> None:
    opening = "She teleports the spare qubits, one stage each."
    if not scheme.plan.pairs:
        opening = "Alice prepares the amplitudes on spare qubits, and teleports them one by one."
    _paragraph(
        f"{opening} She applies a CNOT from the spare qubit to her half of a pair, applies H to "
        "the spare qubit, and measures both. The outcome is twice the spare qubit's bit plus "
        "that of her half. Bob applies a Pauli gate to his half:"
    )
    print("  stage  Bob's qubit  probabilities  worst fidelity  outcome: correction")
    for number, stage in list(enumerate(stages))[-scheme.spare :]:
        chances = "/".join(dict.fromkeys(f"{chance:.6g}" for chance in stage.probabilities))
        corrections = "  ".join(f"{k}: {pauli}" for k, pauli in enumerate(stage.paulis or ()))
        print(
            f"  {number:>5}  {stage.qubits[0]:>11}  {chances + ' each':>13}  "
            f"{stage.fidelities.min():>14.6f}  {corrections}"
        )


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names if len(names) <= 4 else [*names[:2], "...", names[-1]])


def _paragraph(text: str) -> None:
    print()
    say(text)


def _row(label: str, items: Sequence[str]) -> None:
    """Wrap the items beside a label, never inside an item."""
    shown = [*items[:_TERMS], *["..."] * (len(items) > _TERMS)]
    text = " ".join(item.replace(" ", "\0") for item in shown)
    lines = textwrap.wrap(
        text, max(width() - len(label), 20), break_long_words=False, break_on_hyphens=False
    )
    print(label + ("\n" + " " * len(label)).join(lines).replace("\0", " "))


def _first(count: int) -> Iterable[int]:
    """The rows that are shown; after the last of them, says how many were not."""
    yield from range(min(count, _ROWS))
    if count > _ROWS:
        print(f"  ... and {count - _ROWS} more")

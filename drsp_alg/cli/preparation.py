"""A preparation as text for the terminal."""

import textwrap
from collections.abc import Iterable, Sequence

import numpy as np

from drsp_alg.cli.output import say, width
from drsp_alg.formats.protocol_tables import basis_terms, cost_rows, signed_states, teleportation
from drsp_alg.matrices.state import bits
from drsp_alg.protocol.prepare import Preparation, sender
from drsp_alg.protocol.simulate import Alice

_ROWS = 16
_TERMS = 32


def show(preparation: Preparation, *, own_matrix: bool) -> None:
    """The answer and its cost first, then the tables."""
    alice = sender(preparation)
    plan, size = alice.plan, len(preparation.family)
    outcomes = np.count_nonzero(~np.isnan(preparation.fidelities))
    say(
        f"A {'real' if alice.phases is None else 'complex'} {plan.qubits}-qubit state, in an "
        f"agreed family of {size} basis state{'s' * (size > 1)}."
    )
    if not plan.pairs:
        say(f"Nothing is shared or sent: Bob knows that it is |{preparation.family[0]}>.")
    else:
        which = "" if plan.is_certain else f" of the {outcomes} that succeed"
        say(
            f"Simulated all {preparation.fidelities.size} outcomes: "
            f"the worst fidelity{which} is {preparation.worst_fidelity:.12g}."
        )
    print()
    for name, ours, theirs in cost_rows(preparation):
        print(f"  {name:<19}  {ours:>11}  {theirs:>13}")
    if not plan.pairs:
        return
    print()
    say(_comparison(preparation, own_matrix))
    _show_family(preparation, alice)
    _show_basis(alice)
    _show_corrections(preparation, alice)
    if max(len(plan.places), size) > _ROWS:
        print()
        say("The tables are cut short here; --json and --format latex give them whole.")


def _comparison(preparation: Preparation, own_matrix: bool) -> str:
    alice, other = sender(preparation), teleportation(preparation)
    more_pairs = preparation.bell_pairs - other["bell_pairs"]
    more_bits = preparation.classical_bits - other["classical_bits"]
    if more_pairs and more_bits >= 0:
        text = "Teleportation is cheaper."
    elif more_pairs:
        text = "Teleportation is cheaper in Bell pairs, but sends more classical bits."
    elif more_bits:
        text = "This takes as many Bell pairs as teleportation, and half the classical bits."
    else:
        text = "Teleportation costs the same."
    if not alice.plan.is_certain:
        return text + " Teleportation never fails, though."
    if more_pairs and alice.phases is None and not own_matrix:
        text += (
            " By the Hurwitz-Radon theorem, no basis on fewer pairs always succeeds for this "
            "family with corrections that are signed permutations."
        )
    return text


def _heading(text: str) -> None:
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


def _show_family(preparation: Preparation, alice: Alice) -> None:
    plan = alice.plan
    values = [f"{weight + 0:.6g}" for weight in alice.weights]
    if alice.phases is None:
        _heading("Amplitudes, which only Alice knows:")
    else:
        _heading("Moduli and phases, which only Alice knows:")
        values = [f"{v}, phase {p + 0:.6g}" for v, p in zip(values, alice.phases, strict=True)]
    margin = max(map(len, plan.names))
    for j in _first(len(values)):
        print(f"  |{preparation.family[j]}>  {plan.names[j]:<{margin}} = {values[j]}")


def _show_basis(alice: Alice) -> None:
    plan = alice.plan
    copies = "" if alice.phases is None else ", once she has copied them by CNOTs,"
    _heading(f"Alice measures her halves of the pairs{copies} in this basis:")
    for outcome in _first(len(plan.places)):
        terms = [f"{sign} {name}|{ket}>" for sign, name, ket in basis_terms(plan, outcome)]
        _row(f"  {outcome:>2}: ", [terms[0].replace("+", " ", 1), *terms[1:]])
    if not plan.is_certain:
        say("Any vectors that complete the basis follow; they are the failures.", indent=2)


def _show_corrections(preparation: Preparation, alice: Alice) -> None:
    plan = alice.plan
    slots = [f"|{bits(slot, plan.pairs)}>" for slot in plan.slots]
    if plan.paulis:
        _heading("Bob applies a Pauli string to his halves, with qubit 0 on the right:")
    else:
        _heading("Bob takes the signed states of the outcome's row, in order, to those of row 0:")
        if (plan.signs[0] < 0).any():
            say("(The signs in row 0 are removed too.)", indent=2)
    print("  outcome  probability  fidelity  correction")
    probabilities = preparation.probabilities.sum(axis=1)
    for outcome in _first(len(plan.places)):
        fidelity = preparation.fidelities[outcome].min()
        label = f"  {outcome:>7}  {probabilities[outcome]:>11.6g}  {fidelity:>8.6f}  "
        states = [f"{sign}|{ket}>" for sign, ket in signed_states(plan, outcome)]
        _row(label, [plan.paulis[outcome]] if plan.paulis else states)
    if not plan.is_certain:
        lost = probabilities[len(plan.places) :].sum()
        print(f"  {'others':>7}  {lost:>11.6g}  {'-':>8}  none: the run has failed")
    if alice.phases is not None:
        _heading(
            "Alice permutes her copy as Bob did, gives each state its phase, applies H to each "
            "qubit and measures again. Bob applies Z to each qubit whose second bit is 1. A "
            "fidelity above is the worst over these second outcomes."
        )
    if plan.relabels:
        _heading("Last, whatever the outcome, Bob relabels his basis states:")
        for j in _first(len(slots)):
            print(f"  {slots[j]} -> |{preparation.family[j]}>")

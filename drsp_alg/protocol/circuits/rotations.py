"""Real circuits: layers that turn one qubit about Y, by an angle that depends on the others.

A layer is a product of commuting rotations about Y times a Z string. Between CZ gates that join
the target to the qubits of the string, each is a plain Y rotation. Those CZ gates are never
undone early: going from one string to the next costs only the qubits in which they differ, and
whatever is left at the end is a sign on each basis state.
"""

from collections.abc import Sequence
from typing import NamedTuple

from drsp_alg.protocol.circuits.parities import in_gray_order, spectrum
from drsp_alg.protocol.circuits.program import Gate, ones
from drsp_alg.protocol.plan import Reals, qubits_for


class Layer(NamedTuple):
    """Turn `target` by ``angles[x]`` on basis state x. The target's own bit of x is idle."""

    target: int
    angles: Reals


def rotate(layers: Sequence[Layer], targets: int) -> list[Gate]:
    """The gates of layers on the lowest `targets` qubits, but for signs that those alone decide."""
    # For each qubit, the mask of those joined to it by a CZ gate that has not been undone.
    links = [0] * qubits_for(len(layers[0].angles))
    gates: list[Gate] = []

    def toggle(target: int, others: int) -> None:
        for other in ones(others):
            gates.append(Gate("cz", (other, target)))
            links[other] ^= 1 << target
            links[target] ^= 1 << other

    for target, angles in layers:
        strings = spectrum(angles)
        for mask in in_gray_order(strings, links[target]):
            toggle(target, links[target] ^ mask)
            gates.append(Gate("ry", (target,), (strings[mask],)))
    for qubit in range(targets, len(links)):
        toggle(qubit, links[qubit])
    return gates

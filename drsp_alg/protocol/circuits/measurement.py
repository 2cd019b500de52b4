"""The gates that turn Alice's basis into the computational one, for every block at once.

Her halves are the low qubits, and the spare qubits that number the blocks are the high ones. The
gates may be wrong by a sign for each outcome, the same in every block: no measurement sees that.
"""

import numpy as np
from scipy.linalg import cossin

from drsp_alg.matrices.matrix import IntArray
from drsp_alg.protocol.circuits.diagonals import shift_phases
from drsp_alg.protocol.circuits.parities import NEGLIGIBLE
from drsp_alg.protocol.circuits.pauli_sums import pauli_sum
from drsp_alg.protocol.circuits.program import Gate, ones
from drsp_alg.protocol.circuits.rotations import Layer, rotate
from drsp_alg.protocol.plan import Plan, Reals, pauli_label, z_signs


def structured_basis(plan: Plan, units: Reals) -> list[Gate] | None:
    """The gates for a table that is a sum of Pauli strings, one for each symbol; else None.

    ``units[y]`` holds the values of the symbols in block y.
    """
    outcomes = np.arange(1 << plan.pairs)[:, None]
    if not plan.is_certain or (plan.places != outcomes ^ plan.places[0]).any():
        return None
    used = np.flatnonzero((abs(units) > NEGLIGIBLE).any(axis=0))
    if len(used) == 1:  # a second symbol gives the blocks their signs
        used = np.array([*used, *(j for j in range(len(plan.names)) if j not in used)][:2])
    # With the rows moved and negated, the first symbol stands for the identity.
    shift = plan.slots[used[0]]
    rows = plan.signs[outcomes ^ shift, used].astype(np.int64)
    flips, rows = plan.places[0, used] ^ shift, rows * rows[:, :1]
    gates = _as_pauli_sum(flips, rows, units[:, used], plan.pairs)
    if gates is None and plan.pairs == 3:
        # An 8 x 8 table whose corrections are Pauli strings is such a sum between two CCZ gates.
        # The second of those is a sign for each outcome.
        ccz = np.where(np.arange(8) == 7, -1, 1)
        gates = _as_pauli_sum(
            flips, rows * ccz[outcomes] * ccz[outcomes ^ flips], units[:, used], 3
        )
        if gates is not None:
            gates = shift_phases(range(8), np.pi * (ccz < 0)) + gates
    return None if gates is None else gates + [Gate("x", (qubit,)) for qubit in ones(shift)]


def _as_pauli_sum(flips: IntArray, signs: IntArray, units: Reals, pairs: int) -> list[Gate] | None:
    """The gates, if the entries ``signs[r, j]`` at (r, r XOR ``flips[j]``) form Pauli strings."""
    qubits, rows = 1 << np.arange(pairs), np.arange(len(signs))[:, None]
    phases = qubits @ (signs[qubits] != signs[0])
    if (signs != signs[0] * z_signs(phases, rows)).any():
        return None
    if len(flips) == 1:
        return []
    labels = [
        pauli_label(x, z, pairs) for x, z in zip(flips.tolist(), phases.tolist(), strict=True)
    ]
    strings = [int(label.translate(str.maketrans("IXYZ", "0123")), 4) for label in labels]
    # ZX is iY, and a skew string has an odd number of Ys.
    values = units * signs[0] * [(-1) ** (label.count("Y") // 2) for label in labels]
    return pauli_sum(strings[1:], values[:, 1:], values[:, 0], pairs)


def general_basis(plan: Plan, units: Reals) -> list[Gate]:
    """The gates for any table, by the cosine-sine decomposition.

    Qiskit's own synthesis rounds two-qubit blocks to nearby simpler ones. This rounds nothing.
    """
    layers: list[Layer] = []

    def decompose(blocks: Reals) -> Reals:
        """Add the layers of a block-diagonal matrix, but for a sign in each row; return those."""
        half = blocks.shape[1] // 2
        if not half:
            return np.sign(blocks.ravel())
        left, angles, right = map(
            np.array, zip(*(cossin(b, half, half, separate=True) for b in blocks), strict=True)
        )
        signs = decompose(right.reshape(-1, half, half)).reshape(-1, 2, half)
        turns = 2 * angles * signs.prod(axis=1)
        layers.append(Layer(half.bit_length() - 1, np.tile(turns, 2).ravel()))
        return decompose((left * signs[:, :, None, :]).reshape(-1, half, half))

    signs = decompose(np.array([plan.basis(unit) for unit in units])).reshape(len(units), -1)
    unequal = shift_phases(range(signs.size), np.pi * (signs != signs[0]).ravel())
    return rotate(layers, plan.pairs) + unequal

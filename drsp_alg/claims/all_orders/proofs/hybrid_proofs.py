"""The hybrid scheme, for any number of spare qubits.

A block is a string of bits, one for each spare qubit, and amplitude (y, j) is number j of block y.
The factors of sqrt(2) are left out, so each stage hands on a vector of the state's own length
whatever its outcome, and its outcomes are equally likely.
"""

from itertools import combinations_with_replacement, product

import z3
from z3 import And, If, Implies, Xor

from drsp_alg.claims.all_orders.goal import Goal, Model, Statement, define, recursion
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import Term
from drsp_alg.claims.protocol_cases import Spares, Table
from drsp_alg.protocol.plan import Reals

PAULI_STRINGS = ("III", "IIY", "ZYZ", "IYX", "YIZ", "YZX", "XYZ", "YXX")
"""Bob's correction for each outcome. Alice's vector is its inverse applied to the block."""

Block, Int, Bool, Real = z3.DeclareSort("Block"), z3.IntSort(), z3.BoolSort(), z3.RealSort()
y = z3.Const("y", Block)
k, r, j, c = z3.Ints("k r j c")
s, h, b, x, z, x2, z2 = z3.Bools("s h b x z x2 z2")

spares = z3.Int("spares")
bit = z3.Function("bit", Block, Int, Bool)
with_bit = z3.Function("with_bit", Block, Int, Bool, Block)
psi = z3.Function("psi", Block, Int, Real)
length = z3.Function("length", Block, Real)
matrix = z3.Function("matrix", Block, Int, Int, Real)
source = z3.Function("source", Int, Int, Int)
negates = z3.Function("negates", Int, Int, Bool)
saw_x, saw_z, does_x, does_z = (
    z3.Function(name, Int, Bool) for name in ("saw_x", "saw_z", "does_x", "does_z")
)

EIGHT = range(8)
CELLS = list(product(EIGHT, EIGHT))


def _signed(is_minus: Term, value: Term) -> Term:
    return If(is_minus, -value, value)


def _in_eight(*indices: Term) -> Term:
    return And(*(bound for index in indices for bound in (index >= 0, index < 8)))


def _pauli_cell(row: int, place: int) -> tuple[int, bool]:
    """The basis state that an outcome's Pauli string takes to `place`, and whether with a minus."""
    letters = PAULI_STRINGS[row][::-1]
    flips = sum(1 << qubit for qubit, letter in enumerate(letters) if letter in "XY")
    phases = sum(1 << qubit for qubit, letter in enumerate(letters) if letter in "ZY")
    return place ^ flips, ((place ^ flips) & phases).bit_count() % 2 == 1


unit = define(
    "the unit vector of a block; for a block of zeros, (1, 0, ..., 0)",
    "unit",
    [y, j],
    If(length(y) == 0, If(j == 0, z3.RealVal(1), 0), psi(y, j) / length(y)),
)
held = define(
    "after Alice's first outcome r, the amplitude of y on her spare qubits and c on Bob's halves",
    "held",
    [y, r, c],
    z3.Sum([If(c == half, length(y) * matrix(y, r, half), 0) for half in EIGHT]),
)
bell = define(
    "the Bell vector (x, z) at the spare qubit's value s and her half's value h",
    "bell",
    [x, z, s, h],
    If(h == Xor(s, x), _signed(And(z, s), z3.RealVal(1)), 0),
)


def _teleport(previous: Term) -> Term:
    """Qubit k: its pair makes her half h equal to his, and he applies X and then Z."""
    his = Xor(bit(y, k), does_x(k))
    projected = z3.Sum(
        [
            bell(saw_x(k), saw_z(k), spare, his) * previous(with_bit(y, k, spare), r, j)
            for spare in (False, True)
        ]
    )
    return _signed(And(does_z(k), bit(y, k)), projected)


sent = recursion(
    "the amplitude of (y, j) once Bob has corrected outcome r and k teleported qubits",
    "sent",
    [k, y, r, j],
    _signed(negates(r, j), held(y, r, source(r, j))),
    _teleport,
)

_is_spare = And(k >= 0, k < spares)
_amplitudes, _units = [psi(y, place) for place in EIGHT], [unit(y, place) for place in EIGHT]


def _dot(first: list[Term], second: list[Term]) -> Term:
    return z3.Sum([one * other for one, other in zip(first, second, strict=True)])


def _rows(values: list[Term]) -> list[list[Term]]:
    """The 8 x 8 special orthogonal matrix of these values."""
    rows: list[list[Term]] = [list(values) for _ in EIGHT]
    for row, place in CELLS:
        column, is_minus = _pauli_cell(row, place)
        rows[row][column] = -values[place] if is_minus else values[place]
    return rows


def _orthonormal(rows: list[list[Term]]) -> Term:
    pairs = combinations_with_replacement(EIGHT, 2)
    return And(*(_dot(rows[one], rows[other]) == int(one == other) for one, other in pairs))


_special = _rows(_units)

BITS = Statement(
    "a bit of a block can be set, and setting it to its own value changes nothing",
    [k, y],
    Implies(_is_spare, with_bit(y, k, bit(y, k)) == y),
)
LENGTHS = Statement(
    "Alice's spare qubits have the length of block y as the amplitude of y",
    [y],
    length(y) * length(y) == _dot(_amplitudes, _amplitudes),
)
MATRICES = Statement(
    "controlled on y, she applies the 8 x 8 special orthogonal matrix of that block's unit vector",
    [y],
    And(*(matrix(y, row, column) == _special[row][column] for row, column in CELLS)),
)
FIRST_CORRECTION = Statement(
    f"after outcome 0 to 7 Bob applies {', '.join(PAULI_STRINGS)}",
    [],
    And(
        *(
            And(source(row, place) == column, negates(row, place) == is_minus)
            for row, place in CELLS
            for column, is_minus in [_pauli_cell(row, place)]
        )
    ),
)
LATER_CORRECTIONS = Statement(
    "after any outcome (x, z) of a Bell measurement he applies X if x, and then Z if z",
    [k],
    Implies(_is_spare, And(does_x(k) == saw_x(k), does_z(k) == saw_z(k))),
)
COUNT = Statement("there are 0 or more spare qubits", [], spares >= 0)

ORTHOGONAL = Statement("that matrix is orthogonal in every block", [y], _orthonormal(_special))
BELL_BASIS = Statement(
    "the Bell vectors are orthogonal and of one length",
    [x, z, x2, z2],
    z3.Sum([bell(x, z, *at) * bell(x2, z2, *at) for at in product((False, True), repeat=2)])
    == If(And(x == x2, z == z2), 2, 0),
)
ARRIVES = Statement(
    "after every sequence of outcomes Bob holds the state",
    [y, r, j],
    Implies(_in_eight(r, j), sent(spares, y, r, j) == psi(y, j)),
)


def _model(state: Reals, alice: Spares, bob: Table, gates: tuple[Reals, ...]) -> Model:
    """One sequence of Bell outcomes stands for all: spare qubit k gives the outcome 3 - k."""
    blocks = state.reshape(-1, 8)

    def outcome(qubit: int) -> int:
        return (3 - qubit) % 4

    return {
        "Block": range(len(blocks)),
        "spares": len(blocks).bit_length() - 1,
        "bit": lambda block, qubit: bool(block >> qubit & 1),
        "with_bit": lambda block, qubit, value: block & ~(1 << qubit) | value << qubit,
        "psi": lambda block, place: float(blocks[block, place]),
        "length": lambda block: float(alice.lengths[block]),
        "matrix": lambda block, row, column: float(alice.matrices[block, row, column]),
        "source": lambda row, place: abs(bob[row][place]) - 1,
        "negates": lambda row, place: bob[row][place] < 0,
        "saw_x": lambda qubit: outcome(qubit) % 2 == 1,
        "saw_z": lambda qubit: outcome(qubit) >= 2,
        "does_x": lambda qubit: bool(gates[outcome(qubit)][0, 0] == 0),
        "does_z": lambda qubit: bool(gates[outcome(qubit)].min() < 0),
    }


PROTOCOL_HYBRID = Goal(
    hypotheses=[COUNT, BITS, LENGTHS, MATRICES, FIRST_CORRECTION, LATER_CORRECTIONS],
    conclusions=[ORTHOGONAL, BELL_BASIS, ARRIVES],
    model=_model,
    definitions=[unit, held, bell, sent],
)


def _split(prover: Prover) -> tuple[Fact, Fact]:
    """A block is its length times its unit vector, which has length 1.

    z3 is slow at products of many terms, so it is given the arithmetic one law at a time.
    """
    p, q, t = z3.Reals("p q t")
    cancels = prover.show("a quotient cancels", [p, q], Implies(q != 0, q * (p / q) == p))
    positive = prover.show("a square is positive or of 0", [p], z3.Or(p == 0, p * p > 0))
    zero = prover.show("the square of 0 is 0", [p], Implies(p == 0, p * p == 0))
    squares = prover.show(
        "the square of a product", [p, q, t], Implies(q * t == p, q * q * t * t == p * p)
    )
    divides = prover.show(
        "a square that is not 0 cancels", [q, t], Implies(And(q != 0, q * q * t == q * q), t == 1)
    )
    n, lengths = length(y), prover.given(LENGTHS).at(y)
    units = [prover.define(unit).at(y, place) for place in EIGHT]
    vanishes = prover.show(
        "a block of length 0 is all zeros",
        [y, j],
        Implies(And(_in_eight(j), n == 0), psi(y, j) == 0),
        lengths,
        *(law.at(a) for a in [n, *_amplitudes] for law in (positive, zero)),
    )
    splits = prover.show(
        "so every block is its length times its unit vector",
        [y, j],
        Implies(_in_eight(j), n * unit(y, j) == psi(y, j)),
        vanishes.at(y, j),
        prover.define(unit).at(y, j),
        cancels.at(psi(y, j), n),
    )
    scaled = prover.show(
        "so the squares of that vector, times the squared length, add up to the squared length",
        [y],
        z3.Sum([n * n * u * u for u in _units]) == n * n,
        lengths,
        *(splits.at(y, place) for place in EIGHT),
        *(squares.at(a, n, u) for u, a in zip(_units, _amplitudes, strict=True)),
    )
    of_zeros = prover.show(
        "the vector of a block of zeros has length 1",
        [y],
        Implies(n == 0, _dot(_units, _units) == 1),
        *units,
    )
    is_unit = prover.show(
        "and so has that of any other block",
        [y],
        _dot(_units, _units) == 1,
        scaled.at(y),
        divides.at(n, _dot(_units, _units)),
        of_zeros.at(y),
    )
    return splits, is_unit


def hybrid(prover: Prover) -> Fact:
    """Split each block, follow it through the first stage, then teleport by induction."""
    splits, is_unit = _split(prover)
    orthogonal = prover.show(ORTHOGONAL.text, [y], ORTHOGONAL.body, is_unit.at(y))
    column = source(r, j)
    undone = prover.show(
        "Bob's Pauli string takes row r of that matrix to the unit vector, whatever the block",
        [y, r, j],
        Implies(
            _in_eight(r, j),
            And(_in_eight(column), _signed(negates(r, j), matrix(y, r, column)) == unit(y, j)),
        ),
        prover.given(FIRST_CORRECTION),
        prover.given(MATRICES).at(y),
    )
    projects = prover.show(
        "after outcome r his halves hold that row, times the length of the block",
        [y, r, c],
        Implies(_in_eight(c), held(y, r, c) == length(y) * matrix(y, r, c)),
        prover.define(held).at(y, r, c),
    )
    first = prover.show(
        "so after the first stage her spare qubits and his halves hold the state",
        [y, r, j],
        Implies(_in_eight(r, j), sent(0, y, r, j) == psi(y, j)),
        prover.define(sent).at(k, y, r, j),
        projects.at(y, r, column),
        undone.at(y, r, j),
        splits.at(y, j),
    )
    later = prover.induct(
        "teleporting k of the spare qubits leaves it so",
        [k, y, r, j],
        Implies(And(k <= spares, _in_eight(r, j)), sent(k, y, r, j) == psi(y, j)),
        first.at(y, r, j),
        prover.define(sent).at(k, y, r, j),
        prover.define(bell),
        prover.given(BITS).at(k, y),
        prover.given(LATER_CORRECTIONS).at(k),
    )
    return prover.conclude(
        orthogonal.at(y), prover.define(bell), later.at(spares, y, r, j), prover.given(COUNT)
    )

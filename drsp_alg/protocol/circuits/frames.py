"""A search for few CZ gates after which a sum of anticommuting Pauli strings is a single one.

Strings that differ on one qubit alone merge for free, by a rotation of that qubit. A move cycles
the axes of two qubits and applies CZ to them, which may bring more strings that close together.
A string is an integer with two bits for each qubit: 0 to 3 for I, X, Y and Z.
"""

from collections.abc import Iterator
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from drsp_alg.matrices.matrix import IntArray

X, Y, Z = 1, 2, 3

_BEAM = 12
_MOST_PATIENT = 4
"""Up to this many qubits, the search also tries waiting until three strings merge at once."""
_LOW_BITS = 0x5555_5555_5555_5555


class Move(NamedTuple):
    """Turn X into Y, Y into Z and Z into X, `turns` times on each of `qubits`; then apply CZ."""

    qubits: tuple[int, int]
    turns: tuple[int, int]


class Route(NamedTuple):
    """Moves that leave one string on one qubit. Between them, strings merge `least` at a time."""

    moves: tuple[Move, ...]
    merges: int
    least: int


def letter(strings: IntArray, qubit: int | IntArray) -> IntArray:
    """What each string has on this qubit."""
    return strings >> 2 * qubit & 3


def cycled(strings: IntArray, qubit: int | IntArray, turns: int | IntArray) -> IntArray:
    """The strings once the axes of a qubit are cycled. That changes no sign."""
    old = letter(strings, qubit)
    new = np.where(old == 0, 0, (old - 1 + turns) % 3 + 1)
    return strings ^ (old ^ new) << 2 * qubit


def joined(
    strings: IntArray, first: int | IntArray, second: int | IntArray
) -> tuple[IntArray, IntArray]:
    """The strings after CZ, and their signs. X or Y on one qubit multiplies the other by Z."""
    one, other = letter(strings, first), letter(strings, second)
    flips_one, flips_other = (one == X) | (one == Y), (other == X) | (other == Y)
    moved = strings ^ (flips_other * Z << 2 * first) ^ (flips_one * Z << 2 * second)
    return moved, np.where(flips_one & flips_other & (one != other), -1, 1)


def weight(strings: IntArray) -> IntArray:
    """The number of qubits on which each string is not I."""
    return np.asarray(np.bitwise_count((strings | strings >> 1) & _LOW_BITS), np.int64)


def merging(strings: IntArray, qubits: int, least: int) -> tuple[int, list[int]] | None:
    """A qubit, and the places of the most strings that differ on it alone, if enough of them do."""
    groups: dict[tuple[int, int], list[int]] = {}
    for qubit, (place, string) in product(range(qubits), enumerate(strings.tolist())):
        groups.setdefault((qubit, string & ~(3 << 2 * qubit)), []).append(place)
    (qubit, _), places = max(groups.items(), key=lambda group: len(group[1]))
    return (qubit, places) if len(places) >= max(2, min(least, len(strings))) else None


def merged(strings: IntArray, qubit: int, places: list[int]) -> tuple[int, IntArray]:
    """How often to cycle the qubit so that X and Z are among these strings, and what is left.

    They become the one with Z. Any other string anticommutes with them all, so it has I or Y there.
    """
    turns = next(
        count
        for count in range(3)
        if {X, Z} <= {*letter(cycled(strings, qubit, count), qubit)[places]}
    )
    strings = cycled(strings, qubit, turns)
    absorbed = [place for place in places if letter(strings, qubit)[place] != Z]
    return turns, np.delete(strings, absorbed)


def cheapest_route(strings: tuple[int, ...], qubits: int, blocks: int) -> Route:
    """The route with the fewest two-qubit gates. With several blocks, merging has a price too."""
    sizes = (2, 3) if blocks > 1 and qubits <= _MOST_PATIENT else (2,)
    routes = filter(None, (_route(strings, qubits, least) for least in sizes))
    return min(routes, key=lambda route: len(route.moves) + route.merges * (blocks - 1))


@cache
def _route(strings: tuple[int, ...], qubits: int, least: int) -> Route | None:
    """A beam search. With pairs it always ends, as some move brings the closest two closer."""
    beam = [_settled(np.array(strings), Route((), 0, least), qubits)]
    for _ in range(len(strings) * qubits + 1):
        for current, route in beam:
            if len(current) == 1 and weight(current)[0] == 1:
                return route
        reached = {
            tuple(sorted(after.tolist())): (after, longer)
            for current, route in beam
            for after, longer in _best_moves(current, route, qubits)
        }
        beam = sorted(reached.values(), key=lambda it: _scores(it[0][None], least)[0])[:_BEAM]
    return None


def _settled(strings: IntArray, route: Route, qubits: int) -> tuple[IntArray, Route]:
    while found := merging(strings, qubits, route.least):
        strings, route = merged(strings, *found)[1], route._replace(merges=route.merges + 1)
    return strings, route


def _best_moves(strings: IntArray, route: Route, qubits: int) -> Iterator[tuple[IntArray, Route]]:
    moves, table = _all_moves(qubits)
    first, second, turns, other_turns = table
    after, _ = joined(cycled(cycled(strings, first, turns), second, other_turns), first, second)
    scores = _scores(after, route.least)
    for best in sorted(range(len(moves)), key=scores.__getitem__)[:_BEAM]:
        yield _settled(after[best], route._replace(moves=(*route.moves, moves[best])), qubits)


@cache
def _all_moves(qubits: int) -> tuple[list[Move], IntArray]:
    """The moves, and their four numbers as columns."""
    pairs, turns = combinations(range(qubits), 2), product(range(3), range(3))
    moves = [Move(*move) for move in product(pairs, turns)]
    return moves, np.reshape(moves, (-1, 4)).T[:, :, None]


def _scores(sums: IntArray, least: int) -> list[tuple[int, ...]]:
    """For each row of strings: how many they are, how close to merging, and how long."""
    count = sums.shape[1]
    groups = sums[:, list(combinations(range(count), min(least, count)))]
    distances = np.sort(weight(np.bitwise_or.reduce(groups ^ groups[:, :, :1], axis=2)), axis=1)
    ready = (distances == 1).sum(axis=1)
    spread = distances[:, :count].sum(axis=1) + weight(sums).sum(axis=1)
    parts = -ready, distances[:, 0], spread
    return [(count, *score) for score in zip(*(part.tolist() for part in parts), strict=True)]

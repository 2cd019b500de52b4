"""The other schemes for the same state that would cost less, and the flags that ask for them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from drsp_alg.protocol.plan import pairs_for, qubits_for
from drsp_alg.protocol.scheme import Cost, Scheme, block_size
from drsp_alg.protocol.target import Target
from drsp_alg.signing.hurwitz_radon import radon


@dataclass(frozen=True)
class Alternative:
    """What `flags` give in place of --scheme, --secret, --probabilistic and --matrix.

    `public` is what Bob would have to know of the state: ``"moduli"``, ``"phases"`` or None.
    """

    flags: str
    cost: Cost
    public: str | None = None


def teleportation_cost(size: int) -> Cost:
    """The cost of teleporting a family of this size, compressed to the fewest qubits."""
    return Cost(qubits_for(size), 2 * qubits_for(size))


def cheaper_schemes(target: Target, scheme: Scheme) -> list[Alternative]:
    """The schemes that beat this one in pairs, in bits or in success.

    One is left out if an earlier one, which asks no more to be public, is as good in all three.
    """
    found: list[Alternative] = []
    for candidate in _candidates(target):
        rivals = [other.cost for other in found if other.public in (None, candidate.public)]
        if all(_has_advantage(candidate.cost, cost) for cost in [scheme.cost, *rivals]):
            found.append(candidate)
    if scheme.name == "basis":  # then it goes without saying, beside another flag
        return [replace(other, flags=_without_basis(other.flags)) for other in found]
    return found


def _without_basis(flags: str) -> str:
    return " ".join(flags.replace("--scheme basis", "").split()) or flags


def _has_advantage(cost: Cost, other: Cost) -> bool:
    return (
        cost.bell_pairs < other.bell_pairs
        or cost.classical_bits < other.classical_bits
        or cost.success_probability > other.success_probability
    )


def _candidates(target: Target) -> Iterator[Alternative]:
    """Every scheme that is the best at something for this state.

    The basis scheme for complex amplitudes is not: teleportation is never dearer.
    """
    size = len(target.family)
    if target.is_real:
        yield from (Alternative(flags, cost) for flags, cost in _real_schemes(size))
    else:
        yield Alternative("--scheme teleportation", teleportation_cost(size))
    if target.unequal_moduli is None and size.bit_count() == 1:
        yield Alternative("--secret phases", Cost(qubits_for(size), qubits_for(size)), "moduli")
    if not target.is_real:
        for flags, cost in _real_schemes(size):
            yield Alternative(f"--secret moduli {flags}", cost, "phases")


def _real_schemes(size: int) -> Iterator[tuple[str, Cost]]:
    pairs = qubits_for(size)
    if pairs_for(size) == pairs:
        yield "--scheme basis", Cost(pairs, pairs)
        return
    yield "--scheme hybrid", Cost(pairs, 2 * pairs - pairs_for(block_size(size)))
    yield "--scheme basis --probabilistic", Cost(pairs, pairs, radon(1 << pairs), 1 << pairs)

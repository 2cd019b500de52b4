"""Powers of two, bits and xor, defined by recursion, with the lemmas that the proofs need.

The numbers are cut into *runs* of 2^k, which start at the multiples of 2^k. Bits count from 0.
"""

from functools import cached_property

import z3
from z3 import And, If, Implies

from drsp_alg.claims.all_orders.goal import recursion
from drsp_alg.claims.all_orders.prover import Fact, Prover
from drsp_alg.claims.all_orders.syntax import Term

k, j, m = z3.Ints("k j m")
u, v = z3.Ints("u v")

power = recursion("2^k, by doubling", "power", [k], z3.IntVal(1), lambda previous: 2 * previous())
run = recursion(
    "u lies in the run of 2^k numbers that is numbered u // 2^k; bit k of u is that number's "
    "parity, and u xor 2^k is u with that bit changed",
    "run",
    [k, u],
    u,
    lambda previous: previous(u) / 2,
)
shifted = recursion(
    "run number u starts at u 2^k", "shifted", [k, u], u, lambda previous: previous(2 * u)
)


def below(k: Term, u: Term) -> Term:
    """u is one of the first 2^k numbers."""
    return And(u >= 0, u < power(k))


def bit(k: Term, u: Term) -> Term:
    """Bit k of u is set."""
    return run(k, u) % 2 == 1


def flip(k: Term, u: Term) -> Term:
    """u xor 2^k."""
    return If(bit(k, u), u - power(k), u + power(k))


def start(k: Term, u: Term) -> Term:
    """The leftmost number of the run of 2^k that holds u."""
    return shifted(k, run(k, u))


xor = recursion(
    "u xor v, on k bits, is v changed in each of those bits that is set in u",
    "exclusive or",
    [k, u, v],
    v,
    lambda previous: If(bit(k, u), flip(k, previous(u, v)), previous(u, v)),
)


class Digits:
    """Lemmas, each proved when it is first asked for. Its docstring lists its variables."""

    def __init__(self, prover: Prover) -> None:
        self.prover = prover
        self.power = prover.define(power)
        self.run = prover.define(run)

    @cached_property
    def positive(self) -> Fact:
        """About k."""
        return self.prover.induct("2^k is positive", [k], power(k) > 0, self.power.at(k))

    @cached_property
    def next_run(self) -> Fact:
        """About k, u."""
        further = u + power(k)
        return self.prover.induct(
            "adding 2^k leads to the next run of 2^k",
            [k, u],
            run(k, further) == run(k, u) + 1,
            *(self.power.at(k), self.run.at(k, u), self.run.at(k, u + power(k + 1))),
            self.run.at(k, u + 1),
            also_at=[[further]],
        )

    @cached_property
    def first_run(self) -> Fact:
        """About k, u."""
        sign = self.prover.induct(
            "the runs from 0 on hold the numbers from 0 on",
            [k, u],
            (run(k, u) >= 0) == (u >= 0),
            self.run.at(k, u),
        )
        earlier = u - power(k)
        return self.prover.show(
            "run 0 holds the numbers below 2^k",
            [k, u],
            Implies(k >= 0, (run(k, u) == 0) == below(k, u)),
            *(sign.at(k, u), sign.at(k, earlier), self.next_run.at(k, earlier)),
        )

    @cached_property
    def same_run(self) -> Fact:
        """About m, k, u, v."""
        return self.prover.induct(
            "numbers in one run of 2^k are in one run of every greater length",
            [m, k, u, v],
            Implies(And(k >= 0, k <= m, run(k, u) == run(k, v)), run(m, u) == run(m, v)),
            *(self.run.at(m, u), self.run.at(m, v)),
        )

    @cached_property
    def other_half(self) -> Fact:
        """About k, u."""
        beside = run(k, flip(k, u)) == run(k, u) + If(bit(k, u), -1, 1)
        return self.prover.show(
            "u xor 2^k lies in the other half of u's run of 2^(k+1)",
            [k, u],
            Implies(k >= 0, And(beside, run(k + 1, flip(k, u)) == run(k + 1, u))),
            *(self.next_run.at(k, u), self.next_run.at(k, u - power(k))),
            *(self.run.at(k, u), self.run.at(k, flip(k, u))),
        )

    @cached_property
    def flip_in_run(self) -> Fact:
        """About m, k, u."""
        stays = And(run(m, flip(k, u)) == run(m, u), below(m, flip(k, u)) == below(m, u))
        return self.prover.show(
            "for k < m, u xor 2^k stays in u's run of 2^m",
            [m, k, u],
            Implies(And(k >= 0, k < m), stays),
            *(self.other_half.at(k, u), self.same_run.at(m, k + 1, flip(k, u), u)),
            *(self.first_run.at(m, u), self.first_run.at(m, flip(k, u))),
        )

    @cached_property
    def one_bit(self) -> Fact:
        """About j, k, u."""
        further = u + power(k)
        lower = self.prover.induct(
            "adding 2^k changes no lower bit",
            [k, j, u],
            Implies(And(j >= 0, j < k), bit(j, further) == bit(j, u)),
            *(self.power.at(k), self.next_run.at(j, u), self.next_run.at(j, further)),
            also_at=[[j, further]],
        )
        return self.prover.show(
            "u xor 2^k differs from u in bit k alone",
            [j, k, u],
            Implies(And(j >= 0, k >= 0), (bit(j, flip(k, u)) != bit(j, u)) == (j == k)),
            *(lower.at(k, j, u), lower.at(k, j, u - power(k))),
            *(self.other_half.at(k, u), self.flip_in_run.at(j, k, u)),
        )

    @cached_property
    def no_high_bit(self) -> Fact:
        """About k, m, u."""
        return self.prover.show(
            "a number below 2^m is below every higher power of two",
            [k, m, u],
            Implies(And(m >= 0, m <= k, below(m, u)), And(below(k, u), run(k, u) == 0)),
            *(self.same_run.at(k, m, u, 0), self.positive.at(k), self.positive.at(m)),
            *(self.first_run.at(level, number) for level in (k, m) for number in (u, 0)),
        )

    @cached_property
    def xor_below(self) -> Fact:
        """About k, m, u, v."""
        return self.prover.induct(
            "the xor of two numbers below 2^m is below 2^m",
            [k, m, u, v],
            Implies(And(m >= 0, below(m, u), below(m, v)), below(m, xor(k, u, v))),
            self.prover.define(xor).at(k, u, v),
            *(self.flip_in_run.at(m, k, xor(k, u, v)), self.no_high_bit.at(k, m, u)),
        )

    @cached_property
    def starts(self) -> Fact:
        """About k, u."""
        doubled = self.prover.define(shifted)
        return self.prover.induct(
            "run 0 starts at 0, each run starts 2^k after the one before, and holds its start",
            [k, u],
            And(
                shifted(k, 0) == 0,
                shifted(k, u + 1) == shifted(k, u) + power(k),
                run(k, shifted(k, u)) == u,
            ),
            *(doubled.at(k, 0), doubled.at(k, u), doubled.at(k, u + 1)),
            *(self.power.at(k), self.run.at(k, shifted(k, 2 * u)), self.run.at(k, u)),
            also_at=[[2 * u], [2 * u + 1]],
        )

    @cached_property
    def half_start(self) -> Fact:
        """About k, u."""
        whole = start(k + 1, u)
        return self.prover.show(
            "u's run of 2^k starts with its run of 2^(k+1), or 2^k later if u has bit k",
            [k, u],
            Implies(
                k >= 0,
                And(start(k, u) == whole + If(bit(k, u), power(k), 0), z3.Not(bit(k, whole))),
            ),
            self.prover.define(shifted).at(k, run(k + 1, u)),
            *(self.run.at(k, u), self.starts.at(k, 2 * run(k + 1, u))),
        )

"""Square roots of numbers and roots of unity, and the relations that keep their products unique.

With i, the square roots of primes and the roots of unity of prime-power order, each constant is
a root of a polynomial in earlier ones. Reducing by those polynomials gives every algebraic number
here one form. The exception is that sqrt(p) is also a sum of p-th roots of unity: see `gauss_sum`.
"""

from collections import Counter
from fractions import Fraction
from functools import cache

from drsp_alg.errors import InputError
from drsp_alg.matrices.algebra.monomials import (
    UNIT,
    UNITY,
    Constant,
    Kind,
    Polynomial,
    collect,
    of_constants,
    scaled,
)

MAX_RADICAND = 10**36
MAX_ORDER = 2**32
MAX_PRIME_ORDER = 1000


def prime_powers(number: int) -> list[tuple[int, int]]:
    """The primes of a positive integer, each with its exponent."""
    from flint import fmpz

    exponents: Counter[int] = Counter()
    for prime, exponent in fmpz(number).factor():  # FLINT can list one prime more than once
        exponents[int(prime)] += int(exponent)
    return sorted(exponents.items())


def square_root(value: Fraction) -> Polynomial:
    """The principal square root of a rational number that is not zero."""
    whole = abs(value.numerator) * value.denominator
    if whole > MAX_RADICAND:
        raise InputError("the number under a square root may be at most 10^36")
    outside, inside = Fraction(1, value.denominator), [UNIT] if value < 0 else []
    for prime, exponent in prime_powers(whole):
        outside *= prime ** (exponent // 2)
        if exponent % 2:
            inside.append(Constant(Kind.SURD, prime))
    return scaled(of_constants(*inside), outside)


def primitive_root(order: int) -> Polynomial:
    """exp(2 pi i / order) for a prime power. Up to order 4, and at 8, square roots spell it."""
    two, three = Constant(Kind.SURD, 2), Constant(Kind.SURD, 3)
    match order:
        case 2:
            return scaled(UNITY, -1)
        case 3:
            return scaled(scaled(UNITY, -1) + of_constants(three, UNIT), Fraction(1, 2))
        case 4:
            return of_constants(UNIT)
        case 8:
            return scaled(of_constants(two) + of_constants(two, UNIT), Fraction(1, 2))
    return of_constants(Constant(Kind.UNITY, order))


def split_turn(turn: Fraction) -> list[tuple[int, int]]:
    """Pairs (q, k) of a prime power and an exponent, such that the k/q add up to `turn` mod 1."""
    order = turn.denominator
    factors = prime_powers(order) if order <= MAX_ORDER else None
    if factors is None or any(prime > MAX_PRIME_ORDER for prime, _ in factors):
        raise InputError(
            "this angle is too fine a fraction of pi: the limit for the order of a root of unity "
            f"is 2^32, with no prime factor above {MAX_PRIME_ORDER}"
        )
    powers = [prime**exponent for prime, exponent in factors]
    return [(q, turn.numerator * pow(order // q, -1, q) % q) for q in powers]


@cache
def lowering(constant: Constant) -> tuple[int, Polynomial] | None:
    """The first power of a constant that lower powers and earlier constants give, and its value."""
    if constant.kind is Kind.PI:
        return None
    if constant.kind is not Kind.UNITY:
        return 2, scaled(UNITY, constant.n or -1)
    [(prime, exponent)] = prime_powers(constant.n)
    if exponent > 1:
        return prime, primitive_root(constant.n // prime)
    powers = (of_constants(*[constant] * k)[0] for k in range(prime - 1))
    return prime - 1, scaled(collect(powers), -1)


def gauss_sum(prime: int) -> Polynomial:
    """sqrt(p) in terms of the p-th roots of unity, for a prime above 3, not yet reduced."""
    root = Constant(Kind.UNITY, prime)
    unit, sign = ([], 1) if prime % 4 == 1 else ([UNIT], -1)
    powers = (of_constants(*[root] * (k * k % prime), *unit)[0] for k in range(prime))
    return scaled(collect(powers), sign)

"""Check a drsp certificate:  python check_certificate.py FILE

Exit 0: it is valid. Exit 1: it is invalid. Exit 2: it was not judged.

This file is all that has to be trusted. It uses the standard library alone; copy it anywhere.

A certificate holds a *pattern*, a grid of names of real symbols with null for zero, and claims that
signs can, or cannot, make its vectors orthogonal and of equal norm for all values of the symbols.
"""

import json
import sys
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

MAX_PRODUCTS = 2**29
"""The work limit, in products of two entries. Memory grows only with the size of the file."""

GOALS = {
    "columns": "makes its columns orthogonal and of equal norm",
    "rows": "makes its rows orthogonal and of equal norm",
    "table": "makes it the table of a sums-of-squares formula",
}
NOT_CHECKED = "The step to every matrix of this order is not checked here: see Theorem 1."

Symbol = Any
Coordinate = Any
Vector = dict[Coordinate, tuple[Symbol, int]]
"""The symbol and the sign at each coordinate where the vector is not zero."""


class InvalidError(Exception):
    """The certificate does not prove its claim."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise InvalidError(fault)


# The mathematics.


@dataclass
class Claim:
    """What is claimed. The `reading` says which vectors the pattern stands for."""

    solvable: bool
    reading: str
    rows: int
    columns: int
    pattern: Any

    def vector_count(self) -> int:
        return self.rows if self.reading == "rows" else self.columns

    def symbol(self, row: int, column: int) -> Symbol:
        if self.pattern == "ordered-type":
            return row ^ column
        return self.pattern[row][column]

    def vector(self, index: int, signs: Any = None) -> Vector:
        """Column or row number `index`, with these signs or else with all signs positive."""
        if self.reading == "rows":
            cells = [(index, column) for column in range(self.columns)]
        else:
            cells = [(row, index) for row in range(self.rows)]
        vector: Vector = {}
        for place, (row, column) in enumerate(cells):
            name = self.pattern[row][column]
            if name is None:
                continue
            sign = signs[row][column] if signs else 1
            if self.reading == "table":
                # The entry z in row r and column c puts the term x_r y_c into z.
                # So the vector that y_c multiplies has the symbol x_r at coordinate z.
                vector[name] = (row, sign)
            else:
                vector[place] = (name, sign)
        return vector


def squared_norm(vector: Vector) -> Counter[Symbol]:
    """The coefficient of the square of each symbol."""
    return Counter(symbol for symbol, _ in vector.values())


def inner_product(first: Vector, second: Vector) -> list[int]:
    """The coefficient of each product of two symbols that occurs."""
    coefficients: defaultdict[tuple[Symbol, Symbol], int] = defaultdict(int)
    for coordinate in first.keys() & second.keys():
        x, sign_of_x = first[coordinate]
        y, sign_of_y = second[coordinate]
        monomial = (x, y) if x < y else (y, x)
        coefficients[monomial] += sign_of_x * sign_of_y
    return list(coefficients.values())


def lacks_a_term(claim: Claim, vector: Vector) -> bool:
    """A sums-of-squares formula needs every x_r in every vector."""
    return claim.reading == "table" and len(vector) < claim.rows


def check_signs(claim: Claim, signs: Any) -> None:
    """A yes: multiply the signed vectors out."""
    require(is_grid(signs, claim.rows, claim.columns, {int}), "bad signs")
    require(all(sign in (1, -1) for row in signs for sign in row), "bad signs")
    require_affordable(claim)
    vectors = [claim.vector(index, signs) for index in range(claim.vector_count())]

    common_norm = squared_norm(vectors[0])
    require(common_norm, "a norm is zero")
    for vector in vectors:
        require(squared_norm(vector) == common_norm, "the norms differ")
        require(not lacks_a_term(claim, vector), "the norms lack a term")

    # Two vectors that share no coordinate are orthogonal, so only the others are multiplied.
    earlier_at: defaultdict[Coordinate, list[int]] = defaultdict(list)
    for index, vector in enumerate(vectors):
        overlapping: set[int] = set()
        for coordinate in vector:
            overlapping.update(earlier_at[coordinate])
            earlier_at[coordinate].append(index)
        for other in overlapping:
            coefficients = inner_product(vector, vectors[other])
            require(not any(coefficients), "an inner product is not zero")


def check_pair(claim: Claim, pair: Any) -> None:
    """A no: two vectors have a flaw that no signs touch."""
    require(is_grid([pair], 1, 2, {int}), "bad pair")
    require(all(0 <= index < claim.vector_count() for index in pair), "bad pair")
    first = claim.vector(pair[0])
    second = claim.vector(pair[1])

    norms_differ = squared_norm(first) != squared_norm(second)
    # An odd number of terms, each +1 or -1, cannot add up to zero.
    has_odd_coefficient = any(count % 2 == 1 for count in inner_product(first, second))
    cannot_cancel = pair[0] != pair[1] and has_odd_coefficient
    require(norms_differ or cannot_cancel or lacks_a_term(claim, first), "no flaw")


def check_refutation(claim: Claim, blocks: Any) -> None:
    """A no: blocks that contradict each other.

    Where rows r, s and columns c, d hold  x y / y x,  the two products x y must cancel, so the
    four cells need an odd number of minus signs. Over an odd number of blocks the total is odd.
    But if every cell is counted an even number of times, the total is even.
    """
    require(type(blocks) is list, "malformed refutation")
    require(is_grid(blocks, len(blocks), 4, {int}), "malformed refutation")
    times_covered: Counter[tuple[int, int]] = Counter()
    vectors_used: set[int] = set()
    for r, s, c, d in blocks:
        require(0 <= r < claim.rows and 0 <= s < claim.rows, "bad index")
        require(0 <= c < claim.columns and 0 <= d < claim.columns, "bad index")
        x = claim.symbol(r, c)
        y = claim.symbol(r, d)
        are_two_symbols = x is not None and y is not None and x != y
        are_exchanged = claim.symbol(s, c) == y and claim.symbol(s, d) == x
        require(are_two_symbols and are_exchanged, f"no block {r, s, c, d}")
        times_covered.update([(r, c), (r, d), (s, c), (s, d)])
        vectors_used.update((r, s) if claim.reading == "rows" else (c, d))

    require(len(blocks) % 2 == 1, "the number of blocks is even")
    for times in times_covered.values():
        require(times % 2 == 0, "a cell is covered an odd number of times")

    # Were a symbol to repeat in a vector, x y might cancel against a term outside its block.
    # In the ordered type none does, as i xor j takes each value once in a column.
    if claim.pattern != "ordered-type":
        for index in vectors_used:
            counts = squared_norm(claim.vector(index)).values()
            require(all(count == 1 for count in counts), "a symbol repeats")


# What each kind of certificate proves.


def about_a_pattern(claim: Claim, evidence: Any) -> str:
    is_of_stated_size = is_grid(claim.pattern, claim.rows, claim.columns, {str, type(None)})
    require(is_of_stated_size, "the pattern is not of the stated size")
    names = {name for row in claim.pattern for name in row if name is not None}
    for name in names:
        require(name.strip(), "a name is empty")
        require(name.strip()[0] not in "+-\u2212", "a name is signed")

    zeros = sum(row.count(None) for row in claim.pattern)
    size = f"{claim.rows} x {claim.columns}"
    subject = f"the stored {size} pattern (symbols: {len(names)}, zeros: {zeros})"
    goal = GOALS[claim.reading]

    if claim.solvable:
        check_signs(claim, only_field(evidence, "signs"))
        proved = f"This signing of {subject} {goal}, for all real values."
        if claim.rows == claim.columns == len(names) and zeros == 0:
            proved += " It is special orthogonal."
    elif type(evidence) is dict and "pair" in evidence:
        pair = only_field(evidence, "pair")
        check_pair(claim, pair)
        reason = f"the pair {pair} has a term that nothing balances"
        proved = f"No signing of {subject} {goal}: {reason}."
    else:
        blocks = only_field(evidence, "refutation")
        check_refutation(claim, blocks)
        proved = f"No signing of {subject} {goal}: {len(blocks)} blocks contradict each other."

    numerals = sorted(name for name in names if name.strip()[0].isdigit())
    if numerals:
        example = json.dumps("0" if "0" in names else numerals[0][:20])
        proved += f" Here {example} is the name of a symbol, not a number; only null is zero."
    return proved


def about_the_ordered_type(claim: Claim, evidence: Any) -> str:
    exponent = claim.rows.bit_length() - 1
    require(claim.rows == 2**exponent, "the order is not a power of two")
    blocks = only_field(evidence, "refutation")
    check_refutation(claim, blocks)
    subject = f"the pattern of order 2^{exponent} with symbol i xor j at (i, j)"
    reason = f"{len(blocks)} blocks contradict each other"
    return f"No signing of {subject} {GOALS['columns']}: {reason}. {NOT_CHECKED}"


def about_an_order(claim: Claim, evidence: Any) -> str:
    factor = only_field(evidence, "odd_factor")
    require(type(factor) is int and factor > 1, "no odd factor")
    require(factor % 2 == 1 and claim.rows % factor == 0, "no odd factor")
    return f"It shows only that {claim.rows} is not a power of two. {NOT_CHECKED}"


def check(certificate: Any) -> str:
    """Return what the certificate proves, or raise InvalidError."""
    require_fields(certificate, ["format", "version", "claim", "evidence"])
    require(certificate["format"] == "drsp-certificate", "not a drsp certificate")
    require(type(certificate["version"]) is int, "not of version 1")
    require(certificate["version"] == 1, "not of version 1")

    require_fields(certificate["claim"], ["solvable", "reading", "rows", "columns", "pattern"])
    claim = Claim(**certificate["claim"])
    require(type(claim.solvable) is bool, "malformed claim")
    require(type(claim.reading) is str and claim.reading in GOALS, "malformed claim")
    require(type(claim.rows) is int and claim.rows > 0, "malformed size")
    require(type(claim.columns) is int and claim.columns > 0, "malformed size")

    if claim.pattern not in ("ordered-type", "any"):
        return about_a_pattern(claim, certificate["evidence"])
    require(not claim.solvable, "malformed claim")
    require(claim.rows == claim.columns and claim.reading == "columns", "malformed claim")
    if claim.pattern == "ordered-type":
        return about_the_ordered_type(claim, certificate["evidence"])
    return about_an_order(claim, certificate["evidence"])


# Reading the file. A ValueError means that it is not judged.


def require_fields(value: Any, keys: list[str]) -> None:
    require(type(value) is dict and set(value) == set(keys), f"expected just {', '.join(keys)}")


def only_field(value: Any, key: str) -> Any:
    require_fields(value, [key])
    return value[key]


def is_grid(value: Any, rows: int, columns: int, types: set[type]) -> bool:
    """Is it a list of so many lists, each of so many values of these types?"""
    if type(value) is not list or len(value) != rows:
        return False
    for row in value:
        if type(row) is not list or len(row) != columns:
            return False
        if not set(map(type, row)) <= types:
            return False
    return True


def require_affordable(claim: Claim) -> None:
    """Two vectors cost one product for each coordinate that they share."""
    vectors_at: Counter[Coordinate] = Counter()
    for index in range(claim.vector_count()):
        vectors_at.update(claim.vector(index).keys())
    products = sum(count * (count - 1) // 2 for count in vectors_at.values())
    if products > MAX_PRODUCTS:
        raise ValueError(f"checking it takes {products} products; the limit is {MAX_PRODUCTS}")


def as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Refuse a JSON object that two programs might read differently."""
    fields = dict(pairs)
    require(len(fields) == len(pairs), "a key is given twice")
    version = fields.get("version")
    if type(version) is int and version > 1:
        raise ValueError("its format version needs a newer checker")
    return fields


def judge(text: str | bytes) -> tuple[bool, str]:
    """Validity and the reason. Raises ValueError or RecursionError if it is not judged."""
    try:
        return True, check(json.loads(text, object_pairs_hook=as_object))
    except InvalidError as fault:
        return False, f"It proves nothing: {fault}."


def main() -> int:
    try:
        if len(sys.argv) != 2:
            raise ValueError("name one certificate file")
        valid, reason = judge(Path(sys.argv[1]).read_bytes())
        print("Valid." if valid else "Invalid.", reason, flush=True)
    except Exception as error:  # Python itself would exit 1, which here means "invalid".
        print("The certificate was not judged:", str(error) or repr(error), file=sys.stderr)
        return 2
    return 0 if valid else 1


if __name__ == "__main__":
    sys.exit(main())

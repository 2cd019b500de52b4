"""States as people give them: a list of amplitudes, a sum of kets, or a NumPy file."""

import io
import os
import re
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate

import numpy as np

from drsp_alg.errors import InputError
from drsp_alg.formats.kets import evaluate, plain
from drsp_alg.matrices.state import State
from drsp_alg.reading import decode
from drsp_alg.reading.opening import read_bytes

MAX_FILE_BYTES = 64 * 2**20
MAX_CHARACTERS = 2**20

_NAME = re.compile(r"\A\s*(\|\w+>|\w+)\s*=")
# A spreadsheet's #N/A or #DIV/0! is a bad value, not a comment.
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?]).*|^ *(```|//).*")
_FILE_NAME = re.compile(r"[^|,]*\.[A-Za-z]\w+|[~./]*/[^|,]*|[A-Za-z][\w./-]*")
_LONE_IMAGINARY = re.compile(r"\s[-+][0-9.]+(e[-+]?[0-9]+)?[ij]", re.IGNORECASE)
_SCALED_LIST = re.compile(
    r"(?P<factor>[^][,;\n]{0,99}?)(?:(?P<call>array|Statevector)\()?(?<![A-Za-z])"
    r"(?P<list>\[[^][]*+\])(?(call)(?:,\s*+(?:dtype=\w++|dims=\([0-9, ]*+\)))?\))"
    r"(?P<divisor> *+/[^,;\n]*+)?;?"
)
_DECIMAL = r"(?<![0-9])[0-9]++\.[0-9]*+(?:e[-+][0-9]++)?"
_NUMPY_COMPLEX = re.compile(rf"(-?{_DECIMAL})( *+)([-+]{_DECIMAL}j)")


def read_state(source: str, encoding: str | None = None) -> State:
    """The state in the file `source`, on standard input for ``-``, or else in `source` itself."""
    if not is_file(source):
        return parse_state(source)
    data = read_bytes(source, MAX_FILE_BYTES)
    if not data.startswith(b"\x93NUMPY"):
        return parse_state(decode(data, encoding))
    try:
        vector = np.load(io.BytesIO(data), allow_pickle=False)
    except Exception:  # NumPy lets errors of many types out of a damaged header.
        raise InputError(
            f"cannot read {source}: the .npy file is damaged, or holds objects and not numbers"
        ) from None
    return State.from_vector(vector)


def is_file(source: str) -> bool:
    """Does `source` name a file? One that is missing counts, if it cannot be meant as a state."""
    return source == "-" or os.path.lexists(source) or bool(_FILE_NAME.fullmatch(source[:4096]))


def parse_state(text: str) -> State:
    """Read a list of amplitudes or a sum of kets. The result is not yet normalised.

    >>> parse_state("0.6|00> + 0.8i|11>") == parse_state("0.6, 0, 0, 0.8j")
    True
    """
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"the state is too long: the limit is {MAX_CHARACTERS} characters")
    raw = re.sub(r"[^\S\t\r\n]+", " ", text).strip().splitlines()
    lines = (_COMMENT.sub("", line).strip() for line in raw)
    text = plain("\n".join(line for line in lines if line.strip(",; \t\"'")))
    text = _NAME.sub("", text.replace("|\\psi>", "psi"))
    if not text.strip():
        raise InputError("the state is empty")
    if "|" in text:
        return _sum_of_kets(text)
    factor, text = _common_factor(text.strip())
    amplitudes = [_amplitude(*field) for field in enumerate(_fields(text))]
    state = State.from_vector(amplitudes if factor == 1 else [factor * a for a in amplitudes])
    if "," not in text and any(not line.strip(' \t"') for line in raw):
        return _noted(state, "Blank lines were skipped, not read as zeros.")
    return state


def _noted(state: State, note: str) -> State:
    return replace(state, notes=(*state.notes, note))


def _sum_of_kets(text: str) -> State:
    if re.search(r"> *\n *[^-+*/⊗)\]}\s]", text):
        raise InputError("a line that follows a ket must begin with +, - or *")
    value = evaluate(re.sub(r"(?<=[>)}])\s*[.,;]\s*\Z", "", text))
    state = State.from_kets(value.terms)
    if value.repeated is None:
        return state
    return _noted(state, f"|{value.repeated}> occurs more than once; its coefficients were added.")


def _common_factor(text: str) -> tuple[complex, str]:
    """The factor and the list in ``0.5*[1, 1, 1, 1]`` or ``array([1, 1])/sqrt(2)``."""
    match = _SCALED_LIST.fullmatch(text)
    # In Python, 2*[...] is the list written twice.
    if not match or re.fullmatch(r"[0-9]+ *\* *", match["factor"]):
        return 1, text
    try:
        # Standing in for the list, a ket lets the grammar refuse a sum such as 1 + [...].
        return evaluate(f"{match['factor']}|0>{match['divisor'] or ''}").terms["0"], match["list"]
    except InputError:
        return 1, text


def _unwrapped(text: str) -> str:
    """The text without the brackets of a Python, NumPy, JSON or Mathematica list."""
    for opening in ("array(", "(", "[", "{"):
        if text.startswith(opening) and text.endswith((")", "]", "}")):
            inside = text[len(opening) : -1]
            depths = accumulate((mark in "([{") - (mark in ")]}") for mark in inside)
            if min(depths, default=0) >= 0:
                # NumPy wraps a long vector over several lines, without commas.
                text = inside.strip() if "," in inside else " ".join(inside.split())
    return text


def _fields(text: str) -> list[str]:
    """The amplitudes of one row or one column. A table could be read in several ways."""
    text = _unwrapped(text.strip().removesuffix(";"))
    # A line that ends in a comma goes on in the next.
    rows = [_split(line) for line in text.replace(",\n", ",").split("\n")]
    if len(rows) > 1 and (wide := next((row for row in rows if len(row) > 1), None)):
        raise InputError(
            f"the amplitudes must be one row or one column, but one of {len(rows)} lines holds "
            f"{len(wide)} values, from {wide[0]!r:.40}. Write decimals with a point, and a "
            "complex number as 0.6+0.8i"
        )
    return [field for row in rows for field in row]


def _split(line: str) -> list[str]:
    line = re.sub("[,;]$", "", line.strip())
    separator = next((mark for mark in ";," if mark in line), None)
    if separator:
        return line.split(separator)
    if "\t" in line:
        return line.split("\t")
    # NumPy pads real parts, but never the longest: that tells 0.5 +0.j from two amplitudes.
    printed = _NUMPY_COMPLEX.findall(line)
    if not _NUMPY_COMPLEX.sub("", line).strip() and not all(gap for _, gap, _ in printed):
        return [real + imaginary for real, _, imaginary in printed]
    words = line.split()
    # Spaces separate amplitudes only where each word is one: not in 1 + i, nor in 0.6 +0.8i.
    if len(words) > 1 and not _LONE_IMAGINARY.search(line):
        with suppress(InputError):
            for word in words:
                _amplitude(0, word)
            return words
    return [line]


def _amplitude(place: int, field: str) -> complex:
    field = field.strip().strip("\"'").strip()
    if not field:
        raise InputError(f"amplitude {place} is empty; write 0 for a zero")
    if re.fullmatch(r"\([0-9.]+\)", field):
        raise InputError(
            f"amplitude {place} is {field:.40}, which a spreadsheet means as negative: "
            "write it with its sign and no brackets"
        )
    with suppress(ValueError):
        return complex(field)
    try:
        return evaluate(field).number
    except InputError as error:
        hint = "; write decimals with a point" * ("," in field)
        raise InputError(f"amplitude {place}, {field!r:.40}: {error}{hint}") from None

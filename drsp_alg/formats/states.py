"""States as people give them: a list of amplitudes or a sum of kets, in a text or in any file."""

import os
import re

from drsp_alg.matrices.state import State
from drsp_alg.reading.meaning.amplitudes import read_amplitudes
from drsp_alg.reading.opening import read_bytes
from drsp_alg.reading.state_finding import find_state, state_notes

MAX_FILE_BYTES = 64 * 2**20

_FILE_NAME = re.compile(r"[^|,]*\.[A-Za-z]\w+|[~./]*/[^|,]*|[A-Za-z][\w./-]*")


def _read(data: str | bytes, encoding: str | None, *, symbols: bool) -> State:
    finding = find_state(data, encoding)
    state, used = read_amplitudes(finding.candidate, symbols=symbols)
    return state.noted(*state_notes(finding, used))


def is_file(source: str) -> bool:
    """Does `source` name a file? One that is missing counts, if it cannot be meant as a state."""
    return source == "-" or os.path.lexists(source) or bool(_FILE_NAME.fullmatch(source[:4096]))


def read_state(source: str, encoding: str | None = None, *, symbols: bool = False) -> State:
    """The state in the file `source`, on standard input for ``-``, or else in `source` itself."""
    data = read_bytes(source, MAX_FILE_BYTES) if is_file(source) else source
    return _read(data, encoding, symbols=symbols)


def parse_state(text: str, *, symbols: bool = False) -> State:
    """Read a list of amplitudes or a sum of kets. The result is not yet normalised.

    >>> parse_state("0.6|00> + 0.8i|11>") == parse_state("0.6, 0, 0, 0.8j")
    True
    """
    return _read(text, None, symbols=symbols)

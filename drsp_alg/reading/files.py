"""Opening a file, within a size limit."""

import os
import sys
from pathlib import Path

from drsp_alg.errors import InputError

MAX_BYTES = 256 * 2**20


def read_bytes(source: str | os.PathLike[str], limit: int = MAX_BYTES) -> bytes:
    """The content of a file, or of standard input for ``-``."""
    name = "standard input" if source == "-" else os.fspath(source)
    too_large = InputError(f"{name} is too large: the limit is {limit / 2**20:g} MiB")
    if source == "-" and sys.stdin is None:
        raise InputError("standard input is closed")
    try:
        if source == "-":
            data = sys.stdin.buffer.read(limit + 1)
        else:
            with Path(source).open("rb") as stream:
                if os.fstat(stream.fileno()).st_size > limit:
                    raise too_large
                data = stream.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from None
    if len(data) > limit:
        raise too_large
    if not data.strip():
        raise InputError(f"{name} is empty")
    return data

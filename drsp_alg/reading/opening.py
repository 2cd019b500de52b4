"""Opening a file within a size limit, and decoding it without guessing a code page."""

import codecs
import os
import re
import sys
from pathlib import Path

from drsp_alg.errors import InputError

MAX_BYTES = 256 * 2**20

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_BINARY = {b"%PDF": "a PDF", b"PK\x03\x04": "a workbook or archive", b"\x93NUMPY": "a .npy file"}
_CONTROL = re.compile(rb"[\x00-\x08]")


class UndecodableError(InputError):
    """The bytes are not text in the encoding that was named or detected."""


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


def _detect(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    for encoding, nulls in (
        ("utf-32-le", head[2::4] + head[3::4]),
        ("utf-32-be", head[0::4] + head[1::4]),
    ):
        if len(head) >= 4 and nulls.count(0) > 0.9 * len(nulls):
            return encoding
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    if _CONTROL.search(head):
        raise InputError("the input is binary, not text")
    return "utf-8"


def decode(data: bytes, encoding: str | None = None) -> str:
    """Text in `encoding`, or else in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.

    >>> decode("α₀".encode("utf-16"))
    'α₀'
    """
    for magic, kind in _BINARY.items():
        if data.startswith(magic):
            raise InputError(f"the input is {kind}, not text: paste or export it as text")
    name = encoding or _detect(data)
    try:
        return data.decode(name).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise UndecodableError(
            f"line {line}: byte 0x{data[error.start]:02x} is not {name.upper()}; "
            "name the encoding with --encoding, such as cp1252"
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"{name!r} is not a known text encoding") from None

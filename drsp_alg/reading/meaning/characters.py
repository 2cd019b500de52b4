"""The characters of a cell, without quotes and in one spelling each, before it is scanned."""

import re
import unicodedata

from drsp_alg.matrices import names
from drsp_alg.reading.stages import Source, Span

_LOOKALIKES = str.maketrans("−–—‐‑‒∣│’′µ\u0305", "------||''μ\u0304")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")


def _unescaped(match: re.Match[str]) -> str:
    if match[0] in ("\\\\", "\\/"):
        return match[0][1]
    return bytes.fromhex(match[0].replace("\\u", "")).decode("utf-16-be", "replace")


def _plain_character(match: re.Match[str]) -> str:
    """An ordinary letter for a mathematical italic, ``^{2}`` for a raised digit, and so on."""
    written = match[0]
    if (lowered := written.translate(_RAISED)) != written:
        return f"^{{{lowered}}}"
    if unicodedata.category(written) == "Cf":
        return ""
    if written in "½¼¾":
        return "({}/{})".format(*unicodedata.normalize("NFKC", written)[::2])
    if written > "\uff00" or written in "ℎⅈⅉⅇ":
        return unicodedata.normalize("NFKC", written).translate(_LOOKALIKES)
    plain = written.translate(_LOOKALIKES)
    return plain if plain in names.CYRILLIC else unicodedata.normalize("NFD", plain)


def plain_text(text: str) -> Source:
    """The text without its quotes, in one spelling of each character, with positions kept."""
    source = Source(text)
    # A spreadsheet puts ' before text, and = before what it takes for a formula.
    quoted = r"""(?s)\s*(=?(?:(["'`]|\*\*?|_)(?=.+\2\s*$))?=?'?).*?((?(2)\2))\s*"""
    wrapped = re.fullmatch(quoted, text) if text.lstrip()[:1] in "\"'`*_=" else None
    if wrapped and wrapped[1]:
        source = source.rewritten((Span(*wrapped.span(side)), "") for side in (1, 3))
        escapes = re.finditer(r"\\[\\/]|(?:\\u[0-9a-fA-F]{4})+", source.text)
        source = source.rewritten((Span(*it.span()), _unescaped(it)) for it in escapes)
    if "~" in text and ("\\" in text or "$" in text):
        source = Source(source.text.replace("~", " "), source)
    if source.text.isascii():
        return source
    others = re.finditer(r"[⁰¹²³⁴-⁹⁻]+|[^\0-\x7f]", source.text)
    return source.rewritten((Span(*it.span()), _plain_character(it)) for it in others)

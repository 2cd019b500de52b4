"""The kinds of file that wrap text or numbers. Each parser is loaded only when it is needed."""

import re
from collections.abc import Callable
from typing import TypeVar

from drsp_alg.errors import InputError
from drsp_alg.reading.opening import MAX_BYTES, UndecodableError, decode
from drsp_alg.reading.stages import Page, Source
from drsp_alg.reading.text.comments import Language, language_of

_Result = TypeVar("_Result")

_BINARY = (b"\x93NUMPY", b"PK\x03\x04", b"MATLAB ", b"\xd0\xcf\x11\xe0", b"\x89HDF")
_JSON_OBJECT = re.compile(r'[\s\ufeff]*+(?:\[\s*+)?\{\s*+"[^"\n]{0,200}"\s*+:')
_HTML = re.compile(r"(?i)<(?:t[rd]|html|body|pre|m?table)\b")
_FENCED = re.compile(r"(?ms)^ *```(?!math|latex|tex)[^\n]*\n(.*?)^ *```")


def _binary_pages(data: bytes) -> list[Page] | None:
    """The arrays or sheets in `data`, or None if it should be decoded as text."""
    if not data.startswith(_BINARY) or (
        data.startswith(b"MATLAB ") and b"MAT-file" not in data[:40]
    ):
        return None
    from drsp_alg.reading.containers.binary import unpack

    return unpack(data)


def _code_and_prose(source: Source) -> list[Page]:
    """Markdown whose code blocks and whose LaTeX differ in what a comment is."""
    blocks = [(it.start(1), it.end(1)) for it in _FENCED.finditer(source.text)]
    code, prose = source.only(blocks), source.blanked(blocks)
    is_mixed = (
        language_of(code.text) is Language.SCRIPT and language_of(prose.text) is Language.LATEX
    )
    return [Page(prose), Page(code)] if is_mixed else [Page(source)]


def text_pages(text: str) -> list[Page]:
    """The pages of a text: itself, unless it is in some markup."""
    if not isinstance(text, str):
        raise InputError(f"text must be a string, got {type(text).__name__}")
    if len(text) > MAX_BYTES:
        raise InputError(f"the text is too large: the limit is {MAX_BYTES} characters")
    source = Source(text)
    if _JSON_OBJECT.match(text):
        from drsp_alg.reading.containers.json_objects import json_pages

        return json_pages(source)
    if "<" in text and _HTML.search(text):
        from drsp_alg.reading.containers.html_tables import html_page

        return [html_page(source)]
    is_wiki = "|" in text and "{|" in text and re.search(r"(?m)^ *\{\|", text)
    if is_wiki or text[:20].lstrip("\ufeff").startswith("%%Matrix") or "@" in text:
        from drsp_alg.reading.containers.markups import markup_page

        return [markup_page(source)]
    return _code_and_prose(source) if "`" in text and "```" in text else [Page(source)]


def with_pages(
    data: str | bytes, encoding: str | None, work: Callable[[list[Page]], _Result]
) -> _Result:
    """Do `work` on the pages of a text or of a file's content."""
    if not isinstance(data, bytes):
        return work(text_pages(data))
    if (pages := _binary_pages(data)) is not None:
        return work(pages)
    try:
        text = decode(data, encoding)
    except UndecodableError as error:
        if encoding is not None or b"\0" in data:
            raise
        # The code page does not matter if it only affects a title or a comment.
        try:
            return work(text_pages(data.decode("utf-8-sig", "replace")))
        except InputError:
            raise error from None
    return work(text_pages(text))

"""Writing that loses nothing."""

import os
import shutil
import stat
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from drsp_alg.errors import InputError

_WRITE_BITS = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
_DRAFTS: set[str] = set()


def _is_input(target: Path, source: str) -> bool:
    try:
        status = os.fstat(sys.stdin.fileno()) if source == "-" else Path(source).stat()
        return os.path.samestat(target.stat(), status)
    except (AttributeError, OSError, ValueError):  # no such file, or no real standard input
        return False


def _require_writable(target: Path) -> None:
    """Try what writing will do, so that a long job does not fail at its end."""
    try:
        if str(target) == "-":
            raise InputError(f"cannot write {target}: an output must be a regular file")
        with suppress(FileNotFoundError):
            mode = target.stat().st_mode
            if not stat.S_ISREG(mode):
                raise InputError(f"cannot write {target}: an output must be a regular file")
            # The permission bits count even for a user who could override them.
            if not mode & _WRITE_BITS or not os.access(target, os.W_OK):
                raise InputError(f"cannot write {target}: it is write-protected")
        if not target.resolve().parent.is_dir():
            raise InputError(f"cannot write {target}: its folder does not exist")
        with _draft_folder(target.resolve()):
            pass
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror}") from None


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[str | None] = ()) -> None:
    """Refuse, before any work is done, an output that is unwritable, an input or named twice."""
    targets = [path for path in outputs if path is not None]
    sources = [source for source in inputs if source is not None]
    for place, target in enumerate(targets):
        if any(_is_input(target, source) for source in sources):
            raise InputError(f"will not write over the input {target}: choose another name")
        _require_writable(target)
        if any(target.resolve() == other.resolve() for other in targets[:place]):
            raise InputError(f"two outputs are both named {target}")


@contextmanager
def _draft_folder(target: Path) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".drsp-") as folder:
        _DRAFTS.add(folder)
        try:
            yield Path(folder)
        finally:
            _DRAFTS.discard(folder)


def discard_drafts() -> None:
    """Remove what is half written, for a process that ends without unwinding."""
    for folder in list(_DRAFTS):
        shutil.rmtree(folder, ignore_errors=True)


def write_bytes(path: Path, pieces: Iterable[bytes]) -> None:
    """Write atomically: `path` keeps its old content until the new one is complete."""
    _require_writable(path)
    target = path.resolve()
    try:
        with _draft_folder(target) as folder:
            draft = folder / "draft"
            with draft.open("wb") as stream:
                stream.writelines(pieces)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def write_text(path: Path, text: str | Iterable[str]) -> None:
    """Write UTF-8, atomically."""
    write_bytes(path, (piece.encode() for piece in ([text] if isinstance(text, str) else text)))

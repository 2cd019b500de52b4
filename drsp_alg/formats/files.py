"""Writing that loses nothing."""

import os
import stat
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

from drsp_alg.errors import InputError


def _is_input(target: Path, source: str) -> bool:
    try:
        status = os.fstat(sys.stdin.fileno()) if source == "-" else Path(source).stat()
        return os.path.samestat(target.stat(), status)
    except (AttributeError, OSError, ValueError):  # no such file, or no real standard input
        return False


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[str | None] = ()) -> None:
    """Refuse, before any work is done, an output that is unwritable, an input or named twice."""
    targets = [path for path in outputs if path is not None]
    sources = [source for source in inputs if source is not None]
    for place, target in enumerate(targets):
        try:
            if str(target) == "-" or (target.exists() and not target.is_file()):
                raise InputError(f"cannot write {target}: an output must be a regular file")
            if not target.resolve().parent.is_dir():
                raise InputError(f"cannot write {target}: its folder does not exist")
        except OSError as error:
            raise InputError(f"cannot write {target}: {error.strerror}") from None
        if any(_is_input(target, source) for source in sources):
            raise InputError(f"will not write over the input {target}: choose another name")
        if any(target.resolve() == other.resolve() for other in targets[:place]):
            raise InputError(f"two outputs are both named {target}")


def write_text(path: Path, text: str | Iterable[str]) -> None:
    """Write UTF-8 atomically: `path` keeps its old content until the new one is complete."""
    target = path.resolve()
    umask = os.umask(0)
    os.umask(umask)
    try:
        mode = stat.S_IMODE(target.stat().st_mode) if target.exists() else 0o666 & ~umask
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".drsp-") as folder:
            draft = Path(folder, "draft")
            with draft.open("w", encoding="utf-8", newline="") as stream:
                stream.writelines([text] if isinstance(text, str) else text)
                stream.flush()
                os.fsync(stream.fileno())
            draft.chmod(mode)
            draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None

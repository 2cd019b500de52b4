"""How a command ends when it gives no verdict. None of these ways exits 0 or 1."""

import errno
import os
import signal
import sys
import threading
import traceback
from contextlib import suppress
from typing import NoReturn, TextIO

import click

from drsp_alg.errors import InputError
from drsp_alg.formats.files import discard_drafts
from drsp_alg.interrupts import UNINTERRUPTED

BAD_INPUT, FAULT, INTERRUPTED, PIPE_CLOSED = 2, 3, 130, 141

_CANNOT_WRITE = (errno.EPIPE, errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EBADF, errno.EIO)


def _silence(stream: TextIO) -> None:
    """Python flushes again as it exits, and would then replace our exit code."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _complain(message: str) -> None:
    try:
        print(message, file=sys.stderr, flush=True)
    except OSError:
        _silence(sys.stderr)


def report(error: BaseException) -> int:
    """Say what went wrong, and return the exit code."""
    if isinstance(error, OSError) and error.errno in _CANNOT_WRITE:
        _silence(sys.stdout)
        if error.errno == errno.EPIPE:
            return PIPE_CLOSED
        message = f"cannot write the output: {error.strerror}"
    elif "KeyboardInterrupt" in str(error) and type(error).__module__ == "ctypes":
        return INTERRUPTED  # Ctrl-C during a call into z3
    elif isinstance(error, InputError):
        message = str(error)
    elif isinstance(error, click.UsageError):
        message = f"{error.format_message()} (see --help)"
    elif isinstance(error, MemoryError):
        message = "this input needs more memory than there is; no answer was given"
    else:
        trace = "".join(traceback.format_exception(error))
        _complain(f"{trace}drsp: internal fault; no answer was given")
        return FAULT
    _complain(f"drsp: {message}")
    return BAD_INPUT


def _interrupted(*_: object) -> NoReturn:
    UNINTERRUPTED.acquire(timeout=5)
    discard_drafts()
    os._exit(INTERRUPTED)


def end_on_interrupt() -> None:
    """Let Ctrl-C end the process outright.

    A KeyboardInterrupt is not enough: Hypothesis can swallow one, and z3 takes the signal for
    itself and answers "unknown". So the signal is blocked, and one thread waits for it.
    """
    if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
        return
    if sys.platform == "win32":
        signal.signal(signal.SIGINT, _interrupted)
        return
    signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    waiter = threading.Thread(target=lambda: _interrupted(signal.sigwait({signal.SIGINT})))
    waiter.daemon = True
    waiter.start()

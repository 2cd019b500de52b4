"""Sharing tasks among worker processes that never outlive their parent.

The standard pools do not fit. Their workers survive a parent that is killed, and each prints a
traceback at Ctrl-C.
"""

import gc
import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

from drsp_alg.errors import InternalError
from drsp_alg.interrupts import UNINTERRUPTED

T = TypeVar("T")

_MOST_BY_DEFAULT = 8
"""Each worker loads the libraries for itself, so more would add memory rather than speed."""


def default_jobs() -> int:
    """One worker for each core that this process may use."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_BY_DEFAULT)


def start_method() -> str:
    """A fork starts at once, with all that is imported, but it is safe on Linux only."""
    can_fork = hasattr(os, "fork") and "fork" in multiprocessing.get_all_start_methods()
    return "fork" if can_fork and sys.platform == "linux" else "spawn"


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _serve(task: Callable[[str], object], parent: Connection) -> None:
    """The life of a worker: for each name, reply with (answer, None) or (None, traceback)."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C ends the parent, and that ends us
    threading.Thread(target=_end_with_parent, daemon=True).start()
    gc.set_threshold(100_000)  # the cases are many small objects, and hardly any form a cycle
    try:
        while True:
            name = parent.recv()
            try:
                parent.send((task(name), None))
            except Exception:
                parent.send((None, traceback.format_exc()))
    except (EOFError, OSError):
        os._exit(1)  # the parent has gone


@contextmanager
def _interrupt_held_back() -> Iterator[None]:
    """Put Ctrl-C off. A new worker inherits this, so it is deaf from its first instruction."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        if start_method() == "spawn":
            resource_tracker.ensure_running()  # it lifts the block, so it must start first
            signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


class _Worker:
    """One process, with the names that are its share and the one that it is working on."""

    def __init__(self, task: Callable[[str], object], share: Sequence[str]) -> None:
        context: Any = multiprocessing.get_context(start_method())
        self.pipe, far_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(task, far_end), daemon=True)
        self.process.start()
        far_end.close()
        self.share = deque(share)
        self.name = ""

    def begin(self, name: str) -> None:
        self.name = name
        try:
            self.pipe.send(name)
        except OSError:
            raise self._died() from None

    def answer(self) -> Any:
        try:
            answer, failure = self.pipe.recv()
        except (EOFError, OSError):
            raise self._died() from None
        if failure:
            raise InternalError(f"the worker for {self.name} failed:\n{failure}")
        return answer

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()

    def _died(self) -> InternalError:
        self.process.join(timeout=1)
        return InternalError(f"the worker for {self.name} died with status {self.process.exitcode}")


def _keep_busy(worker: _Worker, workers: Sequence[_Worker]) -> bool:
    """Give a worker its next name, or else the last of the longest share. False if none is left."""
    longest = max((other.share for other in workers), key=len)
    if not longest:
        return False
    worker.begin(worker.share.popleft() if worker.share else longest.pop())
    return True


def in_parallel(
    task: Callable[[str], T], names: Sequence[str], jobs: int
) -> Iterator[tuple[str, T]]:
    """Each name with ``task(name)``, in the order of finishing.

    The task and its answers must pickle. Each worker gets a run of neighbouring names, because
    neighbouring claims share their cases. With one job or one name, all is done in this process.
    """
    jobs = min(jobs, len(names))
    if jobs <= 1:
        yield from ((name, task(name)) for name in names)
        return
    workers: list[_Worker] = []
    try:
        with UNINTERRUPTED, _interrupt_held_back():
            for k in range(jobs):
                share = names[k * len(names) // jobs : (k + 1) * len(names) // jobs]
                workers.append(_Worker(task, share))
        busy = {worker.pipe: worker for worker in workers if _keep_busy(worker, workers)}
        while busy:
            for pipe in wait(busy):
                worker = busy[pipe]
                finished = worker.name, worker.answer()
                if not _keep_busy(worker, workers):
                    del busy[pipe]
                yield finished
    finally:
        for worker in workers:
            worker.stop()

"""Timing and memory: of a call, of a peer under a time limit, and of a whole process."""

import multiprocessing
import resource
import subprocess
import sys
import tracemalloc
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import median
from time import perf_counter

from drsp_alg import solve
from drsp_alg.matrices.matrix import IntArray

TIME_LIMIT = 60
Peer = Callable[[IntArray], Callable[[], bool]]
"""Given a pattern, a peer loads its equations and returns the call that is timed."""


@dataclass(frozen=True)
class Measurement:
    """`seconds` and `answer` are None when the time limit ran out."""

    seconds: float | None
    answer: bool | None = None
    peak_bytes: int | None = None


def timed(function: Callable[..., object], *arguments: object) -> float:
    """The seconds that one call takes."""
    start = perf_counter()
    function(*arguments)
    return perf_counter() - start


def measure_ours(fresh: Callable[[int], IntArray], repeats: int) -> Measurement:
    """The median over newly scrambled inputs, after one call to warm up."""
    answer = solve(fresh(0)).solvable
    seconds = median(timed(solve, fresh(seed)) for seed in range(repeats))
    table = fresh(0)
    tracemalloc.start()
    solve(table)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return Measurement(seconds, answer, peak)


def _peak_resident() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (
        1024 if sys.platform == "linux" else 1
    )


def measure_peer(peer: Peer, table: IntArray) -> Measurement:
    """One run in a child process. The clock starts once the equations are loaded."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def work() -> None:
        before = _peak_resident()
        decide = peer(table)
        sender.send("loaded")
        start = perf_counter()
        answer = decide()
        sender.send(Measurement(perf_counter() - start, answer, _peak_resident() - before))

    child = context.Process(target=work)
    child.start()
    sender.close()
    try:
        receiver.recv()
        return receiver.recv() if receiver.poll(TIME_LIMIT) else Measurement(None)
    finally:
        child.kill()
        child.join()


def process_seconds(commands: Sequence[Sequence[str]], repeats: int) -> list[float]:
    """The median time of each Python command line; they take turns, so noise hits all alike."""

    def run(command: Sequence[str]) -> None:
        done = subprocess.run([sys.executable, *command], stdout=subprocess.DEVNULL, check=False)
        if done.returncode:
            raise SystemExit(f"{' '.join(command)} exited with {done.returncode}")

    rounds = [[timed(run, command) for command in commands] for _ in range(repeats)]
    return [median(times) for times in zip(*rounds, strict=True)]

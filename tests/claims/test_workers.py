import multiprocessing
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from drsp_alg import InputError, InternalError
from drsp_alg.claims import verify, workers

IDS = ["equation-a4", "lemma-1.i", "radon-bound", "remark-2.i", "lemma-6"]
ON_LINUX = pytest.mark.skipif(sys.platform != "linux", reason="finds processes in /proc")
WITHOUT_FORK = "import os; del os.fork; from drsp_alg.cli import main; main()"
LAUNCHERS = {"fork": ["-m", "drsp_alg"], "spawn": ["-c", WITHOUT_FORK]}


def test_results_are_the_same_for_any_workers(monkeypatch):
    alone = verify(*IDS)
    assert verify(*IDS, jobs=3) == alone
    monkeypatch.setattr(workers, "start_method", lambda: "spawn")
    assert verify(*IDS, jobs=2) == alone
    assert not multiprocessing.active_children()


@pytest.mark.parametrize("jobs", [1, 2, 3, 30])
def test_each_name_is_done_once(jobs):
    names = list("abcdefg")
    assert sorted(workers.in_parallel(str.upper, names, jobs)) == [(n, n.upper()) for n in names]


def test_a_fault_in_a_worker_comes_back_with_its_cause():
    with pytest.raises(InternalError, match=r"(?s)worker for two failed.*ValueError"):
        list(workers.in_parallel(int, ["1", "two", "3"], 2))
    assert not multiprocessing.active_children()


@ON_LINUX
def test_one_core_gets_one_job(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: {3})
    assert workers.default_jobs() == 1


@pytest.mark.parametrize(("ids", "jobs"), [([["prop-5"]], 1), (["prop-5"], 0)])
def test_bad_arguments_are_refused(ids, jobs):
    with pytest.raises(InputError):
        verify(*ids, jobs=jobs)


def living(group):
    """The command line of each process in this group that has not ended."""
    found = {}
    for folder in Path("/proc").glob("[0-9]*"):
        try:
            state, _, its_group = (folder / "stat").read_text().rpartition(")")[2].split()[:3]
            if int(its_group) == group and state != "Z":
                found[int(folder.name)] = (folder / "cmdline").read_text()
        except OSError:
            continue
    return found


def eventually(condition):
    deadline = time.monotonic() + 30
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


@pytest.fixture
def running(tmp_path):
    """Start a long command in a group of its own, and return it once it has two workers."""
    started = []

    def start(launcher, *arguments):
        command = [sys.executable, *LAUNCHERS[launcher], *arguments, "--jobs", "2"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        process = subprocess.Popen(
            command,
            env=os.environ | {"TMPDIR": str(tmp_path)},
            start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            **pipes,
        )
        started.append(process)

        def two_workers():
            others = {p for p, line in living(process.pid).items() if "resource_" not in line}
            return sorted(others - {process.pid}) if len(others) == 3 else None

        return process, eventually(two_workers)

    yield start
    for process in started:
        if living(process.pid):
            os.killpg(process.pid, signal.SIGKILL)
        process.communicate()


LONG = {"verify": ["verify", "--deep"], "hunt": ["hunt", "--repaired", "--examples", "100000"]}


@ON_LINUX
@pytest.mark.parametrize("launcher", LAUNCHERS)
@pytest.mark.parametrize("command", LONG)
@pytest.mark.parametrize("delay", [0, 1])
def test_ctrl_c_ends_all_quietly(running, tmp_path, launcher, command, delay):
    process, _ = running(launcher, *LONG[command])
    time.sleep(delay)
    os.killpg(process.pid, signal.SIGINT)
    assert process.communicate(timeout=60) == (b"", b"")
    assert process.returncode == 130
    eventually(lambda: not living(process.pid))
    assert not list(tmp_path.iterdir())


@ON_LINUX
@pytest.mark.parametrize("launcher", LAUNCHERS)
def test_workers_end_with_a_parent_that_is_killed(running, launcher):
    process, _ = running(launcher, *LONG["hunt"])
    time.sleep(1)
    process.kill()
    assert process.communicate(timeout=60) == (b"", b"")
    eventually(lambda: not living(process.pid))


@ON_LINUX
@pytest.mark.parametrize("launcher", LAUNCHERS)
def test_a_worker_that_dies_is_our_fault(running, launcher):
    process, (_, second) = running(launcher, *LONG["verify"])
    time.sleep(0.5)
    os.kill(second, signal.SIGKILL)
    out, err = process.communicate(timeout=60)
    assert (process.returncode, out) == (3, b"")
    assert b"died with status -9" in err
    eventually(lambda: not living(process.pid))

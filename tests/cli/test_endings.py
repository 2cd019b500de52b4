"""Nothing but a verdict exits 0 or 1, whatever happens to the process's streams."""

import os
import shlex
import signal
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a Linux shell")

DRSP = [sys.executable, "-m", "drsp_alg"]


@pytest.mark.parametrize(
    "redirection", [">/dev/full", ">/dev/full 2>&1", ">&-", ">&- 2>&-", "1<&0"]
)
@pytest.mark.parametrize("order", [3, 0])
def test_an_output_that_takes_nothing(redirection, order):
    command = f"{shlex.join(DRSP)} solve --order {order} </dev/null {redirection}"
    result = subprocess.run(command, shell=True, capture_output=True, text=True)
    assert result.returncode == 2
    assert "Traceback" not in result.stderr


def test_a_closed_standard_error_does_not_touch_the_output():
    command = f"{shlex.join(DRSP)} solve --order 2 --columns 2 --format csv 2>&-"
    result = subprocess.run(command, shell=True, capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (0, "a0,a1\na1, -a0\n")


def test_a_solution_is_unicode_under_a_code_page():
    result = subprocess.run(
        [*DRSP, "solve", "-", "--format", "csv"],
        input="α β\nβ α".encode(),
        capture_output=True,
        env={**os.environ, "PYTHONIOENCODING": "cp1252"},
    )
    assert result.stdout.decode().startswith("α,")


def test_ctrl_c_ends_a_program_that_swallows_it_and_leaves_no_draft(tmp_path):
    program = """
import pathlib, sys, time
from drsp_alg.cli.endings import end_on_interrupt
from drsp_alg.formats.files import write_text

def pieces():
    print("writing", flush=True)
    for _ in range(600):
        try:
            time.sleep(0.1)
        except KeyboardInterrupt:
            yield "swallowed"

end_on_interrupt()
write_text(pathlib.Path(sys.argv[1]), pieces())
"""
    with subprocess.Popen(
        [sys.executable, "-c", program, tmp_path / "out"],
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
    assert (process.returncode, list(tmp_path.iterdir())) == (130, [])


class PanicException(BaseException):
    """What a library written in Rust raises when it fails."""


@pytest.mark.parametrize("error", [PanicException("out of bounds"), SystemExit(1), SystemExit(0)])
def test_a_library_cannot_end_a_command_with_the_code_of_a_verdict(drsp, monkeypatch, error):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr("drsp_alg.cli.solve.about_order", fail)
    result = drsp("solve", "--order", 2)
    assert (result.code, result.out) == (3, "")
    assert "internal fault" in result.err


def test_a_pipe_gets_no_progress_bar_even_if_colour_is_forced(drsp, monkeypatch):
    """Rich would draw one, and exit 1 if the pipe were closed."""
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    result = drsp("verify", "equation-a4")
    assert (result.code, result.err) == (0, "")

"""The whole processes that are timed, with their inputs and their baselines."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from drsp_alg import column_design
from drsp_alg.formats.writer import render

PROTOCOL = Path(__file__).parents[1] / "examples" / "joint_three_qubits.toml"


class Job(NamedTuple):
    """A row's title, and the arguments for Python."""

    title: str
    arguments: list[str]


def _drsp(title: str, *arguments: object) -> Job:
    return Job(title, ["-m", "drsp_alg", *map(str, arguments)])


def _importing(module: str) -> Job:
    return Job(f'`python -c "import {module}"`', ["-c", f"import {module}"])


def _checking(folder: Path, rows: int, columns: int) -> Job:
    path = folder / f"design-{rows}.txt"
    path.write_text(render(column_design(rows, columns), "text"))
    return _drsp(f"`drsp check`, {rows:,} × {columns} symbols", "check", path)


def commands(folder: Path) -> dict[str, Job]:
    """Write the inputs to `folder`, and return the jobs."""
    hadamard, index = folder / "hadamard.txt", np.arange(2048)
    np.savetxt(hadamard, np.where(np.bitwise_count(index[:, None] & index) % 2, -1, 1), "%d")
    by_numpy = "import sys, numpy; H = numpy.loadtxt(sys.argv[1]); H.T @ H"
    first_answer = "import drsp_alg, numpy; i = numpy.arange(128); drsp_alg.solve(i[:, None] ^ i)"
    return {
        "numpy": _importing("numpy"),
        "check": _checking(folder, 8, 8),
        "short": _checking(folder, 13_100, 2),
        "long": _checking(folder, 131_000, 2),
        "blas": Job("`np.loadtxt` and `H.T @ H`, order 2048", ["-c", by_numpy, str(hadamard)]),
        "hadamard": _drsp("`drsp check`, the same Hadamard matrix", "check", hadamard),
        "galois": _importing("galois"),
        "cold": Job("Cold start: import, and the first `solve` at order 128", ["-c", first_answer]),
        "verify": _drsp("`drsp verify`", "verify"),
        "sympy": _importing("sympy"),
        "referee": _drsp("`drsp referee`, nine particles and 64 outcomes", "referee", PROTOCOL),
    }

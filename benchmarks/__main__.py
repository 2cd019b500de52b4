"""Run every benchmark, print its tables as Markdown, and draw build/benchmark.png."""

import os
import platform
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np

import drsp_alg
from benchmarks import peers
from benchmarks.measure import (
    TIME_LIMIT,
    Measurement,
    Peer,
    measure_ours,
    measure_peer,
    process_seconds,
    timed,
)
from benchmarks.plot import Series, plot
from benchmarks.processes import commands
from drsp_alg.formats.writer import render
from drsp_alg.groups.reduction import ordered_type
from drsp_alg.matrices.matrix import IntArray

OURS, CMS = "drsp_alg", "CryptoMiniSat"
PLOT = Path("build/benchmark.png")


def scrambled(table: IntArray, seed: int) -> IntArray:
    """Rows, columns and symbols shuffled, as 64-bit integers."""
    rng = np.random.default_rng(seed)
    rows, columns, symbols = map(rng.permutation, (*table.shape, int(table.max()) + 1))
    return symbols[table[np.ix_(rows, columns)]]


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.1 else f"{1000 * seconds:.3g} ms"


def figure(ratio: float) -> str:
    return f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:.2g}"


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(title: str, *cells: str) -> None:
    print(f"\n### {title}\n")
    row(*cells)
    row(*["---"] * len(cells))


def cell(m: Measurement, ours: Measurement) -> str:
    """Time, ratio to ours, and peak memory."""
    if m.seconds is None:
        return f"over {TIME_LIMIT} s"
    ratio = "" if m is ours else f" ({figure(m.seconds / (ours.seconds or 0))}×)"
    return f"{duration(m.seconds)}{ratio}, {(m.peak_bytes or 0) / 1e6:,.1f} MB"


def compare(title: str, tables: list[IntArray], rivals: dict[str, tuple[Peer, int]]) -> Series:
    """Each peer runs up to its number of rows. Any disagreement ends the run."""
    series: dict[str, dict[int, Measurement]] = {name: {} for name in (OURS, *rivals)}
    header(title, "Pattern", *series)
    for table in tables:
        rows = len(table)
        ours = measure_ours(partial(scrambled, table), 101 if table.size <= 2**14 else 7)
        series[OURS][rows] = ours
        for name, (peer, most) in rivals.items():
            if rows <= most:
                theirs = series[name][rows] = measure_peer(peer, scrambled(table, 0))
                if theirs.answer not in (None, ours.answer):
                    raise SystemExit(f"{name} disagrees on the pattern of shape {table.shape}")
        cells = (cell(m[rows], ours) if rows in m else "" for m in series.values())
        row(f"{rows} × {table.shape[1]}", *cells)
    return series


def growth(folder: Path) -> None:
    """Reading and checking, at a usual size and at ten times as many cells or more."""
    header("Reading and checking", "Job", "Smaller", "Larger", "Cells", "Time")

    def compare_sizes(job: str, task: Callable[[drsp_alg.Matrix], Callable[[], object]]) -> None:
        for small, large in ((8, 8), (80, 8)), ((512, 16), (5120, 16)):
            calls = [task(drsp_alg.column_design(*shape)) for shape in (small, large)]
            rounds = [[timed(call) for call in calls] for _ in range(7)]
            before, after = map(median, zip(*rounds, strict=True))
            sizes = (f"{r} × {c}: {duration(t)}" for (r, c), t in ((small, before), (large, after)))
            row(job, *sizes, "10×", f"{after / before:.1f}×")

    def reading(style: str, matrix: drsp_alg.Matrix) -> Callable[[], object]:
        path = folder / f"{matrix.shape[0]}.{style}"
        path.write_text(render(matrix, style))
        return partial(drsp_alg.read, path)

    def with_typo(matrix: drsp_alg.Matrix) -> Callable[[], object]:
        signs = matrix.signs.copy()
        signs[3, 5] *= -1
        return partial(drsp_alg.check, matrix.with_signs(signs))

    for style in "csv", "latex":
        compare_sizes(f"`read`, {style}", partial(reading, style))
    compare_sizes("`check`", lambda matrix: partial(drsp_alg.check, matrix))
    compare_sizes("`check` and repair", with_typo)


def whole_processes(folder: Path) -> dict[str, float]:
    """Print the cost of whole commands, and return each one's seconds by its key."""
    jobs = commands(folder)
    times = process_seconds([job.arguments for job in jobs.values()], repeats=5)
    header("Whole processes", "Command", "Time")
    for job, seconds in zip(jobs.values(), times, strict=True):
        row(job.title, duration(seconds))
    return dict(zip(jobs, times, strict=True))


def main() -> None:
    packages = ("numpy", "galois", "python-flint", "z3-solver", "pycryptosat", "python-sat")
    print(f"Python {platform.python_version()}, {os.cpu_count()} cores, {platform.machine()};")
    print(", ".join(f"{name} {version(name)}" for name in packages))
    sat = {CMS: (peers.cryptominisat, 128), "CaDiCaL": (peers.cadical, 128)}
    squares = compare(
        "Refuting a semi-orthogonal matrix",
        [ordered_type(order) for order in (16, 32, 64, 128, 512, 4096)],
        sat | {"Algorithm 1 on galois": (peers.algorithm_1, 64)},
    )
    designs = compare(
        "Signing a Hurwitz-Radon pattern",
        [drsp_alg.column_design(n, drsp_alg.radon(n)).symbols for n in (64, 256, 1024, 4096)],
        {name: (peer, 4096) for name, (peer, _) in sat.items()},
    )
    large, lookup = scrambled(ordered_type(4096), 0), np.arange(4096)
    one_lookup = median(timed(lookup.__getitem__, large) for _ in range(7))
    with TemporaryDirectory() as folder:
        growth(Path(folder))
        whole = whole_processes(Path(folder))

    def seconds(series: Series, name: str, rows: int) -> float:
        return series[name][rows].seconds or TIME_LIMIT

    def ahead(series: Series, rows: int) -> float:
        return seconds(series, CMS, rows) / seconds(series, OURS, rows)

    scaling = seconds(designs, OURS, 4096) / seconds(designs, OURS, 1024)
    memory = (squares[OURS][4096].peak_bytes or 0) / large.nbytes
    header("Targets", "Ratio", "Measured", "Target", "Met")
    for name, ratio, bound, target in [
        ("Order 128: CryptoMiniSat to ours", ahead(squares, 128), "at least", 1000),
        ("Order 4096: ours to `p[table]`", seconds(squares, OURS, 4096) / one_lookup, "at most", 5),
        ("Order 4096: our extra memory to the input", memory, "at most", 4),
        ("1024 × 20: CryptoMiniSat to ours", ahead(designs, 1024), "at least", 100),
        ("4096 × 25 to 1024 × 20, ours", scaling, "at most", 10),
        ("`drsp check` to `import numpy`", whole["check"] / whole["numpy"], "at most", 4),
        ("`drsp verify` to `import galois`", whole["verify"] / whole["galois"], "at most", 12),
        ("Hadamard 2048: `drsp check` to NumPy", whole["hadamard"] / whole["blas"], "at most", 3),
        ("`drsp check`: 131,000 × 2 to 13,100 × 2", whole["long"] / whole["short"], "at most", 10),
        ("`drsp referee` to `import sympy`", whole["referee"] / whole["sympy"], "at most", 8),
    ]:
        met = ratio >= target if bound == "at least" else ratio <= target
        row(name, figure(ratio), f"{bound} {target}", "yes" if met else "NO")
    PLOT.parent.mkdir(exist_ok=True)
    plot({"Refuting a semi-orthogonal matrix": squares, "Signing a design": designs}, PLOT)
    print(f"\nThe plot is {PLOT}.")


if __name__ == "__main__":
    main()

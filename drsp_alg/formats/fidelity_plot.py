"""Fidelity against the rate of noise: the picture, and the same numbers as CSV."""

import io
from collections.abc import Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path
from textwrap import shorten

from drsp_alg.errors import InputError

Curves = Mapping[str, Sequence[float | None]]

_PICTURES = (".png", ".pdf", ".svg", ".eps")
_STYLES = ("o-", "s--", "^-.", "v:", "D-")
"""Curves often coincide, so each has its own marker and dashes, and needs no colour."""


def plot_paths(path: Path) -> tuple[Path | None, Path]:
    """Where the picture and the CSV go. A name that ends in .csv asks for the numbers alone."""
    if path.suffix.lower() == ".csv":
        return None, path
    if path.suffix.lower() not in _PICTURES:
        raise InputError(f"--plot {path}: the name must end in {', '.join(_PICTURES)} or .csv")
    if find_spec("matplotlib") is None:
        raise InputError(
            "--plot needs matplotlib: run `pip install matplotlib`, or name a .csv file for the "
            "numbers alone"
        )
    return path, path.with_suffix(".csv")


def render_csv(rates: Sequence[float], curves: Curves) -> str:
    """A row for each rate and a column for each kind. An undefined fidelity is left empty."""
    rows = zip(rates, *curves.values(), strict=True)
    lines = [",".join("" if value is None else f"{value:.12g}" for value in row) for row in rows]
    return "\n".join([",".join(["rate", *curves]), *lines, ""])


def render_picture(
    rates: Sequence[float], curves: Curves, particles: Sequence[str], suffix: str
) -> bytes:
    """The curves in the format that the suffix names."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6, 4.2), layout="constrained")
    axes = figure.subplots()
    for k, ((kind, values), style) in enumerate(zip(curves.items(), _STYLES, strict=True)):
        heights = [float("nan") if value is None else value for value in values]
        axes.plot(rates, heights, style, label=kind, markevery=(k, len(curves)), fillstyle="none")
    noisy = shorten(", ".join(particles), 60, placeholder=" ...")
    axes.set_xlabel(f"Rate of noise on {noisy}", parse_math=False)
    axes.set(ylabel="Fidelity", xlim=(0, 1), ylim=(-0.02, 1.02))
    axes.grid(color="0.9")  # EPS has no transparency
    figure.legend(loc="outside upper center", ncols=3, frameon=False)
    picture = io.BytesIO()
    figure.savefig(picture, format=suffix.lower().lstrip("."), dpi=200)
    return picture.getvalue()

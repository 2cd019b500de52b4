"""``drsp referee``: does this protocol do what its author says?"""

import sys
from contextlib import redirect_stdout
from pathlib import Path

import click

from drsp_alg.cli.output import json_option, output_option, print_json, say
from drsp_alg.cli.progress import tracked
from drsp_alg.cli.referee.as_json import ruling_json
from drsp_alg.cli.referee.as_text import print_ruling, print_verdict
from drsp_alg.formats.fidelity_plot import plot_paths, render_csv, render_picture
from drsp_alg.formats.files import check_outputs, write_bytes, write_text
from drsp_alg.formats.recovery_latex import render_latex
from drsp_alg.protocol.referee import rule_on
from drsp_alg.protocol.referee.loading.protocol_file import read_protocol
from drsp_alg.protocol.referee.numerics.chosen_point import Point
from drsp_alg.protocol.referee.numerics.fidelity import RATES, fidelity_curves
from drsp_alg.protocol.referee.numerics.noise_kinds import KINDS, Noise
from drsp_alg.protocol.referee.ruling import Ruling


@click.command()
@click.argument("file")
@click.option(
    "--at", multiple=True, metavar="a=0.6,p=pi/3", help="Also give numbers at this point."
)
@click.option(
    "--noise",
    multiple=True,
    metavar="KIND=RATE:B,C",
    help=f"Noise on these particles, for --at. Repeatable. The kinds: {', '.join(KINDS)}.",
)
@output_option("--plot", "Draw fidelity against the rate of each kind of noise, with a CSV beside.")
@click.option(
    "--format",
    "style",
    type=click.Choice(["text", "latex"]),
    default="text",
    help="latex prints the derived recovery table.",
)
@json_option
def command(
    file: str,
    at: tuple[str, ...],
    noise: tuple[str, ...],
    plot: Path | None,
    style: str,
    json: bool,
) -> bool:
    """Does this protocol do what its author says?

    FILE is a protocol in TOML; - is standard input. The verdict is exact, and for all allowed
    values of the symbols. --plot puts its noise on the particles of --noise, or else on those of
    the targets.
    """
    if json and style == "latex":
        raise click.UsageError("--json and --format latex exclude each other")
    outputs = plot_paths(plot) if plot else ()
    protocol = read_protocol(file, tracked)
    check_outputs(outputs, map(str, protocol.files))
    sources = [Noise.parse(text, protocol.levels) for text in noise]
    point = Point(protocol, ",".join(at)) if at or noise or plot else None
    ruling = rule_on(protocol, point, sources, tracked)
    written = _plot(ruling, point, sources, plot) if plot and point else []
    if json:
        print_json({**ruling_json(ruling), "plot": [str(path) for path in written] or None})
        return ruling.valid
    if style == "latex":
        print(render_latex(ruling) if ruling.outcomes else "", end="")
    # Beside the LaTeX, all that is said to the user goes to standard error.
    with redirect_stdout(sys.stderr if style == "latex" else sys.stdout):
        if style == "text":
            print_ruling(ruling, sources)
        elif not ruling.valid:
            print_verdict(ruling)
        if written:
            say(f"Wrote {' and '.join(map(str, written))}.")
        elif plot:
            say(f"Did not write {plot}: no outcome is known to succeed at this point.")
    return ruling.valid


def _plot(ruling: Ruling, point: Point, noise: list[Noise], path: Path) -> list[Path]:
    """Write the picture and its numbers, and return their names."""
    if ruling.at is None or not ruling.at.noiseless_success_probability:
        return []
    groups = [it.on for it in noise] or [target.state.on for target in ruling.protocol.targets]
    on = tuple(dict.fromkeys(particle for group in groups for particle in group))
    curves = fidelity_curves(ruling.protocol, ruling.outcomes, point, on, tracked)
    picture, table = plot_paths(path)
    if picture:
        write_bytes(picture, [render_picture(RATES, curves, on, picture.suffix)])
    write_text(table, render_csv(RATES, curves))
    return [picture, table] if picture else [table]

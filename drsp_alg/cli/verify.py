"""``drsp verify``: does each claim of the paper come out as recorded?"""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from drsp_alg.cli.output import json_option, output_option, print_json, say
from drsp_alg.cli.progress import collected, ids_argument, jobs_option
from drsp_alg.formats.files import check_outputs, write_text

if TYPE_CHECKING:
    from drsp_alg.claims.runner import Result

_COLOURS = {"holds": "green", "false-as-printed": "red", "proof-gap": "yellow"}


def _print_overview(results: Sequence[Result]) -> None:
    from drsp_alg.formats import overview

    header, *rows = overview.table_lines(results)
    click.secho(header, bold=True)
    print(*rows, sep="\n")
    say(overview.LEGEND)
    for heading, lines in overview.errata_lines(results).items():
        click.secho(f"\n{heading}", bold=True)
        print(*lines, sep="\n")
    print()
    say("docs/errata.md explains these, and lists some smaller slips.")


def _print_listing(results: Sequence[Result], *, with_method: bool) -> None:
    from drsp_alg.formats import verdicts

    click.secho(f"{'claim':24}{'verdict':18}{'evidence':12}{'cases':>9}", bold=True, underline=True)
    for result in results:
        name = click.style(f"{result.id:24}", bold=True)
        verdict = click.style(f"{result.verdict:18}", fg=_COLOURS[result.verdict])
        click.echo(f"{name}{verdict}{result.evidence:12}{result.cases:9,}")
        say(result.printed.statement, indent=2)
        how = verdicts.method(result) if with_method else verdicts.scope(result)
        for heading, text in verdicts.findings(result) + how:
            say(f"{heading}: {text}", indent=2, hang=2)
        print()
    for name, meaning in verdicts.EVIDENCE.items():
        say(f"{name}: {meaning}.", hang=2)


@click.command()
@ids_argument
@click.option("--full", is_flag=True, help="List every claim, with its statement and its range.")
@click.option("--deep", is_flag=True, help="Try far more cases; it takes minutes.")
@jobs_option
@output_option("--report", "Also write one self-contained HTML page.")
@json_option
def command(
    ids: tuple[str, ...], full: bool, deep: bool, jobs: int | None, report: Path | None, json: bool
) -> bool:
    """Check each statement of the paper.

    An ID such as theorem-1, lemma-5 or lemma-5.iv selects claims, and shows how each was
    checked. Exit 0 means that all came out as recorded, the errata included.
    """
    from drsp_alg.claims.batch import as_finished
    from drsp_alg.claims.registry import select
    from drsp_alg.claims.workers import default_jobs
    from drsp_alg.formats import verdicts
    from drsp_alg.formats.report import render_report

    check_outputs([report])
    claims = select(ids)
    found = collected(as_finished(claims, deep=deep, jobs=jobs or default_jobs()), len(claims))
    results = [found[claim.id] for claim in claims]
    if report:
        write_text(report, render_report(results))
    as_recorded = not any(result.problems for result in results)
    if json:
        print_json(verdicts.verify_json(results))
        return as_recorded

    if ids or full:
        _print_listing(results, with_method=bool(ids))
    else:
        _print_overview(results)
    if not ids:
        listing = "" if full else "; --full lists every claim"
        say(f"`drsp verify ID` shows a claim's control and proof{listing}.")
    print()
    for sentence in verdicts.summary(results):
        say(sentence)
    return as_recorded

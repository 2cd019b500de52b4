"""``drsp hunt``: can Hypothesis break a claim?"""

from functools import partial

import click

from drsp_alg.cli.output import json_option, print_json, say
from drsp_alg.cli.progress import collected, ids_argument, jobs_option
from drsp_alg.errors import UndecidedError


@click.command()
@ids_argument
@click.option("--seed", default=0, metavar="S", help="The same seed, the same hunt. Default: 0.")
@click.option(
    "--examples",
    type=click.IntRange(1, 10**6),
    default=100,
    metavar="K",
    help="Cases to try for each claim. Default: 100.",
)
@click.option("--repaired", is_flag=True, help="Hunt the repaired statements.")
@jobs_option
@json_option
def command(
    ids: tuple[str, ...], seed: int, examples: int, repaired: bool, jobs: int | None, json: bool
) -> bool:
    """Search for counterexamples to the claims as printed.

    IDs select claims as in `drsp verify`. Exit 1 means that one was found.
    """
    from drsp_alg.claims.counterexamples import hunt_claim, quarry
    from drsp_alg.claims.registry import select
    from drsp_alg.claims.workers import default_jobs, in_parallel
    from drsp_alg.formats.verdicts import count

    options = f"--seed {seed} --examples {examples}" + (" --repaired" if repaired else "")
    claims = select(ids)
    task = partial(hunt_claim, seed=seed, examples=examples, repaired=repaired)
    hunts = in_parallel(task, [claim.id for claim in claims], jobs or default_jobs())
    catches = collected(hunts, len(claims))
    rows = []
    for claim in claims:
        check, catch = quarry(claim, repaired=repaired), catches[claim.id]
        if not catch.cases:
            raise UndecidedError(f"no case met the hypothesis of {claim.id}: raise --examples")
        rows.append((claim.id, check.statement, catch, f"drsp hunt {claim.id} {options}"))
    broken = [name for name, _, catch, _ in rows if catch.counterexample]
    if json:
        listed = [{"id": name, **vars(catch), "replay": replay} for name, _, catch, replay in rows]
        print_json({"claims": listed})
        return not broken

    for name, statement, catch, replay in rows:
        outcome = "BROKEN after" if catch.counterexample else "no counterexample in"
        print(f"{name:24}{outcome} {count(catch.cases, 'draw')}")
        if catch.counterexample:
            say(statement, indent=2)
            say(f"Counterexample: {catch.counterexample}", indent=2, hang=2)
            print(f"  Replay: {replay}")
    print()
    say(f"Broken: {', '.join(broken)}." if broken else "None found, which is not a proof.")
    return not broken

"""Hunting for counterexamples with Hypothesis."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial

import hypothesis
from hypothesis import configuration, errors
from hypothesis import strategies as st

from drsp_alg.claims.model import Case, Cases, Check, Claim, ViolationError
from drsp_alg.claims.registry import with_id


@dataclass
class Catch:
    """How many generated cases met the hypothesis, and the shrunk counterexample if any."""

    cases: int = 0
    counterexample: str | None = None


@contextmanager
def _leaving_no_files() -> Iterator[None]:
    """Hypothesis writes caches into the working directory even when it has no database. It does
    without them if it cannot make their folder, and a temporary one would survive Ctrl-C."""
    configuration.set_hypothesis_home_dir(os.devnull)
    try:
        yield
    finally:
        configuration.set_hypothesis_home_dir(None)


def _strategy(cases: Cases, order: int) -> st.SearchStrategy[Case]:
    if cases.draw:
        return st.randoms(use_true_random=False).map(partial(cases.draw, order))
    listed = list(cases.every(order)) if cases.every else []
    return st.integers(0, len(listed) - 1).map(listed.__getitem__) if listed else st.nothing()


def _hunt_order(check: Check, order: int, seed: int, examples: int, catch: Catch) -> None:
    # Every setting is spelled out, because the defaults change when CI is set.
    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
        print_blob=False,
        report_multiple_bugs=False,
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(_strategy(check.cases, order))
    def attempt(case: Case) -> None:
        hypothesis.assume(check.hypothesis(*case))
        catch.cases += catch.counterexample is None
        if violation := check.violation(case):
            catch.counterexample = violation  # the last one tried is the fully shrunk one
            raise ViolationError

    with suppress(ViolationError, errors.Unsatisfiable):
        attempt()


def hunt(check: Check, *, seed: int, examples: int) -> Catch:
    """Share `examples` tries among the orders, smallest first; stop at a counterexample."""
    catch = Catch()
    orders = sorted({*check.cases.orders, *check.cases.sampled})
    with _leaving_no_files():
        for done, order in enumerate(orders):
            share = -((catch.cases - examples) // (len(orders) - done))
            if share > 0 and catch.counterexample is None:
                _hunt_order(check, order, seed, share, catch)
    return catch


def quarry(claim: Claim, *, repaired: bool) -> Check:
    """The statement to hunt: as printed, or on request as repaired."""
    return claim.erratum.repaired if repaired and claim.erratum else claim.printed


def hunt_claim(id: str, *, seed: int, examples: int, repaired: bool) -> Catch:
    """Hunt the registered claim with this ID. Unlike a check, an ID can be sent to a worker."""
    return hunt(quarry(with_id(id), repaired=repaired), seed=seed, examples=examples)

"""The results of `verify` in words. The terminal, JSON, docs and report all draw on this."""

from collections.abc import Sequence

from drsp_alg.claims.runner import Result, Run

EVIDENCE = {
    "proved": "for every order that it speaks of, by z3 or an exact identity, with its stated "
    "outside steps",
    "exhaustive": "on every case of the stated orders",
    "sampled": "on seeded random cases only",
}
_PROOF_KEYS = ("tool", "axioms", "goal", "uses", "steps", "outside")


def count(number: int, noun: str) -> str:
    """``1 case``, ``1,200 cases``."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def theorem_stands(results: Sequence[Result]) -> bool | None:
    """Was Theorem 1 proved in this run? None if it was not among the claims."""
    for result in results:
        if result.id == "theorem-1":
            return result.verdict == "holds" and result.evidence == "proved" and not result.problems
    return None


def summary(results: Sequence[Result]) -> list[str]:
    """The verdict on a whole run, in a few sentences."""
    verdicts = [result.verdict for result in results]
    slips = sum(
        result.verdict == "false-as-printed" and result.claim.erratum.misprint
        for result in results
        if result.claim.erratum
    )
    tallies = {
        "hold": verdicts.count("holds"),
        "hold despite a gap in the proof": verdicts.count("proof-gap"),
        "false as printed": verdicts.count("false-as-printed") - slips,
        "false through a misprint": slips,
    }
    tally = "; ".join(f"{what}: {number}" for what, number in tallies.items() if number)
    beyond = sum(not result.claim.label for result in results)
    ours = f", {beyond} of them beyond the paper" if beyond else ""
    sentences = [f"{count(len(results), 'claim')} checked{ours} ({tally})."]
    if astray := [result.id for result in results if result.problems]:
        sentences.append(f"NOT as recorded: {', '.join(astray)}.")
    else:
        repairs = ", every repair holds" if any(result.repaired for result in results) else ""
        sentences.append(f"All came out as recorded{repairs}, and every negative control failed.")
    if theorem_stands(results):
        sentences.append(
            "Theorem 1 stands: special orthogonal matrices exist at orders 2, 4 and 8 and at no "
            "higher order. Its z3 proof starts from the definition, so no erratum touches it."
        )
    elif theorem_stands(results) is not None:
        sentences.append("Theorem 1 was NOT confirmed by this run.")
    return sentences


def _failure(run: Run) -> str:
    return f"{run.counterexample} ({run.failures:,} of {count(run.cases, 'case')} fail)"


def findings(result: Result) -> list[tuple[str, str]]:
    """What is wrong with a claim, and its repair, as (heading, text)."""
    lines = [("Counterexample", _failure(result.printed))] if result.printed.failures else []
    if erratum := result.claim.erratum:
        lines.append(("Why", erratum.explanation))
    for run in result.faults:
        if run.failures:
            lines.append(("Also false" if result.printed.failures else "False step", run.statement))
            lines.append(("Counterexample", _failure(run)))
    if fix := result.repaired:
        lines.append(("Repair", f"{fix.statement} ({fix.evidence}, {count(fix.cases, 'case')})"))
    return lines + [("PROBLEM", problem) for problem in result.problems]


def scope(result: Result) -> list[tuple[str, str]]:
    """What a claim was checked on, as (heading, text)."""
    lines = [("Range", f"{result.printed.scope}.")]
    if reading := result.claim.reading:
        lines.append(("Reading", f"{reading} as made precise in docs/errata.md."))
    return lines


def method(result: Result) -> list[tuple[str, str]]:
    """How a claim was checked, as (heading, text)."""
    claim = result.claim
    lines = scope(result)
    if result.repaired and result.repaired.scope != result.printed.scope:
        lines.append(("Range of the repair", f"{result.repaired.scope}."))
    outcome = "fails, as it must" if result.control_failure else "DID NOT FAIL"
    lines.append(("Control", f"{claim.control.what}: {outcome}."))
    if claim.depends:
        lines.append(
            ("The paper's argument uses" if claim.label else "Builds on", ", ".join(claim.depends))
        )
    if claim.label:
        lines.append(("LaTeX label", claim.label))
    if proof := result.proof:
        if proof.axioms:
            lines.append(("Axioms", "; ".join(proof.axioms) + "."))
        if proof.goal != proof.steps:
            lines.append(("Goal", "; ".join(proof.goal) + "."))
        if proof.uses:
            lines.append(("The proof relies on", ", ".join(proof.uses)))
        steps = " ".join(f"({number}) {step}." for number, step in enumerate(proof.steps, 1))
        lines.append((f"Steps in {proof.tool}", steps))
        if proof.outside:
            lines.append((f"Outside {proof.tool}", " ".join(proof.outside)))
    if names := claim.coq:
        lines.append(("In Coq", f"{', '.join(names)} (checked by make kernel, not by verify)."))
    return lines


def _run_json(run: Run) -> dict[str, object]:
    return {
        "statement": run.statement,
        "evidence": run.evidence,
        "scope": run.scope,
        "cases": run.cases,
        "failures": run.failures,
        "counterexample": run.counterexample,
    }


def verify_json(results: Sequence[Result]) -> dict[str, object]:
    """The object that ``drsp verify --json`` prints."""
    claims = [
        {
            "id": result.id,
            "verdict": result.verdict,
            **_run_json(result.printed),
            "counterexample": result.counterexample,
            "misprint": bool(result.claim.erratum and result.claim.erratum.misprint),
            "label": result.claim.label or None,
            "depends": result.claim.depends,
            "control": {"what": result.claim.control.what, "failed": bool(result.control_failure)},
            "faults": [_run_json(run) for run in result.faults],
            "repaired": result.repaired and _run_json(result.repaired),
            "proof": result.proof and {key: getattr(result.proof, key) for key in _PROOF_KEYS},
            "coq": result.claim.coq,
            "problems": result.problems,
        }
        for result in results
    ]
    as_recorded = not any(result.problems for result in results)
    return {"claims": claims, "as_recorded": as_recorded, "theorem_stands": theorem_stands(results)}


def errata(results: Sequence[Result]) -> dict[str, list[Result]]:
    """The claims with errata, under their three headings."""
    groups: dict[str, list[Result]] = {
        "False statements": [],
        "Gaps in proofs": [],
        "Misprints": [],
    }
    false, gaps, misprints = groups.values()
    for result in results:
        if erratum := result.claim.erratum:
            group = gaps if erratum.verdict == "proof-gap" else false
            (misprints if erratum.misprint else group).append(result)
    return groups

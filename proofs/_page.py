"""How the scripts in this folder write their page, and stop at the first mismatch."""

import textwrap

from drsp_alg.claims import Result, verify

SEED = 0


def say(text: str, indent: str = "") -> None:
    """Print a paragraph."""
    print(textwrap.fill(text, 100, initial_indent=indent, subsequent_indent=indent * 2))


def heading(text: str) -> None:
    """Start a section."""
    print(f"\n{text}\n{'-' * len(text)}")


def expect(what: str, computed: object, known: object = True) -> None:
    """Print a computed value, or exit non-zero if it is not the known one."""
    if computed != known:
        raise SystemExit(f"MISMATCH in {what}: computed {computed}, expected {known}")
    say(f"{what}: {computed}", "  ")


def run(name: str, verdict: str = "holds") -> Result:
    """Run one claim, with its control, and require this verdict."""
    result = next(result for result in verify(name) if result.id == name)
    expect(name, "; ".join(result.problems) or result.verdict, verdict)
    return result


def prove(name: str, verdict: str = "holds") -> Result:
    """Run one claim, and print its proof for every order."""
    result = run(name, verdict)
    expect("evidence", result.evidence, "proved")
    if proof := result.proof:
        parts = {
            "axiom": proof.axioms,
            "relies on": proof.uses,
            "goal": proof.goal,
            f"by {proof.tool}": proof.steps,
            "outside": proof.outside,
        }
        for kind, lines in parts.items():
            for line in lines:
                say(f"{kind}: {line}", "    ")
    return result

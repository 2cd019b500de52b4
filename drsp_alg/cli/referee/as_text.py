"""A ruling, for the terminal."""

from collections import Counter
from collections.abc import Sequence

from drsp_alg.cli.output import counted, say, width
from drsp_alg.cli.picture import draw, explain_refutation
from drsp_alg.protocol.referee.numerics.noise_kinds import Noise
from drsp_alg.protocol.referee.phrases import outcome_text
from drsp_alg.protocol.referee.protocol_parts import Protocol
from drsp_alg.protocol.referee.ruling import Fault, Figures, Outcome, Ruling

_ROWS = 64
_PICTURES = 2


def print_ruling(ruling: Ruling, noise: Sequence[Noise]) -> None:
    """What was read, the verdict with every fault, the table, and the costs."""
    _print_reading(ruling)
    print()
    print_verdict(ruling)
    print()
    if ruling.outcomes:
        _print_outcomes(ruling.protocol, ruling.outcomes)
        print()
    else:
        say("The outcomes were not followed, as they have no probabilities until this is mended.")
    if not any(fault.kind == "success" for fault in ruling.faults):
        _print_first_failure(ruling)
    if ruling.is_complete:
        say(f"Success probability: {ruling.success_probability}", hang=2)
    bits = ruling.classical_bits
    exact = f"log2({round(2**bits)}) = {bits:.4f}" if isinstance(bits, float) else bits
    say(f"Classical bits: {exact}")
    if ruling.at:
        _print_figures(ruling.at, noise)
    for note in ruling.notes:
        say(note)


def print_verdict(ruling: Ruling) -> None:
    """Valid or not, and why not."""
    if ruling.valid:
        rows = sum(len(target.table or ()) for target in ruling.protocol.targets)
        table = " No row of the table is wrong." * bool(rows)
        say(
            "Valid: the states, bases and operations are sound, each party uses only what it has, "
            f"and the success probability is as claimed.{table}"
        )
        return
    say(f"Not valid: {counted(len(ruling.faults), 'fault')}.")
    pictured = [fault for fault in ruling.faults if fault.report is not None][:_PICTURES]
    for fault in ruling.faults:
        say(f"[{fault.kind}] {fault.message}", indent=2, hang=2)
        if any(fault is other for other in pictured):
            _draw(fault)


def _draw(fault: Fault) -> None:
    matrix, report = fault.matrix, fault.report
    if matrix is None or report is None or not (report.refutation or report.repair):
        return
    print()
    say("Column k below is vector k, and each row is a basis state.")
    if report.refutation:
        explain_refutation(matrix, report.refutation)
    else:
        draw(matrix, set(report.suspects))
    print()


def _print_reading(ruling: Ruling) -> None:
    protocol = ruling.protocol
    parties = counted(len(protocol.knows), "party", "parties")
    particles = counted(len(protocol.levels), "particle")
    say(f"Read {parties}, {particles} and {counted(len(protocol.steps), 'step')}.")
    kinds: dict[str, list[str]] = {"real": [], "complex": []}
    for name, symbol in protocol.symbols.items():
        kinds["real" if symbol == symbol.conjugate() else "complex"].append(name)
    ranges = " and ".join(f"{kind} {', '.join(names)}" for kind, names in kinds.items() if names)
    given = f", given {'; '.join(protocol.given)}" * bool(protocol.given)
    if ranges:
        say(f"The verdict is for all {ranges}{given}.")
    if ruling.assumptions:
        say(f"It takes for granted that {'; '.join(ruling.assumptions)}.")


def _print_outcomes(protocol: Protocol, outcomes: Sequence[Outcome]) -> None:
    names = protocol.outcome_names
    on = " ⊗ ".join(", ".join(target.state.on) for target in protocol.targets)
    shown = outcomes[:_ROWS]
    rows = [[*names, "probability", f"recovery on {on}"]]
    rows += [
        [*(str(it.named.get(n, "-")) for n in names), it.probability, _end(it, protocol)]
        for it in shown
    ]
    sizes = [max(map(len, column)) for column in zip(*rows, strict=True)]
    if sum(sizes) + 2 * len(sizes) <= width():
        for row in rows:
            print("  " + "  ".join(map(str.ljust, row, sizes)).rstrip())
    else:
        for outcome, row in zip(shown, rows[1:], strict=True):
            label = outcome_text(outcome.named, names) or "The only outcome"
            say(f"{label}, with probability {outcome.probability}:", indent=2, hang=4)
            say(row[-1], indent=4)
    if len(outcomes) > _ROWS:
        counts = Counter(outcome.status for outcome in outcomes)
        tally = ", ".join(f"{status}: {count}" for status, count in counts.items())
        say(f"and {len(outcomes) - _ROWS} more, which --json lists ({tally})", indent=2)


def _end(outcome: Outcome, protocol: Protocol) -> str:
    on = [particle for recovery in outcome.recoveries for particle in recovery.on]
    if outcome.recovery is None:
        return f"({outcome.status})"
    is_usual = on == [particle for target in protocol.targets for particle in target.state.on]
    return outcome.recovery if is_usual else f"{outcome.recovery} on {', '.join(on)}"


def _print_first_failure(ruling: Ruling) -> None:
    failing = [outcome for outcome in ruling.outcomes if outcome.status == "fails"]
    if failing:
        label = outcome_text(failing[0].named, ruling.protocol.outcome_names) or "the only outcome"
        rest = " The evidence for the others is in --json." * (len(failing) > 1)
        say(f"Why there is no recovery for {label}: {failing[0].reason}.{rest}")
        print()


def _print_figures(figures: Figures, noise: Sequence[Noise]) -> None:
    sources = " and ".join(f"{it.kind} {it.rate:g} on {', '.join(it.on)}" for it in noise)
    fidelity = (
        "none, as nothing succeeds" if figures.fidelity is None else f"{figures.fidelity:.6f}"
    )
    say(f"At the given point{f', with {sources}' * bool(noise)}:")
    say(f"success probability {figures.success_probability:.6g}, fidelity {fidelity}", indent=2)

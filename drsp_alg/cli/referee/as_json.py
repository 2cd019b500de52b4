"""A ruling, as JSON."""

from dataclasses import asdict

from drsp_alg.protocol.referee.recovering.obstacles import Obstacle
from drsp_alg.protocol.referee.ruling import Fault, Outcome, Ruling


def ruling_json(ruling: Ruling) -> dict[str, object]:
    """Everything that was found, for every outcome."""
    return {
        "valid": ruling.valid,
        "faults": [_fault(fault) for fault in ruling.faults],
        "outcomes": [_outcome(outcome) for outcome in ruling.outcomes],
        "success_probability": ruling.success_probability,
        "classical_bits": ruling.classical_bits,
        "at": ruling.at and asdict(ruling.at),
        "outcome_names": ruling.protocol.outcome_names,
        "assumptions": ruling.assumptions,
        "notes": ruling.notes,
    }


def _fault(fault: Fault) -> dict[str, object]:
    result: dict[str, object] = {"kind": fault.kind, "message": fault.message}
    if fault.outcome is not None:
        result |= {"outcome": fault.outcome, "recovery": fault.recovery}
    if fault.report is not None:
        cells = fault.report.repair.cells if fault.report.repair else ()
        repair = [{"vector": it.column, "place": it.row, "entry": it.entry} for it in cells]
        result |= {"repair": repair or None, "refutation": fault.report.refutation}
    return result


def _outcome(outcome: Outcome) -> dict[str, object]:
    return {
        "outcome": outcome.outcome,
        "probability": outcome.probability,
        "recovery": outcome.recovery,
        "recovery_on": [particle for it in outcome.recoveries for particle in it.on] or None,
        "status": outcome.status,
        "reason": outcome.reason,
        "points": outcome.obstacle and _points(outcome.obstacle),
    }


def _points(obstacle: Obstacle) -> list[dict[str, object]]:
    """The values of the evidence; a complex one as its real and imaginary parts."""
    return [
        {name: [it.real, it.imag] if it.imag else it.real for name, it in probe.values.items()}
        for probe in obstacle.probes
    ]

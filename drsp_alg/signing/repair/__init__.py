"""Repairs of a matrix that failed the check. `smallest.mend` runs the searches in turn."""

from drsp_alg.signing.repair.result import Cell, Repair

__all__ = ["Cell", "Repair"]

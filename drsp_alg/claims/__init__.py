"""The statements of the paper, each with its checker and its evidence.

The names below are public, with those that `search` and `strategies` list. They are imported on
first use, because they bring in z3 and every claim.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from drsp_alg.claims.batch import verify
    from drsp_alg.claims.registry import ERRATA
    from drsp_alg.claims.runner import SEED, Result

__all__ = ["ERRATA", "SEED", "Result", "verify"]

_HOMES = {"ERRATA": "registry", "SEED": "runner", "Result": "runner", "verify": "batch"}

if not TYPE_CHECKING:  # or type checkers would accept any misspelt name

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

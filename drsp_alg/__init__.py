"""Remote state preparation with signed permutations of a state's own amplitudes.

The names below are the public API, with those of `drsp_alg.groups`, `drsp_alg.linalg` and
`drsp_alg.claims.strategies`. Each is imported on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from drsp_alg.errors import InputError, InternalError, UndecidedError
    from drsp_alg.matrices.matrix import Matrix
    from drsp_alg.protocol.prepare import prepare
    from drsp_alg.protocol.referee import referee
    from drsp_alg.reading import parse, read
    from drsp_alg.signing.check import check
    from drsp_alg.signing.hurwitz_radon import column_design, radon, symbol_design
    from drsp_alg.signing.solve import reduce, solve

__version__ = "1.1.0"

__all__ = [
    "InputError",
    "InternalError",
    "Matrix",
    "UndecidedError",
    "check",
    "column_design",
    "parse",
    "prepare",
    "radon",
    "read",
    "reduce",
    "referee",
    "solve",
    "symbol_design",
]

_HOMES = {
    "errors": ("InputError", "InternalError", "UndecidedError"),
    "reading": ("parse", "read"),
    "matrices.matrix": ("Matrix",),
    "protocol.prepare": ("prepare",),
    "protocol.referee": ("referee",),
    "signing.check": ("check",),
    "signing.hurwitz_radon": ("column_design", "radon", "symbol_design"),
    "signing.solve": ("reduce", "solve"),
}

if not TYPE_CHECKING:  # or type checkers would accept any misspelt name

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                globals()[name] = getattr(import_module(f"drsp_alg.{home}"), name)
                return globals()[name]
        raise AttributeError(f"module 'drsp_alg' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})

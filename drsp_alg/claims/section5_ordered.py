"""Where version 1.0 kept `is_ordered_type`. Scripts that import it from here still work."""

from drsp_alg.claims.paper.simplification import is_ordered_type

__all__ = ["is_ordered_type"]

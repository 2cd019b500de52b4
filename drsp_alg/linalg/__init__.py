"""Over GF(2): the matching equations, their solutions, and the form that bounds the columns."""

from drsp_alg.linalg.dense import SolutionSpace
from drsp_alg.linalg.equations import MatchingSystem
from drsp_alg.linalg.quadratic import QuadraticForm, least_order

__all__ = ["MatchingSystem", "QuadraticForm", "SolutionSpace", "least_order"]

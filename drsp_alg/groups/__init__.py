"""Operators and cooperation, the semi-cooperative group, similarity and mapping tables."""

from drsp_alg.groups.enumeration import complete_sets, generator_sets, semi_orthogonal_matrices
from drsp_alg.groups.group import SemiCooperativeGroup
from drsp_alg.groups.mapping import is_mapping_table, is_ordered, ordered_table
from drsp_alg.groups.operators import (
    Couple,
    Scattered,
    cooperate,
    generated,
    is_matching,
    is_semi_matching,
    path_length,
    semi_cooperate,
)
from drsp_alg.groups.reduction import ordered_type
from drsp_alg.groups.similarity import Chain

__all__ = [
    "Chain",
    "Couple",
    "Scattered",
    "SemiCooperativeGroup",
    "complete_sets",
    "cooperate",
    "generated",
    "generator_sets",
    "is_mapping_table",
    "is_matching",
    "is_ordered",
    "is_semi_matching",
    "ordered_table",
    "ordered_type",
    "path_length",
    "semi_cooperate",
    "semi_orthogonal_matrices",
]

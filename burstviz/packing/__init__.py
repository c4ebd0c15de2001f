"""Stochastic bin packing (Section 4): the fewest bins that each overflow at most p of the time."""

from ..classes import Group, Rules, effective_size, rules_for
from .methods import METHODS, pack
from .paper import pack_by_knapsacks, pack_online
from .result import Packing, Step

__all__ = [
    "METHODS",
    "Group",
    "Packing",
    "Rules",
    "Step",
    "effective_size",
    "pack",
    "pack_by_knapsacks",
    "pack_online",
    "rules_for",
]

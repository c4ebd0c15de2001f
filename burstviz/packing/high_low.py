"""Packing high-low items by filling one knapsack after another (Corollary 5.5)."""

from collections.abc import Sequence

from ..classes import rules_for
from ..items import Item
from ..knapsack.refills import Refills
from ..support.progress import progress
from .result import Bins


def pack_by_knapsacks(
    items: Sequence[Item], p: float, relax: str | None = None, eps: float | None = None
) -> Bins:
    """Open a bin for as many items as one knapsack can take, until none is left.

    This is greedy set cover, so it uses O(log n) times the bins that Theorem 5.4's ratio
    allows (Corollary 5.5). Each item has at most two sizes and fits a unit bin alone:
    ``pack`` is the front door, which checks that.

    >>> from burstviz import HighLow
    >>> pack_by_knapsacks([HighLow(lo=0.03, hi=0.33, q=0.5)] * 7, 1e-3)
    [[0, 1, 2], [3, 4, 5], [6]]
    """
    knapsack = Refills(items, rules_for(p, relax, eps))  # Every item is worth 1.
    bins = []
    with progress(len(items), "Packing") as advance:
        while knapsack.left.any():
            chosen = knapsack.fullest()  # Theorem 5.4, on the items that are left.
            bins.append(chosen)
            knapsack.left[chosen] = False
            advance(len(chosen))
    return bins

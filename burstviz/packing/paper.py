"""The paper's packing: on-line for on-off items (Section 4), and by knapsacks for high-low."""

from collections.abc import Sequence

from ..classes import Rules, rules_for
from ..items import Item, OnOff
from ..knapsack.paper import fill_at_guess
from .first_fit import GroupedBins
from .refills import Leftovers
from .result import Bins, Packing


def pack_online(items: Sequence[OnOff], rules: Rules) -> Packing:
    """Give each item a group and a weight, then run first fit within its group.

    Every bin passes ``rules.capacity`` with probability at most p (Theorem 4.4). The rules choose
    among Theorems 4.9, 4.10, 4.11 and 4.14. It takes O(n log n) time, and never computes an
    overflow probability. ``pack`` is the front door, which also checks the input.

    >>> pack_online([OnOff(q=0.5, s=0.4)] * 3 + [OnOff(q=0.1, s=0.01)], rules_for(1e-3)).bins
    [[0, 1], [2], [3]]
    """
    bins = GroupedBins()
    for item in items:
        group = rules.group(item)
        weight, budget = rules.weight_and_budget(item, group)
        bins.first_fit(group, weight, budget)
    return bins.packing(items, rules)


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
    bins = []
    with Leftovers(items, rules_for(p, relax, eps)) as left:  # Every item is worth 1.
        while left:
            chosen = left.most_over_all_guesses(fill_at_guess)  # Theorem 5.4
            bins.append(chosen)
            left.remove(chosen)
    return bins

"""The paper's knapsack for high-low items (Theorem 5.4)."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ..classes import Rules
from ..items import Item
from .guesses import Bursts
from .on_off import best_single
from .result import Candidate
from .two_limits_methods import greedy_to_both_limits


def high_low_candidates(
    items: Sequence[Item], rules: Rules, only: float | None = None
) -> Iterator[Candidate]:
    """Guess the total g of the low rates, and fit the bursts into the room 1 - g.

    The most valuable candidate has the guarantee of Theorem 5.1 (Theorem 5.4). There are
    O(n log(1/p)) guesses, each O(n log n); ``only`` tries just one. ``fill_knapsack`` is
    the front door, which also checks the input.

    >>> from burstviz import HighLow
    >>> from burstviz.packing import rules_for
    >>> calls = [HighLow(lo=0.03, hi=0.33, q=0.5)] * 5
    >>> max((c.value, c.g) for c in high_low_candidates(calls, rules_for(1e-3)) if c.group)
    (3.0, 0.1)
    """
    bursts = Bursts(items, rules)  # On-off items of size hi - lo.
    values = np.array([item.value for item in items])
    for g, group in bursts.each_guess(only):
        members = bursts.members(g, group)  # Classes go by (hi - lo) / (1 - g).
        sizes = bursts.lows(members, g)  # First limit: the lo values total at most g.
        weights = bursts.weights(members, g, group)  # Second: the class's budget.
        taken = members[greedy_to_both_limits(values[members], sizes, weights)]
        yield Candidate(group, taken.tolist(), math.fsum(values[taken]), g)
    yield best_single(items, rules)

"""Theorem 5.4 again and again on ever fewer items, without starting afresh each time."""

import heapq
from collections.abc import Sequence

import numpy as np

from ..classes import Rules
from ..items import Item
from ..support.arrays import Floats, Ints
from ..support.tolerance import most_allowed
from .amounts import by_density
from .guesses import Bursts
from .two_limits_methods import take_in_turn


class Refills:
    """The knapsacks of every guess and class, with all values 1, in a queue by their last count.

    Taking items away makes no knapsack's optimum larger. So an old count still vouches for its
    knapsack to within the greedy rule's factor, and only the head of the queue is filled anew.
    """

    def __init__(self, items: Sequence[Item], rules: Rules) -> None:
        self.left = np.ones(len(items), dtype=bool)  #: Clear an item's entry to take it away.
        self.bursts = Bursts(items, rules)
        self.guesses = self.bursts.guesses()
        self.offers: dict[int, tuple[Ints, Floats, Floats]] = {}
        least_lows = np.cumsum(np.sort(self.bursts.lo))
        self.queue = []
        for number, (g, group) in enumerate(self.guesses):  # Until it is filled, an upper bound.
            most = int(least_lows.searchsorted(most_allowed(g), "right"))
            if group.kind == "large, frequent" and group.k:
                most = min(most, group.k - 1)
            self.queue.append((-most, number))
        heapq.heapify(self.queue)

    def fullest(self) -> list[int]:
        """The largest candidate among the items that are left; at worst, a single item."""
        while self.queue and -self.queue[0][0] > 1:
            count, number = self.queue[0]
            chosen = self._fill(number)
            if len(chosen) >= -count:
                return sorted(chosen)
            heapq.heapreplace(self.queue, (-len(chosen), number))
        return [int(self.left.argmax())]

    def _fill(self, number: int) -> list[int]:
        """``greedy_to_both_limits`` when all values are equal, with its order remembered."""
        if number in self.offers:
            members, sizes, weights = self.offers[number]
            kept = np.flatnonzero(self.left[members])
        else:
            g, group = self.guesses[number]
            members = self.bursts.members(g, group)
            members = members[self.left[members]]
            sizes, weights = self.bursts.lows(members, g), self.bursts.weights(members, g, group)
            kept = np.array(by_density(np.ones(len(members)), sizes + weights), dtype=int)
        self.offers[number] = members[kept], sizes[kept], weights[kept]
        return take_in_turn(*self.offers[number])

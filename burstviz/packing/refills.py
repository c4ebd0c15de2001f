"""The items that Corollary 5.5 has still to pack, and the guesses worth trying on them again."""

import heapq
from collections.abc import Callable, Sequence
from contextlib import ExitStack

import numpy as np

from ..classes import Group, Rules
from ..items import Item
from ..knapsack.guesses import Bursts
from ..knapsack.result import Candidate
from ..support.progress import progress
from ..support.tolerance import most_allowed


class Leftovers(ExitStack):
    """It keeps the guesses in a queue, by how many items each took when it was last tried.

    Taking items away makes no knapsack's optimum larger. So an old count still vouches for its
    knapsack to within the greedy rule's factor, and only the head of the queue is filled anew.
    """

    def __init__(self, items: Sequence[Item], rules: Rules) -> None:
        super().__init__()
        self.bursts = Bursts(items, rules, remember=True)
        self.bursts.values[:] = 1
        self.guesses = self.bursts.guesses()
        least_lows = np.cumsum(np.sort(self.bursts.lo))
        self.queue = []
        for number, (g, group) in enumerate(self.guesses):  # Until it is filled, an upper bound.
            most = int(least_lows.searchsorted(most_allowed(g), "right"))
            if group.kind == "large, frequent" and group.k:
                most = min(most, group.k - 1)
            self.queue.append((-most, number))
        heapq.heapify(self.queue)
        self._advance = self.enter_context(progress(len(items), "Packing"))

    def __bool__(self) -> bool:
        return bool(self.bursts.left.any())

    def most_over_all_guesses(self, fill: Callable[[Bursts, float, Group], Candidate]) -> list[int]:
        """The most items that ``fill`` takes at any guess; at worst, a single item."""
        while self.queue and -self.queue[0][0] > 1:
            count, number = self.queue[0]
            chosen = fill(self.bursts, *self.guesses[number]).chosen
            if len(chosen) >= -count:
                return sorted(chosen)
            heapq.heapreplace(self.queue, (-len(chosen), number))
        return [int(self.bursts.left.argmax())]

    def remove(self, chosen: list[int]) -> None:
        self.bursts.left[chosen] = False
        self._advance(len(chosen))

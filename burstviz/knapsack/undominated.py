"""The table of Lemma 5.3's dynamic programme, as arrays."""

import numpy as np

from ..errors import TooLargeError
from ..support.tolerance import most_allowed

MOST_WORK = 3_000_000  # Sets held, added up over the items.


class Fronts:
    """Sets of items within both unit limits, each known by its rounded value, size and weight."""

    def __init__(self) -> None:
        self.value, self.size, self.weight = np.zeros(1), np.zeros(1), np.zeros(1)
        # A set is a chain: link n says that it is set ``before[n]`` plus item ``last[n]``.
        self.link = np.zeros(1, dtype=int)
        self.before, self.last = [0], [-1]
        self.work = 0

    def offer(self, index: int, value: float, size: float, weight: float) -> None:
        """Keep every set, and add a copy with this item wherever the item fits."""
        room = np.maximum(self.size + size, self.weight + weight) <= most_allowed(1)
        count = int(room.sum())
        self.work += len(self.value) + count
        if self.work > MOST_WORK:
            raise TooLargeError(
                f"The dynamic programme would look at more than {MOST_WORK:,} sets, which is the "
                'limit; raise delta, or use method="greedy".'
            )
        new_links = len(self.last) + np.arange(count)
        self.before += self.link[room].tolist()
        self.last += [index] * count
        self.link = np.concatenate([self.link, new_links])
        self.value = np.concatenate([self.value, self.value[room] + value])
        self.size = np.concatenate([self.size, self.size[room] + size])
        self.weight = np.concatenate([self.weight, self.weight[room] + weight])

    def drop_beaten(self) -> None:
        """Among sets of one value, in order of size, keep each that is the lightest so far."""
        order = np.lexsort((self.weight, self.size, self.value))
        rank = np.unique(self.weight[order], return_inverse=True)[1]
        # Each value's ranks are moved below all earlier ones, so one running minimum serves all.
        rank -= len(order) * np.cumsum(np.diff(self.value[order], prepend=0) > 0)
        kept = order[np.append(True, rank[1:] < np.minimum.accumulate(rank)[:-1])]
        self.value, self.size, self.weight = self.value[kept], self.size[kept], self.weight[kept]
        self.link = self.link[kept]

    def most_valuable(self) -> list[int]:
        """The items of a set with the highest rounded value."""
        chosen, link = [], int(self.link[self.value.argmax()])
        while link:
            chosen.append(self.last[link])
            link = self.before[link]
        return chosen[::-1]

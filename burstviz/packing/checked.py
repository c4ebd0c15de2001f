"""Method "checked": first fit that computes the overflow of every bin that it tries."""

from collections.abc import Sequence

import numpy as np

from ..items import Item
from ..support.arrays import Floats
from ..support.progress import progress
from ..support.tolerance import most_allowed
from ..tails.growing import Grid
from ..tails.overflow import fits
from .baselines import by_peak, falling
from .result import Bins

# Off a grid, a table cannot decide a close call. Up to this many items the engine decides it;
# beyond, the answer is "no", which is just as safe and far quicker.
MOST_ITEMS_WITH_CLOSE_CALLS = 1_000


class OpenBins:
    """The tail tables of a growing row of bins."""

    def __init__(self, grid: Grid) -> None:
        self.grid, self.count = grid, 0
        self.tables = np.empty((16, grid.length))
        self.overflows = np.empty(len(grid.shifts))  # The last column, side by side in memory.

    def overflows_with(self, index: int) -> Floats:
        """The overflow that each bin would have with item ``index`` added."""
        tables, count = self.tables, self.count
        shifts, chances = self.grid.shifts[index], self.grid.chances[index]
        if len(shifts) != 2:
            return np.asarray(tables[:count, -1 - np.array(shifts)] @ np.array(chances))
        low = tables[:count, -1 - shifts[0]] if shifts[0] else self.overflows[:count]
        return low * chances[0] + tables[:count, -1 - shifts[1]] * chances[1]

    def add(self, index: int, number: int) -> None:
        if number == self.count:
            if number == len(self.tables):
                self.tables.resize((number * 3 // 2, self.grid.length), refcheck=False)
            self.tables[number] = self.grid.empty()
            self.count += 1
        self.tables[number] = grown = self.grid.plus(self.tables[number], index)
        self.overflows[number] = grown[-1]


def pack_checked(items: Sequence[Item], p: float, capacity: float) -> Bins:
    """Put each item, by falling peak, into the first bin that provably stays within p.

    Each bin keeps a table of its tail, so trying an item in every bin is one vector operation.
    """
    if only_peaks_matter(items, p):
        return by_peak(items, p, capacity)
    careful = len(items) <= MOST_ITEMS_WITH_CLOSE_CALLS
    upper = OpenBins(Grid(items, capacity, 4096 if careful else 1024))
    lower = upper
    if careful and not upper.grid.exact:
        lower = OpenBins(Grid(items, capacity, 4096, np.floor))
    allowed, bins = most_allowed(p), Bins()

    def first_with_room(index: int) -> int:
        possible = lower.overflows_with(index) <= allowed
        if lower is upper:
            number = int(possible.argmax()) if bins else 0
            return number if bins and possible[number] else len(bins)
        sure = upper.overflows_with(index) <= allowed
        for number in np.flatnonzero(possible).tolist():
            if sure[number] or fits([items[i] for i in [*bins[number], index]], p, capacity):
                return int(number)
        return len(bins)

    with progress(len(items), "Packing") as advance:
        for done, index in enumerate(falling([item.peak for item in items]), 1):
            number = first_with_room(index)
            if number == len(bins):
                bins.append([])
            bins[number].append(index)
            upper.add(index, number)
            if lower is not upper:
                lower.add(index, number)
            if done % 100 == 0:
                advance(100)
    return bins


def only_peaks_matter(items: Sequence[Item], p: float) -> bool:
    """Whether a bin is safe just when its peaks fit: no risk is allowed, or nothing is random."""
    return p == 0 or all(len(item.sizes) == 1 for item in items)

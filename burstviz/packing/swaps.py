"""Squeeze items into one bin fewer, by swapping them until no bin is strained."""

from collections.abc import Callable

import numpy as np

from .result import Bins
from .strain import Strain

GROWTH = 1.5  # A strained bin that no swap helps becomes this much more urgent,
DECAY = 0.99  # while every urgency fades towards 1 by this exponent.
TENURE = 3  # Turns for which an item that has left a strained bin stays where it went.
NOISE = 1e-9  # Changes this close are equal, so that rounding never picks the swap.


class Arrangement:
    """Items in bins, with the strain that every swap would leave.

    Each bin also holds a blank, numbered after the items. Swapping with a blank is a plain move.
    """

    def __init__(self, bins: Bins, count: int, strain: Strain) -> None:
        self.bins, self.count, self.strain = bins, count, strain
        slots = count + len(bins)
        self.home = np.zeros(slots, int)  # The bin of each item or blank.
        self.column = np.minimum(np.arange(slots), count)  # All blanks look alike.
        self.after = np.zeros((slots, count + 1))  # after[i, c]: the strain of i's bin, c for i.
        for number in range(len(bins)):
            self.measure(number)

    @property
    def strains(self) -> np.ndarray:
        return self.after[self.count :, -1]

    def slots(self, number: int) -> list[int]:
        return [*self.bins[number], self.count + number]

    def measure(self, number: int) -> None:
        slots = self.slots(number)
        self.home[slots] = number
        self.after[slots] = self.strain.after_swaps(self.bins[number])

    def insert(self, item: int) -> None:
        """Put a homeless item where it adds the least strain."""
        number = _first_least(self.after[self.count :, item] - self.strains)
        self.bins[number].append(item)
        self.measure(number)

    def swap(self, first: int, second: int) -> None:
        here, there = int(self.home[first]), int(self.home[second])
        for item, source, target in (first, here, there), (second, there, here):
            if item < self.count:
                self.bins[source].remove(item)
                self.bins[target].append(item)
        self.measure(here)
        self.measure(there)


def squeeze(
    bins: Bins, strain: Strain, rng: np.random.Generator, go_on: Callable[[], bool]
) -> Bins | None:
    """Share out the last bin's items among the others; None if ``go_on`` says stop first.

    Each turn takes a strained bin and makes the swap that most lowers the strain, weighted by each
    bin's urgency. Where none does, the bin's urgency grows until it can hand its trouble on.
    """
    count = sum(map(len, bins))
    state = Arrangement([list(members) for members in bins[:-1]], count, strain)
    for item in bins[-1]:
        state.insert(item)
    urgency = np.ones(len(state.bins))
    frozen_until = np.zeros(len(state.home))
    turn = 0
    while (strained := np.flatnonzero(state.strains)).size:
        if not go_on():
            return None
        turn += 1
        number = strained[rng.integers(len(strained))]
        mine, strains = state.bins[number], state.strains
        here = state.after[mine][:, state.column] - strains[number]
        there = state.after[:, mine].T - strains[state.home]
        change = urgency[number] * here + urgency[state.home] * there
        change[:, (state.home == number) | (frozen_until > turn)] = np.inf
        change[np.abs(here) < NOISE] = np.inf  # Such as a swap of two equal items.
        row, other = divmod(_first_least(change), change.shape[1])
        strain.work += 40 + change.size / 200
        if change[row, other] < -NOISE:
            frozen_until[mine[row]] = turn + TENURE
            state.swap(mine[row], other)
        else:
            urgency[number] *= GROWTH
            urgency **= DECAY
    return [members for members in state.bins if members]


def _first_least(values: np.ndarray) -> int:
    least = values.min()
    return int(np.argmax(values <= least + NOISE * max(1, abs(least))))

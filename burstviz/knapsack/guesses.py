"""High-low items as seen from a guess g of their low rates' total (Theorem 5.4).

With g set aside, the room for bursts is 1 - g, and an item counts as the on-off item
(q, (hi - lo) / (1 - g)). There are thousands of guesses, so a class's members are found by
bisecting the sorted bursts, not by asking the rules about every item at every guess.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from ..classes import Group, Rules
from ..errors import InputError, TooLargeError
from ..items import Item, OnOff
from ..support import inputs
from ..support.arrays import Floats, Ints
from ..support.progress import progress
from ..support.tolerance import copies_that_fit, exceeds, most_allowed
from .on_off import small_to_large

LARGEST_GUESS = 1 / 2
FEWEST_STEPS = 25  # Evenly spaced guesses: 0, 0.02, ..., 0.5, or closer together if ε is small.
MOST_ITEMS = 20_000
MOST_WORK, WORK_PER_GUESS = 15_000_000, 100  # A step is one item offered at one guess.

Guess = tuple[float, Group]


def checked_guess(g: float) -> float:
    """A user's guess, which is from 0 to 1/2."""
    g = inputs.number(g, "g")
    if not 0 <= g <= LARGEST_GUESS:
        raise InputError(f"The guess g is a share of the capacity from 0 to 1/2, not {g:g}.")
    return g


def burst_of(item: Item, g: float = 0.0) -> OnOff:
    """The on-off item that stands for a high-low item's burst, in units of the room 1 - g.

    >>> from burstviz import HighLow
    >>> burst_of(HighLow(lo=0.25, hi=0.5, q=0.1), g=0.5)
    OnOff(q=0.1, s=0.5)
    """
    return OnOff(item.probabilities[-1], (item.peak - item.sizes[0]) / (1 - g))


def check_count(items: Sequence[Item]) -> None:
    """Refuse more items than there is time to sort into classes at every guess."""
    if len(items) > MOST_ITEMS:
        raise TooLargeError(
            f"The paper's method takes at most {MOST_ITEMS:,} high-low items, not {len(items):,}; "
            'use fewer items, or method="peak".'
        )


class Bursts:
    """Items of at most two sizes, in units of the knapsack, sorted into classes at any guess."""

    def __init__(self, items: Sequence[Item], rules: Rules) -> None:
        check_count(items)
        self.rules, self.sources = rules, [burst_of(item) for item in items]
        self.lo = np.array([item.sizes[0] for item in items])
        self.q = np.array([source.q for source in self.sources])
        self.order = np.argsort([source.s for source in self.sources], kind="stable")
        self.rising = sorted(source.s for source in self.sources)
        self._weights: dict[Group, Floats] = {}

    def guesses(self, only: float | None = None) -> list[Guess]:
        """The guesses worth trying, by rising g, each with a class that it can help.

        Small and normal items need 1 - g only to within a factor 1 + ε, so their guesses are
        evenly spaced. A large class gains members and room for low rates as g rises, until k - 1
        copies of some member's burst stop fitting: those cut-offs are its guesses.
        """
        if only is None:
            steps = max(FEWEST_STEPS, math.ceil(LARGEST_GUESS / self.rules.large_from))
            even = [LARGEST_GUESS * step / steps for step in range(steps + 1)]
            ladder = ((g, group) for g in even for group in (Group("small"), Group("normal")))
            offered = chain(ladder, self._cut_offs())
        else:
            offered = chain.from_iterable(self._classes(x, only) for x in self.sources)
        sizes: dict[Guess, int] = {}
        work = 0
        for guess in offered:
            if guess not in sizes:
                sizes[guess] = len(self._window(*guess))
                work += sizes[guess] + WORK_PER_GUESS
            if work > MOST_WORK:
                raise TooLargeError(
                    f"The paper's method has too many guesses of g for {len(self.sources):,} "
                    f"high-low items with such varied bursts (the limit is {MOST_WORK:,} steps); "
                    'use fewer items, or method="best".'
                )
        found = (guess for guess, size in sizes.items() if size)
        return sorted(found, key=lambda guess: (guess[0], small_to_large(guess[1])))

    def each_guess(self, only: float | None = None) -> Iterator[Guess]:
        """The same guesses one by one, with a progress bar if trying them takes a while."""
        guesses = self.guesses(only)
        with progress(len(guesses), "Guessing g") as advance:
            for guess in guesses:
                yield guess
                advance(1)

    def members(self, g: float, group: Group) -> Ints:
        """The items of this class at guess g, except those whose lo alone is above g."""
        members = self._window(g, group)
        members = members[self.lo[members] <= most_allowed(g)]
        if group.kind == "large, rare" and group.k:
            members = members[self.q[members] * most_allowed(1) < self.rules.p ** (1 / group.k)]
        return np.sort(members)

    def lows(self, members: Ints, g: float) -> Floats:
        """The members' lo values, as shares of g."""
        shares: Floats = self.lo[members] / (g or 1)
        return shares

    def weights(self, members: Ints, g: float, group: Group) -> Floats:
        """The members' weights at guess g, as shares of their class's budget."""
        if group.kind == "normal":
            stretched = (self.sources[i].scaled(1 / (1 - g)) for i in members)
            return np.array([self._share(source, group) for source in stretched])
        if group not in self._weights:
            self._weights[group] = np.full(len(self.sources), np.nan)
        known = self._weights[group]
        for i in members[np.isnan(known[members])].tolist():
            known[i] = self._share(self.sources[i], group)
        room = 1 - g if group.kind == "small" else 1  # A mean scales; a count or a q does not.
        shares: Floats = known[members] / room
        return shares

    def _share(self, source: OnOff, group: Group) -> float:
        weight, budget = self.rules.weight_and_budget(source, group)
        return weight / budget if budget else math.inf

    def _classes(self, source: OnOff, g: float) -> list[Guess]:
        group = self.rules.group(source.scaled(1 / (1 - g)))
        return [(g, group), (g, Group("large, frequent", group.k))] if group.k else [(g, group)]

    def _window(self, g: float, group: Group) -> Ints:
        """The items whose burst has this class's size at guess g."""
        room, rising = 1 - g, self.rising
        small_end = bisect_right(rising, most_allowed(self.rules.small_up_to) * room)
        if group.kind == "small":
            return self.order[:small_end]
        large = max(small_end, bisect_left(rising, self.rules.large_from * room / most_allowed(1)))
        if group.k is None:
            return self.order[small_end:large]
        start = bisect_right(rising, most_allowed(room) / group.k)
        end = bisect_right(rising, most_allowed(room) / (group.k - 1)) if group.k > 1 else None
        return self.order[max(start, large) : end]

    def _cut_offs(self) -> Iterator[Guess]:
        """For each burst and each k, the last guess at which its effective size is 1/k."""
        rules, room = self.rules, 1 - LARGEST_GUESS
        least: dict[float, tuple[float, float]] = {}  # For each burst, the least lo and q with it.
        for lo, source in zip(self.lo.tolist(), self.sources):
            if exceeds(source.s / room, rules.small_up_to):
                known = least.get(source.s, (lo, source.q))
                least[source.s] = min(lo, known[0]), min(source.q, known[1])
        most_copies = copies_that_fit(rules.large_from / most_allowed(1))
        for burst, (lo, q) in least.items():
            fewest, most = copies_that_fit(burst, room), min(copies_that_fit(burst), most_copies)
            for copies in range(fewest, most + 1):
                g = min(max(0.0, round(1 - copies * burst, 12)), LARGEST_GUESS)
                if exceeds(lo, g):
                    break
                if copies:
                    yield g, Group("large, frequent", copies + 1)
                if exceeds(rules.p ** (1 / (copies + 1)), q):
                    yield g, Group("large, rare", copies + 1)

"""High-low items as seen from a guess g of their low rates' total (Theorem 5.4).

With g set aside, the room for bursts is 1 - g, and an item counts as the on-off item
(q, (hi - lo) / (1 - g)). There are thousands of guesses, so the rules are asked once where each
class starts and ends, and not about every item at every guess.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import chain
from struct import Struct

import numpy as np

from ..classes import Burst, Group, Rules, small_to_large
from ..errors import InputError, TooLargeError
from ..items import Item, OnOff
from ..support import inputs
from ..support.arrays import Floats, Ints
from ..support.progress import progress
from ..support.tolerance import copies_that_fit, exceeds, most_allowed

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

    def __init__(self, items: Sequence[Item], rules: Rules, remember: bool = False) -> None:
        check_count(items)
        self.values = np.array([item.value for item in items])
        self.left = np.ones(len(items), dtype=bool)  #: Clear an item's entry to take it away.
        self.rules, self.sources = rules, [burst_of(item) for item in items]
        self.lo = np.array([item.sizes[0] for item in items])
        self.q = np.array([source.q for source in self.sources])
        self.order = np.argsort([source.s for source in self.sources], kind="stable")
        self.rising = sorted(source.s for source in self.sources)
        self._weights: dict[Group, Floats] = {}
        self._offers: dict[Guess, tuple[Ints, Floats, Floats]] | None = {} if remember else None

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

    def offer(self, g: float, group: Group) -> tuple[Ints, Floats, Floats]:
        """The class's members that are left, their lo's as shares of g, and their weights."""
        offer = self._offers.get((g, group)) if self._offers else None
        if offer is None:
            members = self._members(g, group)
            offer = members, self.lo[members] / (g or 1), self._shares(members, g, group)
        kept = self.left[offer[0]]
        offer = offer[0][kept], offer[1][kept], offer[2][kept]
        if self._offers is not None:
            self._offers[g, group] = offer
        return offer

    def _members(self, g: float, group: Group) -> Ints:
        """The items of this class at guess g, except those whose lo alone is above g."""
        members = self._window(g, group)
        members = members[self.left[members] & (self.lo[members] <= most_allowed(g))]
        if group.kind == "large, rare":
            members = members[self.q[members] < _frequent_from(self.rules, group)]
        return np.sort(members)

    def _shares(self, members: Ints, g: float, group: Group) -> Floats:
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
        start, end = (bisect_left(self.rising, s * (1 - g)) for s in _sizes(self.rules, group))
        return self.order[start:end]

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
                if q < _frequent_from(rules, Group("large, rare", copies + 1)):
                    yield g, Group("large, rare", copies + 1)


@lru_cache(maxsize=4096)
def _sizes(rules: Rules, group: Group) -> tuple[float, float]:
    """Where the sizes that the rules put in this class start and end."""
    wanted = small_to_large(group)[:2]

    def rank(size: float) -> tuple[int, int]:
        return small_to_large(rules.group(Burst(1, size)))[:2]

    return _least(lambda size: rank(size) >= wanted), _least(lambda size: rank(size) > wanted)


@lru_cache(maxsize=4096)
def _frequent_from(rules: Rules, group: Group) -> float:
    """The least q that the rules call frequent, among the sizes of this class."""
    size, _ = _sizes(rules, group)
    return _least(lambda q: rules.group(Burst(q, size)).kind == "large, frequent")


def _least(holds: Callable[[float], bool]) -> float:
    """The least number from which a condition holds, by bisecting its bits."""
    as_bits, as_float = Struct("q"), Struct("d")

    def number(bits: int) -> float:
        return float(as_float.unpack(as_bits.pack(bits))[0])

    (top,) = as_bits.unpack(as_float.pack(math.inf))
    return number(bisect_left(range(top), True, key=lambda bits: holds(number(bits))))

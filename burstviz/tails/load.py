"""A sum of independent items, arranged for the engine."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..items import Item, Law
from ..support.arrays import Floats

WORTH_GROUPING = 6  # From this many copies on, one binomial is cheaper than the copies.


class Copies(NamedTuple):
    """The total burst of many copies of one two-level item."""

    bursts: Floats
    probabilities: Floats


Part = Law | Copies


class Load:
    """The sum of some items, as a certain ``floor`` plus independent ``parts`` that start at 0."""

    def __init__(self, items: Iterable[Item]) -> None:
        counts = Counter(map(attrgetter("_law"), items))
        peaks = [law.peak * count for law, count in counts.items()]
        if not math.isfinite(2 * sum(peaks)):
            raise InputError("The sizes add up to more than a float can hold; use a larger unit.")
        self.floor = math.fsum([law.sizes[0] * count for law, count in counts.items()])
        self.peak = math.fsum(peaks)
        self.parts: list[Part] = []
        for law, count in counts.items():
            if len(law.sizes) == 2 and count >= WORTH_GROUPING:
                chances = binomial(count, *law.probabilities)
                self.parts.append(Copies(law.bursts[1] * np.arange(count + 1.0), chances))
            elif len(law.sizes) > 1:
                self.parts += [law] * count

    @classmethod
    def of_parts(cls, parts: Sequence[Part]) -> "Load":
        """The sum of some parts alone."""
        load = cls([])
        load.parts, load.peak = list(parts), math.fsum(part.bursts[-1] for part in parts)
        return load

    @cached_property
    def bursts(self) -> Floats:
        """Every part's bursts, end to end."""
        return end_to_end([part.bursts for part in self.parts])


def end_to_end(rows: Sequence[Iterable[float]]) -> Floats:
    """One array from many short rows."""
    return np.fromiter(chain.from_iterable(rows), float)


def binomial(n: int, off: float, on: float) -> Floats:
    """The chances that 0, 1, ..., n of n sources are on.

    Each term comes from its neighbour, outwards from the likeliest, so none overflows and the
    far tails keep their relative accuracy.
    """
    mode = min(int((n + 1) * on), n)
    above, below = np.arange(mode + 1.0, n + 1), np.arange(float(mode), 0, -1)
    rising = np.cumprod((n + 1 - above) / above * on / off)
    falling = np.cumprod(below / (n + 1 - below) * off / on)
    weights = np.concatenate([falling[::-1], [1.0], rising])
    chances: Floats = weights / weights.sum()
    return chances

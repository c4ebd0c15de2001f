"""The table of Lemma 5.3's dynamic programme."""

import math
from operator import itemgetter
from typing import NamedTuple

from ..errors import TooLargeError
from ..support.subsets import members_of
from ..support.tolerance import most_allowed

MOST_WORK = 3_000_000  # Sets held, added up over the items.
_LIMIT = most_allowed(1)


class Choice(NamedTuple):
    """A set of items, with its total size and weight."""

    size: float
    weight: float
    bits: int

    def plus(self, index: int, size: float, weight: float) -> "Choice":
        return Choice(self.size + size, self.weight + weight, self.bits | 1 << index)

    @property
    def fits(self) -> bool:
        return self.size <= _LIMIT and self.weight <= _LIMIT

    @property
    def items(self) -> list[int]:
        return members_of(self.bits)


EMPTY = Choice(0, 0, 0)


def unbeaten(sets: list[Choice]) -> list[Choice]:
    """From the smallest up, each set that is lighter than all those before it."""
    kept, lightest = [], math.inf
    for one in sorted(sets, key=itemgetter(0, 1)):
        if one.weight < lightest:
            kept.append(one)
            lightest = one.weight
    return kept


class Table(dict[float, list[Choice]]):
    """Sets by their rounded value. It refuses to grow for ever."""

    work = 0

    def as_it_stands(self) -> list[tuple[float, list[Choice]]]:
        """A copy to go through, so that no set takes the same item twice."""
        self.work += sum(map(len, self.values()))
        if self.work > MOST_WORK:
            raise TooLargeError(
                f"The dynamic programme would look at more than {MOST_WORK:,} sets, which is the "
                'limit; raise delta, or use method="greedy".'
            )
        return list(self.items())

"""The bookkeeping behind the on-line algorithm."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ..bandwidth import effective_bandwidth
from ..items import Item
from ..support.arrays import Floats
from ..support.tolerance import most_allowed
from .geometric import power_below, round_down, split

LEAST_ESTIMATE = 2.0**-1000  # Dividing by anything much smaller overflows a float.


def first_estimate(items: Sequence[Item]) -> float:
    """A power of 2 that cannot be above the optimum: no load is below one item's mean.

    >>> from burstviz import OnOff
    >>> first_estimate([OnOff(q=0, s=9), OnOff(q=0.1, s=5)])
    0.25
    """
    means = (round_down(item).mean for item in items)
    return max(power_below(next(filter(None, means), 1.0)), LEAST_ESTIMATE)


@lru_cache(maxsize=1024)
def weigh(item: Item, estimate: float, p: float) -> tuple[float, float]:
    """The rounded item's normal part by its β, and its exceptional part by its mean.

    Both are in units of the estimate.
    """
    normal, exceptional = split(round_down(item), estimate)
    beta = effective_bandwidth(normal, p, capacity=estimate)
    return beta / estimate, exceptional.mean / estimate


def lowest(totals: Floats, ties: Floats | None = None) -> int:
    """The first bin with the least total; among equals, the first with the least of ``ties``."""
    least = totals <= most_allowed(totals[totals.argmin()])
    return int(least.argmax()) if ties is None else lowest(np.where(least, ties, np.inf))

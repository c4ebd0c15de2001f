"""The whole tail of a load, for pictures, and two classic estimates of it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..bandwidth import effective_bandwidth
from ..items import Item
from ..tolerance import most_allowed
from .grid import common_unit, in_steps, tail_table
from .load import Floats, Load


class Curve(NamedTuple):
    """From each ``x`` up to the next, Pr[load > x] lies from ``low`` to ``high``."""

    x: Floats
    low: Floats
    high: Floats


def tail_curve(items: Sequence[Item], upto: float, most_steps: int = 4096) -> Curve:
    """Pr[load > x] for x from 0 to ``upto``; exact if the sizes share a grid this coarse."""
    load = Load(items)
    span = most_allowed(upto) - load.floor
    if span <= 0:
        return Curve(np.array([0, upto]), np.ones(2), np.ones(2))
    exact_unit = common_unit(load.bursts, span, most_steps)
    unit = exact_unit or span / most_steps
    last = math.floor(span / unit)
    tables = []
    for rounding in [np.rint] if exact_unit else [np.floor, np.ceil]:
        steps = in_steps(load.bursts, unit, last, rounding)
        steps[load.bursts > span] = last + 1
        table = np.minimum(tail_table(load, steps, last), 1)
        tables.append(np.concatenate([[1], table, table[-1:]]))
    x = np.concatenate([[0], load.floor + unit * np.arange(last + 1), [most_allowed(upto)]])
    return Curve(x, tables[0], tables[-1])


def hui_bound(items: Sequence[Item], p: float, x: Floats, capacity: float = 1.0) -> Floats:
    """Proposition 3.6: the load reaches x with probability at most p^(x - Σβ), in link units."""
    total = math.fsum(effective_bandwidth(item, p, capacity=capacity) for item in items)
    return p ** np.maximum((x - total) / capacity, 0)


def normal_tail(items: Sequence[Item], x: Floats) -> Floats:
    """The tail of a normal distribution with the load's mean and variance. It is no bound."""
    mean = math.fsum(item.mean for item in items)
    spread = math.sqrt(2 * math.fsum(item.variance for item in items))
    if spread == 0:
        return np.where(x < mean, 1.0, 0.0)
    return np.array([math.erfc(z) / 2 for z in ((x - mean) / spread).tolist()])

"""The methods of Lemma 5.3, for a knapsack with a limit of 1 on size and on weight."""

from functools import partial

import numpy as np

from ..support.arrays import Floats, Ints
from ..support.tolerance import exceeds, most_allowed
from .amounts import Numbers, by_density, total
from .one_limit import greedy
from .undominated import EMPTY, Table, unbeaten

BATCH = 64  # After this many items, those that no longer fit are dropped at one stroke.


def greedy_and_pairs(values: Numbers, sizes: Numbers, weights: Numbers) -> list[int]:
    """Lemma 5.3's greedy method: at least 1/5 of the optimal value, in O(n²) time.

    ``two_dimensional`` is the front door, which also checks the input.

    >>> greedy_and_pairs([1, 1, 1], [0.3, 0.3, 0.3], [0.2, 0.2, 0.2])
    [0, 1]
    """
    light, heavy = light_and_heavy(sizes, weights)  # Light: both are at most 1/2.
    sums = [sizes[i] + weights[i] for i in light]
    filled = [light[j] for j in greedy([values[i] for i in light], sums, budget=1)]
    pair = best_pair(heavy, values, sizes, weights)  # No three heavy items fit.
    return max(filled, pair, key=partial(total, values))


def dynamic_programme(values: Numbers, sizes: Numbers, weights: Numbers, delta: float) -> list[int]:
    """Lemma 5.3's dynamic programme: at least 1/(1 + δ) of the optimal value.

    There are O(n/δ) rounded values, but each may keep exponentially many (size, weight)
    pairs, so the time is not polynomial in the worst case.

    >>> dynamic_programme([1, 1, 1], [0.3, 0.3, 0.3], [0.2, 0.2, 0.2], delta=0.1)
    [0, 1, 2]
    """
    unit = rounding_unit(values, sizes, weights, delta)  # n units ≤ optimum · δ/(1 + δ)
    table = Table({0: [EMPTY]})  # For each rounded total value, sets that have it.
    for i, value in enumerate(values):
        for worth, sets in table.as_it_stands():
            grown = [one.plus(i, sizes[i], weights[i]) for one in sets]
            if fitting := [one for one in grown if one.fits]:
                more = worth + value // unit
                table[more] = unbeaten(table.get(more, []) + fitting)
    return table[max(table)][0].items


def rounding_unit(values: Numbers, sizes: Numbers, weights: Numbers, delta: float) -> float:
    """A unit of value so small that losing one on every item keeps 1/(1 + δ) of the optimum."""
    reachable = total(values, greedy_to_both_limits(values, sizes, weights))
    return delta / (1 + delta) * reachable / len(values) if reachable else 1.0


def greedy_to_both_limits(values: Numbers, sizes: Numbers, weights: Numbers) -> list[int]:
    """The same greedy order, but not stopping where size + weight reaches 1.

    It takes each item that keeps both limits. That set, or else the best single item, has
    at least 1/4 of the optimal value, by the argument for Fact 5.2.

    >>> greedy_to_both_limits([1, 1, 1], [0.3, 0.3, 0.3], [0.2, 0.2, 0.2])
    [0, 1, 2]
    """
    values, sizes, weights = np.asarray(values), np.asarray(sizes), np.asarray(weights)
    order = np.array(by_density(values, sizes + weights), dtype=int)
    filled = take_in_turn(order, sizes[order], weights[order])
    alone = np.where(np.maximum(sizes, weights) <= most_allowed(1), values, 0)
    return [int(alone.argmax())] if alone.max(initial=0) > total(values, filled) else filled


def take_in_turn(order: Ints, sizes: Floats, weights: Floats) -> list[int]:
    """Each item of ``order`` that keeps both unit limits; the three arrays run side by side."""
    taken: list[int] = []
    size = weight = most_allowed(1)  # The room that is left.
    while len(order):
        for i, s, w in zip(*(column[:BATCH].tolist() for column in (order, sizes, weights))):
            if s <= size and w <= weight:
                taken.append(i)
                size, weight = size - s, weight - w
        if len(order) <= BATCH:
            break
        rest = BATCH + np.flatnonzero((sizes[BATCH:] <= size) & (weights[BATCH:] <= weight))
        order, sizes, weights = order[rest], sizes[rest], weights[rest]
    return taken


def light_and_heavy(sizes: Numbers, weights: Numbers) -> tuple[list[int], list[int]]:
    """The items with size and weight at most 1/2, and the others that fit at all."""
    larger = list(map(max, sizes, weights))
    light = [i for i, x in enumerate(larger) if not exceeds(x, 1 / 2)]
    heavy = [i for i, x in enumerate(larger) if exceeds(x, 1 / 2) and not exceeds(x, 1)]
    return light, heavy


def best_pair(heavy: list[int], values: Numbers, sizes: Numbers, weights: Numbers) -> list[int]:
    """The most valuable one or two heavy items that fit together."""
    heavy = sorted(heavy, key=lambda i: -values[i])
    large = [i for i in heavy if not exceeds(weights[i], 1 / 2)]
    weighty = [j for j in heavy if not exceeds(sizes[j], 1 / 2)]
    best, limit = heavy[:1], most_allowed(1)
    for i in large:
        to_beat = total(values, best) - values[i]
        for j in weighty:
            if values[j] <= to_beat:
                break
            if sizes[i] + sizes[j] <= limit and weights[i] + weights[j] <= limit:
                best = [i, j]
                break
    return best

"""The balancing to use in earnest: the best greedy start, improved by local search."""

from collections.abc import Sequence
from dataclasses import replace

from ..bandwidth import effective_bandwidth
from ..items import Item
from ..progress import progress
from . import optimal
from .graham import graham
from .paper import balance_online
from .result import Balance
from .search import Search

ROUNDS_PER_ITEM = 30  # Rounds of search. Each shares a few items between two bins anew.
MOST_ROUNDS = 4_000
MOST_SEARCHED = 10_000  # With more items than this, the best start is the answer.


def balance_best(items: Sequence[Item], m: int, C: float = 18, seed: int = 0) -> Balance:
    """Never worse than "paper", "peak" or "mean", and optimal for up to 10 items.

    The search is bounded by a number of rounds and not by the clock, so a seed repeats exactly.

    >>> from burstviz import OnOff
    >>> balance_best([OnOff(1, s) for s in [3] * 4 + [2] * 9], m=2).load
    15
    """
    if len(items) <= max(m, optimal.MOST_ITEMS):
        return replace(optimal.balance_optimally(items, m), method="best")
    rounds = min(ROUNDS_PER_ITEM * len(items), MOST_ROUNDS)
    with progress(2, "Balancing") as advance:
        found = []
        for start in starts(items, m, C):
            found.append((start.load.high, start))
            advance(1 / 20)
        winner = min(found, key=lambda entry: entry[0])[1]
        if m > 1 and winner.load.high > 0 and len(items) <= MOST_SEARCHED:
            search = Search(winner, seed)
            for done in range(rounds):
                search.step(heat=1 - done / rounds)
                advance(1.6 / rounds)
            searched = Balance(winner.items, search.best_bins)
            winner = min(winner, searched, key=lambda result: result.load.high)
    return Balance(winner.items, [sorted(members) for members in winner.bins], "best")


def starts(items: Sequence[Item], m: int, C: float) -> list[Balance]:
    """The on-line methods, and Graham's rule off-line on numbers from the mean to the peak."""
    means, peaks = [item.mean for item in items], [item.peak for item in items]
    found = [balance_online(items, m, C)]
    found += [Balance.from_steps(items, m, "", graham(weights, m)) for weights in (means, peaks)]
    scale = found[0].load.high or 1.0
    for sharpness in (1 / 4, 1, 4):
        betas = [effective_bandwidth(item, (m + 1) ** -sharpness, capacity=scale) for item in items]
        order = sorted(range(len(items)), key=betas.__getitem__, reverse=True)
        found.append(Balance.from_steps(items, m, "", graham(betas, m, order)))
    return found

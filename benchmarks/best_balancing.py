"""How good "best" balancing is, and what it costs: python run.py bench best_balancing."""

import numpy as np

import burstviz as bv
from burstviz.balancing import Balance
from burstviz.balancing.search import Search

from .common import bursty, timed


def mixed(n, seed):
    """Steady items beside rare and large ones."""
    random = np.random.default_rng([seed, 1])
    steady = [bv.OnOff(1, s) for s in random.uniform(0.01, 0.3, n * 2 // 5)]
    items = steady + [item.scaled(4) for item in bursty(n - len(steady), seed)]
    return [items[i] for i in random.permutation(n)]


def jobs(n, seed):
    """Five running times each, the longer the rarer."""
    random, chances = np.random.default_rng(seed), [0.5, 0.3, 0.15, 0.04, 0.01]
    return [bv.Discrete(np.sort(random.lognormal(0, 1.2, 5)), chances) for _ in range(n)]


def load(items, m, method):
    return float(bv.balance(items, m, method=method).load)


def against_the_others():
    rows = []
    for make in bursty, mixed, jobs:
        for m in 10, 60:
            items = make(300, 1)
            best, seconds = timed(load, items, m, "best")
            others = [timed(load, items, m, method) for method in ("paper", "mean", "peak")]
            ratios = [other / best for other, _ in others]
            rows.append((make.__name__, m, *ratios, seconds / others[0][1], seconds))
    header = ["items", "m", "paper", "mean", "peak", "time / paper's", "seconds"]
    return bv.Table(header, rows, title='300 items: each load over that of "best", and its time')


def against_the_optimum():
    """At this size "best" is exhaustive, so try its local search alone, from a poor start."""
    rows = []
    for make in bursty, mixed, jobs:
        ratios = []
        for seed in range(10):
            items = make(9, seed)
            search = Search(bv.balance(items, 3, method="peak"), seed)
            for done in range(270):
                search.step(heat=1 - done / 270)
            found = float(Balance(items, search.best_bins).load)
            ratios.append(found / load(items, 3, "optimal"))
        rows.append((make.__name__, f"{np.mean(ratios):.4f}", f"{max(ratios):.4f}"))
    title = "9 items in 3 bins, 10 seeds: the local search's load over the optimum"
    return bv.Table(["items", "mean", "worst"], rows, title=title)


if __name__ == "__main__":
    print(against_the_others(), against_the_optimum(), sep="\n\n")

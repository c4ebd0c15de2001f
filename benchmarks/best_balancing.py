"""How good "best" balancing is, and what it costs: python -m benchmarks.best_balancing."""

import time

import numpy as np

import burstviz as bv
from burstviz.balancing import Balance
from burstviz.balancing.search import Search


def bursty(random, n):
    """On-off items with q log-uniform from 0.005 to 0.3, and s from 0.02 to 0.5."""
    q = np.exp(random.uniform(np.log(0.005), np.log(0.3), n))
    return list(map(bv.OnOff, q, random.uniform(0.02, 0.5, n)))


def mixed(random, n):
    """Steady items beside rare and large ones."""
    steady = [bv.OnOff(1, s) for s in random.uniform(0.01, 0.3, n * 2 // 5)]
    items = steady + [item.scaled(4) for item in bursty(random, n - len(steady))]
    return [items[i] for i in random.permutation(n)]


def jobs(random, n):
    """Five running times each, the longer the rarer."""
    chances = [0.5, 0.3, 0.15, 0.04, 0.01]
    return [bv.Discrete(np.sort(random.lognormal(0, 1.2, 5)), chances) for _ in range(n)]


def timed(items, m, method):
    start = time.process_time()
    load = float(bv.balance(items, m, method=method).load)
    return load, time.process_time() - start


def against_the_others():
    rows = []
    for make in bursty, mixed, jobs:
        for m in 10, 60:
            items = make(np.random.default_rng(1), 300)
            best, seconds = timed(items, m, "best")
            others = [timed(items, m, method) for method in ("paper", "mean", "peak")]
            ratios = [load / best for load, _ in others]
            rows.append((make.__name__, m, *ratios, seconds / others[0][1], seconds))
    header = ["items", "m", "paper", "mean", "peak", "time / paper's", "CPU seconds"]
    return bv.Table(header, rows, title='300 items: each load over that of "best", and its time')


def against_the_optimum():
    """At this size "best" is exhaustive, so try its local search alone, from a poor start."""
    rows = []
    for make in bursty, mixed, jobs:
        ratios = []
        for seed in range(10):
            items = make(np.random.default_rng(seed), 9)
            search = Search(bv.balance(items, 3, method="peak"), seed)
            for done in range(270):
                search.step(heat=1 - done / 270)
            found = float(Balance(items, search.best_bins).load)
            ratios.append(found / timed(items, 3, "optimal")[0])
        rows.append((make.__name__, f"{np.mean(ratios):.4f}", f"{max(ratios):.4f}"))
    title = "9 items in 3 bins, 10 seeds: the local search's load over the optimum"
    return bv.Table(["items", "mean", "worst"], rows, title=title)


if __name__ == "__main__":
    print(against_the_others(), against_the_optimum(), sep="\n\n")

"""Packing: the speed of "checked" and "paper", and the quality of "best" and its lower bound.

``pip install -e ".[bench]"``, then ``python run.py bench packing [speed] [quality]``. With
BURSTVIZ_TEST_DATA set, it also packs the instances of falkenauer.json in that folder.
"""

import json
import os
import sys
import tracemalloc
from pathlib import Path

import numpy as np

import burstviz as bv

from .common import bursty, race, timed

STEPS, P = 1000, 1e-3


def plain_first_fit(qs, steps, p):
    """First fit by falling size, with one table of Pr[load > x] for each bin."""
    tails, count = np.zeros((len(qs), STEPS + 1)), 0
    for index in np.argsort(-steps, kind="stable"):
        q, k = qs[index], steps[index]
        fits = (1 - q) * tails[: count + 1, -1] + q * tails[: count + 1, -1 - k] <= p
        number = fits.argmax()
        count += number == count
        grown = (1 - q) * tails[number]
        grown[k:] += q * tails[number, :-k]
        grown[:k] += q
        tails[number] = grown
    return int(count)


def bins(items, method, p=P):
    return len(bv.pack(items, p, method=method).bins)


def pair(case, ours, rival, theirs):
    (mine, my_time), (other, its_time) = race({"ours": ours, rival: theirs}, rounds=5).values()
    return case, mine, my_time, rival, other, its_time, my_time / its_time


def speed():
    import prtpy

    rows = []
    for case, decimals in ("sizes in thousandths", 3), ("arbitrary sizes", 17):
        items = bursty(10_000, 0, decimals)
        qs, steps = np.array([x.q for x in items]), np.ceil([x.s * STEPS - 1e-9 for x in items])
        rows.append(
            pair(
                f"checked, {case}",
                lambda items=items: bins(items, "checked"),
                "plain numpy",
                lambda qs=qs, steps=steps: plain_first_fit(qs, steps.astype(int), P),
            )
        )
    sizes = [x.s for x in items]
    certain, many = [bv.OnOff(1, s) for s in sizes], bursty(100_000, 0)
    rows += [
        pair(
            "checked, every q = 1",
            lambda: bins(certain, "checked"),
            "prtpy",
            lambda: len(prtpy.pack(prtpy.packing.first_fit_decreasing, 1, sizes)),
        ),
        pair("paper, 100,000", lambda: bins(many, "paper"), "10,000", lambda: bins(items, "paper")),
    ]
    print(
        bv.Table(["10,000 items", "bins", "seconds", "against", "bins", "seconds", "ratio"], rows)
    )
    tracemalloc.start()
    bins(items, "checked")
    print(f"checked allocates at most {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB")
    tracemalloc.stop()


def quality():
    rows = []
    for seed, p in enumerate([1e-2, 1e-3, 1e-4, 1e-5, 1e-6] * 3):
        items = bursty(300, seed)
        best, seconds = timed(bv.pack, items, p, method="best")
        assert best.feasible
        counts = bins(items, "paper", p), bins(items, "checked", p), len(best.bins)
        rows.append((p, *counts, best.lower_bound, best.lower_bound / len(best.bins), seconds))
    totals = np.sum(rows, axis=0)
    header = ["p", "paper", "checked", "best", "lower bound", "bound / best", "seconds"]
    saving = f"best uses {totals[3]:.0f} bins for checked's {totals[2]:.0f}"
    print(bv.Table(header, rows, note=f"{saving}: {1 - totals[3] / totals[2]:.1%} fewer"))

    if folder := os.environ.get("BURSTVIZ_TEST_DATA"):
        rows = []
        for case in json.loads((Path(folder) / "falkenauer.json").read_text()):
            items = [bv.OnOff(1, size / case["capacity"]) for size in case["sizes"]]
            rows.append(
                (case["name"], case["optimum"], bins(items, "checked"), bins(items, "best"))
            )
        print(bv.Table(["instance", "optimum", "checked", "best"], rows))


if __name__ == "__main__":
    for part in speed, quality:
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()

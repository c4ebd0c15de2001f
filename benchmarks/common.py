"""What the benchmarks share: a stopwatch, and the random load that they all use."""

import time
from collections.abc import Callable

import numpy as np

import burstviz as bv


def timed(function: Callable[..., object], *arguments: object, **options: object) -> tuple:
    """The function's result, and the seconds that it took."""
    start = time.perf_counter()
    return function(*arguments, **options), time.perf_counter() - start


def race(contenders: dict[str, Callable[[], object]], rounds: int) -> dict[str, tuple]:
    """Each one's result and least time. They take turns, so a busy moment hurts all alike."""
    runs: dict[str, list] = {name: [] for name in contenders}
    for _ in range(rounds):
        for name, contender in contenders.items():
            if sum(seconds for _, seconds in runs[name]) < 20:
                runs[name].append(timed(contender))
    return {name: min(own, key=lambda run: run[1]) for name, own in runs.items()}


def bursty(n: int, seed: int, decimals: int = 17) -> list[bv.OnOff]:
    """On-off items with q log-uniform from 0.005 to 0.3, and s uniform from 0.02 to 0.5."""
    rng = np.random.default_rng(seed)
    return list(
        map(bv.OnOff, 0.005 * 60 ** rng.random(n), rng.uniform(0.02, 0.5, n).round(decimals))
    )

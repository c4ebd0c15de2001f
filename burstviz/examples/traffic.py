"""Simulated traffic, for when you have no trace of your own."""

import math

import numpy as np

from ..errors import TooLargeError
from ..reading import Trace
from ..support import inputs
from ..support.arrays import Floats

MOST_CELLS = 20_000_000
MEMORY = 0.8  # The correlation of a source's mood from one sample to the next.


def simulated_trace(
    sources: int = 120,
    samples: int = 2016,
    *,
    together: float = 0.0,
    seed: int = 0,
    drift: float = 0.0,
) -> Trace:
    """Made-up CPU use, in whole per cent of a core. The default is a week, every five minutes.

    Each source idles near a base level and now and then bursts. ``together``, from 0 to 1, is the
    share of its mood that it has in common with all the others. That decides only *when* it is
    busy: its samples are the same ones in another order, so no fit can tell the difference.
    With ``drift``, each source's load is multiplied in the second half by a factor of its own: from
    1 - drift/2 to 1 + 3 drift/2, so that on average it grows by drift/2.

    >>> calm, herd = simulated_trace(together=0), simulated_trace(together=0.3)
    >>> calm.fit() == herd.fit(), round(calm.variance_ratio), round(herd.variance_ratio)
    (True, 1, 23)
    """
    sources, samples = inputs.whole(sources, "sources", 1), inputs.whole(samples, "samples", 1)
    together = inputs.probability(together, "together")
    if sources * samples > MOST_CELLS:
        raise TooLargeError(f"sources times samples must be at most {MOST_CELLS:,}; lower one.")
    rng = np.random.default_rng(inputs.whole(seed, "seed"))
    levels = np.sort(_levels(rng, sources, samples), axis=1)
    moods = _moods(rng, sources + 1, samples)
    mood = math.sqrt(together) * moods[0] + math.sqrt(1 - together) * moods[1:]
    load = np.empty_like(levels)
    np.put_along_axis(load, mood.argsort(axis=1), levels, axis=1)  # Busiest when most excited.
    factors = 1 + inputs.probability(drift, "drift") * rng.uniform(-0.5, 1.5, (sources, 1))
    load[:, samples // 2 :] = np.rint(load[:, samples // 2 :] * factors)
    names = [f"vm{number:03}" for number in range(sources)]
    return Trace(names, load.T, title="Simulated trace")


def _levels(rng: np.random.Generator, sources: int, samples: int) -> Floats:
    base, burst, q = rng.uniform([2, 30, 0.02], [14, 85, 0.15], (sources, 3)).T[:, :, None]
    bursting = rng.random((sources, samples)) < q
    level = np.where(bursting, burst, base)
    spread = np.where(bursting, 0.3, 0.9) * rng.triangular(-1, 0, 1, level.shape)
    levels: Floats = np.minimum(np.rint(level * (1 + spread)), 100)
    return levels


def _moods(rng: np.random.Generator, count: int, samples: int) -> Floats:
    """Independent Gaussian series of variance 1, each close to its own previous value."""
    moods = rng.standard_normal((samples, count))
    moods[1:] *= math.sqrt(1 - MEMORY**2)
    for now in range(1, samples):
        moods[now] += MEMORY * moods[now - 1]
    return moods.T

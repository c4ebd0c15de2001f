"""The overflow engine beside plain numpy and three libraries, for time and for accuracy.

``pip install -e ".[bench]"``, then ``python run.py bench engine``. Sizes are whole thousandths.
"""

import icepool
import mpmath
import numpy as np
from fast_poibin import PoiBin
from scipy.stats import poisson_binom

import burstviz as bv

from .common import race

STEPS = 1000


def plain_numpy(qs, steps):
    tail = np.zeros(STEPS + 1)  # tail[x] = Pr[load > x]
    for q, k in zip(qs, steps):
        grown = (1 - q) * tail
        grown[k:] += q * tail[:-k]
        grown[:k] += q
        tail = grown
    return tail[-1]


def with_icepool(qs, steps):
    """Exact, in whole numbers: each q is a whole number of billionths."""
    load = icepool.Die([0])
    for q, k in zip(qs, steps):
        on = round(q * 10**9)
        load = (load + icepool.Die({0: 10**9 - on, k: on})).clip(max_outcome=STEPS + 1)
    return load.quantity(STEPS + 1) / load.denominator()


def truth(qs, steps):
    """To 40 digits: a beta function for equal items, and otherwise the recurrence."""
    with mpmath.workdps(40):
        if len(set(qs)) == 1:
            fit = STEPS // steps[0]
            return mpmath.betainc(fit + 1, len(qs) - fit, 0, qs[0], regularized=True)
        return plain_numpy([np.array(mpmath.mpf(q)) for q in qs], steps)


def with_tail(target, shape, steps):
    """Scale the probabilities, in whole billionths, until the overflow is near ``target``."""
    low, high = 1e-7, 1 / max(shape)
    for _ in range(25):
        middle = (low * high) ** 0.5
        qs = [round(middle * part, 9) for part in shape]
        over = bv.overflow(bv.OnOff(q, k / STEPS) for q, k in zip(qs, steps)) > target
        low, high = (low, middle) if over else (middle, high)
    return qs


def compare(case, target, shape, steps):
    qs = with_tail(target, shape, steps)
    items = [bv.OnOff(q, k / STEPS) for q, k in zip(qs, steps)]
    contenders = {
        "plain numpy": lambda: plain_numpy(qs, steps),
        "burstviz": lambda: bv.overflow(items).high,
    }
    if len(set(steps)) == 1:  # These two count successes, so they need equal sizes.
        fit, array = STEPS // steps[0], np.array(qs)
        PoiBin(array[:500])  # It compiles on first use.
        contenders["scipy poisson_binom"] = lambda: poisson_binom.sf(fit, array)
        contenders["fast-poibin"] = lambda: PoiBin(array).pmf[fit + 1 :].sum()
    else:
        contenders["icepool"] = lambda: with_icepool(qs, steps)
    results, exact = race(contenders, rounds=30), truth(qs, steps)
    for name, (value, seconds) in results.items():
        error = f"{float(abs(mpmath.mpf(float(value)) - exact) / exact):.0e}"
        yield case, f"{target:g}", name, 1000 * seconds, seconds / results["plain numpy"][1], error


if __name__ == "__main__":
    rng, rows = np.random.default_rng(0), []
    shape, steps = (60 ** rng.random(200)).tolist(), rng.integers(5, 40, 200).tolist()
    for target in 1e-12, 1e-100:
        rows += compare("200 mixed", target, shape, steps)
        rows += compare("10,000 equal", target, [1.0] * 10_000, [5] * 10_000)
    print(bv.Table(["items", "tail", "engine", "ms", "× plain numpy", "relative error"], rows))

"""The paper's on-line load balancing, for on-off items and any others (Section 3)."""

from collections.abc import Sequence

import numpy as np

from ..items import Item
from ..support.tolerance import exceeds
from .result import Balance, Failure, Step
from .totals import first_estimate, lowest, weigh


def balance_online(items: Sequence[Item], m: int, C: float = 18) -> Balance:
    """Balance effective bandwidths, and double the estimate whenever it proves too low.

    With C = 18 the load is within a constant factor of the optimum (Theorems 3.9 and
    3.11). Each item costs O(m). ``balance`` is the front door, which checks the input.

    >>> from burstviz import OnOff
    >>> [step.estimate for step in balance_online([OnOff(q=0.5, s=2)] * 3, m=2).steps]
    [1.0, 2.0, 2.0]
    """
    p, estimate = 1 / m, first_estimate(items)
    B, E = np.zeros(m), 0.0  # This iteration: each bin's β, and the exceptional mean.
    expected, steps = np.zeros(m), []
    for i, X in enumerate(items):
        failures = []
        while True:
            beta, exceptional = weigh(X, estimate, p)  # Rounded, split and rescaled.
            j = lowest(B, ties=expected) if beta > 0 else lowest(expected)
            if exceeds(E + exceptional, 1):
                failures.append(Failure(estimate, "exceptional", E + exceptional, 1))
            elif exceeds(B[j] + beta, C):
                failures.append(Failure(estimate, "bandwidth", B[j] + beta, C))
            else:
                break
            estimate, B, E = 2 * estimate, np.zeros(m), 0.0  # Earlier items stay put.
        B[j], E, expected[j] = B[j] + beta, E + exceptional, expected[j] + X.mean
        steps.append(Step(i, j, beta, B[j], estimate, exceptional, E, tuple(failures)))
    return Balance.from_steps(items, m, "paper", steps, C)

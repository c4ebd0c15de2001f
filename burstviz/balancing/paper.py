"""The paper's on-line load balancing, for on-off items and any others (Section 3)."""

from collections.abc import Sequence

from ..items import Item
from ..support.tolerance import exceeds
from .result import Balance
from .totals import Ledger, first_estimate, weigh


def balance_online(items: Sequence[Item], m: int, C: float = 18) -> Balance:
    """Balance effective bandwidths, and double the estimate whenever it proves too low.

    With C = 18 the load is within a constant factor of the optimum (Theorems 3.9 and
    3.11). Each item costs O(m). ``balance`` is the front door, which checks the input.

    >>> from burstviz import OnOff
    >>> [step.estimate for step in balance_online([OnOff(q=0.5, s=2)] * 3, m=2).steps]
    [1.0, 2.0, 2.0]
    """
    p, bins = 1 / m, Ledger(m, C, first_estimate(items))
    for X in items:
        while True:
            beta, exceptional = weigh(X, bins.estimate, p)  # In units of the estimate.
            j = bins.with_least_beta() if beta else bins.with_least_mean()
            B, E = bins.beta[j] + beta, bins.exceptional + exceptional
            if not exceeds(B, C) and not exceeds(E, 1):
                break
            bins.double_estimate(B, E)  # Totals restart at 0; earlier items stay put.
        bins.place(X, j, beta, exceptional)
    return bins.balance()

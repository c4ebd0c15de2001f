"""The greedy rule for an ordinary knapsack (Fact 5.2)."""

from collections.abc import Callable, Iterable
from functools import wraps

from ..support import inputs
from ..support.tolerance import exceeds
from .amounts import Numbers, by_density, columns, total


def checked(rule: Callable[[Numbers, Numbers, float], list[int]]) -> Callable[..., list[int]]:
    """The same rule, for any iterables, with a clear error for bad input."""

    @wraps(rule)
    def front(values: Iterable[float], weights: Iterable[float], budget: float = 1.0) -> list[int]:
        values, weights = columns(values=values, weights=weights)
        return rule(values, weights, inputs.not_negative(budget, "budget"))

    return front


@checked
def greedy(values: Numbers, weights: Numbers, budget: float = 1.0) -> list[int]:
    """Fill by value per weight, or take the most valuable item alone if that is better.

    The indices returned weigh at most ``budget`` and have at least half of the optimal
    value (Fact 5.2). It takes O(n log n) time.

    >>> greedy([2, 3, 3], [0.1, 0.4, 0.5]), greedy([2, 9], [0.1, 1])
    ([0, 1, 2], [1])
    """
    order = [i for i in by_density(values, weights) if not exceeds(weights[i], budget)]
    filled, load = [], 0.0
    for i in order:
        if not exceeds(load + weights[i], budget):
            filled.append(i)
            load += weights[i]
    single = sorted(order, key=lambda i: -values[i])[:1]
    return max(filled, single, key=lambda chosen: total(values, chosen))

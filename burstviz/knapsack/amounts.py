"""Plain lists of values and weights, as the deterministic knapsacks take them."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from ..errors import InputError, TooLargeError
from ..support import inputs
from ..support.arrays import Floats
from ..support.subsets import members_of, subset_totals
from ..support.tolerance import most_allowed

MOST_TO_ENUMERATE = 20

Numbers = Sequence[float] | Floats


def columns(**given: Iterable[float]) -> list[list[float]]:
    """Checked lists of numbers that are 0 or more, one number for each item in every list."""
    clean = {name: inputs.listed(numbers, name) for name, numbers in given.items()}
    if len(set(map(len, clean.values()))) > 1:
        lengths = " and ".join(f"{len(numbers):,} in {name}" for name, numbers in clean.items())
        raise InputError(f"Give one number for each item in every list, not {lengths}.")
    return [
        [inputs.not_negative(x, f"{name}[{i}]") for i, x in enumerate(numbers)]
        for name, numbers in clean.items()
    ]


def total(numbers: Numbers, chosen: Iterable[int]) -> float:
    """The sum of the chosen numbers."""
    return math.fsum([numbers[i] for i in chosen])


def by_density(values: Numbers, weights: Numbers) -> list[int]:
    """Indices from the most value per weight to the least; weightless items come first.

    Densities that agree to seven digits are a tie, which the earlier item wins, so the order does
    not depend on the rounding that a change of units brings.

    >>> by_density([1, 3, 0, 6], [1, 1, 0, 2])
    [2, 1, 3, 0]
    """
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        digits, scale = np.frexp(np.divide(weights, values))
    cost = np.where(weights, np.ldexp(digits.astype(np.float32).astype(float), scale), 0)
    order: list[int] = np.argsort(cost, kind="stable").tolist()
    return order


def by_enumeration(values: Sequence[float], *limits: tuple[Sequence[float], float]) -> list[int]:
    """The most valuable subset that keeps every (amounts, limit) pair, in O(2^n) time."""
    if len(values) > MOST_TO_ENUMERATE:
        raise TooLargeError(
            f"The optimum is found by trying every subset, of at most {MOST_TO_ENUMERATE} items, "
            f"not {len(values):,}; use fewer items."
        )
    worth = subset_totals(values)
    for amounts, limit in limits:
        worth[subset_totals(amounts) > most_allowed(limit)] = -1
    return members_of(int(worth.argmax()))

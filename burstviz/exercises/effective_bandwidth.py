"""The exercises of lesson 02."""

import math
from collections.abc import Callable, Iterable

from ..bandwidth import effective_bandwidth
from ..examples.subsets import count_subsets
from ..items import Item, OnOff, as_items
from ..support import inputs
from ..support.bounds import Bounds
from ..support.tolerance import copies_that_fit, exceeds
from ..tails.overflow import overflow
from .verdict import Wrong, check_function, exercise

__all__ = ["beta", "beta_fits_but_overflows", "fitting_subsets", "proved_safe"]


@exercise
def fitting_subsets(answer: float, weights: Iterable[float], bound: float) -> str:
    """How many subsets of ``weights`` total at most ``bound``."""
    if isinstance(answer, Bounds):
        raise Wrong("That is the overflow. Make it a plain number with float(), and then a count.")
    answer, count = inputs.number(answer, "The answer"), count_subsets(weights, bound)
    if abs(answer - count.fitting) < 0.01:
        return f"{count.fitting:,} of {count.subsets:,} subsets, and you listed none of them."
    if abs(answer - count.too_heavy) < 0.01:
        raise Wrong("Those are the subsets that overflow. You want all the others.")
    if 0 < answer < 1:
        raise Wrong("That is a probability. How many equally likely subsets are there in all?")
    raise Wrong(
        f"Not {answer:,.0f}. Give each weight q = 1/2, and find the overflow at capacity {bound:g}."
    )


@exercise
def beta(answer: Callable[[float, float, float], float]) -> str:
    """The student's function of q, s and p must agree with the package's β."""
    check_function(answer)
    for q, s, p in (0.1, 0.5, 1e-4), (0.01, 0.2, 1e-9), (1, 0.3, 0.01), (0, 0.3, 0.01):
        theirs = inputs.number(answer(q, s, p), "Your result")
        if not math.isclose(theirs, effective_bandwidth(OnOff(q, s), p), rel_tol=1e-6):
            raise Wrong(
                f"For q = {q:g}, s = {s:g}, p = {p:g} you give {theirs:.4g}. E[p^-X] has two "
                "terms, one for on and one for off, and both logarithms need the same base."
            )
    return "It is s when q = 1, 0 when q = 0, and never below the mean in between."


@exercise
def proved_safe(answer: int, item: OnOff, target: float) -> str:
    """The most copies for which Hui's bound, with p = target², keeps a link within ``target``."""
    answer, each = inputs.whole(answer, "The answer"), effective_bandwidth(item, target**2)
    if answer == copies_that_fit(each, 1 / 2):
        found = overflow([item] * answer)
        return f"Their β total at most 1/2, and their true overflow is {found:.2g}."
    if answer * each >= 1:
        raise Wrong(f"Their β total {answer * each:.3g}, which leaves no gap a - b below a = 1.")
    raise Wrong(
        f"{answer} copies have b = {answer * each:.3g}, so the bound p^(1 - b) is "
        f"{target ** (2 - 2 * answer * each):.3g}. Which b makes it exactly {target:g}?"
    )


@exercise
def beta_fits_but_overflows(items: Iterable[Item], p: float, times: float) -> str:
    """Items whose β total at most 1, and which overflow at least ``times`` as often as p."""
    items = as_items(items, "The answer")
    total = math.fsum(effective_bandwidth(item, p) for item in items)
    if exceeds(total, 1):
        raise Wrong(f"Their β total {total:.4g}, which is above 1. Take fewer items.")
    found = overflow(items)
    if not found >= times * p:
        raise Wrong(
            f"Their β total {total:.3g}, but they overflow with probability only {found:.2g}. "
            "Fill the link right up, with small bursty items, whose β is hardly above their mean."
        )
    return f"Σβ = {total:.4g}, and the overflow is {found:.2g}: {found.low / p:.0f} times p."

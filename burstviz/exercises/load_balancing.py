"""The exercises of lesson 04."""

import math
from collections.abc import Callable, Sequence

from ..balancing import Balance, balance
from ..items import Item, OnOff, as_items
from ..support import inputs
from ..tails.maximum import expected_max_load
from .verdict import Wrong, check_function, exercise

__all__ = ["coin_bins", "final_estimate", "least_load", "peak_loses"]


@exercise
def coin_bins(answer: Callable[[int, float], float]) -> str:
    """The student's formula for the load of m bins that each hold one item (q, 1)."""
    check_function(answer)
    for m, q in (2, 0.5), (1, 0.3), (10, 0.1), (100, 0.05):
        truth = expected_max_load([[OnOff(q, 1)]] * m).high
        theirs = inputs.number(answer(m, q), "Your result")
        if not math.isclose(theirs, truth, rel_tol=1e-6):
            if math.isclose(theirs, q):
                raise Wrong("That is the largest mean. The maximum is 1 if any one bin is on.")
            raise Wrong(
                f"For m = {m} and q = {q:g} you give {theirs:.4g}. The maximum is 0 or 1. "
                "What is the probability that every bin is off?"
            )
    return "With q = 1/m every mean is tiny, and still the load is above 1 - 1/e."


@exercise
def final_estimate(answer: float, items: Sequence[Item], m: int) -> str:
    """The estimate with which the paper's method ends."""
    answer, iterations = inputs.positive(answer, "The answer"), balance(items, m).iterations
    if answer == iterations[-1].estimate:
        return " ".join(f"{iteration.failure}." for iteration in iterations[:-1])
    if math.frexp(answer)[0] != 0.5:
        raise Wrong("The estimate starts at a power of 2 and doubles, so it stays a power of 2.")
    if answer < iterations[0].estimate:
        raise Wrong(f"The first item already sets the estimate to {iterations[0].estimate:g}.")
    if answer < iterations[-1].estimate:
        raise Wrong(f"That iteration fails too. Is the exceptional mean at most {answer:g}?")
    raise Wrong(
        "Too high. Round the sizes down first, and remember that a new iteration forgets the "
        "items before it."
    )


@exercise
def peak_loses(items: Sequence[Item], m: int) -> str:
    """Items on which Graham's rule on peaks has three times the load of the paper's method."""
    items = as_items(items, "The answer")
    peak, paper = (balance(items, m, method=name).load.high for name in ("peak", "paper"))
    score = f"By peak the load is {peak:.3g}, and by the paper's method {paper:.3g}."
    if peak == 0 or peak < 3 * paper:
        raise Wrong(f"{score} Can you make some bins look full when they are nearly always empty?")
    return f"{score} A peak says nothing about how often it happens."


@exercise
def least_load(where: Sequence[int], items: Sequence[Item], m: int) -> str:
    """The game: the student's bin for each item, scored against the algorithm and the optimum."""
    yours = Balance.from_numbers(items, where, m).load.high
    paper, least = (balance(items, m, method=name).load.high for name in ("paper", "optimal"))
    score = f"Your load is {yours:.4g}, the paper's {paper:.4g} and the optimum {least:.4g}."
    if yours > paper:
        raise Wrong(f"{score} Equal means are not the aim: a burst hurts most on a high floor.")
    if yours > 1.01 * least:
        raise Wrong(
            f"{score} To win, come within 1% of the optimum. Rare bursts seldom meet, so they can "
            "share a bin, if it holds little else."
        )
    return score

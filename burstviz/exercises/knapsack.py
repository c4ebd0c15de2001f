"""The exercises of lesson 08."""

from collections.abc import Sequence

from .. import theorems
from ..items import Item, as_items
from ..knapsack import Knapsack, fill_knapsack
from ..knapsack.amounts import columns
from ..support import inputs
from ..support.tolerance import exceeds
from .verdict import Wrong, exercise

__all__ = ["greedy_loses", "most_value", "paper_loses", "winning_value"]


@exercise
def greedy_loses(values: Sequence[float], weights: Sequence[float]) -> str:
    """An ordinary knapsack on which the greedy rule has at most 55% of the optimum."""
    values, weights = columns(values=values, weights=weights)
    check = theorems.fact_5_2(values, weights)
    found, optimum = check.left.high, 2 * check.right.high
    if optimum == 0:
        raise Wrong("Nothing of value fits. Use weights of at most 1, and values above 0.")
    score = f"Greedy has {found:g} and the optimum {optimum:g}: that is {found / optimum:.0%}."
    if exceeds(found, 0.55 * optimum):
        raise Wrong(f"{score} Let the densest item take just enough room to block all the others.")
    return f"{score} So the 1/2 of Fact 5.2 cannot be improved by much."


@exercise
def winning_value(answer: float, items: Sequence[Item], p: float) -> str:
    """The value that the paper's method admits."""
    answer, knapsack = inputs.number(answer, "The answer"), fill_knapsack(items, p)
    for candidate in knapsack.candidates:
        if abs(answer - candidate.value) < 1e-6:
            if candidate.value == knapsack.value:
                return f"The winner is {candidate.label}, with {len(candidate.chosen)} items."
            raise Wrong(f"That is the candidate for {candidate.label}, but another is worth more.")
    if answer == len(knapsack.chosen):
        raise Wrong("That is how many calls it admits. What are they worth?")
    if answer > knapsack.value:
        raise Wrong(
            "Too much. The method takes one class only, and only up to that class's budget."
        )
    raise Wrong("Too little. Find each item's class, then how many copies its budget holds.")


@exercise
def paper_loses(items: Sequence[Item]) -> str:
    """At most 10 items on which the paper's method has at most a quarter of the optimum."""
    items = as_items(items)
    if len(items) > 10:
        raise Wrong(f"Use at most 10 items, not {len(items)}.")
    paper, optimum = (fill_knapsack(items, 1e-3, method=m) for m in ("paper", "optimal"))
    score = f"The paper's method admits {paper.value:g} and the optimum {optimum.value:g}."
    if optimum.value == 0 or exceeds(4 * paper.value, optimum.value):
        raise Wrong(f"{score} Look for items that all fit together, but lie in different classes.")
    return f"{score} Every further class is one more chance to lose."


@exercise
def most_value(chosen: Sequence[int], items: Sequence[Item], p: float) -> str:
    """The game: the student's choice of items, scored against the algorithm and the optimum."""
    yours = Knapsack.from_indices(items, chosen, p)
    if not yours.feasible:
        raise Wrong(
            f"Your calls are worth {yours.value:g}, but they overflow with probability "
            f"{yours.overflow:.2g}, above p = {p:g}. Which are too much when they are on together?"
        )
    paper, best = (fill_knapsack(items, p, method=m).value for m in ("paper", "optimal"))
    score = f"You earn {yours.value:g}, the paper {paper:g}, the optimum {best:g}."
    if exceeds(best, yours.value):
        raise Wrong(f"{score} Yours is safe. Can a rare call join, or a frequent one give way?")
    return score

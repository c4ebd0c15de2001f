"""The exercises of lesson 10."""

import math
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from ..items import Item
from ..routing import Routing, route
from ..routing.network import Node
from ..support import inputs
from .verdict import Wrong, check_function, exercise

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["connection_overflow", "greedy_loses", "largest_peak", "price"]


@exercise
def price(answer: Callable[[float, float, int], float]) -> str:
    """The student's function of (expected demand, capacity, n) must give a link's price."""
    check_function(answer)
    for demand, capacity, n in (0, 100, 12), (25, 100, 12), (5, 40, 3), (1, 12, 31):
        theirs = inputs.number(answer(demand, capacity, n), "Your result")
        load = demand / (capacity / 4)
        if not math.isclose(theirs, (2 * n + 2) ** load - 1, abs_tol=1e-9):
            hint = f"The load is {load:.3g}, and μ = 2n + 2." if load else "An idle link is free."
            raise Wrong(
                f"For a demand of {demand} on a capacity of {capacity}, with n = {n}, you give "
                f"{theirs:.4g}. {hint}"
            )
    return "An idle link costs 0, and one with its budget used up costs 2n + 1."


@exercise
def connection_overflow(answer: float, routing: Routing) -> str:
    """The chance that the routing's first connection meets an overflow, to three digits."""
    answer, truth = inputs.probability(answer, "The answer"), routing.overflows[0].high
    each = [routing.link_overflows[link].high for link in routing.links[0] or []]
    independent = 1 - math.prod(1 - chance for chance in each)
    if math.isclose(answer, truth, rel_tol=5e-3):
        return f"It is {truth:.4g}. Independent links would give {independent:.4g}."
    for guess, hint in (
        (max(each), "That is the chance for one link, and trouble on any of them counts."),
        (sum(each), "That is the union bound, which counts a moment twice if two links overflow."),
        (independent, "The links are not independent: they all need the long connection to be on."),
    ):
        if math.isclose(answer, guess, rel_tol=5e-3):
            raise Wrong(hint)
    raise Wrong("Can a link overflow while the long connection is off? What else must happen?")


@exercise
def largest_peak(answer: float, graph: "nx.Graph", p: float) -> str:
    """The largest peak for which a network has high capacity, to within 1%."""
    answer, limit = inputs.positive(answer, "The answer"), route(graph, [], p).peak_limit
    if math.isclose(answer, limit, rel_tol=0.01):
        return f"{limit:.3g}. Squaring |E|/p would only halve it."
    if math.isclose(answer, 2 * limit, rel_tol=0.01):
        raise Wrong("That is twice too much. Hui's bound works in units of half a link.")
    raise Wrong(
        f"Too {'large' if answer > limit else 'small'}. Each of the {len(graph.edges)} links gets "
        "an equal share of p, and the logarithm is to base 2."
    )


@exercise
def greedy_loses(requests: Iterable[tuple[Node, Node, Item]], graph: "nx.Graph") -> str:
    """Requests on which prices carry at least twice the value that greedy admission does."""
    paper = route(graph, requests, 0.01)
    greedy = route(graph, paper.requests, 0.01, method="greedy")
    score = f"Prices carry {paper.value:.4g} and greedy {greedy.value:.4g}."
    if paper.value > 0 and paper.value >= 2 * greedy.value:
        return f"{score} Refusing early left room for what came later."
    if None not in greedy.paths:
        raise Wrong(f"{score} Greedy refused nothing: use up its budgets, then ask for more.")
    raise Wrong(f"{score} Make greedy waste every link first, then ask for each link by itself.")

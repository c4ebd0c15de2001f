"""The front doors: route requests by a method, or judge paths of your own."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING

from ..errors import InputError
from ..items import Item
from ..support import inputs
from ..support.progress import progress
from .greedy import admit_greedily
from .network import Network, Node, Request, Step
from .paper import admit_by_price
from .result import Routing

if TYPE_CHECKING:
    import networkx as nx

METHODS: dict[str, Callable[[Network, list[Request]], Iterator[Step]]] = {
    "paper": admit_by_price,
    "greedy": partial(admit_greedily, reserve="mean", share=1 / 4),
    "peak": partial(admit_greedily, reserve="peak", share=1),
    "mean": partial(admit_greedily, reserve="mean", share=1),
}
QUICK = 500_000  # Requests times links: below this, a progress bar would never show.


def route(
    graph: "nx.Graph",
    requests: Iterable[tuple[Node, Node, Item]],
    p: float,
    *,
    method: str = "paper",
) -> Routing:
    """Admit and route requests on-line, in a graph with a "capacity" on each edge (Section 6).

    The value of a connection is its mean. If every peak is at most c / (2 log2(|E| / p)) for
    every capacity c, then under ``"paper"`` each connection meets an overflow with probability
    at most p (Theorem 6.2). Otherwise the method still runs, and the result says so.

    The other methods take the path with the fewest links that has room. ``"greedy"`` keeps to
    the paper's budget, so it is as safe; ``"peak"`` and ``"mean"`` fill the whole capacity with
    that number, and ``"mean"`` may break the promise. A request costs O(|E| log |E|).

    >>> import networkx as nx
    >>> from burstviz import OnOff
    >>> triangle = nx.cycle_graph("ABC")
    >>> nx.set_edge_attributes(triangle, 100, "capacity")
    >>> routing = route(triangle, [("A", "B", OnOff(q=0.5, s=4))] * 30, p=1e-3)
    >>> routing.paths[0], routing.paths[1], routing.paths[-1]
    (['A', 'B'], ['A', 'C', 'B'], None)
    >>> routing.value, routing.high_capacity, routing.feasible
    (30.0, True, True)
    """
    network, p = Network(graph), inputs.allowed_overflow(p)
    checked = network.requests(requests)
    steps = METHODS[inputs.one_of(method, "method", METHODS)](network, checked)
    if len(checked) * len(network.links) > QUICK:
        steps = _watched(steps, len(checked))
    record = list(steps)
    taken = [step.path if step.accepted else None for step in record]
    return Routing(network, checked, taken, p, method, record)


def from_paths(
    graph: "nx.Graph",
    requests: Iterable[tuple[Node, Node, Item]],
    paths: Iterable[Iterable[Node] | None],
    p: float,
) -> Routing:
    """A routing of your own, to be judged against p: a list of nodes, or None, for each request.

    >>> import networkx as nx
    >>> from burstviz import OnOff
    >>> line = nx.Graph([("A", "B", {"capacity": 1}), ("B", "C", {"capacity": 1})])
    >>> paths = [["A", "B", "C"], ["A", "B"], ["B", "C"]]
    >>> requests = [(path[0], path[-1], OnOff(q=0.1, s=1)) for path in paths]
    >>> routing = from_paths(line, requests, paths, p=0.01)
    >>> routing.link_overflows, routing.overflows
    ({('A', 'B'): 0.01, ('B', 'C'): 0.01}, [0.019, 0.01, 0.01])
    """
    network, p = Network(graph), inputs.allowed_overflow(p)
    checked, given = network.requests(requests), inputs.listed(paths, "paths")
    if len(given) != len(checked):
        raise InputError(
            f"requests has length {len(checked)} but paths has length {len(given)}; "
            "give each request a list of nodes, or None to refuse it."
        )
    taken = [
        None if nodes is None else network.path(nodes, request, f"paths[{index}]")
        for index, (nodes, request) in enumerate(zip(given, checked))
    ]
    return Routing(network, checked, taken, p, "given", [])


def _watched(steps: Iterator[Step], total: int) -> Iterator[Step]:
    with progress(total, "Routing") as advance:
        for step in steps:
            advance(1)
            yield step

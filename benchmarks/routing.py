"""The cheapest path on a real backbone: our Dijkstra against networkx's, with the same prices."""

import networkx as nx
import numpy as np

import burstviz as bv
from burstviz.routing.network import TICK, Network

from .common import race

graph = bv.examples.backbone()
network, rng = Network(graph), np.random.default_rng(0)
asked = [
    (*(network.nodes[i] for i in rng.permutation(len(graph))[:2]), rng.random(len(network.links)))
    for _ in range(2_000)
]
nx.set_edge_attributes(graph, {link: e for e, link in enumerate(network.links)}, "number")


def ours():
    return [network.cheapest_path(u, v, price).nodes for u, v, price in asked]


def theirs():
    paths = []
    for u, v, price in asked:
        ticks = (np.rint(price / TICK) * len(graph) + 1).tolist()  # Ties go to fewer links.
        _, nodes = nx.bidirectional_dijkstra(graph, u, v, lambda _, __, e, t=ticks: t[e["number"]])
        paths.append(nodes)
        price[[graph.edges[link]["number"] for link in nx.utils.pairwise(nodes)]].sum()
    return paths


found = race({"burstviz": ours, "networkx": theirs}, rounds=5)
assert found["burstviz"][0] == found["networkx"][0]
rows = [(name, seconds, seconds / found["burstviz"][1]) for name, (_, seconds) in found.items()]
print(bv.Table(["Dijkstra", "seconds", "× burstviz"], rows, title="2,000 cheapest paths"))

"""Kleinberg, Rabani and Tardos, "Allocating Bandwidth for Bursty Connections", in code.

``__all__`` is the public interface. Importing the package loads numpy and nothing heavier:
each algorithm, reader and picture is imported when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .bandwidth import effective_bandwidth, modified_bandwidth
from .bounds import Bounds
from .errors import InputError, TooLargeError
from .items import Discrete, HighLow, Item, OnOff
from .tables import Table
from .tails.overflow import overflow

_ON_FIRST_USE = {
    "balance": "balancing",
    "expected_max_load": "tails.maximum",
    "fill_knapsack": "knapsack",
    "pack": "packing",
    "read_assignment": "reading",
    "read_items": "reading",
    "read_trace": "reading",
    "route": "routing",
    "save_assignment": "reading",
}
_ROOMS = [
    "balancing",
    "draw",
    "examples",
    "explore",
    "knapsack",
    "packing",
    "reading",
    "routing",
    "theorems",
]


def __getattr__(name: str) -> Any:
    if name in _ON_FIRST_USE:
        return getattr(import_module(f".{_ON_FIRST_USE[name]}", __name__), name)
    if name in _ROOMS:
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

"""Load balancing (Section 3): put items in m bins so that the expected maximum load is small."""

from .geometric import decompose, round_down, split
from .methods import METHODS, balance
from .paper import balance_online
from .result import Balance, Failure, Iteration, Step

__all__ = [
    "METHODS",
    "Balance",
    "Failure",
    "Iteration",
    "Step",
    "balance",
    "balance_online",
    "decompose",
    "round_down",
    "split",
]

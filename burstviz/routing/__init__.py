"""Section 6: admitting and routing bursty connections in a network."""

from .flows import flow_bound, offline_bound
from .methods import from_paths, route
from .network import Step
from .paper import admit_by_price
from .result import Routing

__all__ = [
    "Routing",
    "Step",
    "admit_by_price",
    "flow_bound",
    "from_paths",
    "offline_bound",
    "route",
]

"""The paper's constructions, and the instances that the lessons use, as functions."""

from .gamma import defeat_gamma
from .groups import Grouping, grouping
from .incompressible import incompressible_packing, single_number_rule
from .multiplexing import users_that_fit
from .networks import backbone, backbone_requests, cross_traffic, long_then_short
from .running_case import BACKUP, LINK, VIDEO, safe_mixes
from .section4 import (
    critical_sets,
    full_bin,
    maximal_antichains,
    prime_instance,
    size_counterexample,
)
from .subsets import count_subsets
from .traffic import simulated_trace

__all__ = [
    "BACKUP",
    "LINK",
    "VIDEO",
    "Grouping",
    "backbone",
    "backbone_requests",
    "count_subsets",
    "critical_sets",
    "cross_traffic",
    "defeat_gamma",
    "full_bin",
    "grouping",
    "incompressible_packing",
    "long_then_short",
    "maximal_antichains",
    "prime_instance",
    "safe_mixes",
    "simulated_trace",
    "single_number_rule",
    "size_counterexample",
    "users_that_fit",
]

"""Pictures, in plain matplotlib. Each function draws on the Axes that it is given first.

In a script, ``new_axes()`` gives Axes in the style of the course.
"""

from .balancing import balanced_bins, load_comparison
from .bursts import bursts, settling
from .items import classes, distribution
from .knapsack import knapsack_candidates, knapsack_choice, knapsack_comparison
from .lessons.any_distribution import decomposition, one_day, rounding, splitting, trials
from .lessons.bin_packing import copies, effective_sizes, filling
from .lessons.effective_bandwidth import (
    bandwidth_by_p,
    bandwidth_by_q,
    capacity_estimates,
    distinct_totals,
    subset_sums,
)
from .lessons.high_low import (
    bin_counts,
    copies_by_guess,
    divided_link,
    guesses_of_g,
    rounded_values,
    two_dimensional_items,
    two_dimensional_knapsack,
)
from .lessons.knapsack import greedy_fill
from .lessons.load_balancing import doubling, groups, iteration_budgets, load_race, stand_ins
from .lessons.multiplexing import economy_of_scale, solution, sources_over_time, users_against_p
from .lessons.networks import (
    fullest_link,
    line_of_links,
    link_prices,
    overflow_constraints,
    value_carried,
)
from .lessons.no_single_number import (
    gamma_plane,
    gamma_ratios,
    gamma_totals,
    safe_mixtures,
    true_loads,
)
from .lessons.relaxations import (
    antichain,
    critical_stacks,
    exchange_rate,
    proved_size,
    trade_off,
    ways_to_overflow,
)
from .lessons.your_own_traffic import promised_and_observed
from .networks import network
from .packing import bins, comparison
from .proofs import proof_step
from .style import headline, new_axes
from .tails import tail
from .traces import fit_and_histogram, fitted_tail, load_over_time, source_over_time, trace_map
from .words import scientific

__all__ = [
    "antichain",
    "balanced_bins",
    "bandwidth_by_p",
    "bandwidth_by_q",
    "bin_counts",
    "bins",
    "bursts",
    "capacity_estimates",
    "classes",
    "comparison",
    "copies",
    "copies_by_guess",
    "critical_stacks",
    "decomposition",
    "distinct_totals",
    "distribution",
    "divided_link",
    "doubling",
    "economy_of_scale",
    "effective_sizes",
    "exchange_rate",
    "filling",
    "fit_and_histogram",
    "fitted_tail",
    "fullest_link",
    "gamma_plane",
    "gamma_ratios",
    "gamma_totals",
    "greedy_fill",
    "groups",
    "guesses_of_g",
    "headline",
    "iteration_budgets",
    "knapsack_candidates",
    "knapsack_choice",
    "knapsack_comparison",
    "line_of_links",
    "link_prices",
    "load_comparison",
    "load_over_time",
    "load_race",
    "network",
    "new_axes",
    "one_day",
    "overflow_constraints",
    "promised_and_observed",
    "proof_step",
    "proved_size",
    "rounded_values",
    "rounding",
    "safe_mixtures",
    "scientific",
    "settling",
    "solution",
    "source_over_time",
    "sources_over_time",
    "splitting",
    "stand_ins",
    "subset_sums",
    "tail",
    "trace_map",
    "trade_off",
    "trials",
    "true_loads",
    "two_dimensional_items",
    "two_dimensional_knapsack",
    "users_against_p",
    "value_carried",
    "ways_to_overflow",
]

"""The expected maximum and its optimum in exact fractions, and random items to try them on."""

import math
from fractions import Fraction
from itertools import pairwise

from hypothesis import strategies as st
from reference import distribution, partitions

import burstviz as bv

chances = st.sampled_from([0, 0.001, 0.05, 0.1, 0.25, 0.5, 0.9, 1])
sizes = st.one_of(st.integers(0, 40).map(lambda k: k / 10), st.floats(0.001, 50))
on_off_items = st.builds(bv.OnOff, chances, sizes)
any_items = st.one_of(
    on_off_items,
    st.builds(lambda a, b, q: bv.HighLow(min(a, b), max(a, b), q), sizes, sizes, chances),
    st.builds(bv.Discrete, st.tuples(sizes, sizes, sizes), st.just([0.5, 0.375, 0.125])),
)


def true_load(bins):
    """E[max], as the integral of 1 - Π Pr[a bin's load ≤ x]."""
    laws = [distribution(items) for items in bins]
    below, area = [Fraction(0)] * len(laws), Fraction(0)
    for x, following in pairwise(sorted({Fraction(0)}.union(*laws))):
        below = [before + law.get(x, 0) for before, law in zip(below, laws)]
        area += (following - x) * (1 - math.prod(below))
    return area


def least_load(items, m):
    return min(true_load(bins) for bins in partitions(list(items)) if len(bins) <= m)

"""Slow and obviously right answers, in exact fractions, that share no code with the package."""

from collections import defaultdict
from fractions import Fraction

SLACK = 1 + Fraction(1, 10**9)


def distribution(items, cut=None):
    """Every total that the items can reach, with its probability. Totals past ``cut`` merge."""
    totals = {Fraction(0): Fraction(1)}
    for item in items:
        following = defaultdict(Fraction)
        for size, chance in zip(item.sizes, item.probabilities):
            size, chance = as_fraction(size), as_fraction(chance)
            for total, before in totals.items():
                reached = total + size
                following[reached if cut is None else min(reached, cut)] += before * chance
        totals = following
    return dict(totals)


def as_fraction(number):
    """The simple fraction that a float stands for, if there is one; else its exact value."""
    exact = Fraction(number)
    simple = exact.limit_denominator(10**6)
    return simple if abs(simple - exact) <= exact / 10**15 else exact


def true_overflow(items, capacity=1):
    limit = Fraction(capacity) * SLACK
    totals = distribution(items, cut=2 * limit)
    return sum((chance for total, chance in totals.items() if total > limit), Fraction(0))


def keeps_promise(items, p, capacity=1):
    return true_overflow(items, capacity) <= Fraction(p) * SLACK


def partitions(things):
    """Every way to split a list into groups that are not empty."""
    if not things:
        yield []
        return
    first, *rest = things
    for groups in partitions(rest):
        yield [[first], *groups]
        for index, group in enumerate(groups):
            yield [*groups[:index], [first, *group], *groups[index + 1 :]]

"""Effective bandwidths: one number, between mean and peak, that stands in for a random demand."""

import math

from .errors import InputError
from .items import Item, as_item, as_on_off
from .support import inputs

LARGEST_EXPONENT = 700  # math.exp overflows a little above this.


def effective_bandwidth(item: Item, p: float, *, capacity: float = 1.0) -> float:
    """Hui's effective bandwidth, β = log E[p^-X] / log(1/p) (equation 2.1).

    It rises from the mean at p = 1 to the peak at p = 0. The formula measures sizes in units of
    the link, so give ``capacity`` if that is not 1; the answer is in the units of the sizes.

    >>> from burstviz import OnOff
    >>> round(effective_bandwidth(OnOff(0.1, 0.5), 1e-4), 4)
    0.2594
    """
    item, p = as_item(item), inputs.probability(p, "p")
    capacity = inputs.positive(capacity, "capacity")
    if p in (0, 1):
        return item.mean if p else item.peak
    rate = -math.log(p) / capacity
    return min(max(log_moment(item, rate) / rate, item.mean), item.peak)


def modified_bandwidth(item: Item, p: float, *, capacity: float = 1.0) -> float:
    """The paper's own effective bandwidth of an on-off item, β′ = min(s, s q p^-s) (Section 2).

    It is never below β (Proposition 2.5), and it is linear in q until it reaches the peak.
    ``capacity`` is as for ``effective_bandwidth``.

    >>> from burstviz import OnOff
    >>> round(modified_bandwidth(OnOff(0.001, 0.5), 1e-4), 4)
    0.05
    """
    source, p = as_on_off(as_item(item)), inputs.probability(p, "p")
    capacity = inputs.positive(capacity, "capacity")
    if source is None:
        raise InputError(
            "The modified bandwidth is defined for on-off items only; "
            "effective_bandwidth takes any item."
        )
    if p == 0 or source.peak == 0:
        return source.peak
    exponent = -math.log(p) * source.s / capacity
    if exponent < LARGEST_EXPONENT:
        return source.s * min(1.0, source.q * math.exp(exponent))
    return source.s * math.exp(min(0.0, math.log(source.q) + exponent))


def log_moment(item: Item, rate: float) -> float:
    """log E[exp(rate X)], accurate both for tiny probabilities and for huge exponents."""
    outcomes = zip(item.sizes, item.probabilities)
    if rate * item.peak < LARGEST_EXPONENT:
        return math.log1p(sum(chance * math.expm1(rate * size) for size, chance in outcomes))
    logs = [math.log(chance) + rate * size for size, chance in outcomes]
    top = logs.pop(logs.index(max(logs)))
    return top + math.log1p(sum(math.exp(term - top) for term in logs))

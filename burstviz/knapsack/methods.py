"""``fill_knapsack``: the one front door to every knapsack method."""

from collections.abc import Iterable
from contextlib import suppress

from ..classes import Group, Rules, check_relaxation, rules_for, small_to_large
from ..errors import InputError, TooLargeError
from ..items import Item, as_items, as_on_off, check_magnitudes, describe
from ..support import inputs
from .amounts import MOST_TO_ENUMERATE
from .best import fill_best
from .guesses import check_count, checked_guess
from .one_limit import greedy
from .optimal import fill_optimally
from .paper import high_low_candidates, on_off_candidates
from .result import Candidate, Knapsack, most_valuable

METHODS = ("paper", "peak", "mean", "best", "optimal")

# The most items that a method takes, and what to use beyond that.
_LIMITS = {
    "optimal": (MOST_TO_ENUMERATE, '"best" for up to 20,000, and "paper" or "peak" for more'),
    "best": (20_000, '"paper" or "peak"'),
}


def fill_knapsack(
    items: Iterable[Item],
    p: float,
    *,
    method: str = "paper",
    relax: str | None = None,
    eps: float | None = None,
    capacity: float = 1.0,
) -> Knapsack:
    """Choose the items of most value that together overflow with probability at most p.

    Parameters
    ----------
    items : iterable of OnOff, HighLow or Discrete
        Independent connections, each with a ``value``. "paper" takes items of at most two sizes.
    p : float
        The overflow probability that the link may have. For "paper" it is at most 1/8.
    method : str
        "paper", "peak", "best" and "optimal" keep the promise. "mean" may break it.
    relax : "size" or "probability", optional
        The slack that "paper" gets against the optimum.
    eps : float, optional
        How much slack, between 0 and 1/2.
    capacity : float
        Of the link, in the unit of the items' sizes.

    Returns
    -------
    Knapsack
        The indices ``chosen`` and their ``value``. ``feasible`` tells whether p is proved.

    Notes
    -----
    "paper" has Ω(1 / log(1/p)) of the optimal value. With ``relax`` it has Ω(ε) of an optimum
    that is held to a stricter standard; for high-low items, that is proved if the low rates of
    that optimum total 0, or at least 0.02 of the capacity.

    Examples
    --------
    >>> from burstviz import OnOff
    >>> calls = [OnOff(q=0.05, s=0.1)] * 100
    >>> [fill_knapsack(calls, 1e-3, method=m).value for m in ("peak", "paper", "best")]
    [10.0, 33.0, 73.0]

    References
    ----------
    Theorem 5.1, and Theorem 5.4 for high-low items.
    """
    method, items = inputs.one_of(method, "method", METHODS), as_items(items)
    p, capacity = inputs.allowed_overflow(p, zero=True), inputs.capacity(capacity)
    check_magnitudes(items, capacity, values=True)
    if method == "paper":
        return _by_the_paper(items, _rules(p, relax, eps), capacity)
    if relax is not None or eps is not None:
        raise InputError(f'relax and eps belong to method="paper"; "{method}" takes neither.')
    most, instead = _LIMITS.get(method, (inputs.MOST_ITEMS, ""))
    if len(items) > most:
        raise TooLargeError(
            f'method="{method}" chooses among at most {most:,} items, not {len(items):,}; '
            f"use {instead}."
        )
    if method == "optimal":
        chosen = fill_optimally(_in_units(items, capacity), p)
    elif method == "best":
        chosen = fill_best(_in_units(items, capacity), p, _rivals(items, p, capacity))
    else:
        chosen = _by_one_number(items, method, capacity)
    return Knapsack(items, sorted(chosen), p, capacity, method)


def try_guess(
    items: Iterable[Item],
    p: float,
    g: float,
    *,
    relax: str | None = None,
    eps: float | None = None,
    capacity: float = 1.0,
) -> Knapsack:
    """Theorem 5.4's candidates for one guess: the low rates may total g, a share of the capacity.

    >>> from burstviz import HighLow
    >>> calls = [HighLow(lo=0.03, hi=0.33, q=0.5)] * 5
    >>> [try_guess(calls, 1e-3, g).value for g in (0.06, 0.1, 0.11)]
    [2.0, 3.0, 2.0]
    """
    items, g, capacity = as_items(items), checked_guess(g), inputs.capacity(capacity)
    check_magnitudes(items, capacity, values=True)
    return _by_the_paper(items, _rules(p, relax, eps), capacity, g)


def _rules(p: float, relax: str | None, eps: float | None) -> Rules:
    return rules_for(p, relax, check_relaxation(relax, eps, ("size", "probability")))


def _in_units(items: list[Item], capacity: float) -> list[Item]:
    return items if capacity == 1 else [item.scaled(1 / capacity) for item in items]


def _by_the_paper(
    items: list[Item], rules: Rules, capacity: float, g: float | None = None
) -> Knapsack:
    for index, item in enumerate(items):
        if len(item.sizes) > 2:
            raise InputError(
                f"The paper's knapsack takes on-off and high-low items, but {describe(item, index)}"
                f' has {len(item.sizes)} sizes; method="best" takes any item.'
            )
    if not all(map(as_on_off, items)):
        check_count(items)
    in_units = _in_units(items, capacity)
    on_off = [source for source in map(as_on_off, in_units) if source]
    if len(on_off) == len(items) and g is None:
        tried = list(on_off_candidates(on_off, rules))
    else:
        tried = list(high_low_candidates(in_units, rules, g))
    candidates = _best_of_each_class(tried)
    winner = most_valuable(candidates)
    chosen = sorted(winner.chosen) if winner else []
    guesses = [candidate for candidate in tried if candidate.g is not None]
    capacity *= rules.capacity
    return Knapsack(items, chosen, rules.p, capacity, "paper", candidates, guesses, rules)


def _best_of_each_class(tried: list[Candidate]) -> list[Candidate]:
    best: dict[Group | None, Candidate] = {}
    for candidate in tried:
        known = best.get(candidate.group)
        if candidate.chosen and (known is None or candidate.value > known.value):
            best[candidate.group] = candidate
    return [best[group] for group in sorted(best, key=small_to_large)]


def _by_one_number(items: list[Item], number: str, capacity: float) -> list[int]:
    return greedy([x.value for x in items], [getattr(x, number) for x in items], capacity)


def _rivals(items: list[Item], p: float, capacity: float) -> list[list[int]]:
    """What the other methods choose, for "best" to start from and never fall below."""
    rivals = [_by_one_number(items, number, capacity) for number in ("peak", "mean")]
    with suppress(InputError):  # The paper's method does not take every p and every item.
        rivals.append(_by_the_paper(items, rules_for(p), capacity).chosen)
    return rivals

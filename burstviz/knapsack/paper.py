"""The paper's knapsack, for on-off items (Theorem 5.1) and high-low items (Theorem 5.4)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..classes import Group, Rules, small_to_large
from ..items import Item, OnOff
from ..support.tolerance import exceeds
from .amounts import total
from .guesses import Bursts
from .one_limit import greedy
from .result import Candidate
from .two_limits_methods import greedy_to_both_limits


def on_off_candidates(items: Sequence[OnOff], rules: Rules) -> Iterator[Candidate]:
    """Fill an ordinary knapsack for each class, with the weights and budgets of Section 4.

    The most valuable candidate has Ω(1/log(1/p)) of the optimal value, or Ω(ε) when the
    rules relax something (Theorem 5.1). It takes O(n log n) time. ``fill_knapsack`` is
    the front door, which also checks the input.

    >>> from burstviz.packing import rules_for
    >>> calls = [OnOff(q=0.05, s=0.1)] * 100 + [OnOff(q=0.5, s=0.4, value=9)] * 5
    >>> [(c.label, c.value) for c in on_off_candidates(calls, rules_for(1e-3))]
    [('small', 33.0), ('large, any, k = 3', 18.0), ('best single item', 9.0)]
    """
    values = [item.value for item in items]
    for group, members in classes(items, rules).items():
        weights, budgets = zip(*(rules.weight_and_budget(items[i], group) for i in members))
        taken = greedy([values[i] for i in members], weights, budgets[0])  # Fact 5.2
        chosen = [members[j] for j in taken]
        yield Candidate(group, chosen, total(values, chosen))
    yield best_single(items, rules)


def high_low_candidates(
    items: Sequence[Item], rules: Rules, only: float | None = None
) -> Iterator[Candidate]:
    """Guess the total g of the low rates, and fit the bursts into the room 1 - g.

    The most valuable candidate is Theorem 5.4's answer. There are O(n log(1/p)) guesses, each
    O(n log n); ``only`` tries just one. ``fill_knapsack`` is the front door, which checks the
    input and states the guarantee.

    >>> from burstviz import HighLow
    >>> from burstviz.packing import rules_for
    >>> calls = [HighLow(lo=0.03, hi=0.33, q=0.5)] * 5
    >>> max((c.value, c.g) for c in high_low_candidates(calls, rules_for(1e-3)) if c.group)
    (3.0, 0.1)
    """
    bursts = Bursts(items, rules)  # On-off items of size hi - lo.
    for g, group in bursts.each_guess(only):
        yield fill_at_guess(bursts, g, group)
    yield best_single(items, rules)


def fill_at_guess(bursts: Bursts, g: float, group: Group) -> Candidate:
    """One class, under two limits: lo's that total at most g, and the class's budget."""
    members, lows, weights = bursts.offer(g, group)  # As shares of the two limits.
    taken = members[greedy_to_both_limits(bursts.values[members], lows, weights)]
    return Candidate(group, taken.tolist(), total(bursts.values, taken), g)


def classes(items: Sequence[OnOff], rules: Rules) -> dict[Group, list[int]]:
    """The items on offer to each class's knapsack, from small sizes to large.

    Any k - 1 items of effective size 1/k fit together, so the rare ones are also offered
    alongside the frequent.
    """
    members: defaultdict[Group, list[int]] = defaultdict(list)
    for i, item in enumerate(items):
        group = rules.group(item)
        members[group].append(i)
        if group.kind == "large, rare":
            members[Group("large, frequent", group.k)].append(i)
    return {group: members[group] for group in sorted(members, key=small_to_large)}


def best_single(items: Sequence[Item], rules: Rules) -> Candidate:
    """The most valuable item that keeps the promise alone, if there is one."""
    for i in sorted(range(len(items)), key=lambda i: -items[i].value):
        outcomes = zip(items[i].sizes, items[i].probabilities)
        overflow = sum(chance for size, chance in outcomes if exceeds(size, rules.capacity))
        if not exceeds(overflow, rules.p):
            return Candidate(None, [i], items[i].value)
    return Candidate(None, [], 0.0)

"""The paper's knapsack for on-off items (Theorem 5.1)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..classes import Group, Rules
from ..items import Item, OnOff
from ..support.tolerance import exceeds
from .amounts import total
from .one_limit import greedy
from .result import Candidate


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


def small_to_large(group: Group | None) -> tuple[int, int, bool]:
    """A key that sorts classes by the size of their items, with the single item last."""
    if group is None:
        return 3, 0, False
    size = {"small": 0, "normal": 1}.get(group.kind, 2)
    return size, -(group.k or 0), group.kind == "large, frequent"


def best_single(items: Sequence[Item], rules: Rules) -> Candidate:
    """The most valuable item that keeps the promise alone, if there is one."""
    for i in sorted(range(len(items)), key=lambda i: -items[i].value):
        outcomes = zip(items[i].sizes, items[i].probabilities)
        overflow = sum(chance for size, chance in outcomes if exceeds(size, rules.capacity))
        if not exceeds(overflow, rules.p):
            return Candidate(None, [i], items[i].value)
    return Candidate(None, [], 0.0)

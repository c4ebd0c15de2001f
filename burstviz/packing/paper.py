"""The paper's on-line packing of on-off items (Section 4)."""

from collections.abc import Sequence

from ..classes import Group, Rules
from ..items import OnOff
from .first_fit import FirstFit
from .result import Packing, Step, bins_of


def pack_online(items: Sequence[OnOff], rules: Rules) -> Packing:
    """Give each item a group and a weight, then run first fit within its group.

    Every bin passes ``rules.capacity`` with probability at most p (Theorem 4.4). The rules choose
    among Theorems 4.9, 4.10, 4.11 and 4.14. It takes O(n log n) time, and never computes an
    overflow probability. ``pack`` is the front door, which also checks the input.

    >>> from burstviz.packing import rules_for
    >>> pack_online([OnOff(q=0.5, s=0.4)] * 3 + [OnOff(q=0.1, s=0.01)], rules_for(1e-3)).bins
    [[0, 1], [2], [3]]
    """
    rows: dict[Group, FirstFit] = {}  # Each group has its own row of bins.
    numbers: dict[tuple[Group, int], int] = {}  # Bins are numbered as they open.
    steps = []
    for i, item in enumerate(items):
        group = rules.group(item)
        weight, budget = rules.weight_and_budget(item, group)
        if group not in rows:
            rows[group] = FirstFit(budget)
        slot = rows[group].place(weight)
        opened = (group, slot) not in numbers
        j = numbers.setdefault((group, slot), len(numbers))
        steps.append(Step(i, group, weight, budget, j, rows[group].loads[slot], opened))
    bins = bins_of((step.item, step.bin) for step in steps)
    return Packing(list(items), bins, rules.p, rules.capacity, "paper", steps)

"""One plain picture for all three problems, so that their answers can stand side by side."""

import math

import numpy as np
from matplotlib.axes import Axes

from ..balancing import Balance
from ..errors import InputError
from ..knapsack import Knapsack
from ..packing import Packing
from ..tables import counted
from . import style
from .style import BLUE, INK, ORANGE, PURPLE, SKY

KINDS = (BLUE, ORANGE, PURPLE, SKY)
MOST_SHOWN = 60


def solution(ax: Axes, result: Balance | Packing | Knapsack, *, key: bool = False) -> None:
    """A few links, each a stack of its items' peaks, with every box filled up to its mean.

    Equal items share a colour, which ``key`` names. A knapsack's refusals stand beside it.
    """
    stacks, names, finding = _columns(result)
    items = result.items
    if len(items) > MOST_SHOWN:
        raise InputError(f"This picture has room for {MOST_SHOWN} items; use result.plot().")
    kinds = list(dict.fromkeys(items))
    spots = []
    for column, members in enumerate(stacks):
        stack = sorted((items[index] for index in members), key=kinds.index)
        floors = np.cumsum([0, *(item.peak for item in stack)])
        spots += [(item, column, floor) for item, floor in zip(stack, floors)]
    for number, kind in enumerate(kinds):
        x, y = np.array([spot[1:] for spot in spots if spot[0] == kind]).T
        colour = KINDS[number % len(KINDS)]
        style.boxes(ax, x - 0.4, x + 0.4, y, y + kind.mean, fc=colour)
        style.boxes(ax, x - 0.4, x + 0.4, y, y + kind.peak, fc=(colour, 0.2), ec=INK, linewidth=0.7)
    if key:
        style.key(ax, [(f"■ {x.name}", colour) for x, colour in zip(kinds, KINDS) if x.name])
    width, top = max(len(stacks), 3), math.fsum(item.peak for item in items) or 1
    if not isinstance(result, Balance):
        end = 0.5 if isinstance(result, Knapsack) else width - 0.4
        ax.plot([-0.6, end], [result.capacity] * 2, color=INK, linewidth=2.5, zorder=5)
        top = max(top, result.capacity)
    style.ticks(ax.xaxis, range(len(stacks)), names)
    ax.set(xlim=(-0.6, width - 0.4), ylim=(0, 1.02 * top), xlabel="link", ylabel="peaks, stacked")
    style.headline(ax, finding)


def _columns(result: object) -> tuple[list[list[int]], list[str], str]:
    """The items of each column, the columns' names, and the finding."""
    if isinstance(result, Knapsack):
        refused = sorted(set(range(len(result.items))) - set(result.chosen))
        finding = f"Knapsack:\na value of {result.value:g}"
        return [result.chosen, refused], ["0", "refused"], finding
    if isinstance(result, Balance):
        finding = f"Load balancing:\nE[max] = {result.load.high:.2f}"
    elif isinstance(result, Packing):
        finding = f"Bin packing:\n{counted(len(result.bins), 'link')}"
    else:
        raise InputError("This picture needs a result of balance, pack or fill_knapsack.")
    return result.bins, [str(number) for number in range(len(result.bins))], finding

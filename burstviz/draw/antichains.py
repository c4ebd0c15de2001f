"""Pictures of the many ways to overflow, which Lemma 4.12 and Theorem 4.15 both count."""

import math
from collections.abc import Iterable
from itertools import combinations

import numpy as np
from matplotlib.axes import Axes

from .. import inputs
from ..errors import TooLargeError
from ..examples.section4 import critical_sets
from ..items import Item, OnOff, as_on_offs
from ..tables import counted
from ..tails.overflow import overflow_against
from ..theorems.antichains import check_layers, claim_4_13
from . import style
from .style import BLUE, GREY, INK, PALE, RED, SKY
from .words import scientific

MOST_IN_A_LAYER = 20


def critical_stacks(ax: Axes, items: Iterable[Item], *, slots: int = 4) -> None:
    """Critical sets of on-off items as stacks, those that overflow by the least first.

    At most ``slots`` are drawn, spread evenly over the list. A block shows its item's name.
    """
    sources, slots = _on_off(items), inputs.whole(slots, "slots", least=1)
    found = [sorted(members) for members in critical_sets(x.peak for x in sources)]
    found.sort(key=lambda members: round(sum(sources[i].peak for i in members), 9))
    chosen = np.linspace(0, len(found) - 1, min(slots, len(found))).round().astype(int)
    blocks = []
    for column, members in enumerate(found[index] for index in chosen):
        height = 0.0
        for i in members:
            blocks.append((column, height, height + sources[i].peak))
            if sources[i].name and sources[i].peak >= 0.085:
                middle = height + sources[i].peak / 2
                style.note(ax, column, middle, sources[i].name, ha="center", va="center_baseline")
            height += sources[i].peak
        style.note(ax, column, height, f"+{height - 1:.2g}", offset=(0, 4), ha="center")
    if blocks:
        x, bottom, top = np.array(blocks).T
        look = {"facecolor": SKY, "alpha": 0.9, "edgecolor": "white", "linewidth": 1.5}
        style.boxes(ax, x - 0.38, x + 0.38, bottom, top, **look)
    ax.axhline(1, color=INK, linewidth=1.6, zorder=0.5)
    tallest = max((top for _, _, top in blocks), default=0)
    ax.set(xlim=(-0.6, slots - 0.4), ylim=(0, max(1.65, 1.1 * tallest)))
    style.ticks(ax.xaxis, [])
    style.ticks(ax.yaxis, [0, 0.5, 1, 1.5])
    ax.set(xlabel="critical sets, with their overshoot", ylabel="load (share of the link)")
    shown = f", of which here are {slots}" if len(found) > slots else ""
    finding = f"{counted(len(found), 'critical set')}{shown}"
    style.headline(
        ax, finding if found else "No critical set: these items fit even when all are on"
    )


def ways_to_overflow(ax: Axes, items: Iterable[Item], p: float) -> None:
    """The chance of the likeliest critical set, the sum over all of them, and the true overflow."""
    sources, p = _on_off(items), inputs.allowed_overflow(p)
    found = critical_sets(x.peak for x in sources)
    chances = [math.prod(sources[i].q for i in members) for members in found]
    true = overflow_against(sources, p)
    safe, lowest, highest = true <= p, 1e-3, 1e2
    rows = [
        ("the likeliest critical set is on", max(chances, default=0) / p, SKY),
        ("summed over all critical sets", math.fsum(chances) / p, SKY),
        (f"{'✔' if safe else '✘'} the true overflow", true.high / p, BLUE if safe else RED),
    ]
    for row, (words, ratio, colour) in enumerate(rows):
        end = min(max(ratio, lowest), highest)
        style.boxes(ax, lowest, end, row, row + 0.45, facecolor=colour)
        label = f"{words}: {_in_units_of_p(ratio)}"
        style.note(ax, lowest, row, label, offset=(5, 5), backed=True)
    ax.axvline(1, color=INK, linewidth=1.6)
    style.log_axis(ax, "x", lowest, highest)
    style.ticks(ax.xaxis, [1e-2, 0.1, 1, 10], ["p/100", "p/10", "p", "10 p"])
    style.ticks(ax.yaxis, [])
    ax.set(ylim=(2.6, -0.5), xlabel="probability")
    verdict = "within" if safe else "above"
    style.headline(ax, f"Overflow is {_in_units_of_p(true.high / p)}, {verdict} the promise")


def antichain(ax: Axes, sets: Iterable[Iterable[int]], n: int, k: int, ell: int) -> None:
    """A family among the sets of k to ℓ elements, and the sets of k elements that it covers."""
    n, k, ell = check_layers(n, k, ell)
    family = [inputs.listed(members, "Each set") for members in inputs.listed(sets, "sets")]
    check, chosen = claim_4_13(family, n, k, ell), {tuple(sorted(set(x))) for x in family}
    if max(math.comb(n, size) for size in range(k, ell + 1)) > MOST_IN_A_LAYER:
        raise TooLargeError(f"A row has room for {MOST_IN_A_LAYER} sets; choose a smaller n.")
    place: dict[tuple[int, ...], tuple[float, int]] = {}
    for size in range(k, ell + 1):
        layer = list(combinations(range(n), size))
        place |= {members: ((i + 0.5) / len(layer), size) for i, members in enumerate(layer)}
    lowest = list(combinations(range(n), k))
    covers = [
        (big, small) for big in sorted(chosen & place.keys()) for small in combinations(big, k)
    ]
    bare = set(lowest) - {small for _, small in covers}

    def mark(members: Iterable[tuple[int, ...]], marker: str, colour: str, size: int) -> None:
        points = np.reshape([place[x] for x in sorted(members)], (-1, 2))
        ax.plot(*points.T, marker, color=colour, markersize=size)

    gap = (np.nan, np.nan)
    ends = np.reshape([(place[big], place[small], gap) for big, small in covers], (-1, 2))
    ax.plot(*ends.T, color=SKY, linewidth=1.6)
    mark(place.keys() - chosen - bare, "o", PALE, 13)
    mark(chosen & place.keys(), "s", BLUE, 14)
    mark(bare, "X", RED, 16)
    for members in sorted(chosen & place.keys() | bare):
        lift = -24 if len(members) == k else 14
        words = "".join(map(str, members))
        style.note(ax, *place[members], words, offset=(0, lift), ha="center")
    entries = [("■ in the family", BLUE), ("● not in it", GREY), ("✖ covered by nothing", RED)]
    style.key(ax, entries, "upper right", row=True)
    ax.set(xlim=(0, 1), ylim=(k - 0.3, ell + 0.5), ylabel="elements in the set")
    ax.set_xlabel(f"subsets of 0 to {n - 1} (a line joins a set to the lowest ones inside it)")
    style.ticks(ax.xaxis, [])
    style.ticks(ax.yaxis, list(range(k, ell + 1)))
    if bare:
        finding = f"leave {len(bare)} in the bottom row uncovered: the family is not maximal"
    else:
        finding = (
            f"cover all {len(lowest)} in the bottom row. "
            f"None covers more than {math.comb(ell, k)}, "
            f"so that takes at least {check.right.high:.3g}"
        )
    style.headline(ax, f"{counted(len(chosen), 'set')} {finding}")


def _in_units_of_p(ratio: float) -> str:
    return f"{scientific(ratio, digits=3)} p" if ratio else "0"


def _on_off(items: Iterable[Item]) -> list[OnOff]:
    return as_on_offs(items, "Critical sets need on-off items; {} is not one.")

"""Pictures that judge packing methods: side by side, and against the paper's lemmas."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .. import inputs
from ..errors import InputError
from ..examples.multiplexing import users_that_fit
from ..items import OnOff
from ..packing.classes import rules_for
from ..packing.result import Packing
from ..tables import counted
from ..tails.curve import copies_tail
from ..tolerance import copies_that_fit
from . import style
from .style import BLUE, CLASS_COLOURS, CLASS_MARKERS, GREEN, INK, RED, SKY
from .words import labelled, scientific


def comparison(
    ax: Axes, packings: Iterable[Packing] | Mapping[str, Packing], *, most: int | None = None
) -> None:
    """The bins that each packing uses, whether it keeps its promise, and the proved lower bound.

    A dictionary gives the bars your own labels. Fix ``most`` bins to hold the axis still.
    """
    named = labelled(packings, "packings")
    counts, rows = np.array([len(x.bins) for x in named.values()]), np.arange(len(named))
    safe = np.array([x.feasible for x in named.values()])
    papers = np.array([x.method == "paper" for x in named.values()])
    # The bound for the largest capacity and p holds for all of them.
    bound = max(named.values(), key=lambda x: (x.capacity, x.p)).lower_bound
    most = max(most or 0, int(style.round_up(max(counts.max(), bound))))

    for own, look in (
        (safe & papers, {"facecolor": BLUE}),
        (safe & ~papers, {"facecolor": SKY}),
        (~safe, {"facecolor": "white", "edgecolor": RED, "hatch": "///", "linewidth": 1.2}),
    ):
        if own.any():
            style.boxes(ax, 0, counts[own], rows[own] - 0.36, rows[own] + 0.36, **look)
    for row, packing in enumerate(named.values()):
        words, colour = f"{counts[row]:,}", INK
        if not safe[row]:
            worst = max(found.high for found in packing.overflows)
            words, colour = f"{words}  ✘ overflow {scientific(worst)}", RED
        side = -1 if counts[row] > 0.55 * most and not safe[row] else 1
        place: dict[str, Any] = {"ha": "left" if side > 0 else "right", "va": "center"}
        style.note(ax, counts[row], row, words, colour, offset=(5 * side, 0), backed=True, **place)
    ax.plot([bound, bound], [-0.5, len(rows) - 0.5], "--", color=INK, linewidth=1.5)
    align = "left" if bound < 0.55 * most else "right"
    style.note(ax, bound, -0.5, f"proved: at least {bound:,}", offset=(0, 5), ha=align)

    ax.set_xlim(0, 1.12 * most)
    ax.set_ylim(len(rows) - 0.4, -0.6 - 0.085 * (len(rows) + 1))
    ax.locator_params("x", integer=True, nbins=6)
    style.ticks(ax.yaxis, rows.tolist(), list(named))
    ax.set_xlabel("bins used")
    if safe.any():
        fewest = int(counts[safe].min())
        winners = [name for name, x in named.items() if x.feasible and len(x.bins) == fewest]
        finding = f"Fewest that keep the promise: {counted(fewest, 'bin')} ({', '.join(winners)})"
    else:
        finding = "None of these keeps the promise"
    style.headline(ax, finding)


def filling(ax: Axes, item: OnOff, p: float, eps: float | None = None) -> None:
    """The overflow of a unit bin as copies of an item go in, between what the lemmas prove.

    On the left is the budget of the item's class, which is safe (Lemmas 4.1 to 4.3). On the right
    is the weight that is provably too much (Lemmas 4.5 to 4.8). With ``eps`` the rules are those
    of Theorem 4.9, and without it those of Theorem 4.14.
    """
    rules = rules_for(p, None if eps is None else "both", eps)
    inputs.positive(item.mean, "The item's mean")
    group = rules.group(item)
    weight, budget = rules.weight_and_budget(item, group)
    inputs.positive(budget, "The budget of so large an item")
    k, lowest = group.k or 0, style.depth_for(p ** (1.5 if eps is None else 2.5)) / 1e3
    measure, too_much, lemma = {
        "small": ("total mean", 4, "4.5"),
        "normal": ("total β", 5 * (1 + 2 * rules.eps), "4.6"),
        "large, rare": ("total q", 3 * math.e * budget, "4.8"),
        "large, frequent": ("number of items", k, "4.7"),
    }[group.kind]
    left, right, per_budget = 0.2, 100.0, budget / weight  # The axis counts budgets.
    counts = np.geomspace(max(1, left * per_budget), max(2, right * per_budget), 28)
    counts = np.unique(counts.round().astype(int))
    if counts[-1] > inputs.MOST_ITEMS:
        raise InputError("Over a million of this item would be needed; raise q or s.")

    def curve(capacity: float, dashes: str, marker: str | None) -> None:
        risks = [max(copies_tail(item, n, capacity), lowest / 10) for n in counts]
        colour = CLASS_COLOURS[group.kind]
        ax.plot(counts / per_budget, risks, ls=dashes, marker=marker, color=colour, markersize=5)

    def level(height: float, words: str) -> None:
        ax.axhline(height, color=INK, linewidth=1.3)
        if height > lowest**0.93:
            style.note(ax, 4, height, words, offset=(0, -13), backed=True)

    style.boxes(ax, left, 1, lowest, 1e9, facecolor=GREEN, alpha=0.13)
    style.boxes(ax, too_much / budget, right, lowest, 1e9, facecolor=RED, alpha=0.13)
    curve(1, "-", CLASS_MARKERS[group.kind])
    level(p, f"p = {scientific(p)}")
    proofs = [(f"too much: Lemma {lemma}", RED)]
    if group.kind == "normal":  # The only class that needs the two relaxations.
        curve(rules.capacity, "--", None)
        level(p ** (1 + 3 * rules.eps), "p^(1+3ε)")
        proofs.insert(0, ("━ size 1   ╍ size 1 + ε", CLASS_COLOURS["normal"]))
    style.key(ax, [("within budget", GREEN)], "upper left")
    style.key(ax, proofs, "lower right")

    style.log_axis(ax, "x", left, right, most=9)
    style.log_axis(ax, "y", lowest, lowest**-0.1)
    ax.set_xlabel(f"{measure} in the bin (multiples of the budget)")
    ax.set_ylabel("overflow of the bin")
    size = rules.capacity if group.kind == "normal" else 1
    taken, possible = max(1, copies_that_fit(weight, budget)), users_that_fit(item, p, size)
    style.headline(
        ax,
        f"{str(group).capitalize()}: the algorithm puts {taken:,} in a bin of size {size:g}, where "
        f"{possible:,} really fit. By Lemma {lemma}, {math.ceil(too_much / weight):,} are too many",
    )

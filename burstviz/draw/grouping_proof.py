"""The proof of Lemma 3.2 in two pictures: items form groups, and a few groups fill a bin."""

import math

import numpy as np
from matplotlib.axes import Axes

from ..errors import InputError
from ..examples.groups import Grouping
from ..tables import counted
from . import style
from .estimates import power_of_two
from .style import BLUE, GREY, INK, ORANGE, SKY
from .words import scientific

GAP = 0.25  # Between two groups, in units of p^s.


def groups(ax: Axes, grouping: Grouping) -> None:
    """A row for each size s, in which each item is as wide as its q, cut into groups."""
    if not grouping.groups:
        raise InputError("There are no items to group.")
    sizes = list(dict.fromkeys(group.size for group in grouping.groups))
    along, witness = [0.0] * len(sizes), set(grouping.witness)
    blocks: dict[str, list[tuple[float, float, float, float]]] = {
        ORANGE: [],
        SKY: [],
        "#C4C4C4": [],
    }
    cuts, frames = [], []
    for number, (size, _, chances, stand_in) in enumerate(grouping.groups):
        row = sizes.index(size)
        edges = along[row] + np.cumsum([0, *chances]) / grouping.p**size
        colour = ORANGE if number in witness else SKY if stand_in else "#C4C4C4"
        blocks[colour].append((edges[0], edges[-1], row - 0.33, row + 0.33))
        if number in witness:
            frames.append(blocks[colour][-1])
        cuts += [(x, row, width) for x, width in zip(edges[1:-1], np.diff(edges))]
        along[row] = edges[-1] + GAP
    right = 25 if max(along) <= 25 else style.round_up(max(along))
    for colour, found in blocks.items():
        if found:
            style.boxes(ax, *np.transpose(found), facecolor=colour)
    x, y, width = np.reshape(cuts, (-1, 3)).T
    x, y = (values[width > 2.5 * right / ax.bbox.width] for values in (x, y))
    style.segments(ax, x, x, y - 0.33, y + 0.33, color="white", linewidth=0.7)
    if frames:
        style.boxes(ax, *np.transpose(frames), fill=False, edgecolor=INK, linewidth=1.6, zorder=3)
    entries = [("▣ chosen", ORANGE), ("■ full group", SKY), ("■ left over", GREY)]
    style.key(ax, entries, "upper left", row=True)
    ax.set_xlim(-right / 100, right)
    ax.set_ylim(len(sizes) - 0.5, -0.5 - 0.12 * len(sizes))
    style.ticks(ax.yaxis, range(len(sizes)), [_size(size) for size in sizes])
    style.ticks(ax.xaxis, [])
    ax.set_xlabel("items side by side, each as wide as its q / pˢ")
    ax.set_ylabel("size s")
    full = counted(len(grouping.stand_ins), "full group")
    items = counted(len(grouping.items), "item")
    style.headline(ax, f"{items} make {full}, each with a total q from 2pˢ to 3pˢ")


def stand_ins(ax: Axes, grouping: Grouping) -> None:
    """The full groups' stand-ins stacked in a bin, each with its probability p^s of being on."""
    sizes = np.array([trial.s for trial in grouping.stand_ins])
    tops, chosen = np.cumsum(sizes), len(grouping.witness)
    for own, colour, edge in (slice(chosen, None), SKY, "white"), (slice(chosen), ORANGE, INK):
        if len(sizes[own]):
            block = 0.04, 0.4, (tops - sizes)[own], tops[own]
            style.boxes(ax, *block, facecolor=colour, edgecolor=edge, linewidth=1.4)
    for trial, top in zip(grouping.stand_ins, tops):
        if top <= 1 and trial.s >= 1 / 8:
            words = f"{_size(trial.s)}: on {scientific(trial.q)}"
            style.note(ax, 0.44, top - trial.s / 2, words, INK if chosen else BLUE, va="center")
    ax.axhline(1, color=INK, linewidth=1.8)
    ax.set_xlim(0, 1.1)
    ax.set_ylim(0, 1.5)
    style.ticks(ax.xaxis, [])
    style.ticks(ax.yaxis, [0, 0.5, 1, 1.5])
    ax.set_xlabel("one stand-in for each group")
    ax.set_ylabel("total size")
    if chosen:
        together = math.prod(trial.q for trial in grouping.stand_ins[:chosen])
        finding = f"The chosen fill the bin, with probability {scientific(together)} = p"
    else:
        finding = f"Their sizes total only {sizes.sum():g}: nothing is proved"
    style.headline(ax, finding)


def _size(size: float) -> str:
    return power_of_two(round(math.log2(size)))

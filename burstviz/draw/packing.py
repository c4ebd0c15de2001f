"""The picture of a packing: every item's peak and mean, and every bin's true overflow."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.ticker import MaxNLocator

from ..classes import LARGEST_P, rules_for
from ..errors import InputError
from ..items import as_on_off
from ..packing.result import Packing
from ..support import inputs
from ..support.arrays import Floats
from ..support.tables import counted
from . import style
from .style import (
    BLUE,
    CLASS_COLOURS,
    CLASS_GLYPHS,
    CLASS_MARKERS,
    GREY,
    INK,
    PALE,
    RED,
    SKY,
)
from .words import labelled, scientific, text_width

# The picture from bottom to top, in shares of its height: the loads, the key, the overflows.
LOADS_END, KEY_AT, STRIP_START, P_AT = 0.63, 0.685, 0.745, 0.885
DECADES_BELOW_P = 4
MOST_NAMED = 20  # Up to this many items show their names, where those fit.
UNCLASSED = ""


def bins(
    ax: Axes,
    packing: Packing,
    *,
    step: int | None = None,
    slots: int | None = None,
    top: float | None = None,
) -> None:
    """Each bin as a pale stack of its items' peaks and a dark stack of their means.

    Above the capacity the scale turns logarithmic. The strip on top sets each bin's true overflow
    against p. ``step`` shows an on-line packing after that many items. To hold the axes still, fix
    ``slots``, the bins to leave room for, and ``top``, the highest load as a multiple of capacity.
    """
    kinds = _kinds(packing)
    peaks = np.array([item.peak for item in packing.items])
    tallest = max((peaks[members].sum() for members in packing.bins), default=0) / packing.capacity
    top = style.round_up(max(tallest, top or 0, 2))
    slots = max(slots or 4, len(packing.bins))
    shown = packing if step is None else _after(packing, step)

    _frame(ax, packing.capacity, slots, top)
    newest = None if not step else packing.steps[step - 1].item
    _stacks(ax, shown, kinds, slots, newest)
    _overflows(ax, shown, slots)
    _key(ax, {kinds[index] for members in packing.bins for index in members})
    style.headline(ax, str(packing.steps[step - 1]) if step else _finding(shown))


def _after(packing: Packing, step: int) -> Packing:
    if inputs.whole(step, "step") > len(packing.steps):
        raise InputError(f"This packing has {counted(len(packing.steps), 'step')}, not {step}.")
    so_far = ([index for index in members if index < step] for members in packing.bins)
    return replace(packing, bins=[members for members in so_far if members])


def _kinds(packing: Packing) -> list[str]:
    """Each item's class: as the algorithm saw it, or else as Theorem 4.14 would."""
    if packing.steps:
        return [step.group.kind for step in packing.steps]
    sources = [as_on_off(item) for item in packing.items]
    if not (0 < packing.p <= LARGEST_P and all(sources)):
        return [UNCLASSED] * len(sources)
    rules, unit = rules_for(packing.p), 1 / packing.capacity
    return [rules.group(x if unit == 1 else x.scaled(unit)).kind for x in sources if x]


def _frame(ax: Axes, capacity: float, slots: int, top: float) -> None:
    # The capacity sits at height 1 on this scale, and the tallest stack at no more than 2.2.
    squeeze = min(1, 1.2 / math.log(top))

    def height(load: Floats) -> Floats:
        return np.minimum(load / capacity, 1) + squeeze * np.log(np.maximum(load / capacity, 1))

    def load(height: Floats) -> Floats:
        return capacity * np.minimum(height, 1) * np.exp(np.maximum(height - 1, 0) / squeeze)

    ax.set_yscale("function", functions=(height, load))
    ax.set_ylim(0, float(load(height(np.array(top * capacity)) / LOADS_END)))
    middle = [style.round_up(math.sqrt(top) / 1.5)] if top >= 5 else []
    multiples = np.array([0, 0.5, 1, *middle, top])
    unit = 1 if 0.1 <= capacity <= 1000 else capacity  # Bits per second would not fit the margin.
    labels = [f"{load:.5g}" for load in multiples * capacity / unit]
    style.ticks(ax.yaxis, list(multiples * capacity), labels)
    ax.set_xlim(-0.55, slots - 0.45)
    most = max(2, int(ax.bbox.width / 42))
    numbers = MaxNLocator(most, steps=[1, 2, 5, 10], integer=True).tick_values(0, slots - 1 or 1)
    style.ticks(ax.xaxis, [number for number in numbers if 0 <= number < slots])
    line = ", line: capacity" if ax.bbox.width > 4 * ax.figure.dpi else ""
    ax.set_xlabel(f"bin (pale: peaks, dark: means{line})")
    ax.set_ylabel("load" if unit == 1 else "load / capacity", y=LOADS_END / 2)
    ax.axhline(capacity, color=INK, linewidth=1.6, zorder=4)


def _stacks(ax: Axes, packing: Packing, kinds: list[str], slots: int, newest: int | None) -> None:
    if not packing.bins:
        return
    order, counts = np.concatenate(packing.bins).astype(int), list(map(len, packing.bins))
    x, kind_of = np.repeat(np.arange(len(counts)), counts), np.array(kinds)[order]
    pixels_across = ax.bbox.width / slots
    columns = {"peak": (-0.44, 0.44), "mean": (0.1, 0.44) if pixels_across > 14 else (-0.44, 0.44)}
    for layer, (measure, (left, right)) in enumerate(columns.items()):
        amounts = np.array([getattr(packing.items[index], measure) for index in order])
        tops = np.cumsum(amounts)
        tops -= np.repeat(np.append(0, tops)[np.cumsum([0, *counts[:-1]])], counts)
        bottoms = tops - amounts
        ends = [ax.transData.transform(np.column_stack([x, y]))[:, 1] for y in (bottoms, tops)]
        pixels_up = ends[1] - ends[0]
        for kind in sorted(set(kinds)):
            colour, own = CLASS_COLOURS.get(kind, SKY), kind_of == kind
            face = (
                np.array(to_rgb(colour)) * 0.75 if layer else 0.55 + 0.45 * np.array(to_rgb(colour))
            )
            block = x[own] + left, x[own] + right, bottoms[own], tops[own]
            style.boxes(ax, *block, facecolor=face, zorder=1 + layer)
            roomy = own & (pixels_up > 11)
            if kind and not layer and pixels_across > 20:
                middles = bottoms[roomy] + 0.48 * amounts[roomy]
                ax.plot(x[roomy] - 0.17, middles, CLASS_MARKERS[kind], color=colour, markersize=5)
        if not layer and len(order) <= MOST_NAMED:
            for index, at, bottom, top, room in zip(order, x, bottoms, tops, pixels_up):
                name = packing.items[index].name
                if name and room > 12 and text_width(name, style.NOTE_SIZE) < pixels_across / 7:
                    style.note(ax, at - 0.33, (bottom + top) / 2, name, ha="center", va="center")
        # Lines part the items wherever they are tall enough to show between them.
        parted = (pixels_up > 3) & (bottoms > 1e-12 * tops)
        lines = x[parted] + left, x[parted] + right, bottoms[parted], bottoms[parted]
        style.segments(ax, *lines, color="white", linewidth=0.8, zorder=1.5 + layer)
        if not layer and newest is not None:
            at = order == newest
            outline = x[at] + left, x[at] + right, bottoms[at], tops[at]
            style.boxes(ax, *outline, fill=False, edgecolor=INK, linewidth=2.2, zorder=5)


def _overflows(ax: Axes, packing: Packing, slots: int) -> None:
    """A strip with p across it: four decades below, and everything up to 1 above."""
    p, place = packing.p, ax.get_xaxis_transform()
    found = np.array([bounds.high for bounds in packing.overflows])
    safe = np.array([bounds <= p for bounds in packing.overflows], bool)
    decades = np.log10(np.maximum(found, 1e-305)) - math.log10(max(p, 1e-305))
    floor = STRIP_START + 0.025
    below = P_AT + (P_AT - floor) * np.maximum(decades / DECADES_BELOW_P, -1)
    above = P_AT + (0.98 - P_AT) * decades / -math.log10(max(p, 1e-305))
    y = np.where(found == 0, floor, np.where(safe, below, above))
    far = safe & ((decades <= -DECADES_BELOW_P) | (found == 0))

    style.boxes(ax, 0, 1, STRIP_START, 1, facecolor=PALE, alpha=0.5, transform=ax.transAxes)
    ax.plot([0, 1], [P_AT, P_AT], "--", color=INK, linewidth=1.1, transform=ax.transAxes)
    size = min(9, max(3.5, 0.6 * ax.bbox.width / slots))
    labelled = ax.bbox.width / slots >= 105
    x = np.arange(len(found)) + (0.33 if labelled else 0)
    for own, marker, colour in (safe & ~far, "o", INK), (far, "v", GREY), (~safe, "X", RED):
        ax.plot(x[own], y[own], marker, color=colour, ms=size, transform=place, zorder=5)
    text: dict[str, Any] = {"offset": (-6, 0), "ha": "right", "va": "center"}
    for at, height, value, within in zip(x, y, found, safe) if labelled else ():
        colour = INK if within else RED
        style.note(ax, at, height, scientific(value), colour, backed=True, transform=place, **text)
    for height, words in (P_AT + 0.08, "overflow"), (P_AT, "p"), (floor, "≤ p/10⁴"):
        style.note(ax, 0, height, words, transform=ax.transAxes, **text)


def _key(ax: Axes, kinds: set[str]) -> None:
    along = 4.0
    for kind in (kind for kind in CLASS_COLOURS if kind in kinds):
        text, colour = f"{CLASS_GLYPHS[kind]} {kind}", style.darker(CLASS_COLOURS[kind])
        style.note(ax, 0, KEY_AT, text, colour, offset=(along, -4), transform=ax.transAxes)
        along += text_width(text, style.NOTE_SIZE) + 9


def _finding(packing: Packing) -> str:
    placed = sum(map(len, packing.bins))
    broken = sum(not found <= packing.p for found in packing.overflows)
    verdict = f"{broken:,} not within" if broken else "all within"
    count = f"{counted(placed, 'item')} in {counted(len(packing.bins), 'bin')}"
    return f"{count} ({packing.method}), {verdict} p = {scientific(packing.p)}"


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

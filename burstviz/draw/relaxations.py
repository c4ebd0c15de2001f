"""Pictures of what a larger bin or a stricter probability buys (Theorems 4.9 to 4.11)."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable

import numpy as np
from matplotlib.axes import Axes

from .. import inputs
from ..errors import InputError
from ..examples.section4 import copies_in_a_bin
from ..items import Item, OnOff, as_item, as_items, as_on_off
from ..packing.classes import check_relaxation, rules_for
from ..tables import counted
from ..tails.curve import copies_tail, tail_curve
from ..tails.overflow import overflow
from ..tolerance import exceeds
from . import style
from .style import BLUE, GREEN, GREY, INK, PALE, RED, SKY
from .words import raised, scientific

EPSILONS = [step / 100 for step in range(2, 50)]
FORMS = {"both": (BLUE, "-", "━"), "size": (SKY, "--", "╍"), "probability": (INK, ":", "┅")}


def exchange_rate(ax: Axes, items: Iterable[Item], p: float, eps: float) -> None:
    """The tail of a bin in powers of p, and how far it falls when the bin grows by ε."""
    items, p, eps = as_items(items), inputs.allowed_overflow(p), _checked(eps)
    widest, deepest = 1.75, 2.5

    def power(risk: float) -> float:
        return math.log(risk) / math.log(p) if risk else math.inf

    curve = tail_curve(items, widest, most_steps=1024)
    powers = np.log(np.maximum(curve.high, 1e-305)) / math.log(p)
    ax.plot(curve.x, np.minimum(powers, 2 * deepest), color=BLUE, drawstyle="steps-post", zorder=3)
    ax.plot([0, widest], [0, widest], "--", color=GREY, linewidth=1.5)
    style.key(ax, [("━ true tail", BLUE), ("╍ the rule of thumb, pˣ", GREY)], "lower left")

    before, after = (overflow(items, size).high for size in (1, 1 + eps))
    top, bottom = (min(power(risk), deepest) for risk in (before, after))
    ax.plot([1, 1 + eps, 1 + eps], [top, top, bottom], color=INK, linewidth=1.6, zorder=4)
    ax.plot([1, 1 + eps], [top, bottom], "o", color=INK, markersize=9, zorder=5, clip_on=False)
    style.note(ax, 1 + eps, top, f"size + {eps:g}", offset=(6, 4), backed=True)

    ax.set_xlim(0, widest)
    ax.set_ylim(deepest, -0.05)
    style.ticks(ax.yaxis, [0, 0.5, 1, 1.5, 2, 2.5], ["1", "p⁰·⁵", "p", "p¹·⁵", "p²", "p²·⁵"])
    ax.set_xlabel("size x of the bin")
    ax.set_ylabel("Pr[load > x]")
    effect = "buys nothing"
    if exceeds(before, after):
        exponent = raised(f"{power(after):.2f}")
        effect = f"cuts that to {scientific(after)}" + (f" = p{exponent}" if after else "")
    start = f"{counted(len(items), 'item')} overflow with probability {scientific(before)}."
    style.headline(ax, f"{start}\nA bin {eps:.0%} larger {effect}")


def trade_off(ax: Axes, item: OnOff, p: float, eps: float, copies: int = 2000) -> None:
    """The bins that each form of the algorithm uses for copies of one item, as ε varies."""
    eps, copies = _checked(eps), inputs.whole(copies, "copies", least=1)
    if copies > inputs.MOST_ITEMS:
        raise InputError(f"copies must be at most {inputs.MOST_ITEMS:,}, not {copies:,}.")

    if (source := as_on_off(as_item(item))) is None:
        raise InputError("Only on-off items have a class in Section 4; give an OnOff item.")
    item = source

    def bins(relax: str | None = None, eps: float | None = None) -> int:
        return math.ceil(copies / copies_in_a_bin(item, rules_for(p, relax, eps), copies))

    plain, fewest = bins(), _fewest_bins(item, p, copies)
    ax.plot([0, 0.5], [plain, plain], color=PALE, linewidth=8, solid_capstyle="butt")
    style.boxes(ax, 0, 0.5, 0.1, fewest, facecolor=GREEN, alpha=0.13)
    ax.plot([0, 0.5], [fewest, fewest], color=GREEN, linewidth=1.2)
    entries, here, counts = [], {}, [plain, fewest]
    for relax, (colour, dashes, glyph) in FORMS.items():
        curve, here[relax] = [bins(relax, x) for x in EPSILONS], bins(relax, eps)
        ax.plot(EPSILONS, curve, dashes, color=colour, drawstyle="steps-post")
        ax.plot(eps, here[relax], "o", color=colour, markersize=9, mec="white", zorder=5)
        entries.append((f"{glyph} {relax}: {here[relax]:,}", colour))
        counts += curve
    ax.axvline(eps, color=GREY, linewidth=1)
    entries += [(f"▬ no relaxation: {plain:,}", GREY), (f"■ optimum at size 1: {fewest:,}", GREEN)]
    style.key(ax, entries)

    ax.set_xlim(0, 0.71)  # The key has the space beyond 1/2.
    style.ticks(ax.xaxis, [0, 0.1, 0.2, 0.3, 0.4, 0.5])
    low = 10.0 ** math.floor(math.log10(0.9 * min(counts)))
    style.log_axis(ax, "y", max(low, 0.8), style.round_up(1.2 * max(counts)))
    ax.set_xlabel("ε", x=0.37)
    ax.set_ylabel(f"bins for {copies:,} copies")
    best = min(here, key=here.__getitem__)
    finding = f'relax="{best}" takes {counted(here[best], "bin")} in place of {plain:,}'
    if here[best] >= plain:
        kind = rules_for(p, "both", eps).group(item).kind
        finding = f"relaxing saves none of the {counted(plain, 'bin')} (the item is {kind})"
    style.headline(ax, f"At ε = {eps:g}, {finding}")


def _fewest_bins(item: OnOff, p: float, copies: int) -> int:
    """The optimum for equal items in bins of size 1."""
    fit = bisect_left(range(1, copies + 1), True, key=lambda n: exceeds(copies_tail(item, n, 1), p))
    return math.ceil(copies / fit)


def proved_size(ax: Axes, inner: Callable[[float], float], eps: float) -> None:
    """The bin that Theorem 4.11 promises, and the bin that its proof gives for ε′ = inner(ε)."""
    eps = _checked(eps)

    def proved(eps: float) -> float:
        used = inputs.not_negative(inner(eps), "ε′")
        if used >= 1:
            raise InputError(f"ε′ must be below 1, not {used:g}: items shrink by a factor 1 - ε′.")
        return (1 + used) / (1 - used)

    too_large = exceeds(proved(eps), 1 + eps)
    colour = RED if too_large else BLUE
    ax.plot([0, 0.5], [1, 1.5], color=PALE, linewidth=9)
    ax.plot([0, *EPSILONS], [1, *map(proved, EPSILONS)], color=colour)
    ax.plot(eps, proved(eps), "X" if too_large else "o", color=colour, markersize=12, mec="white")
    entries = [("━ proved: (1+ε′)/(1−ε′)", colour), ("▬ promised: 1 + ε", GREY)]
    style.key(ax, entries, "upper left")
    ax.set(xlim=(0, 0.5), ylim=(1, 1.8), xlabel="ε", ylabel="size of the bin")
    style.headline(ax, f"Promised a bin of {1 + eps:.3g}, proved one of {proved(eps):.4g}")


def _checked(eps: float) -> float:
    check_relaxation("both", eps)
    return float(eps)

"""Pictures of the on-line balancing at work: the doubling estimate, and one iteration's budgets."""

import math
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from .. import inputs
from ..balancing.geometric import power_below
from ..balancing.result import Balance, Step
from ..errors import InputError
from ..tables import counted
from ..tails.load import Floats
from . import style
from .style import BLUE, GREY, INK, ORANGE, PALE, RED
from .words import raised


def doubling(ax: Axes, balance: Balance, step: int | None = None) -> None:
    """The estimate as the first ``step`` items arrive, their rounded peaks, and each failure."""
    steps = _so_far(balance, step)
    estimates = np.log2([x.estimate or 1 for x in balance.steps])
    peaks = np.log2([power_below(item.peak) or math.nan for item in balance.items])
    failures = [(x.item, failure) for x in steps for failure in x.failures]
    low = min(estimates[0], np.nanmin(np.append(peaks, np.inf))) - 0.7
    high = max(estimates[-1], np.nanmax(np.append(peaks, -np.inf))) + 0.5

    n = len(steps)
    x, y = np.arange(n + 1) - 0.5, np.append(estimates[:n], estimates[n - 1])
    ax.fill_between(x, low, y, step="post", color=BLUE, alpha=0.1, linewidth=0)
    ax.plot(x, y, drawstyle="steps-post", color=INK, linewidth=2)
    exceptional = np.array([x.exceptional > 0 for x in steps])
    size = min(7, max(2, 0.8 * ax.bbox.width / len(peaks)))
    for own, marker, colour in (~exceptional, "o", BLUE), (exceptional, "^", ORANGE):
        ax.plot(np.flatnonzero(own), peaks[:n][own], marker, color=colour, markersize=size)
    ax.plot(n - 1, peaks[n - 1], "o", markersize=14, fillstyle="none", color=INK)
    for cause, marker in ("bandwidth", "s"), ("exceptional", "X"):
        places = [(i - 0.5, math.log2(f.estimate) + 0.5) for i, f in failures if f.cause == cause]
        ax.plot(*np.reshape(places, (-1, 2)).T, marker, color=RED, markersize=9, zorder=5)

    style.key(
        ax,
        [("━ estimate", INK), ("● normal", BLUE), ("▲ exceptional", ORANGE)],
        "upper left",
        row=True,
    )
    style.key(ax, [("fails:  ■ on β   ✖ on exceptional mean", RED)], "lower right")
    ax.set_xlim(-1, len(peaks))
    ax.set_ylim(low - 0.12 * (high - low), high + 0.14 * (high - low))
    ax.locator_params("x", integer=True, nbins=6)
    powers = range(math.ceil(low), math.floor(high) + 1, math.ceil((high - low) / 9))
    style.ticks(ax.yaxis, powers, [power_of_two(power) for power in powers])
    ax.set_xlabel("item")
    ax.set_ylabel("rounded size (log scale)")
    if now := steps[-1].failures:
        finding = str(now[-1]) if len(now) == 1 else f"{len(now)} failures. {now[-1]}"
    else:
        failed = counted(len(failures), "failed iteration")
        finding = f"After {counted(n, 'item')} and {failed}, the estimate is {steps[-1].estimate:g}"
    style.headline(ax, finding)


def iteration_budgets(ax: Axes, balance: Balance, step: int | None = None) -> None:
    """The two totals that can fail an iteration: each bin's β, and the exceptional mean.

    Behind them, in grey, are the same totals as the iteration before left them.
    """
    steps, m, C = _so_far(balance, step), len(balance.bins), balance.C or 1
    last = steps[-1]
    earlier = next((x.estimate for x in reversed(steps) if x.estimate != last.estimate), None)
    middles = np.append((np.arange(m) + 0.5) * 0.72 / m, 0.88)
    halves = np.append(np.full(m, min(0.3 / m, 0.1)), 0.06)

    def shares(estimate: float | None) -> Floats:
        totals = np.zeros(m + 1)
        for x in (x for x in steps if x.estimate == estimate):
            totals[x.bin], totals[m] = x.filled / C, x.all_exceptional
        return totals

    style.boxes(ax, middles - halves, middles + halves, 0, shares(earlier), facecolor=PALE)
    now, left, right = shares(last.estimate), middles - 0.7 * halves, middles + 0.7 * halves
    style.boxes(ax, left[:m], right[:m], 0, now[:m], facecolor=BLUE)
    style.boxes(ax, left[m], right[m], 0, now[m], facecolor=ORANGE)
    for at, added in (last.bin, last.weight / C), (m, last.exceptional):
        if added:
            newest = left[at], right[at], now[at] - added, now[at]
            style.boxes(ax, *newest, fill=False, edgecolor=INK, linewidth=2.2)
    ax.plot([0, 0.72, np.nan, 0.78, 0.98], [1] * 5, color=INK, linewidth=1.6)
    style.note(ax, 0.01, 1, f"C = {C:g}", offset=(0, 4))
    style.note(ax, 0.88, 1, "1", offset=(0, 4), ha="center")
    if earlier:
        style.note(ax, 0.72, 1, "grey: last iteration", GREY, offset=(0, 4), ha="right")
    ax.set_xlim(0, 1)
    ax.set_ylim(0, 1.12)
    numbers = range(0, m, int(style.round_up(max(1, m / 8))))
    style.ticks(ax.xaxis, [*middles[numbers], 0.88], [*map(str, numbers), "exceptional"])
    style.ticks(ax.yaxis, [0, 0.5, 1], ["0", "half", "limit"])
    ax.set_xlabel("each bin's β", x=0.36)
    ax.set_ylabel("total in this iteration")
    style.headline(ax, str(replace(last, failures=())))


def power_of_two(power: int) -> str:
    """A power of 2 as a tick's label.

    >>> power_of_two(3), power_of_two(-2), power_of_two(-30)
    ('8', '1/4', '2⁻³⁰')
    """
    if abs(power) > 10:
        return f"2{raised(power)}"
    return str(2**power) if power >= 0 else f"1/{2**-power}"


def _so_far(balance: Balance, step: int | None) -> list[Step]:
    if not balance.iterations:
        raise InputError('This picture needs at least one item, balanced by method="paper".')
    if step is not None and inputs.whole(step, "step", least=1) > len(balance.steps):
        raise InputError(f"This assignment has {counted(len(balance.steps), 'step')}, not {step}.")
    return balance.steps[: None if step is None else int(step)]

"""The proof of Theorem 5.4, step by step."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from ...classes import rules_for
from ...items import HighLow
from ...knapsack.guesses import LARGEST_GUESS, burst_of
from ...packing.first_fit import FirstFit
from ...support.tables import counted
from .. import style
from ..style import BLUE, INK, ORANGE, PALE, SKY

__all__ = ["walk"]


def walk(ax: Axes, optimum: Sequence[HighLow], p: float, step: int) -> None:
    """The four steps, on a safe set of items that have one burst and one q."""
    halves = FirstFit(budget=LARGEST_GUESS)
    places = [halves.place(call.lo) for call in optimum]
    parts = [[x for x, at in zip(optimum, places) if at == n] for n in range(len(halves.loads))]
    part, rules = parts[0], rules_for(p)
    floors, burst = np.array([x.lo for x in part]), part[0].hi - part[0].lo
    g = float(floors.sum())

    def copies_in_budget(guess: float) -> float:
        source = burst_of(part[0], guess)
        weight, budget = rules.weight_and_budget(source, rules.group(source))
        return budget / weight

    def row(widths: Sequence[float], y: float, face: str, start: float = 0) -> None:
        ends, look = start + np.cumsum(widths), {"edgecolor": "white", "linewidth": 1.5}
        style.boxes(ax, ends - widths, ends, y - 0.3, y + 0.3, facecolor=face, **look)

    k = rules.group(burst_of(part[0], g)).k or 1
    if step == 1:
        names = ["all floors", *(f"part {n + 1}" for n in range(len(parts)))]
        for y, held in enumerate([optimum, *parts]):
            row([x.lo for x in held], y, BLUE if held is part else SKY)
        line, label = LARGEST_GUESS, "share of the link"
        finding = f"{counted(len(optimum), 'call')}, in {counted(len(parts), 'part')}"
    elif step == 2:
        names, line, label = ["floors", "bursts"], 1, "share of the link"
        row(floors.tolist(), 0, BLUE)
        row([burst] * k, 1, ORANGE, start=g)
        finding = f"g = {g:.2f}, so it takes k = {k} bursts to overflow"
    elif step == 3:
        names, line, label = ["floors", "weights", "added"], 1, "share of the limit"
        weights = np.full(len(part), 1 / copies_in_budget(g))
        for y, (widths, face) in enumerate([(floors / g, BLUE), (weights, ORANGE)]):
            row(widths.tolist(), y, face)
        row((floors / g + weights).tolist(), 2, SKY)
        finding = f"Floor + weight totals {1 + weights.sum():.2f}, under c + 1"
    else:
        guesses, cut_off = np.linspace(0, LARGEST_GUESS, 501), 1 - (k - 1) * burst
        style.boxes(ax, g, cut_off, 0, 100, facecolor=PALE)
        ax.plot(guesses, list(map(copies_in_budget, guesses)), color=ORANGE)
        ax.plot([g, cut_off], [copies_in_budget(g)] * 2, "o", color=INK, ms=7)
        ax.set(xlim=(0, LARGEST_GUESS), xlabel="guess g", ylabel="bursts in a budget")
        ax.set_ylim(0, 1.15 * copies_in_budget(0))
        style.headline(ax, f"From {g:.2f} to the cut-off at {cut_off:.2f}, the budget stays")
        return
    ax.axvline(line, color=INK, linewidth=1.5)
    style.ticks(ax.yaxis, range(len(names)), names)
    ax.set(xlim=(0, 1.3), ylim=(2.6, -0.6), xlabel=label)
    style.headline(ax, finding)

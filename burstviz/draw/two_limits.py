"""Pictures of the two-dimensional knapsack (Lemma 5.3)."""

import numpy as np
from matplotlib.axes import Axes

from ..errors import InputError
from ..knapsack import TwoDimensional
from ..tables import counted
from . import style
from .style import BLUE, GREY, INK, ORANGE, PALE, SKY
from .words import scientific


def two_dimensional_items(ax: Axes, result: TwoDimensional, *, upto: float | None = None) -> None:
    """Every item at its size and weight, with area for value and the chosen filled in.

    Both axes run ``upto`` a little past the limits by default.
    """
    values = np.array(result.values)
    areas = 20 + 330 * values / (values.max(initial=0) or 1)
    faces = np.where(np.isin(np.arange(len(values)), result.chosen), BLUE, "none").tolist()
    halves = result.size_limit / 2, result.weight_limit / 2
    style.boxes(ax, 0, halves[0], 0, halves[1], facecolor=PALE, zorder=0)
    ax.scatter(
        result.sizes, result.weights, areas, facecolors=faces, edgecolors=BLUE, clip_on=False
    )
    style.key(ax, [("grey: light items; area: value", GREY)])
    _frame(ax, result, upto)
    light = sum(s <= halves[0] and w <= halves[1] for s, w in zip(result.sizes, result.weights))
    kinds = f"{light:,} light and {len(values) - light:,} heavy items"
    style.headline(ax, f"{kinds}; {len(result.chosen):,} taken (filled)")


def two_dimensional_knapsack(
    ax: Axes,
    result: TwoDimensional,
    rival: TwoDimensional | None = None,
    *,
    upto: float | None = None,
) -> None:
    """The chosen items head to tail, as steps of (size, weight) that must end inside the limits.

    A ``rival``, such as the optimum, is drawn dashed.
    """
    size, weight = result.size_limit, result.weight_limit
    style.boxes(ax, 0, size, 0, weight, facecolor=SKY, alpha=0.15)
    ax.plot([0, size, size], [weight, weight, 0], color=INK, linewidth=2)
    ax.plot([0, size], [weight, 0], ":", color=INK, linewidth=1.5)
    entries = [(f"━ {result.method}", BLUE), ("┅ where greedy stops", INK)]
    finding = f"{result.method.capitalize()}: {counted(len(result.chosen), 'item')}"
    finding += f" worth {scientific(result.value, 3)}"
    if rival is not None:
        ax.plot(*_path(rival), "--s", color=GREY, linewidth=1.5, markersize=5)
        entries.insert(1, (f"╍ {rival.method}", GREY))
        if rival.value:
            finding += f", {result.value / rival.value:.0%} of the {rival.method} value"
    ax.plot(*_path(result), "-o", color=BLUE, linewidth=3, markersize=8, clip_on=False)
    style.key(ax, entries, "upper left", row=True)
    _frame(ax, result, upto, "total ")
    style.headline(ax, finding)


def rounded_values(ax: Axes, result: TwoDimensional) -> None:
    """Each item's value, and the part of it that the dynamic programme rounds away."""
    if result.unit is None or result.delta is None:
        raise InputError(f'Only method="dynamic" rounds values, and this is "{result.method}".')
    values, unit = np.array(result.values), result.unit
    x, kept = np.arange(len(values)), values // unit * unit
    taken, top = np.isin(x, result.chosen), 1.2 * (values.max(initial=0) or 1)
    style.boxes(ax, x[taken] - 0.4, x[taken] + 0.4, 0, kept[taken], facecolor=BLUE)
    style.boxes(ax, x[~taken] - 0.4, x[~taken] + 0.4, 0, kept[~taken], facecolor=PALE)
    style.boxes(ax, x - 0.4, x + 0.4, kept, values, facecolor=ORANGE)
    if unit > top / 50:
        ax.hlines(np.arange(unit, top, unit), -1, len(values), color="white", linewidth=1)
    style.key(ax, [("■ taken", BLUE), ("■ rounded away (tops)", ORANGE)], "upper left", row=True)

    ax.set_xlim(-0.6, max(len(values), 1) - 0.4)
    ax.set_ylim(0, top)
    ax.locator_params("x", integer=True)
    ax.set_xlabel("item")
    ax.set_ylabel("value")
    promise = f"δ = {result.delta:g} promises {1 / (1 + result.delta):.0%} of the optimum"
    style.headline(ax, f"{promise}, with a unit of {scientific(unit)}")


def _path(result: TwoDimensional) -> list[list[float]]:
    steps = [(0.0, 0.0), *((result.sizes[i], result.weights[i]) for i in result.chosen)]
    totals: list[list[float]] = np.cumsum(steps, axis=0).T.tolist()
    return totals


def _frame(ax: Axes, result: TwoDimensional, upto: float | None, prefix: str = "") -> None:
    sizes, weights = ([], []) if prefix else (result.sizes, result.weights)
    ax.set_xlim(0, 1.05 * (max([upto or result.size_limit, *sizes]) or 1))
    ax.set_ylim(0, 1.17 * (max([upto or result.weight_limit, *weights]) or 1))
    ax.set_xlabel(f"{prefix}size")
    ax.set_ylabel(f"{prefix}weight")

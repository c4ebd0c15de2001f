"""The overflow probability of a set of items, by the cheapest route that answers it."""

import math
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from ..items import Item, as_items
from ..support import inputs
from ..support.bounds import Bounds
from ..support.tolerance import most_allowed
from . import sparse
from .grid import Rounding, common_unit, in_steps, tail_table
from .load import Load

TIGHT = 1.05  # A bracket is refined until high / low is at most this.
SMALL_GRID = 20_000  # Up to this many steps, an exact table is the cheapest route.
FIRST_BRACKET, MOST_STEPS = 2**12, 2**22
MOST_EXACT_WORK = 5e8  # Steps times bursts, for one table.
MOST_BRACKET_WORK = 2e9
UNDERFLOW = 1e-305  # Below this a float runs out of digits, and the answer is "less than this".


def overflow(items: Iterable[Item], capacity: float = 1.0) -> Bounds:
    """Bounds on the probability that independent items total more than ``capacity``.

    The answer is exact, to nine digits, for sizes on a common grid (decimals, simple fractions),
    for up to 30 on-off items, and for few distinct sizes. Otherwise it is a true bracket from
    rounding the sizes down and up, refined until high / low is at most 1.05 or a limit on the
    work is met. A table costs O(steps) for each item.

    >>> from burstviz import OnOff
    >>> overflow([OnOff(q=0.1, s=1)] * 35, capacity=10)
    0.000424297595
    """
    return _refine(as_items(items), inputs.positive(capacity, "capacity"), _tight)


def overflow_against(items: Iterable[Item], p: float, capacity: float = 1.0) -> Bounds:
    """Like ``overflow``, for checked input, and refined further while the bracket straddles p."""
    return _refine(items, capacity, lambda found: _tight(found) and (found <= p or found > p))


def fits(items: Iterable[Item], p: float, capacity: float = 1.0) -> bool:
    """Whether checked items provably overflow with probability at most p."""
    return _refine(items, capacity, lambda found: found <= p or found > p, hurry=True) <= p


def _tight(found: Bounds) -> bool:
    return found.high <= max(TIGHT * found.low, UNDERFLOW)


def _refine(
    items: Iterable[Item], capacity: float, enough: Callable[[Bounds], bool], hurry: bool = False
) -> Bounds:
    load, limit = Load(items), most_allowed(capacity)
    if load.peak <= limit:
        return Bounds(0, 0)
    if load.floor > limit:
        return Bounds(1, 1)
    low, high = 0.0, 1.0
    for new_low, new_high in _estimates(load, limit - load.floor, hurry):
        low, high = max(low, new_low), min(high, new_high)
        if high < UNDERFLOW:
            return Bounds(0, UNDERFLOW)
        if low >= high * (1 - 1e-12):
            return Bounds(high, high)
        if enough(Bounds(low, high)):
            break
    return Bounds(low, high)


def _estimates(load: Load, room: float, hurry: bool) -> Iterator[tuple[float, float]]:
    """Ever costlier brackets on Pr[the parts total more than ``room``].

    In a ``hurry`` a coarse bracket may be all that is needed, so it goes before costly exactness.
    """
    if len(load.parts) == 1:
        bursts, chances = map(np.asarray, (load.parts[0].bursts, load.parts[0].probabilities))
        yield _exactly(chances[bursts > room].sum())
    bursts = load.bursts
    affordable = max(SMALL_GRID, min(MOST_STEPS, int(MOST_EXACT_WORK / len(bursts))))
    unit = common_unit(bursts, room, affordable)
    if unit and room <= SMALL_GRID * unit:
        yield _exactly(_on_grid(load, room, unit, np.rint))
    if hurry:
        yield _bracket(load, room, FIRST_BRACKET)
    if (tail := sparse.exact_tail(load.parts, room)) is not None:
        yield _exactly(tail)
    if unit:
        yield _exactly(_on_grid(load, room, unit, np.rint))
    if not hurry:
        yield _bracket(load, room, FIRST_BRACKET)
    yield from _large_apart_from_tiny(load, room)
    for steps in _finer_grids(load):
        yield _bracket(load, room, steps)
    if len(bursts) <= 1_000:
        yield (
            sparse.merged_tail(load.parts, room, "low"),
            sparse.merged_tail(load.parts, room, "high"),
        )


def _exactly(tail: float) -> tuple[float, float]:
    return tail, tail


def _bracket(load: Load, room: float, steps: int) -> tuple[float, float]:
    unit = room / steps
    return _on_grid(load, room, unit, np.floor), _on_grid(load, room, unit, np.ceil)


def _large_apart_from_tiny(load: Load, room: float) -> Iterator[tuple[float, float]]:
    """List the sums of the largest parts, so that the tiny rest can have a grid of their own."""
    parts = sorted(load.parts, key=lambda part: -part.bursts[-1])
    if math.fsum(part.bursts[-1] for part in parts[len(parts) // 2 :]) > room / 16:
        return
    (sums, chances), taken = sparse.leading_sums(parts, room)
    tiny = Load.of_parts(parts[taken:])
    for last in _finer_grids(tiny) if 0 < tiny.peak <= room / 16 else ():
        unit, ends = tiny.peak / last, []
        left = np.clip(np.floor((room - sums) / unit), -1, last).astype(int)  # What each leaves.
        for rounding in np.floor, np.ceil:
            table = tail_table(tiny, in_steps(tiny.bursts, unit, last, rounding), last)
            ends.append(float(chances @ np.append(table[:-1], [0, 1])[left]))
        yield ends[0], ends[1]


def _finer_grids(load: Load) -> Iterator[int]:
    steps = FIRST_BRACKET
    while (steps := 4 * steps) <= min(MOST_STEPS, MOST_BRACKET_WORK / len(load.bursts)):
        yield steps


def _on_grid(load: Load, room: float, unit: float, rounding: Rounding) -> float:
    last = math.floor(room / unit)
    steps = in_steps(load.bursts, unit, last, rounding)
    steps[load.bursts > room] = last + 1
    return float(tail_table(load, steps, last, first=last)[0])

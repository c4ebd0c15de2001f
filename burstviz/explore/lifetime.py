"""Letting go of what a cell made when it runs again, since a widget outlives its output."""

from collections.abc import Callable, Collection
from typing import Any

import ipywidgets
from IPython.core.getipython import get_ipython

_made: dict[str, tuple[str, list[Callable[[], None]]]] = {}  # For each cell: its run, its closers.


def close_on_next_run(close: Callable[[], None]) -> None:
    """Call ``close`` when the cell that is running now has another run that gets this far."""
    request = getattr(get_ipython(), "parent_header", None) or {}
    cell = request.get("metadata", {}).get("cellId") or request.get("content", {}).get("code")
    if not cell:
        return
    run = request["header"]["msg_id"]
    last_run, closers = _made.get(cell, (run, []))
    while last_run != run and closers:
        closers.pop()()
    _made[cell] = run, [*closers, close]


def close_widgets(widget: Any, spare: Collection[Any]) -> None:
    """Close a widget, those inside it, and their layouts and styles, but none of ``spare``."""
    if isinstance(widget, ipywidgets.Widget) and widget not in spare:
        looks = [getattr(widget, name, None) for name in ("layout", "style")]
        widget.close()
        for part in [*getattr(widget, "children", ()), *looks]:
            close_widgets(part, spare)

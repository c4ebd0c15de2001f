"""What the results of all four problems share: each shows itself, and can be drawn."""

import reprlib
from abc import ABC, abstractmethod
from typing import TYPE_CHECKING

from .errors import InputError
from .tables import Table

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_ROWS = 8  # A result's own table stays short; its attributes hold everything.


class Result(ABC):
    """The answer of an algorithm. It is plain data: matplotlib loads only if you ask for a plot."""

    @abstractmethod
    def _table(self) -> Table:
        """The summary that a notebook or a terminal shows."""

    @abstractmethod
    def _draw(self, ax: "Axes") -> None:
        """Call this result's function in ``burstviz.draw``."""

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the result on ``ax``, or on a new pyplot figure, and return the axes."""
        from matplotlib.axes import Axes

        from .draw.style import new_axes

        ax = new_axes() if ax is None else ax
        if not isinstance(ax, Axes):
            raise InputError(
                f"ax must be one matplotlib Axes, not {reprlib.repr(ax)}; "
                "get one from figure.subplots(), or leave ax out."
            )
        self._draw(ax)
        return ax

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()

"""What the results of all four problems share: each shows itself, and can be drawn."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING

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
        from .draw.style import new_axes

        ax = new_axes() if ax is None else ax
        self._draw(ax)
        return ax

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()

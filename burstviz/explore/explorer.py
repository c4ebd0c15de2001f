"""The one slider mechanism: a function that draws, and the controls for its parameters."""

import inspect
from collections.abc import Callable, Sequence
from types import FunctionType
from typing import Any

import ipywidgets

from ..draw.style import HEIGHT
from ..errors import InputError
from .canvas import Canvas
from .controls import Control, Knob
from .lifetime import close_on_next_run, close_widgets
from .view import Picture, View

Painter = Callable[..., object]


class Explorer:
    """A live picture. ``explore`` makes one and shows it."""

    def __init__(
        self,
        painter: Painter,
        controls: dict[str, Any],
        widths: Sequence[float] | None,
        height: int,
    ) -> None:
        panels = _count_panels(painter, controls)
        if widths is not None and len(widths) != panels:
            raise InputError(f"widths has {len(widths)} entries, but there are {panels} panels.")
        self._painter = _with_own_globals(painter)
        self._canvas = Canvas(widths or [1] * panels, height)
        self._knobs = {name: _build(name, control) for name, control in controls.items()}
        self._borrowed = [x for x in controls.values() if not isinstance(x, Control)]
        self._view = View([knob.view for knob in self._knobs.values()], self._paint())
        for knob in self._knobs.values():
            for part in knob.parts:
                part.observe(self._update, "value")
        close_on_next_run(self._close)

    @property
    def settings(self) -> dict[str, Any]:
        """The value of each control, now."""
        return {name: knob.read() for name, knob in self._knobs.items()}

    @property
    def png(self) -> bytes:
        """The picture as it is now, for a slide or a handout."""
        return self._picture.png

    @property
    def _picture(self) -> Picture:
        return self._view.picture

    def _ipython_display_(self) -> None:
        self._view.display()

    def _paint(self) -> Picture:
        try:
            png = self._canvas.paint(lambda *axes: self._painter(*axes, **self.settings))
        except InputError as error:
            return self._message(str(error))
        return self._framed(png, " | ".join(self._canvas.findings) or "A picture")

    def _message(self, words: str) -> Picture:
        return self._framed(self._canvas.say(words), words)

    def _framed(self, png: bytes, words: str) -> Picture:
        return Picture(png, self._canvas.sharp, (self._canvas.width, self._canvas.height), words)

    def _update(self, _change: object) -> None:
        try:
            self._view.show(self._paint())
        except Exception as error:  # Jupyter hides a callback's traceback, so say it here too.
            self._view.show(self._message(f"The cell's code raised {error!r}"))
            raise

    def _close(self) -> None:
        """Give up the widgets, and the copy of the notebook's variables."""
        close_widgets(self._view.panel, spare=self._borrowed)
        for knob in self._knobs.values():
            for part in knob.parts:
                part.unobserve(self._update, "value")
            for widget in knob.unseen:
                widget.close()
        del self._painter


def explore(
    *, widths: Sequence[float] | None = None, height: int = HEIGHT, **controls: Any
) -> Callable[[Painter], Explorer]:
    """Turn a function that draws into a live picture, and show it.

    Each keyword names a parameter of the function and gives its control, from ``controls`` or
    any ipywidget with a value. The parameters before those each receive the Axes of one panel;
    ``widths`` are the panels' relative widths, and ``height`` is in pixels. If the function raises
    ``InputError``, its message takes the place of the picture. ::

        @explore(n=controls.count(35), p=controls.p(1e-3))
        def link(ax, n, p):
            draw.tail(ax, [OnOff(q=0.1, s=0.1)] * n, p)
    """

    def show(painter: Painter) -> Explorer:
        explorer = Explorer(painter, controls, widths, height)
        explorer._ipython_display_()
        return explorer

    return show


def _build(name: str, control: Any) -> Knob:
    if isinstance(control, Control):
        return control.build(name)
    if isinstance(control, ipywidgets.ValueWidget):
        return Knob.of(control)
    raise InputError(f"{name} must be a control such as controls.count(10), not {control!r}.")


def _count_panels(painter: Painter, controls: dict[str, Any]) -> int:
    parameters = inspect.signature(painter).parameters
    if unknown := [name for name in controls if name not in parameters]:
        raise InputError(f"There is a control for {unknown[0]}, but no parameter of that name.")
    free = [n for n, x in parameters.items() if n not in controls and x.default is x.empty]
    if not free:
        raise InputError("The function needs a first parameter, such as ax, for the axes.")
    if late := [name for name in free if name not in list(parameters)[: len(free)]]:
        raise InputError(f"The parameter {late[0]} has no control; axes come before all others.")
    return len(free)


def _with_own_globals(painter: Painter) -> Painter:
    """The same function with its own copy of the notebook's variables as they are now.

    A later cell can then reuse a name such as ``items`` without changing this picture.
    """
    if not isinstance(painter, FunctionType):
        return painter
    code = painter.__code__
    names = {name: x for name, x in painter.__globals__.items() if not isinstance(x, Explorer)}
    copy = FunctionType(code, names, painter.__name__, painter.__defaults__, painter.__closure__)
    copy.__kwdefaults__ = painter.__kwdefaults__
    return copy

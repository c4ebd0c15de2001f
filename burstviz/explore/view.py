"""How an explorer appears in a notebook: live while its kernel runs, and saved when it does not.

It has three outputs: a widget with the controls and the picture, a style, and the same picture as
an ordinary output. The widget survives a reload of the page. The ordinary output survives the
kernel, and is what GitHub and an export show. The style lets one of the two be seen at a time.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from html import escape
from pathlib import Path
from typing import Any
from uuid import uuid4

import anywidget
import ipywidgets
import traitlets
from IPython.display import DisplayHandle, display

from .controls import wrapped

HINT = "A saved picture. To move it, choose Run ▸ Run All Cells."
_OUTPUT = ".jp-OutputArea-child"
_LIVE = f"{_OUTPUT}:has(.bv-live:not(.jupyter-widgets-disconnected))"
_WIDGET = "> [data-mime-type*=widget-view], > .jupyter-widgets, .bv-live"
_DEAD = f"{_OUTPUT}:has({_WIDGET}):not({_LIVE})"
STYLE = (
    f"{_LIVE} + *, {_LIVE} + * + *, {_DEAD}:has(+ * .bv-saved) {{display: none !important}} "
    f"{_DEAD} + * .bv-saved p {{display: block !important}} "
    ".bv-live {font-size: var(--jp-widgets-font-size)} "
    ".bv-live .widget-readout {text-align: left} "
    ".bv-picture {align-self: start; max-width: 100%; height: auto} "
    "[data-jp-deck-mode] .jp-LabShell {background: var(--jp-layout-color0)} "
    ".jp-Deck-Remote {zoom: 0.6}"
)


class Picture:
    """What an explorer shows at one setting: a quick PNG, a sharp one on demand, and its words."""

    def __init__(
        self, png: bytes, sharpen: Callable[[], bytes], size: tuple[int, int], words: str
    ) -> None:
        self.png, self._sharpen, self.size, self.words = png, sharpen, size, words

    @cached_property
    def sharp(self) -> bytes:
        return self._sharpen()

    def _repr_png_(self) -> tuple[bytes, dict[str, Any]]:
        width, height = self.size  # A stated size keeps the page still while the image loads.
        return self.sharp, {"width": width, "height": height, "alt": self.words}

    def __repr__(self) -> str:
        return self.words  # The titles hold the live numbers, so nbval checks those.


class _Caption:
    """The style, the hint for a dead widget, and the words that JupyterLab leaves off an image."""

    def __init__(self, words: str) -> None:
        self._words = words

    def _repr_html_(self) -> str:
        return (
            f'<div class="bv-saved"><style>{STYLE}</style>'
            f'<p hidden style="display: none"><i>{HINT}</i></p>'
            f'<span role="img" aria-label="{escape(self._words)}"></span></div>'
        )

    def __repr__(self) -> str:
        return ""


class _Companion(anywidget.AnyWidget):
    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    finding = traitlets.Unicode().tag(sync=True)


class _Panel(ipywidgets.VBox):  # type: ignore[misc]
    def __repr__(self) -> str:
        return HINT


class View:
    """The outputs of one explorer. A still, which has no controls, has no widget."""

    def __init__(self, controls: Sequence[Any], picture: Picture) -> None:
        self.picture = self._saved = picture
        self._caption, self._copy = DisplayHandle(uuid4().hex), DisplayHandle(uuid4().hex)  # type: ignore[no-untyped-call]
        self._alone = False  # Outside Jupyter's own pages, the style cannot hide the saved copy.
        self.panel = None
        if controls:
            width, height = picture.size
            self._image = ipywidgets.Image(value=picture.png, width=width, height=height)
            self._companion = _Companion(finding=picture.words)
            self._companion.on_msg(self._at_rest)
            self.panel = _Panel([wrapped(controls), self._image, self._companion])
            self.panel.add_class("bv-live")
            self._image.add_class("bv-picture")

    def display(self) -> None:
        if self.panel:
            display(self.panel)  # type: ignore[no-untyped-call]
        self._caption.display(_Caption(self.picture.words))  # type: ignore[no-untyped-call]
        self._copy.display(self.picture)  # type: ignore[no-untyped-call]

    def show(self, picture: Picture) -> None:
        """Put up a new picture quickly. The rest waits until the controls stop moving."""
        self.picture, self._image.value = picture, picture.png
        if self._alone:
            self._save()

    def _at_rest(self, _widget: object, message: dict[str, bool], _buffers: object) -> None:
        self._companion.finding = self.picture.words
        if message["alone"]:
            self._alone, self._image.layout.display = True, "none"
        if message["sharpen"]:
            self._image.value = self.picture.sharp
        self._save()

    def _save(self) -> None:
        if self._saved is not self.picture:
            self._saved = self.picture
            self._caption.update(_Caption(self.picture.words))  # type: ignore[no-untyped-call]
            self._copy.update(self.picture)  # type: ignore[no-untyped-call]

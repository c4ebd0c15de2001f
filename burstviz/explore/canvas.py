"""One figure that is painted again and again, quickly.

Most of the time that matplotlib spends on a picture goes into axes, ticks and their labels. So
the canvas keeps each panel's frame as pixels, redraws it only when limits, scales or labels
change, and draws just the data on top. The function that paints is ordinary matplotlib code.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from itertools import pairwise
from threading import RLock
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.scale import LinearScale
from matplotlib.transforms import Bbox
from PIL import Image

from ..draw.style import DPI, HEIGHT, INK, STYLE, TITLE_SIZE, WIDTH, headline, panel_boxes
from ..draw.words import plain, wrap
from .lettering import WordRenderer
from .png import encode

FRAMES_KEPT = 4  # For each panel, so that going back and forth between two scales is quick too.
_PAINTING = RLock()  # Widget callbacks may run beside a cell, and matplotlib's style is global.


class _Agg(FigureCanvasAgg):
    """A figure's canvas that draws with one ``WordRenderer``."""

    def get_renderer(self) -> Any:
        if not hasattr(self, "renderer"):
            self.renderer = WordRenderer(*self.get_width_height(), DPI)  # type: ignore[no-untyped-call]
        return self.renderer


class Canvas:
    """Panels side by side, with the relative ``widths`` given, on an image of a fixed size."""

    def __init__(self, widths: Sequence[float] = (1,), height: int = HEIGHT) -> None:
        self.widths, self.width, self.height = widths, WIDTH, height
        self.axes: list[Axes] = []
        edges = np.rint(np.cumsum([0, *widths]) / sum(widths) * WIDTH)
        self._cells = [Bbox([[left, 0], [right, height]]) for left, right in pairwise(edges)]
        self._frames: list[dict[Hashable, Any]] = [{} for _ in widths]

    @property
    def findings(self) -> list[str]:
        """The panels' titles."""
        titles = filter(None, (ax.get_title("left") for ax in self.axes))
        return [title.replace("\n", " ").replace("\\$", "$") for title in titles]

    def paint(self, painter: Callable[..., object]) -> bytes:
        """Call ``painter`` with blank axes, one for each panel, and return the result as a PNG."""
        with _PAINTING, _styled():
            self._wipe()
            painter(*self.axes)
            for ax in self.axes:
                if title := ax.get_title():
                    ax.set_title("")
                    headline(ax, title)
            if self._is_simple():
                self._draw_over_frames()
            else:
                self._agg.draw()  # type: ignore[no-untyped-call]
            return encode(np.asarray(self._agg.get_renderer().buffer_rgba()))

    def sharp(self) -> bytes:
        """The picture last painted, with twice as many pixels each way and at most 256 colours."""
        figure, file = self.figure, BytesIO()
        with _PAINTING, _styled():
            agg = FigureCanvasAgg(figure)
            figure.set_dpi(2 * DPI)
            try:
                agg.draw()  # type: ignore[no-untyped-call]
            finally:
                figure.set_dpi(DPI)
                figure.set_canvas(self._agg)
        image = Image.fromarray(np.asarray(agg.buffer_rgba())).convert("RGB")  # type: ignore[no-untyped-call]
        image.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(file, "PNG")
        return file.getvalue()

    def say(self, message: str) -> bytes:
        """A picture of the same size that holds only a message."""

        def write(*axes: Axes) -> None:
            for ax in axes:
                ax.set_axis_off()
            text = plain("\n".join(wrap(message, 0.8 * WIDTH * 72 / DPI, TITLE_SIZE)))
            self.figure.text(0.5, 0.5, text, size=TITLE_SIZE, color=INK, ha="center", va="center")

        return self.paint(write)

    def _is_simple(self) -> bool:
        """Whether the painter kept to what ``_blank`` can undo. If not, all is drawn afresh."""
        figure = self.figure
        return (
            figure.axes == self.axes
            and not (figure.texts or figure.legends or figure.artists)
            and not any(ax.child_axes for ax in self.axes)
            and not any(axis.have_units() for ax in self.axes for axis in (ax.xaxis, ax.yaxis))
        )

    def _wipe(self) -> None:
        if self.axes and self._is_simple():
            for ax, box in zip(self.axes, panel_boxes(self.widths, self.height)):
                _blank(ax)
                ax.set_position(box)
        else:
            self.figure = Figure((WIDTH / DPI, self.height / DPI), DPI)
            self._agg = _Agg(self.figure)
            self.axes = [self.figure.add_axes(box) for box in panel_boxes(self.widths, self.height)]

    def _draw_over_frames(self) -> None:
        renderer = self._agg.get_renderer()
        pixels = np.asarray(renderer.buffer_rgba())
        for ax, cell, frames in zip(self.axes, self._cells, self._frames):
            ax.apply_aspect()
            look, area = _look(ax), pixels[:, int(cell.x0) : int(cell.x1)]
            frame = frames.pop(look, None)
            if frame is None:
                before = pixels.copy()  # A label that strays into the next panel must not stay.
                area[:] = 255
                for part in [ax.patch, ax.xaxis, ax.yaxis, *ax.spines.values()] * ax.axison:
                    part.draw(renderer)
                frame, pixels[:] = area.copy(), before
            area[:] = frames[look] = frame  # Last in the dictionary: the most recently used.
            if len(frames) > FRAMES_KEPT:
                del frames[next(iter(frames))]
        for ax in self.axes:
            frame_parts = {ax.patch, ax.xaxis, ax.yaxis, *ax.spines.values()}
            data = [artist for artist in ax.get_children() if artist not in frame_parts]
            for artist in sorted(data, key=lambda artist: artist.get_zorder()):
                artist.draw(renderer)


@contextmanager
def _styled() -> Iterator[None]:
    """Like ``rc_context(STYLE)``, without copying the hundreds of settings that it leaves alone."""
    before = {name: rcParams[name] for name in STYLE}
    rcParams.update(STYLE)
    try:
        yield
    finally:
        rcParams.update(before)


def _blank(ax: Axes) -> None:
    """What ``ax.clear()`` does, as far as pictures need it, without rebuilding the ticks."""
    for kind in ax.lines, ax.collections, ax.patches, ax.texts, ax.images, ax.artists, ax.tables:
        for artist in list(kind):
            artist.remove()
    if legend := ax.get_legend():
        legend.remove()
    ax.containers.clear()
    ax.set_title("", loc="left")
    ax.set_prop_cycle(None)
    ax.set_aspect("auto")
    ax.set_axis_on()
    ax.set_autoscale_on(False)
    for axis, set_scale in (ax.xaxis, ax.set_xscale), (ax.yaxis, ax.set_yscale):
        if axis.get_scale() == "linear":
            LinearScale(axis).set_default_locators_and_formatters(axis)
        else:
            set_scale("linear")
        axis.isDefault_majloc = axis.isDefault_majfmt = True  # Dates and words may replace them.
    ax.set_xlim(0, 1, auto=True)
    ax.set_ylim(0, 1, auto=True)
    ax.relim()
    ax.xaxis.label.set_text("")
    ax.yaxis.label.set_text("")


def _look(ax: Axes) -> Hashable:
    """Everything that decides how a panel's frame looks."""
    look: list[object] = [ax.get_xlim(), ax.get_ylim(), ax.bbox.bounds, ax.get_facecolor()]
    look += [spine.get_visible() for spine in ax.spines.values()]
    for axis in [ax.xaxis, ax.yaxis] * ax.axison:
        places = axis.get_majorticklocs()
        look += [axis.get_scale(), axis.get_label_text(), axis.get_visible()]
        look += [*axis.get_transform().transform(places), *axis.get_minorticklocs()]
        look += axis.get_major_formatter().format_ticks(list(places))
    return tuple(look)

"""A button for giving a notebook a file from the reader's own computer."""

from functools import cache
from typing import Any

import ipywidgets

from ..support.tables import as_html, counted

WAITING = "No file yet. For one above 10 MB, give its path instead."


class Upload(ipywidgets.Box):  # type: ignore[misc]
    """The button, a way to forget the file, and a line that says which file is held."""

    def __init__(self, label: str) -> None:
        self._label = label
        self._status = ipywidgets.HTML()
        self._forget = ipywidgets.Button(description="Forget it", layout={"width": "auto"})
        self._forget.on_click(self._start_afresh)
        super().__init__(layout={"flex_flow": "row wrap"})
        self._start_afresh()

    @property
    def value(self) -> tuple[Any, ...]:
        """The uploaded files, as ``read_trace`` and ``read_items`` take them."""
        files = self._picker.value
        if isinstance(files, dict):  # ipywidgets 7, which Colab has.
            return tuple({"name": name, **file} for name, file in files.items())
        return tuple(files)

    def __repr__(self) -> str:
        return "Run this cell to get an upload button."

    def _start_afresh(self, _button: object = None) -> None:
        self._picker = ipywidgets.FileUpload(
            description=self._label, multiple=True, layout={"width": "auto"}
        )
        self._picker.observe(self._report, "value")
        self.children = [self._picker, self._forget, self._status]
        self._report()

    def _report(self, _change: object = None) -> None:
        files = self.value
        self._forget.disabled = not files
        if files:
            held = as_html(files[0]["name"]) if len(files) == 1 else counted(len(files), "file")
            self._status.value = f"Got <b>{held}</b>. Now choose Run ▸ Run All Cells."
        else:
            self._status.value = WAITING


@cache
def upload_button(label: str = "Upload") -> Upload:
    """A control for the readers in ``burstviz.reading``. Its ``value`` is empty until it is used.

    The same label always gives the same control, so running all cells again keeps the file.
    """
    return Upload(label)

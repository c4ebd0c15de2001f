"""Run the lessons and save their outputs: ``python run.py refresh [LESSON ...]``."""

import base64
import io
import os
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from PIL import Image

from . import lessons

WIDGET = "application/vnd.jupyter.widget-view+json"
METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
    # Larger type while presenting. jupyterlab-deck reads this through jupyterlab-fonts.
    "@deathbeds/jupyterlab-fonts": {
        "styles": {
            ":root": {
                "&.jp-Deck": {
                    "--jp-content-font-size1": "18px",
                    "--jp-content-line-height": "1.45",
                    "--jp-ui-font-size1": "15px",
                    "--jp-widgets-font-size": "15px",
                    "--jp-code-font-size": "14px",
                },
                "&.jp-Deck .jp-RenderedHTMLCommon pre code": {"font-size": "16px"},
            }
        }
    },
}


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, 4)
    client = NotebookClient(
        notebook, kernel_name="python3", record_timing=False, store_widget_state=False
    )
    client.coalesce_streams = True
    client.execute(cwd=path.parent)
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        cell.metadata.pop("trusted", None)
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            data.pop(WIDGET, None)  # It dies with its kernel; its plain text says to run the cell.
            if "image/png" in data:
                data["image/png"] = smaller(data["image/png"])
    nbformat.write(notebook, path)


def smaller(encoded: str) -> str:
    """Live pictures are compressed for speed; saved ones can be compressed for size."""
    out = io.BytesIO()
    Image.open(io.BytesIO(base64.b64decode(encoded))).save(out, "png", optimize=True)
    return base64.b64encode(out.getvalue()).decode()


if __name__ == "__main__":
    os.environ["TQDM_DISABLE"] = "1"
    for lesson in lessons.find(sys.argv[1:]):
        refresh(lesson)
        print("refreshed", lesson.name)

"""Build the package, install it far from the checkout, and run a lesson there.

This downloads the dependencies. Off line, leave it out with ``-k "not wheel"``.
"""

import json
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[2]
LESSON = "06_bin_packing.ipynb"


@pytest.mark.lessons("06")
@pytest.mark.timeout(900)
def test_a_lesson_runs_from_the_wheel_alone(tmp_path):
    programs = tmp_path / "env" / ("Scripts" if sys.platform == "win32" else "bin")
    variables = {
        **{name: value for name, value in os.environ.items() if name != "PYTHONPATH"},
        "PATH": f"{programs}{os.pathsep}{os.environ['PATH']}",
        "JUPYTER_CONFIG_DIR": str(tmp_path / "jupyter"),
        "JUPYTER_DATA_DIR": str(tmp_path / "jupyter"),
        "IPYTHONDIR": str(tmp_path / "ipython"),
    }

    def run(*command):
        done = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-4000:]
        return done.stdout

    # The wheel is built from the source archive, so this tests that both carry the lessons.
    uv, python = shutil.which("uv"), programs / "python"
    venv.create(tmp_path / "env", symlinks=sys.platform != "win32", with_pip=not uv)
    run(*([uv] if uv else [sys.executable, "-m"]), "build", "-o", "dist", CHECKOUT)
    (wheel,) = (tmp_path / "dist").glob("*.whl")
    if uv:
        run(uv, "pip", "install", "--python", python, wheel)
    else:
        run(python, "-m", "pip", "install", "--no-compile", wheel)
    installed = run(python, "-c", "import burstviz; print(burstviz.__file__)").strip()
    assert not list((tmp_path / "env").rglob("overrides*/burstviz*")), "It changes other notebooks."
    assert Path(installed).resolve().is_relative_to(tmp_path.resolve())

    run(programs / "burstviz", "lab", "course", "--copy-only")
    lessons = sorted(file.name for file in (CHECKOUT / "notebooks").glob("*.ipynb"))
    assert sorted(file.name for file in (tmp_path / "course").rglob("*.ipynb")) == lessons

    # One lesson alone in a folder, without its saved outputs.
    lesson = json.loads((tmp_path / "course" / LESSON).read_bytes())
    code = [cell for cell in lesson["cells"] if cell["cell_type"] == "code"]
    for cell in code:
        cell["outputs"] = []
    (tmp_path / LESSON).write_text(json.dumps(lesson))
    run(programs / "jupyter", "execute", "--inplace", LESSON)
    cells = json.loads((tmp_path / LESSON).read_bytes())["cells"]
    pictures = [x for c in cells for x in c.get("outputs", []) if "image/png" in x.get("data", {})]
    assert len(pictures) >= sum("@explore" in "".join(cell["source"]) for cell in code) >= 3

"""What nbval cannot see: the controls, the exercises and the shape of each lesson."""

import os
import re
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import nbformat
import pytest

from burstviz.exercises import Verdict
from tools import layout, lessons

ALL = pytest.mark.parametrize("path", lessons.find(), ids=lambda path: path.stem)
WITH_A_GAME = ("04", "06", "08")

run = cache(lessons.run)


def exercises(cells):
    return [n for n, cell in enumerate(cells) if "exercise" in cell.metadata.get("tags", [])]


def verdict(lesson, number, answer):
    """Run an exercise's cell with ``answer`` just before its last line, which is the check."""
    *start, check = lesson.cells[number].source.splitlines()
    variables = dict(lesson.variables_after[number])
    with lessons.quietly():
        exec("\n".join([*start, answer]), variables)
        return eval(check, variables)


@ALL
def test_every_control_changes_the_picture_and_no_text_is_lost(path):
    problems = []
    for name, explorer in run(path).explorers.items():
        first = explorer.png
        assert not lessons.refusal(explorer), f"{name} starts with a message, not a picture"
        problems += [f"{name}: {fault}" for fault in layout.faults(explorer._canvas)]
        for widget in lessons.parts(explorer):
            pictures = {first}
            for value in lessons.settings(widget):
                if value != widget.value:
                    with lessons.moved(explorer, [(widget, value)]):
                        pictures.add(explorer.png)
                        where = f"{name} at {widget.description} = {value}"
                        problems += [f"{where}: {x}" for x in layout.faults(explorer._canvas)]
            if len(pictures) == 1:
                problems.append(f"{name}: {widget.description} never changes the picture")
        with lessons.moved(explorer, []):
            if explorer.png != first:
                problems.append(
                    f"{name} differs after later cells and a round trip of its controls"
                )
    assert not problems, "\n".join(problems)


@ALL
def test_all_sliders_can_be_at_their_ends_together(path):
    for name, explorer in run(path).explorers.items():
        for pattern in (0, 0), (-1, -1), (0, -1), (-1, 0):
            widgets = enumerate(lessons.parts(explorer))
            moves = [(x, lessons.settings(x)[pattern[n % 2]]) for n, x in widgets]
            with lessons.moved(explorer, moves):
                assert not layout.faults(explorer._canvas), f"{name} at {pattern}"


@ALL
def test_solutions_pass_and_wrong_answers_get_a_hint(path):
    lesson = run(path)
    for number in exercises(lesson.cells):
        blank = verdict(lesson, number, "")
        assert isinstance(blank, Verdict)
        assert blank.outcome == "unanswered", f"cell {number}: {blank}"

        folded = lesson.cells[number + 1].source
        solution = re.search(r"<summary>Solution</summary>.*?```python\n(.*?)```", folded, re.S)
        assert (right := verdict(lesson, number, solution[1])), f"cell {number}: {right}"

        assert lesson.cells[number].metadata["wrong_answers"]
        for answer in lesson.cells[number].metadata["wrong_answers"]:
            wrong = verdict(lesson, number, answer)
            assert wrong.outcome == "wrong", f"cell {number} accepts {answer}"
            assert not wrong.message.startswith("Trying your answer raised"), wrong


@ALL
def test_a_lesson_has_all_its_parts(path):
    lesson = run(path)
    live = [explorer for explorer in lesson.explorers.values() if explorer.settings]
    if path.name.startswith("00"):
        assert live
        return
    code = "\n".join(cell.source for cell in lesson.cells if cell.cell_type == "code")
    assert len(live) >= 3
    assert len(exercises(lesson.cells)) >= 3
    unanswered = [n for n, x in enumerate(lesson.cells) if "Not answered" in str(x.get("outputs"))]
    assert set(unanswered) <= set(exercises(lesson.cells)), "The site needs each one's tag."
    assert re.search(r"^source\(", code, re.M) or "toolbox" in path.name
    if path.name.startswith(WITH_A_GAME):
        assert re.search(r"controls\.(placement|picks)\(", code)


@ALL
def test_saved_outputs_read_well_unrun_and_links_lead_somewhere(path):
    notebook, text = nbformat.read(path, 4), path.read_text(encoding="utf-8")
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    pictures = [output for output in outputs if "image/png" in output.get("data", {})]
    assert len(pictures) >= len(run(path).explorers)
    assert not any(x.output_type == "error" or x.get("name") == "stderr" for x in outputs)
    assert not any("widget-view" in kind for x in outputs for kind in x.get("data", {}))
    assert "widgets" not in notebook.metadata
    assert not lessons.worked_in(path), "Run `python run.py refresh` after changing a lesson."
    assert f"{Path.home()}/." not in text
    assert f"{lessons.FOLDER.parent}/" not in text
    for target in re.findall(r"\]\((?!http|#)([^)#]+)", text):
        assert (path.parent / target).exists(), f"{path.name} links to {target}"
        assert "/" not in target, "A lesson copied elsewhere keeps only the other lessons near it."


@ALL
def test_the_settings_that_the_text_suggests_exist_and_draw(path):
    lesson = run(path)
    for name, explorer in lesson.explorers.items():
        cell = lesson.cells[int(re.search(r"cell (\d+)", name)[1])]
        for setting in cell.metadata.get("try", []):
            with lessons.moved(explorer, lessons.moves_to(explorer, setting)):
                assert not lessons.refusal(explorer), f"{name} at {setting}"
                assert not layout.faults(explorer._canvas), f"{name} at {setting}"


@ALL
def test_each_prediction_offers_answers_that_reply_and_derivations_stay_off_the_slides(path):
    cells = nbformat.read(path, 4).cells
    predictions = [cell.source for cell in cells if "**Predict.**" in cell.source]
    assert predictions or "toolbox" in path.name
    for text in predictions:
        replies = re.findall(
            r'<details class="guess"><summary>.+?</summary>\n\n(.+?)\n\n<', text, re.S
        )
        assert len(replies) >= 2 and all(len(reply) > 20 for reply in replies), text
    for cell in cells:
        kind = cell.metadata.get("slideshow", {}).get("slide_type")
        if 'class="answer"' in cell.source:
            assert kind == "fragment", cell.source
        if cell.source.startswith(("**Proof", "import ")):
            assert kind == "skip", cell.source


@ALL
def test_every_step_of_a_proof_has_a_picture_of_its_own(path):
    for name, explorer in run(path).explorers.items():
        if name.startswith("walk"):
            (slider,), findings = lessons.parts(explorer), set()
            for step in lessons.stops(slider):
                with lessons.moved(explorer, [(slider, step)]):
                    findings.add(explorer._picture.words)
                    assert not layout.faults(explorer._canvas), f"{name} at step {step}"
            assert len(findings) == len(lessons.stops(slider)) >= 4


@ALL
@pytest.mark.lessons("13")
def test_links_into_the_toolbox_find_their_heading(path):
    toolbox = nbformat.read(path.with_name("13_toolbox.ipynb"), 4)
    headings = re.findall(r"^#+ (.+)", "\n".join(cell.source for cell in toolbox.cells), re.M)
    for anchor in re.findall(r"13_toolbox\.ipynb#([^)]+)", path.read_text(encoding="utf-8")):
        assert anchor.replace("-", " ") in headings


def test_a_clone_whose_lessons_were_worked_in_skips_them_except_under_ci(tmp_path):
    root = lessons.FOLDER.parent
    shutil.copytree(root / "tools", tmp_path / "tools")
    shutil.copy(root / "conftest.py", tmp_path)
    (tmp_path / "notebooks").mkdir()
    for name in "00_untouched", "01_answered", "Untitled":
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("answer = ...")])
        notebook.metadata["burstviz"] = {"stamp": lessons.stamp(notebook)} if "_" in name else {}
        notebook.cells[0].source += "\n1 / 0" * (name != "00_untouched")
        nbformat.write(notebook, tmp_path / "notebooks" / f"{name}.ipynb")
    command = [sys.executable, "-m", "pytest", "--nbval-lax", "--nbval-current-env", "notebooks"]
    for ci, outcome in ("", "1 passed, 2 skipped"), ("true", "2 failed, 1 passed"):
        variables = os.environ | {"CI": ci}
        done = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True)
        assert outcome in done.stdout

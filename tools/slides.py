"""Present lessons in a real browser, and report each slide that does not fit 1280 x 720.

python -m tools.slides [LESSON ...] [--shots FOLDER]
"""

import argparse
from pathlib import Path

import nbformat

from . import lab, lessons

# By how much the slide is taller than the screen, and its code or output wider than its cell.
OVERHANG = """() => {
    const cells = [...document.querySelectorAll('.jp-deck-mod-onscreen')];
    const boxes = cells.map(cell => cell.getBoundingClientRect());
    const inner = '.cm-scroller, .jp-OutputArea-output, .jp-RenderedMarkdown, pre';
    const parts = cells.flatMap(cell => [...cell.querySelectorAll(inner)]);
    return [boxes.at(-1).bottom - boxes[0].top - innerHeight,
            Math.max(0, ...parts.map(part => part.scrollWidth - part.clientWidth))];
}"""


def present(session: lab.Lab, lesson: Path, shots: Path | None) -> int:
    """Go through one lesson's slides, and count those that do not fit."""
    cells, misfits = nbformat.read(lesson, 4).cells, 0
    kinds = [cell.metadata.get("slideshow", {}).get("slide_type") for cell in cells]
    starts = [number for number, kind in enumerate(kinds) if kind in ("slide", "subslide")]
    with session.notebook(lesson.name) as page:
        lab.run_all(page)
        page.evaluate(f"{lab.NOTEBOOK}.content.activeCellIndex = 0")
        lab.command(page, "deck:start")
        page.wait_for_timeout(1000)
        for slide, cell in enumerate(starts, 1):
            page.evaluate(f"{lab.NOTEBOOK}.content.activeCellIndex = {cell}")
            page.wait_for_timeout(250)
            below, beside = page.evaluate(OVERHANG)
            if below > 0 or beside > 2:
                misfits += 1
                print(
                    f"{lesson.stem}, slide {slide}: {below:.0f} px too tall, {beside} px too wide"
                )
            if shots:
                page.screenshot(path=shots / f"{lesson.stem[:2]}-{slide:02}.png")
        lab.command(page, "deck:stop")
    print(f"{lesson.stem}: {len(starts) - misfits} of {len(starts)} slides fit", flush=True)
    return misfits


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lessons", nargs="*")
    parser.add_argument("--shots", type=Path, help="a folder for a screenshot of every slide")
    arguments = parser.parse_args()
    if arguments.shots:
        arguments.shots.mkdir(parents=True, exist_ok=True)
    chosen = lessons.find(arguments.lessons)
    with lab.jupyterlab(chosen) as session:
        raise SystemExit(sum(present(session, path, arguments.shots) for path in chosen) > 0)

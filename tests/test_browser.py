"""A lesson in real JupyterLab, in Chromium."""

import pytest

from tools import lab, lessons

pytestmark = pytest.mark.skipif(
    lab.chromium() is None, reason="no Chromium: put it on the PATH, or set BURSTVIZ_CHROMIUM"
)


@pytest.fixture(scope="module")
def page():
    (lesson,) = lessons.find(["00"])
    with lab.jupyterlab([lesson]) as session, session.notebook(lesson.name) as page:
        saved_picture = page.locator(".jp-OutputArea img").first
        saved_picture.wait_for(state="attached")
        lab.run_all(page)
        yield page


def test_dragging_a_slider_changes_the_picture_and_not_its_height(page):
    cell = page.locator(".jp-Cell", has=page.locator(".noUi-handle")).first
    handle, picture = cell.locator(".noUi-handle").first, cell.locator("img")
    handle.evaluate("handle => handle.scrollIntoView({block: 'start'})")
    before, grip = picture.get_attribute("src"), handle.bounding_box()
    cell.evaluate("""cell => {
        window.heights = new Set();
        const watch = () => { heights.add(cell.offsetHeight); requestAnimationFrame(watch) };
        watch();
    }""")

    x, y = grip["x"] + grip["width"] / 2, grip["y"] + grip["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 50, y, steps=10)
    changed = "([cell, before]) => cell.querySelector('img').src !== before"
    page.wait_for_function(changed, arg=[cell.element_handle(), before])  # With the button down.
    page.mouse.up()
    lab.wait_until_idle(page)

    assert picture.get_attribute("src") != before
    assert page.evaluate("heights.size") == 1
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0


def test_page_down_turns_the_slide(page):
    page.evaluate(f"{lab.NOTEBOOK}.content.activeCellIndex = 0")
    lab.command(page, "deck:start")
    title = page.locator(".jp-deck-mod-onscreen h1")
    title.wait_for()
    page.keyboard.press("PageDown")
    title.wait_for(state="detached")
    assert page.locator(".jp-deck-mod-onscreen").count() > 0

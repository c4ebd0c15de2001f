"""A lesson in real JupyterLab, in Chromium."""

import pytest
from playwright.sync_api import expect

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


def test_one_key_press_turns_one_slide_however_many_cells_it_has(page):
    page.evaluate(f"{lab.NOTEBOOK}.content.activeCellIndex = 0")
    lab.command(page, "deck:start")
    on_screen = page.locator(".jp-deck-mod-onscreen").first
    slides = ["Allocating bandwidth", "def one_link", "On the left", "The map"]
    expect(on_screen).to_contain_text(slides[0], timeout=60_000)
    for key, expected in ("PageDown", slides[1:]), ("PageUp", slides[-2::-1]):
        for words in expected:
            page.keyboard.press(key)
            expect(on_screen).to_contain_text(words, timeout=60_000)

    page.keyboard.press("PageDown")
    on_screen.locator(".noUi-handle").click()
    on_screen.locator("img").click()  # The slider would take the key for itself.
    page.keyboard.press("PageDown")
    expect(on_screen).to_contain_text(slides[2], timeout=60_000)

"""The first lessons, presented in real JupyterLab."""

import pytest
from playwright.sync_api import expect

from tools import lab, lessons, slides

expect.set_options(timeout=60_000)
pytestmark = pytest.mark.lessons("00", "01")
START, MULTIPLEXING = lessons.find(["00", "01"])
SHOWN = ".jp-deck-mod-visible"


@pytest.fixture(scope="module")
def page(session):
    with session.notebook(START.name) as page:
        lab.run_all(page)
        lab.start_deck(page)
        yield page


@pytest.fixture
def question(page):
    """The deck, on the slide with the question."""
    page.evaluate(f"{lab.NOTEBOOK}.content.activeCellIndex = 0")
    expect(page.locator(SHOWN)).to_have_count(1)
    assert "import" not in page.locator(SHOWN).inner_text()
    page.keyboard.press("PageDown")
    expect(page.locator(SHOWN).first).to_contain_text("Predict")
    return page


def test_question_controls_and_picture_share_a_slide_and_the_answer_comes_on_a_click(question):
    page, answer = question, question.locator(f"{SHOWN} .answer p")
    picture = page.locator(f"{SHOWN} img:visible")
    for part in (
        picture,
        page.locator(f"{SHOWN} .noUi-handle"),
        page.locator(".guess > summary").last,
    ):
        expect(part).to_be_in_viewport(ratio=0.995)  # To within a pixel's rounding.
    expect(page.locator(f"{SHOWN} .cm-editor:visible")).to_have_count(0)
    expect(answer).to_have_count(0)
    page.evaluate(slides.MEASURE)
    place = picture.bounding_box()

    page.keyboard.press("PageDown")
    expect(answer).to_be_in_viewport(ratio=1)
    assert picture.bounding_box() == pytest.approx(place, abs=2)
    page.locator(f"{SHOWN} .noUi-handle").click()
    expect(answer).to_be_in_viewport(ratio=1)  # Using the slider does not take it back.

    page.keyboard.press("PageDown")  # A derivation for the reader is passed over.
    expect(page.locator(SHOWN).first).to_contain_text("That was the easy case")
    expect(page.locator(f"{SHOWN} .cm-editor:visible")).to_contain_text("users_that_fit")


def test_a_clicker_turns_the_slide_just_after_a_slider_was_used(question):
    handle = question.locator(".noUi-handle")
    handle.click()
    question.keyboard.press("ArrowRight")
    setting = handle.get_attribute("aria-valuenow")
    question.keyboard.press("PageUp")
    expect(question.locator(SHOWN).first).to_contain_text("Allocating bandwidth")
    assert handle.get_attribute("aria-valuenow") == setting


def test_a_slide_fills_a_large_screen_as_it_does_a_small_one(question):
    shares = []
    for width, height in (1920, 1080), (1280, 720):
        question.set_viewport_size({"width": width, "height": height})
        question.wait_for_timeout(500)
        below, _, picture = question.evaluate(slides.MEASURE)
        words = question.locator(f"{SHOWN} p").first
        letters = words.evaluate("p => parseFloat(getComputedStyle(p).fontSize)")
        assert -0.1 * height < below <= 0
        shares.append((picture / height, letters / height))
    assert shares[0] == pytest.approx(shares[1], rel=0.1)
    assert shares[0][1] > 1 / 33  # 23 pixels of 720.


def test_every_slide_of_a_whole_lesson_fits(session):
    assert slides.present(session, MULTIPLEXING, (1280, 720), None) == []

"""The first lesson as a static site, opened from its folder in Chromium."""

import os
import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import nbformat
import pytest
from playwright.sync_api import expect, sync_playwright

from tools import lab, lessons
from tools.site import build, frames

pytestmark = pytest.mark.lessons("00")


def make(folder, *options):
    command = [sys.executable, "-m", "tools.site", folder, "--only", "00", *options]
    return subprocess.run(command, cwd=lessons.FOLDER.parent, capture_output=True, text=True)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a site")
    done = make(folder, "--repository", "https://github.com/OWNER/REPOSITORY")
    assert done.returncode == 0 and not re.search("WARNING|ERROR", done.stderr), done.stderr
    return folder


@pytest.fixture
def page(site):
    """The first page. The test fails if it asks another host, misses a file or raises."""
    if lab.chromium() is None:
        pytest.skip("no Chromium: put it on the PATH, or set BURSTVIZ_CHROMIUM")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=lab.chromium(), args=lab.QUIET_BROWSER)
        page, faults = browser.new_page(), []
        page.asked = []
        page.on("request", lambda request: page.asked.append(request.url))
        page.on("requestfailed", lambda request: faults.append(request.url))
        page.on("pageerror", faults.append)
        page.goto((site / "index.html").as_uri())
        yield page
        assert not faults
        assert all(url.startswith((site.as_uri(), "data:")) for url in page.asked)


def shows(page, users):
    figure = page.locator("figure.explorer").first
    expect(figure.get_by_role("img", name=f"{users} sources:")).to_be_visible()
    expect(figure.locator("output")).to_have_text(str(users))
    expect(figure.locator("input")).to_have_value(str(users - 5))
    expect(figure.locator("img").first).not_to_have_js_property("naturalWidth", 0)
    return figure.locator("img").first.get_attribute("src")


def test_the_slider_follows_the_mouse_and_the_keys(page):
    slider = page.locator("input[type=range]").first
    slider.scroll_into_view_if_needed()
    pictures, box = [shows(page, 20)], slider.bounding_box()
    assert (
        sum(
            os.path.getsize(url2pathname(urlsplit(x).path))
            for x in set(page.asked)
            if x.startswith("file:")
        )
        < 2e6
    )
    x, y = box["x"] + 0.2 * box["width"], box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + box["width"], y, steps=20)
    pictures.append(shows(page, 80))  # With the button still down.
    page.mouse.up()
    slider.press("ArrowLeft")
    pictures.append(shows(page, 79))
    assert len(set(pictures)) == 3


def test_formulas_are_typeset_predictions_answer_and_a_phone_needs_no_sideways_scroll(page):
    expect(page.locator(".math mjx-container")).to_have_count(page.locator(".math").count())
    assert page.locator(".math").count() and not page.locator("mjx-merror").count()
    assert not re.search(r"\$|\\\(|Run All", page.locator("article").inner_text())
    guess = page.locator("details.guess").first
    expect(guess.locator("p")).to_be_hidden()
    guess.locator("summary").press("Enter")
    expect(guess.locator("p")).to_be_visible()
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_search_finds_the_reference(page, site):
    page.goto((site / "search.html").as_uri() + "?q=fill_knapsack")
    expect(page.get_by_role("link", name="burstviz.fill_knapsack")).to_be_visible()


def test_the_reference_keeps_each_description_whole(site):
    (page,) = site.rglob("burstviz.packing.html")
    text = page.read_text(encoding="utf-8")
    assert "The parameter that the algorithm runs with: the paper" in text
    assert "Alias for field" not in text


class Links(HTMLParser):
    def __init__(self, file):
        super().__init__()
        self.targets, self.ids = [], {"", "top"}
        self.feed(file.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        self.ids.add(found.get("id"))
        self.targets += [(tag, found[name]) for name in ("href", "src") if name in found]


def test_every_link_leads_somewhere_and_no_page_loads_from_another_host(site):
    pages = {
        file.resolve(): Links(file) for file in site.rglob("*.html") if "_static" not in file.parts
    }
    for file, links in pages.items():
        for tag, target in links.targets:
            address = urlsplit(target)
            if address.scheme or address.netloc:
                assert tag == "a", f"{file.name} loads {target}"
                continue
            goal = (file.parent / unquote(address.path)).resolve() if address.path else file
            assert goal.is_file(), f"{file.name} links to {target}"
            assert goal not in pages or unquote(address.fragment) in pages[goal].ids, target
    assert len(pages) > 20
    assert "mybinder.org/v2/gh/OWNER/REPOSITORY" in (site / "index.html").read_text("utf-8")


def test_only_a_lesson_that_changed_is_painted_again(site, tmp_path):
    (lesson,) = lessons.find(["00"])
    assert build.stale(site, [lesson]) == []
    notebook = nbformat.read(shutil.copy(lesson, tmp_path), 4)
    notebook.cells[0].source += " More."
    nbformat.write(notebook, edited := tmp_path / lesson.name)
    assert build.stale(site, [edited]) == [edited]


def test_a_folder_of_the_users_is_left_alone(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    for folder in tmp_path, tmp_path / "index.html":
        with pytest.raises(SystemExit, match="not a site that this command built"):
            build.build(Path(folder), lessons.find(["00"]))
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]


def test_every_suggested_setting_can_be_reached_one_control_at_a_time_in_any_order():
    found = set(frames.settings([30, 20, 10], (0, 5, 5), [{0: 17, 1: 3}]))
    assert {(x, 5, 5) for x in range(30)} | {(17, y, 5) for y in range(20)} <= found
    assert {(0, y, 5) for y in range(20)} | {(x, 3, 5) for x in range(30)} <= found
    assert (29, 19, 9) in found and len(found) < 300

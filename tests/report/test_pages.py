"""The pages in a real Chromium, opened from disk."""

import pytest
from playwright.sync_api import expect

from tests.builders import FIXTURES, PDM, cli, mets, person, sip, use

HOSTILE = '</script><img src="http://127.0.0.1:1/x" onerror="console.error(1)">'
NAME = '<b>#1 & "co"?'


@pytest.fixture(scope="module", params=["en", "de"])
def folder(request, tmp_path_factory):
    tmp = tmp_path_factory.mktemp("pages")
    text = HOSTILE.replace("<", "&lt;")
    hostile = sip(tmp / NAME, mets(use(PDM) + use(text=text) + person("1900-1990", name=text), title=text))
    sources = ("--catalogue", FIXTURES / "titles.pp", "--table", FIXTURES / "rights.csv")
    cli("process", *(FIXTURES / "packages").iterdir(), hostile, "--out", tmp / "out", *sources, "--lang", request.param)
    return tmp / "out"


@pytest.fixture
def page(browser):
    """Give a browser page. The test fails if the page logs anything, has a script error, or loads another file."""
    page, errors = browser.new_page(), []
    page.on("console", lambda message: errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("request", lambda request: request.is_navigation_request() or errors.append(request.url))
    yield page
    page.close()
    assert errors == []


def names(page):
    return page.locator("#packages tbody td:first-child")


def test_search_filter_sort_and_follow_a_link_by_keyboard(page, folder):
    page.goto((folder / "index.html").as_uri())
    expect(names(page)).to_have_count(9)
    expect(names(page).nth(2)).to_have_text("damaged")
    page.select_option("#status", "copyrighted")
    expect(names(page)).to_have_count(5)
    page.locator("#packages th button").first.press("Enter")
    page.keyboard.press("Enter")
    expect(names(page).first).to_have_text("case-6-out-of-print")
    page.focus("#search")
    page.keyboard.type("FLÖßER lieder")
    expect(names(page)).to_have_text(["case-5-orphan-work"])
    for _ in range(11):
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("case-5-orphan-work")


def test_producers_text_stays_text(page, folder):
    page.goto((folder / "index.html").as_uri())
    page.select_option("#outcome", "review")
    expect(page.locator("#packages")).to_contain_text(HOSTILE)
    names(page).get_by_text(NAME).click()
    expect(page.locator("h1")).to_have_text(NAME)
    expect(page.locator(".lead")).to_have_text(HOSTILE)
    expect(page.locator("img, script")).to_have_count(0)


def test_no_page_is_wider_than_a_phone(page, folder):
    page.set_viewport_size({"width": 360, "height": 700})
    for path in (folder / "index.html", *(folder / "reports").glob("*.html")):
        page.goto(path.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") == 360, path


def test_a_long_table_is_drawn_a_page_at_a_time(page, folder, tmp_path):
    (tmp_path / "reports").mkdir()
    report = (folder / "reports" / "damaged.json").read_text()
    for count in range(1200):
        (tmp_path / "reports" / f"p{count}.json").write_text(report.replace('"damaged"', f'"p{count}"'))
        (tmp_path / "reports" / f"p{count}.html").touch()
    cli("summary", tmp_path)
    page.goto((tmp_path / "index.html").as_uri())
    expect(page.locator("#shown")).to_have_text("Showing 100 of 1,200")
    page.click("#more")
    expect(names(page)).to_have_count(200)
    page.fill("#search", "p1199")
    expect(names(page)).to_have_text(["p1199"])

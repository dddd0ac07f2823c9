"""A day's work in a real Chromium, in German, with the packages on disk checked after each step."""

from xml.sax.saxutils import escape

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests import builders as b
from tests.desk.holdings import DISPUTED, FREE, by, deliver, issue, mets_on_disk, status_on_disk

MARKUP = "</title></textarea>\"'><img src=x onerror=alert(1)><script>alert(2)</script>"
MARKED_NAME = '"><img src=x><b>&amp;'
ISSUES = [f"heft-{number:02}" for number in range(20)]
expect.set_options(timeout=30_000)


class Archivist:
    """Operates the desk in a browser, and calls `inspect` on each page that she sees."""

    def __init__(self, page, inspect):
        self.page, self._inspect = page, inspect
        page.set_default_timeout(30_000)

    def click(self, words, role="link"):
        self.page.get_by_role(role, name=words).first.click()

    def press(self, words):
        self.click(words, "button")

    def type(self, label, text):
        self.page.get_by_label(label, exact=True).fill(text)

    def sees(self, heading):
        """Wait for a page with this heading, past any progress page, and inspect it."""
        expect(self.page.locator("h1")).to_contain_text(heading)
        self.page.wait_for_load_state()
        self._inspect(self.page)

    def saves(self):
        """Preview the decision in the form, and save it."""
        self.press("Vorschau anzeigen")
        self.sees("Vorschau Ihrer Entscheidung")
        self.press("Entscheidung speichern")
        self.sees("Die Entscheidung ist gespeichert")


def is_accessible(page):
    """Assert that axe-core finds no serious fault, and that the page fits a small window at 200 % zoom."""
    faults = [each for each in Axe().run(page).response["violations"] if each["impact"] in ("serious", "critical")]
    assert [(each["id"], each["nodes"][0]["html"]) for each in faults] == [], page.url
    page.set_viewport_size({"width": 400, "height": 400})
    assert page.evaluate("document.documentElement.scrollWidth") == 400, page.url
    page.set_viewport_size({"width": 1280, "height": 720})


@pytest.fixture
def open_page(browser):
    """Give a function that opens an address in a German browser.

    The test fails if a page loads anything from elsewhere, or breaks the content security policy.
    """
    contexts, errors = [], []

    def open_at(address, **options):
        contexts.append(browser.new_context(locale="de-DE", **options))
        page = contexts[-1].new_page()
        page.on("console", lambda message: "status of 4" in message.text or errors.append(message.text))
        page.on("request", lambda it: it.url.startswith(address.partition("?")[0]) or errors.append(it.url))
        page.goto(address)
        return page

    yield open_at
    for each in contexts:
        each.close()
    assert errors == []


@pytest.mark.parametrize("script", [False, True], ids=["without JavaScript", "with axe-core"])
def test_a_days_work(tmp_path, out, serve, open_page, script):
    packages = {"streit": DISPUTED, "fertig": FREE, "nummer": b.mets(b.identifier())}
    deliver(tmp_path, out, packages | {name: issue(1930) for name in ISSUES})
    her = Archivist(open_page(serve(), java_script_enabled=script), is_accessible if script else lambda _: None)
    her.sees("Arbeitsliste")

    her.click("Die Angaben widersprechen sich")
    her.sees(b.TITLE)
    her.page.get_by_role("radio", name="geschützt").check()
    her.type("Ihr Name", "Jörg")
    assert status_on_disk(out, "streit") is None
    her.saves()
    assert status_on_disk(out, "streit") == "copyrighted"

    her.click("Zur Arbeitsliste")
    her.click("Bote vom Geising")
    her.sees("Bote vom Geising")
    her.click("Alle 20 entscheiden")
    her.sees("20 Pakete entscheiden")
    her.page.get_by_role("radio", name="geschützt").check()
    her.type("Lizenz", "CC BY 4.0")
    her.saves()
    assert {(status_on_disk(out, name), "CC BY" in mets_on_disk(out, name)) for name in ISSUES} == {
        ("copyrighted", True)
    }

    her.page.get_by_role("searchbox", name="Pakete suchen").fill("fertig")
    her.page.keyboard.press("Enter")
    her.sees("Alle Pakete")
    her.click(b.TITLE)
    her.page.get_by_label("Einschränkung eintragen").select_option(label="Persönlichkeitsrecht")
    her.type("Grund der Einschränkung", "Urteil vom 5. Mai 2019")
    her.saves()
    assert "Urteil vom 5. Mai 2019" in mets_on_disk(out, "fertig")
    assert "Urteil vom 5. Mai 2019" in (out / "updates" / "fertig" / "rights.xml").read_text()

    her.click("fertig")
    her.sees(b.TITLE)
    her.press("Letzte Entscheidung zurücknehmen")
    her.sees("Vorschau")
    her.press("Entscheidung zurücknehmen")
    her.sees("zurückgenommen")
    assert "Urteil" not in mets_on_disk(out, "fertig")

    her.click("Quellen")
    her.sees("Quellen")
    her.page.get_by_label("PICA oder MARC").set_input_files(b.write(tmp_path / "titel.pp", b.pica(f"017M $u{b.PDM}")))
    her.press("Export prüfen und hinzufügen")
    expect(her.page.get_by_role("status")).to_contain_text("titel.pp ist geprüft")
    her.press("Zeigen, was sich ändern würde")
    her.sees("Vorschau: neu bewerten")
    assert status_on_disk(out, "nummer") == "undefined"
    her.press("Änderungen übernehmen")
    her.sees("Alle Pakete sind neu bewertet")
    assert status_on_disk(out, "nummer") == "publicdomain"

    her.click("Herunterladen")
    her.sees("Herunterladen")


def test_a_case_is_settled_by_keyboard_alone(tmp_path, out, serve, open_page):
    deliver(tmp_path, out, {"streit": DISPUTED})
    page = open_page(serve())
    her = Archivist(page, lambda _: None)

    def tab_to(locator):
        for _ in range(40):
            page.keyboard.press("Tab")
            if locator.evaluate("it => it === document.activeElement"):
                return
        pytest.fail(f"Tab never reaches {locator}")

    tab_to(page.get_by_role("link", name="Die Angaben widersprechen sich"))
    page.keyboard.press("Enter")
    her.sees(b.TITLE)
    tab_to(page.get_by_role("radio", name="unverändert"))
    for _ in range(2):
        page.keyboard.press("ArrowDown")
    tab_to(page.get_by_label("Ihr Name"))
    page.keyboard.type("Jörg\n")
    her.sees("Vorschau Ihrer Entscheidung")
    tab_to(page.get_by_role("button", name="Entscheidung speichern"))
    page.keyboard.press("Enter")
    her.sees("gespeichert")
    assert status_on_disk(out, "streit") == "copyrighted"


def test_markup_stays_text_on_every_page(tmp_path, out, serve, open_page):
    text = escape(MARKUP)
    disputed = b.mets(b.use(b.PDM) + b.use(text=text) + b.person("1900-1990", name=text), title=text)
    packages = {MARKED_NAME: disputed.replace("kitodo", text), "open": by(text, title=text), "issue": issue(1930, text)}
    deliver(tmp_path, out, packages | {f"{MARKED_NAME}!": "<mets"})

    def is_text(page):
        expect(page.locator("main")).to_contain_text("<img src=x")
        expect(page.locator("img, script")).to_have_count(0)
        is_accessible(page)

    page = open_page(serve("--lang", "de"))
    her, home = Archivist(page, is_text), page.url
    her.sees("Arbeitsliste")
    for link, heading in (("Todesjahr eintragen", "Todesjahr"), ("Jahrgänge entscheiden", "Zeitschrift")):
        her.click(link)
        her.sees(heading)
        page.go_back()
    page.goto(f"{home}packages?outcome=rejected")
    her.click(MARKED_NAME)
    her.sees(MARKED_NAME)
    her.click("Schreiben ansehen")
    expect(page.locator("h1")).to_contain_text(MARKED_NAME)
    expect(page.locator("img")).to_have_count(0)

    page.goto(home)
    her.click("Die Angaben widersprechen sich")
    her.sees(MARKUP)
    page.get_by_role("radio", name="geschützt").check()
    page.get_by_label("Einschränkung eintragen").select_option(label="sonstige")
    for label in ("Vertrag", "Vertragsdatum", "Grund der Einschränkung", "Notiz", "Ihr Name"):
        her.type(label, MARKUP)
    her.press("Vorschau anzeigen")
    her.sees("1 Paket entscheiden")
    expect(page.get_by_label("Notiz")).to_have_value(MARKUP)
    her.type("Vertragsdatum", "03.10.2017")
    her.saves()
    her.click(MARKED_NAME)
    her.sees(MARKUP)
    expect(page.locator(".history")).to_contain_text(MARKUP)
    her.click("Pakete")
    her.sees("Alle Pakete")
    her.click("Nachschlagen")
    page.get_by_role("textbox").fill(MARKUP)
    her.press("Nachschlagen")
    expect(page.locator("h2").first).to_contain_text(MARKUP)
    her.sees("nachschlagen")

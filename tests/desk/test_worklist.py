import shutil

import msgspec
import pytest

from tests import builders as b
from tests.desk.holdings import DISPUTED, FREE, SERIAL, by, deliver, issue, status_on_disk

GROUPS = "//section[contains(h2, '{}')]//li"
NAMES = "//table//td[2]/p"


def test_packages_with_one_cause_are_one_group_and_what_needs_a_person_comes_first(tmp_path, out, visit):
    too_free = b.mets(b.person("1900-1990"), rights=b.record("publicdomain"))
    packages = {f"d{serial}": DISPUTED for serial in range(3)} | {"free": FREE, "open": by("Kühn, Ada"), "x": too_free}
    deliver(tmp_path, out, packages | {"torn": "<mets"})
    page = visit().get("/")
    assert page.texts("//section/h2") == ["? Needs review", "✕ Rejected", "– Undefined"]
    assert [each.split()[0] for each in page.texts(GROUPS.format("Needs review"))] == ["3", "1"]
    group = page.follow("stated free, computed protected")
    assert group.texts(NAMES) == ["d0", "d1", "d2"]
    assert group.text.count("Speaks against it: Died") == 3


def test_what_would_settle_most_undefined_packages_comes_first(tmp_path, out, visit):
    packages = {f"i{year}": issue(year) for year in (1901, 1902, 1903)} | {"k": by("Kühn, Ada")}
    deliver(tmp_path, out, packages | {"z1": by("Zeisig, Otto", "1000001"), "z2": by("Zeisig, O.", "1000001")})
    groups = visit().get("/jobs/undefined")
    ranked = [each for each in groups.texts("//ul[@class='jobs']//div/a") if ":" in each]
    assert [each.partition(",")[0] for each in ranked] == [
        "Serial: Bote vom Geising",
        "Year of death: Zeisig",
        "Year of death: Kühn",
    ]
    assert len(groups.follow("Persons").texts("//ul[@class='jobs']/li")) == 2


def test_what_must_be_looked_into_one_by_one_comes_last_however_much_it_is(tmp_path, out, visit):
    unclear = b.mets(b.use(text="Hausordnung, Absatz 3") + b.person("1700-1750") + b.issued(1740))
    deliver(tmp_path, out, {"u1": unclear, "u2": unclear, "k": by("Kühn, Ada")})
    page = visit().get("/")
    assert page.texts(GROUPS.format("Undefined") + "/div/a")[-2:] == [
        "Year of death: Kühn, Ada",
        "To be looked at one by one",
    ]
    assert "Hausordnung" in page.follow("one by one").text


def test_a_folder_of_the_first_release_is_adopted_and_its_case_decided(out, visit):
    shutil.copytree(b.ROOT / "tests" / "stored" / "1" / "out", out)
    (out / "review.csv").unlink()
    visit().decide("contradiction", status="copyrighted")
    assert status_on_disk(out, "contradiction") == "copyrighted"


def test_a_year_of_death_that_is_not_all_that_is_missing_ranks_lower_and_says_so(tmp_path, out, visit):
    undated = b.mets(b.person(name="Abel, Karl"))
    unnumbered = issue(1930).replace(b.identifier(SERIAL), "")
    deliver(tmp_path, out, {"a1": undated, "a2": undated, "k": by("Kühn, Ada"), "i": unnumbered})
    groups = visit().get("/").texts(GROUPS.format("Undefined"))
    kuehn, abel = (each for each in groups if "Year of death" in each)
    assert ("Kühn" in kuehn, "Also missing: The year of publication" in abel) == (True, True)
    assert "only for a serial that has a catalogue number" in next(each for each in groups if "Serial" in each)


def test_a_package_that_staff_have_left_undefined_waits_for_nobody(tmp_path, out, visit):
    deliver(tmp_path, out, {"open": by("Kühn, Ada")})
    desk = visit()
    assert "All done" in desk.decide("open", status="undefined").follow("To the work list").text


@pytest.mark.parametrize(
    ("parameters", "found"),
    [
        pytest.param({"q": "MUEHLEN wesenitz"}, ["disputed", "free"], id="title in capitals with ue for the umlaut"),
        pytest.param({"q": "kuhn"}, ["open"], id="name without its umlaut"),
        pytest.param({"q": b.PPN}, ["numbered"], id="catalogue number"),
        pytest.param({"q": "100%"}, ["open"], id="percent sign is no wildcard"),
        pytest.param({"q": "'; --"}, [], id="SQL is only text"),
        pytest.param({"outcome": "review"}, ["disputed"], id="filter by outcome"),
        pytest.param(
            {"status": "publicdomain", "release": "free", "workflow": "kitodo"}, ["free"], id="three filters together"
        ),
        pytest.param({"q": "Mühlen", "status": "undefined"}, [], id="word and filter must both match"),
    ],
)
def test_search_and_filters(tmp_path, out, visit, parameters, found):
    packages = {"disputed": DISPUTED, "free": FREE, "open": by("Kühn, Ada", title="100% Wolle")}
    for name, xml in (packages | {"numbered": b.mets(b.identifier(), title="Sagen")}).items():
        b.process(b.sip(tmp_path / name, xml.replace("4711", name)), out)
    page = visit().get("/packages", **parameters)
    assert page.texts(NAMES) == found
    assert ("Try fewer words" in page.text) == (not found)


def test_a_long_list_has_pages_that_keep_the_filter(tmp_path, out, visit):
    report = b.process(b.sip(tmp_path / "first", DISPUTED), out)
    for serial in range(120):
        copy = msgspec.structs.replace(report, package=f"copy-{serial:03}")
        b.write(out / "reports" / f"{copy.package}.json", copy.to_json())
    desk = visit()
    second = desk.get("/packages", q="copy").follow("Next")
    assert (second.texts(NAMES)[0], "Page 2 of 3" in second.text) == ("copy-050", True)
    assert len(second.follow("Next").texts(NAMES)) == 20
    assert ["Page 3 of 3" in desk.get("/packages", page=page).text for page in ("99", "x", "-1")] == [
        True,
        False,
        False,
    ]


def test_a_report_shows_before_its_run_has_made_the_overview(tmp_path, out, visit):
    report = b.process(b.sip(tmp_path / "first", FREE), out)
    desk = visit()
    b.write(out / "reports" / "second.json", msgspec.structs.replace(report, package="second").to_json())
    (out / ".sip-rights" / "overview-is-stale").touch()
    b.wait_until(lambda: desk.get("/packages").texts(NAMES) == ["first", "second"])


@pytest.mark.parametrize(
    "content", [pytest.param(None, id="deleted"), pytest.param(b"junk" * 999, id="overwritten with junk")]
)
def test_a_search_index_that_is_lost_is_made_anew(tmp_path, out, visit, content):
    b.process(b.sip(tmp_path / "first", FREE), out)
    desk = visit()
    (index,) = (out / ".sip-rights").glob("ledger*")
    index.write_bytes(content) if content else index.unlink()
    assert "1 package in all" in desk.get("/").text


def test_an_empty_folder_says_what_to_do(out, visit):
    (out / "reports").mkdir(parents=True)
    desk = visit()
    assert "no packages here yet" in desk.get("/").text
    assert {desk.get(path).status for path in ("/packages", "/sources", "/downloads", "/lookup")} == {200}


def test_terms_that_end_with_this_year_or_have_ended_are_named(tmp_path, out, visit):
    b.process(b.sip(tmp_path / "soon", b.mets(b.person("1880-1956"))), out)
    assert visit(as_of=b.TODAY).get("/").follow("ends with this year").texts(NAMES) == ["soon"]
    assert "The term of one package has ended" in visit(as_of=b.TODAY.replace(2027)).get("/").text


def test_the_reader_chooses_the_language(tmp_path, out, visit):
    b.process(b.sip(tmp_path / "disputed", DISPUTED), out)
    desk = visit(lang=None)
    assert "Arbeitsliste" in desk.send("GET", "/", headers={"Accept-Language": "de-DE,en;q=0.5"}).text
    assert "Work list" in desk.get("/").text
    (switch,) = desk.package("disputed").root.xpath("//a[@hreflang='de']/@href")
    assert "spricht für Gemeinfreiheit" in desk.get(switch).text
    assert "Arbeitsliste" in desk.get("/").text

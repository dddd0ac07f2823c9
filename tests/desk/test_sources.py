import pytest

from tests import builders as b
from tests.desk.holdings import DISPUTED, by, deliver, holdings, issue, status_on_disk

EXPORT, TABLE = "Check and add the export", "Check and add the table"
PREVIEW, SHOW, APPLY = "Show what would result", "Show what would change", "Apply the changes"
GND = b.ppn(10000001)


def table(*rows, name="review.csv"):
    return name, "\n".join(("package;status", *rows)).encode()


@pytest.fixture
def desk(tmp_path, out, visit):
    for name, xml in {"a": DISPUTED, "b": DISPUTED, "numbered": b.mets(b.identifier())}.items():
        b.process(b.sip(tmp_path / name, xml.replace("4711", name)), out)
    return visit()


def test_an_export_changes_packages_only_once_the_refresh_is_applied(desk, out):
    export = b.pica(f"017M $u{b.PDM}").encode()
    preview = desk.get("/sources").press(EXPORT, file=("C:\\Export\\..\\../titel.pp", export)).press(SHOW)
    assert (out / "sources" / "catalogue" / "titel.pp").read_bytes() == export
    assert ("1 package would change" in preview.text, status_on_disk(out, "numbered")) == (True, "undefined")
    assert "1 package has changed" in preview.press(APPLY).text
    assert status_on_disk(out, "numbered") == "publicdomain"
    assert "rights change" in desk.get("/sources").press(SHOW).text


@pytest.mark.parametrize(
    ("button", "file", "message"),
    [
        pytest.param(EXPORT, ("brief.docx", b"Sehr geehrte Damen"), "brief.docx", id="not a catalogue export"),
        pytest.param(EXPORT, ("leer.xml", b"<collection/>"), "leer.xml", id="export without records"),
        pytest.param(EXPORT, None, "Choose a file first", id="no file chosen"),
        pytest.param(
            TABLE,
            table("a;gemeinfrei", "b;vielleicht"),
            "review.csv, row 3, column status",
            id="unknown status in a table",
        ),
        pytest.param(TABLE, table("a;"), "no row in which anything is entered", id="table without a filled row"),
    ],
)
def test_a_faulty_file_is_named_and_does_not_count(desk, out, button, file, message):
    before = holdings(out)
    page = desk.get("/sources").press(button, file=file)
    (alert,) = page.texts("//*[@role='alert']")
    assert (page.status, message in alert, str(out) in alert) == (422, True, False), alert
    assert holdings(out) == before
    assert list((out / ".sip-rights").glob("*scratch*")) == []


def test_a_second_table_of_a_name_adds_to_the_first_unless_it_is_to_replace_it(desk, out):
    desk.get("/sources").press(TABLE, file=table("a;gemeinfrei"))
    assert "review-2.csv is checked" in desk.get("/sources").press(TABLE, file=table("b;geschützt")).text
    assert desk.get("/sources").press(TABLE, file=table("a;geschützt")).status == 422
    desk.get("/sources").press(TABLE, file=table("a;geschützt"), replace="on").press(SHOW).press(APPLY)
    assert (status_on_disk(out, "a"), status_on_disk(out, "b")) == ("copyrighted", "copyrighted")
    assert "a;gemeinfrei" in (out / "former-sources" / "review.csv").read_text()


def test_a_file_that_is_removed_is_kept_aside(desk, out):
    desk.get("/sources").press(TABLE, file=table("a;gemeinfrei", name=".hidden.csv"))
    listed = desk.get("/sources")
    assert listed.follow("hidden.csv").response.text.endswith("a;gemeinfrei")
    assert "rights change" in listed.press("Remove").press(SHOW).text
    assert (b.tree(out / "sources"), list(b.tree(out / "former-sources"))) == ({}, ["hidden.csv"])


def test_a_row_that_nearly_names_a_package_is_shown(desk, out):
    desk.get("/sources").press(TABLE, file=table("numberd;geschützt", "a;geschützt")).press(SHOW).press(APPLY)
    assert "numberd" in desk.get("/").follow("nearly matches").text
    assert "numberd" in (out / "index.html").read_text()


def test_a_year_of_death_settles_every_package_that_links_to_the_person(tmp_path, out, visit):
    deliver(tmp_path, out, {"z1": by("Zeisig, Otto", GND), "z2": by("Zeisig, Otto", GND), "z3": by("Zeisig, Otto")})
    desk, before = visit(), holdings(out)
    form = desk.get("/").follow("Enter the year of death")
    assert form.root.xpath("//main//dd/a/@href") == [f"https://d-nb.info/gnd/{GND}"]
    assert form.press(PREVIEW, died="31", by="Jörg").status == 422
    preview = form.press(PREVIEW, died="1931", by="Jörg")
    assert ("2 packages would change" in preview.text, holdings(out)) == (True, before)
    saved = preview.press("Save the entry")
    assert [status_on_disk(out, name) for name in ("z1", "z2", "z3")] == ["publicdomain", "publicdomain", "undefined"]

    saved.follow("Take it back").press("Take back").press("Take the entry back")
    assert [status_on_disk(out, name) for name in ("z1", "z2")] == ["undefined", "undefined"]
    desk.get("/").follow("Enter the year of death").press(PREVIEW, died="1981").press("Save the entry")
    assert [status_on_disk(out, name) for name in ("z1", "z2")] == ["copyrighted", "copyrighted"]


def test_a_person_without_a_number_gets_the_year_only_in_the_ticked_packages(tmp_path, out, visit):
    deliver(tmp_path, out, {"k1": by("Kühn, Ada"), "k2": by("Kühn, Ada")})
    form = visit().get("/").follow("Enter the year of death")
    assert form.press(PREVIEW, died="1931", by="Jörg", name=[]).status == 422
    form.press(PREVIEW, died="1931", by="Jörg", name=["k2"]).press("Save the entry")
    assert (status_on_disk(out, "k1"), status_on_disk(out, "k2")) == ("undefined", "publicdomain")


def test_a_serial_cutoff_decides_the_issues_of_its_years(tmp_path, out, visit):
    deliver(tmp_path, out, {f"i{year}": issue(year) for year in (1901, 1902, 1935)})
    form = visit().get("/").follow("Decide by years")
    preview = form.press(PREVIEW, to_year="1902", status="publicdomain", by="Jörg")
    assert "2 packages would change" in preview.text
    preview.press("Save the entry")
    assert [status_on_disk(out, f"i{year}") for year in (1901, 1902, 1935)] == ["publicdomain"] * 2 + ["undefined"]


def test_a_source_that_is_not_applied_is_named_on_every_page_until_it_is(desk, out):
    assert "Not yet applied" not in desk.get("/").text
    desk.get("/sources").press(TABLE, file=table("a;geschützt", name="urteil.csv"))
    for page in (desk.get("/"), desk.package("numbered")):
        assert "Not yet applied to the packages: urteil.csv" in page.text
    assert b.cli("refresh", out).returncode == 0
    assert "Not yet applied" not in desk.get("/").text


def test_a_source_that_comes_between_preview_and_confirmation_gives_a_new_preview(desk, out):
    preview = desk.get("/sources").press(TABLE, file=table("a;geschützt")).press(SHOW)
    desk.get("/sources").press(TABLE, file=table("b;gemeinfrei"))
    again = preview.press(APPLY)
    assert ("this is a new preview" in again.text, status_on_disk(out, "b")) == (True, None)
    assert "2 packages have changed" in again.press(APPLY).text
    assert "already confirmed" in desk.get(again.response.url).text


def test_rows_for_packages_that_are_not_here_are_counted_at_the_upload(desk):
    added = desk.get("/sources").press(TABLE, file=table("a;geschützt", "nirgends;geschützt", "numberd;geschützt"))
    assert ("no package that is here: 2" in added.text, "numberd" in added.text) == (True, True)


@pytest.mark.parametrize(
    "gnd", [pytest.param(GND, id="person with a GND number"), pytest.param("", id="person without a number")]
)
def test_a_mistyped_year_is_undone_in_its_own_packages_and_no_other_is_touched(tmp_path, out, visit, gnd):
    deliver(tmp_path, out, {"z": by("Zeisig, Otto", gnd), "a": DISPUTED})
    desk = visit()
    desk.get("/").follow("Enter the year of death").press(PREVIEW, died="1995", by="Jörg").press("Save the entry")
    assert (status_on_disk(out, "z"), "Not yet applied" in desk.get("/").text) == ("copyrighted", False)
    desk.get("/sources").press(TABLE, file=table("a;gemeinfrei"))
    before = holdings(out)
    preview = desk.get("/sources").press("Take back")
    assert ("Ready, undefined" in preview.text, holdings(out) == before) == (True, True)
    preview.press("Take the entry back")
    assert (status_on_disk(out, "z"), status_on_disk(out, "a")) == ("undefined", None)
    assert "Not yet applied to the packages: review.csv." in desk.get("/").text


def test_a_death_long_before_the_edition_is_questioned(tmp_path, out, visit):
    deliver(tmp_path, out, {"z": by("Zeisig, Otto", GND, 1913)})
    form = visit().get("/").follow("Enter the year of death")
    assert "1913, 63 years after this death" in form.press(PREVIEW, died="1850", by="Jörg").text
    assert "after this death" not in form.press(PREVIEW, died="1912", by="Jörg").text


def test_issues_under_a_doubt_are_decided_by_years_and_the_cutoff_is_taken_back(tmp_path, out, visit):
    reserved = issue(1933).replace("</mods:mods>", b.use(text="Alle Rechte vorbehalten") + "</mods:mods>")
    deliver(tmp_path, out, {"i": reserved})
    desk = visit()
    form = desk.get("/").follow("Decide by years")
    form.press(PREVIEW, to_year="1945", status="copyrighted", by="Jörg").press("Save the entry")
    assert status_on_disk(out, "i") == "copyrighted"
    desk.get("/sources").press("Take back").press("Take the entry back")
    assert status_on_disk(out, "i") == "undefined"


def test_a_stock_phrase_is_declared_harmless_once_and_taken_back(tmp_path, out, visit):
    wordings = {"a": "- Hausregel 7", "b": "- HAUSREGEL 7", "c": "Hausregel 8"}
    deliver(tmp_path, out, {name: b.mets(b.use(b.PDM) + b.use(text=text)) for name, text in wordings.items()})
    start = visit().get("/")
    (listed,) = start.texts("//section[h2[contains(., 'Wordings')]]//li")
    assert listed.startswith("2 packages “- Hausregel 7”")
    form = start.follow("Declare harmless")
    assert form.press(PREVIEW, by="Jörg").status == 422
    preview = form.press(PREVIEW, by="Jörg", note="Gilt dem Lesesaal")
    assert "2 packages would change" in preview.text
    saved = preview.press("Save the entry")
    assert [status_on_disk(out, name) for name in "ab"] == ["publicdomain"] * 2
    assert "Harmless wording: - Hausregel 7" in visit().package("b").text
    saved.follow("Take it back").press("Take back").press("Take the entry back")
    assert "2 packages “- Hausregel 7”" in visit().get("/").text

import io
import shutil
import zipfile

import pytest

from sip_rights.base.settings import Hooks
from sip_rights.register.folder import OutputFolder
from tests import builders as b
from tests.desk.holdings import DISPUTED, FREE, holdings, mets_on_disk, status_on_disk

PREVIEW, SAVE = "Show what would result", "Save the decision"
RULING = {"restriction": "personalRight", "restriction_note": "Urteil vom 5. Mai 2019"}


@pytest.fixture
def desk(tmp_path, out, visit):
    for name, xml in {"a": DISPUTED, "b": DISPUTED, "free": FREE}.items():
        b.process(b.sip(tmp_path / name, xml.replace("4711", name)), out)
    return visit()


def test_the_preview_shows_record_and_release_and_writes_nothing(desk, out):
    before = holdings(out)
    typed = {"license": "CC BY-NC 4.0", "contract": "Mit den Erben", "contract_date": "3.10.2017"}
    preview = desk.package("a").press(PREVIEW, status="copyrighted", by="Jörg", **typed)
    for words in ("release: limited", "released more freely", "Contract of 2017-10-03: Mit den Erben", "rightsRecord>"):
        assert words in preview.text
    assert holdings(out) == before
    assert preview.press("Change what I typed").value("contract") == "Mit den Erben"


def test_a_decision_is_signed_kept_in_the_history_and_leads_to_the_next_case(desk, out):
    saved = desk.decide("a", status="copyrighted", note="Erben angeschrieben")
    assert (status_on_disk(out, "a"), status_on_disk(out, "b")) == ("copyrighted", None)
    for history in (desk.package("a").text, (out / "reports" / "a.html").read_text()):
        assert ("Decided (Jörg)" in history, "Erben angeschrieben" in history) == (True, True)
    following = saved.follow("next open case")
    assert (following.value("seen"), following.value("by")) == ("1 b", "Jörg")


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        pytest.param(
            {"contract": "Mit den Erben"},
            "Date of the contract: This is needed, since “Contract” is filled in.",
            id="contract without its date",
        ),
        pytest.param({"license": "CC BY?"}, "Licence: “CC BY?”", id="unknown licence"),
        pytest.param({"status": "copyrighted", "by": " "}, "Enter your name.", id="no signature"),
        pytest.param({"note": ""}, "Choose a status", id="nothing entered"),
    ],
)
def test_a_faulty_form_comes_back_as_it_was_typed(desk, typed, message):
    page = desk.package("a").press(PREVIEW, **{"by": "Jörg", "note": "bleibt"} | typed)
    assert (page.status, message in page.text) == (422, True), page.text
    assert page.value("note") == typed.get("note", "bleibt")


def test_a_form_from_before_a_colleagues_change_is_refused_and_keeps_what_was_typed(desk, visit, out):
    both = desk.get("/packages", heap="review").follow("Decide all 2")
    preview = both.press(PREVIEW, status="publicdomain", note="meine Notiz", by="Ada")
    visit().decide("b", status="copyrighted")
    before = holdings(out)
    refused = preview.press(SAVE)
    assert (refused.status, "Decided (Jörg)" in refused.text, refused.value("note")) == (409, True, "meine Notiz")
    assert "Nothing was saved" in refused.text
    assert holdings(out) == before
    refused.press(PREVIEW).press(SAVE)
    assert (status_on_disk(out, "a"), status_on_disk(out, "b")) == ("publicdomain", "publicdomain")


def test_a_form_that_is_overtaken_halfway_says_how_far_it_came(desk, visit, out):
    colleague = (b.COMMAND, "decide", "b", "--out", str(out), "--by", "Jörg", "--status", "undefined")
    both = visit(hooks=Hooks(ready=colleague)).get("/packages", heap="review").follow("Decide all 2")
    refused = both.press(PREVIEW, status="publicdomain", by="Ada").press(SAVE)
    assert (refused.status, "saved for 1 package only" in refused.text) == (409, True)
    assert (status_on_disk(out, "a"), status_on_disk(out, "b")) == ("publicdomain", "undefined")


def test_undo_takes_back_only_the_decision_that_its_page_showed(desk, visit, out):
    saved = desk.decide("a", status="copyrighted")
    visit().decide("a", **RULING)
    assert desk.get(saved.response.url).press("Take it back").status == 409
    desk.package("a").press("Take the last decision back").press("Take the decision back")
    assert (status_on_disk(out, "a"), "Urteil" in mets_on_disk(out, "a")) == ("copyrighted", False)


def test_only_the_ticked_packages_are_decided(desk, out):
    listed = desk.get("/packages")
    assert "Nothing is ticked" in listed.press("Decide those ticked").text
    listed.press("Decide those ticked", name=["b"]).press(PREVIEW, status="undefined", by="Ada").press(SAVE)
    assert (status_on_disk(out, "a"), status_on_disk(out, "b")) == (None, "undefined")


def test_a_restriction_is_lifted(desk, out):
    desk.decide("free", **RULING)
    assert "released more freely" in desk.decide("free", lift="personalRight").text
    assert "Urteil" not in mets_on_disk(out, "free")


def test_an_update_is_downloaded_and_ticked_off_unless_a_newer_one_has_come(desk, out):
    desk.decide("free", **RULING)
    listed = desk.get("/").follow("1 update waits")
    with zipfile.ZipFile(io.BytesIO(listed.follow("Download all").response.content)) as archive:
        assert sorted(archive.namelist()) == ["free/rights.xml", "free/sip.xml"]
        assert b"Urteil" in archive.read("free/rights.xml")
    assert "free;" in listed.follow("updates.csv").response.text

    desk.decide("free", restriction="trademark")
    assert listed.press("Mark those ticked", update=listed.root.xpath("//@value[../@name='update']")).status == 409
    assert (out / "updates" / "free").exists()
    listed = desk.get("/downloads")
    done = listed.press("Mark those ticked", update=listed.root.xpath("//@value[../@name='update']"))
    assert ("1 update is marked" in done.text, (out / "updates" / "free").exists()) == (True, False)


def test_a_decision_runs_the_hooks_and_writes_in_the_folders_language(tmp_path, out, visit):
    b.process(b.sip(tmp_path / "p", DISPUTED), out, lang="de")
    desk = visit(lang=None, hooks=Hooks(ready=("touch", str(tmp_path / "ready"))))
    desk.get("/", lang="en")
    desk.decide("p", status="copyrighted")
    assert (tmp_path / "ready").exists()
    assert "Pakete und ihre Rechte" in (out / "index.html").read_text()


def test_a_decision_that_could_not_be_written_is_not_called_saved(desk, out):
    preview = desk.package("a").press(PREVIEW, status="copyrighted", by="Jörg")
    (out / ".sip-rights" / "staging").rmdir()
    (out / ".sip-rights" / "staging").touch()
    page = preview.press(SAVE)
    assert (page.texts("//h1"), status_on_disk(out, "a")) == (["… Not everything could be saved"], None)


def test_while_a_change_takes_long_every_page_says_so(desk, out):
    preview = desk.package("a").press(PREVIEW, status="copyrighted", by="Jörg")
    (form,) = preview.root.xpath("//main//form")
    with OutputFolder(out).lock("package", "a"):  # as a run does while it processes this package
        busy = desk.client.post("/decide", data=dict(form.form_values(), step="save"), follow_redirects=True)
        assert (busy.headers["Refresh"], "The work goes on if you leave it" in busy.text) == ("1", True)
        elsewhere = desk.get("/")
    assert "The decision is saved" in elsewhere.follow("Saving a decision").text
    assert status_on_disk(out, "a") == "copyrighted"


def test_the_preview_shows_the_warnings_that_a_decision_brings(desk):
    preview = desk.package("free").press(PREVIEW, contract="Mit den Erben", contract_date="3.10.2071", by="Jörg")
    assert "The contract (entered at the desk) is dated in the future" in preview.text


def test_a_year_of_two_digits_is_read_as_in_a_table(desk):
    preview = desk.package("free").press(PREVIEW, contract="Mit den Erben", contract_date="3.10.17", by="Jörg")
    assert "Contract of 2017-10-03" in preview.text


def test_only_restrictions_that_a_package_has_can_be_lifted(desk):
    offered = "//select[@name='lift']/option/@value"
    assert desk.package("a").root.xpath(offered) == []
    desk.decide("a", **RULING)
    desk.decide("free", restriction="trademark")
    assert desk.package("a").root.xpath(offered) == ["", "personalRight"]
    both = desk.get("/packages").press("Decide those ticked", name=["a", "free"])
    assert both.root.xpath(offered) == ["", "personalRight", "trademark"]


def test_page_and_preview_say_that_ingest_has_taken_a_package_and_that_its_update_waits(desk, out):
    shutil.rmtree(out / "packages" / "free")
    preview = desk.package("free").press(PREVIEW, by="Jörg", **RULING)
    assert "has presumably taken it" in preview.text
    preview.press(SAVE)
    page = desk.package("free")
    assert ("has presumably taken it" in page.text, "An update waits" in page.text) == (True, True)
    assert "Nothing holds" not in page.text
    assert "Restriction personality rights" in page.press("Take the last decision back").text

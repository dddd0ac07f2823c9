"""What the folder remembers of sources and of earlier deliveries, and the reasons for which a package becomes freer."""

import gzip
import hashlib
import json
import zipfile

import pytest

import sip_rights
from sip_rights import Settings, SetupError
from tests.builders import (
    CC_BY,
    PDM,
    PPN,
    cleared,
    cli,
    codes,
    gist,
    identifier,
    issued,
    json_lines,
    mets,
    person,
    pica,
    record,
    use,
    write,
)
from tests.office import DISPUTED, FREE

NUMBERED = mets(use(PDM) + identifier())
OLD = mets(issued(1800))
RESTRICTED = mets(use(PDM) + use(text=record("publicdomain", restrictions="<personalRight>Urteil</personalRight>")))


def dated(day, *fields):
    """Return a PICA record with these fields that was last changed on the given day."""
    return pica(f"001B $00000:{day}$t10:00:00", *fields)


def reasons(office):
    """Return the codes of the reasons for which the package has become freer."""
    return [each.code for each in office.report().reasons]


def test_a_record_counts_until_a_source_gives_a_newer_one(office):
    office.deliver(NUMBERED, catalogue=office.catalogue(dated("01-02-20", cleared("$j1990$sa"))))
    assert office.refresh(catalogue=office.catalogue(pica(number="900000023"), name="other.pp")) == {}
    assert office.refresh(catalogue=office.catalogue(dated("01-02-19"), name="older.pp")) == {}
    assert office.refresh(catalogue=office.catalogue(pica(), name="undated.pp")) == {}
    assert office.refresh(catalogue=office.catalogue(dated("01-02-21"), name="newer.pp")) == {"p": "publicdomain free"}
    assert reasons(office) == ["records"]


def test_of_two_undated_copies_neither_is_lost_by_naming_one(office):
    harmless, running = office.catalogue(pica(), name="a.pp"), office.catalogue(pica(cleared("$j1990$sa")), name="b.pp")
    office.deliver(NUMBERED, catalogue=harmless + running)
    assert office.refresh(catalogue=harmless) == {}


def test_an_old_undated_export_does_not_bring_its_state_back(office):
    office.deliver(NUMBERED, catalogue=(old := office.catalogue(pica(), name="old.pp")))
    assert office.refresh(catalogue=office.catalogue(pica(cleared("$j1990$sa")))) == {"p": "review"}
    assert office.refresh(catalogue=old) == {}


def test_a_restriction_stays_when_a_newer_record_lacks_it(office):
    ruling = "047V $aErben$4Pson$vUrteil"
    office.deliver(NUMBERED, catalogue=office.catalogue(dated("01-02-20", ruling)))
    office.refresh(catalogue=office.catalogue(dated("01-02-21")))
    assert office.in_place() == "publicdomain personalRight ask"


def test_the_policy_and_the_schema_are_remembered_until_others_are_stated(office):
    office.deliver(OLD, policy={"age": False}, schema="1.0")
    later = office.deliver(OLD.replace("4711", "4712"), "q")
    assert (gist(later), later.rights.schema, office.refresh()) == ("undefined ask", "1.0", {})
    stated = Settings.load(write(office.path / "s.toml", "[policy]\nage = true"))
    assert len(sip_rights.refresh(office.out, stated)) == 2
    assert (office.in_place(), reasons(office)) == ("publicdomain free", ["policy"])
    assert office.deliver(OLD, "r").rights.release == "free"


def test_a_remembered_source_that_is_faulty_is_an_error_and_a_server_is_not_remembered(office):
    office.deliver(
        table=(table := office.table("package;status\n")), sru="http://127.0.0.1:1/", hooks={"ready": ["true"]}
    )
    assert "127.0.0.1" not in (office.out / "register.json").read_text()
    office.table("package;status\np;frei?")
    with pytest.raises(SetupError, match="row 2"):
        office.refresh()
    with pytest.raises(SetupError, match="does not remember"):
        office.refresh(forget=[office.path / "other.csv"])
    assert office.refresh(forget=table) == office.refresh() == {}


def test_every_run_reads_the_folders_own_sources(office):
    write(office.out / "sources" / "tables" / "rulings.csv", "package;restriction\np;trademark")
    write(office.out / "sources" / "catalogue" / "titles.pp", pica(f"017M $u{CC_BY}"))
    office.deliver(mets(identifier()), table=office.table("package;status\n"))
    assert office.in_place() == "copyrighted CC BY 4.0 trademark ask"
    assert [each.kind for each in office.report().provenance.sources] == ["catalogue", "table", "table"]


def test_other_metadata_from_the_producer_is_a_reason_but_lifts_no_restriction(office):
    office.deliver(DISPUTED)
    assert (gist(office.deliver(FREE)), reasons(office)) == ("publicdomain free", ["delivery"])
    office.deliver(RESTRICTED, overwrite=True)
    office.deliver(FREE, overwrite=True)
    assert office.in_place() == "publicdomain personalRight ask"
    with_record = office.deliver(mets(rights=record("publicdomain")), overwrite=True)
    assert (with_record.outcome, codes(with_record)[0]) == ("review", "record-lacks-restriction")


def test_the_catalogues_protection_outlasts_a_delivery_without_the_number(office):
    office.deliver(NUMBERED, catalogue=office.catalogue(pica(cleared("$j1990$sa"))))
    office.process(office.delivery("<not-xml"))
    assert office.deliver(FREE).outcome == "review"
    assert gist(office.deliver(mets(use(PDM), title="Ein anderes Buch"))) == "publicdomain free"


def test_protection_passes_to_the_same_workflow_and_id_under_another_name_and_nothing_that_frees(office):
    office.deliver(DISPUTED)
    office.decide(status="publicdomain", restriction="trademark")
    assert office.deliver(DISPUTED, "q").outcome == "review"
    office.deliver(FREE, "r")
    office.deliver(FREE.replace("4711", "4712"), "s")
    assert (office.in_place("r"), office.in_place("s")) == ("publicdomain trademark ask", "publicdomain free")


def test_a_restriction_that_was_lifted_does_not_pass_to_another_name(office):
    office.deliver(RESTRICTED)
    office.decide(lift="personalRight")
    assert gist(office.deliver(FREE, "q")) == "publicdomain free"


def test_a_record_that_we_built_is_no_evidence_when_its_package_comes_back(office):
    office.deliver(mets(), table=office.table("package;status\np;publicdomain"))
    returned = office.path / "returned" / "p"
    returned.parent.mkdir()
    (office.out / "packages" / "p").rename(returned)
    office.decide(undo=True)
    office.process(returned)
    assert office.in_place() == "undefined ask"


def test_a_delivery_is_decided_again_with_the_flags_that_it_came_with(office):
    office.deliver(mets(use(CC_BY), rights=record("copyrighted")), rebuild=True)
    assert (office.refresh(), office.in_place()) == ({}, "copyrighted CC BY 4.0 free")


def test_a_rejected_delivery_changes_nothing_of_the_published_package(office):
    office.deliver()
    office.process(office.delivery(RESTRICTED, payload={}), overwrite=True)
    assert (office.refresh(), office.in_place()) == ({}, "publicdomain free")
    office.decide(status="copyrighted")
    assert (office.in_place(), office.report("later/p").outcome) == ("copyrighted ask", "rejected")


def test_a_later_delivery_in_review_withdraws_what_it_was_to_replace_and_then_takes_its_place(office):
    office.deliver()
    assert (office.deliver(DISPUTED).outcome, office.in_place()) == ("review", "publicdomain free")
    office.deliver(DISPUTED, overwrite=True)
    assert (office.in_place(), office.update(), office.refresh()) == (None, "undefined ask", {})
    office.decide(status="copyrighted")
    assert office.in_place() == office.update() == "copyrighted ask"
    assert "1900-1990" in (office.out / "packages" / "p" / "sip.xml").read_text()
    assert not list((office.out / "reports" / "later").iterdir())


@pytest.mark.parametrize(
    "xml",
    [
        pytest.param(FREE, id="free"),
        pytest.param(DISPUTED, id="in review"),
        pytest.param("<not-xml", id="not XML"),
        pytest.param(mets(files=[], rights="<rightsRecord/>"), id="invalid record"),
    ],
)
def test_the_same_call_twice_adds_nothing(office, xml):
    package, options = office.delivery(xml), {"catalogue": office.catalogue(pica())}
    first = office.process(package, **options)
    before = office.snapshot()
    assert (office.process(package, **options), office.refresh(), office.snapshot()) == (first, {}, before)
    assert len(office.history()) == 1


@pytest.mark.parametrize(
    ("pattern", "damage"),
    [
        pytest.param("0001.json", lambda path: path.unlink(), id="first entry missing"),
        pytest.param("0002.json", lambda path: path.unlink(), id="last entry missing"),
        pytest.param(
            "0002.json", lambda path: path.write_text(path.read_text().replace("trademark", "other")), id="entry edited"
        ),
        pytest.param("0002.json", lambda path: path.write_bytes(path.read_bytes()[:-40]), id="entry cut short"),
        pytest.param("records-*", lambda path: path.write_bytes(b"\x1f\x8b"), id="catalogue records cut short"),
        pytest.param(
            "delivery-*", lambda path: path.write_bytes(path.read_bytes()[:100]), id="stored delivery cut short"
        ),
    ],
)
def test_damage_is_named_and_changes_nothing(office, pattern, damage):
    office.deliver(NUMBERED, catalogue=office.catalogue(pica()))
    office.decide(restriction="trademark")
    (path,) = (office.out / "history" / "p").glob(pattern)
    damage(path)
    before = office.snapshot()
    for report in (*sip_rights.refresh(office.out), office.decide(lift="trademark")):
        assert (report.outcome, report.findings[0].location) == ("deferred", f"history/p/{path.name}")
    assert office.snapshot() == before


def test_a_history_that_is_gone_is_never_taken_for_none(office):
    package = office.delivery()
    office.process(package)
    (office.out / "history" / "p").rename(office.path / "elsewhere")
    assert codes(office.process(package, overwrite=True)) == ["history-damaged"]
    done = cli("history", "p", "--out", office.out)
    assert (done.returncode, done.stderr.startswith("history/p/0001.json cannot be used")) == (75, True)


def test_an_entry_can_be_read_without_this_program(office):
    office.deliver(NUMBERED, catalogue=office.catalogue(pica()))
    folder = office.out / "history" / "p"
    head, _, rest = (folder / "0001.json").read_bytes().partition(b"\n")
    assert hashlib.sha256(rest.removesuffix(b"\n}\n")).hexdigest().encode() in head
    entry = json.loads((folder / "0001.json").read_bytes())["entry"]
    stored = zipfile.ZipFile(folder / f"delivery-{entry['delivery']['digest'][:32]}.zip")
    assert stored.read("files/sip.xml").decode() == NUMBERED
    assert PPN in gzip.decompress((folder / entry["records"]).read_bytes()).decode()


def test_a_batch_and_an_explanation_from_python(office):
    titles = office.catalogue(pica(f"017M $u{CC_BY}"))
    packages = [office.delivery(mets(identifier()), "a"), office.delivery(mets(person("1900-1990")), "b")]
    reports = sip_rights.process_all(packages, office.out, catalogue=titles)
    assert list(map(gist, reports)) == ["copyrighted CC BY 4.0 free", "copyrighted ask"]
    assert gist(sip_rights.explain(PPN, catalogue=titles)) == "copyrighted CC BY 4.0 free"


def test_a_large_folder_is_refreshed_on_all_cores_with_the_same_result(office):
    packages = [write(office.path / "in" / f"{each:03}.xml", FREE.replace("4711", f"id{each}")) for each in range(110)]
    sip_rights.process_all(packages, office.out)
    (office.out / "reports" / "013.xml.json").unlink()
    (office.out / "history" / "020.xml" / "0001.json").write_text("")
    table = office.table("package;restriction\n007.xml;trademark\n108.xml;trademark")
    done = cli("refresh", office.out, "--table", table, "--jobs", 2, "--json")
    changed = {each["package"]: each["outcome"] for each in json_lines(done.stdout)}
    assert (done.returncode, changed) == (75, {"007.xml": "ready", "020.xml": "deferred", "108.xml": "ready"})
    assert office.report("013.xml").outcome == "ready"


def test_a_copy_of_the_same_date_is_not_newer(office):
    office.deliver(NUMBERED, catalogue=office.catalogue(dated("01-02-20", cleared("$j1990$sa"))))
    assert office.refresh(catalogue=office.catalogue(dated("01-02-20"))) == {}


def a_damaged_delivery(office):
    office.deliver("<not-xml")


def another_work_under_its_name(office):
    office.ingest()
    office.deliver(mets(use(PDM), title="Ein anderes Buch", external_id="9"))


def a_lift_under_another_name(office):
    office.deliver(name="q")
    office.decide("q", lift="trademark")


@pytest.mark.parametrize("xml", [pytest.param(FREE, id="free"), pytest.param(DISPUTED, id="in review")])
@pytest.mark.parametrize(
    "then",
    [
        pytest.param(a_damaged_delivery, id="damaged delivery"),
        pytest.param(another_work_under_its_name, id="another work under its name"),
        pytest.param(a_lift_under_another_name, id="lift under another name"),
    ],
)
def test_a_ruling_finds_its_work_whatever_has_become_of_the_name(office, xml, then):
    office.deliver(xml)
    office.decide(restriction="trademark")
    then(office)
    assert office.deliver(name="r").rights.restrictions == ("trademark",)


def test_a_ruling_reaches_a_delivery_of_its_work_that_comes_again_unchanged(office):
    office.deliver()
    office.deliver(name="q")
    office.decide(restriction="trademark")
    office.ingest("q")
    for _ in range(2):
        assert gist(office.deliver(name="q")) == "publicdomain ask"
    assert len(office.history("q")) == 2

import pytest

import sip_rights
from sip_rights import Settings, SetupError
from sip_rights.pipeline.reassessment import ChangedMeanwhile
from sip_rights.work.decide import decide_packages, retract
from tests.builders import CC_BY, PDM, cleared, cli, codes, gist, identifier, issued, mets, person, pica, record, use
from tests.office import DISPUTED, FREE

RESTRICTED = mets(use(PDM) + use(text=record("publicdomain", restrictions="<personalRight>Urteil</personalRight>")))
NUMBERED = mets(use(PDM) + identifier())
STILL_PROTECTED = pica(cleared("$j1990$sa"))


def test_a_decision_is_an_entry_with_who_when_and_why(office):
    office.deliver(DISPUTED)
    report = office.decide(status="publicdomain", note="A namesake")
    assert (gist(report), [each.code for each in report.reasons]) == ("publicdomain free", ["staff"])
    assert (report.decision.decided_by, report.decision.note) == ("A. Berg", "A namesake")
    assert [(each.occasion, each.by) for each in report.history] == [("delivered", ""), ("decided", "A. Berg")]
    assert report.provenance.made_at == report.history[-1].made_at
    assert not (office.out / "updates").exists()


def test_the_same_decision_twice_is_one_entry(office):
    office.deliver()
    for _ in range(2):
        office.decide(restriction="trademark")
    assert (len(office.history()), len(office.updates())) == (2, 1)


def test_a_preview_writes_nothing(office):
    office.deliver(DISPUTED)
    before = office.snapshot()
    assert gist(office.decide(status="publicdomain", dry_run=True)) == "publicdomain free"
    table = office.table("package;status\np;copyrighted")
    assert office.refresh(table=table, dry_run=True) == {"p": "copyrighted ask"}
    assert office.snapshot() == before


def test_a_dry_run_reads_the_register(office):
    package = office.delivery(NUMBERED)
    office.process(package, catalogue=office.catalogue(STILL_PROTECTED))
    (office.path / "titles.pp").unlink()
    before = office.snapshot()
    assert (office.process(package, dry_run=True).outcome, office.snapshot()) == ("review", before)


@pytest.mark.parametrize(
    ("cells", "complaint"),
    [
        pytest.param({}, "Nothing is decided", id="no cells"),
        pytest.param({"note": "Only a note"}, "Nothing is decided", id="only a note"),
        pytest.param({"status": "frei?"}, "status: ", id="unknown status"),
        pytest.param({"contract": "Deposit"}, "contract_date: ", id="contract without a date"),
        pytest.param({"status": "copyrighted", "by": " "}, "Say who decides", id="blank author"),
        pytest.param({"undo": True}, "no decision that could be taken back", id="undo without a decision"),
        pytest.param({"undo": True, "status": "copyrighted"}, "cannot make another", id="undo with a new decision"),
        pytest.param({"name": "../p", "status": "copyrighted"}, "knows no package", id="name outside the folder"),
    ],
)
def test_a_wrong_call_changes_nothing(office, cells, complaint):
    office.deliver()
    with pytest.raises(SetupError, match=complaint):
        office.decide(**cells)
    assert len(office.history()) == 1


def test_a_decision_on_an_outdated_view_is_refused(office):
    office.deliver()
    office.decide(restriction="trademark")
    with pytest.raises(ChangedMeanwhile):
        decide_packages(["p"], {"lift": "trademark"}, Settings(out=office.out), by="B", expected={"p": 1})
    assert office.in_place() == "publicdomain trademark ask"


def test_a_new_protective_fact_reopens_a_decision_that_frees(office):
    office.deliver(mets(identifier()))
    office.decide(status="publicdomain")
    assert office.refresh(catalogue=office.catalogue(STILL_PROTECTED)) == {"p": "review"}
    assert (office.report().decision.decided_by, codes(office.report())[0]) == ("A. Berg", "decision-outdated")
    assert gist(office.decide(status="publicdomain")) == "publicdomain free"
    assert (office.refresh(), office.in_place()) == ({}, "publicdomain free")


def test_a_decision_that_protects_needs_no_second_look(office):
    office.deliver(mets(identifier()))
    office.decide(status="copyrighted")
    assert office.refresh(catalogue=office.catalogue(STILL_PROTECTED)) == {}


def test_a_decision_holds_for_the_same_work_delivered_again(office):
    office.deliver(DISPUTED)
    office.ingest()
    assert codes(office.decide(status="publicdomain"))[0] == "delivery-gone"
    assert gist(office.deliver(DISPUTED.replace("own comment", "new comment"))) == "publicdomain free"


def test_a_licence_for_one_work_is_never_granted_for_another(office):
    office.deliver(mets())
    office.decide(license="CC BY 4.0")
    office.ingest()
    assert codes(office.deliver(mets(title="Ein anderes Buch")))[0] == "decision-other-work"
    assert gist(office.decide(status="copyrighted")) == "copyrighted ask"


def test_of_two_decisions_on_one_point_the_newer_wins(office):
    office.deliver(DISPUTED, table=office.table("package;status\np;publicdomain"))
    assert gist(office.decide(status="copyrighted")) == "copyrighted ask"
    assert office.refresh() == {}
    office.table("package;status;note\np;publicdomain;Checked again")
    assert office.refresh() == {"p": "publicdomain free"}
    assert gist(office.decide(undo=True)) == "copyrighted ask"
    assert office.refresh() == {}


def test_a_newer_licence_takes_the_place_of_an_older(office):
    office.deliver(mets())
    office.decide(license="CC BY-NC 4.0")
    assert gist(office.decide(license="CC BY 4.0")) == "copyrighted CC BY 4.0 free"
    assert gist(office.decide(undo=True)) == "copyrighted CC BY-NC 4.0 limited"


@pytest.mark.parametrize(
    ("xml", "column", "value", "after"),
    [
        pytest.param(mets(), "status", "publicdomain", "undefined ask", id="free status goes"),
        pytest.param(DISPUTED, "status", "publicdomain", None, id="free status of a disputed package goes"),
        pytest.param(mets(), "license", "CC BY 4.0", "copyrighted ask", id="licence goes but its protection stays"),
        pytest.param(RESTRICTED, "lift", "personalRight", "publicdomain personalRight ask", id="lift goes"),
        pytest.param(FREE, "status", "copyrighted", "copyrighted ask", id="protective status stays"),
        pytest.param(FREE, "restriction", "trademark", "publicdomain trademark ask", id="restriction stays"),
        pytest.param(
            mets(use(CC_BY)),
            "license",
            "CC BY-NC 4.0",
            "copyrighted CC BY 4.0 CC BY-NC 4.0 limited",
            id="narrower licence stays",
        ),
        pytest.param(
            mets(use(CC_BY)), "orphaned", "yes", "copyrighted CC BY 4.0 ask", id="orphan status leaves its protection"
        ),
    ],
)
def test_deleting_a_row_takes_back_only_what_frees(office, xml, column, value, after):
    office.deliver(xml, table=office.table(f"package;{column}\np;{value}"))
    office.table(f"package;{column}\n")
    office.refresh()
    assert office.in_place() == after


def test_a_table_that_is_gone_takes_nothing_back(office):
    office.deliver(DISPUTED, table=(table := office.table("package;status\np;publicdomain")))
    table.unlink()
    assert (office.refresh(), office.in_place()) == ({}, "publicdomain free")


def test_a_row_that_moves_is_no_news_and_a_corrected_text_replaces_the_old(office):
    head = "package;restriction;restriction_note\n"
    office.deliver(table=office.table(f"{head}p;trademark;Urteli"))
    office.table(f"{head}p;trademark;Urteil")
    office.refresh()
    assert [each.text for each in office.report().record.restrictions] == ["Urteil"]
    office.table(f"{head}other;trademark;\np;trademark;Urteil")
    office.refresh()
    assert len(office.history()) == 2


def test_a_lift_covers_what_was_known_from_any_source_and_nothing_later(office):
    office.deliver(RESTRICTED, table=office.table("package;restriction\np;personalRight\np;trademark"))
    office.decide(lift="personalRight")
    assert office.in_place() == "publicdomain trademark ask"
    office.decide(lift="trademark")
    assert (office.refresh(), office.in_place()) == ({}, "publicdomain free")
    office.deliver(RESTRICTED.replace("Urteil", "Neues Urteil"), overwrite=True)
    assert office.in_place() is None or office.in_place().endswith("personalRight ask")
    office.decide(restriction="trademark", status="publicdomain")
    assert office.in_place() == "publicdomain personalRight trademark ask"


def test_a_lift_takes_a_restriction_out_of_a_delivered_record(office):
    office.deliver(mets(rights=record("publicdomain", restrictions="<trademark/>")))
    assert (office.decide(lift="trademark").action, office.in_place()) == ("replaced", "publicdomain free")


def test_a_decision_for_a_later_delivery_frees_no_other_work_that_was_published(office):
    office.deliver(mets(person("1900-1990") + issued(1950), title="Ein anderes Buch"))
    office.ingest()
    later = office.delivery(DISPUTED)
    office.process(later)
    (later / "sip.xml").unlink()
    office.decide(status="publicdomain", restriction="trademark")
    assert office.update() == "copyrighted trademark ask"


def test_what_a_deleted_row_for_a_workflow_still_protects_can_be_undone(office):
    office.deliver(mets(use(CC_BY)), table=office.table("workflow;orphaned\nkitodo;yes"))
    with pytest.raises(SetupError, match="no decision"):
        office.decide(undo=True)
    office.table("workflow;orphaned\n")
    assert office.refresh() == {}
    assert gist(office.decide(undo=True)) == "copyrighted CC BY 4.0 free"


def test_a_licence_does_not_confirm_a_status_that_is_outdated(office):
    office.deliver(mets(identifier()))
    office.decide(status="publicdomain")
    office.refresh(catalogue=office.catalogue(STILL_PROTECTED))
    assert gist(office.decide(license="CC BY-NC 4.0")) == "review"


def test_a_death_year_that_staff_find_later_reopens_a_decision(office):
    linked = person().replace("<mods:name ", '<mods:name valueURI="https://d-nb.info/gnd/110000013" ')
    office.deliver(mets(linked + issued(1920)))
    office.decide(status="publicdomain")
    assert office.refresh(table=office.table("person;died\ngnd:110000013;1990")) == {"p": "review"}


def another_table_of_that_name(office):
    office.refresh(table=office.table("package;status\n", "elsewhere/rights.csv"))
    office.refresh(table=office.path / "rights.csv")


def a_cleared_cell(office):
    office.table("package;status;note\n4711;publicdomain;")
    office.refresh()


def another_id_in_between(office):
    office.deliver(DISPUTED.replace("4711", "4712"), overwrite=True)
    office.deliver(DISPUTED, overwrite=True)


@pytest.mark.parametrize(
    "interlude",
    [another_table_of_that_name, a_cleared_cell, another_id_in_between],
    ids=lambda step: step.__name__.replace("_", " "),
)
def test_an_old_row_never_becomes_the_newer_decision(office, interlude):
    office.deliver(DISPUTED, table=office.table("package;status;note\n4711;publicdomain;Checked"))
    office.decide(status="copyrighted")
    interlude(office)
    assert office.in_place() == "copyrighted ask"


@pytest.mark.parametrize(
    ("row", "decision", "later", "expected"),
    [
        pytest.param("status\n4711;publicdomain", {}, DISPUTED, "publicdomain free", id="same facts"),
        pytest.param(
            "status\n4711;publicdomain", {}, mets(use(PDM) + person("1901-1991")), "review", id="new protective fact"
        ),
        pytest.param(
            "status\n4711;publicdomain",
            {"status": "copyrighted"},
            DISPUTED,
            "copyrighted ask",
            id="overruled by a decision",
        ),
        pytest.param("status\n4711;publicdomain", {"undo": True}, DISPUTED, "review", id="row was undone"),
        pytest.param(
            "lift\n4711;trademark",
            {"restriction": "trademark"},
            FREE,
            "publicdomain ask",
            id="lift before a restriction",
        ),
    ],
)
def test_a_row_for_an_id_is_no_newer_for_a_delivery_under_another_name(office, row, decision, later, expected):
    office.deliver(DISPUTED, table=office.table(f"package;{row}"))
    if decision:
        office.decide(**decision)
    assert gist(office.deliver(later, "q")) == expected


def test_a_row_of_review_csv_answers_the_facts_that_it_was_offered_for(office):
    office.deliver(DISPUTED)
    review = office.out / "review.csv"
    review.write_text(review.read_text("utf-8-sig").replace(";;;", ";publicdomain;;", 1), "utf-8-sig")
    office.deliver(mets(use(PDM) + person("1900-1990") + use("https://rightsstatements.org/vocab/InC/1.0/")))
    office.refresh(table=review)
    assert (office.in_place(), codes(office.report())[0]) == (None, "decision-outdated")
    review.write_text(review.read_text("utf-8-sig").replace(";publicdomain;;", ";publicdomain;A. Berg;"), "utf-8-sig")
    assert office.refresh() == {"p": "publicdomain free"}


def test_a_package_that_a_disputed_delivery_has_withdrawn_comes_back_only_by_a_status(office):
    office.deliver()
    later = office.delivery(DISPUTED)
    office.process(later, overwrite=True)
    office.process(later, overwrite=True)
    assert len(office.history()) == 3
    office.deliver("<not-xml")
    assert (office.decide(lift="other").outcome, office.in_place()) == ("review", None)
    (report,) = sip_rights.decide("p", office.out, by="A. Berg", status="publicdomain")
    assert (report.outcome, office.in_place()) == ("ready", "publicdomain free")


def test_an_earlier_decision_is_cited_by_its_cells_alone(office):
    office.deliver(mets(identifier()))
    office.decide(status="publicdomain", note="Gesperrt bis 2020")
    office.refresh(catalogue=office.catalogue(STILL_PROTECTED))
    assert "(status: publicdomain; note: Gesperrt bis 2020; decided_by: A. Berg)" in office.report().findings[0].message
    shown = cli("history", "p", "--out", office.out).stdout.splitlines()
    assert "     Status: public domain; Note: Gesperrt bis 2020" in shown


def test_a_year_of_death_is_retracted_by_whichever_key_its_row_names_the_package(office):
    row = {"package": "4711", "person": "Haubold, Erdmuthe", "died": "1930"}
    table = office.table(f"{';'.join(row)}\n{';'.join(row.values())}")
    assert gist(office.deliver(mets(person() + issued(1920)), table=table)) == "publicdomain free"
    retract(row, table.name, Settings(out=office.out), by="B")
    assert office.in_place() == "undefined ask"

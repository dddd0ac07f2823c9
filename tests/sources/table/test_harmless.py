"""A row with the column `harmless` answers a stock phrase once, and nothing else."""

import csv
import io
import re
from xml.sax.saxutils import escape

import pytest

import sip_rights
from sip_rights.base.errors import SetupError
from tests import builders as b
from tests.builders import PDM, codes, gist, judge, mets, use
from tests.office import Office

PHRASE = "Nutzung nach Hausregel 7"
IN_COPYRIGHT = "http://rightsstatements.org/vocab/InC/1.0/"
FREE = "publicdomain free"
WHY = "Nur im Lesesaal gesperrt ist das Original"


def table(*wordings, **columns):
    file = io.StringIO()
    rows = [[wording, "A. Berg", WHY, *columns.values()] for wording in wordings]
    csv.writer(file, delimiter=";").writerows([["unbedenklich", "entschieden von", "Notiz", *columns], *rows])
    return file.getvalue()


def stating(text=PHRASE):
    return mets(use(PDM) + use(text=escape(text)))


def note(text):
    return f"<mods:note>{text}</mods:note>"


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path)


@pytest.mark.parametrize(
    "wording",
    [
        pytest.param(PHRASE, id="unknown words"),
        pytest.param("Weitergabe nur mit Genehmigung; gesperrt", id="words that sound like a restriction"),
        pytest.param("#Hausregel!", id="begins like a remark or an error"),
        pytest.param("=REGEL(7)", id="looks like a formula"),
        pytest.param("- Hausregel -", id="begins with a dash"),
        pytest.param("4711", id="a number"),
        pytest.param("1,03E+09", id="looks like a spoiled number"),
        pytest.param('Hausregel "7"\nAbsatz 2', id="a line break and quotation marks"),
        pytest.param("Hausregel sieben " * 900, id="longer than any quotation"),
    ],
)
def test_a_row_ends_the_doubt_about_its_wording(tmp_path, wording):
    assert gist(judge(tmp_path, stating(wording))) == "review"
    report = judge(tmp_path, stating(wording), table=table(wording))
    assert (gist(report), codes(report), report.decision) == (FREE, ["wording-harmless"], None)
    assert "rule-harmless" in [each.rule_code for each in report.evidence]


@pytest.mark.parametrize(
    ("xml", "rows", "expected"),
    [
        pytest.param(stating(), table("NUTZUNG  nach\nhausregel7"), FREE, id="other case and spacing"),
        pytest.param(mets(use(PDM) + note("Zugang gesperrt")), table("Zugang gesperrt"), FREE, id="in a note"),
        pytest.param(stating(f"{PHRASE} und 8"), table(PHRASE), "review", id="further words"),
        pytest.param(stating(), table(PHRASE, package="4711"), FREE, id="for this package"),
        pytest.param(stating(), table(PHRASE, package="4712"), "review", id="for another package"),
        pytest.param(stating(), table(PHRASE, workflow="kitodo"), FREE, id="for this workflow"),
        pytest.param(stating(), table(PHRASE, workflow="goobi"), "review", id="for another workflow"),
        pytest.param(mets(use(PDM) + use(text=PHRASE) + use(text="Regel 8")), table(PHRASE), "review", id="two doubts"),
        pytest.param(mets(use(text=PHRASE)), table(PHRASE), "undefined ask", id="nothing else frees"),
        pytest.param(
            mets(use(PDM) + use(text="Regel " * 200 + "A") + use(text="Regel " * 200 + "B")),
            table("Regel " * 200 + "A", "Regel " * 200 + "B"),
            FREE,
            id="two long wordings that differ at the end",
        ),
        pytest.param(
            mets(use(b.CC_BY, PHRASE)), table(PHRASE), "copyrighted CC BY 4.0 free", id="words beside a licence"
        ),
    ],
)
def test_a_row_reaches_only_its_wording_and_its_packages(tmp_path, xml, rows, expected):
    report = judge(tmp_path, xml, table=rows)
    assert (gist(report), "harmless-without-effect" in codes(report)) == (expected, False)


@pytest.mark.parametrize(
    ("xml", "wording"),
    [
        pytest.param(mets(use(PDM) + use(IN_COPYRIGHT)), IN_COPYRIGHT, id="a protective address"),
        pytest.param(mets(use(PDM) + use(IN_COPYRIGHT, PHRASE)), PHRASE, id="words beside a protective address"),
        pytest.param(mets(use(PDM) + note(f"Siehe {IN_COPYRIGHT}")), f"Siehe {IN_COPYRIGHT}", id="address in a note"),
        pytest.param(mets(use(PDM) + note("Gesperrt bis 2040")), "Gesperrt bis 2040", id="an embargo in a note"),
        pytest.param(mets(use(PDM) + note("Freigabe erst 2027")), "Freigabe erst 2027", id="a year to come"),
        pytest.param(mets(use(PDM) + note("Gesperrt bis 31.12.40")), "Gesperrt bis 31.12.40", id="a short year"),
        pytest.param(mets(use(PDM) + note("Sperrfrist 30 Jahre")), "Sperrfrist 30 Jahre", id="an embargo with no day"),
        pytest.param(stating("Embargo bis 31.12.2040"), "Embargo bis 31.12.2040", id="an embargo as a statement"),
        pytest.param(mets(use(PDM) + "<mods:extension><embargo>ja</embargo></mods:extension>"), "ja", id="its field"),
        pytest.param(mets(rights=b.record()), "copyrighted", id="a record's status"),
        pytest.param(
            mets(rights=b.record("publicdomain", restrictions=f"<other>{PHRASE}</other>")),
            PHRASE,
            id="a record's restriction",
        ),
    ],
)
def test_what_no_row_can_answer_stays_and_gets_a_warning(tmp_path, xml, wording):
    report = judge(tmp_path, xml, table=table(wording))
    assert (gist(report), report.release) == (gist(judge(tmp_path, xml)), "ask")
    assert "harmless-without-effect" in codes(report)


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        pytest.param(f"harmless;note\n{PHRASE};Formel\n", "decided_by.*must say who", id="nobody has decided"),
        pytest.param(f"harmless;decided_by\n{PHRASE};A. Berg\n", "note.*and why", id="no reason"),
        pytest.param(table(PHRASE, package="p", status="gemeinfrei"), "status.*of its own", id="with a status"),
        pytest.param(table(PHRASE, package="p", workflow="w"), "not both", id="with both keys"),
        pytest.param(table("#NAME?"), "holds the error", id="spoiled by a spreadsheet"),
        pytest.param(table("<p></p>"), "must be filled in", id="only markup"),
    ],
)
def test_an_unclear_row_is_refused(tmp_path, rows, said):
    with pytest.raises(SetupError) as raised:
        judge(tmp_path, stating(), table=rows)
    assert re.search(said, raised.value.render("en"))


def test_a_delivered_record_is_kept(office):
    xml = mets(use(text=PHRASE), rights=b.record("publicdomain"))
    rows = office.table(table(PHRASE, package="p"))
    assert gist(office.deliver(xml, "q")) == "review"
    report = office.deliver(xml, table=rows)
    assert (gist(report), report.action) == (FREE, "kept")
    assert gist(sip_rights.check(office.delivery(xml), table=rows)) == FREE
    assert gist(sip_rights.check(office.delivery(xml))) == "review"


def test_a_wording_in_a_catalogue_record_is_answered_in_explain(office):
    catalogue = office.catalogue(b.pica("011@ $a1780", "037A $aZugang gesperrt"))

    def explained(*options):
        done = b.cli("explain", b.PPN, "--catalogue", *catalogue, "--json", *options)
        return gist(sip_rights.Report.from_json(done.stdout))

    assert explained() != FREE
    assert explained("--table", office.table(table("Zugang gesperrt"))) == FREE


def test_the_history_shows_the_row_only_for_packages_with_the_wording(office):
    office.deliver(stating())
    office.deliver(mets(use(PDM), external_id="2"), "q")
    assert office.refresh(table=office.table(table(PHRASE))) == {"p": FREE}
    step = office.report().history[-1]
    assert (step.by, step.decided["harmless"], step.decided["note"], step.reasons) == (
        "A. Berg",
        PHRASE,
        WHY,
        ("staff",),
    )
    assert (office.refresh(), len(office.history()), len(office.history("q"))) == ({}, 2, 1)
    for command in (("history", "p"), ("export", "p")):
        shown = " ".join(b.cli(*command, "--out", office.out).stdout.split())
        assert [each for each in (PHRASE, "A. Berg", WHY) if each not in shown] == []
    with pytest.raises(SetupError):
        office.decide(undo=True)


def test_two_rows_keep_their_own_authors(office):
    rows = office.table(f"harmless;decided_by;note\n{PHRASE};A. Berg;Formel\nRegel 8;C. Dahl;Vordruck\n")
    report = office.deliver(mets(use(PDM) + use(text=PHRASE) + use(text="Regel 8")), table=rows)
    assert report.history[-1].decided == {"harmless": f"{PHRASE} (A. Berg: Formel); Regel 8 (C. Dahl: Vordruck)"}


@pytest.mark.parametrize("scope", [pytest.param({}, id="for all"), pytest.param({"package": "p"}, id="for one")])
@pytest.mark.parametrize("rest", [pytest.param((), id="removed"), pytest.param(("Regel 8",), id="edited")])
def test_without_the_row_the_doubt_is_back_and_the_archive_gets_an_update(office, scope, rest):
    assert gist(office.deliver(stating(), table=office.table(table(PHRASE, **scope)))) == FREE
    office.table(table(*rest, **scope))
    assert (office.refresh(), office.in_place(), office.update()) == ({"p": "review"}, None, "undefined ask")
    office.table(table(PHRASE, **scope))
    assert (office.refresh(), office.update()) == ({"p": FREE}, FREE)


def test_a_watcher_follows_the_row(office):
    b.sip(office.path / "inbox" / "p", stating())
    outcomes = []
    for wording in (PHRASE, "Regel 8", PHRASE):
        rows = office.table(table(wording))
        b.cli("watch", office.path / "inbox", "--out", office.out, "--table", rows, "--once", "--settle", 0)
        outcomes.append(gist(office.report()))
    assert outcomes == [FREE, "review", FREE]


def test_a_row_does_not_confirm_a_decision_that_new_evidence_has_outdated(office):
    office.deliver(stating())
    office.decide(status="publicdomain")
    later = mets(use(PDM) + use(text=PHRASE) + use(text="Regel 8"))
    report = office.deliver(later, overwrite=True, table=office.table(table(PHRASE)))
    assert "decision-outdated" in codes(report)

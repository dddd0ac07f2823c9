"""The letter to a producer says what to correct. It leaves the archive, so it must reveal nothing internal."""

import pytest

from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, texts
from sip_rights.base.settings import Policy
from sip_rights.pipeline.reporting import with_findings
from sip_rights.report.letter import letter_page
from tests.builders import PAYLOAD, PDM, cli, file_entry, mets, person, process, sip, use, write

DAMAGED = PAYLOAD | {"data/0002.tif": b"torn"}


@pytest.mark.parametrize(
    ("lang", "fault", "remedy"),
    [
        pytest.param("en", "data/0002.tif does not match", "Please compare with your original", id="English"),
        pytest.param("de", "data/0002.tif stimmt nicht", "Bitte vergleichen Sie mit Ihrem Original", id="German"),
    ],
)
def test_the_letter_tells_the_producer_what_is_wrong_and_what_to_do(tmp_path, lang, fault, remedy):
    letter = letter_page(process(sip(tmp_path / "p", payload=DAMAGED), lang=lang))
    assert fault in letter
    assert remedy in letter
    assert "Ask the producer" not in letter
    assert "den Produzenten" not in letter


def test_repeated_faults_are_one_item_that_names_every_file(tmp_path):
    listed = [file_entry(f"file://data/{page}.tif", b"") for page in range(40)]
    letter = letter_page(process(sip(tmp_path / "p", mets(files=listed), {})))
    assert letter.count("Please add what is missing") == 1
    assert "(40)" in letter
    assert "data/39.tif" in letter


@pytest.mark.parametrize(
    "status", [pytest.param("copyrighted", id="row with a status"), pytest.param("", id="row without a status")]
)
def test_the_letter_holds_nothing_from_the_table_no_decision_and_no_path_of_the_archive(tmp_path, status):
    rows = f"package;status;restriction;restriction_note;decided_by;note\np;{status};trademark;Urteil;Jörg;intern\n"
    package = sip(tmp_path / "p", mets(use(PDM) + person("1900-1990")), DAMAGED)
    report = process(package, table=write(tmp_path / "geheim.csv", rows))
    letter = letter_page(with_findings(report, Finding("io-error", Place("p"), cause=str(tmp_path))))
    assert "data/0002.tif" in letter
    for internal in ("Urteil", "Jörg", "intern", "geheim", "trademark", "copyrighted", "Haubold", str(tmp_path)):
        assert internal not in letter


def test_a_warning_that_the_policy_makes_an_error_is_told(tmp_path):
    invalid = mets().replace("<mets:fileSec>", "<mets:stray/><mets:fileSec>")
    assert "stray" in letter_page(process(sip(tmp_path / "p", invalid), policy=Policy(mets_faults="error")))


def test_every_remedy_belongs_to_a_finding():
    codes = {key.removeprefix("remedy-") for key in texts("phrases-letter") if key.startswith("remedy-")}
    assert codes - texts("findings").keys() == {"general"}


def test_the_overview_leads_to_the_letter_and_summary_draws_it_again(tmp_path, out):
    process(sip(tmp_path / "p", payload=DAMAGED), out)
    assert 'href="letters/p.html"' in (out / "index.html").read_text()
    assert "Please compare" in (out / "letters" / "p.html").read_text()
    cli("summary", out, "--lang", "de")
    assert "Bitte vergleichen" in (out / "letters" / "p.html").read_text()

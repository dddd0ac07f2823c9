import csv
import io
import os
import shutil
from datetime import date

import lxml.html
import openpyxl
import pytest

from tests.builders import CC_BY, PDM, TITLE, cli, identifier, issued, mets, person, pica, process, sip, use, write

DISPUTED = mets(use(PDM) + person("1900-1990"), title="Größe; „zitiert“")


def rows(path):
    data = path.read_bytes()
    assert data.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline=""), delimiter=";"))


def save_as_german_excel(path, table):
    with path.open("w", encoding="cp1252", newline="") as file:
        writer = csv.DictWriter(file, table[0], delimiter=";")
        writer.writeheader()
        writer.writerows(table)
    return path


def save_as_xlsx(path, table):
    book = openpyxl.Workbook()
    for row in (table[0].keys(), *(each.values() for each in table)):
        book.active.append(list(row))
    book.save(path.with_suffix(".xlsx"))
    return path.with_suffix(".xlsx")


@pytest.mark.parametrize(
    "save", [pytest.param(save_as_german_excel, id="CSV from a German Excel"), pytest.param(save_as_xlsx, id="XLSX")]
)
@pytest.mark.parametrize(
    "name",
    [
        pytest.param("Bücher", id="umlaut"),
        pytest.param("0012", id="looks like a number"),
        pytest.param("=1+1", id="looks like a formula"),
    ],
)
def test_the_review_round_trip(tmp_path, out, save, name):
    package = sip(tmp_path / name, DISPUTED)
    assert process(package, out, lang="de").outcome == "review"
    assert process(package, out, lang="de", table=out / "review.csv").outcome == "review"
    (row,) = rows(out / "review.csv")
    assert (row["status"], "Gemeinfreiheit" in row["reason"], row["package"][0] in "0=") == ("", True, False)
    table = save(out / "review.csv", [row | {"status": "geschützt", "decided_by": "Jörg"}])
    report = process(package, out, table=table)
    assert (report.outcome, report.rights.status, report.decision.decided_by) == ("ready", "copyrighted", "Jörg")
    assert "Jörg" in (out / "reports" / f"{name}.html").read_text()


def test_what_staff_have_typed_survives_every_later_run(tmp_path, out):
    for name in ("decided", "noted", "untouched"):
        process(sip(tmp_path / name, DISPUTED), out)
    decided, noted, untouched = (row | {"# mine": ""} for row in rows(out / "review.csv"))
    save_as_german_excel(
        out / "review.csv", [decided | {"status": "gemeinfrei"}, noted | {"# mine": "fragen"}, untouched]
    )
    for name in ("decided", "noted", "untouched"):
        process(sip(tmp_path / name), out)
    process(sip(tmp_path / "new", DISPUTED), out)
    cli("summary", out)
    kept = [(row["package"], row["status"], row["# mine"]) for row in rows(out / "review.csv")]
    assert kept == [("decided", "gemeinfrei", ""), ("noted", "", "fragen"), ("new", "", "")]


def test_a_review_csv_that_cannot_be_read_is_left_alone(tmp_path, out):
    write(out / "review.csv", 'package;status\nx;"gemeinfr')
    assert process(sip(tmp_path / "p", DISPUTED), out).outcome == "review"
    assert (out / "review.csv").read_text().endswith("gemeinfr")


def test_the_summary_has_the_details_and_no_formulas(tmp_path, out):
    catalogue = write(tmp_path / "t.pp", pica(f"017M $u{CC_BY}$r@Verlag$tXA-DE", title="Mühlen"))
    process(sip(tmp_path / "p", mets(identifier(), title='=HYPERLINK("Mühlen")')), out, catalogue=[catalogue])
    (row,) = rows(out / "summary.csv")
    assert (row["title"], row["holders"], row["territories"]) == ('\'=HYPERLINK("Mühlen")', "'@Verlag", "XA-DE")
    assert (row["licenses"], row["release"], row["as_of"], row["files"]) == ("CC BY 4.0", "free", "2026-12-21", "2")


def test_a_report_is_read_once_and_summary_rebuilds_all_from_the_reports(tmp_path, out):
    for name in "ab":
        process(sip(tmp_path / name), out)
    report = out / "reports" / "a.json"
    before = report.stat()
    report.write_bytes(report.read_bytes().replace(b"kitodo", b"KITODO"))
    os.utime(report, ns=(before.st_atime_ns, before.st_mtime_ns))
    process(sip(tmp_path / "c"), out)
    assert [row["workflow"] for row in rows(out / "summary.csv")] == ["kitodo"] * 3

    moved = tmp_path / "moved"
    shutil.copytree(out / "reports", moved / "reports", ignore=shutil.ignore_patterns("*.html"))
    write(moved / "reports" / "torn.json", "{")
    assert cli("summary", moved, "--lang", "de").returncode == 0
    assert [row["workflow"] for row in rows(moved / "summary.csv")] == ["KITODO", "kitodo", "kitodo"]
    assert "Der Urheberrechtsstatus ist ungeklärt" in (moved / "reports" / "a.html").read_text()


def test_a_damaged_search_index_is_made_anew(tmp_path, out):
    process(sip(tmp_path / "a"), out)
    next((out / ".sip-rights").glob("ledger*")).write_bytes(b"junk" * 999)
    process(sip(tmp_path / "b"), out)
    assert len(rows(out / "summary.csv")) == 2


def test_a_decision_holds_only_for_the_package_that_its_row_was_written_for(tmp_path, out):
    process(sip(tmp_path / "a" / "4711", DISPUTED), out, table=out / "review.csv")
    table = save_as_german_excel(out / "review.csv", [rows(out / "review.csv")[0] | {"status": "gemeinfrei"}])
    assert process(sip(tmp_path / "has-that-id"), out, table=table).rights.status == "undefined"
    assert process(sip(tmp_path / "b" / "4711"), out, table=table).outcome == "review"
    old, new = rows(table)
    save_as_german_excel(table, [old, new | {"status": "geschützt"}])
    assert process(tmp_path / "b" / "4711", out, table=table).rights.status == "copyrighted"


def test_no_title_or_name_spoils_review_csv_and_staff_can_still_save_it(tmp_path, out):
    package = sip(tmp_path / " fÃ¼r\u200b", DISPUTED.replace("Größe", "fÃ¼r \ufffd"))
    process(package, out)
    (out / "review.csv").chmod(0o666)
    process(sip(tmp_path / "second", DISPUTED), out, table=out / "review.csv")
    assert (len(rows(out / "review.csv")), (out / "review.csv").stat().st_mode & 0o777) == (2, 0o666)
    write(out / "review.csv", (out / "review.csv").read_text().replace(";;", ";gemeinfrei;", 1))
    assert process(package, out, table=out / "review.csv").outcome == "ready"


def test_the_overview_counts_what_is_missing_and_names_what_becomes_free_next_january(tmp_path, out):
    year = date.today().year
    for name in ("undated", "undated-too"):
        process(sip(tmp_path / name, mets(person() + issued(1912), external_id=name)), out)
    for name, died in (("next", year - 70), ("after-next", year - 69)):
        process(sip(tmp_path / name, mets(person(f"1890-{died}"), external_id=name)), out, as_of=date.today())
    page = lxml.html.parse(out / "index.html")

    def listed(heading):
        return [each.text_content() for each in page.xpath(f"//h2[contains(., '{heading}')]/following::ul[1]/li")]

    assert listed("undefined packages lack") == ["2 × A creator's year of death", "2 × The catalogue record"]
    assert listed(f"from 1 January {year + 1}") == [f"next: {TITLE}"]

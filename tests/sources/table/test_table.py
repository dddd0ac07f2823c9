import shutil
import subprocess
import sys
from datetime import date

import openpyxl
import pytest
from lxml import etree

from sip_rights import SetupError
from sip_rights.record import serialise
from sip_rights.sources.table.lookup import Table
from sip_rights.wording.rights.vocabulary import Vocabulary
from tests.builders import (
    FIXTURES,
    OTHER_PPN,
    PPN,
    ROOT,
    cli,
    codes,
    gist,
    identifier,
    judge,
    mets,
    needs,
    pica,
    ppn,
    record,
    write,
)

ROWS = [
    ["package", "status", "contract", "contract_date", "file_number", "restriction", "restriction_note"],
    [PPN, "copyrighted", "Vertrag mit Jörg Müller; Erben", "2017-10-03", "17", "personalRight", "Urteil"],
]
GERMAN = ["Paket", "STATUS", "Vertrag", "Vertragsdatum", "Aktenzeichen", "Einschraenkung", "Restriction Note"]


def csv(rows=ROWS, delimiter=","):
    return "".join(delimiter.join(f'"{it}"' if delimiter in it else it for it in row) + "\n" for row in rows)


def with_table(tmp_path, content, xml=None):
    return judge(tmp_path, xml or mets(identifier()), table=content)


def assert_as_clean(report):
    (contract,), (restriction,) = report.record.contracts, report.record.restrictions
    assert (contract.date, contract.text, contract.file_number) == ("2017-10-03", ROWS[1][2], "17")
    assert (report.rights.status, restriction.kind, restriction.text) == ("copyrighted", "personalRight", "Urteil")


@pytest.mark.parametrize(
    "saved",
    [
        pytest.param(csv(), id="commas"),
        *(
            pytest.param(csv(delimiter=";").encode(encoding), id=f"semicolons in {encoding}")
            for encoding in ("utf-8-sig", "utf-16", "cp1252")
        ),
        pytest.param(csv(delimiter="\t").replace("\n", "\r\n").encode("utf-16"), id="tabs in UTF-16"),
        pytest.param(csv().replace("\n", "\r"), id="carriage returns only"),
        pytest.param("sep=;\n" + csv(delimiter=";"), id="line that names the separator"),
        pytest.param("Rechtetabelle 2026,,,\n\n" + csv().replace("\n", "\n,,,\n\n"), id="title and empty rows"),
        pytest.param(
            csv([GERMAN, ROWS[1]], ";")
            .replace("copyrighted", " Geschützt ")
            .replace("personalRight", "PERSÖNLICHKEITSRECHT"),
            id="German headers and values",
        ),
        pytest.param(csv([row[::-1] for row in ROWS]), id="columns reversed"),
        pytest.param(
            csv([[*ROWS[0], "Signatur", "# Rechte"], [*ROWS[1], "4.A.12", "offen"]]), id="columns of the staff's own"
        ),
        pytest.param(csv().replace(" ", "\xa0").replace("Urteil", "Urteil\0"), id="no-break spaces and a NUL"),
        *(
            pytest.param(csv().replace("2017-10-03", day), id=f"date written {day}")
            for day in (
                "03.10.2017",
                "3. Oktober 2017",
                "2017-10-03 00:00:00",
                '"Dienstag, 3. Oktober 2017"',
                '"Tuesday, October 3, 2017"',
            )
        ),
        *(
            pytest.param(csv().replace(PPN, key), id=f"key is {what}")
            for key, what in (
                (PPN.lstrip("0"), "the number without its zero"),
                (f"PPN{PPN}", "the number with a prefix"),
                ("４７１１", "in wide digits"),
                ("12.345.679", "the number in groups of three"),
                ("12345679.0", "the number with a decimal"),
                (f"(DE-627){PPN}", "the number with its series"),
                ("item.xml", "the name"),
                ("ITEM", "the name in capitals without its ending"),
                ("4711", "the external id"),
                (f"'{PPN}", "the number after an apostrophe"),
            )
        ),
        pytest.param(
            csv([ROWS[0], [*ROWS[1][:5], "", ""], ["4711", "", "", "", "", *ROWS[1][5:]]]), id="spread over two rows"
        ),
    ],
)
def test_a_table_saved_in_any_ordinary_way_gives_the_same(tmp_path, saved):
    assert_as_clean(with_table(tmp_path, saved))


@pytest.mark.parametrize("ending", ["xlsx", "ods"])
def test_workbooks_with_real_dates_and_numbers(tmp_path, ending):
    book = openpyxl.Workbook()
    book.active.append(["Hinweise zum Ausfüllen"])
    sheet = book.create_sheet("Rechte")
    for row in (["Rechte"], [], ROWS[0], [int(PPN), *ROWS[1][1:3], date(2017, 10, 3), 17, *ROWS[1][5:]]):
        sheet.append(row)
    book.save(tmp_path / "t.xlsx")
    if ending == "ods":
        needs(shutil.which("soffice"), "LibreOffice")
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        subprocess.run(["soffice", profile, "--headless", "--convert-to", "ods", "t.xlsx"], cwd=tmp_path, check=True)
    assert_as_clean(with_table(tmp_path, (tmp_path / f"t.{ending}").read_bytes()))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        pytest.param(
            csv().replace("2017-10-03", "03/10/2017"),
            "row 2, column contract_date: In the date",
            id="day and month could be swapped",
        ),
        *(
            pytest.param(csv().replace("2017-10-03", day), "no complete date", id=f"{day} is no date")
            for day in ("03.10.", "43011", "2017", "31.02.2017")
        ),
        *(
            pytest.param(csv().replace("2017-10-03", day), "either way", id=f"{day} is ambiguous")
            for day in ("03/10/17", "17-10-03")
        ),
        pytest.param(
            csv().replace("2017-10-03", f"03.10.{(date.today().year + 1) % 100:02}"),
            "no complete date",
            id="short year in the future",
        ),
        *(
            pytest.param(csv().replace("Urteil", it), "holds the error", id=f"error {it}")
            for it in ("#NV", "#DIV/0!", "#ÜBERLAUF!", "Err:502")
        ),
        pytest.param(
            csv().replace("Urteil", "=SVERWEIS(A2;B:C;2)"), "formula with no stored value", id="formula as text"
        ),
        pytest.param(
            csv().replace("2017-10-03", ""),
            "column contract_date: This must be filled in",
            id="contract without a date",
        ),
        pytest.param(csv().replace("copyrighted", "frei"), "row 2, column status", id="unknown status"),
        pytest.param(
            csv().replace("copyrighted", "gemeinfrei?"), "row 2, column status", id="status with a question mark"
        ),
        pytest.param(csv().replace("restriction,", "restricton,"), "Did you mean restriction?", id="misspelled header"),
        pytest.param(csv().replace(PPN, "1.03E+09"), "Format the cell as text", id="number in scientific notation"),
        pytest.param(
            "package;workflow;license\nx;y;CC0\n", "either package or workflow", id="both package and workflow"
        ),
        pytest.param(csv().replace("Urteil", "Urteil, AZ 1"), "column without a header", id="cell beyond the header"),
        pytest.param(csv().replace("Vertrag mit", '"Vertrag mit'), "quotation mark", id="unclosed quotation mark"),
        pytest.param(csv().encode("cp850"), "encoding", id="DOS code page"),
        pytest.param(csv().encode().decode("cp1252"), "garbled", id="encoded twice"),
        pytest.param("workflow;status\nkitodo;gemeinfrei\n", "column package", id="status for a workflow"),
        pytest.param("package;license\nx;Hauslizenz\n", "no known licence", id="unknown licence"),
        pytest.param("package;orphaned\nx;vielleicht\n", "neither yes nor no", id="neither yes nor no"),
        pytest.param(
            "package;status\nx;gemeinfrei\nX;geschützt\n",
            "decides the same package differently",
            id="two statuses for one package",
        ),
        pytest.param(
            "package;Sperrvermerk\nx;bis 2030\n",
            "column Sperrvermerk: This column is not known",
            id="unknown header about rights",
        ),
        pytest.param(
            "package;Art\nx;Jugendschutz\n",
            "column Art: This column is not known",
            id="unknown column with a restriction in it",
        ),
        pytest.param("package;status;Status\n", "occurs twice", id="column twice"),
        pytest.param("Rechte\n", "no header row", id="no header"),
        pytest.param(b"PK\3\4 half a workbook", "cannot be opened", id="damaged workbook"),
    ],
)
def test_a_faulty_or_ambiguous_table_names_its_cause(tmp_path, content, message):
    with pytest.raises(SetupError, match=message.replace("?", r"\?")):
        with_table(tmp_path, content)


@pytest.mark.parametrize("typed", ["03.10.17", "3.10.17 00:00", "03. Okt 17", "3-Oct-17"])
def test_a_year_of_two_digits_is_read_with_a_warning_that_shows_how(tmp_path, typed):
    report = with_table(tmp_path, csv().replace("2017-10-03", typed))
    assert_as_clean(report)
    assert f"“{typed}” in rights.csv, line 2 was read as 2017-10-03." in " ".join(it.message for it in report.findings)


@pytest.mark.parametrize("age", [0, 70])
def test_a_year_of_two_digits_is_one_of_the_last_seventy(tmp_path, age):
    year = date.today().year - age
    report = with_table(tmp_path, csv().replace("2017-10-03", f"01.01.{year % 100:02}"))
    assert report.record.contracts[0].date == f"{year}-01-01"


@pytest.mark.parametrize("locale", [1031, 1033, 2057], ids=["de", "en-US", "en-GB"])
def test_a_date_survives_being_opened_and_saved_by_libreoffice(tmp_path, locale):
    needs(shutil.which("soffice"), "LibreOffice")
    typed = {1031: "23.10.2017", 1033: "10/23/2017", 2057: "23/10/2017"}[locale]
    write(tmp_path / "t.csv", csv(delimiter=";").replace("2017-10-03", typed))
    office = ["soffice", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless"]
    options = f"Text - txt - csv (StarCalc):59,34,76,1,,{locale},false,true,true"
    command = [*office, f"--infilter={options}", "--convert-to", f"csv:{options}", "--outdir", "saved", "t.csv"]
    subprocess.run(command, cwd=tmp_path, check=True)
    saved = (tmp_path / "saved" / "t.csv").read_text()
    assert "2017" not in saved
    assert with_table(tmp_path, saved).record.contracts[0].date == "2017-10-23"


def test_a_standing_agreement_applies_to_records_that_are_built(tmp_path):
    table = "workflow;license\nKitodo;CC BY-SA 4.0\nother;CC0\n"
    assert gist(with_table(tmp_path, table)) == "copyrighted CC BY-SA 4.0 free"
    assert with_table(tmp_path, table, mets(rights=record("publicdomain"))).action == "kept"


def test_all_seven_restrictions_and_a_licence_of_the_house(tmp_path):
    kinds = ["Jugendschutz", "vertraulich", "verfassungswidrig", "sonstige", "personal right", "Pornografie", "Marke"]
    table = "package;restriction;license\n4711;;sonstige: Hauslizenz\n" + "".join(f"4711;{kind}\n" for kind in kinds)
    rights = with_table(tmp_path, table).rights
    assert (len(rights.restrictions), rights.licenses) == (7, ("Hauslizenz",))


def test_a_row_with_only_its_key_does_nothing(tmp_path):
    report = with_table(tmp_path, "package;status;orphaned;note\n4711;;nein;später\n", mets(rights=record("undefined")))
    assert (report.action, report.evidence) == ("kept", ())


def test_a_row_for_the_newspaper_does_not_decide_its_issue(tmp_path):
    xml = mets(identifier(f"{PPN}-19330529"), kind="issue")
    report = with_table(tmp_path, f"package;status;restriction\n{PPN};gemeinfrei;Jugendschutz\n", xml)
    assert (report.rights.status, report.rights.restrictions) == ("undefined", ("childProtection",))


def test_a_row_with_another_number_of_the_record_keeps_its_restriction(tmp_path):
    table = f"package;status;restriction\n{OTHER_PPN};gemeinfrei;Jugendschutz\n"
    former, swb = (
        judge(tmp_path, mets(identifier()), pica(f"{tag} $0{OTHER_PPN}"), table=table) for tag in ("003D", "003S")
    )
    assert (gist(former), gist(swb), swb.rights.restrictions) == (
        "publicdomain ask",
        "undefined ask",
        ("childProtection",),
    )


def test_tables_add_up_across_the_settings_and_the_command_line(tmp_path):
    for name, kind in (("a", "Marke"), ("b", "Jugendschutz"), ("c", "sonstige")):
        write(tmp_path / name, f"package;restriction\n{PPN};{kind}\n")
    config = write(tmp_path / "c.toml", 'table = "a"')
    record_xml = cli("explain", PPN, "--xml", "--config", config, "--table", "b", "--table", "c", cwd=tmp_path).stdout
    assert len(serialise.read(etree.fromstring(record_xml.encode())).restrictions) == 3


def test_the_template_is_a_table_that_decides_nothing(tmp_path):
    assert codes(with_table(tmp_path, (ROOT / "examples" / "rights.csv").read_bytes())) == ["status-undefined"]


@pytest.mark.parametrize("case", range(1, 7))
def test_each_worked_case_is_built_from_catalogue_and_table_alone(tmp_path, case):
    agreement = (FIXTURES / "rights.csv").read_text().splitlines()[1].split(";")[2]
    table = write(
        tmp_path / "t.csv",
        "package;contract;contract_date;restriction;restriction_note\n"
        f"{ppn(99000002)};Vertrag zw. Herrn Mustermann und SLUB;10.10.2017;personalRight;"
        "Gerichtsurteil Amtsgericht Dresden, AZ: 2993/3829002A\n"
        f"{ppn(99000004)};{agreement};01.01.2017\n",
    )
    done = cli("explain", ppn(99000000 + case), "--xml", "--catalogue", FIXTURES / "titles.pp", "--table", table)
    expected = etree.parse(FIXTURES / "records" / f"case-{case}.xml").getroot()
    assert serialise.read(etree.fromstring(done.stdout.encode())) == serialise.read(expected)


def test_the_content_of_a_table_changes_with_what_it_says_and_not_with_its_layout(tmp_path):
    def content(text):
        return Table([write(tmp_path / "t.csv", text)], Vocabulary(())).content

    usual = content("package;status\na;gemeinfrei\nb;geschützt\n")
    assert content("Status,Lizenz,Paket,Notiz\ncopyrighted,,B\n,,c,später\npublicdomain,,a\n") == usual
    assert content("package;status\na;geschützt\nb;gemeinfrei\n") != usual
    assert content("package;restriction\na;Marke\n") != content("package;lift\na;Marke\n")


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_batch_reads_its_table_once(tmp_path, out, jobs):
    """An audit hook writes a line to a file each time that any process opens the table."""
    program = (
        "import sys; from sip_rights.__main__ import main;"
        "sys.addaudithook(lambda event, args: event == 'open' and str(args[0]).endswith('t.csv') and args[1] == 'r'"
        " and print('read', file=open('readings', 'a'))); main()"
    )
    for name in "abc":
        write(tmp_path / "in" / f"{name}.xml", mets(external_id=name))
    write(tmp_path / "t.csv", "package;status\nb;gemeinfrei\n")
    call = ["process", "in", "--out", out, "--table", "t.csv", "--jobs", str(jobs)]
    subprocess.run([sys.executable, "-c", program, *call], cwd=tmp_path, check=True)
    assert (tmp_path / "readings").read_text() == "read\n"

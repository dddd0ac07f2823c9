"""Entries that settle many packages: a person's death year, and a cutoff for a serial's issues."""

import pytest

from sip_rights import SetupError
from sip_rights.sources.table.bulk_entries import add_cutoff, add_death, listed, remove
from tests.builders import (
    OTHER_PPN,
    PDM,
    PPN,
    THIRD_PPN,
    gist,
    identifier,
    issued,
    judge,
    mets,
    person,
    pica,
    ppn,
    process,
    record,
    use,
    write,
)

GND = ppn(11000001)
IN_COPYRIGHT = "http://rightsstatements.org/vocab/InC/1.0/"
FREE, PROTECTED, OPEN = "publicdomain free", "copyrighted ask", "undefined ask"


def book(number=GND, more=""):
    return mets(
        person().replace("<mods:name ", f'<mods:name valueURI="http://d-nb.info/gnd/{number}" ') + issued(1920) + more
    )


def issue(year=1915, more="", **options):
    return mets(identifier(f"{PPN}-0529") + (issued(year) if year else "") + more, kind="issue", **options)


def cutoff(status="gemeinfrei", first="1900", last="1920", restriction=""):
    return f"Paket;Status;ab Jahr;bis Jahr;Einschränkung\n{PPN};{status};{first};{last};{restriction}\n"


@pytest.mark.parametrize("typed", [GND, f"(DE-588){GND}", f"gnd:{GND}", f"GND {GND}", f"https://d-nb.info/gnd/{GND}"])
def test_a_death_year_reaches_the_works_that_link_to_the_person(tmp_path, typed):
    table = f"Person;Todesjahr\n{typed};1930\n"
    report = judge(tmp_path, book(), table=table)
    assert gist(report) == FREE
    assert ("rights.csv", 2) in [(each.source, each.line) for each in report.evidence]
    assert gist(judge(tmp_path, book(OTHER_PPN), table=table)) == OPEN


def test_a_catalogue_number_counts_in_its_own_series_and_without_its_zero(tmp_path):
    title = pica(f"028A $9{ppn(8000001)}$4aut", "011@ $a1920")

    def with_person(typed):
        return gist(judge(tmp_path, mets(identifier()), title, table=f"person;died\n{typed};1930\n"))

    assert with_person(ppn(8000001).lstrip("0")) == with_person(f"(DE-627){ppn(8000001)}") == FREE
    assert with_person(f"(DE-588){ppn(8000001)}") == OPEN


def test_a_name_counts_only_for_the_package_beside_it(tmp_path):
    xml, table = mets(person() + issued(1920)), "package;person;died\n{};Erdmuthe Haubold;1930\n"
    assert [gist(judge(tmp_path, xml, table=table.format(key))) for key in ("4711", "4712")] == [FREE, OPEN]


def test_a_death_year_protects_too_and_overrules_no_protection(tmp_path):
    table = f"person;died\n{GND};{{}}\n"
    assert gist(judge(tmp_path, book(), table=table.format(1980))) == PROTECTED
    assert gist(judge(tmp_path, book(more=use(PDM)), table=table.format(1980))) == "review"
    assert gist(judge(tmp_path, book(more=use(IN_COPYRIGHT)), table=table.format(1930))) == PROTECTED


def test_a_death_year_that_review_csv_has_for_another_title_frees_nothing(tmp_path):
    table = f"package;title;reason;person;died\nitem.xml;Ein anderes Buch;offen;{GND};1930\n"
    report = judge(tmp_path, book(), table=table)
    assert (report.outcome, [each.claim for each in report.evidence if "free" in each.claim]) == ("review", [])


@pytest.mark.parametrize(
    ("year", "expected"),
    [
        pytest.param(1900, FREE, id="first year"),
        pytest.param("1920-12-31", FREE, id="last day of the last year"),
        pytest.param(1899, OPEN, id="year before"),
        pytest.param(1921, OPEN, id="year after"),
        pytest.param(None, OPEN, id="no year"),
        pytest.param("1915-", OPEN, id="open range"),
        pytest.param("1919-1922", OPEN, id="range beyond the last year"),
    ],
)
def test_a_cutoff_decides_the_issues_of_its_years(tmp_path, year, expected):
    assert gist(judge(tmp_path, issue(year), table=cutoff())) == expected


def test_a_cutoff_needs_no_first_year_and_builds_a_delivered_record_anew(tmp_path):
    report = judge(tmp_path, issue(1890, rights=record("undefined")), table=cutoff(first=""))
    assert (report.action, gist(report)) == ("replaced", FREE)
    assert judge(tmp_path, issue(1930, rights=record("undefined")), table=cutoff()).action == "kept"


@pytest.mark.parametrize(
    "xml",
    [
        pytest.param(issue(more=use(IN_COPYRIGHT)), id="in-copyright statement"),
        pytest.param(issue(more=person("1890-1975")), id="author who died lately"),
        pytest.param(issue(more=use(text="Nur mit Erlaubnis der Erben")), id="reservation"),
        pytest.param(issue(rights=record("copyrighted")), id="delivered record says copyrighted"),
    ],
)
def test_an_issue_with_a_claim_of_its_own_goes_to_review_until_it_is_decided(tmp_path, xml):
    assert gist(judge(tmp_path, xml, table=cutoff())) == "review"
    assert gist(judge(tmp_path, xml, table=cutoff() + "4711;geschützt\n")) == PROTECTED


def test_a_cutoff_may_protect(tmp_path):
    assert gist(judge(tmp_path, issue(more=use(PDM)), table=cutoff("geschützt"))) == PROTECTED
    assert gist(judge(tmp_path, issue(more=use(PDM)), table=cutoff("ungeklärt"))) == OPEN


@pytest.mark.parametrize(
    ("year", "restricted"),
    [
        pytest.param(1915, True, id="year within"),
        pytest.param(None, True, id="no year"),
        pytest.param("1919-1922", True, id="range that overlaps"),
        pytest.param(1921, False, id="year after"),
    ],
)
def test_a_cutoffs_restriction_reaches_every_issue_that_may_be_of_its_years(tmp_path, year, restricted):
    report = judge(tmp_path, issue(year), table=cutoff(restriction="verfassungswidrig"))
    assert bool(report.rights.restrictions) is restricted


def test_a_cutoff_for_a_number_that_may_be_another_titles_frees_nothing(tmp_path):
    serial = pica(f"003S $0{THIRD_PPN}", kind="Abv")
    assert gist(judge(tmp_path, issue(), serial, table=cutoff().replace(PPN, THIRD_PPN))) == OPEN


@pytest.mark.parametrize(
    ("table", "message"),
    [
        *(
            pytest.param(
                f"person;died\n{GND};{year}\n", "row 2, column died: .* is no year", id=f"{year} is no death year"
            )
            for year in ("43", "1943?", "3.5.1905")
        ),
        pytest.param(f"person;died\n{GND};2943\n", "has not come yet", id="death year in the future"),
        pytest.param(f"person;died\n{GND};\n", "column died: This must be filled in", id="person without a year"),
        pytest.param(f"person;died\n1{GND[1:-2]}9{GND[-1]};1943\n", "check digit", id="wrong check digit"),
        pytest.param(
            "person;died\nHaubold, Erdmuthe;1943\n", "Several people may be called", id="name without a package"
        ),
        pytest.param(
            f"person;died;license\n{GND};1943;CC0\n", "either package or workflow", id="licence without a key"
        ),
        pytest.param(
            f"person;died\n{GND};1943\ngnd:{GND};1963\n",
            "row 3, column died: rights.csv, line 2 says something else",
            id="two years for one person",
        ),
        pytest.param(
            cutoff(last=""), r"column bis Jahr \[to_year\]: This must be filled in", id="cutoff without a last year"
        ),
        pytest.param(cutoff(status=""), "column status: This must be filled in", id="cutoff without a status"),
        pytest.param(cutoff(first="1930"), "comes after the last", id="years reversed"),
        pytest.param(
            cutoff() + f"{PPN};geschützt;1920;1950\n",
            "row 3, column status: rights.csv, line 2 says something else",
            id="overlapping cutoffs that differ",
        ),
        pytest.param(
            f"package;status;to_year;lift\n{PPN};gemeinfrei;1920;Marke\n",
            "column lift: A row with to_year takes only",
            id="lift in a cutoff",
        ),
        pytest.param(cutoff().replace("bis Jahr", "bis Jar"), "Did you mean to_year", id="misspelled header"),
    ],
)
def test_a_faulty_entry_is_named(tmp_path, table, message):
    with pytest.raises(SetupError, match=message):
        judge(tmp_path, book(), table=table)


@pytest.mark.parametrize("own", ["Person", "Todesjahr", "Jahr"])
def test_a_column_of_the_staffs_own_stays_theirs(tmp_path, own):
    assert gist(judge(tmp_path, book(), table=f"Paket;Status;{own}\n4711;gemeinfrei;1999\n")) == FREE


def with_entries(tmp_path, xml):
    return gist(process(write(tmp_path / "item.xml", xml), table=tmp_path / "entries.csv"))


def test_an_added_entry_counts_and_takes_the_place_of_the_one_before(tmp_path):
    path = tmp_path / "entries.csv"
    add_death(path, f"gnd:{GND}", "1980", "Vogel")
    add_cutoff(path, PPN, "gemeinfrei", "", "1910", "Vogel")
    add_cutoff(path, PPN, "geschützt", "1921", "1950", "Vogel")
    assert [with_entries(tmp_path, each) for each in (book(), issue(), issue(1930))] == [PROTECTED, OPEN, PROTECTED]
    add_death(path, f"(DE-588){GND}", "1930", "Vogel")
    add_cutoff(path, PPN, "publicdomain", "", "1920", "Vogel")
    assert [with_entries(tmp_path, each) for each in (book(), issue(), issue(1930))] == [FREE, FREE, PROTECTED]


def test_an_entry_can_be_taken_out_again(tmp_path):
    path = tmp_path / "entries.csv"
    assert listed(path) == []
    add_death(path, GND, "1930", "Vogel")
    add_cutoff(path, PPN, "gemeinfrei", "", "1920", "Vogel")
    remove(path, {"person": GND, "died": "1930", "decided_by": "Vogel"})
    assert listed(path) == [{"package": PPN, "status": "publicdomain", "to_year": "1920", "decided_by": "Vogel"}]


def test_adding_keeps_what_was_typed_by_hand(tmp_path):
    path = write(tmp_path / "entries.csv", "Paket,Einschränkung\n4711,Marke\n")
    add_death(path, GND, "1930", "Vogel")
    assert with_entries(tmp_path, book()) == "publicdomain ask"


@pytest.mark.parametrize(
    "wrong",
    [
        pytest.param(lambda path: add_death(path, GND, "43", "Vogel"), id="death year of two digits"),
        pytest.param(lambda path: add_death(path, "", "", "Vogel"), id="no person"),
        pytest.param(
            lambda path: add_cutoff(path, PPN, "gemeinfrei", "", "", "Vogel"), id="cutoff without a last year"
        ),
        pytest.param(
            lambda path: add_cutoff(path, PPN, "geschützt", "1915", "1950", "Vogel"),
            id="cutoff that contradicts another",
        ),
    ],
)
def test_a_faulty_entry_is_not_added(tmp_path, wrong):
    path = write(tmp_path / "entries.csv", cutoff())
    with pytest.raises(SetupError):
        wrong(path)
    assert (path.read_text(), list(tmp_path.iterdir())) == (cutoff(), [path])


@pytest.mark.parametrize(
    ("xml", "table", "afterwards"),
    [
        pytest.param(book(), f"person;died\n{GND};1930\n", OPEN, id="death year that frees"),
        pytest.param(book(), f"person;died\n{GND};1980\n", PROTECTED, id="death year that protects"),
        pytest.param(issue(), cutoff(), OPEN, id="cutoff that frees"),
        pytest.param(issue(), cutoff("geschützt"), PROTECTED, id="cutoff that protects"),
    ],
)
def test_deleting_an_entry_takes_back_only_what_frees(tmp_path, out, xml, table, afterwards):
    package = write(tmp_path / "item.xml", xml)
    assert gist(process(package, out, table=write(tmp_path / "t.csv", table))) != OPEN
    write(tmp_path / "t.csv", table.splitlines()[0])
    assert gist(process(package, out, table=tmp_path / "t.csv", overwrite=True)) == afterwards


def test_a_later_cutoff_leaves_the_decision_on_an_issue_alone(tmp_path, out):
    package = write(tmp_path / "item.xml", issue())
    process(package, out, table=write(tmp_path / "t.csv", "package;status\n4711;geschützt\n"))
    assert gist(process(package, out, table=write(tmp_path / "t.csv", cutoff()), overwrite=True)) == PROTECTED

"""Life dates from an authority record or from staff, `policy.recent`, and what is missing. The year is 2026."""

import pytest
from msgspec.structs import replace

from sip_rights.base.language import Place
from sip_rights.facts.model import GND, KnownPerson, Relation
from sip_rights.facts.raw import Contributor, PublicationDate, ResponsibilityStatement, Statement
from sip_rights.rules.evidence import Claim
from tests.builders import OTHER_PPN, PDM, determination_of, gist, identifier, issued, judge, mets, person, pica, use

TITLE, AUTHORITY = Place("titles", record="1"), Place("persons", record="2")
AUTHOR = Contributor(place=TITLE, value="028A", name="Altmann, Karl", roles=("aut",), gnd="100000001")
BARE = replace(AUTHOR, name="", gnd="", catalogue_numbers=(("DE-627", "123456789"),))
RECORD = KnownPerson(
    place=AUTHORITY,
    value="1850-1920",
    numbers=((GND, "100000001"), ("DE-627", "123456789")),
    names=("Altmann, Carl Friedrich",),
    born=1860,
    died=1920,
)


def determined(*facts, year="1912"):
    return determination_of([PublicationDate(place=TITLE, value=year, date=year), *facts])


@pytest.mark.parametrize(
    "author", [pytest.param(AUTHOR, id="name with a GND number"), pytest.param(BARE, id="bare catalogue number")]
)
def test_a_linked_record_frees_and_is_evidence(author):
    determination = determined(author, RECORD)
    assert determination.status == "publicdomain"
    assert AUTHORITY in [each.fact.place for each in determination.evidence]
    assert determination.term.deaths == ((author.name or "Altmann, Carl Friedrich", 1920),)


@pytest.mark.parametrize(
    ("author", "changes"),
    [
        pytest.param(replace(AUTHOR, gnd=""), {"names": ("Altmann, Karl",)}, id="same name without a link"),
        pytest.param(replace(BARE, catalogue_numbers=(("DE-576", "123456789"),)), {}, id="number of another catalogue"),
        pytest.param(AUTHOR, {"names": ("Jung, Karl",)}, id="other family name"),
        pytest.param(AUTHOR, {"names": ("Altmann, Erika",)}, id="other given name"),
        pytest.param(AUTHOR, {"born": 1913, "died": 1950}, id="born after the edition"),
        pytest.param(AUTHOR, {"trusted": False}, id="untrusted record"),
        pytest.param(AUTHOR, {"relation": Relation.UNCERTAIN}, id="uncertain source"),
        pytest.param(AUTHOR, {"died": None, "alive_in": 1920}, id="no death year"),
        pytest.param(replace(AUTHOR, dates="1890-"), {}, id="births far apart"),
        pytest.param(replace(AUTHOR, dates="1860-nach 1950"), {}, id="known to have lived longer"),
    ],
)
def test_a_record_that_may_be_somebody_elses_frees_nothing(author, changes):
    assert determined(author, replace(RECORD, **changes)).status == "undefined"


@pytest.mark.parametrize(
    "changes",
    [
        pytest.param({"died": 1968}, id="recent death"),
        pytest.param({"died": 1968, "relation": Relation.UNCERTAIN}, id="uncertain source"),
        pytest.param({"died": 1968, "names": ("Jung, Erika",)}, id="other name"),
        pytest.param({"died": None, "alive_in": 1960}, id="recently alive"),
        pytest.param({"died": None, "born": 1930, "trusted": False}, id="recent birth in an untrusted record"),
    ],
)
def test_any_linked_record_protects_even_against_the_titles_own_dates(changes):
    record = replace(RECORD, **changes)
    assert determined(replace(AUTHOR, dates="1860-1920"), record).status == "copyrighted"
    assert determined(AUTHOR, record, Statement(place=TITLE, value=PDM, uri=PDM)).status is None


def test_a_linked_death_fixes_the_end_of_the_term():
    assert determined(BARE, replace(RECORD, died=1968)).free_from == 2039


def test_a_linked_death_does_not_overrule_a_protective_claim():
    assert determined(replace(AUTHOR, dates="1860-19XX"), RECORD).status == "copyrighted"


def test_the_record_of_a_former_owner_does_not_count():
    owner = replace(BARE, roles=("fmo",))
    assert determined(owner, replace(RECORD, died=1990), year="1800").status == "publicdomain"


def test_the_title_page_is_compared_with_the_names_of_a_bare_link():
    def responsibility(text):
        return ResponsibilityStatement(place=TITLE, value=text, text=text)

    assert determined(BARE, RECORD, responsibility("von Karl Altmann")).status == "publicdomain"
    assert determined(BARE, RECORD, responsibility("von Erika Jung")).status == "undefined"


def test_a_name_in_the_package_takes_the_dates_of_the_catalogues_link():
    in_package = Contributor(place=Place("sip.xml"), value="", name="Carl Friedrich Altmann")
    assert determined(in_package, BARE, RECORD).status == "publicdomain"


def test_staff_may_give_any_number_of_a_person():
    row = KnownPerson(place=Place("rights.csv"), value="1920", numbers=(("", "100000001"),), died=1920)
    assert determined(BARE, row).status == "undefined"
    assert determined(BARE, row, replace(RECORD, died=None)).status == "publicdomain"


@pytest.mark.parametrize(
    ("died", "status"),
    [
        pytest.param(1955, "publicdomain", id="died 71 years ago"),
        pytest.param(1956, "copyrighted", id="died 70 years ago"),
    ],
)
def test_staff_can_date_somebody_who_stands_only_on_the_title_page(died, status):
    responsibility = ResponsibilityStatement(place=TITLE, value="", text="Karl Altmann ; translated by Edith Young")
    row = KnownPerson(place=Place("rights.csv"), value=str(died), names=("Young, Edith",), died=died)
    assert determined(AUTHOR, RECORD, responsibility, row).status == status
    removed = replace(row, relation=Relation.UNCERTAIN)
    assert determined(AUTHOR, RECORD, responsibility, removed).status != "publicdomain"


def test_a_record_of_somebody_born_after_the_edition_is_a_doubt():
    determination = determined(BARE, RECORD, year="1850")
    assert [each.fact.place for each in determination.claiming(Claim.DOUBT)] == [AUTHORITY]


@pytest.mark.parametrize(
    ("mods", "expected"),
    [
        pytest.param(person() + issued(1956), "copyrighted ask", id="edition of 70 years ago"),
        pytest.param(person() + issued(1955), "undefined ask", id="edition of 71 years ago"),
        pytest.param(person() + issued("19XX"), "undefined ask", id="not surely recent"),
        pytest.param(person("1850-1920") + issued(1990), "undefined ask", id="author long dead"),
        pytest.param(person(role="pbl") + issued(1990), "undefined ask", id="only a publisher"),
        pytest.param(person().replace("personal", "corporate") + issued(1990), "undefined ask", id="corporate author"),
        pytest.param(person() + issued(1990) + use(PDM), "publicdomain free", id="mark makes a claim"),
    ],
)
def test_a_recent_work_may_be_presumed_protected_where_nothing_else_makes_a_claim(tmp_path, mods, expected):
    assert gist(judge(tmp_path, mets(mods), policy={"recent": True})) == expected


def missing(report):
    return [(each.kind, each.name, each.numbers) for each in report.missing]


def test_an_undefined_book_says_what_is_missing(tmp_path):
    assert missing(judge(tmp_path, mets())) == [("author", "", ()), ("year", "", ()), ("catalogue-record", "", ())]
    record = pica("011@ $a1912", f"028A $9{OTHER_PPN}$8Altmann, Karl ; ID: gnd/100000001")
    assert missing(judge(tmp_path, mets(identifier()), record)) == [
        ("death-year", "Altmann, Karl", ("(DE-588)100000001", f"(DE-627){OTHER_PPN}"))
    ]


def test_an_undefined_issue_names_its_serial(tmp_path):
    title = "<mods:titleInfo><mods:title>Pirnaer Anzeiger</mods:title></mods:titleInfo>"
    host = f'<mods:relatedItem type="host">{title}{identifier(OTHER_PPN)}</mods:relatedItem>'
    report = judge(tmp_path, mets(host + issued(1912), kind="issue"))
    assert missing(report) == [("serial", "Pirnaer Anzeiger", (OTHER_PPN,))]


def test_no_date_is_missing_where_it_would_not_help(tmp_path):
    assert missing(judge(tmp_path, mets(issued(1800)))) == []
    assert missing(judge(tmp_path, mets(person() + use(text="nur im Haus")))) == [("other", "", ())]

"""Who must be known of an edition with pictures or an arrangement. Everybody died long ago; the year is 2026."""

import pytest

from sip_rights.base.language import Place
from sip_rights.facts.model import KnownPerson, Relation
from sip_rights.facts.raw import Arrangement, Contributor, Illustrations, PublicationDate, ResponsibilityStatement
from tests.builders import determination_of

HERE = Place("record")
PICTURES = Illustrations(place=HERE, value="Ill.")
MAPS = Illustrations(place=HERE, value="Kt.", only_maps=True)
ARRANGED = Arrangement(place=HERE, value="arr.")
FREE, ILLUSTRATOR = [], ["illustrator", "catalogue-record"]


def entry(*roles, name="Jung, Erika", dates="1820-1920"):
    return Contributor(place=HERE, value=name, name=name, roles=roles, dates=dates)


def line(text, field="responsibility"):
    return ResponsibilityStatement(place=HERE, value=text, text=text, field=field)


def row(name="Jung, Erika", died=1930, relation=Relation.ITEM):
    return KnownPerson(place=Place("rights.csv", line=2), value=name, names=(name,), died=died, relation=relation)


def determined(*facts, year="1912", **policy):
    date = PublicationDate(place=HERE, value=year, date=year)
    return determination_of([date, entry("aut", name="Altmann, Karl"), *facts], **policy)


def missing(*facts, **options):
    determination = determined(*facts, **options)
    kinds = [each.kind for each in determination.term.missing]
    assert determination.status == ("undefined" if kinds else "publicdomain")
    return kinds


@pytest.mark.parametrize(
    ("year", "expected"),
    [
        pytest.param("1885", FREE, id="141 years ago"),
        pytest.param("1886", ILLUSTRATOR, id="140 years ago"),
        pytest.param("1880-1886", ILLUSTRATOR, id="range that ends within the limit"),
        pytest.param("188X", ILLUSTRATOR, id="decade that reaches the limit"),
    ],
)
def test_pictures_hold_back_an_edition_of_the_last_140_years(year, expected):
    assert missing(PICTURES, year=year) == expected


def test_the_policy_switches_off_the_rule_for_pictures_only():
    assert missing(PICTURES, illustrations=False) == FREE
    assert missing(ARRANGED, illustrations=False) == ["other"]


@pytest.mark.parametrize(
    ("facts", "expected"),
    [
        pytest.param([PICTURES, entry("ill")], FREE, id="illustrator"),
        pytest.param([PICTURES, entry("photographer.")], FREE, id="photographer in words"),
        pytest.param([PICTURES, entry("ill", dates="")], ["death-year", "catalogue-record"], id="undated illustrator"),
        pytest.param([PICTURES, entry("edt")], ILLUSTRATOR, id="editor"),
        pytest.param([PICTURES, entry("ctg")], ILLUSTRATOR, id="cartographer and pictures"),
        pytest.param([MAPS, entry("ctg")], FREE, id="cartographer and maps"),
        pytest.param([MAPS], ILLUSTRATOR, id="maps by nobody"),
        pytest.param([line("von Karl Altmann. Mit 12 Abbildungen")], ILLUSTRATOR, id="on the title page only"),
        pytest.param([line("Bilder aus der Heimat", "subtitle")], FREE, id="pictures as a figure of speech"),
        pytest.param([PICTURES, line("mit Zeichnungen des Verfassers")], FREE, id="the author's drawings"),
        pytest.param([PICTURES, line("with photographs by the author", "subtitle")], FREE, id="the author's photos"),
        pytest.param([line("mit 9 Tafeln nach Aufnahmen des Verfassers", "subtitle")], FREE, id="after his photos"),
        pytest.param([line("mit dem Bildnis des Verfassers", "subtitle")], ILLUSTRATOR, id="the author's portrait"),
        pytest.param([entry(), line("mit 8 Bildern von Erika Jung")], FREE, id="credit for an entry without a role"),
        pytest.param([line("mit 8 Abbildungen von Karl Altmann")], ILLUSTRATOR, id="the author's name after pictures"),
    ],
)
def test_a_role_or_the_wording_says_who_made_the_pictures(facts, expected):
    assert missing(*facts) == expected


@pytest.mark.parametrize(
    ("facts", "expected"),
    [
        pytest.param([row()], FREE, id="new name"),
        pytest.param([row(), line("von Karl Altmann ; illustriert")], FREE, id="illustrated says the title page"),
        pytest.param([row(), line("mit Bildern von Erika Jung")], FREE, id="named for the pictures"),
        pytest.param([row(), line("übersetzt von Erika Jung")], ILLUSTRATOR, id="named as the translator"),
        pytest.param([row("Altmann, Karl", 1920)], ILLUSTRATOR, id="the author"),
        pytest.param([row("Altmann, K.", 1920)], ILLUSTRATOR, id="the author's initial"),
        pytest.param([row(relation=Relation.UNCERTAIN)], ILLUSTRATOR, id="removed row"),
    ],
)
def test_staff_end_the_hold_by_dating_somebody_new(facts, expected):
    assert missing(PICTURES, *facts) == expected


def test_an_illustrator_whom_staff_date_can_protect():
    assert determined(PICTURES, row(died=1970)).status == "copyrighted"


@pytest.mark.parametrize(
    ("facts", "year", "expected"),
    [
        pytest.param([ARRANGED], "1950", ["other"], id="after the composer's death"),
        pytest.param([ARRANGED], "1912", ["other"], id="in the composer's lifetime, by anybody"),
        pytest.param([ARRANGED], "1885", FREE, id="141 years ago"),
        pytest.param([ARRANGED, entry("arr")], "1912", FREE, id="dated arranger"),
        pytest.param([ARRANGED, entry("edt")], "1912", ["other"], id="editor"),
        pytest.param([line("Klavierauszug", "edition")], "1912", ["other"], id="vocal score as the edition"),
        pytest.param([ARRANGED, line("Klavierauszug vom Komponisten", "subtitle")], "1912", FREE, id="the composer's"),
        pytest.param([ARRANGED, entry(), line("arranged by Erika Jung")], "1912", FREE, id="credited entry"),
        pytest.param([line("Sonate für Klavier", "subtitle")], "1912", FREE, id="original music"),
    ],
)
def test_an_arrangement_needs_its_arranger(facts, year, expected):
    assert missing(*facts, year=year) == expected

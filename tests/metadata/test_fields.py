"""The tables of fields, and the fields that name people or hold rights. The tests run in the year 2026."""

import pytest
from lxml import etree

from sip_rights.base.settings import Formats
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.model import Identity
from sip_rights.facts.raw import Contributor, Provider, Translation
from sip_rights.metadata import formats
from sip_rights.metadata.document import Document
from sip_rights.metadata.field_table import FieldRule, FieldTable, Gives, joined
from sip_rights.metadata.marc import signs
from sip_rights.metadata.marc.fields import FIELDS
from sip_rights.metadata.marc.record import MarcRecord
from sip_rights.metadata.mods.description import describe
from sip_rights.metadata.name_fields import name_and_dates, names_in
from tests.builders import PPN, TITLE, gist, identifier, issued, judge, mets, mods, pica, use
from tests.metadata.test_origin import AUTHOR, FREE, MARC_AUTHOR, UNDEFINED, marc

PROTECTED = "copyrighted ask"
CC_BY, LICENSED = "https://creativecommons.org/licenses/by/4.0/", "copyrighted CC BY 4.0 free"
CLOSED = "review"
"""What a licence gives beside restricted access."""


def mods_facts(content, kind):
    return [it for it in describe(etree.fromstring(mods(content)), Document("mods.xml")).facts if isinstance(it, kind)]


@pytest.mark.parametrize(
    ("leader", "expected"),
    [pytest.param("00000nam", ["ab  "], id="book"), pytest.param("00000nem", [], id="map")],
)
def test_one_row_reads_positions_of_a_control_field_under_a_condition(leader, expected):
    def quote(text, place):
        yield Translation(place=place, value=text)

    row = FieldRule("008", "18-21", Gives.ILLUSTRATIONS, joined(quote), only=signs.OF_BOOKS)
    record = CatalogueRecord("marc", [("LDR", [("_", leader)]), ("008", [("_", "200101s1912    gw ab  x")])])
    facts = MarcRecord(FieldTable(*FIELDS.rows, row), record, "", "1").facts()
    assert [each.value for each in facts if isinstance(each, Translation)] == expected


def test_a_field_is_read_only_if_the_table_has_it():
    record = CatalogueRecord("marc", [("700/1 ", [("a", "Jung, Erika"), ("i", "Übersetzung von")])])
    without = FieldTable(*(row for row in FIELDS.rows if "700" not in row.fields))
    assert [len(MarcRecord(table, record, "", "1").facts()) for table in (FIELDS, without)] == [2, 0]


@pytest.mark.parametrize(
    ("text", "count"),
    [
        pytest.param("Altmann, Karl; Jung, Erika", 2, id="semicolon"),
        pytest.param("Altmann, Karl / Jung, Erika", 2, id="slash"),
        pytest.param("Karl Altmann und Erika Jung", 2, id="and"),
        pytest.param("Altmann, Karl & Erika", 2, id="shared family name"),
        pytest.param("Altmann, Karl u.a.", 2, id="and others"),
        pytest.param("Altmann, Karl, Jung, Erika", 2, id="only commas"),
        pytest.param("Altmann, Karl (1850-1920), Jung, Erika", 2, id="name after dates"),
        pytest.param("Altmann, Altmann, Karl, Karl", 1, id="each part written twice"),
        pytest.param("Thurn und Taxis, Marie von", 1, id="noble family"),
        pytest.param("Altmann, Karl, Freiherr, 1850-1920", 1, id="title and dates"),
        pytest.param("Altmann, Karl ;", 1, id="closing punctuation"),
    ],
)
def test_how_many_people_a_name_field_holds(text, count):
    assert len(names_in(text)) == count


@pytest.mark.parametrize(
    ("text", "dates"),
    [
        pytest.param("Altmann, Karl, 1850-1920", "1850-1920", id="plain"),
        pytest.param("Karl Altmann (1850-1920) [Verfasser]", "1850-1920", id="brackets and a role"),
        pytest.param("Altmann, Karl von 1850-1920", "1850-1920", id="particle"),
        pytest.param("Altmann, Karl, 1880-1950 geschätzt", "1880-1950 geschätzt", id="word behind"),
        pytest.param("Altmann, Karl, Wirkungszeit 1880-1920", "Wirkungszeit 1880-1920", id="word before"),
        pytest.param("Karl Altmann fl. 1880-1920", "fl. 1880-1920", id="word before without a comma"),
        pytest.param("Altmann, Karl, 1880-1950?", "1880-1950?", id="question mark"),
        pytest.param("Altmann, Karl, 1920-199", "1920-199", id="digit missing"),
    ],
)
def test_dates_in_a_name_keep_the_words_beside_them(text, dates):
    assert name_and_dates(text)[1] == dates
    assert mods_facts(f"<mods:name><mods:namePart>{text}</mods:namePart></mods:name>", Contributor)[0].dates == dates


def part(text, kind=""):
    return f"<mods:namePart{kind and f' type={kind!r}'}>{text}</mods:namePart>"


KARL = part("Altmann, Karl") + part("1850-1920", "date")


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        pytest.param("Altmann, Karl, 1850-1920", FREE, id="bare text"),
        pytest.param(part("Altmann, Karl, 1850-1920; Jung, Erika, 1860-1930"), FREE, id="both long dead"),
        pytest.param(part("Altmann, Karl, 1850-1920; Jung, Erika, 1879-1964"), PROTECTED, id="second died late"),
        pytest.param(part("Jung, Erika; Altmann, Karl, 1850-1920"), UNDEFINED, id="first undated"),
        pytest.param(part("Erika Jung") + part("Karl Altmann") + part("1850-1920", "date"), UNDEFINED, id="two parts"),
        pytest.param(KARL + part("1890-", "date"), UNDEFINED, id="second life"),
        pytest.param(KARL + "Erika Jung", UNDEFINED, id="bare text beside the parts"),
        pytest.param(KARL + "<mods:displayForm>Karl Altmann</mods:displayForm>", FREE, id="display repeats"),
        pytest.param(
            KARL + "<mods:displayForm>K. Altmann und E. Jung</mods:displayForm>", UNDEFINED, id="display adds"
        ),
    ],
)
def test_everybody_in_a_mods_name_counts(tmp_path, content, expected):
    name = f"<mods:name>{content}<mods:role><mods:roleTerm>aut</mods:roleTerm></mods:role></mods:name>"
    assert gist(judge(tmp_path, mets(name + issued(1912)))) == expected


@pytest.mark.parametrize(
    "content",
    [
        pytest.param("<mods:name>Jung, Erika</mods:name>", id="bare name"),
        pytest.param(f"<mods:name>{part('Jung', 'last')}</mods:name>", id="unknown type of part"),
        pytest.param(
            "<mods:titleInfo><mods:partNumber>2 / Erika Jung</mods:partNumber></mods:titleInfo>", id="volume's credit"
        ),
        pytest.param(
            '<mods:titleInfo type="uniform"><mods:partName>dt.</mods:partName></mods:titleInfo>', id="translation"
        ),
    ],
)
def test_mods_shows_a_further_maker(tmp_path, content):
    author = f"<mods:name>{KARL}<mods:role><mods:roleTerm>aut</mods:roleTerm></mods:role></mods:name>"
    assert gist(judge(tmp_path, mets(author + content + issued(1912)))) == UNDEFINED


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        pytest.param("700 1 $aAlt, Max$d1850-1921$aJung, Erika$d1879-1964", PROTECTED, id="repeated name and dates"),
        pytest.param("700 1 $aAlt, Max$d1850-1921$aJung, Erika", UNDEFINED, id="repeated name"),
        pytest.param("700 1 $aJung, Erika ; Alt, Max$d1850-1921", UNDEFINED, id="two in one subfield"),
        pytest.param("790 1 $aJung, Erika", UNDEFINED, id="local entry"),
        pytest.param("711 2 $aTeichwirtetag$jVerfasser", UNDEFINED, id="conference as author"),
        pytest.param("711 2 $aTeichwirtetag$eAusschuss", FREE, id="conference without a role"),
        pytest.param("245 10$nBd. 2 / hrsg. von Erika Jung", UNDEFINED, id="credit in the numbering"),
        pytest.param("245 10$pBriefe / Erika Jung", UNDEFINED, id="credit in the name of a part"),
        pytest.param("245 10$nBd. 2$pBriefe", FREE, id="plain volume"),
        pytest.param("240 10$aVandringar$gdt.", UNDEFINED, id="language as an addition"),
        pytest.param("240 10$aVandringar$gRoman", FREE, id="another addition"),
    ],
)
def test_marc_shows_a_further_maker(tmp_path, field, expected):
    assert marc(tmp_path, MARC_AUTHOR, "264  1$c1912", field) == expected


def test_the_given_name_may_have_a_subfield_of_its_own(tmp_path):
    assert marc(tmp_path, "100 1 $aAltmann$DKarl$d1850-1920", "264  1$c1912", "245 10$cErika Altmann") == UNDEFINED


@pytest.mark.parametrize(
    ("dates", "expected"),
    [
        pytest.param("1871־1933", FREE, id="Hebrew hyphen"),
        pytest.param("\u200f1933-1871", FREE, id="right to left"),
        pytest.param("١٨٧١-١٩٣٣", FREE, id="Arabic digits"),
        pytest.param("1871־1963", "review", id="later death"),
    ],
)
def test_dates_in_another_script_protect_only_if_they_are_later(tmp_path, dates, expected):
    fields = "100 1 $6880-01$aAltmann, Karl$d1871-1933", "264  1$c1920", f"880 1 $6100-01/(2/r$aאלטמן$d{dates}"
    assert marc(tmp_path, *fields) == expected


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        pytest.param("028M $dErika$aJung$E1879$M1964", PROTECTED, id="discontinued tag"),
        pytest.param("028X $dErika$aJung", UNDEFINED, id="unknown tag"),
        pytest.param("3019 !222222220!Jung, Erika *1879-1964* ; ID: gnd/222222220", PROTECTED, id="PICA3"),
        pytest.param("028C $dMax$aAlt$E1850$M1921$dErika$aJung", UNDEFINED, id="repeated name"),
        pytest.param("028C $8Alt, Max *1850-1921* ; Jung, Erika *1879-1964*", PROTECTED, id="two in an expansion"),
        pytest.param("028C $E1850$G1921$dMax$aAlt$Ei$Hdnb", FREE, id="note on the field's origin"),
        pytest.param("028C $8Alt, Max *1850-1921* ; ID: gnd/222222220", FREE, id="one in an expansion"),
        pytest.param("028C $dErika$aJung\n044K $8Jung, Erika *1879-1964*", PROTECTED, id="creator is the subject"),
        pytest.param("041A $8Jung, Erika *1879-1964*", FREE, id="a stranger is the subject"),
        pytest.param("036C $lBd. 2 / hrsg. von Erika Jung", UNDEFINED, id="credit in the numbering"),
        pytest.param("022A $aVandringar$gdt.", UNDEFINED, id="language as an addition"),
    ],
)
def test_pica_shows_a_further_maker(tmp_path, field, expected):
    assert gist(judge(tmp_path, mets(identifier()), pica(AUTHOR, "011@ $a1912", field))) == expected


@pytest.mark.parametrize(
    ("tag", "setting"),
    [
        pytest.param("209I/01", "", id="PICA+"),
        pytest.param("7130", "", id="stored under its PICA3 tag"),
        pytest.param("209X/01", "209X", id="the archive's own tag"),
    ],
)
def test_the_rights_of_a_copy_are_read(tag, setting):
    record = CatalogueRecord("pica", [(tag, [("a", "Jung, Erika"), ("4", "Pspr")])])
    facts = formats.describe(record, Formats(copy_rights_tag=setting)).facts
    assert [type(each).__name__ for each in facts] == ["Holder", "HeldRight"]


@pytest.mark.parametrize(
    ("rest", "expected"),
    [
        pytest.param("$gControlled Vocabulary for Access Rights", LICENSED, id="name of the vocabulary"),
        pytest.param("$y20200101$z20301231", LICENSED, id="within the period"),
        pytest.param("$z20301231", LICENSED, id="before a lone end"),
        pytest.param("$y20300101", CLOSED, id="not begun"),
        pytest.param("$z20201231", CLOSED, id="after a lone end"),
        pytest.param("$z20301231$z20201231", CLOSED, id="two ends"),
        pytest.param("$vsobald die Erben antworten", "review", id="remark"),
    ],
)
def test_every_subfield_of_a_pica_access_status_counts(tmp_path, rest, expected):
    record = pica("011@ $a2020", f"017M $u{CC_BY}", f"017R $aOpen Access{rest}")
    assert gist(judge(tmp_path, mets(identifier()), record)) == expected


@pytest.mark.parametrize(
    ("field", "is_free"),
    [
        pytest.param(f"540   $u{CC_BY}$2cc$qDE-101$5DE-14", True, id="origin of the statement"),
        pytest.param(f"540   $u{CC_BY}$zLizenz$zsobald die Erben antworten", False, id="second note"),
        pytest.param(f"540   $u{CC_BY}$3Volltext$3Vorwort", False, id="second material"),
        pytest.param(f"540   $u{CC_BY}$g20200101$g20400101", False, id="second start"),
        pytest.param("506 0 $aOpen Access$3Volltext", True, id="access to the whole"),
        pytest.param("506 0 $aOpen Access$3Vorwort", False, id="access to a part"),
        pytest.param("856 40$uhttps://example.org/1$70$71", False, id="second access code"),
    ],
)
def test_every_subfield_of_a_marc_rights_field_counts(tmp_path, field, is_free):
    licence = () if field.startswith("540") else (f"540   $u{CC_BY}",)
    assert (marc(tmp_path, "264  1$c2020", *licence, field) == LICENSED) == is_free


def test_each_format_gives_its_publishers():
    records = (
        CatalogueRecord("marc", [("264/ 1", [("b", "Kranich ;"), ("b", "Reiher,")])]),
        CatalogueRecord("pica", [("033A", [("n", "Kranich"), ("n", "Reiher")])]),
    )
    publishers = "<mods:publisher>Kranich</mods:publisher><mods:publisher>Reiher</mods:publisher>"
    found = [formats.describe(each, Formats()).facts for each in records]
    found.append(mods_facts(f"<mods:originInfo>{publishers}</mods:originInfo>", Provider))
    assert [[each.name for each in facts] for facts in found] == [["Kranich", "Reiher"]] * 3


def test_a_section_with_only_a_publisher_does_not_describe_the_item(tmp_path):
    publisher = "<mods:originInfo><mods:publisher>Kranich</mods:publisher></mods:originInfo>"
    xml = etree.fromstring(mets(use(CC_BY)).encode())
    section = xml.find("{*}dmdSec")
    empty = etree.fromstring(etree.tostring(section))
    empty.find(".//{*}xmlData")[:] = [etree.fromstring(mods(publisher, title=""))]
    section.set("ID", "unclaimed")
    section.addprevious(empty)
    report = judge(tmp_path, etree.tostring(xml, encoding="unicode"))
    assert (report.title, gist(report)) == (TITLE, LICENSED)


def test_an_invalid_identifier_does_not_identify_the_work():
    invalid = f'<mods:identifier type="kxp-ppn" invalid="yes">{PPN}</mods:identifier>'
    assert [each.number for each in mods_facts(invalid, Identity)] == [""]

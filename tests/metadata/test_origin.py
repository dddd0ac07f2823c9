"""Where each format says who made a work and when. Karl Altmann died in 1920, and the tests run in the year 2026."""

import pytest
from lxml import etree

from sip_rights.base.settings import Formats
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.raw import Contributor
from sip_rights.metadata import formats
from sip_rights.metadata.document import Document
from sip_rights.metadata.mods.description import describe
from tests.builders import OTHER_PPN, PPN, TITLE, gist, identifier, issued, judge, mets, mods, person, pica, write

FREE, UNDEFINED = "publicdomain free", "undefined ask"
AUTHOR = "028A $dKarl$aAltmann$E1850$M1920"
MARC_AUTHOR = "100 1 $aAltmann, Karl$d1850-1920"


def marc(tmp_path, *fields, leader="00000nam a2200000 c 4500"):
    """Return the gist of the report for a METS whose catalogue record is a MARC record with these fields.

    A data field is written as its tag, a blank, two indicators and its subfields, and a control field as its tag, a
    blank and its value.
    """
    body = f'<leader>{leader}</leader><controlfield tag="001">{PPN}</controlfield>'
    for field in ("003 DE-627", f"245 10$a{TITLE}", *fields):
        if "$" in field:
            subfields = "".join(f'<subfield code="{each[0]}">{each[1:]}</subfield>' for each in field.split("$")[1:])
            body += f'<datafield tag="{field[:3]}" ind1="{field[4]}" ind2="{field[5]}">{subfields}</datafield>'
        else:
            body += f'<controlfield tag="{field[:3]}">{field[4:]}</controlfield>'
    export = write(tmp_path / "titles.xml", f"<record>{body}</record>")
    return gist(judge(tmp_path, mets(identifier()), catalogue=[export]))


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        pytest.param("245 10$cvon Karl Altmann", FREE, id="title page repeats the author"),
        pytest.param("245 10$cKarl Altmann ; Erika Jung", UNDEFINED, id="title page names another"),
        pytest.param("245 10$chrsg. von Karl Altmann ...", UNDEFINED, id="names left out"),
        pytest.param("245 10$bnach Gedichten von Erika Jung", UNDEFINED, id="subtitle names another"),
        pytest.param("250   $a2. Aufl. /$bbesorgt von Erika Jung", UNDEFINED, id="edition names another"),
        pytest.param("250   $aNeudruck 1967", UNDEFINED, id="late reprint"),
        pytest.param("505 00$tDie Mühle /$rErika Jung", UNDEFINED, id="contents name another"),
        pytest.param("041 0 $ager", FREE, id="not a translation"),
        pytest.param("041 1 $agereng", UNDEFINED, id="translation by indicator"),
        pytest.param("041   $ager$heng", UNDEFINED, id="other original language"),
        pytest.param("240 10$aMills.$lGerman", UNDEFINED, id="language in the uniform title"),
        pytest.param("500   $aTranslation of: Mills.", UNDEFINED, id="note says translation"),
        pytest.param("500   $aAus dem Engl.", UNDEFINED, id="note says from a language"),
        pytest.param("500   $aAus dem sächsischen Staatsarchiv", FREE, id="note says from an archive"),
        pytest.param("710 2 $aStadtbibliothek Pirna", FREE, id="library without a role"),
        pytest.param("710 2 $aVerein für Erdkunde$4isb", FREE, id="issuing body"),
        pytest.param("710 2 $aVerein für Erdkunde$4edt", UNDEFINED, id="body as editor"),
        pytest.param("773 08$gJg. 12 (1962)", UNDEFINED, id="late year in the host"),
        pytest.param("773 08$gJg. 12 (1912), Nr. 1987, S. 1990-1999", FREE, id="issue and page numbers like years"),
    ],
)
def test_what_a_marc_field_adds_to_a_dated_author(tmp_path, field, expected):
    assert marc(tmp_path, MARC_AUTHOR, "264  1$c1912", field) == expected


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        pytest.param((), UNDEFINED, id="carrier unknown"),
        pytest.param(("007 cr",), FREE, id="online by physical description"),
        pytest.param(("338   $bcr",), FREE, id="online by carrier type"),
        pytest.param(("007 tu",), UNDEFINED, id="print"),
        pytest.param(("007 cr", "533   $aOnline-Ausg.$d2020"), UNDEFINED, id="with a reproduction note"),
    ],
)
def test_a_534_gives_the_year_only_in_the_record_of_a_scan(tmp_path, fields, expected):
    assert marc(tmp_path, "264  1$c2010", "534   $pOriginal:$cLeipzig, 1843", *fields) == expected


def test_a_534_alone_does_not_date_a_print(tmp_path):
    assert marc(tmp_path, "534   $c1843") == UNDEFINED


def test_an_article_is_freed_by_its_authors_death(tmp_path):
    assert marc(tmp_path, MARC_AUTHOR, "264  1$c1912", leader="00000nab a2200000 c 4500") == FREE


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        pytest.param("032@ $a3., durchges. Aufl.", FREE, id="edition names nobody"),
        pytest.param("032@ $a26. Aufl.$hneu bearb. von Erika Jung", UNDEFINED, id="edition names another"),
        pytest.param("036C $aWerke$hhrsg. von Erika Jung", UNDEFINED, id="multi-volume work names an editor"),
        pytest.param("010@ $ager", FREE, id="not a translation"),
        pytest.param("010@ $ager$ceng", UNDEFINED, id="other original language"),
        pytest.param("037A $aAus dem Franz. übers.", UNDEFINED, id="note says translation"),
        pytest.param("031A $j1962", UNDEFINED, id="late year in the serial"),
        pytest.param("029F $aStadtbibliothek Pirna", FREE, id="library without a role"),
        pytest.param("028C $dErika$aJung$E1860$F1930", FREE, id="second person died long ago"),
    ],
)
def test_what_a_pica_field_adds_to_a_dated_author(tmp_path, field, expected):
    assert gist(judge(tmp_path, mets(identifier()), pica(AUTHOR, "011@ $a1912", field))) == expected


@pytest.mark.parametrize(
    ("of_volume", "kind", "of_host", "expected"),
    [
        pytest.param(AUTHOR, "Acu", "028C $dErika$aJung$4edt", UNDEFINED, id="undated editor of the work"),
        pytest.param(AUTHOR, "Acu", "032@ $hbearb. von Erika Jung", UNDEFINED, id="edition of the work names another"),
        pytest.param(AUTHOR, "Acu", "028A $dKarl$aAltmann", FREE, id="work repeats the author undated"),
        pytest.param("010@ $ager", "Acu", AUTHOR, FREE, id="only the work has the author"),
        pytest.param("010@ $ager", "Aau", AUTHOR, UNDEFINED, id="author of a host that is no set"),
        pytest.param(AUTHOR, "Aau", "028C $dErika$aJung$4edt", FREE, id="editor of a host that is no set"),
    ],
)
def test_the_creators_of_a_multivolume_work_are_those_of_its_volume(tmp_path, of_volume, kind, of_host, expected):
    volume = pica(of_volume, "011@ $a1912", f"036D $9{OTHER_PPN}", kind="AFu")
    assert gist(judge(tmp_path, mets(identifier()), volume, pica(of_host, number=OTHER_PPN, kind=kind))) == expected


def origin(content):
    return f"<mods:originInfo>{content}</mods:originInfo>"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        pytest.param(
            '<mods:note type="statement of responsibility">von E. Haubold</mods:note>',
            FREE,
            id="title page repeats the author",
        ),
        pytest.param(
            '<mods:note type="statement of responsibility">von E. Haubold [u.a.]</mods:note>',
            UNDEFINED,
            id="and others",
        ),
        pytest.param(
            '<mods:note type="statementOfResponsibility">E. Haubold ; Max Jung</mods:note>',
            UNDEFINED,
            id="title page names another",
        ),
        pytest.param("<mods:note>Aus dem Englischen übersetzt</mods:note>", UNDEFINED, id="note says translation"),
        pytest.param(
            "<mods:titleInfo><mods:subTitle>mit Bildern von Max Jung</mods:subTitle></mods:titleInfo>",
            UNDEFINED,
            id="subtitle names an illustrator",
        ),
        pytest.param(
            "<mods:titleInfo><mods:title>Mühlen / hrsg. von Max Jung</mods:title></mods:titleInfo>",
            UNDEFINED,
            id="title names an editor",
        ),
        pytest.param(
            origin("<mods:edition>2. Aufl., bearb. von Max Jung</mods:edition>"), UNDEFINED, id="edition names another"
        ),
        pytest.param(origin("<mods:dateModified>1967</mods:dateModified>"), UNDEFINED, id="late modification"),
        pytest.param("<mods:part><mods:date>1962-05-03</mods:date></mods:part>", UNDEFINED, id="late date of the part"),
        pytest.param(
            '<mods:relatedItem type="host"><mods:part><mods:date>1962</mods:date></mods:part></mods:relatedItem>',
            UNDEFINED,
            id="late date in the host",
        ),
    ],
)
def test_what_a_mods_element_adds_to_a_dated_author(tmp_path, content, expected):
    assert gist(judge(tmp_path, mets(person("1850-1920") + issued(1912) + content))) == expected


def test_a_date_of_modification_alone_dates_nothing(tmp_path):
    assert gist(judge(tmp_path, mets(origin("<mods:dateModified>1800</mods:dateModified>")))) == UNDEFINED


def numbers_in(facts):
    return [number for fact in facts if isinstance(fact, Contributor) for number in fact.numbers]


@pytest.mark.parametrize(
    ("name", "number"),
    [
        pytest.param(
            '<mods:name valueURI="https://d-nb.info/gnd/10000001X"/>', ("DE-588", "10000001X"), id="GND address"
        ),
        pytest.param(
            '<mods:name authority="gnd" valueURI="10000001X"/>',
            ("DE-588", "10000001X"),
            id="bare GND number with authority",
        ),
        pytest.param(
            '<mods:name><mods:nameIdentifier type="gnd">10000001x</mods:nameIdentifier></mods:name>',
            ("DE-588", "10000001X"),
            id="GND identifier in lower case",
        ),
        pytest.param(
            f'<mods:name><mods:nameIdentifier type="gbv-ppn">{PPN}</mods:nameIdentifier></mods:name>',
            ("DE-627", PPN),
            id="PPN identifier",
        ),
    ],
)
def test_how_mods_links_a_name(name, number):
    assert numbers_in(describe(etree.fromstring(mods(name)), Document("mods.xml")).facts) == [number]


@pytest.mark.parametrize(
    ("tag", "subfields", "numbers"),
    [
        pytest.param("028A", "$7gnd/10000001X", [("DE-588", "10000001X")], id="PICA GND number"),
        pytest.param("028A", f"$9{PPN}", [("DE-627", PPN)], id="PICA PPN"),
        pytest.param(
            "028A",
            f"$9{PPN}Altmann, Karl ; ID: gnd/10000001X",
            [("DE-588", "10000001X"), ("DE-627", PPN)],
            id="PICA PPN with expansion",
        ),
        pytest.param(
            "028A", f"$9{PPN}$Agnd$010000001X", [("DE-588", "10000001X"), ("DE-101", PPN)], id="PICA link of the DNB"
        ),
        pytest.param("100", "$0http://d-nb.info/gnd/10000001X", [("DE-588", "10000001X")], id="MARC GND address"),
        pytest.param(
            "100",
            f"$0(DE-576){PPN}$0(DE-588)10000001X",
            [("DE-588", "10000001X"), ("DE-576", PPN)],
            id="MARC SWB and GND numbers",
        ),
        pytest.param("100", f"$0{PPN}", [], id="MARC number without a series"),
    ],
)
def test_how_a_catalogue_record_links_a_name(tag, subfields, numbers):
    field = (tag, [(each[0], each[1:]) for each in subfields.split("$")[1:]])
    own = ("001", [("_", OTHER_PPN)]) if tag == "100" else ("003@", [("0", OTHER_PPN)])
    record = CatalogueRecord("marc" if tag == "100" else "pica", [own, field])
    assert numbers_in(formats.describe(record, Formats()).facts) == numbers

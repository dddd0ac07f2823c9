"""Where each format says who made a work and when. Karl Altmann died in 1920; the year is 2026."""

import pytest
from lxml import etree

from sip_rights.base.settings import Formats
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.model import Contributor
from sip_rights.metadata import formats
from sip_rights.metadata.mods import origin as mods_origin
from tests.builders import OTHER_PPN, PPN, TITLE, gist, identifier, issued, judge, mets, mods, person, pica, write

FREE, UNDEFINED = "publicdomain free", "undefined ask"
AUTHOR = "028A $dKarl$aAltmann$E1850$M1920"
MARC_AUTHOR = "100 1 $aAltmann, Karl$d1850-1920"


def marc(tmp_path, *fields, leader="00000nam a2200000 c 4500"):
    """A field is its tag, a blank, two indicators and its subfields; or a tag, a blank and a value."""
    body = f'<leader>{leader}</leader><controlfield tag="001">{PPN}</controlfield>'
    for field in ("003 DE-627", f"245 10$a{TITLE}", *fields):
        if "$" in field:
            subfields = "".join(f'<subfield code="{it[0]}">{it[1:]}</subfield>' for it in field.split("$")[1:])
            body += f'<datafield tag="{field[:3]}" ind1="{field[4]}" ind2="{field[5]}">{subfields}</datafield>'
        else:
            body += f'<controlfield tag="{field[:3]}">{field[4:]}</controlfield>'
    export = write(tmp_path / "titles.xml", f"<record>{body}</record>")
    return gist(judge(tmp_path, mets(identifier()), catalogue=[export]))


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        ("245 10$cvon Karl Altmann", FREE),
        ("245 10$cKarl Altmann ; Erika Jung", UNDEFINED),
        ("245 10$chrsg. von Karl Altmann ...", UNDEFINED),
        ("245 10$bnach Gedichten von Erika Jung", UNDEFINED),
        ("250   $a2. Aufl. /$bbesorgt von Erika Jung", UNDEFINED),
        ("250   $aNeudruck 1967", UNDEFINED),
        ("505 00$tDie Mühle /$rErika Jung", UNDEFINED),
        ("041 0 $ager", FREE),
        ("041 1 $agereng", UNDEFINED),
        ("041   $ager$heng", UNDEFINED),
        ("240 10$aMills.$lGerman", UNDEFINED),
        ("500   $aTranslation of: Mills.", UNDEFINED),
        ("500   $aAus dem Engl.", UNDEFINED),
        ("500   $aAus dem sächsischen Staatsarchiv", FREE),
        ("710 2 $aStadtbibliothek Pirna", FREE),
        ("710 2 $aVerein für Erdkunde$4isb", FREE),
        ("710 2 $aVerein für Erdkunde$4edt", UNDEFINED),
        ("773 08$gJg. 12 (1962)", UNDEFINED),
        ("773 08$gJg. 12 (1912), Nr. 1987, S. 1990-1999", FREE),
    ],
)
def test_what_a_marc_field_adds_to_a_dated_author(tmp_path, field, expected):
    assert marc(tmp_path, MARC_AUTHOR, "264  1$c1912", field) == expected


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ((), UNDEFINED),
        (("007 cr",), FREE),
        (("338   $bcr",), FREE),
        (("007 tu",), UNDEFINED),
        (("007 cr", "533   $aOnline-Ausg.$d2020"), UNDEFINED),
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
        ("032@ $a3., durchges. Aufl.", FREE),
        ("032@ $a26. Aufl.$hneu bearb. von Erika Jung", UNDEFINED),
        ("036C $aWerke$hhrsg. von Erika Jung", UNDEFINED),
        ("010@ $ager", FREE),
        ("010@ $ager$ceng", UNDEFINED),
        ("037A $aAus dem Franz. übers.", UNDEFINED),
        ("031A $j1962", UNDEFINED),
        ("029F $aStadtbibliothek Pirna", FREE),
        ("028C $dErika$aJung$E1860$F1930", FREE),
    ],
)
def test_what_a_pica_field_adds_to_a_dated_author(tmp_path, field, expected):
    assert gist(judge(tmp_path, mets(identifier()), pica(AUTHOR, "011@ $a1912", field))) == expected


@pytest.mark.parametrize(
    ("of_volume", "kind", "of_host", "expected"),
    [
        (AUTHOR, "Acu", "028C $dErika$aJung$4edt", UNDEFINED),
        (AUTHOR, "Acu", "032@ $hbearb. von Erika Jung", UNDEFINED),
        (AUTHOR, "Acu", "028A $dKarl$aAltmann", FREE),
        ("010@ $ager", "Acu", AUTHOR, FREE),
        ("010@ $ager", "Aau", AUTHOR, UNDEFINED),
        (AUTHOR, "Aau", "028C $dErika$aJung$4edt", FREE),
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
        ('<mods:note type="statement of responsibility">von E. Haubold</mods:note>', FREE),
        ('<mods:note type="statement of responsibility">von E. Haubold [u.a.]</mods:note>', UNDEFINED),
        ('<mods:note type="statementOfResponsibility">E. Haubold ; Max Jung</mods:note>', UNDEFINED),
        ("<mods:note>Aus dem Englischen übersetzt</mods:note>", UNDEFINED),
        ("<mods:titleInfo><mods:subTitle>mit Bildern von Max Jung</mods:subTitle></mods:titleInfo>", UNDEFINED),
        ("<mods:titleInfo><mods:title>Mühlen / hrsg. von Max Jung</mods:title></mods:titleInfo>", UNDEFINED),
        (origin("<mods:edition>2. Aufl., bearb. von Max Jung</mods:edition>"), UNDEFINED),
        (origin("<mods:dateModified>1967</mods:dateModified>"), UNDEFINED),
        ("<mods:part><mods:date>1962-05-03</mods:date></mods:part>", UNDEFINED),
        (
            '<mods:relatedItem type="host"><mods:part><mods:date>1962</mods:date></mods:part></mods:relatedItem>',
            UNDEFINED,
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
        ('<mods:name valueURI="https://d-nb.info/gnd/10000001X"/>', ("DE-588", "10000001X")),
        ('<mods:name authority="gnd" valueURI="10000001X"/>', ("DE-588", "10000001X")),
        (
            '<mods:name><mods:nameIdentifier type="gnd">10000001x</mods:nameIdentifier></mods:name>',
            ("DE-588", "10000001X"),
        ),
        (f'<mods:name><mods:nameIdentifier type="gbv-ppn">{PPN}</mods:nameIdentifier></mods:name>', ("DE-627", PPN)),
    ],
)
def test_how_mods_links_a_name(name, number):
    assert numbers_in(mods_origin.read(etree.fromstring(mods(name)), "mods.xml")) == [number]


@pytest.mark.parametrize(
    ("tag", "subfields", "numbers"),
    [
        ("028A", "$7gnd/10000001X", [("DE-588", "10000001X")]),
        ("028A", f"$9{PPN}", [("DE-627", PPN)]),
        ("028A", f"$9{PPN}Altmann, Karl ; ID: gnd/10000001X", [("DE-588", "10000001X"), ("DE-627", PPN)]),
        ("028A", f"$9{PPN}$Agnd$010000001X", [("DE-588", "10000001X"), ("DE-101", PPN)]),
        ("100", "$0http://d-nb.info/gnd/10000001X", [("DE-588", "10000001X")]),
        ("100", f"$0(DE-576){PPN}$0(DE-588)10000001X", [("DE-588", "10000001X"), ("DE-576", PPN)]),
        ("100", f"$0{PPN}", []),
    ],
)
def test_how_a_catalogue_record_links_a_name(tag, subfields, numbers):
    field = (tag, [(each[0], each[1:]) for each in subfields.split("$")[1:]])
    own = ("001", [("_", OTHER_PPN)]) if tag == "100" else ("003@", [("0", OTHER_PPN)])
    entry = CatalogueRecord("marc" if tag == "100" else "pica", [own, field])
    assert numbers_in(formats.describe(entry, Formats()).facts) == numbers

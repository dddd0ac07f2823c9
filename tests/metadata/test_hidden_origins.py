"""Makers, years and kinds outside their usual fields. Karl Altmann died in 1920, Erika Jung in 1969; it is 2026."""

import pytest

from tests.builders import (
    OTHER_PPN,
    bag,
    gist,
    identifier,
    issued,
    judge,
    mets,
    mods,
    person,
    pica,
    process,
    use,
    wrapped,
    write,
)
from tests.metadata import places
from tests.metadata.test_origin import AUTHOR, FREE, MARC_AUTHOR, UNDEFINED, marc
from tests.sources.catalogue.authorities import pica_person

PROTECTED, REVIEW = "copyrighted ask", "review"
KARL = person("1850-1920", name="Altmann, Karl")
ERIKA = person("1891-1969", name="Jung, Erika")
MARK = use("https://creativecommons.org/publicdomain/mark/1.0/")
DC = 'xmlns="http://purl.org/dc/elements/1.1/"'
TERMS = 'xmlns="http://purl.org/dc/terms/"'


def tag(name, content, attributes=""):
    """`a/b` is a `b` inside an `a`, which has the attributes."""
    outer, _, inner = name.partition("/")
    return f"<mods:{outer} {attributes}>{tag(inner, content) if inner else content}</mods:{outer}>"


def beside_the_mods(content, block):
    return mets(content).replace("<mets:amdSec>", wrapped("dmdSec", "OTHER", block) + "<mets:amdSec>")


def lido(role, event="Herstellung"):
    dates = "<vitalDatesActor><earliestDate>1891</earliestDate><latestDate>1969</latestDate></vitalDatesActor>"
    actor = f"<actor><nameActorSet><appellationValue>Jung, Erika</appellationValue></nameActorSet>{dates}</actor>"
    in_role = f"<actorInRole>{actor}<roleActor><term>{role}</term></roleActor></actorInRole>"
    return f'<event xmlns="http://www.lido-schema.org"><eventType><term>{event}</term></eventType>{in_role}</event>'


@pytest.mark.parametrize(
    ("block", "expected"),
    [
        (f"<creator {DC}>Jung, Erika, 1891-1969</creator>", PROTECTED),
        (f"<contributor {TERMS}>Erika Jung (gest. 1969)</contributor>", PROTECTED),
        (f"<contributor {DC}>Jung, Erika (*1941)</contributor>", PROTECTED),
        (f"<contributor {DC}>Jung, Erika</contributor>", UNDEFINED),
        (f"<creator {DC}>Altmann, Karl</creator>", FREE),
        (f"<creator {DC}>Altmann, Karl, 1850-1920</creator>", FREE),
        (f"<contributor {DC}>Jung, Erika, 1891-1969 [Vorbesitzerin]</contributor>", FREE),
        (f"<contributor {DC}>Stadtbibliothek Pirna</contributor>", FREE),
        (f"<subject {DC}>Jung, Erika, 1891-1969</subject>", FREE),
        (f"<xmpmeta><creator {DC}>Jung, Erika</creator></xmpmeta>", FREE),
        ('<field element="contributor" qualifier="illustrator">Jung, Erika, 1891-1969</field>', PROTECTED),
        ('<field element="contributor" qualifier="advisor">Jung, Erika, 1891-1969</field>', FREE),
        ("<creator><creatorName>Jung, Erika</creatorName></creator>", UNDEFINED),
        ("<origination><persname>Jung, Erika (1891-1969)</persname></origination>", PROTECTED),
        ('<metadata type="person" name="Illustrator"><lastName>Jung</lastName></metadata>', UNDEFINED),
        ('<metadata type="person" name="FormerOwner"><lastName>Jung</lastName></metadata>', FREE),
        (lido("Malerin"), PROTECTED),
        (lido("Vorbesitzerin"), FREE),
        (lido("Verkäuferin", event="Erwerb"), FREE),
        (f"<issued {TERMS}>1985</issued>", UNDEFINED),
        (f"<date {DC}>1985</date>", UNDEFINED),
        (f"<date {DC}>2019-03-01T10:00:00Z</date>", FREE),
        ('<field element="date" qualifier="accessioned">2019</field>', FREE),
        (f"<type {DC}>http://purl.org/dc/dcmitype/MovingImage</type>", UNDEFINED),
        (f"<format {DC}>audio/mpeg</format>", UNDEFINED),
        (f"<type {DC}>Text</type>", FREE),
    ],
)
def test_what_a_block_of_another_format_adds_to_a_dated_author(tmp_path, block, expected):
    assert gist(judge(tmp_path, beside_the_mods(KARL + issued("1925"), block))) == expected


def test_another_format_never_frees(tmp_path):
    block = f"<creator {DC}>Altmann, Karl, 1750-1820</creator><issued {TERMS}>1810</issued>"
    assert gist(judge(tmp_path, beside_the_mods("", block))) == UNDEFINED


def test_a_bags_dublin_core_contradicts_its_mark(tmp_path):
    tags = {"meta/mods.xml": mods(MARK), "meta/dc.xml": f"<dc {DC}><creator>Jung, Erika (1891-1969)</creator></dc>"}
    assert gist(process(bag(tmp_path / "bag", tags=tags))) == "review"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (tag("relatedItem", ERIKA), REVIEW),
        (tag("relatedItem", ERIKA, 'type="otherFormat"'), REVIEW),
        (tag("relatedItem", person(name="Jung, Erika"), 'displayLabel="Enthält"'), UNDEFINED),
        (tag("relatedItem", person("1891-1969", "edt", "Jung, Erika"), 'type="series"'), FREE),
        (tag("relatedItem", ERIKA, 'type="isReferencedBy"'), FREE),
        (tag("subject", ERIKA), FREE),
        (tag("subject", person("1891-1969", name="Altmann, Karl")), FREE),
        (tag("note", "Mit Randbemerkungen von Erika Jung (1891-1969)"), REVIEW),
        (tag("note", "Illustrations by Erika Jung, 1891-1969"), PROTECTED),
        (tag("note", "Aus dem Besitz von Erika Jung (1891-1969)"), FREE),
        (tag("note", "Widmung an Erika Jung (1891-1969)"), FREE),
        (tag("note", "Illustrationen: Jung"), UNDEFINED),
        (tag("note", "Text: Erika Jung"), UNDEFINED),
        (tag("note", "Musik von Erika Jung"), UNDEFINED),
        (tag("note", "Met tekeningen van Erika Jung"), UNDEFINED),
        (tag("note", "Erika Jung (Ill.)"), UNDEFINED),
        (tag("note", "Das Nachwort schrieb Erika Jung"), UNDEFINED),
        (tag("note", "Mit Aquarellen von Erika Jung"), UNDEFINED),
        (tag("note", "Nachwort datiert in Bad Elster"), FREE),
        (tag("note", "Druck von Otto Wiegand"), FREE),
        (tag("tableOfContents", "Erika Jung: Der Wolf"), UNDEFINED),
        (tag("tableOfContents", "Die Mühle; Der Wolf (Erika Jung)"), UNDEFINED),
        (tag("tableOfContents", "Viertes Kapitel: Der Wolf -- App. A: Mills"), FREE),
        (tag("titleInfo/title", "Mills. German", 'type="uniform"'), UNDEFINED),
        (tag("note", "Illustrationen: Karl Altmann"), FREE),
        (tag("note", "Enth. außerdem: Der Wolf / Jung"), UNDEFINED),
        (tag("note", "S. 80-99: Der Wolf / Erika Jung"), UNDEFINED),
        (tag("note", "Aus: Akademie zu Pirna / Historische Klasse"), FREE),
        (tag("note", "[Schriftart: Russ.]"), FREE),
        (tag("tableOfContents", "Die Mühle / Karl Altmann -- Der Wolf / Erika Jung"), UNDEFINED),
        (tag("tableOfContents", "Die Mühle -- Jung, Erika: Der Wolf"), UNDEFINED),
        (tag("tableOfContents", "The mill -- The wolf, by E. Jung"), UNDEFINED),
        (tag("tableOfContents", "Vorwort -- Die Mühle / Karl Altmann -- Von der Elbe -- Register"), FREE),
        (tag("abstract", "Mit 12 Holzschnitten von Erika Jung."), UNDEFINED),
        (tag("abstract", "Der Müller übersetzt Briefe für Erika Jung."), FREE),
        (tag("physicalDescription/extent", "120 S. : Ill. von Erika Jung"), UNDEFINED),
        (tag("titleInfo/title", "Mills &lt;dt.&gt;", 'type="uniform"'), UNDEFINED),
        (tag("relatedItem", "", 'type="otherVersion" displayLabel="Übersetzung von"'), UNDEFINED),
        (tag("relatedItem", "", 'type="otherVersion" displayLabel="Übersetzt als"'), FREE),
        (tag("name", tag("namePart", "Archiv") + tag("role/roleTerm", "Besitzende Einrichtung")), FREE),
    ],
)
def test_what_mods_adds_to_a_dated_author(tmp_path, content, expected):
    assert gist(judge(tmp_path, mets(KARL + issued("1925") + content))) == expected


@pytest.mark.parametrize(
    "content",
    [
        person(name="Jung, Erika") + tag("subject", ERIKA),
        person(name="Jung, Erika") + tag("note", "Erika Jung (1891-1969) lebte in Pirna."),
        tag("name", tag("namePart", "Jung, Erika") + tag("description", "Malerin, 1891-1969")),
    ],
)
def test_an_undated_creator_is_protected_by_dates_elsewhere_in_the_record(tmp_path, content):
    assert gist(judge(tmp_path, mets(MARK + content))) == "review"


def test_dates_elsewhere_in_the_record_free_nobody(tmp_path):
    content = person(name="Altmann, Karl") + tag("subject", KARL) + tag("relatedItem", KARL) + issued("1925")
    assert gist(judge(tmp_path, mets(content))) == UNDEFINED


@pytest.mark.parametrize(
    ("label", "expected"),
    [("Vorwort von Erika Jung", UNDEFINED), ("Der Wolf / Jung", UNDEFINED), ("Vorwort des Verlags", FREE)],
)
def test_the_labels_below_the_item_are_its_table_of_contents(tmp_path, label, expected):
    xml = mets(KARL + issued("1925")).replace("</mets:div>", f'<mets:div TYPE="preface" LABEL="{label}"/></mets:div>')
    assert gist(judge(tmp_path, xml)) == expected


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        ("774 08$aJung, Erika, 1891-1969$tDer Wolf", PROTECTED),
        ("774 08$aJung, Erika$tDer Wolf", UNDEFINED),
        ("800 1 $aJung, Erika$d1891-1969$tWerke", REVIEW),
        ("800 1 $aJung, Erika$d1891-1969$4edt$tMühlenbücher", FREE),
        ("880 1 $6700-00$aЮнг, Эрика$d1891-1969", PROTECTED),
        ("880 1 $6700-00$aЮнг, Эрика", UNDEFINED),
        ("880 1 $6100-01$aАльтман, Карл$d1850-1920", FREE),
        ("880 1 $6600-00$aЮнг, Эрика$d1891-1969", FREE),
        ("700 1 $aJung, Erika$c(1891-1969)", PROTECTED),
        ("700 1 $aJung, Erika$c(1891-1969)$4dte", FREE),
        ("600 10$aJung, Erika$d1891-1969", FREE),
        ("505 0 $aDie Mühle / Karl Altmann -- Der Wolf / Erika Jung", UNDEFINED),
        ("505 0 $aDie Mühle -- Der Wolf", FREE),
        ("501   $aWith: Der Wolf / Erika Jung", UNDEFINED),
        ("508   $aIllustrations, Erika Jung", UNDEFINED),
        ("240 10$aMills &lt;dt.&gt;", UNDEFINED),
        ("730 02$aMills$lDeutsch", UNDEFINED),
        ("775 08$iÜbersetzung von$tMills", UNDEFINED),
        ("775 08$iÜbersetzt als$tMills", FREE),
    ],
)
def test_what_marc_adds_to_a_dated_author(tmp_path, field, expected):
    assert marc(tmp_path, MARC_AUTHOR, "264  1$c1925", field) == expected


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        ("046M $aDer Wolf / Erika Jung", UNDEFINED),
        ("046M $uEnth. außerdem$tDer Wolf$hErika Jung", UNDEFINED),
        ("046M $aLiteraturangaben", FREE),
        ("037A $aIllustrationen: Erika Jung", UNDEFINED),
        ("022A $aMills$rdt.", UNDEFINED),
        ("237A/01 $aMit hs. Anmerkungen von Erika Jung (1891-1969)", REVIEW),
        ("237A/01 $aProvenienz: Erika Jung (1891-1969)", FREE),
        ("037C $aLeipzig, Univ., Diss., 1984", UNDEFINED),
        ("002E $aAudiodisk$bsd", UNDEFINED),
        ("002C $aunbewegtes Bild$bsti", FREE),
        ("002E $aMikrofilmspule$bhd", FREE),
        ("013D $aHörbuch", UNDEFINED),
    ],
)
def test_what_pica_adds_to_a_dated_author(tmp_path, field, expected):
    assert gist(judge(tmp_path, mets(identifier()), pica(AUTHOR, "011@ $a1925", field))) == expected


def online(statement):
    return tag("originInfo", tag("dateIssued", "2012") + tag("edition", statement))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (tag("titleInfo/title", "Adreßbuch der Stadt Pirna 1975"), UNDEFINED),
        (tag("titleInfo/partNumber", "1975"), UNDEFINED),
        (tag("titleInfo/partName", "Jahrgang 1975"), UNDEFINED),
        (tag("titleInfo/subTitle", "mit 2000 Holzstichen"), FREE),
        (tag("titleInfo/title", "Erläuterung zu § 1975"), FREE),
        (tag("part/text", "135.1975"), UNDEFINED),
        (tag("part", tag("detail/number", "12.03.1975", 'type="issue"')), UNDEFINED),
        (tag("part", tag("detail/number", "1975", 'type="issue"')), FREE),
        (tag("relatedItem", issued("1985"), 'type="host"'), UNDEFINED),
        (tag("relatedItem", issued("1830-1985"), 'type="host"'), FREE),
        (tag("relatedItem", issued("2010-"), 'type="host"'), FREE),
        (tag("note", "Reprint Leipzig 1985"), UNDEFINED),
        (tag("note", "1985 nachgedruckt"), UNDEFINED),
        (tag("note", "Reprint der Ausgabe von 1840, mit einem Nachwort"), UNDEFINED),
        (tag("note", "Nachdruck der Ausgabe von 1790"), FREE),
        (tag("note", "Tatsächlich erschienen: Leipzig, 1985"), UNDEFINED),
        (tag("part", tag("detail/number", "1975,12", 'type="issue"')), UNDEFINED),
        (tag("genre", "spw"), UNDEFINED),
        (tag("note", "Aufnahme 1995"), UNDEFINED),
        (tag("note", "2. Aufl., Leipzig 1985"), UNDEFINED),
        (tag("note", "Electronic reproduction, published 2012"), FREE),
        (tag("note", "Geschenk 1985"), FREE),
        (tag("note", "Meier, Drucke (Nachdr. 1985), Nr. 4", 'type="bibliography"'), FREE),
        (online("[Online-Ausg.]"), FREE),
        (online("Neu bearb. Online-Ausg."), UNDEFINED),
        (online("[Online-Ausg.]") + tag("note", "Neu übersetzt"), UNDEFINED),
        (tag("originInfo/edition", "[Online-Ausg.] 2012"), FREE),
        (tag("genre", "Hörbuch"), UNDEFINED),
        (tag("genre", "Mikrofilm"), FREE),
        (tag("physicalDescription/form", "Handschrift"), UNDEFINED),
        (tag("physicalDescription/extent", "2 Schallplatten"), UNDEFINED),
        (tag("physicalDescription/internetMediaType", "audio/mpeg"), UNDEFINED),
        (tag("note", "Unveröffentlichtes Manuskript"), UNDEFINED),
        (tag("note", "Als Manuskript gedruckt"), FREE),
        (tag("note", "Manuscript notes in the margins"), FREE),
    ],
)
def test_what_mods_adds_to_the_year_1840(tmp_path, content, expected):
    assert gist(judge(tmp_path, mets(issued("1840") + content))) == expected


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        ("500   $aReprint. Leipzig, 1985.", UNDEFINED),
        ("533   $aNachdruck$bLeipzig$d1985", UNDEFINED),
        ("533   $aMikrofilm-Ausg.$d1985", FREE),
        ("502   $aLeipzig, Univ., 1984", UNDEFINED),
        ("362 0 $a1.1840 - 120.1975", UNDEFINED),
        ("245 10$aAdreßbuch$n1975", UNDEFINED),
        ("007 sd fsngnnmmned", UNDEFINED),
        ("007 hd afb", FREE),
        ("006 j", UNDEFINED),
        ("336   $bspw", UNDEFINED),
        ("336   $aperformed music", UNDEFINED),
        ("338   $bvd", UNDEFINED),
        ("245 10$aDie Mühle$h[Tonträger]", UNDEFINED),
        ("511 0 $aErika Jung, Sopran", UNDEFINED),
        ("655  7$aHandschrift", UNDEFINED),
        ("655  7$aHandschriftenkatalog", FREE),
        ("264  0$c1839", FREE),
    ],
)
def test_what_marc_adds_to_the_year_1840(tmp_path, field, expected):
    assert marc(tmp_path, "264  1$c1840", field) == expected


def test_what_was_only_produced_is_unpublished(tmp_path):
    assert marc(tmp_path, "264  0$c1840") == UNDEFINED


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        (("534   $pOriginal$cLeipzig, 1840",), FREE),
        (("534   $pErstdruck$cLeipzig, 1840",), UNDEFINED),
        (("534   $cLeipzig, 1840", "245 10$cneu übersetzt von Erika Jung"), UNDEFINED),
        (("534   $cLeipzig, 1840", "020   $a9783000000003"), UNDEFINED),
    ],
)
def test_an_e_book_is_no_scan_of_the_edition_that_it_names(tmp_path, fields, expected):
    assert marc(tmp_path, "007 cr", "264  1$c2019", *fields) == expected


@pytest.mark.parametrize("date", ["Ostermesse 1790", "l'an 1712", "en l'an de grâce 1712", "in het jaer 1712"])
def test_fairs_and_words_for_the_year_are_of_our_calendar(tmp_path, date):
    assert gist(judge(tmp_path, mets(issued(date)))) == FREE


@pytest.mark.parametrize(
    ("attributes", "name", "expected"),
    [
        ('MIMETYPE="audio/mpeg"', "1", UNDEFINED),
        ('MIMETYPE="Video/MP4"', "1", UNDEFINED),
        ("", "1.WAV", UNDEFINED),
        ('MIMETYPE="image/tiff"', "1.tif", FREE),
    ],
)
def test_the_files_of_a_mets_show_sound_and_film(tmp_path, attributes, name, expected):
    file = (
        f'<mets:file ID="F" {attributes}><mets:FLocat LOCTYPE="URL" xlink:href="https://a.example/{name}"/></mets:file>'
    )
    assert gist(judge(tmp_path, mets(issued("1840"), files=[file]))) == expected


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [("1.flac", issued("1840"), UNDEFINED), ("1.tif", issued("1840"), FREE), ("1.flac", MARK, FREE)],
)
def test_sound_in_a_bag_is_freed_by_a_statement_and_not_by_age(tmp_path, name, content, expected):
    package = bag(tmp_path / "bag", {f"data/{name}": b"payload"}, {"meta/mods.xml": mods(content)})
    assert gist(process(package)) == expected


@pytest.mark.parametrize(
    ("entry", "died", "expected"),
    [
        ("$dKarl$aAltmann", 1920, FREE),
        ("$dKarl$aAltmann$kmaschinell generiert", 1920, UNDEFINED),
        ("$dKarl$aAltmann$kmaschinell generiert", 1969, PROTECTED),
        ("$dKarl$aAltmann$E1880$kmaschinell generiert", 1920, FREE),
        ("$dKarl$aAltmann$E1882$kmaschinell generiert", 1920, UNDEFINED),
        ("$8Altmann, Karl *1880-1920*$kmaschinell generiert", 1920, UNDEFINED),
        ("$8Altmann, Karl *1880-1969*$kmaschinell generiert", 1920, PROTECTED),
    ],
)
def test_a_link_made_by_a_machine_frees_only_if_the_names_own_dates_agree(tmp_path, entry, died, expected):
    authority = pica_person(f"060R $a1880$b{died}$4datl", number=OTHER_PPN, name="Altmann, Karl")
    title = pica(f"028A $9{OTHER_PPN}{entry}", "011@ $a1912")
    assert gist(judge(tmp_path, mets(identifier()), title, authority)) == expected


@pytest.mark.parametrize(("method", "expected"), [("0", UNDEFINED), ("2", FREE)])
def test_marc_marks_a_machines_link_in_883(tmp_path, method, expected):
    assert marc(tmp_path, f"{MARC_AUTHOR}$81\\p", "264  1$c1912", f"883 {method} $81\\p") == expected


@pytest.mark.parametrize(("kind", "expected"), [("Acu", FREE), ("Hcu", UNDEFINED), ("Bcu", UNDEFINED)])
def test_manuscripts_and_recordings_in_several_volumes_keep_their_own_terms_in_pica(tmp_path, kind, expected):
    xml = mets(identifier(), kind="multivolume_work")
    assert gist(judge(tmp_path, xml, pica("011@ $a1800$b1810", kind=kind))) == expected


@pytest.mark.parametrize(("codes", "expected"), [("nac", FREE), ("npc", UNDEFINED), ("njc", UNDEFINED)])
def test_a_collection_of_manuscripts_or_recordings_keeps_its_own_terms_in_marc(tmp_path, codes, expected):
    record = write(tmp_path / "titles.xml", places.marc(year="1800-1810").replace("00000nam", f"00000{codes}"))
    package = write(tmp_path / "item.xml", mets(identifier(), kind="multivolume_work"))
    assert gist(process(package, catalogue=[record])) == expected


@pytest.mark.parametrize(("publisher", "expected"), [("Reclam, 1985", UNDEFINED), ("Reclam, gegr. 1828", FREE)])
def test_a_year_beside_the_publisher_can_make_the_edition_later(tmp_path, publisher, expected):
    assert gist(judge(tmp_path, mets(issued("1840") + tag("originInfo/publisher", publisher)))) == expected
    assert gist(judge(tmp_path, mets(identifier()), pica("011@ $a1840", f"033A $n{publisher}"))) == expected
    assert gist(places.by_marc(tmp_path, f"260 $b{publisher}", year=1840)) == expected


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("Verfasser des 2. Teils: Hans Meier", UNDEFINED),
        ("Author of the appendix: Meier, Hans", UNDEFINED),
        ("Verfasser: Hans Meier", UNDEFINED),
        ("Verfasser des 2. Teils: Karl Altmann. - Mit Register", FREE),
    ],
)
def test_a_note_may_name_the_author_of_a_part(tmp_path, note, expected):
    assert gist(judge(tmp_path, mets(KARL + issued("1912") + tag("note", note)))) == expected

"""Creators, years and kinds of work outside their usual fields.

Karl Altmann died in 1920 and Erika Jung in 1969. The tests run in the year 2026.
"""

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
    """Return a MODS element. The name `a/b` gives a `b` inside an `a`, and the attributes go on `a`."""
    outer, _, inner = name.partition("/")
    return f"<mods:{outer} {attributes}>{tag(inner, content) if inner else content}</mods:{outer}>"


def beside_the_mods(content, block):
    """Return a METS with this MODS content, and with a block of another format in a second dmdSec."""
    return mets(content).replace("<mets:amdSec>", wrapped("dmdSec", "OTHER", block) + "<mets:amdSec>")


def lido(role, event="Herstellung"):
    """Return a LIDO event in which Erika Jung has the given role."""
    dates = "<vitalDatesActor><earliestDate>1891</earliestDate><latestDate>1969</latestDate></vitalDatesActor>"
    actor = f"<actor><nameActorSet><appellationValue>Jung, Erika</appellationValue></nameActorSet>{dates}</actor>"
    in_role = f"<actorInRole>{actor}<roleActor><term>{role}</term></roleActor></actorInRole>"
    return f'<event xmlns="http://www.lido-schema.org"><eventType><term>{event}</term></eventType>{in_role}</event>'


@pytest.mark.parametrize(
    ("block", "expected"),
    [
        pytest.param(f"<creator {DC}>Jung, Erika, 1891-1969</creator>", PROTECTED, id="creator died recently"),
        pytest.param(
            f"<contributor {TERMS}>Erika Jung (gest. 1969)</contributor>", PROTECTED, id="year of death in words"
        ),
        pytest.param(f"<contributor {DC}>Jung, Erika (*1941)</contributor>", PROTECTED, id="recent year of birth"),
        pytest.param(f"<contributor {DC}>Jung, Erika</contributor>", UNDEFINED, id="undated contributor"),
        pytest.param(f"<creator {DC}>Altmann, Karl</creator>", FREE, id="author repeated"),
        pytest.param(f"<creator {DC}>Altmann, Karl, 1850-1920</creator>", FREE, id="author repeated with dates"),
        pytest.param(
            f"<contributor {DC}>Jung, Erika, 1891-1969 [Vorbesitzerin]</contributor>",
            FREE,
            id="former owner in brackets",
        ),
        pytest.param(f"<contributor {DC}>Stadtbibliothek Pirna</contributor>", FREE, id="library as contributor"),
        pytest.param(f"<subject {DC}>Jung, Erika, 1891-1969</subject>", FREE, id="person as subject"),
        pytest.param(f"<xmpmeta><creator {DC}>Jung, Erika</creator></xmpmeta>", FREE, id="creator of the image file"),
        pytest.param(
            '<field element="contributor" qualifier="illustrator">Jung, Erika, 1891-1969</field>',
            PROTECTED,
            id="DSpace illustrator",
        ),
        pytest.param(
            '<field element="contributor" qualifier="advisor">Jung, Erika, 1891-1969</field>', FREE, id="DSpace advisor"
        ),
        pytest.param("<creator><creatorName>Jung, Erika</creatorName></creator>", UNDEFINED, id="DataCite creator"),
        pytest.param(
            "<origination><persname>Jung, Erika (1891-1969)</persname></origination>", PROTECTED, id="EAD originator"
        ),
        pytest.param(
            '<metadata type="person" name="Illustrator"><lastName>Jung</lastName></metadata>',
            UNDEFINED,
            id="Goobi illustrator",
        ),
        pytest.param(
            '<metadata type="person" name="FormerOwner"><lastName>Jung</lastName></metadata>',
            FREE,
            id="Goobi former owner",
        ),
        pytest.param(lido("Malerin"), PROTECTED, id="LIDO painter"),
        pytest.param(lido("Vorbesitzerin"), FREE, id="LIDO former owner"),
        pytest.param(lido("Verkäuferin", event="Erwerb"), FREE, id="LIDO seller at the acquisition"),
        pytest.param(f"<issued {TERMS}>1985</issued>", UNDEFINED, id="late year of issue"),
        pytest.param(f"<date {DC}>1985</date>", UNDEFINED, id="late plain date"),
        pytest.param(f"<date {DC}>2019-03-01T10:00:00Z</date>", FREE, id="repository time stamp"),
        pytest.param('<field element="date" qualifier="accessioned">2019</field>', FREE, id="DSpace year of accession"),
        pytest.param(f"<type {DC}>http://purl.org/dc/dcmitype/MovingImage</type>", UNDEFINED, id="film as type"),
        pytest.param(f"<format {DC}>audio/mpeg</format>", UNDEFINED, id="sound as format"),
        pytest.param(f"<type {DC}>Text</type>", FREE, id="text as type"),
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
        pytest.param(tag("relatedItem", ERIKA), REVIEW, id="author of a related item"),
        pytest.param(tag("relatedItem", ERIKA, 'type="otherFormat"'), REVIEW, id="author of another format"),
        pytest.param(
            tag("relatedItem", person(name="Jung, Erika"), 'displayLabel="Enthält"'),
            UNDEFINED,
            id="undated author of a contained work",
        ),
        pytest.param(
            tag("relatedItem", person("1891-1969", "edt", "Jung, Erika"), 'type="series"'),
            FREE,
            id="editor of the series",
        ),
        pytest.param(tag("relatedItem", ERIKA, 'type="isReferencedBy"'), FREE, id="author of a citing work"),
        pytest.param(tag("subject", ERIKA), FREE, id="person as subject"),
        pytest.param(
            tag("subject", person("1891-1969", name="Altmann, Karl")), FREE, id="subject with the author's name"
        ),
        pytest.param(
            tag("note", "Mit Randbemerkungen von Erika Jung (1891-1969)"), REVIEW, id="dated writer of marginalia"
        ),
        pytest.param(tag("note", "Illustrations by Erika Jung, 1891-1969"), PROTECTED, id="dated illustrator"),
        pytest.param(tag("note", "Aus dem Besitz von Erika Jung (1891-1969)"), FREE, id="former owner"),
        pytest.param(tag("note", "Widmung an Erika Jung (1891-1969)"), FREE, id="dedicatee"),
        pytest.param(tag("note", "Illustrationen: Jung"), UNDEFINED, id="surname after a label"),
        pytest.param(tag("note", "Text: Erika Jung"), UNDEFINED, id="full name after a label"),
        pytest.param(tag("note", "Musik von Erika Jung"), UNDEFINED, id="composer"),
        pytest.param(tag("note", "Met tekeningen van Erika Jung"), UNDEFINED, id="illustrator in Dutch"),
        pytest.param(tag("note", "Erika Jung (Ill.)"), UNDEFINED, id="role in brackets"),
        pytest.param(tag("note", "Das Nachwort schrieb Erika Jung"), UNDEFINED, id="afterword in a sentence"),
        pytest.param(tag("note", "Mit Aquarellen von Erika Jung"), UNDEFINED, id="painter of watercolours"),
        pytest.param(tag("note", "Nachwort datiert in Bad Elster"), FREE, id="place of the afterword"),
        pytest.param(tag("note", "Druck von Otto Wiegand"), FREE, id="printer"),
        pytest.param(tag("tableOfContents", "Erika Jung: Der Wolf"), UNDEFINED, id="name before a chapter"),
        pytest.param(
            tag("tableOfContents", "Die Mühle; Der Wolf (Erika Jung)"), UNDEFINED, id="name in brackets after a chapter"
        ),
        pytest.param(
            tag("tableOfContents", "Viertes Kapitel: Der Wolf -- App. A: Mills"),
            FREE,
            id="chapter numbers are no names",
        ),
        pytest.param(
            tag("titleInfo/title", "Mills. German", 'type="uniform"'), UNDEFINED, id="language after the uniform title"
        ),
        pytest.param(tag("note", "Illustrationen: Karl Altmann"), FREE, id="author as illustrator"),
        pytest.param(tag("note", "Enth. außerdem: Der Wolf / Jung"), UNDEFINED, id="contained work by another"),
        pytest.param(tag("note", "S. 80-99: Der Wolf / Erika Jung"), UNDEFINED, id="pages by another"),
        pytest.param(tag("note", "Aus: Akademie zu Pirna / Historische Klasse"), FREE, id="source of an extract"),
        pytest.param(tag("note", "[Schriftart: Russ.]"), FREE, id="script is no translation"),
        pytest.param(
            tag("tableOfContents", "Die Mühle / Karl Altmann -- Der Wolf / Erika Jung"),
            UNDEFINED,
            id="contents with a name after a slash",
        ),
        pytest.param(
            tag("tableOfContents", "Die Mühle -- Jung, Erika: Der Wolf"), UNDEFINED, id="contents with an inverted name"
        ),
        pytest.param(tag("tableOfContents", "The mill -- The wolf, by E. Jung"), UNDEFINED, id="contents with by"),
        pytest.param(
            tag("tableOfContents", "Vorwort -- Die Mühle / Karl Altmann -- Von der Elbe -- Register"),
            FREE,
            id="contents name only the author",
        ),
        pytest.param(
            tag("abstract", "Mit 12 Holzschnitten von Erika Jung."), UNDEFINED, id="illustrator in the abstract"
        ),
        pytest.param(tag("abstract", "Der Müller übersetzt Briefe für Erika Jung."), FREE, id="person in the plot"),
        pytest.param(
            tag("physicalDescription/extent", "120 S. : Ill. von Erika Jung"), UNDEFINED, id="illustrator in the extent"
        ),
        pytest.param(
            tag("titleInfo/title", "Mills &lt;dt.&gt;", 'type="uniform"'), UNDEFINED, id="language in angle brackets"
        ),
        pytest.param(
            tag("relatedItem", "", 'type="otherVersion" displayLabel="Übersetzung von"'),
            UNDEFINED,
            id="link to the original",
        ),
        pytest.param(
            tag("relatedItem", "", 'type="otherVersion" displayLabel="Übersetzt als"'), FREE, id="link to a translation"
        ),
        pytest.param(
            tag("name", tag("namePart", "Archiv") + tag("role/roleTerm", "Besitzende Einrichtung")),
            FREE,
            id="holding institution",
        ),
    ],
)
def test_what_mods_adds_to_a_dated_author(tmp_path, content, expected):
    assert gist(judge(tmp_path, mets(KARL + issued("1925") + content))) == expected


@pytest.mark.parametrize(
    "content",
    [
        pytest.param(person(name="Jung, Erika") + tag("subject", ERIKA), id="dates in a subject"),
        pytest.param(
            person(name="Jung, Erika") + tag("note", "Erika Jung (1891-1969) lebte in Pirna."), id="dates in a note"
        ),
        pytest.param(
            tag("name", tag("namePart", "Jung, Erika") + tag("description", "Malerin, 1891-1969")),
            id="dates in the name's description",
        ),
    ],
)
def test_an_undated_creator_is_protected_by_dates_elsewhere_in_the_record(tmp_path, content):
    assert gist(judge(tmp_path, mets(MARK + content))) == "review"


def test_dates_elsewhere_in_the_record_free_nobody(tmp_path):
    content = person(name="Altmann, Karl") + tag("subject", KARL) + tag("relatedItem", KARL) + issued("1925")
    assert gist(judge(tmp_path, mets(content))) == UNDEFINED


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        pytest.param("Vorwort von Erika Jung", UNDEFINED, id="preface by another"),
        pytest.param("Der Wolf / Jung", UNDEFINED, id="name after a slash"),
        pytest.param("Vorwort des Verlags", FREE, id="preface by the publisher"),
    ],
)
def test_the_labels_below_the_item_are_its_table_of_contents(tmp_path, label, expected):
    xml = mets(KARL + issued("1925")).replace("</mets:div>", f'<mets:div TYPE="preface" LABEL="{label}"/></mets:div>')
    assert gist(judge(tmp_path, xml)) == expected


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        pytest.param("774 08$aJung, Erika, 1891-1969$tDer Wolf", PROTECTED, id="dated author of a part"),
        pytest.param("774 08$aJung, Erika$tDer Wolf", UNDEFINED, id="undated author of a part"),
        pytest.param("800 1 $aJung, Erika$d1891-1969$tWerke", REVIEW, id="author of the series"),
        pytest.param("800 1 $aJung, Erika$d1891-1969$4edt$tMühlenbücher", FREE, id="editor of the series"),
        pytest.param("880 1 $6700-00$aЮнг, Эрика$d1891-1969", PROTECTED, id="dated person only in Cyrillic"),
        pytest.param("880 1 $6700-00$aЮнг, Эрика", UNDEFINED, id="undated person only in Cyrillic"),
        pytest.param("880 1 $6100-01$aАльтман, Карл$d1850-1920", FREE, id="author repeated in Cyrillic"),
        pytest.param("880 1 $6600-00$aЮнг, Эрика$d1891-1969", FREE, id="subject in Cyrillic"),
        pytest.param("700 1 $aJung, Erika$c(1891-1969)", PROTECTED, id="dates in an addition to the name"),
        pytest.param("700 1 $aJung, Erika$c(1891-1969)$4dte", FREE, id="dedicatee with such dates"),
        pytest.param("600 10$aJung, Erika$d1891-1969", FREE, id="person as subject"),
        pytest.param(
            "505 0 $aDie Mühle / Karl Altmann -- Der Wolf / Erika Jung", UNDEFINED, id="contents name another"
        ),
        pytest.param("505 0 $aDie Mühle -- Der Wolf", FREE, id="contents name nobody"),
        pytest.param("501   $aWith: Der Wolf / Erika Jung", UNDEFINED, id="issued with another's work"),
        pytest.param("508   $aIllustrations, Erika Jung", UNDEFINED, id="credits name another"),
        pytest.param("240 10$aMills &lt;dt.&gt;", UNDEFINED, id="language in the uniform title"),
        pytest.param("730 02$aMills$lDeutsch", UNDEFINED, id="contained translation"),
        pytest.param("775 08$iÜbersetzung von$tMills", UNDEFINED, id="link to the original"),
        pytest.param("775 08$iÜbersetzt als$tMills", FREE, id="link to a translation"),
    ],
)
def test_what_marc_adds_to_a_dated_author(tmp_path, field, expected):
    assert marc(tmp_path, MARC_AUTHOR, "264  1$c1925", field) == expected


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        pytest.param("046M $aDer Wolf / Erika Jung", UNDEFINED, id="contained work by another"),
        pytest.param("046M $uEnth. außerdem$tDer Wolf$hErika Jung", UNDEFINED, id="contained work in subfields"),
        pytest.param("046M $aLiteraturangaben", FREE, id="contents name nobody"),
        pytest.param("037A $aIllustrationen: Erika Jung", UNDEFINED, id="note names an illustrator"),
        pytest.param("022A $aMills$rdt.", UNDEFINED, id="language of the work's title"),
        pytest.param("237A/01 $aMit hs. Anmerkungen von Erika Jung (1891-1969)", REVIEW, id="annotator of the copy"),
        pytest.param("237A/01 $aProvenienz: Erika Jung (1891-1969)", FREE, id="former owner of the copy"),
        pytest.param("037C $aLeipzig, Univ., Diss., 1984", UNDEFINED, id="late thesis"),
        pytest.param("002E $aAudiodisk$bsd", UNDEFINED, id="audio carrier"),
        pytest.param("002C $aunbewegtes Bild$bsti", UNDEFINED, id="still image by no known artist"),
        pytest.param("002E $aMikrofilmspule$bhd", FREE, id="microfilm"),
        pytest.param("013D $aHörbuch", UNDEFINED, id="audiobook as genre"),
    ],
)
def test_what_pica_adds_to_a_dated_author(tmp_path, field, expected):
    assert gist(judge(tmp_path, mets(identifier()), pica(AUTHOR, "011@ $a1925", field))) == expected


def online(statement):
    """Return an originInfo of 2012 with this edition statement."""
    return tag("originInfo", tag("dateIssued", "2012") + tag("edition", statement))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        pytest.param(tag("titleInfo/title", "Adreßbuch der Stadt Pirna 1975"), UNDEFINED, id="year in the title"),
        pytest.param(tag("titleInfo/partNumber", "1975"), UNDEFINED, id="year as part number"),
        pytest.param(tag("titleInfo/partName", "Jahrgang 1975"), UNDEFINED, id="year in the part name"),
        pytest.param(tag("titleInfo/subTitle", "mit 2000 Holzstichen"), FREE, id="amount in the subtitle"),
        pytest.param(tag("titleInfo/title", "Erläuterung zu § 1975"), FREE, id="paragraph number in the title"),
        pytest.param(tag("part/text", "135.1975"), UNDEFINED, id="year in the numbering"),
        pytest.param(
            tag("part", tag("detail/number", "12.03.1975", 'type="issue"')), UNDEFINED, id="day as issue number"
        ),
        pytest.param(tag("part", tag("detail/number", "1975", 'type="issue"')), FREE, id="issue number like a year"),
        pytest.param(tag("relatedItem", issued("1985"), 'type="host"'), UNDEFINED, id="host begins later"),
        pytest.param(tag("relatedItem", issued("1830-1985"), 'type="host"'), FREE, id="host begins earlier"),
        pytest.param(tag("relatedItem", issued("2010-"), 'type="host"'), FREE, id="later host still running"),
        pytest.param(tag("note", "Reprint Leipzig 1985"), UNDEFINED, id="late reprint"),
        pytest.param(tag("note", "1985 nachgedruckt"), UNDEFINED, id="late reprint with the year first"),
        pytest.param(
            tag("note", "Reprint der Ausgabe von 1840, mit einem Nachwort"),
            UNDEFINED,
            id="undated reprint with an afterword",
        ),
        pytest.param(tag("note", "Nachdruck der Ausgabe von 1790"), FREE, id="reprint of an older edition"),
        pytest.param(tag("note", "Tatsächlich erschienen: Leipzig, 1985"), UNDEFINED, id="actual year in a note"),
        pytest.param(
            tag("part", tag("detail/number", "1975,12", 'type="issue"')), UNDEFINED, id="year before the issue number"
        ),
        pytest.param(tag("genre", "spw"), UNDEFINED, id="code for spoken word"),
        pytest.param(tag("note", "Aufnahme 1995"), UNDEFINED, id="year of recording"),
        pytest.param(tag("note", "2. Aufl., Leipzig 1985"), UNDEFINED, id="later edition in a note"),
        pytest.param(tag("note", "Electronic reproduction, published 2012"), FREE, id="year of the scan"),
        pytest.param(tag("note", "Geschenk 1985"), FREE, id="year of a gift"),
        pytest.param(
            tag("note", "Meier, Drucke (Nachdr. 1985), Nr. 4", 'type="bibliography"'), FREE, id="year in a bibliography"
        ),
        pytest.param(online("[Online-Ausg.]"), FREE, id="online edition is a scan"),
        pytest.param(online("Neu bearb. Online-Ausg."), UNDEFINED, id="revised online edition"),
        pytest.param(
            online("[Online-Ausg.]") + tag("note", "Neu übersetzt"), UNDEFINED, id="online edition newly translated"
        ),
        pytest.param(tag("originInfo/edition", "[Online-Ausg.] 2012"), FREE, id="year beside the online edition"),
        pytest.param(tag("genre", "Hörbuch"), UNDEFINED, id="audiobook"),
        pytest.param(tag("genre", "Mikrofilm"), FREE, id="microfilm"),
        pytest.param(tag("physicalDescription/form", "Handschrift"), UNDEFINED, id="manuscript as form"),
        pytest.param(tag("physicalDescription/extent", "2 Schallplatten"), UNDEFINED, id="records in the extent"),
        pytest.param(tag("physicalDescription/internetMediaType", "audio/mpeg"), UNDEFINED, id="audio media type"),
        pytest.param(tag("note", "Unveröffentlichtes Manuskript"), UNDEFINED, id="unpublished manuscript"),
        pytest.param(tag("note", "Als Manuskript gedruckt"), FREE, id="printed as a manuscript"),
        pytest.param(tag("note", "Manuscript notes in the margins"), FREE, id="manuscript notes"),
    ],
)
def test_what_mods_adds_to_the_year_1840(tmp_path, content, expected):
    assert gist(judge(tmp_path, mets(issued("1840") + content))) == expected


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        pytest.param("500   $aReprint. Leipzig, 1985.", UNDEFINED, id="reprint in a note"),
        pytest.param("533   $aNachdruck$bLeipzig$d1985", UNDEFINED, id="reprint as reproduction"),
        pytest.param("533   $aMikrofilm-Ausg.$d1985", FREE, id="microfilm as reproduction"),
        pytest.param("502   $aLeipzig, Univ., 1984", UNDEFINED, id="late thesis"),
        pytest.param("362 0 $a1.1840 - 120.1975", UNDEFINED, id="late end of the numbering"),
        pytest.param("245 10$aAdreßbuch$n1975", UNDEFINED, id="year as part number"),
        pytest.param("007 sd fsngnnmmned", UNDEFINED, id="coded sound carrier"),
        pytest.param("007 hd afb", FREE, id="coded microfilm"),
        pytest.param("006 j", UNDEFINED, id="additional musical recording"),
        pytest.param("336   $bspw", UNDEFINED, id="code for spoken word"),
        pytest.param("336   $aperformed music", UNDEFINED, id="performed music in words"),
        pytest.param("338   $bvd", UNDEFINED, id="code for a videodisc"),
        pytest.param("245 10$aDie Mühle$h[Tonträger]", UNDEFINED, id="sound as material designation"),
        pytest.param("511 0 $aErika Jung, Sopran", UNDEFINED, id="performer"),
        pytest.param("655  7$aHandschrift", UNDEFINED, id="manuscript as genre"),
        pytest.param("655  7$aHandschriftenkatalog", FREE, id="catalogue of manuscripts"),
        pytest.param("264  0$c1839", FREE, id="production beside publication"),
    ],
)
def test_what_marc_adds_to_the_year_1840(tmp_path, field, expected):
    assert marc(tmp_path, "264  1$c1840", field) == expected


def test_what_was_only_produced_is_unpublished(tmp_path):
    assert marc(tmp_path, "264  0$c1840") == UNDEFINED


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        pytest.param(("534   $pOriginal$cLeipzig, 1840",), FREE, id="scan of the original"),
        pytest.param(("534   $pErstdruck$cLeipzig, 1840",), UNDEFINED, id="source is a first edition"),
        pytest.param(
            ("534   $cLeipzig, 1840", "245 10$cneu übersetzt von Erika Jung"), UNDEFINED, id="newly translated"
        ),
        pytest.param(("534   $cLeipzig, 1840", "020   $a9783000000003"), UNDEFINED, id="ISBN of its own"),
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
        pytest.param('MIMETYPE="audio/mpeg"', "1", UNDEFINED, id="audio type"),
        pytest.param('MIMETYPE="Video/MP4"', "1", UNDEFINED, id="video type in mixed case"),
        pytest.param("", "1.WAV", UNDEFINED, id="audio file name"),
        pytest.param('MIMETYPE="image/tiff"', "1.tif", FREE, id="image"),
    ],
)
def test_the_files_of_a_mets_show_sound_and_film(tmp_path, attributes, name, expected):
    file = (
        f'<mets:file ID="F" {attributes}><mets:FLocat LOCTYPE="URL" xlink:href="https://a.example/{name}"/></mets:file>'
    )
    assert gist(judge(tmp_path, mets(issued("1840"), files=[file]))) == expected


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        pytest.param("1.flac", issued("1840"), UNDEFINED, id="old sound"),
        pytest.param("1.tif", issued("1840"), FREE, id="old image"),
        pytest.param("1.flac", MARK, FREE, id="sound with the mark"),
    ],
)
def test_sound_in_a_bag_is_freed_by_a_statement_and_not_by_age(tmp_path, name, content, expected):
    package = bag(tmp_path / "bag", {f"data/{name}": b"payload"}, {"meta/mods.xml": mods(content)})
    assert gist(process(package)) == expected


@pytest.mark.parametrize(
    ("entry", "died", "expected"),
    [
        pytest.param("$dKarl$aAltmann", 1920, FREE, id="link made by a person"),
        pytest.param("$dKarl$aAltmann$kmaschinell generiert", 1920, UNDEFINED, id="no dates to compare"),
        pytest.param("$dKarl$aAltmann$kmaschinell generiert", 1969, PROTECTED, id="recent death still protects"),
        pytest.param("$dKarl$aAltmann$E1880$kmaschinell generiert", 1920, FREE, id="year of birth agrees"),
        pytest.param("$dKarl$aAltmann$E1882$kmaschinell generiert", 1920, UNDEFINED, id="year of birth differs"),
        pytest.param(
            "$8Altmann, Karl *1880-1920*$kmaschinell generiert", 1920, UNDEFINED, id="dates only from the link"
        ),
        pytest.param(
            "$8Altmann, Karl *1880-1969*$kmaschinell generiert", 1920, PROTECTED, id="recent death from the link"
        ),
    ],
)
def test_a_link_made_by_a_machine_frees_only_if_the_names_own_dates_agree(tmp_path, entry, died, expected):
    authority = pica_person(f"060R $a1880$b{died}$4datl", number=OTHER_PPN, name="Altmann, Karl")
    title = pica(f"028A $9{OTHER_PPN}{entry}", "011@ $a1912")
    assert gist(judge(tmp_path, mets(identifier()), title, authority)) == expected


@pytest.mark.parametrize(
    ("method", "expected"),
    [pytest.param("0", UNDEFINED, id="made by a machine"), pytest.param("2", FREE, id="not made by a machine")],
)
def test_marc_marks_a_machines_link_in_883(tmp_path, method, expected):
    assert marc(tmp_path, f"{MARC_AUTHOR}$81\\p", "264  1$c1912", f"883 {method} $81\\p") == expected


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        pytest.param("Acu", FREE, id="prints"),
        pytest.param("Hcu", UNDEFINED, id="manuscripts"),
        pytest.param("Bcu", UNDEFINED, id="recordings"),
    ],
)
def test_manuscripts_and_recordings_in_several_volumes_keep_their_own_terms_in_pica(tmp_path, kind, expected):
    xml = mets(identifier(), kind="multivolume_work")
    assert gist(judge(tmp_path, xml, pica("011@ $a1800$b1810", kind=kind))) == expected


@pytest.mark.parametrize(
    ("codes", "expected"),
    [
        pytest.param("nac", FREE, id="texts"),
        pytest.param("npc", UNDEFINED, id="mixed materials"),
        pytest.param("njc", UNDEFINED, id="recordings"),
    ],
)
def test_a_collection_of_manuscripts_or_recordings_keeps_its_own_terms_in_marc(tmp_path, codes, expected):
    record = write(tmp_path / "titles.xml", places.marc(year="1800-1810").replace("00000nam", f"00000{codes}"))
    package = write(tmp_path / "item.xml", mets(identifier(), kind="multivolume_work"))
    assert gist(process(package, catalogue=[record])) == expected


@pytest.mark.parametrize(
    ("publisher", "expected"),
    [
        pytest.param("Reclam, 1985", UNDEFINED, id="later year"),
        pytest.param("Reclam, gegr. 1828", FREE, id="earlier year of founding"),
    ],
)
def test_a_year_beside_the_publisher_can_make_the_edition_later(tmp_path, publisher, expected):
    assert gist(judge(tmp_path, mets(issued("1840") + tag("originInfo/publisher", publisher)))) == expected
    assert gist(judge(tmp_path, mets(identifier()), pica("011@ $a1840", f"033A $n{publisher}"))) == expected
    assert gist(places.by_marc(tmp_path, f"260 $b{publisher}", year=1840)) == expected


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        pytest.param("Verfasser des 2. Teils: Hans Meier", UNDEFINED, id="another wrote a part"),
        pytest.param("Author of the appendix: Meier, Hans", UNDEFINED, id="inverted name in English"),
        pytest.param("Verfasser: Hans Meier", UNDEFINED, id="another as plain author"),
        pytest.param("Verfasser des 2. Teils: Karl Altmann. - Mit Register", FREE, id="the author wrote the part"),
    ],
)
def test_a_note_may_name_the_author_of_a_part(tmp_path, note, expected):
    assert gist(judge(tmp_path, mets(KARL + issued("1912") + tag("note", note)))) == expected

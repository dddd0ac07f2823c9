"""Pictures, arrangements, roles, main entries and the end of a serial, in MODS, MARC and PICA. The year is 2026."""

import pytest

from tests.builders import PDM, PPN, TITLE, gist, identifier, issued, judge, mets, person, pica, process, use, write

FREE, UNDEFINED = "publicdomain free", "undefined ask"
AUTHOR = "100 $aAltmann, Karl$d1850-1920"
PICA_AUTHOR = "028A $aAltmann$dKarl$E1850$M1920"
WRITER = "700 $aRehn, Alwin$d1850-1920"


def with_marc(tmp_path, *fields, kind="am", dates="s1912    ", pictures=""):
    def datafield(text):
        tag, *subfields = text.split("$")
        content = "".join(f'<subfield code="{each[0]}">{each[1:]}</subfield>' for each in subfields)
        return f'<datafield tag="{tag.strip()}" ind1=" " ind2=" ">{content}</datafield>'

    fields = [f"245 $a{TITLE}{each}" if each[0] == "$" else each for each in fields]
    title = [] if any(each.startswith("245") for each in fields) else [f"245 $a{TITLE}"]
    record = f"""<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000n{kind} a2200000 c 4500</leader>
        <controlfield tag="001">{PPN}</controlfield><controlfield tag="003">DE-627</controlfield>
        <controlfield tag="008">200101{dates}gw {pictures:4}       000 0 ger d</controlfield>
        {"".join(map(datafield, [*title, *fields]))}</record>"""
    item = write(tmp_path / "item.xml", mets(identifier(), kind="periodical" if kind == "as" else "monograph"))
    return gist(process(item, catalogue=[write(tmp_path / "titles.xml", record)]))


def physical(name, text):
    return f"<mods:physicalDescription><mods:{name}>{text}</mods:{name}></mods:physicalDescription>"


@pytest.mark.parametrize(
    ("field", "options", "expected"),
    [
        pytest.param("300 $a240 S.$bgraph. Darst.", {}, FREE, id="diagrams"),
        pytest.param("300 $a240 S.$bIll.", {}, UNDEFINED, id="illustrations"),
        pytest.param("300 $a240 p., 8 leaves of plates", {}, UNDEFINED, id="plates in the extent"),
        pytest.param("300 $a240 S.", {"pictures": "c"}, UNDEFINED, id="coded portraits"),
        pytest.param("300 $a24 S.", {"pictures": "sna", "kind": "cm"}, FREE, id="the same positions for music"),
        pytest.param("336 $bsti", {}, UNDEFINED, id="still image"),
        pytest.param("240 $aSonaten$oarr.", {}, UNDEFINED, id="arranged"),
        pytest.param("240 $aDer Moorkönig$sVocal score", {}, UNDEFINED, id="vocal score"),
        pytest.param("700 $aJung, Erika$eVerlag$4pbl", {}, FREE, id="publisher in code and word"),
        pytest.param("700 $aJung, Erika$ewriter of preface$4pbl", {}, UNDEFINED, id="second role in words"),
        pytest.param("700 $aJung, Erika$eförfattare till förord$4pbl", {}, UNDEFINED, id="unknown second role"),
        pytest.param("710 $aMoorverein$eHerausgebendes Organ$4isb", {}, FREE, id="issuing body in code and word"),
    ],
)
def test_what_marc_adds_to_a_dated_author(tmp_path, field, options, expected):
    assert with_marc(tmp_path, AUTHOR, field, **options) == expected


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        pytest.param("034M $aNotenbeisp.", FREE, id="music"),
        pytest.param("034M $aIllustrationen", UNDEFINED, id="illustrations"),
        pytest.param("034D $a96 S., 4 Taf.", UNDEFINED, id="plates in the extent"),
        pytest.param("022A $aSonaten$oarr.", UNDEFINED, id="arranged"),
        pytest.param("028C $aJung$BVerlag$4pbl$BVerfasserIn eines Nachworts", UNDEFINED, id="second role"),
        pytest.param("029A $aMoormuseum", FREE, id="body as main entry"),
        pytest.param("029A $aMoormuseum$4aut", UNDEFINED, id="body as author"),
    ],
)
def test_what_pica_adds_to_a_dated_author(tmp_path, field, expected):
    assert gist(judge(tmp_path, mets(identifier()), pica(PICA_AUTHOR, "011@ $a1912", field))) == expected


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        pytest.param(physical("extent", "96 S."), FREE, id="pages"),
        pytest.param(physical("extent", "96 S. : Ill."), UNDEFINED, id="illustrations"),
        pytest.param(physical("note", "Holzschnitte"), UNDEFINED, id="physical note"),
        pytest.param("<mods:note>Mit 4 Lichtdrucken</mods:note>", UNDEFINED, id="general note"),
        pytest.param(physical("extent", "96 S. : Ill.") + use(PDM), FREE, id="illustrations and a mark"),
        pytest.param(
            '<mods:titleInfo type="uniform"><mods:title>Sonaten; arr.</mods:title></mods:titleInfo>',
            UNDEFINED,
            id="arranged",
        ),
    ],
)
def test_what_mods_adds_to_a_dated_author(tmp_path, content, expected):
    assert gist(judge(tmp_path, mets(person("1850-1920") + issued(1912) + content))) == expected


def test_a_row_for_the_illustrator_supplies_what_the_report_asks_for(tmp_path):
    xml = mets(person("1850-1920") + issued(1912) + physical("extent", "96 S. : Ill."))
    assert [each.kind for each in judge(tmp_path, xml).missing] == ["illustrator", "catalogue-record"]
    assert gist(judge(tmp_path, xml, table='package,person,died\nitem.xml,"Jung, Erika",1930\n')) == FREE


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        pytest.param([WRITER, "$cby Alwin Rehn"], FREE, id="writer on the title page"),
        pytest.param([WRITER, "$cvon Dr. A. Rehn"], FREE, id="title and initial"),
        pytest.param([WRITER + "$4aut"], FREE, id="author's role"),
        pytest.param([], UNDEFINED, id="body alone"),
        pytest.param([WRITER], UNDEFINED, id="person of unknown role"),
        pytest.param(["700 $aRehn, Alwin", "$cby Alwin Rehn"], UNDEFINED, id="undated writer"),
        pytest.param([WRITER, "$chrsg. von Alwin Rehn"], UNDEFINED, id="editor"),
        pytest.param([WRITER, "$cAlwin Rehn (Hrsg.)"], UNDEFINED, id="editor after the name"),
        pytest.param([WRITER, "$cRegister von Alwin Rehn"], UNDEFINED, id="maker of the index"),
        pytest.param([WRITER + "$4art"], UNDEFINED, id="artist"),
        pytest.param([WRITER + "$4aut", "710 $aMoorverein$4aut"], UNDEFINED, id="another body as author"),
    ],
)
def test_a_body_as_main_entry_gives_way_to_a_writer(tmp_path, fields, expected):
    assert with_marc(tmp_path, "110 $aMoormuseum", *fields) == expected


@pytest.mark.parametrize(
    ("dates", "imprint", "expected"),
    [
        pytest.param("d18311855", "1831-1855", FREE, id="ended 171 years ago"),
        pytest.param("d18311856", "1831-1856", UNDEFINED, id="ended 170 years ago"),
        pytest.param("d183118uu", "1831", UNDEFINED, id="ended some time in the century"),
        pytest.param("c18319999", "1831-1833", UNDEFINED, id="current, whatever the imprint"),
        pytest.param("u1831uuuu", "1831", UNDEFINED, id="unknown end"),
        pytest.param("u18311833", "1831-1833", UNDEFINED, id="unknown status"),
        pytest.param("d18311833", "1831-", UNDEFINED, id="open imprint"),
        pytest.param("d18311833", "1831-1833[?]", UNDEFINED, id="questioned end"),
    ],
)
def test_a_marc_serial_is_free_by_age_once_it_has_ended(tmp_path, dates, imprint, expected):
    assert with_marc(tmp_path, f"260 $c{imprint}", kind="as", dates=dates) == expected


@pytest.mark.parametrize(
    ("own", "catalogued", "expected"),
    [
        pytest.param(issued("1831-1833"), "", FREE, id="range in MODS"),
        pytest.param(issued(1831, 'point="start"') + issued(1833, 'point="end"'), "", FREE, id="end in MODS"),
        pytest.param(issued(1831), "", UNDEFINED, id="one year in MODS"),
        pytest.param("", "011@ $a1831$b1833", FREE, id="end in PICA"),
        pytest.param(issued("1831-1833"), "011@ $a1831", UNDEFINED, id="no end in the catalogue"),
    ],
)
def test_every_description_of_a_serial_must_give_its_end(tmp_path, own, catalogued, expected):
    records = [pica(catalogued, kind="Abvz")] if catalogued else []
    assert gist(judge(tmp_path, mets(identifier() + own, kind="periodical"), *records)) == expected

"""Which files of a package are metadata, and how far an mdRef or binData is followed."""

import base64

import pytest

from sip_rights.base.settings import Settings
from sip_rights.container.detect import open_container
from sip_rights.sip.reading import is_metadata, read
from tests.builders import CC_BY, PAYLOAD, PDM, bag, codes, gist, mets, mods, process, record, sip, use, write
from tests.metadata.places import (
    FREE,
    IN_COPYRIGHT,
    LICENSED,
    OLD_BOOK,
    PERSONAL,
    PROTECTED,
    UNDEFINED,
    bin_data,
    dc,
    marc,
    md_ref,
    result,
    with_section,
)

RESTRICTED = record("copyrighted", restrictions=PERSONAL)
DATACITE = '<resource xmlns="http://datacite.org/schema/kernel-4"><rights>Haus</rights></resource>'
ALTO = '<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#"><String CONTENT="gesperrt"/></alto>'


def delivered(tmp_path, xml, files=None, **options):
    """Process a SIP with this METS, the usual payload and any further files, and return the report."""
    return process(sip(tmp_path / "sip", xml, PAYLOAD | (files or {})), **options)


@pytest.mark.parametrize("carrier", ["mdRef", "binData"])
@pytest.mark.parametrize(
    ("section", "content", "expected"),
    [
        pytest.param("dmdSec", mods(use(PDM)), FREE, id="free MODS"),
        pytest.param("dmdSec", mods(use(IN_COPYRIGHT)).encode("utf-16"), PROTECTED, id="protected MODS in UTF-16"),
        pytest.param("dmdSec", marc(f"540 $u{CC_BY}"), LICENSED, id="licensed MARC"),
        pytest.param("rightsMD", record("publicdomain"), FREE, id="free record"),
        pytest.param("rightsMD", RESTRICTED, PROTECTED, id="restricted record"),
        pytest.param("rightsMD", "CC BY 4.0\n", LICENSED, id="licence as plain text"),
    ],
)
def test_what_an_mdref_names_or_bindata_holds_is_read_like_xml_in_its_place(
    tmp_path, carrier, section, content, expected
):
    block = md_ref(section, "more.xml") if carrier == "mdRef" else bin_data(section, content)
    xml = with_section(mets(), block) if section == "dmdSec" else mets(amd=block)
    assert gist(delivered(tmp_path, xml, {"more.xml": content} if carrier == "mdRef" else {})) == expected


@pytest.mark.parametrize(
    "href",
    [
        pytest.param("missing.xml", id="missing file"),
        pytest.param("../outside.xml", id="parent folder"),
        pytest.param("OUTSIDE", id="absolute path"),
        pytest.param("https://example.org/rights.xml", id="web address"),
        pytest.param("", id="empty href"),
    ],
)
def test_an_mdref_is_followed_only_inside_the_package_and_unopened_rights_are_a_doubt(tmp_path, href):
    outside = write(tmp_path / "outside.xml", RESTRICTED)
    report = delivered(tmp_path, mets(OLD_BOOK, amd=md_ref("rightsMD", href.replace("OUTSIDE", str(outside)))))
    assert (report.rights.status, report.rights.release, report.rights.restrictions) == ("undefined", "ask", ())


def test_a_description_on_the_web_is_a_warning_and_one_that_is_missing_a_doubt(tmp_path):
    assert result(tmp_path, OLD_BOOK) == FREE
    linked = delivered(tmp_path, with_section(mets(OLD_BOOK), md_ref("dmdSec", "https://example.org/opac/1")))
    assert (gist(linked), codes(linked)) == (FREE, ["description-elsewhere"])
    assert gist(delivered(tmp_path, with_section(mets(OLD_BOOK), md_ref("dmdSec", "mods.xml")))) == UNDEFINED


def test_a_mets_that_names_itself_is_read_once(tmp_path):
    assert gist(delivered(tmp_path, mets(OLD_BOOK, amd=md_ref("digiprovMD", "sip.xml")))) == FREE


@pytest.mark.parametrize(
    ("content", "code"),
    [
        pytest.param("<a>" * 300 + "</a>" * 300, "limit-depth", id="too deep"),
        pytest.param('<!DOCTYPE mods [<!ENTITY a "b">]><mods>&a;</mods>', "xml-entity", id="entity"),
    ],
)
def test_the_limits_hold_for_bindata(tmp_path, content, code):
    report = delivered(tmp_path, with_section(mets(OLD_BOOK), bin_data("dmdSec", content)))
    assert (report.outcome, code in codes(report)) == ("rejected", True)


def test_bindata_that_cannot_be_read_is_a_doubt_where_rights_belong(tmp_path):
    assert result(tmp_path, OLD_BOOK, amd=bin_data("rightsMD", b"%PDF-1.4\0")) == UNDEFINED
    assert result(tmp_path, OLD_BOOK, amd=bin_data("digiprovMD", b"%PDF-1.4\0")) == FREE


def test_mets_files_nested_without_end_are_a_doubt(tmp_path):
    xml = mets()
    for _ in range(6):
        xml = mets(OLD_BOOK, amd=bin_data("digiprovMD", xml))
    assert gist(delivered(tmp_path, xml)) == UNDEFINED


def test_a_record_among_the_files_inside_a_mets_counts(tmp_path):
    data = base64.b64encode(RESTRICTED.encode()).decode()
    entry = f'<mets:file ID="F"><mets:FContent><mets:binData>{data}</mets:binData></mets:FContent></mets:file>'
    assert result(tmp_path, OLD_BOOK, files=[entry]) == PROTECTED


@pytest.mark.parametrize("kind", ["sip", "bag"])
@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        pytest.param("data/deep/down/7", RESTRICTED, PROTECTED, id="record without an extension"),
        pytest.param(
            "data/deep/long.xml",
            f'<?xml version="1.0"?><!-- {"x" * 20000} -->{RESTRICTED}',
            PROTECTED,
            id="record after a long comment",
        ),
        pytest.param(
            "data/deep/dc.xml", f"<dc>{dc('rights', IN_COPYRIGHT)}</dc>", PROTECTED, id="Dublin Core in the payload"
        ),
        pytest.param(
            "data/deep/ead.xml",
            "<ead><accessrestrict><p>Bis 2040</p></accessrestrict></ead>",
            UNDEFINED,
            id="EAD restriction",
        ),
        pytest.param("data/deep/broken.xml", "<mods><accessCondition>", UNDEFINED, id="malformed MODS"),
        pytest.param(
            "data/README.txt",
            "Die Briefe sind urheberrechtlich\ngeschützt.".encode("cp1252"),
            UNDEFINED,
            id="reservation in a README",
        ),
        pytest.param("data/LICENSE", "Ask first.", UNDEFINED, id="unknown licence file"),
        pytest.param("letter.txt", "Bis 2040 gesperrt".encode("utf-16"), UNDEFINED, id="embargo in a UTF-16 letter"),
        pytest.param(
            "notes/info.json", '{\n  "license": "house"\n}', UNDEFINED, id="licence in JSON beside the payload"
        ),
        pytest.param(
            "notes/info.html", "<!DOCTYPE html><p>All rights reserved<br>", UNDEFINED, id="reservation in HTML"
        ),
        pytest.param(
            "notes/job.xml",
            '<job><step note="Sperrfrist beachten"/></job>',
            UNDEFINED,
            id="embargo in an XML attribute",
        ),
        pytest.param("data/deep/info.xml", DATACITE, UNDEFINED, id="DataCite rights"),
        pytest.param(
            "data/metadata.json",
            '{"title":"Embargo","license":{"id":"house"},"size":3}',
            UNDEFINED,
            id="unknown licence in metadata JSON",
        ),
        pytest.param(
            "data/deep/metadata/list.csv",
            "file;dc.rights\n1.tif;Haus\n",
            UNDEFINED,
            id="unknown rights in metadata CSV",
        ),
        pytest.param(
            "data/metadata.json",
            '{"title":"Embargo","license":{"id":"pdm"},"size":3}',
            FREE,
            id="public domain in metadata JSON",
        ),
        pytest.param(
            "data/deep/metadata/list.csv", "file;dc.rights\n1.tif;pdm\n", FREE, id="public domain in metadata CSV"
        ),
        pytest.param("data/results.json", '{"license": "house"}', FREE, id="JSON as content"),
        pytest.param("data/LICENSE", "Public Domain Mark 1.0\n", FREE, id="public domain licence file"),
        pytest.param("data/deep/0001.txt", "Alle Rechte vorbehalten", FREE, id="full text"),
        pytest.param("data/deep/README.txt", "Alle Rechte vorbehalten", FREE, id="README deep in the payload"),
        pytest.param("data/deep/0001.xml", ALTO, FREE, id="ALTO in the payload"),
        pytest.param("ocr/0001.xml", ALTO, FREE, id="ALTO beside the payload"),
        pytest.param("letter.pdf", "%PDF-1.4 gesperrt", FREE, id="PDF"),
    ],
)
def test_metadata_that_nothing_points_to_is_swept_and_content_is_not(tmp_path, kind, name, content, expected):
    if kind == "sip":
        report = delivered(tmp_path, mets(OLD_BOOK), {name: content})
    else:
        payload, tags = ({name: content}, {}) if name.startswith("data/") else ({}, {name: content})
        report = process(bag(tmp_path / "bag", PAYLOAD | payload, {"meta/mods.xml": mods(OLD_BOOK), **tags}))
    assert gist(report) == expected


def test_metadata_that_nothing_points_to_frees_nothing_and_may_repeat_the_licence(tmp_path):
    assert gist(delivered(tmp_path, mets(), {"data/copy.xml": mets(use(PDM) + OLD_BOOK)})) == UNDEFINED
    assert gist(delivered(tmp_path, mets(use(CC_BY)), {"data/copy.xml": mets(use(CC_BY))})) == LICENSED


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        pytest.param(
            "External-Description: Nachlass, bis 2040\n  gesperrt\n", UNDEFINED, id="embargo on a continued line"
        ),
        pytest.param("Access-Rights: Stufe 3\n", UNDEFINED, id="label about access"),
        pytest.param("Title: Das Embargo\n", FREE, id="embargo only as a title"),
        pytest.param(f"License: {PDM}\n", FREE, id="public domain mark"),
    ],
)
def test_bag_info_is_swept(tmp_path, line, expected):
    assert gist(process(bag(tmp_path / "bag", tags={"meta/mods.xml": mods(OLD_BOOK)}, info=line))) == expected


def test_dublin_core_among_a_bags_tag_files_speaks_for_the_item(tmp_path):
    assert gist(process(bag(tmp_path / "bag", tags={"meta/dc.xml": f"<dc>{dc('rights', PDM)}</dc>"}))) == FREE


def test_a_bags_file_is_about_what_the_mets_that_names_it_says(tmp_path):
    old = md_ref("rightsMD", "old.xml").replace(" ID=", ' STATUS="superseded" ID=')
    tags = {"meta/mets.xml": mets(amd=old), "meta/old.xml": record("publicdomain")}
    assert gist(process(bag(tmp_path / "bag", tags=tags))) == UNDEFINED


def test_of_the_payload_only_metadata_is_kept(tmp_path):
    package, settings = sip(tmp_path / "sip", mets(), PAYLOAD | {"data/1.xml": ALTO, "data/2.xml": mods()}), Settings()
    with open_container(package, settings.limits, is_metadata) as container:
        assert set(read(container, settings).files) == {"sip.xml", "data/2.xml"}

"""A file that is named for rights or lies among the metadata is a doubt if it is not read."""

import pytest

from sip_rights.base.settings import Settings
from sip_rights.container.detect import open_container
from sip_rights.register.history.stored_metadata import MetadataOnlyContainer, metadata_of, pack
from sip_rights.sip.reading import is_metadata, read
from tests.builders import CC_BY, PAYLOAD, bag, codes, gist, mets, mods, process, sip, use
from tests.metadata.places import LICENSED, md_ref, with_section

BINARY = b"\x01\0\0binary"


def package_with(tmp_path, kind, name, content=BINARY):
    if kind == "sip":
        return sip(tmp_path / "sip", mets(use(CC_BY)), PAYLOAD | {name: content})
    payload, tags = ({name: content}, {}) if name.startswith("data/") else ({}, {name: content})
    return bag(tmp_path / "bag", PAYLOAD | payload, {"meta/mods.xml": mods(use(CC_BY)), **tags})


@pytest.mark.parametrize("kind", ["sip", "bag"])
@pytest.mark.parametrize(
    ("name", "is_doubt"),
    [
        pytest.param("rights.docx", True, id="named for rights"),
        pytest.param("docs/Haubold_Genehmigung_2019.jpg", True, id="scanned permission beside the payload"),
        pytest.param("data/LICENSE.pdf", True, id="licence in the payload"),
        pytest.param("data/docs/Lizenzvertrag_Haubold.pdf", True, id="contract deep in the payload"),
        pytest.param("data/metadata/x.xlsx", True, id="workbook among the metadata"),
        pytest.param("data/Metadaten.ods", True, id="workbook named as metadata"),
        pytest.param("meta/scan.tif", True, id="scan among the metadata"),
        pytest.param("meta/export.dat", True, id="unknown binary format"),
        pytest.param("meta/.DS_Store", False, id="system file"),
        pytest.param("meta/~$rights.docx", False, id="lock file"),
        pytest.param("meta/mods.xml.sha256", False, id="checksum file"),
        pytest.param("meta/mods.xsd", False, id="schema"),
        pytest.param("meta/scanner.icc", False, id="colour profile"),
        pytest.param("meta/thumbnail.jpg", False, id="thumbnail"),
        pytest.param("data/copyright_page.tif", False, id="copyright page"),
        pytest.param("data/0004_copyright.jpg", False, id="numbered page"),
        pytest.param("data/Die_Rechte_der_Frau.pdf", False, id="title of a work"),
    ],
)
def test_the_name_decides_alike_for_the_package_and_for_its_stored_metadata(tmp_path, kind, name, is_doubt):
    package, settings = package_with(tmp_path, kind, name), Settings()
    report = process(package)
    assert (gist(report), "source-not-read" in codes(report)) == ("review" if is_doubt else LICENSED, is_doubt)
    with open_container(package, settings.limits, is_metadata) as container:
        delivered = read(container, settings)
        stored = MetadataOnlyContainer(
            package.name, pack(container, metadata_of(container, delivered)), settings.limits
        )
    assert read(stored, settings).description.facts == delivered.description.facts


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        pytest.param("meta/x.xlsx", b"", LICENSED, id="empty file"),
        pytest.param("meta/Brief.rtf", rb"{\rtf1 gesch\'fctzt}", "review", id="RTF"),
        pytest.param("meta/Nutzungsbedingungen.txt", b"Erst fragen", "review", id="unknown terms"),
        pytest.param("meta/Nutzungsbedingungen.txt", b"CC BY 4.0", LICENSED, id="known terms"),
    ],
)
def test_text_counts_as_read_unless_it_may_encode_its_words(tmp_path, name, content, expected):
    assert gist(process(package_with(tmp_path, "bag", name, content))) == expected


def test_a_file_that_a_rights_section_names_is_only_one_doubt(tmp_path):
    xml = mets(use(CC_BY), amd=md_ref("rightsMD", "rights.pdf"))
    report = process(sip(tmp_path / "sip", xml, PAYLOAD | {"rights.pdf": BINARY}))
    assert (gist(report), "source-not-read" in codes(report)) == ("review", False)


def test_a_reference_without_an_address_hides_nothing(tmp_path):
    assert gist(process(sip(tmp_path / "sip", with_section(mets(use(CC_BY)), md_ref("dmdSec", ""))))) == LICENSED

"""Whatever a METS or a manifest lists is verified, and whatever cannot be verified is reported."""

import base64
import hashlib
import os
import re
import zlib

import pytest
from lxml import etree

from tests.builders import PAYLOAD, bag_files, codes, file_entry, folder, mets, process, sip, wrapped, write, zipped
from tests.packing import listing, outcome_and_codes, tar_bytes

M = "{http://www.loc.gov/METS/}"


def measured(data):
    """Return the METS attributes that state the size and MD5 checksum of the data."""
    return f'SIZE="{len(data)}" CHECKSUMTYPE="MD5" CHECKSUM="{hashlib.md5(data).hexdigest()}"'


def at(href, kind="URL"):
    """Return an FLocat element for the href."""
    return f'<mets:FLocat LOCTYPE="{kind}" xlink:href="{href}"/>'


def file(attributes, *content, name="X"):
    return f'<mets:file ID="{name}" {attributes}>{"".join(content)}</mets:file>'


def binary(data):
    return f"<mets:binData>\n{base64.encodebytes(data).decode()}</mets:binData>"


@pytest.fixture
def outcome_of(tmp_path):
    """A function that processes files as a folder, and returns the outcome and the codes of the findings."""
    return lambda files, **options: outcome_and_codes(process(folder(tmp_path / "SIP", files), **options))


@pytest.mark.parametrize(
    ("href", "attributes", "content", "expected"),
    [
        pytest.param("log.xml", measured(b"<a/>"), b"<a/>", "ready", id="intact"),
        pytest.param("log.xml#top", measured(b"<a/>"), b"<a/>", "ready", id="href with a fragment"),
        pytest.param("log.xml", "", b"<a/>", "ready", id="nothing to compare"),
        pytest.param("log.xml", measured(b"<a/>"), b"<b/>", "rejected fixity-mismatch", id="altered"),
        pytest.param("log.xml", 'SIZE="5"', b"<a/>", "rejected size-mismatch", id="wrong size"),
        pytest.param("log.xml", measured(b"<a/>"), None, "rejected file-missing", id="missing with a checksum"),
        pytest.param("log.xml", "", None, "rejected file-missing", id="missing without a checksum"),
        pytest.param("../log.xml", measured(b"<a/>"), None, "rejected reference-escapes", id="outside the package"),
        pytest.param("Akte 12", "", None, "ready file-elsewhere", id="shelf mark"),
        pytest.param(
            "https://example.org/log.xml", measured(b"<a/>"), None, "ready file-elsewhere", id="remote with a checksum"
        ),
        pytest.param("https://example.org/log.xml", "", None, "ready", id="remote without a checksum"),
    ],
)
def test_metadata_by_reference_is_verified(outcome_of, href, attributes, content, expected):
    reference = f'<mets:mdRef LOCTYPE="URL" MDTYPE="OTHER" xlink:href="{href}" {attributes}/>'
    files = listing(amd=f'<mets:digiprovMD ID="LOG">{reference}</mets:digiprovMD>')
    assert outcome_of(files | ({"log.xml": content} if content else {})) == expected


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        pytest.param(binary(b"scan" * 90), "ready", id="intact"),
        pytest.param(binary(b"scam" * 90), "rejected fixity-mismatch", id="altered"),
        pytest.param(binary(b"scan"), "rejected fixity-mismatch size-mismatch", id="truncated"),
        pytest.param("<mets:xmlData><a/></mets:xmlData>", "ready checksum-missing", id="XML has no bytes to hash"),
    ],
)
def test_an_embedded_file_is_verified(outcome_of, content, expected):
    assert outcome_of(listing(file(measured(b"scan" * 90), f"<mets:FContent>{content}</mets:FContent>"))) == expected


def test_embedded_metadata_is_verified_even_in_a_mets_on_its_own(tmp_path):
    wrap = f'<mets:mdWrap MDTYPE="OTHER" {measured(b"<a/>")}>{binary(b"<b/>")}</mets:mdWrap>'
    report = process(write(tmp_path / "m.xml", mets(amd=f'<mets:digiprovMD ID="LOG">{wrap}</mets:digiprovMD>')))
    assert [each.location for each in report.findings if each.code == "fixity-mismatch"] == ["m.xml#LOG"]


@pytest.mark.parametrize(
    "spelling",
    [
        pytest.param("{:08x}", id="padded hex"),
        pytest.param("{:X}", id="upper-case hex"),
        pytest.param("0x{:x}", id="hex with a prefix"),
        pytest.param("{:d}", id="decimal"),
    ],
)
@pytest.mark.parametrize(
    ("kind", "function"),
    [pytest.param("CRC32", zlib.crc32, id="CRC32"), pytest.param("Adler-32", zlib.adler32, id="Adler-32")],
)
def test_check_values_are_verified_however_they_are_printed(tmp_path, kind, function, spelling):
    scan = bytes(range(256)) * 3000 if "08" in spelling else b"scan"
    xml = mets(files=[file(f'CHECKSUMTYPE="{kind}" CHECKSUM="{spelling.format(function(scan))}"', at("data/1"))])
    good = process(sip(tmp_path / "good", xml, {"data/1": scan}))
    assert (outcome_and_codes(good), good.fixity.algorithms) == ("ready", (kind,))
    assert (
        outcome_and_codes(process(sip(tmp_path / "bad", xml, {"data/1": b"x" + scan[1:]})))
        == "rejected fixity-mismatch"
    )


@pytest.mark.parametrize(
    ("use", "attributes", "place", "expected"),
    [
        pytest.param(
            "MASTER", measured(b"x"), at("https://example.org/1.tif"), "ready file-elsewhere", id="master on the web"
        ),
        pytest.param(
            "Scans",
            measured(b"x"),
            at("20.500.12345/678", "HANDLE"),
            "ready file-elsewhere",
            id="checksum and a handle",
        ),
        pytest.param("ORIGINAL", "", at("urn:nbn:de:0000-1", "URN"), "ready file-elsewhere", id="original with a URN"),
        pytest.param("MASTER", measured(b"x"), "", "ready file-without-place", id="master without a location"),
        pytest.param(
            "MASTER",
            measured(b"x"),
            at("data/gone.tif", "HANDLE"),
            "rejected file-missing",
            id="payload path called a handle",
        ),
        pytest.param("THUMBS", measured(b"x"), at("https://example.org/1.jpg"), "ready", id="remote thumbnail"),
        pytest.param("FULLTEXT", "", at("https://example.org/1.xml"), "ready", id="remote full text"),
    ],
)
def test_a_master_that_is_not_in_the_package_is_named(outcome_of, use, attributes, place, expected):
    group = f'<mets:fileGrp USE="{use}">{file(attributes, place)}</mets:fileGrp></mets:fileSec>'
    assert outcome_of({"sip.xml": mets().replace("</mets:fileSec>", group), **PAYLOAD}) == expected


@pytest.mark.parametrize(
    "first", [pytest.param(True, id="further place first"), pytest.param(False, id="further place last")]
)
@pytest.mark.parametrize(
    ("further", "expected"),
    [
        pytest.param(at("20.500.12345/678", "HANDLE"), "ready", id="handle"),
        pytest.param(at("10.1234/a.tif", "DOI"), "ready", id="DOI"),
        pytest.param(at("https://example.org/1.tif"), "ready", id="web address"),
        pytest.param(at("file://data/1"), "ready", id="the same file again"),
        pytest.param(at("file:///mnt/scans/data/1"), "ready file-elsewhere", id="absolute path"),
        pytest.param(at("Band 7", "OTHER"), "ready file-elsewhere", id="shelf mark"),
        pytest.param(at("data/copy"), "rejected file-missing", id="missing copy in the payload"),
        pytest.param(at("data/0001.tif"), "rejected fixity-mismatch size-mismatch", id="different file in the payload"),
    ],
)
def test_a_file_may_have_further_places(outcome_of, further, expected, first):
    places = (further, at("data/1")) if first else (at("data/1"), further)
    assert outcome_of(listing(file(measured(b"scan"), *places)) | {"data/1": b"scan"}) == expected


WARC = bytes(range(251)) * 3000
PART = WARC[10_000:600_000]
UNSIZED = measured(PART).partition(" ")[2]


@pytest.mark.parametrize(
    "place",
    [
        pytest.param("", id="no location"),
        pytest.param(at("data/a.warc"), id="the outer file"),
        pytest.param(at("data/a.warc#7"), id="fragment of the outer file"),
        pytest.param(at("pages/7.html"), id="path inside the outer file"),
    ],
)
@pytest.mark.parametrize(
    ("attributes", "expected"),
    [
        pytest.param(f'BEGIN="10000" END="599999" {measured(PART)}', "ready", id="inclusive end"),
        pytest.param(f'BEGIN="10000" END="600000" {measured(PART)}', "ready", id="exclusive end"),
        pytest.param(f'BEGIN="10000" END="599999" {UNSIZED}', "ready", id="inclusive end without size"),
        pytest.param(f'BEGIN="10000" END="600000" {UNSIZED}', "ready", id="exclusive end without size"),
        pytest.param(f'BEGIN="10000" {measured(PART)}', "ready", id="size without end"),
        pytest.param(f'BEGIN="700000" END="753000" {measured(WARC[700_000:])}', "ready", id="up to the last byte"),
        pytest.param('BEGIN="10000" END="599999"', "ready", id="no checksum"),
        pytest.param(
            f'BEGIN="10001" END="600001" {measured(PART)}', "rejected fixity-mismatch", id="shifted by a byte"
        ),
        pytest.param(f'BEGIN="700000" {measured(PART)}', "rejected range-outside", id="beyond the outer file"),
        pytest.param(f'BEGIN="10000" END="20000" {measured(PART)}', "ready part-unchecked", id="end contradicts size"),
    ],
)
def test_a_nested_file_is_verified_by_its_byte_range(outcome_of, attributes, expected, place):
    outer = file(measured(WARC), at("data/a.warc"), file(f'BETYPE="BYTE" {attributes}', place, name="INNER"))
    assert outcome_of(listing(outer) | {"data/a.warc": WARC}) == expected


def test_a_range_counts_from_the_start_of_the_file_around_it(outcome_of):
    inner = file(f'BETYPE="BYTE" BEGIN="5" {measured(PART[5:9])}', name="INNER")
    middle = file(f'BETYPE="BYTE" BEGIN="10000" {measured(PART)}', inner, name="MIDDLE")
    assert outcome_of(listing(file(measured(WARC), at("data/a.warc"), middle)) | {"data/a.warc": WARC}) == "ready"


@pytest.mark.parametrize(
    ("href", "expected"),
    [
        pytest.param("data/a.zip/1.tif", "ready part-unchecked", id="path through the outer file"),
        pytest.param("1.tif", "ready part-unchecked", id="path inside the outer file"),
        pytest.param("data/gone.tif", "rejected file-missing", id="missing from the payload"),
        pytest.param("data/0001.tif", "rejected fixity-mismatch size-mismatch", id="different file in the payload"),
    ],
)
def test_a_nested_file_without_a_range_is_verified_if_it_has_a_place_of_its_own(outcome_of, href, expected):
    outer = file(measured(b"zip"), at("data/a.zip"), file(measured(b"scan"), at(href), name="INNER"))
    assert outcome_of(listing(outer) | {"data/a.zip": b"zip"}) == expected


@pytest.mark.parametrize(
    "files",
    [
        pytest.param({"sip.xml": re.sub(' CHECKSUM="[^"]*"', "", mets()), **PAYLOAD}, id="no checksums"),
        pytest.param({"sip.xml": mets(files=[]), **PAYLOAD}, id="nothing listed"),
        pytest.param(
            {name: it for name, it in bag_files({}).items() if "tagman" not in name},
            id="an empty bag without tag manifests",
        ),
    ],
)
def test_a_package_in_which_nothing_is_compared_says_so_and_the_policy_can_reject_it(tmp_path, files):
    (folder(tmp_path / "p", files) / "data").mkdir(exist_ok=True)
    usual, strict = process(tmp_path / "p"), process(tmp_path / "p", policy={"unverified": "error"})
    assert "nothing-verified" in codes(usual)
    assert (usual.outcome != "rejected", usual.fixity.files, strict.outcome) == (True, 0, "rejected")


def test_the_strict_policy_rejects_a_mets_on_its_own_and_passes_a_verified_package(tmp_path, outcome_of):
    strict = {"policy": {"unverified": "error"}}
    assert outcome_and_codes(process(write(tmp_path / "m.xml", mets()), **strict)) == "rejected nothing-verified"
    assert outcome_of(listing(), **strict) == "ready"


@pytest.mark.parametrize(
    "algorithm", ["blake2s", "blake2b", "sha3_224", "sha3-256", "sha3384", "sha3_512", "sha512_256"]
)
def test_every_manifest_is_verified_and_every_tag_manifest_refreshed(tmp_path, out, algorithm):
    def manifest(files):
        name = algorithm.replace("-", "_").replace("3384", "3_384")
        return "".join(f"{hashlib.new(name, data).hexdigest()}  {path}\n" for path, data in files.items()).encode()

    files = {name: it for name, it in bag_files().items() if "manifest" not in name}
    files[f"manifest-{algorithm}.txt"] = manifest(PAYLOAD)
    files[f"tagmanifest-{algorithm}.txt"] = manifest({name: it for name, it in files.items() if name not in PAYLOAD})
    assert outcome_and_codes(process(folder(tmp_path / "bag", files), out)) == "ready"
    result = out / "packages" / "bag"
    line = manifest({"meta/rights.xml": (result / "meta" / "rights.xml").read_bytes()})
    assert line in (result / f"tagmanifest-{algorithm}.txt").read_bytes()
    write(result / "data" / "0001.tif", PAYLOAD["data/0001.tif"].upper())
    assert outcome_and_codes(process(result)) == "rejected fixity-mismatch"


@pytest.mark.parametrize("encoding", ["latin-1", "cp437"])
def test_a_name_that_is_not_utf8_is_verified_and_pointed_out(tmp_path, encoding):
    name = os.fsdecode("data/Größe.tif".encode(encoding))
    bag = {(name if "Größe" in path else path): it for path, it in bag_files({"data/Größe.tif": b"scan"}).items()}
    mets_sip = {"sip.xml": mets(files=[file(measured(b"scan"), at("data/Größe.tif"))]), name: b"scan"}
    for path in (
        folder(tmp_path / "a", bag),
        write(tmp_path / "a.tar", tar_bytes(bag)),
        folder(tmp_path / "b", mets_sip),
    ):
        report = process(path)
        assert (outcome_and_codes(report), report.fixity.files) == ("ready name-encoding", 1)


def test_backslashes_in_a_manifest_are_named_once_and_as_the_only_fault(tmp_path):
    payload = {"data/a/1.tif": b"1", "data/2.tif": b"2"}
    tags = {"manifest-md5.txt": bag_files(payload)["manifest-md5.txt"].replace(b"/", b"\\")}
    report = process(folder(tmp_path / "bag", bag_files(payload, tags)))
    assert codes(report) == ["bag-path-backslash", "status-undefined"]


def test_a_backslash_may_be_part_of_a_name(outcome_of):
    assert outcome_of(bag_files({"data/a\\b.tif": b"1"})) == "ready"


@pytest.mark.parametrize(
    ("policy", "outcome"),
    [pytest.param("warning", "ready", id="warning by policy"), pytest.param("error", "rejected", id="error by policy")],
)
def test_a_repeated_xml_id_is_a_fault_that_the_mets_came_with(outcome_of, policy, outcome):
    block = wrapped("sourceMD", "TEI", '<note xml:id="h1"/><note xml:id="h1"/>')
    assert outcome_of(listing(amd=block), policy={"mets_faults": policy}) == f"{outcome} mets-invalid"


def sections(*names):
    return "".join(f'<mets:amdSec ID="{it}">{wrapped("techMD", f"T{it}", "<a/>")}</mets:amdSec>' for it in names)


PAGES = '<mets:structMap><mets:div><mets:div ADMID="A"><mets:fptr FILEID="X"/></mets:div></mets:div></mets:structMap>'


@pytest.mark.parametrize(
    ("amd", "admids", "more", "expected"),
    [
        pytest.param(sections("A", "B"), ("A", "B"), "", [None, "A", "B"], id="a file's"),
        pytest.param(sections("A", "B"), ("TA", "TB"), "", [None, "A", "B"], id="a file's block"),
        pytest.param(sections("A", "B"), ("B", "B"), PAGES, [None, "A", "B"], id="a page's"),
        pytest.param(sections("A", "B"), ("A", "A B"), "", ["A", "B"], id="shared"),
        pytest.param(sections("A", "B"), ("B", "B"), "", ["A", "B"], id="nobody's"),
        pytest.param(
            sections("A", "B"),
            ("A", "B"),
            '<mets:structMap><mets:div ADMID="A"/></mets:structMap>',
            ["A", "B"],
            id="also the work's",
        ),
        pytest.param(sections("A"), ("A", "TA"), "", ["A"], id="the only one"),
    ],
)
def test_the_record_does_not_go_into_the_amdsec_of_one_file(tmp_path, out, amd, admids, more, expected):
    files = [file(f'ADMID="{admid}"', at(name), name=name) for name, admid in zip("XY", admids, strict=True)]
    xml = re.sub(r"(?s)<mets:amdSec>.*</mets:amdSec>", amd, mets(files=files))
    process(write(tmp_path / "m.xml", xml.replace("</mets:mets>", f"{more}</mets:mets>")), out)
    result = etree.parse(out / "packages" / "m.xml").findall(f"{M}amdSec")
    assert [each.get("ID") for each in result] == expected
    assert result[0].find(".//{*}rightsRecord") is not None
    assert process(out / "packages" / "m.xml").action == "kept"


def test_a_fault_of_very_many_files_is_counted_and_hides_no_other(tmp_path):
    payload = {f"data/{page}": b"scan" for page in range(1002)}
    xml = mets(files=[file_entry(name, b"other") for name in (*payload, "data/gone")])
    report = process(zipped(tmp_path / "p.zip", {"sip.xml": xml, **payload}))
    assert outcome_and_codes(report) == "rejected file-missing findings-abridged fixity-mismatch"
    assert codes(report).count("fixity-mismatch") == 1000
    assert any("has 1002 findings of the kind fixity-mismatch" in each.message for each in report.findings)

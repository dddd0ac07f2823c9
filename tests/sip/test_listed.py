"""Whatever a METS or a manifest lists is verified, and what cannot be is said."""

import base64
import hashlib
import os
import re
import zlib

import pytest
from lxml import etree

from tests.builders import PAYLOAD, bag_files, codes, file_entry, folder, mets, process, sip, wrapped, write, zipped
from tests.packing import listing, tar_bytes, verdict

M = "{http://www.loc.gov/METS/}"


def measured(data):
    return f'SIZE="{len(data)}" CHECKSUMTYPE="MD5" CHECKSUM="{hashlib.md5(data).hexdigest()}"'


def at(href, kind="URL"):
    return f'<mets:FLocat LOCTYPE="{kind}" xlink:href="{href}"/>'


def file(attributes, *content, name="X"):
    return f'<mets:file ID="{name}" {attributes}>{"".join(content)}</mets:file>'


def binary(data):
    return f"<mets:binData>\n{base64.encodebytes(data).decode()}</mets:binData>"


@pytest.fixture
def judged(tmp_path):
    return lambda files, **options: verdict(process(folder(tmp_path / "SIP", files), **options))


@pytest.mark.parametrize(
    ("href", "attributes", "content", "expected"),
    [
        ("log.xml", measured(b"<a/>"), b"<a/>", "ready"),
        ("log.xml#top", measured(b"<a/>"), b"<a/>", "ready"),
        ("log.xml", "", b"<a/>", "ready"),
        ("log.xml", measured(b"<a/>"), b"<b/>", "rejected fixity-mismatch"),
        ("log.xml", 'SIZE="5"', b"<a/>", "rejected size-mismatch"),
        ("log.xml", measured(b"<a/>"), None, "rejected file-missing"),
        ("log.xml", "", None, "rejected file-missing"),
        ("../log.xml", measured(b"<a/>"), None, "rejected reference-escapes"),
        ("Akte 12", "", None, "ready file-elsewhere"),
        ("https://example.org/log.xml", measured(b"<a/>"), None, "ready file-elsewhere"),
        ("https://example.org/log.xml", "", None, "ready"),
    ],
)
def test_metadata_by_reference_is_verified(judged, href, attributes, content, expected):
    reference = f'<mets:mdRef LOCTYPE="URL" MDTYPE="OTHER" xlink:href="{href}" {attributes}/>'
    files = listing(amd=f'<mets:digiprovMD ID="LOG">{reference}</mets:digiprovMD>')
    assert judged(files | ({"log.xml": content} if content else {})) == expected


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (binary(b"scan" * 90), "ready"),
        (binary(b"scam" * 90), "rejected fixity-mismatch"),
        (binary(b"scan"), "rejected fixity-mismatch size-mismatch"),
        ("<mets:xmlData><a/></mets:xmlData>", "ready checksum-missing"),
    ],
)
def test_an_embedded_file_is_verified(judged, content, expected):
    assert judged(listing(file(measured(b"scan" * 90), f"<mets:FContent>{content}</mets:FContent>"))) == expected


def test_embedded_metadata_is_verified_even_in_a_mets_on_its_own(tmp_path):
    wrap = f'<mets:mdWrap MDTYPE="OTHER" {measured(b"<a/>")}>{binary(b"<b/>")}</mets:mdWrap>'
    report = process(write(tmp_path / "m.xml", mets(amd=f'<mets:digiprovMD ID="LOG">{wrap}</mets:digiprovMD>')))
    assert [each.location for each in report.findings if each.code == "fixity-mismatch"] == ["m.xml#LOG"]


@pytest.mark.parametrize("spelling", ["{:08x}", "{:X}", "0x{:x}", "{:d}"])
@pytest.mark.parametrize(("kind", "function"), [("CRC32", zlib.crc32), ("Adler-32", zlib.adler32)])
def test_check_values_are_verified_however_they_are_printed(tmp_path, kind, function, spelling):
    scan = bytes(range(256)) * 3000 if "08" in spelling else b"scan"
    xml = mets(files=[file(f'CHECKSUMTYPE="{kind}" CHECKSUM="{spelling.format(function(scan))}"', at("data/1"))])
    good = process(sip(tmp_path / "good", xml, {"data/1": scan}))
    assert (verdict(good), good.fixity.algorithms) == ("ready", (kind,))
    assert verdict(process(sip(tmp_path / "bad", xml, {"data/1": b"x" + scan[1:]}))) == "rejected fixity-mismatch"


@pytest.mark.parametrize(
    ("use", "attributes", "place", "expected"),
    [
        ("MASTER", measured(b"x"), at("https://example.org/1.tif"), "ready file-elsewhere"),
        ("Scans", measured(b"x"), at("20.500.12345/678", "HANDLE"), "ready file-elsewhere"),
        ("ORIGINAL", "", at("urn:nbn:de:0000-1", "URN"), "ready file-elsewhere"),
        ("MASTER", measured(b"x"), "", "ready file-without-place"),
        ("MASTER", measured(b"x"), at("data/gone.tif", "HANDLE"), "rejected file-missing"),
        ("THUMBS", measured(b"x"), at("https://example.org/1.jpg"), "ready"),
        ("FULLTEXT", "", at("https://example.org/1.xml"), "ready"),
    ],
)
def test_a_master_that_is_not_in_the_package_is_named(judged, use, attributes, place, expected):
    group = f'<mets:fileGrp USE="{use}">{file(attributes, place)}</mets:fileGrp></mets:fileSec>'
    assert judged({"sip.xml": mets().replace("</mets:fileSec>", group), **PAYLOAD}) == expected


@pytest.mark.parametrize("first", [True, False])
@pytest.mark.parametrize(
    ("further", "expected"),
    [
        (at("20.500.12345/678", "HANDLE"), "ready"),
        (at("10.1234/a.tif", "DOI"), "ready"),
        (at("https://example.org/1.tif"), "ready"),
        (at("file://data/1"), "ready"),
        (at("file:///mnt/scans/data/1"), "ready file-elsewhere"),
        (at("Band 7", "OTHER"), "ready file-elsewhere"),
        (at("data/copy"), "rejected file-missing"),
        (at("data/0001.tif"), "rejected fixity-mismatch size-mismatch"),
    ],
)
def test_a_file_may_have_further_places(judged, further, expected, first):
    places = (further, at("data/1")) if first else (at("data/1"), further)
    assert judged(listing(file(measured(b"scan"), *places)) | {"data/1": b"scan"}) == expected


WARC = bytes(range(251)) * 3000
PART = WARC[10_000:600_000]
UNSIZED = measured(PART).partition(" ")[2]


@pytest.mark.parametrize("place", ["", at("data/a.warc"), at("data/a.warc#7"), at("pages/7.html")])
@pytest.mark.parametrize(
    ("attributes", "expected"),
    [
        (f'BEGIN="10000" END="599999" {measured(PART)}', "ready"),
        (f'BEGIN="10000" END="600000" {measured(PART)}', "ready"),
        (f'BEGIN="10000" END="599999" {UNSIZED}', "ready"),
        (f'BEGIN="10000" END="600000" {UNSIZED}', "ready"),
        (f'BEGIN="10000" {measured(PART)}', "ready"),
        (f'BEGIN="700000" END="753000" {measured(WARC[700_000:])}', "ready"),
        ('BEGIN="10000" END="599999"', "ready"),
        (f'BEGIN="10001" END="600001" {measured(PART)}', "rejected fixity-mismatch"),
        (f'BEGIN="700000" {measured(PART)}', "rejected range-outside"),
        (f'BEGIN="10000" END="20000" {measured(PART)}', "ready part-unchecked"),
    ],
    ids=range(10),
)
def test_a_nested_file_is_verified_by_its_byte_range(judged, attributes, expected, place):
    outer = file(measured(WARC), at("data/a.warc"), file(f'BETYPE="BYTE" {attributes}', place, name="INNER"))
    assert judged(listing(outer) | {"data/a.warc": WARC}) == expected


def test_a_range_counts_from_the_start_of_the_file_around_it(judged):
    inner = file(f'BETYPE="BYTE" BEGIN="5" {measured(PART[5:9])}', name="INNER")
    middle = file(f'BETYPE="BYTE" BEGIN="10000" {measured(PART)}', inner, name="MIDDLE")
    assert judged(listing(file(measured(WARC), at("data/a.warc"), middle)) | {"data/a.warc": WARC}) == "ready"


@pytest.mark.parametrize(
    ("href", "expected"),
    [
        ("data/a.zip/1.tif", "ready part-unchecked"),
        ("1.tif", "ready part-unchecked"),
        ("data/gone.tif", "rejected file-missing"),
        ("data/0001.tif", "rejected fixity-mismatch size-mismatch"),
    ],
)
def test_a_nested_file_without_a_range_is_verified_if_it_has_a_place_of_its_own(judged, href, expected):
    outer = file(measured(b"zip"), at("data/a.zip"), file(measured(b"scan"), at(href), name="INNER"))
    assert judged(listing(outer) | {"data/a.zip": b"zip"}) == expected


@pytest.mark.parametrize(
    "files",
    [
        {"sip.xml": re.sub(' CHECKSUM="[^"]*"', "", mets()), **PAYLOAD},
        {"sip.xml": mets(files=[]), **PAYLOAD},
        {name: it for name, it in bag_files({}).items() if "tagman" not in name},
    ],
    ids=["no checksums", "nothing listed", "an empty bag without tag manifests"],
)
def test_a_package_in_which_nothing_is_compared_says_so_and_the_policy_can_reject_it(tmp_path, files):
    (folder(tmp_path / "p", files) / "data").mkdir(exist_ok=True)
    usual, strict = process(tmp_path / "p"), process(tmp_path / "p", policy={"unverified": "error"})
    assert "nothing-verified" in codes(usual)
    assert (usual.outcome != "rejected", usual.fixity.files, strict.outcome) == (True, 0, "rejected")


def test_the_strict_policy_rejects_a_mets_on_its_own_and_passes_a_verified_package(tmp_path, judged):
    strict = {"policy": {"unverified": "error"}}
    assert verdict(process(write(tmp_path / "m.xml", mets()), **strict)) == "rejected nothing-verified"
    assert judged(listing(), **strict) == "ready"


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
    assert verdict(process(folder(tmp_path / "bag", files), out)) == "ready"
    result = out / "packages" / "bag"
    line = manifest({"meta/rights.xml": (result / "meta" / "rights.xml").read_bytes()})
    assert line in (result / f"tagmanifest-{algorithm}.txt").read_bytes()
    write(result / "data" / "0001.tif", PAYLOAD["data/0001.tif"].upper())
    assert verdict(process(result)) == "rejected fixity-mismatch"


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
        assert (verdict(report), report.fixity.files) == ("ready name-encoding", 1)


def test_backslashes_in_a_manifest_are_named_once_and_as_the_only_fault(tmp_path):
    payload = {"data/a/1.tif": b"1", "data/2.tif": b"2"}
    tags = {"manifest-md5.txt": bag_files(payload)["manifest-md5.txt"].replace(b"/", b"\\")}
    report = process(folder(tmp_path / "bag", bag_files(payload, tags)))
    assert codes(report) == ["bag-path-backslash", "status-undefined"]


def test_a_backslash_may_be_part_of_a_name(judged):
    assert judged(bag_files({"data/a\\b.tif": b"1"})) == "ready"


@pytest.mark.parametrize(("policy", "outcome"), [("warning", "ready"), ("error", "rejected")])
def test_a_repeated_xml_id_is_a_fault_that_the_mets_came_with(judged, policy, outcome):
    block = wrapped("sourceMD", "TEI", '<note xml:id="h1"/><note xml:id="h1"/>')
    assert judged(listing(amd=block), policy={"mets_faults": policy}) == f"{outcome} mets-invalid"


def sections(*names):
    return "".join(f'<mets:amdSec ID="{it}">{wrapped("techMD", f"T{it}", "<a/>")}</mets:amdSec>' for it in names)


PAGES = '<mets:structMap><mets:div><mets:div ADMID="A"><mets:fptr FILEID="X"/></mets:div></mets:div></mets:structMap>'


@pytest.mark.parametrize(
    ("amd", "admids", "more", "expected"),
    [
        (sections("A", "B"), ("A", "B"), "", [None, "A", "B"]),
        (sections("A", "B"), ("TA", "TB"), "", [None, "A", "B"]),
        (sections("A", "B"), ("B", "B"), PAGES, [None, "A", "B"]),
        (sections("A", "B"), ("A", "A B"), "", ["A", "B"]),
        (sections("A", "B"), ("B", "B"), "", ["A", "B"]),
        (sections("A", "B"), ("A", "B"), '<mets:structMap><mets:div ADMID="A"/></mets:structMap>', ["A", "B"]),
        (sections("A"), ("A", "TA"), "", ["A"]),
    ],
    ids=["a file's", "a file's block", "a page's", "shared", "nobody's", "also the work's", "the only one"],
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
    assert verdict(report) == "rejected file-missing findings-abridged fixity-mismatch"
    assert codes(report).count("fixity-mismatch") == 1000
    assert any("has 1002 findings of the kind fixity-mismatch" in each.message for each in report.findings)

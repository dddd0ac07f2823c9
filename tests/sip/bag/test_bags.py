import hashlib
import shutil
import tarfile

import bagit
import pymarc
import pytest
from lxml import etree

from tests.builders import (
    CC_BY,
    PAYLOAD,
    PDM,
    bag,
    bag_files,
    codes,
    corpus,
    file_entry,
    folder,
    gist,
    identifier,
    mets,
    mods,
    pica,
    process,
    record,
    tree,
    use,
    write,
    zipped,
)
from tests.sources.catalogue.serialisations import marc

VALID_RECORD = record("copyrighted", "<license>CC BY 4.0</license>", schema="1.0")
IN_PAYLOAD = "data/metadata/slub-rights.xml"
FAULTS = {
    "baginfo-missing-encoding": "Tag-File-Character-Encoding",
    "bom-in-bagit.txt": "byte-order mark",
    "corrupt-data-file": "data/bare-filename does not match",
    "corrupt-tag-file": "bag-info.txt does not match",
    "extra-file-in-bag": "data/bar is in the payload",
    "invalid-version-number": "“.97” is no BagIt-Version",
    "missing-baginfo": "bag-info.txt is listed",
    "missing-bagit.txt": "lacks bagit.txt",
    "same-filename-listed-twice-with-different-hashes": "with a different checksum",
    "same-filename-listed-twice-with-the-same-hash": "with the same checksum",
    "bagit-with-invalid-whitespace": "white space",
    "notAllManifestsListAllFiles": "missingFromManifest.txt",
    "duplicate-file-with-different-case": "only in letter case",
    "made-with-md5sum-tools": "md5sum",
    "relative-path": "“./”",
    "same-filename-listed-twice-with-different-normalization": "Unicode normalization",
    "special-system-files": "system file",
}


def assert_valid(path):
    bagit.Bag(str(path)).validate()


def changed(before, after):
    """Return the names of the files that were changed or added, and assert that none was removed."""
    old, new = tree(before), tree(after)
    assert old.keys() <= new.keys()
    return {name for name in new if old.get(name) != new[name]}


def test_the_conformance_suite(tmp_path):
    schema = etree.XMLSchema(file=str(corpus() / "schemas" / "rights1.xsd"))
    bags = sorted((corpus() / "bags" / "conformance").glob("*/*/*"))
    assert len(bags) == 46
    for count, path in enumerate(bags):
        report, group = process(path, tmp_path / str(count)), path.parent.name
        assert report.outcome == {"valid": "ready", "invalid": "rejected"}.get(group, report.outcome), path
        levels = ("error",) if group == "invalid" else ("error", "warning")
        assert group == "valid" or any(
            FAULTS[path.name] in it.message for it in report.findings if it.level in levels
        ), path
        if report.outcome == "ready":
            assert_valid(result := tmp_path / str(count) / "packages" / path.name)
            schema.assertValid(etree.parse(result / "meta" / "rights.xml"))
            assert all(
                name.startswith(("meta/", "tagmanifest-", "bag-info", "package-info")) for name in changed(path, result)
            )
            assert process(result).action == "kept"


def test_slubs_own_bags(out):
    reports = {path.name: process(path, out) for path in (corpus() / "bags" / "slub").iterdir()}
    kept = {name: each.outcome for name, each in reports.items() if each.action == "kept"}
    # Two say publicdomain and one has a licence, while the MODS beside them says "Rechte vorbehalten".
    assert kept == {
        "small_initial_ingest": "review",
        "small_mdupdate_all-in-one": "review",
        "small_mdupdate_update-only": "review",
    }
    original = corpus() / "bags" / "slub" / "small_initial_ingest"
    decided = write(out.parent / "rights.csv", "package;status\nsmall_initial_ingest;copyrighted\n")
    assert process(original, out, table=decided).outcome == "ready"
    assert [each.action for each in reports.values()].count("built") == 3
    for result in (out / "packages").iterdir():
        assert_valid(result)
    assert not changed(corpus() / "bags" / "slub" / "small_initial_ingest", out / "packages" / "small_initial_ingest")


@pytest.mark.parametrize("container", ["folder", "zip", "tar", "gztar"])
def test_a_bag_gets_its_record_and_fresh_tag_files_and_nothing_else(tmp_path, out, container):
    source = package = bag(tmp_path / "in" / "bag", tags={"meta/mods.xml": mods(use(CC_BY))})
    if container != "folder":
        package = shutil.make_archive(tmp_path / "bag", container, tmp_path / "in")
    report = process(package, out)
    assert (gist(report), report.rights.schema, codes(report)) == ("copyrighted CC BY 4.0 free", "1.0", [])
    result = out / "packages" / report.package
    if container != "folder":
        shutil.unpack_archive(result, tmp_path / "unpacked")
        result = tmp_path / "unpacked" / "bag"
    assert_valid(result)
    assert changed(source, result) == {
        "meta/rights.xml",
        "bag-info.txt",
        "tagmanifest-md5.txt",
        "tagmanifest-sha512.txt",
    }
    assert (result / "bag-info.txt").read_text() == (
        source / "bag-info.txt"
    ).read_text() + "SLUBArchiv-rightsVersion: 1.0\n"
    assert all("meta/rights.xml" in each.read_text() for each in result.glob("tagmanifest-*"))


def test_the_declared_schema_is_the_default_and_follows_a_conversion(tmp_path, out):
    assert process(bag(tmp_path / "bag", info="SLUBArchiv-rightsVersion: 0.9\r\n"), out).rights.schema == "0.9"
    process(out / "packages" / "bag", tmp_path / "new", schema="1.0")
    assert (tmp_path / "new" / "packages" / "bag" / "bag-info.txt").read_bytes().endswith(b"Version: 1.0\r\n")
    assert_valid(tmp_path / "new" / "packages" / "bag")


def test_a_record_in_the_payload_is_kept_or_replaced_where_it_is(tmp_path, out):
    source = bag(tmp_path / "bag", {**PAYLOAD, IN_PAYLOAD: f"<!-- signed -->\n{VALID_RECORD}"})
    assert process(source).action == "kept"
    assert (
        process(source, out, table=write(tmp_path / "t.csv", "package;restriction\nbag;other\n")).action == "replaced"
    )
    assert_valid(out / "packages" / "bag")
    assert (out / "packages" / "bag" / IN_PAYLOAD).read_text().startswith("<!-- signed -->")
    assert not (out / "packages" / "bag" / "meta").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_a_record_saved_in_any_ordinary_way_is_kept(tmp_path, encoding):
    name = {"utf-8-sig": "UTF-8", "utf-16": "UTF-16", "latin-1": "ISO-8859-1"}[encoding]
    xml = f'<?xml version="1.0" encoding="{name}"?>\r\n' + record("undefined", "", "<other>Größe</other>", "1.0")
    report = process(bag(tmp_path / "bag", tags={"meta/rights.xml": xml.encode(encoding)}))
    assert (report.action, report.record.restrictions[0].text) == ("kept", "Größe")


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        pytest.param(
            {"data/metadata/mods.xml": mods(use(PDM))}, "publicdomain free", id="MODS in the payload's metadata folder"
        ),
        pytest.param(
            {"data/mets.xml": mets(use(PDM), files=[file_entry("data/absent", b"")])},
            "publicdomain free",
            id="METS whose files are absent",
        ),
        pytest.param({"meta/marc.xml": pymarc.record_to_xml(marc(f"540 $u{PDM}"))}, "publicdomain free", id="MARCXML"),
        pytest.param({"meta/record.mrc": marc(f"540 $u{PDM}").as_marc()}, "publicdomain free", id="binary MARC"),
        pytest.param(
            {"meta/record.mrc": marc().as_marc() + marc(f"540 $u{PDM}").as_marc()},
            "undefined ask",
            id="second MARC record does not free",
        ),
        pytest.param(
            {"meta/mods.xml": mods(), "meta/parts/a.xml": mods(use(PDM), "Eine Beilage")},
            "undefined ask",
            id="a supplement does not free",
        ),
        pytest.param(
            {"meta/oai.xml": f"<record><metadata>{mods(use(PDM))}</metadata></record>"},
            "publicdomain free",
            id="MODS in an envelope",
        ),
        pytest.param(
            {"data/ocr/mods.xml": mods(use(PDM))}, "undefined ask", id="MODS deep in the payload does not free"
        ),
        pytest.param(
            {"data/anchor.xml": mets(use(PDM), kind="newspaper"), "data/issue.xml": mets(kind="issue")},
            "undefined ask",
            id="the newspaper does not free its issue",
        ),
        pytest.param(
            {"data/mets.xml": mets(use(PDM), rights=record("publicdomain", "", "<other/>"))},
            "publicdomain ask",
            id="restriction in a METS record counts",
        ),
        pytest.param(
            {"meta/mods.xml": mods(use(PDM)), "meta/more.xml": mods()[:-5]},
            "review",
            id="malformed file beside the MODS",
        ),
    ],
)
def test_metadata_in_a_bag_are_sources(tmp_path, files, expected):
    payload, tags = ({name: it for name, it in files.items() if name.startswith(top)} for top in ("data", "meta"))
    assert gist(process(bag(tmp_path / "bag", {**PAYLOAD, **payload}, tags))) == expected


@pytest.mark.parametrize(
    ("name", "listed"),
    [
        pytest.param("100%", "100%25", id="percent sign escaped"),
        pytest.param("100%", "100%", id="percent sign not escaped"),
        pytest.param("a%25", "a%25", id="name that looks like an escape"),
        pytest.param("a\nb", "a%0Ab", id="line feed escaped"),
        pytest.param("a%20b", "a%20b", id="other escapes are literal"),
    ],
)
def test_names_in_manifests_escaped_or_not(tmp_path, name, listed):
    files = {"bagit.txt": bag_files()["bagit.txt"], f"data/{name}": b"x"}
    files["manifest-md5.txt"] = f"{hashlib.md5(b'x').hexdigest().upper()}\tdata/{listed}\r\n"
    assert process(folder(tmp_path / "bag", files)).fixity.files == 1


def test_a_metadata_update_needs_a_status(tmp_path, out):
    assert process(bag(tmp_path / "bare", {})).outcome == "review"
    assert process(bag(tmp_path / "told", {}, {"meta/mods.xml": mods(use(PDM))}), out).outcome == "ready"
    assert_valid(out / "packages" / "told")


def test_a_file_in_fetch_txt_that_is_not_there_is_missing(tmp_path):
    package = bag(tmp_path / "bag", tags={"fetch.txt": "http://127.0.0.1:1/x - data/0001.tif\n"})
    (package / "data" / "0001.tif").unlink()
    assert codes(process(package))[0] == "file-missing"


def test_the_rights_holder_goes_into_the_mods_among_the_tag_files(tmp_path, out):
    catalogue = [write(tmp_path / "t.pp", pica("017M $cCC0 1.0$rMüller, Jörg"))]
    process(
        bag(tmp_path / "bag", tags={"meta/mods.xml": mods(identifier())}),
        out,
        catalogue=catalogue,
        add_rights_holder=True,
    )
    assert_valid(out / "packages" / "bag")
    assert etree.parse(out / "packages" / "bag" / "meta" / "mods.xml").find("{*}name").get("type") == "personal"


def test_a_large_tar_gz_is_read_although_its_metadata_come_last(tmp_path):
    files = bag_files({"data/z.xml": mods(use(PDM)), "data/film": bytes(3 * 2**20)})
    with tarfile.open(tmp_path / "bag.tgz", "w:gz") as archive:
        for name in reversed(files):
            archive.add(folder(tmp_path / "bag", files) / name, name)
    assert (
        gist(process(tmp_path / "bag.tgz")) == gist(process(zipped(tmp_path / "bag.zip", files))) == "publicdomain free"
    )


def test_the_number_of_a_bags_marc_record_finds_its_rows_and_records(tmp_path):
    package = bag(tmp_path / "bag", tags={"meta/marc.xml": pymarc.record_to_xml(marc("264 $c1800"))})
    assert gist(process(package, catalogue=[write(tmp_path / "t.pp", pica("047V $4Pson"))])) == "publicdomain ask"

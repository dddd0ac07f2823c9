import codecs
import csv
import os
import re
import socket
import unicodedata

import pytest
from lxml import etree

import sip_rights
from tests.builders import (
    CC_BY,
    OLD,
    PAYLOAD,
    PDM,
    TODAY,
    codes,
    corpus,
    file_entry,
    gist,
    identifier,
    mets,
    mods,
    person,
    pica,
    process,
    record,
    sip,
    tree,
    use,
    wrapped,
    write,
    zipped,
)

M = "{http://www.loc.gov/METS/}"
CLEAN = mets(use(CC_BY))
NO_AMD = re.sub(r"(?s)<mets:amdSec>.*</mets:amdSec>", "", CLEAN)
NOTE = "Urteil „Łódź“ & <Söhne>"


def inserted(before, after):
    """Return the bytes that were inserted at one place, and assert that nothing else has changed."""
    start = next((at for at, pair in enumerate(zip(before, after, strict=False)) if pair[0] != pair[1]), len(before))
    assert after.endswith(before[start:])
    return after[start : len(after) - len(before) + start]


def declared(encoding):
    return CLEAN.replace("UTF-8", encoding)


@pytest.mark.parametrize(
    "data",
    [
        pytest.param(CLEAN.encode(), id="UTF-8"),
        pytest.param(CLEAN.encode("utf-8-sig"), id="UTF-8 with a byte-order mark"),
        pytest.param(declared("ISO-8859-1").encode("latin-1"), id="Latin-1"),
        pytest.param(declared("windows-1252").encode("cp1252"), id="Windows-1252"),
        pytest.param(declared("UTF-16").encode("utf-16"), id="UTF-16"),
        pytest.param(codecs.BOM_UTF16_BE + declared("UTF-16").encode("utf-16-be"), id="UTF-16 big-endian"),
        pytest.param(CLEAN.replace("\n", "\r\n").encode(), id="CRLF line ends"),
        pytest.param(CLEAN.replace("\n", "").encode(), id="one line"),
        pytest.param(CLEAN.replace("  ", "\t").encode(), id="indented with tabs"),
        pytest.param(CLEAN.partition("\n")[2].encode(), id="no XML declaration"),
        pytest.param(CLEAN.replace("mets:", "slub:").replace("xmlns:mets", "xmlns:slub").encode(), id="another prefix"),
        pytest.param(CLEAN.replace("mets:", "").replace("xmlns:mets", "xmlns").encode(), id="default namespace"),
        pytest.param(
            CLEAN.replace("<!--", "<!DOCTYPE mets><!-- <mets:amdSec/> </mets:techMD> 𝔉").encode(),
            id="tags in a comment",
        ),
        pytest.param(
            CLEAN.replace('ID="ARCHIVE"', 'ID="slubRightsRecord" STATUS="a/>b"').encode(),
            id="our ID taken and a bracket in an attribute",
        ),
        pytest.param(
            f'<OAI-PMH xmlns="urn:oai"><metadata>{CLEAN.partition("?>")[2]}</metadata></OAI-PMH>'.encode(),
            id="OAI-PMH envelope",
        ),
        pytest.param(NO_AMD.encode(), id="no amdSec"),
        pytest.param(
            NO_AMD.replace("<mets:fileSec>", "<mets:amdSec></mets:amdSec><mets:fileSec>").encode(), id="empty amdSec"
        ),
    ],
)
def test_the_splice_only_inserts(tmp_path, out, data):
    table = write(tmp_path / "t.csv", f"package;restriction;restriction_note\nSIP;other;{NOTE}\n")
    report = process(sip(tmp_path / "SIP", data), out, table=table)
    result = (out / "packages" / "SIP" / "sip.xml").read_bytes()
    assert gist(report) == "copyrighted CC BY 4.0 ask"
    assert "mets-invalid" not in codes(report)
    block = inserted(data, result)
    assert block.count(b"\r\n") == (block.count(b"\n") if b"\r\n" in data else 0)
    (found,) = etree.fromstring(result).iterfind(f".//{M}amdSec/{M}rightsMD/{M}mdWrap/{M}xmlData/{{{OLD}}}rightsRecord")
    assert found.findtext(".//{*}other") == NOTE
    assert process(out / "packages" / "SIP", tmp_path / "again", table=table).action == "kept"
    assert tree(tmp_path / "again" / "packages") == tree(out / "packages")


def test_a_one_line_file_stays_one_line_and_gets_the_agreed_wrapper(tmp_path, out):
    process(write(tmp_path / "m.xml", CLEAN.replace("\n", "")), out)
    result = (out / "packages" / "m.xml").read_text()
    assert "\n" not in result
    assert (
        '</mets:techMD><mets:rightsMD ID="slubRightsRecord">'
        '<mets:mdWrap MDTYPE="OTHER" OTHERMDTYPE="SLUBARCHIVRIGHTS" MIMETYPE="text/xml">'
        '<mets:xmlData><slub:rightsRecord version="0.9" '
    ) in result


def test_an_empty_amdsec_is_opened(tmp_path, out):
    xml = NO_AMD.replace("<mets:fileSec>", '<mets:amdSec ID="A" />\n  <mets:fileSec>')
    process(write(tmp_path / "m.xml", xml), out)
    result = (out / "packages" / "m.xml").read_text()
    assert re.sub(r"(?s)>\s*<mets:rightsMD.*</mets:amdSec>", "/>", result) == xml


def test_an_editors_wrong_declaration_is_read_by_the_byte_order_mark(tmp_path, out):
    report = process(sip(tmp_path / "SIP", CLEAN.encode("utf-16")), out)
    assert (gist(report), codes(report)) == ("copyrighted CC BY 4.0 free", ["xml-declaration-wrong"])


def test_the_block_follows_other_rights_in_the_archives_amdsec(tmp_path, out):
    blocks = wrapped("rightsMD", "DV", "<x/>") + wrapped("digiprovMD", "LINKS", "<x/>")
    xml = mets(amd=blocks).replace("<mets:amdSec>", '<mets:amdSec ID="FIRST"/><mets:amdSec>')
    process(write(tmp_path / "m.xml", xml), out, formats={"othermdtype": "OURS"})
    section = etree.parse(out / "packages" / "m.xml").findall(f"{M}amdSec")[1]
    assert [each.get("ID") for each in section] == ["ARCHIVE", "DV", "slubRightsRecord", "LINKS"]
    assert section[2][0].get("OTHERMDTYPE") == "OURS"


def test_a_record_without_mdwrap_gets_its_wrapper_and_keeps_its_bytes(tmp_path, out):
    block = f'<mets:rightsMD ID="R"><mets:xmlData>{record()}</mets:xmlData></mets:rightsMD>'
    report = process(write(tmp_path / "m.xml", mets(amd=block)), out, policy={"mets_faults": "error"})
    assert (report.action, "wrapper-missing" in codes(report)) == ("repaired", True)
    assert record() in (out / "packages" / "m.xml").read_text()
    assert codes(process(out / "packages" / "m.xml")) == ["permission-missing"]


def test_repair_shows_before_and_after_and_keeps_comments(tmp_path, out):
    broken = record("Copyrighted ", "<!-- from the deed --><license>cc-by</license>")
    path = write(tmp_path / "m.xml", mets(rights=broken))
    assert "--repair" in process(path).findings[-1].advice
    assert process(path, rebuild=True).outcome == sip_rights.check(path, repair=True).outcome == "rejected"
    report = process(path, out, repair=True)
    assert (report.action, gist(report), report.changes[0].before) == ("repaired", "copyrighted CC BY free", broken)
    assert (out / "packages" / "m.xml").read_text() == mets(rights=report.changes[0].after)
    assert "from the deed" in report.changes[0].after


def test_schema_converts_a_record_both_ways(tmp_path, out):
    path = write(tmp_path / "m.xml", mets(rights=record(permissions='<license version="4.0">CC BY</license>')))
    there = process(path, out, schema="1.0")
    back = process(out / "packages" / "m.xml", schema="0.9")
    assert (there.action, there.rights.schema, back.action, back.rights.schema) == (
        "replaced",
        "1.0",
        "replaced",
        "0.9",
    )
    assert back.record == process(path).record


@pytest.mark.parametrize(
    ("href", "name"),
    [
        pytest.param("file://data/a b#1+2.tif", "data/a b#1+2.tif", id="unescaped special characters"),
        pytest.param("file://scans/1.tif", "data/scans/1.tif", id="relative to data"),
        pytest.param("file://1.tif", "content/1.tif", id="relative to content"),
        pytest.param("./data/1.tif", "data/1.tif", id="leading dot"),
        pytest.param("data/a%20b+c.tif", "data/a b+c.tif", id="percent-encoded"),
        pytest.param("data/a%20b.tif", "data/a%20b.tif", id="literal percent sign"),
        pytest.param("data/Größe.tif", unicodedata.normalize("NFD", "data/Größe.tif"), id="file name in NFD"),
    ],
)
def test_hrefs_as_producers_write_them(tmp_path, out, href, name):
    report = process(sip(tmp_path / "SIP", mets(use(PDM), files=[file_entry(href, b"scan")]), {name: b"scan"}), out)
    assert (report.fixity.files, set(codes(report)) - {"mets-invalid"}) == (1, set())
    assert (out / "packages" / "SIP" / name).read_bytes() == b"scan"


@pytest.mark.parametrize("kind", ["MD5", "SHA-1", "SHA-256", "SHA-384", "SHA-512"])
def test_every_checksum_is_verified(tmp_path, kind):
    xml = mets(files=[re.sub('(?<=CHECKSUM=")[^"]*', lambda it: it[0].upper(), file_entry("data/1", b"scan", kind))])
    assert process(sip(tmp_path / "good", xml, {"data/1": b"scan"})).fixity.algorithms == (kind,)
    assert process(sip(tmp_path / "bad", xml, {"data/1": b"scam"})).outcome == "rejected"


def test_all_causes_are_reported_and_nothing_is_left(tmp_path, out):
    package = sip(tmp_path / "SIP", mets(rights=record("frei")), {"data/0001.tif": b"altered"})
    before = tree(package)
    report = process(package, out)
    assert [(each.code, each.location) for each in report.findings] == [
        ("file-missing", "data/0002.tif"),
        ("record-invalid", "sip.xml:8"),
        ("fixity-mismatch", "data/0001.tif"),
    ]
    assert tree(package) == before
    assert not [*(out / "packages").iterdir(), *(out / ".sip-rights" / "staging").iterdir()]


def test_a_folder_keeps_its_times_modes_empty_folders_and_unlisted_files(tmp_path, out):
    package = sip(tmp_path / "SIP", payload={**PAYLOAD, "data/.DS_Store": b"x", "notes.txt": b"x"})
    (package / "empty").mkdir()
    (package / "notes.txt").chmod(0o440)
    for path in (*package.rglob("*"), package):
        os.utime(path, ns=(0, 86400 * 10**9 + 7))
    process(package, out)

    def state(root):
        return {
            path.relative_to(root): (path.stat().st_mtime_ns, path.stat().st_mode) for path in (root, *root.rglob("*"))
        }

    assert state(out / "packages" / "SIP") == state(package)


def test_nothing_in_a_package_makes_the_tool_use_the_network_or_read_outside(tmp_path):
    write(tmp_path / "outside.tif", b"scan")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        url = f"http://127.0.0.1:{listener.getsockname()[1]}/x"
        hint = f'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="{OLD} {url} urn:x {url}"'
        entries = [file_entry(href, b"scan") for href in (url, "../outside.tif", f"file://{tmp_path}/outside.tif")]
        xml = mets(rights=record("frei").replace("version=", f"{hint} version="), files=entries)
        report = process(sip(tmp_path / "SIP", xml.replace("<!--", f'<!DOCTYPE mets SYSTEM "{url}"><!--'), {}))
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()
    assert (codes(report).count("reference-escapes"), report.fixity.files) == (2, 0)


def test_rights_that_only_a_chapter_refers_to_do_not_free_the_book(tmp_path):
    block = wrapped("rightsMD", "DV", '<rights xmlns="http://dfg-viewer.de/"><license>pdm</license></rights>')
    xml = mets(amd=block, part=" ")
    assert gist(process(write(tmp_path / "a.xml", xml.replace('DMDID="PART"', 'ADMID="DV"')))) == "undefined ask"
    assert (
        gist(process(write(tmp_path / "b.xml", xml.replace('DMDID="DMD"', 'DMDID="DMD" ADMID="DV"'))))
        == "publicdomain free"
    )


def test_the_rights_holder_is_written_once_as_valid_mods(tmp_path, out):
    fields = (
        "017M $cCC BY 4.0$9123456789$8Elbe-Verlag [Tb1] ; ID: gnd/1234567-8",
        "047V $9987654321$4Urhr",
        "047V $aN. N.$4Pson",
    )
    options = {"catalogue": [write(tmp_path / "t.pp", pica(*fields))], "add_rights_holder": True}
    process(write(tmp_path / "m.xml", mets(identifier() + person())), out, **options)
    found = etree.parse(out / "packages" / "m.xml").find(".//{*}mods")
    _, holder = found.findall("{*}name")
    assert dict(holder.attrib) == {
        "type": "corporate",
        "authority": "gnd",
        "valueURI": "http://d-nb.info/gnd/1234567-8",
    }
    assert (holder.findtext("{*}namePart"), holder.findtext("{*}role/{*}roleTerm")) == ("Elbe-Verlag", "cph")
    again = process(out / "packages" / "m.xml", **options)
    assert (again.changes, "holder-form" in codes(again)) == ((), False)

    class Local(etree.Resolver):
        def resolve(self, url, _, context):
            return self.resolve_filename(str(corpus() / "schemas" / url.rpartition("/")[2]), context)

    (parser := etree.XMLParser()).resolvers.add(Local())
    etree.XMLSchema(etree.parse(corpus() / "schemas" / "mods-3-7.xsd", parser)).assertValid(found)


def test_the_library_files_get_their_expected_records(tmp_path, out):
    with (corpus() / "mets-expected.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    schema = etree.XMLSchema(file=str(corpus() / "schemas" / "slub-rr-v09.xsd"))
    assert len(rows) == 62
    for row in rows:
        if row["file"] == "sbb__PPN81844746X-periodical.xml":  # The label knows no rule for a serial that has ended.
            row |= {"status": "publicdomain", "release": "free"}
        source, result = corpus() / "mets" / row["file"], out / "packages" / row["file"]
        report = sip_rights.process(source, out, as_of=TODAY)
        assert report.outcome == "ready", row
        assert report.rights.status in row["status"].split("|"), row
        assert report.rights.release == (row["release"] or report.rights.release), row
        assert " ".join(each.family for each in report.record.licenses) == row["licenses"], row
        assert ("mets-invalid" in codes(report)) == (row["mets_xsd"] == "invalid"), row
        before = source.read_bytes()
        if report.changes[0].before == "/>":
            before = re.sub(rb"(<(\w*:?amdSec)[^>]*)/>", rb"\1></\2>", before, count=1)
        assert b"rightsRecord" in inserted(before, result.read_bytes()), row
        schema.assertValid(etree.parse(result).find(f".//{{{OLD}}}rightsRecord"))
        again = process(result)
        assert (again.action, again.outcome, again.changes) == ("kept", "ready", ()), row


def test_a_chapters_mods_does_not_stand_in_for_an_item_without_one(tmp_path):
    xml = mets(part=use(PDM)).replace(mods(), '<title xmlns="http://purl.org/dc/elements/1.1/">Buch</title>')
    assert gist(process(write(tmp_path / "m.xml", xml))) == "undefined ask"


def test_a_letter_beside_the_packages_folder_is_carried_along(tmp_path):
    files = {
        "README.txt": "Please find attached the files.",
        **{f"SIP/{name}": it for name, it in {"sip.xml": CLEAN, **PAYLOAD}.items()},
    }
    report = process(zipped(tmp_path / "p.zip", files))
    assert [(report.outcome, each.code, each.location) for each in report.findings] == [
        ("ready", "file-unlisted", "README.txt")
    ]

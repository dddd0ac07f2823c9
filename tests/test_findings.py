"""Every finding code, provoked from the outside, and every sentence in both languages."""

import ast
import json
import os
import resource
import shutil
import signal
import socket
import string
import struct
import zipfile

import jsonschema
import pytest

import sip_rights
from sip_rights import Settings
from sip_rights.catalogue import index
from sip_rights.findings import Finding
from sip_rights.language import Place, texts
from sip_rights.report.pages import package_page
from sip_rights.sources import Sources
from sip_rights.work.batch import run_batch
from sip_rights.work.job import Job
from sip_rights.work.worker import JobExecutor
from tests.builders import (
    CC_BY,
    OTHER_PPN,
    PAYLOAD,
    PDM,
    PPN,
    ROOT,
    bag,
    bag_files,
    cleared,
    codes,
    file_entry,
    folder,
    identifier,
    issued,
    judge,
    mets,
    mods,
    person,
    pica,
    process,
    record,
    sip,
    use,
    wrapped,
    write,
    zipped,
)

VALIDATOR = jsonschema.Draft202012Validator(json.loads((ROOT / "sip_rights" / "report.schema.json").read_text()))
SIP = {"sip.xml": mets(), **PAYLOAD}
MD5 = bag_files()["manifest-md5.txt"].decode()


def lone(xml, *records, **options):
    return lambda tmp: judge(tmp, xml, *records, **options)


def catalogued(*fields, **options):
    return lone(mets(identifier()), pica(*fields), **options)


def files(content, **options):
    return lambda tmp: process(folder(tmp / "package", content), tmp / "out", **options)


def in_bag(changed):
    return files({name: content for name, content in (bag_files() | changed).items() if content is not None})


def in_zip(content, change=lambda data: data, method=zipfile.ZIP_STORED):
    return lambda tmp: process(write(tmp / "p.zip", change(zipped(tmp / "p.zip", content, method).read_bytes())))


def patch_directory(offset, value):
    def change(data):
        at = data.rindex(b"PK\1\2") + offset
        return data[:at] + value + data[at + len(value) :]

    return change


def closed_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def with_progress(action):
    def provoke(tmp):
        with Sources(Settings()) as sources:
            return Job(sip(tmp / "p")).run(sources, lambda *_: action(tmp))

    return provoke


def link(tmp):
    (sip(tmp / "p") / "link").symlink_to("sip.xml")
    return process(tmp / "p")


def name_taken(tmp):
    process(sip(tmp / "a" / "p"), tmp / "out")
    return process(sip(tmp / "b" / "p", mets(use(PDM))), tmp / "out")


def unwritable(tmp):
    write(tmp / "out" / "packages", "a file in the way")
    return process(sip(tmp / "p"), tmp / "out")


def broken_entry(tmp):
    index.build([write(tmp / "t.pp", pica("torn"))], tmp / "i.sqlite", keep_going=True)
    return judge(tmp, mets(identifier() + use(PDM)), catalogue=[tmp / "i.sqlite"])


def worker_died(tmp):
    """A limit on the size of files kills the worker that copies the large one."""
    packages = [sip(tmp / "large", payload={**PAYLOAD, "large": bytes(2**21)}), sip(tmp / "small")]
    before, handler = resource.getrlimit(resource.RLIMIT_FSIZE), signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    resource.setrlimit(resource.RLIMIT_FSIZE, (2**20, before[1]))
    try:
        large, small = run_batch(packages, Settings(out=tmp / "out"))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
        signal.signal(signal.SIGXFSZ, handler)
    assert (small.outcome, os.listdir(tmp / "out" / "packages")) == ("ready", ["small"])
    return large


def worker_unready(tmp):
    with JobExecutor() as executor:
        values = Settings(table=tmp / "not-mounted.csv").to_values()
        return executor.run(values, "", Job(sip(tmp / "p")))


PROVOKED = {
    "package-unknown": lambda tmp: process(write(tmp / "p.7z", b"7z\xbc\xaf\x27\x1c")),
    "container-damaged": in_zip(SIP, lambda data: data[:-40]),
    "member-damaged": in_zip(SIP, lambda data: data.replace(b"first", b"frost")),
    "member-encrypted": in_zip(SIP, patch_directory(8, b"\1")),
    "member-not-a-file": link,
    "compression-unknown": in_zip(SIP, method=zipfile.ZIP_LZMA),
    "name-escapes": in_zip({**SIP, "C:\\x": ""}),
    "name-duplicate": in_zip({**SIP, "./sip.xml": ""}),
    "members-overlap": in_zip(SIP, patch_directory(42, struct.pack("<I", 0))),
    "zip-stray-bytes": in_zip(SIP, lambda data: b"stub" + data),
    "limit-members": files(SIP, limits={"members": 3}),
    "limit-size": files(SIP, limits={"unpacked_bytes": 100}),
    "limit-metadata": files(SIP, limits={"metadata_bytes": 100}),
    "limit-depth": files(SIP, limits={"xml_depth": 3}),
    "fixity-mismatch": files(SIP | {"data/0001.tif": b"x"}),
    "size-mismatch": files({"sip.xml": mets(files=[file_entry("x", b"x", extra='SIZE="2"')]), "x": b"x"}),
    "file-missing": files({"sip.xml": mets()}),
    "reference-escapes": in_bag({"manifest-md5.txt": MD5 + "00  data/../../x\n"}),
    "file-elsewhere": files({"sip.xml": mets(files=[file_entry("https://example.org/1.tif", b"")])}),
    "file-unlisted": files(SIP | {"data/extra": b"x"}),
    "checksum-missing": files(SIP | {"sip.xml": mets().replace('"MD5"', '"TIGER"')}),
    "system-file": files(SIP | {"data/Thumbs.db": b"x"}),
    "metadata-missing": files({"inner/sip.xml": mets()}),
    "xml-malformed": files(SIP | {"sip.xml": mets()[:-9]}),
    "xml-encoding": files(SIP | {"sip.xml": mets().encode("cp1252")}),
    "xml-declaration-wrong": files(SIP | {"sip.xml": mets().encode("utf-16")}),
    "xml-entity": lone('<!DOCTYPE a [<!ENTITY e SYSTEM "outside.txt">]><a>&e;</a>'),
    "mets-missing": lone(mods()),
    "mets-version-2": lone('<mets xmlns="http://www.loc.gov/METS/v2"/>'),
    "mets-invalid": lone(mets().replace('LOCTYPE="URL"', "")),
    "mets-reference-dangling": lone(mets().replace('DMDID="DMD"', 'DMDID="DMD GONE"')),
    "archive-keys-missing": lone(mets(external_id="")),
    "wrapper-missing": lone(mets(amd=f'<mets:rightsMD ID="R">{record()}</mets:rightsMD>')),
    "edit-failed": in_bag({"meta": "a file in the way"}),
    "holder-not-written": files(
        bag_files({"data/mods.xml": mods(identifier("990000044"), "Umgebindehäuser")}),
        catalogue=[ROOT / "fixtures" / "titles.pp"],
        add_rights_holder=True,
    ),
    "bag-part-missing": in_bag({"manifest-md5.txt": None, "manifest-sha512.txt": None}),
    "bag-declaration-invalid": in_bag({"bagit.txt": "BagIt-Version: 2.0\n"}),
    "bag-tag-encoding": in_bag({"bag-info.txt": "Title: Größe".encode("cp1252")}),
    "bag-line-invalid": in_bag({"manifest-md5.txt": MD5 + "no checksum\n"}),
    "bag-algorithm-unknown": in_bag({"manifest-tiger.txt": ""}),
    "bag-file-unlisted": in_bag({"data/.DS_Store": ""}),
    "bag-oxum": in_bag({"bag-info.txt": "Payload-Oxum: 1.1\n"}),
    "bag-duplicate-entry": in_bag({"manifest-md5.txt": MD5 * 2}),
    "bag-path-odd": files(bag_files(tags={"manifest-md5.txt": MD5.replace("  data", " *data")})),
    "bag-case-differs": in_bag({"manifest-md5.txt": MD5.replace(".tif", ".TIF")}),
    "bag-fetch": in_bag({"fetch.txt": ""}),
    "bag-rights-version": files(bag_files(tags={"meta/rights.xml": record()}, info="SLUBArchiv-rightsVersion: 1.0\n")),
    "source-unreadable": in_bag({"meta/mods.xml": mods()[:-3]}),
    "update-undefined": lambda tmp: process(bag(tmp / "p", {})),
    "record-missing": lambda tmp: sip_rights.check(sip(tmp / "p")),
    "record-outdated": lambda tmp: sip_rights.check(sip(tmp / "p", mets(use(PDM), rights=record())), rebuild=True),
    "record-is-no-package": lone(record()),
    "record-invalid": lone(mets(rights=record("frei"))),
    "record-repeated": lone(mets(rights=record(), amd=wrapped("rightsMD", "R2", record(schema="1.0")))),
    "contract-empty": lone(mets(rights=record(permissions='<contract date="2017-01-01"> </contract>'))),
    "license-annotation-missing": lone(mets(rights=record(permissions="<license>other</license>"))),
    "repair-would-help": lone(mets(rights=record("Undefined"))),
    "record-repaired": lone(mets(rights=record("Undefined")), repair=True),
    "permission-missing": lone(mets(rights=record())),
    "permission-needless": lone(mets(rights=record("publicdomain", "<license>CC0</license>"))),
    "license-url-differs": lone(mets(rights=record(permissions=f'<license url="{CC_BY}">CC0</license>'))),
    "license-as-other": lone(mets(use(text="CC BY 2.0")), schema="1.0"),
    "conversion-loss": lone(mets(rights=record(restrictions='<other lang="en"/>', schema="1.0")), schema="0.9"),
    "contradiction": lone(mets(use(PDM) + use(CC_BY))),
    "record-too-free": lone(mets(use(CC_BY), rights=record("publicdomain"))),
    "record-lacks-restriction": lone(mets(use(text="NoC-NC"), rights=record("publicdomain"))),
    "record-more-cautious": lone(mets(use(PDM), rights=record())),
    "decisions-differ": lone(mets(), table="package;status\n4711;gemeinfrei\nitem.xml;geschützt\n"),
    "staff-decision": lone(mets(), table="package;status\n4711;gemeinfrei\n"),
    "staff-overruled": lone(mets(use(CC_BY)), table="package;status\n4711;gemeinfrei\n"),
    "status-undefined": lone(mets(person() + issued(1990))),
    "protected-though-old": lone(mets(use(CC_BY) + issued(1700))),
    "licenses-differ": lone(mets(use(CC_BY) + use(text="CC0"))),
    "license-beside-doubt": lone(mets(use(CC_BY), part=use(text="InC"))),
    "access-restricted": lone(mets(use(PDM) + use(text="Nur im Lesesaal", kind="restriction on access"))),
    "statement-unreadable": lone(mets(use(text="auf Anfrage"))),
    "statement-partly-read": lone(mets(use(PDM, "Bitte Belegexemplar"))),
    "permission-not-in-force": catalogued(f"017M $u{CC_BY}$tXD-US"),
    "source-record-invalid": lone(mets(use(text=record("frei"), kind="slubRightsRecord"))),
    "clearance-faulty": catalogued(cleared("$sa")),
    "clearance-date-alone": catalogued("047T $D2012-11-06"),
    "licensing-status-unknown": catalogued("047X $cXY"),
    "licensing-date-missing": catalogued("047X $cLE", policy={"granted_codes": ["LE"]}),
    "out-of-print-license-ended": lone(mets(use(kind="out of print work"))),
    "holder-form": lone(mets(person(role="cph"))),
    "number-missing": lone(mets(), pica()),
    "number-invalid": lone(mets(identifier("123456780")), pica()),
    "number-not-found": lone(mets(identifier(OTHER_PPN)), pica()),
    "number-ambiguous": lone(mets(identifier(kind="ppn")), pica(), pica(f"003S $0{PPN}", number=OTHER_PPN)),
    "title-mismatch": lone(mets(identifier(), title="Postgeschichte"), pica()),
    "title-unchecked": lone(mets(identifier(kind="ppn"), title=""), pica()),
    "catalogue-duplicate": lone(mets(identifier()), pica(), pica()),
    "catalogue-record-broken": broken_entry,
    "catalogue-unavailable": lambda tmp: judge(
        tmp, mets(identifier()), sru=f"http://127.0.0.1:{closed_port()}/", sru_options={"retries": 0}
    ),
    "table-column-ignored": lone(mets(), table="package;status;Signatur\n4711;gemeinfrei;4.A.12\n"),
    "table-title-differs": lone(mets(), table="package;title;reason;status\nitem.xml;Postgeschichte;x;gemeinfrei\n"),
    "table-key-uncertain": lone(mets(external_id="004711"), table="package;status\n4711;gemeinfrei\n"),
    "package-changed": with_progress(lambda tmp: write(tmp / "p" / "data" / "0002.tif", "still arriving")),
    "name-taken": name_taken,
    "disk-full": lambda tmp: process(sip(tmp / "p"), tmp / "out", limits={"free_bytes": shutil.disk_usage(tmp).total}),
    "io-error": unwritable,
    "internal-error": with_progress(lambda tmp: 1 / 0),
    "worker-died": worker_died,
    "queue-unavailable": lambda tmp: process(
        sip(tmp / "p"), tmp / "out", queue=f"redis://:secret@127.0.0.1:{closed_port()}"
    ),
    "worker-unready": worker_unready,
    "hook-failed": files(SIP, hooks={"ready": ["false"]}),
}


def test_every_code_is_provoked():
    assert PROVOKED.keys() == texts("findings").keys()


@pytest.mark.parametrize("code", PROVOKED)
def test_a_finding_has_its_effect_its_place_and_both_languages(tmp_path, code):
    report = PROVOKED[code](tmp_path)
    assert code in codes(report)
    effect = texts("findings")[code]["effect"]
    assert report.outcome == {"warning": report.outcome, "info": report.outcome}.get(effect, effect)
    english, german = (report.in_language(lang).findings[codes(report).index(code)] for lang in ("en", "de"))
    assert english.location
    assert english.message != german.message
    assert english.advice != german.advice
    assert "secret" not in report.to_json()
    VALIDATOR.validate(json.loads(report.to_json()))
    for lang in ("en", "de"):
        assert code in package_page(report.in_language(lang))


def names_in(sentence):
    return {name for _, name, _, _ in string.Formatter().parse(sentence) if name}


def test_both_languages_name_the_same_values():
    for key, entry in (texts("findings") | texts("phrases")).items():
        for suffix in ("", "_advice", "_title") if "effect" in entry else ("",):
            assert names_in(entry[f"de{suffix}"]) == names_in(entry[f"en{suffix}"]), key


def test_every_sentence_in_the_code_exists_and_gets_its_values():
    for path in (ROOT / "sip_rights").rglob("*.py"):
        for call in (each for each in ast.walk(ast.parse(path.read_text())) if isinstance(each, ast.Call)):
            group = {"Finding": "findings", "Text": "phrases"}.get(getattr(call.func, "id", None))
            if group and isinstance(call.args[0], ast.Constant) and all(each.arg for each in call.keywords):
                entry = texts(group)[call.args[0].value]
                needed = names_in(entry["en"] + entry.get("en_advice", "")) - (
                    {"place"} if group == "findings" else set()
                )
                assert needed == {each.arg for each in call.keywords}, (path, call.lineno)


def test_a_mistyped_code_fails_at_once():
    with pytest.raises(KeyError):
        Finding("fixity-missmatch", Place("x"))

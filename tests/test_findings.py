"""Every finding code, provoked from the outside."""

import json
import os
import resource
import shutil
import signal
import socket
import struct
import zipfile

import jsonschema
import pytest

import sip_rights
from sip_rights import Settings
from sip_rights.catalogue import index
from sip_rights.language import texts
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


# For each code: an input that provokes it, then the outcome and every other code that this input must get.
PROVOKED = {
    "package-unknown": (lambda tmp: process(write(tmp / "p.7z", b"7z\xbc\xaf\x27\x1c")), "rejected"),
    "container-damaged": (in_zip(SIP, lambda data: data[:-40]), "rejected"),
    "member-damaged": (in_zip(SIP, lambda data: data.replace(b"first", b"frost")), "rejected status-undefined"),
    "member-encrypted": (in_zip(SIP, patch_directory(8, b"\1")), "rejected"),
    "member-not-a-file": (link, "rejected"),
    "compression-unknown": (in_zip(SIP, method=zipfile.ZIP_LZMA), "rejected"),
    "name-escapes": (in_zip({**SIP, "C:\\x": ""}), "rejected"),
    "name-duplicate": (in_zip({**SIP, "./sip.xml": ""}), "rejected"),
    "members-overlap": (in_zip(SIP, patch_directory(42, struct.pack("<I", 0))), "rejected zip-stray-bytes"),
    "zip-stray-bytes": (in_zip(SIP, lambda data: b"stub" + data), "ready status-undefined"),
    "limit-members": (files(SIP, limits={"members": 3}), "rejected"),
    "limit-size": (files(SIP, limits={"unpacked_bytes": 100}), "rejected"),
    "limit-metadata": (files(SIP, limits={"metadata_bytes": 100}), "rejected"),
    "limit-depth": (files(SIP, limits={"xml_depth": 3}), "rejected"),
    "fixity-mismatch": (files(SIP | {"data/0001.tif": b"x"}), "rejected status-undefined"),
    "size-mismatch": (
        files({"sip.xml": mets(files=[file_entry("x", b"x", extra='SIZE="2"')]), "x": b"x"}),
        "rejected status-undefined",
    ),
    "file-missing": (files({"sip.xml": mets()}), "rejected status-undefined"),
    "reference-escapes": (
        in_bag({"manifest-md5.txt": MD5 + "00  data/../../x\n"}),
        "rejected fixity-mismatch status-undefined",
    ),
    "file-elsewhere": (
        files({"sip.xml": mets(files=[file_entry("https://example.org/1.tif", b"")])}),
        "ready status-undefined",
    ),
    "file-unlisted": (files(SIP | {"data/extra": b"x"}), "ready status-undefined"),
    "checksum-missing": (files(SIP | {"sip.xml": mets().replace('"MD5"', '"TIGER"')}), "ready status-undefined"),
    "system-file": (files(SIP | {"data/Thumbs.db": b"x"}), "ready status-undefined"),
    "metadata-missing": (files({"inner/sip.xml": mets()}), "rejected"),
    "xml-malformed": (files(SIP | {"sip.xml": mets()[:-9]}), "rejected"),
    "xml-encoding": (files(SIP | {"sip.xml": mets().encode("cp1252")}), "rejected"),
    "xml-declaration-wrong": (files(SIP | {"sip.xml": mets().encode("utf-16")}), "ready status-undefined"),
    "xml-entity": (lone('<!DOCTYPE a [<!ENTITY e SYSTEM "outside.txt">]><a>&e;</a>'), "rejected"),
    "mets-missing": (lone(mods()), "rejected"),
    "mets-version-2": (lone('<mets xmlns="http://www.loc.gov/METS/v2"/>'), "rejected"),
    "mets-invalid": (lone(mets().replace('LOCTYPE="URL"', "")), "ready status-undefined"),
    "mets-reference-dangling": (lone(mets().replace('DMDID="DMD"', 'DMDID="DMD GONE"')), "ready status-undefined"),
    "archive-keys-missing": (lone(mets(external_id="")), "ready status-undefined"),
    "wrapper-missing": (
        lone(mets(amd=f'<mets:rightsMD ID="R">{record()}</mets:rightsMD>')),
        "ready permission-missing",
    ),
    "edit-failed": (in_bag({"meta": "a file in the way"}), "rejected status-undefined"),
    "holder-not-written": (
        files(
            bag_files({"data/mods.xml": mods(identifier("990000044"), "Umgebindehäuser")}),
            catalogue=[ROOT / "fixtures" / "titles.pp"],
            add_rights_holder=True,
        ),
        "ready holder-form",
    ),
    "bag-part-missing": (
        in_bag({"manifest-md5.txt": None, "manifest-sha512.txt": None}),
        "rejected file-missing status-undefined",
    ),
    "bag-declaration-invalid": (
        in_bag({"bagit.txt": "BagIt-Version: 2.0\n"}),
        "rejected fixity-mismatch status-undefined",
    ),
    "bag-tag-encoding": (
        in_bag({"bag-info.txt": "Title: Größe".encode("cp1252")}),
        "rejected archive-keys-missing fixity-mismatch status-undefined",
    ),
    "bag-line-invalid": (
        in_bag({"manifest-md5.txt": MD5 + "no checksum\n"}),
        "rejected fixity-mismatch status-undefined",
    ),
    "bag-algorithm-unknown": (in_bag({"manifest-tiger.txt": ""}), "rejected status-undefined"),
    "bag-file-unlisted": (in_bag({"data/.DS_Store": ""}), "rejected bag-oxum status-undefined system-file"),
    "bag-oxum": (
        in_bag({"bag-info.txt": "Payload-Oxum: 1.1\n"}),
        "rejected archive-keys-missing fixity-mismatch status-undefined",
    ),
    "bag-duplicate-entry": (in_bag({"manifest-md5.txt": MD5 * 2}), "rejected fixity-mismatch status-undefined"),
    "bag-path-odd": (
        files(bag_files(tags={"manifest-md5.txt": MD5.replace("  data", " *data")})),
        "ready status-undefined",
    ),
    "bag-case-differs": (
        in_bag({"manifest-md5.txt": MD5.replace(".tif", ".TIF")}),
        "rejected bag-file-unlisted file-missing fixity-mismatch status-undefined",
    ),
    "bag-fetch": (in_bag({"fetch.txt": ""}), "ready status-undefined"),
    "bag-rights-version": (
        files(bag_files(tags={"meta/rights.xml": record()}, info="SLUBArchiv-rightsVersion: 1.0\n")),
        "ready permission-missing",
    ),
    "source-unreadable": (in_bag({"meta/mods.xml": mods()[:-3]}), "ready statement-unreadable status-undefined"),
    "update-undefined": (lambda tmp: process(bag(tmp / "p", {})), "review status-undefined"),
    "record-missing": (lambda tmp: sip_rights.check(sip(tmp / "p")), "rejected status-undefined"),
    "record-outdated": (
        lambda tmp: sip_rights.check(sip(tmp / "p", mets(use(PDM), rights=record())), rebuild=True),
        "rejected",
    ),
    "record-is-no-package": (lone(record()), "rejected permission-missing"),
    "record-invalid": (lone(mets(rights=record("frei"))), "rejected"),
    "record-repeated": (lone(mets(rights=record(), amd=wrapped("rightsMD", "R2", record(schema="1.0")))), "rejected"),
    "contract-empty": (lone(mets(rights=record(permissions='<contract date="2017-01-01"> </contract>'))), "rejected"),
    "license-annotation-missing": (lone(mets(rights=record(permissions="<license>other</license>"))), "rejected"),
    "repair-would-help": (lone(mets(rights=record("Undefined"))), "rejected record-invalid"),
    "record-repaired": (lone(mets(rights=record("Undefined")), repair=True), "ready status-undefined"),
    "permission-missing": (lone(mets(rights=record())), "ready"),
    "permission-needless": (lone(mets(rights=record("publicdomain", "<license>CC0</license>"))), "ready"),
    "license-url-differs": (lone(mets(rights=record(permissions=f'<license url="{CC_BY}">CC0</license>'))), "ready"),
    "license-as-other": (lone(mets(use(text="CC BY 2.0")), schema="1.0"), "ready"),
    "conversion-loss": (
        lone(mets(rights=record(restrictions='<other lang="en"/>', schema="1.0")), schema="0.9"),
        "ready permission-missing",
    ),
    "contradiction": (lone(mets(use(PDM) + use(CC_BY))), "review"),
    "record-too-free": (lone(mets(use(CC_BY), rights=record("publicdomain"))), "review"),
    "record-lacks-restriction": (lone(mets(use(text="NoC-NC"), rights=record("publicdomain"))), "review"),
    "record-more-cautious": (lone(mets(use(PDM), rights=record())), "ready permission-missing"),
    "decisions-differ": (lone(mets(), table="package;status\n4711;gemeinfrei\nitem.xml;geschützt\n"), "review"),
    "staff-decision": (lone(mets(), table="package;status\n4711;gemeinfrei\n"), "ready"),
    "staff-overruled": (lone(mets(use(CC_BY)), table="package;status\n4711;gemeinfrei\n"), "ready staff-decision"),
    "status-undefined": (lone(mets(person() + issued(1990))), "ready"),
    "protected-though-old": (lone(mets(use(CC_BY) + issued(1700))), "ready"),
    "licenses-differ": (lone(mets(use(CC_BY) + use(text="CC0"))), "ready"),
    "license-beside-doubt": (lone(mets(use(CC_BY), part=use(text="InC"))), "ready"),
    "access-restricted": (lone(mets(use(PDM) + use(text="Nur im Lesesaal", kind="restriction on access"))), "ready"),
    "statement-unreadable": (lone(mets(use(text="auf Anfrage"))), "ready status-undefined"),
    "statement-partly-read": (lone(mets(use(PDM, "Bitte Belegexemplar"))), "ready"),
    "permission-not-in-force": (catalogued(f"017M $u{CC_BY}$tXD-US"), "ready permission-missing"),
    "source-record-invalid": (lone(mets(use(text=record("frei"), kind="slubRightsRecord"))), "ready status-undefined"),
    "clearance-faulty": (catalogued(cleared("$sa")), "ready status-undefined"),
    "clearance-date-alone": (catalogued("047T $D2012-11-06"), "ready status-undefined"),
    "licensing-status-unknown": (catalogued("047X $cXY"), "ready status-undefined"),
    "licensing-date-missing": (catalogued("047X $cLE", policy={"granted_codes": ["LE"]}), "ready"),
    "out-of-print-license-ended": (lone(mets(use(kind="out of print work"))), "ready"),
    "holder-form": (lone(mets(person(role="cph"))), "ready status-undefined"),
    "number-missing": (lone(mets(), pica()), "ready status-undefined"),
    "number-invalid": (lone(mets(identifier("123456780")), pica()), "ready status-undefined"),
    "number-not-found": (lone(mets(identifier(OTHER_PPN)), pica()), "ready status-undefined"),
    "number-ambiguous": (
        lone(mets(identifier(kind="ppn")), pica(), pica(f"003S $0{PPN}", number=OTHER_PPN)),
        "review status-undefined",
    ),
    "title-mismatch": (lone(mets(identifier(), title="Postgeschichte"), pica()), "review status-undefined"),
    "title-unchecked": (lone(mets(identifier(kind="ppn"), title=""), pica()), "ready status-undefined"),
    "catalogue-duplicate": (lone(mets(identifier()), pica(), pica()), "ready status-undefined"),
    "catalogue-record-broken": (broken_entry, "review"),
    "catalogue-unavailable": (
        lambda tmp: judge(
            tmp, mets(identifier()), sru=f"http://127.0.0.1:{closed_port()}/", sru_options={"retries": 0}
        ),
        "deferred",
    ),
    "table-column-ignored": (
        lone(mets(), table="package;status;Signatur\n4711;gemeinfrei;4.A.12\n"),
        "ready staff-decision",
    ),
    "table-title-differs": (
        lone(mets(), table="package;title;reason;status\nitem.xml;Postgeschichte;x;gemeinfrei\n"),
        "review status-undefined",
    ),
    "table-key-uncertain": (
        lone(mets(external_id="004711"), table="package;status\n4711;gemeinfrei\n"),
        "review status-undefined",
    ),
    "package-changed": (
        with_progress(lambda tmp: write(tmp / "p" / "data" / "0002.tif", "still arriving")),
        "deferred",
    ),
    "name-taken": (name_taken, "deferred"),
    "disk-full": (
        lambda tmp: process(sip(tmp / "p"), tmp / "out", limits={"free_bytes": shutil.disk_usage(tmp).total}),
        "deferred status-undefined",
    ),
    "io-error": (unwritable, "deferred"),
    "internal-error": (with_progress(lambda tmp: 1 / 0), "deferred status-undefined"),
    "worker-died": (worker_died, "review"),
    "queue-unavailable": (
        lambda tmp: process(sip(tmp / "p"), tmp / "out", queue=f"redis://:secret@127.0.0.1:{closed_port()}"),
        "deferred",
    ),
    "worker-unready": (worker_unready, "deferred"),
    "hook-failed": (files(SIP, hooks={"ready": ["false"]}), "ready status-undefined"),
}


def test_every_code_is_provoked():
    assert PROVOKED.keys() == texts("findings").keys()


@pytest.mark.parametrize("code", PROVOKED)
def test_a_finding_comes_with_its_outcome_its_place_and_both_languages(tmp_path, code):
    provoke, expected = PROVOKED[code]
    outcome, *others = expected.split()
    report = provoke(tmp_path)
    assert (report.outcome, set(codes(report))) == (outcome, {code, *others})
    english, german = (report.in_language(lang).findings[codes(report).index(code)] for lang in ("en", "de"))
    assert english.location
    assert english.message != german.message
    assert english.advice != german.advice
    assert "secret" not in report.to_json()
    VALIDATOR.validate(json.loads(report.to_json()))
    for lang in ("en", "de"):
        assert code in package_page(report.in_language(lang))

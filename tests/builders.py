"""Packages and catalogue records for tests. All titles and numbers are invented."""

import hashlib
import json
import os
import subprocess
import sys
import time
import zipfile
from datetime import date
from pathlib import Path

import pytest

import sip_rights
from sip_rights.base.settings import Policy
from sip_rights.rules.determination import determine
from sip_rights.rules.evidence import Context
from sip_rights.understanding.step import understand
from sip_rights.wording.rights.vocabulary import vocabulary_with

ROOT = Path(__file__).parents[1]
FIXTURES = ROOT / "fixtures"
COMMAND = str(Path(sys.executable).with_name("sip-rights"))
TODAY = date(2026, 12, 21)
TITLE = "Die Mühlen im Tal der Wesenitz"
PDM = "https://creativecommons.org/publicdomain/mark/1.0/"
CC_BY = "https://creativecommons.org/licenses/by/4.0/"
OLD, NEW = "http://slub-dresden.de/slubarchivrights", "http://slubarchiv.slub-dresden.de/rights1"
PAYLOAD = {"data/0001.tif": b"first scan" * 50, "data/0002.tif": b"second scan" * 50}


def ppn(serial):
    digits = f"{serial:08}"
    total = sum(int(digit) * weight for weight, digit in enumerate(reversed(digits), 2))
    return digits + "0123456789X"[(11 - total % 11) % 11]


PPN, OTHER_PPN, THIRD_PPN = ppn(1234567), ppn(90000002), ppn(90000003)


def needs(condition, what):
    """Skip the test if something that it needs is missing. In CI, which must have everything, fail instead."""
    if not condition:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")


def corpus():
    """Return the corpus's folder, or skip the test if there is none.

    The corpus is no part of the project, so even CI may lack it. If SIP_RIGHTS_CORPUS names a folder that is not there,
    the test fails.
    """
    named = os.environ.get("SIP_RIGHTS_CORPUS")
    path = Path(named or ROOT.parent / "shared" / "corpus")
    if not path.is_dir():
        (pytest.fail if named else pytest.skip)(f"needs the corpus, which is not at {path}; set SIP_RIGHTS_CORPUS")
    return path


def use(uri="", text="", kind="use and reproduction"):
    href = f' xlink:href="{uri}"' if uri else ""
    return f'<mods:accessCondition type="{kind}"{href}>{text}</mods:accessCondition>'


def person(dates="", role="aut", name="Haubold, Erdmuthe"):
    life = f'<mods:namePart type="date">{dates}</mods:namePart>' if dates else ""
    term = f'<mods:role><mods:roleTerm type="code">{role}</mods:roleTerm></mods:role>' if role else ""
    return f'<mods:name type="personal"><mods:namePart>{name}</mods:namePart>{life}{term}</mods:name>'


def issued(year, attributes=""):
    return f"<mods:originInfo><mods:dateIssued {attributes}>{year}</mods:dateIssued></mods:originInfo>"


def identifier(value=PPN, kind="kxp-ppn"):
    return f'<mods:identifier type="{kind}">{value}</mods:identifier>'


def mods(content="", title=TITLE):
    heading = f"<mods:titleInfo><mods:title>{title}</mods:title></mods:titleInfo>" if title else ""
    namespaces = 'xmlns:mods="http://www.loc.gov/mods/v3" xmlns:xlink="http://www.w3.org/1999/xlink"'
    return f"<mods:mods {namespaces}>{heading}{content}</mods:mods>"


def wrapped(section, name, content, kind='MDTYPE="OTHER"'):
    inner = f"<mets:mdWrap {kind}><mets:xmlData>{content}</mets:xmlData></mets:mdWrap>"
    return f'<mets:{section} ID="{name}">{inner}</mets:{section}>'


def record(status="copyrighted", permissions="", restrictions="", schema="0.9"):
    start = f'xmlns="{OLD}" version="0.9"' if schema == "0.9" else f'xmlns="{NEW}"'
    permissions = permissions and f"<permissions>{permissions}</permissions>"
    restrictions = restrictions and f"<legalRestrictions>{restrictions}</legalRestrictions>"
    body = f"<copyrightStatus>{status}</copyrightStatus>{permissions}{restrictions}"
    return f"<rightsRecord {start}>{body}</rightsRecord>"


def file_entry(href, data, kind="MD5", extra=""):
    checksum = hashlib.new(kind.replace("-", ""), data).hexdigest()
    name = hashlib.md5(href.encode()).hexdigest()
    location = f'<mets:FLocat LOCTYPE="URL" xlink:href="{href}"/>'
    return f'<mets:file ID="F{name}" CHECKSUMTYPE="{kind}" CHECKSUM="{checksum}" {extra}>{location}</mets:file>'


def mets(content="", *, rights="", amd="", files=None, title=TITLE, kind="monograph", part="", external_id="4711"):
    """Return a METS with this MODS `content`. `files` are entries of the fileSec, and `part` is a chapter's MODS."""
    files = [file_entry(f"file://{name}", data) for name, data in PAYLOAD.items()] if files is None else files
    values = {
        "exportToArchiveDate": "2026-01-05T10:00:00",
        "externalId": external_id,
        "externalWorkflow": "kitodo",
        "hasConservationReason": "false",
        "archivalValueDescription": "Test",
    }
    archive = "".join(f"<{key}>{value}</{key}>" for key, value in values.items())
    entries = "\n      ".join(files)
    chapter = '<mets:div TYPE="chapter" DMDID="PART"/>' if part else ""
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<!-- Größe: the producer's own comment -->
<mets:mets xmlns:mets="http://www.loc.gov/METS/"   xmlns:xlink='http://www.w3.org/1999/xlink'>
  {wrapped("dmdSec", "PART", mods(part, "Ein Kapitel"), 'MDTYPE="MODS"') if part else ""}
  {wrapped("dmdSec", "DMD", mods(content, title), 'MDTYPE="MODS"')}
  <mets:amdSec>
    {wrapped("techMD", "ARCHIVE", f'<record xmlns="http://slub-dresden.de/slubarchiv">{archive}</record>')}
    {wrapped("rightsMD", "RIGHTS", rights) if rights else ""}{amd}
  </mets:amdSec>
  <mets:fileSec>
    <mets:fileGrp USE="LZA">
      {entries}
    </mets:fileGrp>
  </mets:fileSec>
  <mets:structMap TYPE="LOGICAL"><mets:div TYPE="{kind}" DMDID="DMD">{chapter}</mets:div></mets:structMap>
</mets:mets>
"""


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def folder(path, files):
    for name, content in files.items():
        write(path / name, content)
    return path


def sip(path, xml=None, payload=PAYLOAD):
    return folder(path, {"sip.xml": xml or mets(), **payload})


def zipped(path, files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name, (2017, 12, 8, 10, 0, 0)), content, method)
    return path


def bag_files(payload=PAYLOAD, tags=None, info="", version="1.0"):
    def manifests(prefix, listed):
        return {
            f"{prefix}manifest-{algorithm}.txt": "".join(
                f"{hashlib.new(algorithm, data).hexdigest()}  {name}\n" for name, data in listed.items()
            ).encode()
            for algorithm in ("md5", "sha512")
        }

    def encoded(files):
        return {name: each.encode() if isinstance(each, str) else each for name, each in files.items()}

    payload = encoded(payload)
    keys = ("sipVersion", "exportToArchiveDate", "externalId", "hasConservationReason", "archivalValueDescription")
    lines = "".join(f"SLUBArchiv-{key}: x\n" for key in keys) + "SLUBArchiv-externalWorkflow: kitodo\n"
    oxum = f"Payload-Oxum: {sum(map(len, payload.values()))}.{len(payload)}\n"
    declaration = f"BagIt-Version: {version}\nTag-File-Character-Encoding: UTF-8\n"
    tags = encoded(
        {"bagit.txt": declaration, "bag-info.txt": lines + oxum + info, **manifests("", payload), **(tags or {})}
    )
    return {**tags, **manifests("tag", tags), **payload}


def bag(path, *arguments, **options):
    (path / "data").mkdir(parents=True)
    return folder(path, bag_files(*arguments, **options))


def pica(*fields, number=PPN, title=TITLE, kind="Aau"):
    return "\n".join((f"002@ $0{kind}", f"003@ $0{number}", f"021A $a{title}", *fields)) + "\n\n"


def cleared(content):
    return f"047R {content}\n047T $D2012-11-06"


def tree(path):
    """Return the content of every file below a path, by its relative path."""
    if path.is_file():
        return {"": path.read_bytes()}
    return {str(each.relative_to(path)): each.read_bytes() for each in sorted(path.rglob("*")) if each.is_file()}


def process(path, out=None, **options):
    return sip_rights.process(path, out, **{"as_of": TODAY, "lang": "en", "dry_run": not out, **options})


def judge(tmp_path, xml, *records, table=None, **options):
    """Return the report for a lone METS, with these PICA records and this table."""
    if records:
        options["catalogue"] = [write(tmp_path / "titles.pp", "".join(records))]
    if table:
        options["table"] = write(tmp_path / "rights.csv", table)
    return process(write(tmp_path / "item.xml", xml), **options)


def codes(report):
    return [finding.code for finding in report.findings]


def gist(report):
    """Return a ready package's status, licences and release, or any other package's outcome."""
    rights = report.rights
    return " ".join((rights.status, *rights.licenses, rights.release)) if report.outcome == "ready" else report.outcome


def cli(*arguments, **options):
    return subprocess.run([COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=300, **options)


def json_lines(text):
    return [json.loads(line) for line in text.splitlines()]


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)


def determination_of(facts, **policy):
    """Understand the facts that readers have given, and return what the rules conclude from them today."""
    policy = Policy(**policy)
    return determine(understand(facts, vocabulary_with(()), policy), Context(TODAY, policy))

"""Pairs of commands that do the same work, ours and another's. Both verify every checksum and sync their output."""

import json
import os
import shutil
import subprocess
import zipfile
from pathlib import Path

import bagit
import metsrw
from lxml import etree

from benchmarks import data
from benchmarks.measure import Contest
from tests import builders as b

CORES = os.cpu_count()
PROCESS = "sip-rights process --out out"

# What a careful operator would write: unpack, verify on all cores, insert a ready-made block, update only sip.xml.
SCRIPT = r"""
repack() {
    rm -rf out/work; unzip -q "$1" -d out/work; cp "$1" "out/$2"
    (
        cd out/work/SIP
        sed -n 's/.*CHECKSUM="\([0-9a-f]*\)".*href="\(file:\/\/\)\?\([^"]*\)".*/\1  \3/p' sip.xml > ../sums
        VERIFY
        sed -i "s|</mets:techMD>|&$block|" sip.xml
        VALIDATE
        cd ..; zip -q "../$2" SIP/sip.xml
    )
    sync "out/$2"
}
"""
BLOCK = f"block='{b.wrapped('rightsMD', 'R', b.record())}'"


def built(count: int, files: int, *, unpacked: bool = True):
    """Return a check that `count` packages of so many `files` have each been given a record and a report.

    With `unpacked`, other tools must also be able to read the packages.
    """

    def verify(out: Path) -> None:
        reports = [json.loads(path.read_text()) for path in (out / "reports").glob("*.json")]
        assert len(reports) == len(list((out / "reports").glob("*.html"))) == len(os.listdir(out / "packages")) == count
        assert {(each["action"], each["fixity"]["files"]) for each in reports} == {("built", files)}
        for package in (out / "packages").iterdir() if unpacked else ():
            if (package / "bagit.txt").exists():
                bagit.Bag(str(package)).validate(processes=CORES)
            elif package.is_file():
                with zipfile.ZipFile(package) as archive:
                    assert archive.testzip() is None
                    assert b"rightsRecord" in archive.read("SIP/sip.xml")

    return verify


def stored_zip(folder: Path) -> Contest:
    data.zipped(data.sip(folder / "SIP", data.scans(64)), 0)
    floor = f"(cp SIP.zip out/ && sync out/SIP.zip) & find SIP/data -type f | xargs -P{CORES} -n8 md5sum; wait $!"
    return Contest(f"{PROCESS} SIP.zip", floor, built(1, 64))


def deflated_zip(folder: Path) -> Contest:
    data.deflated_scans(folder / "SIP.zip", 64)
    verify = f"split -n r/{CORES} ../sums ../sums.; ls ../sums.* | xargs -P{CORES} -n1 md5sum --quiet -c"
    script = SCRIPT.replace("VERIFY", verify).replace("VALIDATE", "")
    return Contest(f"{PROCESS} SIP.zip", f"{BLOCK}; {script} repack SIP.zip new.zip", built(1, 64))


def bag_folder(folder: Path) -> Contest:
    data.bag(folder / "bag", files=128, scans_a_file=1)
    theirs = f"bagit.py --quiet --validate --processes {CORES} bag; cp -r bag out/; sync -f out"
    return Contest(f"{PROCESS} bag", theirs, built(1, 128))


def one_file_bag(folder: Path) -> Contest:
    data.bag(folder / "bag", files=1, scans_a_file=128)

    def verify(out: Path) -> None:
        fixity = json.loads((out / "report").read_text())["fixity"]
        assert (fixity["bytes"], fixity["algorithms"]) == (2**31, ["MD5", "SHA-512"])

    return Contest("sip-rights check bag --json > out/report", "bagit.py --quiet --validate bag", verify)


def small_sip(folder: Path) -> Contest:
    data.small_zip(folder / "SIP.zip", 0)
    return Contest(f"{PROCESS} SIP.zip", "python -c 'import lxml.etree, metsrw, structlog, xmlschema'", built(1, 3))


def many_sips(folder: Path) -> Contest:
    for serial in range(1000):
        data.small_zip(folder / "in" / f"{serial}.zip", serial)
    schema = etree.parse(Path(metsrw.__file__).with_name("resources") / "mets.xsd")
    schema.find("{*}import").set("schemaLocation", shutil.copy(b.ROOT / "xsd" / "xlink.xsd", folder))
    schema.write(folder / "mets.xsd")
    script = SCRIPT.replace("VERIFY", "md5sum --quiet -c ../sums")
    script = script.replace("VALIDATE", f"xmllint --nonet --noout --schema {folder}/mets.xsd sip.xml")
    loop = 'for each in in/*; do repack "$each" "${each#in/}"; done'
    return Contest(f"{PROCESS} in/*", f"{BLOCK}; {script} {loop}", built(1000, 3))


def marc_index(folder: Path) -> Contest:
    data.marcxml(folder / "dump.xml", 100_000)

    def verify(out: Path) -> None:
        assert b.json_lines(b.cli("explain", b.ppn(99_999), "--catalogue", out / "i", "--json").stdout)[0]["title"]

    theirs = "python -c 'import pymarc; pymarc.map_xml(lambda record: None, \"dump.xml\")'"
    return Contest("sip-rights index dump.xml --out out/i", theirs, verify)


def large_index(folder: Path) -> Contest:
    data.sip(folder / "SIP", data.small_files(3))
    for count in (100, 1_000_000):
        command = [b.COMMAND, "index", data.pica(folder / "dump", count), "--out", folder / f"{count}.sqlite"]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)

    def verify(out: Path) -> None:
        assert "017M" in (out / "reports" / "SIP.json").read_text()

    return Contest(f"{PROCESS} SIP --catalogue 1000000.sqlite", f"{PROCESS} SIP --catalogue 100.sqlite", verify)


def ten_times_the_files(folder: Path) -> Contest:
    for count in (10_000, 100_000):
        data.zipped(data.sip(folder / str(count) / "SIP", data.small_files(count)), 0)
    return Contest(f"{PROCESS} 100000/SIP.zip", f"{PROCESS} 10000/SIP.zip", built(1, 100_000))


def ten_times_the_loose_files(folder: Path) -> Contest:
    for count in (10_000, 100_000):
        data.sip(folder / str(count), data.small_files(count))
    return Contest(f"{PROCESS} 100000", f"{PROCESS} 10000", built(1, 100_000))


def ten_times_the_mets(folder: Path) -> Contest:
    for count in (10_000, 100_000):
        b.write(folder / f"{count}.xml", b.mets(files=[b.file_entry(*each) for each in data.small_files(count)]))

    def verify(out: Path) -> None:
        assert b"rightsRecord" in (out / "packages" / "100000.xml").read_bytes()

    return Contest(f"{PROCESS} 100000.xml", f"{PROCESS} 10000.xml", verify)


def ten_times_the_packages(folder: Path) -> Contest:
    for serial in range(5000):
        data.small_zip(folder / "in" / f"{serial}.zip", serial)
    return Contest(f"{PROCESS} in/*", f"{PROCESS} in/*0.zip", built(5000, 3))


# Each with the ratio to stay under, and its number of rounds.
CONTESTS = {
    stored_zip: (1.3, 3),
    deflated_zip: (0.22, 3),
    bag_folder: (0.70, 3),
    one_file_bag: (0.75, 3),
    small_sip: (1.2, 15),
    many_sips: (0.5, 3),
    marc_index: (0.5, 3),
    large_index: (1.1, 21),
    ten_times_the_files: (12, 3),
    ten_times_the_loose_files: (12, 3),
    ten_times_the_mets: (12, 3),
    ten_times_the_packages: (12, 3),
}
LONG = (
    one_file_bag,
    marc_index,
    large_index,
    ten_times_the_files,
    ten_times_the_loose_files,
    ten_times_the_mets,
    ten_times_the_packages,
)

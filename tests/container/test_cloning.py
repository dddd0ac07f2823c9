"""Where the file system can clone, a package takes no second copy, and is the same as if it had been copied."""

import errno
import fcntl
import os
import random
import shutil

import pytest

from tests.builders import PAYLOAD, bag_files, file_entry, folder, mets, process, record, tree
from tests.packing import CannotMount, mounted_xfs, outcome_and_codes, shell

SCANS = {f"data/{page}.tif": random.Random(page).randbytes(2**21 + page) for page in range(3)}
ENTRIES = [file_entry(name, data) for name, data in SCANS.items()]
UNLISTED = {"data/unlisted": random.Random(9).randbytes(300_000)}
SIP = {"sip.xml": mets(files=ENTRIES), **SCANS, **UNLISTED}
WITH_RECORD = SIP | {"sip.xml": mets(files=ENTRIES, rights=record("publicdomain"))}

# For each package: its files, the command that packs them, and whether the scans keep their offsets in the copy.
PACKAGES = {
    "folder": (SIP, "mv SIP p", True),
    "bag": (bag_files(SCANS), "mv SIP p", True),
    "zip, METS last": (SIP, "zip -qr p.zip SIP/data SIP/sip.xml && mv p.zip p", True),
    "zip, METS first": (SIP, "zip -qr p.zip SIP/sip.xml SIP/data && mv p.zip p", False),
    "zip, unchanged": (WITH_RECORD, "zip -qr - SIP/sip.xml SIP/data | cat > p", True),
    "zip, streamed": (SIP, "zip -qr - SIP/data SIP/sip.xml | cat > p", False),
    "tar, METS last": (SIP, "tar -cf p SIP/data SIP/sip.xml && yes | head -c 30000 >> p", True),
    "tar, METS first": (SIP, "tar -cf p SIP/sip.xml SIP/data", False),
}


def packed(place, kind):
    files, command, _ = PACKAGES[kind]
    folder(place / "SIP", files)
    shell(command, place)
    return place / "p"


@pytest.fixture(scope="module")
def mount_point(tmp_path_factory):
    try:
        with mounted_xfs(tmp_path_factory.mktemp("xfs") / "mounted", 2**29) as path:
            yield path
    except CannotMount as reason:
        pytest.skip(f"needs to mount an XFS: {reason}")


@pytest.fixture
def xfs(mount_point, tmp_path):
    (path := mount_point / tmp_path.name).mkdir()
    return path


def used_bytes(path):
    shell("sync -f .", path)
    return shutil.disk_usage(path).used


@pytest.mark.parametrize("kind", PACKAGES)
def test_what_does_not_move_takes_no_room_and_the_result_is_that_of_a_copy(xfs, out, kind):
    package = packed(xfs, kind)
    delivered, before = tree(package), used_bytes(xfs)
    assert process(package, xfs / "out").fixity.files == 3
    assert (used_bytes(xfs) - before < 2**21) == PACKAGES[kind][2]
    process(package, out)  # on another file system
    assert tree(xfs / "out" / "packages") == tree(out / "packages")
    assert tree(package) == delivered


def test_a_clone_is_a_file_of_its_own(xfs):
    process(package := packed(xfs, "folder"), xfs / "out")
    with (package / "data" / "0.tif").open("r+b") as file:
        file.write(b"written later")
    result = xfs / "out" / "packages" / "p" / "data" / "0.tif"
    assert (result.read_bytes(), result.stat().st_nlink) == (SCANS["data/0.tif"], 1)


def test_a_wrong_checksum_is_found_in_a_clone_and_reported_once(xfs):
    package = folder(xfs / "p", {"sip.xml": mets(), **PAYLOAD, "data/0001.tif": b"altered"})
    report = process(package, xfs / "out")
    assert [each.location for each in report.findings if each.code == "fixity-mismatch"] == ["data/0001.tif"]
    assert not any((xfs / "out" / "packages").iterdir())


def with_flipped_bits(data):
    flipped = bytearray(data)
    flipped[::100_000] = bytes(each ^ 1 for each in flipped[::100_000])
    return flipped


@pytest.mark.parametrize("kind", ["folder", "zip, METS last", "zip, unchanged", "tar, METS last"])
@pytest.mark.parametrize(
    ("clones_as", "error"),
    [
        pytest.param(with_flipped_bits, None, id="wrong bytes"),
        pytest.param(lambda data: data[:-1], None, id="too short"),
        pytest.param(lambda data: data + b"half done", errno.ENOSPC, id="fails midway"),
    ],
)
def test_a_faulty_clone_is_replaced_by_a_copy_in_silence(tmp_path, out, monkeypatch, kind, clones_as, error):
    def ioctl(output, _, source):
        os.pwrite(output, clones_as(os.pread(source, 2**24, 0)), 0)
        if error:
            raise OSError(error, os.strerror(error))

    package = packed(tmp_path, kind)
    expected = process(package, tmp_path / "copied")
    monkeypatch.setattr(fcntl, "ioctl", ioctl)
    assert outcome_and_codes(process(package, out)) == outcome_and_codes(expected)
    assert tree(out / "packages") == tree(tmp_path / "copied" / "packages")

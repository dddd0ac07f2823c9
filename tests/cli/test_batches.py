"""Tests which packages a folder on the command line stands for, and what a batch prints."""

import pytest

from sip_rights.cli.folders import packages_in
from tests.builders import PDM, cli, folder, json_lines, mets, sip, use, write

METS = mets()


@pytest.mark.parametrize(
    ("files", "packages", "skipped_files"),
    [
        pytest.param("a/sip.xml b/bagit.txt c.zip d.TAR.GZ", "a b c.zip d.TAR.GZ", "", id="folders and archives"),
        pytest.param("a/sip.xml", "a", "", id="single package"),
        pytest.param("a/sip.xml broken/scan.tif", "a broken", "", id="damaged package beside a whole one"),
        pytest.param(
            "2025/a/sip.xml 2026/b.zip 2026/b.zip.md5",
            "2025/a 2026/b.zip",
            "2026/b.zip.md5",
            id="nested folders with a checksum file",
        ),
        pytest.param(
            "a.zip brief.pdf .hidden Thumbs.db out/x rights.csv",
            "a.zip",
            "brief.pdf",
            id="hidden files and the run's own paths are left out",
        ),
        pytest.param("1.xml 2.xml README.txt", "1.xml 2.xml", "README.txt", id="lone METS files beside a document"),
    ],
)
def test_a_folder_that_merely_holds_packages_stands_for_them(tmp_path, files, packages, skipped_files):
    found = packages_in(
        [folder(tmp_path, dict.fromkeys(files.split(), METS))], [tmp_path / "out", tmp_path / "rights.csv"]
    )
    assert found.packages == [tmp_path / name for name in packages.split()]
    assert found.skipped_files == [tmp_path / name for name in skipped_files.split()]


@pytest.mark.parametrize(
    "files",
    [
        pytest.param("data/a.zip b.zip", id="payload folder of a bag"),
        pytest.param("Content/a/sip.xml", id="payload folder in capitals"),
        pytest.param("sip.xml a.zip", id="sip.xml beside an archive"),
        pytest.param("SIP.XML a.zip", id="sip.xml in capitals"),
        pytest.param("mets.xml scans.zip", id="mets.xml beside an archive"),
        pytest.param("manifest-md5.txt a/sip.xml", id="bag manifest beside a package"),
        pytest.param("123.xml 1.tif", id="misnamed METS beside a scan"),
        pytest.param("123.xml scans/1.tif", id="misnamed METS beside a folder of scans"),
        pytest.param("scans/1.tif", id="scans without METS"),
        pytest.param(".sip-rights/x packages/a.zip", id="output folder"),
        pytest.param("", id="empty folder"),
    ],
)
def test_what_may_be_one_damaged_package_is_never_split(tmp_path, files):
    assert packages_in([folder(tmp_path, dict.fromkeys(files.split(), METS))], []).packages == [tmp_path]


@pytest.fixture
def inbox(tmp_path):
    for name in ("free-1", "free-2"):
        sip(tmp_path / "inbox" / name, mets(use(PDM), external_id=name))
    sip(tmp_path / "inbox" / "open")
    sip(tmp_path / "inbox" / "torn", mets(external_id="torn"), payload={})
    return write(tmp_path / "inbox" / "letter.pdf", "").parent


def test_a_batch_prints_the_packages_that_need_attention_and_counts_the_rest(inbox, out):
    done = cli("process", inbox, "--out", out)
    lines = [" ".join(line.split()) for line in done.stdout.splitlines()]
    assert done.returncode == 1
    assert lines[0].startswith("✕ torn: rejected · ")
    assert lines[0].endswith("(+1)")
    assert lines[1:3] == ["", "✓ Ready 3"]
    assert [line.split()[:2] for line in lines[3:5]] == [["2", "public"], ["1", "undefined"]]
    assert "free-1" not in done.stdout
    assert "letter.pdf" in done.stderr


def test_verbose_and_json_give_every_package(inbox):
    assert "✓ free-1: ready" in cli("process", inbox, "--dry-run", "--verbose").stdout
    reports = json_lines(cli("check", inbox, "--json").stdout)
    assert [each["package"] for each in reports] == ["free-1", "free-2", "open", "torn"]

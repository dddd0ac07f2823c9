"""Which packages a folder stands for, and what a batch prints."""

import pytest

from sip_rights.cli.folders import packages_in
from tests.builders import PDM, cli, folder, json_lines, mets, sip, use, write

METS = mets()


@pytest.mark.parametrize(
    ("files", "packages", "passed_over"),
    [
        ("a/sip.xml b/bagit.txt c.zip d.TAR.GZ", "a b c.zip d.TAR.GZ", ""),
        ("a/sip.xml", "a", ""),
        ("a/sip.xml broken/scan.tif", "a broken", ""),
        ("2025/a/sip.xml 2026/b.zip 2026/b.zip.md5", "2025/a 2026/b.zip", "2026/b.zip.md5"),
        ("a.zip brief.pdf .hidden Thumbs.db out/x rights.csv", "a.zip", "brief.pdf"),
        ("1.xml 2.xml README.txt", "1.xml 2.xml", "README.txt"),
    ],
)
def test_a_folder_that_merely_holds_packages_stands_for_them(tmp_path, files, packages, passed_over):
    found = packages_in(
        [folder(tmp_path, dict.fromkeys(files.split(), METS))], [tmp_path / "out", tmp_path / "rights.csv"]
    )
    assert found.packages == [tmp_path / name for name in packages.split()]
    assert found.passed_over == [tmp_path / name for name in passed_over.split()]


@pytest.mark.parametrize(
    "files",
    [
        "data/a.zip b.zip",
        "Content/a/sip.xml",
        "sip.xml a.zip",
        "SIP.XML a.zip",
        "mets.xml scans.zip",
        "manifest-md5.txt a/sip.xml",
        "123.xml 1.tif",
        "123.xml scans/1.tif",
        "scans/1.tif",
        ".sip-rights/x packages/a.zip",
        "",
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


def test_a_batch_prints_those_who_need_somebody_and_counts_the_rest(inbox, out):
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

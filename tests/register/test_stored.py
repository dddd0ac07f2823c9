"""What a released version has stored still opens. The files in stored/ are never made anew."""

import json
import shutil

import pytest

from sip_rights import Report
from sip_rights.register.history import entries
from tests.builders import FIXTURES, ROOT, cli, gist, process, write
from tests.office import Office


@pytest.fixture
def stored(tmp_path):
    """Return a copy of the files that version 1.0.0 has stored."""
    return shutil.copytree(ROOT / "tests" / "stored" / "1", tmp_path / "stored")


def test_a_catalogue_index_still_opens(stored):
    report = process(FIXTURES / "packages" / "case-3-cc0-article", catalogue=[stored / "titles.sqlite"])
    assert gist(report) == "copyrighted CC0 1.0 free"


def test_reports_open_whole_and_give_an_overview(stored):
    for path in (stored / "out" / "reports").glob("*.json"):
        assert (
            json.loads(Report.from_json(path.read_bytes()).to_json()).items() >= json.loads(path.read_bytes()).items()
        )
    assert cli("summary", stored / "out").returncode == 0
    assert (stored / "out" / "summary.csv").read_text().count("\n") == 3


def test_a_watchers_notes_and_its_review_csv_still_take_effect(stored):
    out = stored / "out"
    config = write(stored / "c.toml", '[hooks]\nready = ["sh", "-c", "touch ran-$SIP_RIGHTS_NAME"]')
    (stored / "inbox").mkdir()
    options = ("--table", out / "review.csv", "--config", config, "--once", "--settle", 0)
    done = cli("watch", "inbox", "--out", out, *options, cwd=stored)
    assert done.returncode == 0
    assert sorted(each.name for each in stored.glob("ran-*")) == ["ran-case-6-out-of-print", "ran-contradiction"]
    assert json.loads((out / "reports" / "contradiction.json").read_text())["decision"]["decided_by"] == "Rechtestelle"


def test_a_register_of_version_1_opens_whole_and_goes_on(tmp_path):
    office = Office(tmp_path)
    shutil.copytree(ROOT / "tests" / "stored" / "register-1", office.out)
    for path in office.out.glob("history/*/0*.json"):
        stored = json.loads(path.read_bytes())["entry"]
        read = json.loads(entries.encode(entries.decode(path.read_bytes())))
        assert stored.keys() <= read["entry"].keys()
        assert read["entry"]["report"].items() >= stored["report"].items()
    assert [each.history[-1].occasion for each in office.history()] == ["delivered", "decided", "decided", "undone"]
    assert office.refresh() == {}
    assert gist(office.decide(undo=True)) == "review"
    assert office.update() == "undefined personalRight ask"
    assert gist(office.decide("bag", lift="trademark")) == "copyrighted CC BY 4.0 free"
    assert office.in_place("bag/bag", "updates") == "copyrighted CC BY 4.0 free"


def test_a_decision_of_version_1_1_0_is_outdated_only_by_evidence_that_is_new(tmp_path):
    office = Office(tmp_path)
    shutil.copytree(ROOT / "tests" / "stored" / "register-1.1.0", office.out)
    assert office.refresh() == {"overlooked": "review"}
    (outdated,) = (each for each in office.report("overlooked").findings if each.code == "decision-outdated")
    assert [each["params"]["value"] for each in outdated.params["new"]] == ["Alle Rechte vorbehalten"]
    assert [gist(office.report(name)) for name in ("encoded", "long", "plain")] == ["publicdomain free"] * 3
    assert [row["package"] for row in office.updates()] == ["overlooked"]
    assert len(office.history("plain")) == 2
    before = office.snapshot()
    assert (office.refresh(), office.snapshot()) == ({}, before)

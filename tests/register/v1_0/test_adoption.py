"""The folder in stored/1/watched was written by version 1.0.0 on a day in 2019. Its catalogue and its table are gone.

Some packages have been ingested since, and some originals cleared away.
"""

import json
import shutil

import pytest

from tests.builders import ROOT, cleared, codes, gist, pica, ppn, tree

STORED = ROOT / "tests" / "stored" / "1" / "watched"


@pytest.fixture
def office(office):
    shutil.copytree(STORED, office.out)
    return office


def test_each_report_becomes_a_first_entry_whole(office):
    office.deliver(name="new")
    for path in (STORED / "reports").iterdir():
        (entry,) = office.history(path.stem)
        assert json.loads(entry.to_json()).items() >= json.loads(path.read_text()).items()
        assert (entry.provenance.tool_version, (office.out / "history" / path.stem).is_dir()) == ("1.0.0", True)
    assert office.history("decided")[0].history[0].by == "Rechtestelle"


def test_looking_writes_nothing(office):
    before = tree(office.out)
    assert len(office.history("ruled")) == 1
    assert office.refresh(dry_run=True)["term-ends"] == "publicdomain free"
    assert tree(office.out) == before


def test_refresh_brings_todays_rules_and_day_and_frees_nothing_that_is_disputed(office):
    assert office.refresh() == {
        "bag": "publicdomain free",
        "cleared": "publicdomain free",
        "term-ends": "publicdomain free",
        "hidden-notice": "review",
    }
    assert [office.report(name).outcome for name in ("term-runs", "wrong-number")] == ["review", "review"]
    assert office.in_place("translated") == "undefined ask"
    assert office.in_place("licensed") == "copyrighted CC BY 4.0 free"
    assert (office.in_place("hidden-notice"), office.update("hidden-notice")) == (None, "undefined ask")
    assert [each.code for each in office.report("term-ends").reasons] == ["term"]
    assert office.refresh() == {}


def test_the_decisions_of_review_csv_hold_and_can_be_taken_back(office):
    office.refresh()
    assert (office.in_place("decided"), office.report("decided").decision.note) == (
        "publicdomain free",
        "Namensvetter; Todesjahr 1890",
    )
    review = office.out / "review.csv"
    review.write_text(review.read_text("utf-8-sig").replace("gemeinfrei", ""), "utf-8-sig")
    assert office.refresh() == {"decided": "review"}


def test_a_record_that_we_built_is_no_evidence(office):
    number = ppn(90000013)
    titles = office.catalogue(pica(number=number, title="Chronik von Licensed"))
    assert office.refresh(catalogue=titles)["licensed"] == "undefined ask"


def test_what_the_report_lists_counts_until_the_record_is_read_again(office):
    titles = office.catalogue(pica(cleared("$j1890$sa"), number=ppn(90000010), title="Chronik von Term-Runs"))
    assert office.refresh(catalogue=titles)["term-runs"] == "publicdomain free"
    assert office.in_place("term-runs") == "publicdomain free"


@pytest.mark.parametrize(
    ("name", "cells", "update"),
    [
        pytest.param("ruled", {"lift": "personalRight"}, "publicdomain free", id="old restriction can be lifted"),
        pytest.param("ruled", {"status": "copyrighted"}, "copyrighted personalRight ask", id="restriction stays"),
        pytest.param("kept", {"license": "CC BY 4.0"}, "copyrighted CC BY 4.0 free", id="licence for a kept record"),
    ],
)
def test_a_package_of_which_only_the_report_is_left_can_be_decided(office, name, cells, update):
    assert "decision-outdated" not in codes(office.decide(name, **cells))
    assert (office.update(name), list(tree(office.out / "updates" / name))) == (update, ["rights.xml"])


def test_the_same_delivery_again_finds_its_package_in_place(office):
    again = shutil.copytree(office.out / "originals" / "ready" / "decided", office.path / "decided")
    assert office.process(again).outcome == "ready"
    assert not (office.out / "updates").exists()


def test_a_delivery_that_comes_again_is_not_freed_for_lack_of_the_catalogue(office):
    again = shutil.move(office.out / "originals" / "ready" / "translated", office.path / "translated")
    shutil.rmtree(office.out / "packages" / "translated")
    assert gist(office.process(again)) == "undefined ask"


def test_a_rejected_delivery_gets_its_letter(office):
    office.refresh()
    assert "0001.tif" in (office.out / "letters" / "damaged.html").read_text()

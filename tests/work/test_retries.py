"""Tests that a result is published only if its sources have not changed meanwhile."""

import os

from sip_rights import Settings
from sip_rights.work.batch import run_batch
from tests.builders import PDM, codes, mets, sip, use, write

HEADER = "package;restriction\n"


def batch(tmp_path, names, meanwhile):
    """Process free packages and return their reports. `meanwhile(table)` is called while each is being copied."""
    table = write(tmp_path / "t.csv", HEADER)
    packages = [sip(tmp_path / name, mets(use(PDM))) for name in names]
    settings = Settings(out=tmp_path / "out", table=table, jobs=1)
    return [each.report for each in run_batch(packages, settings, progress=lambda *_: meanwhile(table))]


def test_a_ruling_entered_while_a_package_is_copied_is_in_it(tmp_path):
    (report,) = batch(tmp_path, "a", lambda table: write(table, f"{HEADER}a;personalRight\n"))
    assert report.rights.restrictions == ("personalRight",)
    assert "personalRight" in (tmp_path / "out" / "packages" / "a" / "sip.xml").read_text()


def test_a_ruling_entered_during_a_batch_reaches_the_packages_that_follow(tmp_path):
    _, second = batch(tmp_path, "ab", lambda table: write(table, f"{HEADER}b;personalRight\n"))
    assert second.rights.restrictions == ("personalRight",)


def test_a_table_that_turns_faulty_meanwhile_defers_the_package(tmp_path):
    (report,) = batch(tmp_path, "a", lambda table: write(table, f"{HEADER}a;personalRi\n"))
    assert (codes(report), os.listdir(tmp_path / "out" / "packages")) == (["worker-unready"], [])

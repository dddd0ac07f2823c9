"""Tests `decide` on a name with two current deliveries, when somebody saves the table after the first is assessed."""

import pytest

from sip_rights import Settings
from sip_rights.pipeline.stored_steps import StoredSteps
from sip_rights.work import scheduling
from sip_rights.work.decide import decide_packages
from tests.office import DISPUTED


@pytest.fixture
def interrupt(office, monkeypatch):
    """Give a name two current deliveries, and return a function after which each assessment saves the table."""
    office.deliver(table=office.table("package;status\nanother;copyrighted"))
    office.decide(restriction="trademark")
    office.deliver(DISPUTED)
    original_run = StoredSteps.run

    def run_and_save_table(*arguments):
        report = original_run(*arguments)
        office.table("package;status\nanother;undefined")
        return report

    monkeypatch.setattr(scheduling, "QUIET_SECONDS", 0)
    return lambda: monkeypatch.setattr(StoredSteps, "run", run_and_save_table)


def test_an_undo_that_starts_again_takes_back_only_the_last_decision(office, interrupt):
    office.decide(restriction="personalRight")
    interrupt()
    office.decide(undo=True)
    assert office.in_place() == "publicdomain trademark ask"


def test_a_decision_that_starts_again_is_not_refused_for_its_own_entry(office, interrupt):
    seen = {"p": len(office.history())}
    interrupt()
    decide_packages(["p"], {"restriction": "personalRight"}, Settings(out=office.out), by="B", expected=seen)
    assert office.in_place() == "publicdomain personalRight trademark ask"

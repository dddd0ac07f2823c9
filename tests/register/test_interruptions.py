"""A name may have two deliveries that count. Somebody saves a table when a command has dealt with only the first."""

import pytest

from sip_rights import Settings
from sip_rights.revisit import Revisit
from sip_rights.work import revisiting, visits
from tests.register.office import DISPUTED


@pytest.fixture
def interrupt(office, monkeypatch):
    office.deliver(table=office.table("package;status\nanother;copyrighted"))
    office.decide(restriction="trademark")
    office.deliver(DISPUTED)
    again = Revisit.again

    def again_and_save(*arguments):
        report = again(*arguments)
        office.table("package;status\nanother;undefined")
        return report

    monkeypatch.setattr(visits, "QUIET", 0)
    return lambda: monkeypatch.setattr(Revisit, "again", again_and_save)


def test_an_undo_that_starts_again_takes_back_only_the_last_decision(office, interrupt):
    office.decide(restriction="personalRight")
    interrupt()
    office.decide(undo=True)
    assert office.in_place() == "publicdomain trademark ask"


def test_a_decision_that_starts_again_is_not_refused_for_its_own_entry(office, interrupt):
    seen = {"p": len(office.history())}
    interrupt()
    revisiting.decide(["p"], {"restriction": "personalRight"}, Settings(out=office.out), by="B", expected=seen)
    assert office.in_place() == "publicdomain personalRight trademark ask"

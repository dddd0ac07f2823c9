"""`decide` and `refresh`, killed before each of their steps on disk."""

import os
import shutil
from functools import partial
from itertools import count

import pytest

from sip_rights import Settings
from sip_rights.register.folder import OutputFolder
from sip_rights.work.refresh import refresh_packages
from tests.builders import tree, wait_until
from tests.office import DISPUTED, FREE, Office, killed_at


def adding_a_restriction(office):
    office.deliver()
    return lambda: office.decide(restriction="trademark"), "publicdomain trademark ask", "publicdomain trademark ask"


def deciding_a_review(office):
    office.deliver(DISPUTED)
    return lambda: office.decide(status="copyrighted"), "copyrighted ask", None


def withdrawing_a_package(office):
    office.deliver(DISPUTED, table=office.table("package;status\np;publicdomain"))
    office.table("package;status\n")
    return office.refresh, None, "undefined ask"


def is_consistent(office):
    """Assert that the package, the update and the list of updates all agree with the newest history entry."""
    entries = office.history()
    newest = entries[-1]
    assert office.report().provenance.entry == len(entries)
    if newest.outcome == "ready":
        assert office.in_place().split()[-1] == newest.rights.release
    else:
        assert office.in_place() is None
    listed = office.updates() if (office.out / "updates.csv").exists() else []
    assert len(listed) == sum(bool(each.update) for each in entries) == (office.update() is not None)
    return True


@pytest.mark.parametrize(
    "scenario",
    [
        pytest.param(adding_a_restriction, id="restriction on a published package"),
        pytest.param(deciding_a_review, id="decision that ends a review"),
        pytest.param(withdrawing_a_package, id="refresh that withdraws a package"),
    ],
)
def test_the_next_run_finishes_the_work(tmp_path, scenario):
    office = Office(tmp_path / "office")
    work, in_place, update = scenario(office)
    shutil.copytree(office.out, tmp_path / "start")
    whole, seen = [tree(office.out / "packages" / "p"), {}], set()
    work()
    whole.append(tree(office.out / "packages" / "p"))
    for step in count(1):
        shutil.rmtree(office.out)
        shutil.copytree(tmp_path / "start", office.out)
        if not killed_at(step, work):
            break
        assert tree(office.out / "packages" / "p") in whole
        office.deliver(DISPUTED.replace("4711", "other"), "other")  # Any run will do.
        assert is_consistent(office)
        seen.add(len(office.history()))
        work()
        assert (office.in_place(), office.update(), len(office.history())) == (in_place, update, 2)
        assert is_consistent(office)
    assert seen == {1, 2}


@pytest.mark.slow
@pytest.mark.parametrize("command", ["decide", "refresh"])
def test_a_running_watcher_finishes_the_work(office, start, command):
    inbox = office.path / "inbox"
    inbox.mkdir()
    config = office.table("[watch]\npoll = 0.05", "watch.toml")
    office.deliver(name="first")
    start("watch", inbox, "--out", office.out, "--config", config, "--settle", 0)
    wait_until((office.out / "metrics.prom").exists)
    for step in count(1):
        name = f"p{step}"
        office.deliver(FREE.replace("4711", name), name)
        if command == "decide":
            work = partial(office.decide, name, restriction="trademark")
        else:
            table = office.table(f"package;restriction\n{name};trademark", f"{name}.csv")
            work = partial(refresh_one, office, name, table)
        was_killed = killed_at(step, work)
        wait_until(lambda: not os.listdir(office.out / ".sip-rights" / "staging"))
        with OutputFolder(office.out).lock_package(name):
            assert office.in_place(name).split()[-1] == office.history(name)[-1].rights.release
        if not was_killed:
            break
    assert (step > 20, office.in_place(name)) == (True, "publicdomain trademark ask")


def refresh_one(office, name, table):
    return list(refresh_packages(Settings(out=office.out, table=table), [name]))

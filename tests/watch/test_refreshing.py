"""Tests that a watcher keeps the packages that it has processed up to date."""

import json
import sys

from sip_rights import Settings
from sip_rights.register import assessed_sources
from sip_rights.register.folder import OutputFolder
from tests.builders import PAYLOAD, PDM, cli, issued, mets, person, process, sip, use, wait_until, write
from tests.watch.watching import DISPUTED, after_three_polls, configured, gauges, listed, once

FREE = mets(use(PDM))
HEADER = "package;status;restriction\n"


def event_logging_config(tmp_path):
    """Write settings whose hooks log their event and the package's name, and return the arguments that name them."""
    hooks = "".join(
        f"{event} = {json.dumps(['sh', '-c', f'echo {event} $SIP_RIGHTS_NAME >> $0', str(tmp_path / 'events')])}\n"
        for event in ("ready", "review", "updated")
    )
    write(tmp_path / "events", "")
    return "--config", write(tmp_path / "c.toml", f"settle = 0\n[watch]\npoll = 0.05\nretry = 0.1\n[hooks]\n{hooks}")


def logged_events(tmp_path):
    """Return the lines that the hooks have logged, such as "ready p"."""
    return (tmp_path / "events").read_text().splitlines()


def record_of(out, name="p"):
    """Return the METS of a published package, which holds its rights record."""
    return (out / "packages" / name / "sip.xml").read_text()


def test_a_ruling_reaches_a_published_package_and_its_update_hook_runs(tmp_path, inbox, out, start):
    table = write(tmp_path / "t.csv", HEADER)
    sip(inbox / "p", FREE)
    start("watch", inbox, "--out", out, "--table", table, *event_logging_config(tmp_path))
    wait_until(lambda: logged_events(tmp_path))
    write(tmp_path / "draft", f"{HEADER}p;;personalRight\n").replace(table)
    wait_until(lambda: len(logged_events(tmp_path)) == 2)
    assert logged_events(tmp_path) == ["ready p", "updated p"]
    assert "personalRight" in record_of(out)
    assert "personalRight" in (out / "updates" / "p" / "rights.xml").read_text()


def test_a_single_pass_catches_up_with_the_table_that_the_folder_remembers(tmp_path, inbox, out):
    table, config = write(tmp_path / "t.csv", HEADER), event_logging_config(tmp_path)
    process(sip(tmp_path / "p", FREE), out, table=table)
    write(table, f"{HEADER}p;;personalRight\nq;;trademark\n")
    sip(inbox / "q", mets(use(PDM), external_id="4712"))
    assert [once(inbox, out, *config).returncode for _ in range(2)] == [0, 0]
    assert sorted(logged_events(tmp_path)) == ["ready q", "updated p"]
    assert ("personalRight" in record_of(out), "trademark" in record_of(out, "q")) == (True, True)


def test_a_running_watcher_follows_a_table_that_another_run_has_named(tmp_path, inbox, out, start):
    start("watch", inbox, "--out", out, *event_logging_config(tmp_path))
    wait_until(after_three_polls(out / "metrics.prom"))
    process(sip(tmp_path / "other"), out, table=write(tmp_path / "t.csv", f"{HEADER}p;;personalRight\n"))
    sip(inbox / ".arriving", FREE).rename(inbox / "p")
    wait_until(lambda: logged_events(tmp_path))
    assert "personalRight" in record_of(out)


def test_a_remembered_table_that_goes_pauses_the_work_until_it_is_forgotten(tmp_path, inbox, out, start):
    table = write(tmp_path / "t.csv", HEADER)
    process(sip(tmp_path / "other"), out, table=table)
    start("watch", inbox, "--out", out, *event_logging_config(tmp_path))
    wait_until(after_three_polls(out / "metrics.prom"))
    table.unlink()
    wait_until(lambda: gauges(out / "metrics.prom")["paused"])
    assert cli("refresh", out, "--forget", table).returncode == 0
    wait_until(lambda: not gauges(out / "metrics.prom")["paused"])


def test_after_a_decision_the_watcher_runs_its_hook_and_moves_its_original(tmp_path, inbox, out, start):
    sip(inbox / "p", DISPUTED)
    start("watch", inbox, "--out", out, *event_logging_config(tmp_path))
    wait_until(lambda: logged_events(tmp_path))
    assert cli("decide", "p", "--out", out, "--by", "Rechtestelle", "--status", "copyrighted").returncode == 0
    wait_until(lambda: len(logged_events(tmp_path)) == 2 and listed(out / "originals" / "ready"))
    assert (logged_events(tmp_path), listed(out / "originals" / "review")) == (["review p", "ready p"], [])


def test_a_term_that_ends_with_the_year_frees_its_package_on_1_january(tmp_path, inbox, out, start):
    today = write(tmp_path / "today", "2020-12-31")
    program = (
        "import datetime, pathlib; from sip_rights.sources.current import Sources;"
        "from sip_rights.__main__ import main;"
        f"Sources.today = lambda _: datetime.date.fromisoformat(pathlib.Path({str(today)!r}).read_text()); main()"
    )
    sip(inbox / "p", mets(person("1880-1950") + issued(1920)))
    start("watch", inbox, "--out", out, *event_logging_config(tmp_path), command=(sys.executable, "-c", program))
    wait_until(lambda: logged_events(tmp_path))
    assert "copyrighted" in record_of(out)
    write(tmp_path / "draft", "2021-01-01").replace(today)
    wait_until(lambda: len(logged_events(tmp_path)) == 2)
    assert (logged_events(tmp_path)[1], "publicdomain" in record_of(out)) == ("updated p", True)


def test_a_day_that_has_not_come_frees_nothing_that_is_published(tmp_path, inbox, out):
    process(sip(tmp_path / "p", mets(person("1900-1990") + issued(1950))), out)
    assert once(inbox, out, "--as-of", "2999-01-01").returncode == 0
    assert "copyrighted" in record_of(out)


def test_a_delivery_in_review_is_never_published_once_a_later_one_has_come(tmp_path, inbox, out):
    table = write(tmp_path / "t.csv", HEADER)
    sip(inbox / "p", DISPUTED)
    assert once(inbox, out, "--table", table).returncode == 3
    write(table, f"{HEADER}p;copyrighted;\n")
    sip(inbox / "p", DISPUTED, {**PAYLOAD, "data/later.txt": b"later"})
    once(inbox, out, "--marker", ".done")
    assert listed(out / "packages") == []
    assert once(inbox, out).returncode == 0
    assert (out / "packages" / "p" / "data" / "later.txt").exists()
    assert (listed(out / "originals" / "review"), listed(out / "originals" / "ready")) == (["p"], ["p"])


def test_a_delivery_in_review_is_published_after_all_if_the_later_one_is_taken_back(tmp_path, inbox, out):
    table = write(tmp_path / "t.csv", HEADER)
    sip(inbox / "p", DISPUTED)
    once(inbox, out, "--table", table)
    write(table, f"{HEADER}p;copyrighted;\n")
    (inbox / "p").mkdir()
    once(inbox, out)
    (inbox / "p").rmdir()
    assert (once(inbox, out).returncode, listed(out / "packages")) == (0, ["p"])


def test_a_failed_ready_hook_is_not_retried_for_a_package_that_has_been_withdrawn(tmp_path, inbox, out):
    sip(inbox / "p", FREE)
    assert once(inbox, out, *configured(tmp_path, "false", ["ready"])).returncode == 75
    process(sip(tmp_path / "p", DISPUTED), out, overwrite=True)
    once(inbox, out, *event_logging_config(tmp_path))
    assert (listed(out / "withdrawn"), "ready p" in logged_events(tmp_path)) == (["p"], False)


def test_a_single_pass_with_nothing_to_do_does_not_wait_for_the_table_to_settle(tmp_path, inbox, out):
    table = write(tmp_path / "t.csv", HEADER)
    sip(inbox / "p", FREE)
    once(inbox, out, "--table", table)
    assert cli("watch", inbox, "--out", out, "--once", "--settle", 3600).returncode == 0


def test_a_watcher_keeps_to_the_policy_that_the_folder_remembers(tmp_path, inbox, out):
    process(sip(tmp_path / "other", FREE), out, policy={"undefined": "review"})
    sip(inbox / "p", mets(external_id="4712"))
    assert once(inbox, out).returncode == 3


def test_a_due_hook_whose_history_has_gone_waits_and_does_not_end_the_watcher(tmp_path, inbox, out):
    table = write(tmp_path / "t.csv", HEADER)
    process(sip(tmp_path / "p", FREE), out, table=table)
    write(table, f"{HEADER}p;;personalRight\n")
    assert once(inbox, out, *configured(tmp_path, "false", ["updated"])).returncode == 75
    for folder in ("history", "reports"):
        (out / folder).rename(tmp_path / folder)
    done = once(inbox, out, *event_logging_config(tmp_path))
    assert (done.returncode, "history/p/0002.json" in done.stderr, logged_events(tmp_path)) == (75, True, [])


def test_after_a_whole_pass_no_source_counts_as_waiting(tmp_path, inbox, out):
    table = write(tmp_path / "t.csv", HEADER)
    process(sip(tmp_path / "p", FREE), out, table=table)
    write(table, f"{HEADER}p;;personalRight\n")
    assert once(inbox, out, *event_logging_config(tmp_path)).returncode == 0
    assert (
        assessed_sources.changed_since(OutputFolder(out), assessed_sources.editions(Settings(out=out, table=table)))
        == []
    )

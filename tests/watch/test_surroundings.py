"""Tests a watcher whose shares disappear, whose folders are read-only, and whose temporary files are removed."""

import os
import shutil

import pytest

from tests.builders import PDM, cli, identifier, mets, pica, process, sip, tree, use, wait_until, write
from tests.watch.watching import (
    AS_PLAIN_USER,
    after_three_polls,
    configured,
    gauges,
    hook_outcomes,
    hook_reports,
    listed,
    once,
)


def deliver(inbox, name, xml=None):
    """Put a package into the inbox in one step, so that the watcher never sees half of it."""
    sip(inbox / ".arriving", xml).rename(inbox / name)


@pytest.mark.parametrize("replacement", ["an empty mount point", "another output folder", "nothing"])
def test_while_the_output_folder_is_away_the_work_pauses_and_then_goes_on(tmp_path, inbox, out, start, replacement):
    metrics, config = tmp_path / "m.prom", configured(tmp_path)
    watcher = start("watch", inbox, "--out", out, "--settle", 0, "--metrics", metrics, *config)
    wait_until(after_three_polls(metrics))
    out.rename(tmp_path / "share")
    if replacement == "an empty mount point":
        out.mkdir()
    elif replacement == "another output folder":
        process(sip(tmp_path / "other"), tmp_path / "elsewhere")
        (tmp_path / "elsewhere").rename(out)
    before = sorted(out.rglob("*")), tree(out), out.exists()
    deliver(inbox, "p")
    wait_until(after_three_polls(metrics))
    assert (gauges(metrics)["paused"], gauges(metrics)["queue_length"], listed(inbox)) == (1, 1, ["p"])
    assert (sorted(out.rglob("*")), tree(out), out.exists()) == before
    shutil.rmtree(out, ignore_errors=True)
    (tmp_path / "share").rename(out)
    wait_until(lambda: hook_outcomes(tmp_path) and not gauges(metrics)["paused"])
    assert (hook_outcomes(tmp_path), listed(out / "originals" / "ready")) == ([("p", "ready")], ["p"])
    assert watcher.log.read_text().count("paused until the output folder is back") == 1


def test_with_require_out_a_watcher_waits_for_an_identity_and_writes_not_even_metrics(tmp_path, inbox, out, start):
    config = configured(tmp_path, top="require_out = true")
    out.mkdir()
    deliver(inbox, "p")
    assert (once(inbox, out, *config).returncode, listed(out)) == (75, [])
    watcher = start("watch", inbox, "--out", out, "--settle", 0, *config)
    wait_until(lambda: "sip-rights summary" in watcher.log.read_text())
    assert (listed(out), listed(inbox)) == ([], ["p"])
    assert cli("summary", out).returncode == 0
    wait_until((out / "originals" / "ready" / "p").exists)


@pytest.mark.parametrize("disk", ["inbox", "other_disk"])
def test_a_delivery_that_cannot_be_moved_raises_the_alarm_once_and_leaves_later(tmp_path, out, start, request, disk):
    inbox = request.getfixturevalue(disk)
    original = tree(sip(inbox / "p"))
    inbox.chmod(0o555)
    watcher = start("watch", inbox, "--out", out, "--settle", 0, *configured(tmp_path), command=AS_PLAIN_USER)
    wait_until(lambda: watcher.log.read_text().count("original not moved") >= 3 and len(hook_outcomes(tmp_path)) > 1)
    assert (gauges(out / "metrics.prom")["stuck_moves"], listed(out / "packages")) == (1, ["p"])
    inbox.chmod(0o755)
    wait_until(lambda: gauges(out / "metrics.prom")["stuck_moves"] == 0)
    assert (listed(inbox), tree(out / "originals" / "ready" / "p")) == ([], original)
    assert hook_outcomes(tmp_path) == [("p", "deferred"), ("p", "ready")]
    (alarm,) = (each for each in hook_reports(tmp_path) if each["outcome"] == "deferred")
    assert [finding["code"] for finding in alarm["findings"]] == ["original-stuck"]


def test_each_single_pass_that_meets_a_stuck_original_says_so(tmp_path, inbox, out, start):
    sip(inbox / "p")
    inbox.chmod(0o555)
    call = ("watch", inbox, "--out", out, "--once", "--settle", 0, *configured(tmp_path))
    assert [start(*call, command=AS_PLAIN_USER).wait() for _ in range(2)] == [75, 75]
    assert hook_outcomes(tmp_path) == [("p", "deferred"), ("p", "ready")]


def test_an_unreadable_table_folder_pauses_a_running_watcher(tmp_path, inbox, out, start):
    table = write(tmp_path / "staff" / "t.csv", "package;status\np;copyrighted\n")
    call = ("watch", inbox, "--out", out, "--settle", 0, "--table", table, *configured(tmp_path))
    watcher = start(*call, command=AS_PLAIN_USER)
    wait_until(after_three_polls(out / "metrics.prom"))
    table.parent.chmod(0)
    wait_until(lambda: gauges(out / "metrics.prom")["paused"])
    deliver(inbox, "p")
    wait_until(after_three_polls(out / "metrics.prom"))
    assert (watcher.poll(), listed(inbox)) == (None, ["p"])
    table.parent.chmod(0o755)
    wait_until(lambda: hook_outcomes(tmp_path))
    assert [each["rights"]["status"] for each in hook_reports(tmp_path)] == ["copyrighted"]


def test_a_cleaned_temporary_folder_costs_the_watcher_nothing(tmp_path, inbox, out, start):
    export, temporary = write(tmp_path / "t.pp", pica(f"017M $u{PDM}")), tmp_path / "tmp"
    temporary.mkdir()
    call = ("watch", inbox, "--out", out, "--settle", 0, "--catalogue", export, *configured(tmp_path))
    start(*call, env=os.environ | {"TMPDIR": str(temporary), "TEMP": str(tmp_path)})
    wait_until(after_three_polls(out / "metrics.prom"))
    shutil.rmtree(temporary)
    deliver(inbox, "p", mets(identifier()))
    wait_until(lambda: hook_outcomes(tmp_path))
    assert [(each["outcome"], each["rights"]["status"]) for each in hook_reports(tmp_path)] == [
        ("ready", "publicdomain")
    ]


def test_an_inbox_that_has_gone_shows_in_the_metrics_and_is_found_again(tmp_path, inbox, out, start):
    watcher = start("watch", inbox, "--out", out, "--settle", 0, *configured(tmp_path))
    wait_until(after_three_polls(out / "metrics.prom"))
    inbox.rmdir()
    wait_until(after_three_polls(out / "metrics.prom"))
    assert watcher.log.read_text().count("pass failed") == 1
    deliver(inbox, "p")
    wait_until((out / "originals" / "ready" / "p").exists)


def test_the_deferred_hook_runs_once_for_each_cause_across_retries_and_restarts(tmp_path, inbox, out, start):
    process(sip(tmp_path / "p", mets(use(PDM), title="Ein anderes Werk")), out)
    deliver(inbox, "p")
    watcher = start("watch", inbox, "--out", out, "--settle", 0, *configured(tmp_path))
    wait_until(lambda: watcher.log.read_text().count("retry_in") >= 4 and "hook done" in watcher.log.read_text())
    watcher.terminate()
    watcher.wait()
    assert once(inbox, out, *configured(tmp_path)).returncode == 75
    for free in (2**62, 2**61):
        assert once(inbox, out, *configured(tmp_path, top=f"limits.free_bytes = {free}")).returncode == 75
    assert [each["findings"][0]["code"] for each in hook_reports(tmp_path)] == ["name-taken", "disk-full"]


def test_the_metrics_tell_the_age_of_a_delivery_that_waits_for_its_marker(tmp_path, inbox, out, start):
    start("watch", inbox, "--out", out, "--marker", ".done", "--jobs", 3, *configured(tmp_path))
    wait_until(after_three_polls(out / "metrics.prom"))
    assert (gauges(out / "metrics.prom")["oldest_waiting_seconds"], gauges(out / "metrics.prom")["workers"]) == (0, 3)
    deliver(inbox, "p")
    wait_until(lambda: gauges(out / "metrics.prom")["oldest_waiting_seconds"] >= 1)

"""Tests a queue's workers through upgrades, restarts, idle times and missing mounts, with a real redis-server."""

import json
import os
import shutil
import signal
import time
from datetime import datetime

import pytest
import rq
from rq.serializers import JSONSerializer

from sip_rights import Settings
from sip_rights.work.executor import JobExecutor, QueuedJob
from sip_rights.work.queue import live_workers, source_folders
from tests.builders import PDM, cli, codes, json_lines, mets, sip, use, wait_until, write
from tests.watch.watching import configured, gauges


def wait_for_a_job(server):
    with server.client() as client:
        wait_until(lambda: client.keys("rq:job:*"))


def enqueue_as_the_first_release_did(server, package, out):
    values = {"out": str(out), "lang": "en", "table": [], "watch": {"lease": 15}}
    queue = rq.Queue("sip-rights-1", connection=server.client(), serializer=JSONSerializer)
    return queue.enqueue_call("sip_rights.work.worker.run_job", (values, "edition", str(package), None), timeout=-1)


def test_a_job_of_the_first_release_still_runs(tmp_path, out, server):
    queued = enqueue_as_the_first_release_did(server, sip(tmp_path / "p"), out)
    done = cli("worker", "--queue", server.url, "--once")
    assert [line["event"] for line in json_lines(done.stderr)] == ["worker started", "job started", "job ended"]
    assert (json.loads(queued.return_value())["outcome"], os.listdir(out / "packages")) == ("ready", ["p"])


@pytest.mark.slow
def test_a_worker_that_has_been_idle_for_a_minute_starts_a_job_within_two_seconds(tmp_path, out, server, start):
    worker = start("worker", "--queue", server.url)
    time.sleep(70)
    handed_in = time.time()
    enqueue_as_the_first_release_did(server, sip(tmp_path / "p"), out)
    wait_until(lambda: "job ended" in worker.log.read_text())
    (started,) = (each for each in json_lines(worker.log.read_text()) if each["event"] == "job started")
    assert datetime.fromisoformat(started["timestamp"]).timestamp() - handed_in < 2


def test_a_worker_outlives_a_restart_of_redis(tmp_path, out, server, start):
    worker = start("worker", "--queue", server.url)
    wait_until(lambda: live_workers(server.url) == 1)
    server.kill()
    wait_until(lambda: "waiting for Redis" in worker.log.read_text())
    server.start()
    assert (cli("process", sip(tmp_path / "p"), "--out", out, "--queue", server.url).returncode, worker.poll()) == (
        0,
        None,
    )


@pytest.mark.slow
def test_a_worker_and_its_sender_outlive_a_restart_of_redis_during_a_job(tmp_path, out, server, start):
    worker = start("worker", "--queue", server.url)
    with (sip(tmp_path / "p") / "film").open("wb") as film:
        film.truncate(2**28)
    sender = start("process", tmp_path / "p", "--out", out, "--queue", server.url)
    wait_until(lambda: "job started" in worker.log.read_text())
    server.kill()
    wait_until(lambda: "waiting for Redis" in worker.log.read_text())
    server.start()
    assert (sender.wait(60), worker.poll(), os.listdir(out / "packages")) == (0, None, ["p"])
    shutil.rmtree(out)


@pytest.mark.parametrize("command", ["process", "watch"])
def test_a_ruling_entered_while_a_job_waits_is_in_its_package(tmp_path, out, server, start, command):
    package, table = sip(tmp_path / "inbox" / "p", mets(use(PDM))), write(tmp_path / "t.csv", "package;restriction\n")
    worker = start("worker", "--queue", server.url)
    inputs = (package,) if command == "process" else (package.parent, "--once", "--settle", 0.1)
    options = ("--out", out, "--table", table, "--queue", server.url)
    # The worker has read the table for an earlier job.
    assert cli("process", sip(tmp_path / "earlier"), *options).returncode == 0
    with server.client() as client:
        worker.send_signal(signal.SIGSTOP)
        client.flushall()
    sender = start(command, *inputs, *options)
    wait_for_a_job(server)
    write(table, "package;restriction\np;personalRight\n")
    worker.send_signal(signal.SIGCONT)
    assert sender.wait(60) == 0
    assert "personalRight" in (out / "packages" / "p" / "sip.xml").read_text()
    assert json.loads((out / "reports" / "p.json").read_text())["rights"]["release"] != "free"


def test_a_worker_that_sees_another_table_under_the_same_path_does_nothing(tmp_path, out):
    settings = Settings(out=out, table=write(tmp_path / "staff" / "t.csv", "package;status\np;copyrighted\n"))
    senders = source_folders(settings)
    (tmp_path / "staff").rename(tmp_path / "share")
    write(settings.table, "package;status\n")
    with JobExecutor() as executor:
        report = executor.run(settings.to_values(), "the sender's", QueuedJob(sip(tmp_path / "p")), senders).report
    assert (codes(report), os.listdir(out / "packages")) == (["worker-unready"], [])


def test_a_worker_without_the_mount_defers_and_writes_nothing(tmp_path, out, server, start):
    sender = start("process", sip(tmp_path / "p"), "--out", out, "--queue", server.url, "--json")
    wait_for_a_job(server)
    out.rename(tmp_path / "share")
    out.mkdir()
    assert cli("worker", "--queue", server.url, "--once").returncode == 0
    assert (sender.wait(60), "output-away" in sender.log.read_text(), os.listdir(out)) == (75, True, [])


def test_the_metrics_count_the_workers_that_are_alive(tmp_path, out, server, start):
    (tmp_path / "inbox").mkdir()
    config = configured(tmp_path)
    start("watch", tmp_path / "inbox", "--out", out, "--queue", server.url, *config)
    workers = [start("worker", "--queue", server.url, *config) for _ in range(2)]
    wait_until(lambda: gauges(out / "metrics.prom").get("workers") == 2)
    workers[0].kill()
    wait_until(lambda: gauges(out / "metrics.prom")["workers"] == 1)

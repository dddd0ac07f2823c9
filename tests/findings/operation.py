"""For each code of findings-6-operation.toml: an input that provokes it, then its outcome and all other codes."""

import os
import resource
import shutil
import signal

from sip_rights import Report, Settings
from sip_rights.sources.current import Sources
from sip_rights.work.batch import run_batch
from sip_rights.work.executor import JobExecutor, QueuedJob
from sip_rights.work.job import Job
from sip_rights.work.queue import QueueRunner
from tests.builders import PAYLOAD, PDM, mets, process, sip, use, write
from tests.findings.inputs import SIP, closed_port, files
from tests.watch.watching import configured, once
from tests.work.redis_server import RedisServer


def with_progress(action):
    """Return a case that calls `action` with the temporary folder whenever the job reports progress."""

    def provoke(tmp):
        with Sources(Settings()) as sources:
            return Job(sip(tmp / "p")).run(sources, lambda *_: action(tmp)).report

    return provoke


def name_taken(tmp):
    process(sip(tmp / "a" / "p"), tmp / "out")
    return process(sip(tmp / "b" / "p", mets(use(PDM))), tmp / "out")


def unwritable(tmp):
    write(tmp / "out" / "packages", "a file in the way")
    return process(sip(tmp / "p"), tmp / "out")


def worker_died(tmp):
    """Kill the worker that copies the large package, by a limit on the size of files."""
    packages = [sip(tmp / "large", payload={**PAYLOAD, "large": bytes(2**21)}), sip(tmp / "small")]
    before, handler = resource.getrlimit(resource.RLIMIT_FSIZE), signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    resource.setrlimit(resource.RLIMIT_FSIZE, (2**20, before[1]))
    try:
        large, small = (each.report for each in run_batch(packages, Settings(out=tmp / "out")))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
        signal.signal(signal.SIGXFSZ, handler)
    assert (small.outcome, os.listdir(tmp / "out" / "packages")) == ("ready", ["small"])
    return large


def worker_unready(tmp):
    with JobExecutor() as executor:
        values = Settings(table=tmp / "not-mounted.csv").to_values()
        return executor.run(values, "", QueuedJob(sip(tmp / "p"))).report


def output_away(tmp):
    with Sources(Settings(out=tmp / "out")) as sources:
        return Job(sip(tmp / "p"), out_identity="that of a share").run(sources).report


def sources_changed(tmp):
    with Sources(Settings(out=tmp / "out", table=write(tmp / "t.csv", "package;status\n"))) as sources:
        return (
            Job(sip(tmp / "p")).run(sources, lambda *_: write(tmp / "t.csv", "package;status\np;copyrighted\n")).report
        )


def job_lost(tmp):
    """Make the Redis server forget a job that has been submitted."""
    server = RedisServer(tmp)
    try:
        with Sources(Settings().replace(watch={"lease": 1, "crashes": 1})) as sources, server.client() as client:
            runner = QueueRunner(sources, server.url)
            runner.submit(Job(sip(tmp / "p")))
            client.flushall()
            while not (ended := runner.collect(1)):
                pass
    finally:
        server.kill()
    return ended[0][1].report


def original_stuck(tmp):
    sip(tmp / "inbox" / "p")
    write(tmp / "out" / "originals", "a file in the way")
    once(tmp / "inbox", tmp / "out", *configured(tmp, outcomes=["deferred"]))
    return Report.from_json((tmp / "hooked").read_text())


CASES = {
    "job-lost": (job_lost, "deferred"),
    "original-stuck": (original_stuck, "deferred"),
    "output-away": (output_away, "deferred"),
    "output-unknown": (files(SIP, require_out=True), "deferred"),
    "sources-changed": (sources_changed, "deferred"),
    "out-of-memory": (with_progress(lambda tmp: bytes(2**60)), "deferred status-undefined"),
    "package-changed": (
        with_progress(lambda tmp: write(tmp / "p" / "data" / "0002.tif", "still arriving")),
        "deferred",
    ),
    "name-taken": (name_taken, "deferred"),
    "disk-full": (
        lambda tmp: process(sip(tmp / "p"), tmp / "out", limits={"free_bytes": shutil.disk_usage(tmp).total}),
        "deferred status-undefined",
    ),
    "io-error": (unwritable, "deferred"),
    "internal-error": (with_progress(lambda tmp: 1 / 0), "deferred status-undefined"),
    "worker-died": (worker_died, "review"),
    "queue-unavailable": (
        lambda tmp: process(sip(tmp / "p"), tmp / "out", queue=f"redis://:secret@127.0.0.1:{closed_port()}"),
        "deferred",
    ),
    "worker-unready": (worker_unready, "deferred"),
    "hook-failed": (files(SIP, hooks={"ready": ["false"]}), "ready status-undefined"),
}

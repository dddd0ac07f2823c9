"""Tests the sender of queued jobs, with a real redis-server and real workers."""

import json
import os
import zlib

import pytest

from tests.builders import PAYLOAD, cli, json_lines, sip, tree, wait_until, write


@pytest.mark.parametrize("command", ["process", "watch"])
def test_every_package_is_finished_once_although_a_worker_is_killed(tmp_path, out, server, start, command):
    inbox, names = tmp_path / "inbox", ["big", *(f"p{count}" for count in range(8))]
    for name in names:
        sip(inbox / name)
    with (inbox / "big" / "film").open("wb") as film:
        film.truncate(2**29)
    hook = json.dumps(["sh", "-c", 'echo "$SIP_RIGHTS_NAME" >> hooked'])
    config = write(tmp_path / "c.toml", f"settle = 0\nonce = true\n[watch]\nlease = 1\n[hooks]\nready = {hook}")
    workers = [start("worker", "--queue", server.url, cwd="/") for _ in range(2)]
    inputs = ["inbox"] if command == "watch" else [f"inbox/{name}" for name in names]
    sender = start(command, *inputs, "--out", "out", "--queue", server.url, "--config", config, cwd=tmp_path)
    wait_until(lambda: list(out.glob(".sip-rights/staging/*/new/film")))
    (busy,) = (each for each in workers if '"big"' in each.log.read_text())
    busy.kill()
    assert sender.wait(120) == 0, sender.log.read_text()
    assert sorted(os.listdir(out / "packages")) == sorted((tmp_path / "hooked").read_text().split()) == names
    assert all('"big"' in each.log.read_text() for each in workers)
    assert (out / "packages" / "big" / "film").stat().st_size == 2**29
    assert not os.listdir(out / ".sip-rights" / "staging")
    (out / "packages" / "big" / "film").unlink()


def test_jobs_are_json_without_a_time_limit_and_survive_a_redis_that_forgets(tmp_path, out, server, start):
    sender = start(
        "process",
        sip(tmp_path / "p"),
        "--out",
        out,
        "--queue",
        server.url,
        "--config",
        write(tmp_path / "c", "watch.lease = 1"),
    )
    with server.client() as client:
        wait_until(lambda: client.keys("rq:job:*"))
        assert client.hget(client.keys("rq:job:*")[0], "timeout") == b"-1"
        assert json.loads(zlib.decompress(client.hget(client.keys("rq:job:*")[0], "data")))[0].endswith("run_job")
        client.flushall()
    worker = start("worker", "--queue", server.url)
    assert sender.wait(60) == 0
    worker.terminate()
    assert (worker.wait(60), os.listdir(out / "packages")) == (0, ["p"])
    assert all("event" in line for line in json_lines(worker.log.read_text()))


def test_with_redis_down_the_message_is_clear_and_nothing_is_lost(tmp_path, out, server, start):
    original = tree(sip(tmp_path / "inbox" / "p", payload=PAYLOAD))
    watch = ("watch", tmp_path / "inbox", "--out", out, "--once", "--settle", 0)
    waiting = start(*watch, "--queue", server.url, "--config", write(tmp_path / "c", "watch.lease = 1"))
    with server.client() as client:
        wait_until(lambda: client.keys("rq:job:*"))
    server.kill()
    assert (waiting.wait(60), f"Redis at {server.url} does not answer" in waiting.log.read_text()) == (75, True)
    for done in (cli("worker", "--queue", server.url), cli(*watch, "--queue", server.url)):
        assert (done.returncode, f"Redis at {server.url} does not answer" in done.stderr) == (75, True)
    assert tree(tmp_path / "inbox" / "p") == original
    assert (cli(*watch).returncode, os.listdir(out / "packages")) == (0, ["p"])


@pytest.mark.parametrize("row", ["", "x;CC0\n"], ids=["same table", "changed table"])
def test_a_job_that_runs_after_its_package_is_done_changes_nothing(tmp_path, out, server, start, row):
    table = write(tmp_path / "t.csv", "package;license\n")
    watch = (
        "watch",
        sip(tmp_path / "inbox" / "p", payload={}).parent,
        "--out",
        out,
        "--once",
        "--settle",
        0,
        "--table",
        table,
    )
    sender = start(*watch, "--queue", server.url)
    with server.client() as client:
        wait_until(lambda: client.keys("rq:job:*"))
    sender.kill()
    write(table, f"package;license\n{row}")
    assert cli(*watch).returncode == 1
    reports = tree(out / "reports")
    assert "job ended" in cli("worker", "--queue", server.url, "--once").stderr
    assert tree(out / "reports") == reports

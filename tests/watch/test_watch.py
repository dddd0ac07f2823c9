import json
import os
import random
import resource
import shutil
import signal
import sys
import time
from itertools import count

import pytest

from sip_rights.register.folder import OutputFolder
from tests.builders import (
    PAYLOAD,
    PDM,
    ROOT,
    folder,
    identifier,
    json_lines,
    mets,
    pica,
    process,
    sip,
    tree,
    use,
    wait_until,
    write,
    zipped,
)
from tests.watch.watching import AS_PLAIN_USER, DISPUTED, configured, hook_outcomes, listed, once

DYING = (sys.executable, "-m", "tests.watch.dying")


def test_each_original_goes_to_its_outcome_and_the_rest_is_left_alone(tmp_path, inbox, out):
    good, disputed, bad = sip(inbox / "good"), sip(inbox / "disputed", DISPUTED), write(inbox / "bad.zip", "PK")
    expected = {"ready/good": tree(good), "review/disputed": tree(disputed), "rejected/bad.zip": tree(bad)}
    strays = folder(inbox, {".hidden": "", "a.zip.part": "", "b.filepart": "", "c.TMP": "", "d/data/1.tif.part": ""})
    done = once(strays, out, *configured(tmp_path))
    assert done.returncode == 1
    assert {name: tree(out / "originals" / name) for name in expected} == expected
    assert listed(inbox) == [".hidden", "a.zip.part", "b.filepart", "c.TMP", "d"]
    assert hook_outcomes(tmp_path) == [("bad.zip", "rejected"), ("disputed", "review"), ("good", "ready")]
    assert all(line["package"] for line in json_lines(done.stderr))
    metrics = dict(line.rsplit(" ", 1) for line in (out / "metrics.prom").read_text().splitlines() if line[0] != "#")
    assert metrics['sip_rights_packages{outcome="review"}'] == metrics["sip_rights_queue_length"] == "1"
    assert abs(int(metrics["sip_rights_last_pass_timestamp_seconds"]) - time.time()) < 600


def test_a_later_delivery_of_a_name_overwrites_no_original(inbox, out):
    for content in ("one", "two", "three"):
        write(inbox / "p.zip", content)
        once(inbox, out)
    originals = {"p.zip": b"one", "p.zip.delivery-2/p.zip": b"two", "p.zip.delivery-3/p.zip": b"three"}
    assert tree(out / "originals" / "rejected") == originals


def test_a_marker_releases_its_package(inbox, out):
    for name in "ab":
        sip(inbox / name)
    write(inbox / "a.done", "")
    assert once(inbox, out, "--marker", ".done").returncode == 0
    assert (listed(out / "packages"), listed(inbox)) == (["a"], ["b"])


def test_a_slow_copy_with_old_times_is_not_taken_early(tmp_path, inbox, out, start):
    whole = {"sip.xml": mets().encode(), **PAYLOAD}
    archive = zipped(tmp_path / "p.zip", whole).read_bytes()
    watcher = start("watch", inbox, "--out", out, "--settle", 2, *configured(tmp_path))
    wait_until((out / "metrics.prom").exists)
    for tenths in range(1, 11):
        # Some tools give a file its full size first, and fill it in afterwards.
        for name, data in {"p.zip": archive, **{f"p/{name}": data for name, data in whole.items()}}.items():
            path = write(inbox / name, data[: len(data) * tenths // 10].ljust(len(data), b"\0"))
            for each in (path, path.parent):
                os.utime(each, (10**9, 10**9))
        time.sleep(0.35)
    wait_until(lambda: len(hook_outcomes(tmp_path)) == 2)
    assert hook_outcomes(tmp_path) == [("p", "ready"), ("p.zip", "ready")]
    watcher.send_signal(signal.SIGINT)
    assert watcher.wait() == 0


def test_a_package_for_which_there_is_no_room_goes_through_later(tmp_path, inbox, out):
    original = tree(sip(inbox / "p", payload={**PAYLOAD, "film": bytes(2**21)}))
    full = once(
        inbox, out, *configured(tmp_path), preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2**20,) * 2)
    )
    assert (full.returncode, tree(inbox / "p"), hook_outcomes(tmp_path)) == (75, original, [("p", "deferred")])
    assert once(inbox, out).returncode == 0
    assert (listed(out / "packages"), tree(out / "originals" / "ready" / "p")) == (["p"], original)


def test_a_deferred_package_is_retried_with_a_growing_pause(tmp_path, inbox, out, start):
    process(sip(tmp_path / "p", mets(use(PDM))), out)
    watcher = start("watch", sip(inbox / "p").parent, "--out", out, "--settle", 0, *configured(tmp_path, outcomes=()))
    wait_until(lambda: watcher.log.read_text().count("retry_in") >= 3)
    assert [line["retry_in"] for line in json_lines(watcher.log.read_text())][:3] == [0.1, 0.2, 0.4]
    shutil.move(out / "packages" / "p", tmp_path / "ingested")
    wait_until((out / "originals" / "ready" / "p").exists)


def test_a_faulty_table_pauses_and_a_decision_releases_what_is_in_review(tmp_path, inbox, out, start):
    table = write(out / "review.csv", "package;status;reason\n")
    watcher = start("watch", inbox, "--out", out, "--settle", 0.2, "--table", table, *configured(tmp_path))
    sip(inbox / "disputed", DISPUTED)
    wait_until(lambda: "disputed" in table.read_text())
    write(table, "package;status\ndisputed;gesch")
    wait_until(lambda: "sip_rights_paused 1" in (out / "metrics.prom").read_text())
    sip(inbox / "next")
    time.sleep(0.6)
    assert (watcher.poll(), listed(inbox)) == (None, ["next"])
    write(table, "package;status\ndisputed;geschützt\n")
    wait_until(lambda: len(hook_outcomes(tmp_path)) == 3)
    assert hook_outcomes(tmp_path) == [("disputed", "ready"), ("disputed", "review"), ("next", "ready")]
    assert (listed(out / "originals" / "review"), listed(out / "originals" / "ready")) == ([], ["disputed", "next"])


def test_a_changed_catalogue_file_has_reviews_tried_again_by_the_next_run(tmp_path, inbox, out):
    sip(inbox / "p", mets(identifier()))
    export = write(tmp_path / "t.pp", pica(title="Postgeschichte"))
    assert [once(inbox, out, "--catalogue", export).returncode for _ in range(2)] == [3, 0]
    write(export, pica(f"017M $u{PDM}"))
    assert once(inbox, out, "--catalogue", export).returncode == 0
    assert listed(out / "packages") == listed(out / "originals" / "ready") == ["p"]


def test_a_failed_hook_is_retried_without_repacking(tmp_path, inbox, out):
    sip(inbox / "p")
    config = configured(tmp_path, 'test -e "$0.works" && cat >> "$0"')
    assert once(inbox, out, *config).returncode == 75
    before = (out / "reports" / "p.json").stat()
    write(tmp_path / "hooked.works", "")
    assert [once(inbox, out, *config).returncode for _ in range(2)] == [0, 0]
    assert (hook_outcomes(tmp_path), (out / "reports" / "p.json").stat().st_ino) == ([("p", "ready")], before.st_ino)


def test_a_package_that_kills_its_worker_is_set_aside_and_the_rest_go_on(inbox, out, start):
    sip(inbox / "deadly", payload={**PAYLOAD, "film": bytes(2**21)})
    sip(inbox / "fine")
    program = (
        "import resource, signal; signal.signal(signal.SIGXFSZ, signal.SIG_DFL);"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (2**20,) * 2); from sip_rights.__main__ import main; main()"
    )
    watcher = start("watch", inbox, "--out", out, "--once", "--settle", 0, command=(sys.executable, "-c", program))
    assert (watcher.wait(), watcher.log.read_text().count("worker died")) == (3, 3)
    assert (listed(out / "packages"), listed(out / "originals" / "review")) == (["fine"], ["deadly"])


def test_sigterm_in_the_middle_of_a_package_leaves_nothing_behind(inbox, out, start):
    with (sip(inbox / "p") / "film").open("wb") as film:
        film.truncate(2**32)
    watcher = start("watch", inbox, "--out", out, "--settle", 0)
    wait_until(lambda: list(out.glob(".sip-rights/staging/*/new/film")))
    watcher.terminate()
    assert watcher.wait() == 0
    assert (listed(inbox), listed(out / "packages"), listed(out / ".sip-rights" / "staging")) == (["p"], [], [])


@pytest.mark.slow
def test_killed_at_each_step_of_a_move_between_disks_the_next_run_finishes(tmp_path, other_disk, start):
    for step in count(1):
        inbox, out = other_disk / str(step), tmp_path / str(step) / "out"
        config, original = configured(out.parent), tree(sip(inbox / "p", mets(files=[]), {"data/1": b"scan"}))
        OutputFolder(out).prepare()
        run = start(step, "watch", inbox, "--out", out, "--once", "--settle", 0, *config, command=DYING, cwd=ROOT)
        if run.wait() == 0:
            break
        assert original in (tree(inbox / "p"), tree(out / "originals" / "ready" / "p"))
        assert once(inbox, out, *config).returncode == 0
        assert (listed(inbox), listed(out / "packages"), listed(out / "originals" / "ready")) == ([], ["p"], ["p"])
        assert tree(out / "originals" / "ready" / "p") == original
        assert set(hook_outcomes(out.parent)) == {("p", "ready")}
        assert '"p"' in (out / "index.html").read_text()
    assert step > 20


@pytest.mark.slow
def test_two_competing_watchers_killed_200_times(tmp_path, other_disk, out, start):
    generator, inbox, originals, expected = random.Random(1), other_disk, {}, {}
    config = configured(tmp_path, 'cat > "$0-$SIP_RIGHTS_NAME"')

    def deliver():
        name, files = f"p{len(originals)}", {"sip.xml": mets(), **PAYLOAD, "film": generator.randbytes(2**19)}
        made = folder(tmp_path / name, files) if len(originals) % 2 else zipped(tmp_path / name, files, 0)
        process(made, tmp_path / "expected")
        originals[name], expected[name] = tree(made), tree(tmp_path / "expected" / "packages" / name)
        shutil.move(made, inbox / ".arriving")
        (inbox / ".arriving").rename(inbox / name)

    for round_ in range(105):
        while len(list(inbox.glob("p*"))) < 6:
            deliver()
        (out / "metrics.prom").unlink(missing_ok=True)
        watchers = [start("watch", inbox, "--out", out, "--settle", 0, *config, start_new_session=True) for _ in "ab"]
        wait_until((out / "metrics.prom").exists)  # The first pass has begun.
        for watcher in watchers:
            time.sleep(generator.random() * 0.25)
            (os.killpg if round_ % 2 else os.kill)(watcher.pid, signal.SIGKILL)
            watcher.wait()
        for name in listed(out / "packages"):
            assert tree(out / "packages" / name) == expected[name]
            assert json.loads((out / "reports" / f"{name}.json").read_text())["outcome"] == "ready"
    assert once(inbox, out, *config).returncode == 0
    assert len(originals) > 50
    assert {name: tree(out / "packages" / name) for name in listed(out / "packages")} == expected
    assert {name: tree(out / "originals" / "ready" / name) for name in listed(out / "originals" / "ready")} == originals
    assert (listed(inbox), listed(out / "originals"), listed(out / ".sip-rights" / "staging")) == ([], ["ready"], [])
    assert all((tmp_path / f"hooked-{name}").exists() for name in originals)


def test_an_idle_pass_looks_at_nothing_that_is_done(inbox, out, start):
    for name in "abc":
        sip(inbox / name)
    once(inbox, out)
    program = (
        "import sys; sys.addaudithook(lambda event, values:"
        " event in ('open', 'os.listdir', 'os.scandir', 'sqlite3.connect')"
        " and print(values[0])); from sip_rights.__main__ import main; main()"
    )
    idle = start("watch", inbox, "--out", out, "--once", command=(sys.executable, "-c", program))
    assert idle.wait() == 0
    touched = [line.removeprefix(f"{out}/") for line in idle.log.read_text().splitlines() if line.startswith(str(out))]
    assert touched
    assert not [each for each in touched if each.startswith(("reports", "packages", "originals", ".sip-rights/ledger"))]


def test_a_read_only_folder_leaves_the_inbox_as_it_is(inbox, out, start):
    original = tree(sip(inbox / "p"))
    for path in (inbox / "p", *(inbox / "p").rglob("*")):
        path.chmod(0o555)
    assert start("watch", inbox, "--out", out, "--once", "--settle", 0, command=AS_PLAIN_USER).wait() == 0
    moved = out / "originals" / "ready" / "p"
    assert (tree(moved), moved.stat().st_mode & 0o777, listed(inbox)) == (original, 0o555, [])

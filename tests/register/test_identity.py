"""An output folder's identity tells it from whatever else turns up under its path, such as an empty mount point."""

import json
import os

import pytest

from sip_rights import Settings
from sip_rights.register.folder import OutputFolder
from sip_rights.register.history.store import History
from sip_rights.sources.current import Sources
from sip_rights.work.job import Job
from tests.builders import PAYLOAD, cli, codes, process, sip, write


def identity_of(out):
    return json.loads((out / "identity.json").read_text())["id"]


def test_the_first_run_gives_a_folder_its_identity_and_later_ones_keep_it(tmp_path, out):
    process(sip(tmp_path / "a"), out)
    first = identity_of(out)
    process(sip(tmp_path / "b"), out)
    process(tmp_path / "b", tmp_path / "elsewhere")
    assert cli("summary", out).returncode == 0
    assert first == identity_of(out) != identity_of(tmp_path / "elsewhere")


def test_with_require_out_nothing_is_written_until_summary_has_given_an_identity(tmp_path, out):
    call = ("process", sip(tmp_path / "p"), "--out", out, "--config", write(tmp_path / "c.toml", "require_out = true"))
    assert (cli(*call).returncode, out.exists()) == (75, False)
    out.mkdir()
    assert (cli(*call).returncode, os.listdir(out)) == (75, [])
    assert cli("summary", out).returncode == 0
    assert (cli(*call).returncode, os.listdir(out / "packages")) == (0, ["p"])


def test_summary_makes_no_output_folder_of_one_that_holds_other_things(tmp_path):
    write(tmp_path / "letter.txt", "")
    assert (cli("summary", tmp_path).returncode, os.listdir(tmp_path)) == (2, ["letter.txt"])


def test_a_damaged_identity_is_never_replaced(tmp_path, out):
    write(out / "identity.json", "{")
    assert codes(process(sip(tmp_path / "p"), out)) == ["output-unknown"]
    assert (os.listdir(out), (out / "identity.json").read_text()) == (["identity.json"], "{")


@pytest.mark.parametrize("payload", [PAYLOAD, {**PAYLOAD, "data/0002.tif": b"damaged"}], ids=["sound", "damaged"])
def test_a_job_whose_folder_goes_midway_is_deferred_and_leaves_the_mount_point_empty(tmp_path, out, payload):
    def unmount(*_):
        if not (tmp_path / "share").exists():
            out.rename(tmp_path / "share")
            out.mkdir()

    with Sources(Settings(out=out, jobs=1)) as sources:
        job = Job(sip(tmp_path / "p", payload=payload), out_identity=OutputFolder(out).confirm())
        report = job.run(sources, unmount).report
    assert (report.outcome, os.listdir(out), os.listdir(tmp_path / "share" / "packages")) == ("deferred", [], [])


def test_a_history_that_is_read_while_its_folder_is_away_is_not_taken_for_empty(tmp_path, out):
    process(sip(tmp_path / "p"), out)
    output = OutputFolder(out)
    output.prepare()
    out.rename(tmp_path / "share")
    with pytest.raises(OSError, match="has gone"):
        History(output, "p")

"""Publishing a package: it is whole or absent, and never displaces another without --overwrite."""

import json
import os
import resource
from functools import partial
from itertools import count

import pytest

from sip_rights import SetupError
from sip_rights.base.files import durable
from tests.builders import PAYLOAD, PDM, cli, codes, mets, process, sip, tree, use, write, zipped
from tests.office import killed_at


def stored_report(out, name):
    return json.loads((out / "reports" / f"{name}.json").read_text())


def leftovers(out):
    """Return the stages and lock files that are still in an output folder."""
    return [*(out / ".sip-rights" / "staging").iterdir(), *(out / ".sip-rights" / "locks").iterdir()]


def test_the_same_input_gives_the_same_bytes_and_the_same_package_again_is_success(tmp_path, out):
    package = zipped(tmp_path / "p.zip", {"sip.xml": mets(), **PAYLOAD})
    first = process(package, out)
    before = {part: tree(out / part) for part in ("packages", "reports", "history")}
    assert process(package, out) == first
    assert {part: tree(out / part) for part in before} == before
    process(package, tmp_path / "elsewhere")
    assert tree(tmp_path / "elsewhere" / "packages") == before["packages"]
    assert process(out / "packages" / "p.zip", out).action == "kept"
    assert stored_report(out, "p.zip")["action"] == "built"


def test_a_later_delivery_never_displaces_a_package_or_its_report(tmp_path, out):
    process(sip(tmp_path / "a" / "p"), out)
    before = tree(out / "packages"), stored_report(out, "p")
    different, damaged = sip(tmp_path / "b" / "p", mets(use(PDM))), sip(tmp_path / "c" / "p", payload={})
    for package, outcome in ((damaged, "rejected"), (different, "deferred")):
        assert process(package, out).outcome == stored_report(out, "later/p")["outcome"] == outcome
        assert (tree(out / "packages"), stored_report(out, "p")) == before
    assert process(damaged, out, overwrite=True).outcome == "rejected"
    assert process(different, out, overwrite=True).outcome == "ready"
    assert stored_report(out, "p")["rights"]["status"] == "publicdomain"
    assert not [*(out / "reports" / "later").iterdir(), *leftovers(out)]


def test_the_input_is_never_changed_even_if_it_lies_in_the_output(tmp_path, out):
    process(sip(tmp_path / "p"), out)
    before = tree(out / "packages")
    assert codes(process(out / "packages" / "p", out, schema="1.0", overwrite=True))[0] == "name-taken"
    assert tree(out / "packages") == before
    with pytest.raises(SetupError):
        process(tmp_path / "p", tmp_path / "p" / "out")


def test_runs_at_the_same_moment_all_succeed(tmp_path, out, start):
    package = sip(tmp_path / "p", payload={**PAYLOAD, "film": os.urandom(2**24)})
    assert [each.wait() for each in [start("process", package, "--out", out) for _ in range(3)]] == [0, 0, 0]
    assert (os.listdir(out / "packages"), leftovers(out)) == (["p"], [])


@pytest.mark.parametrize("overwriting", [pytest.param(False, id="new name"), pytest.param(True, id="replacement")])
def test_killed_at_each_step_a_package_is_whole_or_absent(tmp_path, overwriting):
    old, new = sip(tmp_path / "old" / "p"), sip(tmp_path / "new" / "p", mets(use(PDM)))
    versions = {}
    for package in (old, new):
        status = process(package, tmp_path / f"whole-{package.parent.name}").rights.status
        versions[status] = tree(tmp_path / f"whole-{package.parent.name}" / "packages" / "p")
    seen = set()
    for step in count(1):
        out = tmp_path / f"out-{step}"
        process(old if overwriting else sip(tmp_path / "other"), out)
        if not killed_at(step, partial(process, new, out, overwrite=True)):
            break
        status = stored_report(out, "p")["rights"]["status"] if (out / "packages" / "p").exists() else None
        assert status is None or tree(out / "packages" / "p") == versions[status]
        seen.add(status)
        process(sip(tmp_path / "other"), out)  # Any later run clears up, and finishes a replacement that had begun.
        assert not leftovers(out)
        assert (out / "packages" / "p").exists() or not overwriting
        assert process(new, out, overwrite=True).outcome == "ready"
        assert tree(out / "packages" / "p") == versions["publicdomain"]
    assert seen == {None, "publicdomain", *["undefined"] * overwriting}


def test_a_write_that_fails_for_lack_of_space_defers_and_leaves_nothing(tmp_path, out):
    package = sip(tmp_path / "p", payload={**PAYLOAD, "film": bytes(2**21)})
    done = cli(
        "process", package, "--out", out, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2**20,) * 2)
    )
    assert (done.returncode, stored_report(out, "p")["findings"][0]["code"]) == (75, "io-error")
    assert (os.listdir(out / "packages"), leftovers(out)) == ([], [])
    assert cli("process", package, "--out", out).returncode == 0


def test_a_name_that_is_no_text_is_kept_and_reported(tmp_path, out):
    name = os.fsdecode(b"Gr\xf6\xdfe\n.xml")
    assert process(write(tmp_path / name, mets()), out).package == "Gr\\xf6\\xdfe\\n.xml"
    assert os.listdir(out / "packages") == [name]
    assert "reports/Gr%F6%DFe%0A.xml.html" in (out / "index.html").read_text()


def test_a_sync_that_fails_among_others_is_raised(tmp_path):
    with pytest.raises(FileNotFoundError):
        durable.sync_all([tmp_path, tmp_path / "gone", tmp_path])

"""Tests that an upload that stalls for longer than the setting `settle` loses no byte."""

import os

import pytest

from sip_rights.base.files import durable
from sip_rights.register.folder import OutputFolder
from sip_rights.watch.leftovers import Leftovers
from tests.builders import PAYLOAD, mets, needs, tree, write, zipped
from tests.watch.watching import AS_PLAIN_USER, configured, listed, once


@pytest.fixture
def archive(tmp_path):
    return zipped(tmp_path / "whole.zip", {"sip.xml": mets(), **PAYLOAD}).read_bytes()


@pytest.fixture
def blind_pass(tmp_path, other_disk, out, start):
    """A function that runs one pass of a watcher that cannot tell whether files are open, as on a remote share."""
    needs(os.geteuid() == 0, "root, to give a file to another user")

    def run(linger=3600):
        for path in other_disk.glob("p.zip"):
            os.chown(path, 4711, 4711)
        config = configured(tmp_path, outcomes=(), watch=f"linger = {linger}")
        return start("watch", other_disk, "--out", out, "--once", "--settle", 0, *config, command=AS_PLAIN_USER).wait()

    return run


@pytest.mark.parametrize("name", ["p.zip", "p/data/inner.zip"])
def test_a_file_that_is_open_for_writing_is_not_taken(other_disk, out, archive, name):
    with write(other_disk / name, archive[:100]).open("ab") as upload:
        assert (once(other_disk, out).returncode, listed(out / "reports")) == (0, [])
        upload.write(archive[100:])
    once(other_disk, out)
    assert (list(tree(out / "originals").values()), listed(other_disk)) == ([archive], [])


def test_an_upload_that_goes_on_unseen_comes_back_as_a_new_delivery(other_disk, out, archive, blind_pass):
    with write(other_disk / "p.zip", archive[:100]).open("ab") as upload:
        assert blind_pass() == 1
        upload.write(archive[100:])
    assert blind_pass() == 0
    assert tree(out / "originals") == {"ready/p.zip": archive, "rejected/p.zip": archive[:100]}


def test_what_may_still_be_written_is_deleted_only_after_it_has_lingered(other_disk, out, archive, blind_pass):
    write(other_disk / "p.zip", archive)
    assert (blind_pass(), list(tree(other_disk).values())) == (0, [archive])
    write(other_disk / "p.zip", b"another")
    assert (blind_pass(linger=0), list(tree(other_disk).values())) == (1, [archive])


def test_a_replaced_upload_that_goes_on_is_kept_and_never_published(other_disk, out, archive, blind_pass):
    with write(other_disk / "p.zip", archive[:100]).open("ab") as upload:
        assert blind_pass() == 1
        write(other_disk / "p.zip", b"another")
        assert blind_pass(linger=0) == 1
        upload.write(archive[100:])
    assert (blind_pass(), list(tree(other_disk).values()), listed(out / "packages")) == (75, [archive], [])


def test_an_original_that_differs_from_its_copy_is_put_back(other_disk, out):
    output = OutputFolder(out)
    output.prepare()
    leftovers = Leftovers(output)
    leftovers.hide(write(other_disk / "p.zip", "abc"), "stamp", write(out / "originals" / "ready" / "p.zip", "abd"), 0)
    leftovers.clean_up(*leftovers.of("p.zip"))
    assert (tree(other_disk), leftovers.of("p.zip")) == ({"p.zip": b"abc"}, [])


def test_a_rename_syncs_both_folders(tmp_path, monkeypatch):
    source, target, synced = write(tmp_path / "a" / "file", ""), write(tmp_path / "b" / "file", ""), set()
    monkeypatch.setattr(os, "fsync", lambda descriptor: synced.add(os.fstat(descriptor).st_ino))
    durable.rename(source, target)
    assert synced == {source.parent.stat().st_ino, target.parent.stat().st_ino}

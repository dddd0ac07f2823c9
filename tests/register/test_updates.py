"""Updates: what the archive gets when the rights of a published package change."""

import os
import tarfile

import bagit
import pytest

import sip_rights
from sip_rights.register import updates
from sip_rights.register.folder import OutputFolder
from tests.builders import PAYLOAD, PDM, bag, bag_files, codes, mets, mods, record, tree, use, write, zipped
from tests.office import DISPUTED, FREE, Office, said_by

RULED = "publicdomain trademark ask"
TAGS = {"meta/mods.xml": mods(use(PDM)), "meta/logo.png": b"\x89PNG\r\n\x1a\n\0\xff"}


def tarred(office, mode):
    path = office.path / "in" / "p"
    path.parent.mkdir(parents=True)
    with tarfile.open(path, mode) as archive:
        archive.add(office.delivery(), "p")
    return path


def zipped_in(office, files):
    (office.path / "in").mkdir(parents=True)
    return zipped(office.path / "in" / "p", {f"top/{name}": data for name, data in files.items()})


KINDS = {
    "folder": lambda office: office.delivery(),
    "lone METS": lambda office: write(office.path / "in" / "p", FREE),
    "zip": lambda office: zipped_in(office, {"sip.xml": FREE, **PAYLOAD}),
    "tar": lambda office: tarred(office, "w"),
    "tar.gz": lambda office: tarred(office, "w:gz"),
    "bag": lambda office: bag(office.path / "in" / "p", tags=TAGS),
    "zipped bag": lambda office: zipped_in(office, bag_files(tags=TAGS)),
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_package_is_rewritten_from_itself_to_the_bytes_that_its_delivery_would_give(office, kind):
    package = KINDS[kind](office)
    office.process(package)
    package.rename(aside := office.path / "aside")
    office.decide(restriction="trademark")
    assert office.in_place() == office.update() == RULED
    aside.rename(package)
    afresh = Office(office.path / "afresh")
    afresh.process(package, table=office.table("package;restriction\np;trademark"))
    assert tree(office.out / "packages") == tree(afresh.out / "packages")
    assert (office.process(package).outcome, len(office.history())) == ("ready", 2)


def test_the_update_of_a_sip_whose_payload_has_gone_is_its_mets_with_the_new_record(office):
    office.deliver()
    published = (office.out / "packages" / "p" / "sip.xml").read_text()
    office.ingest()
    office.decide(status="copyrighted")
    update = office.out / "updates" / "p"
    assert sorted(os.listdir(update)) == ["rights.xml", "sip.xml"]
    assert (update / "sip.xml").read_text() == published.replace(">publicdomain<", ">copyrighted<")
    assert sip_rights.check(update / "rights.xml").outcome == "ready"


@pytest.mark.parametrize("kind", ["bag", "zipped bag"])
def test_the_update_of_a_bag_is_a_valid_bag_with_every_tag_file_and_no_payload(office, kind):
    office.process(package := KINDS[kind](office))
    package.rename(office.path / "aside")
    office.ingest()
    made = office.decide(restriction="trademark").provenance.made_at
    update = office.out / "updates" / "p" / "bag"
    opened = bagit.Bag(str(update))
    opened.validate()
    assert (opened.info["Payload-Oxum"], os.listdir(update / "data")) == ("0.0", [])
    assert opened.info["SLUBArchiv-exportToArchiveDate"] == made.isoformat()[:19]
    assert opened.info["SLUBArchiv-externalWorkflow"] == "kitodo"
    assert sorted(os.listdir(update / "meta")) == ["logo.png", "mods.xml", "rights.xml"]
    assert (sip_rights.check(update).outcome, said_by(update)) == ("ready", RULED)


def test_a_record_in_the_payload_keeps_its_name_in_the_update(office):
    payload = {**PAYLOAD, "data/metadata/slub-rights.xml": record("publicdomain", schema="1.0")}
    office.process(bag(office.path / "p", payload))
    office.decide(restriction="trademark")
    bagit.Bag(str(office.out / "updates" / "p" / "bag")).validate()
    assert office.in_place("p/bag/meta/slub-rights.xml", "updates") == office.in_place() == RULED


def test_a_newer_update_replaces_the_older_and_the_list_only_grows(office):
    office.deliver(name="=1+1")
    office.ingest("=1+1")
    office.decide("=1+1", restriction="trademark")
    write(office.out / "updates" / "=1+1" / "stray", "")
    office.decide("=1+1", lift="trademark")
    assert (office.update("=1+1"), len(os.listdir(office.out / "updates" / "=1+1"))) == ("publicdomain free", 2)
    assert [(row["package"], row["release"], row["reason"]) for row in office.updates()] == [
        ("'=1+1", "ask", "Staff have decided."),
        ("'=1+1", "free", "Staff have decided."),
    ]
    assert not updates.mark_done(OutputFolder(office.out), "=1+1", entry=2)
    assert updates.mark_done(OutputFolder(office.out), "=1+1", entry=3)
    assert (office.refresh(), office.update("=1+1"), len(office.updates())) == ({}, None, 2)


def test_a_package_in_review_is_withdrawn_with_its_restrictions_and_comes_back_from_there(office):
    office.deliver(DISPUTED)
    office.decide(restriction="trademark")
    office.decide(status="publicdomain")
    os.rename(office.path / "delivery-1", office.path / "gone")
    for _ in range(2):
        office.decide(undo=True)
        assert (office.in_place(), office.update()) == (None, "undefined trademark ask")
        office.decide(status="publicdomain")
        assert office.in_place() == office.update() == RULED
    assert sorted(os.listdir(office.out / "withdrawn")) == ["p", "p.delivery-2"]


def test_a_delivery_that_has_changed_since_is_not_published(office):
    package = office.delivery(DISPUTED)
    office.process(package)
    write(package / "sip.xml", mets(use(PDM), title="Ein anderes Buch"))
    assert (codes(office.decide(status="publicdomain"))[0], office.in_place()) == ("delivery-gone", None)
    write(package / "sip.xml", DISPUTED)
    assert office.refresh() == {"p": "publicdomain free"}


def test_the_hooks_of_a_new_outcome_and_of_an_update_run_and_one_that_fails_stays_due(office):
    log, switch = office.path / "log", office.path / "works"
    script = f'test -e {switch} && echo "$0 $SIP_RIGHTS_OUTCOME $(basename "$SIP_RIGHTS_UPDATE")" >> {log}'
    hooks = {event: ["sh", "-c", script, event] for event in ("ready", "review", "updated")}
    office.deliver(DISPUTED)
    switch.touch()
    office.decide(status="publicdomain", hooks=hooks)
    switch.unlink()
    assert codes(office.decide(undo=True, hooks=hooks))[0] == "hook-failed"
    switch.touch()
    office.refresh(hooks=hooks)
    office.refresh(hooks=hooks)
    assert log.read_text().splitlines() == ["ready ready ", "review review ", "updated review p"]

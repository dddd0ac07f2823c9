"""What a later delivery takes over from earlier ones: those of its name, and those with its workflow and externalId."""

import os
from collections.abc import Iterator
from pathlib import Path

import msgspec
from msgspec.structs import replace

from sip_rights import durable
from sip_rights.language import Place, printable
from sip_rights.memory import acts, evidence
from sip_rights.memory.model import Act, Memory, Noted, Work
from sip_rights.memory.recall import work_of
from sip_rights.metadata import titles
from sip_rights.record.model import Status
from sip_rights.register.entries import Entry
from sip_rights.register.folder import OutputFolder
from sip_rights.register.history import History
from sip_rights.register.kept import escaped, unescaped
from sip_rights.register.plan import Plan
from sip_rights.report.model import Evidence
from sip_rights.rules.claims import Claim
from sip_rights.rules.facts import Relation
from sip_rights.sip.delivery import Delivery
from sip_rights.table.lookup import Reach


def memory_for(history: History, digest: str, delivery: Delivery) -> Memory:
    """With what the assessment of a delivery begins. Raises Hindrance for a damaged history."""
    if digest and (known := next((each for each in history.current if each.digest == digest), None)):
        return history.memory_of(history.newest_on(known))
    memory = Memory()
    for earlier in sorted(map(history.newest_on, history.current), key=lambda each: -each.number):
        memory = _joined(memory, _passed_on(history, earlier, delivery))
    for other in _of_the_same_work(history, delivery):
        for earlier in map(other.newest_on, other.current):
            if _work_key(earlier.report.workflow, earlier.report.external_id) == _key_of(delivery):
                passed = _protection(_passed_on(other, earlier, delivery), other.name)
                memory = _joined(memory, passed if _is_alike(delivery, earlier) else replace(passed, records={}))
    return memory


def _passed_on(history: History, earlier: Entry, delivery: Delivery) -> Memory:
    """Acts, restrictions and records always pass. Evidence passes to the same work, and then only protects."""
    memory = history.memory_of(earlier)
    if not delivery.readable:
        return replace(memory, noted=tuple(dict.fromkeys((*memory.noted, *_protective(earlier)))))
    if not _is_alike(delivery, earlier):
        return replace(memory, noted=(), excerpts=(), dispute=(), gaps=None)
    asked = {each.value for each in delivery.description.numbers}
    of_records = [each for each in memory.noted if each.place.record]
    noted = [each if each.place.record in asked else replace(each, relation=Relation.UNCERTAIN) for each in of_records]
    excerpts = [it if it.number in asked else replace(it, relation=Relation.UNCERTAIN) for it in memory.excerpts]
    covered = {each.number for each in excerpts} | {each.place.record for each in noted}
    noted += [each for each in _protective(earlier) if each.place.record not in covered]
    gaps = None if memory.gaps is None or memory.gaps.of_the_package else memory.gaps
    return replace(memory, noted=tuple(noted), excerpts=tuple(excerpts), gaps=gaps)


def _is_alike(delivery: Delivery, earlier: Entry) -> bool:
    """In doubt it is, since only protection depends on it."""
    ours, theirs = work_of(delivery), earlier.memory.seen.work if earlier.memory.seen else Work()
    return titles.agree([ours.title], [theirs.title]) is not False or not set(ours.numbers).isdisjoint(theirs.numbers)


def _protective(entry: Entry) -> Iterator[Noted]:
    """It counts until the later delivery leads to the same catalogue record."""
    for each in entry.report.evidence:
        if each.record and Claim(each.claim).protects:
            yield replace(noted_from(each), relation=Relation.UNCERTAIN)


def noted_from(reported: Evidence) -> Noted:
    return Noted(
        place=Place(reported.source, reported.line, reported.location, reported.record),
        value=reported.value,
        relation=Relation(reported.about),
        claim=reported.claim,
        free_from=reported.free_from or None,
    )


def _joined(newer: Memory, older: Memory) -> Memory:
    further = [each for each in older.acts if not any(acts.says_the_same(each, it) for it in newer.acts)]
    restrictions = {each.terms: each for each in (*older.restrictions, *newer.restrictions)}
    return Memory(
        acts=(*further, *newer.acts),
        records=older.records | newer.records,
        restrictions=tuple(restrictions.values()),
        noted=tuple(dict.fromkeys((*newer.noted, *older.noted))),
        excerpts=(*newer.excerpts, *(each for each in older.excerpts if each not in newer.excerpts)),
        dispute=tuple(dict.fromkeys((*newer.dispute, *older.dispute))),
        gaps=newer.gaps or older.gaps,
        seen=newer.seen or older.seen,
    )


def _protection(memory: Memory, name: str) -> Memory:
    """To a package of another name nothing passes that frees, and no restriction that has been lifted."""
    held = acts.in_force(memory.acts, memory.seen.work if memory.seen else Work())
    lifts = [each.act for each in held if "lift" in each.said]

    def is_lifted(noted: Noted) -> bool:
        (restriction,) = noted.terms.restrictions
        return any(
            lift.said["lift"] == restriction.kind and evidence.of_restriction(restriction) in lift.basis.protective
            for lift in lifts
            if lift.basis
        )

    carried: list[Act] = []
    for each in (it for it in held if it.act.reach is Reach.PACKAGE):
        said = dict(each.said)
        if any(it.said["lift"] == said.get("restriction") and it.round >= each.act.round for it in lifts):
            said = {column: value for column, value in said.items() if not column.startswith("restriction")}
        place = Place(each.act.place.file, each.act.place.line, printable(name))
        if acts.holding(act := acts.cleared(replace(each.act, said=said, place=place))):
            carried.append(act)
    decided_free = any(each.said.get("status") == Status.PUBLIC_DOMAIN for each in held)
    return Memory(
        acts=tuple(carried),
        records=memory.records,
        restrictions=tuple(each for each in memory.restrictions if not is_lifted(each)),
        noted=tuple(replace(it, relation=Relation.UNCERTAIN) for it in memory.noted if not decided_free),
        excerpts=tuple(replace(it, relation=Relation.UNCERTAIN) for it in memory.excerpts if not decided_free),
    )


def _work_key(workflow: str, external_id: str) -> str:
    return durable.key_of(printable(workflow), printable(external_id)) if workflow and external_id else ""


def _key_of(delivery: Delivery) -> str:
    return _work_key(delivery.workflow, delivery.external_id)


def _signposts(folder: OutputFolder, key: str) -> Path:
    return folder.path / "works" / key


def signposts_for(folder: OutputFolder, delivery: Delivery) -> list[Path]:
    """Each names a package of this work that has something to pass on."""
    path = _signposts(folder, key := _key_of(delivery))
    return [path / each for each in sorted(os.listdir(path)) if each.endswith(".txt")] if key and path.is_dir() else []


def _of_the_same_work(history: History, delivery: Delivery) -> Iterator[History]:
    names = {unescaped(each.read_text("utf-8").removesuffix("\n")) for each in signposts_for(history.folder, delivery)}
    return (History(history.folder, name) for name in sorted(names - {history.name}))


def set_signpost(history: History, entry: Entry, plan: Plan) -> None:
    """It is named for the protection, so that a thousand packages of one work with one ruling need only one."""
    key, memory = _work_key(entry.report.workflow, entry.report.external_id), entry.memory
    of_staff = [acts.holding(acts.cleared(each)) for each in memory.acts if each.reach is Reach.PACKAGE]
    protection: list[object] = [*filter(None, of_staff), *(each.terms for each in memory.restrictions)]
    protection += [(each.place.record, each.value) for each in _protective(entry)]
    if key and protection:
        path = _signposts(history.folder, key) / f"{durable.key_of(msgspec.json.encode(protection))}.txt"
        plan.put(path, f"{escaped(history.name)}\n".encode())

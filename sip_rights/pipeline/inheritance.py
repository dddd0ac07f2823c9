"""What a later delivery takes over from earlier ones: those of its name, and those with its workflow and externalId."""

from msgspec.structs import replace

from sip_rights.assessment.memory import decisions, stored_evidence
from sip_rights.assessment.memory.model import (
    DecisionState,
    Memory,
    StaffDecision,
    StoredEvidence,
    StoredOrigin,
    WorkIdentity,
)
from sip_rights.assessment.memory.recall import work_of
from sip_rights.assessment.memory.rows import dormant
from sip_rights.base.language import Place, printable
from sip_rights.facts.model import Contributor, Relation, WorkForm
from sip_rights.record.model import Status
from sip_rights.register import works
from sip_rights.register.history.entries import HistoryEntry
from sip_rights.register.history.reported_evidence import protective_in
from sip_rights.register.history.store import History
from sip_rights.sip.delivery import Delivery
from sip_rights.sources.table.lookup import Reach
from sip_rights.wording import titles


def memory_for(history: History, digest: str, delivery: Delivery) -> Memory:
    """With what the assessment of a delivery begins. Raises Hindrance for a damaged history."""
    known = next((each for each in history.current if digest and each.digest == digest), None)
    memory = history.memory_of(history.newest_on(known)) if known else _from_its_name(history, delivery)
    work = works.work_key(delivery)
    for name in sorted(works.names_of_work(history.folder, work) - {history.name}):
        other = History(history.folder, name)
        for earlier in _entries_on(other, work):
            passed = _protection(_passed_on(other, earlier, delivery), other.name)
            if known:  # It has had its inheritance. Only what staff have decided since is news to it.
                passed = Memory(decisions=tuple(each for each in passed.decisions if each.via != "table"))
            elif not may_be_same_work(delivery, earlier):
                passed = replace(passed, records={})
            memory = _joined(memory, replace(passed, decisions=_in_turn(passed.decisions, memory.decisions)))
    return memory


def _from_its_name(history: History, delivery: Delivery) -> Memory:
    memory = Memory()
    for earlier in sorted(map(history.newest_on, history.current), key=lambda each: -each.number):
        memory = _joined(memory, _passed_on(history, earlier, delivery))
    return memory


def _entries_on(history: History, key: str) -> list[HistoryEntry]:
    """The last word of a name on a work, even if the name has since gone to a damaged delivery or to another work."""
    on_it = [each for each in history.entries() if works.work_key(each.report) == key]
    digests = {each.digest for each in on_it}
    current = [each for each in map(history.newest_on, history.current) if each.digest in digests or not each.digest]
    return current if any(each.digest for each in current) else [*current, *on_it[-1:]]


def _in_turn(carried: tuple[StaffDecision, ...], own: tuple[StaffDecision, ...]) -> tuple[StaffDecision, ...]:
    """Each name counts its own rounds, so acts of another take their place before or after these by their time."""
    new = [decision for decision in carried if not any(_stands_for(each, decision) for each in own)]
    if not own or not new:
        return tuple(new)
    latest, first, last = max(map(_time, own)), min(it.round for it in new), max(it.round for it in new)
    after, before = decisions.next_round(own) - first, min(each.round for each in own) - last - 1
    return tuple(replace(each, round=each.round + (after if _time(each) > latest else before)) for each in new)


def _stands_for(own: StaffDecision, carried: StaffDecision) -> bool:
    """Also if it has been undone here, and must not come back. A dormant row stands for nothing but another."""
    if (own.state is DecisionState.DORMANT) != (carried.state is DecisionState.DORMANT):
        return False
    return own.values.items() >= carried.values.items() and _time(own) >= _time(carried)


def _time(decision: StaffDecision) -> float:
    return decision.made_at.timestamp() if decision.made_at else 0


def _passed_on(history: History, earlier: HistoryEntry, delivery: Delivery) -> Memory:
    """Acts, restrictions and records always pass. Evidence passes to the same work, and then only protects."""
    memory = history.memory_of(earlier)
    if not delivery.readable:
        return replace(memory, evidence=tuple(dict.fromkeys((*memory.evidence, *protective_in(earlier)))))
    if not may_be_same_work(delivery, earlier):
        return replace(memory, evidence=(), excerpts=(), dispute=(), origin=None)
    asked = {each.value for each in delivery.description.numbers}
    of_records = [each for each in memory.evidence if each.place.record]
    stored = [each if each.place.record in asked else replace(each, relation=Relation.UNCERTAIN) for each in of_records]
    excerpts = [it if it.number in asked else replace(it, relation=Relation.UNCERTAIN) for it in memory.excerpts]
    covered = {each.number for each in excerpts} | {each.place.record for each in stored}
    stored += [each for each in protective_in(earlier) if each.place.record not in covered]
    origin = _gaps_left(memory.origin, delivery) if memory.origin and memory.origin.of_the_package else memory.origin
    return replace(memory, evidence=tuple(stored), excerpts=tuple(excerpts), origin=origin)


def _gaps_left(origin: StoredOrigin, delivery: Delivery) -> StoredOrigin | None:
    """Now that the metadata is at hand: those that only a catalogue record can have left."""
    if not delivery.description.numbers:
        return None
    facts = delivery.description.facts
    named = [each.name for each in facts if isinstance(each, Contributor)]
    return StoredOrigin(
        origin.published,
        tuple(rest for each in origin.undated for rest in stored_evidence.names_beyond(each, named)),
        tuple((name, year) for name, year in origin.deaths if name not in named),
        tuple(kind for kind in origin.kinds if not any(isinstance(it, WorkForm) and it.kind is kind for it in facts)),
    )


def may_be_same_work(delivery: Delivery, earlier: HistoryEntry) -> bool:
    """In doubt it is, since only protection depends on it."""
    ours, theirs = work_of(delivery), earlier.memory.seen.work if earlier.memory.seen else WorkIdentity()
    return titles.agree([ours.title], [theirs.title]) is not False or not set(ours.numbers).isdisjoint(theirs.numbers)


def _joined(newer: Memory, older: Memory) -> Memory:
    further = [each for each in older.decisions if not any(decisions.says_the_same(each, it) for it in newer.decisions)]
    restrictions = {each.rights: each for each in (*older.restrictions, *newer.restrictions)}
    return Memory(
        decisions=(*further, *newer.decisions),
        records=older.records | newer.records,
        restrictions=tuple(restrictions.values()),
        evidence=tuple(dict.fromkeys((*newer.evidence, *older.evidence))),
        excerpts=(*newer.excerpts, *(each for each in older.excerpts if each not in newer.excerpts)),
        dispute=tuple(dict.fromkeys((*newer.dispute, *older.dispute))),
        origin=newer.origin or older.origin,
        seen=newer.seen or older.seen,
    )


def _protection(memory: Memory, name: str) -> Memory:
    """To a package of another name nothing passes that frees, and no restriction that has been lifted."""
    held = decisions.in_force(memory.decisions, memory.seen.work if memory.seen else WorkIdentity())
    lifts = [each.decision for each in held if "lift" in each.values]

    def is_lifted(stored: StoredEvidence) -> bool:
        (restriction,) = stored.rights.restrictions
        return any(
            lift.values["lift"] == restriction.kind
            and stored_evidence.of_restriction(restriction) in lift.basis.protective
            for lift in lifts
            if lift.basis
        )

    carried: list[StaffDecision] = []
    for each in (it for it in held if it.decision.reach is Reach.PACKAGE):
        said = dict(each.values)
        if any(it.values["lift"] == said.get("restriction") and it.round >= each.decision.round for it in lifts):
            said = {column: value for column, value in said.items() if not column.startswith("restriction")}
        place = Place(each.decision.place.file, each.decision.place.line, printable(name))
        if decisions.holding(decision := decisions.cleared(replace(each.decision, values=said, place=place))):
            carried.append(decision)
    # A row may name the later delivery too, and is then no newer than it was.
    carried += [dormant(each) for each in memory.decisions if each.in_table and each.reach is Reach.PACKAGE]
    decided_free = any(each.values.get("status") == Status.PUBLIC_DOMAIN for each in held)
    return Memory(
        decisions=tuple(carried),
        records=memory.records,
        restrictions=tuple(each for each in memory.restrictions if not is_lifted(each)),
        evidence=tuple(replace(it, relation=Relation.UNCERTAIN) for it in memory.evidence if not decided_free),
        excerpts=tuple(replace(it, relation=Relation.UNCERTAIN) for it in memory.excerpts if not decided_free),
    )

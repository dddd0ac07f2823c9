"""Works out what a delivered package inherits from earlier ones with its name, or with its workflow and externalId.

Staff decisions, restrictions and catalogue records pass on under the same name. From a package of another name come
only what speaks against a release, and the catalogue records if it may be the same work.
"""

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
from sip_rights.facts.model import Relation, WorkForm
from sip_rights.facts.raw import Contributor
from sip_rights.record.model import Status
from sip_rights.register import works
from sip_rights.register.history.entries import HistoryEntry
from sip_rights.register.history.reported_evidence import protective_evidence
from sip_rights.register.history.store import History
from sip_rights.sip.delivery import Delivery
from sip_rights.sources.table.lookup import Reach
from sip_rights.wording import titles


def memory_for(history: History, digest: str, delivery: Delivery) -> Memory:
    """Collect what is already known of a delivered package, as the starting point for assessing its rights.

    The result holds earlier staff decisions, restrictions, catalogue records and evidence.

    If `digest` identifies a delivery that is still current in the package's history, what was saved for that delivery
    is used. A new delivery inherits from the earlier deliveries with the same package name.

    Packages with another name but the same workflow and externalId add what speaks against a release. They add their
    catalogue records too if they may be the same work. A delivery that is already in the history takes from these
    packages only staff decisions that were not made in a rights table.

    Raises EnvironmentFault for a damaged history.
    """
    known = next((each for each in history.current if digest and each.digest == digest), None)
    memory = history.memory_of(history.newest_on(known)) if known else _inherited_by_name(history, delivery)
    work = works.work_key(delivery)
    for name in sorted(works.names_of_work(history.folder, work) - {history.name}):
        other = History(history.folder, name)
        for earlier in _last_entries_on(other, work):
            inherited = _protection_only(_passed_on(other, earlier, delivery), other.name)
            if known:  # This delivery has inherited before. Only what staff have decided since can be new to it.
                inherited = Memory(decisions=tuple(each for each in inherited.decisions if each.via != "table"))
            elif not may_be_same_work(delivery, earlier):
                inherited = replace(inherited, records={})
            memory = _merge(memory, replace(inherited, decisions=_renumber(inherited.decisions, memory.decisions)))
    return memory


def _inherited_by_name(history: History, delivery: Delivery) -> Memory:
    """Return what a new delivery inherits from earlier deliveries with the same package name.

    Staff decisions, restrictions and catalogue data come from at most two deliveries: the last that was put into
    packages/, and a later one that was not. In a conflict, the delivery with the newer history entry wins.
    """
    memory = Memory()
    for earlier in sorted(map(history.newest_on, history.current), key=lambda each: -each.number):
        memory = _merge(memory, _passed_on(history, earlier, delivery))
    return memory


def _last_entries_on(history: History, key: str) -> list[HistoryEntry]:
    """Return the entries in a package's history from which another package of the same work can inherit.

    `key` identifies the work by workflow and externalId. The result has the newest entry of each current delivery that
    is this work or was unreadable.

    The package name may since have been reused for a damaged delivery or another work, so that no readable delivery of
    the work is current. Then the last entry about the work is added.
    """
    on_work = [each for each in history.entries() if works.work_key(each.report) == key]
    digests = {each.digest for each in on_work}
    current = [each for each in map(history.newest_on, history.current) if each.digest in digests or not each.digest]
    return current if any(each.digest for each in current) else [*current, *on_work[-1:]]


def _renumber(carried: tuple[StaffDecision, ...], own: tuple[StaffDecision, ...]) -> tuple[StaffDecision, ...]:
    """Fit the staff decisions inherited from another package (`carried`) into the sequence of this package's `own`.

    Returns the inherited decisions that `own` does not already include, each with a new `round` (sequence number). Each
    package numbers its decisions separately, so the time of the decision sets the order. An inherited decision goes
    after all of `own` if it is newer than all of them, and otherwise before all of them.
    """
    new = [decision for decision in carried if not any(_already_includes(each, decision) for each in own)]
    if not own or not new:
        return tuple(new)
    latest, first, last = max(map(_time, own)), min(each.round for each in new), max(each.round for each in new)
    after, before = decisions.next_round(own) - first, min(each.round for each in own) - last - 1
    return tuple(replace(each, round=each.round + (after if _time(each) > latest else before)) for each in new)


def _already_includes(own: StaffDecision, carried: StaffDecision) -> bool:
    """Tell whether a package's `own` staff decision makes a decision inherited from another package redundant.

    That is so if `own` has all the values of the inherited decision (`carried`) and is at least as new. `own` counts
    even if it was undone, so that an undone decision does not come back from another package. A dormant decision (a
    table row that does not match the delivery) is compared only with another dormant decision.
    """
    if (own.state is DecisionState.DORMANT) != (carried.state is DecisionState.DORMANT):
        return False
    return own.values.items() >= carried.values.items() and _time(own) >= _time(carried)


def _time(decision: StaffDecision) -> float:
    """Return when a staff decision was made, in seconds since the epoch, or 0 if it has not been saved yet."""
    return decision.made_at.timestamp() if decision.made_at else 0


def _passed_on(history: History, earlier: HistoryEntry, delivery: Delivery) -> Memory:
    """Return the remembered data that a new delivery inherits from the history entry `earlier`.

    Staff decisions, restrictions and catalogue records are always inherited.

    Evidence is inherited only if it came from a catalogue record and the delivery may be the same work. If the delivery
    does not state that record's number, the evidence is marked as uncertain: it can then prevent a release, but not
    allow one.

    An unreadable delivery inherits everything, so that nothing is lost for the next delivery.
    """
    memory = history.memory_of(earlier)
    if not delivery.readable:
        return replace(memory, evidence=tuple(dict.fromkeys((*memory.evidence, *protective_evidence(earlier)))))
    if not may_be_same_work(delivery, earlier):
        return replace(memory, evidence=(), excerpts=(), dispute=(), origin=None)
    asked = {each.value for each in delivery.description.numbers}
    of_records = [each for each in memory.evidence if each.place.record]
    stored = [each if each.place.record in asked else replace(each, relation=Relation.UNCERTAIN) for each in of_records]
    excerpts = [it if it.number in asked else replace(it, relation=Relation.UNCERTAIN) for it in memory.excerpts]
    covered = {each.number for each in excerpts} | {each.place.record for each in stored}
    stored += [each for each in protective_evidence(earlier) if each.place.record not in covered]
    origin = _unexplained(memory.origin, delivery) if memory.origin and memory.origin.of_the_package else memory.origin
    return replace(memory, evidence=tuple(stored), excerpts=tuple(excerpts), origin=origin)


def _unexplained(origin: StoredOrigin, delivery: Delivery) -> StoredOrigin | None:
    """Return the remembered facts in `origin` without the creators and kinds of work that a new delivery names.

    `origin` holds facts that kept the work from counting as public domain, such as a creator with no year of death. The
    delivery's metadata will be read again, so only facts from a catalogue record need to be remembered. Returns None if
    the delivery has no catalogue number.
    """
    if not delivery.description.numbers:
        return None
    facts = delivery.description.facts
    named = [each.name for each in facts if isinstance(each, Contributor)]
    return StoredOrigin(
        origin.published,
        tuple(rest for each in origin.undated for rest in stored_evidence.names_other_than(each, named)),
        tuple((name, year) for name, year in origin.deaths if name not in named),
        tuple(kind for kind in origin.kinds if not any(isinstance(it, WorkForm) and it.kind is kind for it in facts)),
    )


def may_be_same_work(delivery: Delivery, earlier: HistoryEntry) -> bool:
    """Tell whether a delivered package may hold the same work as the package in the history entry `earlier`.

    The answer is no only if the two titles disagree and there is no shared catalogue number. A doubtful case, such as a
    missing title, counts as the same work, so that evidence against a release is not lost.
    """
    ours, theirs = work_of(delivery), _assessed_work(earlier.memory)
    return titles.agree([ours.title], [theirs.title]) is not False or not set(ours.numbers).isdisjoint(theirs.numbers)


def _assessed_work(memory: Memory) -> WorkIdentity:
    return memory.seen.work if memory.seen else WorkIdentity()


def _merge(newer: Memory, older: Memory) -> Memory:
    """Merge two sets of remembered staff decisions, restrictions, evidence and catalogue data, without duplicates.

    In a conflict, as when both have records for the same catalogue number, `newer` wins.
    """
    is_same = decisions.is_same_across_deliveries
    further = [each for each in older.decisions if not any(is_same(each, it) for it in newer.decisions)]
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


def _protection_only(memory: Memory, name: str) -> Memory:
    """Filter the remembered data of the package `name` down to what another package of the same work may inherit.

    The aim is to pass on what protects or restricts the work, but no decision that releases it.

    Staff decisions are inherited only if they were made for this single package, and they lose the parts that would
    release the work. Restrictions are inherited unless staff have lifted them. Catalogue records are inherited
    unchanged.

    Evidence is marked as uncertain, so that it can only prevent a release. No evidence is inherited if staff have
    decided that the work is in the public domain.
    """
    in_force = decisions.in_force(memory.decisions, _assessed_work(memory))
    lifts = [each.decision for each in in_force if "lift" in each.values]

    def is_lifted(stored: StoredEvidence) -> bool:
        (restriction,) = stored.rights.restrictions
        bases = [lift.basis for lift in lifts if lift.basis and lift.values["lift"] == restriction.kind]
        return any(stored_evidence.restriction_fingerprint(restriction) in basis.protective for basis in bases)

    carried: list[StaffDecision] = []
    for active in (each for each in in_force if each.decision.reach is Reach.PACKAGE):
        decision, values = active.decision, dict(active.values)
        if any(lift.values["lift"] == values.get("restriction") and lift.round >= decision.round for lift in lifts):
            values = {column: value for column, value in values.items() if not column.startswith("restriction")}
        place = Place(decision.place.file, decision.place.line, printable(name))
        if decisions.holding(protecting := decisions.cleared(replace(decision, values=values, place=place))):
            carried.append(protecting)
    # A row of a table may name the later delivery too. Passed on as dormant, it keeps its age and does not seem new.
    carried += [dormant(each) for each in memory.decisions if each.in_table and each.reach is Reach.PACKAGE]
    decided_free = any(each.values.get("status") == Status.PUBLIC_DOMAIN for each in in_force)
    return Memory(
        decisions=tuple(carried),
        records=memory.records,
        restrictions=tuple(each for each in memory.restrictions if not is_lifted(each)),
        evidence=tuple(replace(it, relation=Relation.UNCERTAIN) for it in memory.evidence if not decided_free),
        excerpts=tuple(replace(it, relation=Relation.UNCERTAIN) for it in memory.excerpts if not decided_free),
    )

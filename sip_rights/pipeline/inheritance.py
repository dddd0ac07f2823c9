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
from sip_rights.facts.model import Contributor, Relation, WorkForm
from sip_rights.record.model import Status
from sip_rights.register import works
from sip_rights.register.history.entries import HistoryEntry
from sip_rights.register.history.reported_evidence import protective_evidence
from sip_rights.register.history.store import History
from sip_rights.sip.delivery import Delivery
from sip_rights.sources.table.lookup import Reach
from sip_rights.wording import titles


def memory_for(history: History, digest: str, delivery: Delivery) -> Memory:
    """Return the staff decisions, restrictions and catalogue records that the assessment of a delivery starts from.

    A delivery that still counts in the history, found by its `digest`, goes on from what is remembered of itself. Any
    other inherits from the earlier deliveries of its package name. Both also get what speaks against a release in other
    packages with the same workflow and externalId. Raises EnvironmentFault for a damaged history.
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
    """Return the staff decisions, restrictions and catalogue data that a new delivery inherits under its package name.

    They come from the published delivery and from a later unpublished one. Where these differ, the one with the newer
    history entry wins.
    """
    memory = Memory()
    for earlier in sorted(map(history.newest_on, history.current), key=lambda each: -each.number):
        memory = _merge(memory, _passed_on(history, earlier, delivery))
    return memory


def _last_entries_on(history: History, key: str) -> list[HistoryEntry]:
    """Return the newest history entries of a package on the work with this key (workflow and externalId).

    There is one for each delivery that still counts and is that work, or was unreadable. If no readable one is left,
    because the package name has since gone to a damaged delivery or to another work, the last entry on the work is
    added.
    """
    on_work = [each for each in history.entries() if works.work_key(each.report) == key]
    digests = {each.digest for each in on_work}
    current = [each for each in map(history.newest_on, history.current) if each.digest in digests or not each.digest]
    return current if any(each.digest for each in current) else [*current, *on_work[-1:]]


def _renumber(carried: tuple[StaffDecision, ...], own: tuple[StaffDecision, ...]) -> tuple[StaffDecision, ...]:
    """Return the staff decisions `carried` over from another package that `own` lacks, renumbered to fit with `own`.

    A decision's `round` is its rank in time, and each package counts its own. So a decision from another package is
    placed by its time: after all of `own` if it was made later than they were, and otherwise before them.
    """
    new = [decision for decision in carried if not any(_already_includes(each, decision) for each in own)]
    if not own or not new:
        return tuple(new)
    latest, first, last = max(map(_time, own)), min(each.round for each in new), max(each.round for each in new)
    after, before = decisions.next_round(own) - first, min(each.round for each in own) - last - 1
    return tuple(replace(each, round=each.round + (after if _time(each) > latest else before)) for each in new)


def _already_includes(own: StaffDecision, carried: StaffDecision) -> bool:
    """Tell whether a package's `own` staff decision has all values of one `carried` over, and is at least as new.

    An undone decision counts too, so that it does not come back from another package. A table row that does not name
    the delivery (a dormant one) is compared only with another such row.
    """
    if (own.state is DecisionState.DORMANT) != (carried.state is DecisionState.DORMANT):
        return False
    return own.values.items() >= carried.values.items() and _time(own) >= _time(carried)


def _time(decision: StaffDecision) -> float:
    """Return when a staff decision was made, in seconds since the epoch, or 0 if it has not been saved yet."""
    return decision.made_at.timestamp() if decision.made_at else 0


def _passed_on(history: History, earlier: HistoryEntry, delivery: Delivery) -> Memory:
    """Return what a later delivery inherits of all that is remembered in the history entry `earlier`.

    Staff decisions, restrictions and catalogue records always pass. Evidence that came from a catalogue record passes
    only to what may be the same work. Unless the delivery states that catalogue record's number, the evidence is marked
    as uncertain, so that it can prevent a release but not allow one. An unreadable delivery gets everything, to hand it
    on to the next.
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
    """Return the remembered facts that kept a work from being public domain, less those that a new delivery states.

    The creators and the kinds of work that the delivery's metadata names are taken out. That metadata is at hand again,
    so only what came from a catalogue record has to be remembered. None if the delivery has no catalogue number.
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
    """Tell whether a delivered package may be the same work as in an earlier history entry, by title or catalogue
    number.

    A doubtful case counts as the same, because the answer is used only to pass on what speaks against a release.
    """
    ours, theirs = work_of(delivery), _assessed_work(earlier.memory)
    return titles.agree([ours.title], [theirs.title]) is not False or not set(ours.numbers).isdisjoint(theirs.numbers)


def _assessed_work(memory: Memory) -> WorkIdentity:
    return memory.seen.work if memory.seen else WorkIdentity()


def _merge(newer: Memory, older: Memory) -> Memory:
    """Combine two sets of remembered staff decisions, restrictions and catalogue data into one without duplicates.

    Where only one value can stay, that of `newer` does.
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
    """Reduce what is remembered of the package `name` to what another package of the same work may inherit.

    Of the staff decisions on this very package, the parts that would release the work are dropped. So is any
    restriction that staff have lifted. Catalogue records pass whole. Evidence passes as uncertain, so that it can only
    prevent a release, and not at all if staff have decided that the work is in the public domain.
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

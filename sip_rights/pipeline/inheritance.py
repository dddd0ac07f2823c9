"""What a later delivery takes over from earlier ones: those of its name, and those with its workflow and externalId."""

from msgspec.structs import replace

from sip_rights.assessment.memory import decisions, stored_evidence
from sip_rights.assessment.memory.model import Act, Gaps, Memory, Noted, Standing, Work
from sip_rights.assessment.memory.recall import work_of
from sip_rights.assessment.memory.rows import dormant
from sip_rights.base.language import Place, printable
from sip_rights.facts.model import Contributor, Form, Relation
from sip_rights.record.model import Status
from sip_rights.register import works
from sip_rights.register.history.entries import Entry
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
    for name in sorted(works.follow(history.folder, work) - {history.name}):
        other = History(history.folder, name)
        for earlier in _entries_on(other, work):
            passed = _protection(_passed_on(other, earlier, delivery), other.name)
            if known:  # It has had its inheritance. Only what staff have decided since is news to it.
                passed = Memory(acts=tuple(each for each in passed.acts if each.via != "table"))
            elif not _is_alike(delivery, earlier):
                passed = replace(passed, records={})
            memory = _joined(memory, replace(passed, acts=_in_turn(passed.acts, memory.acts)))
    return memory


def _from_its_name(history: History, delivery: Delivery) -> Memory:
    memory = Memory()
    for earlier in sorted(map(history.newest_on, history.current), key=lambda each: -each.number):
        memory = _joined(memory, _passed_on(history, earlier, delivery))
    return memory


def _entries_on(history: History, key: str) -> list[Entry]:
    """The last word of a name on a work, even if the name has since gone to a damaged delivery or to another work."""
    on_it = [each for each in history.entries() if works.work_key(each.report) == key]
    digests = {each.digest for each in on_it}
    current = [each for each in map(history.newest_on, history.current) if each.digest in digests or not each.digest]
    return current if any(each.digest for each in current) else [*current, *on_it[-1:]]


def _in_turn(carried: tuple[Act, ...], own: tuple[Act, ...]) -> tuple[Act, ...]:
    """Each name counts its own rounds, so acts of another take their place before or after these by their time."""
    new = [act for act in carried if not any(_stands_for(each, act) for each in own)]
    if not own or not new:
        return tuple(new)
    latest, first, last = max(map(_time, own)), min(it.round for it in new), max(it.round for it in new)
    after, before = decisions.next_round(own) - first, min(each.round for each in own) - last - 1
    return tuple(replace(each, round=each.round + (after if _time(each) > latest else before)) for each in new)


def _stands_for(own: Act, carried: Act) -> bool:
    """Also if it has been undone here, and must not come back. A dormant row stands for nothing but another."""
    if (own.standing is Standing.DORMANT) != (carried.standing is Standing.DORMANT):
        return False
    return own.said.items() >= carried.said.items() and _time(own) >= _time(carried)


def _time(act: Act) -> float:
    return act.made_at.timestamp() if act.made_at else 0


def _passed_on(history: History, earlier: Entry, delivery: Delivery) -> Memory:
    """Acts, restrictions and records always pass. Evidence passes to the same work, and then only protects."""
    memory = history.memory_of(earlier)
    if not delivery.readable:
        return replace(memory, noted=tuple(dict.fromkeys((*memory.noted, *protective_in(earlier)))))
    if not _is_alike(delivery, earlier):
        return replace(memory, noted=(), excerpts=(), dispute=(), gaps=None)
    asked = {each.value for each in delivery.description.numbers}
    of_records = [each for each in memory.noted if each.place.record]
    noted = [each if each.place.record in asked else replace(each, relation=Relation.UNCERTAIN) for each in of_records]
    excerpts = [it if it.number in asked else replace(it, relation=Relation.UNCERTAIN) for it in memory.excerpts]
    covered = {each.number for each in excerpts} | {each.place.record for each in noted}
    noted += [each for each in protective_in(earlier) if each.place.record not in covered]
    gaps = _gaps_left(memory.gaps, delivery) if memory.gaps and memory.gaps.of_the_package else memory.gaps
    return replace(memory, noted=tuple(noted), excerpts=tuple(excerpts), gaps=gaps)


def _gaps_left(gaps: Gaps, delivery: Delivery) -> Gaps | None:
    """Now that the metadata is at hand: those that only a catalogue record can have left."""
    if not delivery.description.numbers:
        return None
    facts = delivery.description.facts
    named = [each.name for each in facts if isinstance(each, Contributor)]
    return Gaps(
        gaps.published,
        tuple(rest for each in gaps.undated for rest in stored_evidence.names_beyond(each, named)),
        tuple((name, year) for name, year in gaps.deaths if name not in named),
        tuple(kind for kind in gaps.kinds if not any(isinstance(it, Form) and it.kind is kind for it in facts)),
    )


def _is_alike(delivery: Delivery, earlier: Entry) -> bool:
    """In doubt it is, since only protection depends on it."""
    ours, theirs = work_of(delivery), earlier.memory.seen.work if earlier.memory.seen else Work()
    return titles.agree([ours.title], [theirs.title]) is not False or not set(ours.numbers).isdisjoint(theirs.numbers)


def _joined(newer: Memory, older: Memory) -> Memory:
    further = [each for each in older.acts if not any(decisions.says_the_same(each, it) for it in newer.acts)]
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
    held = decisions.in_force(memory.acts, memory.seen.work if memory.seen else Work())
    lifts = [each.act for each in held if "lift" in each.said]

    def is_lifted(noted: Noted) -> bool:
        (restriction,) = noted.terms.restrictions
        return any(
            lift.said["lift"] == restriction.kind
            and stored_evidence.of_restriction(restriction) in lift.basis.protective
            for lift in lifts
            if lift.basis
        )

    carried: list[Act] = []
    for each in (it for it in held if it.act.reach is Reach.PACKAGE):
        said = dict(each.said)
        if any(it.said["lift"] == said.get("restriction") and it.round >= each.act.round for it in lifts):
            said = {column: value for column, value in said.items() if not column.startswith("restriction")}
        place = Place(each.act.place.file, each.act.place.line, printable(name))
        if decisions.holding(act := decisions.cleared(replace(each.act, said=said, place=place))):
            carried.append(act)
    # A row may name the later delivery too, and is then no newer than it was.
    carried += [dormant(each) for each in memory.acts if each.in_table and each.reach is Reach.PACKAGE]
    decided_free = any(each.said.get("status") == Status.PUBLIC_DOMAIN for each in held)
    return Memory(
        acts=tuple(carried),
        records=memory.records,
        restrictions=tuple(each for each in memory.restrictions if not is_lifted(each)),
        noted=tuple(replace(it, relation=Relation.UNCERTAIN) for it in memory.noted if not decided_free),
        excerpts=tuple(replace(it, relation=Relation.UNCERTAIN) for it in memory.excerpts if not decided_free),
    )

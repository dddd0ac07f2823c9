"""What a decision, or taking one back, does to the memory of each delivery that counts for a name."""

from dataclasses import dataclass

from msgspec.structs import replace

from sip_rights.assessment.memory import decisions
from sip_rights.assessment.memory.model import Act, Basis, Memory, Standing, Via
from sip_rights.base.findings import Outcome
from sip_rights.base.language import Place, printable
from sip_rights.register.history.entries import Entry
from sip_rights.register.history.store import History
from sip_rights.sources.table.rows import Said, key_of

_OF_AN_ENTRY = ("person", "died", "status", "from_year", "to_year")


@dataclass(frozen=True)
class Amendment:
    memories: dict[str, Memory]
    """By the delivery's digest."""
    said: Said
    """Empty if nothing is new."""


def _memories(history: History) -> dict[str, Memory]:
    """The first is that of the delivery which staff mean: the one that waits, else the one that is published."""
    return {
        each.digest: history.memory_of(history.newest_on(each)) for each in sorted(history.current, key=_is_at_fault)
    }


def _is_at_fault(entry: Entry) -> bool:
    return not (entry.published or entry.waits)


def unchanged(history: History) -> Amendment:
    return Amendment(_memories(history), {})


def decided(history: History, said: Said, via: Via) -> Amendment:
    """It protects every delivery. It frees the published package only if that has nothing that staff were not shown."""
    memories = _memories(history)
    meant = next(iter(memories.values()))
    last = decisions.last_decision(meant.acts)
    is_repeat = last and (last.said, last.standing, last.basis) == (said, Standing.WHOLE, meant.seen)
    newest = history.entries()[-1]
    if last and is_repeat and (newest.decided == said or newest.report.outcome is not Outcome.REVIEW):
        act = last
    else:
        entered = [each for memory in memories.values() for each in memory.acts]
        act = Act(said=said, place=Place(via), via=via, round=decisions.next_round(entered), basis=meant.seen)
    published, amended = history.published, {}
    for digest, memory in memories.items():
        is_covered = published is None or digest != published.digest or _covers(meant.seen, memory.seen)
        has_it = any(decisions.is_same(each, act) for each in memory.acts)
        new = () if has_it else (act if is_covered else decisions.cleared(act),)
        amended[digest] = replace(memory, acts=(*memory.acts, *new))
    return Amendment(amended, said if amended != memories else {})


def _covers(shown: Basis | None, facts: Basis | None) -> bool:
    if shown is None or facts is None:
        return shown is facts
    return not shown.work.is_other_than(facts.work) and set(facts.protective) <= set(shown.protective)


def last_decision(history: History) -> Act | None:
    """Deliveries are filed one by one. If an undo has reached only the first, that decision is still the last."""
    memories = _memories(history).values()
    found = [act for memory in memories if (act := decisions.last_decision(memory.acts))]
    taken_back = [act for memory in memories for act in memory.acts if act.standing is Standing.UNDONE]
    half_undone = [act for act in found if any(decisions.says_the_same(act, each) for each in taken_back)]
    return next(iter(half_undone or found), None)


def undone(history: History, note: str) -> Amendment:
    if (act := last_decision(history)) is None:
        return unchanged(history)
    memories = {digest: replace(it, acts=decisions.undone(it.acts, act)) for digest, it in _memories(history).items()}
    return Amendment(memories, act.said | ({"note": printable(note)} if note else {}))


def retracted(history: History, row: Said, table: str) -> Amendment:
    """Undo what a row for many packages has entered, whether or not it is still in its table."""
    before, key = _memories(history), printable(key_of(row.get("package", "")))

    def is_from_it(act: Act) -> bool:
        says_so = all(act.said.get(column) == row.get(column) for column in _OF_AN_ENTRY)
        return says_so and (act.place.file, act.key) == (table, key) and act.standing is not Standing.UNDONE

    found = [act for memory in before.values() for act in memory.acts if is_from_it(act)]
    if not found:
        return Amendment(before, {})
    after = {
        digest: replace(
            it, acts=tuple(replace(act, standing=Standing.UNDONE) if act in found else act for act in it.acts)
        )
        for digest, it in before.items()
    }
    return Amendment(after, found[-1].said)

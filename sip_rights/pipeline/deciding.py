"""What a decision, or taking one back, does to the memory of each delivery that counts for a name."""

from dataclasses import dataclass

from msgspec.structs import replace

from sip_rights.assessment.memory import decisions
from sip_rights.assessment.memory.model import DecisionBasis, DecisionState, Memory, StaffDecision, Via
from sip_rights.base.findings import Outcome
from sip_rights.base.language import Place, printable
from sip_rights.register.history.entries import HistoryEntry
from sip_rights.register.history.store import History
from sip_rights.sources.table.rows import RowValues, key_of

_OF_AN_ENTRY = ("person", "died", "status", "from_year", "to_year")


@dataclass(frozen=True)
class Amendment:
    memories: dict[str, Memory]
    """By the delivery's digest."""
    values: RowValues
    """Empty if nothing is new."""


def _memories(history: History) -> dict[str, Memory]:
    """The first is that of the delivery which staff mean: the one that waits, else the one that is published."""
    return {
        each.digest: history.memory_of(history.newest_on(each)) for each in sorted(history.current, key=_is_at_fault)
    }


def _is_at_fault(entry: HistoryEntry) -> bool:
    return not (entry.published or entry.waits)


def unchanged(history: History) -> Amendment:
    return Amendment(_memories(history), {})


def decided(history: History, values: RowValues, via: Via) -> Amendment:
    """It protects every delivery. It frees the published package only if that has nothing that staff were not shown."""
    memories = _memories(history)
    meant = next(iter(memories.values()))
    last = decisions.last_decision(meant.decisions)
    is_repeat = last and (last.values, last.state, last.basis) == (values, DecisionState.WHOLE, meant.seen)
    newest = history.entries()[-1]
    if last and is_repeat and (newest.decided == values or newest.report.outcome is not Outcome.REVIEW):
        decision = last
    else:
        entered = [each for memory in memories.values() for each in memory.decisions]
        decision = StaffDecision(
            values=values, place=Place(via), via=via, round=decisions.next_round(entered), basis=meant.seen
        )
    published, amended = history.published, {}
    for digest, memory in memories.items():
        is_covered = published is None or digest != published.digest or _covers(meant.seen, memory.seen)
        has_it = any(decisions.is_same(each, decision) for each in memory.decisions)
        new = () if has_it else (decision if is_covered else decisions.cleared(decision),)
        amended[digest] = replace(memory, decisions=(*memory.decisions, *new))
    return Amendment(amended, values if amended != memories else {})


def _covers(shown: DecisionBasis | None, facts: DecisionBasis | None) -> bool:
    if shown is None or facts is None:
        return shown is facts
    return not shown.work.is_other_than(facts.work) and set(facts.protective) <= set(shown.protective)


def last_decision(history: History) -> StaffDecision | None:
    """Deliveries are filed one by one. If an undo has reached only the first, that decision is still the last."""
    memories = _memories(history).values()
    found = [decision for memory in memories if (decision := decisions.last_decision(memory.decisions))]
    taken_back = [
        decision for memory in memories for decision in memory.decisions if decision.state is DecisionState.UNDONE
    ]
    half_undone = [
        decision for decision in found if any(decisions.says_the_same(decision, each) for each in taken_back)
    ]
    return next(iter(half_undone or found), None)


def undone(history: History, note: str) -> Amendment:
    if (decision := last_decision(history)) is None:
        return unchanged(history)
    memories = {
        digest: replace(it, decisions=decisions.undone(it.decisions, decision))
        for digest, it in _memories(history).items()
    }
    return Amendment(memories, decision.values | ({"note": printable(note)} if note else {}))


def retracted(history: History, row: RowValues, table: str) -> Amendment:
    """Undo what a row for many packages has entered, whether or not it is still in its table."""
    before, key = _memories(history), printable(key_of(row.get("package", "")))

    def is_from_it(decision: StaffDecision) -> bool:
        says_so = all(decision.values.get(column) == row.get(column) for column in _OF_AN_ENTRY)
        return (
            says_so
            and (decision.place.file, decision.key) == (table, key)
            and decision.state is not DecisionState.UNDONE
        )

    found = [decision for memory in before.values() for decision in memory.decisions if is_from_it(decision)]
    if not found:
        return Amendment(before, {})
    after = {
        digest: replace(
            it,
            decisions=tuple(
                replace(decision, state=DecisionState.UNDONE) if decision in found else decision
                for decision in it.decisions
            ),
        )
        for digest, it in before.items()
    }
    return Amendment(after, found[-1].values)

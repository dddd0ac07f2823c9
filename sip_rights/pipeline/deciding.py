"""Works out how a staff decision, or its undoing, changes what is remembered of a package (its `Memory`).

A package name has up to two deliveries that still count: the published one, and a later one that is not published. Each
has its own memory. Nothing is written here: `reassessment` assesses the deliveries with the changed memories, and saves
the result.
"""

from msgspec import Struct
from msgspec.structs import replace

from sip_rights.assessment.memory import decisions
from sip_rights.assessment.memory.model import DecisionBasis, DecisionState, Memory, StaffDecision, Via
from sip_rights.base.findings import Outcome
from sip_rights.base.language import Place, printable
from sip_rights.register.history.store import History
from sip_rights.sources.table.rows import RowValues, key_of

_IDENTIFYING_COLUMNS = ("person", "died", "status", "from_year", "to_year", "harmless")
"""The columns that tell apart those rows of a rights table that concern many packages and have the same key."""


class Amendment(Struct, frozen=True):
    """Holds what is remembered of a package's deliveries after a change by staff, for assessing their rights again."""

    memories: dict[str, Memory]
    """The decisions, restrictions and catalogue records to assess each delivery with, by the delivery's digest."""
    values: RowValues
    """What staff have decided or taken back, by the columns of the rights table. Empty if nothing is new."""


def _memories(history: History) -> dict[str, Memory]:
    """Load the `Memory` (staff decisions, restrictions, catalogue records) of a package's current deliveries.

    The result maps the digests of at most two deliveries to their memories. The delivery that staff would decide on
    comes first: the one that waits for its rights to be cleared, or else the one that was handed to the archive.
    """
    entries = sorted(history.current, key=lambda entry: entry.is_at_fault)
    return {entry.digest: history.memory_of(history.newest_on(entry)) for entry in entries}


def _decisions_in(memories: dict[str, Memory]) -> list[StaffDecision]:
    return [decision for memory in memories.values() for decision in memory.decisions]


def no_amendment(history: History) -> Amendment:
    """Load a package's remembered decisions and restrictions unchanged, to assess it again without a new decision."""
    return Amendment(_memories(history), {})


def add_decision(history: History, values: RowValues, via: Via) -> Amendment:
    """Add a staff decision, given as `values`, to the remembered decisions of a package's current deliveries.

    The changed memories are returned, and nothing is saved. Repeating the last decision on the same facts adds nothing,
    unless the package has gone to review since.

    Whatever the decision restricts is restricted for every delivery. Whatever it permits is permitted for the package
    already handed to the archive only if that is the same work, and staff were shown all its facts against a release.
    """
    memories = _memories(history)
    addressed = next(iter(memories.values()))
    last = decisions.last_decision(addressed.decisions)
    is_repeat = last and (last.values, last.state, last.basis) == (values, DecisionState.WHOLE, addressed.seen)
    newest = history.entries()[-1]
    if last and is_repeat and (newest.decided == values or newest.report.outcome is not Outcome.REVIEW):
        decision = last
    else:
        next_round = decisions.next_round(_decisions_in(memories))
        decision = StaffDecision(values=values, place=Place(via), via=via, round=next_round, basis=addressed.seen)
    published, amended = history.published, {}
    for digest, memory in memories.items():
        is_covered = published is None or digest != published.digest or _covers(addressed.seen, memory.seen)
        is_recorded = any(decisions.is_same(each, decision) for each in memory.decisions)
        new = () if is_recorded else (decision if is_covered else decisions.cleared(decision),)
        amended[digest] = replace(memory, decisions=(*memory.decisions, *new))
    return Amendment(amended, values if amended != memories else {})


def _covers(shown: DecisionBasis | None, facts: DecisionBasis | None) -> bool:
    """Tell whether a staff decision on one delivery of a package also holds for another delivery.

    `shown` is what staff saw when they decided, and `facts` describes the other delivery. The decision holds if the
    work is the same, and staff saw every fact that speaks against releasing the other delivery. If just one argument is
    None the answer is False, and if both are None it is True.
    """
    if shown is None or facts is None:
        return shown is facts
    return not shown.work.is_other_than(facts.work) and set(facts.protective) <= set(shown.protective)


def last_decision(history: History) -> StaffDecision | None:
    """Return the staff decision on a package that `--undo` would take back, or None if there is none.

    An undo is saved for each delivery of the package in turn. If it was interrupted after only one of them, the
    decision that it was taking back still counts as the last.
    """
    memories = _memories(history)
    latest = [last for memory in memories.values() if (last := decisions.last_decision(memory.decisions))]
    taken_back = [each for each in _decisions_in(memories) if each.state is DecisionState.UNDONE]
    half_undone = [
        last for last in latest if any(decisions.is_same_across_deliveries(last, each) for each in taken_back)
    ]
    return next(iter(half_undone or latest), None)


def undo_last(history: History, note: str) -> Amendment:
    """Undo the last staff decision on a package, if there is one, and return the changed memories without saving them.

    The result's `values` are those of the undone decision. A `note` says why it was undone, and replaces the decision's
    own note in `values`.
    """
    if (decision := last_decision(history)) is None:
        return no_amendment(history)
    memories = {
        digest: replace(memory, decisions=decisions.undone(memory.decisions, decision))
        for digest, memory in _memories(history).items()
    }
    return Amendment(memories, decision.values | ({"note": printable(note)} if note else {}))


def retract_row(history: History, row: RowValues, table: str) -> Amendment:
    """Undo, for one package, the decisions that came from a rights table's row for many packages.

    An example is a row with an author's year of death. `table` names the row's file, which need not contain the row any
    longer. The changed memories are returned, and nothing is saved.
    """
    before, key = _memories(history), printable(key_of(row.get("package", "")))

    def is_from_the_row(decision: StaffDecision) -> bool:
        has_same_cells = all(decision.values.get(column) == row.get(column) for column in _IDENTIFYING_COLUMNS)
        return has_same_cells and (decision.place.file, decision.key) == (table, key)

    found = [each for each in _decisions_in(before) if is_from_the_row(each) and each.state is not DecisionState.UNDONE]

    def retract(decision: StaffDecision) -> StaffDecision:
        return replace(decision, state=DecisionState.UNDONE) if decision in found else decision

    after = {
        digest: replace(memory, decisions=tuple(map(retract, memory.decisions))) for digest, memory in before.items()
    }
    return Amendment(after, found[-1].values if found else {})

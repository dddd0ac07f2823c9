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

_IDENTIFYING_COLUMNS = ("person", "died", "status", "from_year", "to_year")
"""The columns that tell apart those rows of a rights table that concern many packages and have the same key."""


class Amendment(Struct, frozen=True):
    """Holds what is remembered of a package's deliveries after a change by staff, for assessing their rights again."""

    memories: dict[str, Memory]
    """The decisions, restrictions and catalogue records to assess each delivery with, by the delivery's digest."""
    values: RowValues
    """What staff have decided or taken back, by the columns of the rights table. Empty if nothing is new."""


def _memories(history: History) -> dict[str, Memory]:
    """Return what is remembered of a package from earlier assessments, for each delivery that still counts, by digest.

    The first is the delivery that a staff decision is meant for: the one that waits for its rights to be cleared, or
    else the one that is published.
    """
    entries = sorted(history.current, key=lambda entry: entry.is_at_fault)
    return {entry.digest: history.memory_of(history.newest_on(entry)) for entry in entries}


def _decisions_in(memories: dict[str, Memory]) -> list[StaffDecision]:
    return [decision for memory in memories.values() for decision in memory.decisions]


def no_amendment(history: History) -> Amendment:
    """Return what is remembered of a package's deliveries unchanged, for assessing them again with no new decision."""
    return Amendment(_memories(history), {})


def add_decision(history: History, values: RowValues, via: Via) -> Amendment:
    """Return what is remembered of a package's deliveries, with the staff decision `values` added to each.

    Repeating the last decision adds nothing, unless the package has gone to review since. The parts of a decision that
    restrict the work hold for every delivery. The parts that would release it hold for the published package only if
    that is the same work, and has no fact against a release that staff were not shown.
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
    """Tell whether a staff decision that was made on the facts `shown` also holds for a delivery with these `facts`.

    It does if the work is the same, and staff were shown each of the facts that speak against releasing it. If either
    argument is None, it does only if both are.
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
    """Return what is remembered of a package's deliveries, with the last staff decision, if any, marked as undone.

    `note` says why, and replaces the decision's own note in the returned `values`.
    """
    if (decision := last_decision(history)) is None:
        return no_amendment(history)
    memories = {
        digest: replace(memory, decisions=decisions.undone(memory.decisions, decision))
        for digest, memory in _memories(history).items()
    }
    return Amendment(memories, decision.values | ({"note": printable(note)} if note else {}))


def retract_row(history: History, row: RowValues, table: str) -> Amendment:
    """Return what is remembered of a package's deliveries, with each decision from one table row marked as undone.

    `row` is a row of the rights table `table` that concerns many packages. It need not be in that table any longer.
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

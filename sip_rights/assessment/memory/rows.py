"""Following the rows of the tables from run to run. A row counts when it appears or changes, and not again."""

from collections.abc import Sequence
from dataclasses import replace

import msgspec

from sip_rights.assessment.memory.decisions import cleared, holding, next_round
from sip_rights.assessment.memory.model import DecisionBasis, DecisionState, Memory, StaffDecision
from sip_rights.base.language import excerpt, printable
from sip_rights.base.words import plain_words
from sip_rights.sources.table.lookup import MatchingRows, Reach, RowMatch, Table
from sip_rights.sources.table.rows import RowValues

_change = msgspec.structs.replace


def with_rows(memory: Memory, entries: MatchingRows) -> tuple[StaffDecision, ...]:
    """The acts once this run's rows are taken in."""
    table, now = entries.table, next_round(memory.decisions)
    unknown = {(each.relation, _cells(each.row.values)): each for each in entries.matches}
    followed, gone, revived = list[StaffDecision](), list[StaffDecision](), list[StaffDecision]()
    for decision in memory.decisions:
        match = unknown.pop((decision.relation, _cells(decision.values)), None) if decision.in_table else None
        if match:
            followed.append(_at(decision, match, table))
            revived += [decision] if decision.state is DecisionState.DORMANT else []
        elif not (decision.in_table and _was_read(decision, table)):
            followed.append(decision)
        elif any(_cells(each.values) == _cells(decision.values) for each in table.rows_under(decision.key)):
            followed += _set_aside(decision)
        elif decision.state is not DecisionState.DORMANT:
            gone.append(decision)
            followed.append(_change(cleared(decision), cleared_in=now))
    followed = [each for each in followed if not any(_is_left_of(each, decision) for decision in revived)]
    return (*followed, *(_new(each, memory, gone, now, table) for each in unknown.values()))


def _cells(values: RowValues) -> frozenset[tuple[str, str]]:
    """As a report quotes them, which is all that is known of an adopted row."""
    return frozenset((column, excerpt(value, 1000)) for column, value in values.items())


def _at(decision: StaffDecision, match: RowMatch, table: Table) -> StaffDecision:
    row = match.row
    place = replace(row.place, file=printable(row.place.file))
    return _change(
        decision,
        values=row.values,
        place=place,
        reach=match.reach,
        state=DecisionState.WHOLE if decision.state is DecisionState.DORMANT else decision.state,
        key=printable(row.package or row.workflow),
        files=tuple(path for path, name in table.files.items() if _is_in(place.file, name)),
    )


def _is_in(place: str, file: str) -> bool:
    """The place of a row in a workbook also names its sheet."""
    return place == file or place.startswith(f"{file} (")


def _was_read(decision: StaffDecision, table: Table) -> bool:
    if decision.files:
        return all(each in table.files for each in decision.files)
    return any(_is_in(decision.place.file, name) for name in table.files.values())


def _set_aside(decision: StaffDecision) -> list[StaffDecision]:
    """What protects in it stays in force."""
    if decision.state is not DecisionState.WHOLE:
        return [decision]
    return [*([cleared(decision)] if holding(cleared(decision)) else []), dormant(decision)]


def dormant(decision: StaffDecision) -> StaffDecision:
    return _change(decision, state=DecisionState.DORMANT) if decision.state is DecisionState.WHOLE else decision


def _is_left_of(rest: StaffDecision, decision: StaffDecision) -> bool:
    is_of_its_time = (rest.state, rest.round, rest.made_at) == (DecisionState.CLEARED, decision.round, decision.made_at)
    return is_of_its_time and _cells(rest.values) <= _cells(decision.values)


def _new(match: RowMatch, memory: Memory, gone: Sequence[StaffDecision], now: int, table: Table) -> StaffDecision:
    row = match.row
    for decision in gone:
        if decision.relation is match.relation and _cells(row.values) < _cells(decision.values):
            return _at(decision, match, table)  # Cells were cleared, which decides nothing anew.
    decision = StaffDecision(
        values=row.values, place=row.place, via="table", round=now, relation=match.relation, in_table=True
    )
    return _at(_change(decision, basis=_shown(match, memory, is_changed=bool(gone))), match, table)


def _shown(match: RowMatch, memory: Memory, *, is_changed: bool) -> DecisionBasis | None:
    """A row of review.csv answers the report that it was offered for. Changing it later answers the newest."""
    if match.row.written_for is None or match.reach is not Reach.PACKAGE:
        return None
    return memory.seen if is_changed else memory.offers.get(offer_of(match.row.reason), memory.seen)


def offer_of(reason: str) -> str:
    """Return the key under which the history keeps the facts that a row of review.csv was offered for.

    The key is made from the row's column `reason`, and is the same in whichever code page a spreadsheet has saved it.
    Both that sentence and this key are stored formats: see `report/review_reason.py`.
    """
    return plain_words(reason.encode("ascii", "ignore").decode()).replace(" ", "")

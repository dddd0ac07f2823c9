"""Following the rows of the rights tables from run to run.

A row counts as a new decision when it appears or changes, and not each time that it is read.
"""

from collections.abc import Sequence

from msgspec.structs import replace

from sip_rights.assessment.memory.decisions import cleared, holding, next_round
from sip_rights.assessment.memory.model import DecisionBasis, DecisionState, Memory, StaffDecision
from sip_rights.base.language import excerpt, printable
from sip_rights.base.words import plain_words
from sip_rights.sources.table.lookup import MatchingRows, Reach, RowMatch, Table
from sip_rights.sources.table.rows import RowValues


def with_rows(memory: Memory, rows: MatchingRows) -> tuple[StaffDecision, ...]:
    """Return a package's decisions, brought up to date with the rows that the tables have for it in this run.

    An unchanged row keeps its decision, and a new or changed row becomes a new one. The decision of a row that has gone
    is cleared, but only if its table was read. That of a row which no longer names this delivery is set aside.
    """
    table, this_round = rows.table, next_round(memory.decisions)
    new_rows = {(each.relation, _cells(each.row.values)): each for each in rows.matches}
    updated, gone, revived = list[StaffDecision](), list[StaffDecision](), list[StaffDecision]()
    for decision in memory.decisions:
        match = new_rows.pop((decision.relation, _cells(decision.values)), None) if decision.in_table else None
        if match:
            updated.append(_updated_from(decision, match, table))
            revived += [decision] if decision.state is DecisionState.DORMANT else []
        elif not (decision.in_table and _was_read(decision, table)):
            updated.append(decision)
        elif any(_cells(each.values) == _cells(decision.values) for each in table.rows_under(decision.key)):
            updated += _set_aside(decision)
        elif decision.state is not DecisionState.DORMANT:
            gone.append(decision)
            updated.append(replace(cleared(decision), cleared_in=this_round))
    updated = [each for each in updated if not any(_is_remainder_of(each, decision) for decision in revived)]
    return (*updated, *(_decision_of(each, memory, gone, this_round, table) for each in new_rows.values()))


def _cells(values: RowValues) -> frozenset[tuple[str, str]]:
    """Return a row's cells in the form in which rows are compared.

    Long values are cut as a report quotes them, because that is all that is known of a row adopted from version 1.0.0.
    """
    return frozenset((column, excerpt(value, 1000)) for column, value in values.items())


def _updated_from(decision: StaffDecision, match: RowMatch, table: Table) -> StaffDecision:
    """Return a decision with the cells, place and reach of its row in this run. A dormant one becomes whole again."""
    row = match.row
    place = replace(row.place, file=printable(row.place.file))
    return replace(
        decision,
        values=row.values,
        place=place,
        reach=match.reach,
        state=DecisionState.WHOLE if decision.state is DecisionState.DORMANT else decision.state,
        key=printable(row.package or row.workflow),
        files=tuple(path for path, name in table.files.items() if _is_in(place.file, name)),
    )


def _is_in(place: str, file: str) -> bool:
    """Tell whether a row's place is in the table file of that name. In a workbook the place also names the sheet."""
    return place == file or place.startswith(f"{file} (")


def _was_read(decision: StaffDecision, table: Table) -> bool:
    """Tell whether this run has read the table from which a decision came."""
    if decision.files:
        return all(each in table.files for each in decision.files)
    return any(_is_in(decision.place.file, name) for name in table.files.values())


def _set_aside(decision: StaffDecision) -> list[StaffDecision]:
    """Return a whole decision as a dormant one, after a cleared copy if something in it protects and so must stay."""
    if decision.state is not DecisionState.WHOLE:
        return [decision]
    return [*([cleared(decision)] if holding(cleared(decision)) else []), dormant(decision)]


def dormant(decision: StaffDecision) -> StaffDecision:
    """Return a whole decision marked as dormant, and any other decision as it is."""
    return replace(decision, state=DecisionState.DORMANT) if decision.state is DecisionState.WHOLE else decision


def _is_remainder_of(remainder: StaffDecision, decision: StaffDecision) -> bool:
    """Tell whether a decision is the cleared copy that stayed in force when the other decision was set aside."""
    is_cleared = remainder.state is DecisionState.CLEARED
    is_of_same_time = (remainder.round, remainder.made_at) == (decision.round, decision.made_at)
    return is_cleared and is_of_same_time and _cells(remainder.values) <= _cells(decision.values)


def _decision_of(
    match: RowMatch, memory: Memory, gone: Sequence[StaffDecision], this_round: int, table: Table
) -> StaffDecision:
    """Return the decision for a row that is new or changed. `gone` are the decisions whose rows have just gone."""
    row = match.row
    for decision in gone:
        if decision.relation is match.relation and _cells(row.values) < _cells(decision.values):
            return _updated_from(decision, match, table)  # Only cells were emptied, which is no new decision.
    decision = StaffDecision(
        values=row.values, place=row.place, via="table", round=this_round, relation=match.relation, in_table=True
    )
    return _updated_from(replace(decision, basis=_basis_shown(match, memory, is_changed=bool(gone))), match, table)


def _basis_shown(match: RowMatch, memory: Memory, *, is_changed: bool) -> DecisionBasis | None:
    """Return the facts that staff had before them when they filled in a row of review.csv, or None for another row.

    Such a row answers the report for which it was written. If it is changed later, it answers the newest report.
    """
    if match.row.written_for is None or match.reach is not Reach.PACKAGE:
        return None
    return memory.seen if is_changed else memory.offers.get(review_row_key(match.row.reason), memory.seen)


def review_row_key(reason: str) -> str:
    """Return the key under which the history keeps the facts that a row of review.csv was offered for.

    The key is made from the row's column `reason`, and is the same in whichever code page a spreadsheet has saved it.
    Both that sentence and this key are stored formats: see `report/review_reason.py`.
    """
    return plain_words(reason.encode("ascii", "ignore").decode()).replace(" ", "")

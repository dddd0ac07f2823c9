"""Following the rows of the staff's rights tables from run to run.

A row counts as a new staff decision when it appears or changes, and not each time that it is read.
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
    """Return the staff decisions remembered for a package, updated with the rights tables' rows for it in this run.

    An unchanged row keeps its decision, and a new or changed row becomes a new one. If a row has gone from a table that
    this run has read, its decision is withdrawn (CLEARED). If a row no longer matches this delivered package, its
    decision is suspended (DORMANT). In both cases, what protects the work still counts.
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
    """Return the cells of a rights table row as a set of (column, value) pairs, for comparing rows.

    Long values are shortened in the same way as in a report. A row imported from an output folder of version 1.0.0 is
    known only from a report, and must still compare equal. A harmless wording is compared whole.
    """
    return frozenset((column, it if column == "harmless" else excerpt(it, 1000)) for column, it in values.items())


def _updated_from(decision: StaffDecision, match: RowMatch, table: Table) -> StaffDecision:
    """Return a stored staff decision, brought up to date with the matching row of the rights table.

    The decision takes over the row's cells, its location, and the package or workflow that the row names. A suspended
    (DORMANT) decision comes back into full force.
    """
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
    """Tell whether a row's location is in the table file of that name. In a workbook the location is `file (sheet)`."""
    return place == file or place.startswith(f"{file} (")


def _was_read(decision: StaffDecision, table: Table) -> bool:
    """Tell whether this run has read the rights table from which a staff decision came."""
    if decision.files:
        return all(each in table.files for each in decision.files)
    return any(_is_in(decision.place.file, name) for name in table.files.values())


def _set_aside(decision: StaffDecision) -> list[StaffDecision]:
    """Suspend a staff decision whose table row no longer matches the package, and return the decisions to store.

    The decision itself is returned as suspended (DORMANT). If any of its values protect the work, a withdrawn (CLEARED)
    copy is returned too, which keeps those values in force. A decision that is already suspended, withdrawn or undone
    is returned alone and unchanged.
    """
    if decision.state is not DecisionState.WHOLE:
        return [decision]
    return [*([cleared(decision)] if holding(cleared(decision)) else []), dormant(decision)]


def dormant(decision: StaffDecision) -> StaffDecision:
    """Return a staff decision marked as suspended (DORMANT).

    A decision that is already suspended, withdrawn or undone is returned unchanged.
    """
    return replace(decision, state=DecisionState.DORMANT) if decision.state is DecisionState.WHOLE else decision


def _is_remainder_of(remainder: StaffDecision, decision: StaffDecision) -> bool:
    """Tell whether `remainder` is the withdrawn (CLEARED) copy that was made when a staff decision was suspended.

    Such a copy keeps the decision's restrictions and other protective values in force during the suspension.
    """
    is_cleared = remainder.state is DecisionState.CLEARED
    is_of_same_time = (remainder.round, remainder.made_at) == (decision.round, decision.made_at)
    return is_cleared and is_of_same_time and _cells(remainder.values) <= _cells(decision.values)


def _decision_of(
    match: RowMatch, memory: Memory, gone: Sequence[StaffDecision], this_round: int, table: Table
) -> StaffDecision:
    """Turn a new or changed row of the rights table into a staff decision.

    `gone` holds the decisions whose rows have just disappeared. If staff have only emptied some cells of such a row,
    the result is the old decision with fewer values, and does not count as new.
    """
    row = match.row
    for decision in gone:
        if decision.relation is match.relation and _cells(row.values) < _cells(decision.values):
            return _updated_from(decision, match, table)  # Only cells were emptied, which is no new decision.
    decision = StaffDecision(
        values=row.values, place=row.place, via="table", round=this_round, relation=match.relation, in_table=True
    )
    is_changed = any(each.reach is not Reach.WORDING for each in gone)
    return _updated_from(replace(decision, basis=_basis_shown(match, memory, is_changed=is_changed)), match, table)


def _basis_shown(match: RowMatch, memory: Memory, *, is_changed: bool) -> DecisionBasis | None:
    """Return the facts that staff had been shown when they filled in a row of review.csv.

    That file lists the packages that await a decision. A new row is tied to the report that its `reason` was taken
    from. A changed row, or a row with an unknown `reason`, is tied to the newest report.

    Return None if the row is not from review.csv, or is not about this very package.
    """
    if match.row.written_for is None or match.reach is not Reach.PACKAGE:
        return None
    return memory.seen if is_changed else memory.offers.get(review_row_key(match.row.reason), memory.seen)


def review_row_key(reason: str) -> str:
    """Reduce the `reason` sentence of a row in review.csv to a lookup key of ASCII letters and digits.

    review.csv lists the packages that await a decision. The key finds, in the package's history, the facts that staff
    were shown. The key does not depend on the code page in which a spreadsheet has saved the row.

    Both the sentence and the key are stored formats: see `report/review_reason.py`.
    """
    return plain_words(reason.encode("ascii", "ignore").decode()).replace(" ", "")

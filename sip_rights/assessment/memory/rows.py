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

    Long values are cut as a report quotes them, because that is all that is known of a row that was taken over from an
    output folder of version 1.0.0.
    """
    return frozenset((column, excerpt(value, 1000)) for column, value in values.items())


def _updated_from(decision: StaffDecision, match: RowMatch, table: Table) -> StaffDecision:
    """Return a staff decision updated from its rights table row in this run: the cells, the location, and what it
    names.

    A suspended (DORMANT) decision counts in full again.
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
    """Return the decisions that replace a staff decision whose table row no longer matches the delivered package.

    These are a withdrawn (CLEARED) copy, if something in the decision protects the work and so must stay, and the
    decision itself, suspended (DORMANT). A decision that did not count in full is returned alone and unchanged.
    """
    if decision.state is not DecisionState.WHOLE:
        return [decision]
    return [*([cleared(decision)] if holding(cleared(decision)) else []), dormant(decision)]


def dormant(decision: StaffDecision) -> StaffDecision:
    """Return a staff decision marked as suspended (DORMANT) if it counts in full, and any other decision as it is."""
    return replace(decision, state=DecisionState.DORMANT) if decision.state is DecisionState.WHOLE else decision


def _is_remainder_of(remainder: StaffDecision, decision: StaffDecision) -> bool:
    """Tell whether `remainder` is the copy of a staff decision that kept its protection in force while it was
    suspended.
    """
    is_cleared = remainder.state is DecisionState.CLEARED
    is_of_same_time = (remainder.round, remainder.made_at) == (decision.round, decision.made_at)
    return is_cleared and is_of_same_time and _cells(remainder.values) <= _cells(decision.values)


def _decision_of(
    match: RowMatch, memory: Memory, gone: Sequence[StaffDecision], this_round: int, table: Table
) -> StaffDecision:
    """Return the staff decision that a new or changed row of the rights table stands for.

    `gone` are the decisions whose rows have just disappeared. If the row is one of those with some cells emptied, the
    old decision is updated, and does not count as a new one.
    """
    row = match.row
    for decision in gone:
        if decision.relation is match.relation and _cells(row.values) < _cells(decision.values):
            return _updated_from(decision, match, table)  # Only cells were emptied, which is no new decision.
    decision = StaffDecision(
        values=row.values, place=row.place, via="table", round=this_round, relation=match.relation, in_table=True
    )
    return _updated_from(replace(decision, basis=_basis_shown(match, memory, is_changed=bool(gone))), match, table)


def _basis_shown(match: RowMatch, memory: Memory, *, is_changed: bool) -> DecisionBasis | None:
    """Return the facts that staff had been shown when they filled in a row of review.csv, the list of packages to
    decide.

    Such a row answers the report for which it was written. If it is changed later, it answers the newest report. Return
    None for a row that is not from review.csv, or is not about this very package.
    """
    if match.row.written_for is None or match.reach is not Reach.PACKAGE:
        return None
    return memory.seen if is_changed else memory.offers.get(review_row_key(match.row.reason), memory.seen)


def review_row_key(reason: str) -> str:
    """Turn the `reason` of a row in review.csv (the list of packages to decide) into a lookup key of letters and
    digits.

    Under this key the package's history keeps the facts that staff were shown. It is the same in whichever code page a
    spreadsheet has saved the row. Both that sentence and this key are stored formats: see `report/review_reason.py`.
    """
    return plain_words(reason.encode("ascii", "ignore").decode()).replace(" ", "")

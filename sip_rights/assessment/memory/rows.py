"""Following the rows of the tables from run to run. A row counts when it appears or changes, and not again."""

from collections.abc import Sequence
from dataclasses import replace

import msgspec

from sip_rights.assessment.memory.decisions import cleared, holding, next_round
from sip_rights.assessment.memory.model import Act, Basis, Memory, Standing
from sip_rights.base.language import excerpt, printable
from sip_rights.base.words import plain_words
from sip_rights.sources.table.lookup import Entries, Match, Reach, Table
from sip_rights.sources.table.rows import Said

_change = msgspec.structs.replace


def with_rows(memory: Memory, entries: Entries) -> tuple[Act, ...]:
    """The acts once this run's rows are taken in."""
    table, now = entries.table, next_round(memory.acts)
    unknown = {(each.relation, _cells(each.row.said)): each for each in entries.matches}
    followed, gone, revived = list[Act](), list[Act](), list[Act]()
    for act in memory.acts:
        match = unknown.pop((act.relation, _cells(act.said)), None) if act.in_table else None
        if match:
            followed.append(_at(act, match, table))
            revived += [act] if act.standing is Standing.DORMANT else []
        elif not (act.in_table and _was_read(act, table)):
            followed.append(act)
        elif any(_cells(each.said) == _cells(act.said) for each in table.rows_under(act.key)):
            followed += _set_aside(act)
        elif act.standing is not Standing.DORMANT:
            gone.append(act)
            followed.append(_change(cleared(act), cleared_in=now))
    followed = [each for each in followed if not any(_is_left_of(each, act) for act in revived)]
    return (*followed, *(_new(each, memory, gone, now, table) for each in unknown.values()))


def _cells(said: Said) -> frozenset[tuple[str, str]]:
    """As a report quotes them, which is all that is known of an adopted row."""
    return frozenset((column, excerpt(value, 1000)) for column, value in said.items())


def _at(act: Act, match: Match, table: Table) -> Act:
    row = match.row
    place = replace(row.place, file=printable(row.place.file))
    return _change(
        act,
        said=row.said,
        place=place,
        reach=match.reach,
        standing=Standing.WHOLE if act.standing is Standing.DORMANT else act.standing,
        key=printable(row.package or row.workflow),
        files=tuple(path for path, name in table.files.items() if _is_in(place.file, name)),
    )


def _is_in(place: str, file: str) -> bool:
    """The place of a row in a workbook also names its sheet."""
    return place == file or place.startswith(f"{file} (")


def _was_read(act: Act, table: Table) -> bool:
    if act.files:
        return all(each in table.files for each in act.files)
    return any(_is_in(act.place.file, name) for name in table.files.values())


def _set_aside(act: Act) -> list[Act]:
    """What protects in it stays in force."""
    if act.standing is not Standing.WHOLE:
        return [act]
    return [*([cleared(act)] if holding(cleared(act)) else []), dormant(act)]


def dormant(act: Act) -> Act:
    return _change(act, standing=Standing.DORMANT) if act.standing is Standing.WHOLE else act


def _is_left_of(rest: Act, act: Act) -> bool:
    is_of_its_time = (rest.standing, rest.round, rest.made_at) == (Standing.CLEARED, act.round, act.made_at)
    return is_of_its_time and _cells(rest.said) <= _cells(act.said)


def _new(match: Match, memory: Memory, gone: Sequence[Act], now: int, table: Table) -> Act:
    row = match.row
    for act in gone:
        if act.relation is match.relation and _cells(row.said) < _cells(act.said):
            return _at(act, match, table)  # Cells were cleared, which decides nothing anew.
    act = Act(said=row.said, place=row.place, via="table", round=now, relation=match.relation, in_table=True)
    return _at(_change(act, basis=_shown(match, memory, is_changed=bool(gone))), match, table)


def _shown(match: Match, memory: Memory, *, is_changed: bool) -> Basis | None:
    """A row of review.csv answers the report that it was offered for. Changing it later answers the newest."""
    if match.row.written_for is None or match.reach is not Reach.PACKAGE:
        return None
    return memory.seen if is_changed else memory.offers.get(offer_of(match.row.reason), memory.seen)


def offer_of(reason: str) -> str:
    """The same in whichever code page a spreadsheet has saved it."""
    return plain_words(reason.encode("ascii", "ignore").decode()).replace(" ", "")

"""review.csv: a rights table with a row for each package in review. What staff have typed into it always stays."""

from collections.abc import Iterable
from itertools import takewhile
from pathlib import Path

from sip_rights import durable
from sip_rights.catalogue.sheets import Cell, read_sheets
from sip_rights.catalogue.table import is_header
from sip_rights.catalogue.table_cells import COLUMNS, column_named
from sip_rights.container.compare import stamp
from sip_rights.findings import Outcome, SetupError
from sip_rights.language import Lang
from sip_rights.log import log
from sip_rights.report.digest import Digest
from sip_rights.report.spreadsheet import write_rows

_OURS = ("package", "title", "reason")
_FIRST = (*_OURS, "status", "decided_by", "note")
HEADER = (*_FIRST, *(column for column in COLUMNS if column not in (*_FIRST, "workflow")))


def update(path: Path, draft: Path, digests: Iterable[Digest], lang: Lang) -> None:
    """A file that cannot be read, or that is saved meanwhile, is left alone: somebody is working on it."""
    in_review = takewhile(lambda each: each.outcome is Outcome.REVIEW, digests)
    waiting = {each.package: {"title": each.title, "reason": each.reason[lang]} for each in in_review}
    before = stamp(path)
    old = _read(path) if before else [list[Cell](HEADER)]
    if old is None:
        log.warning("review.csv cannot be read as a CSV table and was left as it is", file=str(path))
        return
    start = next(count for count, row in enumerate(old, 1) if is_header(row))
    columns = [column_named(each) for each in old[start - 1]]
    new, listed = old[:start], set()
    for row in old[start:]:
        values = dict(zip(columns, row, strict=False))
        name = str(values.get("package", ""))
        typed = any(cell for index, cell in enumerate(row) if index >= len(columns) or columns[index] not in _OURS)
        if typed or name in waiting:
            fresh = waiting.get(name, {})
            new.append(
                [fresh.get(column or "", cell) for column, cell in zip(columns, row, strict=False)]
                + row[len(columns) :]
            )
            listed.add(name)
    for name, fresh in waiting.items():
        if name not in listed:
            new.append([{"package": name, **fresh}.get(column or "", "") for column in columns])
    if new != old or not before:
        with draft.open("wb") as file:
            write_rows(file, new)
        durable.sync(draft)
        if stamp(path) == before:
            durable.rename(draft, path)


def _read(path: Path) -> list[list[Cell]] | None:
    try:
        sheets = read_sheets(path, is_header)
    except SetupError:
        return None
    return sheets[0].rows if sheets and not sheets[0].name else None

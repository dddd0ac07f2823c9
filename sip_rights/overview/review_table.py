"""review.csv: a rights table with a row for each package in review. What staff have typed into it always stays."""

import os
from collections.abc import Iterable
from contextlib import suppress
from itertools import takewhile, zip_longest
from pathlib import Path

from sip_rights.base.errors import SetupError
from sip_rights.base.files import durable
from sip_rights.base.files.trees import stamp
from sip_rights.base.findings import Outcome
from sip_rights.base.language import Lang
from sip_rights.base.log import log
from sip_rights.overview.summaries import PackageSummary
from sip_rights.record.model import Status
from sip_rights.sources.table.columns import COLUMNS, column_named, is_header, is_remark
from sip_rights.sources.table.lookup import is_written_for
from sip_rights.sources.table.rows import key_of
from sip_rights.sources.table.sheets import Cell, read_sheets, write_rows

_OURS = ("package", "title", "reason")
_FIRST = (*_OURS, "status", "decided_by", "note")
HEADER = (*_FIRST, *(column for column in COLUMNS if column not in (*_FIRST, "workflow", "from_year", "to_year")))


def update(path: Path, draft: Path, digests: Iterable[PackageSummary], lang: Lang, *, undefined: bool = False) -> None:
    """`digests` begin with those in review. With `undefined`, the ready packages of that status follow them.

    A file that cannot be read, or that is saved meanwhile, is left alone: somebody is working on it.
    """
    before = stamp(path)
    old = _read(path) if before else [list[Cell](HEADER)]
    if old is None:
        log.warning("review.csv cannot be read as a CSV table and was left as it is", file=str(path))
        return
    new = _merged(old, _to_list(digests, undefined), lang)
    if before and new == old:
        return
    with draft.open("wb") as file:
        write_rows(file, new)
    with suppress(OSError):  # Staff must still be able to save it.
        status = path.stat()
        draft.chmod(status.st_mode & 0o777)
        os.chown(draft, -1, status.st_gid)
        os.chown(draft, status.st_uid, -1)
    durable.sync(draft)
    if stamp(path) == before:
        durable.rename(draft, path)
    draft.unlink(missing_ok=True)


def _to_list(digests: Iterable[PackageSummary], undefined: bool) -> Iterable[PackageSummary]:
    if undefined:
        return (each for each in digests if each.outcome is Outcome.REVIEW or each.status == Status.UNDEFINED)
    return takewhile(lambda each: each.outcome is Outcome.REVIEW, digests)


def _merged(old: list[list[Cell]], listed: Iterable[PackageSummary], lang: Lang) -> list[list[Cell]]:
    """Rows in which something is typed stay as they are. The others are offered anew, in their old places."""
    start = next(count for count, row in enumerate(old, 1) if is_header(row))
    columns = [column_named(each) or "" for each in old[start - 1]]
    waiting = {key_of(each.package): each for each in listed}

    def offered(digest: PackageSummary) -> list[Cell]:
        values = {"package": digest.package, "title": digest.title, "reason": digest.reason[lang]}
        return [values.get(column, "") for column in columns]

    def typed(row: list[Cell]) -> bool:
        return is_remark(row) or any(
            cell and column not in _OURS for column, cell in zip_longest(columns, row, fillvalue="")
        )

    def value(row: list[Cell], column: str) -> str:
        return str(dict(zip(columns, row, strict=False)).get(column, ""))

    for row in filter(typed, old[start:]):
        key = key_of(value(row, "package"))
        if key in waiting and is_written_for(value(row, "title"), waiting[key].title):
            del waiting[key]
    new = old[:start]
    for row in old[start:]:
        if typed(row):
            new.append(row)
        elif digest := waiting.pop(key_of(value(row, "package")), None):
            new.append(offered(digest))
    return new + [offered(each) for each in waiting.values()]


def _read(path: Path) -> list[list[Cell]] | None:
    try:
        sheets = read_sheets(path, is_header)
    except SetupError:
        return None
    return sheets[0].rows if sheets and not sheets[0].name else None

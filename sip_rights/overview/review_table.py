"""review.csv: a spreadsheet with a row for each package that waits for review, in which staff enter their decisions.

It is read back as a rights table. What staff have entered in it always stays.
"""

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

_GENERATED_COLUMNS = ("package", "title", "reason")
"""The columns that sip-rights fills in. Anything in another column was entered by staff."""
_FIRST_COLUMNS = (*_GENERATED_COLUMNS, "status", "decided_by", "note")
HEADER = (*_FIRST_COLUMNS, *(it for it in COLUMNS if it not in (*_FIRST_COLUMNS, "workflow", "from_year", "to_year")))


def update(path: Path, draft: Path, summaries: Iterable[PackageSummary], lang: Lang, *, undefined: bool) -> None:
    """Rewrite review.csv at `path`, the spreadsheet for staff's decisions, so that it lists the packages now in review.

    Rows that staff have filled in stay, and `draft` serves as the temporary file. `summaries` must begin with the
    packages in review. With `undefined`, the ready packages of undefined copyright status are listed too. A file that
    cannot be read, or that is saved meanwhile, is left alone, because somebody is working on it.
    """
    before = stamp(path)
    old = _read(path) if before else [list[Cell](HEADER)]
    if old is None:
        log.warning("review.csv cannot be read as a CSV table and was left as it is", file=str(path))
        return
    new = _merged(old, _packages_to_list(summaries, undefined), lang)
    if before and new == old:
        return
    with draft.open("wb") as file:
        write_rows(file, new)
    with suppress(OSError):  # Keep the file's permissions and owner, so that staff can still save it.
        status = path.stat()
        draft.chmod(status.st_mode & 0o777)
        os.chown(draft, -1, status.st_gid)
        os.chown(draft, status.st_uid, -1)
    durable.sync(draft)
    if stamp(path) == before:
        durable.rename(draft, path)
    draft.unlink(missing_ok=True)


def _packages_to_list(summaries: Iterable[PackageSummary], undefined: bool) -> Iterable[PackageSummary]:
    """Select the packages for review.csv: those in review and, with `undefined`, those of undefined copyright status.

    `summaries` must begin with the packages in review.
    """
    if undefined:
        return (each for each in summaries if each.outcome is Outcome.REVIEW or each.status == Status.UNDEFINED)
    return takewhile(lambda each: each.outcome is Outcome.REVIEW, summaries)


def _merged(old: list[list[Cell]], listed: Iterable[PackageSummary], lang: Lang) -> list[list[Cell]]:
    """Return the new rows of the spreadsheet review.csv, made from its `old` rows and the packages to be `listed`.

    A row in which staff have entered something stays as it is. Any other row is written anew in its place, or dropped
    if its package is no longer listed. Packages without a row are added at the end. So is a package whose only row was
    filled in for another title, because producers reuse package names.
    """
    start = next(count for count, row in enumerate(old, 1) if is_header(row))
    columns = [column_named(each) or "" for each in old[start - 1]]
    waiting = {key_of(each.package): each for each in listed}

    def blank_row(summary: PackageSummary) -> list[Cell]:
        """Return a row of review.csv with the package's name, title and reason for waiting, and all else empty."""
        values = {"package": summary.package, "title": summary.title, "reason": summary.reason[lang]}
        return [values.get(column, "") for column in columns]

    def is_filled_in(row: list[Cell]) -> bool:
        """Tell whether a row of review.csv holds staff's input: a comment, or a cell that this tool does not fill."""
        cells = zip_longest(columns, row, fillvalue="")
        return is_remark(row) or any(cell and column not in _GENERATED_COLUMNS for column, cell in cells)

    def value(row: list[Cell], column: str) -> str:
        return str(dict(zip(columns, row, strict=False)).get(column, ""))

    for row in filter(is_filled_in, old[start:]):
        key = key_of(value(row, "package"))
        if key in waiting and is_written_for(value(row, "title"), waiting[key].title):
            del waiting[key]
    new = old[:start]
    for row in old[start:]:
        if is_filled_in(row):
            new.append(row)
        elif summary := waiting.pop(key_of(value(row, "package")), None):
            new.append(blank_row(summary))
    return new + [blank_row(each) for each in waiting.values()]


def _read(path: Path) -> list[list[Cell]] | None:
    """Return the rows of review.csv, or None if the file cannot be read as a CSV table."""
    try:
        sheets = read_sheets(path, is_header)
    except SetupError:
        return None
    return sheets[0].rows if sheets and not sheets[0].name else None

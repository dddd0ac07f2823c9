"""Keeping index.html, summary.csv and review.csv in step with the reports."""

import sqlite3
from contextlib import suppress
from datetime import date
from pathlib import Path

import msgspec

from sip_rights.base.files import durable
from sip_rights.base.findings import Outcome
from sip_rights.base.language import Lang
from sip_rights.overview import review_table, unmatched
from sip_rights.overview.page import overview_page
from sip_rights.overview.search_index import open_search_index, read_report, report_files
from sip_rights.overview.summaries import OpenItems, Totals
from sip_rights.overview.summary_table import write_summary
from sip_rights.register import report_files as views
from sip_rights.register import updates
from sip_rights.register.folder import OutputFolder
from sip_rights.report.letter import letter_page
from sip_rights.report.pages import package_page
from sip_rights.sources.table.lookup import Table


def rewrite(
    folder: OutputFolder, lang: Lang, *, anew: bool = False, table: Table | None = None, undefined: bool = False
) -> dict[Outcome, int]:
    """Returns the number of reports by outcome. With a `table`, its rows are matched anew. Raises OSError.

    With `undefined`, review.csv lists the packages of that status too.
    """
    with folder.lock("overview"):
        folder.stale_marker.unlink(missing_ok=True)
        try:
            with suppress(sqlite3.Error, msgspec.DecodeError):
                return _write(folder, lang, table, undefined, anew)
            return _write(folder, lang, table, undefined, anew=True)
        except BaseException as error:
            with suppress(OSError):
                folder.stale_marker.touch()
            if isinstance(error, sqlite3.Error):
                raise OSError(str(error)) from error
            raise


def _write(folder: OutputFolder, lang: Lang, table: Table | None, undefined: bool, anew: bool) -> dict[Outcome, int]:
    # While this file is there, the overview is being made: a run that is killed now leaves it for the next to see.
    (unfinished := folder.work / "overview-unfinished").touch()
    draft = folder.work / "overview-draft"
    with open_search_index(folder, anew=anew) as ledger:
        ledger.catch_up(folder)
        if table is not None:
            unmatched.note(folder, table, ledger)
        tally = Totals.of(ledger)
        with durable.replacing(folder.path / "index.html", draft) as file:
            file.writelines(each.encode() for each in overview_page(ledger, tally, pending(folder), lang, date.today()))
        with durable.replacing(folder.path / "summary.csv", draft) as file:
            write_summary(file, ledger.summary_lines(lang))
        review_table.update(folder.path / "review.csv", draft, ledger, lang, undefined=undefined)
    counts = {outcome: tally.outcomes[outcome] for outcome in Outcome}
    (folder.work / "counts.json").write_bytes(msgspec.json.encode(counts))
    unfinished.unlink()
    return counts


def pending(folder: OutputFolder) -> OpenItems:
    near_misses = tuple(each.text for each in unmatched.last(folder).near)
    return OpenItems(tuple(updates.waiting(folder)), near_misses)


def update_search_index(folder: OutputFolder, *, anew: bool = False) -> None:
    """The ledger alone, for a reader that cannot wait until a long run makes the overview. Raises OSError."""
    with folder.lock("overview"):
        with suppress(sqlite3.Error), open_search_index(folder, anew=anew) as ledger:
            return ledger.catch_up(folder)
        try:
            with open_search_index(folder, anew=True) as ledger:
                return ledger.catch_up(folder)
        except sqlite3.Error as error:
            raise OSError(str(error)) from error


def is_stale(folder: OutputFolder) -> bool:
    made = (folder.path / "index.html").exists() and not (folder.work / "overview-unfinished").exists()
    return folder.stale_marker.exists() or not made


def last_counts(folder: OutputFolder) -> dict[Outcome, int]:
    """Those of the last overview, which cost nothing to look up."""
    with suppress(OSError, msgspec.DecodeError):
        return msgspec.json.decode((folder.work / "counts.json").read_bytes(), type=dict[Outcome, int])
    return dict.fromkeys(Outcome, 0)


def redraw_pages(folder: OutputFolder, lang: Lang | None) -> None:
    """Draw each page and letter from its report: all in `lang`, or without one only where the page is missing."""

    def put(path: Path, content: str) -> None:
        (draft := folder.work / "page-draft").write_bytes(content.encode())
        draft.replace(path)

    for name, entry in report_files(folder):
        page = Path(entry.path).with_suffix(".html")
        if lang or not page.exists():
            with folder.lock("package", page.stem), folder.lock("page"):
                if stored := read_report(folder.reports / name):
                    report = stored.in_language(lang or stored.lang)
                    put(page, package_page(report))
                    if report.outcome is Outcome.REJECTED:
                        folder.make_folder((letter := views.letter_file(folder, page.stem)).parent)
                        put(letter, letter_page(report))

"""Keeping the search index, index.html, summary.csv and review.csv up to date with the reports."""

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
from sip_rights.register import updates
from sip_rights.register.folder import OutputFolder
from sip_rights.register.report_files import letter_file
from sip_rights.report.letter import letter_page
from sip_rights.report.pages import package_page
from sip_rights.sources.table.lookup import Table


def rewrite_overview(
    folder: OutputFolder, lang: Lang, *, anew: bool = False, table: Table | None = None, undefined: bool = False
) -> dict[Outcome, int]:
    """Rewrite index.html, summary.csv and review.csv from the package reports, and return their number by outcome.

    The search index is rebuilt if it is damaged, or with `anew`. Given a rights `table`, its rows that match no package
    are found and cached again. With `undefined`, review.csv also lists the packages of undefined copyright status.
    Raises OSError, and then leaves the files marked as out of date.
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
    """Write index.html, summary.csv and review.csv, and return the number of packages by outcome.

    The files are made from the search index, which is first updated from the reports. The counts are saved in the work
    folder. If a rights `table` is given, its rows that match no package are saved too.

    A damaged index raises an error, without a second try. The caller must hold the output folder's lock "overview".
    """
    # This file exists while the overview is being made, so that the next run notices if this one is killed meanwhile.
    (unfinished := folder.work / "overview-unfinished").touch()
    draft = folder.work / "overview-draft"
    with open_search_index(folder, anew=anew) as index:
        index.catch_up(folder)
        if table is not None:
            unmatched.store(folder, table, index)
        totals = Totals.of(index)
        with durable.replacing(folder.path / "index.html", draft) as file:
            file.writelines(map(str.encode, overview_page(index, totals, open_items(folder), lang, date.today())))
        with durable.replacing(folder.path / "summary.csv", draft) as file:
            write_summary(file, index.summary_lines(lang))
        review_table.update(folder.path / "review.csv", draft, index, lang, undefined=undefined)
    counts = {outcome: totals.outcomes[outcome] for outcome in Outcome}
    (folder.work / "counts.json").write_bytes(msgspec.json.encode(counts))
    unfinished.unlink()
    return counts


def open_items(folder: OutputFolder) -> OpenItems:
    """Return the tasks for staff that appear in no package's report.

    They are the new rights records that wait to be passed on to the archive, and the rows of rights tables that look
    like a mistyped package name.
    """
    near_misses = tuple(each.text for each in unmatched.load(folder).near)
    return OpenItems(tuple(updates.waiting(folder)), near_misses)


def update_search_index(folder: OutputFolder, *, anew: bool = False) -> None:
    """Bring the search index up to date with the package reports, and rebuild it if it is damaged or with `anew`.

    index.html and the spreadsheets are not rewritten. The web interface uses this, because it cannot wait until a long
    batch does so at its end. Raises OSError.
    """
    with folder.lock("overview"):
        with suppress(sqlite3.Error), open_search_index(folder, anew=anew) as index:
            return index.catch_up(folder)
        try:
            with open_search_index(folder, anew=True) as index:
                return index.catch_up(folder)
        except sqlite3.Error as error:
            raise OSError(str(error)) from error


def is_stale(folder: OutputFolder) -> bool:
    """Tell whether the output folder's index.html and spreadsheets must be rewritten.

    They must if a report has changed, if index.html is missing, or if the last rewriting was interrupted.
    """
    made = (folder.path / "index.html").exists() and not (folder.work / "overview-unfinished").exists()
    return folder.stale_marker.exists() or not made


def last_counts(folder: OutputFolder) -> dict[Outcome, int]:
    """Return the number of package reports by outcome, as cached when index.html was last written, or else zeros.

    No report is read.
    """
    with suppress(OSError, msgspec.DecodeError):
        return msgspec.json.decode((folder.work / "counts.json").read_bytes(), type=dict[Outcome, int])
    return dict.fromkeys(Outcome, 0)


def redraw_pages(folder: OutputFolder, lang: Lang | None) -> None:
    """Write the packages' HTML report pages, and the letters about rejected packages, again from the JSON reports.

    With a `lang`, all are rendered in that language. Without one, only the reports whose page is missing are rendered,
    each in its own language.
    """

    def write_page(path: Path, content: str) -> None:
        (draft := folder.work / "page-draft").write_bytes(content.encode())
        draft.replace(path)

    for name, entry in report_files(folder):
        page = Path(entry.path).with_suffix(".html")
        if lang or not page.exists():
            with folder.lock("package", page.stem), folder.lock("page"):
                if stored := read_report(folder.reports / name):
                    report = stored.in_language(lang or stored.lang)
                    write_page(page, package_page(report))
                    if report.outcome is Outcome.REJECTED:
                        folder.make_folder((letter := letter_file(folder, page.stem)).parent)
                        write_page(letter, letter_page(report))

"""The files that are made from a history entry: the JSON report, its HTML page, and the letter to the producer.

`later` chooses reports/later/, where the report on an unpublished delivery goes if its name belongs to a package that
was published before.
"""

from pathlib import Path

import msgspec

from sip_rights.base.findings import Outcome
from sip_rights.base.language import printable
from sip_rights.register.folder import OutputFolder
from sip_rights.register.transaction import Transaction
from sip_rights.report.letter import letter_page
from sip_rights.report.model import Report
from sip_rights.report.pages import package_page


def page_path(folder: OutputFolder, name: str, *, later: bool) -> str:
    """Return the path of a report's HTML page as the report states it: relative to the output folder, and printable."""
    return printable(f"{folder.report_stem(name, later=later).relative_to(folder.path)}.html")


def report_file(folder: OutputFolder, name: str, *, later: bool) -> Path:
    return Path(f"{folder.report_stem(name, later=later)}.json")


def letter_file(folder: OutputFolder, name: str) -> Path:
    return folder.path / "letters" / f"{name}.html"


def _report_json(report: Report) -> bytes:
    return msgspec.json.format(msgspec.json.encode(report), indent=2) + b"\n"


def is_written(folder: OutputFolder, name: str, report: Report, *, later: bool) -> bool:
    """Tell whether the report's JSON file already has exactly this content, and its HTML page exists."""
    path = report_file(folder, name, later=later)
    return path.with_suffix(".html").exists() and path.exists() and path.read_bytes() == _report_json(report)


def write_letter(folder: OutputFolder, transaction: Transaction, name: str, report: Report) -> None:
    transaction.put(letter_file(folder, name), letter_page(report).encode())


def write(folder: OutputFolder, transaction: Transaction, name: str, report: Report, *, later: bool) -> None:
    """Add to the transaction the writing of a package's report as JSON and as HTML.

    A rejected package also gets a letter that tells its producer what to mend. With `later` the report goes to
    reports/later/.
    """
    path = report_file(folder, name, later=later)
    if report.outcome is Outcome.REJECTED:
        write_letter(folder, transaction, name, report)
    transaction.put(path.with_suffix(".html"), package_page(report).encode())
    transaction.put(path, _report_json(report))


def drop_later(folder: OutputFolder, transaction: Transaction, name: str) -> None:
    """Add to the transaction the removal of a package's JSON and HTML report from reports/later/."""
    path = report_file(folder, name, later=True)
    transaction.discard(path)
    transaction.discard(path.with_suffix(".html"))

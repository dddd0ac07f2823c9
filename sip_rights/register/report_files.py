"""What is made from an entry for people and programs to read: the report, its page, and the producer's letter."""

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
    return printable(f"{folder.report_stem(name, later=later).relative_to(folder.path)}.html")


def report_file(folder: OutputFolder, name: str, *, later: bool) -> Path:
    return Path(f"{folder.report_stem(name, later=later)}.json")


def letter_file(folder: OutputFolder, name: str) -> Path:
    return folder.path / "letters" / f"{name}.html"


def as_stored(report: Report) -> bytes:
    return msgspec.json.format(msgspec.json.encode(report), indent=2) + b"\n"


def is_shown(folder: OutputFolder, name: str, report: Report, *, later: bool) -> bool:
    path = report_file(folder, name, later=later)
    return path.with_suffix(".html").exists() and path.exists() and path.read_bytes() == as_stored(report)


def write_letter(folder: OutputFolder, transaction: Transaction, name: str, report: Report) -> None:
    transaction.put(letter_file(folder, name), letter_page(report).encode())


def show(folder: OutputFolder, transaction: Transaction, name: str, report: Report, *, later: bool) -> None:
    path = report_file(folder, name, later=later)
    if report.outcome is Outcome.REJECTED:
        write_letter(folder, transaction, name, report)
    transaction.put(path.with_suffix(".html"), package_page(report).encode())
    transaction.put(path, as_stored(report))


def drop_later(folder: OutputFolder, transaction: Transaction, name: str) -> None:
    path = report_file(folder, name, later=True)
    transaction.discard(path)
    transaction.discard(path.with_suffix(".html"))

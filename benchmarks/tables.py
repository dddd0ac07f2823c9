"""Compares a long rights table with a short one. Every row is checked, though a package needs only its own."""

import json
from datetime import date, timedelta
from pathlib import Path

import openpyxl

from benchmarks import data
from benchmarks.measure import Contest
from tests import builders as b

HEADER = ("package", "status", "contract", "contract_date", "restriction", "decided_by", "note")


def rows(count: int):
    """Make rows that all differ in name and note. Every fourth has a contract, and every tenth a restriction."""
    yield HEADER
    for serial in range(count):
        name = f"PPN-{b.ppn(serial)}_2024" if serial < count - 1 else "SIP.zip"
        contract = (f"Vertrag {serial} mit Müller", date(2000, 1, 1) + timedelta(serial % 9000))
        status, terms = ("geschützt", contract) if serial % 4 == 0 else ("gemeinfrei", (None, None))
        yield name, status, *terms, "Jugendschutz" if serial % 10 == 9 else None, "Vogel", f"Vorgang {serial}"


def write_csv(path: Path, count: int) -> None:
    def typed(cell: object) -> str:
        return f"{cell:%d.%m.%Y}" if isinstance(cell, date) else cell or ""

    b.write(path, "".join(";".join(map(typed, row)) + "\r\n" for row in rows(count)))


def write_xlsx(path: Path, count: int) -> None:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows(count):
        sheet.append(row)
    book.save(path)


def _contest(folder: Path, ending: str, write) -> Contest:
    data.small_zip(folder / "SIP.zip", 0)
    for count in (10, 100_000):
        write(folder / f"{count}.{ending}", count)

    def verify(out: Path) -> None:
        report = json.loads((out / "reports" / "SIP.zip.json").read_text())
        assert report["rights"]["restrictions"] == ["childProtection"]
        assert 100_001 in [each["line"] for each in report["evidence"]]

    process = "sip-rights process SIP.zip --out out --table"
    return Contest(f"{process} 100000.{ending}", f"{process} 10.{ending}", verify)


def long_csv_table(folder: Path) -> Contest:
    return _contest(folder, "csv", write_csv)


def long_xlsx_table(folder: Path) -> Contest:
    return _contest(folder, "xlsx", write_xlsx)


CONTESTS = {long_csv_table: (5, 5), long_xlsx_table: (5, 3)}

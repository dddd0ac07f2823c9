"""What only a workbook can hold: merged cells, errors and formulas."""

import shutil
import subprocess
import zipfile

import openpyxl
import pytest

from sip_rights import SetupError
from tests.builders import mets, needs, process, write, zipped

HEADER = ["package", "restriction", "# Rechnung"]
BOOKS = {
    "merged": ([["Workflow"], HEADER, ["a", "Marke"], ["b"], ["item"], ["c"]], ["A1:C1", "B3:B5"]),
    "merged-key": ([HEADER, ["item", "Marke"], [None, "Jugendschutz"]], ["A2:A3"]),
    "merged-above": ([HEADER, ["a", "Marke"], ["b"], ["item"]], ["B2:B3"]),
    "merged-header": ([HEADER, [], ["item", "Marke"]], ["A1:A2", "B1:B2"]),
    "error": ([HEADER, [], [], ["item", "=NA()"]], []),
    "formulas": ([HEADER, ["item", '="Mar"&"ke"', "=1/0"], ["item", '=""']], []),
}


@pytest.fixture(scope="module")
def typed(tmp_path_factory):
    """Return a folder with the workbooks as a program writes them, in which no formula has been calculated."""
    folder = tmp_path_factory.mktemp("books")
    for name, (rows, merged) in BOOKS.items():
        book = openpyxl.Workbook()
        book.active.append(["Hinweise", "=1/0"])
        sheet = book.create_sheet("Rechte")
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
        book.save(folder / f"{name}.xlsx")
    return folder


@pytest.fixture(scope="module")
def saved(typed):
    """Return a folder with the same workbooks as LibreOffice saves them, in each of its three formats."""
    needs(shutil.which("soffice"), "LibreOffice")
    office = ["soffice", f"-env:UserInstallation={(typed / 'profile').as_uri()}", "--headless"]
    for ending in ("xlsx", "ods", "xls"):
        subprocess.run(
            [*office, "--convert-to", ending, "--outdir", "saved", *typed.glob("*.xlsx")], cwd=typed, check=True
        )
    return typed / "saved"


def restrictions(tmp_path, table):
    return set(process(write(tmp_path / "item.xml", mets()), table=table).rights.restrictions)


def edited(book, target, old, new):
    """Copy a workbook, with some bytes replaced in the files inside it."""
    with zipfile.ZipFile(book) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in part for part in parts.values())
    return zipped(target, {name: part.replace(old, new) for name, part in parts.items()})


@pytest.mark.parametrize("ending", ["xlsx", "ods", "xls"])
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        pytest.param("merged", {"trademark"}, id="merged value"),
        pytest.param("merged-key", {"trademark", "childProtection"}, id="merged key"),
        pytest.param("merged-above", set(), id="merge that ends above the row"),
        pytest.param("merged-header", {"trademark"}, id="merged header"),
        pytest.param("formulas", {"trademark"}, id="calculated formulas"),
    ],
)
def test_a_merged_cell_holds_for_its_rows_and_a_formula_for_its_value(tmp_path, saved, ending, name, expected):
    assert restrictions(tmp_path, saved / f"{name}.{ending}") == expected


@pytest.mark.parametrize("ending", ["xlsx", "ods", "xls"])
def test_an_error_cell_is_named_with_row_and_column(tmp_path, saved, ending):
    with pytest.raises(SetupError, match="row 4, column restriction: The cell holds the error #N/A"):
        restrictions(tmp_path, saved / f"error.{ending}")


def test_a_formula_that_was_never_calculated_is_no_empty_cell(tmp_path, typed, saved):
    ods = edited(saved / "formulas.ods", tmp_path / "t.ods", b"<text:p/>", b"")
    for table in (typed / "formulas.xlsx", ods):
        with pytest.raises(SetupError, match="row 3, column restriction: The cell holds a formula with no stored"):
            restrictions(tmp_path, table)


def test_a_value_that_a_merge_hides_is_not_dropped(tmp_path, saved):
    hidden = (
        b'<table:covered-table-cell office:value-type="string"><text:p>Jugendschutz</text:p></table:covered-table-cell>'
    )
    table = edited(saved / "merged-above.ods", tmp_path / "t.ods", b"<table:covered-table-cell/>", hidden)
    with pytest.raises(SetupError, match="row 3, column restriction: A merged cell hides “Jugendschutz”"):
        restrictions(tmp_path, table)

"""The fuzz target for workbooks. The bytes are a sheet's XML, since a changed zip would only fail its checksum."""

import io
import re
import zipfile

from lxml import etree

from sip_rights.sources.table.workbooks import UnreadableWorkbook, read_workbook

_OOXML = "http://schemas.openxmlformats.org"
_RELATION = f"{_OOXML}/officeDocument/2006/relationships"
_ODF = " ".join(
    f'xmlns:{it}="urn:oasis:names:tc:opendocument:xmlns:{it}:1.0"' for it in ("office", "table", "text", "manifest")
)
_CALC = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"
_AT_LEAST_ONE = re.compile("[1-9][0-9]*")


def _relations(kind: str, target: str) -> str:
    relation = f'<Relationship Id="r1" Type="{_RELATION}/{kind}" Target="{target}"/>'
    return f'<Relationships xmlns="{_OOXML}/package/2006/relationships">{relation}</Relationships>'


def _xlsx(rows: str) -> dict[str, str]:
    main = f'xmlns="{_OOXML}/spreadsheetml/2006/main"'
    sheets = '<sheets><sheet name="S" sheetId="1" r:id="r1"/></sheets>'
    return {
        "_rels/.rels": _relations("officeDocument", "xl/workbook.xml"),
        "xl/workbook.xml": f'<workbook {main} xmlns:r="{_RELATION}">{sheets}</workbook>',
        "xl/_rels/workbook.xml.rels": _relations("worksheet", "worksheets/s.xml"),
        "xl/worksheets/s.xml": f"<worksheet {main}>{rows}</worksheet>",
    }


def _ods(rows: str) -> dict[str, str]:
    body = f'<office:spreadsheet><table:table table:name="S">{rows}</table:table></office:spreadsheet>'
    root = f'office:document-content {_ODF} xmlns:calcext="{_CALC}"'
    return {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": f"<manifest:manifest {_ODF}/>",
        "content.xml": f"<{root}><office:body>{body}</office:body></office:document-content>",
    }


def _has_an_error_cell(xml: str) -> bool:
    try:
        root = etree.fromstring(xml.encode())
    except etree.XMLSyntaxError:
        return False
    in_ods = root.iterfind(f".//{{*}}table-row/{{*}}table-cell[@{{{_CALC}}}value-type='error']")
    repeats = (value for cell in in_ods for value in cell.xpath("@*[local-name()='number-columns-repeated']") or ["1"])
    return root.find(".//{*}row/{*}c[@t='e']") is not None or any(map(_AT_LEAST_ONE.fullmatch, repeats))


def workbook(data: bytes) -> None:
    """Check that a workbook is either refused, or that none of its error cells is taken for an empty one."""
    rows = data.decode(errors="replace")
    parts = _ods(rows) if rows.startswith("<table") else _xlsx(rows)
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    try:
        sheets = read_workbook(packed.getvalue())
    except UnreadableWorkbook:
        return
    assert any(each.broken for each in sheets) or not _has_an_error_cell(list(parts.values())[-1])


_XLSX = (
    '<sheetData><row r="1"><c r="A1" t="inlineStr"><is><t>package</t></is></c><c r="B1"><v>1.5</v></c></row>'
    '<row><c t="e"><f>NA()</f><v>#N/A</v></c><c t="str"><f>A1</f><v/></c><c t="d"><v>2020-01-01</v></c></row>'
    '</sheetData><mergeCells><mergeCell ref="A1:A2"/></mergeCells>'
)
_ODS = (
    '<table:table-row table:number-rows-repeated="2"><table:table-cell table:number-rows-spanned="2" '
    'office:value-type="string"><text:p>a<text:s text:c="2"/></text:p></table:table-cell></table:table-row>'
    '<table:table-row><table:covered-table-cell/><table:table-cell table:number-columns-repeated="2" '
    'table:formula="of:=NA()" calcext:value-type="error"><text:p>#N/A</text:p></table:table-cell>'
    '<table:table-cell office:value-type="date" office:date-value="2020-01-01"/></table:table-row>'
)
TARGETS = {"workbook": (workbook, [_XLSX.encode(), _ODS.encode()])}

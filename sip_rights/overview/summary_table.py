"""summary.csv: the output folder's spreadsheet with a row for each package's report."""

import codecs
import io
from collections.abc import Iterable
from typing import IO

from msgspec.structs import astuple

from sip_rights.base.language import Lang
from sip_rights.overview.summaries import PackageSummary
from sip_rights.report.model import Details
from sip_rights.sources.table.sheets import write_rows

SUMMARY_HEADER = (
    *("package", "outcome", "action", "status", "release", "public_domain_from", "licenses", "restrictions"),
    *("title", "external_id", "workflow", "decided_by", *Details.__struct_fields__),
    *("files", "bytes", "as_of", "findings", "reason"),
)


class _Literal(str):
    """A date that `write_rows` writes as it is, so that a spreadsheet reads it as a date. A plain str is escaped."""


def write_summary(file: IO[bytes], lines: Iterable[bytes]) -> None:
    """Write summary.csv, the spreadsheet of all packages, to `file`: the header, then the already encoded `lines`."""
    write_rows(file, [SUMMARY_HEADER])
    file.writelines(lines)


def summary_line(it: PackageSummary, lang: Lang) -> bytes:
    """Return a package's row of summary.csv, the spreadsheet of all packages, as encoded CSV.

    The search index stores the result, because making 50,000 rows anew would be a third of the work of rewriting
    index.html and the spreadsheets.
    """
    listed = " | ".join
    row = (
        *(it.package, it.outcome, it.action, it.status, it.release, _Literal(it.free_from)),
        *(listed(it.licenses), listed(it.restrictions), it.title, it.external_id, it.workflow, it.decided_by),
        *map(listed, astuple(it.details)),
        *(it.fixity.files, it.fixity.bytes, _Literal(it.as_of), listed(it.codes), it.reason[lang]),
    )
    write_rows(line := io.BytesIO(), [row])
    return line.getvalue().removeprefix(codecs.BOM_UTF8)

"""summary.csv: a row for each report."""

from collections.abc import Iterable
from itertools import chain
from typing import IO

from sip_rights.language import Lang
from sip_rights.report.digest import Digest
from sip_rights.report.model import Details
from sip_rights.table.sheets import write_rows

SUMMARY_HEADER = (
    *("package", "outcome", "action", "status", "release", "public_domain_from", "licenses", "restrictions"),
    *("title", "external_id", "workflow", "decided_by", *Details.__struct_fields__),
    *("files", "bytes", "as_of", "findings", "reason"),
)


class _Literal(str):
    """A value of ours that a spreadsheet should take for the date it is."""


def write_summary(file: IO[bytes], digests: Iterable[Digest], lang: Lang) -> None:
    write_rows(file, chain([SUMMARY_HEADER], (_row(each, lang) for each in digests)))


def _row(it: Digest, lang: Lang) -> tuple[object, ...]:
    listed = " | ".join
    return (
        *(it.package, it.outcome, it.action, it.status, it.release, _Literal(it.free_from)),
        *(listed(it.licenses), listed(it.restrictions), it.title, it.external_id, it.workflow, it.decided_by),
        *(listed(getattr(it.details, name)) for name in Details.__struct_fields__),
        *(it.fixity.files, it.fixity.bytes, _Literal(it.as_of), listed(it.codes), it.reason[lang]),
    )

"""CSV as a German Excel opens it: semicolons, a byte-order mark, and no cell that it would run or convert."""

import codecs
import csv
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import IO

from sip_rights.catalogue.sheets import as_text
from sip_rights.language import Lang
from sip_rights.report.digest import Digest
from sip_rights.report.model import Details

SUMMARY_HEADER = (
    *("package", "outcome", "action", "status", "release", "public_domain_from", "licenses", "restrictions"),
    *("title", "external_id", "workflow", "decided_by", *Details.__struct_fields__),
    *("files", "bytes", "as_of", "findings", "reason"),
)


class _Literal(str):
    """A value of ours that a spreadsheet should take for the date it is."""


def write_rows(file: IO[bytes], rows: Iterable[Sequence[object]]) -> None:
    writer = csv.writer(codecs.getwriter("utf-8-sig")(file), delimiter=";")
    writer.writerows([as_text(cell) if cell and type(cell) is str else cell for cell in row] for row in rows)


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
